package main

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/logs/detect"
)

func readyNames() (names []string) {
	for _, info := range formats.List() {
		names = append(names, info.Name)
	}
	return names
}

// readyFormat compiles one format of package formats.
func readyFormat(name string, options []tyre.Option) (*format, error) {
	info, ok := formats.Lookup(name)
	if !ok {
		return nil, fmt.Errorf("there is no format %q: give a pattern with -e, or choose from %s", name, strings.Join(readyNames(), ", "))
	}
	f, err := detect.Compile(info, options)
	if err != nil {
		return nil, err
	}
	return formatOf(f, detect.Named), nil
}

// formatOf returns a ready format, whose records are checked as far as the trust in it requires.
func formatOf(f *detect.Format, trust detect.Trust) *format {
	ready := &format{Format: f.Format, name: f.Name, record: f.Record, multiline: f.Multiline, schema: output.StructSchema(f.Record), guessed: trust == detect.Detected}
	if _, isSyslog := f.Record.FieldByName("Priority"); isSyslog || ready.guessed {
		ready.check = func(record reflect.Value, text string) error { return detect.Check(f.Name, record, text, trust) }
	}
	return ready
}

// mixedFormat returns the format that reads each record in the first of the
// named formats that fits it, and writes that one's name beside its keys.
func mixedFormat(names []string, options []tyre.Option) (*format, error) {
	var registry tyre.Registry
	for _, name := range names {
		f, err := readyFormat(name, options)
		if err == nil {
			err = registry.Add(name, f.Format)
		}
		if err != nil {
			return nil, err
		}
	}
	all, err := registry.Format()
	if err != nil {
		return nil, err
	}
	check := func(built reflect.Value, text string) error {
		record := built.Addr().Interface().(*tyre.Record)
		return detect.Check(record.Name, reflect.ValueOf(record.Value), text, detect.Alone)
	}
	return &format{Format: all.Any(), schema: output.StructSchema(reflect.TypeFor[tyre.Record]()), check: check}, nil
}
