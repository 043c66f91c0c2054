// Package plan says how the parts of a match become a Go value.
//
// A typed regex finds the parts. Each of its Conv nodes has a [Slot] for its
// function, which says what [Value] the part builds and which [Target] of the
// enclosing value receives it. Tags, literals and combinators all build this;
// package store follows it to decode, and package unparse to encode.
package plan

import (
	"reflect"
	"sync/atomic"

	"github.com/tyre/tyre/compile"
)

// A Value says what text a value of some type has, and how to build the value
// from it. It may be a part of many formats, so it does not change once built.
type Value struct {
	Kind Kind
	Type Type
	Body *compile.Regex // what it matches

	Text    Text      // for Converted
	Targets []*Target // for Frame
	Inner   *Value    // for Mapped; it has the same Body
	Mapping *Mapping  // for Mapped

	// Outline, if not nil, gives the shape of a Frame or a Mapped whose Body or
	// Type would obscure it: that of x(,x)* is just a list.
	Outline func() Shape

	// Notes are the warnings about how its pattern is spelled.
	Notes []Note

	// Ungrouped is the source of the class or repeat that a Converted keeps, if
	// that has no parentheses: `[a-z]+` for `[A-Z][a-z]+!`. It serves for a warning.
	Ungrouped string

	// Writer is where package unparse keeps what it derives from a whole format,
	// so that formats which are only read do not pay for it.
	Writer atomic.Value
}

// A Note is a warning about a pattern that probably means something else.
type Note struct {
	Field   string // a path within the value; may be empty
	Message string
	Input   string // one that shows it, if there is one
}

// Noting adds notes to v, which must be new if there are any, and returns v.
func (v *Value) Noting(notes []Note) *Value {
	if len(notes) > 0 {
		v.Notes = append(v.Notes, notes...)
	}
	return v
}

// A Kind is a way of building a value.
//
// The slots in the Body of a Frame fill its Targets. Those in the Body of a
// Converted, a Span or a Unit are nested named marks, which fill targets of the
// nearest Frame around them.
type Kind uint8

// The kinds.
const (
	Converted Kind = iota // from the text, by Text
	Char                  // the one character of the text
	Span                  // the offsets of the text
	Unit                  // nothing: only that it occurs can matter
	Frame                 // a zero value whose Targets are then filled
	Mapped                // from Inner, by Mapping
)

// A Mapping turns one value into another. Each function sets dst, which is
// addressable and zero, from src, which is addressable and must not be retained.
type Mapping struct {
	Forward  func(dst, src reflect.Value) error
	Backward func(dst, src reflect.Value) error // nil if there is no way back; an error if src has none

	// OneWay, if not nil, is the error for writing a value when there is no Backward.
	OneWay error

	// Fields, if not nil, lists the only fields of dst, a struct, that Forward sets.
	Fields []int

	// FromTexts, if not nil, is a quicker way to the same dst, for a src that is a
	// struct of texts. It gets the last text of each field, or "", must not retain
	// the slice, and returns a map[string]string or a map[string]any.
	FromTexts func(texts []string) (any, error)
}

// A Target is a place in the value of a Frame that receives values.
type Target struct {
	Name  string // for messages; may be empty
	Field []int  // as for reflect.Value.FieldByIndex; empty for the value itself
	Keyed bool   // the place is the entry Name of the value, which is a map
	Hold  Hold

	// Default, if not nil, is put here when the frame ends and nothing else was.
	Default *Default

	Slots []*Slot // those that fill it, as Put has made them
	Notes []Note  // the warnings about marks that were meant for it, and give it nothing
}

// A Hold is the way in which a target takes the values put there.
type Hold uint8

// The holds, by the type of the target and what each value does to it.
const (
	One     Hold = iota // T: becomes the value
	Pointer             // *T: points to it
	Null                // sql.Null[T] or the like: holds it, and is valid
	Slice               // []T: grows by it
	Array               // [n]T: has its next element set
	Entries             // map[K]V: gains the entry; the value is of type EntryOf(map)
	AnyList             // any: is a []any that grows by it
	Flag                // tyre.Flag: becomes true; the value is a Unit
	Count               // tyre.Count: grows by one; the value is a Unit
	Left                // tyre.Either: has Left set
	Right               // tyre.Either: has Right and IsRight set
)

