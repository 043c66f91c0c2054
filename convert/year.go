package convert

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
)

// This file finds the year of a date that has none. It is the latest that does
// not put the time past the cutoff, which lies dates.Lead after the reference time.
// On 1 June 2024, "Jun 5" is of 2024 and "Jun 20" of 2023.
//
// resolveInLatestYear applies that rule. yearFromDate is a short cut for fixed
// layouts, which compares dates alone and declines those near the cutoff.

// latestYear stands in for a year that the caller does not give.
const latestYear = math.MinInt

// now returns the reference time.
func (c *timeCodec) now() time.Time {
	if c.reference.IsZero() {
		return time.Now()
	}
	return c.reference
}

// resolveInLatestYear tries one year after another, going back.
func (c *timeCodec) resolveInLatestYear(s string, f *fields) (time.Time, error) {
	cutoff := c.now().Add(dates.Lead)
	latest := cutoff.Add(zoneMargin).UTC().Year()
	// Leap years are at most eight years apart, and the first may be too late.
	for year := latest; year >= max(latest-9, 0); year-- {
		if days, ok := f.days(year); ok {
			t, err := c.inZone(s, days*secondsPerDay+f.clock(), f)
			if err != nil || !t.After(cutoff) {
				return t, err
			}
		}
	}
	return time.Time{}, f.dayError(s)
}

// zoneMargin is more than the offset of any zone, in whole days.
const zoneMargin = 48 * time.Hour

// A dayNumber counts days from the year 0 as if each month had 31. It
// orders dates without a table.
type dayNumber int

const daysInYear = 12 * 31

func dayNumberOf(year, month, day int) dayNumber {
	return dayNumber(year*daysInYear + (month-1)*31 + day - 1)
}

// dayBeforeCutoff returns a day that lies wholly before the cutoff in every zone.
func dayBeforeCutoff(reference time.Time) dayNumber {
	year, month, day := reference.Add(dates.Lead-zoneMargin).UTC().AddDate(0, 0, -1).Date()
	return dayNumberOf(year, int(month), day)
}

// yearFromDate returns the year of a date if its clock and zone cannot matter, as they
// do for the few days around the cutoff. Otherwise the result is negative.
func (c *timeCodec) yearFromDate(month, day, givenYear int) int {
	if givenYear != latestYear {
		return givenYear
	}
	beforeCutoff := c.beforeCutoff
	if c.reference.IsZero() {
		beforeCutoff = presentDayBeforeCutoff()
	}
	// The cutoff's day, a margin on either side of it, and the days that February lacks.
	const doubtful = 1 + 2*2 + 3
	// next is the first day with this date that may be past the cutoff.
	next := beforeCutoff - beforeCutoff%daysInYear + dayNumberOf(0, month, day)
	if next <= beforeCutoff {
		next += daysInYear
	}
	if next <= beforeCutoff+doubtful {
		return -1
	}
	return int(next/daysInYear) - 1
}

var (
	started = time.Now()
	present atomic.Int64 // the latest result of presentDayBeforeCutoff, below the tick in which it was found
)

// presentDayBeforeCutoff is dayBeforeCutoff of the present. It asks for the date once in
// each tick, since the monotonic clock alone is read in half the time.
func presentDayBeforeCutoff() dayNumber {
	// A tick is 2^20 ns, or about a millisecond, and 24 bits hold the days of 45,000 years.
	const tickBits, dayBits = 20, 24
	tick := int64(time.Since(started)) >> tickBits << dayBits
	if day := present.Load() ^ tick; 0 < day && day < 1<<dayBits { // the ticks are equal, and cancel out
		return dayNumber(day)
	}
	day := dayBeforeCutoff(time.Now())
	present.Store(tick | int64(day))
	return day
}
