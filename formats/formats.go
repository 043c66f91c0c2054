// Package formats has ready types for common logs. Each is an ordinary tyre
// type, so one call decodes a line:
//
//	var entry formats.ApacheCombined
//	err := tyre.Unmarshal(line, &entry)
//
// [NewRegistry] has them all under their names, to detect a format or to read a
// log that mixes several.
//
// # Conventions
//
// A value that the log leaves out, or writes as "-", is nil in a pointer or a
// slice and empty in a string, and is omitted from JSON. A number is a pointer
// wherever 0 could be a real value. The escapes that a program writes are
// undone. Columns that follow the known ones are kept in a field named Extra.
//
// A time with no zone or no year follows [tyre.Location] and [tyre.ReferenceTime].
package formats

import (
	"fmt"

	"github.com/tyre/tyre"
)

// Info describes one of the formats.
type Info struct {
	Name        string // its name in the registry, such as "apache-combined"
	Description string
	Sample      string // one line in the format
	Multiline   bool   // records often span lines, so read them with [tyre.Multiline]
}

// List describes the formats, in the order in which [NewRegistry] adds them.
func List() []Info {
	list := make([]Info, len(catalog))
	for i, entry := range catalog {
		list[i] = entry.Info
	}
	return list
}

// Lookup returns the description of the format with the given name.
func Lookup(name string) (Info, bool) {
	for _, entry := range catalog {
		if entry.Name == name {
			return entry.Info, true
		}
	}
	return Info{}, false
}

// Compile compiles the format that info names, and none of the others.
// Its values are structs of this package, not pointers to them.
func (info Info) Compile(opts ...tyre.Option) (*tyre.Format[any], error) {
	for _, entry := range catalog {
		if entry.Name == info.Name {
			return entry.compile(opts)
		}
	}
	return nil, fmt.Errorf("formats: there is no format %q: List has their names", info.Name)
}

// NewRegistry returns a new registry of all the formats, compiled with opts.
// Their values are structs of this package, not pointers to them. A format
// comes before any more general one that would also fit its lines.
func NewRegistry(opts ...tyre.Option) (*tyre.Registry, error) {
	registry := new(tyre.Registry)
	for _, entry := range catalog {
		f, err := entry.compile(opts)
		if err == nil {
			err = registry.Add(entry.Name, f)
		}
		if err != nil {
			return nil, fmt.Errorf("formats: %s: %w", entry.Name, err)
		}
	}
	return registry, nil
}
