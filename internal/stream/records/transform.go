package records

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

// A strictDecoder transforms an encoding to UTF-8. The decoders of x/text turn a fault
// into U+FFFD, which cannot be told from text. This one writes faultByte, which
// is never valid, so that the record that holds it can be refused.
type strictDecoder struct {
	transform.Transformer
	spelling []byte // how the encoding writes a real U+FFFD; empty if it cannot
}

const (
	replacement = "\uFFFD"
	faultByte   = 0xFF
)

func newStrictDecoder(e encoding.Encoding) strictDecoder {
	// An encoder may begin with a byte order mark, so the spelling is what a second U+FFFD adds.
	one, _ := e.NewEncoder().Bytes([]byte(replacement))
	two, _ := e.NewEncoder().Bytes([]byte(replacement + replacement))
	return strictDecoder{e.NewDecoder(), bytes.TrimPrefix(two, one)}
}

// spells reports whether src holds a real U+FFFD.
func (s strictDecoder) spells(src []byte) bool {
	return len(s.spelling) > 0 && bytes.Contains(src, s.spelling)
}

func (s strictDecoder) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	step := len(dst)
	if s.spells(src) {
		step = utf8.UTFMax // room for one U+FFFD at most, so that each can be told from a fault by its source
	}
	for {
		room := dst[nDst:min(nDst+step, len(dst))]
		written, read, err := s.Transformer.Transform(room, src[nSrc:], atEOF)
		if text := room[:written]; bytes.Contains(text, []byte(replacement)) && !s.spells(src[nSrc:][:read]) {
			written = copy(room, bytes.ReplaceAll(text, []byte(replacement), []byte{faultByte}))
		}
		nDst, nSrc = nDst+written, nSrc+read
		onlyFilledStep := err == transform.ErrShortDst && read > 0 && step != len(dst)
		if !onlyFilledStep {
			return nDst, nSrc, err
		}
	}
}

// An encodingError is the Err of a record that has a faultByte.
type encodingError struct{ encoding encoding.Encoding }

func (e encodingError) Error() string {
	name := "text"
	if named, ok := e.encoding.(fmt.Stringer); ok {
		name, _, _ = strings.Cut(named.String(), " (") // what follows is about byte order marks
	}
	return fmt.Sprintf(`invalid %s: the record has bytes that are no character, here written \xff: the input is damaged, or has another encoding`, name)
}

// A carriageReturns transforms each CR, and each CR LF, to LF.
type carriageReturns struct{ afterCR bool }

func (c *carriageReturns) Reset() { c.afterCR = false }

func (c *carriageReturns) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	for i, b := range src {
		if nDst == len(dst) {
			return nDst, i, transform.ErrShortDst
		}
		if b != '\n' || !c.afterCR {
			dst[nDst] = b
			if b == '\r' {
				dst[nDst] = '\n'
			}
			nDst++
		}
		c.afterCR = b == '\r'
	}
	return nDst, len(src), nil
}
