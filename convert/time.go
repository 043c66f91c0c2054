package convert

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
	"github.com/tyre/tyre/internal/base/quote"
)

// A time goes through these stages. Take the format "Jan _2 15:04:05 MST", the
// location of Berlin, and a reference time in June 2024. Once, in Time:
//
//	layout.go          cuts the layout into elements: Jan, a space, _2, and so on
//	strftime.go        makes such elements of "%b %e %T %Z" instead
//	typo.go            refuses a layout that is more likely a slip, such as "RFC339"
//	layout_pattern.go  writes the regular expression that a hole matches
//
// Then for the text "Dec 24 18:00:00 CET":
//
//	scan.go            reads it element by element into fields: month 12, day 24, hour 18, zone CET
//	instant.go         makes an instant of those, with the help of the next two
//	year.go            finds the year that the text lacks: 2023
//	zone.go            finds what CET meant in Berlin then: +01:00
//	fixed_build.go     notes where in this text each element was
//	fixed.go           reads later texts that are spelled alike by those places, without the scan
//
// Parse enters at fixed.go, which falls back on scan.go and instant.go. Those two
// define what every text means. Append writes with layout_write.go, and reads the
// text back to check it.
//
// Two kinds of format are no layout: unix.go reads a count since 1970, and
// iso8601.go picks a layout for each text.

var namedLayouts = map[string]string{
	"Layout": time.Layout, "ANSIC": time.ANSIC, "UnixDate": time.UnixDate, "RubyDate": time.RubyDate,
	"RFC822": time.RFC822, "RFC822Z": time.RFC822Z, "RFC850": time.RFC850,
	"RFC1123": time.RFC1123, "RFC1123Z": time.RFC1123Z,
	"RFC3339": time.RFC3339, "RFC3339Nano": time.RFC3339Nano, "Kitchen": time.Kitchen,
	"Stamp": time.Stamp, "StampMilli": time.StampMilli, "StampMicro": time.StampMicro, "StampNano": time.StampNano,
	"DateTime": time.DateTime, "DateOnly": time.DateOnly, "TimeOnly": time.TimeOnly,
}

// Time returns the codec for times. The format is "" (RFC 3339), a layout of
// package time, the name of one ("RFC1123", "DateTime"), a strftime layout
// ("%Y-%m-%d %H:%M:%S"), or one of "unix", "unixmilli", "unixmicro" and
// "unixnano" for a number with an optional fraction. The format "iso8601" reads
// RFC 3339, and also a space for the T, no seconds, no colons and no zone.
//
// Parse agrees with [time.ParseInLocation] in loc, or in UTC if loc is nil,
// except where that would misread the text:
//
//   - A zone abbreviation with no offset beside it must be UTC, GMT, numeric
//     ("+03", "GMT+3") or one that loc has used.
//   - A date with no year takes the latest year that puts it no more than a week
//     after reference. A zero reference is the moment of each Parse.
//   - ":000" after the seconds is a fraction, like ".000".
//   - A time that loc skips has the offset from before: 02:30 is 03:30.
//   - An offset has at most 23 hours, 59 minutes and 59 seconds.
//
// Append fails if the layout cannot hold the whole instant. A layout with no date
// does not move a time of day from or to a zone whose offset depends on the date.
func Time(format string, loc *time.Location, reference time.Time) (*Codec[time.Time], error) {
	if loc == nil {
		loc = time.UTC
	}
	if places, ok := unixPlaces[format]; ok {
		return unixTime(format, places, loc), nil
	}
	if format == "iso8601" {
		return iso8601Time(loc), nil
	}
	if c := epochTime(format, loc); c != nil {
		return c, nil
	}
	l, err := layoutOf(cmp.Or(namedLayouts[format], format, time.RFC3339))
	if err != nil {
		return nil, err
	}
	pattern := l.pattern()
	c := newTimeCodec(l, loc, reference)
	return &Codec[time.Time]{pattern: pattern, domain: pattern, parse: c.parse, append: c.append, dated: dates.Hold(c.dates())}, nil
}

