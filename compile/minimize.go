package compile

import (
	"math/bits"
	"slices"

	"github.com/tyre/tyre/internal/base/charset"
)

// minimize merges states that read the same class and have the same edges,
// until none are left. That is what shrinks a Group, whose edges carry no
// routines to tell them apart: a|a|a becomes one state. Priorities are kept,
// because of two threads in such states the later could never have won.
//
// Silent states are not merged. On a cycle of them, the order in which paths
// are tried depends on which state is entered again.
func (g *graph) minimize() {
	n := len(g.states)
	tableSize := 2 << bits.Len(uint(n))
	memory := g.zeros(2*n + tableSize)
	m := minimizer{graph: g, twin: memory[:n], lastSeenIn: memory[n : 2*n], byHash: memory[2*n:]}
	for m.pass() {
		clear(m.byHash)
	}
}

// In its tables, 0 stands for no state. It is Start, which is never merged.
type minimizer struct {
	*graph
	twin       []int32 // the state that each has been merged into
	byHash     []int32 // the states of this pass, by open addressing
	lastSeenIn []int32 // the last visit that found an edge to each state
	visits     int32
}

// pass reports whether another is needed: it has merged a state to which it had
// already seen an edge. Most edges lead to later states, so it goes from the back.
func (m *minimizer) pass() (again bool) {
	earlierVisits := m.visits
	for i := int32(len(m.states)) - 1; i >= 0; i-- {
		if m.twin[i] != 0 {
			continue
		}
		m.redirectEdges(i)
		// Equal edges imply equal stacks, but dead ends, as before an empty class, have none.
		if s := &m.states[i]; !s.reads || s.edges.len() == 0 {
			continue
		}
		m.twin[i] = m.findOrAdd(i)
		again = again || m.twin[i] != 0 && m.lastSeenIn[i] > earlierVisits
	}
	return again
}

// redirectEdges leads the edges of state i past merged states. It drops a second
// edge to a state, which would always find that entered already.
func (m *minimizer) redirectEdges(i int32) {
	m.visits++
	edges, own := m.edgesOf(i), &m.states[i].edges
	own.end = own.start
	for _, e := range edges {
		for m.twin[e.to] != 0 {
			e.to = m.twin[e.to]
		}
		if m.lastSeenIn[e.to] != m.visits {
			m.lastSeenIn[e.to] = m.visits
			m.edges[own.end] = e
			own.end++
		}
	}
}

// findOrAdd returns a state of this pass that is the same as i, or else adds i and returns 0.
func (m *minimizer) findOrAdd(i int32) int32 {
	mask := uint32(len(m.byHash) - 1)
	for at := m.hash(i) & mask; ; at = (at + 1) & mask {
		other := m.byHash[at]
		if other == 0 {
			m.byHash[at] = i
			return 0
		}
		if m.sameState(i, other) {
			return other
		}
	}
}

func (g *graph) hash(i int32) uint32 {
	var hash uint64
	mix := func(n int32) { hash = (hash ^ hash>>32 ^ uint64(n)) * 0x9E3779B97F4A7C15 }
	mix(g.states[i].site)
	class := g.class(i)
	mix(int32(len(class)))
	for _, bound := range class[:min(len(class), 16)] {
		mix(bound)
	}
	for _, e := range g.edgesOf(i) {
		mix(e.to)
		for _, in := range g.routine(e.routine) {
			mix(int32(in.Arg))
		}
	}
	return uint32(hash >> 32)
}

func (g *graph) sameState(i, j int32) bool {
	sameEdge := func(a, b edge) bool { return a.to == b.to && slices.Equal(g.routine(a.routine), g.routine(b.routine)) }
	return g.states[i].site == g.states[j].site && slices.EqualFunc(g.edgesOf(i), g.edgesOf(j), sameEdge) && slices.Equal(g.class(i), g.class(j))
}

// mergeCharacters turns neighbouring branches of one character each into one
// class. Where no value tells them apart, a|b is [ab] with two threads too many.
func mergeCharacters(branches []*Regex) []*Regex {
	isCharacter := func(re *Regex) bool { return re.Op == MatchChar && re.Name == "" }
	if !slices.ContainsFunc(branches, isCharacter) {
		return branches
	}
	var merged []*Regex
	for len(branches) > 0 {
		n := 1
		for n < len(branches) && isCharacter(branches[0]) && isCharacter(branches[n]) {
			n++
		}
		next := branches[0]
		if n > 1 {
			sets := make([]charset.Set, n)
			for i := range sets {
				sets[i] = branches[i].Class
			}
			next = &Regex{Op: MatchChar, Class: charset.Union(sets...)}
		}
		merged, branches = append(merged, next), branches[n:]
	}
	return merged
}
