package convert

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/base/quote"
)

// This file reads a text element by element. With the layout "2 Jan 3:04PM", the
// text "5 Mar 9:30PM" gives day 5, month 3, hour 9, minute 30 and pm. Each number
// is held to its own range here, and instant.go checks them against each other.

// fields is what the text of a time says. Zero means absent for the month and
// the days.
type fields struct {
	number   [kindSecond + 1]int
	nsec     int
	offset   int // seconds east of UTC
	zoneName string
	am, pm   bool
}

var numberNouns = [...]string{"year", "month", "day", "day of the year", "hour", "minute", "second"}

// scan reads s element by element, without backtracking.
func (l *layout) scan(s string, f *fields) error {
	rest := s
	for i := range l.elements {
		e := &l.elements[i]
		n, err := e.scan(rest, f)
		switch {
		case err == nil:
			rest = rest[n:]
		case err == strconv.ErrSyntax:
			return l.mismatch(s, strconv.Quote(e.name()), rest)
		case e.kind.isNumber():
			return timeRangeError(s, numberNouns[e.kind])
		default:
			return timeRangeError(s, "zone offset")
		}
	}
	if rest != "" {
		return l.mismatch(s, "the end", rest)
	}
	return nil
}

func (l *layout) mismatch(s, want, rest string) error {
	found := "the end"
	if rest != "" {
		found = quote.Short(rest)
	}
	return syntaxError(s, fmt.Sprintf("a time in layout %q: found %s in place of %s", l.text, found, want))
}

func timeRangeError(s, noun string) error {
	return &textError{quote.Short(s) + " is not a time: its " + noun + " is out of range", strconv.ErrRange}
}

// scan reads e at the start of s and returns its length. The error is
// strconv.ErrSyntax or strconv.ErrRange.
func (e *element) scan(s string, f *fields) (int, error) {
	switch e.kind {
	case kindLiteral:
		if strings.HasPrefix(s, e.text) {
			return len(e.text), nil
		}
	case kindSpace:
		if n := len(s) - len(strings.TrimLeft(s, " ")); n > 0 || s == "" {
			return n, nil
		}
	case kindMonthName, kindWeekday:
		for i, name := range e.names {
			if hasNamePrefix(s, name) {
				if e.kind == kindMonthName {
					f.number[kindMonth] = i + 1
				}
				return len(name), nil
			}
		}
	case kindMeridiem:
		am, pm := strings.HasPrefix(s, e.names[0]), strings.HasPrefix(s, e.names[1])
		if am || pm {
			f.am, f.pm = f.am || am, f.pm || pm
			return 2, nil
		}
	case kindFraction, kindOptionalFraction:
		return e.scanFraction(s, f)
	case kindDecimals:
		return e.scanDecimals(s, f)
	case kindOffset:
		return e.offsetIn(s).scanOffset(s, f)
	case kindZoneName:
		if n := zoneNameLength(s, e.bareGMT); n > 0 {
			f.zoneName = s[:n]
			return n, nil
		}
	default:
		return e.scanNumber(s, f)
	}
	return 0, strconv.ErrSyntax
}

// hasNamePrefix reports whether s starts with the letters of name, in any ASCII case.
func hasNamePrefix(s, name string) bool {
	if len(s) < len(name) {
		return false
	}
	for i := range len(name) {
		if s[i]|0x20 != name[i]|0x20 {
			return false
		}
	}
	return true
}

func (e *element) scanNumber(s string, f *fields) (int, error) {
	start := 0
	for start < e.pad && start < len(s) && s[start] == ' ' {
		start++
	}
	width := e.width
	if wasPadded := start > 0 || e.afterSpace; wasPadded && e.digitsAfter > 0 && skipDigits(s, start)-start == 1+e.digitsAfter {
		width = 1 // the other digits of " 52024" are those of the year
	}
	end, n := start, 0
	for ; end < len(s) && end-start < width && isDigit(s[end]); end++ {
		n = n*10 + int(s[end]-'0')
	}
	if end == start || !e.short && end-start < e.width {
		return 0, strconv.ErrSyntax
	}
	if n < e.low || n > e.high {
		return 0, strconv.ErrRange
	}
	if e.kind == kindYear && e.width == 2 {
		n = fullYear(n)
	}
	f.number[e.kind] = n
	return end, nil
}

