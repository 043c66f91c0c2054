package straight

import (
	"math/bits"
	"regexp/syntax"
	"unicode"
	"unicode/utf8"
)

// A nextSet is a set of things that can come next in the input.
type nextSet struct {
	ascii [2]uint64
	high  bool // the bytes beyond ASCII
	end   bool // the end of the input
}

var (
	everything = nextSet{[2]uint64{^uint64(0), ^uint64(0)}, true, true}
	endOfInput = nextSet{end: true}
	newline    = asciiRange('\n', '\n')
	blanks     = asciiRange('\t', '\r').or(asciiRange(' ', ' '))
	wordBytes  = firstBytes([]rune("09AZ__az")) // as ranges
)

func asciiRange(low, high int) (s nextSet) {
	for word := range s.ascii {
		from, to := max(low-64*word, 0), min(high-64*word, 63)
		if from <= to {
			s.ascii[word] = ^uint64(0) >> (63 - (to - from)) << from
		}
	}
	return s
}

// firstBytes returns the bytes that a character of class can begin with.
func firstBytes(class []rune) nextSet {
	s := nextSet{high: class[len(class)-1] >= utf8.RuneSelf}
	for ; len(class) > 0 && class[0] < utf8.RuneSelf; class = class[2:] {
		s = s.or(asciiRange(int(class[0]), int(class[1])))
	}
	return s
}

// hasAllHigh reports whether class has every character beyond ASCII.
func hasAllHigh(class []rune) bool {
	last := class[len(class)-2:]
	return last[0] <= utf8.RuneSelf && last[1] == unicode.MaxRune
}

func (s nextSet) or(t nextSet) nextSet {
	return nextSet{[2]uint64{s.ascii[0] | t.ascii[0], s.ascii[1] | t.ascii[1]}, s.high || t.high, s.end || t.end}
}

func (s nextSet) and(t nextSet) nextSet {
	return nextSet{[2]uint64{s.ascii[0] & t.ascii[0], s.ascii[1] & t.ascii[1]}, s.high && t.high, s.end && t.end}
}

func (s nextSet) not() nextSet {
	return nextSet{[2]uint64{^s.ascii[0], ^s.ascii[1]}, !s.high, !s.end}
}

func (s nextSet) isEmpty() bool { return s == nextSet{} }

func (s nextSet) within(t nextSet) bool { return s.and(t) == s }

func (s nextSet) has(c byte) bool {
	if c >= utf8.RuneSelf {
		return s.high
	}
	return s.ascii[c/64]>>(c%64)&1 != 0
}

// size returns how many ASCII bytes s has.
func (s nextSet) size() int { return bits.OnesCount64(s.ascii[0]) + bits.OnesCount64(s.ascii[1]) }

// bounds returns the least and the greatest of them.
func (s nextSet) bounds() (low, high int) {
	low, high = bits.TrailingZeros64(s.ascii[0]), bits.Len64(s.ascii[0])-1
	if s.ascii[0] == 0 {
		low += bits.TrailingZeros64(s.ascii[1])
	}
	if s.ascii[1] != 0 {
		high = 63 + bits.Len64(s.ascii[1])
	}
	return low, high
}

// eachASCII yields the ASCII bytes of s.
func (s nextSet) eachASCII(yield func(byte) bool) {
	for word, set := range s.ascii {
		for ; set != 0; set &= set - 1 {
			if !yield(byte(64*word + bits.TrailingZeros64(set))) {
				return
			}
		}
	}
}

// plainAssertions are those that whereHolds knows. A look-around has a bit of its own.
const plainAssertions = syntax.EmptyBeginText | syntax.EmptyBeginLine | syntax.EmptyEndText | syntax.EmptyEndLine |
	syntax.EmptyWordBoundary | syntax.EmptyNoWordBoundary

// whereHolds returns what can come next where op holds, given what came before.
// In that set, end stands for the start of the input. It fails if the answer
// depends on which member came before, as for `.\b`.
func whereHolds(op syntax.EmptyOp, before nextSet) (next nextSet, ok bool) {
	next, ok = everything, true
	cameBefore := func(set nextSet) bool {
		ok = ok && (before.within(set) || before.within(set.not()))
		return before.within(set)
	}
	if op&syntax.EmptyBeginText != 0 && !cameBefore(endOfInput) {
		next = nextSet{}
	}
	if op&syntax.EmptyBeginLine != 0 && !cameBefore(newline.or(endOfInput)) {
		next = nextSet{}
	}
	if op&syntax.EmptyEndText != 0 {
		next = next.and(endOfInput)
	}
	if op&syntax.EmptyEndLine != 0 {
		next = next.and(newline.or(endOfInput))
	}
	if op&(syntax.EmptyWordBoundary|syntax.EmptyNoWordBoundary) != 0 {
		boundary := wordBytes
		if cameBefore(wordBytes) {
			boundary = wordBytes.not()
		}
		if op&syntax.EmptyWordBoundary != 0 {
			next = next.and(boundary)
		}
		if op&syntax.EmptyNoWordBoundary != 0 {
			next = next.and(boundary.not())
		}
	}
	return next, ok
}
