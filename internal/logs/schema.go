package logs

import (
	"fmt"
	"slices"
	"strings"
)

// A Schema is the columns that some lines share. A log that has both
// "10:00:00 INFO up" and "10:00:01 [warn] slow" has two.
type Schema struct {
	Lines []*Line // each has a cell for each column, unless it ends sooner

	// Tag says that the last column is the program of a syslog line: "sshd[4127]: ".
	Tag bool

	// These are for a table.
	Delimiter string
	Names     []string // from its header row, if it has one
}

// Width returns the number of columns.
func (s *Schema) Width() (n int) {
	for _, l := range s.Lines {
		n = max(n, len(l.Cells))
	}
	return n
}

// Column returns the cells of column i, from the lines that have it.
func (s *Schema) Column(i int) (cells []Cell) {
	for _, l := range s.Lines {
		if i < len(l.Cells) {
			cells = append(cells, l.Cells[i])
		}
	}
	return cells
}

// HasLevel reports whether one of the columns is the level.
func (s *Schema) HasLevel() bool { return s.Lines[0].Find(Level) >= 0 }

const (
	// maxSchemas keeps a pattern readable. The lines of any further schema are reported.
	maxSchemas = 8

	// One line in so many does not keep the others from having a column, but gets a schema of its own.
	rare = 100

	// MinRecords is the fewest in which columns can be told from a message that repeats.
	MinRecords = 5
)

// anchored returns how many cells are surely of the header: those up to the
// time and the level, and to the end of a bracket that holds either.
func (l *Line) anchored() int {
	n := max(l.Find(Level), slices.IndexFunc(l.Cells, func(c Cell) bool { return c.Kind == Time && !l.time.isEmpty() })) + 1
	for 0 < n && n < len(l.Cells) && l.Cells[n-1].staysOpen {
		n++
	}
	return n
}

// isDamaged reports whether a line has only signs and digits after its time, as
// "10:15:09 ?" has, or a color code before it, which may have cut off its date.
func (l *Line) isDamaged() bool {
	return l.level.isEmpty() && hasNoLetter(l.Text[l.time.end:]) || strings.Contains(l.Text[:l.time.start], "\x1b")
}

var hasNoLetter = Form(`[^A-Za-z[:^ascii:]]+`)

// findSchemas groups the lines, and cuts their cells short at the message.
func findSchemas(lines []*Line) (schemas []*Schema) {
	groups := groupBy(lines, func(l *Line) (shape string) {
		for _, c := range l.Cells[:l.anchored()] {
			shape += c.shape() + " "
		}
		return shape
	})
	for ; len(groups) > 0 && len(schemas) < maxSchemas; groups = groups[1:] {
		s := &Schema{Lines: groups[0]}
		if len(schemas) > 0 && all(s.Lines, (*Line).isDamaged) {
			continue
		}
		// The first schema gets the benefit of the doubt, or else a short sample would have no columns.
		s.endHeader(len(schemas) > 0 && len(s.Lines) < MinRecords)
		if len(s.Lines) < len(groups[0]) {
			groups = append(groups, filter(groups[0], func(l *Line) bool { return !slices.Contains(s.Lines, l) }))
		}
		if s.Width() > 0 {
			schemas = append(schemas, s)
		}
	}
	// One with fewer anchors would take the lines of another, and put their level in the message.
	slices.SortStableFunc(schemas, func(a, b *Schema) int { return b.anchors() - a.anchors() })
	return schemas
}

// anchors returns how many of the time and the level s has.
func (s *Schema) anchors() int {
	return len(filter([]Kind{Time, Level}, func(kind Kind) bool { return s.Lines[0].Find(kind) >= 0 }))
}

// endHeader finds the last column that is evidently one, and leaves all after it
// to the message. It may take lines that lack a column out of the schema.
func (s *Schema) endHeader(isSmall bool) {
	anchored, isData := s.Lines[0].anchored(), !isSmall && s.isRows()
	width, trial := 0, &Schema{Lines: s.Lines}
	for i, v := 0, evident; v != prose && v != final; i++ {
		trial.dropRare(i)
		isData = isData || i >= anchored && !s.HasLevel() && Most(trial.Column(i), IsRequest)
		switch {
		case i < anchored:
		case isData:
			v = trial.judgeData(i)
		case isSmall && !trial.every(i, (*Line).announcesMessage):
			v = prose
		default:
			v = trial.judge(i)
		}
		if v >= evident {
			width, *s = i+1, *trial
		}
	}
	for _, l := range s.Lines {
		l.Cells = l.Cells[:min(width, len(l.Cells))]
	}
}

// every reports whether every line has a cell i that passes the test.
func (s *Schema) every(i int, test func(l *Line, i int) bool) bool {
	return len(s.having(i, test)) == len(s.Lines)
}

// having returns the lines that have a cell i which passes the test.
func (s *Schema) having(i int, test func(l *Line, i int) bool) []*Line {
	return filter(s.Lines, func(l *Line) bool { return i < len(l.Cells) && test(l, i) })
}

// reaching returns the lines that have a cell i.
func (s *Schema) reaching(i int) []*Line { return s.having(i, func(*Line, int) bool { return true }) }

// dropRare takes out the lines whose cell i is unlike that of nearly all others.
func (s *Schema) dropRare(i int) {
	groups := groupBy(s.reaching(i), func(l *Line) string { return fmt.Sprint(l.Cells[i].shape(), IsNumber(l.Cells[i].Value)) })
	if len(groups) > 0 && (len(s.Lines)-len(groups[0]))*rare < len(s.Lines) {
		s.Lines = groups[0]
	}
}

// isRows reports whether the lines are a table with spaces between its cells: they
// have no level, the same number of cells, and hardly a plain word.
func (s *Schema) isRows() bool {
	anchored, width := s.Lines[0].anchored(), s.Width()
	isRow := func(l *Line) bool {
		data := l.Cells[anchored:]
		isData := len(filter(data, Cell.isPlain))*(maxPlainWords+1) <= len(data) && all(data, func(c Cell) bool { return c.Mark() != ":" })
		return isData && l.Message() == "" && proseStart(data) == len(data) && len(l.Cells) == width
	}
	return !s.HasLevel() && width > anchored+1 && (anchored > 0 || len(s.Lines) > 1) && all(s.Lines, isRow)
}
