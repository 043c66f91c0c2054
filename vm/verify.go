package vm

import (
	"errors"
	"fmt"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/slab"
)

// A shape is what the verifier knows on entering a state. Its lists share
// their tails, so that following an edge costs no more than its routine.
type shape struct {
	stack   *stackOf[*Type]
	records *stackOf[recording] // each Record not yet emitted
	depth   int                 // of stack

	// floor is how many values lie below the innermost open Record of a function.
	floor int

	closedFloor int // the floor that the last EmitString of a function ended
}

// A recording is an open Record.
type recording struct {
	arg        int
	outerFloor int // the floor of the shape before it
}

type stackOf[T any] struct {
	top   T
	below *stackOf[T]
}

// A verifier is the memory for the stacks of one machine's shapes.
type verifier struct {
	types   slab.Slab[stackOf[*Type]]
	records slab.Slab[stackOf[recording]]
}

func (s *stackOf[T]) equal(t *stackOf[T], same func(T, T) bool) bool {
	for ; s != t; s, t = s.below, t.below {
		if s == nil || t == nil || !same(s.top, t.top) {
			return false
		}
	}
	return true
}

func (s shape) equal(t shape) bool {
	return s.floor == t.floor && s.stack.equal(t.stack, (*Type).equal) &&
		s.records.equal(t.records, func(a, b recording) bool { return a == b })
}

var (
	charType   = &Type{Kind: Char}
	stringType = &Type{Kind: String}
)

// verify stands in for the dependent types of Idris. It proves that each state
// is entered with one stack shape, that every instruction finds the operands
// it needs, and that Accept holds exactly the result. The executors rely on it
// and check nothing.
func verify(m *Machine) error {
	if err := checkGraph(m); err != nil {
		return err
	}
	var v verifier
	shapes := make([]shape, len(m.States))
	known := make([]bool, len(m.States))
	shapes[Accept] = shape{stack: &stackOf[*Type]{top: m.Result}}
	known[Start], known[Accept] = true, true
	for todo := []int{Start}; len(todo) > 0; {
		from := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		state := &m.States[from]
		for _, edge := range state.Edges {
			after, err := v.run(shapes[from], edge.Routine, len(state.Class) > 0)
			switch {
			case err != nil:
			case !known[edge.To]:
				shapes[edge.To], known[edge.To] = after, true
				todo = append(todo, edge.To)
			case !after.equal(shapes[edge.To]):
				err = fmt.Errorf("it leaves %v, but the state takes %v", after, shapes[edge.To])
			}
			if err != nil {
				return fmt.Errorf("edge from state %d to state %d: %w", from, edge.To, err)
			}
		}
	}
	return nil
}

func checkGraph(m *Machine) error {
	if len(m.States) <= Accept || m.Result == nil {
		return errors.New("it lacks a start state, an accepting state or a result type")
	}
	if len(m.States[Accept].Edges) > 0 {
		return errors.New("an edge leaves the accepting state")
	}
	for i, state := range m.States {
		reads := len(state.Class) > 0
		switch {
		case !charset.Set(state.Class).Valid():
			return fmt.Errorf("state %d: its class is not a sorted list of ranges", i)
		case reads && state.Assert != 0:
			return fmt.Errorf("state %d both reads and asserts", i)
		case state.Look != nil && state.Assert != look.Op:
			return fmt.Errorf("state %d has a look-around, but asserts something else", i)
		case i <= Accept && (reads || state.Assert != 0):
			return fmt.Errorf("state %d may neither read nor assert", i)
		}
		for _, edge := range state.Edges {
			if edge.To <= Start || edge.To >= len(m.States) {
				return fmt.Errorf("state %d: no edge may lead to state %d", i, edge.To)
			}
		}
	}
	return nil
}

