package infer

import (
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/logs"
)

// A draft is the schemas of a sample, with a type and a name for each column.
type draft struct {
	logs.Analysis
	schemas   []*schema
	spellings map[string][]logs.Spelling // by the text of a time, the likeliest first
	further   []string                   // the lines that would join a record
	multiline bool
}

// A schema is a logs.Schema whose columns have types and names.
type schema struct {
	*logs.Schema
	columns []*column
	tail    *column // the text after them; a table has none
	logger  *column // after the message, as Kafka has it; usually nil
}

// A kind is what a column holds.
type kind uint8

const (
	textValue kind = iota
	noValue        // the column is only a separator, or the label of the message
	timeValue
	levelValue
	integerValue
	decimalValue
	addressValue
)

type column struct {
	cells  []logs.Cell
	values []string
	kind   kind
	name   string

	optional  bool // some lines end before the column, or it is a tag
	mayBeDash bool // which stands for no value
	isTag     bool // sshd[4127], which gives two fields
}

func newDraft(found logs.Analysis, texts []string) *draft {
	d := &draft{Analysis: found}
	var times []string
	for _, s := range found.Schemas {
		d.schemas = append(d.schemas, newSchema(s))
	}
	for i, l := range found.Lines {
		for _, c := range l.Cells {
			if c.Kind == logs.Time {
				times = append(times, c.Value)
			}
		}
		end := len(texts)
		if i+1 < len(found.Lines) {
			end = found.Lines[i+1].Index
		}
		d.further = append(d.further, texts[l.Index+1:end]...)
	}
	d.spellings = logs.Spell(times)
	d.multiline = d.isMultiline()
	d.name()
	return d
}

// isMultiline reports whether records span lines.
func (d *draft) isMultiline() bool {
	s := d.schemas[0]
	switch {
	case s.tail == nil:
		return slices.ContainsFunc(s.columns, func(c *column) bool { return c.has("\n") })
	case s.tail.isEmpty() && !s.HasLevel():
		return 2*len(d.further) >= len(d.Lines) // a few lines among rows of numbers are strays
	}
	// A program that logs a time, a level and a message will log a stack trace some day.
	return len(d.further) > 0 || s.HasLevel() && len(s.ofKind(timeValue)) > 0 && !s.tail.isEmpty()
}

func newSchema(found *logs.Schema) *schema {
	s := &schema{Schema: found}
	for i := range found.Width() {
		c := &column{cells: found.Column(i), isTag: found.Tag && i+1 == found.Width()}
		c.optional = c.isTag || len(c.cells) < len(s.Lines) // syslog has lines with no tag, though a sample may not
		for _, cell := range c.cells {
			c.values = append(c.values, cell.Value)
		}
		s.columns = append(s.columns, c)
	}
	if s.Delimiter == "" {
		s.tail = new(column)
		for _, l := range s.Lines {
			s.tail.values = append(s.tail.values, l.Message())
		}
		s.splitLogger()
	}
	for i, c := range s.columns {
		c.kind = s.kindOf(i)
	}
	// A log that writes a dash for one missing value does so for any number.
	writesDashes := !s.HasLevel() && slices.ContainsFunc(s.columns, func(c *column) bool { return c.kind != noValue && c.hasDash() })
	for _, c := range s.columns {
		c.mayBeDash = c.kind >= integerValue && (c.hasDash() || writesDashes && c.kind != addressValue)
	}
	return s
}

// kindOf returns the narrowest kind that has all values of column i.
func (s *schema) kindOf(i int) kind {
	c := s.columns[i]
	orDash := func(test func(string) bool) bool {
		return c.some(test) && c.every(func(value string) bool { return value == "-" || test(value) })
	}
	switch {
	case c.cells[0].Kind == logs.Level:
		return levelValue
	case s.holdsNoValue(c):
		return noValue
	case c.cells[0].Kind == logs.Time:
		return timeValue
	case c.isTag:
	case orDash(isInteger):
		return integerValue
	case orDash(isDecimal):
		return decimalValue
	case orDash(logs.IsAddress):
		return addressValue
	}
	return textValue
}

