package unparse

import (
	"slices"
	"sort"

	"github.com/tyre/tyre/internal/codec/mismatch"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// maxStalls is how many texts in a row may be misread no later than an earlier
// one was. It allows every filler on each side of a value.
const maxStalls = maxFillers * maxFillers

// accept reads the text back. If that goes wrong, it drops the choices that
// come too late to make a difference.
func (s *search) accept() outcome {
	if !s.checkPending(edge) {
		return badText
	}
	text := string(s.text)
	s.steps += len(s.captures) + len(text)/bytesPerStep
	matched := s.codec.Program.Run(s.trail, text, 0, vm.Goal{})
	at := 0
	if matched {
		marks := s.trail.Marks
		for at < min(len(s.captures), len(marks)) && s.isSlotOf(s.captures[at], marks[at]) && s.captures[at].offset == marks[at].Offset() {
			at++
		}
		if at == len(s.captures) {
			s.result = text
			return finished
		}
	} else {
		// Only an assertion within a leaf, or two halves of a character, can do this.
		offset := mismatch.Explain(s.codec.Program.Machine(), s.codec.Funcs, text).Offset
		at = max(sort.Search(len(s.captures), func(i int) bool { return s.captures[i].offset > offset })-1, 0)
		for at > 0 && s.captures[at].node == nil && s.captures[at].slot.Value.Unmapped().Kind == plan.Frame {
			at--
		}
	}

	if at >= s.misread.at {
		s.misread.at, s.misread.stalls = at+1, 0
		err := s.misreadError(text, at, matched)
		s.failure = failure{progress: conclusive, explain: func() error { return err }}
	} else if s.misread.stalls++; s.misread.stalls > maxStalls {
		return failed
	}

	// If one value was read for another, all of its text is in doubt.
	// Otherwise only what borders on the next leaf is.
	last := at
	if matched && s.captures[at].node != nil && !s.isSlotOf(s.captures[at], s.trail.Marks[at]) {
		last = s.closing(at)
	} else if i := slices.IndexFunc(s.captures[at:], capture.opensLeaf); i >= 0 {
		last += i
	} else {
		last = len(s.captures)
	}
	s.choices = s.choices[:sort.Search(len(s.choices), func(i int) bool { return s.choices[i].captures > last })]
	s.blameFrom = s.lastLeaf(at)
	return badText
}

func (e capture) opensLeaf() bool { return e.node != nil && e.node.frame == nil }

// lastLeaf returns the last capture before end that opens something other than a frame, or else 0.
func (s *search) lastLeaf(end int) int {
	for i, e := range slices.Backward(s.captures[:end]) {
		if e.opensLeaf() {
			return i
		}
	}
	return 0
}

// isSlotOf reports whether m does what e does, if perhaps in another place.
func (s *search) isSlotOf(e capture, m vm.Mark) bool {
	if m.Closes() != (e.node == nil) {
		return false
	}
	if m.Func() == 0 { // the codec and the program each have their own slot for the whole
		return e.slot == s.captures[0].slot
	}
	return *e.slot == *s.codec.Funcs[m.Func()].(*plan.Slot)
}

// closing returns the capture that closes the one at open.
func (s *search) closing(open int) int {
	return open + 1 + slices.IndexFunc(s.captures[open+1:], func(e capture) bool { return e.slot == s.captures[open].slot })
}

// opening returns the capture that opens the innermost value around the place just before capture i.
func (s *search) opening(i int) int {
	for depth := 1; depth > 0; {
		if i--; s.captures[i].node == nil {
			depth++
		} else {
			depth--
		}
	}
	return i
}
