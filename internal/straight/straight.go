// Package straight matches a whole input by walking one path of a machine.
//
// Most formats are a straight line. `(\S+) \[(\d+)\]` becomes three steps:
//
//	step  fixed text  marks              then scan over
//	1                 open 1             \S, at least once
//	2     ` \[\d`     close 1, open 2    \d
//	3     `\]`        close 2
//
// After each step comes a fork, where a table says which steps can begin with
// the next byte. The walk takes the one of highest priority whose fixed text is
// there. So it passes over a step only when that step is certain to fail, and a
// walk that reaches the end of the input is the match of highest priority: the
// one that the reference executor finds.
//
// Where a later step was viable too, as at each space under `.*? `, the walk
// remembers that choice and forgets the one before. It returns to the latest
// choice if it gets stuck. If it would need an earlier one, it gives up, and the
// caller runs the general executors of package vm. It therefore needs no memory
// but that for the marks, which can be on the caller's stack.
package straight

import (
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/scan"
	"github.com/tyre/tyre/vm"
)

// A Path is a machine as steps and forks. It is safe for concurrent use.
type Path struct {
	start *fork     // it has one step, which is always viable
	first [256]bool // the bytes that a match can begin with

	// Limit, if not nil, is a part of the pattern at which ordinary text makes it give up.
	Limit *Obstacle
}

// A fork is a place where the next byte selects among steps.
type fork struct {
	viable *[256]stepSet // by the next byte
	steps  []step        // in order of priority

	usual stepSet // what viable is expected to give
	loops stepSet // the steps that read one character, set no mark and return here

	// atEnd is the step for the end of the input, if the match can end here. It
	// reads nothing, and has no next fork. It comes after the others.
	atEnd stepSet
}

// A stepSet has a bit for each step of a fork, the first step's lowest.
type stepSet uint32

const (
	maxSteps = 30 // that read

	// beyond stands for the ways on that have no step: those after the first
	// maxSteps, and those that read a character beyond ASCII other than in a scan.
	beyond stepSet = 1 << 31
)

// A step checks some fixed text, sets marks within it, and then may scan.
type step struct {
	text  fixedText
	marks []vm.Mark // with offsets from the start of the step; see markGroup
	next  *fork
	usual *step // the first of next.usual, so that the processor need not wait for two loads

	// plain is the same step without its guesses, to be tried if the text is not
	// there. It is nil if the step makes none; see builder.guess.
	plain *step

	stops    *scan.Set // where the scan ends; nil if there is none
	vector   vectorStops
	least    int  // how many bytes the scan must pass over: 0 or 1
	overruns bool // it may pass over the start of what follows, as in `\S+:`
}

// markGroup is how many marks the assembly copies at once. The capacity of
// step.marks is a positive multiple of it, and the destination has as many to spare.
const markGroup = 4

// An Outcome is the answer of [Path.Match].
type Outcome uint8

// The outcomes.
const (
	GaveUp  Outcome = iota // another executor must decide
	Matched                // the marks are those of the reference executor
	NoMatch                // every path has been ruled out
	Full                   // the marks did not fit
)

// A walk is the state of one match. The buffer of marks is no part of it: beside
// the pointers that are stored here, it would escape to the heap.
type walk struct {
	position
	latest  position // the latest choice; its fork is nil once it has been used up
	untried int      // how many choices are left, the forgotten ones among them
}

// A position is a place on the path.
type position struct {
	fork   *fork
	viable stepSet // the steps that are left to try
	offset int     // in the input
	marked int     // how many marks come before it

	// A choice with no viable steps is a scan that overran: the fork has yet to be
	// tried at each offset before this one, down to low.
	low int
}

// RulesOut reports whether the first byte shows that input does not match.
func (p *Path) RulesOut(input string) bool { return input != "" && !p.first[input[0]] }

// Match matches the whole of input. If it does, buffer[:marked] holds the marks.
func (p *Path) Match(input string, buffer []vm.Mark) (marked int, outcome Outcome) {
	var w walk
	w.fork, w.viable = p.start, 1
	if !suitsVectors(input) {
		return w.runUnsuited(input, buffer)
	}
	advanceByVectors(&w, input, buffer)
	if w.fork == nil {
		return w.marked, Matched
	}
	return w.recover(input, buffer, true)
}

func (w *walk) runPortably(input string, buffer []vm.Mark) (marked int, outcome Outcome) {
	w.advancePortably(input, buffer)
	return w.recover(input, buffer, false)
}

// recover goes on with a walk that has stopped, unless that was at a match.
func (w *walk) recover(input string, buffer []vm.Mark, byVectors bool) (marked int, outcome Outcome) {
	// Going back may cost as much as reading the input once more, which keeps the time linear.
	const backCost, slack = 8, 64
	budget := len(input) + slack
	for w.fork != nil {
		switch {
		case w.viable == beyond:
			return 0, GaveUp
		case w.viable != 0:
			return 0, Full
		}
		stuckAt := w.offset
		if !w.goBack(input) {
			if w.untried > 0 {
				return 0, GaveUp
			}
			return 0, NoMatch
		}
		budget -= backCost + stuckAt - w.offset
		switch {
		case budget < 0:
			return 0, GaveUp
		case byVectors:
			advanceByVectors(w, input, buffer)
		default:
			w.advancePortably(input, buffer)
		}
	}
	return w.marked, Matched
}

// goBack returns to the latest choice, and reports whether anything was left of it.
func (w *walk) goBack(input string) bool {
	choice := &w.latest
	if choice.fork == nil {
		return false
	}
	if choice.viable != 0 {
		w.position = *choice
		w.dropChoice()
		return true
	}
	for offset := choice.offset - 1; offset >= choice.low; offset-- {
		c := input[offset]
		viable := choice.fork.viable[c] &^ choice.fork.loops
		if viable == 0 {
			continue
		}
		if c >= utf8.RuneSelf { // this may be the middle of a character
			viable = beyond
		}
		choice.offset = offset
		w.position = *choice
		w.viable = viable
		return true
	}
	w.dropChoice()
	return false
}

func (w *walk) dropChoice() {
	w.latest.fork = nil
	w.untried--
}
