package logs

import (
	"slices"
	"strings"
	"time"
)

// This file is the scanner of times. Package convert cannot serve: it must be
// told a time's layout and where it ends, which is what is found here.

// A Spelling is one way to write a time.
type Spelling struct {
	Layout string // as package time has it, such as "Jan _2 15:04:05"
	date   string // the part of Layout that is listed in dateOrders, if any
	parts  Part
}

// A Part is a set of the things that a time can state.
type Part uint8

// The parts of a time.
const (
	Year Part = 1 << iota
	Day
	Clock
	Seconds
	Zone
	Epoch
)

// endsInDate reports whether the date comes after the clock.
func (sp Spelling) endsInDate() bool {
	return sp.Has(Day|Clock) && strings.HasSuffix(sp.Layout, sp.date)
}

// Has reports whether a time in this spelling states all of p.
func (sp Spelling) Has(p Part) bool { return sp.parts&p == p }

// dateOrders lists the spellings of a date. Those in one row differ only in the
// order of their numbers, so a sample may fit several. The likeliest is first.
var dateOrders = [][]string{
	{"2006-01-02"}, {"2006/01/02"}, {"2006.01.02"}, {"2006:01:02"}, {"2006_01_02"}, {"20060102"}, {"2006-1-2"}, {"2006/1/2"}, {"2006.1.2"},
	{"2006年1月2日"},
	{"01/02/2006", "02/01/2006"}, {"02.01.2006", "01.02.2006"}, {"02-01-2006", "01-02-2006"},
	{"1/2/2006", "2/1/2006"}, {"2.1.2006", "1.2.2006"}, {"2-1-2006", "1-2-2006"},
	{"01/02/06", "06/01/02", "02/01/06"}, {"02.01.06", "06.01.02", "01.02.06"}, {"06-01-02", "02-01-06", "01-02-06"},
	{"1/2/06", "2/1/06"}, {"06-1-2", "2-1-06", "1-2-06"}, {"2.1.06", "06.1.2", "1.2.06"},
	{"060102", "020106", "010206"},
	{"01-02", "02-01"}, {"01/02", "02/01"}, {"01.02", "02.01"}, {"0102"},
	{"Jan _2"}, {"Jan _2 2006"}, {"Jan _2, 2006"}, {"Jan-02"}, {"Jan-02-2006"}, {"Jan/02/2006"},
	{"2 Jan"}, {"2 Jan 2006"}, {"02/Jan/2006"}, {"02-Jan-2006"}, {"2-Jan-2006"}, {"02Jan2006"}, {"02Jan06"}, {"02-Jan"},
	{"02-Jan-06", "06-Jan-02"}, {"02/Jan/06", "06/Jan/02"}, {"2 Jan 06"},
	{"2006-Jan-02"}, {"2006/Jan/02"}, {"2006 Jan _2"},
	{"January _2"}, {"January _2 2006"}, {"January _2, 2006"}, {"2 January 2006"},
}

// A time is a weekday or a zone, a date, a join, a clock, a fraction, a zone and a year,
// or some of these, each in one of its forms.
var (
	leadingForms = []string{"", "Mon ", "Mon, ", "Monday ", "Monday, ", "MST "}
	dateForms    = slices.Concat(dateOrders...)

	// The loose joins go only with a full clock, or else the 10 of
	// "5 Mar 10:00:00" could be a year.
	plainJoins   = []string{" ", "T", ", ", " at ", " - ", " -- "}
	looseJoins   = []string{"_", "-", ":", "::", ".", "/", "@", ",", ";", "|", " | ", "\t", " @ ", "] [", "][", `","`}
	colonClocks  = []string{"15:04:05", "3:04:05 PM", "3:04:05\u202fPM", "3:04:05PM", "3:04:05 pm", "3:04:05pm"}
	fullClocks   = append([]string{"15.04.05", "15-04-05", "150405"}, append(colonClocks, "15:4:5")...)
	minuteClocks = []string{"15:04", "3:04 PM", "3:04PM"}

	fractionForms = []string{"", ":" + unpaddedMillis, ":000", ":000000", ",000"}
	zoneForms     = []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " Z07", " MST", " Z0700 MST", " MSTZ07:00", " MSTZ0700"}
	yearForms     = []string{"", " 2006", " 2006 Z07:00", " 2006 Z0700", " 2006 MST"}

	// epochs has the layout of a Unix time from 2001 to 2033, by its number of digits.
	epochs = map[int]string{10: "unix", 13: "unixmilli", 16: "unixmicro", 19: "unixnano"}
)

// unpaddedMillis has no spelling in package time, so a layout with it is given to the hole in strftime's.
const unpaddedMillis = "%-L"

// A candidate is a spelling, or the beginning of one, that fits the first n bytes of a text.
type candidate struct {
	Spelling
	n   int
	day time.Time
}

// mayBeTime spares most words and numbers the search through all forms.
var mayBeTime = Form(`(?:\d{6}|\d{4}\D+\d|\d\d?[:/.-]\d|\d+[ /-]*[A-Za-z]{3}|(?:[A-Z]{3,4} )?` +
	anyOf(`jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun`) + `).*`)

