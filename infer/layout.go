package infer

import (
	"slices"
	"strings"
)

// A layout is one spelling of a time, such as "Jan _2 15:04:05". It is read
// here and not by package convert, which needs to be told where a time ends.
type layout struct {
	text     string // as a hole names it
	date     string // the part of text that is listed in dateOrders, if any
	elements []element
	parts    part
}

// A part is a set of the things that a time can state.
type part uint16

const (
	year part = 1 << iota
	month
	day
	clock
	seconds
	zone
	extra // a weekday, AM or PM, or a fraction that the layout spells out
	epoch
)

// An element is a number, one of some names, or a literal within a layout.
type element struct {
	text        string
	part        part
	least, most int // digits
	low, high   int
	names       []string
}

var (
	months   = strings.Fields("January February March April May June July August September October November December")
	weekdays = strings.Fields("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")

	// zoneNames is a list because most words of three capitals after a time,
	// such as INF and GET, are not zones.
	zoneNames = strings.Fields(`UTC GMT WEST WET CEST CET MEST MET EEST EET BST IST IDT MSK MSD SAST WAT CAT EAT
		PKT WITA WIB WIT ICT SGT HKT PHT KST JST AWST ACST ACDT AEST AEDT NZST NZDT ChST
		HST HDT AKST AKDT PST PDT MST MDT CST CDT EST EDT AST ADT NST NDT BRST BRT ART CLST CLT COT`)
)

// unpaddedMillis has no spelling in package time, so a layout with it is given to the hole in strftime's.
const unpaddedMillis = "%-L"

// vocabulary lists the elements of package time, each before its own prefixes.
var vocabulary = []element{
	{text: "2006", part: year, least: 4, most: 4, low: 1970, high: 2069},
	{text: "06", part: year, least: 2, most: 2, high: 99},
	{text: "15", part: clock, least: 1, most: 2, high: 23},
	{text: "3", part: clock, least: 1, most: 2, high: 12},
	{text: "01", part: month, least: 2, most: 2, low: 1, high: 12},
	{text: "1", part: month, least: 1, most: 2, low: 1, high: 12},
	{text: "02", part: day, least: 2, most: 2, low: 1, high: 31},
	{text: "_2", part: day, least: 1, most: 2, low: 1, high: 31},
	{text: "2", part: day, least: 1, most: 2, low: 1, high: 31},
	{text: "04", part: clock, least: 2, most: 2, high: 59},
	{text: "4", part: clock, least: 1, most: 2, high: 59},
	{text: "05", part: seconds, least: 2, most: 2, high: 59},
	{text: "5", part: seconds, least: 1, most: 2, high: 59},
	{text: "000000", part: extra, least: 6, most: 6, high: 999999},
	{text: "000", part: extra, least: 3, most: 3, high: 999},
	{text: unpaddedMillis, part: extra, least: 1, most: 3, high: 999},
	{text: "January", part: month, names: months},
	{text: "Jan", part: month, names: abbreviate(months)},
	{text: "Monday", part: extra, names: weekdays},
	{text: "Mon", part: extra, names: abbreviate(weekdays)},
	{text: "PM", part: extra, names: []string{"AM", "PM"}},
	{text: "pm", part: extra, names: []string{"am", "pm"}},
	{text: "MST", part: zone, names: zoneNames},
	{text: "Z07:00", part: zone},
	{text: "Z0700", part: zone},
	{text: "Z07", part: zone},
}

func abbreviate(names []string) (short []string) {
	for _, name := range names {
		short = append(short, name[:3])
	}
	return short
}

// epochDigits gives the length of a Unix time from 2001 to 2033, in each unit.
var epochDigits = map[string]int{"unix": 10, "unixmilli": 13, "unixmicro": 16, "unixnano": 19}

func newLayout(text, date string) *layout {
	l := &layout{text: text, date: date}
	if epochDigits[text] > 0 {
		l.parts = epoch
		return l
	}
	for text != "" {
		e := element{text: text[:1]}
		if i := slices.IndexFunc(vocabulary, func(e element) bool { return strings.HasPrefix(text, e.text) }); i >= 0 {
			e = vocabulary[i]
		}
		text = text[len(e.text):]
		if text != "" && isDigit(text[0]) {
			e.least = e.most // the hour of 150405
		}
		l.elements = append(l.elements, e)
		l.parts |= e.part
	}
	return l
}

func (l *layout) has(p part) bool { return l.parts&p == p }