// A Default is the text of an absent value.
type Default struct {
	Text  string
	Value *Value // a Converted or a Char, perhaps within a Mapped
}

// Set converts d into dst, which is addressable and zero.
func (d *Default) Set(dst reflect.Value) error {
	switch v := d.Value; v.Kind {
	case Char:
		dst.SetInt(int64([]rune(d.Text)[0]))
		return nil
	case Mapped:
		inner := reflect.New(Reflect(v.Inner.Type)).Elem()
		if err := v.Inner.Text.Set(inner, d.Text); err != nil {
			return err
		}
		return v.Mapping.Forward(dst, inner)
	}
	return d.Value.Text.Set(dst, d.Text)
}

// A Slot is the function of a Conv: it builds Value and gives it to Target.
type Slot struct {
	Target *Target
	Value  *Value
}

// String describes the slot for people who read a machine.
func (s *Slot) String() string {
	what := "occurrence"
	if s.Value.Kind != Unit {
		what = s.Value.Type.String()
	}
	if s.Target.Name == "" {
		return what
	}
	return s.Target.Name + " " + what
}

// Put returns the typed regex that matches v and gives it to t. It belongs in
// the Body of the Frame that has t.
func (t *Target) Put(v *Value) *compile.Regex {
	slot, conv := &Slot{t, v}, Wrap(compile.Conv, v.Body)
	t.Slots = append(t.Slots, slot)
	conv.Func = slot
	return conv
}

// Map returns the value of type t that m makes from v.
func (v *Value) Map(t Type, m *Mapping) *Value {
	return &Value{Kind: Mapped, Type: t, Body: v.Body, Inner: v, Mapping: m}
}

// Unmapped returns the value from which the mappings of v make it, or v if it has none.
func (v *Value) Unmapped() *Value {
	for v.Kind == Mapped {
		v = v.Inner
	}
	return v
}

// Box returns v as a value of the interface type t.
func (v *Value) Box(t Type) *Value { return v.Map(t, boxing) }

var boxing = &Mapping{
	Forward: func(dst, src reflect.Value) error {
		dst.Set(src)
		return nil
	},
	Backward: func(dst, src reflect.Value) error {
		if src.IsNil() && dst.Kind() == reflect.Interface {
			return nil
		}
		if have := reflect.TypeOf(src.Interface()); have != dst.Type() && (dst.Kind() != reflect.Interface || !have.Implements(dst.Type())) {
			return &CaseError{Want: dst.Type(), Have: have}
		}
		dst.Set(src.Elem())
		return nil
	},
}

// A CaseError says that an interface holds another type than a part writes.
type CaseError struct{ Want, Have reflect.Type }

func (e *CaseError) Error() string {
	if e.Have == nil {
		return "it is nil, but the pattern needs type " + e.Want.String()
	}
	return "its type is " + e.Have.String() + ", but the pattern needs " + e.Want.String()
}

// Wrap returns a typed regex of one part, such as a Group or an Ignore.
func Wrap(op compile.Op, sub *compile.Regex) *compile.Regex {
	both := new(struct { // one allocation in place of two
		compile.Regex
		subs [1]*compile.Regex
	})
	both.subs[0] = sub
	both.Op, both.Subs = op, both.subs[:]
	return &both.Regex
}

// Sequence returns parts one after another. A mismatch among them is reported
// under name, unless that is empty.
func Sequence(name string, parts ...*compile.Regex) *compile.Regex {
	if name == "" && len(parts) == 1 {
		return parts[0]
	}
	return &compile.Regex{Op: compile.Concat, Name: name, Subs: parts}
}

// JoinPath returns the path of the field inner within the field outer.
func JoinPath(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + "." + inner
}

// Derived is the Func of a choice that no pattern spells out. That one of its
// alternatives can never win is nothing to warn of.
type Derived struct{}

func (Derived) String() string { return "derived" }
