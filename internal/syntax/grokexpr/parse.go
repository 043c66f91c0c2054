package grokexpr

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file parses the regular expressions of Onigmo, as Ruby sets it up.

// A parser reads one text: an expression, or a definition that it refers to.
// It stops at the first fault, by a panic with an *Error that Translate catches.
type parser struct {
	pattern.Scanner
	*expansion
	name, origin string // of the definition; empty for an expression
	flags        flags

	caller   *parser // whose reference is being expanded; nil for an expression
	calledAt int     // the offset of that reference in the caller's text
}

// Grok starts with dotAll set, which Onigmo calls m.
type flags struct{ fold, dotAll, extended bool }

func (p *parser) next() rune {
	r, width := utf8.DecodeRuneInString(p.Rest())
	if r == utf8.RuneError && width == 1 {
		p.fail(p.Pos, "invalid UTF-8: save the pattern as UTF-8")
	}
	p.Pos += width
	return r
}

// quoted returns the text from start to here, for a message.
func (p *parser) quoted(start int) string { return quote.Code(p.Since(start)) }

// descend counts a level of nesting, until the function that it returns is called.
func (p *parser) descend(start int) (ascend func()) {
	p.depth++
	if p.depth > pattern.MaxNesting {
		p.fail(start, "groups and names nest more than %d deep: remove those that only wrap others", pattern.MaxNesting)
	}
	return func() { p.depth-- }
}

// all reads the whole text.
func (p *parser) all() *pattern.Node {
	n := p.alternation()
	if p.Rest() != "" {
		p.fail(p.Pos, `unexpected ")": write \) to match a parenthesis`)
	}
	return n
}

func (p *parser) alternation() *pattern.Node {
	var branches []*pattern.Node
	for more := true; more; more = p.Skip("|") {
		branches = append(branches, p.sequence())
	}
	return choice(branches...)
}

func (p *parser) sequence() *pattern.Node {
	var items []*pattern.Node
	for p.skipComments(); !p.AtBranchEnd(); p.skipComments() {
		start, before := p.Pos, p.size
		if _, ok := p.quantifier(); ok {
			p.fail(start, `%s has nothing before it to repeat: write \%c to match the character`, p.quoted(start), p.Text[start])
		}
		p.grow(start, 1)
		items = append(items, p.repeats(p.atom(), start, before))
	}
	return sequence(items...)
}

