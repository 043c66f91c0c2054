package store

import (
	"reflect"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/base/swar"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// A Scratch is the working memory of one Store, for one goroutine at a time.
// Formats are not recursive, so a value is never being built twice at once, and
// each temporary that it needs can have a fixed index.
type Scratch struct {
	store *Store
	temps []reflect.Value
	texts []string // all empty between inputs; see buildFromTexts
}

// NewScratch returns working memory for s.
func (s *Store) NewScratch() Scratch {
	return Scratch{s, make([]reflect.Value, s.temps), make([]string, s.texts)}
}

// Build sets dst, which is addressable and zero, from a match in input. It
// runs each conversion once, in input order. On failure dst is partly written.
func (s *Scratch) Build(dst reflect.Value, input string, marks []vm.Mark) *Error {
	return s.store.build(placeOf(dst), input, marks, s)
}

func (s *Store) build(dst place, input string, marks []vm.Mark, scratch *Scratch) (failure *Error) {
	if s.fromTexts != nil {
		return s.buildFromTexts(dst, input, marks, scratch)
	}
	var b builder // a literal would be built and then copied
	b.input, b.marks, b.slots = input, marks, s.slots
	b.scratch, b.verbatim = scratch, opVerbatim
	if s.hasEscapes && strings.IndexByte(input, '\\') < 0 { // one search is quicker than one for each field
		b.verbatim = opEscaped
	}
	if s.root.isPlainFrame {
		_, failure = b.fill(dst, 0, nil)
	} else {
		_, failure = b.build(s.root, dst, 0)
	}
	return failure
}

// A builder makes one value.
type builder struct {
	input    string
	marks    []vm.Mark
	slots    []slot
	scratch  *Scratch
	verbatim op // up to this one, an op leaves text of this input as it is
}

// build sets dst to the value that opens at mark i. It returns the index of
// the next mark that the enclosing frame must look at.
func (b *builder) build(v *value, dst place, i int) (next int, failure *Error) {
	start := b.marks[i].Offset()
	var err error
	switch v.Kind {
	case plan.Frame:
		switch {
		case v.isStringMap:
			*addressOf[map[string]string](dst) = make(map[string]string, len(v.Targets))
		case v.isAnyMap:
			*addressOf[map[string]any](dst) = make(map[string]any, len(v.Targets))
		case v.isMap:
			dst.value(v.of).Set(reflect.MakeMapWithSize(v.of, len(v.Targets)))
		}
		if len(v.tallied) > 0 {
			return b.fillTallied(v, dst, i)
		}
		return b.fill(dst, i, nil)
	case plan.Mapped:
		if v.isBox {
			*addressOf[any](dst), next, failure = b.box(v, i)
			return next, failure
		}
		inner := b.temp(v.temp, v.inner.of)
		next, failure = b.build(v.inner, placeOf(inner), i)
		if failure == nil {
			err = v.Mapping.Forward(dst.value(v.of), inner)
		}
		inner.SetZero()
	default:
		end := b.closing(i)
		next = i + 1 // nested marks follow, and belong to the enclosing frame
		if next == end {
			next++
		}
		text := b.input[start:b.marks[end].Offset()]
		if v.op <= b.verbatim {
			dst.setString(text)
		} else {
			err = v.convert(dst, text, start)
		}
	}
	if err != nil {
		failure = &Error{Offset: start, Err: err}
	}
	return next, failure
}

// box is build for a value that only puts its inner one in an any.
func (b *builder) box(v *value, i int) (boxed any, next int, failure *Error) {
	if v.boxesString && v.inner.op <= b.verbatim {
		return b.input[b.marks[i].Offset():b.marks[i+1].Offset()], i + 2, nil
	}
	inner := allocate(v.inner)
	next, failure = b.build(v.inner, inner, i)
	return inner.boxed(v.boxedType), next, failure
}

// temp returns a zero value of type t, which the caller must zero again.
func (b *builder) temp(index int, t reflect.Type) reflect.Value {
	temp := &b.scratch.temps[index]
	if !temp.IsValid() {
		*temp = reflect.New(t).Elem()
	}
	return *temp
}

// fill gives the targets of a frame their values, from the marks within the pair
// that opens at mark open. It counts them in tallies, where a target has one.
func (b *builder) fill(frame place, open int, tallies *[]int) (next int, failure *Error) {
	var block place
	for i := open + 1; ; {
		// Most values are strings that are the text. In a loop of their own, with no
		// calls, everything stays in registers.
		m := *at(b.marks, i)
		sl := at(b.slots, m.Func())
		for sl.directOp <= b.verbatim && !m.Closes() {
			frame.field(sl.field).setSubstring(b.input, m.Offset(), at(b.marks, i+1).Offset())
			i += 2
			m = *at(b.marks, i)
			sl = at(b.slots, m.Func())
		}
		if m.Closes() {
			i++
			if m.Func() == at(b.marks, open).Func() {
				return i, nil
			}
			continue
		}

		v, dst := sl.value, frame.field(sl.field)
		switch sl.placement {
		case direct:
		case byPut:
			i, failure = b.put(sl, frame, open, i, tallies)
			if failure != nil {
				return 0, failure.within(sl.target)
			}
			continue
		case byCounting:
			*addressOf[int](dst)++
			i += 2
			continue
		case byName:
			(*addressOf[map[string]string](frame))[sl.Name] = b.input[m.Offset():at(b.marks, i+1).Offset()]
			i += 2
			continue
		case byBoxedName:
			var boxed any
			boxed, i, failure = b.box(v, i)
			if failure != nil {
				return 0, failure.within(sl.target)
			}
			(*addressOf[map[string]any](frame))[sl.Name] = boxed
			continue
		case byExtending:
			if dst.isFull() {
				dst.grow(sl.target, v, b.remaining(sl.target, open, i))
			}
			if sl.leafOp == opDecimal {
				if next := b.appendNumbers(sl, dst, i); next > i {
					i = next
					continue
				}
			}
			dst = dst.extend(v)
		case bySharing:
			if !block.exists() || !dst.isNil() { // the last of several values must not find the one before
				block = allocate(sl.block)
			}
			dst = dst.pointTo(block.field(sl.within))
		case byMakingRoom:
			dst = makeRoom(sl.target, v, dst, sl.count(tallies))
		}

		if sl.leafOp == opNone {
			if v.isPlainFrame {
				i, failure = b.fill(dst, i, nil)
			} else {
				i, failure = b.build(v, dst, i)
			}
			if failure != nil {
				return 0, failure.within(sl.target)
			}
			continue
		}

		start, end := m.Offset(), at(b.marks, i+1).Offset()
		i += 2
		if sl.leafOp == opDecimal && fitsWord(start, end) {
			digits := digitsAt(b.input, start, end)
			if n := swar.JoinDigits(digits); areDigits(digits) && n <= v.most {
				dst.setInteger(v.size, n)
				continue
			}
		}
		var err error
		switch {
		case sl.leafOp <= b.verbatim:
			dst.setSubstring(b.input, start, end)
		case sl.leafOp == opTime: // most lines have one, and this spares it a call
			*addressOf[time.Time](dst), err = v.times.Parse(b.input[start:end])
		default:
			err = v.convert(dst, b.input[start:end], start)
		}
		if err != nil {
			return 0, &Error{Field: sl.Name, Offset: start, Err: err}
		}
	}
}

// appendNumbers appends to list the short numbers that its target gets one after
// another from mark i, and returns the index of the next mark. Unlike that of
// fill, its loop has no calls, so nothing is spilled.
func (b *builder) appendNumbers(first *slot, list place, i int) int {
	for {
		m := *at(b.marks, i)
		sl := at(b.slots, m.Func())
		if sl.target != first.target || m.Closes() || list.isFull() {
			return i
		}
		v, start, end := sl.value, m.Offset(), at(b.marks, i+1).Offset()
		if sl.leafOp != opDecimal || !fitsWord(start, end) {
			return i
		}
		digits := digitsAt(b.input, start, end)
		n := swar.JoinDigits(digits)
		if !areDigits(digits) || n > v.most {
			return i
		}
		list.extend(v).setInteger(v.size, n)
		i += 2
	}
}

// fillTallied is fill for a frame that has arrays or defaults.
func (b *builder) fillTallied(v *value, frame place, open int) (next int, failure *Error) {
	var few [8]int
	tallies := few[:]
	if len(v.tallied) > len(few) {
		tallies = make([]int, len(v.tallied))
	}
	next, failure = b.fill(frame, open, &tallies)
	if failure != nil {
		return 0, failure
	}
	for _, t := range v.tallied {
		if t.fallback == nil || tallies[t.tally] > 0 {
			continue
		}
		dst, offset := makeRoom(t, t.fallback, frame.field(t.field), 0), b.marks[next-1].Offset()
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
func (b *builder) closing(open int) int {
	end := open + 1
	for b.marks[end].Func() != b.marks[open].Func() {
		end++
	}
	return end
}
