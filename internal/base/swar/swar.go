// Package swar works on eight bytes of text at once, as one uint64 with the
// first in its lowest byte ("SIMD within a register"). All of it is inlined.
package swar

import "encoding/binary"

const (
	Size = 8 // the bytes in a word

	// A multiple of EachByte has one value in all eight bytes.
	EachByte = 0x0101010101010101
	HighBits = 0x80 * EachByte
)

// Load returns the eight bytes at s[i:]. It compiles to one load, and copies nothing.
func Load(s string, i int) uint64 { return binary.LittleEndian.Uint64([]byte(s[i : i+Size])) }

// JoinDigits returns the number whose eight digits are the bytes of x, each
// from 0 to 9. It joins them to pairs, those to fours, and those to the whole.
func JoinDigits(x uint64) uint64 {
	x = (x * (10<<8 + 1)) >> 8 & 0x00FF00FF00FF00FF
	x = (x * (100<<16 + 1)) >> 16 & 0x0000FFFF0000FFFF
	return (x * (10000<<32 + 1)) >> 32
}
