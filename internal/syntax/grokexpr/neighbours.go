package grokexpr

import (
	"regexp/syntax"
	"slices"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file drops the assertions that the pattern around them makes true.
// Definitions guard both their ends, since they do not know where they will be
// used. In ` %{WORD} `, which is ` \b\w+\b `, the spaces do that already.

// A side is a direction from a position.
type side int

const (
	before side = iota
	after
)

// A neighbour says what can be next to a position, on one side.
type neighbour struct {
	chars charset.Set
	ends  bool // the text may end there
	open  bool // the node next to the position may be empty, so what lies beyond counts too
}

var unknown = neighbour{chars: charset.Any, ends: true}

// What an anchor says of the side on which it looks.
var anchored = [2]map[syntax.EmptyOp]neighbour{
	before: {syntax.EmptyBeginText: {ends: true}, syntax.EmptyBeginLine: {chars: charset.Single('\n'), ends: true}},
	after:  {syntax.EmptyEndText: {ends: true}, syntax.EmptyEndLine: {chars: charset.Single('\n'), ends: true}},
}

func (n neighbour) or(other neighbour) neighbour {
	return neighbour{union(n.chars, other.chars), n.ends || other.ends, n.open || other.open}
}

// then returns the neighbour of a position that has n next to it, and beyond that, far.
func (n neighbour) then(far neighbour) neighbour {
	if !n.open {
		return n
	}
	n.open = false
	return n.or(far)
}

func (n neighbour) always(set charset.Set) bool { return !n.ends && within(n.chars, set) }
func (n neighbour) never(set charset.Set) bool  { return !n.chars.Overlaps(set) }

func union(s, t charset.Set) charset.Set {
	if len(s) == 0 || slices.Equal(s, t) {
		return t
	}
	return charset.Union(s, t)
}

// edges remembers, for each side, what a node looks like from a position that has it on that side.
type edges [2]map[*pattern.Node]neighbour

func (e edges) of(n *pattern.Node, s side) neighbour {
	if n.Op == pattern.Literal || n.Op == pattern.Class {
		return neighbour{chars: n.Set}
	}
	if edge, ok := anchored[s][n.Assert]; ok {
		return edge
	}
	edge, known := e[s][n]
	if known {
		return edge
	}
	edge.open = n.Op != pattern.Alt
	for i := range n.Subs {
		if s == before {
			i = len(n.Subs) - 1 - i
		}
		if n.Op == pattern.Alt {
			edge = edge.or(e.of(n.Subs[i], s))
		} else if edge.open {
			edge = edge.then(e.of(n.Subs[i], s))
		}
	}
	edge.open = edge.open || n.Op == pattern.Repeat && n.Min == 0
	e[s][n] = edge
	return edge
}

// simplified returns n without the assertions that hold on every path to a
// match. A path that one of them would have stopped fails a little later.
func simplified(n *pattern.Node) *pattern.Node {
	return edges{{}, {}}.simplify(n, [2]neighbour{unknown, unknown})
}

func (e edges) simplify(n *pattern.Node, around [2]neighbour) *pattern.Node {
	switch {
	case n.Look != nil:
		return settle(n, around)
	case len(n.Subs) == 0:
		return n
	case n.Op == pattern.Concat:
		return e.simplifySequence(n.Subs, around)
	case n.Op == pattern.Repeat && n.Max != 1: // a turn may have another beside it
		for s := range around {
			around[s] = around[s].or(e.of(n, side(s)).then(around[s]))
		}
	case n.Op == pattern.Alt:
		n = withoutDeadAssertions(n)
	}
	return rebuilt(n, func(sub *pattern.Node) *pattern.Node { return e.simplify(sub, around) })
}

func (e edges) simplifySequence(items []*pattern.Node, around [2]neighbour) *pattern.Node {
	following := make([]neighbour, len(items))
	for i, item := range slices.Backward(items) {
		following[i] = around[after]
		around[after] = e.of(item, after).then(around[after])
	}
	simple := make([]*pattern.Node, len(items))
	for i, item := range items {
		simple[i] = e.simplify(item, [2]neighbour{around[before], following[i]})
		around[before] = e.of(item, before).then(around[before])
	}
	return sequence(simple...)
}

// withoutDeadAssertions drops the \b of `\.?|\b`, which can only match where the first branch has.
func withoutDeadAssertions(alt *pattern.Node) *pattern.Node {
	var live []*pattern.Node
	for _, sub := range alt.Subs {
		if sub.Op != pattern.Assert || !slices.ContainsFunc(live, (*pattern.Node).AlwaysMatches) {
			live = append(live, sub)
		}
	}
	return alt.With(live...)
}

// settle returns what is left to check of a look-around.
func settle(n *pattern.Node, around [2]neighbour) *pattern.Node {
	if n.Look == wordBoundary().Look { // if one side is known, only the other needs a look
		switch word := wordChars(); {
		case around[after].always(word):
			n = notAfterWord()
		case around[before].always(word):
			n = notBeforeWord()
		case around[after].never(word):
			n = afterWord()
		case around[before].never(word):
			n = beforeWord()
		}
	}
	following := around[after].samples(n.Look.Classes)
	for _, previous := range around[before].samples(n.Look.Classes) {
		for _, next := range following {
			if text, pos := look.Between(previous, next); n.Look.Test(&text, pos) != look.Holds {
				return n
			}
		}
	}
	return sequence()
}

// samples returns one character of n for each kind that the classes tell apart,
// and look.Edge if the text may end.
func (n neighbour) samples(classes []charset.Set) (chars []rune) {
	kinds := []charset.Set{n.chars.Without(surrogates)}
	for _, class := range classes {
		var finer []charset.Set
		for _, kind := range kinds {
			outside := kind.Without(class)
			finer = append(finer, outside, kind.Without(outside))
		}
		kinds = slices.DeleteFunc(finer, func(kind charset.Set) bool { return len(kind) == 0 })
	}
	for _, kind := range kinds {
		chars = append(chars, kind[:min(len(kind), 1)]...)
	}
	if n.ends {
		chars = append(chars, look.Edge)
	}
	return chars
}

// No text holds these.
var surrogates = charset.Set{0xD800, 0xDFFF}
