package detect

import (
	"strings"

	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/logs"
)

// This file holds a format to the header that package logs finds in the sample.

// isLoose reports whether m could as well be in a layout that only begins as the format's does.
func (f Fit) isLoose(m *match) bool {
	switch record := m.record.(type) {
	case formats.Syslog3164:
		return record.PID == nil && record.Priority == nil && (record.Host == "" || record.App == "" || logs.IsLevel(record.App))
	case formats.GoLog:
		return true
	}
	return f.field("Message") != nil && (f.field("Logger") != nil || f.field("Thread") != nil)
}

// compare lowers the weight of a match whose message begins within the time,
// has the level or more of the header, or has lost its first words.
func (f Fit) compare(m *match, s sample) {
	if !f.isLoose(m) || m.isUnconvincing() {
		return
	}
	l := s.headers()[m.index]
	message, _, _ := strings.Cut(f.text(*m, "Message"), "\n")
	if l == nil || strings.TrimSpace(message) == "" {
		return
	}
	start := strings.LastIndex(l.Text, strings.TrimRight(message, " "))
	if start < 0 {
		return
	}
	doubt := func(why, value string) { m.finding = finding{weight: doubtful, why: why, value: value} }
	end := len(l.Text) - len(l.Message())
	m.isExact = start == end
	if l.Level() != "" && f.text(*m, "Level") == "" {
		doubt("it would miss the level %s", l.Level())
		return
	}
	// A logger called "main" may as well be the thread.
	hasLogger := f.text(*m, "Logger") != "" && f.text(*m, "Logger") != "main"
	isNamed := f.field("Thread") != nil || f.field("Logger") != nil
	const inMessage = "its message would have %s, which looks like a part of the header"
	for i, c := range l.Cells {
		switch at := len(l.Before(i)); {
		case c.Kind == logs.Time && at < start && start < at+len(c.Value):
			doubt("it would miss the end of the time %s", c.Value)
		case c.Mark() == "|" && at < start && strings.HasPrefix(message, "|"):
			doubt(inMessage, "|")
		case isNamed && at >= start && isOfHeader(l.Cells[i:], at-len(c.Prefix) == start, hasLogger):
			doubt(inMessage, c.Value)
			return
		}
	}
}

// isClass takes "c.e.Cart" and "c.e.Cart.add(12)".
var isClass = logs.Form(`(?:[\w$]+\.){2,}[A-Z][\w$]*(?:\.\w+)?(?:\(.*)?`)

// isOfHeader reports whether the first of some columns is more than a message
// can begin with, as in "4127 [main] text" and "ana c.e.Cart - text". A name in
// brackets does no harm there, nor a class once the logger has been found.
func isOfHeader(columns []logs.Cell, isFirst, hasLogger bool) bool {
	c, goesOn := columns[0], len(columns) > 1
	beforeSeparator := goesOn && columns[1].Value == "-" || strings.Contains(c.Suffix, " :")
	isAside := goesOn && (logs.IsNumber(c.Value) || c.Prefix == "(")
	switch {
	case isFirst && c.Value != "" && strings.Trim(c.Value, "-") == "", beforeSeparator && c.Prefix == "(" && logs.IsSource(c.Value):
		return true
	case hasLogger:
		return false
	case isFirst:
		return isAside || logs.IsSource(c.Value) || c.Value == "MainThread" || isClass(c.Value) && c.Suffix != ": "
	}
	return beforeSeparator && isClass(c.Value)
}
