// Package dates lets package calendar see what a time layout leaves unsaid,
// which the public API of package convert does not show. It also has the rules
// for a time with no date, which convert and the command share.
package dates

import "time"

// A Layout reads times that have a date.
type Layout struct {
	HasYear bool
	HasZone bool // every text gives its instant, as by an offset or an abbreviation

	Location  *time.Location // of the times, unless HasZone
	Reference time.Time      // as given to convert.Time

	Parse func(text string) (time.Time, error)

	// ParseInYear is Parse with the year given, for a layout that has none.
	ParseInYear func(text string, year int) (time.Time, error)
}

// Lead is how far after the reference time a date with no year may lie. It
// allows for a writer whose clock or zone is ahead of the reader's.
const Lead = 7 * 24 * time.Hour

// A Holder is embedded in convert.Codec. It gives that type no exported name.
type Holder struct{ layout *Layout }

// Hold returns a holder of layout, which may be nil.
func Hold(layout *Layout) Holder { return Holder{layout} }

func (h *Holder) held() *Layout { return h.layout }

// LayoutOf returns the layout of a *convert.Codec[time.Time], or nil if that reads no date.
func LayoutOf(codec interface{ held() *Layout }) *Layout { return codec.held() }

// IsTimeOfDay reports whether t is on 1 January of the year 0, where a layout
// with no date puts it.
func IsTimeOfDay(t time.Time) bool {
	const year1 = -62135596800 // as a Unix time, which is quicker to get than a year
	return t.Unix() < year1 && t.Year() == 0 && t.YearDay() == 1
}

// SameClock returns the time at which clocks in loc show the date and time of t.
func SameClock(t time.Time, loc *time.Location) time.Time {
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	return time.Date(year, month, day, hour, minute, second, t.Nanosecond(), loc)
}

// HasTransitions reports whether the offset of loc depends on the date.
func HasTransitions(loc *time.Location) bool {
	start, end := time.Unix(0, 0).In(loc).ZoneBounds()
	return !start.IsZero() || !end.IsZero()
}

// WithModernOffset gives a time of day the offset that its zone has on 1 January
// of this year, and keeps its clock. It lies on that day of the year 0, for which
// a zone has only the mean time of its city: +00:53:28 for Berlin.
func WithModernOffset(t time.Time) time.Time {
	if !IsTimeOfDay(t) || t.Location() == time.UTC {
		return t
	}
	_, offset := time.Date(thisYear, time.January, 1, 0, 0, 0, 0, t.Location()).Zone()
	if _, own := t.Zone(); own == offset {
		return t
	}
	return SameClock(t, time.FixedZone("", offset))
}

var thisYear = time.Now().Year()
