//go:build gc && !purego

package vm

import (
	"strings"
	"testing"
)

// loopOfMarks returns the backtracker of a*, where each turn applies a function
// so many times to no text.
func loopOfMarks(t *testing.T, functions int) *backtracker {
	t.Helper()
	if !hasAdvance {
		t.Skip("no AVX2")
	}
	applied := &Type{Applied, []*Type{stringType}}
	list := &Type{List, []*Type{applied}}
	var turn []Instr
	for range functions {
		turn = append(turn, Instr{Op: Record}, Instr{Op: EmitString}, Instr{Transform, 0, applied}, Instr{ReducePair, 0, list})
	}
	p, err := Load(&Machine{Result: list, States: []State{
		Start: {Edges: []Edge{{[]Instr{{Push, 0, list}}, 2}}},
		2:     {Class: []rune{'a', 'a'}, Edges: []Edge{{turn, 2}, {nil, Accept}}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	return newWholeBacktracker(p)
}

func TestAdvanceReturnsNowAndThen(t *testing.T) {
	input := strings.Repeat("a", 1<<20)
	for _, functions := range []int{0, 1} { // one long scan, and many short moves
		b := loopOfMarks(t, functions)
		trail := &Trail{Marks: make([]Mark, 0, 3*len(input))}
		trail.forgetVisits(len(b.moves), len(input))
		if _, end, _ := advance(trail, b.start, input, 0); end > maxAdvance+maxMoveLength {
			t.Errorf("with %d functions, one call went to byte %d", functions, end)
		}
	}
}

func TestAdvanceLoadsOnlyTheMarksOfAMove(t *testing.T) {
	for functions := range 12 {
		for _, m := range loopOfMarks(t, functions).moves {
			if loaded := (len(m.marks) + markGroup - 1) / markGroup * markGroup; cap(m.marks) < loaded {
				t.Errorf("%d marks are loaded from memory for %d", loaded, cap(m.marks))
			}
		}
	}
}

func TestAdvanceStoresOnlyWithinTheTrail(t *testing.T) {
	const untouched = ^Mark(0)
	b, input := loopOfMarks(t, 1), strings.Repeat("a", 200)
	for room := range 20 {
		memory := make([]Mark, room+markGroup)
		for i := range memory {
			memory[i] = untouched
		}
		trail := &Trail{Marks: memory[:0:room]}
		trail.forgetVisits(len(b.moves), len(input))
		advance(trail, b.start, input, 0)
		for _, mark := range memory[room:] {
			if mark != untouched {
				t.Fatalf("with room for %d marks, advance wrote beyond them", room)
			}
		}
	}
}
