package grokexpr

import (
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// This file reads what stands for one character: classes and escapes.

// In Onigmo these know only ASCII. Their capitals are the complements.
var escapeClasses = map[rune]charset.Set{
	'd': charset.Digit,
	'w': charset.Word,
	's': {'\t', '\r', ' ', ' '},
	'h': {'0', '9', 'A', 'F', 'a', 'f'},
}

var controlEscapes = map[rune]rune{'a': '\a', 'b': '\b', 'e': 0x1B, 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t', 'v': '\v'}

// posixClasses holds the classes that [[:name:]] and \p{name} stand for. They know Unicode.
var posixClasses = sync.OnceValue(func() map[string]charset.Set {
	alpha := setOf(unicode.L, unicode.Nl, unicode.Other_Alphabetic, unicode.Other_Lowercase, unicode.Other_Uppercase)
	graph := setOf(unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Cf, unicode.Co).Without(setOf(unicode.White_Space))
	return map[string]charset.Set{
		"alpha":  alpha,
		"alnum":  charset.Union(alpha, setOf(unicode.Nd)),
		"word":   charset.Union(alpha, setOf(unicode.M, unicode.Nd, unicode.Pc)),
		"digit":  setOf(unicode.Nd),
		"xdigit": escapeClasses['h'],
		"lower":  setOf(unicode.Ll, unicode.Other_Lowercase),
		"upper":  setOf(unicode.Lu, unicode.Other_Uppercase),
		"space":  setOf(unicode.White_Space),
		"blank":  charset.Union(setOf(unicode.Zs), charset.Single('\t')),
		"cntrl":  setOf(unicode.Cc),
		"punct":  charset.Union(setOf(unicode.P), charset.Set{'!', '/', ':', '@', '[', '`', '{', '~'}),
		"graph":  graph,
		"print":  charset.Union(graph, setOf(unicode.Zs)),
		"ascii":  {0, unicode.MaxASCII},
	}
})

// wordChars is what \b takes for the characters of a word. Onigmo looks those of
// Latin-1 up in a table of its own, which adds ², ³, ¹, ¼, ½ and ¾.
var wordChars = sync.OnceValue(func() charset.Set {
	return charset.Union(posixClasses()["word"], charset.Set{'²', '³', '¹', '¹', '¼', '¾'})
})

func setOf(tables ...*unicode.RangeTable) charset.Set {
	var ranges charset.Set
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, lo, hi)
			return
		}
		for r := lo; r <= hi; r += stride {
			ranges = append(ranges, r, r)
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return charset.Union(ranges)
}

func within(s, t charset.Set) bool { return !s.Overlaps(t.Complement()) }

// folded returns s with the other cases of its characters.
func folded(s charset.Set) charset.Set {
	sets := []charset.Set{s}
	for _, cased := range unicode.CaseRanges {
		for r := rune(cased.Lo); r <= rune(cased.Hi); r++ {
			if s.Contains(r) {
				sets = append(sets, charset.Folded(r))
			}
		}
	}
	return charset.Union(sets...)
}

// modified folds the case of set and then negates it, as far as each is asked for.
// In that order, (?i)[^a] matches neither "a" nor "A".
func modified(set charset.Set, fold, negated bool) charset.Set {
	if fold {
		set = folded(set)
	}
	if negated {
		return set.Complement()
	}
	return set
}

// class reads a class whose "[" has been passed, such as [a-z&&[^aeiou]].
// Case is folded only in the outermost one.
func (p *parser) class(fold bool) charset.Set {
	start := p.Pos - 1
	defer p.descend(start)()
	negated := p.Skip("^")
	set := p.classOperand(start, true)
	for p.Skip("&&") {
		set = set.Without(p.classOperand(start, false).Complement())
	}
	p.Skip("]")
	return modified(set, fold, negated)
}

// classOperand reads up to "&&" or "]". A "]" that comes first in the class is a character.
func (p *parser) classOperand(start int, first bool) charset.Set {
	var sets []charset.Set
	for ; !p.At("&&") && (first || !p.At("]")); first = false {
		if p.Rest() == "" {
			p.fail(start, `missing "]": write \[ to match a bracket`)
		}
		if _, ok := cutReference(p.Rest()); ok {
			p.fail(p.Pos, `a pattern's name cannot stand in a class: write \[ and \] to match the brackets around it`)
		}
		at := p.Pos
		set, isChar := p.classItem()
		atLiteralHyphen := p.At("-]") || p.At("-&&") || p.At("-[") || p.Rest() == "-"
		if isChar && !atLiteralHyphen && p.Skip("-") {
			high, isChar := p.classItem()
			if !isChar || high[0] < set[0] {
				p.fail(at, `invalid range %s: it goes from a character to a later one; write \- to match a hyphen`, p.quoted(at))
			}
			set = charset.Set{set[0], high[0]}
		}
		sets = append(sets, set)
	}
	return charset.Union(sets...)
}

// classItem reads one member of a class, and reports whether it is a character,
// which can be the end of a range.
func (p *parser) classItem() (set charset.Set, isChar bool) {
	if inner, ok := strings.CutPrefix(p.Rest(), "[:"); ok {
		name, _, closed := strings.Cut(inner, ":]")
		if set := posixClasses()[strings.TrimPrefix(name, "^")]; closed && set != nil {
			p.Pos += len("[:" + name + ":]")
			return modified(set, false, name[0] == '^'), false
		} else if closed && !strings.Contains(name, "]") {
			p.fail(p.Pos, "there is no class [:%s:]: use one such as [:alpha:], [:digit:] or [:space:]", name)
		}
	}
	switch {
	case p.Skip("["):
		return p.class(false), false
	case p.Skip(`\`):
		return p.escape(false)
	}
	return charset.Single(p.next()), true
}

// escape reads what follows a backslash and stands for a character, or for one of a set.
// With fold, a property takes in the other cases before it is negated.
func (p *parser) escape(fold bool) (set charset.Set, isChar bool) {
	start := p.Pos - 1
	if p.Rest() == "" {
		p.fail(start, `it ends in a backslash: write \\ to match one`)
	}
	r := p.next()
	if set, ok := escapeClasses[r]; ok {
		return set, false
	}
	switch r {
	case 'D', 'W', 'S', 'H':
		return escapeClasses[unicode.ToLower(r)].Complement(), false
	case 'p', 'P':
		if p.Skip("{") {
			return p.property(start, r == 'P', fold), false
		}
	case 'c', 'C', 'M':
		p.fail(start, `control and meta escapes such as %s are not supported: write the code, as in \x1B`, p.quoted(start))
	case 'u':
		r = p.codePoint(start, 4, 4)
	case 'x':
		if p.At("{") {
			r = p.codePoint(start, 1, 2)
		} else {
			r = p.encoded(start)
		}
	case '0', '1', '2', '3', '4', '5', '6', '7':
		p.Pos--
		r = p.digits(start, 8, 1, 3)
		if r >= utf8.RuneSelf {
			p.fail(start, `%s is a byte, not a character: write the character, or \uNNNN`, p.quoted(start))
		}
	default:
		if control, ok := controlEscapes[r]; ok {
			r = control
		}
	}
	return charset.Single(r), true
}

// digits reads a number of least to most digits.
func (p *parser) digits(start, base, least, most int) rune {
	text := p.Rest()[:min(most, len(p.Rest()))]
	for ; len(text) >= least; text = text[:len(text)-1] {
		if n, err := strconv.ParseUint(text, base, 32); err == nil && n <= unicode.MaxRune {
			p.Pos += len(text)
			return rune(n)
		}
	}
	p.fail(start, `invalid escape %s: write \xNN, \uNNNN or \u{N}, with hexadecimal digits`, p.quoted(start))
	return 0
}

// codePoint reads least to most hexadecimal digits, or any number of them in braces.
func (p *parser) codePoint(start, least, most int) rune {
	if !p.Skip("{") {
		return p.digits(start, 16, least, most)
	}
	r := p.digits(start, 16, 1, 8)
	if !p.Skip("}") {
		p.fail(start, `missing "}" after %s: write one character in the braces`, p.quoted(start))
	}
	return r
}

// encoded reads the NN of \xNN. That is a byte, so "é" is \xC3\xA9.
func (p *parser) encoded(start int) rune {
	bytes := []byte{byte(p.digits(start, 16, 1, 2))}
	for !utf8.FullRune(bytes) && p.Skip(`\x`) {
		bytes = append(bytes, byte(p.digits(start, 16, 1, 2)))
	}
	if !utf8.Valid(bytes) {
		p.fail(start, `%s is not a character in UTF-8: write the character, or \uNNNN`, p.quoted(start))
	}
	r, _ := utf8.DecodeRune(bytes)
	return r
}

// property reads the rest of \p{Name} or \p{^Name}.
func (p *parser) property(start int, negated, fold bool) charset.Set {
	negated = negated != p.Skip("^")
	name := p.Span(func(r rune) bool { return r != '}' })
	closed := p.Skip("}")
	set := propertySet(name)
	if !closed || set == nil {
		p.fail(start, `unknown property %s: use a POSIX class such as \p{Alpha}, a category such as \p{Lu} or a script such as \p{Han}`, p.quoted(start))
	}
	return modified(set, fold, negated)
}

func propertySet(name string) charset.Set {
	plain := strings.NewReplacer(" ", "", "-", "", "_", "")
	name = strings.ToLower(plain.Replace(name))
	switch name {
	case "any":
		return charset.Any
	case "punct": // unlike [[:punct:]], it lacks the symbols of ASCII
		name = "p"
	}
	if set := posixClasses()[name]; set != nil {
		return set
	}
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts, unicode.Properties} {
		for known, table := range tables {
			if strings.EqualFold(plain.Replace(known), name) {
				return setOf(table)
			}
		}
	}
	return nil
}