// layoutOf reads a layout of Go's or of strftime's. One that holds a "%" is still Go's
// if that makes sense of it, as in 2006%Jan%02, unless it holds several
// directives: Go would take the 3 of %T.%3N for an hour.
func layoutOf(format string) (*layout, error) {
	inGo := newLayout(format)
	goErr := inGo.check()
	if !strings.Contains(format, "%") {
		return inGo, goErr
	}
	l, err := newStrftime(format)
	switch {
	case goErr == nil && (err != nil || strings.Count(format, "%") == 1):
		return inGo, nil
	case err != nil:
		return nil, fmt.Errorf("unknown time format %s: %w", quote.Short(format), err)
	}
	return l, nil
}

// A timeCodec is a layout with what its texts leave unsaid: the zone and the year.
type timeCodec struct {
	*layout
	timeReader
	zone         zone
	reference    time.Time
	beforeCutoff dayNumber // dayBeforeCutoff of reference, unless that is zero
	yearless     bool      // there is a date, but no year

	holdsSeconds bool // every time that passes isWholeSecond reads back, so append need not check
}

func newTimeCodec(l *layout, loc *time.Location, reference time.Time) *timeCodec {
	c := &timeCodec{layout: l, reference: reference, beforeCutoff: dayBeforeCutoff(reference)}
	c.codecFor = func(string) (*timeCodec, error) { return c, nil }
	c.yearless = !l.has(kindYear) && l.hasDate()
	c.holdsSeconds = l.spellsOutSeconds()
	c.zone.loc = loc
	if l.has(kindZoneName) && !l.has(kindOffset) {
		c.zone.names = abbreviationsOf(loc)
	}
	return c
}

// dates returns what package calendar needs to settle years and repeated hours,
// or nil for a time of day.
func (c *timeCodec) dates() *dates.Layout {
	if !c.hasDate() {
		return nil
	}
	return &dates.Layout{
		HasYear: !c.yearless, HasZone: c.hasZone(),
		Location: c.zone.loc, Reference: c.reference,
		Parse: c.parse, ParseInYear: c.parseInYear,
	}
}

// append writes v, and reads it back to find what the layout has lost: "15:04"
// cannot hold 10:00:30.
func (c *timeCodec) append(dst []byte, v time.Time) ([]byte, error) {
	if c.holdsSeconds && isWholeSecond(v) {
		return c.format(dst, v), nil
	}
	if !c.hasDate() && dates.IsTimeOfDay(v) {
		v = c.keepClock(v)
	}
	// A layout may be unable to name v's own zone, yet hold the instant in another.
	zones := []*time.Location{v.Location(), c.zone.loc, time.UTC}
	if !c.hasZone() {
		zones = zones[1:2] // its texts are always read in the codec's own
	}
	var first error
	for _, loc := range zones {
		out := c.format(dst, v.In(loc))
		back, err := c.parse(string(out[len(dst):]))
		if err == nil {
			if back.Equal(v) {
				return out, nil
			}
			err = fmt.Errorf("it would be read back as %s", back.Format(time.RFC3339Nano))
		}
		if first == nil {
			first = err
		}
	}
	return dst, fmt.Errorf("layout %q cannot hold %s: %w", c.text, v.Format(time.RFC3339Nano), first)
}

// keepClock returns what to write for a time of day. With no date, the offset
// between Berlin and another zone is unknown, so the clock must not be moved.
func (c *timeCodec) keepClock(v time.Time) time.Time {
	switch {
	case c.has(kindOffset):
		return dates.WithModernOffset(v)
	case !c.has(kindZoneName) && (dates.HasTransitions(c.zone.loc) || dates.HasTransitions(v.Location())):
		return dates.SameClock(v, c.zone.loc)
	}
	return v
}
