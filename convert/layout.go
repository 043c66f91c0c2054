package convert

import (
	"slices"
	"strings"
)

// This file cuts a layout of package time into elements, where that package
// would. "2006-01-02 15:04:05" becomes
//
//	2006  -  01  -  02  (space)  15  :  04  :  05  (fraction)
//
// The last is not written: any seconds may have a fraction, as in time.Parse.

// A kind says what a layout element stands for.
type kind uint8

const (
	// These are numbers, and index fields.number.
	kindYear kind = iota
	kindMonth
	kindDay
	kindYearDay
	kindHour
	kindMinute
	kindSecond

	kindMonthName
	kindWeekday
	kindMeridiem         // AM or PM
	kindFraction         // .000
	kindOptionalFraction // .999
	kindDecimals         // the digits of a fraction, without its point
	kindOffset
	kindZoneName

	// These are text between the parts of a time.
	kindSpace
	kindLiteral
)

func (k kind) isNumber() bool { return k <= kindSecond }
func (k kind) isText() bool   { return k >= kindSpace }

// An element is one part of a layout.
type element struct {
	kind      kind
	text      string   // as written; empty for the fraction that seconds imply
	width     int      // of a number or a fraction: the most digits
	short     bool     // fewer digits will do
	pad       int      // spaces that may come first
	low, high int      // a number's range
	names     []string // the spellings of a month, weekday or meridiem
	points    string   // the bytes that may start a fraction
	bareGMT   bool     // a sign after "GMT" belongs to the next element

	afterSpace bool // it follows a space element, which takes its padding
	twoDigits  bool // it is a number that is always written as its own two digits, which is the quickest case

	// For strftime layouts, where text is the nearest element of Go's.
	directive string // as written
	unpadded  bool   // it is written without leading zeros
	anyOffset bool   // Z, +0100 and +01:00 are all read

	// digitsAfter counts the digits of the numbers that touch a padded one. It is
	// 4 for the day of %e%Y, which reads " 52024" as 5 and 2024.
	digitsAfter int
}

func (e *element) isDigits() bool { return e.kind.isNumber() || e.kind == kindDecimals }
func (e *element) is12Hour() bool { return e.kind == kindHour && e.high == 12 }

// dropsZeros reports whether a number is written without leading zeros, as Go's 2 and %-d are.
func (e *element) dropsZeros() bool { return e.unpadded || len(e.text) == 1 }

// name returns e as the user wrote it.
func (e *element) name() string {
	if e.kind != kindLiteral && e.directive != "" {
		return e.directive
	}
	return e.text
}

var (
	monthNames   = strings.Fields("January February March April May June July August September October November December")
	weekdayNames = strings.Fields("Sunday Monday Tuesday Wednesday Thursday Friday Saturday")
)

func abbreviate(names []string) []string {
	short := make([]string, len(names))
	for i, name := range names {
		short[i] = name[:3]
	}
	return short
}

// vocabulary lists the elements of package time, each before its own prefixes.
var vocabulary = func() []element {
	v := []element{
		{kind: kindYear, text: "2006", width: 4, high: 9999},
		{kind: kindYear, text: "06", width: 2, high: 99},
		{kind: kindHour, text: "15", width: 2, short: true, high: 23},
		{kind: kindHour, text: "03", width: 2, high: 12},
		{kind: kindHour, text: "3", width: 2, short: true, high: 12},
		{kind: kindMonth, text: "01", width: 2, low: 1, high: 12},
		{kind: kindMonth, text: "1", width: 2, short: true, low: 1, high: 12},
		{kind: kindDay, text: "02", width: 2, low: 1, high: 31},
		{kind: kindDay, text: "2", width: 2, short: true, low: 1, high: 31},
		{kind: kindDay, text: "_2", width: 2, short: true, pad: 1, low: 1, high: 31},
		{kind: kindYearDay, text: "002", width: 3, low: 1, high: 366},
		{kind: kindYearDay, text: "__2", width: 3, short: true, pad: 2, low: 1, high: 366},
		{kind: kindMinute, text: "04", width: 2, high: 59},
		{kind: kindMinute, text: "4", width: 2, short: true, high: 59},
		{kind: kindSecond, text: "05", width: 2, high: 59},
		{kind: kindSecond, text: "5", width: 2, short: true, high: 59},
		{kind: kindMonthName, text: "January", names: monthNames},
		{kind: kindMonthName, text: "Jan", names: abbreviate(monthNames)},
		{kind: kindWeekday, text: "Monday", names: weekdayNames},
		{kind: kindWeekday, text: "Mon", names: abbreviate(weekdayNames)},
		{kind: kindMeridiem, text: "PM", names: []string{"AM", "PM"}},
		{kind: kindMeridiem, text: "pm", names: []string{"am", "pm"}},
		{kind: kindZoneName, text: "MST"},
	}
	for _, digits := range []string{"070000", "07:00:00", "0700", "07:00", "07"} {
		v = append(v, element{kind: kindOffset, text: "-" + digits}, element{kind: kindOffset, text: "Z" + digits})
	}
	return v
}()

