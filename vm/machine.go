// Package vm runs the Moore machines that package compile builds from typed
// regular expressions. Most programs use package tyre and never import it.
//
// A [Machine] is an automaton whose edges carry routines: lists of typed
// instructions over a stack of values. [Load] verifies the routines and returns
// a [Program]. The stack never steers control, so every executor finds the
// winning path first and only then says what values lie along it.
//
// One executor, [Threads], runs every machine in time linear in the input and
// defines the results. The others are faster, may decline a machine or give up
// on an input, and otherwise give the same results.
package vm

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/base/look"
)

// A Machine is a nondeterministic automaton with priorities.
type Machine struct {
	States []State // indexed by [Start], [Accept] and [Edge.To]
	Result *Type   // what the stack holds at Accept
}

// Every machine has these two states. Neither reads or asserts anything. No
// edge enters Start and none leaves Accept.
const (
	Start  = 0
	Accept = 1
)

// A State reads one character or none, and then follows its edges, the first
// having the highest priority. A path dies when it enters a state that another
// has entered at the same place in the input.
type State struct {
	Class  []rune         // what it reads, as sorted ranges lo, hi, lo, hi, ...; empty if it is silent
	Assert syntax.EmptyOp // what must hold for a silent state to be entered
	Edges  []Edge
	Origin any // whatever the machine's maker wants to know about the state later

	// Look, if not nil, is the look-around that Assert stands for.
	// Only the pattern language makes one.
	Look *look.Assertion
}

// An Edge runs a routine and enters a state.
type Edge struct {
	Routine []Instr
	To      int
}

// An Op is the operation of an instruction.
type Op uint8

// The operations, with the top of the stack before and after.
const (
	Push       Op = iota // → Type: a unit or an empty list
	PushChar             // → Char: the character just read
	ReducePair           // X, Y → Type: the pair (X, Y), or the list X with Y appended
	Transform            // X → Type: branch Arg of a choice, or function Arg applied to X
	Record               // starts collecting text, for function Arg or for NoFunc
	EmitString           // → String: the text since the Record with the same Arg
)

// NoFunc is the Arg of a Record and an EmitString whose text no function receives.
const NoFunc = -1

// An Instr is one typed instruction.
//
// Functions are known by number, and the machine does not call them: it
// reports where the winning path applies each, as a pair of marks. A function
// receives the text of its part, so its Transform must follow that text's
// EmitString, with at most a ReducePair between them, and must take all the
// values pushed since that text's Record and no others.
type Instr struct {
	Op   Op
	Arg  int
	Type *Type // of the value that Push, ReducePair or Transform leaves
}

func (in Instr) String() string {
	switch {
	case in.Op == Push && in.Type.is(List):
		return "Push []"
	case in.Op == Push:
		return "Push ()"
	case in.Op == PushChar:
		return "PushChar"
	case in.Op == ReducePair && in.Type.is(List):
		return "ReducePair append"
	case in.Op == ReducePair:
		return "ReducePair pair"
	case in.Op == Transform && in.Type.is(Choice):
		return fmt.Sprintf("Transform branch %d", in.Arg)
	case in.Op == Transform:
		return fmt.Sprintf("Transform f%d", in.Arg)
	case in.Op == Record:
		return "Record"
	case in.Op == EmitString:
		return "EmitString"
	}
	return fmt.Sprintf("Op(%d)", in.Op)
}

// A Kind is the outermost form of a Type.
type Kind uint8

// The kinds, with what a type of each has as its parts.
const (
	Unit    Kind = iota
	Char         // one character
	String       // a stretch of the input
	Pair         // the two halves
	List         // the element
	Choice       // one part for each branch
	Applied      // the result of a function: its argument
)

// A Type is the type of a value on the stack.
type Type struct {
	Kind  Kind
	Parts []*Type
}

func (t *Type) is(kind Kind) bool { return t != nil && t.Kind == kind }

func (t *Type) equal(u *Type) bool {
	return t == u || t != nil && u.is(t.Kind) && slices.EqualFunc(t.Parts, u.Parts, (*Type).equal)
}

func (t *Type) String() string {
	if t == nil {
		return "nothing"
	}
	parts := make([]string, len(t.Parts))
	for i, part := range t.Parts {
		parts[i] = part.String()
	}
	switch t.Kind {
	case Unit:
		return "()"
	case Char:
		return "Char"
	case String:
		return "String"
	case Pair:
		return "(" + strings.Join(parts, ", ") + ")"
	case List:
		return "[" + strings.Join(parts, ", ") + "]"
	case Choice:
		return "(" + strings.Join(parts, " | ") + ")"
	}
	return "f(" + strings.Join(parts, ", ") + ")"
}
