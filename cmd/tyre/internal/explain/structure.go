package explain

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// Structural returns the machine of the paper for a pattern whose marks have no
// names: each kept part yields its parse tree, as it would for the types
// tyre.Char, tyre.Count and their kin. Holes and formats yield converted text.
func Structural(n *pattern.Node) (Machine, error) {
	re, err := typed(n, false)
	if err != nil {
		return Machine{}, err
	}
	program, funcs, err := core.Load(re)
	return Machine{program, funcs}, err
}

// Shape returns the shape of what the structural machine of n yields, and
// reports whether any of that is a parse tree.
func Shape(n *pattern.Node) (shape string, hasStructure bool) {
	var opaque func(*pattern.Node) *pattern.Node // makes holes of the kept parts that a format converts
	opaque = func(n *pattern.Node) *pattern.Node {
		if n.Format != "" {
			return pattern.Node{Op: pattern.Hole}.With()
		}
		hasStructure = hasStructure || n.Op == pattern.Keep
		subs := make([]*pattern.Node, len(n.Subs))
		for i, sub := range n.Subs {
			subs[i] = opaque(sub)
		}
		return n.With(subs...)
	}
	n = opaque(n)
	return bind.Structure(n).String(), hasStructure
}

func typed(n *pattern.Node, kept bool) (*compile.Regex, error) {
	switch {
	case n.Op == pattern.Literal || !kept && !n.Marked:
		return plan.Wrap(compile.Ignore, n.Regex()), nil
	case n.Op == pattern.Hole || n.Format != "":
		return converted(n)
	case n.Op == pattern.Keep:
		return typed(n.Subs[0], true)
	}
	subs := make([]*compile.Regex, len(n.Subs))
	for i, sub := range n.Subs {
		var err error
		subs[i], err = typed(sub, kept)
		if err != nil {
			return nil, err
		}
	}
	// Pairs nest to the right, as they do in a shape.
	for i := len(subs) - 2; n.Op == pattern.Concat && i > 0; i-- {
		if subs[i].Op != compile.Ignore {
			subs = append(subs[:i], plan.Sequence("", slices.Clone(subs[i:])...))
		}
	}
	return n.Around(subs), nil
}

// converted returns the regex of a mark whose format picks its type.
func converted(mark *pattern.Node) (*compile.Regex, error) {
	hole := "{}"
	if mark.Format != "" {
		hole = "{:" + mark.Format + "}"
	}
	if mark.DotAll {
		hole = "(?s)" + hole
	}
	v, err := bind.Literal(plan.TypeFor[any](), hole, pattern.Marks, new(bind.Config))
	if err != nil {
		return nil, err
	}
	body := v.Body
	if mark.Op == pattern.Keep {
		body = plan.Wrap(compile.Group, mark.Subs[0].Regex())
	}
	return &compile.Regex{Op: compile.Conv, Func: &plan.Slot{Target: new(plan.Target), Value: v}, Subs: []*compile.Regex{body}}, nil
}
