package grokexpr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file is what grok adds to Onigmo: references to definitions, and fields.

// maxSize bounds the parts of an expansion, with counted repeats written out.
// It is the limit of package compile, met here so that the error can name the
// definitions, and long before ten names that each hold the next ten times
// have filled the memory.
const maxSize = 250_000

// An expansion is what the parsers of one translation share.
type expansion struct {
	library
	groups []Group
	size   int
	depth  int
	offset int // of the current expression in the Source
}

func (p *parser) grow(start, parts int) {
	p.size += parts
	if p.size > maxSize {
		p.fail(start, "the expansion has more than %d parts once names and repeats are written out: use + or * in place of large counts, or split the expression", maxSize)
	}
}

// cutReference returns what follows the "%{" of a reference that s begins with.
// In %{2} and %{1,3} the braces are a count.
func cutReference(s string) (inside string, ok bool) {
	inside, ok = strings.CutPrefix(s, "%{")
	return inside, ok && strings.IndexFunc(strings.TrimLeftFunc(inside, pattern.IsDigit), pattern.IsNameChar) == 0
}

// reference reads %{NAME}, %{NAME:field} or %{NAME:field:type}.
func (p *parser) reference(rest string) *pattern.Node {
	start := p.Pos
	inside, _, closed := strings.Cut(rest, "}")
	if !closed || strings.Contains(inside, "%{") {
		p.fail(start, `missing "}": write %%{NAME} or %%{NAME:field}, or %%\{ to match the characters`)
	}
	p.Pos += len("%{" + inside + "}")
	name, field, hasField := strings.Cut(inside, ":")
	body := func() *pattern.Node { return p.expand(start, name) }
	if !hasField {
		return body()
	}
	return p.capture(start, field, name, body)
}

// expand reads the definition of name, under the flags that hold where it is used.
func (p *parser) expand(start int, name string) *pattern.Node {
	defer p.descend(start)()
	d, ok := p.lookup(name)
	switch {
	case !ok && strings.Contains(name, "="):
		p.fail(start, "a definition inside a reference is not supported: put it in a pattern file")
	case !ok && p.resembling(name) != "":
		p.fail(start, "no pattern is named %s, but one is named %s: correct one of them", quote.Tame(name), quote.Tame(p.resembling(name)))
	case !ok:
		p.fail(start, "no pattern is named %s: correct the name, or load the pattern file that defines it", quote.Tame(name))
	case d.text == "":
		p.fail(start, "%s has no pattern at %s: write the name, a space and the pattern on one line", name, d.origin)
	}
	for user := p; user != nil; user = user.caller {
		if user.name == name {
			p.fail(start, "it leads back to %s, and a pattern cannot hold itself: use a repeat in place of the cycle", name)
		}
	}
	inner := parser{
		Scanner: pattern.Scanner{Text: d.text}, name: name, origin: d.origin,
		expansion: p.expansion, flags: p.flags, caller: p, calledAt: start,
	}
	return inner.all()
}

// capture returns body as a mark, whose name is the number of its group.
// Groups are numbered as they open. The label is "field" or "field:type".
func (p *parser) capture(start int, label, patternName string, body func() *pattern.Node) *pattern.Node {
	name, kind, _ := strings.Cut(label, ":")
	name = strings.ReplaceAll(strings.TrimSpace(name), "?", "") // Logstash's own files have strays
	path := pathOf(name)
	if path == nil {
		p.fail(start, "invalid field name %s: use letters, digits and any of _@.- in a name, and [a][b] to nest", quote.Code(name))
	}
	index := len(p.groups)
	p.groups = append(p.groups, Group{Name: name, Path: path, Type: kind, Pattern: patternName})
	mark := pattern.Node{Op: pattern.Keep, Name: strconv.Itoa(index)}.With(body())
	for ; p.caller != nil; p = p.caller {
		start = p.calledAt
	}
	p.groups[index].pos, p.groups[index].end = p.offset+start, p.offset+p.Pos
	return mark
}

// pathOf returns the keys that a name stands for, or nil if it is not well formed.
func pathOf(name string) []string {
	invalid := func(r rune) bool { return !pattern.IsNameChar(r) && !strings.ContainsRune("@.-[]", r) }
	if name == "" || strings.ContainsFunc(name, invalid) || strings.Contains(name, "[]") || strings.Count(name, "[") != strings.Count(name, "]") {
		return nil
	}
	return strings.FieldsFunc(name, func(r rune) bool { return r == '[' || r == ']' })
}

// An Error is a fault in an expression, or in a definition that it uses.
type Error struct {
	Expr   string
	Offset int // in Expr: of the fault, or of the reference that leads to it
	Err    error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// errorAt returns an error that shows the chain of names from the expression to offset:
//
//	grok `%{A}`: A -> B (app.grok:7), at byte 3: ...
func (p *parser) errorAt(offset int, cause error) *Error {
	place := fmt.Sprintf(", at byte %d", offset)
	if p.origin != "" {
		place = fmt.Sprintf(" (%s)%s", p.origin, place)
	}
	var chain []string
	for ; p.caller != nil; p = p.caller {
		chain, offset = append(chain, p.name), p.calledAt
	}
	slices.Reverse(chain)
	const shownAtEachEnd = 10
	if len(chain) > 2*shownAtEachEnd {
		chain = slices.Replace(chain, shownAtEachEnd, len(chain)-shownAtEachEnd, "...")
	}
	if len(chain) > 0 {
		place = ": " + strings.Join(chain, " -> ") + place
	}
	return &Error{p.Text, offset, fmt.Errorf("grok %s%s: %w", quote.Code(p.Text), place, cause)}
}
