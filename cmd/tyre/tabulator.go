package main

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/cmd/tyre/internal/play"
	"github.com/tyre/tyre/internal/stream"
)

// A tabulator is the recipient that puts the records of play's page in its table.
type tabulator struct {
	*job
	ctx   context.Context // of the query
	table *play.Table
	ready map[string]*format // for --mixed, by name

	// These are as of the latest record.
	format *format
	years  yearNotes
}

var _ recipient[row] = (*tabulator)(nil)

// A row is a record that has decoded.
type row struct {
	text  string
	cells []output.Cell
	value any // a tyre.Record under --mixed
}

func (t *tabulator) begin(f *format, schema *output.Schema) (stream.Sink, error) {
	return stream.SinkFunc[row](func(built reflect.Value, text string) (row, error) {
		if err := f.check.apply(built, text); err != nil {
			return row{}, err
		}
		return row{text, schema.Cells(built), built.Interface()}, nil
	}), nil
}

func (t *tabulator) take(f *format, d *stream.Decoder, r *row, bad *stream.Failure) error {
	t.format, t.years = f, d.Notes()
	if bad != nil {
		t.table.AddBad(bad.Line, bad.Input, bad.Locate().Offset, t.describeBad(f, bad))
		return t.ctx.Err()
	}
	return cmp.Or(t.add(f, d.Line(), *r), t.ctx.Err())
}

// grokPath spells [source][ip] as its column does.
var grokPath = strings.NewReplacer("][", ".", "[", "", "]", "")

func (t *tabulator) add(f *format, line int, r row) error {
	if mixed, ok := r.value.(tyre.Record); ok {
		if t.ready[mixed.Name] == nil {
			ready, err := readyFormat(mixed.Name, nil)
			if err != nil {
				return err
			}
			t.ready[mixed.Name] = ready
		}
		f = t.ready[mixed.Name]
		r.cells = slices.Replace(r.cells, 1, 2, f.schema.Cells(reflect.ValueOf(mixed.Value))...) // those of "record"
	}
	spans := play.Spans(codecOf(f.Format), r.text)
	for i, span := range spans {
		spans[i].Path = grokPath.Replace(span.Path)
		if f.record != nil {
			spans[i].Path = keyPath(f.record, span.Path)
		}
	}
	return t.table.Add(line, r.text, r.cells, spans)
}
