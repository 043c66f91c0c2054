package store

import (
	"fmt"
	"reflect"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/plan"
)

// build sets dst to the value that opens at mark i. It returns the index of
// the next mark that the enclosing frame must look at.
func (s *Scratch) build(v *value, dst reflect.Value, i int) (next int, failure *Error) {
	start := s.marks[i].Offset()
	var err error
	switch v.Kind {
	case plan.Frame:
		if s.flat && !v.isMap {
			return s.flatFrame(v, dst, i)
		}
		return s.frame(v, dst, i)
	case plan.Mapped:
		inner := s.temp(v.temp, v.inner.of)
		if next, failure = s.build(v.inner, inner, i); failure == nil {
			err = v.Mapping.Forward(dst, inner)
		}
		inner.SetZero()
	default:
		end := s.closing(i)
		if next = i + 1; next == end { // otherwise nested marks follow
			next++
		}
		err = setLeaf(v, dst, s.input[start:s.marks[end].Offset()], start)
	}
	if err != nil {
		failure = &Error{Offset: start, Err: err}
	}
	return next, failure
}

func setLeaf(v *value, dst reflect.Value, text string, offset int) error {
	switch v.Kind {
	case plan.Converted:
		return v.Text.Set(dst, text)
	case plan.Char:
		char, _ := utf8.DecodeRuneInString(text)
		dst.SetInt(int64(char))
	case plan.Span:
		dst.Field(0).SetInt(int64(offset))
		dst.Field(1).SetInt(int64(offset + len(text)))
	case plan.Mapped: // a default
		inner := reflect.New(v.inner.of).Elem()
		if err := setLeaf(v.inner, inner, text, offset); err != nil {
			return err
		}
		return v.Mapping.Forward(dst, inner)
	}
	return nil
}

// temp returns a zero value of type t, which the caller must zero again.
func (s *Scratch) temp(index int, t reflect.Type) reflect.Value {
	if !s.temps[index].IsValid() {
		s.temps[index] = reflect.New(t).Elem()
	}
	return s.temps[index]
}

func (s *Scratch) frame(v *value, dst reflect.Value, open int) (next int, failure *Error) {
	if v.isMap {
		dst.Set(reflect.MakeMapWithSize(v.of, len(v.Targets)))
	}
	for _, t := range v.tallied {
		s.tallies[t.tally] = 0
	}
	i := open + 1
	for s.marks[i].Func() != s.marks[open].Func() {
		if s.marks[i].Closes() {
			i++
		} else if i, failure = s.put(dst, open, i); failure != nil {
			return 0, failure
		}
	}
	return i + 1, s.applyDefaults(v, dst, i)
}

// put gives the value at mark i to its target in frame, which opened at mark open.
func (s *Scratch) put(frame reflect.Value, open, i int) (next int, failure *Error) {
	sl := &s.slots[s.marks[i].Func()]
	var place reflect.Value
	if sl.Keyed {
		place = s.temp(sl.target.temp, sl.of)
		if sl.Hold > plan.Null {
			if earlier := frame.MapIndex(sl.key); earlier.IsValid() {
				place.Set(earlier)
			}
		}
	} else {
		place = fieldOf(frame, sl.target)
	}

	switch sl.Hold {
	case plan.Entries, plan.AnyList:
		element := reflect.New(sl.value.of).Elem()
		if next, failure = s.build(sl.value, element, i); failure == nil {
			if err := collect(s.makeRoom(sl.target, place), element); err != nil {
				failure = &Error{Offset: s.marks[i].Offset(), Err: err}
			}
		}
	case plan.Slice:
		if place.IsNil() {
			place.Grow(s.remaining(sl.target, open, i))
		}
		fallthrough
	default:
		next, failure = s.build(sl.value, s.makeRoom(sl.target, place), i)
	}

	if sl.Keyed {
		frame.SetMapIndex(sl.key, place)
		place.SetZero()
	}
	if failure != nil {
		return 0, failure.within(sl.target)
	}
	return next, nil
}

func fieldOf(frame reflect.Value, t *target) reflect.Value {
	for _, index := range t.Field {
		frame = frame.Field(index)
	}
	return frame
}

// makeRoom returns where within place, which is t, its next value goes.
func (s *Scratch) makeRoom(t *target, place reflect.Value) reflect.Value {
	if t.tally != none {
		s.tallies[t.tally]++
	}
	switch t.Hold {
	case plan.Pointer:
		place.Set(reflect.New(t.of.Elem()))
		return place.Elem()
	case plan.Null:
		place.Field(1).SetBool(true)
		return place.Field(0)
	case plan.Slice:
		n := place.Len()
		place.SetLen(n + 1)
		return place.Index(n)
	case plan.Array:
		return place.Index(s.tallies[t.tally] - 1)
	case plan.Flag:
		place.SetBool(true)
	case plan.Count:
		place.SetInt(place.Int() + 1)
	case plan.Left:
		return place.Field(0)
	case plan.Right:
		place.Field(2).SetBool(true)
		return place.Field(1)
	}
	return place
}

// collect adds an element to a map, or to the []any in an interface.
func collect(place, element reflect.Value) error {
	if place.Kind() == reflect.Interface {
		list, _ := place.Interface().([]any)
		place.Set(reflect.ValueOf(append(list, element.Interface())))
		return nil
	}
	key := element.Field(0)
	if !key.Comparable() {
		return fmt.Errorf("this %v holds a slice or a map, so it cannot be a key: use a slice of pairs", key.Type())
	}
	if place.IsNil() {
		place.Set(reflect.MakeMap(place.Type()))
	}
	place.SetMapIndex(key, element.Field(1))
	return nil
}

// applyDefaults fills the targets that got no value in the frame that closes at mark i.
func (s *Scratch) applyDefaults(v *value, frame reflect.Value, i int) *Error {
	for _, t := range v.tallied {
		if t.fallback != nil && s.tallies[t.tally] == 0 {
			offset := s.marks[i].Offset()
			if err := setLeaf(t.fallback, s.makeRoom(t, fieldOf(frame, t)), t.Default.Text, offset); err != nil {
				return &Error{Field: t.Name, Offset: offset, Err: err}
			}
		}
	}
	return nil
}
