package logs

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
)

const (
	minCells    = 3  // in a row; two may be a sentence with a comma
	damagedRows = 10 // one in so many may have another count of cells
)

// IsCSV reports whether lines are a table with commas or semicolons.
func IsCSV(texts []string) bool { return tableOf(texts, ',') != nil || tableOf(texts, ';') != nil }

// tableOf returns the schema of lines that have a constant count of cells between delimiters, or nil.
func tableOf(texts []string, delimiter rune) *Schema {
	rows := filter(rowsOf(texts, delimiter), func(l *Line) bool { return l.filled() > 0 })
	if len(rows) == 0 {
		return nil
	}
	s := &Schema{Delimiter: string(delimiter)}
	s.Lines = groupBy(rows, func(l *Line) string { return strconv.Itoa(len(l.Cells)) })[0]
	above := slices.Index(rows, s.Lines[0])
	hasBanner := above <= MaxBanner && !slices.ContainsFunc(rows[:above], func(l *Line) bool { return OpensRecord(l.Text) })
	if damaged := len(rows) - above - len(s.Lines); !hasBanner || damaged*damagedRows > len(rows) || s.Width() < minCells {
		return nil
	}
	s.takeNames()
	s.markAnchors()
	// A sentence has a space after its commas, and a header has more than its time in a cell.
	isSentence := func(c Cell) bool { return c.Prefix != "" && s.hasCommas() && IsProse(c.Value) }
	isText := func(l *Line) bool {
		return slices.ContainsFunc(l.Cells, isSentence) || l.Find(Time) < 0 && (len(s.Lines) == 1 || OpensRecord(l.Text))
	}
	if s.Names == nil && (delimiter == ' ' || Most(s.Lines, isText)) { // only a header row makes spaces delimiters
		return nil
	}
	return s
}

// markAnchors finds the columns of times, and the first one of levels. A number
// counts as a Unix time only if no time comes before it.
func (s *Schema) markAnchors() {
	for i := 0; i < s.Width(); i++ {
		s.joinTime(i)
		isLevel := !s.HasLevel() && Most(s.Column(i), func(c Cell) bool { return IsLevel(c.Value) || c.Value == "LOG" })
		isTime := allValues(s.Column(i), func(value string) bool { return IsTime(value) && (!IsNumber(value) || s.Lines[0].Find(Time) < 0) })
		for _, l := range s.Lines {
			if isLevel {
				l.Cells[i].Kind = Level
			} else if isTime {
				l.Cells[i].Kind = Time
			}
		}
	}
}

func (s *Schema) hasCommas() bool { return s.Delimiter == "," || s.Delimiter == ";" }

// rowsOf cuts lines into cells as CSV is cut, so a row goes on in the next line while a quoted cell is open.
func rowsOf(texts []string, delimiter rune) (rows []*Line) {
	r := csv.NewReader(strings.NewReader(strings.Join(texts, "\n")))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes = delimiter, -1, true
	for values, err := r.Read(); err == nil; values, err = r.Read() { // with those settings only the end is an error
		first, _ := r.FieldPos(0)
		l := &Line{Index: first - 1, Text: texts[first-1]}
		for i, value := range values {
			line, column := r.FieldPos(i)
			c := Cell{Kind: Delimited, Value: strings.Trim(value, " "), InQuotes: strings.HasPrefix(texts[line-1][column-1:], `"`)}
			if !c.InQuotes {
				c.Prefix, c.Suffix, _ = strings.Cut(value, c.Value)
			}
			if i+1 < len(values) {
				c.Suffix += string(delimiter)
			}
			l.Cells = append(l.Cells, c)
		}
		rows = append(rows, l)
	}
	return rows
}

// takeNames finds the header row: the fullest of those above the first number
// or time, if one of its words is above a column of such. The others are titles.
func (s *Schema) takeNames() {
	isData := func(c Cell) bool { return IsNumber(c.Value) || IsTime(c.Value) }
	first := slices.IndexFunc(s.Lines, func(l *Line) bool { return slices.ContainsFunc(l.Cells, isData) || OpensRecord(l.Text) })
	if first <= 0 || first > MaxBanner {
		return
	}
	header := slices.MaxFunc(s.Lines[:first], func(a, b *Line) int { return a.filled() - b.filled() })
	body := &Schema{Lines: s.Lines[first:]}
	var names []string
	isOdd := false
	for i, c := range header.Cells {
		names, isOdd = append(names, c.Value), isOdd || c.Value != "" && Most(body.Column(i), isData)
	}
	if isOdd {
		s.Names, s.Lines = names, body.Lines
	}
}

// filled counts the cells that have a letter or a digit.
func (l *Line) filled() int {
	return len(filter(l.Cells, func(c Cell) bool { return !IsPunctuation(c.Value) }))
}

// joinTime makes one cell of a date and a clock, and of a time and its milliseconds, from cell i on.
func (s *Schema) joinTime(i int) {
	for i+1 < s.Width() {
		joined := func(l *Line) string { return l.Cells[i].Value + l.Cells[i].Suffix + l.Cells[i+1].Value }
		mayBeColumn := all(s.Column(i+1), func(c Cell) bool { return IsNumber(c.Value) && (s.Names != nil || c.Value[0] != '0') })
		if mayBeColumn || !all(s.Lines, func(l *Line) bool { return IsTime(joined(l)) && !l.Cells[i].InQuotes }) {
			return
		}
		for _, l := range s.Lines {
			l.Cells[i].Value, l.Cells[i].Suffix = joined(l), l.Cells[i+1].Suffix
			l.Cells = slices.Delete(l.Cells, i+1, i+2)
		}
		if s.Names != nil {
			s.Names = slices.Replace(s.Names, i, i+2, "time")
		}
	}
}

// isLog reports whether the rows are records like any other, whose cells may have labels
// and brackets: no row gives names, none is CSV, and the last cell is the message.
func (s *Schema) isLog() bool {
	someCell := func(test func(Cell) bool) bool {
		return slices.ContainsFunc(s.Lines, func(l *Line) bool { return slices.ContainsFunc(l.Cells, test) })
	}
	isProse := func(c Cell) bool { return IsProse(c.Value) }
	last := s.Column(s.Width() - 1)
	isText := slices.ContainsFunc(last, isProse) || s.HasLevel() && !someCell(isProse) && !Most(last, func(c Cell) bool { return IsNumber(c.Value) })
	isCSV := s.hasCommas() && someCell(func(c Cell) bool { return c.InQuotes })
	return s.Names == nil && isText && !isCSV && s.anchors() > 0
}
