// Tyre turns logs into typed records.
//
// Usage:
//
//	tyre decode [-f NAME | -e PATTERN | --regexp EXPR] [FILE...]
//	tyre infer [FILE]
//	tyre play [FILE]
//	tyre formats
//	tyre explain PATTERN [INPUT]
//	tyre struct [--syntax LANGUAGE] -e PATTERN
//
// Decode reads files or standard input, plain or compressed, and writes JSON
// Lines, CSV or a table. Infer writes the pattern of a log from its first
// lines. Play shows in a browser what a pattern does to them. Formats lists the
// formats that it knows. Explain shows what a pattern yields and the machine
// that runs it. Struct prints a Go type that reads the records of a pattern.
//
// The exit status is 0 if every record decoded, 1 if some did not, and 2 for an
// error of usage, input or output. Run "tyre help decode" for flags and examples.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	_ "time/tzdata" // --zone must work on a machine that has no zone files

	"github.com/spf13/cobra"
)

// A run of "tyre decode -o csv --rejects bad.log app.log.gz" goes like this:
//
//	decode.go    checks the flags, whose values values.go reads, and makes a job
//	choose.go    picks how each file gets its format; here it is to be detected
//	job.go       opens each file in turn, with package input, which decompresses it
//	detect.go    finds the format that fits the first lines, or nofit.go says why none does
//	year.go      works out the first year, if the times give none
//	records.go   has package stream decode the records, and gives them to a recipient
//	writer.go    is that recipient: it writes the good ones, with package output
//	banner.go    holds back the bad lines before the first record, which may be harmless
//	report.go    reports the bad ones in the words of message.go, on console.go
//	rejects.go   keeps them in bad.log
//
// format.go has what a format is, and the flags that name one. These make one:
//
//	ready.go     for -f and --mixed
//	syntax.go    for -e and --regexp, with grok.go, and with multiline.go for --multiline
//	header.go    from the headers of a W3C or Zeek log, as it is read
//	infer.go     for --infer
//
// With --envelope, envelope.go stands between a file and all that reads it.
//
// Each of the other commands has a file of its name. Play answers its page in
// playground.go, where it runs a job whose recipient is in tabulator.go. The
// commands that play and infer suggest are spelled by commandline.go.

// An exitStatus ends the program without a message, when it is returned as an error.
type exitStatus int

const (
	success exitStatus = iota
	badRecords
	failure
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	surviveClosedPipes()
	stderr := newConsole(os.Stderr)
	root, stdout := newRootCommand(stderr), &checkedWriter{w: os.Stdout}
	root.SetOut(stdout)
	status := success
	err := root.Execute()
	err = cmp.Or(err, stdout.err)
	isStatus := errors.As(err, &status)
	if err != nil && !isStatus && !isClosedPipe(err) {
		stderr.fail(err)
		status = failure
	}
	os.Exit(int(status))
}

// A checkedWriter keeps its first error instead of returning it. Cobra drops the
// errors of writing help and completions, or prints them and goes on.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	if c.err == nil {
		_, c.err = c.w.Write(p)
	}
	return len(p), nil
}

func newRootCommand(stderr *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "tyre",
		Short: "Turn logs into typed records",
		Example: `  tyre decode access.log.gz
  tyre decode -o table -e '{host:ip} {status:int} {rest}' app.log
  tyre infer app.log
  tyre play app.log
  tyre formats
  tyre explain 'A[0-9]!' A7`,
		Version: version(),
		Args:    cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("there is no command %q: use %s, as in \"tyre decode FILE\"", args[0], commandNames(cmd))
			}
			cmd.SetOut(os.Stderr)
			return errors.Join(cmd.Help(), failure)
		},
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.Flags().Bool("version", false, "print the version") // cobra would take -v for it
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		hint := ""
		if strings.HasPrefix(err.Error(), "unknown shorthand") {
			hint = ", or put -- before an argument that begins with a dash"
		}
		return fmt.Errorf("%w: see \"%s --help\"%s", err, cmd.CommandPath(), hint)
	})
	root.AddCommand(newDecodeCommand(stderr), newInferCommand(stderr), newPlayCommand(stderr), newFormatsCommand(), newExplainCommand(stderr), newStructCommand(stderr))
	complete(root)
	return root
}

// complete gives shells the values of the flags of root's commands. Cobra keeps those
// for good, so it is not done for the flags that play makes for each query.
func complete(root *cobra.Command) {
	for flag, values := range map[string][]string{
		"format": readyNames(), "syntax": syntaxes, "output": {"jsonl", "csv", "table"}, "envelope": {"cri", "docker", "syslog"},
	} {
		for _, cmd := range root.Commands() {
			if cmd.Flags().Lookup(flag) == nil {
				continue
			}
			if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)); err != nil {
				panic(err) // it was done twice
			}
		}
	}
}

// commandNames lists the commands of root: "decode, explain or formats".
func commandNames(root *cobra.Command) string {
	var names []string
	for _, cmd := range root.Commands() {
		if cmd.IsAvailableCommand() {
			names = append(names, cmd.Name())
		}
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(unknown)"
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // as Windows numbers them
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}
