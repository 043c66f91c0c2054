package vm

import (
	"math/bits"
	"regexp/syntax"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// This file is how executors look at the input: characters, and sets of them.

// A class is a set of characters with a bitmap for those of ASCII.
type class struct {
	ascii [2]uint64
	set   charset.Set

	basicPlane *bitmap // nil unless the backtracker has made it, in a copy of its own
}

// A bitmap has a bit for each character of Unicode's basic plane.
type bitmap [1 << 16 / 64]uint64

func newBitmap(set charset.Set) *bitmap {
	b := new(bitmap)
	setBits(b[:], set)
	return b
}

func (b *bitmap) has(char uint16) bool { return b[char/64]>>(char%64)&1 != 0 }

// setBits sets the bit of each character of set for which words has one.
func setBits(words []uint64, set charset.Set) {
	for ; len(set) > 0; set = set[2:] {
		for word := int(set[0] / 64); word <= int(set[1]/64) && word < len(words); word++ {
			base := rune(64 * word)
			lo, hi := max(set[0]-base, 0), min(set[1]-base, 63)
			words[word] |= ^uint64(0) >> (63 - (hi - lo)) << lo
		}
		if int(set[1]/64) >= len(words) {
			return
		}
	}
}

func newClass(set charset.Set) class {
	c := class{set: set}
	setBits(c.ascii[:], set)
	return c
}

func (c *class) hasASCII(b byte) bool { return c.ascii[b>>6&1]>>(b&63)&1 != 0 }

func (c *class) has(r rune) bool {
	if uint32(r) < utf8.RuneSelf {
		return c.hasASCII(byte(r))
	}
	if c.basicPlane != nil && uint32(r) < 1<<16 {
		return c.basicPlane.has(uint16(r))
	}
	return c.set.Contains(r)
}

// noRune stands for the character before the input or after it.
const noRune = -1

// runeAt returns the character at pos and its width. As in package regexp, a
// byte that is not valid UTF-8 reads as one U+FFFD.
func runeAt(input string, pos int) (rune, int) {
	if pos >= len(input) {
		return noRune, 0
	}
	if b := input[pos]; b < utf8.RuneSelf {
		return rune(b), 1
	}
	return utf8.DecodeRuneInString(input[pos:])
}

// byteAt returns the byte at pos, or noRune. That is all an assertion needs,
// because only ASCII characters count as letters of words or as line breaks.
func byteAt(input string, pos int) rune {
	if uint(pos) >= uint(len(input)) {
		return noRune
	}
	return rune(input[pos])
}

// contextAt returns the assertions that hold at pos.
func contextAt(input string, pos int) syntax.EmptyOp {
	return syntax.EmptyOpContext(byteAt(input, pos-1), byteAt(input, pos))
}

// A firstSet is a set of things that can come next in the input, as in the
// FIRST set of a grammar.
type firstSet struct {
	ascii [2]uint64
	high  bool // any byte beyond ASCII
	end   bool // the end of the input
}

func (l firstSet) has(b byte) bool {
	if b >= utf8.RuneSelf {
		return l.high
	}
	return l.ascii[b>>6]>>(b&63)&1 != 0
}

func (l firstSet) overlaps(other firstSet) bool {
	return l.ascii[0]&other.ascii[0]|l.ascii[1]&other.ascii[1] != 0 || l.high && other.high
}

// size returns how many ASCII characters l has.
func (l firstSet) size() int { return bits.OnesCount64(l.ascii[0]) + bits.OnesCount64(l.ascii[1]) }

func (l *firstSet) add(other firstSet) {
	l.ascii[0] |= other.ascii[0]
	l.ascii[1] |= other.ascii[1]
	l.high, l.end = l.high || other.high, l.end || other.end
}

func (l *firstSet) intersect(other firstSet) {
	l.ascii[0] &= other.ascii[0]
	l.ascii[1] &= other.ascii[1]
	l.high, l.end = l.high && other.high, l.end && other.end
}

func (l firstSet) table() *[256]bool {
	var table [256]bool
	for c := range table {
		table[c] = l.has(byte(c))
	}
	return &table
}

var anything = firstSet{[2]uint64{^uint64(0), ^uint64(0)}, true, true}

// firstSet returns the bytes that a character of c can begin with.
func (c *class) firstSet() firstSet {
	return firstSet{ascii: c.ascii, high: c.set[len(c.set)-1] >= utf8.RuneSelf}
}
