package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/typing/plan"
)

// This file computes the shape of a Go type. That of map[string][]*int is
//
//	list(sequence(value, list(optional(value))))
//
// A type with a format of its own, such as a struct with tags, is a leaf: one
// hole stands for all of it.

// TyrePath is the import path of the package that declares the structural types.
const TyrePath = "github.com/tyre/tyre"

// Title returns the name by which errors call a value of type t, if it has one.
func Title(t plan.Type) string {
	if t.Kind() == reflect.Pointer && t.Name() == "" {
		t = t.Elem()
	}
	if t.PkgPath() == "" || t.PkgPath() == TyrePath {
		return ""
	}
	name, _, _ := strings.Cut(t.Name(), "[")
	return name
}

// A form is the part that a type plays in the rules.
type form uint8

const (
	// Values: one mark makes one of these.
	unusable  form = iota // a channel, say: emitting a mark for it is an error
	given                 // by the option Use
	union                 // an interface with cases
	tagged                // a struct with tags
	patterned             // has the method TyrePattern
	text                  // converted from its text: a string, a number, a time
	dynamic               // any
	span
	unit // struct{}
	char

	// Optionals.
	flag
	pointer
	null // sql.Null[T] and its older kin

	// Lists.
	count
	slice
	array
	entries // a map

	either // the choice
	tuple  // the sequence: a struct without tags
)

// atomic reports whether one mark makes a value of this form.
func (f form) atomic() bool { return f <= char }

func (f form) shapeKind() shapeKind {
	switch f {
	case unit:
		return unitShape
	case flag, pointer, null:
		return optionalShape
	case count, slice, array, entries:
		return listShape
	case either:
		return choiceShape
	case tuple:
		return sequenceShape
	}
	return valueShape
}

// A typeInfo is one node of that tree.
type typeInfo struct {
	plan.Type
	form    form
	plain   *typeInfo // for the forms given to patterned: the same type without that format
	fields  []field
	isEntry bool // of a map
	table   *typeTable

	pattern    string // for patterned
	patternErr error

	own    *plan.Value // the format that the type declares, once emitted
	active bool        // a walk is within this type, so to meet it again is recursion

	// Set by measure.
	measured    bool
	subs        []*typeInfo // the element, the two sides, or the fields that take a position
	depth       int         // how many lists deep it is: 2 for map[string][]int
	readsTree   bool        // it holds a Char, a Flag or a Count
	looksInside bool        // it holds one of those, an Either or a struct of several fields: see rule 9
}

// A typeTable holds the one typeInfo of each type, under one set of options.
// The shapes are computed on demand, since a struct may have fields that no
// mark names and that have no finite shape.
type typeTable struct {
	*Config
	infos   map[plan.Type]*typeInfo
	nesting int // how many types are active
}

func newTypeTable(config *Config) *typeTable {
	return &typeTable{Config: config, infos: map[plan.Type]*typeInfo{}}
}

var (
	anyType  = plan.TypeFor[any]()
	unitType = plan.TypeFor[struct{}]()
)

func (table *typeTable) info(t plan.Type) *typeInfo {
	info := table.infos[t]
	if info != nil {
		return info
	}
	info = &typeInfo{Type: t, form: plainForm(t), fields: readFields(t), table: table}
	declare := func(f form) { info = &typeInfo{Type: t, form: f, plain: info, fields: info.fields, table: table} }
	if src, has, err := t.Pattern(); has {
		declare(patterned)
		info.pattern, info.patternErr = src, err
	}
	if hasTags(t, info.fields) {
		declare(tagged)
	}
	if _, ok := table.Unions[t]; ok {
		declare(union)
	}
	if _, ok := table.Formats[t]; ok {
		declare(given)
	}
	table.infos[t] = info
	return info
}

// bare returns t without any format that it declares or is given.
func (t *typeInfo) bare() *typeInfo {
	for t.plain != nil {
		t = t.plain
	}
	return t
}

func plainForm(t plan.Type) form {
	name, _, _ := strings.Cut(t.Name(), "[")
	switch t.PkgPath() {
	case TyrePath:
		if f, ok := structuralForms[name]; ok {
			return f
		}
	case "database/sql":
		if strings.HasPrefix(name, "Null") && t.Kind() == reflect.Struct {
			return null
		}
	}
	if textKindOf(t) != notText {
		return text
	}
	switch t.Kind() {
	case reflect.Interface:
		if t.Name() == "" && (t.String() == "interface {}" || t.String() == "any") {
			return dynamic
		}
	case reflect.Pointer:
		return pointer
	case reflect.Slice:
		return slice
	case reflect.Array:
		return array
	case reflect.Map:
		return entries
	case reflect.Struct:
		if len(t.Fields()) == 0 {
			return unit
		}
		return tuple
	}
	return unusable
}

