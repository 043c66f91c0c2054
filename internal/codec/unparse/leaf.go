package unparse

import (
	"fmt"
	"slices"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// A leaf is the pattern of a value that is written as one text.
type leaf struct {
	body        *compile.Regex
	nested      bool // it has marks of its own
	least, most int  // bounds on the number of characters that it matches
	machines    func() []machine
}

type machine struct {
	*vm.Program
	funcs []compile.Func
}

func newLeaf(body *compile.Regex, nested bool) *leaf {
	length := count.PerMatch(body, characters)
	l := &leaf{body: body, nested: nested, least: length.Least, most: length.Most}
	l.machines = sync.OnceValue(func() (machines []machine) {
		// An assertion may depend on the text around the leaf, so only reading
		// the whole back can show that it fails.
		bodies := []*compile.Regex{body}
		if asserts(body, 0xFF) {
			bodies = append(bodies, withoutAssertions(body))
		}
		for _, re := range bodies {
			built, funcs, err := compile.Compile(re)
			var program *vm.Program
			if err == nil {
				program, err = vm.Load(built)
			}
			if err != nil {
				panic("tyre: a part of a compiled format does not compile: " + err.Error())
			}
			machines = append(machines, machine{program, funcs})
		}
		return machines
	})
	return l
}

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

// match reports whether text fits l. If so and l has nested marks, they are in
// the trail, and funcs holds their slots.
func (s *search) match(l *leaf, text string) (funcs []compile.Func, ok bool) {
	s.steps += len(text) / bytesPerStep
	for _, m := range l.machines() {
		if m.Run(s.trail, text, 0, vm.Goal{NoMarks: !l.nested}) {
			return m.funcs, true
		}
	}
	return nil, false
}

func (s *search) writeLeaf(in *instr, option int) outcome {
	n := s.take(in.slot, nil)
	if n == nil {
		return badValue
	}
	text, funcs, ok := s.spell(in.leaf, n, option)
	if !ok && option > 0 {
		return noSuchOption
	} else if !ok {
		s.fail(unwritable, func() error { return s.errorAt(n, "", misfit(n.text, in.leaf.body)) })
		return badValue
	}
	if in.variableWidth && s.numberEnd == len(s.text) && s.separate() {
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

// takeNested takes a value for each mark within the text of outer, which is
// about to be written, and reports whether they all are what it says.
func (s *search) takeNested(outer *node, text string, funcs []compile.Func) bool {
	var open []capture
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
		if n.frame != nil {
			for q := range n.frame.queues {
				if !s.drained(q, outer.slot) {
					return false
				}
			}
		} else if slot.Value.Unmapped().Kind != plan.Unit && !n.isMeantBy(part) {
			s.fail(unwritable, func() error {
				return s.errorAt(n, "", fmt.Errorf("it is %s, but the text of %s has %s there: %s", quote.Short(n.text), outer.slot.Target.Name, quote.Short(part), makeAgree))
			})
			return false
		}
		s.close(slot, offset)
	}
	return true
}
