package unparse

import (
	"errors"
	"fmt"
	"math"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// This file chooses the error of a search that has failed, and words it.
//
// Many paths fail, each for its own reason, and one failure is reported:
//
//  1. If any text was finished but misread, the one that was read rightly for longest.
//  2. Otherwise that of the path that got furthest, counted in captures. For
//     `(\d!,)*` and [1, 22] that is the path that wrote the 1, and found that "22"
//     does not fit.
//  3. Among those, the first of the highest rank. For `-|\d!` and 22, that "22" does
//     not fit tells more than that the branch "-" has no room for it.

// A failure is why a path failed.
type failure struct {
	progress int // the number of captures
	rank     rank
	explain  func() error // most failures are never reported
}

// conclusive is the progress of a text that is complete but misread.
const conclusive = math.MaxInt

// A rank says which of two failures at the same point tells more.
type rank int

const (
	missing    rank = iota + 1    // a queue has run out
	leftOver                      // a queue has a value left
	noRoom                        // a branch lacks a field that is set; see omit.go
	assertion                     // an assertion does not hold, or a part has no filler
	otherCase                     // a mapping refuses the value; each that took it before adds one
	unwritable rank = math.MaxInt // the value has no text that fits
)

// The remedies that several errors share.
const (
	changeEither = "change the value or the pattern"
	makeAgree    = "make the two agree"
)

var errNoRoom = errors.New("the pattern has no room for it beside the other values: clear it, or the one that it is an alternative to")

// fail notes a failure of the current path, if it tells more than any so far.
func (s *search) fail(r rank, explain func() error) {
	progress := len(s.captures)
	if progress > s.failure.progress || progress == s.failure.progress && r > s.failure.rank {
		s.failure = failure{progress, r, explain}
	}
}

// errorAt returns err as the error of a field of n, or of n itself.
func (s *search) errorAt(n *node, field string, err error) error {
	if path := plan.JoinPath(s.path(n), field); path != "" {
		return fmt.Errorf("tyre: %s: %w", path, err)
	}
	return fmt.Errorf("tyre: %w", err)
}

// path returns the name of n in an error, such as Access.Retries[2].
func (s *search) path(n *node) string {
	if n.parent == nil {
		return s.codec.Title
	}
	t := n.slot.Target
	path := plan.JoinPath(s.path(n.parent), t.Name)
	switch t.Hold {
	case plan.Entries:
		f := n.parent.frame
		key := fmt.Sprint(f.queues[f.index[t]].source.Index(n.index).Field(0))
		return path + "[" + quote.Short(key) + "]"
	case plan.Slice, plan.Array, plan.AnyList:
		return fmt.Sprintf("%s[%d]", path, n.index)
	}
	return path
}

// refused returns the error for the refusal of n. If a union's case refuses the
// value outright, and that is the best failure, then the value fits no case.
func (s *search) refused(n *node) error {
	r, f := n.refusal, n.parent.frame
	if r.rank == unwritable || r.rank == noRoom {
		return s.errorAt(n, r.field, r.err)
	}
	cases := f.places[f.index[n.slot.Target]].cases
	if r.rank > otherCase || len(cases) == 1 {
		return s.errorAt(n, "", fmt.Errorf("%w: %s", r.err, changeEither))
	}
	cause := r.err
	if wrongType, ok := r.err.(*plan.CaseError); ok && wrongType.Have == nil {
		cause = errors.New("it is nil")
	} else if ok {
		cause = fmt.Errorf("its type is %v", wrongType.Have)
	}
	return s.errorAt(n.parent, "", fmt.Errorf("%w, which fits no case: use one of %s", cause, quote.Names(cases)))
}

// failToFind notes that queue q of the current frame has run out. Here and in
// failToPlace, within is the leaf around the mark, if that is a nested one.
func (s *search) failToFind(q int, within *plan.Slot) {
	n := s.current
	s.fail(missing, func() error {
		f := n.frame
		p, length := f.places[q], f.queues[q].length
		isChoice := len(f.places) > 1 && n.slot.Value.Unmapped().Body.Op == compile.Alt
		hasValue := slices.ContainsFunc(f.queues, func(q queue) bool { return q.length > 0 })
		switch {
		case within != nil:
			return s.errorAt(n, p.Name, fmt.Errorf("it lacks a value that the text of %s has: %s", within.Target.Name, makeAgree))
		case isList(p.Hold):
			return s.errorAt(n, p.Name, fmt.Errorf("the pattern needs more values than the %d there are: add some, or change the pattern", length))
		case isChoice && !hasValue:
			var names []string
			for _, p := range f.places {
				names = append(names, p.Name)
			}
			return s.errorAt(n, "", fmt.Errorf("no case is chosen: set one of %s", quote.Names(names)))
		}
		return s.errorAt(n, p.Name, errors.New("it has no value, but the pattern needs one: set it, or make that part of the pattern optional"))
	})
}

// failToPlace notes that queue q of the current frame has values left.
func (s *search) failToPlace(q int, within *plan.Slot) {
	n, taken := s.current, s.current.frame.queues[q].taken
	s.fail(leftOver, func() error {
		p, length := n.frame.places[q], n.frame.queues[q].length
		switch {
		case within != nil:
			return s.errorAt(n, p.Name, fmt.Errorf("it has a value that the text of %s lacks: %s", within.Target.Name, makeAgree))
		case isList(p.Hold):
			return s.errorAt(n, p.Name, fmt.Errorf("the pattern has room for only %d of its %d values: remove some, or change the pattern", taken, length))
		}
		return s.errorAt(n, p.Name, errNoRoom)
	})
}

func (s *search) failToFill(re *compile.Regex) {
	n := s.current
	s.fail(assertion, func() error {
		return s.errorAt(n, "", fmt.Errorf("found no text that matches %s: change the pattern", quote.Code(re.String())))
	})
}

// failToAssert blames the last value that was begun, which is next to the assertion.
func (s *search) failToAssert(ops syntax.EmptyOp) {
	begun := s.lastBefore(len(s.captures), func(c capture) bool { return !c.closes() })
	n, offset := s.captures[begun].node, len(s.text)
	s.fail(assertion, func() error {
		re := &compile.Regex{Op: compile.Assert, Assert: ops}
		return s.errorAt(n, "", fmt.Errorf("%s would not hold at byte %d of the text: %s", quote.Code(re.String()), offset, changeEither))
	})
}

// gaveUp is the error of a search that has used up its steps.
func (s *search) gaveUp() error {
	return fmt.Errorf("%w (the pattern allows too many other texts to try them all)", s.failure.explain())
}

// failToSpell notes that no spelling of n fits l.
func (s *search) failToSpell(n *node, l *leaf) {
	s.fail(unwritable, func() error {
		remedy := changeEither
		if strings.Contains(n.text, "\n") {
			remedy = "remove the line break, or use {:quoted}"
		} else if !utf8.ValidString(n.text) {
			remedy = "make it valid UTF-8, or use {:quoted}"
		}
		return s.errorAt(n, "", fmt.Errorf("%s does not match %s: %s", quote.Short(n.text), quote.Code(l.body.String()), remedy))
	})
}

// failToAgree notes that the nested value n is not what its part of a leaf's text says.
func (s *search) failToAgree(n *node, within *plan.Slot, part string) {
	s.fail(unwritable, func() error {
		return s.errorAt(n, "", fmt.Errorf("it is %s, but the text of %s has %s there: %s", quote.Short(n.text), within.Target.Name, quote.Short(part), makeAgree))
	})
}

// misreadError says how the match of text differs from s.captures, as it first
// does at index at.
func (s *search) misreadError(text string, at int, matched bool) error {
	const remedy = "change the value, or use a pattern that sets it apart, such as {:quoted}"
	want, open := s.captures[at], at
	if want.closes() {
		open = s.opening(at)
	}
	n, start, end := s.captures[open].node, s.captures[open].offset, s.captures[s.closing(open)].offset
	own := quote.Short(text[start:end])
	if !matched {
		return s.errorAt(n, "", fmt.Errorf("%s would not match where it stands in %s: %s", own, quote.Short(text), changeEither))
	}
	marks := s.trail.Marks
	got, instead := marks[at], "absent"
	slot := s.codec.Funcs[got.Func()].(*plan.Slot)
	textOf := func(open int) string {
		length := 1 + slices.IndexFunc(marks[open+1:], func(m vm.Mark) bool { return m.Func() == marks[open].Func() })
		return quote.Short(text[marks[open].Offset():marks[open+length].Offset()])
	}
	comesBefore := got.Offset() < start && slot.Target != want.slot.Target
	switch {
	case s.isSlotOf(want, got): // `{},{}` reads "a,b" as "a"
		instead = textOf(open)
	case got.Closes(): // `-|{}` reads "-" as absent
	case want.closes() || comesBefore: // `{}|-` reads nil as "-"
		around := s.captures[s.opening(at)].node
		if around.frame == nil {
			around = around.parent
		}
		return s.errorAt(around, slot.Target.Name, fmt.Errorf("%s would be read back as a value that it does not have: %s", textOf(at), remedy))
	case slot.Target == want.slot.Target: // `\d!x|\w+!` reads "1x" as "1"
		instead = textOf(at) + " by another part of the pattern"
	case got.Offset() < end || got.Offset() == start: // `{}|{:word}` reads the Right "12" as the Left, an int
		instead = slot.String()
	}
	return s.errorAt(n, "", fmt.Errorf("%s would be read back as %s: %s", own, instead, remedy))
}
