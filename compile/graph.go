package compile

import (
	"slices"

	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/vm"
)

// A graph is a machine while it is being built. Thompson's construction makes
// about twice the states and edges that survive, so these are small and hold
// indexes in place of pointers, and only the survivors become a vm.Machine.
type graph struct {
	states []state
	edges  []edge
	instrs []vm.Instr
	leaves []*Regex // the MatchChars and Asserts; the first is an Empty, for silent states
	sites  []*origin.Site

	counters []int32 // see [graph.zeros]
}

type state struct {
	leaf, site int32
	edges      span
	reads      bool

	// For its contraction.
	progress       progress
	longestRoutine uint8 // of its edges once that is finished, or any length that is too long to copy
}

type edge struct {
	to      int32
	routine span
}

// A span is a stretch of a graph's edges or instructions.
type span struct{ start, end int32 }

func (s span) len() int { return int(s.end - s.start) }

// spanFrom returns the span of what has been appended to list since it had that length.
func spanFrom[T any](start int, list []T) span { return span{int32(start), int32(len(list))} }

const silent = 0 // the leaf of a state that neither reads nor asserts

var silentLeaf = &Regex{Op: Empty}

// reset empties g and keeps its memory.
func (g *graph) reset() {
	clear(g.instrs)
	clear(g.leaves)
	clear(g.sites)
	g.states, g.edges, g.instrs, g.leaves, g.sites = g.states[:0], g.edges[:0], g.instrs[:0], g.leaves[:0], g.sites[:0]
}

func (g *graph) edgesOf(i int32) []edge {
	return g.edges[g.states[i].edges.start:g.states[i].edges.end]
}

func (g *graph) routine(s span) []vm.Instr { return g.instrs[s.start:s.end] }

func (g *graph) class(i int32) []rune { return g.leaves[g.states[i].leaf].Class }

// zeros returns n of them, which are valid until the next call.
func (g *graph) zeros(n int) []int32 {
	g.counters = slices.Grow(g.counters[:0], n)[:n]
	clear(g.counters)
	return g.counters
}

// A link is an edge with the state that it leaves.
type link struct {
	from int32
	edge
}

// setEdges gives each state its links as edges, in their order.
func (g *graph) setEdges(links []link) {
	counts := g.zeros(len(g.states))
	for _, l := range links {
		counts[l.from]++
	}
	var start int32
	for i, count := range counts {
		g.states[i].edges = span{start, start}
		start += count
	}
	g.edges = slices.Grow(g.edges, 2*len(links))[:len(links)] // contracting adds about as many again
	for _, l := range links {
		own := &g.states[l.from].edges
		g.edges[own.end] = l.edge
		own.end++
	}
}

// reachable returns the states that Start leads to, in their old order.
func (g *graph) reachable() []vm.State {
	const reached = 1
	number := g.zeros(len(g.states))
	number[vm.Start], number[vm.Accept] = reached, reached
	stateCount, edgeCount, instrCount := 2, 0, 0
	for todo := append(make([]int32, 0, 32), vm.Start); len(todo) > 0; {
		edges := g.edgesOf(todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		edgeCount += len(edges)
		for _, e := range edges {
			instrCount += e.routine.len()
			if number[e.to] != reached {
				number[e.to] = reached
				stateCount++
				todo = append(todo, e.to)
			}
		}
	}
	const dropped = -1
	var next int32
	for i := range number {
		if number[i] == reached {
			number[i] = next
			next++
		} else {
			number[i] = dropped
		}
	}

	states, edges, instrs := make([]vm.State, stateCount), make([]vm.Edge, edgeCount), make([]vm.Instr, instrCount)
	for i, s := range g.states {
		if number[i] == dropped {
			continue
		}
		kept := &states[number[i]]
		kept.Origin = g.sites[s.site]
		if leaf := g.leaves[s.leaf]; s.reads {
			kept.Class = leaf.Class
		} else {
			kept.Assert, kept.Look = leaf.Assert, leaf.Look
		}
		kept.Edges = take(&edges, s.edges.len())
		for k, e := range g.edgesOf(int32(i)) {
			kept.Edges[k].To = int(number[e.to])
			if e.routine.len() > 0 {
				kept.Edges[k].Routine = take(&instrs, e.routine.len())
				copy(kept.Edges[k].Routine, g.routine(e.routine))
			}
		}
	}
	return states
}

// take cuts the first n elements off list, and returns them.
func take[T any](list *[]T, n int) []T {
	first := (*list)[:n:n]
	*list = (*list)[n:]
	return first
}
