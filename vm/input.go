package vm

import (
	"regexp/syntax"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// This file is how executors look at the input: characters, and sets of them.

// A class is a set of characters with a bitmap for those of ASCII.
type class struct {
	set   charset.Set
	first charset.First
}

func (c *class) has(r rune) bool {
	if uint32(r) < utf8.RuneSelf {
		return c.first.Has(byte(r))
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
