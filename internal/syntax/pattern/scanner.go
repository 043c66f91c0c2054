package pattern

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/tyre/tyre/compile"
)

// This file has what the parsers of this package and of package grokexpr share.

// A Scanner is a place in the text of a regular expression.
type Scanner struct {
	Text string
	Pos  int
}

// Rest returns the text that has not been read.
func (s *Scanner) Rest() string { return s.Text[s.Pos:] }

// Since returns the text that has been read from start on.
func (s *Scanner) Since(start int) string { return s.Text[start:s.Pos] }

// At reports whether prefix comes next.
func (s *Scanner) At(prefix string) bool { return strings.HasPrefix(s.Rest(), prefix) }

// AtBranchEnd reports whether "|", ")" or the end of the text comes next.
func (s *Scanner) AtBranchEnd() bool { return s.Rest() == "" || s.At("|") || s.At(")") }

// Skip reads prefix, if it comes next.
func (s *Scanner) Skip(prefix string) bool {
	found := s.At(prefix)
	if found {
		s.Pos += len(prefix)
	}
	return found
}

// Span reads the characters that satisfy in.
func (s *Scanner) Span(in func(rune) bool) string {
	start := s.Pos
	s.Pos = len(s.Text) - len(strings.TrimLeftFunc(s.Rest(), in))
	return s.Since(start)
}

// LookOpener reads what makes a look-around of the "(" before it, if that comes next.
func (s *Scanner) LookOpener() (behind, negated, ok bool) {
	behind = s.At("?<")
	negated = s.Skip("?!") || s.Skip("?<!")
	return behind, negated, negated || s.Skip("?=") || s.Skip("?<=")
}

// Quantifier reads "*", "+", "?" or counts in braces, if they come next.
//
// Syntaxes differ on which braces are counts, so areCounts decides from their
// digits: "2" and "2" for {2}, "2" and "" for {2,}, "" and "5" for {,5}.
func (s *Scanner) Quantifier(areCounts func(low, high string) bool) (least, most int, ok bool) {
	start := s.Pos
	switch {
	case s.Skip("*"):
		return 0, compile.Unbounded, true
	case s.Skip("+"):
		return 1, compile.Unbounded, true
	case s.Skip("?"):
		return 0, 1, true
	case !s.Skip("{"):
		return 0, 0, false
	}
	low := s.Span(IsDigit)
	high := low
	if s.Skip(",") {
		high = s.Span(IsDigit)
	}
	if !areCounts(low, high) || !s.Skip("}") {
		s.Pos = start
		return 0, 0, false
	}
	return countOr(low, 0), countOr(high, compile.Unbounded), true
}

func countOr(digits string, missing int) int {
	if digits == "" {
		return missing
	}
	n, _ := strconv.Atoi(digits) // an overflow gives the largest int, which AreValidCounts refuses
	return n
}

// AreValidCounts reports whether the counts of a repeat are in order, and within [MaxRepeat].
func AreValidCounts(least, most int) bool {
	return max(least, most) <= MaxRepeat && (most == compile.Unbounded || least <= most)
}

// IsDigit reports whether r is a digit of ASCII.
func IsDigit(r rune) bool { return '0' <= r && r <= '9' }

// IsNameChar reports whether r can be in the name of a mark, or of a definition of grok.
func IsNameChar(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// Catch calls parse, which stops at its first fault by a panic with an E, and
// returns that fault or the zero E. Any other panic goes on.
func Catch[E error](parse func()) (fault E) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case E:
			fault = cause
		default:
			panic(cause)
		}
	}()
	parse()
	return fault
}
