package vm

import (
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/stack"
)

// An interpreter executes the instructions of the winning path.
type interpreter struct {
	*stack.Stack
	input   string
	records []int // where each open Record began
	todo    []pending
}

const none = -1

func (x *interpreter) reset(s *stack.Stack, input string) {
	s.Reset()
	x.Stack, x.input, x.records = s, input, x.records[:0]
}

func pop[T any](list *[]T) T {
	last := len(*list) - 1
	v := (*list)[last]
	*list = (*list)[:last]
	return v
}

// execute runs one verified instruction at offset pos.
func (x *interpreter) execute(in Instr, pos int) {
	switch in.Op {
	case Push:
		x.Push(stack.Cell{Kind: stack.Kind(in.Type.Kind), First: stack.None})
	case PushChar:
		char, _ := utf8.DecodeLastRuneInString(x.input[:pos])
		x.Push(stack.Cell{Kind: stack.Char, Char: char})
	case ReducePair:
		second := x.Pop()
		first := x.Pop()
		x.Push(stack.Cell{Kind: stack.Kind(in.Type.Kind), First: first, Second: second})
	case Transform:
		x.Push(stack.Cell{Kind: stack.Kind(in.Type.Kind), First: x.Pop(), Index: in.Arg})
	case Record:
		x.records = append(x.records, pos)
	case EmitString:
		x.Push(stack.Cell{Kind: stack.String, Start: pop(&x.records), End: pos})
	}
}

// A pending is a value still to be read, or with stack.None a mark to be written.
type pending struct {
	value stack.Ref
	mark  Mark
}

// appendMarks reads the result and says where it applies functions. It does
// not recurse, because a list is as deep as it is long.
func (x *interpreter) appendMarks(marks []Mark) []Mark {
	first := len(marks)
	x.todo = append(x.todo[:0], pending{value: x.Top()})
	for len(x.todo) > 0 { // from the last mark to the first, which keeps todo short
		next := pop(&x.todo)
		if next.value == stack.None {
			marks = append(marks, next.mark)
			continue
		}
		switch c := &x.Cells[next.value]; c.Kind {
		case stack.Pair, stack.List:
			if c.First != stack.None {
				x.todo = append(x.todo, pending{value: c.First}, pending{value: c.Second})
			}
		case stack.Choice:
			x.todo = append(x.todo, pending{value: c.First})
		case stack.Applied:
			_, text := x.Argument(next.value)
			marks = append(marks, newMark(c.Index, true)+Mark(text.End))
			x.todo = append(x.todo, pending{stack.None, newMark(c.Index, false) + Mark(text.Start)}, pending{value: c.First})
		}
	}
	slices.Reverse(marks[first:])
	return marks
}
