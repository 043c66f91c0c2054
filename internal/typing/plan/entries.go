package plan

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"time"
)

// This file goes between a map and the list of its entries.

// Collect returns the value of a map of slices that collects the values of equal
// keys in order: a=1&b=2&a=3 gives a:[1 3] b:[2]. The frame pairs has the map's
// type until now, and one target, which is a slice of its entries.
func Collect(pairs *Value) *Value {
	m := pairs.Type
	pairs.Type = entryList{entry{m}}
	v := pairs.Map(m, collecting)
	v.Outline = pairs.Shape
	return v
}

var collecting = &Mapping{
	Forward: func(dst, src reflect.Value) error {
		if src.Len() > 0 {
			dst.Set(reflect.MakeMapWithSize(dst.Type(), src.Len()))
		}
		for _, entry := range src.Seq2() {
			if key := entry.Field(0); !key.Comparable() {
				return fmt.Errorf("this %v holds a slice or a map, so it cannot be a key: use a slice of pairs", key.Type())
			}
			addEntry(dst, entry.Field(0), entry.Field(1), true)
		}
		return nil
	},
	Backward: func(dst, src reflect.Value) error {
		dst.Set(entriesOf(src, true))
		return nil
	},
}

// addEntry sets a key of m to value, or with collect, appends that to what it has.
func addEntry(m, key, value reflect.Value, collect bool) {
	if earlier := m.MapIndex(key); collect && earlier.IsValid() {
		value = reflect.AppendSlice(earlier, value)
	}
	m.SetMapIndex(key, value)
}

// SortedEntries returns the entries of a map as a slice of [EntryOf], by key.
func SortedEntries(m reflect.Value) reflect.Value { return entriesOf(m, false) }

// entriesOf is like SortedEntries, but with apart set it makes one entry of each
// element of a value, which is a slice.
func entriesOf(m reflect.Value, apart bool) reflect.Value {
	pairs := make([][2]reflect.Value, 0, m.Len())
	for key, value := range m.Seq2() {
		if !apart || value.Len() == 0 {
			pairs = append(pairs, [2]reflect.Value{key, value})
			continue
		}
		for i := range value.Len() {
			pairs = append(pairs, [2]reflect.Value{key, value.Slice(i, i+1)})
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0], maxKeyDepth) })
	entries := reflect.MakeSlice(Reflect(entryList{entry{TypeOf(m.Type())}}), len(pairs), len(pairs))
	for i, pair := range pairs {
		entries.Index(i).Field(0).Set(pair[0])
		entries.Index(i).Field(1).Set(pair[1])
	}
	return entries
}

// maxKeyDepth is how many pointers compareKeys follows, since they may form a cycle.
const maxKeyDepth = 4

// compareKeys orders two values of one type by their contents.
func compareKeys(a, b reflect.Value, depth int) int {
	switch kind := a.Kind(); {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case kind == reflect.String:
		return cmp.Compare(a.String(), b.String())
	case kind == reflect.Bool:
		return compareBools(a.Bool(), b.Bool())
	case kind == reflect.Pointer || kind == reflect.Interface:
		if a.IsNil() || b.IsNil() || depth == 0 {
			return compareBools(!a.IsNil(), !b.IsNil())
		}
		a, b = a.Elem(), b.Elem()
		if a.Type() != b.Type() {
			return cmp.Compare(a.Type().String(), b.Type().String())
		}
		return compareKeys(a, b, depth-1)
	case kind == reflect.Array:
		return compareParts(a, b, a.Len(), reflect.Value.Index, depth)
	case kind == reflect.Struct:
		if instant := reflect.TypeFor[time.Time](); a.CanInterface() && a.CanConvert(instant) {
			return a.Convert(instant).Interface().(time.Time).Compare(b.Convert(instant).Interface().(time.Time))
		}
		return compareParts(a, b, a.NumField(), reflect.Value.Field, depth)
	}
	return 0
}

func compareParts(a, b reflect.Value, n int, part func(reflect.Value, int) reflect.Value, depth int) int {
	for i := range n {
		if order := compareKeys(part(a, i), part(b, i), depth); order != 0 {
			return order
		}
	}
	return 0
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}