// holdsNoValue reports whether c is the same bare signs in every line, as the dash
// of "INFO - up" is, or only the label of the message.
func (s *schema) holdsNoValue(c *column) bool {
	// Among data, a dash is a missing value and not a separator.
	isData := s.tail == nil || !s.HasLevel() && (s.tail.isEmpty() || s.request() >= 0)
	isBare := c.cells[0].Kind == logs.Word && !c.isQuoted() && c.cells[0].Label == ""
	isEmptyCell := c.values[0] == "" && c.cells[0].Suffix != "" // before the colon of "-- : up"
	return isBare && c.isConstant() && logs.IsPunctuation(c.values[0]) && !(isData && c.hasDash()) && !isEmptyCell
}

// A number must keep what it says: 007 would lose its zeros, and a long ID its digits.
var (
	isInteger = logs.Form(`-?(?:0|[1-9]\d{0,17})`)
	isDecimal = logs.Form(`-?(?:0|[1-9]\d{0,17})(?:\.\d+)?`)
)

// splitLogger takes the class in parentheses off the messages, if most end in one.
func (s *schema) splitLogger() {
	messages, logger := new(column), &column{optional: true}
	for _, text := range s.tail.values {
		message, name := text, ""
		if i := strings.LastIndex(" "+text, " ("); i >= 0 && strings.HasSuffix(text, ")") && logs.IsLogger(text[i+1:len(text)-1]) {
			message, name = strings.TrimSuffix(text[:i], " "), text[i+1:len(text)-1]
		}
		messages.values, logger.values = append(messages.values, message), append(logger.values, name)
	}
	if s.HasLevel() && logger.mostly(logs.IsLogger) {
		s.tail, s.logger = messages, logger
	}
}

func (s *schema) ofKind(k kind) []*column {
	return slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return c.kind != k })
}

// request returns the index of the column that has HTTP requests, or -1.
func (s *schema) request() int {
	return slices.IndexFunc(s.columns, func(c *column) bool { return logs.Most(c.cells, logs.IsRequest) })
}

// holes returns a column for each field of s, in order.
func (s *schema) holes() (holes []*column) {
	for _, c := range s.columns {
		switch {
		case c.isTag:
			app, pid := &column{name: "app", optional: true}, &column{name: "pid", kind: integerValue, optional: true}
			for _, value := range c.values {
				name, number, _ := strings.Cut(value, "[")
				app.values, pid.values = append(app.values, name), append(pid.values, strings.TrimSuffix(number, "]"))
			}
			holes = append(holes, app, pid)
		case c.kind != noValue:
			holes = append(holes, c)
		}
	}
	if s.tail != nil {
		s.tail.optional = s.tail.name == "rest" && slices.Contains(s.tail.values, "")
		holes = append(holes, s.tail)
	}
	if s.logger != nil {
		holes = append(holes, s.logger, &column{name: "rest", optional: true})
	}
	return holes
}

func (c *column) some(test func(string) bool) bool   { return slices.ContainsFunc(c.values, test) }
func (c *column) mostly(test func(string) bool) bool { return logs.Most(c.values, test) }

func (c *column) every(test func(string) bool) bool {
	return !c.some(func(value string) bool { return !test(value) })
}

func (c *column) has(text string) bool {
	return c.some(func(value string) bool { return strings.Contains(value, text) })
}

func (c *column) hasDash() bool    { return slices.Contains(c.values, "-") }
func (c *column) isEmpty() bool    { return c.isConstant() && c.values[0] == "" }
func (c *column) isConstant() bool { return c.every(func(v string) bool { return v == c.values[0] }) }

// isQuoted reports whether some value is in quotes.
func (c *column) isQuoted() bool {
	return slices.ContainsFunc(c.cells, func(cell logs.Cell) bool { return cell.InQuotes })
}

func (c *column) goType() string {
	return [...]string{textValue: "string", levelValue: "string", timeValue: "time.Time", integerValue: "int64", decimalValue: "float64", addressValue: "netip.Addr"}[c.kind]
}
