// Package compile turns a typed regular expression into a Moore machine for
// package vm, after Kammar and Marek, "Idris TyRE: a dependently typed regex
// parser". Most programs use package tyre and never import it.
package compile

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
)

// A Regex is a typed regular expression: it matches text and yields a value.
// Struct tags, literals and combinators all become one. A Regex may be a part
// of several others, so it must not change once it is in use.
type Regex struct {
	Op       Op
	Lazy     bool           // for Rep: prefer fewer
	Assert   syntax.EmptyOp // for Assert
	Min, Max int            // for Rep; Max may be Unbounded
	Class    []rune         // for MatchChar: sorted ranges lo, hi, lo, hi, ...
	Func     Func           // for Conv; on another form, a label for whoever builds the Regex
	Subs     []*Regex

	// Name, if not empty, names this part in the report of a mismatch.
	Name string

	// Look, if not nil, is the look-around that an Assert stands for.
	// Only the pattern language makes one.
	Look *look.Assertion
}

// Unbounded is the Max of a repeat that has none.
const Unbounded = -1

// An Op is the form of a Regex.
type Op uint8

// The forms, and what each yields.
const (
	Empty     Op = iota // a unit
	MatchChar           // the character
	Assert              // a unit, where Assert holds
	Concat              // the values of Subs in pairs, from which units drop out
	Alt                 // the index and value of the first of Subs that lets the whole match
	Rep                 // a list of the values of Subs[0]
	Conv                // Func applied to the value and the text of Subs[0]
	Group               // the text of Subs[0], whose structure is forgotten
	Ignore              // a unit, after matching Subs[0]
)

// A Func stands for a function of the caller's. Nothing here calls it: a match
// only reports where it applies. It must be comparable.
type Func interface {
	fmt.Stringer
}

// MatchesEmpty reports whether re can match without reading a character,
// given the right surroundings.
func (re *Regex) MatchesEmpty() bool {
	switch re.Op {
	case MatchChar:
		return false
	case Alt:
		return slices.ContainsFunc(re.Subs, (*Regex).MatchesEmpty)
	case Rep:
		if re.Min == 0 {
			return true
		}
	}
	return !slices.ContainsFunc(re.Subs, func(sub *Regex) bool { return !sub.MatchesEmpty() })
}

// String returns what re matches in the syntax of package regexp, with the
// same priorities and no capturing groups. A look-around, which that package
// lacks, is written as in Perl.
func (re *Regex) String() string {
	var b strings.Builder
	re.write(&b, alternation)
	return b.String()
}

// A precedence says how tightly the surrounding syntax binds.
type precedence uint8

const (
	alternation precedence = iota
	sequence
	operand
)

func (re *Regex) write(b *strings.Builder, context precedence) {
	own := operand
	switch re.Op {
	case Conv, Group, Ignore:
		re.Subs[0].write(b, context)
		return
	case Alt:
		own = alternation
	case Empty, Concat, Rep:
		own = sequence
	}
	if own < context {
		b.WriteString("(?:")
		defer b.WriteString(")")
	}
	switch re.Op {
	case MatchChar:
		b.WriteString(charset.Set(re.Class).String())
	case Assert:
		writeAssertion(b, re)
	case Concat:
		for _, sub := range re.Subs {
			sub.write(b, sequence)
		}
	case Alt:
		if len(re.Subs) == 0 {
			b.WriteString(charset.Set(nil).String())
		}
		for i, sub := range re.Subs {
			if i > 0 {
				b.WriteByte('|')
			}
			sub.write(b, alternation)
		}
	case Rep:
		re.Subs[0].write(b, operand)
		b.WriteString(re.quantifier())
	}
}

func (re *Regex) quantifier() (text string) {
	switch {
	case re.Min == 0 && re.Max == 1:
		text = "?"
	case re.Min == 0 && re.Max == Unbounded:
		text = "*"
	case re.Min == 1 && re.Max == Unbounded:
		text = "+"
	case re.Max == Unbounded:
		text = fmt.Sprintf("{%d,}", re.Min)
	case re.Min == re.Max:
		text = fmt.Sprintf("{%d}", re.Min)
	default:
		text = fmt.Sprintf("{%d,%d}", re.Min, re.Max)
	}
	if re.Lazy {
		text += "?"
	}
	return text
}

func writeAssertion(b *strings.Builder, re *Regex) {
	if re.Look != nil {
		b.WriteString(re.Look.String())
	}
	// In the order of the bits of syntax.EmptyOp.
	for bit, text := range [...]string{`(?m:^)`, `(?m:$)`, `\A`, `\z`, `\b`, `\B`} {
		if re.Assert>>bit&1 != 0 {
			b.WriteString(text)
		}
	}
}
