package tyre

import (
	"errors"
	"io"
	"iter"
	"reflect"

	"github.com/tyre/tyre/internal/core"
	"github.com/tyre/tyre/internal/mismatch"
	"github.com/tyre/tyre/internal/records"
	"github.com/tyre/tyre/vm"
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
type Decoder[T any] struct{ decoding decoding }

// A decoding is a Decoder without its type parameter, which would have all of
// its code compiled again for each type of Format. Every v here is a *T.
type decoding struct {
	codec     *core.Codec
	unmarshal func(text string, v any) error
	handOver  func(v, built any)

	reader io.Reader
	config decoderConfig
	line   int
	err    error // ends the stream

	// The first record makes either tokens or blocks.
	tokens *records.Tokens
	blocks *records.Blocks
	lines  records.Lines
	crew   *crew // made by the first loop over All that has workers
}

// NewDecoder returns a Decoder that reads from r. It reads nothing yet. If the
// options are at fault, Decode and All return the error.
func (f *Format[T]) NewDecoder(r io.Reader, opts ...DecoderOption) *Decoder[T] {
	if f == nil {
		return new(Decoder[T])
	}
	c := f.codec()
	return &Decoder[T]{decoding{
		codec: c, reader: r, config: configureDecoder(opts),
		unmarshal: func(text string, v any) error { return f.Unmarshal(text, v.(*T)) },
		handOver:  func(v, built any) { handOver(c, v.(*T), built.(*T)) },
	}}
}

// Decode reads the next record into v, by the rules of [Unmarshal]. At the end
// of the stream it returns [io.EOF].
//
// A record that is bad or too long gives a [*DecodeError], and the next call
// goes on after it. Any other error ends the stream, and later calls repeat it.
// An error of the reader is returned as it is, and the unfinished line before
// it is not decoded.
func (d *Decoder[T]) Decode(v *T) error {
	if v == nil {
		return badTarget(reflect.ValueOf(v))
	}
	d.decoding.start()
	return d.decoding.next(v, false)
}

// All yields the remaining records, each with a nil error, and the errors that
// Decode would return, each with a zero T. It stops at the end of the stream,
// or after an error that is not a [*DecodeError]. If the loop is left early, a
// later call of Decode or All goes on with the next record.
func (d *Decoder[T]) All() iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var v, zero T
		d.decoding.each(&v, func(err error) bool {
			more := yield(v, err)
			v = zero
			return more
		})
	}
}

// Line returns the line, counted from 1, on which the record starts that was
// last returned or yielded, as a value or as a [*DecodeError]. Before the first
// it returns 0.
func (d *Decoder[T]) Line() int { return d.decoding.line }

// each is All, with the values in v.
func (d *decoding) each(v any, yield func(error) bool) {
	parallel := d.start() && d.config.workers > 1 && d.blocks != nil
	if parallel {
		if d.crew == nil {
			d.crew = newCrew(d)
		}
		defer d.crew.hire()()
	}
	for {
		err := d.next(v, parallel)
		if err == io.EOF || !yield(err) || err != nil && d.err != nil {
			return
		}
	}
}

// start reports whether d is ready for the next record.
func (d *decoding) start() bool {
	if d.err == nil && d.blocks == nil && d.tokens == nil {
		d.err = d.open()
	}
	return d.err == nil
}

func (d *decoding) open() (err error) {
	switch {
	case d.codec == nil:
		return errors.New("tyre: the Decoder has no format: make it with the NewDecoder method of a Format")
	case d.reader == nil:
		return errors.New("tyre: NewDecoder needs a reader, not nil")
	case d.config.err != nil:
		return d.config.err
	}
	c, rules := d.codec, d.config.rules
	if d.config.tokens {
		if err = checkConsuming(c); err == nil {
			d.tokens = records.NewTokens(d.reader, rules, c.Program, c.Preference)
		}
		return err
	}
	if d.config.multiline {
		if rules.Joining, err = records.NewJoining(c.Value.Body, c.Program); err != nil {
			return &CompileError{Type: c.Type, Err: err}
		}
	}
	d.blocks = records.NewBlocks(d.reader, rules)
	d.lines = d.blocks.Lines()
	return nil
}

// next is Decode for a Decoder that has started. If parallel is set, workers
// are waiting for blocks.
func (d *decoding) next(v any, parallel bool) error {
	for d.err == nil {
		if d.tokens != nil {
			return d.nextToken(v)
		}
		r, ok := d.lines.Next()
		if !ok && d.crew != nil && d.crew.busy() {
			if delivered, err := d.crew.step(v, parallel); delivered {
				return err
			}
			continue
		}
		if !ok {
			r, ok = d.read(parallel)
		}
		if ok {
			d.line = r.Line
			return d.decodeRecord(r, v)
		}
	}
	return d.err
}

// read takes in a block. It returns what comes outside the blocks: padding at
// the start of the stream, and at its end the record that was waiting for lines.
func (d *decoding) read(parallel bool) (r records.Record, ok bool) {
	block, err := d.blocks.Next()
	if parallel && len(block) >= 2*minBatch && d.blocks.Settled() {
		d.crew.accept(block)
	} else {
		d.lines.Feed(block)
	}
	if r, ok = d.blocks.Padding(); !ok && err != nil {
		if r, ok = d.lines.Flush(err); !ok {
			d.err = err
		}
	}
	return r, ok
}

// refusal returns the error for a record that is not to be decoded.
func refusal(r records.Record) error {
	err := &DecodeError{Line: r.Line, Input: r.Text, Err: r.Err}
	err.where.Store(&mismatch.Report{Offset: r.Offset()})
	return err
}

func (d *decoding) decodeRecord(r records.Record, v any) error {
	if r.Err != nil {
		return refusal(r)
	}
	err := d.unmarshal(r.Text, v)
	if bad, ok := err.(*DecodeError); ok {
		bad.Line, bad.readByLine = r.Line, !d.config.multiline
	}
	return err
}

func (d *decoding) nextToken(v any) error {
	c := d.codec
	session := c.Acquire()
	r, err := d.tokens.Next(&session.Trail)
	if d.err = err; err == nil {
		d.line = r.Line
		err = d.buildToken(session, r, v)
	}
	c.Release(session)
	return err
}

func (d *decoding) buildToken(session *core.Session, r records.Record, v any) error {
	c := d.codec
	switch {
	case r.Err == records.ErrSkipped:
		return &DecodeError{Line: r.Line, Input: r.Text, Err: ErrNoMatch, codec: c, extent: vm.Prefix}
	case r.Err != nil:
		return refusal(r)
	}
	if failure := session.Build(r.Text); failure != nil {
		err := conversionError(c, r.Text, failure)
		err.Line = r.Line
		return err
	}
	d.handOver(v, session.Pointer)
	return nil
}
