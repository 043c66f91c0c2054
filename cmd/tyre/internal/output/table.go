package output

import (
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
)

const (
	// A table is aligned one block at a time, so that its memory is bounded. A block
	// is many screens, so the header is seldom repeated.
	maxBlockRows  = 1000
	maxBlockBytes = 1 << 20

	// maxColumnWidth keeps one huge cell from padding every row. Such a cell
	// is written whole, and pushes the rest of its own row to the right.
	maxColumnWidth = 200

	columnGap = 2
)

// NewTable returns a Writer of aligned columns. Columns only ever widen, and
// when they do, the header is written again.
func NewTable(w io.Writer) Writer { return &tableWriter{buffer: buffer{w: w}} }

type tableWriter struct {
	buffer
	header     []string
	widths     []int
	headerDue  bool
	begun      bool // something has been written
	block      [][]string
	blockBytes int
}

func (w *tableWriter) Begin(s *Schema) error {
	header := s.Columns()
	w.schema = s
	if slices.Equal(header, w.header) {
		return nil
	}
	err := w.Flush()
	w.header, w.widths, w.headerDue = header, make([]int, len(header)), true
	w.widen(header)
	return err
}

// cellEnd follows each cell in the Line of a table. No cell has it, since cells
// have their control characters escaped.
const cellEnd = "\x00"

func (w *tableWriter) Encoder(record reflect.Value) func(*Line) {
	columns := w.schema.columns
	return func(line *Line) {
		e := line.reset()
		for _, column := range columns {
			e.tableCell(resolve(column.info, column.get(record)))
			e.buf = append(e.buf, cellEnd...)
		}
	}
}

func (w *tableWriter) Put(line *Line) error {
	row := strings.Split(string(line.buf), cellEnd)[:len(w.header)]
	w.widen(row)
	w.block = append(w.block, row)
	w.blockBytes += len(line.buf) - len(row)*len(cellEnd)
	if len(w.block) < maxBlockRows && w.blockBytes < maxBlockBytes {
		return nil
	}
	return w.Flush()
}

// widen leaves out the last column, which nothing follows.
func (w *tableWriter) widen(row []string) {
	for i, cell := range row[:max(len(row)-1, 0)] {
		if width := display.Width(cell); width > w.widths[i] && width <= maxColumnWidth {
			w.widths[i], w.headerDue = width, true
		}
	}
}

func (w *tableWriter) Flush() error {
	rows := w.block
	if len(rows) == 0 {
		return nil
	}
	if w.headerDue {
		rows = slices.Insert(rows, 0, w.header)
		if w.begun {
			w.buf = append(w.buf, '\n')
		}
	}
	w.block, w.blockBytes, w.headerDue, w.begun = nil, 0, false, true
	for _, row := range rows {
		padding := 0
		for i, cell := range row {
			if cell != "" {
				for ; padding > 0; padding-- {
					w.buf = append(w.buf, ' ')
				}
				w.buf = append(w.buf, cell...)
			}
			padding += max(w.widths[i]-display.Width(cell), 0) + columnGap
		}
		if err := w.endLine(); err != nil {
			return err
		}
	}
	return w.buffer.Flush()
}
