package grok

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/grokexpr"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file makes maps from the texts of a match, one for each group. A pattern
// with many alternatives has hundreds of groups, of which a match fills few, so
// a map gets room only for the keys that it will have.

// textsValue returns the value of type of, which can hold a map[string]string, that tree fills.
func textsValue(of reflect.Type, t *grokexpr.Translation, tree *pattern.Node) *plan.Value {
	untyped := slices.Clone(t.Groups)
	for _, f := range t.Fields() {
		for _, g := range f.Groups {
			untyped[g].Name, untyped[g].Type = f.Name, ""
		}
	}
	return mapValue(of, untyped, tree, func(texts []string) (any, error) {
		size := 0
		for _, text := range texts {
			if text != "" {
				size++
			}
		}
		m := newMap[string](size)
		for g, text := range texts {
			if text == "" {
				continue
			}
			name, before := untyped[g].Name, len(m)
			m[name] = text
			if len(m) == before {
				return nil, fmt.Errorf("two groups have text for %s, but a string takes only one: use a map[string][]string or a map[string]any", name)
			}
		}
		return m, nil
	})
}

// smallMap is how many entries a map holds before it first grows.
const smallMap = 8

func newMap[V any](size int) map[string]V {
	if size <= smallMap {
		return map[string]V{} // quicker than with a size
	}
	return make(map[string]V, size)
}

// eventValue returns the value of type of, which can hold a map[string]any, that tree fills.
func eventValue(of reflect.Type, t *grokexpr.Translation, tree *pattern.Node) *plan.Value {
	root := keysOf(t)
	return mapValue(of, t.Groups, tree, func(texts []string) (any, error) { return root.innerMap(texts) }).Noting(unknownTypeNotes(t.Groups))
}

// unknownTypeNotes warns of the groups, each of which fills an any, that have a
// type that grok ignores, as in %{INT:n:itn}.
func unknownTypeNotes(groups []grokexpr.Group) (notes []plan.Note) {
	for _, g := range groups {
		if !g.HasUnknownType() {
			continue
		}
		message := fmt.Sprintf("grok has no type %s, so the value stays text: use int, float or boolean, or leave the type out", quote.Short(g.Type))
		if note := (plan.Note{Field: g.Name, Message: message}); !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}

// A key is an entry that a map may get: from groups, or as a map of inner keys.
type key struct {
	name   string
	path   string // for messages: "[a][b]"
	groups []group
	inner  []*key
	all    []int // the indexes of its groups, and of those of all keys within it
}

type group struct {
	index int
	kind  grokexpr.Kind
}

func keysOf(t *grokexpr.Translation) *key {
	root := new(key)
	for _, f := range t.Fields() {
		k := root
		for _, name := range f.Path {
			i := slices.IndexFunc(k.inner, func(inner *key) bool { return inner.name == name })
			if i < 0 {
				i, k.inner = len(k.inner), append(k.inner, &key{name: name, path: k.path + "[" + name + "]"})
			}
			k = k.inner[i]
			k.all = append(k.all, f.Groups...)
		}
		for _, g := range f.Groups {
			k.groups = append(k.groups, group{g, t.Groups[g].Kind()})
		}
	}
	return root
}

func (k *key) isFilled(texts []string) bool {
	return slices.ContainsFunc(k.all, func(g int) bool { return texts[g] != "" })
}

// innerMap returns the map of the inner keys of k that are filled.
func (k *key) innerMap(texts []string) (map[string]any, error) {
	size := 0
	if len(k.inner) > smallMap { // or else it is not worth counting
		for _, inner := range k.inner {
			if inner.isFilled(texts) {
				size++
			}
		}
	}
	m := newMap[any](size)
	for _, inner := range k.inner {
		if !inner.isFilled(texts) {
			continue
		}
		value, err := inner.value(texts)
		if err != nil {
			return nil, err
		}
		m[inner.name] = value
	}
	return m, nil
}

// value returns what k, which is filled, stands for: the value of its one group
// that has text, a list if several have, or else the map of its inner keys.
func (k *key) value(texts []string) (result any, _ error) {
	for _, g := range k.groups {
		if texts[g.index] == "" {
			continue
		}
		value, err := converted(g.kind, texts[g.index])
		if err != nil {
			return nil, err
		}
		switch earlier := result.(type) {
		case nil:
			result = value
		case []any:
			result = append(earlier, value)
		default:
			result = []any{earlier, value}
		}
	}
	if result == nil {
		return k.innerMap(texts)
	}
	for _, inner := range k.inner {
		if inner.isFilled(texts) {
			return nil, fmt.Errorf("the field %s has a value and also fields within it: rename one of them", k.path)
		}
	}
	return result, nil
}
