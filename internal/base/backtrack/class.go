package backtrack

import (
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/scan"
)

// This file reads the characters beyond ASCII, which a fork's table cannot tell apart.

// A class is a set that has some of them, as \pL does.
type class struct {
	set        charset.Set
	basicPlane *bitmap // nil if the set is quick to search
}

// A bitmap has a bit for each character of Unicode's basic plane.
type bitmap [1 << 16 / 64]uint64

func newClass(set charset.Set) *class {
	const fewRanges = 4
	if len(set) <= 2*fewRanges {
		return &class{set: set}
	}
	c := &class{set, new(bitmap)}
	for ; len(set) > 0; set = set[2:] {
		for word := int(set[0] / 64); word <= int(set[1]/64) && word < len(c.basicPlane); word++ {
			base := rune(64 * word)
			low, high := max(set[0]-base, 0), min(set[1]-base, 63)
			c.basicPlane[word] |= ^uint64(0) >> (63 - (high - low)) << low
		}
	}
	return c
}

func (b *bitmap) has(char uint16) bool { return b[char/64]>>(char%64)&1 != 0 }

// widthAt returns the width of the character that text begins with, or 0 if c lacks it.
func (c *class) widthAt(text string) int {
	char, width := utf8.DecodeRuneInString(text)
	var has bool
	if c.basicPlane != nil && char < 1<<16 {
		has = c.basicPlane.has(uint16(char))
	} else {
		has = c.set.Contains(char)
	}
	if !has {
		return 0
	}
	return width
}

// pass returns the first offset from from on that has an ASCII stop, or a
// character beyond ASCII that c lacks. Those of two and three bytes, which are
// nearly all that occur, are decoded here.
func (c *class) pass(input string, from int, stops *scan.Set) int {
	members := c.basicPlane
	for from < len(input) {
		rest := input[from:]
		var char uint16
		var width int
		switch b := rest[0]; {
		case b < utf8.RuneSelf:
			if stops.Stops(b) {
				return from
			}
			from++
			continue
		case members != nil && b-0xC2 < 0xE0-0xC2 && len(rest) > 1 && isContinuation(rest[1]):
			char, width = uint16(b&0x1F)<<6|uint16(rest[1]&0x3F), 2
		case members != nil && b-0xE1 < 0xED-0xE1 && len(rest) > 2 && isContinuation(rest[1]) && isContinuation(rest[2]):
			char, width = uint16(b&0x0F)<<12|uint16(rest[1]&0x3F)<<6|uint16(rest[2]&0x3F), 3
		default: // the lead bytes for which not every continuation is valid, and invalid text
			width = c.widthAt(rest)
			if width == 0 {
				return from
			}
			from += width
			continue
		}
		if !members.has(char) {
			return from
		}
		from += width
	}
	return from
}

func isContinuation(b byte) bool { return !utf8.RuneStart(b) }

// isWithinCharacter reports whether a character of text begins before offset and ends after it.
func isWithinCharacter(text string, offset int) bool {
	start := offset
	for start > 0 && start > offset-(utf8.UTFMax-1) && isContinuation(text[start]) {
		start--
	}
	if start == offset {
		return false
	}
	_, width := utf8.DecodeRuneInString(text[start:])
	return start+width > offset
}
