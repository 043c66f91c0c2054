// Package scan finds the end of a run of bytes of one class.
//
// It uses AVX2 or NEON where the processor has one, and portable Go everywhere else
// and under the purego build tag.
package scan

import (
	"slices"
	"unicode/utf8"
)

// A Set is a set of stops: the bytes that end a run.
// It is safe for concurrent use.
type Set struct {
	vector vectorTables
	sieve  sieve
	stop   [256]bool
}

// NewSet returns the set of the bytes b with stop[b].
// It panics unless the bytes 0x80 to 0xFF are all in the set or all outside it.
func NewSet(stop *[256]bool) *Set {
	if slices.Contains(stop[utf8.RuneSelf:], !stop[utf8.RuneSelf]) {
		panic("scan: the bytes 0x80 to 0xFF must be all stops or none")
	}
	return &Set{vector: newVectorTables(stop), sieve: newSieve(stop), stop: *stop}
}

// Stops reports whether b is in the set.
func (s *Set) Stops(b byte) bool { return s.stop[b] }

// Index returns the least i >= from such that text[i] is a stop, or len(text)
// if there is none. It requires 0 <= from <= len(text).
//
// Pass the whole text rather than text[from:]: the vector code needs 16 bytes,
// and those before from count.
func (s *Set) Index(text string, from int) int {
	return index(s, text, from)
}
