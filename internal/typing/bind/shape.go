package bind

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file computes the shape of a pattern: its tree, with all that holds no
// mark reduced to units. The shape of `{}(,{})*;` is
//
//	sequence(value, list(sequence(unit, value)), unit)
//
// A mark is a leaf, unless it has named marks inside. What a mark keeps has a
// shape too, which only rule 9 asks for: see inside.
//
// The members of a sequence are its items, and those that hold a mark are its
// parts. The sequence above has three items, of which two are parts.

// A shape is one node of that tree.
type shape struct {
	kind   shapeKind
	node   *pattern.Node // has the name, the format, the parentheses and the place
	subs   []*shape
	parent *shape
	opened *shape // the result of inside, once asked for
	contents
}

// The contents of a shape, or of some items, say what marks they hold.
type contents struct {
	marks int
	first *pattern.Node // the first mark, or nil

	// depth is how deeply repeats nest around the marks: 1 for `({},)*`.
	// keptDepth also counts the repeats inside marks: 2 for `(\d+!,)*`.
	depth, keptDepth int
}

type shapeKind uint8

const (
	unitShape     shapeKind = iota // `abc`, `\d+`
	valueShape                     // `{}`, `\d+!`
	sequenceShape                  // `{}:{}`
	choiceShape                    // `-|{}`
	optionalShape                  // `{}?`
	listShape                      // `{}*`, `{}{2}`
)

func shapeOf(n *pattern.Node) *shape {
	s := &shape{node: n}
	s.grow()
	return s
}

// grow works out the rest of s, and all below it, from its node.
func (s *shape) grow() {
	n := s.node
	switch {
	case !n.Marked:
		return
	case n.IsMark():
		s.kind = valueShape
		s.marks, s.first = 1, n
		s.keptDepth = repeatDepth(n)
		if !s.keepsNames() {
			return
		}
	case n.Op == pattern.Concat:
		s.kind = sequenceShape
	case n.Op == pattern.Alt:
		s.kind = choiceShape
	case timesOf(n) == atMostOnce:
		s.kind = optionalShape
	default:
		s.kind = listShape
	}
	s.subs = make([]*shape, len(n.Subs))
	subs := make([]shape, len(n.Subs))
	for i, part := range n.Subs {
		subs[i] = shape{node: part, parent: s}
		subs[i].grow()
		s.subs[i] = &subs[i]
	}
	if s.kind != valueShape {
		s.contents = contentsOf(s.subs)
	}
	if s.repeats() {
		s.depth++
		s.keptDepth++
	}
}

func contentsOf(items []*shape) (c contents) {
	for _, s := range items {
		c.first = cmp.Or(c.first, s.first)
		c.marks += s.marks
		c.depth = max(c.depth, s.depth)
		c.keptDepth = max(c.keptDepth, s.keptDepth)
	}
	return c
}

func repeatDepth(n *pattern.Node) int {
	depth := 0
	for _, sub := range n.Subs {
		depth = max(depth, repeatDepth(sub))
	}
	if timesOf(n).most > 1 {
		depth++
	}
	return depth
}

// repeats reports whether s can have more than one turn, which `{}{1}` cannot.
func (s *shape) repeats() bool { return timesOf(s.node).most > 1 }

// depthFor returns the depth that a value of type t sees. To a []int, `\d+!` is
// one number and has depth 0. To a []Char it is a repeat, and has depth 1.
func (c contents) depthFor(t *typeInfo) int {
	if t.readsTree {
		return c.keptDepth
	}
	return c.depth
}

// items returns the subs of a sequence, or any other shape alone.
func (s *shape) items() []*shape {
	if s.kind == sequenceShape {
		return s.subs
	}
	return []*shape{s}
}

// body returns what s keeps if it is a kept part, and otherwise its own node.
func (s *shape) body() *pattern.Node {
	if s.node.Op == pattern.Keep {
		return s.node.Subs[0]
	}
	return s.node
}

// keepsNames reports whether s is a kept part with named marks in it: `(?<at>{h}:{m})`.
func (s *shape) keepsNames() bool { return s.node.Op == pattern.Keep && s.node.Subs[0].Named }

// holdsKeptNames reports whether s is such a part, or has one at any depth.
func (s *shape) holdsKeptNames() bool {
	return s.keepsNames() || s.node.Named && slices.ContainsFunc(s.subs, (*shape).holdsKeptNames)
}

// partsOf returns the parts among items: those that hold a mark. It allocates
// only if some text stands between two of them.
func partsOf(items []*shape) []*shape {
	items = items[leadingUnits(items):]
	for len(items) > 0 && isUnit(items[len(items)-1]) {
		items = items[:len(items)-1]
	}
	if slices.ContainsFunc(items, isUnit) {
		return slices.DeleteFunc(slices.Clone(items), isUnit)
	}
	return slices.Clip(items)
}

