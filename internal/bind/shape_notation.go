package bind

import (
	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file writes shapes as the paper does, for messages: `{}(,{})*` is
// (Value, List Value), and []*int is List (Maybe int).

// Structure returns the shape of a pattern when every kept part yields its parse tree.
func Structure(n *pattern.Node) plan.Shape { return notation(n, true) }

// notation returns the shape of the marks in n, or with intoKept, of what they keep.
func notation(n *pattern.Node, intoKept bool) plan.Shape {
	var walk func(n *pattern.Node, kept bool) plan.Shape
	walk = func(n *pattern.Node, kept bool) plan.Shape {
		switch {
		case !kept && !n.Marked:
			return plan.Shape{}
		case n.Op == pattern.Keep && intoKept:
			return walk(n.Subs[0], true)
		case n.IsMark():
			return plan.Atom("Value")
		case n.Op == pattern.Class:
			return plan.Atom("Char")
		}
		parts := make([]plan.Shape, len(n.Subs))
		for i, sub := range n.Subs {
			parts[i] = walk(sub, kept)
		}
		switch n.Op {
		case pattern.Alt:
			return plan.Choice(parts...)
		case pattern.Repeat:
			return plan.Repeated(parts[0], n.Min, n.Max)
		}
		return plan.Tuple(parts...)
	}
	return walk(n, false)
}

// maxNotationParts keeps the notation of a type that doubles at each level short.
const maxNotationParts = 64

// notation returns the shape of t, which has been measured.
func (t *typeInfo) notation() plan.Shape {
	written := 0
	var walk func(t *typeInfo) plan.Shape
	walk = func(t *typeInfo) plan.Shape {
		written++
		switch {
		case written > maxNotationParts:
			return plan.Atom("...")
		case t.form == char:
			return plan.Atom("Char")
		}
		var parts []plan.Shape
		for _, sub := range t.subs {
			parts = append(parts, walk(sub))
		}
		switch t.form.shapeKind() {
		case valueShape:
			return plan.Atom(t.String())
		case choiceShape:
			return plan.Choice(parts...)
		case optionalShape: // a Flag has no subs, and so is the paper's Bool
			return plan.Repeated(plan.Tuple(parts...), 0, 1)
		case listShape:
			return plan.Repeated(plan.Tuple(parts...), 0, compile.Unbounded)
		}
		return plan.Tuple(parts...)
	}
	return walk(t)
}
