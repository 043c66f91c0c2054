package grok

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/grokexpr"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file makes maps from the struct of groups.

// An entry waits on the stack until it is known how large its map must be. A
// pattern with many alternatives has hundreds of keys, of which a match fills few.
type entry[V any] struct {
	key   string
	value V
}

const usualEntries = 32

func mapOf[V any](entries []entry[V]) map[string]V {
	m := make(map[string]V, len(entries))
	for _, e := range entries {
		m[e.key] = e.value
	}
	return m
}

// textsValue returns the value of type of, which can hold a map[string]string, that tree fills.
func textsValue(of reflect.Type, t *grokexpr.Translation, tree *pattern.Node) *plan.Value {
	untyped := slices.Clone(t.Groups)
	for i := range untyped {
		untyped[i].Type = ""
	}
	fields := t.Fields()
	return groupsValue(untyped, tree).Map(plan.TypeOf(of), &plan.Mapping{Forward: func(dst, groups reflect.Value) error {
		entries := make([]entry[string], 0, usualEntries)
		for i := range fields {
			f, before := &fields[i], len(entries)
			for _, g := range f.Groups {
				if text, ok := lastTurn(groups.Field(g)); ok {
					entries = append(entries, entry[string]{f.Name, text.String()})
				}
			}
			if len(entries) > before+1 {
				return fmt.Errorf("two groups have text for %s, but a string takes only one: use a map[string][]string or a map[string]any", f.Name)
			}
		}
		dst.Set(reflect.ValueOf(mapOf(entries)))
		return nil
	}})
}

// eventValue returns the value of type of, which can hold a map[string]any, that tree fills.
func eventValue(of reflect.Type, t *grokexpr.Translation, tree *pattern.Node) *plan.Value {
	root := keysOf(t.Fields())
	return groupsValue(t.Groups, tree).Map(plan.TypeOf(of), &plan.Mapping{Forward: func(dst, groups reflect.Value) error {
		entries, err := root.appendEntries(make([]entry[any], 0, usualEntries), groups)
		dst.Set(reflect.ValueOf(mapOf(entries)))
		return err
	}})
}

// A key is an entry that a map may get: from groups, or as a map of inner keys.
type key struct {
	name   string
	path   string // for messages: "[a][b]"
	groups []int
	inner  []*key
}

func keysOf(fields []grokexpr.Field) *key {
	root := new(key)
	for _, f := range fields {
		k := root
		for _, name := range f.Path {
			i := slices.IndexFunc(k.inner, func(inner *key) bool { return inner.name == name })
			if i < 0 {
				i, k.inner = len(k.inner), append(k.inner, &key{name: name, path: k.path + "[" + name + "]"})
			}
			k = k.inner[i]
		}
		k.groups = f.Groups
	}
	return root
}

// appendEntries appends the inner keys of k that have values.
func (k *key) appendEntries(entries []entry[any], groups reflect.Value) (_ []entry[any], err error) {
	for _, inner := range k.inner {
		value, start := inner.captured(groups), len(entries)
		if inner.inner != nil {
			if entries, err = inner.appendEntries(entries, groups); err != nil {
				return nil, err
			}
		}
		switch nested := entries[start:]; {
		case len(nested) > 0 && value != nil:
			return nil, fmt.Errorf("the field %s has a value and also fields within it: rename one of them", inner.path)
		case len(nested) > 0:
			entries = append(entries[:start], entry[any]{inner.name, mapOf(nested)})
		case value != nil:
			entries = append(entries, entry[any]{inner.name, value})
		}
	}
	return entries, nil
}

// captured returns the value of the one group of k that has any, a list if several have, or nil.
func (k *key) captured(groups reflect.Value) (result any) {
	for _, i := range k.groups {
		group, ok := lastTurn(groups.Field(i))
		if !ok {
			continue
		}
		switch earlier := result.(type) {
		case nil:
			result = group.Interface()
		case []any:
			result = append(earlier, group.Interface())
		default:
			result = []any{earlier, group.Interface()}
		}
	}
	return result
}
