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

// A filler is a text for a part that keeps nothing, with the assertions that
// must hold at its two ends. An empty one has them all in before.
type filler struct {
	text          string
	before, after syntax.EmptyOp
}

// maxFillers is how many texts are kept for a part. All but the first serve
// only to keep values apart or to satisfy an assertion.
const maxFillers = 8

const lineAssertions = syntax.EmptyBeginLine | syntax.EmptyEndLine

// asserts reports whether re has any of the given assertions.
func asserts(re *compile.Regex, ops syntax.EmptyOp) bool {
	return re.Assert&ops != 0 || slices.ContainsFunc(re.Subs, func(sub *compile.Regex) bool { return asserts(sub, ops) })
}

// fillersOf returns some texts that re matches, the shortest first. They break
// the line only where they must, unless multiline is set.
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

// sequence and power work by halves, so that long texts are copied few times.
func sequence(parts []*compile.Regex, multiline bool) []filler {
	switch len(parts) {
	case 0:
		return []filler{{}}
	case 1:
		return fillersOf(parts[0], multiline)
	}
	return product(sequence(parts[:len(parts)/2], multiline), sequence(parts[len(parts)/2:], multiline))
}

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

// shortestDistinct keeps the shortest fillers that look different to their neighbours.
func shortestDistinct(all []filler) []filler {
	oddity := func(f filler) int {
		if strings.ContainsFunc(f.text, func(r rune) bool { return r < ' ' || r > '~' }) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b filler) int {
		if len(a.text) != len(b.text) {
			return cmp.Compare(len(a.text), len(b.text))
		}
		return cmp.Compare(oddity(a), oddity(b))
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
	return f.before == g.before && f.after == g.after && f.text[0] == g.text[0] && f.text[len(f.text)-1] == g.text[len(g.text)-1]
}

// samples returns a few characters of a class, of different sorts.
func samples(class charset.Set, multiline bool) (found []filler) {
	pick := func(from string, most int) {
		for i, r := range from {
			if most > 0 && class.Contains(r) {
				found, most = append(found, filler{text: from[i : i+1]}), most-1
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
	for _, fit := range []func(rune) bool{unicode.IsPrint, utf8.ValidRune} {
		for ranges := class; len(ranges) > 0 && found == nil; ranges = ranges[2:] {
			for r := ranges[0]; r <= ranges[1] && found == nil; r++ {
				if fit(r) {
					found = []filler{{text: string(r)}}
				}
			}
		}
	}
	return found
}

func (s *search) fill(in *instr, option int) outcome {
	if len(in.fillers) == 0 {
		s.failToFill(in.re)
		return badValue
	}
	f := in.fillers[option]
	if s.pending |= f.before; !s.write(f.text) {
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
			c.first, c.tried, c.separated = int32(option), -1, true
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
