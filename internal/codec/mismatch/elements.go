package mismatch

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// This file counts the elements of lists, to make Rows[1].Count of Rows.Count.
// Each capture on a path leads from one place to the next. In the count of the
// second row, the place is
//
//	Count, within Rows, within the whole value, whose tally of Rows is 2

// A place is a value that is being read, within those around it. Threads share
// places, so one is never changed. The nil place is outside the whole value.
type place struct {
	outer *place
	slot  *plan.Slot
	lists []tally // of the lists in it that have elements so far
}

// A tally says how many elements a list has so far, with any that is being read.
type tally struct {
	list   *plan.Target
	count  int
	latest int // the offset at which the last of them began
}

// after returns the place that follows p once a slot has opened or closed.
func (p *place) after(slot *plan.Slot, closes bool, offset int) *place {
	if closes {
		return p.outer
	}
	if p != nil && p.indexes(slot.Target) {
		counted := tally{slot.Target, p.tally(slot.Target).count + 1, offset}
		others := slices.DeleteFunc(slices.Clone(p.lists), func(t tally) bool { return t.list == slot.Target })
		p = &place{p.outer, p.slot, append(others, counted)}
	}
	return &place{outer: p, slot: slot}
}

func (p *place) tally(list *plan.Target) tally {
	if i := slices.IndexFunc(p.lists, func(t tally) bool { return t.list == list }); i >= 0 {
		return p.lists[i]
	}
	return tally{}
}

// frame returns the value of p, or for an interface, the one in it.
func (p *place) frame() *plan.Value {
	v := p.slot.Value
	for v.Inner != nil && v.Type.Kind() == reflect.Interface {
		v = v.Inner
	}
	return v
}

// indexes reports whether t is a list that the user sees, unlike that of the items of an AnyOrder.
func (p *place) indexes(t *plan.Target) bool {
	return (t.Hold == plan.Slice || t.Hold == plan.Array) && p.frame().Kind == plan.Frame
}

func (p *place) path() string {
	if p == nil {
		return ""
	}
	return plan.JoinPath(p.outer.path(), p.slot.Target.Name)
}

// indexed returns the path field, which is at p, with the index of each element on
// the way. The line of the input that is at fault begins at lineStart.
func (p *place) indexed(field string, lineStart int) string {
	var indexed string
	done := 0 // how much of field is in indexed
	for _, outer := range p.fromRoot() {
		for _, list := range outer.frame().Targets {
			path := plan.JoinPath(outer.path(), list.Name)
			if !outer.indexes(list) || !isWithin(field, path) || len(path) < done {
				continue
			}
			// Between elements, the fault is the last one's if that began on the
			// same line, and otherwise that of the one to come.
			t := outer.tally(list)
			index := t.count
			if isInValue := outer != p; index > 0 && (isInValue || t.latest >= lineStart) {
				index--
			}
			indexed += field[done:len(path)] + "[" + strconv.Itoa(index) + "]"
			done = len(path)
		}
	}
	rest := field[done:]
	if indexed != "" && rest != "" && rest[0] != '.' { // the whole value is a list: [1].Count
		indexed += "."
	}
	return indexed + rest
}

// fromRoot returns the places around p, the outermost first, and then p.
func (p *place) fromRoot() []*place {
	if p == nil {
		return nil
	}
	return append(p.outer.fromRoot(), p)
}

// Element returns the path field with the index of each element on the way, for
// the value that begins at offset in a match with the given marks.
func Element(funcs []compile.Func, marks []vm.Mark, field string, offset int) string {
	var p, found *place
	for _, m := range marks {
		if m.Offset() > offset {
			break
		}
		p = p.after(funcs[m.Func()].(*plan.Slot), m.Closes(), m.Offset())
		if !m.Closes() && m.Offset() == offset && isWithin(field, p.path()) {
			found = p
		}
	}
	if found == nil {
		found = p
	}
	return found.indexed(field, 0)
}
