package logs

import (
	"slices"
	"strings"
)

// This file is the scanner of times. Package convert cannot serve: it must be
// told a time's layout and where it ends, which is what is found here.

// A Spelling is one way to write a time, or a part of one.
type Spelling struct {
	Layout   string // as package time has it, such as "Jan _2 15:04:05"
	Date     string // the part of Layout that is listed in dateOrders, if any
	elements []element
	parts    Part
}

// A Part is a set of the things that a time can state.
type Part uint16

// The parts of a time.
const (
	Year Part = 1 << iota
	month
	Day
	Clock
	Seconds
	Zone
	extra // a weekday, AM or PM, or a fraction that the layout spells out
	Epoch
)

// An element is a number, one of some names, or a literal within a layout.
type element struct {
	text        string
	part        Part
	least, most int // digits
	low, high   int
	names       []string
}

// unpaddedMillis has no spelling in package time, so a layout with it is given to the hole in strftime's.
const unpaddedMillis = "%-L"

// elements lists the elements of package time, each before its own prefixes.
var elements = []element{
	{text: "2006", part: Year, least: 4, most: 4, low: 1970, high: 2069},
	{text: "06", part: Year, least: 2, most: 2, high: 99},
	{text: "15", part: Clock, least: 1, most: 2, high: 23},
	{text: "3", part: Clock, least: 1, most: 2, high: 12},
	{text: "01", part: month, least: 2, most: 2, low: 1, high: 12},
	{text: "1", part: month, least: 1, most: 2, low: 1, high: 12},
	{text: "02", part: Day, least: 2, most: 2, low: 1, high: 31},
	{text: "_2", part: Day, least: 1, most: 2, low: 1, high: 31},
	{text: "2", part: Day, least: 1, most: 2, low: 1, high: 31},
	{text: "04", part: Clock, least: 2, most: 2, high: 59},
	{text: "4", part: Clock, least: 1, most: 2, high: 59},
	{text: "05", part: Seconds, least: 2, most: 2, high: 59},
	{text: "5", part: Seconds, least: 1, most: 2, high: 59},
	{text: "000000", part: extra, least: 6, most: 6, high: 999999},
	{text: "000", part: extra, least: 3, most: 3, high: 999},
	{text: unpaddedMillis, part: extra, least: 1, most: 3, high: 999},
	{text: "January", part: month, names: months},
	{text: "Jan", part: month, names: abbreviate(months)},
	{text: "Monday", part: extra, names: weekdays},
	{text: "Mon", part: extra, names: abbreviate(weekdays)},
	{text: "PM", part: extra, names: []string{"AM", "PM"}},
	{text: "pm", part: extra, names: []string{"am", "pm"}},
	{text: "MST", part: Zone, names: zoneNames},
	{text: "Z07:00", part: Zone},
	{text: "Z0700", part: Zone},
	{text: "Z07", part: Zone},
}

func abbreviate(names []string) (short []string) {
	for _, name := range names {
		short = append(short, name[:3])
	}
	return short
}

// epochDigits gives the length of a Unix time from 2001 to 2033, in each unit.
var epochDigits = map[string]int{"unix": 10, "unixmilli": 13, "unixmicro": 16, "unixnano": 19}

func newSpelling(text, date string) *Spelling {
	sp := &Spelling{Layout: text, Date: date}
	if epochDigits[text] > 0 {
		sp.parts = Epoch
		return sp
	}
	for text != "" {
		e := element{text: text[:1]}
		if i := slices.IndexFunc(elements, func(e element) bool { return strings.HasPrefix(text, e.text) }); i >= 0 {
			e = elements[i]
		}
		text = text[len(e.text):]
		if text != "" && isDigit(text[0]) {
			e.least = e.most // the hour of 150405
		}
		sp.elements = append(sp.elements, e)
		sp.parts |= e.part
	}
	return sp
}

// Has reports whether a time in this spelling states all of p.
func (sp *Spelling) Has(p Part) bool { return sp.parts&p == p }

// read returns the length of the time that starts s, or -1. It also returns a
// number that grows by about one with each day.
func (sp *Spelling) read(s string) (n, days int) {
	if sp.parts == Epoch {
		if n = countDigits(s); n != epochDigits[sp.Layout] || s[0] != '1' {
			return -1, 0
		}
		return n + fractionLength(s[n:]), 0
	}
	for i := range sp.elements {
		e := &sp.elements[i]
		width, value := e.read(s[n:])
		if width < 0 {
			return -1, 0
		}
		n += width
		switch e.part {
		case Year:
			days += value * 12 * 31
		case month:
			days += value * 31
		case Day:
			days += value
		case Seconds:
			if i+2 >= len(sp.elements) || sp.elements[i+2].part != extra || sp.elements[i+2].names != nil {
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
	case e.part == Zone:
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
	{"2 Jan"}, {"2 Jan 2006"}, {"02/Jan/2006"}, {"02-Jan-2006"}, {"2-Jan-2006"}, {"02Jan2006"}, {"02-Jan"},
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
	weekdayForms = spellings("", "Mon ", "Mon, ", "Monday ", "Monday, ")
	dateForms    = spellings(slices.Concat(dateOrders...)...)

	// The loose joins go only with a full clock, or else the 10 of
	// "5 Mar 10:00:00" could be a year.
	plainJoins   = spellings(" ", "T", ", ", " at ", " - ", " -- ")
	looseJoins   = spellings("_", "-", ":", "::", ".", "/", "@", ",", ";", "|", " | ", "\t", " @ ", "] [", "][", `","`)
	colonClocks  = spellings("15:04:05", "3:04:05 PM", "3:04:05PM", "3:04:05 pm", "3:04:05pm")
	fullClocks   = slices.Concat(colonClocks, spellings("15.04.05", "15-04-05", "150405", "15:4:5"))
	minuteClocks = spellings("15:04", "3:04 PM", "3:04PM")
	loneClocks   = slices.Concat(colonClocks, spellings("3:04PM")) // that need no date

	compactForms  = spellings("20060102150405")
	fractionForms = spellings("", ":"+unpaddedMillis, ":000", ":000000", ",000")
	zoneForms     = spellings("", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " Z07", " MST", " Z0700 MST", " MSTZ07:00", " MSTZ0700")
	yearForms     = spellings("", " 2006", " 2006 Z07:00", " 2006 Z0700", " 2006 MST")
	epochForms    = spellings("unix", "unixmilli", "unixmicro", "unixnano")
)

func spellings(texts ...string) (list []*Spelling) {
	for _, text := range texts {
		list = append(list, newSpelling(text, ""))
	}
	return list
}
