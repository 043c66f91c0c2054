package main

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/plan"
)

// readyFormats returns the formats of package formats, in order of preference.
func readyFormats(options []tyre.Option) ([]*format, error) {
	names := readyNames()
	ready, errs := make([]*format, len(names)), make([]error, len(names))
	inParallel(len(names), func(i int) { ready[i], errs[i] = readyFormat(names[i], options) })
	return ready, errors.Join(errs...)
}

// inParallel calls do for each number below n, on all cores, and waits for the calls.
func inParallel(n int, do func(i int)) {
	var workers sync.WaitGroup
	var taken atomic.Int64
	for range runtime.GOMAXPROCS(0) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := taken.Add(1) - 1; i < int64(n); i = taken.Add(1) - 1 {
				do(int(i))
			}
		}()
	}
	workers.Wait()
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
