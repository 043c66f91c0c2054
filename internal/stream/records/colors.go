package records

import (
	"bytes"

	"golang.org/x/text/transform"
)

// This file finds the control sequences of ECMA-48 with which programs color
// their output, such as ESC [ 1 ; 3 2 m, and ESC [ K, which often comes with them.

const (
	escape = 0x1B

	// maxSequence is enough for a sequence that sets two colors of 24 bits, for the
	// text and for its background.
	maxSequence = 64

	// unfinished stands for the length of a sequence that is cut off by the end of the text.
	unfinished = -1
)

// sequenceLength returns the length of the sequence at the start of text, whose first
// byte is an escape. It returns 0 if that begins no sequence, or else may return unfinished.
func sequenceLength(text []byte) int {
	if len(text) > 1 && text[1] != '[' {
		return 0
	}
	for i := 2; i < min(len(text), maxSequence); i++ {
		switch b := text[i]; {
		case b == 'm' || b == 'K':
			return i + 1
		case b < '0' || b > ';': // neither a digit nor a separator
			return 0
		}
	}
	if len(text) < maxSequence {
		return unfinished
	}
	return 0
}

// StripColors returns text without its color codes.
func StripColors(text string) string {
	stripped, _, _ := transform.String(colorStripper{}, text) // it has no error of its own
	return stripped
}

// A colorStripper drops color codes.
type colorStripper struct{ transform.NopResetter }

func (colorStripper) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	for nSrc < len(src) {
		rest := src[nSrc:]
		if rest[0] == escape {
			n := sequenceLength(rest)
			if n == unfinished && !atEOF {
				return nDst, nSrc, transform.ErrShortSrc
			}
			if n > 0 {
				nSrc += n
				continue
			}
		}
		if next := bytes.IndexByte(rest[1:], escape); next >= 0 {
			rest = rest[:1+next]
		}
		n := copy(dst[nDst:], rest)
		nDst, nSrc = nDst+n, nSrc+n
		if n < len(rest) {
			return nDst, nSrc, transform.ErrShortDst
		}
	}
	return nDst, nSrc, nil
}
