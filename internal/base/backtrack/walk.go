package backtrack

import (
	"math/bits"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/probe"
)

// This file is one attempt to match, and the definition of what the kernels do.

// A walk is the state of an attempt. The marks and the choice points are no part of
// it: beside the pointers that are stored here, they would escape to the heap.
type walk struct {
	fork   *fork   // nil after a match
	viable stepSet // its steps that are left to try
	offset int     // in the input
	marked int     // how many marks come before it

	// The choice points are a ring, in which a new one takes the place of the oldest.
	// Most are never needed, such as the one for each element of a list.
	depth int // how many there are
	kept  int // how many of those the ring still has

	budget

	// seen has the keys of some choice points that were made. Whoever comes to one a
	// second time is bound to fail as the first did. Without that, each (-|\S+) on
	// a dash would double the work of all that follows.
	seen [seenSize]uint64
}

const seenSize = 16

// A choice is a choice point: some steps of a fork are yet to be tried at offset, and
// at each one before it down to low. That is more than one after a scan that may retreat.
type choice struct {
	fork        *fork
	steps       stepSet
	marked      int32
	offset, low int
}

func (w *walk) begin(g *Graph, input string, start int) {
	f := g.atStart
	if start > 0 {
		f = g.elsewhere
	}
	w.fork, w.viable, w.offset = f, f.viableAt(input, start), start
	w.marked, w.depth, w.kept = 0, 0, 0
}

// undecided is the outcome of a walk that goes on.
const undecided = probe.NotTried

// finish takes steps until there is an outcome. After probe.TooManyMarks it can
// be called again with more room. The length of choices is a power of two.
func finish[M Mark](g *Graph, w *walk, input string, marks []M, choices []choice) probe.Outcome {
	start := w.offset
	for inKernel := hasKernel; ; inKernel = hasKernel && !isHigh(input, w.offset) {
		if inKernel {
			runKernel(w, input, marks, choices)
		}
		var outcome probe.Outcome
		switch {
		case w.fork == nil:
			return probe.Matched
		case w.viable == 0:
			outcome = w.goBack(input, choices, start)
		default:
			outcome = tryStep(g, w, input, marks, choices)
		}
		if outcome != undecided {
			return outcome
		}
	}
}

func isHigh(input string, offset int) bool {
	return uint(offset) < uint(len(input)) && input[offset] >= utf8.RuneSelf
}

// tryStep takes the first of the viable steps, or drops it if it does not fit.
func tryStep[M Mark](g *Graph, w *walk, input string, marks []M, choices []choice) probe.Outcome {
	f, offset := w.fork, w.offset
	index := bits.TrailingZeros32(uint32(w.viable))
	s := &f.steps[index]
	if s.status.Load() == unbuilt {
		if failure := g.build(f, index); failure != undecided {
			return failure
		}
	}

	// The text has one byte for the first character, so it begins at the last of them.
	textStart, fits := offset, true
	if isHigh(input, offset) {
		if isWithinCharacter(input[w.from:], offset-w.from) { // a scan has retreated to here
			w.viable = 0
			return undecided
		}
		if s.first != nil {
			width := s.first.widthAt(input[offset:])
			textStart, fits = offset+width-1, width > 0
		}
	}
	if s.assertion != nil {
		fits = s.assertion.Holds(input, offset)
	}
	if fits && s.text.width > 1 && !s.text.isAt(input[textStart:]) {
		s = s.plain
		fits = s != nil && s.text.isAt(input[textStart:])
	}
	others := w.viable & (w.viable - 1)
	if !fits {
		w.viable = others
		return undecided
	}
	if w.marked+len(s.marks)+markGroup > len(marks) {
		return probe.TooManyMarks
	}
	end := textStart + s.text.width
	low := end + s.least
	if s.stops != nil {
		end = s.scan(input, end)
	}
	if end < low {
		w.viable = others
		return undecided
	}

	if others != 0 {
		seen, key := &w.seen[offset%seenSize], s.key+uint64(offset)
		if *seen == key {
			w.viable = 0
			return undecided
		}
		*seen = key
		w.push(choices, choice{f, others, int32(w.marked), offset, offset})
	}
	for i, mark := range s.marks {
		at := textStart
		if i < s.before {
			at = offset
		}
		marks[w.marked+i] = M(mark) + M(at)
	}
	w.fork, w.offset = s.next, end
	w.marked += len(s.marks)
	if s.next == nil {
		return probe.Matched
	}
	if s.retreat != 0 && end > low {
		w.push(choices, choice{s.next, s.retreat, int32(w.marked), end - 1, low})
	}
	w.viable = s.next.viableAt(input, end)
	return undecided
}

// scan returns where the scan of s ends, if it begins at from.
func (s *step) scan(input string, from int) int {
	switch {
	case s.scanned != nil:
		return s.scanned.pass(input, from, s.stops)
	case s.most > 0:
		input = input[:min(from+s.most, len(input))]
	}
	return s.stops.Index(input, from)
}

func (w *walk) push(choices []choice, c choice) {
	choices[w.depth&(len(choices)-1)] = c
	w.depth++
	w.kept = min(w.kept+1, len(choices))
}

// goBack returns to the latest choice point, on a path that began at start.
func (w *walk) goBack(input string, choices []choice, start int) probe.Outcome {
	stuckAt := w.offset
	w.furthest = max(w.furthest, stuckAt)
	switch {
	case w.depth == 0:
		w.spent += int64(stuckAt - start)
		return probe.Failed
	case w.kept == 0:
		return probe.TooManyChoices
	}
	c := &choices[(w.depth-1)&(len(choices)-1)]
	offset := c.offset
	for offset > c.low && c.fork.viable[input[offset]]&c.steps == 0 {
		offset--
	}
	c.offset = offset - 1
	if offset == c.low {
		w.depth--
		w.kept--
	}
	w.fork, w.viable, w.offset, w.marked = c.fork, c.fork.viableAt(input, offset)&c.steps, offset, int(c.marked)
	w.spent += int64(backCost + stuckAt - offset)
	if w.spent > w.allowance() {
		return probe.OverBudget
	}
	return undecided
}
