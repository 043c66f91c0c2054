// Package infer writes the tyre pattern of a log from a sample of its lines.
//
// It finds the time, the level, the columns around them and the message, and
// gives each a named, typed hole. The same sample always gives the same
// pattern. What the sample does not settle is reported in [Result.Warnings].
//
// The pattern is a first draft for a person to read and keep. A program that
// must go on reading a log should hold the pattern, and not infer it each time.
package infer

// The stages, a file for each: sample.go picks the lines that may open a
// record. search.go grows lists of columns (column.go), which propose.go reads
// off some lines and score.go weighs. table.go names the winner's fields,
// render.go writes its pattern, and warnings.go says what was guessed.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/base/quote"
)

// A Result is an inferred format.
type Result struct {
	// Pattern has a named hole for each field. It suits [tyre.Literal], with a
	// map[string]any or a struct.
	Pattern string

	// Multiline says that records span lines: some in the sample do, or they
	// have a time, a level and a message, which a stack trace may follow. Read
	// them with [tyre.RecordStart], and give it RecordStart, which is the
	// pattern of a line that opens a record.
	Multiline   bool
	RecordStart string

	Fields []Field // in the order of the pattern

	// Lines counts the lines of the sample that are not blank, and Fit those of
	// them that are in a record which the pattern decodes.
	Lines, Fit int

	// Warnings are sentences about what had to be guessed, such as which
	// number of a date is the month.
	Warnings []string
}

// A Field is a named hole of an inferred pattern.
type Field struct {
	Name     string   // such as time, level, message or field3
	Type     string   // in Go: string, int64, float64, time.Time or netip.Addr
	Optional bool     // a record may lack it
	Samples  []string // its first few distinct values, as written
}

// Pattern infers the format of lines, which are consecutive lines of a log
// without their line endings. Some hundreds are a good sample, and the work
// grows in step with their number.
//
// If the lines are JSON, binary data, prose or anything else that has no steady
// columns, the error says so.
func Pattern(lines []string) (*Result, error) {
	s, err := newSample(lines)
	if err != nil {
		return nil, err
	}
	t := s.bestTable()
	if t == nil {
		return nil, errNoColumns
	}
	t.addLevelLine(s.lines)
	further, err := s.furtherLines(t.recordStart())
	if err != nil {
		return nil, fmt.Errorf("infer: %w", err)
	}
	r := &Result{Lines: len(s.lines), Multiline: t.isMultiline(len(further))}
	t.name(r.Multiline)
	warnings := t.settleDates()
	r.RecordStart = t.recordStart()
	r.Pattern, r.Fields = t.render(r.Multiline)
	if r.Fit, err = s.fit(r, t.namesZone()); err != nil {
		return nil, fmt.Errorf("infer: the sample cannot be read back with %q: %w", r.Pattern, err)
	}
	heading := slices.IndexFunc(s.lines, func(line string) bool { return strings.HasPrefix(line, t.rows[0]) })
	if r.Fit*2 < r.Lines-min(heading, maxHeading) && len(t.rows)*2 <= len(s.heads) {
		return nil, errNoColumns
	}
	r.Warnings = append(warnings, t.warnings()...)
	if i := slices.IndexFunc(further, looksLikeRecord); i >= 0 && r.Multiline {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the line %s has a time, but not in the usual form or place, so it joins the record before it", quote.Short(further[i])))
	}
	return r, nil
}

var errNoColumns = errors.New("infer: the lines share no time, level or other columns: they look like prose, or a mix of formats")

// decoder reads the sample as a user would.
func decoder[T any](s *sample, pattern, recordStart string) (*tyre.Decoder[T], error) {
	f, err := tyre.Literal[T](pattern)
	if err != nil {
		return nil, err
	}
	var options []tyre.DecoderOption
	if recordStart != "" {
		options = append(options, tyre.RecordStart(recordStart))
	}
	return f.NewDecoder(strings.NewReader(strings.Join(s.lines, "\n")), options...), nil
}

// furtherLines returns the lines that would join the record before them.
func (s *sample) furtherLines(recordStart string) (further []string, err error) {
	d, err := decoder[string](s, `(?s).*`, recordStart)
	if err != nil {
		return nil, err
	}
	for record, err := range d.All() {
		if err == nil {
			further = append(further, strings.Split(record, "\n")[1:]...)
		}
	}
	return further, nil
}

// isMultiline reports whether records span lines, given how many lines would join one.
func (t *table) isMultiline(further int) bool {
	switch {
	case t.time() != nil && t.level() != nil && t.message() == t.tail:
		return true // such a program will log a stack trace some day
	case t.message() == nil && t.level() == nil:
		return further*2 >= len(t.rows) // a few lines among rows of numbers are strays
	}
	return further > 0
}

// fit counts the lines that r decodes. A time whose zone is a name converts
// only in the user's location, so there it is enough that a record matches.
func (s *sample) fit(r *Result, namesZone bool) (int, error) {
	recordStart := ""
	if r.Multiline {
		recordStart = r.RecordStart
	}
	d, err := decoder[map[string]any](s, r.Pattern, recordStart)
	if err != nil {
		return 0, err
	}
	fit := len(s.lines)
	for _, err := range d.All() {
		var bad *tyre.DecodeError
		switch {
		case err == nil:
		case !errors.As(err, &bad):
			return 0, err
		case !namesZone || errors.Is(err, tyre.ErrNoMatch):
			fit -= 1 + strings.Count(bad.Input, "\n")
		}
	}
	return fit, nil
}
