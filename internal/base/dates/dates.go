// Package dates lets package calendar see what a time layout leaves unsaid,
// which the public API of package convert does not show.
package dates

import "time"

// A Layout reads times that have a date.
type Layout struct {
	HasYear bool
	HasZone bool // an offset or an abbreviation

	Location  *time.Location // of the times, unless HasZone
	Reference time.Time      // as given to convert.Time

	Parse func(text string) (time.Time, error)

	// ParseInYear is Parse with the year given, for a layout that has none.
	ParseInYear func(text string, year int) (time.Time, error)
}

// Lead is how far after the reference time a date with no year may lie. It
// allows for a writer whose clock or zone is ahead of the reader's.
const Lead = 7 * 24 * time.Hour

// LayoutOf returns the layout of a *convert.Codec[time.Time], or nil if that
// reads no date. Package convert sets it.
var LayoutOf func(codec any) *Layout
