package convert

import (
	"slices"
	"strings"
)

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
	kindMeridiem
	kindFraction
	kindOptionalFraction
	kindDecimals // the digits of a fraction, without its point
	kindOffset
	kindZoneName
	kindSpace
	kindLiteral
)

func (k kind) isNumber() bool { return k <= kindSecond }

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

	twoDigits bool // it is a number that is written as just its last two digits

	// For strftime layouts, where text is the nearest element of Go's.
	directive string // as written
	unpadded  bool   // it is written without leading zeros
	anyOffset bool   // Z, +0100 and +01:00 are all read

	// For a padded number that touches others, as in %e%Y: " 52024" is 5 and 2024.
	digitsAfter int  // how many those have
	afterSpace  bool // the element before it takes its padding
}

func (e *element) isDigits() bool { return e.kind.isNumber() || e.kind == kindDecimals }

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
		isPadded := len(e.text) == 2 && e.pad == 0 && !e.unpadded
		e.twoDigits = e.kind.isNumber() && e.kind != kindYear && e.width == 2 && isPadded && (e.kind != kindHour || e.high != 12)
		l.elements = append(l.elements, e)
		l.kinds |= 1 << e.kind
		if e.kind == kindSecond {
			if points := impliedPoints(next); points != "" {
				l.elements = append(l.elements, element{kind: kindOptionalFraction, points: points})
			}
		}
	}
	return l
}

// firstElement returns the element that starts s, or else one literal byte.
func firstElement(s string, afterSeconds bool) element {
	if s[0] == ' ' {
		return element{kind: kindSpace, text: s[:len(s)-len(strings.TrimLeft(s, " "))]}
	}
	if c := s[0]; c == '.' || c == ',' || c == ':' && afterSeconds {
		digits := s[1:skipDigits(s, 1)]
		e := element{text: s[:1+len(digits)], width: len(digits), points: ".,"}
		switch c {
		case ',':
			e.points = ",."
		case ':':
			e.points = ":"
		}
		if digits != "" && strings.Trim(digits, "0") == "" {
			e.kind = kindFraction
			return e
		}
		if digits != "" && strings.Trim(digits, "9") == "" {
			e.kind = kindOptionalFraction
			return e
		}
	}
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
// would swallow those elements.
func impliedPoints(next []element) string {
	field := slices.IndexFunc(next, func(e element) bool { return e.kind < kindSpace })
	if field >= 0 && (next[field].points != "" || next[field].kind == kindDecimals) || startsWithDigit(next) {
		return ""
	}
	if len(next) > 0 && next[0].kind == kindLiteral {
		text := next[0].text
		if len(text) > 1 && isDigit(text[1]) || len(text) == 1 && len(next) > 1 && next[1].kind.isNumber() {
			return strings.Trim(".,", text[:1])
		}
	}
	return ".,"
}

// startsWithDigit reports whether every text of these elements starts with a digit.
func startsWithDigit(elements []element) bool {
	return len(elements) > 0 && elements[0].text != "" && isDigit(elements[0].text[0])
}
