package unparse

import (
	"slices"
	"sort"

	"github.com/tyre/tyre/internal/codec/mismatch"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// This file reads a search's text back, and finds what to try again if it is
// misread. With each value in angle brackets, `{:word}\s*{:word}` and the strings
// "a" and "bc" give
//
//	written    <<a><bc>>
//	read       <<ab><c>>
//
// The captures first differ where "a" closes. So the options in doubt are those
// from that leaf to the next, and the filler between them becomes " ".

// maxStalls is how many texts in a row may be misread without getting further
// than an earlier one. It allows for every pair of fillers around a value.
const maxStalls = maxFillers * maxFillers

// accept runs an opAccept. If the text is misread, it drops the choice points
// that come too late to make a difference.
func (s *search) accept() outcome {
	if !s.checkPending(edge) {
		return badText
	}
	text := string(s.text)
	s.steps += len(s.captures) + len(text)/bytesPerStep
	matched := s.codec.Program.Run(&s.trail, text, 0, vm.Goal{})
	at := s.firstMisread(text, matched)
	if at == len(s.captures) {
		return finished
	}
	s.stalls++
	if at > s.furthestMisread {
		s.furthestMisread, s.stalls = at, 0
		err := s.misreadError(text, at, matched) // now, while the trail is at hand
		s.failure = failure{progress: conclusive, explain: func() error { return err }}
	}
	if s.stalls > maxStalls {
		return failed
	}
	last := s.lastInDoubt(at, matched)
	s.choices = s.choices[:sort.Search(len(s.choices), func(i int) bool { return s.choices[i].captures > last })]
	s.blameFrom = s.lastBefore(at, capture.opensLeaf)
	return badText
}

func (s *search) hasMisread() bool { return s.furthestMisread >= 0 }

// firstMisread returns the index of the first capture that the match of text does
// not give, or len(s.captures) if it gives them all.
func (s *search) firstMisread(text string, matched bool) (at int) {
	if matched {
		want, got := s.captures, s.trail.Marks
		for at < min(len(want), len(got)) && s.isSlotOf(want[at], got[at]) && want[at].offset == got[at].Offset() {
			at++
		}
		return at
	}
	// Each leaf fits by itself, so the cause is an assertion that depends on the
	// text around it, or two halves of a character. The last capture before the
	// mismatch takes the blame, unless it only closes a frame.
	offset := mismatch.Explain(s.codec.Program.Machine(), s.codec.Funcs, text).Offset
	end := sort.Search(len(s.captures), func(i int) bool { return s.captures[i].offset > offset })
	return s.lastBefore(end, func(c capture) bool { return !c.closes() || !isFrame(c.slot) })
}

// lastInDoubt returns the last capture whose text may be why the one at index at is
// misread. If another value was read in place of one, all of its text is in doubt.
// Otherwise the doubt ends with the next leaf.
func (s *search) lastInDoubt(at int, matched bool) int {
	want := s.captures[at]
	if matched && !want.closes() && !s.isSlotOf(want, s.trail.Marks[at]) {
		return s.closing(at)
	}
	if i := slices.IndexFunc(s.captures[at:], capture.opensLeaf); i >= 0 {
		return at + i
	}
	return len(s.captures)
}

func (c capture) closes() bool { return c.node == nil }

// opensLeaf reports whether c opens anything but a frame.
func (c capture) opensLeaf() bool { return !c.closes() && c.node.frame == nil }

// lastBefore returns the last capture before end that passes test, or else 0,
// which opens the whole value.
func (s *search) lastBefore(end int, test func(capture) bool) int {
	for i, c := range slices.Backward(s.captures[:end]) {
		if test(c) {
			return i
		}
	}
	return 0
}

// isSlotOf reports whether m opens or closes the slot that c does, at any offset.
func (s *search) isSlotOf(c capture, m vm.Mark) bool {
	if m.Closes() != c.closes() {
		return false
	}
	if m.Func() == 0 { // the codec and the program each have their own slot for the whole
		return c.slot == s.captures[0].slot
	}
	return *c.slot == *s.codec.Funcs[m.Func()].(*plan.Slot)
}

// closing returns the capture that closes the one at open.
func (s *search) closing(open int) int {
	return open + 1 + slices.IndexFunc(s.captures[open+1:], func(c capture) bool { return c.slot == s.captures[open].slot })
}

// opening returns the capture that opens the innermost value around the place just before capture i.
func (s *search) opening(i int) int {
	for depth := 1; depth > 0; {
		i--
		if s.captures[i].closes() {
			depth++
		} else {
			depth--
		}
	}
	return i
}
