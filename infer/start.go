package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/logs"
	syntax "github.com/tyre/tyre/internal/syntax/pattern"
)

// recordStart returns the pattern of a line that opens a record. It asks only
// for the time, so that a line which has one and does not fit is reported, and
// does not vanish into the message before it.
func (d *draft) recordStart() string {
	var choices []string
	add := func(choice string) {
		if choice != "" && !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
	}
	for _, l := range d.Lines {
		add(d.timeStart(l))
	}
	// With no time, it takes a level or a bracket to tell a record from a line that goes on with one.
	main := d.schemas[0]
	isMarked := main.HasLevel() || main.columns[0].cells[0].Kind == logs.Enclosed
	goesOnUnindented := slices.ContainsFunc(d.further, func(text string) bool { return !logs.IsIndented(text) })
	opensIndented := slices.ContainsFunc(d.Lines, func(l *logs.Line) bool { return logs.IsIndented(l.Text) })
	if len(choices) == 0 && !opensIndented && !(isMarked && goesOnUnindented) {
		return `\S`
	}
	name := "" // of the times: all marks of a pattern have one, or none
	for _, s := range d.schemas {
		if s.Lines[0].Find(logs.Time) < 0 {
			add(d.headerStart(s))
			name = "time"
		}
	}
	if slices.ContainsFunc(d.further, logs.IsJSONRecord) {
		add(`\{"`)
	}
	return strings.ReplaceAll(strings.Join(choices, "|"), "{:", "{"+name+":")
}

// timeStart returns the pattern of the lines that have a time where l has, or "" if l has none.
func (d *draft) timeStart(l *logs.Line) string {
	i := l.Find(logs.Time)
	if i < 0 || d.spellings[l.Cells[i].Value] == nil {
		return ""
	}
	stamp := l.Cells[i]
	sp := d.spellings[stamp.Value][0]
	before, indent := l.Before(i), ""
	if strings.HasPrefix(before, " ") {
		before, indent = strings.TrimLeft(before, " "), " +"
	}
	text := strings.TrimRight(before, " ")
	switch {
	case i == 0 || before == "": // the cells before the time may all be empty
		return indent + strings.ReplaceAll(syntax.Quote(before), " ", " *") + sp.Opening(stamp.Label == "")
	case text == before && logs.IsPunctuation(text[len(text)-1:]) && !sp.Has(logs.Epoch):
		return indent + `(\S.*)?` + syntax.Quote(text[len(text)-1:]) + sp.Opening(false)
	case text != before && !strings.ContainsAny(text[len(text)-1:], ":=abcdefghijklmnopqrstuvwxyz") && !sp.Has(logs.Epoch):
		return indent + `\S(.*[^a-z:= ])? +` + sp.Opening(false) // but not "started at TIME"
	}
	// Only its place tells this time from one in a sentence.
	words := fmt.Sprintf(`(\S+[ \t]+){%d}\S*?`, len(strings.Fields(before+"T"))-1)
	if !strings.HasSuffix(text, ":") && !strings.HasSuffix(text, "=") {
		words += `(?<![:=] )`
	}
	return indent + words + sp.Opening(false)
}

// headerStart returns the pattern of a schema with no time, as far as its level or its first column.
func (d *draft) headerStart(s *schema) (start string) {
	space := ""
	for i, c := range s.columns[:max(s.Lines[0].Find(logs.Level), 0)+1] {
		value := strings.ReplaceAll(d.value(s, i), "{"+c.name+"}", ".*?")
		mark, next, _ := d.suffix(s, i)
		start, space = start+space+spacing(c.cells, prefixOf)+value+mark, next
	}
	if space != "" {
		start += `(\s|$)`
	}
	return start
}
