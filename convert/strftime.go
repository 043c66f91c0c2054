package convert

import (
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

// cutDirective splits s, which starts with "%", after its first directive.
func cutDirective(s string) (directive, rest string) {
	end := len(s) - len(strings.TrimLeft(s[1:], "-_:0123456789"))
	_, size := utf8.DecodeRuneInString(s[end:])
	return s[:end+size], s[end+size:]
}

// newStrftime cuts a strftime layout into elements.
func newStrftime(text string) (*layout, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("it is not valid UTF-8")
	}
	var written []element
	for rest := shorthands.Replace(text); rest != ""; {
		e := element{kind: kindLiteral, text: rest[:1]}
		switch rest[0] {
		case '%':
			var directive string
			directive, rest = cutDirective(rest)
			if e = directives[directive[1:]]; directive == "%s" {
				return nil, errors.New("%s is a whole time: write it alone, or with a fraction as in %s.%f")
			} else if e.text == "" {
				return nil, fmt.Errorf("%s is not a directive that can be read: use %%Y %%y %%m %%b %%B %%d %%e %%j %%a %%A %%H %%I %%p %%M %%S %%f %%L %%N %%z %%Z %%F %%T, or %%%% for a percent sign", quote.Short(directive))
			}
			e.directive = directive
		case ' ':
			e = firstElement(rest, false)
			fallthrough
		default:
			rest = rest[len(e.text):]
		}
		written = appendElement(written, e)
	}
	// Where numbers touch, as in %Y%m%d, only their widths tell them apart.
	for i := 1; i < len(written); i++ {
		if left, right := &written[i-1], &written[i]; left.isDigits() && right.isDigits() && right.pad == 0 {
			if left.unpadded {
				return nil, fmt.Errorf("%s varies in width, so it cannot touch %s: drop its \"-\"", left.directive, right.directive)
			}
			left.short = left.pad > 0
			right.short = right.unpadded || right.short && right.kind == kindDecimals
		}
	}
	for i := range written {
		if e := &written[i]; e.pad > 0 {
			e.digitsAfter, e.afterSpace = leadingDigits(written[i+1:]), i > 0 && written[i-1].kind == kindSpace
		}
	}
	l := assemble(text, written)
	switch {
	case !slices.ContainsFunc(written, func(e element) bool { return e.kind < kindSpace }):
		return nil, errors.New("it holds no part of a time")
	case l.has(kindMeridiem) && !l.has(kindHour):
		return nil, errors.New("it has %p but no hour: add %I")
	case !l.has(kindMeridiem) && slices.ContainsFunc(written, func(e element) bool { return e.kind == kindHour && e.high == 12 }):
		return nil, errors.New("its hour goes up to 12, but it has no AM or PM: add %p, or use %H")
	}
	return l, nil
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
