package output

import (
	"reflect"
	"slices"
	"strings"
)

// A Schema lists the fields of a kind of record, in order.
type Schema struct {
	record  *typeInfo
	columns []field // the fields, with those of nested structs in place of the structs

	envelope *field // see WithEnvelope; may be nil
}

// A field is a named part of a record.
type field struct {
	name string
	key  string // `"name":`
	info *typeInfo

	// get returns the field of a record, or the zero Value if it is left out.
	get func(record reflect.Value) reflect.Value

	// For a field of a struct, these say what get does.
	index    []int
	optional bool // some value leaves it out
}

// StructSchema returns the schema of a struct type, whose fields are named and
// left out as its json tags say.
func StructSchema(t reflect.Type) *Schema { return newSchema(typeInfoOf(t)) }

// MapSchema returns the schema of a map[string]any that has some of the keys.
func MapSchema(keys []string) *Schema { return NestedMapSchema(slices.Collect(slices.Chunk(keys, 1))) }

// NestedMapSchema is like [MapSchema] for a map that holds further maps. Each
// path is the keys that lead to a value.
func NestedMapSchema(paths [][]string) *Schema { return newSchema(mapInfo(paths)) }

func mapInfo(paths [][]string) *typeInfo {
	var keys []string
	tails := map[string][][]string{}
	for _, path := range paths {
		if len(path) == 0 { // a value, though it may be a map in another record
			return dynamicInfo
		}
		if tails[path[0]] == nil {
			keys = append(keys, path[0])
		}
		tails[path[0]] = append(tails[path[0]], path[1:])
	}
	record := &typeInfo{kind: object}
	for _, key := range keys {
		get := func(m reflect.Value) reflect.Value { return reflect.ValueOf(m.Interface().(map[string]any)[key]) }
		record.fields = append(record.fields, field{name: key, key: jsonKey(key), info: mapInfo(tails[key]), get: get})
	}
	return record
}

// KeyedSchema returns the schema of a struct that stands for a map[string]any.
// It has a field for each key, and a nil one is left out.
func KeyedSchema(t reflect.Type, keys []string) *Schema {
	record := &typeInfo{kind: object}
	for i, key := range keys {
		var options []string
		of := t.Field(i).Type
		if of.Kind() == reflect.Pointer || of.Kind() == reflect.Interface {
			options = []string{"omitzero"}
		}
		record.fields = append(record.fields, structField(key, []int{i}, of, options))
	}
	return newSchema(record)
}

// formatKey names the format of a [tyre.Record].
const formatKey = "format"

func newSchema(record *typeInfo) *Schema {
	if record.kind == labelled { // a header cannot know the formats to come
		return &Schema{record: record, columns: []field{
			{name: formatKey, info: textInfo, get: fieldAt([]int{0})},
			{name: "record", info: dynamicInfo, get: fieldAt([]int{1})},
		}}
	}
	if record.kind == pairs { // a header cannot know the keys to come
		whole := func(record reflect.Value) reflect.Value { return record }
		return &Schema{record: record, columns: []field{{name: "pairs", info: record, get: whole}}}
	}
	return &Schema{record: record, columns: flatten(record.fields)}
}

// Columns returns the names of the columns of a CSV or a table.
func (s *Schema) Columns() []string {
	names := make([]string, len(s.columns))
	for i, column := range s.columns {
		names[i] = column.name
	}
	return names
}

func flatten(fields []field) (columns []field) {
	for _, outer := range fields {
		inner := outer.info
		for inner.kind == pointer {
			inner = inner.elem
		}
		if inner.kind != object {
			columns = append(columns, outer)
			continue
		}
		for _, column := range flatten(inner.fields) {
			within := column.get
			column.name = outer.name + "." + column.name
			column.get = func(record reflect.Value) reflect.Value {
				if _, v := resolve(outer.info, outer.get(record)); v.IsValid() {
					return within(v)
				}
				return reflect.Value{}
			}
			columns = append(columns, column)
		}
	}
	return columns
}

// structFields follows the rules of package encoding/json for names, embedded
// structs, omitempty and omitzero.
func structFields(t reflect.Type) (fields []field) {
	var closed [][]int // embedded structs that are fields themselves
	for _, f := range reflect.VisibleFields(t) {
		holdsField := func(index []int) bool { return len(f.Index) > len(index) && slices.Equal(f.Index[:len(index)], index) }
		if slices.ContainsFunc(closed, holdsField) {
			continue
		}
		tag := f.Tag.Get("json")
		name, rest, _ := strings.Cut(tag, ",")
		isStruct := f.Type.Kind() == reflect.Struct || f.Type.Kind() == reflect.Pointer && f.Type.Elem().Kind() == reflect.Struct
		if f.Anonymous && name == "" && isStruct {
			continue // its fields follow, as if they were t's
		}
		closed = append(closed, f.Index)
		if tag == "-" || !f.IsExported() {
			continue
		}
		if name == "" {
			name = f.Name
		}
		fields = append(fields, structField(name, f.Index, f.Type, strings.Split(rest, ",")))
	}
	return fields
}

// structField returns a field of type t whose json tag has the given options.
func structField(name string, index []int, t reflect.Type, options []string) field {
	f := field{name: name, key: jsonKey(name), info: typeInfoOf(t), get: fieldAt(index), index: index}
	omitEmpty := slices.Contains(options, "omitempty") && t.Kind() != reflect.Struct
	f.optional = omitEmpty || slices.Contains(options, "omitzero")
	if f.optional {
		byLength := omitEmpty && (t.Kind() == reflect.Slice || t.Kind() == reflect.Map || t.Kind() == reflect.Array)
		f.get = omitting(f.get, byLength)
	}
	return f
}

func fieldAt(index []int) func(reflect.Value) reflect.Value {
	if i := index[0]; len(index) == 1 {
		return func(record reflect.Value) reflect.Value { return record.Field(i) }
	}
	return func(record reflect.Value) reflect.Value {
		v, _ := record.FieldByIndexErr(index) // absent if it lies behind a nil pointer
		return v
	}
}

// omitting returns value, but with no result in place of an empty or a zero one.
func omitting(value func(reflect.Value) reflect.Value, byLength bool) func(reflect.Value) reflect.Value {
	return func(record reflect.Value) reflect.Value {
		v := value(record)
		if !v.IsValid() || byLength && v.Len() == 0 || !byLength && v.IsZero() {
			return reflect.Value{}
		}
		return v
	}
}

func jsonKey(name string) string {
	var e encoder
	e.quote(name)
	return string(e.buf) + ":"
}
