// Package infer writes the tyre pattern of a log from a sample of its lines.
//
// It finds the time, the level, the columns around them and the message, and
// gives each a named, typed hole. The same sample always gives the same
// pattern. What the sample does not settle is reported in [Result.Warnings].
//
// The pattern is a first draft for a person to read and keep. A program that
// must go on reading a log should hold the pattern, and not infer it each time.
package infer

// Package internal/logs finds the schemas of the lines. Here column.go gives
// each column a type and names.go a name, render.go writes the pattern, start.go
// what opens a record, and warnings.go what was guessed.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/logs"
)

// A Result is an inferred format.
type Result struct {
	// Pattern has a named hole for each field. It suits [tyre.Literal], with a
	// map[string]any or a struct. For a log with several kinds of line it is a choice.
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
// If the lines are JSON, binary data, prose or anything else that has no regular
// columns, the error says so.
func Pattern(lines []string) (*Result, error) {
	texts := withoutBlanks(lines)
	if err := checkKind(texts); err != nil {
		return nil, err
	}
	found := logs.Analyze(texts)
	if len(found.Schemas) == 0 || found.Lines[0].Index > logs.MaxBanner && found.Lines[0].Index > len(texts)/2 {
		return nil, errNoColumns
	}
	d := newDraft(found, texts)
	if date := d.unknownDate(d.schemas[0]); date != "" {
		return nil, fmt.Errorf("infer: the date in %q is in no known form, and the time would be read without it: months are known in English only", date)
	}
	d.schemas = slices.DeleteFunc(d.schemas, func(s *schema) bool { return d.unknownDate(s) != "" }) // their lines are reported
	d.dropShadowed()
	r := &Result{
		Pattern: d.pattern(), Multiline: d.multiline, RecordStart: d.recordStart(),
		Fields: d.fields(), Lines: len(texts), Warnings: d.warnings(),
	}
	var err error
	r.Fit, err = fit(r, texts, d.zoneName() != "")
	if err != nil {
		return nil, fmt.Errorf("infer: the sample cannot be read back with %q: %w", r.Pattern, err)
	}
	if 2*r.Fit <= r.Lines-found.Lines[0].Index {
		return nil, errNoColumns
	}
	return r, nil
}

var errNoColumns = errors.New("infer: the lines share no time, level or other columns: they look like prose, or a mix of formats")

func withoutBlanks(lines []string) (texts []string) {
	for _, text := range lines {
		for line := range strings.SplitSeq(strings.TrimPrefix(text, "\uFEFF"), "\n") {
			if strings.TrimSpace(line) != "" {
				texts = append(texts, strings.TrimSuffix(line, "\r"))
			}
		}
	}
	return texts
}

// checkKind refuses what is not a log of plain text.
func checkKind(texts []string) error {
	const header = 48 // bytes; color within a message does no harm
	switch {
	case len(texts) == 0:
		return errors.New("infer: there are no lines to infer from")
	case logs.IsBinary(texts):
		return errors.New("infer: this is binary data, or text in an encoding other than UTF-8")
	case logs.IsJSON(texts):
		return errors.New("infer: this is JSON, which needs no pattern: read it with jq or encoding/json")
	case logs.Most(texts, func(text string) bool { return strings.Contains(text[:min(len(text), header)], "\x1b[") }):
		return errors.New(`infer: the lines have color codes, such as \x1b[32m: remove them first`)
	}
	return nil
}

// fit counts the lines that r decodes, as a user would read them. A time whose
// zone is a name converts only in the user's location, so there a match is enough.
func fit(r *Result, texts []string, namesZone bool) (int, error) {
	f, err := tyre.Literal[map[string]any](r.Pattern)
	if err != nil {
		return 0, err
	}
	var options []tyre.DecoderOption
	if r.Multiline {
		options = append(options, tyre.RecordStart(r.RecordStart))
	}
	fit := len(texts)
	for _, err := range f.NewDecoder(strings.NewReader(strings.Join(texts, "\n")), options...).All() {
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

// maxSamples is how many values a Field shows: enough to tell what it holds, on one line.
const maxSamples = 3

// fields lists the holes of the pattern. One that some schema lacks is optional.
func (d *draft) fields() (fields []Field) {
	schemas := map[string]int{}
	for _, s := range d.schemas {
		for _, c := range s.holes() {
			schemas[c.name]++
			i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == c.name })
			if i < 0 {
				i, fields = len(fields), append(fields, Field{Name: c.name, Type: c.goType()})
			}
			f := &fields[i]
			f.Optional = f.Optional || c.optional || c.mayBeDash
			for _, value := range c.values {
				if len(f.Samples) < maxSamples && value != "" && !slices.Contains(f.Samples, value) {
					f.Samples = append(f.Samples, value)
				}
			}
		}
	}
	for i, f := range fields {
		fields[i].Optional = f.Optional || schemas[f.Name] < len(d.schemas)
	}
	return fields
}