// read returns the length of the time that starts s, or -1. It also returns a
// number that grows by about one with each day.
func (l *layout) read(s string) (n, days int) {
	if l.parts == epoch {
		if n = countDigits(s); n != epochDigits[l.text] || s[0] != '1' {
			return -1, 0
		}
		return n + fractionLength(s[n:]), 0
	}
	for i := range l.elements {
		e := &l.elements[i]
		width, value := e.read(s[n:])
		if width < 0 {
			return -1, 0
		}
		n += width
		switch e.part {
		case year:
			days += value * 12 * 31
		case month:
			days += value * 31
		case day:
			days += value
		case seconds:
			if i+2 >= len(l.elements) || l.elements[i+2].part != extra || l.elements[i+2].names != nil {
				n += fractionLength(s[n:])
			}
		}
	}
	return n, days
}

// fractionLength measures the fraction that any seconds may have. The 200 of
// "10:00:00,200,GET" is left alone, since it may be a column.
func fractionLength(s string) int {
	if s == "" || s[0] != '.' && s[0] != ',' {
		return 0
	}
	digits := countDigits(s[1:])
	if digits == 0 || s[0] == ',' && (digits < 3 || strings.HasPrefix(s[1+digits:], ",")) {
		return 0
	}
	return 1 + digits
}

// read returns the length of e at the start of s, or -1, and its value.
func (e *element) read(s string) (n, value int) {
	switch {
	case e.most > 0:
		for ; n < e.most && n < len(s) && isDigit(s[n]); n++ {
			value = value*10 + int(s[n]-'0')
		}
		if n >= e.least && e.low <= value && value <= e.high {
			return n, value
		}
	case e.names != nil:
		for i, name := range e.names {
			anyCase := e.part == month && len(s) >= len(name) && strings.EqualFold(s[:len(name)], name)
			if anyCase || strings.HasPrefix(s, name) {
				return len(name), i + 1
			}
		}
	case e.part == zone:
		return offsetLength(s, e.text[1:]), 0
	case e.text == " ":
		if n = countSpaces(s); n > 0 {
			return n, 0
		}
	case strings.HasPrefix(s, e.text):
		return len(e.text), 0
	}
	return -1, 0
}

// offsetLength measures Z, or a sign and digits in a form such as "07:00".
func offsetLength(s, form string) int {
	if strings.HasPrefix(s, "Z") {
		return 1
	}
	if len(s) <= len(form) || s[0] != '+' && s[0] != '-' || s[1:3] > "14" {
		return -1
	}
	for i := range len(form) {
		if c := s[1+i]; c != form[i] && !(isDigit(c) && isDigit(form[i])) {
			return -1
		}
	}
	return 1 + len(form)
}

// dateOrders lists the spellings of a date. Those in one row differ only in the
// order of their numbers, so a sample may fit several. The likeliest is first.
var dateOrders = [][]string{
	{"2006-01-02"}, {"2006/01/02"}, {"2006.01.02"}, {"20060102"}, {"2006-1-2"}, {"2006/1/2"}, {"2006.1.2"},
	{"2006年1月2日"},
	{"01/02/2006", "02/01/2006"}, {"02.01.2006", "01.02.2006"}, {"02-01-2006", "01-02-2006"},
	{"1/2/2006", "2/1/2006"}, {"2.1.2006", "1.2.2006"}, {"2-1-2006", "1-2-2006"},
	{"01/02/06", "06/01/02", "02/01/06"}, {"02.01.06", "06.01.02", "01.02.06"}, {"06-01-02", "02-01-06", "01-02-06"},
	{"1/2/06", "2/1/06"}, {"060102", "020106", "010206"},
	{"01-02", "02-01"}, {"01/02", "02/01"}, {"01.02", "02.01"}, {"0102"},
	{"Jan _2"}, {"Jan _2 2006"}, {"Jan _2, 2006"}, {"Jan-02"}, {"Jan-02-2006"}, {"Jan/02/2006"},
	{"2 Jan"}, {"2 Jan 2006"}, {"02/Jan/2006"}, {"02-Jan-2006"}, {"02Jan2006"}, {"02-Jan"},
	{"02-Jan-06", "06-Jan-02"}, {"02/Jan/06", "06/Jan/02"}, {"2 Jan 06"},
	{"2006-Jan-02"}, {"2006/Jan/02"}, {"2006 Jan _2"},
	{"January _2"}, {"January _2 2006"}, {"January _2, 2006"}, {"2 January 2006"},
}

