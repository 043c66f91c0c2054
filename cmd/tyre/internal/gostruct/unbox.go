package gostruct

import (
	"reflect"
	"strconv"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A format's values are of type any, and those of a pattern are a map[string]any.
// To build those would take longer than to match and write a line, so this file
// makes the codec that builds the same content in a plain struct.
// For `{host} {status:int}( {user})?` that is
//
//	struct { F0 string; F1 int64; F2 *string }
//
// Unlike [Of], it rewrites the plan and not the pattern, so that an error still
// names the key.

// Unbox returns the codec that builds what c puts in an interface, or else c. In
// place of a map[string]any it builds a struct, with a field for each key in order.
func Unbox(c *core.Codec) (_ *core.Codec, wasMap bool, err error) {
	switch v := unbox(c.Value); {
	case v == c.Value:
		return c, false, nil
	case v.Kind == plan.Frame && plan.Reflect(v.Type) == reflect.TypeFor[map[string]any]():
		c, err = core.New(mapAsStruct(v))
		return c, true, err
	}
	return c.Unboxed(), false, nil
}

// unbox returns what v puts in an interface, or else v.
func unbox(v *plan.Value) *plan.Value {
	if v.Kind == plan.Mapped && v.Mapping == v.Box(v.Type).Mapping {
		return v.Inner
	}
	return v
}

// mapAsStruct returns the map m as a struct that has a field for each target.
func mapAsStruct(m *plan.Value) *plan.Value {
	r := retargeting{targets: map[*plan.Target]*plan.Target{}, unboxed: map[*plan.Target]bool{}}
	record := &plan.Value{Kind: plan.Frame}
	var fields []reflect.StructField
	for i, key := range m.Targets {
		target := &plan.Target{Name: key.Name, Field: []int{i}, Hold: key.Hold}
		held := anyType // a list stays a []any
		if key.Hold == plan.One {
			held = valueType(key)
		}
		t := fieldType(held, false, !alwaysFills(m.Body, key))
		if t != held {
			target.Hold = plan.Pointer
		}
		r.targets[key], r.unboxed[key] = target, t != anyType
		record.Targets = append(record.Targets, target)
		fields = append(fields, reflect.StructField{Name: "F" + strconv.Itoa(i), Type: t})
	}
	record.Type, record.Body = plan.TypeOf(reflect.StructOf(fields)), r.regex(m.Body)
	return record
}

// A retargeting copies a pattern, so that it fills a struct in place of a map.
type retargeting struct {
	targets map[*plan.Target]*plan.Target // the field for each key
	unboxed map[*plan.Target]bool         // the keys whose fields are not of type any
}

func (r retargeting) regex(re *compile.Regex) *compile.Regex {
	if slot, ok := re.Func.(*plan.Slot); ok {
		target := r.targets[slot.Target]
		switch {
		case target == nil: // it is within a nested value
			return re
		case r.unboxed[slot.Target]:
			return target.Put(r.value(unbox(slot.Value)))
		}
		return target.Put(r.value(slot.Value))
	}
	own := *re
	own.Subs = nil
	for _, sub := range re.Subs {
		own.Subs = append(own.Subs, r.regex(sub))
	}
	return &own
}

// value copies v, in whose text there may be further named marks.
func (r retargeting) value(v *plan.Value) *plan.Value {
	switch v.Kind {
	case plan.Frame:
		return v
	case plan.Mapped:
		return r.value(v.Inner).Map(v.Type, v.Mapping)
	}
	return &plan.Value{Kind: v.Kind, Type: v.Type, Text: v.Text, Body: r.regex(v.Body)}
}
