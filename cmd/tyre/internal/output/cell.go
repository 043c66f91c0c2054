package output

import (
	"reflect"
	"strings"
	"time"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
)

// cell writes a resolved value as a cell of a CSV or a table, with all control
// characters but those in keep escaped. It reports whether the log had a free
// hand in the text. What is absent or empty writes nothing.
func (e *encoder) cell(info *typeInfo, v reflect.Value, keep string) (isText bool) {
	if !v.IsValid() {
		return false
	}
	switch info.kind {
	case text, address, marshaler, binary:
		if addr, ok := plainAddress(info.kind, v); ok {
			e.buf = addr.AppendTo(e.buf)
			return false
		}
		var valid bool
		e.buf, valid = display.Append(e.buf, textOf(info.kind, v), keep)
		e.Invalid = e.Invalid || !valid
	case object, pairs:
		e.json(info, v)
	case list, dictionary:
		if v.Len() > 0 {
			e.json(info, v)
		}
	default:
		e.buf = appendAtom(e.buf, info.kind, v)
		return false
	}
	return true
}

// tableCell is cell for people, who read 1.5ms more easily than 0.0015.
func (e *encoder) tableCell(info *typeInfo, v reflect.Value) {
	if info.kind == duration && v.IsValid() {
		e.buf = append(e.buf, time.Duration(v.Int()).String()...)
		return
	}
	e.cell(info, v, "")
}

// A Cell is a value as a table shows it.
type Cell struct {
	Column string
	Text   string
	Type   string // of the value in Go, or "list" or "object"; empty if it is absent

	isWhole bool // the value is all of the record
}

// Holds reports whether the value that some keys lead to, such as "tags.name", is in c.
func (c Cell) Holds(path string) bool {
	isWithin := strings.HasPrefix(path, c.Column+".") && (c.Type == "list" || c.Type == "object")
	return path == c.Column || isWithin || c.isWhole && path != ""
}

// Cells returns a cell for each column.
func (s *Schema) Cells(record reflect.Value) []Cell {
	cells := make([]Cell, len(s.columns))
	for i, column := range s.columns {
		var e encoder
		info, v := resolve(column.info, column.get(record))
		e.tableCell(info, v)
		cells[i] = Cell{Column: column.name, Text: string(e.buf), isWhole: s.record.kind == pairs}
		switch {
		case !v.IsValid():
		case info.kind == list:
			cells[i].Type = "list"
		case info.kind == object, info.kind == pairs, info.kind == dictionary:
			cells[i].Type = "object"
		default:
			cells[i].Type = v.Type().String()
		}
	}
	return cells
}