// run returns the shape that a routine leaves.
func (v *verifier) run(s shape, routine []Instr, hasRead bool) (shape, error) {
	// Fast executors report a function's marks at its Record and EmitString,
	// and the stack has them at its Transform. Tying the last two together
	// makes the reports the same.
	awaited, paired := NoFunc, false
	for _, in := range routine {
		applies := in.Op == Transform && in.Type.is(Applied)
		switch {
		case applies && (awaited == NoFunc || in.Arg != awaited):
			return s, fmt.Errorf("%v does not follow the EmitString of its text", in)
		case applies:
			awaited = NoFunc
		case awaited != NoFunc && in.Op == ReducePair && in.Type.is(Pair) && !paired:
			paired = true
		case awaited != NoFunc:
			return s, fmt.Errorf("%v comes between f%d and its text", in, awaited)
		case in.Op == EmitString:
			awaited, paired = in.Arg, false
		}
		if err := v.execute(&s, in, hasRead); err != nil {
			return s, fmt.Errorf("%v: %w", in, err)
		}
	}
	if awaited != NoFunc {
		return s, fmt.Errorf("f%d is not applied to its text", awaited)
	}
	return s, nil
}

func (v *verifier) execute(s *shape, in Instr, hasRead bool) error {
	t := in.Type
	var operands []*Type
	switch {
	case in.Op == Record:
		if in.Arg < NoFunc || in.Arg > maxFunc {
			return fmt.Errorf("there is no function %d", in.Arg)
		}
		s.records = v.records.New(stackOf[recording]{recording{in.Arg, s.floor}, s.records})
		if in.Arg != NoFunc {
			s.floor = s.depth
		}
		return nil
	case in.Op == EmitString:
		if s.records == nil || s.records.top.arg != in.Arg {
			return errors.New("no matching Record is open")
		}
		if in.Arg != NoFunc {
			s.closedFloor, s.floor = s.floor, s.records.top.outerFloor
		}
		s.records, t = s.records.below, stringType
	case in.Op == PushChar:
		if !hasRead {
			return errors.New("no character has just been read")
		}
		t = charType
	case in.Op == Push && (t.is(Unit) || t.is(List) && len(t.Parts) == 1):
	case in.Op == ReducePair && t.is(Pair) && len(t.Parts) == 2,
		in.Op == Transform && t.is(Applied) && len(t.Parts) == 1:
		operands = t.Parts
	case in.Op == ReducePair && t.is(List) && len(t.Parts) == 1:
		operands = []*Type{t, t.Parts[0]}
	case in.Op == Transform && t.is(Choice) && 0 <= in.Arg && in.Arg < len(t.Parts):
		operands = t.Parts[in.Arg : in.Arg+1]
	default:
		return fmt.Errorf("it cannot yield %v", t)
	}
	for i := len(operands) - 1; i >= 0; i-- {
		if s.stack == nil {
			return fmt.Errorf("it needs %v, but the stack is empty", operands[i])
		}
		if !s.stack.top.equal(operands[i]) {
			return fmt.Errorf("it needs %v, but the stack holds %v", operands[i], s.stack.top)
		}
		s.stack, s.depth = s.stack.below, s.depth-1
	}
	// The stack has a function's marks around those of its argument, and the fast
	// executors have them around those of its text. So the two must be the same.
	switch applies := in.Op == Transform && t.is(Applied); {
	case s.depth < s.floor, applies && s.depth < s.closedFloor:
		return errors.New("it takes a value that was pushed before the Record of a function")
	case applies && s.depth > s.closedFloor:
		return errors.New("it leaves out a value that was pushed after its Record")
	}
	s.stack, s.depth = v.types.New(stackOf[*Type]{t, s.stack}), s.depth+1
	return nil
}

func (s shape) String() string {
	text := ""
	for rest := s.stack; rest != nil; rest = rest.below {
		text = " " + rest.top.String() + text
	}
	text = "<" + text + " >"
	for rest := s.records; rest != nil; rest = rest.below {
		text += " recording"
	}
	return text
}
