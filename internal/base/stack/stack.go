// Package stack holds the values that a machine builds while it runs. Package
// vm pushes them, and package reference reads the one that is left at the end.
//
// After (a|b)* has matched "ab", that value is the list [#0 'a', #1 'b']: two
// choices, each with the index of its branch and the character that it read.
package stack

import "slices"

// A Stack is a stack of values. They live in one slice and refer to each other
// by index, so that building them allocates nothing.
type Stack struct {
	Cells  []Cell
	Values []Ref // the stack proper, the top last
}

// A Ref is the index of a Cell.
type Ref int

// None is the Ref of no cell.
const None Ref = -1

// A Cell is one value. Its Kind says which of the other fields have a meaning.
type Cell struct {
	Kind          Kind
	Char          rune // of a Char
	Index         int  // the branch of a Choice, or the function of an Applied
	Start, End    int  // the offsets of a String in the input
	First, Second Ref  // see the kinds
}

// A Kind is the form of a value. The kinds are those of vm.Kind, in its order.
type Kind uint8

// The kinds.
const (
	Unit Kind = iota
	Char
	String
	Pair    // of First and Second
	List    // empty if First is None; otherwise the list First with Second appended
	Choice  // holds First
	Applied // a function of First
)

// Reset empties s and keeps its memory.
func (s *Stack) Reset() { s.Cells, s.Values = s.Cells[:0], s.Values[:0] }

// Push puts a new value on top.
func (s *Stack) Push(c Cell) {
	s.Values = append(s.Values, Ref(len(s.Cells)))
	s.Cells = append(s.Cells, c)
}

// Pop takes the top value off. Its cell stays, to be a part of another.
func (s *Stack) Pop() Ref {
	top := s.Top()
	s.Values = s.Values[:len(s.Values)-1]
	return top
}

// Top returns the top value.
func (s *Stack) Top() Ref { return s.Values[len(s.Values)-1] }

// Elements returns the elements of a list, in order.
func (s *Stack) Elements(list Ref) []Ref {
	var elements []Ref
	for c := s.Cells[list]; c.First != None; c = s.Cells[c.First] {
		elements = append(elements, c.Second)
	}
	slices.Reverse(elements)
	return elements
}

// Argument returns what the function of an Applied receives: the value of its
// part, or None if the part yields nothing but its text; and that text.
func (s *Stack) Argument(applied Ref) (value Ref, text Cell) {
	argument := s.Cells[s.Cells[applied].First]
	if argument.Kind == Pair {
		return argument.First, s.Cells[argument.Second]
	}
	return None, argument
}