func isUnit(s *shape) bool { return s.kind == unitShape }

// itemsUpTo returns how many of items it takes to hold that many parts.
func itemsUpTo(items []*shape, parts int) int {
	n := 0
	for ; parts > 0; n++ {
		if items[n].kind != unitShape {
			parts--
		}
	}
	return n
}

// leadingUnits returns how many of items come before the first part.
func leadingUnits(items []*shape) int {
	if n := slices.IndexFunc(items, func(s *shape) bool { return s.kind != unitShape }); n >= 0 {
		return n
	}
	return len(items)
}

// marksNamed returns the first mark in items that has the name, and the most values
// that the marks of that name can yield. The empty name stands for all marks.
func marksNamed(name string, items []*shape) (first *pattern.Node, most int) {
	for _, s := range items {
		firstInside, inside := marksNamed(name, s.subs)
		if s.kind == valueShape && (name == "" || s.node.Name == name) {
			firstInside, inside = s.node, 1
		}
		first = cmp.Or(first, firstInside)
		if s.repeats() && inside > 0 {
			inside = many
		}
		if s.parent != nil && s.parent.kind == choiceShape {
			most = max(most, inside)
		} else {
			most = min(most+inside, many)
		}
	}
	return first, most
}

// inside returns the shape of a kept part with the mark moved one level in:
// `(\d[a-z]*)!` becomes `\d![a-z]*!`. It returns nil for a hole and for one kept
// character, which have no inside.
func (s *shape) inside() *shape {
	keep, body := s.node, s.body()
	if s.opened != nil || keep.Op != pattern.Keep || body.Op == pattern.Class || body.IsMark() {
		return s.opened
	}
	subs := slices.Clone(body.Subs)
	isWords := body.Op == pattern.Alt && all(subs, isLiteral)
	if isWords {
		// `a|b|c` is read as `a|(b|c)`, the paper's Maybe Bool.
		halves := halve(body)
		subs = halves[:]
	}
	for i, sub := range subs {
		isFirstOfTwoWords := isWords && len(body.Subs) == 2 && i == 0 // `on|off` tells whether it was "on"
		if body.Op == pattern.Repeat || !isLiteral(sub) || isFirstOfTwoWords {
			subs[i] = keepLike(keep, sub)
		}
	}
	s.opened = shapeOf(body.With(subs...))
	return s.opened
}

// isLiteral reports whether n is spelled as plain text and assertions, and so tells
// nothing. It is false for [a] and a{2}, though each matches only one text.
func isLiteral(n *pattern.Node) bool {
	return n.Op == pattern.Literal || n.Op == pattern.Assert || n.Op == pattern.Concat && all(n.Subs, isLiteral)
}

// keepLike returns n within a mark of the same name and format as keep.
func keepLike(keep, n *pattern.Node) *pattern.Node {
	inner := keep.With(n)
	inner.Pos, inner.End, inner.Grouped = n.Pos, n.End, false
	return inner
}

// halve returns the first branch of a choice, and the choice among the others.
func halve(alt *pattern.Node) [2]*pattern.Node {
	if len(alt.Subs) == 2 {
		return [2]*pattern.Node(alt.Subs)
	}
	rest := alt.With(alt.Subs[1:]...)
	rest.Pos, rest.End = alt.Subs[1].Pos, alt.Subs[len(alt.Subs)-1].End
	return [2]*pattern.Node{alt.Subs[0], rest}
}

// An occurs is the least and the most times that something can occur.
type occurs struct{ least, most int }

// many stands for a count without limit, and for any that is greater. It is more
// than a machine has room to write out.
const many = 1 << 20

var (
	once       = occurs{1, 1}
	atMostOnce = occurs{0, 1}
)

// timesOf returns how often each sub of n occurs when n does once.
func timesOf(n *pattern.Node) occurs {
	switch {
	case n.Op == pattern.Alt:
		return atMostOnce
	case n.Op != pattern.Repeat:
		return once
	case n.Max == compile.Unbounded:
		return occurs{n.Min, many}
	}
	return occurs{n.Min, n.Max}
}

func (o occurs) plus(p occurs) occurs {
	return occurs{min(o.least+p.least, many), min(o.most+p.most, many)}
}

func (o occurs) or(p occurs) occurs { return occurs{min(o.least, p.least), max(o.most, p.most)} }

func (o occurs) times(p occurs) occurs {
	product := func(a, b int) int { return int(min(int64(a)*int64(b), many)) }
	return occurs{product(o.least, p.least), product(o.most, p.most)}
}

func (o occurs) String() string {
	switch {
	case o.most == 0:
		return "no value"
	case o == once:
		return "exactly one value"
	case o.most == 1:
		return "at most one value"
	case o.least == o.most:
		return fmt.Sprintf("%d values", o.most)
	case o.most == many:
		return "any number of values"
	}
	return fmt.Sprintf("%d to %d values", o.least, o.most)
}
