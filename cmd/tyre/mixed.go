package main

import (
	"reflect"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/logs/detect"
)

// mixedFormat returns the format that reads each record in the first of the
// members that fits it, and writes that one's name beside its keys.
func mixedFormat(members []*format) (*format, error) {
	var registry tyre.Registry
	checkers := map[string]detect.Checker{}
	for _, f := range members {
		if err := registry.Add(f.name, f.Format); err != nil {
			return nil, err
		}
		checkers[f.name] = detect.NewChecker(f.name, f.record, detect.Alone)
	}
	all, err := registry.Format()
	if err != nil {
		return nil, err
	}
	check := func(built reflect.Value, text string) error {
		record := built.Addr().Interface().(*tyre.Record)
		if check := checkers[record.Name]; check != nil {
			return check(reflect.ValueOf(record.Value), text)
		}
		return nil
	}
	return &format{Format: all.Any(), schema: output.StructSchema(reflect.TypeFor[tyre.Record]()), check: check}, nil
}
