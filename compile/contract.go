package compile

import (
	"slices"

	"github.com/tyre/tyre/vm"
)

// maxCopiedRoutine keeps contraction from copying a long routine to many edges.
const maxCopiedRoutine = 32

// contract removes the silent states that have only one way in or one way out,
// by giving their edges to their predecessors. No path could die in such a
// state that would not die just before or just after it. The others stay:
// removing them would multiply ways in by ways out.
func (g *graph) contract() {
	c := contraction{g, g.zeros(len(g.states))}
	for _, e := range g.edges {
		c.waysIn[e.to]++
	}
	for i := range g.states {
		c.visit(int32(i))
	}
}

type contraction struct {
	*graph
	waysIn []int32
}

type progress uint8

const (
	untouched progress = iota
	underWay
	finished
)

func (c *contraction) visit(i int32) {
	s := &c.states[i]
	if s.progress != untouched {
		return
	}
	s.progress = underWay
	old := c.edgesOf(i)
	for _, e := range old {
		if c.isSilent(e.to) {
			c.visit(e.to)
		}
	}
	if slices.ContainsFunc(old, c.bypasses) {
		start := len(c.edges)
		for _, e := range old {
			if !c.bypasses(e) {
				c.edges = append(c.edges, e)
				continue
			}
			first := len(c.edges)
			c.edges = append(c.edges, c.edgesOf(e.to)...)
			for k := first; k < len(c.edges) && e.routine.len() > 0; k++ {
				c.edges[k].routine = c.joined(e.routine, c.edges[k].routine)
			}
		}
		s.edges = spanFrom(start, c.edges)
	}
	for _, e := range c.edgesOf(i) {
		s.longestRoutine = max(s.longestRoutine, uint8(min(e.routine.len(), maxCopiedRoutine+1)))
	}
	s.progress = finished
}

func (c *contraction) isSilent(i int32) bool {
	s := &c.states[i]
	return !s.reads && c.leaves[s.leaf].Assert == 0 && i != vm.Accept
}

// bypasses reports whether e is to be replaced by the edges of its target.
func (c *contraction) bypasses(e edge) bool {
	to := &c.states[e.to]
	if !c.isSilent(e.to) || to.progress != finished || c.waysIn[e.to] > 1 && to.edges.len() > 1 {
		return false
	}
	return to.edges.len() == 0 || e.routine.len()+int(to.longestRoutine) <= maxCopiedRoutine
}

// joined returns the routine that runs first and then second.
func (g *graph) joined(first, second span) span {
	switch {
	case first.len() == 0:
		return second
	case second.len() == 0:
		return first
	case first.end == second.start:
		return span{first.start, second.end}
	}
	start := len(g.instrs)
	g.instrs = append(g.instrs, g.routine(first)...)
	g.instrs = append(g.instrs, g.routine(second)...)
	return spanFrom(start, g.instrs)
}
