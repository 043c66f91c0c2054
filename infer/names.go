package infer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/logs"
)

// name gives each column a name: what it evidently is, or else its position.
// Schemas share a name only if it has the same type in each.
func (d *draft) name() {
	types := map[string]string{}
	largestFirst := func(a, b *schema) int { return len(b.Lines) - len(a.Lines) }
	for _, s := range slices.SortedStableFunc(slices.Values(d.schemas), largestFirst) {
		taken := map[string]bool{}
		give := func(c *column, name string) {
			// Struct fields are matched regardless of case and underscores.
			key := strings.ToLower(strings.ReplaceAll(name, "_", ""))
			if c == nil || c.name != "" || name == "" || taken[key] {
				return
			}
			if usual, ok := types[key]; !ok || usual == name+c.goType() {
				c.name, taken[key], types[key] = name, true, name+c.goType()
			}
		}
		for i, name := range s.Names {
			give(s.columns[i], fieldName(name))
		}
		give(d.time(s), "time")
		for _, c := range s.ofKind(levelValue) {
			give(c, "level")
		}
		give(s.message(d.multiline), "message")
		give(s.tail, "rest")
		give(s.logger, "logger")
		if s.Tag {
			give(s.columns[len(s.columns)-1], "app")
			give(&column{kind: integerValue}, "pid")
		}
		taken["rest"] = true
		values := slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return c.kind == noValue })
		for _, c := range values {
			give(c, fieldName(c.cells[0].Label))
		}
		for i, c := range values {
			give(c, s.evidentName(values, i))
		}
		for i, c := range values {
			for n := i + 1; c.name == ""; n += len(values) {
				give(c, "field"+strconv.Itoa(n))
			}
		}
	}
}

// fieldName makes a name of a label or a heading, such as http.code or "Bytes sent", or returns "".
func fieldName(label string) string {
	name := strings.Join(strings.FieldsFunc(label, func(r rune) bool { return logs.IsPunctuation(string(r)) }), "_")
	if !isFieldName(name) {
		return ""
	}
	return name
}

var isFieldName = logs.Form(`[A-Za-z]\w*`)

// time returns the time that states the most, or nil. An epoch states all but
// the wall clock, so only a written time with its year is preferred.
func (d *draft) time(s *schema) *column {
	for _, parts := range []logs.Part{logs.Year | logs.Clock, logs.Epoch, logs.Day | logs.Clock, logs.Clock, logs.Day} {
		for _, c := range s.ofKind(timeValue) {
			if spellings := d.spellingsOf(c); len(spellings) > 0 && spellings[0].Has(parts) {
				return c
			}
		}
	}
	return nil
}

// spellingsOf returns the spellings in a column of times. The longest is first,
// or a shorter one would leave its zone to the message.
func (d *draft) spellingsOf(c *column) (spellings []logs.Spelling) {
	for _, value := range c.values {
		if sp := d.spellings[value]; sp != nil && !slices.Contains(spellings, sp[0]) {
			spellings = append(spellings, sp[0])
		}
	}
	slices.SortStableFunc(spellings, func(a, b logs.Spelling) int { return len(b.Layout) - len(a.Layout) })
	return spellings
}

// message returns the column of free text, or nil. The last of several columns of data is none.
func (s *schema) message(multiline bool) *column {
	isFull := s.tail == nil || s.tail.isEmpty()
	mayBeProse := isFull && (s.HasLevel() || s.Delimiter != "") && s.request() < 0
	for _, c := range s.ofKind(textValue) {
		if logs.IsMessageLabel(c.cells[0].Label) || mayBeProse && c.isBareProse() {
			return c
		}
	}
	last := s.columns[len(s.columns)-1]
	switch {
	case isFull && last.cells[0].Kind == logs.Enclosed && last.mostly(logs.IsProse): // 10:00:00 cart.go:12 [stock is low]
		return last
	case multiline && s.request() < 0, !isFull && s.tail.mostly(logs.IsProse):
	case !s.HasLevel() && s.request() >= 0, isFull && (!s.HasLevel() || last.cells[0].Label != ""):
		return nil
	}
	return s.tail
}

// isBareProse reports whether c has sentences with no label or brackets.
func (c *column) isBareProse() bool {
	return c.cells[0].Label == "" && c.cells[0].Kind != logs.Enclosed && c.mostly(logs.IsProse)
}

// evidentName returns the name that the values and neighbours of a column show, or "".
func (s *schema) evidentName(columns []*column, i int) string {
	at := func(offset int) *column {
		if j := i + offset; 0 <= j && j < len(columns) {
			return columns[j]
		}
		return new(column)
	}
	c := columns[i]
	switch {
	case c.cells[0].Label != "":
	case logs.Most(c.cells, logs.IsRequest):
		return "request"
	case c.kind == integerValue && at(-1).name == "request" && c.mostly(isThreeDigits):
		c.mayBeDash = c.hasDash()
		return "status"
	case c.kind == integerValue && at(-1).name == "status" && at(1).kind != integerValue:
		c.mayBeDash = true
		return "bytes"
	case at(-1).kind == timeValue && at(1).isTag && c.cells[0].Kind == logs.Word:
		return "host"
	case c.kind == addressValue:
		return "addr"
	case c.kind != textValue:
	case c.mostly(logs.IsSource) && c.has(":"):
		return "source"
	case s.HasLevel() && c.mostly(logs.IsLogger):
		return "logger"
	case s.HasLevel() && c.cells[0].Kind == logs.Enclosed && c.mostly(logs.IsThread):
		return "thread"
	}
	return ""
}
