package lint

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/closure"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// An automaton is a machine seen without its priorities, its stack and its
// silent states. For `\d!-` it has a state that reads a digit and belongs to the
// mark, from which a step that leaves the mark leads to one that reads the dash
// and belongs to none.
//
// A step may pass assertions, so an input found here must still be tried.
type automaton struct {
	machine *vm.Machine
	program *vm.Program          // nil until something is run
	runs    map[string][]capture // by input
	slots   []*plan.Slot         // by the number of their function

	// These are by state.
	owner []*plan.Slot // the innermost value that takes its text, or nil
	edges [][]edge
	steps [][]step // nil until asked for

	walker     *closure.Walker[silentPath, edge]
	lacksSteps bool // some were beyond maxOptional
}

// A crossing says what happens on the way from one state to another to the
// values that take text.
type crossing uint8

const (
	opening crossing = 1 << iota
	closing
	skipping // one is passed whole, and so is empty

	numCrossings = 1 << iota
)

func (c crossing) opens() bool   { return c&opening != 0 }
func (c crossing) skips() bool   { return c&skipping != 0 }
func (c crossing) crosses() bool { return c&(opening|closing) != 0 }

// then returns the crossing of c followed by next.
func (c crossing) then(next crossing) crossing {
	if c.opens() && next&closing != 0 {
		c |= skipping
	}
	return c | next
}

type edge struct {
	to int
	crossing
}

// A step leads to the next state that reads, or to vm.Accept.
type step struct {
	edge
	asserts []int // the states with an assertion that it passes
}

// newAutomaton returns nil if re is too large.
func newAutomaton(re *compile.Regex) *automaton {
	machine, funcs, err := compile.Compile(re, compile.Unminimized)
	if err != nil {
		return nil
	}
	n := len(machine.States)
	a := &automaton{machine: machine, runs: map[string][]capture{}, owner: make([]*plan.Slot, n), edges: make([][]edge, n), steps: make([][]step, n), walker: newWalker(n)}
	for _, f := range funcs {
		a.slots = append(a.slots, f.(*plan.Slot))
	}
	a.readMachine()
	a.mergePrefixes()
	return a
}

func (a *automaton) class(state int) charset.Set { return a.machine.States[state].Class }

func (a *automaton) reads(state int) bool { return len(a.class(state)) > 0 }

// assertion returns what a state asserts, or nil.
func (a *automaton) assertion(state int) *look.Assertion {
	s := &a.machine.States[state]
	if s.Look == nil && s.Assert != 0 {
		return look.Of(s.Assert)
	}
	return s.Look
}

// takesText reports whether a function is that of a value which is not made of others.
func (a *automaton) takesText(function int) bool {
	return function != vm.NoFunc && a.slots[function].Value.Unmapped().Kind != plan.Frame
}

// readMachine fills in edges and owner.
func (a *automaton) readMachine() {
	type open struct {
		slot  *plan.Slot
		outer *open
	}
	opens := make([]*open, len(a.owner))
	opens[vm.Start] = new(open)
	for todo := []int{vm.Start}; len(todo) > 0; todo = todo[1:] {
		from := todo[0]
		for _, e := range a.machine.States[from].Edges {
			current, crossed := opens[from], crossing(0)
			for _, in := range e.Routine {
				switch {
				case in.Op == vm.Record && a.takesText(in.Arg):
					current, crossed = &open{a.slots[in.Arg], current}, crossed.then(opening)
				case in.Op == vm.EmitString && a.takesText(in.Arg):
					current, crossed = current.outer, crossed.then(closing)
				}
			}
			a.edges[from] = append(a.edges[from], edge{e.To, crossed})
			if opens[e.To] == nil { // the verifier has shown that all ways in agree
				opens[e.To], a.owner[e.To] = current, current.slot
				todo = append(todo, e.To)
			}
		}
	}
}

// mergePrefixes turns `warn|warning|wait` into `wa(rn(|ing)|it)`. Otherwise a
// search of pairs would meet every word of an enum with every other.
func (a *automaton) mergePrefixes() {
	waysIn := make([]int, len(a.edges))
	var todo []int
	for from, edges := range a.edges {
		todo = append(todo, from)
		for _, e := range edges {
			waysIn[e.to]++
		}
	}
	type prefix struct {
		char  rune
		owner *plan.Slot
		crossing
	}
	for ; len(todo) > 0; todo = todo[1:] {
		if len(a.edges[todo[0]]) < 2 {
			continue
		}
		first := map[prefix]int{}
		var kept []edge
		for _, e := range a.edges[todo[0]] {
			char, isLiteral := a.class(e.to).Only()
			key := prefix{char, a.owner[e.to], e.crossing}
			twin, hasTwin := first[key]
			switch {
			case !isLiteral || waysIn[e.to] > 1:
				kept = append(kept, e)
			case hasTwin:
				a.edges[twin] = append(a.edges[twin], a.edges[e.to]...)
				a.edges[e.to] = nil
			default:
				first[key] = e.to
				kept = append(kept, e)
			}
		}
		if len(kept) < len(a.edges[todo[0]]) { // some have gained edges, which may start alike in their turn
			for _, e := range kept {
				todo = append(todo, e.to)
			}
		}
		a.edges[todo[0]] = kept
	}
}

// stepsFrom returns the steps that can follow a state.
func (a *automaton) stepsFrom(state int) []step {
	if a.steps[state] == nil {
		a.steps[state] = a.stepsAlong(a.edges[state])
	}
	return a.steps[state]
}

// maxOptional bounds how many silent states one step passes. In `a?b?c?...` a
// step leads from each state to all that follow, which would be quadratic.
const maxOptional = 24

// A silentPath is a step that has not yet come to its end.
type silentPath struct {
	step
	length int // in silent states
}

// newWalker returns a walker that enters each of n states once with each crossing.
func newWalker(n int) *closure.Walker[silentPath, edge] {
	return closure.NewWalker(n*numCrossings, func(p silentPath, e edge) int {
		return e.to*numCrossings + int(p.then(e.crossing))
	})
}

// stepsAlong returns the steps that begin with one of edges. Of several to the
// same effect it keeps one, which passes no assertion if any does not.
func (a *automaton) stepsAlong(edges []edge) []step {
	steps := []step{}
	var postponed []step // those that have come to an assertion
	enter := func(p silentPath, e edge) (silentPath, []edge) {
		p.edge = edge{e.to, p.then(e.crossing)}
		switch {
		case e.to == vm.Accept || a.reads(e.to):
			steps = append(steps, p.step)
		case a.assertion(e.to) != nil:
			postponed = append(postponed, step{p.edge, append(slices.Clip(p.asserts), e.to)})
		case p.length < maxOptional:
			p.length++
			return p, a.edges[e.to]
		default:
			a.lacksSteps = true
		}
		return p, nil
	}
	a.walker.Advance()
	a.walker.Follow(silentPath{}, edges, enter)
	for i := 0; i < min(len(postponed), maxOptional); i++ {
		a.walker.Follow(silentPath{step: postponed[i]}, a.edges[postponed[i].to], enter)
	}
	a.lacksSteps = a.lacksSteps || len(postponed) > maxOptional
	return steps
}
