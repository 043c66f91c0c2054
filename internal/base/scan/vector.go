//go:build (amd64 || arm64) && gc && !purego

package scan

import (
	"math"
	"unicode/utf8"
)

// vectorTables describe the members: the bytes whose class differs from that
// of 0x80 to 0xFF. Members are thus ASCII, which suits VPSHUFB: it looks up the
// low nibble of an ASCII byte and yields zero for any other byte.
type vectorTables struct {
	// byLowNibble holds the member itself if distinct is set,
	// and otherwise bit h for each member with the high nibble h.
	byLowNibble [16]byte
	flip        uint32 // all ones if the members are the bytes that do not stop
	distinct    bool   // no two members share a low nibble, so one shuffle does for two
	enabled     bool
}

func newVectorTables(stop *[256]bool) vectorTables {
	t := vectorTables{distinct: usesDistinct, enabled: hasVectors}
	if stop[utf8.RuneSelf] {
		t.flip = math.MaxUint32
	}
	// Zero marks a free slot, except in slot 0, where it would equal NUL.
	members := [16]byte{0: utf8.RuneSelf}
	for b := range byte(utf8.RuneSelf) {
		if stop[b] == stop[utf8.RuneSelf] {
			continue
		}
		low, high := b&0xF, b>>4
		if t.byLowNibble[low] != 0 {
			t.distinct = false
		}
		t.byLowNibble[low] |= 1 << high
		members[low] = b
	}
	if t.distinct {
		t.byLowNibble = members
	}
	return t
}

// index makes the choice between vectors and indexPortable itself,
// so that Set.Index inlines to a single call.
//
//go:noescape
func index(s *Set, text string, from int) int

// maxScan is how many bytes index looks at in one go. The runtime cannot preempt
// assembly, so every other goroutine may be waiting for it to return.
const maxScan = 256 << 10

// indexLong is where index goes if more than maxScan bytes are left.
//
//lint:ignore U1000 the assembly jumps here
func indexLong(s *Set, text string, from int) int {
	for {
		end := min(from+maxScan, len(text))
		from = indexPiece(s, text[:end], from)
		if from < end || end == len(text) {
			return from
		}
	}
}

// indexPiece is a call of its own because the runtime can preempt at the start of one.
//
//go:noinline
func indexPiece(s *Set, text string, from int) int { return index(s, text, from) }

// Vector returns the fields of vectorTables, for assembly that scans inline.
func (s *Set) Vector() (byLowNibble [16]byte, flip uint32, distinct bool) {
	return s.vector.byLowNibble, s.vector.flip, s.vector.distinct
}

// HasVectors reports whether the processor has NEON, or has AVX2 and GODEBUG
// leaves it on. All assembly in this module asks here.
func HasVectors() bool { return hasVectors }
