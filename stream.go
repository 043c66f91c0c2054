package tyre

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"reflect"

	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/codec/store"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/records"
)

// ErrTooLong is the cause of a [*DecodeError] for a record that exceeds
// [MaxRecord]. The error's Input is the record's beginning, at most 1 KiB.
var ErrTooLong = records.ErrTooLong

// A Decoder reads records from a stream: by default, one from each line that is
// not blank. It delivers each as soon as it is complete, and its memory does not
// grow with the stream. The strings in a value share a copy of that record's
// text and nothing else.
//
// Lines may end in LF or CR LF, and the last in neither. A byte order mark
// selects UTF-8, UTF-16 or UTF-32; for other encodings see [Encoding]. NUL bytes
// before the first line give one [*DecodeError], and are no part of that line.
//
// A Decoder may read past the records that it has returned. It is not safe for
// concurrent use.
type Decoder[T any] struct {
	stream *stream.Decoder
	err    error // why there is no stream
}

// NewDecoder returns a Decoder that reads from r. It reads nothing yet. If the
// options are at fault, Decode and All return the error.
func (f *Format[T]) NewDecoder(r io.Reader, opts ...DecoderOption) *Decoder[T] {
	d := new(Decoder[T])
	if f != nil && f.codec() != nil {
		d.stream, d.err = newStream(r, f.codec(), valueSink[T]{f.codec()}, configureDecoder(opts))
	}
	return d
}

var errNoFormat = errors.New("tyre: the Decoder has no format: make it with the NewDecoder method of a Format")

func newStream(r io.Reader, c *core.Codec, sink stream.Sink, config decoderConfig) (*stream.Decoder, error) {
	switch {
	case r == nil:
		return nil, errors.New("tyre: NewDecoder needs a reader, not nil")
	case config.Err != nil:
		return nil, config.Err
	case config.Tokens:
		c = c.Unpadded()
		if err := checkConsuming(c); err != nil {
			return nil, err
		}
	}
	s, err := stream.New(r, c, sink, config.Config)
	if err == nil {
		return s, nil
	}
	failure := &CompileError{Type: c.Type, Err: err}
	if start, ok := err.(*stream.StartError); ok {
		failure.Pattern, failure.Offset = start.Pattern, start.Offset
	}
	return nil, failure
}

// A valueSink is the stream.Sink whose results are the values themselves, each a *T.
type valueSink[T any] struct{ codec *core.Codec }

func (valueSink[T]) New() any { return new(T) }

func (s valueSink[T]) Move(dst, src any) { handOver(s.codec, dst.(*T), src.(*T)) }

func (s valueSink[T]) DecodeLocal(result any, text string) bool {
	var built T
	if outcome, failure := s.codec.DecodeLocal(text, store.VariableAt(&built)); outcome != probe.Matched || failure != nil {
		return false
	}
	if s.codec.Store.CoversAll() { // handOver, without its clearing
		*result.(*T) = built
	} else {
		handOver(s.codec, result.(*T), &built)
	}
	return true
}

func (s valueSink[T]) Collector(built reflect.Value) func(any, string) error {
	value := built.Addr().Interface().(*T)
	return func(result any, _ string) error {
		handOver(s.codec, result.(*T), value)
		return nil
	}
}

// Decode reads the next record into v, by the rules of [Unmarshal]. At the end
// of the stream it returns [io.EOF].
//
// A record that is bad or too long gives a [*DecodeError], and the next call
// goes on after it. Any other error ends the stream, and later calls repeat it.
// An error of the reader is returned as it is, and the unfinished line before
// it is not decoded. Only if the reader's error is or wraps a [*DecodeError] is
// that hidden from [errors.As], so that it is not taken for a bad record.
func (d *Decoder[T]) Decode(v *T) error {
	if v == nil {
		return badTarget(reflect.ValueOf(v))
	}
	if d.stream == nil {
		return cmp.Or(d.err, errNoFormat)
	}
	return streamError(d.stream.Next(v))
}

// All yields the remaining records, each with a nil error, and the errors that
// Decode would return, each with a zero T. It stops at the end of the stream,
// or after an error that is not a [*DecodeError]. If the loop is left early, a
// later call of Decode or All goes on with the next record.
func (d *Decoder[T]) All() iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var v, zero T
		if d.stream == nil {
			yield(zero, cmp.Or(d.err, errNoFormat))
			return
		}
		// Each record sets all the format's fields of v, and the others stay zero.
		d.stream.Each(&v, func(err error) bool {
			if err != nil {
				return yield(zero, streamError(err))
			}
			return yield(v, nil)
		})
	}
}

// Line returns the line, counted from 1, on which the record starts that was
// last returned or yielded, as a value or as a [*DecodeError]. Before the first
// it returns 0.
func (d *Decoder[T]) Line() int {
	if d.stream == nil {
		return 0
	}
	return d.stream.Line()
}

// streamError returns what a Decoder reports for an error of its stream.
func streamError(err error) error {
	if err == nil {
		return nil
	}
	if failure, ok := err.(*stream.Failure); ok {
		return newDecodeError(failure)
	}
	if errors.As(err, new(*DecodeError)) {
		return readError{err}
	}
	return err
}

// A readError is the error of a reader that itself decodes. It has no Unwrap: a
// loop that goes on after each [*DecodeError] would never end.
type readError struct{ err error }

func (e readError) Error() string        { return "tyre: reading failed: " + e.err.Error() }
func (e readError) Is(target error) bool { return errors.Is(e.err, target) }
