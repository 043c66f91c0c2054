package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre/cmd/tyre/internal/output"
)

// maxWorkers is beyond any machine's use, and keeps a slip of the finger from
// taking all memory.
const maxWorkers = 256

// recordFlags are those that struct has in common with decode.
type recordFlags struct {
	formatFlags
	infer, multiline      bool
	recordStart, envelope string
}

type decodeFlags struct {
	recordFlags
	output      string
	rejects     string
	encoding    string
	maxRecord   string
	mixed       bool
	stripColors bool
	workers     int
}

func newDecodeCommand(stderr *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode [-f NAME | -e PATTERN | --regexp EXPR] [FILE...]",
		Short: "Decode logs into JSON Lines, CSV or a table",
		Long: `Decode reads each FILE, or standard input if there is none or for "-", and writes
its records. Input may be plain, gzip or zstd. With no -f, -e or --regexp, the
format of each file is detected.

A PATTERN is a regular expression for a whole record, with holes for the values:
{name} is text, and {name:FORMAT} is typed by int, float, bool, ip, duration,
word, quoted, hex, unix, RFC3339 or a Go time layout such as 2006-01-02.

With --syntax, -e takes a format that you already have: a grok expression, or a
format string from the configuration of nginx, Apache, Log4j or Logback. Logs
with a W3C or Zeek header need no -e.

With --envelope, each line is first taken out of what a container runtime or
syslog has wrapped it in. The wrapper's fields go under the key "envelope".

Exit status: 0 if every record decoded, 1 if some did not, and 2 for an error of
usage, input or output, or if no format is certain.`,
		Example: `  tyre decode access.log
  tyre decode -o csv --rejects bad.log access.log access.log.1.gz > access.csv
  tyre decode -f syslog-3164 --zone Europe/Berlin --year 2024 messages
  tail -f app.log | tyre decode -e '{host:ip} {status:int} {rest}'
  tyre decode --multiline -e '{time:RFC3339} {level:word} {text}' app.log
  tyre decode --record-start '{:RFC3339} ' -e '{time:RFC3339} {level:word} {text}' app.log
  tyre decode --syntax nginx -e '$remote_addr [$time_local] "$request" $status' access.log
  tyre decode --syntax grok -e '%{IP:client} took %{INT:ms:int}' app.log
  tyre decode --infer app.log
  tyre decode --mixed container.log
  tyre decode --envelope cri /var/log/containers/shop.log
  tyre decode -o table --regexp '(?<user>\w+)@(?<domain>\S+)' addresses.txt`,
	}
	f := newDecodeFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		if len(files) == 0 {
			files = []string{stdinArgument}
		}
		j, err := f.newJob(files, stderr)
		if err != nil {
			return err
		}
		return j.run(files)
	}
	return cmd
}

// newDecodeFlags gives cmd the flags of decode.
func newDecodeFlags(cmd *cobra.Command) *decodeFlags {
	f := new(decodeFlags)
	f.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.infer, "infer", false, "decode each file with the pattern that \"tyre infer\" writes for it")
	flags.BoolVar(&f.mixed, "mixed", false, "decode each line in whichever ready format fits it, and add the key \"format\"")
	registerEnvelope(cmd, &f.envelope)
	flags.StringVarP(&f.output, "output", "o", "jsonl", "write `KIND`: jsonl, csv or table")
	flags.StringVar(&f.rejects, "rejects", "", "keep the records that do not decode in `FILE`")
	registerEncoding(cmd, &f.encoding)
	flags.BoolVar(&f.multiline, "multiline", false, "join lines that open no record to the one before (default: as the format needs)")
	flags.StringVar(&f.recordStart, "record-start", "", "join lines too, and open a record at each that begins with `PATTERN`")
	flags.BoolVar(&f.stripColors, "strip-colors", false, "drop a terminal's color codes before decoding")
	flags.StringVar(&f.maxRecord, "max-record", "16MiB", "reject records longer than `SIZE`")
	flags.IntVar(&f.workers, "workers", min(runtime.GOMAXPROCS(0), maxWorkers), "decode on `N` goroutines; the order is kept")
	flags.Lookup("workers").DefValue = "one for each core"
	return f
}

// newInputJob returns a job that can read files, but has no format or output.
func (f *decodeFlags) newInputJob(stderr *console) (j *job, err error) {
	j = &job{stderr: stderr, workers: f.workers, year: f.year, recordStart: f.recordStart, stripColors: f.stripColors, readFlags: readFlags(f.cmd)}
	if f.workers < 1 || f.workers > maxWorkers {
		return nil, fmt.Errorf("--workers %d is out of range: give a number from 1 to %d", f.workers, maxWorkers)
	}
	if f.cmd.Flags().Changed("multiline") {
		j.multiline = &f.multiline
	}
	if f.cmd.Flags().Changed("record-start") {
		if j.multiline != nil && !f.multiline {
			return nil, errors.New("--record-start joins lines, and --multiline=false forbids it: leave out one of them")
		}
		if err := checkRecordStart(f.recordStart); err != nil {
			return nil, err
		}
		f.multiline, j.multiline = true, &f.multiline
	}
	j.maxRecord, err = parseMaxRecord(f.maxRecord)
	if err != nil {
		return nil, err
	}
	j.encoding, err = parseEncoding(f.cmd, f.encoding)
	if err != nil {
		return nil, err
	}
	j.detector.Options, err = f.options()
	if err != nil {
		return nil, err
	}
	j.unwrapper, err = newUnwrapper(f.cmd, f.envelope, j.detector.Options)
	return j, err
}

// newJob checks all the flags before anything is read or written.
func (f *decodeFlags) newJob(files []string, stderr *console) (j *job, err error) {
	j, err = f.newInputJob(stderr)
	if err != nil {
		return nil, err
	}
	j.out, err = newOutput(f.output)
	if err != nil {
		return nil, err
	}
	j.choose, err = f.chooser(j)
	if err != nil {
		return nil, err
	}
	if name, is := findInput(os.Stdout, files); is {
		return nil, fmt.Errorf("%s is both an input and the output: write to another file", name)
	}
	if f.cmd.Flags().Changed("rejects") {
		j.rejects, err = openRejects(f.rejects, files)
	}
	return j, err
}

func newOutput(kind string) (output.Writer, error) {
	switch kind {
	case "jsonl", "json":
		return output.NewJSON(os.Stdout), nil
	case "csv":
		return output.NewCSV(os.Stdout, isTerminal(os.Stdout)), nil
	case "table":
		return output.NewTable(os.Stdout), nil
	}
	return nil, fmt.Errorf("--output %q is not jsonl, csv or table: to write to a file, use > FILE", kind)
}
