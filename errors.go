package tyre

import (
	"errors"
	"fmt"
	"reflect"
	"sync/atomic"

	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/codec/mismatch"
	"github.com/tyre/tyre/internal/codec/store"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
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

	context stream.Context
	where   atomic.Pointer[mismatch.Report] // found on demand, so that a mismatch nobody prints is cheap
}

func newDecodeError(f *stream.Failure) *DecodeError {
	e := &DecodeError{Line: f.Line, Input: f.Input, Err: ErrNoMatch, context: f.Context}
	if !f.IsMismatch {
		e.Err = f.Err
		e.where.Store(f.Where)
	}
	return e
}

func mismatchError(c *core.Codec, input string, extent vm.Extent) *DecodeError {
	return &DecodeError{Input: input, Err: ErrNoMatch, context: stream.Context{Codec: c, Extent: extent}}
}

func conversionError(c *core.Codec, input string, cause *store.Error) *DecodeError {
	f := stream.NewFailure(c, input, cause)
	return newDecodeError(&f)
}

// located returns e as a Failure whose place is known. Only the place is kept,
// because the caller may change the exported fields.
func (e *DecodeError) located() stream.Failure {
	f := stream.Failure{Line: e.Line, Input: e.Input, IsMismatch: e.Err == ErrNoMatch, Err: e.Err, Context: e.context, Where: e.where.Load()}
	e.where.Store(f.Locate())
	return f
}

// Field returns the path of the field at fault, such as "Request.Method". For
// a mismatch it is the last field that any attempt to match reached. It is
// empty if there is no such field, as when a search finds nothing. It has no
// indexes, though the message for a text of several lines does: Rows[1].Count.
func (e *DecodeError) Field() string { return e.located().Where.Name }

// Offset returns where in Input the field stopped matching, or where the text
// that failed to convert begins, in bytes.
func (e *DecodeError) Offset() int { return e.located().Where.Offset }

// Position returns the line and the column of [DecodeError.Offset]. Both count from
// 1, and the column counts characters. Under a [Decoder] they are those in the stream.
func (e *DecodeError) Position() (line, column int) {
	f := e.located()
	return f.Position()
}

func (e *DecodeError) Unwrap() error { return e.Err }

func (e *DecodeError) Error() string {
	f := e.located()
	return f.Error()
}
