package bind

import (
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// Structure returns the shape of a pattern as the paper writes it, when every kept
// part yields its parse tree: `(\d[a-z]*)!` is (Char, List Char).
func Structure(n *pattern.Node) plan.Shape { return structure(n, false) }

// structure is Structure for a node that lies within a kept part if kept is set.
func structure(n *pattern.Node, kept bool) plan.Shape {
	switch {
	case !kept && !n.Marked:
		return plan.Shape{}
	case n.Op == pattern.Keep:
		return structure(n.Subs[0], true)
	case n.Op == pattern.Hole:
		return plan.Atom("Value")
	case n.Op == pattern.Class:
		return plan.Atom("Char")
	}
	parts := make([]plan.Shape, len(n.Subs))
	for i, sub := range n.Subs {
		parts[i] = structure(sub, kept)
	}
	switch n.Op {
	case pattern.Alt:
		return plan.Choice(parts...)
	case pattern.Repeat:
		return plan.Repeated(parts[0], n.Min, n.Max)
	}
	return plan.Tuple(parts...)
}
