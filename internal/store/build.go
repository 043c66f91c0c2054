package store

import (
	"reflect"
	"strings"

	"github.com/tyre/tyre/internal/plan"
	"github.com/tyre/tyre/vm"
)

// A Scratch is the working memory of one Store, for one goroutine at a time.
// Formats are not recursive, so a value is never being built twice at once, and
// each temporary that it needs can have a fixed index.
type Scratch struct {
	store *Store
	temps []reflect.Value
}

// NewScratch returns working memory for s.
func (s *Store) NewScratch() Scratch { return Scratch{s, make([]reflect.Value, s.temps)} }

// Build sets dst, which is addressable and zero, from a match in input. It
// runs each conversion once, in input order. On failure dst is partly written.
func (s *Scratch) Build(dst reflect.Value, input string, marks []vm.Mark) *Error {
	b := builder{input: input, slots: s.store.slots, temps: s.temps}
	_, failure := b.build(s.store.root, placeOf(dst), marks, 0)
	return failure
}

// BuildLocal is like [Scratch.Build] for a variable that may be on the stack.
// It requires s.Local().
func (s *Store) BuildLocal(dst Variable, input string, marks []vm.Mark) (failure *Error) {
	b := builder{input: input, slots: s.slots}
	if s.root.Kind == plan.Frame && len(s.root.tallied) == 0 && !s.root.isMap { // saves two calls
		_, failure = b.fill(s.root, dst.place(), marks, 0, nil)
	} else {
		_, failure = b.build(s.root, dst.place(), marks, 0)
	}
	return failure
}

// A builder makes one value. Its methods take the marks as an argument of their
// own, because as a field they would escape to the heap with the input.
type builder struct {
	input string
	slots []slot
	temps []reflect.Value

	searched, hasBackslash bool // of the input
}

// build sets dst to the value that opens at mark i. It returns the index of
// the next mark that the enclosing frame must look at.
func (b *builder) build(v *value, dst place, marks []vm.Mark, i int) (next int, failure *Error) {
	start := marks[i].Offset()
	var err error
	switch v.Kind {
	case plan.Frame:
		if v.isMap {
			dst.value(v.of).Set(reflect.MakeMapWithSize(v.of, len(v.Targets)))
		}
		if len(v.tallied) > 0 {
			return b.fillTallied(v, dst, marks, i)
		}
		return b.fill(v, dst, marks, i, nil)
	case plan.Mapped:
		inner := b.temp(v.temp, v.inner.of)
		next, failure = b.build(v.inner, placeOf(inner), marks, i)
		if failure == nil {
			err = v.Mapping.Forward(dst.value(v.of), inner)
		}
		inner.SetZero()
	default:
		end := closing(marks, i)
		next = i + 1 // nested marks follow, and belong to the enclosing frame
		if next == end {
			next++
		}
		err = b.convert(v, dst, start, marks[end].Offset())
	}
	if err != nil {
		failure = &Error{Offset: start, Err: err}
	}
	return next, failure
}

func (b *builder) convert(v *value, dst place, start, end int) error {
	if v.op == opVerbatim || v.op == opEscaped && !b.mayHaveEscapes() {
		dst.setString(b.input[start:end])
		return nil
	}
	if v.op == opDecimal {
		if n, ok := eightDigits(b.input, start, end); ok && n <= v.most {
			dst.setInteger(v.size, n)
			return nil
		}
	}
	return v.convert(dst, b.input[start:end], start)
}

// mayHaveEscapes searches the whole input once, which is quicker than each field.
func (b *builder) mayHaveEscapes() bool {
	if !b.searched {
		b.searched, b.hasBackslash = true, strings.IndexByte(b.input, '\\') >= 0
	}
	return b.hasBackslash
}

// temp returns a zero value of type t, which the caller must zero again.
func (b *builder) temp(index int, t reflect.Type) reflect.Value {
	if !b.temps[index].IsValid() {
		b.temps[index] = reflect.New(t).Elem()
	}
	return b.temps[index]
}

// fill gives the targets of the frame v their values, from the marks within the
// pair that opens at mark open. It counts them in tallies, where a target has one.
func (b *builder) fill(v *value, frame place, marks []vm.Mark, open int, tallies []int) (next int, failure *Error) {
	i := open + 1
	for {
		m := marks[i]
		if m.Closes() {
			if m.Func() == marks[open].Func() {
				return i + 1, nil
			}
			i++
			continue
		}
		sl := &b.slots[m.Func()]
		start, end := m.Offset(), marks[i+1].Offset()
		switch sl.shortcut {
		case shortVerbatim:
			frame.field(sl.field).setString(b.input[start:end])
		case noShortcut:
			i, failure = b.put(sl, frame, marks, open, i, tallies)
			if failure != nil {
				return 0, failure.within(sl.target)
			}
			continue
		default:
			if err := b.convert(sl.value, frame.field(sl.field), start, end); err != nil {
				return 0, &Error{Field: sl.Name, Offset: start, Err: err}
			}
		}
		i += 2
	}
}

// fillTallied is fill for a frame that has arrays or defaults.
func (b *builder) fillTallied(v *value, frame place, marks []vm.Mark, open int) (next int, failure *Error) {
	var few [8]int
	tallies := few[:]
	if len(v.tallied) > len(few) {
		tallies = make([]int, len(v.tallied))
	}
	next, failure = b.fill(v, frame, marks, open, tallies)
	if failure != nil {
		return 0, failure
	}
	for _, t := range v.tallied {
		if t.fallback == nil || tallies[t.tally] > 0 {
			continue
		}
		dst, offset := makeRoom(t, t.fallback, frame.field(t.field), 0), marks[next-1].Offset()
		if t.preset.IsValid() {
			dst.value(t.fallback.of).Set(t.preset)
		} else if err := setDefault(t.fallback, dst, t.Default.Text, offset); err != nil {
			return 0, &Error{Field: t.Name, Offset: offset, Err: err}
		}
	}
	return next, nil
}

func setDefault(v *value, dst place, text string, offset int) error {
	if v.Kind != plan.Mapped {
		return v.convert(dst, text, offset)
	}
	inner := reflect.New(v.inner.of).Elem()
	if err := setDefault(v.inner, placeOf(inner), text, offset); err != nil {
		return err
	}
	return v.Mapping.Forward(dst.value(v.of), inner)
}

// closing returns the index of the mark that closes the one at open.
func closing(marks []vm.Mark, open int) int {
	end := open + 1
	for marks[end].Func() != marks[open].Func() {
		end++
	}
	return end
}