// A layout is a time layout cut into elements.
type layout struct {
	text     string
	elements []element
	kinds    uint32 // the set of the elements' kinds
}

func (l *layout) has(k kind) bool { return l.kinds&(1<<k) != 0 }
func (l *layout) hasZone() bool   { return l.has(kindOffset) || l.has(kindZoneName) }

func (l *layout) hasDate() bool {
	return l.has(kindYear) || l.has(kindMonth) || l.has(kindMonthName) || l.has(kindDay) || l.has(kindYearDay)
}

func newLayout(text string) *layout {
	var written []element
	previous := kindSpace
	for rest := text; rest != ""; {
		e := firstElement(rest, previous == kindSecond)
		written = appendElement(written, e)
		rest, previous = rest[len(e.text):], e.kind
	}
	return assemble(text, written)
}

// appendElement adds e to elements, and joins literal text to that before it.
func appendElement(elements []element, e element) []element {
	if last := len(elements) - 1; e.kind == kindLiteral && last >= 0 && elements[last].kind == kindLiteral {
		elements[last].text += e.text
		return elements
	}
	return append(elements, e)
}

// assemble makes a layout of its written elements, and the fractions that they imply.
func assemble(text string, written []element) *layout {
	l := &layout{text: text}
	for i, e := range written {
		next := written[i+1:]
		if e.kind == kindZoneName && len(next) > 0 {
			e.bareGMT = next[0].kind == kindOffset || next[0].text[0] == '-' || next[0].text[0] == '+'
		}
		e.afterSpace = i > 0 && written[i-1].kind == kindSpace
		isWrittenAsIs := e.kind.isNumber() && e.kind != kindYear && !e.is12Hour()
		e.twoDigits = isWrittenAsIs && e.width == 2 && e.pad == 0 && !e.dropsZeros()
		l.elements = append(l.elements, e)
		l.kinds |= 1 << e.kind
		if e.kind == kindSecond && impliedPoints(next) != "" {
			l.elements = append(l.elements, element{kind: kindOptionalFraction, points: impliedPoints(next)})
		}
	}
	return l
}

// pointsOf gives, for the point of a fraction in a layout, those that a text may
// have. The first is the one that is written.
var pointsOf = map[byte]string{'.': ".,", ',': ",.", ':': ":"}

// firstElement returns the element that starts s, or else one literal byte.
func firstElement(s string, afterSeconds bool) element {
	if s[0] == ' ' {
		return element{kind: kindSpace, text: s[:len(s)-len(strings.TrimLeft(s, " "))]}
	}
	if points := pointsOf[s[0]]; points != "" && (s[0] != ':' || afterSeconds) {
		digits := s[1:skipDigits(s, 1)]
		e := element{kind: kindFraction, text: s[:1+len(digits)], width: len(digits), points: points}
		if strings.HasPrefix(digits, "9") {
			e.kind = kindOptionalFraction
		}
		if digits != "" && (strings.Trim(digits, "0") == "" || strings.Trim(digits, "9") == "") {
			return e
		}
	}
	// As in package time, "Month" holds no weekday, and "_2006" is an underscore and a year.
	for _, e := range vocabulary {
		rest, ok := strings.CutPrefix(s, e.text)
		inWord := (e.text == "Jan" || e.text == "Mon") && rest != "" && 'a' <= rest[0] && rest[0] <= 'z'
		if ok && !inWord && !strings.HasPrefix(s, "_2006") {
			return e
		}
	}
	return element{kind: kindLiteral, text: s[:1]}
}

// impliedPoints returns the bytes that may start a fraction which the layout
// does not mention, given the elements after the seconds. It leaves out any that
// would swallow those elements: in "05.01" a point leads to the month.
func impliedPoints(next []element) string {
	part := slices.IndexFunc(next, func(e element) bool { return !e.kind.isText() })
	isMentioned := part >= 0 && (next[part].points != "" || next[part].kind == kindDecimals)
	if isMentioned || startsWithDigit(next) {
		return ""
	}
	if len(next) > 0 && next[0].kind == kindLiteral {
		text := next[0].text
		leadsToDigit := len(text) > 1 && isDigit(text[1]) || len(text) == 1 && len(next) > 1 && next[1].kind.isNumber()
		if leadsToDigit {
			return strings.Trim(".,", text[:1])
		}
	}
	return ".,"
}

// startsWithDigit reports whether every text of these elements starts with a digit.
func startsWithDigit(elements []element) bool {
	return len(elements) > 0 && elements[0].text != "" && isDigit(elements[0].text[0])
}
