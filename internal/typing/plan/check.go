package plan

import (
	"fmt"
	"net/netip"
	"reflect"
	"slices"
	"time"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/count"
)

// Check proves that the plan of v fits its Go types: that each target is a
// field of its frame, that each value has the type which its target holds, and
// that an array gets exactly its length. The fast store writes at offsets with
// no further check, so a fault of the binder must end here, as an error.
func Check(v *Value) error {
	c := checker{done: map[*Value]bool{}}
	if err := c.value(v); err != nil {
		return fmt.Errorf("the plan for %v does not fit that type, which is a bug in tyre: %w", v.Type, err)
	}
	return nil
}

type checker struct{ done map[*Value]bool }

func (c *checker) value(v *Value) error {
	t := Reflect(v.Type)
	switch v.Kind {
	case Converted:
		return need(converts(v.Text, t), "a conversion makes no %v", t)
	case Char:
		return need(t.Kind() == reflect.Int32, "a character is no %v", t)
	case Span:
		return need(t.ConvertibleTo(reflect.TypeFor[struct{ Start, End int }]()), "two offsets are no %v", t)
	case Mapped:
		return c.value(v.Inner)
	case Frame:
		if c.done[v] { // types may share a part many times over
			return nil
		}
		c.done[v] = true
		return c.frame(v, t)
	}
	return nil
}

func need(ok bool, format string, t reflect.Type) error {
	if ok {
		return nil
	}
	return fmt.Errorf(format, t)
}

// converts checks the conversions whose results the fast store writes itself.
// The others go through package reflect.
func converts(text Text, t reflect.Type) bool {
	zero := reflect.Zero(t)
	switch text := text.(type) {
	case *Coded[string]:
		return t.Kind() == reflect.String || t.Kind() == reflect.Slice && !text.Verbatim
	case *Coded[int64], *Coded[time.Duration]:
		return zero.CanInt()
	case *Coded[uint64]:
		return zero.CanUint()
	case *Coded[float64]:
		return zero.CanFloat()
	case *Coded[bool]:
		return t.Kind() == reflect.Bool
	case *Coded[time.Time]:
		return t.ConvertibleTo(reflect.TypeFor[time.Time]())
	case *Coded[netip.Addr]:
		return t.ConvertibleTo(reflect.TypeFor[netip.Addr]())
	}
	return text != nil
}

func (c *checker) frame(v *Value, t reflect.Type) error {
	for _, target := range v.Targets {
		place, err := target.typeIn(t)
		if err != nil {
			return err
		}
		elem, ok := target.Hold.elem(place)
		if !ok {
			return fmt.Errorf("%v cannot hold values in way %d", place, target.Hold)
		}
		values := make([]*Value, len(target.Slots))
		for i, slot := range target.Slots {
			values[i] = slot.Value
		}
		if target.Default != nil {
			values = append(values, target.Default.Value)
		}
		for _, value := range values {
			if of := Reflect(value.Type); of != elem && (elem != nil || value.Kind != Unit) {
				return fmt.Errorf("%v is given a %v", place, of)
			}
			if err := c.value(value); err != nil {
				return err
			}
		}
		if target.Hold == Array && valuesFor(target, v.Body) != count.Exactly(place.Len()) {
			return fmt.Errorf("%v is not given as many values as it has elements", place)
		}
	}
	return need(fillsOnly(v.Body, v.Targets), "a value in a %v goes to a target of another frame", t)
}

// typeIn returns the type of t, which is in a frame of type frame.
func (t *Target) typeIn(frame reflect.Type) (reflect.Type, error) {
	if t.Keyed {
		if frame.Kind() != reflect.Map || frame.Key().Kind() != reflect.String || len(t.Field) > 0 {
			return nil, fmt.Errorf("%v has no key %q", frame, t.Name)
		}
		return frame.Elem(), nil
	}
	place := frame
	for _, index := range t.Field {
		if place.Kind() != reflect.Struct || index < 0 || index >= place.NumField() {
			return nil, fmt.Errorf("%v has no field at %v", frame, t.Field)
		}
		place = place.Field(index).Type
	}
	return place, nil
}

// elem returns the type of the values that a place of type t takes in the way h,
// which is nil if they are mere occurrences, and reports whether it can.
func (h Hold) elem(t reflect.Type) (reflect.Type, bool) {
	kind := t.Kind()
	endsInBool := func(fields int) bool {
		return kind == reflect.Struct && t.NumField() == fields && t.Field(fields-1).Type.Kind() == reflect.Bool
	}
	switch {
	case h == One, h == AnyList && kind == reflect.Interface:
		return t, true
	case h == Pointer && kind == reflect.Pointer, h == Slice && kind == reflect.Slice, h == Array && kind == reflect.Array:
		return t.Elem(), true
	case h == Entries && kind == reflect.Map:
		return Reflect(EntryOf(TypeOf(t))), true
	case h == Null && endsInBool(2), h == Left && endsInBool(3):
		return t.Field(0).Type, true
	case h == Right && endsInBool(3):
		return t.Field(1).Type, true
	}
	return nil, h == Flag && kind == reflect.Bool || h == Count && kind == reflect.Int
}

// slotsNest reports whether the slots in the body of v fill the frame around v.
func (v *Value) slotsNest() bool { return v.Kind != Frame && (v.Inner == nil || v.Inner.slotsNest()) }

// ownSubs returns the parts of re whose slots fill the same frame as those of re.
func ownSubs(re *compile.Regex) []*compile.Regex {
	if re.Op == compile.Group || re.Op == compile.Ignore || re.Op == compile.Conv && !re.Func.(*Slot).Value.slotsNest() {
		return nil
	}
	return re.Subs
}

func fillsOnly(re *compile.Regex, targets []*Target) bool {
	if slot, ok := re.Func.(*Slot); ok && (!slices.Contains(targets, slot.Target) || !slices.Contains(slot.Target.Slots, slot)) {
		return false
	}
	return !slices.ContainsFunc(ownSubs(re), func(sub *compile.Regex) bool { return !fillsOnly(sub, targets) })
}

// valuesFor returns how many values a match of re gives to t.
func valuesFor(t *Target, re *compile.Regex) count.Range {
	return count.PerMatch(re, func(part *compile.Regex) (own count.Range, withSubs bool) {
		if slot, ok := part.Func.(*Slot); ok && slot.Target == t {
			own = count.Exactly(1)
		}
		return own, ownSubs(part) != nil
	})
}
