package unparse

import (
	"cmp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
)

// This file finds the texts for a part of a pattern that keeps nothing. It lists
// a few, the shortest first:
//
//	\s*            "", " ", "\t"
//	hours|h|hrs    "h", "hrs"
//	.              " ", "a", "-", ",", "\t"
//
// The first is written, unless it breaks an assertion, lets two numbers touch, or
// makes the text read back wrongly. What matters then is how a filler begins and
// ends, so "hours" would be no better than "hrs".
//
// An assertion such as \b has no text. It waits, in a filler and then in the
// search, until the bytes on both sides of it are known.

// A filler is a text for a part that keeps nothing, with the assertions that
// must hold at its two ends. An empty one has them all in before.
type filler struct {
	text          string
	before, after syntax.EmptyOp
}

// maxFillers is how many texts are kept for a part. All but the first serve
// only to keep values apart or to satisfy an assertion. Eight leave room for the
// empty text and for each sort of character that samples picks.
const maxFillers = 8

const lineAssertions = syntax.EmptyBeginLine | syntax.EmptyEndLine

const anyAssertion = ^syntax.EmptyOp(0)

// asserts reports whether re has any of the given assertions.
func asserts(re *compile.Regex, ops syntax.EmptyOp) bool {
	return re.Assert&ops != 0 || slices.ContainsFunc(re.Subs, func(sub *compile.Regex) bool { return asserts(sub, ops) })
}

// fillersOf returns some texts that re matches, the shortest first. A class
// gives a line break only if it has nothing better, or if multiline is set, as it
// is for a part with a ^ or $ that may need one.
func fillersOf(re *compile.Regex, multiline bool) []filler {
	switch re.Op {
	case compile.MatchChar:
		return samples(re.Class, multiline)
	case compile.Assert:
		return []filler{{before: re.Assert &^ look.Op}} // reading the text back checks a look-around
	case compile.Alt:
		var all []filler
		for _, sub := range re.Subs {
			all = append(all, fillersOf(sub, multiline)...)
		}
		return shortestDistinct(all)
	case compile.Rep:
		once := fillersOf(re.Subs[0], multiline)
		least := power(once, re.Min)
		if re.Max == re.Min {
			return least
		}
		return shortestDistinct(slices.Concat(least, product(least, once)))
	}
	return sequence(re.Subs, multiline)
}

// sequence returns the fillers of parts in a row. It works by halves, so that
// long texts are copied few times.
func sequence(parts []*compile.Regex, multiline bool) []filler {
	switch len(parts) {
	case 0:
		return []filler{{}}
	case 1:
		return fillersOf(parts[0], multiline)
	}
	return product(sequence(parts[:len(parts)/2], multiline), sequence(parts[len(parts)/2:], multiline))
}

// power returns the fillers of n turns, given those of one. It too works by halves.
func power(once []filler, n int) []filler {
	if n == 0 {
		return []filler{{}}
	}
	half := power(once, n/2)
	whole := product(half, half)
	if n%2 == 1 {
		return product(whole, once)
	}
	return whole
}

// product joins each of firsts to each of seconds, if the assertions between them hold.
func product(firsts, seconds []filler) []filler {
	var all []filler
	for _, a := range firsts {
		for _, b := range seconds {
			switch {
			case a.text == "":
				all = append(all, filler{b.text, a.before | b.before, b.after})
			case b.text == "":
				all = append(all, filler{a.text, a.before, a.after | b.before})
			case holds(a.after|b.before, rune(a.text[len(a.text)-1]), rune(b.text[0])):
				all = append(all, filler{a.text + b.text, a.before, b.after})
			}
		}
	}
	return shortestDistinct(all)
}

// holds reports whether ops hold between two bytes, either of which may be edge.
func holds(ops syntax.EmptyOp, before, after rune) bool {
	return ops&^syntax.EmptyOpContext(before, after) == 0
}

// edge stands for the byte before the text or after it.
const edge = -1

// shortestDistinct keeps the shortest fillers that look different to their
// neighbours. Among those of one length, printable ASCII comes first.
func shortestDistinct(all []filler) []filler {
	penalty := func(f filler) int {
		if strings.ContainsFunc(f.text, func(r rune) bool { return r < ' ' || r > '~' }) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b filler) int {
		if len(a.text) != len(b.text) {
			return cmp.Compare(len(a.text), len(b.text))
		}
		return cmp.Compare(penalty(a), penalty(b))
	})
	var kept []filler
	for _, f := range all {
		if len(kept) < maxFillers && !slices.ContainsFunc(kept, f.hasEndsOf) {
			kept = append(kept, f)
		}
	}
	return kept
}

func (f filler) hasEndsOf(g filler) bool {
	if f.text == "" || g.text == "" {
		return f == g
	}
	sameBytes := f.text[0] == g.text[0] && f.text[len(f.text)-1] == g.text[len(g.text)-1]
	return sameBytes && f.before == g.before && f.after == g.after
}

// samples returns a few characters of a class, of different sorts. It picks two
// signs, since a value may contain one of them. The order here is Marshal's order
// of preference, which users see: [,;] is written as a comma.
func samples(class charset.Set, multiline bool) (found []filler) {
	pick := func(from string, most int) {
		for i, r := range from {
			if most > 0 && class.Contains(r) {
				found = append(found, filler{text: from[i : i+1]})
				most--
			}
		}
	}
	pick(" ", 1)
	pick("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_", 1)
	pick("-,;:./|=+*#@!?$%&^~<>()[]{}\"'`\\", 2)
	pick("\t", 1)
	if multiline {
		pick("\n", 1)
	}
	if found != nil {
		return found
	}
	// A class such as \p{Greek} gives its first printable character, or else its first.
	for _, suits := range []func(rune) bool{unicode.IsPrint, utf8.ValidRune} {
		for bounds := range slices.Chunk(class, 2) {
			for r := bounds[0]; r <= bounds[1]; r++ {
				if suits(r) {
					return []filler{{text: string(r)}}
				}
			}
		}
	}
	return nil
}

// fill runs an opFill. Its options are its fillers.
func (s *search) fill(in *instr, option int) outcome {
	if len(in.fillers) == 0 {
		s.failToFill(in.re)
		return badValue
	}
	f := in.fillers[option]
	s.pending |= f.before
	if !s.write(f.text) {
		return badText
	}
	s.pending |= f.after
	return proceed
}

// separate is called where a number is about to touch the one before. With
// {}\s*{}, "123" does read back as 12 and 3, but by luck, and no person would
// read it so. If a filler between the two could hold them apart, separate arranges
// for the search to go back to it and try that text first, and reports true.
func (s *search) separate() bool {
	for i := len(s.choices) - 1; i >= 0 && s.choices[i].text == len(s.text); i-- {
		c := &s.choices[i]
		option := slices.IndexFunc(s.code[c.pc].fillers, filler.separates)
		if option >= 0 && !c.separated {
			c.first, c.tried = int32(option), -1 // retry adds one
			c.separated = true
			s.choices, s.blameFrom = s.choices[:i+1], c.captures
			return true
		}
	}
	return false
}

// separates reports whether f is a text that no one would take for a part of a number.
func (f filler) separates() bool {
	return strings.ContainsFunc(f.text, func(r rune) bool { return !strings.ContainsRune("0123456789+-.", r) })
}
