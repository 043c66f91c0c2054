package output

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ErrColumns reports a second schema for a CSV, which has one header.
var ErrColumns = errors.New("its columns differ from those of the CSV so far")

// NewCSV returns a Writer of CSV with a header. Cells keep their newlines and
// tabs, unless w is a terminal.
func NewCSV(w io.Writer, isTerminal bool) Writer {
	csv := &csvWriter{buffer: buffer{w: w}}
	if !isTerminal {
		csv.keep = "\n\t"
	}
	return csv
}

// A csvWriter quotes its own cells, since they are built in its buffer and
// package encoding/csv would need each as a string.
type csvWriter struct {
	buffer
	keep string
}

func (w *csvWriter) Begin(s *Schema) error {
	if w.schema != nil {
		if !slices.Equal(w.schema.Columns(), s.Columns()) {
			return ErrColumns
		}
		w.schema = s
		return nil
	}
	w.schema = s
	var header Line
	w.row(&header, s, func(column *field) (*typeInfo, reflect.Value) { return textInfo, reflect.ValueOf(column.name) })
	return w.Put(&header)
}

func (w *csvWriter) Encoder(record reflect.Value) func(*Line) {
	s := w.schema
	cellOf := func(column *field) (*typeInfo, reflect.Value) { return resolve(column.info, column.get(record)) }
	return func(line *Line) { w.row(line, s, cellOf) }
}

func (w *csvWriter) row(line *Line, s *Schema, cellOf func(*field) (*typeInfo, reflect.Value)) {
	e := line.reset()
	for i := range s.columns {
		if i > 0 {
			e.buf = append(e.buf, ',')
		}
		start := len(e.buf)
		if info, v := cellOf(&s.columns[i]); e.cell(info, v, w.keep) {
			e.protect(start)
		}
	}
	if len(e.buf) == 0 { // readers skip an empty line
		e.buf = append(e.buf, `""`...)
	}
}

// protect defuses and quotes the text cell that begins at start, as it needs.
func (e *encoder) protect(start int) {
	if isFormula(e.buf[start:]) {
		e.buf = slices.Insert(e.buf, start, '\'')
	}
	// Spreadsheets split at semicolons and tabs too.
	if !bytes.ContainsAny(e.buf[start:], ",\"\n;\t") {
		return
	}
	// The quoted cell is built after the plain one, and then moved into its place.
	end := len(e.buf)
	e.buf = append(e.buf, '"')
	for part := range bytes.SplitAfterSeq(e.buf[start:end], []byte(`"`)) {
		e.buf = append(append(e.buf, part...), '"') // doubles a quote, or closes the cell
	}
	e.buf = append(e.buf[:start], e.buf[end:]...)
}

// isFormula reports whether a spreadsheet might compute cell. The lone dash,
// which logs write for nothing, is safe.
func isFormula(cell []byte) bool {
	first, _ := utf8.DecodeRune(bytes.TrimLeftFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }))
	return len(cell) > 0 && cell[0] == '\t' || strings.ContainsRune("=+-@＝＋－＠", first) && string(cell) != "-"
}
