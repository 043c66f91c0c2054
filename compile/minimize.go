package compile

import (
	"slices"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/vm"
)

// minimize merges states that read the same class and have the same edges,
// until none are left. That is what shrinks a Group, whose edges carry no
// routines to tell them apart: a|a|a becomes one state. Priorities are kept,
// because of two threads in such states the later could never have won.
//
// Silent states are not merged. On a cycle of them, the order in which paths
// are tried depends on which state is entered again.
func minimize(states []vm.State) {
	merged := make([]int, len(states)) // the state that stands for each
	for i := range merged {
		merged[i] = i
	}
	find := func(i int) int {
		for merged[i] != i {
			i = merged[i]
		}
		return i
	}
	lastSeenFrom := make([]int, len(states))
	visit := 0
	byHash := map[uint64]int{}
	for changed := true; changed; {
		changed = false
		clear(byHash)
		// Most edges lead to later states, so a pass from the back does nearly everything.
		for i := len(states) - 1; i >= 0; i-- {
			if merged[i] != i {
				continue
			}
			// A second edge to a state would always find it entered already.
			s := &states[i]
			visit++
			edges := s.Edges[:0]
			for _, e := range s.Edges {
				if e.To = find(e.To); lastSeenFrom[e.To] != visit {
					lastSeenFrom[e.To], edges = visit, append(edges, e)
				}
			}
			s.Edges = edges
			// Equal edges imply equal stacks, but dead ends, as before an empty class, have none.
			if len(s.Class) == 0 || len(s.Edges) == 0 {
				continue
			}
			hash := hashState(s)
			if twin, ok := byHash[hash]; ok && sameState(s, &states[twin]) {
				merged[i], changed = twin, true
			} else {
				byHash[hash] = i
			}
		}
	}
}

func hashState(s *vm.State) uint64 {
	var hash uint64
	mix := func(n int) { hash = (hash ^ uint64(n)) * 0x9E3779B97F4A7C15 }
	mix(len(s.Class))
	for _, bound := range s.Class[:min(len(s.Class), 16)] {
		mix(int(bound))
	}
	for _, e := range s.Edges {
		mix(e.To)
		for _, in := range e.Routine {
			mix(in.Arg)
		}
	}
	return hash
}

func sameState(s, t *vm.State) bool {
	return s.Origin == t.Origin && slices.Equal(s.Class, t.Class) && slices.EqualFunc(s.Edges, t.Edges, func(a, b vm.Edge) bool {
		return a.To == b.To && slices.Equal(a.Routine, b.Routine)
	})
}

// mergeCharacters turns neighbouring branches of one character each into one
// class. Where no value tells them apart, a|b is [ab] with two threads too many.
func mergeCharacters(branches []*Regex) []*Regex {
	isCharacter := func(re *Regex) bool { return re.Op == MatchChar && re.Name == "" }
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
