// Package stream decodes the records of a reader, on one goroutine or several.
//
// It is tyre.Decoder without the type parameter, which would have all this code
// compiled again for each type. The command uses it too, with a [Sink] that
// encodes each value where it was built.
//
// Package records cuts the bytes into records. A worker (worker.go) matches each,
// builds its value and gives that to the Sink, or else makes a [Failure] (failure.go).
// With several workers, pool.go and batch.go share out the records and put them back
// in order. start.go finds what opens a record of several lines, and whole.go reads
// a stream as one record.
package stream

import (
	"errors"
	"io"
	"reflect"

	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/stream/calendar"
	"github.com/tyre/tyre/internal/stream/records"
	"github.com/tyre/tyre/vm"
)

// A Config says how to read a stream.
type Config struct {
	Rules       records.Rules
	Multiline   bool
	RecordStart string                 // a pattern, for Multiline; if empty, the format decides
	OtherStart  func(line string) bool // if not nil, the lines that open a record besides those
	Tokens      bool
	Calendar    *calendar.Start // nil if each time is read alone
	Workers     int
	Cutter      Cutter // if not nil, it finds the records, and only Each can be used
}

// A Cutter finds the records of a stream whose lines are not simply theirs, as when
// each is in an envelope. It gives them to yield until that returns false, and
// returns the error that ended r, unless that is io.EOF.
type Cutter func(r io.Reader, config Config, yield func(records.Record) bool) error

// Options are what a tyre.DecoderOption sets.
type Options struct {
	Config
	Err error // about an option's argument
}

// A Sink turns the values that a format builds into results. Its results are
// pointers, all of one type.
type Sink interface {
	// New returns an empty result.
	New() any

	// Collector returns the function that one goroutine calls for each record. That
	// sets result from built, in which the record's value is, and leaves built zero.
	// It may refuse the record, and then leaves result as it was.
	Collector(built reflect.Value) func(result any, text string) error

	// Move gives the content of the result src to dst. Then src is used again.
	Move(dst, src any)
}

// A LocalSink can also decode a record by itself, with [core.Codec.DecodeLocal].
// A value that is built on the stack is written to the heap once, and not thrice.
type LocalSink interface {
	Sink

	// DecodeLocal reports whether it has set result. If not, a session takes over.
	DecodeLocal(result any, text string) bool
}

// A SinkFunc is a Sink for a function that makes an R of each value, or refuses it.
// The R must not point into built.
type SinkFunc[R any] func(built reflect.Value, text string) (R, error)

func (SinkFunc[R]) New() any          { return new(R) }
func (SinkFunc[R]) Move(dst, src any) { *dst.(*R) = *src.(*R) }

func (s SinkFunc[R]) Collector(built reflect.Value) func(any, string) error {
	return func(result any, text string) error {
		r, err := s(built, text)
		if err == nil {
			*result.(*R) = r
		}
		built.SetZero()
		return err
	}
}

// A Decoder reads the records of one stream.
type Decoder struct {
	codec  *core.Codec
	sink   Sink
	config Config
	reader io.Reader
	own    *worker // decodes records in their turn, so its calendar is the true one
	line   int
	err    error // ends the stream

	byFormat bool // lines are joined, and those that the format matches open a record

	// The first record makes either tokens or blocks.
	tokens *records.Tokens
	blocks *records.Blocks
	lines  records.Lines
	pool   *pool // made by the first call of Each that has workers
}

// New returns a Decoder that has read nothing yet. An error is about the pattern
// that opens a record.
func New(r io.Reader, c *core.Codec, sink Sink, config Config) (*Decoder, error) {
	var byFormat bool
	if config.Multiline {
		var err error
		config.Rules.Joining, byFormat, err = newJoining(c, config.RecordStart)
		if err != nil {
			return nil, err
		}
		config.Rules.Joining.Also = config.OtherStart
	}
	if config.Calendar != nil {
		if year, hour := calendar.Needs(c); !year && !hour {
			config.Calendar = nil
		}
	}
	d := &Decoder{codec: c, sink: sink, config: config, reader: r, byFormat: byFormat}
	d.own = d.newWorker()
	return d, nil
}

// Line returns the line on which the latest record starts.
func (d *Decoder) Line() int { return d.line }

// Notes returns what has been guessed about the years of the records so far.
func (d *Decoder) Notes() calendar.Notes {
	if d.own.calendar == nil {
		return calendar.Notes{}
	}
	return d.own.calendar.Notes
}

