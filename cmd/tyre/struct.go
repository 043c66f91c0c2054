package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre/cmd/tyre/internal/gostruct"
)

type structFlags struct {
	recordFlags
	packageName, name string
}

func newStructCommand(stderr *console) *cobra.Command {
	var f structFlags
	cmd := &cobra.Command{
		Use:   "struct [--syntax LANGUAGE] -e PATTERN | --infer [FILE]",
		Short: "Print a Go struct that reads the records of a pattern",
		Long: `Struct prints a Go file with a struct whose tags read the records that
"tyre decode" reads with the same flags. A value that can be absent is a pointer,
and the json tags hold the keys.`,
		Example: `  tyre struct -e '{host:ip} {status:int} {rest}'
  tyre struct --infer app.log
  tyre struct --syntax nginx -e '$remote_addr [$time_local] "$request" $status' > record.go
  tyre struct --syntax log4j -e '%d %-5p [%t] %c - %m%n' --package logs --type Event
  tyre struct --syntax zeek -e "$(grep '^#' conn.log)"`,
		RunE: func(_ *cobra.Command, args []string) error {
			chosen, err := f.format(args, stderr)
			if err != nil {
				return err
			}
			source, err := f.source(chosen)
			if err == nil {
				_, err = os.Stdout.Write(source)
			}
			return err
		},
	}
	f.register(cmd)
	flags := cmd.Flags()
	flags.Lookup("format").Hidden = true
	flags.BoolVar(&f.infer, "infer", false, "use the pattern that \"tyre infer\" writes for FILE")
	registerEnvelope(cmd, &f.envelope)
	flags.BoolVar(&f.multiline, "multiline", false, "let the hole at the end of the pattern take further lines")
	flags.StringVar(&f.recordStart, "record-start", "", "begin a record at each line that begins with `PATTERN`")
	flags.StringVar(&f.packageName, "package", "main", "`NAME` of the package")
	flags.StringVar(&f.name, "type", "Record", "`NAME` of the struct")
	return cmd
}

func (f *structFlags) joinsLines() bool { return f.multiline || f.recordStart != "" }

// format returns the format to print.
func (f *structFlags) format(args []string, stderr *console) (chosen *format, err error) {
	c, err := f.choice()
	switch {
	case err != nil:
		return nil, err
	case f.infer && (c.isName || c.isPattern):
		return nil, errors.New("--infer writes the pattern itself: leave out -f, -e and --regexp")
	case f.infer:
		return f.inferred(args, stderr)
	case f.cmd.Flags().Changed("envelope"):
		return nil, errors.New("the struct reads the text within the envelope, so --envelope only says how --infer reads FILE: leave it out")
	case len(args) > 0:
		return nil, fmt.Errorf("struct takes no arguments, but has %q: give the pattern with -e, or add --infer if that is a log", args[0])
	case c.isName:
		return nil, errors.New("the ready formats have their structs in package formats: import that, or give a pattern with -e")
	case !c.isPattern:
		return nil, errors.New("struct needs a pattern, as in \"tyre struct -e '{host:ip} {rest}'\"")
	}
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	chosen, err = c.compile(options, f.joinsLines())
	if err == nil {
		c.warn(chosen, stderr)
	}
	return chosen, err
}

// source returns the Go file for a format that was made of a pattern.
func (f *structFlags) source(chosen *format) ([]byte, error) {
	c, err := f.choice()
	if err != nil {
		return nil, err
	}
	file := gostruct.File{Package: f.packageName, Name: f.name}
	if c.isTranslated() {
		file.Origin = strings.Join(c.expressions, "\n")
	}
	file.Struct, err = chosen.asStruct()
	if err != nil {
		return nil, err
	}
	if f.cmd.Flags().Changed("record-start") {
		if err := checkRecordStart(f.recordStart); err != nil {
			return nil, err
		}
	}
	file.RecordStart = cmp.Or(f.recordStart, chosen.recordStart)
	file.Multiline = chosen.multiline || f.recordStart != ""
	if f.cmd.Flags().Changed("multiline") {
		file.Multiline = f.multiline
	}
	zone, reference, err := f.times()
	if err != nil {
		return nil, err
	}
	file.Location, file.Reference = cmp.Or(chosen.location, zone), reference
	return file.Source()
}
