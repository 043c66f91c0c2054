package logs

import (
	"slices"
	"strconv"
	"strings"
)

const (
	// minCells is the fewest cells in a row. Two may be a sentence with a comma.
	minCells = 3

	// One row in so many may be damaged.
	damagedRows = 10
)

// findTable returns the layout of lines that have a steady count of cells
// between delimiters, or nil. If the last cell is the message and no row gives
// names, they are a log like any other: its cells may have labels and brackets,
// and its message a delimiter.
func findTable(texts []string, openers []*Line) *Layout {
	for _, delimiter := range []string{"\t", ",", ";", "|"} {
		if y := tableOf(texts, openers, delimiter); y != nil && (y.Names != nil || !y.endsInMessage()) {
			return y
		}
	}
	return nil
}

// IsCSV reports whether lines are a table with commas or semicolons.
func IsCSV(texts []string) bool {
	openers := findOpeners(texts)
	return tableOf(texts, openers, ",") != nil || tableOf(texts, openers, ";") != nil
}

// tableOf returns the table that a delimiter makes of the lines, or nil.
func tableOf(texts []string, openers []*Line, delimiter string) *Layout {
	isRow := func(text string) bool { return strings.Count(text, delimiter) >= minCells-1 }
	if !slices.ContainsFunc(texts[:min(len(texts), MaxBanner)], isRow) {
		return nil
	}
	rows := rowsOf(texts, openers, delimiter)
	y := &Layout{Delimiter: delimiter}
	y.Lines = groupBy(rows, func(l *Line) string { return strconv.Itoa(len(l.Cells)) })[0]
	above := rows[:slices.Index(rows, y.Lines[0])]
	damaged := len(rows) - len(above) - len(y.Lines)
	if len(above) > MaxBanner || damaged*damagedRows > len(rows) || y.Width() < minCells {
		return nil
	}
	if len(y.Lines) > 1 && y.takeNames(y.Lines[0], y.Lines[1:]) {
		y.Lines = y.Lines[1:]
	} else if len(above) > 0 {
		y.takeNames(above[len(above)-1], y.Lines)
	}
	if y.Names == nil && (Most(y.Lines, (*Line).isText) || len(y.Lines) == 1 && y.Lines[0].time.isEmpty()) {
		return nil
	}
	y.markLevel()
	for _, l := range y.Lines {
		l.Layout = y
	}
	return y
}

// isText reports whether the delimiters of a row are only part of its text: a
// sentence has a space after its commas, and a header has more than its time in a cell.
func (l *Line) isText() bool {
	isSentence := func(c Cell) bool { return c.Prefix != "" && c.Mark() != "|" && c.Mark() != "\t" && IsProse(c.Value) }
	isTheTime := func(c Cell) bool { return Unquote(c) == l.Text[l.time.start:l.time.end] }
	return slices.ContainsFunc(l.Cells, isSentence) || l.certain && !slices.ContainsFunc(l.Cells, isTheTime)
}

// rowsOf cuts lines into cells. A row goes on in the next line while a quoted cell is open.
func rowsOf(texts []string, openers []*Line, delimiter string) (rows []*Line) {
	known := make([]Line, len(texts))
	for _, l := range openers {
		known[l.Index] = Line{time: l.time, certain: l.certain}
	}
	for i := 0; i < len(texts); i++ {
		l := &known[i]
		l.Index, l.Text = i, texts[i]
		for at, goesOn := 0, true; goesOn; {
			for opensQuote(l.Text[at:]) && i+1 < len(texts) && !known[i+1].certain && i-l.Index < maxCells {
				i++
				l.Text += "\n" + texts[i]
			}
			c := l.rowCell(at, delimiter)
			l.Cells = append(l.Cells, c)
			at, goesOn = c.next, strings.Contains(c.Suffix, delimiter)
		}
		rows = append(rows, l)
	}
	return rows
}

func opensQuote(s string) bool { return strings.HasPrefix(s, `"`) && quotedLength(s) == 0 }