// Next sets result from the next record, or returns a *Failure. Any other error
// ends the stream, and is repeated.
func (d *Decoder) Next(result any) error {
	d.open()
	return d.next(result, false)
}

// Each calls Next and gives yield its error, until the stream ends or yield
// returns false. It passes on no io.EOF. The workers run only within it.
func (d *Decoder) Each(result any, yield func(error) bool) {
	if d.config.Cutter != nil {
		d.eachCut(result, yield)
		return
	}
	d.open()
	parallel := d.config.Workers > 1 && d.blocks != nil && d.err == nil
	if parallel {
		if d.pool == nil {
			d.pool = newPool(d)
		}
		d.pool.start()
		defer d.pool.stop()
	}
	for {
		err := d.next(result, parallel)
		isLast := d.err != nil // asked first, since yield may read on
		if err == io.EOF || !yield(err) || isLast {
			return
		}
	}
}

// eachCut is Each for the records of a Cutter. They are decoded in their turn, so
// that the Cutter's state is that of the record while the sink and yield run.
func (d *Decoder) eachCut(result any, yield func(error) bool) {
	defer d.own.release()
	goOn := true
	err := d.config.Cutter(d.reader, d.config, func(r records.Record) bool {
		goOn = yield(d.decode(r, result))
		return goOn
	})
	if err != nil && goOn {
		yield(err)
	}
}

// open reads the start of the stream, the first time.
func (d *Decoder) open() {
	switch {
	case d.tokens != nil || d.blocks != nil:
	case d.config.Tokens:
		d.tokens = records.NewTokens(d.reader, d.config.Rules, d.codec.Program, d.codec.Preference)
	default:
		d.blocks = records.NewBlocks(d.reader, d.config.Rules)
		d.lines = d.newLines()
	}
}

func (d *Decoder) newLines() records.Lines {
	lines := d.blocks.Lines()
	if d.byFormat {
		lines.Match = d.codec.AppendMarks
	}
	return lines
}

// next is Next for an open Decoder. If parallel is set, workers are waiting for blocks.
func (d *Decoder) next(result any, parallel bool) error {
	for d.err == nil {
		if d.tokens != nil {
			return d.nextToken(result)
		}
		r, ok := d.lines.Next()
		if !ok && d.pool != nil && d.pool.busy() {
			if delivered, err := d.pool.step(result, parallel); delivered {
				return err
			}
			continue
		}
		if !ok {
			r, ok = d.read(parallel)
		}
		if ok {
			return d.deliver(r.Line, d.own.decode(r, d.lines.Marks(), result))
		}
	}
	d.own.release()
	return d.err
}

// read takes in a block. It returns what comes outside the blocks: padding at
// the start of the stream, and at its end the record that was waiting for lines.
func (d *Decoder) read(parallel bool) (r records.Record, ok bool) {
	block, err := d.blocks.Next()
	if parallel && len(block) >= 2*minBatch && d.blocks.Settled() {
		d.pool.accept(block)
	} else {
		d.lines.Feed(block)
	}
	r, ok = d.blocks.Padding()
	if ok || err == nil {
		return r, ok
	}
	r, ok = d.lines.Flush(err)
	if !ok {
		d.err = err
	}
	return r, ok
}

// decode delivers a record that no other goroutine has decoded.
func (d *Decoder) decode(r records.Record, result any) error {
	return d.deliver(r.Line, d.own.decode(r, nil, result))
}

// deliver notes the line of the record that is being returned.
func (d *Decoder) deliver(line int, failure *Failure) error {
	d.line = line
	if failure == nil {
		return nil
	}
	failure.Line, failure.ByLine = line, !d.config.Multiline && !d.config.Tokens
	if d.tokens != nil {
		failure.indent = d.tokens.Indent()
	}
	return failure
}

func (d *Decoder) nextToken(result any) error {
	r, err := d.tokens.Next(&d.own.acquire().Trail)
	switch {
	case err != nil:
		d.err = err
		d.own.release()
		return err
	case errors.Is(r.Err, records.ErrSkipped):
		return d.deliver(r.Line, &Failure{Input: r.Text, IsMismatch: true, Context: Context{Codec: d.codec, Extent: vm.Prefix}})
	}
	return d.decode(r, result)
}
