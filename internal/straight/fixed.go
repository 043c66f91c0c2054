package straight

import "encoding/binary"

// maxWidth is the number of bytes in a vector.
const maxWidth = 32

// A fixedText matches a fixed number of bytes. Byte i fits if
//
//	(b - low[i]) & keep[i] <= span[i]
//
// With every bit kept that is a range, such as \d or one literal. Dropping a
// bit makes it two ranges of one length, such as [A-Za-z] or [-+]. Where the
// arrays are zero, as they are beyond the width, every byte fits. A step
// leaves its first byte so, since the fork's table has seen that.
type fixedText struct {
	low, keep, span [maxWidth]byte

	width int
}

// isOneByte reports whether t is just the byte that the fork has seen.
func (t *fixedText) isOneByte() bool { return t.width == 1 && t.keep[0] == 0 }

func (t *fixedText) isAt(input string, offset int) bool {
	rest := input[offset:]
	if t.width > len(rest) {
		return false
	}
	i := 0
	for ; i < t.width && i+wordSize <= len(rest); i += wordSize {
		if !t.fitsWord(i, binary.LittleEndian.Uint64([]byte(rest[i:i+wordSize]))) {
			return false
		}
	}
	for ; i < t.width; i++ {
		if (rest[i]-t.low[i])&t.keep[i] > t.span[i] {
			return false
		}
	}
	return true
}

const (
	wordSize = 8
	topBits  = 0x8080808080808080
)

// fitsWord checks the eight bytes from i. The top bit of each is set aside, to
// take its borrow or carry. Where it was set, the byte is not ASCII and never fits.
func (t *fixedText) fitsWord(i int, word uint64) bool {
	i &= maxWidth - wordSize // which it is already; this spares the bounds checks
	low := binary.LittleEndian.Uint64(t.low[i : i+wordSize])
	keep := binary.LittleEndian.Uint64(t.keep[i : i+wordSize])
	span := binary.LittleEndian.Uint64(t.span[i : i+wordSize])
	distance := ((word | topBits) - low) & keep &^ topBits
	return (word&keep|^((span|topBits)-distance))&topBits == 0
}

// add appends a byte that must be in set, and reports whether it could.
func (t *fixedText) add(set nextSet) bool {
	if t.width == maxWidth || set.high || set.end {
		return false
	}
	low, high := set.bounds()
	length, gap := set.size(), 0
	if length != high-low+1 {
		length /= 2
		gap = high - length + 1 - low
		twoRanges := asciiRange(low, low+length-1).or(asciiRange(low+gap, high))
		if set != twoRanges || gap&(gap-1) != 0 {
			return false
		}
	}
	t.low[t.width], t.keep[t.width], t.span[t.width] = byte(low), ^byte(gap), byte(length-1)
	t.width++
	return true
}
