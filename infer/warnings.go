package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// settleDates orders the numbers of each date in the way that keeps the sample
// within the fewest days. It returns a warning for each that has several orders.
func (t *table) settleDates() (warnings []string) {
	for _, f := range t.fields {
		if f.kind != timeValue {
			continue
		}
		var fitting [][2]*layout
		best, least := 0, math.MaxInt
		for _, date := range ordersOf(f.layouts[0].date) {
			layouts := f.layouts
			for i, l := range layouts {
				if l != nil && l.date == f.layouts[0].date {
					layouts[i] = newLayout(strings.Replace(l.text, l.date, date, 1), date)
				}
			}
			if days, ok := f.span(layouts); ok {
				if days < least {
					best, least = len(fitting), days
				}
				fitting = append(fitting, layouts)
			}
		}
		if len(fitting) < 2 {
			continue
		}
		f.layouts = fitting[best]
		var others []string
		for _, layouts := range slices.Delete(fitting, best, best+1) {
			others = append(others, fmt.Sprintf("{%s:%s}", f.name, layouts[0].format()))
		}
		warnings = append(warnings, fmt.Sprintf("the sample does not settle which number of %q is the day and which the month: "+
			"the pattern has {%s:%s}, but %s fits too", f.cells[0].value, f.name, f.layouts[0].format(), strings.Join(others, " or ")))
	}
	return warnings
}

// span returns the days from f's earliest value to its latest, if layouts read them all.
func (f *field) span(layouts [2]*layout) (days int, ok bool) {
	earliest, latest := math.MaxInt, 0
	for _, value := range f.values() {
		n, day := layouts[0].read(value)
		if n != len(value) && layouts[1] != nil {
			n, day = layouts[1].read(value)
		}
		if n != len(value) {
			return 0, false
		}
		earliest, latest = min(earliest, day), max(latest, day)
	}
	return latest - earliest, true
}

// zoneName returns an abbreviation in f's times that needs a location, or "".
func (f *field) zoneName() string {
	if f.kind != timeValue || strings.Contains(f.layouts[0].text, "Z07") {
		return ""
	}
	for _, value := range f.values() {
		for word := range strings.FieldsSeq(value) {
			if word != "UTC" && word != "GMT" && slices.Contains(zoneNames, word) {
				return word
			}
		}
	}
	return ""
}

func (t *table) namesZone() bool {
	return slices.ContainsFunc(t.fields, func(f *field) bool { return f.zoneName() != "" })
}

// minRecords is the fewest records in which columns can be told from a message that repeats.
const minRecords = 5

// warnings returns what else a reader of the pattern should check.
func (t *table) warnings() (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if stamp := t.time(); stamp == nil {
		warn("no time was found")
	} else {
		t.checkTime(stamp, warn)
	}
	if f := t.first(levelValue); f != nil {
		if i := slices.IndexFunc(f.cells, func(c cell) bool { return !isLevel(c.value) }); i >= 0 {
			warn("%q was taken for a level, because it stands where levels do", f.cells[i].value)
		}
	} else if f := t.level(); f != nil && f.separator != "" && f.isConstant() {
		warn("%q was taken for a level, though the sample has no other", f.cells[0].value)
	}
	switch last := t.fields[len(t.fields)-1]; {
	case last.name == "app" || t.message() != t.tail:
	case last.optional:
		warn("%s, as in %q, is missing from some lines, and may be only the start of a common message", last.name, last.cells[0].value)
	case last.kind >= wordValue && strings.HasPrefix(last.name, "field") && last.isConstant() && len(t.rows) >= minRecords:
		warn("%s is always %q, and may be only the start of a common message", last.name, last.cells[0].value)
	}
	if len(t.rows) < minRecords {
		warn("the sample has fewer than %d records: check where the message starts, or give more lines", minRecords)
	}
	return warnings
}

func (t *table) checkTime(stamp *field, warn func(string, ...any)) {
	l, example := stamp.layouts[0], stamp.cells[0].value
	switch {
	case l.has(epoch):
	case !l.has(day):
		warn("the time %q has no date, so it is read as 1 January of the year 0", example)
	case !l.has(clock):
		warn("the time %q has no time of day", example)
	case !l.has(year):
		warn("the time %q has no year, so the most recent is assumed", example)
	}
	if name := stamp.zoneName(); name != "" {
		warn("the zone %s can be read only in a location that uses it: give one with --zone or tyre.Location", name)
	}
	if strings.HasSuffix(l.text, ",000") && stamp.separator == "," {
		warn("the last three digits of %q were taken for milliseconds, but may be a column", example)
	}

	next := t.tail
	if i := slices.Index(t.fields, stamp); i+1 < len(t.fields) {
		next = t.fields[i+1]
	}
	isMillis := func(value string) bool { return len(value) == 3 && countDigits(value) == 3 }
	switch {
	case next.prefix != "" || stamp.closes() || l.has(epoch):
	case stamp.separator != " " && isOneOf(stamp.separator[0], ":.+-") && !hasSpace(stamp.separator) && next.mostly(startsWithDigit),
		stamp.separator == "," && share(next.values(), isMillis) == 1,
		!l.has(zone) && next.kind != levelValue && next.mostly(startsWithZone):
		warn("what follows the time %q may be a part of it, such as a fraction or a zone, but is in %s", example, next.name)
	}
}

func startsWithDigit(s string) bool { return countDigits(s) > 0 }

// startsWithZone reports whether s starts like +2, NPT, UTC+2 or Europe/Berlin.
func startsWithZone(s string) bool {
	word := s[:tokenLength(s)]
	capitals := count(word, isUpper)
	region, _, _ := strings.Cut(word, "/")
	return strings.HasPrefix(word, "+") || strings.HasPrefix(word, "UTC") || strings.HasPrefix(word, "GMT") ||
		capitals == len(word) && 3 <= capitals && capitals <= 4 && word[capitals-1] == 'T' && !slices.Contains([]string{"GET", "PUT", "POST"}, word) ||
		slices.Contains([]string{"Africa", "America", "Asia", "Australia", "Europe", "Pacific"}, region)
}

// looksLikeRecord reports whether a line is not indented, and has a time near its start.
func looksLikeRecord(line string) bool {
	const near = 48
	return !isSpace(line[0]) && hasTime(line[:min(len(line), near)])
}
