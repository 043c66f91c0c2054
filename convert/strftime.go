package convert

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/quote"
)

// This file reads strftime layouts, such as "%Y-%m-%d". They become the same
// elements as Go's layouts, so one scanner serves both.

// directives holds the element of each directive, by what follows its "%".
var directives = func() map[string]element {
	d := map[string]element{
		"%": {kind: kindLiteral, text: "%"}, "n": {kind: kindLiteral, text: "\n"}, "t": {kind: kindLiteral, text: "\t"},
		"z": {kind: kindOffset, text: "-0700", anyOffset: true}, ":z": {kind: kindOffset, text: "-07:00", anyOffset: true},
		"f":  {kind: kindDecimals, text: "000000", width: 6, short: true},
		"N":  {kind: kindDecimals, text: "000000000", width: 9, short: true},
		"L":  {kind: kindDecimals, text: "000", width: 3},
		"-L": {kind: kindDecimals, text: "000", width: 3, unpadded: true},
	}
	for width := 1; width <= 9; width++ {
		d[strconv.Itoa(width)+"N"] = element{kind: kindDecimals, text: strings.Repeat("0", width), width: width}
	}
	for name, inGo := range map[string]string{
		"Y": "2006", "y": "06", "m": "01", "d": "02", "e": "_2", "j": "002", "H": "15", "I": "03", "M": "04", "S": "05",
		"b": "Jan", "h": "Jan", "B": "January", "a": "Mon", "A": "Monday", "p": "PM", "P": "pm", "Z": "MST",
	} {
		e := firstElement(inGo, false)
		e.short = e.short || strings.Contains("mdI", name) // as strptime reads them
		d[name] = e
	}
	for _, name := range strings.Fields("m d j H I M S") {
		e := d[name]
		e.short, e.unpadded = true, true
		d["-"+name] = e
	}
	for name, like := range map[string]string{"k": "H", "l": "I"} {
		e := d[like]
		e.text, e.pad = "_"+e.text[1:], 1
		d[name] = e
	}
	return d
}()

// shorthands writes out the directives that stand for several. "%%" is listed so
// that the letter after it is left alone.
var shorthands = strings.NewReplacer("%%", "%%", "%F", "%Y-%m-%d", "%T", "%H:%M:%S", "%R", "%H:%M", "%D", "%m/%d/%y", "%r", "%I:%M:%S %p")

// newStrftime cuts a strftime layout into elements.
func newStrftime(text string) (*layout, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("it is not valid UTF-8")
	}
	var written []element
	for rest := shorthands.Replace(text); rest != ""; {
		e, err := firstStrftimeElement(rest)
		if err != nil {
			return nil, err
		}
		written = appendElement(written, e)
		rest = rest[len(cmp.Or(e.directive, e.text)):]
	}
	if err := settleWidths(written); err != nil {
		return nil, err
	}
	l := assemble(text, written)
	switch {
	case !slices.ContainsFunc(written, func(e element) bool { return !e.kind.isText() }):
		return nil, errors.New("it holds no part of a time")
	case l.has(kindMeridiem) && !l.has(kindHour):
		return nil, errors.New("it has %p but no hour: add %I")
	case !l.has(kindMeridiem) && slices.ContainsFunc(written, func(e element) bool { return e.is12Hour() }):
		return nil, errors.New("its hour goes up to 12, but it has no AM or PM: add %p, or use %H")
	}
	return l, nil
}

// firstStrftimeElement returns the directive or the spaces that start s, or else one literal byte.
func firstStrftimeElement(s string) (element, error) {
	if s[0] == ' ' {
		return firstElement(s, false), nil
	}
	if s[0] != '%' {
		return element{kind: kindLiteral, text: s[:1]}, nil
	}
	flagsEnd := len(s) - len(strings.TrimLeft(s[1:], "-_:0123456789"))
	_, size := utf8.DecodeRuneInString(s[flagsEnd:])
	e, known := directives[s[1:flagsEnd+size]]
	e.directive = s[:flagsEnd+size]
	switch {
	case e.directive == "%s":
		return e, errors.New("%s is a whole time: write it alone, or with a fraction as in %s.%f")
	case !known:
		return e, fmt.Errorf("%s is not a directive that can be read: use %%Y %%y %%m %%b %%B %%d %%e %%j %%a %%A %%H %%I %%p %%M %%S %%f %%L %%N %%z %%Z %%F %%T, or %%%% for a percent sign", quote.Short(e.directive))
	}
	return e, nil
}

// settleWidths makes numbers that touch take all their digits, since only their
// widths tell them apart: "%Y-%m-%d" reads 2024-3-5, but "%Y%m%d" only 20240305.
func settleWidths(elements []element) error {
	for i := 0; i+1 < len(elements); i++ {
		left, right := &elements[i], &elements[i+1]
		if !left.isDigits() || !right.isDigits() || right.pad > 0 {
			continue
		}
		if left.unpadded {
			return fmt.Errorf("%s varies in width, so it cannot touch %s: drop its \"-\"", left.directive, right.directive)
		}
		left.short = left.pad > 0
		if left.pad > 0 {
			left.digitsAfter = leadingDigits(elements[i+1:])
		}
		// A number that is meant to vary, such as %-d or %f, may do so in last place.
		right.short = right.unpadded || right.short && right.kind == kindDecimals
	}
	return nil
}

// leadingDigits returns how many digits strftime writes for the numbers that
// elements start with, up to one that it pads with a space.
func leadingDigits(elements []element) (n int) {
	for _, e := range elements {
		if !e.isDigits() || e.pad > 0 {
			break
		}
		n += e.width
	}
	return n
}
