// Package logs finds the header of a log that nobody has described: which
// lines open a record, where each has its time and level, and where its message
// begins. Package infer writes a pattern from that, and package detect takes a
// ready format only if the two agree.
//
// For the line
//
//	2024-03-05 10:00:00 [main] WARN shop.Cart: stock is low
//
// cells.go cuts the cells "[main] ", "WARN ", "shop.Cart: ", "stock " and so on.
// The rules then go by what all lines have in common:
//
//   - A time opens a record, unless it is in prose (opening.go).
//   - A level is a column, most of whose values are known levels (level.go).
//   - Lines that are alike as far as their time and level have one schema. Its
//     header goes on while every line has a cell that prose lacks (schema.go).
//   - With a constant count of cells between delimiters, the lines are a table (table.go).
package logs

import "slices"

// MaxBanner is how many lines a program may print before it starts to log. A
// logo drawn in characters takes about fifteen.
const MaxBanner = 20

// A Line is one that opens a record.
type Line struct {
	Index int // among the lines that were analyzed
	Text  string

	// Cells are those of the header. In a line that has no schema, they go on into the message.
	Cells []Cell

	time, level span     // empty if there is none
	spelling    Spelling // the likeliest of the time
	family      string   // the same for lines that may have one schema, as far as their time shows
	certain     bool     // the time is where only a header has one
}

// A span is a part of a line.
type span struct{ start, end int }

func (s span) isEmpty() bool { return s.start == s.end }

// Level returns the level, or "".
func (l *Line) Level() string { return l.Text[l.level.start:l.level.end] }

// Find returns the index of the first cell of a kind, or -1.
func (l *Line) Find(kind Kind) int {
	return slices.IndexFunc(l.Cells, func(c Cell) bool { return c.Kind == kind })
}

// Before returns the text before the value of cell i.
func (l *Line) Before(i int) (text string) {
	for _, c := range l.Cells[:i] {
		text += c.text()
	}
	return text + l.Cells[i].Prefix
}

// Message returns what follows the cells.
func (l *Line) Message() string {
	n := 0
	for _, c := range l.Cells {
		n += len(c.Prefix) + len(c.Value) + len(c.Suffix)
	}
	return l.Text[min(n, len(l.Text)):]
}

// An Analysis is what the lines of a sample show.
type Analysis struct {
	Lines   []*Line   // in order; any other line belongs to the record before it
	Schemas []*Schema // in the order in which to try them; none if the lines are prose
}

// Analyze finds the schemas of consecutive lines, none of which is blank.
func Analyze(lines []string) Analysis {
	for _, delimiter := range "\t,;| " {
		if s := tableOf(lines, delimiter); s != nil && !s.isLog() {
			return Analysis{s.Lines, []*Schema{s}}
		}
	}
	openers := findOpeners(lines)
	joinLevelLines(openers, lines)
	findLevels(openers)
	return Analysis{openers, findSchemas(openers)}
}

func filter[T any](values []T, test func(T) bool) (passed []T) {
	for _, value := range values {
		if test(value) {
			passed = append(passed, value)
		}
	}
	return passed
}

func all[T any](values []T, test func(T) bool) bool {
	return !slices.ContainsFunc(values, func(value T) bool { return !test(value) })
}

// Most reports whether over half of the values pass the test.
func Most[T any](values []T, test func(T) bool) bool {
	return 2*len(filter(values, test)) > len(values)
}

// groupBy returns the values that share each key. The largest group is first,
// and of two that are equal, the one that began first.
func groupBy[T any](values []T, key func(T) string) (groups [][]T) {
	index := map[string]int{}
	for _, value := range values {
		k := key(value)
		if _, ok := index[k]; !ok {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], value)
	}
	slices.SortStableFunc(groups, func(a, b []T) int { return len(b) - len(a) })
	return groups
}
