//go:build purego

package store

import (
	"reflect"

	"github.com/tyre/tyre/vm"
)

// This file is place_unsafe.go through package reflect, and has its comments there.

const hasAddresses = false

type place struct{ v reflect.Value }

type field []int

func fieldOf(t reflect.Type, indexes []int) (field, reflect.Type) {
	for _, index := range indexes {
		t = t.Field(index).Type
	}
	return indexes, t
}

func placeOf(v reflect.Value) place { return place{v} }

func (p place) value(reflect.Type) reflect.Value { return p.v }

func (p place) field(f field) place {
	for _, index := range f {
		p.v = p.v.Field(index)
	}
	return p
}

func (p place) index(_ *value, i int) place { return place{p.v.Index(i)} }

func addressOf[T any](p place) *T {
	if address, ok := p.v.Addr().Interface().(*T); ok {
		return address
	}
	return p.v.Addr().Convert(reflect.TypeFor[*T]()).Interface().(*T)
}

func (p place) setString(s string) { p.v.SetString(s) }

func (p place) setInteger(_ uintptr, n uint64) {
	if p.v.CanInt() {
		p.v.SetInt(int64(n))
	} else {
		p.v.SetUint(n)
	}
}

func allocate(v *value) place { return place{reflect.New(v.of).Elem()} }

func (p place) pointTo(element place) place {
	p.v.Set(element.v.Addr())
	return element
}

func (p place) isNil() bool { return p.v.IsNil() }

func (p place) exists() bool { return p.v.IsValid() }

type boxedType struct{}

func boxedTypeOf(reflect.Type) boxedType { return boxedType{} }

func (p place) boxed(boxedType) any { return p.v.Interface() }

func (p place) isFull() bool { return p.v.Len() == p.v.Cap() }

func (p place) grow(_ *target, _ *value, n int) { p.v.Grow(n) }

func (p place) extend(*value) place {
	n := p.v.Len()
	p.v.SetLen(n + 1)
	return place{p.v.Index(n)}
}

func at[T any](s []T, i int) *T { return &s[i] }

func (p place) setSubstring(s string, start, end int) { p.v.SetString(s[start:end]) }

// A Variable is where [Store.BuildLocal] builds.
type Variable struct{ pointer any }

// VariableAt returns the variable that p points to.
func VariableAt[T any](p *T) Variable { return Variable{p} }

// BuildLocal is like [Scratch.Build]. It requires s.Local(), which never holds here.
func (s *Store) BuildLocal(dst Variable, input string, marks []vm.Mark) *Error {
	return s.build(place{reflect.ValueOf(dst.pointer).Elem()}, input, marks, nil)
}

// Replacing reports false, since no Store is Local here.
func (s *Store) Replacing(reflect.Value) (Variable, bool) { return Variable{}, false }

func hidden[T any](s []T) []T { return s }
