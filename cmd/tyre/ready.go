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
	"github.com/tyre/tyre/internal/logs/detect"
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
	f, err := detect.Compile(info, options)
	if err != nil {
		return nil, err
	}
	return formatOf(f, detect.Named), nil
}

// formatOf returns a ready format, whose records are checked as far as the trust in it requires.
func formatOf(f *detect.Format, trust detect.Trust) *format {
	return &format{
		Format: f.Format, name: f.Name, record: f.Record, multiline: f.Multiline,
		schema: output.StructSchema(f.Record), check: detect.NewChecker(f.Name, f.Record, trust), guessed: trust == detect.Detected,
	}
}
