package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file finds the field that a name stands for. {client_ip} stands for ClientIP,
// also in an embedded struct, and {client.ip} for the field IP of the field Client.

type foundField struct {
	field
	name  string // as errors give it: "In.X"
	owner plan.Type
	path  []int
}

// findPath returns the field of t that a name such as X or In.X stands for. If
// there is none, it returns neither a field nor an error.
func findPath(t *typeInfo, name string) (*foundField, error) {
	first, rest, isDotted := strings.Cut(name, ".")
	outer, err := findField(t, first)
	if outer == nil || !isDotted {
		return outer, err
	}
	within := withoutPointer(outer.Type)
	inner, err := findPath(t.table.info(within), rest)
	switch {
	case inner == nil:
		return nil, err
	case within != outer.Type && t.table.Captures: // grok has no groups of marks to suggest
		return nil, fmt.Errorf("the name %s leads through the pointer %s: make that a struct", name, outer.name)
	case within != outer.Type:
		return nil, fmt.Errorf("the name %s leads through the pointer %s: make that a struct, or put its marks in a group, as in (?<%s>{%s})", name, outer.name, first, rest)
	}
	inner.name = outer.name + "." + inner.name
	inner.path = slices.Concat(outer.path, inner.path)
	return inner, nil
}

func sameName(a, b string) bool {
	return strings.EqualFold(strings.ReplaceAll(a, "_", ""), strings.ReplaceAll(b, "_", ""))
}

// findField is findPath for a name without dots. As in Go, a field hides those
// of the structs that are embedded beside it.
func findField(t *typeInfo, name string) (*foundField, error) {
	var unexported *foundField
	var behindPointer plan.Type
	fits := func(f plan.Field) bool { return f.Name != "_" && sameName(f.Name, name) }
	for level := range embeddedLevels(t) {
		var matches []foundField
		for _, outer := range level {
			for _, f := range t.table.info(outer.Type).fields {
				switch {
				case !fits(f.Field):
					if f.Embedded && f.Type.Kind() == reflect.Pointer && slices.ContainsFunc(f.Type.Elem().Fields(), fits) {
						behindPointer = f.Type
					}
				case f.Exported && f.Name == name && len(level) == 1: // the exact spelling beats others
					found := outer.child(f)
					return &found, nil
				case f.Exported:
					matches = append(matches, outer.child(f))
				case !promotesFields(t.table, f):
					found := outer.child(f)
					unexported = &found
				}
			}
		}
		if len(matches) > 1 {
			return nil, fmt.Errorf("the name %s fits both %v.%s and %v.%s: rename one of them",
				name, t.table.info(matches[0].owner), matches[0].Name, t.table.info(matches[1].owner), matches[1].Name)
		} else if len(matches) == 1 {
			return &matches[0], nil
		}
	}
	switch {
	case unexported != nil:
		return nil, fmt.Errorf("the name %s fits only the unexported field %s of %v: start the field's name with a capital", name, unexported.Name, t)
	case behindPointer != nil:
		return nil, fmt.Errorf("the name %s fits only a field behind the embedded pointer %v: embed the struct itself", name, behindPointer)
	}
	return nil, nil
}

func (outer foundField) child(f field) foundField {
	return foundField{f, f.Name, outer.Type, append(slices.Clip(outer.path), f.index)}
}

func promotesFields(table *typeTable, f field) bool {
	return f.Embedded && f.Type.Kind() == reflect.Struct && table.info(f.Type).takesNames()
}

// embeddedLevels yields t alone, then the structs that it embeds, then those
// that these embed, and so on.
func embeddedLevels(t *typeInfo) func(yield func([]foundField) bool) {
	return func(yield func([]foundField) bool) {
		seen := map[plan.Type]int{}
		level := []foundField{{field: field{Field: plan.Field{Type: t.Type}}}}
		for len(level) > 0 && yield(level) {
			var deeper []foundField
			for _, outer := range level {
				for _, f := range t.table.info(outer.Type).fields {
					// Twice shows that a name is ambiguous. More could double at each level.
					if promotesFields(t.table, f) && seen[f.Type] < 2 {
						seen[f.Type]++
						deeper = append(deeper, outer.child(f))
					}
				}
			}
			level = deeper
		}
	}
}

// noSuchField says what fields there are, where the name stopped fitting.
func noSuchField(t *typeInfo, name string) error {
	if first, rest, isDotted := strings.Cut(name, "."); isDotted {
		if outer, _ := findField(t, first); outer != nil && outer.Type.Kind() == reflect.Struct {
			return noSuchField(t.table.info(outer.Type), rest)
		}
	}
	var names []string
	for level := range embeddedLevels(t) {
		for _, outer := range level {
			for _, f := range t.table.info(outer.Type).fields {
				if f.Exported && !promotesFields(t.table, f) {
					names = append(names, f.Name)
				}
			}
		}
	}
	return fmt.Errorf("%v has no such field (it has: %s): correct the name, add the field, or pass tyre.IgnoreUnknownNames()", t, quote.Names(names))
}

// hasPath reports whether a dotted name is meant for a field of t, or of a struct
// within t that a named group could fill.
func hasPath(t *typeInfo, name string, seen map[*typeInfo]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	t = t.bare()
	if t.form == tuple || t.takesNames() {
		if found, err := findPath(t, name); found != nil || err != nil {
			return true
		}
	}
	return slices.ContainsFunc(t.subTypes(), func(part *typeInfo) bool { return hasPath(part, name, seen) })
}

// A Receiver is the field or map entry that a named mark fills.
type Receiver struct {
	Path     []int     // of the field, which several names may fit; nil in a map
	Elem     plan.Type // of the value that one mark makes
	TakesOne bool      // it is no list, though an any can become one
	IsAny    bool      // it is an any
	IsPlain  bool      // it is an Elem itself, and has no default
	HasParts bool      // an Elem is made of several values, as a struct is
}

// ReceiverOf returns what a mark of that name fills in t, if anything.
func ReceiverOf(t plan.Type, name string, config *Config) (Receiver, bool) {
	table := newTypeTable(config)
	var r *receiver
	if t.Kind() == reflect.Map {
		r = receiverFor(table.info(t.Elem()), name)
	} else if found, _ := findPath(table.info(t), name); found != nil {
		r = receiverFor(table.info(found.Type), name)
		r.field, r.path = &found.field, found.path
	} else {
		return Receiver{}, false
	}
	return Receiver{
		Path:     r.path,
		Elem:     r.elem.Type,
		TakesOne: r.takesOne(),
		IsAny:    r.of.form == dynamic,
		IsPlain:  r.hold == plan.One && !r.hasDefault(),
		HasParts: !r.elem.bare().form.atomic(),
	}, true
}
