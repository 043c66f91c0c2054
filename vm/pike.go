package vm

import (
	"regexp/syntax"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
)

// This file is the executor Threads, a Pike VM, which defines the results. It
// advances all paths together, one character at a time, and keeps them in order
// of priority. For `(a|ab)(c|bc)` on "abc":
//
//	after "a"    1: done with `a`        2: within `ab`
//	after "ab"   1: within `bc`          2: done with `ab`
//	after "abc"  1: accepts              2: would accept too, but comes second
//
// Paths that meet in a state merge, and the first to arrive survives, so a step
// costs at most the size of the machine.

// A thread is a path that has just read a character in its state.
type thread struct {
	state  int32
	path   pathID
	origin int // where it started; or any number that orders threads in the same way
}

// A stepper takes threads over one character. The DFA's transitions and
// a Stream's decisions are made by it too, so that they cannot differ.
type stepper struct {
	program *Program
	goal    Goal
	paths   paths

	// A state has been entered in this step if its entry equals stamp.
	entered []uint64
	stamp   uint64

	pos     int
	char    rune
	context syntax.EmptyOp

	// Look-arounds see window, in which pos is at windowPos. Where that is too
	// little for one, answers may say whether it holds.
	window    look.Window
	windowPos int
	answers   []answer

	// undecided is a state whose look-around was not settled in either way,
	// or none. If there is one, the step has stopped there and is void.
	undecided int32

	next     []thread // those that read char
	winner   thread   // the one that reached Accept before char,
	accepted bool     // if any did
}

func (x *stepper) reset(p *Program, goal Goal) {
	x.program, x.goal = p, goal
	x.paths.reset()
	if len(x.entered) < len(p.states) {
		x.entered = make([]uint64, len(p.states))
	}
}

// step follows threads up to pos and over char. It leaves the survivors in
// x.next, which must not be the same memory as threads.
func (x *stepper) step(threads []thread, pos int, char rune, context syntax.EmptyOp) {
	x.pos, x.char, x.context = pos, char, context
	x.next, x.accepted = x.next[:0], false
	x.undecided = none
	x.stamp++
	for _, t := range threads {
		startedLater := x.accepted && t.origin > x.winner.origin
		if startedLater || !x.follow(t) {
			break
		}
	}
	if x.accepted && x.goal.Preference == Shortest {
		for len(x.next) > 0 && x.next[len(x.next)-1].origin == x.winner.origin {
			x.next = x.next[:len(x.next)-1]
		}
	}
}

// follow takes the edges of t's state, and reports whether paths of lower
// priority can still win.
func (x *stepper) follow(t thread) bool {
	states := x.program.states
	edges := states[t.state].edges
	for i := range edges {
		e := &edges[i]
		char := uint32(x.char)
		cannotRead := char < utf8.RuneSelf && e.ascii[char>>6]>>(char&63)&1 == 0
		if cannotRead || x.entered[e.to] == x.stamp {
			continue
		}
		x.entered[e.to] = x.stamp
		switch to := &states[e.to]; {
		case to.reads():
			if uint32(x.char) < utf8.RuneSelf || to.class.has(x.char) {
				x.next = append(x.next, x.take(t, e))
			}
		case e.to == Accept:
			if x.goal.Extent == Whole && x.char != noRune {
				continue
			}
			x.winner, x.accepted = x.take(t, e), true
			if x.goal.Preference != Longest {
				return false
			}
		case to.assert&^x.context == 0, to.look != nil && x.lookHolds(e.to):
			if !x.follow(x.take(t, e)) {
				return false
			}
		case x.undecided != none:
			return false
		}
	}
	return true
}

// An answer says whether the look-around of a state holds.
type answer struct {
	state int32
	holds bool
}

// lookHolds reports whether the look-around of a state is known to hold.
func (x *stepper) lookHolds(state int32) bool {
	a := x.program.states[state].look
	if verdict := a.Test(&x.window, x.windowPos); verdict != look.Unknown {
		return verdict == look.Holds
	}
	for _, given := range x.answers {
		if x.program.states[given.state].look == a {
			return given.holds
		}
	}
	x.undecided = state
	return false
}

func (x *stepper) take(t thread, e *edge) thread {
	t.state = e.to
	if e.routine != 0 && !x.goal.NoMarks {
		t.path = x.paths.extend(t.path, e.routine, x.pos)
	}
	return t
}

// pikeScratch is the Pike VM's part of a Trail.
type pikeScratch struct {
	stepper
	threads []thread
	visits  []visit
	values  interpreter
}

func (s *pikeScratch) large() bool {
	return cap(s.paths.links)|cap(s.visits)|cap(s.entered) >= maxKept
}

// findPath returns the winning thread and where it ends.
func (s *pikeScratch) findPath(p *Program, input string, from int, goal Goal) (winner thread, end int, found bool) {
	s.reset(p, goal)
	threads := s.threads[:0]
	var context syntax.EmptyOp
	s.window = look.Window{Text: input}
	for pos := from; ; {
		if pos == from || goal.Extent == Anywhere && !found {
			threads = append(threads, thread{Start, noPath, pos})
		}
		char, width := runeAt(input, pos)
		if p.asserts {
			context, s.windowPos = contextAt(input, pos), pos
		}
		s.step(threads, pos, char, context)
		threads, s.next = s.next, threads
		if s.accepted {
			winner, end, found = s.winner, pos, true
		}
		if char == noRune || found && goal.NoMarks || len(threads) == 0 && (found || goal.Extent != Anywhere) {
			s.threads, s.window = threads, look.Window{}
			return winner, end, found
		}
		if s.paths.crowded() {
			if !found {
				winner.path = noPath
			}
			s.paths.sweep(threads, &winner)
		}
		pos += width
	}
}

func (p *Program) runPike(t *Trail, input string, from int, goal Goal) bool {
	if t.pike == nil {
		t.pike = new(pikeScratch)
	}
	s := t.pike
	probe.Of(t).Seen = len(input) + 1
	winner, end, found := s.findPath(p, input, from, goal)
	if !found || goal.NoMarks {
		return found
	}
	s.visits = s.paths.appendVisits(s.visits[:0], winner.path)
	s.values.reset(&probe.Of(t).Stack, input)
	for _, v := range s.visits {
		for _, in := range p.routines[v.routine].instrs {
			s.values.execute(in, v.pos)
		}
	}
	t.Start, t.End, t.Marks = winner.origin, end, s.values.appendMarks(t.Marks[:0])
	s.values.input = "" // a Trail in a pool must not keep the input alive
	return true
}
