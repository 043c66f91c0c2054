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
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// A Start says where the year of a log's first time comes from.
type Start struct {
	Year      int       // 0 if it is not known
	Reference time.Time // if not zero, replaces the format's reference time
	Guessed   bool      // Year is no more than a guess, which the reference time may correct

	// Received, if not nil, returns the time on the envelope of the record that is being decoded.
	Received func() time.Time
}

// A Calendar converts the times of one format, in the order of the log. It is
// for one goroutine at a time.
type Calendar struct {
	State
	start Start
	tree  *fieldTree

	// Of the record that is being decoded.
	before    State
	order     []int       // the field of each of its times, if the tree is ambiguous
	next      int         // in order
	yearless  []fieldTime // its times with no year
	dated     []time.Time // those with one
	witnesses []time.Time // dated, while it is built a second time
	outlier   bool        // the time that is being read is no guide to the next
}

// maxWitnesses bounds the times of a record that can give another its year. Each is
// compared with every time that has none, and a whole document is one record.
const maxWitnesses = 16

// A fieldTime is a time, and the field that it is in.
type fieldTime struct {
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
	opening  moment // the first such time of the last record that had one; in a list it is not the last
	inRecord bool   // that record is the one that is being decoded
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
		if l := layoutOfSlot(f.(*plan.Slot)); l != nil {
			year = year || !l.HasYear
			hour = hour || mayRepeat(l)
		}
	}
	return year, hour
}

func layoutOfSlot(slot *plan.Slot) *dates.Layout {
	return layoutOf(slot.Value.Unmapped().Text)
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
	tree := newFieldTree(c)
	calendar := &Calendar{State: State{fields: make([]history, tree.fields)}, start: start, tree: tree}
	c = c.WithTexts(func(slot *plan.Slot, text plan.Text) plan.Text {
		layout := layoutOf(text)
		if layout == nil {
			return nil
		}
		dated := &timeText{Text: text, layout: layout, mayRepeat: mayRepeat(layout), calendar: calendar, field: tree.bySlot[slot]}
		if _, ok := text.(*plan.Padded); ok {
			return &plan.Padded{Text: dated}
		}
		return dated
	})
	return calendar, c
}

// A timeText converts times through a Calendar.
type timeText struct {
	plan.Text
	layout    *dates.Layout
	mayRepeat bool
	calendar  *Calendar
	field     int       // unless the calendar's tree is ambiguous
	cutoff    time.Time // dates.Lead after the reference time, when that was last asked for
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
	if c.tree.ambiguous {
		h = &c.fields[c.order[c.next]]
		c.next++
	}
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
		if len(c.dated) < maxWitnesses {
			c.dated = append(c.dated, t)
		}
		c.noteImplied(t)
		return t, nil
	}
	h.yearless, c.yearless = h.last, append(c.yearless, fieldTime{t, h})
	if !h.inRecord {
		h.opening, h.inRecord = h.last, true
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

// Begin announces a record, and its match.
func (c *Calendar) Begin(marks []vm.Mark) {
	for i := range c.fields {
		c.fields[i].inRecord = false
	}
	c.before.Set(&c.State)
	c.yearless, c.dated, c.witnesses = c.yearless[:0], c.dated[:0], nil
	if c.tree.ambiguous {
		c.order, c.next = c.tree.appendFields(c.order[:0], marks), 0
	}
	c.outlier = false
}

// Revise reports whether the record is to be built again, because one of its
// times tells the year of another. HAProxy under syslog writes such records:
//
//	Mar  5 10:00:00 lb1 haproxy[7]: 192.0.2.7:51234 [05/Mar/2024:10:00:00.250] ...
func (c *Calendar) Revise() bool {
	if len(c.dated) == 0 {
		return false
	}
	for _, guess := range c.yearless {
		year, ok := yearOfEvent(guess.Time, c.dated)
		if ok && (year != guess.Year() || !guess.field.stated) {
			c.State.Set(&c.before)
			c.witnesses, c.next = c.dated, 0
			return true
		}
	}
	return false
}
