// Package output writes records as JSON Lines, as CSV or as a table.
//
// A [Schema] lists the fields of a record, each with the typeInfo of its Go type. JSON
// keeps nested fields nested, and the other two give each a column:
//
//	{"source":{"ip":"::1"},"n":4}        source.ip,n
//	                                     ::1,4
//
// json.go writes any value, and members.go writes the same for a struct, faster.
// cell.go has what csv.go and table.go share, and envelope.go adds the key "envelope".
package output

import (
	"io"
	"reflect"
)

// A Writer writes records, and holds them back until it has enough or is flushed.
// It hands only whole records to the writer beneath it.
type Writer interface {
	// Begin announces the schema of the records that follow.
	Begin(s *Schema) error

	// A record is written in two steps, so that several goroutines can share the
	// first. The function that Encoder returns encodes whatever the variable record
	// holds at the time. It is for one goroutine, which need not be Put's.
	Encoder(record reflect.Value) func(*Line)
	Put(*Line) error

	Flush() error
}

// A Line is a record that has been encoded for some Writer.
type Line struct {
	buf     []byte
	Invalid bool // the record has bytes that are not UTF-8
}

// An encoder appends text to a Line.
type encoder Line

// reset empties l, and returns the encoder that fills it.
func (l *Line) reset() *encoder {
	const maxKept = 16 << 10 // a huge record should not cost memory for good
	l.buf, l.Invalid = l.buf[:0], false
	if cap(l.buf) > maxKept {
		l.buf = nil
	}
	return (*encoder)(l)
}

// bufferSize is what a pipe holds on Linux.
const bufferSize = 64 << 10

// A buffer is the part that all writers share.
type buffer struct {
	w      io.Writer
	schema *Schema
	buf    []byte
}

func (b *buffer) Put(line *Line) error {
	b.buf = append(b.buf, line.buf...)
	return b.endLine()
}

func (b *buffer) endLine() error {
	b.buf = append(b.buf, '\n')
	if len(b.buf) < bufferSize {
		return nil
	}
	return b.Flush()
}

func (b *buffer) Flush() error {
	if len(b.buf) == 0 {
		return nil
	}
	_, err := b.w.Write(b.buf)
	b.buf = b.buf[:0]
	if cap(b.buf) > 4*bufferSize { // one huge record should not cost memory for good
		b.buf = nil
	}
	return err
}
