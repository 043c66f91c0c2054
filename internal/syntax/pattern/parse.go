package pattern

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// The parser descends this grammar, with a method for each rule. Square brackets
// mean "perhaps", and braces "any number of times".
//
//	alternation = sequence { "|" sequence }
//	sequence    = { atom { postfix } }
//	postfix     = "!" | quantifier [ "?" | "+" ]
//	quantifier  = "*" | "+" | "?" | "{" count [ "," [ count ] ] "}"
//	atom        = group | hole | class | escape | `\Q` text `\E` | "." | "^" | "$" | literal
//	hole        = "{" [ name ] [ ":" format ] "}"
//	group       = "(" [ opener ] alternation ")" | "(?" flags ")"
//	opener      = "?" flags ":" | "?" [ "P" ] "<" [ name ] [ ":" format ] ">"
//	            | "?>" | "?=" | "?!" | "?<=" | "?<!"
//
// A brace that begins neither a quantifier nor a hole is a literal, as it is to
// package regexp. The tree of `n=(\d+|-)! {}?` is
//
//	Concat
//	  Literal n
//	  Literal =
//	  Keep               (\d+|-)!
//	    Alt, Grouped     (\d+|-)
//	      Repeat 1..     \d+
//	        Class        \d
//	      Literal -
//	  Literal space
//	  Repeat 0..1        {}?
//	    Hole             {}
//
// Some syntax has no node of its own. Plain parentheses only set Grouped, and
// flags are applied as the text is read. A look-around becomes an Assert
// (look.go), and an atomic group becomes ordinary nodes (atomic.go).

const (
	// MaxLength is the longest pattern, in bytes. One with 400 groups, as
	// expanding grok patterns can give, is some tens of kilobytes.
	MaxLength = 256 << 10

	// MaxNesting and MaxRepeat are the limits of package regexp, so that every
	// expression it takes is taken here too.
	MaxNesting = 1000
	MaxRepeat  = 1000

	// maxHeight bounds the recursion of all that walks a tree. A pair of parentheses
	// commonly adds up to three levels: (a|bc)* is a Repeat, an Alt and a Concat.
	maxHeight = 3 * MaxNesting
)

// A Dialect is the syntax in which a pattern is written.
type Dialect uint8

// The dialects.
const (
	Marks Dialect = iota // the pattern language
	Plain                // the syntax of package regexp, whose named groups are marks
)

// An Error is a fault in the syntax of a pattern.
type Error struct {
	Offset int
	Reason string
}

func (e *Error) Error() string { return e.Reason }

func errorAt(offset int, format string, args ...any) *Error {
	return &Error{offset, fmt.Sprintf(format, args...)}
}

// Parse returns the tree of a pattern.
func Parse(src string, dialect Dialect) (*Node, *Error) { return ParseWithPaths(src, dialect, nil) }

// ParseWithPaths is like [Parse], but {a.b} is a hole if isPath accepts its
// name. Otherwise it means what it does to package regexp.
func ParseWithPaths(src string, dialect Dialect, isPath func(name string) bool) (n *Node, err *Error) {
	if len(src) > MaxLength {
		return nil, errorAt(MaxLength, "the pattern is %d bytes long and the limit is %d: split it into several formats", len(src), MaxLength)
	}
	for i, r := range src {
		if r == utf8.RuneError && !strings.HasPrefix(src[i:], string(utf8.RuneError)) {
			return nil, errorAt(i, `invalid UTF-8: write \x{FFFD} to match any byte that is not valid UTF-8`)
		}
	}
	p := parser{Scanner: Scanner{Text: src}, dialect: dialect, isPath: isPath}
	err = Catch[*Error](func() { n = p.all() })
	return n, err
}

// A parser stops at the first fault, by a panic with an *Error that ParseWithPaths catches.
type parser struct {
	Scanner
	dialect Dialect
	isPath  func(name string) bool // may be nil
	flags   flags
	depth   int // how many groups are open

	firstMark *Node // all others must be named if it is, and only then
	looks     map[spelling]*Node
	rewriter  rewriter
}

