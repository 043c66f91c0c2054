package bind

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file serves the option Define, which gives a name to a format: with it,
// {:address} is one value of the format's type, whatever the shape of that type.

// A Definition is one call of Define.
type Definition struct {
	Type  plan.Type
	Value *plan.Value // nil if Define was given a nil format
}

// definition returns the last definition of name for values of type t, or nil.
func (c *Config) definition(name string, t plan.Type) *Definition {
	for _, d := range slices.Backward(c.Defined[name]) {
		if d.Type == t {
			return &d
		}
	}
	return nil
}

func (c *Config) isDefinedFor(t plan.Type) bool {
	for name := range c.Defined {
		if c.definition(name, t) != nil {
			return true
		}
	}
	return false
}

// isDefinable reports whether Define accepts a name.
func isDefinable(name string) bool { return isIdentifier(name) && !isReserved(name) }

// isReserved reports whether name is a built-in format that Define cannot replace. It
// can replace three, because released programs may define those names themselves.
func isReserved(name string) bool {
	return isBuiltinFormat(name) && !slices.Contains([]string{"clock", "csv", "cefhead"}, name)
}

func isIdentifier(name string) bool {
	isOther := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.IndexFunc(name, unicode.IsLetter) == 0 && !strings.ContainsFunc(name, isOther)
}

// usesDefinable reports whether Define could give a meaning to a format in n.
func usesDefinable(n *pattern.Node) bool {
	return n.Marked && (isDefinable(n.Format) || slices.ContainsFunc(n.Subs, usesDefinable))
}

// checkDefinitions refuses a faulty definition, even one that no hole uses.
func (b *binder) checkDefinitions() *Error {
	for _, name := range slices.Sorted(maps.Keys(b.Defined)) {
		switch {
		case !isIdentifier(name):
			return b.errorf(0, "tyre.Define(%q): start the name with a letter, and use only letters, digits and underscores", name)
		case isReserved(name):
			return b.errorf(0, "tyre.Define(%q): {:%s} has a meaning already: choose another name", name, name)
		case slices.ContainsFunc(b.Defined[name], func(d Definition) bool { return d.Value == nil }):
			return b.errorf(0, "tyre.Define(%q): the format is nil: check the error from making it", name)
		}
	}
	return nil
}

// defined returns the value of a mark whose format has a definition.
func (b *binder) defined(mark *pattern.Node, t *typeInfo) (*plan.Value, *Error) {
	if mark.Op == pattern.Keep {
		return nil, b.errorf(mark.Pos, "%s: the format %s has a pattern of its own: write {%s:%s}", b.quoted(mark), mark.Format, mark.Name, mark.Format)
	}
	if d := b.definition(mark.Format, t.Type); d != nil {
		return d.Value, nil
	}
	all := b.Defined[mark.Format]
	last := all[len(all)-1]
	switch t.bare().form {
	case dynamic:
		return last.Value.Box(t.Type), nil
	case span, unit:
		return textless(t, plan.Wrap(compile.Group, last.Value.Body)), nil
	}
	return nil, b.errorf(mark.Pos, "%s is defined for %v, and not for %v: change the type of the field", b.quoted(mark), last.Type, t)
}
