// Package gostruct derives a struct type from a pattern with named marks. The
// command decodes into such types, and prints them as Go source.
// For `{host} {status:int}( {user})?` the type is
//
//	struct {
//		Host   string  `json:"host"`
//		Status int64   `json:"status"`
//		User   *string `json:"user,omitempty"`
//	}
//
// and the pattern that fills it is `{Host} {Status:int}( {User})?`.
//
//	gostruct.go  makes the two from a pattern, and grok.go from grok expressions
//	names.go     names the fields
//	file.go      prints them, with the pattern in tags if inorder.go or tags.go can put it there
//	unbox.go     makes the struct that decode fills in place of a map
package gostruct

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A Struct is a struct type, and the pattern that fills it.
type Struct struct {
	Type    reflect.Type // its json tags hold the keys
	Pattern string       // its marks name the fields
}

// Gaps says what becomes of an element that a list leaves out, as "502, -, 200" does.
type Gaps bool

// A map cannot keep gaps, and a slice of pointers can.
const (
	DropGaps Gaps = false
	KeepGaps Gaps = true
)

// Of returns the struct that holds what src puts in a map[string]any.
func Of(src string, dialect pattern.Dialect, gaps Gaps) (*Struct, error) {
	if dialect == pattern.Plain {
		src = fromRegexp(src)
	}
	asMap, err := tyre.Literal[map[string]any](src)
	if err != nil {
		return nil, err
	}
	n, _ := pattern.Parse(src, pattern.Marks) // it has just compiled
	var fields []reflect.StructField
	names, nameOf := newNames(), map[string]string{}
	record := (*core.Handle[map[string]any])(asMap).Codec().Value
	for _, target := range record.Targets {
		key, t := target.Name, valueType(target)
		isList := target.Hold == plan.AnyList
		if isList && t != anyType && gaps == KeepGaps && hasGaps(n, key, false) {
			t = reflect.PointerTo(t)
		}
		t = fieldType(t, isList, !alwaysFills(record.Body, target))
		nameOf[key] = names.add(key)
		fields = append(fields, field(nameOf[key], key, t))
	}
	var edits []edit
	for _, mark := range marks(n) {
		at := nameOffset(src, mark)
		edits = append(edits, edit{at, at + len(mark.Name), nameOf[mark.Name]})
	}
	return &Struct{reflect.StructOf(fields), apply(src, 0, len(src), edits)}, nil
}

// fieldType returns the type of a field whose values are of type t. An any holds
// a list, or nothing, by itself.
func fieldType(t reflect.Type, isList, isOptional bool) reflect.Type {
	switch {
	case t == anyType:
		return t
	case isList:
		return reflect.SliceOf(t)
	case isOptional:
		return reflect.PointerTo(t)
	}
	return t
}

// field returns a field that JSON writes under key, unless it is absent.
func field(name, key string, t reflect.Type) reflect.StructField {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Interface:
		key += ",omitempty"
	case reflect.Struct:
		if t.Name() == "" {
			key += ",omitzero"
		}
	}
	return reflect.StructField{Name: name, Type: t, Tag: reflect.StructTag("json:" + strconv.Quote(key))}
}

// unsignedTypes has the counterpart of each type that an integer's field can have.
var unsignedTypes = map[reflect.Type]reflect.Type{
	reflect.TypeFor[*int64]():   reflect.TypeFor[*uint64](),
	reflect.TypeFor[[]*int64](): reflect.TypeFor[[]*uint64](),
}

// WithUnsignedCounts returns s with a uint64 for each integer whose pattern has no
// sign, as that of a count of Zeek has not. Those go beyond the greatest int64.
func (s *Struct) WithUnsignedCounts() *Struct {
	fields := reflect.VisibleFields(s.Type)
	for i, f := range fields {
		if t := unsignedTypes[f.Type]; t != nil && strings.Contains(s.Pattern, "(?<"+f.Name+`:int>\d+)`) {
			fields[i].Type = t
		}
	}
	return &Struct{Type: reflect.StructOf(fields), Pattern: s.Pattern}
}

