package main

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/gostruct"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// A format says how to read records, and how to write them.
type format struct {
	*tyre.Format[any]
	name      string       // of a ready format
	record    reflect.Type // of a ready or a translated format, whose json tags hold the keys
	multiline bool         // its records span lines, unless --multiline says otherwise
	schema    *output.Schema

	// recordStart, if not empty, is the argument of [tyre.RecordStart].
	recordStart string

	// These are for a format that was made of a pattern.
	translation func() (string, error) // its pattern, if it came in another language
	location    *time.Location         // that its description gives its times, whatever --zone says
	asStruct    func() (*gostruct.Struct, error)

	// typed, if not nil, is the codec that Format only puts in an any.
	typed *core.Codec

	check   checker
	guessed bool // it was detected or inferred, so the file may have a banner, or records in another format

	// If hasHeaders is set, the file's headers give the formats, and name is their syntax.
	hasHeaders bool
	given      *format // by -e, for the records above the first header; may be nil
}

// A checker refuses a record that would be written with a wrong field. It may be nil, for none.
type checker func(record reflect.Value, text string) error

func (c checker) apply(record reflect.Value, text string) error {
	if c == nil {
		return nil
	}
	return c(record, text)
}

// unboxed returns the codec that decodes a file in the format, and the schema
// of its values.
func (f *format) unboxed() (*core.Codec, *output.Schema, error) {
	if f.typed != nil {
		return f.typed, f.schema, nil
	}
	c, wasMap, err := gostruct.Unbox(codecOf(f.Format))
	if !wasMap || err != nil {
		return c, f.schema, err
	}
	return c, output.KeyedSchema(c.Type, f.schema.Columns()), nil
}

// parse is Parse, with the failure in the form that the command reports.
func (f *format) parse(text string) (record any, bad *stream.Failure) {
	value := stream.SinkFunc[any](func(built reflect.Value, _ string) (any, error) { return built.Interface(), nil })
	bad = stream.NewParser(codecOf(f.Format), value)(text, &record)
	return record, bad
}

func codecOf[T any](f *tyre.Format[T]) *core.Codec { return (*core.Handle[T])(f).Codec() }

func parsePattern(src string, dialect pattern.Dialect) (*pattern.Node, error) {
	n, err := pattern.Parse(src, dialect)
	if err != nil {
		return nil, &tyre.CompileError{Pattern: src, Offset: err.Offset, Err: fmt.Errorf("pattern, at byte %d: %w", err.Offset, err)}
	}
	return n, nil
}

func compileAs[T any](src string, dialect pattern.Dialect, options []tyre.Option) (*tyre.Format[T], error) {
	if dialect == pattern.Plain {
		return tyre.FromRegexp[T](src, options...)
	}
	return tyre.Literal[T](src, options...)
}

// ownFormat returns the format of a pattern whose names become keys.
func ownFormat(src string, dialect pattern.Dialect, options []tyre.Option) (*format, error) {
	n, err := parsePattern(src, dialect)
	switch {
	case err != nil:
		return nil, err
	case n.Named:
	case dialect == pattern.Plain:
		return nil, errors.New("the expression has no named group, so its records would have no keys: write (?<name>...) around each value")
	case n.Marked:
		return nil, errors.New("the marks of the pattern need names, which become the keys: write {name} for {}, (?<name>X) for X! and {name:int} for {:int}")
	case slices.Contains(readyNames(), src):
		return nil, fmt.Errorf("%s is a ready format, not a pattern: write -f %[1]s", src)
	default:
		return nil, errors.New("the pattern keeps no value: write {name} or {name:int} where each one is, as in '{host:ip} {status:int} {rest}'")
	}
	f, err := compileAs[map[string]any](src, dialect, options)
	if err != nil {
		return nil, err
	}
	var keys []string
	for _, target := range codecOf(f).Value.Targets {
		keys = append(keys, target.Name)
	}
	asStruct := func() (*gostruct.Struct, error) { return gostruct.Of(src, dialect, gostruct.DropGaps) }
	return &format{Format: f.Any(), schema: output.MapSchema(keys), asStruct: asStruct}, nil
}

// formatFlags are the flags that choose a format and say how it reads times.
type formatFlags struct {
	cmd          *cobra.Command
	name, expr   string
	sources      []string // of -e
	syntax       string
	patternFiles []string
	zone         string
	year         int
}

func (f *formatFlags) register(cmd *cobra.Command) {
	f.cmd = cmd
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.name, "format", "f", "", "use the ready format `NAME`; \"tyre formats\" lists them")
	flags.StringArrayVarP(&f.sources, "pattern", "e", nil, "use a `PATTERN` with holes, such as '{host:ip} {rest}'")
	flags.StringVar(&f.syntax, "syntax", tyreSyntax, "`LANGUAGE` of -e: "+strings.Join(syntaxes, ", "))
	flags.StringArrayVar(&f.patternFiles, "patterns", nil, "for grok, add the definitions in `FILE-OR-FOLDER`")
	flags.StringVar(&f.expr, "regexp", "", "use a plain regular expression `EXPR` with named groups")
	flags.StringVar(&f.zone, "zone", "UTC", "`ZONE` of times that give none: Europe/Berlin, +02:00 or Local")
	flags.IntVar(&f.year, "year", 0, "`YEAR` of the first time that gives none (default: from the file's date)")
}

// choice returns what the flags say the format is.
func (f *formatFlags) choice() (choice, error) {
	given := f.cmd.Flags().Changed
	c := choice{isName: given("format"), isPattern: given("pattern") || given("regexp"), syntax: f.syntax, patternFiles: f.patternFiles}
	switch {
	case c.isName && c.isPattern, given("pattern") && given("regexp"):
		return c, errors.New("-f, -e and --regexp each give the format: use only one of them")
	case !slices.Contains(syntaxes, f.syntax):
		return c, fmt.Errorf("--syntax %q is not a known language: choose from %s", f.syntax, strings.Join(syntaxes, ", "))
	case given("syntax") && !given("pattern"):
		return c, fmt.Errorf("--syntax names the language of -e: add -e and the text in %s syntax", f.syntax)
	case given("patterns") && f.syntax != grokSyntax:
		return c, errors.New("--patterns adds definitions for grok: add --syntax grok")
	case len(f.sources) > 1 && translators[f.syntax] != nil:
		return c, fmt.Errorf("--syntax %s takes one -e: only grok tries several in turn", f.syntax)
	case c.isName:
		c.text = f.name
	case given("regexp"):
		c.text, c.syntax = f.expr, regexpSyntax
	case given("pattern"):
		c.text, c.expressions = f.sources[len(f.sources)-1], f.sources
	}
	return c, nil
}

// times returns the zone of --zone, and the reference time for --year, which is zero without that flag.
func (f *formatFlags) times() (zone *time.Location, reference time.Time, err error) {
	zone, err = parseZone(f.zone)
	if err == nil && f.cmd.Flags().Changed("year") {
		reference, err = referenceTime(f.year, zone)
	}
	return zone, reference, err
}

func (f *formatFlags) options() ([]tyre.Option, error) {
	zone, reference, err := f.times()
	return []tyre.Option{tyre.Location(zone), tyre.ReferenceTime(reference)}, err
}
