package main

import (
	"reflect"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
)

// mixedFormat returns the format that reads each record in the first of the
// members that fits it, and writes that one's name beside its keys.
func mixedFormat(members []*format) (*format, error) {
	var registry tyre.Registry
	for _, f := range members {
		if err := registry.Add(f.name, f.Format); err != nil {
			return nil, err
		}
	}
	all, err := registry.Format()
	if err != nil {
		return nil, err
	}
	return &format{Format: all.Any(), schema: output.StructSchema(reflect.TypeFor[tyre.Record]()), members: members}, nil
}

// mixedChecker is the checker of a mixed format. A line has no sample to vouch
// for it here, so it must speak for its format by itself.
func mixedChecker(members []*format) checker {
	inspectors := map[string]inspector{}
	for _, f := range members {
		inspectors[f.name] = f.inspector()
	}
	return func(built reflect.Value, text string) error {
		record := built.Addr().Interface().(*tyre.Record)
		if err := checkFraming(text); err != nil {
			return err
		}
		inspect := inspectors[record.Name]
		if inspect == nil {
			return nil
		}
		if found := inspect(reflect.ValueOf(record.Value), text); found.weight < tentative && !found.steady {
			return found.refusal(record.Name)
		}
		return nil
	}
}