// timesAt returns the candidates for a time at the start of s, longest first. For
// "03/05/2024 up" they have the layouts 01/02/2006, 02/01/2006, 1/2/2006 and 2/1/2006.
func timesAt(s string) []candidate {
	if !mayBeTime(s[:min(len(s), len("2006 Jan "))]) {
		return nil
	}
	// extend continues each candidate by each form that fits. Any of the forms states the given parts.
	extend := func(candidates []candidate, parts Part, forms ...string) (longer []candidate) {
		for _, c := range candidates {
			for _, form := range forms {
				if next, ok := c.extend(s, form, parts); ok {
					longer = append(longer, next)
				}
			}
		}
		return longer
	}
	start := []candidate{{}}
	dates := extend(extend(start, 0, leadingForms...), Day, dateForms...)
	joined := extend(dates, 0, plainJoins...)
	times := slices.Concat(
		extend(slices.Concat(joined, extend(dates, 0, looseJoins...)), Clock|Seconds, fullClocks...),
		extend(filter(dates, func(c candidate) bool { return c.date == "20060102" }), Clock|Seconds, "150405"),
		extend(start, Clock|Seconds, colonClocks...))
	times = slices.Concat(extend(times, 0, fractionForms...), extend(joined, Clock, minuteClocks...), extend(start, Clock, "3:04PM"))
	times = extend(times, 0, zoneForms...)
	datedLast := filter(extend(extend(times, 0, " ", ", ", " - "), Day, dateForms...), func(c candidate) bool { return c.Has(Year) }) // 10:00:00 05.03.2024
	found := slices.Concat(extend(times, 0, yearForms...), datedLast, dates)
	if digits := countDigits(s); epochs[digits] != "" && s[0] == '1' {
		found = append(found, candidate{Spelling: Spelling{Layout: epochs[digits], parts: Epoch}, n: digits + fractionLength(s[digits:])})
	}
	found = filter(found, func(c candidate) bool { return c.isPlausible() && (c.n == len(s) || !isAlphanumeric(s[c.n])) })
	slices.SortStableFunc(found, func(a, b candidate) int { return b.n - a.n })
	return found
}

// extend returns c continued by a form, if that comes next in s and states nothing twice.
func (c candidate) extend(s, form string, parts Part) (_ candidate, ok bool) {
	n := formLength(s[c.n:], form, parts&Seconds != 0)
	if n < 0 {
		return c, false
	}
	text := s[c.n : c.n+n]
	if strings.Contains(form, "2006") || parts == Day && strings.Contains(form, "06") {
		parts |= Year
	}
	if strings.Contains(form, "Z07") || strings.Contains(form, "MST") {
		parts |= Zone
	}
	if c.parts&parts != 0 {
		return c, false
	}
	// Package time knows neither those fractions, nor an offset after GMT.
	if !slices.Contains(fractionForms, form) && !strings.Contains(form, "MSTZ") {
		t, err := time.Parse(form, text)
		isUsualYear := !strings.Contains(form, "2006") || 1970 <= t.Year() && t.Year() < 2070
		if err != nil || !isUsualYear {
			return c, false
		}
		if parts&Day != 0 {
			c.date, c.day = form, t
		}
	}
	c.Layout, c.parts, c.n = c.Layout+form, c.parts|parts, c.n+n
	return c, true
}

// formLength measures the start of s that has digits, letters and signs where
// form has them, or returns -1. Whether they make a time is for package time to say.
func formLength(s, form string, hasSeconds bool) (n int) {
	for form != "" {
		rest, width, have := s[n:], 1, 0 // width is of the next piece of form, and have of its text
		switch digits := countDigits(form); {
		case strings.HasPrefix(form, unpaddedMillis):
			width, have = len(unpaddedMillis), min(countDigits(rest), len("000"))
		case form[0] == 'Z' && strings.HasPrefix(rest, "Z"):
			width, have = countOf(form, "Z07:"), 1
		case form[0] == 'Z':
			have = min(countOf(rest, "+-"), 1)
		case strings.HasPrefix(form, "_2"):
			width, have = len("_2"), min(countDigits(rest), len("31"))
		case digits == 1, strings.HasPrefix(form, "15:"):
			width, have = digits, min(countDigits(rest), len("59"))
		case digits > 0 && countDigits(rest) >= digits:
			width, have = digits, digits
		case strings.HasPrefix(form, "MST"):
			width, have = len("MST"), count(rest, isLetter)
			if !IsZone(rest[:have]) {
				return -1
			}
		case isLetter(form[0]):
			width, have = count(form, isLetter), count(rest, isLetter)
		case form[0] == ' ':
			have = countSpaces(rest)
		case digits == 0 && strings.HasPrefix(rest, form[:1]):
			have = 1
		}
		if have == 0 {
			return -1
		}
		if hasSeconds && form[width-1] == '5' && form[:width] != "15" {
			have += fractionLength(rest[have:])
		}
		n, form = n+have, form[width:]
	}
	return n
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

// isPlausible rules out candidates that any few numbers would have.
func (c candidate) isPlausible() bool {
	named, fullYear := strings.Contains(c.date, "Jan"), strings.Contains(c.date, "2006")
	switch {
	case !c.Has(Clock): // 2024-03-05, but not 03-05 or 20240305
		return c.Has(Epoch) || fullYear && c.date != "20060102"
	case strings.Contains(c.Layout, " 2006") && !named && !fullYear: // the pid of 03-05 10:00:00 2024
		return false
	}
	// 03-05 10:00:00, Mar 5 10:00 and 0305/100000, but not the address 10.11.12.13.14
	return named || fullYear || c.date == "" || c.Has(Year|Seconds) || strings.Contains(c.Layout, ":04:05") || strings.HasPrefix(c.Layout, "0102/150405")
}

// IsTime reports whether all of s is a time.
func IsTime(s string) bool {
	return slices.ContainsFunc(timesAt(s), func(c candidate) bool { return c.n == len(s) })
}
