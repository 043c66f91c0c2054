package tyre

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync/atomic"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/bind"
	"github.com/tyre/tyre/internal/core"
	"github.com/tyre/tyre/internal/mismatch"
	"github.com/tyre/tyre/internal/plan"
	"github.com/tyre/tyre/internal/store"
	"github.com/tyre/tyre/vm"
)

// ErrNoMatch is the cause of a [*DecodeError] for input that does not fit the pattern.
var ErrNoMatch = errors.New("no match")

// A CompileError says why a type and a pattern cannot make a format.
type CompileError struct {
	Type    reflect.Type // the type that was compiled
	Field   string       // the path to the field at fault, such as "Request.Method"; may be empty
	Pattern string       // the tag or pattern at fault; may be empty
	Offset  int          // in bytes, within Pattern
	Err     error        // the cause, with its remedy
}

func (e *CompileError) Error() string {
	path := e.Field
	if e.Type != nil {
		path = plan.JoinPath(bind.Title(plan.TypeOf(e.Type)), path)
	}
	return "tyre: " + prefix(path) + fmt.Sprint(e.Err)
}

func (e *CompileError) Unwrap() error { return e.Err }

func prefix(path string) string {
	if path == "" {
		return ""
	}
	return path + ": "
}

// A DecodeError says why an input could not be decoded.
type DecodeError struct {
	Line  int    // where the record starts, counted from 1 by a [Decoder]; otherwise 0
	Input string // the text that was being decoded
	Err   error  // [ErrNoMatch], or why a conversion failed

	codec      *core.Codec
	extent     vm.Extent
	readByLine bool                            // by a Decoder that ends each record at a newline
	where      atomic.Pointer[mismatch.Report] // found on demand, so that a mismatch nobody prints is cheap
}

func conversionError(c *core.Codec, input string, failure *store.Error) *DecodeError {
	field, cause := failure.Field, failure.Err
	if within, ok := cause.(*plan.FieldError); ok {
		field, cause = plan.JoinPath(field, within.Field), within.Err
	}
	e := &DecodeError{Input: input, Err: cause, codec: c}
	e.where.Store(&mismatch.Report{Name: field, Offset: failure.Offset})
	return e
}

func (e *DecodeError) locate() *mismatch.Report {
	where := e.where.Load()
	if where == nil {
		where = new(mismatch.Report)
		if e.codec != nil && e.Err == ErrNoMatch && e.extent != vm.Anywhere {
			*where = mismatch.Explain(e.codec.MachineToBlame(e.Input), e.Input)
		}
		e.where.Store(where)
	}
	return where
}

// Field returns the path of the field at fault, such as "Request.Method". For
// a mismatch it is the last field that any reading of the input reached. It is
// empty if there is no such field, as when a search finds nothing.
func (e *DecodeError) Field() string { return e.locate().Name }

// Offset returns where in Input the field stopped matching, or where the text
// that failed to convert begins, in bytes.
func (e *DecodeError) Offset() int { return e.locate().Offset }

func (e *DecodeError) Unwrap() error { return e.Err }

func (e *DecodeError) Error() string {
	var b strings.Builder
	b.WriteString("tyre: ")
	if e.Line > 0 {
		fmt.Fprintf(&b, "line %d: ", e.Line)
	}
	where := e.locate()
	if e.codec != nil {
		b.WriteString(prefix(plan.JoinPath(e.codec.Title, where.Name)))
	}
	switch {
	case len(where.Expected) > 0:
		fmt.Fprintf(&b, "expected %s at byte %d, found %s", alternatives(where.Expected), where.Offset, e.found(where.Offset))
	case e.Err == ErrNoMatch:
		fmt.Fprintf(&b, "no match in %s", quote.Short(e.Input))
	default:
		b.WriteString(quote.Tame(fmt.Sprint(e.Err))) // a user's function may have put the input in it
	}
	return b.String()
}

// found describes the input at offset, with a hint if it is what trips people.
func (e *DecodeError) found(offset int) string {
	rest := e.Input[min(offset, len(e.Input)):]
	switch {
	case rest == "" && e.readByLine && strings.HasPrefix(e.locate().Expected[0], `"\n`):
		return "end of input (to read records of several lines, pass tyre.Multiline())"
	case rest == "":
		return "end of input"
	case rest == "\n" || rest == "\r\n" || rest == "\r":
		return quote.Short(rest) + " (remove the line ending, or read lines with a Decoder)"
	case rest[0] == '\n':
		return quote.Short(rest) + " (to match across lines, put (?s) before the hole or dot)"
	case strings.HasPrefix(rest, "\uFEFF"):
		return quote.Short(rest) + " (remove the byte order mark, or read lines with a Decoder)"
	}
	return quote.Short(rest)
}

func alternatives(words []string) string {
	const maxListed = 6
	last := len(words) - 1
	switch {
	case last == 0:
		return words[0]
	case last >= maxListed:
		return fmt.Sprintf("%s or one of %d others", strings.Join(words[:maxListed-1], ", "), last+2-maxListed)
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
