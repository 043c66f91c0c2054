package stream

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/codec/mismatch"
	"github.com/tyre/tyre/internal/codec/store"
	"github.com/tyre/tyre/internal/stream/records"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// This file words the errors of decoding, for tyre.DecodeError and for the command.
// With the pattern `{host} {status:int}`, two bad records give
//
//	tyre: line 1: status: expected a sign or a digit at byte 2, found "OK"
//	tyre: line 2: status: "99999999999999999999" is out of range for int64
//
// The first is a mismatch, and the second has matched but does not convert.

// A Failure is a text that has no value. A stream goes on after it.
type Failure struct {
	Line       int // where the record starts; 0 if the text is not from a stream
	Input      string
	IsMismatch bool
	Err        error // the cause, unless it is a mismatch
	Context

	// Where is the place of the fault. For a mismatch it is nil until Locate is
	// called, so that one which nobody prints is cheap.
	Where *mismatch.Report
}

// A Context is how the text of a Failure was read, which decides the wording.
type Context struct {
	Codec      *core.Codec // nil if the format is not what refused the text
	Extent     vm.Extent
	ByLine     bool // each record ends at a newline
	IsDocument bool // the text is all of a stream
	isOfWhole  bool // an item of an AnyOrder that begins the text is missing or repeated
	indent     int  // how many characters of its line come before a token
}

// NewFailure returns the failure of c to decode input. The cause is nil for a mismatch.
func NewFailure(c *core.Codec, input string, cause *store.Error) Failure {
	f := Failure{Input: input, IsMismatch: cause == nil, Context: Context{Codec: c}}
	if f.IsMismatch {
		return f
	}
	f.Err, f.Where = cause.Err, &mismatch.Report{Name: cause.Field, Offset: cause.Offset}
	if item, ok := cause.Err.(*plan.FieldError); ok {
		f.Err, f.Where.Name = item.Err, plan.JoinPath(cause.Field, item.Field)
		f.isOfWhole = cause.Offset == 0 && !item.IsAtItem
	}
	return f
}

// Locate returns the field and the offset at fault.
func (f *Failure) Locate() *mismatch.Report {
	if f.Where == nil {
		f.Where = new(mismatch.Report)
		if f.Codec != nil && f.IsMismatch && f.Extent != vm.Anywhere {
			c := f.Codec.ToBlame(f.Input)
			*f.Where = mismatch.Explain(c.Program.Machine(), c.Funcs, f.Input)
		}
	}
	return f.Where
}

// Position returns the line and the column of the fault in the stream, counted from 1.
func (f *Failure) Position() (line, column int) {
	before := f.Input[:min(f.Locate().Offset, len(f.Input))]
	line, column = max(f.Line, 1)+strings.Count(before, "\n"), 1
	start := strings.LastIndexByte(before, '\n') + 1
	if start == 0 {
		column += f.indent
	}
	return line, column + utf8.RuneCountInString(before[start:])
}

func (f *Failure) Unwrap() error { return f.Err }

func (f *Failure) Error() string {
	where := f.Locate()
	line, column := f.Position()
	inDocument := f.isInDocument(line)
	place, field := "", where.Name
	switch {
	case inDocument:
		place, field = fmt.Sprintf("line %d, column %d: ", line, column), f.element()
	case f.Line > 0:
		place = fmt.Sprintf("line %d: ", f.Line)
	}
	if f.Codec != nil {
		if path := plan.JoinPath(f.Codec.Title, field); path != "" {
			place += strings.Replace(path, ".[", "[", 1) + ": "
		}
	}
	switch {
	case len(where.Expected) > 0:
		return fmt.Sprintf("tyre: %sexpected %s, found %s", place, f.expected(inDocument), f.found(inDocument))
	case f.IsMismatch:
		return fmt.Sprintf("tyre: %sno match in %s", place, quote.Short(f.Input))
	}
	return "tyre: " + place + quote.Tame(fmt.Sprint(f.Err)) // a user's function may have put the input in it
}

// isInDocument reports whether a fault on that line is better shown by its line
// and column than by its byte.
func (f *Failure) isInDocument(line int) bool {
	switch {
	case f.isOfWhole, f.IsMismatch && f.Extent == vm.Anywhere, errors.Is(f.Err, records.ErrTooLong):
		return false
	case f.IsDocument, line > max(f.Line, 1):
		return true
	}
	hasLines := strings.Contains(strings.TrimSuffix(f.Input, "\n"), "\n")
	return f.Line == 0 && hasLines && f.Codec != nil && mismatch.SpellsNewline(f.Codec.Program.Machine())
}

// element returns the path of the field at fault with the indexes of its elements.
func (f *Failure) element() string {
	if f.Codec == nil || f.IsMismatch {
		return f.Where.Element
	}
	var match vm.Trail
	if !f.Codec.Program.Run(&match, f.Input, 0, vm.Goal{}) { // it was a search that found the value
		return f.Where.Name
	}
	return mismatch.Element(f.Codec.Funcs, match.Marks, f.Where.Name, f.Where.Offset)
}

// expected says what would have fitted at the fault.
func (f *Failure) expected(inDocument bool) string {
	expected := alternatives(f.Where.Expected)
	if inDocument {
		return strings.Replace(expected, `"\n"`, "end of line", 1)
	}
	return fmt.Sprintf("%s at byte %d", expected, f.Where.Offset)
}

// found describes the input at the fault, with a hint if it is what trips people.
func (f *Failure) found(inDocument bool) string {
	rest := f.Input[min(f.Where.Offset, len(f.Input)):]
	switch {
	case rest == "" && f.ByLine && strings.HasPrefix(f.Where.Expected[0], `"\n`):
		return "end of input (to read records of several lines, pass tyre.Multiline())"
	case rest == "":
		return "end of input"
	case inDocument && !f.IsDocument && (strings.HasPrefix(rest, "\r\n") || strings.HasPrefix(rest, "\uFEFF")):
		return quote.Short(firstLine(rest)) + " (ParseReader reads CR LF and byte order marks)"
	case inDocument && rest[0] == '\n':
		return "end of line"
	case inDocument:
		return quote.Short(firstLine(rest))
	case rest == "\n" || rest == "\r\n" || rest == "\r":
		return quote.Short(rest) + " (remove the line ending, or read lines with a Decoder)"
	case rest[0] == '\n':
		return quote.Short(rest) + " (to match across lines, put (?s) before the hole or dot)"
	case strings.HasPrefix(rest, "\uFEFF"):
		return quote.Short(rest) + " (remove the byte order mark, or read lines with a Decoder)"
	}
	return quote.Short(rest)
}

func firstLine(s string) string {
	line, _, _ := strings.Cut(s, "\n")
	return line
}

func alternatives(words []string) string {
	const maxListed = 6 // more would not fit on a line with the rest of the message
	last := len(words) - 1
	switch {
	case last == 0:
		return words[0]
	case last >= maxListed:
		return fmt.Sprintf("%s or one of %d others", strings.Join(words[:maxListed-1], ", "), last+2-maxListed)
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
