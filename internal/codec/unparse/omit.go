package unparse

import (
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/typing/plan"
)

// The slots of one target may fill different fields of a struct, as in
//
//	(?<peer>(?<host>\w+))|(?<peer>{host}:{port})
//
// The first branch omits Port. It would lose the port of {"a", "80"}, and no queue
// would be left to show that. So a slot refuses a value unless the fields that it
// omits are zero.

// A fieldPath is the argument of reflect.Value.FieldByIndex.
type fieldPath = []int

// noteOmissions records, for each slot of t, the fields that only the others fill.
func (b *builder) noteOmissions(t *plan.Target) {
	if len(t.Slots) < 2 || t.Slots[0].Value.Type.Kind() != reflect.Struct {
		return
	}
	all := fieldsOfAny(t.Slots)
	for _, slot := range t.Slots {
		own := fieldsOf(slot.Value)
		for _, path := range all {
			overlaps := func(other fieldPath) bool {
				n := min(len(path), len(other))
				return slices.Equal(path[:n], other[:n])
			}
			if len(path) > 0 && !slices.ContainsFunc(own, overlaps) {
				b.omitted[slot] = append(b.omitted[slot], path)
			}
		}
	}
}

func fieldsOfAny(slots []*plan.Slot) (paths []fieldPath) {
	for _, slot := range slots {
		paths = append(paths, fieldsOf(slot.Value)...)
	}
	slices.SortFunc(paths, slices.Compare)
	return slices.CompactFunc(paths, slices.Equal)
}

// fieldsOf returns the parts of its value that v can fill. The empty path is the whole.
func fieldsOf(v *plan.Value) (paths []fieldPath) {
	if v.Kind != plan.Frame || v.Type.Kind() != reflect.Struct {
		return []fieldPath{nil}
	}
	for _, t := range v.Targets {
		if t.Hold != plan.One {
			paths = append(paths, t.Field)
			continue
		}
		for _, inner := range fieldsOfAny(t.Slots) {
			paths = append(paths, slices.Concat(t.Field, inner))
		}
	}
	return paths
}

// omission returns the refusal of v if it has something in a field that slot omits.
func (p *program) omission(slot *plan.Slot, v reflect.Value) *refusal {
	for _, path := range p.omitted[slot] {
		if !v.FieldByIndex(path).IsZero() {
			names := make([]string, len(path))
			for i := range path {
				names[i] = v.Type().FieldByIndex(path[:i+1]).Name
			}
			return &refusal{noRoom, strings.Join(names, "."), errNoRoom}
		}
	}
	return nil
}
