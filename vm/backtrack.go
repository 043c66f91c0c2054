package vm

import (
	"github.com/tyre/tyre/internal/base/backtrack"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
)

// This file hands a machine and an input to the executor Runs, which is package backtrack.

// graphHolder is an alias so that the field that embeds it is not exported.
type graphHolder = backtrack.Holder

func (p *Program) newGraphs() {
	states := p.graphStates
	for extent := range numExtents {
		p.graphs[extent] = backtrack.New(states, backtrack.Extent(extent))
	}
	p.graphHolder = backtrack.Hold(p.graphs[Whole])
}

func (p *Program) graphStates() []backtrack.State {
	marks := make([][]uint64, len(p.routines))
	for i, r := range p.routines {
		for _, mark := range r.marks {
			marks[i] = append(marks[i], uint64(mark))
		}
	}
	states := make([]backtrack.State, len(p.states))
	for i, s := range p.states {
		edges := make([]backtrack.Edge, len(s.edges))
		for j, e := range s.edges {
			edges[j] = backtrack.Edge{Marks: marks[e.routine], To: int(e.to)}
		}
		states[i] = backtrack.State{Class: s.class.set, Assertion: s.look, Edges: edges}
		if s.assert != 0 && s.look == nil {
			states[i].Assertion = look.Of(s.assert)
		}
	}
	return states
}

// runBacktracker is Run for the backtracker alone. If that gives up, no match
// begins before the offset that it returns.
func (p *Program) runBacktracker(t *Trail, input string, from int, goal Goal) (probe.Outcome, int) {
	switch {
	case p.executors&Runs == 0:
		return probe.NotTried, from
	case goal.Preference != First:
		return probe.ByLength, from
	}
	lastResort := p.executors&DFA == 0 || t.dfaGaveUp
	result := backtrack.Run(p.graphs[goal.Extent], &t.choices, &t.Marks, input, from, lastResort)
	if result.Outcome == probe.Matched {
		t.Start, t.End = result.Start, result.End
	}
	probe.In(&t.holder).Seen = result.Seen + p.ahead
	return result.Outcome, result.Start
}
