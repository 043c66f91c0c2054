package convert

import (
	"errors"
	"time"

	"github.com/tyre/tyre/internal/base/quote"
)

// This file makes an instant of the fields that scan has read. It counts days
// itself, because time.Date would turn 30 February into 1 March.

const secondsPerDay = 24 * 60 * 60

// resolve turns the fields of s into an instant. It finds the year, checks that
// the year has the date, and then applies the zone.
func (c *timeCodec) resolve(s string, f *fields, givenYear int) (time.Time, error) {
	year := f.number[kindYear]
	if c.yearless {
		year = givenYear
	}
	if year == latestYear {
		return c.resolveInLatestYear(s, f)
	}
	if days, ok := f.days(year); ok {
		return c.inZone(s, days*secondsPerDay+f.clock(), f)
	}
	return time.Time{}, f.dayError(s)
}

// clock returns f's time of day in seconds.
func (f *fields) clock() int64 {
	hour := f.number[kindHour]
	if f.pm && hour < 12 {
		hour += 12
	} else if f.am && hour == 12 {
		hour = 0
	}
	return int64(hour*3600 + f.number[kindMinute]*60 + f.number[kindSecond])
}

// days returns f's date in that year as days from 1970, if the year has it.
// A month or a day that the layout lacks is the first.
func (f *fields) days(year int) (int64, bool) {
	month, day := f.number[kindMonth], f.number[kindDay]
	if yearDay := f.number[kindYearDay]; yearDay != 0 {
		days := unixDays(year, 1, yearDay)
		y, m, d := time.Unix(days*secondsPerDay, 0).UTC().Date()
		return days, y == year && (month == 0 || month == int(m)) && (day == 0 || day == d)
	}
	month, day = max(month, 1), max(day, 1)
	return unixDays(year, month, day), validDay(year, month, day)
}

func (f *fields) dayError(s string) error {
	if f.number[kindYearDay] == 0 {
		return timeRangeError(s, numberNouns[kindDay])
	}
	if f.number[kindMonth] == 0 && f.number[kindDay] == 0 {
		return timeRangeError(s, numberNouns[kindYearDay])
	}
	return errors.New(quote.Short(s) + " is not a time: its day of the year disagrees with its date")
}

// inZone returns the instant at which clocks in f's zone show wall, a date and
// time in seconds from 1970.
func (c *timeCodec) inZone(s string, wall int64, f *fields) (time.Time, error) {
	offset, name := f.offset, f.zoneName
	var ok bool
	switch {
	case c.has(kindOffset), name == "UTC", name == "GMT":
	case name == "":
		return time.Unix(c.zone.instant(wall), int64(f.nsec)).In(c.zone.loc), nil
	case isDigit(name[len(name)-1]): // +03 or GMT+3
		offset, ok = numericZoneOffset(name)
		if !ok {
			return time.Time{}, timeRangeError(s, "zone offset")
		}
	default:
		// A bare clock lies in the year 0, when no place had a standard time. It
		// takes the name's meaning at the reference time, and keeps it fixed.
		when := wall
		if !c.hasDate() {
			when = c.now().Unix()
		}
		offset, ok = c.zone.offsetOf(name, when)
		if !ok {
			return time.Time{}, c.zone.unknownName(s, name)
		}
		if c.hasDate() {
			return time.Unix(wall-int64(offset), int64(f.nsec)).In(c.zone.loc), nil
		}
	}
	return time.Unix(wall-int64(offset), int64(f.nsec)).In(fixedZone(name, offset)), nil
}

func isLeap(year int) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

// These are indexed by month, and padded so that a masked index needs no check.
var (
	monthLengths   = [16]uint8{1: 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}
	daysSinceMarch = [16]uint16{1: 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275}
)

// validDay reports whether a month from 1 to 12 has that day.
func validDay(year, month, day int) bool {
	return uint(day-1) < uint(monthLengths[month&15]) || month == 2 && day == 29 && isLeap(year)
}

// unixDays returns the days from 1970 to a date in the year -399 or later.
func unixDays(year, month, day int) int64 {
	// Years that start in March end with their leap day. One more 400-year cycle
	// keeps the divisions unsigned.
	const daysTo1970 = 719468 + 146097      // from 1 March of the year 0, and in one cycle
	y := uint32(year + 400 + (month-3)>>31) // the shift gives -1 for January and February
	centuries := y / 100
	return int64(y)*365 + int64(y/4-centuries+centuries/4) + int64(daysSinceMarch[month&15]) + int64(day-1-daysTo1970)
}
