package scan

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/swar"
)

// A sieve tests eight bytes at once for candidates: bytes that equal one of
// the two greatest stops or lie below a limit. Every stop is a candidate.
type sieve struct {
	usable bool // the only candidates that are not stops are control characters
	single bool // the set has exactly one stop

	first, second, limit uint64 // one byte, eight times over
}

func newSieve(stop *[256]bool) sieve {
	var stops []uint64 // descending
	for b := len(stop) - 1; b >= 0; b-- {
		if stop[b] {
			stops = append(stops, uint64(b))
		}
	}
	n := len(stops)
	if n == 0 || stops[0] >= utf8.RuneSelf || n > 2 && stops[2] > ' ' {
		return sieve{}
	}
	s := sieve{usable: true, single: n == 1, first: stops[0] * swar.EachByte, second: stops[min(1, n-1)] * swar.EachByte}
	if n > 2 {
		s.limit = (stops[2] + 1) * swar.EachByte
	}
	return s
}

// candidates sets the high bit of the lowest candidate byte in word and of no
// byte below it. Borrows may set that of any byte above it.
func (s *sieve) candidates(word uint64) uint64 {
	return (((word ^ s.first) - swar.EachByte) | ((word ^ s.second) - swar.EachByte) | (word - s.limit)) &^ word & swar.HighBits
}

func indexPortable(s *Set, text string, from int) int {
	rest, i := text[from:], from
	switch {
	case s.sieve.single:
		if n := strings.IndexByte(rest, byte(s.sieve.first)); n >= 0 {
			return i + n
		}
		return len(text)
	case s.sieve.usable:
		for ; i <= len(text)-swar.Size; i += swar.Size {
			if found := s.sieve.candidates(swar.Load(text, i)); found != 0 {
				i += bits.TrailingZeros64(found) / 8
				if s.stop[text[i]] {
					return i
				}
				// Text with one false candidate tends to have many, and the table is then quicker.
				break
			}
		}
	}
	for rest = text[i:]; len(rest) > 4; rest, i = rest[4:], i+4 {
		switch {
		case s.stop[rest[0]]:
			return i
		case s.stop[rest[1]]:
			return i + 1
		case s.stop[rest[2]]:
			return i + 2
		case s.stop[rest[3]]:
			return i + 3
		}
	}
	for i < len(text) && !s.stop[text[i]] {
		i++
	}
	return i
}
