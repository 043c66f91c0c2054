package grokexpr

import (
	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/pattern"
)

// This file separates the ways in which a pattern matches nothing from those in
// which it matches something. Grok drops a capture that is empty, and to say so
// in a tree, `(?<n>\d*)` becomes `(?<n>\d+)|`, and `(?<n>.*?)` becomes `|(?<n>.+?)`.

// A branch is one alternative of a pattern. It matches only the empty string, or never that.
type branch struct {
	*pattern.Node
	empty bool
}

// maxBranches is far more than a field needs. Each optional assertion in a row doubles them.
const maxBranches = 256

// branchesOf returns alternatives that together match as n does, with the same
// priorities, or nil if there are too many.
func branchesOf(n *pattern.Node) []branch {
	var branches []branch
	add := func(before *pattern.Node, more []branch) bool {
		for _, b := range more {
			branches = appendBranch(branches, branch{sequence(before, b.Node), b.empty})
		}
		return more != nil && len(branches) <= maxBranches
	}
	// then adds the branches of head followed by tail. afterEmpty gives those of
	// what follows where head has matched nothing.
	then := func(head, tail *pattern.Node, afterEmpty []branch) bool {
		heads := branchesOf(head)
		for _, b := range heads {
			if !b.empty {
				branches = appendBranch(branches, branch{sequence(b.Node, tail), false})
			} else if !add(b.Node, afterEmpty) {
				return false
			}
		}
		return heads != nil
	}
	nothing := []branch{{sequence(), true}}

	ok := true
	switch {
	case !n.MatchesEmpty():
		return []branch{{n, false}}
	case len(n.Subs) == 0:
		return []branch{{n, true}}
	case n.Op == pattern.Alt:
		for _, sub := range n.Subs {
			ok = ok && add(sequence(), branchesOf(sub))
		}
	case n.Op == pattern.Keep:
		branches = branchesOf(n.Subs[0])
		for i, b := range branches {
			if !b.empty {
				branches[i].Node = n.With(b.Node)
			}
		}
	case n.Op == pattern.Concat:
		tail := sequence(n.Subs[1:]...)
		ok = then(n.Subs[0], tail, branchesOf(tail))
	case n.Min > 0:
		tail := laterTurns(n)
		ok = then(n.Subs[0], tail, branchesOf(tail))
	case n.Lazy:
		ok = add(sequence(), nothing) && then(n.Subs[0], laterTurns(n), nothing)
	default: // a turn that matches nothing is the last
		ok = then(n.Subs[0], laterTurns(n), nothing) && add(sequence(), nothing)
	}
	if !ok {
		return nil
	}
	return branches
}

// laterTurns returns what is left of a repeat after its first turn.
func laterTurns(n *pattern.Node) *pattern.Node {
	most := n.Max
	if most != compile.Unbounded {
		most--
	}
	return repeat(n.Subs[0], max(n.Min-1, 0), most, n.Lazy)
}

// appendBranch joins b to a last branch of its kind, and leaves it out if it is
// empty and an earlier one matches the empty string everywhere.
func appendBranch(branches []branch, b branch) []branch {
	for _, earlier := range branches {
		if b.empty && earlier.empty && alwaysMatches(earlier.Node) {
			return branches
		}
	}
	if last := len(branches) - 1; last >= 0 && branches[last].empty == b.empty {
		branches[last].Node = choice(branches[last].Node, b.Node)
		return branches
	}
	return append(branches, b)
}

// alwaysMatches reports whether n can match the empty string whatever is around it.
func alwaysMatches(n *pattern.Node) bool {
	matching := 0
	for _, sub := range n.Subs {
		if alwaysMatches(sub) {
			matching++
		}
	}
	switch n.Op {
	case pattern.Alt:
		return matching > 0
	case pattern.Repeat:
		return matching > 0 || n.Min == 0
	case pattern.Concat, pattern.Keep:
		return matching == len(n.Subs)
	}
	return false
}

func anyOf(branches []branch) *pattern.Node {
	nodes := make([]*pattern.Node, len(branches))
	for i, b := range branches {
		nodes[i] = b.Node
	}
	return choice(nodes...)
}