var structuralForms = map[string]form{"Char": char, "Span": span, "Flag": flag, "Count": count, "Either": either}

// takesNames reports whether named marks can fill the fields or keys of t.
func (t *typeInfo) takesNames() bool {
	switch t.bare().form {
	case tuple, unit:
		return !t.isEntry
	case entries:
		return t.Key().Kind() == reflect.String
	case text: // a struct whose UnmarshalText calls this package, perhaps
		return t.Kind() == reflect.Struct && textKindOf(t.Type) == unmarshalerKind
	}
	return false
}

func (t *typeInfo) isPlainString() bool { return t.form == text && textKindOf(t.Type) == stringKind }

// isDefinedAs reports whether the option Define has given format a meaning for t.
func (t *typeInfo) isDefinedAs(format string) bool { return t.table.definition(format, t.Type) != nil }

// isStruct reports whether t is a struct without tags that the user declared.
func (t *typeInfo) isStruct() bool { return t.form == tuple && !t.isEntry }

func (t *typeInfo) isPointer() bool { return t.form == pointer || t.form == null }

// hasElem reports whether t is a pointer, or a container of values of some type.
func (t *typeInfo) hasElem() bool {
	return t.isPointer() || t.form == slice || t.form == array || t.form == entries
}

// elem returns the type of the values that t points to or contains.
func (t *typeInfo) elem() *typeInfo {
	switch t.form {
	case null:
		return t.table.info(t.fields[0].Type)
	case entries:
		entry := t.table.info(plan.EntryOf(t.Type))
		entry.isEntry = true
		return entry
	}
	return t.table.info(t.Elem())
}

// unwrapped returns what t is made of, behind any pointers and structs of one field.
func (t *typeInfo) unwrapped() *typeInfo {
	for len(t.subs) == 1 && t.form.shapeKind() != listShape {
		t = t.subs[0]
	}
	return t
}

// positions returns the fields of a tuple that values fill: the exported ones, but for any struct{}.
func (t *typeInfo) positions() []field {
	return slices.DeleteFunc(slices.Clone(t.fields), func(f field) bool { return !f.Exported || plainForm(f.Type) == unit })
}

// subTypes returns the types that a value of t is made of by position.
func (t *typeInfo) subTypes() []*typeInfo {
	var parts []*typeInfo
	switch {
	case t.hasElem():
		parts = append(parts, t.elem())
	case t.form == either:
		parts = append(parts, t.table.info(t.fields[0].Type), t.table.info(t.fields[1].Type))
	case t.form == tuple:
		for _, f := range t.positions() {
			parts = append(parts, t.table.info(f.Type))
		}
	}
	return parts
}

// measure computes the whole tree below t. It must come before anything else
// walks that tree, because it is what refuses a type that holds itself.
func (t *typeInfo) measure() error {
	if t.measured {
		return nil
	}
	if !t.form.atomic() {
		err := t.measureSubs()
		switch {
		case err != nil && !t.table.isDefinedFor(t.Type):
			return err
		case err != nil: // a function from Define can make it all the same
			t.form, t.subs, t.depth = unusable, nil, 0
		}
	}
	if t.form.shapeKind() == listShape && t.form != array { // an array needs no repeat: `{}:{}` fills it
		t.depth++
	}
	t.readsTree = t.readsTree || t.form == char || t.form == flag || t.form == count
	t.looksInside = t.looksInside || t.readsTree || len(t.subs) > 1
	t.measured = true
	return nil
}

func (t *typeInfo) measureSubs() error {
	if err := t.enter(); err != nil {
		return err
	}
	defer t.leave()
	t.subs = t.subTypes()
	for _, sub := range t.subs {
		if err := sub.measure(); err != nil {
			return err
		}
		t.depth = max(t.depth, sub.depth)
		t.readsTree = t.readsTree || sub.readsTree
		t.looksInside = t.looksInside || sub.looksInside
	}
	return nil
}

// maxTypeDepth is far more than any record nests, and keeps recursion shallow.
const maxTypeDepth = 100

var errTooDeep = fmt.Errorf("types nest more than %d deep: flatten them", maxTypeDepth)

// enter notes that a walk over types is within t, until leave is called.
func (t *typeInfo) enter() error {
	switch {
	case t.active:
		return fmt.Errorf("%v holds itself, and a recursive format is not regular: keep the inner part as a string and decode that in a second step", t)
	case t.table.nesting == maxTypeDepth:
		return errTooDeep
	}
	t.active = true
	t.table.nesting++
	return nil
}

func (t *typeInfo) leave() {
	t.active = false
	t.table.nesting--
}

// String returns the type as Go writes it, cut short if it is a long struct literal.
func (t *typeInfo) String() string {
	const maxLength = 100 // about a line
	s := t.Type.String()
	if len(s) > maxLength {
		return strings.ToValidUTF8(s[:maxLength], "") + "..."
	}
	return s
}
