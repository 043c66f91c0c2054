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
}

func newClass(set charset.Set) class {
	c := class{set: set}
	for ; len(set) > 0 && set[0] < utf8.RuneSelf; set = set[2:] {
		for word := range c.ascii {
			base := rune(64 * word)
			if lo, hi := max(set[0]-base, 0), min(set[1]-base, 63); lo <= hi {
				c.ascii[word] |= ^uint64(0) >> (63 - (hi - lo)) << lo
			}
		}
	}
	return c
}

func (c *class) hasASCII(b byte) bool { return c.ascii[b>>6&1]>>(b&63)&1 != 0 }

func (c *class) has(r rune) bool {
	if uint32(r) < utf8.RuneSelf {
		return c.hasASCII(byte(r))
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

// A lookahead is a set of things that can come next in the input.
type lookahead struct {
	ascii [2]uint64
	high  bool // any byte beyond ASCII
	end   bool // the end of the input
}

func (l lookahead) has(b byte) bool {
	if b >= utf8.RuneSelf {
		return l.high
	}
	return l.ascii[b>>6]>>(b&63)&1 != 0
}

func (l lookahead) overlaps(other lookahead) bool {
	return l.ascii[0]&other.ascii[0]|l.ascii[1]&other.ascii[1] != 0 || l.high && other.high
}

// size returns how many ASCII characters l has.
func (l lookahead) size() int { return bits.OnesCount64(l.ascii[0]) + bits.OnesCount64(l.ascii[1]) }

func (l *lookahead) add(other lookahead) {
	l.ascii[0] |= other.ascii[0]
	l.ascii[1] |= other.ascii[1]
	l.high, l.end = l.high || other.high, l.end || other.end
}

func (l *lookahead) intersect(other lookahead) {
	l.ascii[0] &= other.ascii[0]
	l.ascii[1] &= other.ascii[1]
	l.high, l.end = l.high && other.high, l.end && other.end
}

func (l lookahead) table() *[256]bool {
	var table [256]bool
	for c := range table {
		table[c] = l.has(byte(c))
	}
	return &table
}

var anything = lookahead{[2]uint64{^uint64(0), ^uint64(0)}, true, true}

// lookahead returns the bytes that a character of c can begin with.
func (c *class) lookahead() lookahead {
	return lookahead{ascii: c.ascii, high: c.set[len(c.set)-1] >= utf8.RuneSelf}
}
