package tyre

import (
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A Registry is a list of named formats. The zero Registry is empty and ready
// to use. It is safe for concurrent use, and must not be copied.
type Registry struct {
	mu      sync.Mutex
	entries []namedFormat // only ever appended to
	all     *Format[Record]
}

type namedFormat struct {
	name   string
	format *Format[any]
}

// A Record is a value with the name of the format that read it.
type Record struct {
	Name  string
	Value any
}

// DefaultRegistry is the registry that [Register] adds to.
var DefaultRegistry = new(Registry)

// Add adds f under a name that r does not have yet.
func (r *Registry) Add(name string, f *Format[any]) error {
	if name == "" || f == nil || f.codec() == nil {
		return errors.New("tyre: a format needs a name to be registered, and must not be nil")
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if slices.ContainsFunc(r.entries, func(e namedFormat) bool { return e.name == name }) {
		return fmt.Errorf("tyre: the name %q is registered already: choose another", name)
	}
	r.entries, r.all = append(r.entries, namedFormat{name, f}), nil
	return nil
}

// All yields the names and formats that r has now, in the order they were added.
func (r *Registry) All() iter.Seq2[string, *Format[any]] {
	r.mu.Lock()
	entries := r.entries
	r.mu.Unlock()
	return func(yield func(string, *Format[any]) bool) {
		for _, e := range entries {
			if !yield(e.name, e.format) {
				return
			}
		}
	}
}

// Lookup returns the format of a name.
func (r *Registry) Lookup(name string) (*Format[any], bool) {
	for known, f := range r.All() {
		if known == name {
			return f, true
		}
	}
	return nil, false
}

// Detect returns the name of the format that the most lines of sample are in.
// A line is in the first added format that it matches, so a specific format is
// not outvoted by a general one added after it. A tie goes to the format that
// matches more lines, and then to the first added. Blank lines do not count.
// Detect reports false if no line matches any format.
//
// A match is all that Detect looks for. Unlike the command, it does not ask
// whether the fields are plausible, so a loose format wins any lines that it fits.
func (r *Registry) Detect(sample []string) (name string, ok bool) {
	claimed := make([]bool, len(sample))
	var mostVotes, mostMatches int
	for candidate, f := range r.All() {
		var votes, matches int
		for i, line := range sample {
			if strings.TrimSpace(line) != "" && f.Match(line) {
				matches++
				if !claimed[i] {
					claimed[i], votes = true, votes+1
				}
			}
		}
		if votes > mostVotes || votes == mostVotes && matches > mostMatches {
			name, mostVotes, mostMatches = candidate, votes, matches
		}
	}
	return name, mostVotes > 0
}

// Format returns the choice among the formats that r has now, as one machine.
// If several match an input, the first added wins. The path in an error starts
// with the name of the format that came closest.
func (r *Registry) Format() (*Format[Record], error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.all != nil {
		return r.all, nil
	}
	if len(r.entries) == 0 {
		return nil, errors.New("tyre: the registry is empty: add a format first")
	}
	recordType := reflect.TypeFor[Record]()
	choice := &plan.Value{Kind: plan.Frame, Type: plan.TypeOf(recordType), Body: &compile.Regex{Op: compile.Alt}}
	for _, e := range r.entries {
		target := &plan.Target{Name: e.name}
		record := e.format.codec().Value.Map(choice.Type, recordMapping(e.name))
		choice.Targets = append(choice.Targets, target)
		choice.Body.Subs = append(choice.Body.Subs, plan.Sequence(e.name, target.Put(record)))
	}
	c, err := link(recordType, choice, nil)
	if err != nil {
		return nil, err
	}
	r.all = newFormat[Record](c)
	return r.all, nil
}

func recordMapping(name string) *plan.Mapping {
	return &plan.Mapping{
		Forward: func(dst, src reflect.Value) error {
			dst.Field(0).SetString(name)
			dst.Field(1).Set(src)
			return nil
		},
		Backward: func(dst, src reflect.Value) error {
			if other := src.Field(0).String(); other != name {
				return fmt.Errorf("the record is named %q", other)
			}
			dst.Set(src.Field(1))
			return nil
		},
	}
}
