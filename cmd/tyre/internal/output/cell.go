package output

import (
	"reflect"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
)

// cell writes a resolved value as a cell of a CSV or a table, with all control
// characters but those in keep escaped. It reports whether the log had a free
// hand in the text. What is absent or empty writes nothing.
func (e *encoder) cell(l *layout, v reflect.Value, keep string) (isText bool) {
	if !v.IsValid() {
		return false
	}
	switch l.kind {
	case text, address, marshaler, binary:
		if addr, ok := plainAddress(l.kind, v); ok {
			e.buf = addr.AppendTo(e.buf)
			return false
		}
		var valid bool
		e.buf, valid = display.Append(e.buf, textOf(l.kind, v), keep)
		e.Invalid = e.Invalid || !valid
	case object, pairs:
		e.json(l, v)
	case list, dictionary:
		if v.Len() > 0 {
			e.json(l, v)
		}
	default:
		e.buf = appendAtom(e.buf, l.kind, v)
		return false
	}
	return true
}
