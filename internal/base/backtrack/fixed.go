package backtrack

import (
	"encoding/binary"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/swar"
)

// maxWidth is how many bytes a kernel checks at once.
const maxWidth = 32

// A fixedText matches a fixed number of bytes. Byte i fits if
//
//	(b - low[i]) & keep[i] <= span[i]
//
// With every bit kept that is a range, such as \d or one literal. Dropping a
// bit makes it two ranges of one length, such as [A-Za-z] or [-+]. Where the
// arrays are zero, as they are beyond the width, every byte fits.
//
// The first byte needs no check, since the fork's table has seen it. Its keep is
// topBit if a kernel must not take a character beyond ASCII there.
type fixedText struct {
	low, keep, span [maxWidth]byte

	width int
}

const topBit = 0x80

// isAt reports whether text begins with t, whatever its first byte is.
func (t *fixedText) isAt(text string) bool {
	if t.width > len(text) {
		return false
	}
	i, checked := 0, uint64(swar.HighBits&^topBit)
	for ; i < t.width && i+swar.Size <= len(text); i += swar.Size {
		if t.misfits(i, swar.Load(text, i))&checked != 0 {
			return false
		}
		checked = swar.HighBits
	}
	for i = max(i, 1); i < t.width; i++ {
		if (text[i]-t.low[i])&t.keep[i] > t.span[i] {
			return false
		}
	}
	return true
}

// misfits checks the eight bytes from i, and sets the top bit of each that does not
// fit. That bit is set aside, to take the byte's borrow or carry. Where it was
// set, the byte is not ASCII and never fits.
func (t *fixedText) misfits(i int, word uint64) uint64 {
	i &= maxWidth - swar.Size // which it is already; this spares the bounds checks
	low := binary.LittleEndian.Uint64(t.low[i : i+swar.Size])
	keep := binary.LittleEndian.Uint64(t.keep[i : i+swar.Size])
	span := binary.LittleEndian.Uint64(t.span[i : i+swar.Size])
	distance := ((word | swar.HighBits) - low) & keep &^ swar.HighBits
	return word&keep | ^((span | swar.HighBits) - distance)
}

// add appends a byte that must be in set, and reports whether it could.
func (t *fixedText) add(set charset.First) bool {
	if t.width == maxWidth || set.High || set.End || set.IsEmpty() {
		return false
	}
	low, high := set.Bounds()
	length, gap := set.Size(), 0
	if length != high-low+1 {
		length /= 2
		gap = high - length + 1 - low
		twoRanges := charset.ASCIIRange(low, low+length-1).Or(charset.ASCIIRange(low+gap, high))
		if set != twoRanges || gap&(gap-1) != 0 {
			return false
		}
	}
	t.low[t.width], t.keep[t.width], t.span[t.width] = byte(low), ^byte(gap), byte(length-1)
	t.width++
	return true
}
