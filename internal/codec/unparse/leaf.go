package unparse

import (
	"slices"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// This file writes a leaf during a search, and matches its text against its own
// part of the pattern.
//
// A leaf may have marks nested in it. For `(?<all>{h}:{m})` only the text of All
// is written. Matching "09:05" finds the texts of H and M within it, and those
// fields must then be 9 and 5.

// A leaf is the pattern of a value that is written as one text.
type leaf struct {
	body     *compile.Regex
	nested   bool             // it has marks of its own
	length   count.Range      // of its matches, in characters
	machines func() []machine // compiled on first use, since a draft needs none
}

type machine struct {
	*vm.Program
	funcs []compile.Func
}

func newLeaf(body *compile.Regex, nested bool) *leaf {
	machines := sync.OnceValue(func() []machine {
		// An assertion may depend on the text around the leaf, as in x(\B\w+)!, so
		// only reading the whole back can show that it fails.
		if asserts(body, anyAssertion) {
			return []machine{newMachine(body), newMachine(withoutAssertions(body))}
		}
		return []machine{newMachine(body)}
	})
	return &leaf{body, nested, count.PerMatch(body, characters), machines}
}

func newMachine(re *compile.Regex) machine {
	program, funcs, err := core.Load(re)
	if err != nil {
		panic("tyre: a part of a compiled format does not compile: " + err.Error())
	}
	return machine{program, funcs}
}

// withoutAssertions keeps the slots of re, as plan.MapSubs would not: nested
// marks must have the same ones in both machines.
func withoutAssertions(re *compile.Regex) *compile.Regex {
	if re.Op == compile.Assert {
		return &compile.Regex{Op: compile.Empty}
	}
	copied := *re
	copied.Subs = slices.Clone(re.Subs)
	for i, sub := range re.Subs {
		copied.Subs[i] = withoutAssertions(sub)
	}
	return &copied
}

func characters(re *compile.Regex) (count.Range, bool) {
	if re.Op == compile.MatchChar {
		return count.Exactly(1), false
	}
	return count.Range{}, true
}

// match reports whether text fits l. If so and l has nested marks, their captures
// are in s.trail, and funcs holds their slots.
func (s *search) match(l *leaf, text string) (funcs []compile.Func, ok bool) {
	s.steps += len(text) / bytesPerStep
	for _, m := range l.machines() {
		if m.Run(&s.trail, text, 0, vm.Goal{NoMarks: !l.nested}) {
			return m.funcs, true
		}
	}
	return nil, false
}

// writeLeaf runs an opLeaf. Its options are the spellings that fit.
func (s *search) writeLeaf(in *instr, option int) outcome {
	n := s.take(in.slot, nil)
	if n == nil {
		return badValue
	}
	text, funcs, ok := s.spell(in.leaf, n, option)
	if !ok && option > 0 {
		return noSuchOption
	}
	if !ok {
		s.failToSpell(n, in.leaf)
		return badValue
	}
	touchesNumber := in.variableWidth && s.numberEnd == len(s.text)
	if touchesNumber && s.separate() {
		return badText
	}
	s.open(in.slot, n, len(s.text))
	if in.leaf.nested && !s.takeNested(n, text, funcs) {
		return badValue
	}
	if !s.write(text) {
		return badText
	}
	s.close(in.slot, len(s.text))
	if in.variableWidth {
		s.set(&s.numberEnd, len(s.text))
	}
	return proceed
}

// takeNested takes a value for each mark within text, and reports whether they
// all are what it says. The text is that of outer, and is about to be written.
func (s *search) takeNested(outer *node, text string, funcs []compile.Func) bool {
	var open []capture // with offsets in text
	for _, m := range s.trail.Marks {
		s.steps++
		slot, offset := funcs[m.Func()].(*plan.Slot), len(s.text)+m.Offset()
		if !m.Closes() {
			n := s.take(slot, outer.slot)
			if n == nil {
				return false
			}
			s.open(slot, n, offset)
			open = append(open, capture{node: n, offset: m.Offset()})
			continue
		}
		n, part := open[len(open)-1].node, text[open[len(open)-1].offset:m.Offset()]
		open = open[:len(open)-1]
		if n.frame != nil && !s.drained(n.frame.all, outer.slot) {
			return false
		}
		hasText := n.frame == nil && slot.Value.Unmapped().Kind != plan.Unit
		if hasText && !n.isMeantBy(part) {
			s.failToAgree(n, outer.slot, part)
			return false
		}
		s.close(slot, offset)
	}
	return true
}
