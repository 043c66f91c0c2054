package backtrack

import (
	"sync/atomic"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/scan"
)

// A fork is a place where the next byte selects among steps.
type fork struct {
	viable *[256]stepSet // by the next byte
	steps  []step        // in order of priority

	atEnd stepSet // viable at the end of the input

	closure *closure // what the steps are built from
}

// A stepSet has a bit for each step of a fork, the first step's lowest.
type stepSet uint32

// maxSteps is how many steps a fork can have. If there are more moves, its last
// step leads to another fork with the rest.
const maxSteps = 32

func (f *fork) viableAt(input string, offset int) stepSet {
	if uint(offset) < uint(len(input)) {
		return f.viable[input[offset]]
	}
	return f.atEnd
}

// A step checks some fixed text, sets marks within it, and then may scan.
// It takes 256 bytes, so that the loads of its text are aligned, and has what a
// kernel usually reads in its first three cache lines.
type step struct {
	text   fixedText
	status atomic.Uint32 // the other fields may be read once it is not unbuilt

	// retreat is not empty if the scan may pass over the start of what follows, as
	// in `\S+:`. It has the steps of next that are then worth trying further back.
	retreat stepSet

	marks []uint64 // with offsets from the start of the step; see markGroup
	next  *fork    // nil if the step accepts

	// These steps of next were viable in the input that this one was built for. With
	// the first of them at hand, the processor need not wait for the byte to go on.
	usual    *step
	usualSet stepSet

	least  int32 // how many bytes the scan must pass over: 0 or 1
	vector vectorStops
	most   int       // how many it may, if that is limited; otherwise 0
	stops  *scan.Set // where it ends; nil if there is no scan

	key uint64 // with an offset added, it tells a choice point from all others; see walk.seen

	// plain is the same step without its guesses, to be tried if the text is not
	// there. It is nil if the step makes none; see guess.go.
	plain *step

	// The kernels leave to the Go code what needs these.
	assertion *look.Assertion // must hold where the step begins
	first     *class          // of the first character, if that can be beyond ASCII
	before    int             // how many of the marks come before that character
	scanned   *class          // the scan passes over its characters beyond ASCII too, though stops has them
}

// The statuses of a step. A kernel can take those from ordinary on.
const (
	unbuilt = iota
	forGo   // it has an assertion, or accepts with many marks
	ordinary
	manyMarks // it has more than a group of them
	accepting // it has only marks, and no more than a group
)

// publish sets the status of s, which has been built.
func (s *step) publish() {
	switch many := len(s.marks) > markGroup; {
	case s.assertion != nil, s.next == nil && many:
		s.status.Store(forGo)
	case s.next == nil:
		s.status.Store(accepting)
	case many:
		s.status.Store(manyMarks)
	default:
		s.status.Store(ordinary)
	}
}

// markGroup is how many marks a kernel copies at once. The capacity of
// step.marks is a positive multiple of it, and the destination has as many to spare.
const markGroup = 4
