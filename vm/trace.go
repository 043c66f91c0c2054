package vm

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/base/stack"
)

// A Step is one instruction on the winning path.
type Step struct {
	Offset int // in the input, in bytes
	Instr  Instr
	Stack  []string // the values that it leaves, written for people, the top one last
}

// Trace yields the instructions that a match of the whole input executes, and
// nothing if there is no match.
func (p *Program) Trace(input string) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		var s pikeScratch
		winner, _, found := s.findPath(p, input, 0, Goal{})
		if !found {
			return
		}
		s.values.reset(new(stack.Stack), input)
		for _, v := range s.paths.appendVisits(nil, winner.path) {
			for _, in := range p.routines[v.routine].instrs {
				s.values.execute(in, v.pos)
				step := Step{Offset: v.pos, Instr: in}
				for _, value := range s.values.Values {
					step.Stack = append(step.Stack, s.values.show(value))
				}
				if !yield(step) {
					return
				}
			}
		}
	}
}

func (x *interpreter) show(value stack.Ref) string {
	switch c := x.Cells[value]; c.Kind {
	case stack.Char:
		return strconv.QuoteRune(c.Char)
	case stack.String:
		return strconv.Quote(x.input[c.Start:c.End])
	case stack.Pair:
		return "(" + x.show(c.First) + ", " + x.show(c.Second) + ")"
	case stack.List:
		var elements []string
		for _, element := range x.Elements(value) {
			elements = append(elements, x.show(element))
		}
		return "[" + strings.Join(elements, ", ") + "]"
	case stack.Choice:
		return fmt.Sprintf("#%d %s", c.Index, x.show(c.First))
	case stack.Applied:
		// The text beside a structured argument would only say it all again.
		argument, _ := x.Argument(value)
		if argument == stack.None {
			argument = c.First
		}
		return fmt.Sprintf("f%d(%s)", c.Index, x.show(argument))
	}
	return "()"
}