// Compile returns the format that reads s.
func (s *Struct) Compile(options []tyre.Option) (*tyre.Format[any], error) {
	v, misfit := bind.Literal(plan.TypeOf(s.Type), s.Pattern, pattern.Marks, core.Configure(options))
	if misfit != nil {
		return nil, misfit.Err
	}
	codec, err := core.New(v)
	if err != nil {
		return nil, err
	}
	return (*tyre.Format[any])(core.NewHandle[any](codec.Boxed())), nil
}

var anyType = reflect.TypeFor[any]()

// valueType returns the type of the values that an entry of a map[string]any
// gets, or any if they differ.
func valueType(target *plan.Target) (t reflect.Type) {
	for _, slot := range target.Slots {
		of := plan.Reflect(unbox(slot.Value).Type)
		if t != nil && t != of {
			return anyType
		}
		t = of
	}
	return t
}

// alwaysFills reports whether every match of re gives t a value.
func alwaysFills(re *compile.Regex, t *plan.Target) bool {
	return count.PerMatch(re, func(part *compile.Regex) (count.Range, bool) {
		if slot, ok := part.Func.(*plan.Slot); ok && slot.Target == t {
			return count.Exactly(1), false
		}
		return count.Range{}, true
	}).Least > 0
}

// hasGaps reports whether a repeat in n holds a choice between key and no value: (-|{key})*.
func hasGaps(n *pattern.Node, key string, isRepeated bool) bool {
	isKey := func(sub *pattern.Node) bool { return sub.Name == key }
	isBlank := func(sub *pattern.Node) bool { return !sub.Marked }
	if isRepeated && n.Op == pattern.Alt && slices.ContainsFunc(marks(n), isKey) && slices.ContainsFunc(n.Subs, isBlank) {
		return true
	}
	isRepeated = isRepeated || n.Op == pattern.Repeat && n.Max != 1
	return slices.ContainsFunc(n.Subs, func(sub *pattern.Node) bool { return sub.Marked && hasGaps(sub, key, isRepeated) })
}

// marks returns the marks in n, in the order of the source.
func marks(n *pattern.Node) (all []*pattern.Node) {
	if n.IsMark() {
		all = append(all, n)
	}
	for _, sub := range n.Subs {
		if sub.Marked {
			all = append(all, marks(sub)...)
		}
	}
	return all
}

// nameOffset returns where the name of a mark is. The mark's own position may be
// that of parentheses around it.
func nameOffset(src string, mark *pattern.Node) int {
	return mark.Pos + strings.IndexAny(src[mark.Pos:], "{<") + 1
}

// An edit replaces a stretch of a pattern.
type edit struct {
	from, to int
	text     string
}

// apply returns src[from:to] with the edits, which are in order and lie within it.
func apply(src string, from, to int, edits []edit) string {
	var b strings.Builder
	for _, e := range edits {
		b.WriteString(src[from:e.from] + e.text)
		from = e.to
	}
	return b.String() + src[from:to]
}

// fromRegexp returns an expression of package regexp in the pattern language,
// where an exclamation mark and some braces need a backslash.
func fromRegexp(expr string) string {
	var b strings.Builder
	for expr != "" {
		size := 1
		switch {
		case strings.HasPrefix(expr, `\Q`):
			quoted, _, _ := strings.Cut(expr, `\E`)
			size = len(quoted)
		case expr[0] == '\\':
			size = min(2, len(expr))
			if strings.HasPrefix(expr[size:], "{") && strings.Contains("pPx", expr[1:2]) {
				size++ // \p{Greek}
			}
		case expr[0] == '!', expr[0] == '{' && strings.IndexAny(expr[1:], "0123456789") != 0: // a{2} is a count in both
			b.WriteByte('\\')
		}
		b.WriteString(expr[:size])
		expr = expr[size:]
	}
	return b.String()
}
