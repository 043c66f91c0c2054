package convert

import (
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
	"github.com/tyre/tyre/internal/base/quote"
)

// This file finds the offset of a text that states none. In Berlin, "2024-07-01
// 12:00" has +02:00 by its date (instant), and "CET" is +01:00 by its name (offsetOf).

// A zone reads wall clocks and abbreviations in one Location.
type zone struct {
	loc   *time.Location
	names []abbreviation

	// dayOffsets caches the offsets of days with no transition near them, as
	// day<<32 | offset. A Location has to search for all days but the present ones.
	// Two months of consecutive days have a slot each, which is more than most logs span.
	dayOffsets [64]atomic.Uint64
}

// instant returns the Unix time at which the zone's clocks show wall. It agrees
// with time.Date where a transition repeats that time. One that is skipped comes
// from a clock that has not been put forward yet, so 02:30 is 03:30.
func (z *zone) instant(wall int64) int64 {
	if z.loc == time.UTC {
		return wall
	}
	day := uint64(wall-minUnix)/secondsPerDay + 1 // never 0, which is an empty slot
	slot := &z.dayOffsets[day%uint64(len(z.dayOffsets))]
	if entry := slot.Load(); entry>>32 == day {
		return wall - int64(int32(entry))
	}
	t := dates.SameClock(time.Unix(wall, 0).UTC(), z.loc)
	if _, offset := t.Zone(); t.Unix()+int64(offset) < wall { // west of Greenwich, time.Date goes back to 01:30
		return wall - int64(offset)
	}
	const margin = 3 * secondsPerDay // more than the rest of the day and any offset
	start, end := t.ZoneBounds()
	holdsAllDay := (start.IsZero() || start.Unix() < wall-margin) && (end.IsZero() || end.Unix() > wall+margin)
	if holdsAllDay {
		slot.Store(day<<32 | uint64(uint32(wall-t.Unix())))
	}
	return t.Unix()
}

// An abbreviation is a name's meaning between two Unix times. Names change
// their meaning: MSK has been both +03 and +04.
type abbreviation struct {
	name        string
	offset      int
	first, last int64
}

// abbreviationsOf lists the names that loc has used, in order of time.
func abbreviationsOf(loc *time.Location) []abbreviation {
	// The zone database has no transition before 1800, and only repeats after 2100.
	var list []abbreviation
	latest := map[string]int{}
	for t := time.Date(1800, 1, 1, 0, 0, 0, 0, loc); t.Year() < 2100; {
		name, offset := t.Zone()
		i, ok := latest[name]
		if !ok || list[i].offset != offset {
			i, latest[name] = len(list), len(list)
			list = append(list, abbreviation{name: name, offset: offset, first: t.Unix()})
		}
		_, end := t.ZoneBounds()
		if end.IsZero() {
			list[i].last = maxUnix
			break
		}
		if !end.After(t) { // ZoneBounds can end a leap year a day early
			end = t.Add(24 * time.Hour)
		}
		list[i].last, t = end.Unix()-1, end
	}
	return list
}

// offsetOf returns the meaning of name that is nearest in time to wall.
func (z *zone) offsetOf(name string, wall int64) (offset int, ok bool) {
	least := int64(math.MaxInt64)
	for i := range z.names {
		if a := &z.names[i]; a.name == name {
			at := wall - int64(a.offset)
			if distance := max(a.first-at, at-a.last, 0); distance <= least {
				offset, ok, least = a.offset, true, distance
			}
		}
	}
	return offset, ok
}

// meanings returns how many times name has taken on an offset.
func (z *zone) meanings(name string) (n int) {
	for _, a := range z.names {
		if a.name == name {
			n++
		}
	}
	return n
}

func (z *zone) unknownName(s, name string) error {
	return fmt.Errorf("%s is in zone %s, which location %s does not know: "+
		"pass a location that uses %[2]s to the Location option", quote.Short(s), name, z.loc)
}

// numericZoneOffset reads ±h, ±hh or ±hhmm, after an optional "GMT".
func numericZoneOffset(name string) (offset int, ok bool) {
	digits, negative := cutSign(strings.TrimPrefix(name, "GMT"))
	hours, _ := shortDecimal(digits)
	var minutes uint64
	if len(digits) == 4 {
		hours, minutes = hours/100, hours%100
	}
	return int(withSign(hours*3600+minutes*60, negative)), hours < 24 && minutes < 60
}

type cachedZone struct {
	name   string
	offset int
	loc    *time.Location
}

// fixedZones saves an allocation for each time with an offset. The 191 unnamed
// offsets of whole quarter hours each have their own slot; others evict on collision.
var fixedZones [256]atomic.Pointer[cachedZone]

const quarterHour = 15 * 60

// fixedZone is like time.FixedZone, but keeps no reference to name.
func fixedZone(name string, offset int) *time.Location {
	if offset == 0 && (name == "" || name == "UTC") {
		return time.UTC
	}
	hash := offset / quarterHour
	for i := range len(name) {
		hash = hash*31 + int(name[i])
	}
	slot := &fixedZones[uint8(hash)]
	z := slot.Load()
	if z == nil || z.offset != offset || z.name != name {
		own := strings.Clone(name)
		z = &cachedZone{own, offset, time.FixedZone(own, offset)}
		slot.Store(z)
	}
	return z.loc
}
