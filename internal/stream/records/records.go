// Package records cuts a stream of bytes into the texts of records. It deals
// with encodings, line endings and the limit on size, and knows nothing of
// types. Its results never depend on how the bytes were divided among reads.
//
// The bytes first become UTF-8 (sniff.go, transform.go, colors.go). They are then
// cut in one of these manners, here with the input "1 a\r\n b\n2 c\n":
//
//	by line              "1 a", " b", "2 c"    Blocks, then Lines
//	by a start, `\d`     "1 a\n b", "2 c"      Blocks, then Lines with a Joining
//	not at all           "1 a\n b\n2 c\n"      ReadAll
//
// Or [Tokens] cuts them into the successive matches of a format, whatever the lines.
package records

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// Rules say how to read a stream.
type Rules struct {
	Limit    int               // on the bytes of one record, in UTF-8
	Encoding encoding.Encoding // nil if none was named
	Joining  *Joining          // nil if each line is a record

	// Borrow lets the Text of a record of one line share the memory of its block.
	Borrow bool

	StripColors bool // drop the terminal's escape sequences
}

// A Record is the text of one value, or text that cannot be one.
type Record struct {
	Text string // shares no memory with anything, unless the rules say Borrow
	Line int    // where it starts
	Err  error  // why it is not to be decoded
}

// Offset returns where in Text the cause of Err lies.
func (r Record) Offset() int {
	if _, ok := r.Err.(encodingError); ok || r.Err == errNotUTF8 {
		return firstInvalid(r.Text)
	}
	return 0
}

// ErrTooLong is wrapped by the Err of a record that exceeds the limit.
var ErrTooLong = errors.New("record too long")

var errInterrupted = errors.New("reading failed before this record was known to be complete, so it was not decoded")

// excerptSize is how much is kept of an over-long record, or of a run of NULs. It is
// enough to recognise the place by, and costs little to hold in an error.
const excerptSize = 1024

// A validator makes records of texts, and finds those that are not to be decoded.
type validator struct {
	limit  int
	borrow bool

	// invalid is set for an encoding whose faults turn into invalid UTF-8.
	invalid error
}

func (v *validator) record(text []byte, line int) Record {
	switch {
	case len(text) > v.limit:
		return v.tooLong(text, line)
	case v.invalid != nil && !utf8.Valid(text):
		return Record{string(text), line, v.invalid}
	case v.borrow:
		return Record{View(text), line, nil}
	}
	return Record{string(text), line, nil}
}

// tooLong returns the record that reports an over-long one, of which text has at least
// the first limit+1 bytes.
func (v *validator) tooLong(text []byte, line int) Record {
	end := min(v.limit, excerptSize)
	least := max(end-(utf8.UTFMax-1), 0)
	for end > least && !utf8.RuneStart(text[end]) { // so as not to cut a character in two
		end--
	}
	return Record{string(text[:end]), line, fmt.Errorf("%w: it has more than %d bytes; MaxRecord raises the limit", ErrTooLong, v.limit)}
}
