package store

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file lets the small pointers of one frame share an allocation. For
//
//	struct{ PID, TID *int; User *string }
//
// the first that is set allocates a block, a struct of two ints and a string, and
// each points to its own field of that. Every value that is built gets a new block,
// so no two pointers are equal, and nothing writes to a block once its frame has closed.

const (
	// A pointer that is not set wastes its field, so large types stay apart. This
	// admits a time, and an address with a port.
	maxSharedSize = 32

	// A block takes nearly as long to allocate as two numbers.
	minSharers = 3
)

// shareBlock gives a block to those targets of a frame that gain by one.
func shareBlock(frame *plan.Value, targets []*target) {
	sharers := slices.DeleteFunc(targets, func(t *target) bool { return !t.mayShare() })
	if len(sharers) < minSharers || mostSet(frame.Body, sharers) < minSharers {
		return
	}
	fields := make([]reflect.StructField, len(sharers))
	for i, t := range sharers {
		fields[i] = reflect.StructField{Name: "F" + strconv.Itoa(i), Type: t.of.Elem()}
	}
	of := reflect.StructOf(fields)
	block := &value{conversion: conversion{op: opNone}, of: of, size: of.Size(), hasPointers: hasPointers(of)}
	for i, t := range sharers {
		t.block = block
		t.within, _ = fieldOf(of, []int{i})
	}
}

func (t *target) mayShare() bool {
	if t.Hold != plan.Pointer || t.Keyed || t.tally != none {
		return false
	}
	size := t.of.Elem().Size()
	return 0 < size && size <= maxSharedSize
}

// mostSet returns the most of targets that one match of re sets: one for a OneOf.
func mostSet(re *compile.Regex, targets []*target) int {
	return count.PerMatch(re, func(part *compile.Regex) (count.Range, bool) {
		slot, isSlot := part.Func.(*plan.Slot)
		switch {
		case isSlot && slices.ContainsFunc(targets, func(t *target) bool { return t.Target == slot.Target }):
			return count.Exactly(1), false
		case part.Op == compile.Rep: // the items of an AnyOrder, of which few may be there
			return count.Exactly(mostSet(part.Subs[0], targets)), false
		}
		hasMarks := part.Op != compile.Group && part.Op != compile.Ignore
		return count.Range{}, hasMarks
	}).Most
}
