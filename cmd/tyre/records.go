package main

import (
	"cmp"
	"io"
	"reflect"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/logs"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/records"
)

// This file takes the records of one file to a recipient. That of decode is a
// writer, whose R is an encoded line, and that of play is a tabulator, whose R is
// a row of cells. The goroutine that decodes a record makes its R, so that work is
// shared as well, and the recipient gets them all on the caller's goroutine.

// A recipient takes the records of a file in their order, each as an R.
type recipient[R any] interface {
	// begin announces the format of the records that follow, and the schema that
	// they are written in. It returns the sink that makes an R of each.
	begin(f *format, schema *output.Schema) (stream.Sink, error)

	// take gets the record that d has just read, or else why that is bad. The
	// record and its text are overwritten after the call. An error ends the file.
	take(f *format, d *stream.Decoder, record *R, bad *stream.Failure) error
}

// readRecords gives a recipient the records of in, which is in the format f. The
// start of dated settles their years; only in play is that another file.
func readRecords[R any](j *job, in, dated file, f *format, to recipient[R]) error {
	if f.hasHeaders {
		s := &section[R]{job: j, file: f, to: to}
		return each(f, j.newLineDecoder(in, j.unwrap(in)), s.take)
	}
	codec, sink, err := announce(j, f, to)
	if err != nil {
		return err
	}
	config := j.streamConfig(f)
	config.Calendar = j.innerCalendar(dated, codec, config)
	config.Cutter = j.unwrap(dated)
	config.Rules.Borrow = true // no text outlasts take
	d, err := stream.New(in, codec, sink, config)
	if err != nil {
		return err
	}
	return each(f, d, to.take)
}

// announce tells a recipient that records in f follow, and returns what decodes them for it.
func announce[R any](j *job, f *format, to recipient[R]) (*core.Codec, stream.Sink, error) {
	codec, schema, err := f.unboxed()
	if err != nil {
		return nil, nil, err
	}
	sink, err := to.begin(f, j.withEnvelope(schema))
	return codec, sink, err
}

// each calls take for the records of d, good and bad, until that or reading fails.
func each[R any](f *format, d *stream.Decoder, take func(*format, *stream.Decoder, *R, *stream.Failure) error) (err error) {
	var record R
	d.Each(&record, func(readErr error) bool {
		if bad, isBad := readErr.(*stream.Failure); isBad || readErr == nil {
			err = take(f, d, &record, bad)
		} else {
			err = readErr
		}
		return err == nil
	})
	return err
}

func (j *job) isMultiline(f *format) bool {
	if j.multiline != nil {
		return *j.multiline
	}
	return f.multiline
}

// lineRules returns how to turn the bytes of a file into lines.
func (j *job) lineRules() records.Rules {
	return records.Rules{Limit: j.maxRecord, Encoding: j.encoding, StripColors: j.stripColors}
}

// streamConfig returns how to cut a file into the records of f.
func (j *job) streamConfig(f *format) stream.Config {
	config := stream.Config{
		Rules:       j.lineRules(),
		Multiline:   j.isMultiline(f),
		RecordStart: cmp.Or(j.recordStart, f.recordStart),
		Workers:     j.workers,
	}
	if f.guessed && j.recordStart == "" {
		config.OtherStart = logs.OpensRecord // a record in another format must not vanish into a message
	}
	return config
}

// newLineDecoder returns a Decoder whose results are the lines of r that are not
// blank, as strings. The cutter is nil unless they are in envelopes.
func (j *job) newLineDecoder(r io.Reader, cutter stream.Cutter) *stream.Decoder {
	anyLine := codecOf(tyre.Must(tyre.Literal[string](`.*`)))
	text := stream.SinkFunc[string](func(built reflect.Value, _ string) (string, error) { return built.String(), nil })
	d, _ := stream.New(r, anyLine, text, stream.Config{Rules: j.lineRules(), Workers: 1, Cutter: cutter}) // only joining lines can fail
	return d
}
