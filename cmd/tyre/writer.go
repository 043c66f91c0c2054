package main

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/stream"
)

// A writer is the recipient that writes the good records of a file to the output,
// and reports and keeps the bad ones. An error in writing is left in writeErr too.
type writer struct {
	*job
	in     file
	years  yearNotes // as they were last reported
	banner banner
}

var _ recipient[output.Line] = (*writer)(nil)

// writeRecords decodes a file in the format f.
func (j *job) writeRecords(in file, f *format) error {
	w := &writer{job: j, in: in, banner: banner{isOver: !f.guessed}}
	err := readRecords(j, in, in, f, w)
	if errors.Is(err, output.ErrColumns) && !f.hasHeaders {
		return fmt.Errorf("%w: decode it on its own, or use -o jsonl", err)
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.check(w.endBanner(f, false))
	return err
}

func (w *writer) begin(f *format, schema *output.Schema) (stream.Sink, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	err := w.out.Begin(schema)
	if errors.Is(err, output.ErrColumns) { // the files after this one may still be written
		return nil, err
	}
	if w.check(err) {
		w.check(w.rejects.begin())
	}
	return lineSink{w.out, f.check}, w.writeErr
}

func (w *writer) take(f *format, d *stream.Decoder, line *output.Line, bad *stream.Failure) error {
	// Most records need no lock: they write no message, and tick flushes only for a stream.
	hasNoMessage := bad == nil && !line.Invalid && w.banner.isOver && d.Notes() == w.years
	if hasNoMessage && !w.in.IsStream() {
		return w.put(line)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.reportYears(w.in, w.years, d.Notes())
	w.years = d.Notes()
	if w.writeErr != nil || bad != nil && w.holdInBanner(bad) {
		return w.writeErr
	}
	w.check(w.endBanner(f, bad == nil))
	switch {
	case w.writeErr != nil:
		return w.writeErr
	case bad != nil:
		w.check(w.reject(f, bad, w.original(bad.Input)))
		return w.writeErr
	case line.Invalid:
		w.reportInvalidText(w.in.name, d.Line())
	}
	return w.put(line)
}

func (w *writer) put(line *output.Line) error {
	w.records++
	w.check(w.out.Put(line))
	return w.writeErr
}

// reject reports a bad record, and keeps the lines that the file has for it.
func (w *writer) reject(f *format, bad *stream.Failure, original string) error {
	w.records++
	w.reportRecord(w.in.name, f, bad)
	return w.rejects.add(original)
}

// A lineSink is the stream.Sink whose results are of type *output.Line.
type lineSink struct {
	out   output.Writer
	check checker
}

func (lineSink) New() any { return new(output.Line) }

// Move swaps the lines, so that the memory of both serves again.
func (lineSink) Move(dst, src any) {
	to, from := dst.(*output.Line), src.(*output.Line)
	*to, *from = *from, *to
}

func (s lineSink) Collector(built reflect.Value) func(any, string) error {
	encode := s.out.Encoder(built)
	return func(result any, text string) error {
		err := s.check.apply(built, text)
		if err == nil {
			encode(result.(*output.Line))
		}
		built.SetZero()
		return err
	}
}
