package pattern

import (
	"errors"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/memo"
	"github.com/tyre/tyre/internal/base/quote"
)

// meanings spares most calls of regexp/syntax, and lets every \pL share one large set.
var meanings memo.Table[spelling, *Node]

// classOrEscape finds where a [class] or an \escape ends, and asks
// package regexp/syntax what it means.
func (p *parser) classOrEscape() *Node {
	start := p.Pos
	if p.At("[") {
		p.skipClass()
	} else {
		p.skipChar()
	}
	key := spelling{p.Since(start), flags{fold: p.flags.fold}}
	meaning, err := meanings.Get(key, func() (*Node, error) { return interpret(key) })
	if err != nil {
		panic(syntaxError(start, err))
	}
	n := *meaning
	n.Pos, n.End = start, p.Pos
	return &n
}

// interpret returns the node of one class or escape, with no place in the source.
func interpret(key spelling) (*Node, error) {
	mode := syntax.Perl
	if key.flags.fold {
		mode |= syntax.FoldCase
	}
	re, err := syntax.Parse(key.text, mode)
	if err != nil {
		return nil, err
	}
	n := &Node{Op: Class}
	switch re.Op {
	case syntax.OpLiteral:
		n.Set = charset.Single(re.Rune[0])
		if re.Flags&syntax.FoldCase != 0 {
			n.Set = charset.Folded(re.Rune[0])
		}
		if key.text[0] == '\\' && !isClassEscape(key.text) { // \. is a Literal, but [.] and \p{Zl} are each a Class
			n.Op = Literal
		}
	case syntax.OpCharClass:
		n.Set = re.Rune
	case syntax.OpAnyChar:
		n.Set = charset.Any
	case syntax.OpAnyCharNotNL:
		n.Set = charset.NotNewline
	case syntax.OpBeginText:
		n.Op, n.Assert = Assert, syntax.EmptyBeginText
	case syntax.OpEndText:
		n.Op, n.Assert = Assert, syntax.EmptyEndText
	case syntax.OpWordBoundary:
		n.Op, n.Assert = Assert, syntax.EmptyWordBoundary
	case syntax.OpNoWordBoundary:
		n.Op, n.Assert = Assert, syntax.EmptyNoWordBoundary
	}
	return n, nil
}

func syntaxError(offset int, err error) *Error {
	var fault *syntax.Error
	if !errors.As(err, &fault) {
		return errorAt(offset, "%v", err)
	}
	remedy := "see the syntax of package regexp"
	switch fault.Code {
	case syntax.ErrMissingBracket:
		return errorAt(offset, `missing "]": write \[ to match a bracket`)
	case syntax.ErrTrailingBackslash:
		return errorAt(offset, `it ends in a backslash: write \\ to match one`)
	case syntax.ErrInvalidEscape:
		remedy = `only the escapes of package regexp exist, and no backreferences; write \\ to match a backslash`
	}
	return errorAt(offset, "%s %s: %s", fault.Code, quote.Code(fault.Expr), remedy)
}

// isClassEscape reports whether s begins with an escape that stands for a set, such as \d or \pL.
func isClassEscape(s string) bool {
	return len(s) > 1 && s[0] == '\\' && strings.IndexByte("dDsSwWpP", s[1]) >= 0
}

// skipClass passes over a class, and ends where package regexp would. A "]" is a
// character if it comes first, as in []a], and "[:" opens no name at the end of a
// range, so the class in [+-[:alpha:]] ends at the first "]".
func (p *parser) skipClass() {
	p.Skip("[")
	p.Skip("^")
	for first := true; p.Rest() != "" && (first || !p.Skip("]")); first = false {
		if name, ok := strings.CutPrefix(p.Rest(), "[:"); ok {
			if end := strings.Index(name, ":]"); end >= 0 {
				p.Pos += len("[:") + end + len(":]")
				continue
			}
		}
		opensRange := !isClassEscape(p.Rest())
		p.skipChar()
		if opensRange && !p.At("-]") && p.Skip("-") {
			p.skipChar()
		}
	}
}

// skipChar passes over one character or escape.
func (p *parser) skipChar() {
	if !p.Skip(`\`) {
		p.skipRunes(1)
		return
	}
	switch rest := p.Rest(); {
	case p.Skip("p{") || p.Skip("P{") || p.Skip("x{"):
		p.Span(func(r rune) bool { return r != '}' })
		p.Skip("}")
	case p.Skip("p") || p.Skip("P"):
		p.skipRunes(1)
	case p.Skip("x"):
		p.skipRunes(2)
	default: // up to three octal digits, as in \101, or else one character
		octal := len(rest) - len(strings.TrimLeft(rest, "01234567"))
		p.skipRunes(max(1, min(octal, 3)))
	}
}

func (p *parser) skipRunes(n int) {
	for range n {
		_, width := utf8.DecodeRuneInString(p.Rest())
		p.Pos += width
	}
}
