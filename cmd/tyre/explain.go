package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/display"
	"github.com/tyre/tyre/cmd/tyre/internal/explain"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
)

func newExplainCommand(stderr *console) *cobra.Command {
	var flags formatFlags
	var dot bool
	cmd := &cobra.Command{
		Use:   "explain {PATTERN | -f NAME | --regexp EXPR} [INPUT]",
		Short: "Show what a pattern yields, and the machine that runs it",
		Long: `Explain shows the shape of the values that a pattern yields, the plain regular
expression that it matches, and its machine. Given an INPUT, it also shows each
instruction that the machine executes with the stack after it, or else where
the input stops matching. With --syntax, it first shows the pattern that the
text translates to.

Exit status: 0, or 1 if INPUT does not decode, or 2 for any other error.`,
		Example: `  tyre explain 'A[0-9]!' A7
  tyre explain '((ab*[vkw]([a-z])+)|(hj))!' abbvxy
  tyre explain '{host:ip} {status:int}' '192.0.2.1 2OO'
  tyre explain -f klog
  tyre explain --syntax apache '%h %l %u %t "%r" %>s %b'
  tyre explain --dot '{:int}(,{:int})*' | dot -Tsvg > machine.svg`,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(_ *cobra.Command, args []string) error {
			args, err := flags.takePattern(args)
			if err != nil {
				return err
			}
			c, err := flags.choice()
			switch {
			case err != nil:
				return err
			case !c.isName && !c.isPattern:
				return errors.New("explain needs a pattern, as in \"tyre explain 'A[0-9]!' A7\", or -f NAME")
			case len(args) > 1:
				return errors.New("explain takes one pattern and one input: put quotes around each")
			case len(args) > 0 && dot:
				return errors.New("--dot draws the machine alone: leave out the input")
			}
			options, err := flags.options()
			if err != nil {
				return err
			}
			s, err := newSubject(c, options)
			if err != nil {
				return err
			}
			c.warn(s.format, stderr)
			return s.explain(args, dot, stderr)
		},
	}
	flags.register(cmd)
	cmd.Flags().BoolVar(&dot, "dot", false, "write only the machine, for Graphviz")
	return cmd
}

// takePattern sets -f or -e from the first argument, if no flag gives the format.
// It returns the other arguments.
func (f *formatFlags) takePattern(args []string) ([]string, error) {
	flags := f.cmd.Flags()
	if len(args) == 0 || slices.ContainsFunc([]string{"format", "pattern", "regexp"}, flags.Changed) {
		return args, nil
	}
	if slices.Contains(readyNames(), args[0]) && !flags.Changed("syntax") {
		return args[1:], flags.Set("format", args[0])
	}
	return args[1:], flags.Set("pattern", args[0])
}

// A subject is a pattern or a ready format, as explain sees it.
type subject struct {
	*format // its schema is nil if the marks have no names
	shape   string
	machine explain.Machine
}

func newSubject(c choice, options []tyre.Option) (*subject, error) {
	if c.isName {
		return keyedSubject(readyFormat(c.text, options))
	}
	if c.isTranslated() {
		return keyedSubject(c.compile(options, false))
	}
	n, err := parsePattern(c.text, c.dialect())
	if err != nil {
		return nil, err
	}
	if n.Named {
		return keyedSubject(ownFormat(c.text, c.dialect(), options))
	}
	f, err := compileAs[any](c.text, c.dialect(), options)
	if err != nil {
		return nil, err
	}
	if !n.Marked {
		n = n.Kept()
	}
	shape, hasStructure := explain.Shape(n)
	if !hasStructure {
		shape = f.Shape()
	}
	machine, err := explain.Structural(n)
	return &subject{&format{Format: f}, shape, machine}, err
}

func keyedSubject(f *format, err error) (*subject, error) {
	if err != nil {
		return nil, err
	}
	codec := codecOf(f.Format)
	return &subject{f, f.Shape(), explain.Machine{Program: codec.Program, Funcs: codec.Funcs}}, nil
}

// explain writes about the subject, and about the input if there is one.
func (s *subject) explain(input []string, dot bool, stderr *console) error {
	w := bufio.NewWriter(os.Stdout)
	if dot {
		s.machine.WriteDot(w)
		return w.Flush()
	}
	if s.translation != nil {
		s.writeTranslation(w, stderr)
	}
	fact(w, "Shape", s.shape)
	if s.schema != nil {
		fact(w, "Keys", strings.Join(s.schema.Columns(), ", "))
	} else if s.shape != s.Shape() {
		fact(w, "As text", s.Shape())
	}
	fact(w, "Regexp", s.Regexp())
	fact(w, "Runs on", codecOf(s.Format).Executor(input...))
	fmt.Fprintln(w)
	s.machine.WriteStates(w)
	if len(input) == 0 {
		return w.Flush()
	}
	record, bad := s.parse(input[0])
	if bad == nil || !bad.IsMismatch {
		s.writeRun(w, input[0], record)
	}
	if err := w.Flush(); err != nil {
		return err
	}
	if bad != nil {
		stderr.say("%s", strings.TrimSuffix(s.message(bad), multilineHint))
		stderr.caret(bad.Input, bad.Locate().Offset)
		return badRecords
	}
	return nil
}

// writeTranslation shows the pattern of a format that came in another language.
func (s *subject) writeTranslation(w io.Writer, stderr *console) {
	src, err := s.translation()
	if err != nil {
		stderr.say("the pattern cannot be shown: %s", message(err))
		return
	}
	fact(w, "Pattern", src)
	if s.recordStart != "" {
		fact(w, "Start", s.recordStart)
	}
}

// writeRun leaves errors to w, which keeps them. The record is nil if a conversion failed.
func (s *subject) writeRun(w *bufio.Writer, input string, record any) {
	fmt.Fprintln(w)
	value := s.machine.WriteRun(w, input)
	if record == nil && s.schema != nil {
		return
	}
	fmt.Fprintln(w)
	if s.schema != nil {
		value = output.JSON(s.schema, record)
	}
	fact(w, "Value", value)
}

func fact(w io.Writer, label, text string) {
	fmt.Fprintf(w, "%-8s %s\n", label+":", display.Line(text))
}