// ordersOf returns the row of dateOrders that has date.
func ordersOf(date string) []string {
	for _, row := range dateOrders {
		if slices.Contains(row, date) {
			return row
		}
	}
	return nil
}

// A time is a weekday, a date, a join, a clock, a fraction, a zone and a year,
// or some of these, each in one of its forms.
var (
	weekdayForms = layouts("", "Mon ", "Mon, ", "Monday ", "Monday, ")
	dateForms    = layouts(slices.Concat(dateOrders...)...)

	// The loose joins go only with a full clock, or else the 10 of
	// "5 Mar 10:00:00" could be a year.
	plainJoins   = layouts(" ", "T", ", ", " at ", " - ", " -- ")
	looseJoins   = layouts("_", "-", ":", ".", "/", "@", ",", ";", "|", " | ", "\t", " @ ", "] [", "][", `","`)
	colonClocks  = layouts("15:04:05", "3:04:05 PM", "3:04:05PM", "3:04:05 pm", "3:04:05pm")
	fullClocks   = slices.Concat(colonClocks, layouts("15.04.05", "15-04-05", "150405", "15:4:5"))
	minuteClocks = layouts("15:04", "3:04 PM", "3:04PM")
	loneClocks   = slices.Concat(colonClocks, layouts("3:04PM")) // that need no date

	compactForms  = layouts("20060102150405")
	fractionForms = layouts("", ":"+unpaddedMillis, ":000", ":000000", ",000")
	zoneForms     = layouts("", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " Z07", " MST", " Z0700 MST", " MSTZ07:00", " MSTZ0700")
	yearForms     = layouts("", " 2006", " 2006 Z07:00", " 2006 Z0700", " 2006 MST")
	epochForms    = layouts("unix", "unixmilli", "unixmicro", "unixnano")
)

func layouts(texts ...string) (list []*layout) {
	for _, text := range texts {
		list = append(list, newLayout(text, ""))
	}
	return list
}

// A reading is a layout, or the beginning of one, that fits the first n bytes of a text.
type reading struct {
	text, date string
	parts      part
	n          int
}

// extend returns each reading of s, continued by each form that fits.
func extend(readings []reading, forms []*layout, s string) (longer []reading) {
	for _, r := range readings {
		for _, form := range forms {
			repeats := r.parts&form.parts&(year|zone) != 0
			if n, _ := form.read(s[r.n:]); n >= 0 && !repeats {
				next := reading{r.text + form.text, r.date, r.parts | form.parts, r.n + n}
				if form.has(day) {
					next.date = form.text
				}
				longer = append(longer, next)
			}
		}
	}
	return longer
}

// readingsOf returns the ways to read a time at the start of s, longest first.
func readingsOf(s string) []reading {
	if s == "" || !isAlphanumeric(s[0]) {
		return nil
	}
	start := []reading{{}}
	dates := extend(extend(start, weekdayForms, s), dateForms, s)
	joined := extend(dates, plainJoins, s)
	times := slices.Concat(
		extend(slices.Concat(joined, extend(dates, looseJoins, s)), fullClocks, s),
		extend(start, compactForms, s),
		extend(start, loneClocks, s))
	times = append(extend(times, fractionForms, s), extend(joined, minuteClocks, s)...)
	times = extend(extend(times, zoneForms, s), yearForms, s)
	all := slices.DeleteFunc(slices.Concat(times, dates, extend(start, epochForms, s)), func(r reading) bool {
		return r.n < len(s) && isAlphanumeric(s[r.n]) || !r.plausible()
	})
	slices.SortStableFunc(all, func(a, b reading) int { return b.n - a.n })
	return all
}

// plausible rules out readings that any few numbers would have.
func (r reading) plausible() bool {
	named, fullYear := strings.Contains(r.date, "Jan"), strings.Contains(r.date, "2006")
	switch {
	case r.parts&clock == 0: // 2024-03-05, but not 03-05 or 20240305
		return r.parts == epoch || fullYear && r.date != "20060102"
	case strings.Contains(r.text, " 2006") && !named && !fullYear: // the pid of 03-05 10:00:00 2024
		return false
	}
	// 03-05 10:00:00, Mar 5 10:00 and 0305/100000, but not the address 10.11.12.13.14
	return named || fullYear || strings.Contains(r.text, ":04") && r.parts&seconds != 0 || r.date == "" ||
		r.parts&year != 0 && r.parts&seconds != 0 || strings.HasPrefix(r.text, "0102/150405")
}