// The flags are those written i, m, s and U.
type flags struct{ fold, multiline, dotAll, ungreedy bool }

// A spelling is a part of a pattern with the flags that bear on it. Equal spellings mean the same.
type spelling struct {
	text  string
	flags flags
}

func (p *parser) fail(offset int, format string, args ...any) {
	panic(errorAt(offset, format, args...))
}

func (p *parser) failTooDeep(offset int) {
	p.fail(offset, "the pattern nests more than %d deep: remove parentheses that only wrap others", MaxNesting)
}

// all reads the whole text.
func (p *parser) all() *Node {
	n := p.alternation()
	if p.Rest() != "" {
		p.fail(p.Pos, `unexpected ")": write \) to match a parenthesis`)
	}
	return n
}

func (p *parser) alternation() *Node {
	start := p.Pos
	first := p.sequence()
	if !p.At("|") {
		return first
	}
	branches := []*Node{first}
	for p.Skip("|") {
		branches = append(branches, p.sequence())
	}
	return Node{Op: Alt, Pos: start, End: p.Pos}.With(branches...)
}

// A token is the kind of the last thing read, which the tree does not show:
// a* and (a*) both give a Repeat, but only the second may be repeated again.
type token uint8

const (
	otherToken token = iota
	plainChar
	repeatOperator
)

func (p *parser) sequence() *Node {
	start, last := p.Pos, otherToken
	items := make([]*Node, 0, 4) // a guess that spares a short sequence from growing
	for !p.AtBranchEnd() {
		at := p.Pos
		switch operator := p.postfix(); {
		case operator == nil:
			items, last = p.appendAtom(items)
		case len(items) == 0:
			p.fail(at, `%q has nothing before it to apply to: write \%c to match the character`, p.Since(at), p.Text[at])
		case operator.Op == Repeat && last == repeatOperator: // a**
			p.fail(at, "%q repeats a repeat: put parentheses around the first", p.Since(at))
		case operator.Op == Keep && last == plainChar: // done!
			p.fail(at, `"!" would keep only the character before it: write \! to match an exclamation mark, or put parentheses around the part to keep`)
		default:
			operand := &items[len(items)-1]
			*operand, last = p.apply(operator, *operand)
			if (*operand).height > maxHeight {
				p.failTooDeep(at)
			}
		}
	}
	if len(items) == 1 {
		return items[0]
	}
	return Node{Op: Concat, Pos: start, End: p.Pos}.With(items...)
}

// postfix reads "!" or a quantifier, if one comes next. The node has no operand yet.
func (p *parser) postfix() *Node {
	start := p.Pos
	if p.dialect == Marks && p.Skip("!") {
		return &Node{Op: Keep}
	}
	least, most, ok := p.Quantifier(areCounts)
	if !ok {
		return nil
	}
	if !AreValidCounts(least, most) {
		p.fail(start, "invalid repeat count %q: counts go from low to high, and up to %d", p.Since(start), MaxRepeat)
	}
	return &Node{Op: Repeat, Min: least, Max: most, Lazy: p.Skip("?") != p.flags.ungreedy}
}

// areCounts follows package regexp, to which the braces of x{,2} and x{02} are literals.
func areCounts(low, high string) bool {
	hasLeadingZero := func(digits string) bool { return len(digits) > 1 && digits[0] == '0' }
	return low != "" && !hasLeadingZero(low) && !hasLeadingZero(high)
}

// apply gives its operand to the operator that postfix has just read. It reads
// the "+" that makes a repeat possessive, as in \d++.
func (p *parser) apply(operator, operand *Node) (*Node, token) {
	n := operator.adopt(operand)
	n.Pos, n.End = operand.Pos, p.Pos
	if n.Op == Keep {
		return p.checkedMark(n), otherToken
	}
	hasLazySign := n.Lazy != p.flags.ungreedy
	if p.dialect == Marks && !hasLazySign && p.Skip("+") {
		n.Lazy, n.End = false, p.Pos // it is greedy even under (?U)
		n = p.atomic(n.Pos, n)
	}
	return n, repeatOperator
}

