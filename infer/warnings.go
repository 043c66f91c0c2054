package infer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/logs"
)

// warnings returns what a reader of the pattern should check.
func (d *draft) warnings() (warnings []string) {
	warn := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !slices.Contains(warnings, text) {
			warnings = append(warnings, text)
		}
	}
	for _, s := range d.schemas {
		if stamp := d.time(s); stamp != nil {
			d.checkTime(s, stamp, warn)
		} else if len(d.schemas) == 1 {
			warn("no time was found")
		}
		for _, c := range s.ofKind(levelValue) {
			i := slices.IndexFunc(c.values, func(value string) bool { return !logs.IsKnownLevel(value) })
			if c.isLevelWord() && i >= 0 {
				warn("%q was taken for a level, because it stands where levels do", c.values[i])
			} else if !c.isLevelWord() && c.isConstant() && c.cells[0].Suffix != "" {
				warn("%q was taken for a level, though the sample has no other", c.values[0])
			}
		}
		last := s.columns[len(s.columns)-1]
		beforeMessage := s.tail != nil && s.tail.name == "message" && len(s.Lines) >= logs.MinRecords
		if beforeMessage && last.kind == textValue && strings.HasPrefix(last.name, "field") && last.isConstant() {
			warn("%s is always %q, and may be only the start of a common message", last.name, last.values[0])
		}
	}
	if example := d.timeWithoutZone(); example != "" {
		warn("the time %q has no zone, though others have one: it is read in UTC, unless --zone or tyre.Location gives another", example)
	}
	if name := d.zoneName(); name != "" {
		warn("the zone %s can be read only in a location that uses it: give one with --zone or tyre.Location", name)
	}
	if len(d.Lines) < logs.MinRecords {
		warn("the sample has fewer than %d records: check where the message starts, or give more lines", logs.MinRecords)
	}
	return warnings
}

func (d *draft) checkTime(s *schema, stamp *column, warn func(string, ...any)) {
	sp, example := d.spellingsOf(stamp)[0], stamp.values[0]
	var others []string
	for _, rival := range d.spellings[example][min(1, len(d.spellings[example])):] {
		others = append(others, stamp.hole(rival.Format()))
	}
	if others != nil {
		warn("the sample does not settle which number of %q is the day and which the month: the pattern has %s, but %s fits too",
			example, stamp.hole(sp.Format()), strings.Join(others, " or "))
	}
	switch {
	case sp.Has(logs.Epoch):
		return
	case !sp.Has(logs.Day):
		warn("the time %q has no date, so it is read as 1 January of the year 0", example)
	case !sp.Has(logs.Clock):
		warn("the time %q has no time of day", example)
	case !sp.Has(logs.Year):
		warn("the time %q has no year, so the most recent is assumed", example)
	}

	suffix, next := stamp.cells[0].Suffix, s.tail
	if i := slices.Index(s.columns, stamp); i+1 < len(s.columns) {
		next = s.columns[i+1]
	}
	switch {
	case suffix == "," && endsInMillis(example):
		warn("the last three digits of %q were taken for milliseconds, but may be a column", example)
	case next == nil || next.kind == levelValue || len(next.cells) > 0 && next.cells[0].Prefix != "":
	case len(suffix) == 1 && strings.Contains(":.+-", suffix) && next.mostly(beginsWithDigit),
		suffix == "," && next.every(isThreeDigits),
		suffix == " " && !sp.Has(logs.Zone) && next.mostly(beginsWithZone):
		warn("what follows the time %q may be a part of it, such as a fraction or a zone, but is in %s", example, next.name)
	}
}

var (
	isThreeDigits   = logs.Form(`\d{3}`)
	endsInMillis    = logs.Form(`.*,\d{3}`)
	beginsWithDigit = logs.Form(`\d.*`)
	isInUTC         = logs.Form(`.*(?:Z|UTC|GMT|\+00:?(?:00)?)(?: \d{4})?`)

	// +2, NPT, UTC+2 and Europe/Berlin may be zones, but GET, PUT and POST are not.
	beginsWithZone = logs.Form(`(?:\+|UTC|GMT|(?:Africa|America|Asia|Australia|Europe|Pacific)/).*|(?:[A-FH-OQ-Z][A-Z]{1,2}T)(?: .*)?`)

	// Before a clock: "5 mars 2024 ", "août 19 ", "2024.31.12 ", "2024-087 " or "March 5th 2024, ".
	endsInDate = logs.Form(`(?:.*[ \[])?(?:` +
		`\d\d?[ ./-]+\pL{3,}\.?(?:[ ./-]\d+)?|` +
		`\pL\p{Ll}{2,}\.? +\d\d?(?:st|nd|rd|th)?(?:,? \d{4})?|` +
		`\S*\d{4}[./:_-]\d+[./:_-]\d+|\d+[./:_-]\d+[./:_-]\d{4}|` +
		`20\d\d(?:-\d{3}| \d\d \d\d)|\d\d \d\d 20\d\d` +
		`)[ ,:_-]+`)
)

// timeWithoutZone returns the time of a record that lacks a zone, if another's has an offset from UTC, or "".
func (d *draft) timeWithoutZone() (example string) {
	someHaveOffset := false
	for _, s := range d.schemas {
		for _, value := range cmp.Or(d.time(s), new(column)).values {
			switch sp := d.spellings[value]; {
			case sp == nil, sp[0].Has(logs.Epoch):
			case sp[0].Has(logs.Zone):
				someHaveOffset = someHaveOffset || !isInUTC(value)
			default:
				example = cmp.Or(example, value)
			}
		}
	}
	if !someHaveOffset {
		return ""
	}
	return example
}

// zoneName returns an abbreviation in the times that needs a location, or "".
func (d *draft) zoneName() string {
	for _, l := range d.Lines {
		for _, c := range l.Cells {
			if sp := d.spellings[c.Value]; sp == nil || strings.Contains(sp[0].Layout, "Z07") {
				continue
			}
			for word := range strings.FieldsSeq(c.Value) {
				if word != "UTC" && word != "GMT" && logs.IsZone(word) {
					return word
				}
			}
		}
	}
	return ""
}

// unknownDate returns the beginning of a line whose clock follows what is
// evidently a date that cannot be read, as in "5 mars 2024 10:00:00", or "".
func (d *draft) unknownDate(s *schema) string {
	stamp := d.time(s)
	if stamp == nil || s.Delimiter != "" || d.spellingsOf(stamp)[0].Has(logs.Day) || d.spellingsOf(stamp)[0].Has(logs.Epoch) {
		return ""
	}
	if before := s.Lines[0].Before(slices.Index(s.columns, stamp)); endsInDate(before) {
		return before + stamp.values[0]
	}
	return ""
}
