// Package pattern parses the pattern language: the syntax of package regexp,
// with marks that say which parts are values.
//
// Package regexp/syntax factors alternations and drops groups and positions,
// so the structure is parsed here. Classes, escapes and case folding are left to it.
// parse.go opens with the grammar and the tree of a small pattern.
package pattern

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
)

// A Node is a part of a pattern, as it was written. It is not changed once built.
type Node struct {
	Op       Op
	Lazy     bool            // for Repeat
	DotAll   bool            // for Hole: the flag (?s) is set
	Assert   syntax.EmptyOp  // for Assert
	Grouped  bool            // it stands in plain parentheses, which Pos and End include
	Look     *look.Assertion // for an Assert that is a look-around; Assert is then look.Op
	Sought   *Node           // likewise: what it looks for
	Marked   bool            // it is a mark or holds one
	Named    bool            // it is a named mark or holds one
	Reshaped bool            // it is, holds or was made from a repeat that Atomic wrote out as choices
	height   int16           // how many levels lie below it
	Min, Max int             // for Repeat; Max may be compile.Unbounded
	Set      charset.Set     // for Literal and Class
	Name     string          // for Keep and Hole, if they have one
	Format   string          // likewise
	Subs     []*Node
	Pos, End int // its place in the source

	atomicBody *Node // if this is what Atomic made of a group, the group as it was written
}

// An Op is the form of a Node.
type Op uint8

// The forms. Keep and Hole are the marks.
const (
	Literal Op = iota // a character that stands for itself
	Class             // a character from a set, even a set of one
	Assert
	Concat // of any number of parts
	Alt
	Repeat
	Keep // X! or (?<Name:format>X)
	Hole // {} or {Name:format}
)

// IsMark reports whether n itself says that a value is here.
func (n *Node) IsMark() bool { return n.Op == Keep || n.Op == Hole }

// With returns a copy of n that has other parts.
func (n Node) With(subs ...*Node) *Node { return n.adopt(subs...) }

// adopt gives other parts to n, which is still being built, and returns it.
func (n *Node) adopt(subs ...*Node) *Node {
	n.Subs, n.Marked, n.Named, n.height = subs, n.IsMark(), n.Name != "", 0
	n.atomicBody = nil
	for _, sub := range subs {
		n.Marked, n.Named = n.Marked || sub.Marked, n.Named || sub.Named
		n.Reshaped = n.Reshaped || sub.Reshaped
		n.height = max(n.height, sub.height+1)
	}
	return n
}

// withCounts returns a copy of the Repeat n that has other counts.
func (n *Node) withCounts(least, most int) *Node {
	repeat := n.With(n.Subs...)
	repeat.Min, repeat.Max = least, most
	return repeat
}

// LaterCounts returns the counts that are left to the Repeat n after its first turn.
func (n *Node) LaterCounts() (least, most int) {
	if n.Max == compile.Unbounded {
		return max(n.Min-1, 0), n.Max
	}
	return max(n.Min-1, 0), n.Max - 1
}

// sequenceOf returns items one after another.
func sequenceOf(items ...*Node) *Node {
	if len(items) == 1 {
		return items[0]
	}
	n := Node{Op: Concat}
	if len(items) > 0 {
		n.Pos, n.End = items[0].Pos, items[len(items)-1].End
	}
	return n.With(items...)
}

// Kept returns n as an unnamed kept part.
func (n *Node) Kept() *Node { return Node{Op: Keep, Pos: n.Pos, End: n.End}.With(n) }

// Items returns the parts of a sequence, or any other node alone.
func (n *Node) Items() []*Node {
	if n.Op == Concat {
		return n.Subs
	}
	return []*Node{n}
}

// MatchesEmpty reports whether n can match without reading a character, as a*
// and \b can. A hole is taken to read one.
func (n *Node) MatchesEmpty() bool { return n.matchesEmpty(true) }

// AlwaysMatches reports whether n can match the empty string whatever is around
// it, as a* can and \b cannot.
func (n *Node) AlwaysMatches() bool { return n.matchesEmpty(false) }

func (n *Node) matchesEmpty(assertionsHold bool) bool {
	switch {
	case n.Op == Literal || n.Op == Class || n.Op == Hole:
		return false
	case n.Op == Assert:
		return assertionsHold
	case n.Op == Alt:
		return slices.ContainsFunc(n.Subs, func(sub *Node) bool { return sub.matchesEmpty(assertionsHold) })
	case n.Op == Repeat && n.Min == 0:
		return true
	}
	return !slices.ContainsFunc(n.Subs, func(sub *Node) bool { return !sub.matchesEmpty(assertionsHold) })
}

// Around returns the typed regex of the same form as n, with subs for its parts.
// n is not a mark.
func (n *Node) Around(subs []*compile.Regex) *compile.Regex {
	return &compile.Regex{
		Op:    [...]compile.Op{Literal: compile.MatchChar, Class: compile.MatchChar, Assert: compile.Assert, Concat: compile.Concat, Alt: compile.Alt, Repeat: compile.Rep}[n.Op],
		Class: n.Set, Assert: n.Assert, Look: n.Look, Min: n.Min, Max: n.Max, Lazy: n.Lazy, Subs: subs,
	}
}

// Regex returns the typed regex of a node that has no holes. It keeps nothing.
// The result is new, but its parts may be shared.
func (n *Node) Regex() *compile.Regex {
	if n.Op == Keep {
		return n.Subs[0].Regex()
	}
	var subs []*compile.Regex
	if len(n.Subs) > 0 {
		subs = make([]*compile.Regex, len(n.Subs))
		for i, sub := range n.Subs {
			subs[i] = sub.SharedRegex()
		}
	}
	return n.Around(subs)
}

// SharedRegex is like [Node.Regex], but the result must not be changed.
func (n *Node) SharedRegex() *compile.Regex {
	if char, ok := n.Set.Only(); ok && char < utf8.RuneSelf {
		return &asciiRegexes[char]
	}
	return n.Regex()
}

// Most of a pattern is single characters of ASCII, and asciiRegexes spares an allocation for each.
var asciiRegexes = func() (regexes [utf8.RuneSelf]compile.Regex) {
	for char := range regexes {
		regexes[char] = compile.Regex{Op: compile.MatchChar, Class: charset.Single(rune(char))}
	}
	return regexes
}()
