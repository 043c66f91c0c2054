package grokexpr

import (
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file builds the nodes of a translation.

func oneOf(set charset.Set) *pattern.Node {
	if _, single := set.Only(); single {
		return &pattern.Node{Op: pattern.Literal, Set: set}
	}
	return &pattern.Node{Op: pattern.Class, Set: set}
}

func assertion(op syntax.EmptyOp) *pattern.Node { return &pattern.Node{Op: pattern.Assert, Assert: op} }

// sequence returns items one after another. With none it matches the empty string.
func sequence(items ...*pattern.Node) *pattern.Node { return join(pattern.Concat, items) }

// choice returns branches in order of priority. There is at least one.
func choice(branches ...*pattern.Node) *pattern.Node { return join(pattern.Alt, branches) }

func join(op pattern.Op, parts []*pattern.Node) *pattern.Node {
	var flat []*pattern.Node
	for _, part := range parts {
		if part.Op == op {
			flat = append(flat, part.Subs...)
		} else {
			flat = append(flat, part)
		}
	}
	if len(flat) == 1 {
		return flat[0]
	}
	return pattern.Node{Op: op}.With(flat...)
}

func repeat(n *pattern.Node, least, most int, lazy bool) *pattern.Node {
	switch {
	case most == 0:
		return sequence()
	case least == 1 && most == 1:
		return n
	case most == compile.Unbounded && !lazy && isRun(n): // (\w+)* is \w*, with far fewer ways to fail
		n = n.Subs[0]
	}
	return pattern.Node{Op: pattern.Repeat, Min: least, Max: most, Lazy: lazy}.With(n)
}

// isRun reports whether n is a class with a greedy +.
func isRun(n *pattern.Node) bool {
	return n.Op == pattern.Repeat && n.Min == 1 && n.Max == compile.Unbounded && !n.Lazy && len(n.Subs[0].Set) > 0
}

func anyText(lazy bool) *pattern.Node { return repeat(oneOf(charset.Any), 0, compile.Unbounded, lazy) }

// anyLines returns (?:.*\n)*?, where the dot matches no newline.
func anyLines() *pattern.Node {
	line := sequence(repeat(oneOf(charset.NotNewline), 0, compile.Unbounded, false), newline())
	return repeat(line, 0, compile.Unbounded, true)
}

func isAnyText(n *pattern.Node) bool {
	return n.Op == pattern.Repeat && n.Min == 0 && n.Max == compile.Unbounded && slices.Equal(n.Subs[0].Set, charset.Any)
}

// rebuilt returns n with each of its parts replaced by what change makes of it.
func rebuilt(n *pattern.Node, change func(*pattern.Node) *pattern.Node) *pattern.Node {
	subs := make([]*pattern.Node, len(n.Subs))
	for i, sub := range n.Subs {
		subs[i] = change(sub)
	}
	if n.Op == pattern.Concat || n.Op == pattern.Alt {
		return join(n.Op, subs)
	}
	return n.With(subs...)
}

// The assertions of Onigmo that package regexp lacks. Each is built once, so
// that all uses share its tables, and so that it can be recognised.
var (
	afterWord     = fixedLook("a word boundary", wordChar, true, false)
	notAfterWord  = fixedLook("a word boundary", wordChar, true, true)
	beforeWord    = fixedLook("a word boundary", wordChar, false, false)
	notBeforeWord = fixedLook("a word boundary", wordChar, false, true)

	wordBoundary   = fixedLook("a word boundary", wordEdge, false, false)
	noWordBoundary = fixedLook("no word boundary", wordEdge, false, true)

	// \Z allows one newline before the end.
	lastLineEnd = fixedLook("the end of the text", func() *pattern.Node {
		return sequence(repeat(newline(), 0, 1, false), assertion(syntax.EmptyEndText))
	}, false, false)

	// No line begins after a newline that ends the text.
	notAfterLastLine = fixedLook("another line", func() *pattern.Node {
		return sequence(newline(), assertion(syntax.EmptyEndText))
	}, true, true)
)

func newline() *pattern.Node  { return oneOf(charset.Single('\n')) }
func wordChar() *pattern.Node { return oneOf(wordChars()) }

func wordEdge() *pattern.Node {
	return choice(sequence(afterWord(), notBeforeWord()), sequence(notAfterWord(), beforeWord()))
}

func lineStart() *pattern.Node { return sequence(assertion(syntax.EmptyBeginLine), notAfterLastLine()) }

// fixedLook builds a look-around on first use. label is what a mismatch says was expected.
func fixedLook(label string, body func() *pattern.Node, behind, negated bool) func() *pattern.Node {
	return sync.OnceValue(func() *pattern.Node {
		n, err := pattern.LookAround(body(), behind, negated)
		if err != nil {
			panic(err) // the bodies above are short and have no marks
		}
		n.Look.Label = label
		if n.Sought.Op == pattern.Class { // spare whoever prints it some 800 ranges
			n.Look.Body = setText(n.Sought.Set)
		}
		return n
	})
}
