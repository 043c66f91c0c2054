package straight

import (
	"encoding/binary"
	"slices"

	"github.com/tyre/tyre/vm"
)

// This file follows the silent edges after a state. In `(a+)(b*)c`, after the
// state that reads a, the ways on are, in order of priority:
//
//	a
//	close 1, open 2, b
//	close 1, open 2, close 2, c
//
// That list is the state's epsilon closure.

// A way leads along silent edges to a state that reads, or to vm.Accept.
type way struct {
	marks []vm.Mark
	to    int
	next  nextSet // what must come next: what the state reads and the assertions allow
}

// A closure is the ways on from a state. States with the same ways share one.
type closure struct {
	ways []way
	fork *fork // nil until a step leads here

	// These are set with the fork.
	looped   nextSet // the bytes for which its best step is one of its loops
	overruns bool    // some of them can begin another step too
}

// An exit is what follows a state: marks that every way sets first, and the rest.
// Taking those marks out makes the ways into `(\d*)` equal to the ways round it.
type exit struct {
	marks []vm.Mark
	*closure
}

// exitOf returns what follows a state that reads, or vm.Start.
func (b *builder) exitOf(state int) exit {
	if e := b.exits[state]; e.closure != nil {
		return e
	}
	b.origin, b.before, b.ways = state, endOfInput, b.ways[:0]
	if state != vm.Start {
		b.before = firstBytes(b.states[state].Class)
	}
	b.follow(state, nil, everything)

	ways := slices.Clone(b.ways)
	common := cutCommonMarks(ways)
	b.exits[state] = exit{common, b.intern(ways)}
	return b.exits[state]
}

// A visit records for which next bytes a state is in the closure of origin already.
type visit struct {
	origin int
	next   nextSet
}

// follow adds the ways through the edges of state to b.ways. For each next byte
// it is the search that the reference executor makes: depth first, in order of
// priority, entering no state twice.
func (b *builder) follow(state int, marks []vm.Mark, allowed nextSet) {
	for _, edge := range b.states[state].Edges {
		b.work++
		if b.work > maxWork {
			b.decline(vm.Start, tooLarge)
			return
		}
		seen := &b.visits[edge.To]
		if seen.origin != b.origin {
			*seen = visit{origin: b.origin}
		}
		next := allowed.and(seen.next.not()).and(b.admits(edge.To))
		if next.isEmpty() {
			continue
		}
		seen.next = seen.next.or(next)

		marks := appendMarks(slices.Clip(marks), edge.Routine)
		if edge.To == vm.Accept || len(b.states[edge.To].Class) > 0 {
			b.ways = append(b.ways, way{marks, edge.To, next})
		} else {
			b.follow(edge.To, marks, next)
		}
	}
}

// admits returns what must come next for a path to enter state.
func (b *builder) admits(state int) nextSet {
	s := &b.states[state]
	switch {
	case state == vm.Accept:
		return endOfInput
	case len(s.Class) > 0:
		return firstBytes(s.Class)
	}
	if s.Assert&^plainAssertions != 0 {
		b.decline(state, looksAround)
	}
	next, ok := whereHolds(s.Assert, b.before)
	if !ok {
		b.decline(state, looksBack)
	}
	return next
}

func appendMarks(marks []vm.Mark, routine []vm.Instr) []vm.Mark {
	// The layout of a vm.Mark, above its offset.
	const closes, functionShift = 1 << 40, 41
	for _, in := range routine {
		switch {
		case in.Arg == vm.NoFunc:
		case in.Op == vm.Record:
			marks = append(marks, vm.Mark(in.Arg)<<functionShift)
		case in.Op == vm.EmitString:
			marks = append(marks, vm.Mark(in.Arg)<<functionShift|closes)
		}
	}
	return marks
}

// cutCommonMarks removes the marks that all ways begin with, and returns them.
func cutCommonMarks(ways []way) []vm.Mark {
	if len(ways) == 0 {
		return nil
	}
	common := ways[0].marks
	for _, w := range ways[1:] {
		n := 0
		for n < len(common) && n < len(w.marks) && common[n] == w.marks[n] {
			n++
		}
		common = common[:n]
	}
	for i := range ways {
		ways[i].marks = ways[i].marks[len(common):]
	}
	return common
}

func (b *builder) intern(ways []way) *closure {
	if len(ways) == 1 { // most are, in literal text, and it is not worth their keys
		return &closure{ways: ways}
	}
	key := b.key[:0]
	for _, w := range ways {
		key = binary.AppendUvarint(key, uint64(w.to))
		key = binary.LittleEndian.AppendUint64(key, w.next.ascii[0])
		key = binary.LittleEndian.AppendUint64(key, w.next.ascii[1])
		if w.next.high {
			key = append(key, 1)
		} else {
			key = append(key, 0)
		}
		key = binary.AppendUvarint(key, uint64(len(w.marks)))
		for _, mark := range w.marks {
			key = binary.LittleEndian.AppendUint64(key, uint64(mark))
		}
	}
	b.key = key
	c := b.closures[string(key)]
	if c == nil {
		c = &closure{ways: ways}
		b.closures[string(key)] = c
	}
	return c
}
