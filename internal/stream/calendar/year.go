package calendar

import (
	"fmt"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
	"github.com/tyre/tyre/internal/base/quote"
)

// These are in seconds.
const (
	day = 24 * 60 * 60

	// Two times of one record that are this close are taken to be of one event.
	// Their zones alone can put them more than a day apart.
	sameEvent = 2 * day

	// Records that are this close are neighbours, in whichever order they come.
	neighbours = 31 * day

	halfYear = 183 * day
)

// leapYear has every date.
const leapYear = 2000

// withYear reads a time that has no year, in a field with the history h.
func (c *Calendar) withYear(x *timeText, text string, h *history) (time.Time, error) {
	// Nearly every record is in the year of the one before.
	if h.last.known && h.last == h.yearless && c.witnesses == nil {
		t, err := x.layout.ParseInYear(text, h.last.year)
		if err == nil && distance(t, h.last) < neighbours && (h.stated || !x.isTooLate(t)) {
			return t, nil
		}
	}
	date, err := x.layout.ParseInYear(text, leapYear)
	if err != nil {
		return x.layout.Parse(text) // a day of the year with its date fits some years only
	}
	year := c.chooseYear(x, date, h)
	t, err := x.layout.ParseInYear(text, year)
	if err != nil && !exists(date, year) {
		c.LeapDay = true
		err = fmt.Errorf("%s is not a date in %d, the year that the log has reached: if that year is wrong, set it with FirstYear", quote.Short(text), year)
	}
	return t, err
}

// chooseYear returns the year of date by the first rule that applies.
func (c *Calendar) chooseYear(x *timeText, date time.Time, h *history) int {
	// 1. Another time in the record, or on its envelope, has the year.
	year, ok := yearOfEvent(date, c.witnesses)
	if !ok && c.start.Received != nil && !c.start.Received().IsZero() {
		year, ok = yearOfEvent(date, []time.Time{c.start.Received()})
	}
	if ok {
		h.stated = true
		return year
	}
	// 2. The record before has it, in a log that spells times in two ways.
	if h.last != h.yearless {
		if year, ok := yearNear(date, h.last, neighbours); ok {
			h.stated = true
			return year
		}
	}
	// 3. The log goes on from an earlier time with no year, in this field or another.
	earlier := h
	for i := 0; i < len(c.fields) && !earlier.yearless.known; i++ {
		earlier = &c.fields[i]
	}
	if earlier.yearless.known {
		year := yearAfter(date, earlier.predecessor(date))
		h.stated = earlier.stated
		switch {
		case !h.stated && x.isTooLate(inYear(date, year)):
			c.Overran = true
			return year - 1
		case !c.start.Guessed && earlier.yearless.year == c.start.Year && year < c.start.Year:
			// Dec 31 after Jan 1 may be a late record, or end a quiet year. The caller has named the year.
			c.Early, c.outlier = true, true
			return c.start.Year
		}
		return year
	}
	// 4. The caller gives the first year.
	if c.start.Year != 0 {
		h.stated = !c.start.Guessed
		if c.start.Guessed {
			c.Assumed = c.start.Year
		}
		return c.start.Year
	}
	// 5. It is the latest year that the reference time allows.
	year = x.reference().Year() + 1
	for x.isTooLate(inYear(date, year)) || !exists(date, year) {
		year--
	}
	c.Assumed = year
	return year
}

// predecessor returns the time with no year that date goes on from. That is the
// last, unless a list starts over: "Mar 6, Dec 21" after "Mar 5, Dec 20".
func (h *history) predecessor(date time.Time) moment {
	_, goesOn := yearNear(date, h.yearless, neighbours)
	_, startsOver := yearNear(date, h.opening, neighbours)
	if startsOver && !goesOn && !h.inRecord {
		return h.opening
	}
	return h.yearless
}

// yearOfEvent returns the year that puts date nearest to one of the times of its
// record, if that is near enough for them to be of one event.
func yearOfEvent(date time.Time, others []time.Time) (year int, ok bool) {
	least := int64(sameEvent)
	for _, t := range others {
		other := momentOf(t)
		if y, isNearer := yearNear(date, other, least); isNearer {
			year, ok, least = y, true, distance(inYear(date, y), other)
		}
	}
	return year, ok
}

// yearAfter returns the year of a date that comes after previous in a log. A log
// may be quiet for months, and may be somewhat out of order.
func yearAfter(date time.Time, previous moment) int {
	if year, ok := yearNear(date, previous, neighbours); ok { // Dec 31 after Jan 1 is a late record
		return year
	}
	if inYear(date, previous.year).Unix() < previous.unix-halfYear { // March after October
		return previous.year + 1
	}
	return previous.year // September after January, and March after May
}

// yearNear returns the year that puts date within so many seconds of other, if one does.
func yearNear(date time.Time, other moment, within int64) (year int, ok bool) {
	for year := other.year - 1; year <= other.year+1; year++ {
		if distance(inYear(date, year), other) < within {
			return year, true
		}
	}
	return 0, false
}

func distance(t time.Time, m moment) int64 { return max(t.Unix()-m.unix, m.unix-t.Unix()) }

// inYear moves date to another year. There 29 February may become 1 March.
func inYear(date time.Time, year int) time.Time { return date.AddDate(year-date.Year(), 0, 0) }

func exists(date time.Time, year int) bool { return inYear(date, year).Month() == date.Month() }

func (x *timeText) reference() time.Time {
	switch {
	case !x.calendar.start.Reference.IsZero():
		return x.calendar.start.Reference
	case !x.layout.Reference.IsZero():
		return x.layout.Reference
	}
	return time.Now()
}

// isTooLate reports whether the reference time rules out t.
func (x *timeText) isTooLate(t time.Time) bool {
	if t.After(x.cutoff) { // the reference may be the present, which moves
		x.cutoff = x.reference().Add(dates.Lead)
	}
	return t.After(x.cutoff)
}
