package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/display"
	"github.com/tyre/tyre/cmd/tyre/internal/play"
	"github.com/tyre/tyre/infer"
)

func newInferCommand(stderr *console) *cobra.Command {
	j := newSampler(stderr)
	var encoding, envelope string
	cmd := &cobra.Command{
		Use:   "infer [FILE]",
		Short: "Write the pattern of a log from its first lines",
		Long: `Infer reads the first 1,000 lines of FILE, or of standard input, and prints a
pattern for them. On standard error it shows the fields, how many lines fit, and
anything that it had to guess.

Exit status: 0 if there is a pattern, and 2 if there is none.`,
		Example: `  tyre infer app.log
  tyre decode --infer app.log
  tyre struct --infer app.log > record.go`,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			j.encoding, err = parseEncoding(cmd, encoding)
			if err != nil {
				return err
			}
			j.unwrapper, err = newUnwrapper(cmd, envelope, nil)
			if err != nil {
				return err
			}
			j.readFlags = readFlags(cmd)
			path, r, err := j.inferArgument(args)
			if err != nil {
				return err
			}
			if _, err := fmt.Fprintln(os.Stdout, r.Pattern); err != nil {
				return err
			}
			stderr.showFields(r.Fields)
			j.reportInferred(inputName(path), r)
			if r.Multiline {
				stderr.say("records may span lines, so decode them with --infer, or with:")
				stderr.line("  " + j.inferredCommand(path, r))
			}
			return nil
		},
	}
	registerEncoding(cmd, &encoding)
	cmd.Flags().BoolVar(&j.stripColors, "strip-colors", false, "drop a terminal's color codes first")
	registerEnvelope(cmd, &envelope)
	return cmd
}

// newSampler returns a job that only looks at the beginning of a file.
func newSampler(stderr *console) *job { return &job{stderr: stderr, maxRecord: maxSampleBytes} }

// inferArgument returns the file that args name, and its pattern.
func (j *job) inferArgument(args []string) (path string, r *infer.Result, err error) {
	if len(args) > 1 {
		return "", nil, fmt.Errorf("a pattern is inferred from one file, but there are %d: name one, or join them with cat", len(args))
	}
	path = append(args, stdinArgument)[0]
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	in, err := j.open(ctx, path)
	if err == nil {
		r, err = j.infer(in)
	}
	if err == nil && r == nil {
		err = errors.New("it has no lines to infer a pattern from")
	}
	if err != nil {
		j.reportFile(inputName(path), err)
		return path, nil, failure
	}
	return path, r, nil
}

// infer returns the pattern of a file's first lines, or nil if it has none.
func (j *job) infer(in file) (*infer.Result, error) {
	return examine(j, in, "the sample is small", func(lines []sampleLine, final bool) (*infer.Result, error) {
		if !final {
			return nil, nil
		}
		r, err := inferFrom(lines)
		if err != nil && withoutColors(lines) != nil {
			return nil, errColors
		}
		return r, err
	})
}

func inferFrom(lines []sampleLine) (*infer.Result, error) {
	r, err := infer.Pattern(texts(lines))
	if err != nil {
		return nil, errors.New("no pattern can be inferred: " + strings.TrimPrefix(err.Error(), "infer: "))
	}
	return r, nil
}

// inferredFormat compiles r. With multiline, its last hole takes further lines
// even if the sample had none.
func inferredFormat(r *infer.Result, options []tyre.Option, multiline bool) (*format, error) {
	f, err := choice{isPattern: true, text: r.Pattern, syntax: tyreSyntax}.compile(options, multiline && !r.Multiline)
	if err == nil && (r.Multiline || multiline) {
		f.multiline, f.recordStart = true, r.RecordStart
	}
	return f, err
}

// inferrer returns the chooser of decode --infer.
func (j *job) inferrer(options []tyre.Option, multiline bool) chooser {
	return func(in file) (*format, error) {
		r, err := j.infer(in)
		if r == nil {
			return nil, err
		}
		j.stderr.say("%s: inferred %s", in.name, r.Pattern)
		j.reportGuesses(in.name, r)
		f, err := inferredFormat(r, options, multiline)
		if err == nil {
			f.guessed = true
		}
		return f, err
	}
}

// inferred returns the format of struct --infer.
func (f *structFlags) inferred(args []string, stderr *console) (*format, error) {
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	j := newSampler(stderr)
	j.unwrapper, err = newUnwrapper(f.cmd, f.envelope, options)
	if err != nil {
		return nil, err
	}
	path, r, err := j.inferArgument(args)
	if err != nil {
		return nil, err
	}
	j.reportInferred(inputName(path), r)
	return inferredFormat(r, options, f.joinsLines())
}

func (j *job) reportInferred(name string, r *infer.Result) {
	j.stderr.say("%s: the pattern fits %d of the first %s", name, r.Fit, count(r.Lines, "line"))
	j.reportGuesses(name, r)
}

func (j *job) reportGuesses(name string, r *infer.Result) {
	for _, warning := range r.Warnings {
		j.stderr.say("%s: warning: %s", name, warning)
	}
}

// showFields writes a table of fields, types and sample values.
func (c *console) showFields(fields []infer.Field) {
	const sampleColumns = 56 // what a name and a type leave of 80 columns
	var table strings.Builder
	fmt.Fprintln(&table, "field\ttype\tsamples")
	for _, f := range fields {
		if f.Optional {
			f.Type += ", optional"
		}
		fmt.Fprintf(&table, "%s\t%s\t%s\n", f.Name, f.Type, display.Head(display.Line(strings.Join(f.Samples, " | ")), sampleColumns))
	}
	for row := range strings.Lines(display.Align(table.String())) {
		c.line(strings.TrimSuffix(row, "\n"))
	}
}

// suggest shows a command for a file that no ready format fits, if it has a pattern.
func (j *job) suggest(path string, err error) {
	var undetected *noFormatError
	if !errors.As(err, &undetected) || undetected.lines == nil {
		return
	}
	r, err := inferFrom(undetected.lines)
	if err != nil {
		return
	}
	name := inputName(path)
	j.stderr.say("%s: an inferred pattern fits %d of the first %s; add --infer to use it, or edit this:", name, r.Fit, count(r.Lines, "line"))
	j.stderr.line("  " + j.inferredCommand(path, r))
	j.reportGuesses(name, r)
}

// inferredCommand returns the shell command that decodes a file with r.
func (j *job) inferredCommand(path string, r *infer.Result) string {
	q := play.Query{Syntax: tyreSyntax, Pattern: r.Pattern}
	if r.Multiline {
		q.RecordStart = r.RecordStart
	}
	return decodeCommand(j.readFlags, formatArguments(q, nil), path)
}
