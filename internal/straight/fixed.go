package straight

// maxWidth is the number of bytes in a vector.
const maxWidth = 32

// A fixedText matches a fixed number of bytes. Byte i fits if
//
//	(b - low[i]) & keep[i] <= span[i]
//
// With every bit kept that is a range, such as \d or one literal. Dropping a
// bit makes it two ranges of one length, such as [A-Za-z] or [-+]. Where the
// arrays are zero, as they are beyond the width, every byte fits.
type fixedText struct {
	low, keep, span [maxWidth]byte

	width   int
	checked int // the bytes before this one need no check: the fork's table has seen them
}

func (t *fixedText) isAt(input string, offset int) bool {
	if offset+t.width > len(input) {
		return false
	}
	for i := t.checked; i < t.width; i++ {
		lane := i % maxWidth // spares the bounds checks
		if (input[offset+i]-t.low[lane])&t.keep[lane] > t.span[lane] {
			return false
		}
	}
	return true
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
