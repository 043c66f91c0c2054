// Package look evaluates look-around: (?=X), (?!X), (?<=X) and (?<!X).
//
// X has a bounded length, so it is an automaton without cycles. That of
// (?!\.\d|e) is
//
//	fork ─┬─ \. ── \d ─┬─ end
//	      └─ e ────────┘
//
// and the assertion holds where no path through it fits the text. The cost of
// finding that out does not grow with the input, so to a machine a look-around
// is an assertion like \b, and matching stays linear.
package look

import (
	"regexp/syntax"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// Op is the Assert of a node, regex or state that has a look-around. No
// position satisfies it, so code that knows only the assertions of package
// regexp finds no match rather than a wrong one.
const Op syntax.EmptyOp = 1 << 6

// A Node is a state of an automaton. It reads a character, asserts something or
// does neither, and goes on to any of Next. With no Next it is the end.
type Node struct {
	Reads  bool
	Class  charset.Set // if it reads
	Assert syntax.EmptyOp
	Look   *Assertion // if Assert is Op
	Next   []*Node
}

// An Assertion is one look-around. It is safe for concurrent use.
type Assertion struct {
	Behind, Negated bool
	Body            string // X, in the syntax of package regexp

	// Label, if its maker sets it, is what a mismatch says was expected.
	Label string

	// Before and After are how many characters on each side can affect it.
	Before, After int

	// Steps bounds how many nodes one evaluation visits.
	Steps int

	// Classes are the sets of characters that it tells apart.
	Classes []charset.Set

	start *Node // for a look-behind, the automaton reads backward
	table table
}

func (a *Assertion) String() string {
	opening := "(?"
	if a.Behind {
		opening += "<"
	}
	if a.Negated {
		return opening + "!" + a.Body + ")"
	}
	return opening + "=" + a.Body + ")"
}

// A Verdict says whether an assertion holds.
type Verdict uint8

// The verdicts. With "or" as max and "and" as min they form Kleene's logic.
const (
	Fails   Verdict = iota
	Unknown         // it depends on text outside the window
	Holds
)

// A Window is the part of an input that is known.
type Window struct {
	Text                string
	OpenLeft, OpenRight bool // the input may go on beyond that end of Text
}

// What stands in for a character that is not there.
const (
	Edge    rune = -1 // the start or the end of the input
	unknown rune = -2
)

// Between returns the window of two characters, either of which may be Edge,
// and the position between them.
func Between(before, after rune) (w Window, pos int) {
	w.OpenLeft, w.OpenRight = before != Edge, after != Edge
	if before != Edge && before != unknown {
		w.Text = string(before)
	}
	pos = len(w.Text)
	if after != Edge && after != unknown {
		w.Text += string(after)
	}
	return w, pos
}

// read returns the character next to pos on one side, and the position beyond it.
func (w *Window) read(pos int, backward bool) (char rune, next int) {
	switch {
	case backward && pos > 0:
		char, width := utf8.DecodeLastRuneInString(w.Text[:pos])
		return char, pos - width
	case !backward && pos < len(w.Text):
		char, width := utf8.DecodeRuneInString(w.Text[pos:])
		return char, pos + width
	case backward && w.OpenLeft, !backward && w.OpenRight:
		return unknown, pos
	}
	return Edge, pos
}

// Holds reports whether a holds at input[pos].
func (a *Assertion) Holds(input string, pos int) bool {
	verdict := a.table.at(input, pos)
	if verdict == Unknown {
		verdict = a.Test(&Window{Text: input}, pos)
	}
	return verdict == Holds
}

// Test says whether a holds at w.Text[pos]. A verdict other than Unknown stands
// whatever lies outside w.
func (a *Assertion) Test(w *Window, pos int) Verdict {
	matches := a.matches(a.start, w, pos)
	if a.Negated {
		return Holds - matches
	}
	return matches
}

// matches says whether some path from n fits the text at pos.
func (a *Assertion) matches(n *Node, w *Window, pos int) Verdict {
	own := Holds
	switch {
	case n.Reads:
		var char rune
		char, pos = w.read(pos, a.Behind)
		if char == unknown {
			return Unknown
		}
		if !n.Class.Contains(char) {
			return Fails
		}
	case n.Look != nil:
		own = n.Look.Test(w, pos)
	case n.Assert != 0:
		own = w.satisfies(n.Assert, pos)
	}
	if own == Fails || len(n.Next) == 0 {
		return own
	}
	rest := Fails
	for _, next := range n.Next {
		rest = max(rest, a.matches(next, w, pos))
		if rest == Holds {
			break
		}
	}
	return min(own, rest)
}

// satisfies evaluates the assertions of package regexp.
func (w *Window) satisfies(op syntax.EmptyOp, pos int) Verdict {
	before, _ := w.read(pos, true)
	after, _ := w.read(pos, false)
	switch {
	case before == unknown && op&looksBack != 0, after == unknown && op&looksAhead != 0:
		return Unknown
	case op&^syntax.EmptyOpContext(before, after) == 0:
		return Holds
	}
	return Fails
}

// The assertions of package regexp, by the side on which they look.
const (
	boundaries = syntax.EmptyWordBoundary | syntax.EmptyNoWordBoundary
	looksBack  = syntax.EmptyBeginText | syntax.EmptyBeginLine | boundaries
	looksAhead = syntax.EmptyEndText | syntax.EmptyEndLine | boundaries
)

// Reach returns how many bytes before a position, and after it, can affect any
// of looks or an assertion of package regexp.
func Reach(looks []*Assertion) (behind, ahead int) {
	behind, ahead = 1, 1
	for _, a := range looks {
		behind, ahead = max(behind, a.Before*utf8.UTFMax), max(ahead, a.After*utf8.UTFMax)
	}
	return behind, ahead
}