// quotedLength measures a cell in quotes, within which a quote is doubled, or returns 0.
func quotedLength(s string) int {
	for i := 1; i < len(s) && s[0] == '"'; i++ {
		if strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return i + 1
		}
	}
	return 0
}

// rowCell returns the cell that begins at an offset of a row. Its time is one
// cell even if it has the delimiter, before its fraction or its clock.
func (l *Line) rowCell(at int, delimiter string) Cell {
	row := l.Text
	c := Cell{Kind: Delimited, start: at + countSpaces(row[at:])}
	s := row[c.start:]
	fills := func(n int) bool {
		rest := strings.TrimLeft(s[n:], " ")
		return n > 0 && (rest == "" || strings.HasPrefix(rest, delimiter))
	}
	text, _, _ := strings.Cut(s, delimiter)
	c.Value = strings.TrimRight(text, " ")
	if n := quotedLength(s); fills(n) {
		c.Kind, c.Value = Quoted, s[:n]
	} else if c.start == l.time.start && fills(l.time.end-c.start) {
		c.Kind, c.Value = Time, row[c.start:l.time.end]
	}
	end := c.start + len(c.Value)
	c.next = min(end+countSpaces(row[end:])+len(delimiter), len(row))
	c.Prefix, c.Suffix = row[at:c.start], row[end:c.next]
	return c
}

// Unquote returns the text of a cell of a table.
func Unquote(c Cell) string {
	if c.Kind == Quoted {
		return c.Value[1 : len(c.Value)-1]
	}
	return c.Value
}

// IsTime reports whether all of s is a time.
func IsTime(s string) bool {
	return slices.ContainsFunc(readingsOf(s), func(r reading) bool { return r.n == len(s) })
}

// takeNames takes a row for the names of the columns, if it has a word above
// each, and one of them is otherwise all numbers or times.
func (y *Layout) takeNames(header *Line, rows []*Line) bool {
	isData := func(c Cell) bool { return IsNumber(Unquote(c)) || IsTime(Unquote(c)) }
	var names []string
	above, isOdd := header.Cells, false
	for i, c := range rows[0].Cells {
		if len(above) == 0 || isData(above[0]) {
			return false
		}
		name := Unquote(above[0])
		isOdd = isOdd || name != "" && Most(rows, func(l *Line) bool { return isData(l.Cells[i]) })
		above = above[1:]
		if c.Kind == Time && strings.Contains(c.Value, y.Delimiter) && len(above) > len(rows[0].Cells)-i-1 { // Date;Time
			name, above = "time", above[1:]
		}
		names = append(names, name)
	}
	if isOdd && len(above) == 0 {
		y.Names = names
	}
	return y.Names != nil
}

// markLevel finds the first column that is mostly levels.
func (y *Layout) markLevel() {
	for i := range y.Width() {
		isLevel := func(c Cell) bool { return IsLevel(Unquote(c)) || Unquote(c) == "LOG" }
		if Most(y.Column(i), isLevel) {
			for _, l := range y.Lines {
				c := &l.Cells[i]
				l.level = span{c.start, c.start + len(c.Value)}
			}
			return
		}
	}
}

// endsInMessage reports whether the rows are the records of a log whose last cell is
// free text: it is prose, or no other is and there is a level.
func (y *Layout) endsInMessage() bool {
	last := y.Width() - 1
	someRow := func(test func(*Line) bool) bool { return slices.ContainsFunc(y.Lines, test) }
	isProse := func(c Cell) bool { return IsProse(c.Value) }
	isLastProse := someRow(func(l *Line) bool { return isProse(l.Cells[last]) })
	hasProse := someRow(func(l *Line) bool { return slices.ContainsFunc(l.Cells, isProse) })
	isText := isLastProse || y.HasLevel() && !hasProse && !Most(y.Lines, func(l *Line) bool { return IsNumber(l.Cells[last].Value) })
	isCSV := (y.Delimiter == "," || y.Delimiter == ";") && someRow(func(l *Line) bool { return l.Find(Quoted) >= 0 })
	return isText && !isCSV && Most(y.Lines, func(l *Line) bool { return !l.time.isEmpty() || y.HasLevel() })
}
