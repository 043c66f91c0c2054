package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/display"
	"github.com/tyre/tyre/cmd/tyre/internal/input"
	"github.com/tyre/tyre/cmd/tyre/internal/play"
)

// This file answers the queries of play's page. Each becomes arguments of decode,
// which are both run and shown, so the command on the page is the one that it tried.

// A playground is what the command line has fixed for all queries.
type playground struct {
	flags    *decodeFlags
	path     string // "" for the sample
	modified time.Time
	head     string // the start of the file
	lines    string // the start of that, which the page opened on
}

// pageName is what messages call the lines of the page.
const pageName = "the log"

func (p *playground) answer(ctx context.Context, q play.Query) (a play.Answer) {
	if q.Infer {
		inferred, warnings, err := p.infer(q)
		if err != nil {
			return play.Answer{Problem: problemOf(err, "")}
		}
		a.Inferred, a.Warnings = &inferred, warnings
		lines := q.Lines
		q = inferred
		q.Lines = lines
	}
	if err := p.decode(ctx, q, &a); err != nil {
		return play.Answer{Inferred: a.Inferred, Problem: problemOf(err, q.Pattern)}
	}
	return a
}

// newJob returns the job of decode with the given flags for the format. The lines of the page are in UTF-8 already.
func (p *playground) newJob(args []string, stderr *console) (*job, *decodeFlags, error) {
	flags := newDecodeFlags(new(cobra.Command))
	fixed := changedFlags(p.flags.cmd, "envelope", "strip-colors", "max-record", "zone", "year")
	if err := flags.cmd.ParseFlags(slices.Concat(fixed, args, []string{"--workers=1"})); err != nil {
		return nil, nil, err
	}
	j, err := flags.newJob(nil, stderr)
	return j, flags, err
}

// infer returns the format of the lines of q. How they are joined stays, if q says that.
func (p *playground) infer(q play.Query) (inferred play.Query, warnings []play.Warning, err error) {
	j, _, err := p.newJob(nil, &console{w: io.Discard})
	if err != nil {
		return inferred, nil, err
	}
	lines, _, _ := j.sample(strings.NewReader(q.Lines))
	if syntax := headerSyntax(lines); syntax != "" {
		return play.Query{Syntax: syntax}, nil, nil
	}
	r, err := inferFrom(lines)
	if err != nil {
		return inferred, nil, err
	}
	inferred = play.Query{Syntax: tyreSyntax, Pattern: r.Pattern, Multiline: q.Multiline, RecordStart: q.RecordStart}
	if joinsLines := q.Multiline == "true" || r.Multiline && q.Multiline != "false"; joinsLines {
		inferred.RecordStart = cmp.Or(q.RecordStart, r.RecordStart)
	}
	for _, warning := range r.Warnings {
		warnings = append(warnings, play.Warning{Message: display.Line(warning)})
	}
	return inferred, warnings, nil
}

// decode fills in the answer to a query that has its format.
func (p *playground) decode(ctx context.Context, q play.Query, a *play.Answer) error {
	args := formatArguments(q, p.flags.patternFiles)
	a.Command = decodeCommand(readFlags(p.flags.cmd), args, cmp.Or(p.path, stdinArgument))
	var said strings.Builder
	j, flags, err := p.newJob(args, &console{w: &said})
	if err != nil {
		return err
	}
	in := file{input.Of(q.Lines), pageName, p.modified}
	f, err := j.choose(in)
	if err != nil {
		return err
	}
	for _, w := range j.stderr.warnings {
		a.Warnings = append(a.Warnings, play.Warning{Message: display.Line(w.Message), Witness: display.Line(w.Input)})
	}
	said.Reset()

	// The year of the first line may depend on lines that the page lacks.
	dated := file{input.Of(q.Lines), pageName, p.modified}
	if q.Lines == p.lines && p.head != "" {
		dated.Source = input.Of(p.head)
	}
	t := &tabulator{job: j, ctx: ctx, table: &a.Table, ready: map[string]*format{}, format: f}
	err = readRecords(j, in, dated, f, t)
	j.reportYears(in, yearNotes{}, t.years)
	for note := range strings.Lines(said.String()) {
		_, note, _ = strings.Cut(strings.TrimSpace(note), pageName+": ")
		a.Warnings = append(a.Warnings, play.Warning{Message: strings.TrimPrefix(note, "warning: ")})
	}
	a.Struct = structOf(t.format, flags)
	return err
}

// structOf returns what struct prints for f, or else a comment that says why there is nothing.
func structOf(f *format, flags *decodeFlags) string {
	if f.hasHeaders {
		f = f.given
	}
	switch {
	case f == nil:
		return "// The lines have no header that names their columns.\n"
	case f.name != "":
		return fmt.Sprintf("import %q\n\nvar record %v\n", f.record.PkgPath(), f.record)
	case f.asStruct == nil:
		return "// Each ready format has its own struct, in package formats.\n"
	}
	printing := structFlags{recordFlags: flags.recordFlags, packageName: "main", name: "Record"}
	source, err := printing.source(f)
	if err != nil {
		return "// " + display.Line(message(err)) + "\n"
	}
	return string(source)
}

// problemOf finds the place of err. That of a format string is the text that it quotes, if the pattern has that once.
func problemOf(err error, pattern string) *play.Problem {
	p := &play.Problem{Message: display.Line(message(err))}
	if bad := new(tyre.CompileError); errors.As(err, &bad) && bad.Pattern != "" {
		offset := min(max(bad.Offset, 0), len(bad.Pattern))
		p.Before, p.After = bad.Pattern[:offset], bad.Pattern[offset:]
		return p
	}
	quoted, _ := strconv.QuotedPrefix(err.Error()[max(strings.IndexByte(err.Error(), '"'), 0):])
	if culprit, _ := strconv.Unquote(quoted); culprit != "" && strings.Count(pattern, culprit) == 1 {
		offset := strings.Index(pattern, culprit)
		p.Before, p.After = pattern[:offset], pattern[offset:]
	}
	return p
}
