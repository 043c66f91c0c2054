package records

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"
)

// errNotUTF8 is for a stream that is read whole. In a log, a line with such a byte is
// decoded like any other.
var errNotUTF8 = errors.New("a byte here is not UTF-8: name the encoding with tyre.Encoding, or give it unicode.UTF8 to keep such bytes as they are")

// ReadAll returns all of r as one record, in which each line ends in a line feed.
func ReadAll(r io.Reader, rules Rules) (Record, error) {
	blocks := NewBlocks(r, rules)
	if rules.Encoding == nil && blocks.invalid == nil {
		blocks.invalid = errNotUTF8
	}
	var text []byte
	for {
		block, err := blocks.Next()
		if padding, ok := blocks.Padding(); ok {
			return padding, nil
		}
		if err == io.EOF {
			break
		} else if err != nil {
			return Record{}, err
		}
		for len(block) > 0 {
			var line []byte
			line, block = cutLine(block)
			text = append(text, line...)
			if len(text) > rules.Limit {
				return blocks.tooLong(text, 1), nil
			}
			text = append(text, '\n')
		}
	}
	blocks.limit++ // the last line ending does not count
	return blocks.record(text, 1), nil
}

// firstInvalid returns the offset of the first byte of text that is not UTF-8.
func firstInvalid(text string) int {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			return i
		}
	}
	return 0
}
