package grokexpr

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// Print returns a renamed tree in the pattern language. The text has no back
// quote, so it can stand in a raw string literal.
func Print(tree *pattern.Node) string {
	var p printer
	p.WriteString("(?s)")
	p.print(tree)
	return p.String()
}

type printer struct{ strings.Builder }

func (p *printer) print(n *pattern.Node) {
	switch {
	case n.Look != nil:
		opener := strings.TrimSuffix(n.Look.String(), n.Look.Body+")")
		p.group(opener, unmarked(n.Sought))
	case n.Op == pattern.Assert:
		p.WriteString(n.Regex().String())
	case n.Op == pattern.Keep && n.Format != "":
		p.group("(?<"+n.Name+":"+n.Format+">", n.Subs[0])
	case n.Op == pattern.Keep:
		p.group("(?<"+n.Name+">", n.Subs[0])
	case n.Op == pattern.Alt:
		for i, sub := range n.Subs {
			if i > 0 {
				p.WriteByte('|')
			}
			p.print(sub)
		}
	case n.Op == pattern.Concat:
		for _, sub := range n.Subs {
			p.operand(sub, sub.Op == pattern.Alt)
		}
	case n.Op == pattern.Repeat:
		sub := n.Subs[0]
		p.operand(sub, sub.Op != pattern.Literal && sub.Op != pattern.Class && sub.Op != pattern.Keep)
		p.WriteString(quantifierText(n))
	default:
		p.WriteString(setText(n.Set))
	}
}

func (p *printer) operand(n *pattern.Node, needsGroup bool) {
	if needsGroup {
		p.group("(?:", n)
	} else {
		p.print(n)
	}
}

func (p *printer) group(opener string, body *pattern.Node) {
	p.WriteString(opener)
	p.print(body)
	p.WriteByte(')')
}

// unmarked drops the marks that an atomic group has copied into a look-ahead.
func unmarked(n *pattern.Node) *pattern.Node {
	if n.IsMark() {
		return unmarked(n.Subs[0])
	}
	return rebuilt(n, unmarked)
}

func quantifierText(n *pattern.Node) string {
	x := &compile.Regex{Op: compile.MatchChar, Class: charset.Single('x')}
	return strings.TrimPrefix(n.Around([]*compile.Regex{x}).String(), "x")
}

// setText returns a class for set, with the flag s on. One that knows Unicode
// is written by its categories, which is shorter by thousands of characters.
func setText(set charset.Set) string {
	const longestListed = 64 // bounds, so 32 ranges: more than most classes written by hand have
	text := set.String()
	switch {
	case slices.Equal(set, charset.Any):
		return "."
	case slices.Equal(set, charset.NotNewline):
		return `[^\n]`
	case text == "!":
		return `\!`
	case len(set) > longestListed && set.Contains(unicode.MaxRune):
		text = "[^" + byCategories(set.Complement()) + "]"
	case len(set) > longestListed:
		text = "[" + byCategories(set) + "]"
	}
	return strings.ReplaceAll(text, "`", `\x60`)
}

// byCategories returns what stands between the brackets of a class for set.
func byCategories(set charset.Set) string {
	var b strings.Builder
	rest := set
	for _, name := range []string{"L", "M", "N", "P", "S", "Z", "Lu", "Ll", "Nd", "Nl", "Pc"} {
		if category := setOf(unicode.Categories[name]); within(category, set) && rest.Overlaps(category) {
			b.WriteString(`\p{` + name + `}`)
			rest = rest.Without(category)
		}
	}
	for bounds := range slices.Chunk(rest, 2) {
		fmt.Fprintf(&b, `\x{%X}`, bounds[0])
		if bounds[1] > bounds[0] {
			fmt.Fprintf(&b, `-\x{%X}`, bounds[1])
		}
	}
	return b.String()
}
