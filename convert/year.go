package convert

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
)

// This file finds the year of a date that has none. It is the latest that does
// not put the time past the cutoff, which lies dates.Lead after the reference time.

// latestYear stands in for a year that the caller does not give.
const latestYear = math.MinInt

// now returns the reference time.
func (c *timeCodec) now() time.Time {
	if c.reference.IsZero() {
		return time.Now()
	}
	return c.reference
}

func (c *timeCodec) resolveInLatestYear(s string, f *fields) (time.Time, error) {
	cutoff := c.now().Add(dates.Lead)
	latest := cutoff.Add(zoneMargin).UTC().Year()
	// Leap years are at most eight years apart, and the first may be too late.
	for year := latest; year >= max(latest-9, 0); year-- {
		if days, ok := f.days(year); ok {
			t, err := c.place(s, days*secondsPerDay+f.clock(), f)
			if err != nil || !t.After(cutoff) {
				return t, err
			}
		}
	}
	return time.Time{}, f.dayError(s)
}

// zoneMargin is more than the offset of any zone.
const zoneMargin = 48 * time.Hour

// A dayNumber counts days from the year 0 as if each month had 31.
type dayNumber int

const daysInYear = 12 * 31

func dayNumberOf(year, month, day int) dayNumber {
	return dayNumber(year*daysInYear + (month-1)*31 + day - 1)
}

// lastSureDay returns a day that lies wholly before the cutoff in every zone.
func lastSureDay(reference time.Time) dayNumber {
	year, month, day := reference.Add(dates.Lead-zoneMargin).UTC().AddDate(0, 0, -1).Date()
	return dayNumberOf(year, int(month), day)
}

// sureYear returns the year of a date if its clock and zone cannot matter, as they
// do for the few days around the cutoff. Otherwise the result is negative.
func (c *timeCodec) sureYear(month, day, givenYear int) int {
	if givenYear != latestYear {
		return givenYear
	}
	lastSure := c.lastSure
	if c.reference.IsZero() {
		lastSure = presentSureDay()
	}
	// The cutoff's day, a margin on either side of it, and the days that February lacks.
	const doubtful = 1 + 2*2 + 3
	next := lastSure - lastSure%daysInYear + dayNumberOf(0, month, day)
	if next <= lastSure {
		next += daysInYear
	}
	if next <= lastSure+doubtful {
		return -1
	}
	return int(next/daysInYear) - 1
}

var (
	started = time.Now()
	present atomic.Int64 // the latest result of presentSureDay, below the tick in which it was found
)

// presentSureDay is lastSureDay of the present. It asks for the date once in each
// tick of about a millisecond, since the monotonic clock alone is read in half the time.
func presentSureDay() dayNumber {
	const tickBits, dayBits = 20, 24
	tick := int64(time.Since(started)) >> tickBits << dayBits
	if day := present.Load() ^ tick; 0 < day && day < 1<<dayBits {
		return dayNumber(day)
	}
	day := lastSureDay(time.Now())
	present.Store(tick | int64(day))
	return day
}
