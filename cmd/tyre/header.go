package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/stream"
)

// This file reads logs that carry their format in a header, whose lines begin
// with "#". A server writes a new header when it restarts, perhaps with other
// columns, so a file is a run of sections, each with a format of its own:
//
//	#Fields: c-ip sc-status
//	::1 200                    {"c_ip":"::1","sc_status":200}
//	#Fields: sc-status
//	404                        {"sc_status":404}

// headerDirectives has, for each syntax, the beginnings of the lines that say
// something about the columns. A new header begins with the first.
var headerDirectives = map[string][]string{
	"w3c":  {"#Software:", "#Time Format:", "#Fields:"},
	"zeek": {"#separator ", "#set_separator", "#empty_field", "#unset_field", "#fields", "#types"},
}

// headerSyntax returns the syntax of the first header among lines, or "".
func headerSyntax(lines []sampleLine) string {
	for _, line := range lines {
		switch text := line.text; {
		case strings.HasPrefix(text, "#Fields:"), strings.HasPrefix(text, "#Software: Microsoft"):
			return "w3c"
		case strings.HasPrefix(text, "#separator "), strings.HasPrefix(text, "#fields\t"):
			return "zeek"
		}
	}
	return ""
}

// A section is the latest header of a file, and the format that it gives to the
// lines below it. It takes the lines of the file, and passes on their records.
type section[R any] struct {
	*job
	file *format // the stand-in for the whole file
	to   recipient[R]

	lines  []string // of the header: the last for each directive
	kept   []string // the same, as the file has them
	source string   // the lines that format or err came from
	format *format
	err    error

	isSettled bool          // format and err are those of lines
	isSaved   bool          // lines are in the file of rejects
	parse     stream.Parser // nil until the recipient knows the format
	record    R
}

// note takes in a line of a header, and what the file has for it.
func (s *section[R]) note(line, original string) {
	directives := headerDirectives[s.file.name]
	i := slices.IndexFunc(directives, func(directive string) bool { return strings.HasPrefix(line, directive) })
	switch {
	case i < 0:
		return
	case i == 0:
		s.lines, s.kept = nil, nil
	}
	if old := slices.IndexFunc(s.lines, func(old string) bool { return strings.HasPrefix(old, directives[i]) }); old >= 0 {
		s.lines, s.kept = slices.Delete(s.lines, old, old+1), slices.Delete(s.kept, old, old+1)
	}
	s.lines, s.kept, s.isSettled = append(s.lines, line), append(s.kept, original), false
}

// settle finds the format of the header so far.
func (s *section[R]) settle() {
	if s.isSettled {
		return
	}
	s.isSettled = true
	source := strings.Join(s.lines, "\n")
	if source == s.source && s.format != nil {
		return // a server that restarts mostly repeats its header
	}
	s.source, s.parse, s.isSaved = source, nil, false
	switch hasFields := strings.Contains(strings.ToLower(source), "#fields"); {
	case hasFields:
		s.format, s.err = translators[s.file.name].format(source, s.detector.Options)
	case s.file.given != nil:
		s.format, s.err = s.file.given, nil
	default:
		s.format, s.err = nil, fmt.Errorf("no header above this line names its columns: give one with --syntax %s -e HEADER", s.file.name)
	}
}

// take gets a line of the file, or else why that cannot be read.
func (s *section[R]) take(_ *format, d *stream.Decoder, line *string, bad *stream.Failure) error {
	// Files that were joined end to end have a byte order mark before each header.
	if text := strings.TrimPrefix(*line, "\uFEFF"); bad == nil && strings.HasPrefix(text, "#") {
		s.note(text, s.original(text))
		return nil
	}
	s.settle()
	if err := s.begin(d.Line()); err != nil {
		return err
	}
	switch {
	case bad != nil:
	case s.err != nil:
		bad = &stream.Failure{Input: *line, Err: s.err}
	default:
		bad = s.parse(*line, &s.record)
	}
	if bad != nil {
		bad.Line = d.Line()
		s.saveHeader()
	}
	return s.to.take(cmp.Or(s.format, s.file), d, &s.record, bad)
}

// begin announces the format, if its first record is the one on the given line.
func (s *section[R]) begin(line int) error {
	if s.parse != nil || s.format == nil {
		return nil
	}
	codec, sink, err := announce(s.job, s.format, s.to)
	switch {
	case errors.Is(err, output.ErrColumns):
		return fmt.Errorf("from line %d on, %w, so the rest is not decoded: use -o jsonl or -o table", line, err)
	case err == nil:
		s.parse = stream.NewParser(codec, sink)
	}
	return err
}

// saveHeader puts the header before its first reject, so that the rejects can be decoded again.
func (s *section[R]) saveHeader() {
	if s.isSaved || s.source == "" {
		return
	}
	s.isSaved = true
	s.mu.Lock()
	defer s.mu.Unlock()
	s.check(s.rejects.add(strings.Join(s.kept, "\n")))
}
