package store

import "reflect"

// A StringField reads one string of a struct type for package unparse, in a
// fraction of the time that package reflect takes.
type StringField struct{ field field }

// StringFieldOf returns the field of t at a path of indexes. It must be a string.
func StringFieldOf(t reflect.Type, path []int) StringField {
	f, _ := fieldOf(t, path)
	return StringField{f}
}

// In returns the field of v, which is an addressable value of that struct type.
func (f StringField) In(v reflect.Value) string { return placeOf(v).field(f.field).getString() }