// skipComments passes over (?#...), and after (?x) over spaces and # to the end of the line.
func (p *parser) skipComments() {
	for start := p.Pos; ; start = p.Pos {
		switch {
		case p.Skip("(?#"):
			for !p.Skip(")") {
				p.Skip(`\`)
				if p.Rest() == "" {
					p.fail(start, `missing ")" at the end of the comment`)
				}
				p.next()
			}
		case p.flags.extended && p.Skip("#"):
			p.Span(func(r rune) bool { return r != '\n' })
		case p.flags.extended:
			p.Span(func(r rune) bool { return strings.ContainsRune(" \t\n\f\r", r) })
		}
		if p.Pos == start {
			return
		}
	}
}

// repeats applies the quantifiers that come next to n, which was read from
// start on, when the size of the expansion was before.
func (p *parser) repeats(n *pattern.Node, start, before int) *pattern.Node {
	for {
		p.skipComments()
		q, ok := p.quantifier()
		if !ok {
			return n
		}
		defer p.descend(start)()
		p.grow(start, (p.size-before)*(max(q.least, q.most, 1)-1))
		n = p.repeated(start, n, q)
		if q.possessive {
			n = p.atomic(start, n)
		}
	}
}

func (p *parser) repeated(start int, n *pattern.Node, q quantifier) *pattern.Node {
	if q.most != compile.Unbounded || !n.MatchesEmpty() {
		return repeat(n, q.least, q.most, q.lazy)
	}
	rest := loop(n, q.lazy)
	if rest == nil {
		p.fail(start, "%s repeats something that an assertion lets match nothing, which is not supported: make each turn read a character", p.quoted(start))
	}
	p.grow(start, sizeOf(rest))
	return sequence(repeat(n, q.least, q.least, false), rest)
}

type quantifier struct {
	least, most      int
	lazy, possessive bool
}

// quantifier reads one, if it comes next. Either count may be missing, as in {,5}.
// After counts, "+" is another quantifier, and so is "?" after a single one:
// a{2}? is (?:a{2})?.
func (p *parser) quantifier() (q quantifier, ok bool) {
	start := p.Pos
	q.least, q.most, ok = p.Quantifier(func(low, high string) bool { return low != "" || high != "" })
	switch written := p.Since(start); {
	case !ok:
	case !pattern.AreValidCounts(q.least, q.most):
		p.fail(start, "invalid repeat count %s: counts go from low to high, and up to %d", p.quoted(start), pattern.MaxRepeat)
	case written[0] != '{':
		q.lazy = p.Skip("?")
		q.possessive = !q.lazy && p.Skip("+")
	case strings.Contains(written, ","):
		q.lazy = p.Skip("?")
	}
	return q, ok
}

func (p *parser) atom() *pattern.Node {
	start := p.Pos
	if inside, ok := cutReference(p.Rest()); ok {
		return p.reference(inside)
	}
	switch {
	case p.Skip("("):
		return p.group(start)
	case p.Skip("["):
		return oneOf(p.class(p.flags.fold))
	case p.Skip("."):
		if p.flags.dotAll {
			return oneOf(charset.Any)
		}
		return oneOf(charset.NotNewline)
	case p.Skip("^"):
		return lineStart()
	case p.Skip("$"):
		return assertion(syntax.EmptyEndLine)
	case p.Skip(`\A`):
		return assertion(syntax.EmptyBeginText)
	case p.Skip(`\z`):
		return assertion(syntax.EmptyEndText)
	case p.Skip(`\Z`):
		return lastLineEnd()
	case p.Skip(`\b`):
		return wordBoundary()
	case p.Skip(`\B`):
		return noWordBoundary()
	case p.Skip(`\`):
		if !isOctalCode(p.Rest()) {
			p.refuse(start, unsupportedEscapes)
		}
		set, isChar := p.escape(p.flags.fold)
		return oneOf(modified(set, p.flags.fold && isChar, false))
	case p.flags.fold:
		return oneOf(charset.Folded(p.next()))
	}
	return oneOf(charset.Single(p.next()))
}

// isOctalCode tells the 141 of \141, which is "a", from a backreference.
func isOctalCode(s string) bool { return len(s)-len(strings.TrimLeft(s, "01234567")) >= 3 }

// A construct is something of Onigmo's that has no translation.
type construct struct {
	openers      []string
	what, remedy string
}

var unsupportedEscapes = []construct{
	{strings.Fields(`1 2 3 4 5 6 7 8 9 k< k'`), "a backreference", "capture both texts and compare them afterwards"},
	{[]string{`g<`, `g'`}, "a call of a group", "give the group's pattern a name in a pattern file, and write %{NAME}"},
	{[]string{`G`}, "the start of the search", `write \A`},
	{[]string{`K`}, "a reset of the match's start", "leave it out, since it changes no field"},
	{[]string{`R`}, "a line break", `write (?:\r?\n)`},
	{[]string{`X`}, "a grapheme cluster", `write \P{M}\p{M}*`},
}

var unsupportedGroups = []construct{
	{[]string{`?(`}, "a conditional group", "write each case as an alternative"},
	{[]string{`?~`}, "an absent group", "write (?:(?!X).)*"},
}

// refuse fails if one of the constructs comes next.
func (p *parser) refuse(start int, constructs []construct) {
	for _, c := range constructs {
		for _, opener := range c.openers {
			if p.Skip(opener) {
				p.fail(start, "%s is %s, which is not supported: %s", p.quoted(start), c.what, c.remedy)
			}
		}
	}
}

// group reads what follows a "(" at start.
func (p *parser) group(start int) *pattern.Node {
	defer p.descend(start)()
	defer func(outer flags) { p.flags = outer }(p.flags)
	body := func() *pattern.Node {
		n := p.alternation()
		if !p.Skip(")") {
			p.fail(start, `missing ")": write \( to match a parenthesis`)
		}
		return n
	}
	p.refuse(start, unsupportedGroups)
	switch behind, negated, looksAround := p.LookOpener(); {
	case looksAround:
		return p.lookAround(start, body(), behind, negated)
	case p.Skip("?>"):
		return p.atomic(start, body())
	case p.Skip("?<") || p.Skip("?P<"):
		return p.capture(start, p.groupName(start, '>'), "", body)
	case p.Skip("?'"):
		return p.capture(start, p.groupName(start, '\''), "", body)
	case p.Skip("?"):
		p.setFlags(start)
		if p.Skip(")") { // it opens a group that takes all that is left: a(?i)b|c is a(?i:b|c)
			return p.alternation()
		}
		if !p.Skip(":") {
			p.fail(start, `invalid group: "(?" takes the flags i, m and x, then ":" or ")"`)
		}
	}
	return body()
}

func (p *parser) groupName(start int, closer rune) string {
	name := p.Span(func(r rune) bool { return r != closer })
	if !p.Skip(string(closer)) {
		p.fail(start, "missing %q after the name: write (?<name>...)", string(closer))
	}
	return name
}

func (p *parser) setFlags(start int) {
	on := true
	for _, letter := range p.Span(func(r rune) bool { return r == '-' || unicode.IsLetter(r) }) {
		switch letter {
		case '-':
			on = false
		case 'i':
			p.flags.fold = on
		case 'm':
			p.flags.dotAll = on
		case 'x':
			p.flags.extended = on
		case 's':
			p.fail(start, "there is no flag s: in grok the dot matches a newline already, unless after (?-m)")
		default:
			p.fail(start, "the flag %c is not supported: use only i, m and x", letter)
		}
	}
}

func (p *parser) lookAround(start int, body *pattern.Node, behind, negated bool) *pattern.Node {
	if body.Marked {
		p.fail(start, "the look-around %s captures a field, which is not supported: capture the text where it is matched", p.quoted(start))
	}
	n, err := pattern.LookAround(body, behind, negated)
	if err != nil {
		p.fail(start, "%s: %w", p.quoted(start), err)
	}
	return n
}

func (p *parser) atomic(start int, body *pattern.Node) *pattern.Node {
	n, err := pattern.Atomic(body)
	if err != nil {
		p.fail(start, "%s: %w", p.quoted(start), err)
	}
	return n
}

func (p *parser) fail(offset int, format string, args ...any) {
	panic(p.errorAt(offset, fmt.Errorf(format, args...)))
}
