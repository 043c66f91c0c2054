package main

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/plan"
)

// readyFormats returns the formats of package formats, in order of preference.
func readyFormats(options []tyre.Option) ([]*format, error) {
	names := readyNames()
	ready, errs := make([]*format, len(names)), make([]error, len(names))
	var compiling sync.WaitGroup
	for i, name := range names {
		compiling.Add(1)
		go func() {
			defer compiling.Done()
			ready[i], errs[i] = readyFormat(name, options)
		}()
	}
	compiling.Wait()
	return ready, errors.Join(errs...)
}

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
	f, err := info.Compile(options...)
	if err != nil {
		return nil, err
	}
	record := plan.Reflect(codecOf(f).Value.Inner.Type)
	return &format{Format: f, name: name, record: record, multiline: info.Multiline, schema: output.StructSchema(record)}, nil
}
