package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/plan"
)

// readyFormats returns the formats of package formats, in order of preference.
func readyFormats(options []tyre.Option) ([]*format, error) {
	registry, err := formats.NewRegistry(options...)
	if err != nil {
		return nil, err
	}
	infos := formats.List()
	var ready []*format
	for name, f := range registry.All() {
		multiline := slices.ContainsFunc(infos, func(info formats.Info) bool { return info.Name == name && info.Multiline })
		record := plan.Reflect(codecOf(f).Value.Inner.Type)
		ready = append(ready, &format{f, name, record, multiline, output.StructSchema(record)})
	}
	return ready, nil
}

func readyNames() (names []string) {
	for _, info := range formats.List() {
		names = append(names, info.Name)
	}
	return names
}

func readyFormat(name string, options []tyre.Option) (*format, error) {
	names := readyNames()
	if !slices.Contains(names, name) {
		return nil, fmt.Errorf("there is no format %q: give a pattern with -e, or choose from %s", name, strings.Join(names, ", "))
	}
	ready, err := readyFormats(options)
	if err != nil {
		return nil, err
	}
	return ready[slices.IndexFunc(ready, func(f *format) bool { return f.name == name })], nil
}