// fullYear places a two-digit year in 1969 to 2068, as package time does.
func fullYear(year int) int {
	if year < 69 {
		return 2000 + year
	}
	return 1900 + year
}

// scanFraction reads a point and its digits, and drops those beyond the ninth.
func (e *element) scanFraction(s string, f *fields) (int, error) {
	digits := 0
	if s != "" && (s[0] == e.points[0] || s[0] == e.points[len(e.points)-1]) {
		digits = skipDigits(s, 1) - 1
	}
	if e.kind == kindFraction {
		if digits < e.width {
			return 0, strconv.ErrSyntax
		}
		digits = e.width
	}
	if digits == 0 {
		return 0, nil
	}
	kept := min(digits, 9)
	n, _ := shortDecimal(s[1 : 1+kept])
	f.nsec = int(n * powersOfTen[9-kept])
	return 1 + digits, nil
}

// scanDecimals reads the digits of a fraction of a second.
func (e *element) scanDecimals(s string, f *fields) (int, error) {
	digits := min(skipDigits(s, 0), e.width)
	if e.short {
		digits = min(skipDigits(s, 0), 9)
	}
	n, ok := shortDecimal(s[:digits])
	if !ok || digits < e.width && !e.short && !e.unpadded {
		return 0, strconv.ErrSyntax
	}
	places := digits
	if e.unpadded { // a count: "6" is 6 milliseconds, not 600
		places = e.width
	}
	f.nsec = int(n * powersOfTen[9-places])
	return digits, nil
}

var plainOffset, colonOffset = element{kind: kindOffset, text: "Z0700"}, element{kind: kindOffset, text: "Z07:00"}

// offsetIn returns the element that reads the offset at the start of s.
func (e *element) offsetIn(s string) *element {
	switch {
	case !e.anyOffset:
		return e
	case len(s) > 3 && s[3] == ':':
		return &colonOffset
	}
	return &plainOffset
}

// scanOffset reads an offset that is spelled as e is: +0130 for -0700, and +01:30 or Z for Z07:00.
func (e *element) scanOffset(s string, f *fields) (int, error) {
	if e.text[0] == 'Z' && strings.HasPrefix(s, "Z") {
		f.offset = 0
		return 1, nil
	}
	if len(s) < len(e.text) || s[0] != '+' && s[0] != '-' {
		return 0, strconv.ErrSyntax
	}
	var parts [3]int
	for i, part := 1, 0; i < len(e.text); i, part = i+2, part+1 {
		if e.text[i] == ':' {
			if s[i] != ':' {
				return 0, strconv.ErrSyntax
			}
			i++
		}
		n, ok := shortDecimal(s[i : i+2])
		if !ok {
			return 0, strconv.ErrSyntax
		}
		parts[part] = int(n)
	}
	if parts[0] > 23 || parts[1] > 59 || parts[2] > 59 {
		return 0, strconv.ErrRange
	}
	f.offset = parts[0]*3600 + parts[1]*60 + parts[2]
	if s[0] == '-' {
		f.offset = -f.offset
	}
	return len(e.text), nil
}

// zoneNameLength returns the length of the zone abbreviation that starts s, or 0.
// It takes what package time does: three capitals, four or five that end in T, and
// a few more names. Like GMT+3, a number such as +03 counts as a name too.
func zoneNameLength(s string, bareGMT bool) int {
	if len(s) < 3 {
		return numericZoneLength(s)
	}
	switch s[:3] {
	case "UTC":
		return 3
	case "GMT":
		if bareGMT {
			return 3
		}
		return 3 + numericZoneLength(s[3:])
	}
	n := 0
	for n < len(s) && n <= 5 && 'A' <= s[n] && s[n] <= 'Z' {
		n++
	}
	switch {
	case n == 3, (n == 4 || n == 5) && s[n-1] == 'T', s[:n] == "WITA":
		return n
	case strings.HasPrefix(s, "ChST"), strings.HasPrefix(s, "MeST"):
		return 4
	}
	return numericZoneLength(s)
}

// numericZoneLength returns the length of the ±h, ±hh or ±hhmm that starts s, or 0.
func numericZoneLength(s string) int {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		if n := skipDigits(s, 1); n == 2 || n == 3 || n == 5 {
			return n
		}
	}
	return 0
}
