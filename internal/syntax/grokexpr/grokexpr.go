// Package grokexpr translates grok expressions into trees of package pattern.
//
// An expression is parsed together with the definitions that it refers to
// (parse.go, expand.go), which come from pattern files (library.go) or are built
// in (vocabulary.go). The tree then loses the assertions that it does not need
// (neighbours.go). Package grok binds it to a Go type, and the command prints
// it in the pattern language (print.go).
package grokexpr

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/syntax/pattern"
)

// A Translation is one or more expressions, as trees.
type Translation struct {
	Source string  // the expressions, each on a line
	Groups []Group // in the order in which they open

	trees []*pattern.Node // each mark's name is an index into Groups
}

// A Group is a place in an expression that captures a field.
type Group struct {
	Name     string   // as written: "[a][b]"
	Path     []string // the keys that the name stands for: "a", "b"
	Type     string   // what follows the name, as "int" does in %{INT:n:int}
	Pattern  string   // the INT of that; empty for (?<n>...)
	Repeated bool     // it is within a repeat of more than one turn
	Nullable bool     // it may match the empty string

	pos, end int // in the Source: its own place, or that of the reference that leads to it
}

// A Kind is what the text of a group is converted to.
type Kind uint8

// The kinds.
const (
	Text Kind = iota
	Int
	Float
	Bool
)

// Kind returns the conversion that g asks for. As in Logstash, an unknown type asks for none.
func (g Group) Kind() Kind {
	switch g.Type {
	case "int", "long":
		return Int
	case "float", "double":
		return Float
	case "boolean", "bool":
		return Bool
	}
	return Text
}

// HasUnknownType reports whether g has a type that is none of grok's.
func (g Group) HasUnknownType() bool { return g.Kind() == Text && g.Type != "" && g.Type != "string" }

// Format returns the format of package tyre that converts as k does, into an any.
func (k Kind) Format() string { return [...]string{Int: "truncated", Float: "float", Bool: "bool"}[k] }

// Translate parses exprs, with the definitions from sources beside the built-in
// ones. A fault in an expression or a definition is an [*Error].
func Translate(exprs []string, sources ...Source) (*Translation, error) {
	if len(exprs) == 0 {
		return nil, errors.New("grok needs at least one expression")
	}
	definitions, err := load(sources)
	if err != nil {
		return nil, err
	}
	t := &Translation{Source: strings.Join(exprs, "\n")}
	shared := &expansion{library: definitions}
	for _, expr := range exprs {
		if expr == "" {
			return nil, &Error{Err: errors.New("a grok expression is empty, so it would match any text and keep none: write one such as %{GREEDYDATA:message}")}
		}
		p := parser{Scanner: pattern.Scanner{Text: expr}, expansion: shared, flags: flags{dotAll: true}}
		var tree *pattern.Node
		if fault := pattern.Catch[*Error](func() { tree = p.all() }); fault != nil {
			return nil, fault
		}
		t.trees = append(t.trees, simplified(tree))
		shared.offset += len(expr + "\n")
	}
	t.Groups = shared.groups
	for _, tree := range t.trees {
		t.describeGroups(tree, false)
	}
	return t, nil
}

// Index returns the index in Groups of a mark that has not been renamed.
func Index(mark *pattern.Node) int {
	i, _ := strconv.Atoi(mark.Name)
	return i
}

// describeGroups sets Repeated and Nullable. A group may have several marks; see empty.go.
func (t *Translation) describeGroups(n *pattern.Node, repeated bool) {
	if n.IsMark() {
		g := &t.Groups[Index(n)]
		g.Repeated = g.Repeated || repeated
		g.Nullable = g.Nullable || n.MatchesEmpty()
	}
	for _, sub := range n.Subs {
		if sub.Marked {
			t.describeGroups(sub, repeated || n.Op == pattern.Repeat && n.Max != 1)
		}
	}
}

// Bare returns the tree that matches what the expressions do, and no text around it.
func (t *Translation) Bare() *pattern.Node { return choice(t.trees...) }

// Padded returns the tree that matches the whole of a text if an expression
// matches anywhere in it. The first expression that does so wins, at its leftmost match.
func (t *Translation) Padded() *pattern.Node {
	var branches []*pattern.Node
	for _, tree := range t.trees {
		switch first := outermost(tree, after); {
		case t.BeginsLine(): // whole lines are passed by a scan
			tree = sequence(anyLines(), tree)
		case !isAnyText(first) && first.Assert != syntax.EmptyBeginText:
			tree = sequence(anyText(true), tree)
		}
		if last := outermost(tree, before); (!isAnyText(last) || last.Lazy) && last.Assert != syntax.EmptyEndText {
			tree = sequence(tree, anyText(false))
		}
		branches = append(branches, tree)
	}
	return choice(branches...)
}

// BeginsLine reports whether every expression begins with ^.
func (t *Translation) BeginsLine() bool {
	return !slices.ContainsFunc(t.trees, func(tree *pattern.Node) bool {
		return outermost(tree, after).Assert != syntax.EmptyBeginLine
	})
}

// outermost returns the part of n that touches a position which has n on the side s.
func outermost(n *pattern.Node, s side) *pattern.Node {
	for len(n.Subs) > 0 && (n.Op == pattern.Concat || n.Op == pattern.Keep) {
		if s == after {
			n = n.Subs[0]
		} else {
			n = n.Subs[len(n.Subs)-1]
		}
	}
	return n
}

// A Mark says what becomes of a group in a tree.
type Mark struct {
	Name, Format string // with no name, the group keeps nothing
	DropEmpty    bool   // where the group is empty, it does not occur
}

// Rename returns tree, which is Bare or Padded, with the marks that markOf gives.
func (t *Translation) Rename(tree *pattern.Node, markOf func(Group) Mark) (*pattern.Node, error) {
	var err error
	var rename func(*pattern.Node) *pattern.Node
	rename = func(n *pattern.Node) *pattern.Node {
		if !n.Marked || err != nil {
			return n
		}
		if !n.IsMark() {
			return rebuilt(n, rename)
		}
		g := t.Groups[Index(n)]
		mark, body := markOf(g), rename(n.Subs[0])
		if mark.Name == "" {
			return body
		}
		n = placed(pattern.Node{Op: pattern.Keep, Name: mark.Name, Format: mark.Format}.With(body), g.pos, g.end)
		if !mark.DropEmpty {
			return n
		}
		if split := withoutEmpty(n); split != nil {
			return placed(split, g.pos, g.end)
		}
		err = fmt.Errorf("the pattern of %s has too many ways to match nothing: make some part of it required", g.Name)
		return n
	}
	tree = rename(tree)
	if err != nil {
		return nil, err
	}
	return placed(tree, 0, len(t.Source)), nil
}

// placed returns n with a place in the source, for messages, in all its nodes that have none.
func placed(n *pattern.Node, pos, end int) *pattern.Node {
	if n.End > 0 {
		return n
	}
	n = rebuilt(n, func(sub *pattern.Node) *pattern.Node { return placed(sub, pos, end) })
	n.Pos, n.End = pos, end
	return n
}
