package grokexpr

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file separates the ways in which a pattern matches nothing from those in
// which it matches something. Grok drops a capture that is empty, and to say so
// in a tree, `(?<n>\d*)` becomes `(?<n>\d+)|`, and `(?<n>.*?)` becomes `|(?<n>.+?)`.
// A loop needs the same, since Onigmo leaves one after a turn that matches nothing.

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
			branches[i].Node = n.With(b.Node)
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
	least, most := n.LaterCounts()
	return repeat(n.Subs[0], least, most, n.Lazy)
}

// appendBranch joins b to a last branch of its kind, and leaves it out if it is
// empty and an earlier one matches the empty string everywhere.
func appendBranch(branches []branch, b branch) []branch {
	for _, earlier := range branches {
		if b.empty && earlier.empty && earlier.AlwaysMatches() {
			return branches
		}
	}
	if last := len(branches) - 1; last >= 0 && branches[last].empty == b.empty {
		branches[last].Node = choice(branches[last].Node, b.Node)
		return branches
	}
	return append(branches, b)
}

func anyOf(branches []branch) *pattern.Node {
	nodes := make([]*pattern.Node, len(branches))
	for i, b := range branches {
		nodes[i] = b.Node
	}
	return choice(nodes...)
}

// withoutEmpty returns what matches as mark does, but is no mark where it
// matches nothing, or nil if that is too large.
func withoutEmpty(mark *pattern.Node) *pattern.Node {
	branches := branchesOf(mark.Subs[0])
	for i, b := range branches {
		if !b.empty {
			branches[i].Node = mark.With(b.Node)
		}
	}
	if branches == nil || sizeOf(anyOf(branches)) > maxSize {
		return nil
	}
	return anyOf(branches)
}

// loop returns x* or x*? for an x that can match nothing, as loops whose turns
// cannot, or nil if there are none such. Where x is A|E|B, of which E is empty:
//
//	x*?  is  (A|B)*?
//	x*   is  A*(BA*)*?E
//
// If E can fail, as in (?:^|\s)*, then B comes before the exit where it does, so
// there A stands for A|(?!E)B, and B for EB.
func loop(x *pattern.Node, lazy bool) *pattern.Node {
	branches := branchesOf(x)
	if branches == nil {
		return nil
	}
	star := func(branches []branch, lazy bool) *pattern.Node {
		nonEmpty := slices.DeleteFunc(slices.Clone(branches), func(b branch) bool { return b.empty })
		if len(nonEmpty) == 0 {
			return sequence()
		}
		return repeat(anyOf(nonEmpty), 0, compile.Unbounded, lazy)
	}
	if lazy {
		return star(branches, true)
	}
	at := slices.IndexFunc(branches, func(b branch) bool { return b.empty })
	first, empty, later := branches[:at], branches[at].Node, branches[at+1:]
	if len(later) == 0 {
		return sequence(star(first, false), repeat(empty, 0, 1, false))
	}
	b, exit := later[0].Node, empty
	if !empty.AlwaysMatches() {
		unless, err := pattern.LookAround(empty, false, true)
		if err != nil || len(later) > 2 || len(later) == 2 && later[1].Marked {
			return nil
		}
		first = append(slices.Clip(first), branch{sequence(unless, b), false})
		b, exit = sequence(empty, b), sequence()
	}
	a := star(first, false)
	return sequence(a, repeat(sequence(b, a), 0, compile.Unbounded, true), exit)
}

// sizeOf counts the nodes of n. It stops soon after maxSize, however often parts are shared.
func sizeOf(n *pattern.Node) (size int) {
	for todo := []*pattern.Node{n}; len(todo) > 0 && size <= maxSize; size++ {
		last := len(todo) - 1
		todo = append(todo[:last], todo[last].Subs...)
	}
	return size
}
