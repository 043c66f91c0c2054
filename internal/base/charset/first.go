package charset

import (
	"math/bits"
	"unicode"
	"unicode/utf8"
)

// A First is a set of things that can come next in an input, as the FIRST set
// of a grammar is. It does not tell the characters beyond ASCII apart.
type First struct {
	ASCII [2]uint64 // a bit for each character
	High  bool      // the bytes beyond ASCII
	End   bool      // the end of the input; or its start, in a set of what came before
}

// Anything holds all that can come next.
var Anything = First{[2]uint64{^uint64(0), ^uint64(0)}, true, true}

// ASCIIRange returns the ASCII characters from low to high.
func ASCIIRange(low, high int) (f First) {
	for word := range f.ASCII {
		from, to := max(low-64*word, 0), min(high-64*word, 63)
		if from <= to {
			f.ASCII[word] = ^uint64(0) >> (63 - (to - from)) << from
		}
	}
	return f
}

// First returns the bytes that a character of s can begin with.
func (s Set) First() First {
	f := First{High: len(s) > 0 && s[len(s)-1] >= utf8.RuneSelf}
	for ; len(s) > 0 && s[0] < utf8.RuneSelf; s = s[2:] {
		f = f.Or(ASCIIRange(int(s[0]), int(s[1])))
	}
	return f
}

// HasAllHigh reports whether s has every character beyond ASCII.
func (s Set) HasAllHigh() bool {
	return len(s) > 0 && s[len(s)-2] <= utf8.RuneSelf && s[len(s)-1] == unicode.MaxRune
}

// Or returns the union of f and g.
func (f First) Or(g First) First {
	return First{[2]uint64{f.ASCII[0] | g.ASCII[0], f.ASCII[1] | g.ASCII[1]}, f.High || g.High, f.End || g.End}
}

// And returns what f and g have in common.
func (f First) And(g First) First {
	return First{[2]uint64{f.ASCII[0] & g.ASCII[0], f.ASCII[1] & g.ASCII[1]}, f.High && g.High, f.End && g.End}
}

// Without returns what f has and g has not.
func (f First) Without(g First) First {
	return First{[2]uint64{f.ASCII[0] &^ g.ASCII[0], f.ASCII[1] &^ g.ASCII[1]}, f.High && !g.High, f.End && !g.End}
}

// IsEmpty reports whether f has nothing.
func (f First) IsEmpty() bool { return f == First{} }

// Within reports whether g has all that f has.
func (f First) Within(g First) bool { return f.Without(g).IsEmpty() }

// Has reports whether f has the byte b.
func (f First) Has(b byte) bool {
	if b >= utf8.RuneSelf {
		return f.High
	}
	return f.ASCII[b/64]>>(b%64)&1 != 0
}

// Table returns the answers of [First.Has].
func (f First) Table() *[256]bool {
	table := new([256]bool)
	for b := range f.EachASCII {
		table[b] = true
	}
	for b := utf8.RuneSelf; f.High && b < len(table); b++ {
		table[b] = true
	}
	return table
}

// Size returns how many ASCII characters f has.
func (f First) Size() int { return bits.OnesCount64(f.ASCII[0]) + bits.OnesCount64(f.ASCII[1]) }

// Bounds returns the least and the greatest of them.
func (f First) Bounds() (low, high int) {
	low, high = bits.TrailingZeros64(f.ASCII[0]), bits.Len64(f.ASCII[0])-1
	if f.ASCII[0] == 0 {
		low += bits.TrailingZeros64(f.ASCII[1])
	}
	if f.ASCII[1] != 0 {
		high = 63 + bits.Len64(f.ASCII[1])
	}
	return low, high
}

// EachASCII yields the ASCII characters of f.
func (f First) EachASCII(yield func(byte) bool) {
	for word, set := range f.ASCII {
		for ; set != 0; set &= set - 1 {
			if !yield(byte(64*word + bits.TrailingZeros64(set))) {
				return
			}
		}
	}
}