// appendAtom reads one atom. Most add one item, but \Qab\E adds two, and (?i) none.
func (p *parser) appendAtom(items []*Node) ([]*Node, token) {
	start := p.Pos
	var n *Node
	switch {
	case p.Skip("("):
		n = p.group(start)
	case p.Skip(`\Q`):
		for p.Rest() != "" && !p.Skip(`\E`) {
			items = append(items, p.literal())
		}
	case p.At("[") || p.At(`\`):
		n = p.classOrEscape()
	case p.Skip("."):
		n = &Node{Op: Class, Set: charset.NotNewline, Pos: start, End: p.Pos}
		if p.flags.dotAll {
			n.Set = charset.Any
		}
	case p.Skip("^"):
		n = p.anchor(start, syntax.EmptyBeginText, syntax.EmptyBeginLine)
	case p.Skip("$"):
		n = p.anchor(start, syntax.EmptyEndText, syntax.EmptyEndLine)
	default:
		n = p.hole()
		if n == nil {
			return append(items, p.literal()), plainChar
		}
	}
	if n != nil {
		items = append(items, n)
	}
	return items, otherToken
}

func (p *parser) anchor(start int, ofText, ofLine syntax.EmptyOp) *Node {
	n := &Node{Op: Assert, Assert: ofText, Pos: start, End: p.Pos}
	if p.flags.multiline {
		n.Assert = ofLine
	}
	return n
}

func (p *parser) literal() *Node {
	r, width := utf8.DecodeRuneInString(p.Rest())
	p.Pos += width
	n := &Node{Op: Literal, Set: charset.Single(r), Pos: p.Pos - width, End: p.Pos}
	if p.flags.fold {
		n.Set = charset.Folded(r)
	}
	return n
}

// name reads a name, or several that are joined by dots. It leaves the last dot of "a.b.".
func (p *parser) name() string {
	start, end := p.Pos, p.Pos
	for p.Span(IsNameChar) != "" {
		end = p.Pos
		p.Skip(".")
	}
	p.Pos = end
	return p.Since(start)
}

// hole reads {}, {Name}, {:format} or {Name:format}, if one comes next.
func (p *parser) hole() *Node {
	start := p.Pos
	if p.dialect != Marks || !p.Skip("{") {
		return nil
	}
	n := Node{Op: Hole, Pos: start, DotAll: p.flags.dotAll, Name: p.name()}
	hasColon := p.Skip(":")
	if hasColon {
		n.Format = p.Span(func(r rune) bool { return r != '}' && r != '{' })
	}
	first, _ := utf8.DecodeRuneInString(n.Name)
	isUnknownPath := strings.Contains(n.Name, ".") && (p.isPath == nil || !p.isPath(n.Name))
	isLiteral := unicode.IsDigit(first) || isUnknownPath || hasColon && n.Format == "" // {1st}, {a.b}, {a:}
	if isLiteral || !p.Skip("}") {
		p.Pos = start
		return nil
	}
	n.End = p.Pos
	return p.checkedMark(n.With())
}

// checkedMark returns the mark n, if it can be in one pattern with those before it.
func (p *parser) checkedMark(n *Node) *Node {
	if p.firstMark == nil {
		p.firstMark = n
	}
	switch {
	case (n.Name == "") != (p.firstMark.Name == ""): // {} {a}
		p.fail(n.Pos, "it has both named and unnamed marks: name all of them or none")
	case n.Name == "" && n.Op == Keep && n.Subs[0].Marked: // ({},{})!
		p.fail(n.Pos, `a kept part holds another mark: drop the outer one, or name both; write \! to match an exclamation mark`)
	}
	return n
}

// group reads what follows a "(" at start. It returns nil for a group such as
// (?i), whose flags hold to the end of the group around it.
func (p *parser) group(start int) *Node {
	if p.depth == MaxNesting {
		p.failTooDeep(start)
	}
	flags := p.flags
	switch behind, negated, looksAround := p.LookOpener(); {
	case looksAround:
		return p.grouped(start, p.lookAround(start, behind, negated))
	case p.dialect == Marks && p.Skip("?>"):
		return p.grouped(start, p.atomic(start, p.body(start, flags)))
	case p.Skip("?P<") || p.Skip("?<"):
		return p.namedGroup(start)
	case p.Skip("?"):
		flags = p.changedFlags(start)
		if p.Skip(")") {
			p.flags = flags
			return nil
		}
		p.Skip(":")
	}
	return p.grouped(start, p.body(start, flags))
}

// body reads the inside of the group at start under the given flags, and its ")".
func (p *parser) body(start int, inner flags) *Node {
	outer := p.flags
	p.flags, p.depth = inner, p.depth+1
	n := p.alternation()
	p.flags, p.depth = outer, p.depth-1
	if !p.Skip(")") {
		p.fail(start, `missing ")": write \( to match a parenthesis`)
	}
	return n
}

// grouped returns n with the parentheses from start to here. It is a copy, since n may be shared.
func (p *parser) grouped(start int, n *Node) *Node {
	grouped := *n
	grouped.Pos, grouped.End, grouped.Grouped = start, p.Pos, true
	return &grouped
}

func (p *parser) atomic(start int, body *Node) *Node {
	n, err := p.rewriter.atomic(body)
	if err != nil {
		p.fail(start, "%v", err)
	}
	return n
}

// lookAround reads what follows the opener of a look-around. Those that are
// written alike share one assertion, and so its tables.
func (p *parser) lookAround(start int, behind, negated bool) *Node {
	if p.dialect == Plain {
		p.fail(start, `look-around is not supported, as in package regexp: match the text and leave it unkept, or use \b`)
	}
	body := p.body(start, p.flags)
	key := spelling{p.Since(start), p.flags}
	if known := p.looks[key]; known != nil {
		return known
	}
	n, err := p.rewriter.lookAround(body, behind, negated)
	if err != nil {
		p.fail(start, "%v", err)
	}
	if p.looks == nil {
		p.looks = map[spelling]*Node{}
	}
	p.looks[key] = n
	return n
}

// namedGroup reads what follows the "(?<" of (?<Name>X), (?<Name:format>X) or (?<:format>X).
func (p *parser) namedGroup(start int) *Node {
	n := &Node{Op: Keep, Pos: start, Name: p.name()}
	if p.dialect == Marks && p.Skip(":") {
		n.Format = p.Span(func(r rune) bool { return r != '>' })
	}
	isASCII := len(n.Name) == utf8.RuneCountInString(n.Name)
	suitsDialect := p.dialect == Marks || isASCII && !strings.Contains(n.Name, ".")
	if n.Name == "" && n.Format == "" || !suitsDialect || !p.Skip(">") {
		p.fail(start, "invalid named group: write (?<Name>...), with letters, digits and underscores in the name")
	}
	n.adopt(p.body(start, p.flags))
	n.End = p.Pos
	return p.checkedMark(n)
}

// changedFlags reads the "i-s" of (?i-s) or (?i-s:X), and returns the flags with that change.
func (p *parser) changedFlags(start int) flags {
	letters := p.Span(func(r rune) bool { return strings.ContainsRune("imsU-", r) })
	on, off, hasMinus := strings.Cut(letters, "-")
	hasStrayMinus := hasMinus && (off == "" || strings.Contains(off, "-")) // (?i-), (?-i-s)
	if hasStrayMinus || !p.At(":") && !p.At(")") {
		p.fail(start, `invalid group: "(?" takes the flags i, m, s and U, then ":" or ")"`)
	}
	changed := p.flags
	for i, letter := range letters {
		isOn := i < len(on)
		switch letter {
		case 'i':
			changed.fold = isOn
		case 'm':
			changed.multiline = isOn
		case 's':
			changed.dotAll = isOn
		case 'U':
			changed.ungreedy = isOn
		}
	}
	return changed
}
