// Package calendar settles what the times of a log leave unsaid, from the times
// before them. Read alone, "Jan 1 00:00:01" may be in any year; after
// "Dec 31 23:59:59" of 2023 it is in 2024. Likewise "02:00:01", in the night
// when clocks go back, is the second such time if it follows "02:59:59".
package calendar

import (
	"reflect"
	"slices"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
	"github.com/tyre/tyre/internal/core"
	"github.com/tyre/tyre/internal/plan"
)

// A Start says where the year of a log's first time comes from.
type Start struct {
	Year      int       // 0 if it is not known
	Reference time.Time // if not zero, replaces the format's reference time
	Guessed   bool      // Year is no more than a guess, which the reference time may correct
}

// A Calendar converts the times of one format, in the order of the log. It is
// for one goroutine at a time.
type Calendar struct {
	State
	start Start

	// Of the record that is being decoded.
	before   State
	yearless reading   // its latest time with no year
	dated    time.Time // its latest time with one
	witness  time.Time // dated, during a second decoding
	outlier  bool      // the time that is being read is no guide to the next
}

// A reading is a time, and the field that it is in.
type reading struct {
	time.Time
	field *history
}

// A State is all that a Calendar remembers between records. From equal states,
// equal records get equal times.
type State struct {
	fields []history
	Notes
}

// Notes say what a Calendar has had to guess.
type Notes struct {
	Assumed int  // the year that it guessed for the first time, or 0
	Implied int  // the year that a later time with one shows the first to be in, or 0
	Overran bool // following the records would have led past the reference time
	LeapDay bool // there was a 29 February in a year that has none
	Early   bool // a time that seemed to precede the first year was put at its end
}

// A history is the past of one field. Each has its own, since a record may have
// a time such as an expiry that is far from when it was written.
type history struct {
	last     moment
	yearless moment // the last time that had no year
	stated   bool   // its year goes back to the caller or the log, and is no guess
}

// A moment is a time that can be compared with ==. The zero moment is no time.
type moment struct {
	unix  int64
	year  int
	known bool
}

func momentOf(t time.Time) moment { return moment{t.Unix(), t.Year(), true} }

// Set makes s a copy of other.
func (s *State) Set(other *State) {
	s.fields = append(s.fields[:0], other.fields...)
	s.Notes = other.Notes
}

// Equal reports whether s and other are the same.
func (s *State) Equal(other *State) bool {
	return s.Notes == other.Notes && slices.Equal(s.fields, other.fields)
}

// Needs reports whether a format has times that lack a year, and whether it has
// any that may fall in a repeated hour.
func Needs(c *core.Codec) (year, hour bool) {
	for _, f := range c.Funcs {
		v := f.(*plan.Slot).Value
		for v.Kind == plan.Mapped {
			v = v.Inner
		}
		if l := layoutOf(v.Text); l != nil {
			year = year || !l.HasYear
			hour = hour || mayRepeat(l)
		}
	}
	return year, hour
}

func layoutOf(text plan.Text) *dates.Layout {
	if column, ok := text.(*plan.Padded); ok {
		return layoutOf(column.Text)
	}
	if coded, ok := text.(*plan.Coded[time.Time]); ok {
		return dates.LayoutOf(coded.Codec)
	}
	return nil
}

// New returns a Calendar, and the copy of c whose times it converts.
func New(c *core.Codec, start Start) (*Calendar, *core.Codec) {
	calendar := &Calendar{start: start}
	fields := map[string]int{} // by name, so that the choices of a format share a history
	c = c.WithTexts(func(name string, text plan.Text) plan.Text {
		layout := layoutOf(text)
		if layout == nil {
			return nil
		}
		if _, ok := fields[name]; !ok {
			fields[name] = len(fields)
		}
		dated := &timeText{Text: text, layout: layout, mayRepeat: mayRepeat(layout), calendar: calendar, field: fields[name]}
		if _, ok := text.(*plan.Padded); ok {
			return &plan.Padded{Text: dated}
		}
		return dated
	})
	calendar.fields = make([]history, len(fields))
	return calendar, c
}

// A timeText converts times through a Calendar.
type timeText struct {
	plan.Text
	layout    *dates.Layout
	mayRepeat bool
	calendar  *Calendar
	field     int
	horizon   time.Time // no time up to this is beyond the reference
}

// Set implements plan.Text.
func (x *timeText) Set(dst reflect.Value, text string) error {
	t, err := x.calendar.resolve(x, text)
	if err != nil {
		return err
	}
	p, ok := dst.Addr().Interface().(*time.Time)
	if !ok { // a type that is defined as time.Time
		p = dst.Addr().Convert(reflect.TypeFor[*time.Time]()).Interface().(*time.Time)
	}
	*p = t
	return nil
}

func (c *Calendar) resolve(x *timeText, text string) (t time.Time, err error) {
	h := &c.fields[x.field]
	if x.layout.HasYear {
		t, err = x.layout.Parse(text)
	} else {
		t, err = c.withYear(x, text, h)
	}
	if err != nil {
		return t, err
	}
	if x.mayRepeat {
		t = chooseRepeat(t, h.last)
	}
	if c.outlier {
		c.outlier = false
		return t, nil
	}
	h.last = momentOf(t)
	if x.layout.HasYear {
		c.dated = t
		c.noteImplied(t)
	} else {
		h.yearless, c.yearless = h.last, reading{t, h}
	}
	return t, nil
}

// noteImplied compares the year that was assumed with that of a time that has one.
func (c *Calendar) noteImplied(dated time.Time) {
	for i := 0; i < len(c.fields) && c.Assumed != 0 && c.Implied == 0; i++ {
		if guess := c.fields[i].yearless; guess.known {
			if year, ok := yearNear(dated, guess, sameEvent); ok {
				c.Implied = c.Assumed + dated.Year() - year
			}
		}
	}
}

// Begin announces a record.
func (c *Calendar) Begin() {
	c.before.Set(&c.State)
	c.outlier = false
	c.yearless, c.dated, c.witness = reading{}, time.Time{}, time.Time{}
}

// Revise reports whether the record is to be decoded again, because one of its
// times tells the year of another. HAProxy under syslog writes such records:
//
//	Mar  5 10:00:00 lb1 haproxy[7]: 192.0.2.7:51234 [05/Mar/2024:10:00:00.250] ...
func (c *Calendar) Revise() bool {
	if c.yearless.field == nil || c.dated.IsZero() {
		return false
	}
	year, ok := yearNear(c.yearless.Time, momentOf(c.dated), sameEvent)
	if !ok || year == c.yearless.Year() && c.yearless.field.stated {
		return false
	}
	c.State.Set(&c.before)
	c.witness = c.dated
	return true
}
