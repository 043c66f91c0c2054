package bind

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/fatih/structtag"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// A field is a field of a struct with its tag taken apart.
type field struct {
	plan.Field
	index      int
	pattern    string
	hasPattern bool
	fallback   string // the default tag
	hasDefault bool
	malformed  bool // the tag was meant for us, but does not say what its author thinks
}

func readFields(t plan.Type) []field {
	declared := t.Fields()
	fields := make([]field, len(declared))
	for i, f := range declared {
		fields[i] = field{Field: f, index: i}
		fields[i].readTag()
	}
	return fields
}

func (f *field) readTag() {
	tags, err := structtag.Parse(f.Tag)
	if err != nil {
		// Package reflect would just say that the tag is absent.
		f.malformed = strings.Contains(strings.ToLower(f.Tag), "tyre") || strings.Contains(f.Tag, "default:")
		return
	}
	if tags == nil {
		return
	}
	for _, tag := range tags.Tags() {
		value := strings.Join(append([]string{tag.Name}, tag.Options...), ",")
		switch {
		case tag.Key == "default":
			f.fallback, f.hasDefault = value, true
		case tag.Key == "tyre":
			f.malformed = f.malformed || f.hasPattern || changesMeaning(f.Tag)
			f.pattern, f.hasPattern = value, true
		case strings.EqualFold(strings.TrimLeft(tag.Key, ",;"), "tyre") || strings.TrimLeft(tag.Key, ",;") == "default":
			f.malformed = true
		}
	}
}

// changesMeaning reports whether Go has undone an escape that was meant for the
// pattern: \b has become a backspace, or \x2e a dot that matches anything.
func changesMeaning(tag string) bool {
	_, rest, _ := strings.Cut(tag, `tyre:"`)
	for rest != "" && rest[0] != '"' {
		char, _, tail, err := strconv.UnquoteChar(rest, '"')
		if err != nil {
			return false
		}
		if rest[0] == '\\' && rest[1] != '\\' && strings.ContainsRune("\b\\.+*?()|[]{}^$!", char) {
			return true
		}
		rest = tail
	}
	return false
}

// doubleBackslashes returns a tag in which the backslashes of the pattern
// survive Go's unquoting.
func doubleBackslashes(tag string) string {
	before, rest, found := strings.Cut(tag, `tyre:"`)
	if !found {
		return tag
	}
	fixed := []byte(before + `tyre:"`)
	for ; rest != "" && rest[0] != '"'; rest = rest[1:] {
		if strings.HasPrefix(rest, `\\`) || strings.HasPrefix(rest, `\"`) {
			fixed, rest = append(fixed, '\\'), rest[1:]
		} else if rest[0] == '\\' {
			fixed = append(fixed, '\\')
		}
		fixed = append(fixed, rest[0])
	}
	return string(fixed) + rest
}

func (b *binder) malformedTag(f field) *Error {
	b.source = f.Tag
	fixed := field{Field: plan.Field{Tag: doubleBackslashes(f.Tag)}}
	if fixed.readTag(); fixed.malformed {
		return b.errorf(0, `tag %s is malformed: write tyre:"pattern" once, with a space before any other key, \" for a quote and \\ for a backslash`, quote.Code(f.Tag))
	}
	err := b.errorf(0, "tag %s needs its backslashes doubled, because Go unquotes it first: write `%s`", quote.Code(f.Tag), fixed.Tag)
	err.FixedTag = fixed.Tag
	return err
}

func isOneOf(f field) bool {
	t := embeddedType(f)
	return t != nil && t.PkgPath() == TyrePath && t.Name() == "OneOf"
}

// HasTags reports whether t is a struct whose layout is its format.
func HasTags(t plan.Type) bool { return hasTags(t, readFields(t)) }

func hasTags(t plan.Type, fields []field) bool {
	return declaresTags(fields, map[plan.Type]bool{t: true})
}

func declaresTags(fields []field, seen map[plan.Type]bool) bool {
	return slices.ContainsFunc(fields, func(f field) bool {
		if f.hasPattern || f.malformed && !strings.HasPrefix(f.Tag, "default:") || isOneOf(f) {
			return true
		}
		inner := embeddedType(f)
		if inner == nil || seen[inner] {
			return false
		}
		seen[inner] = true
		return declaresTags(readFields(inner), seen)
	})
}

// embeddedType returns the type that f embeds, by value or by pointer, or nil.
func embeddedType(f field) plan.Type {
	switch {
	case !f.Embedded:
		return nil
	case f.Type.Kind() == reflect.Pointer:
		return f.Type.Elem()
	}
	return f.Type
}

// byTags returns the format that the tags of a struct declare.
func (b *binder) byTags(t *typeInfo) (*plan.Value, *Error) {
	v := &plan.Value{Kind: plan.Frame, Type: t.Type}
	isChoice := slices.ContainsFunc(t.fields, isOneOf)
	var parts []*compile.Regex
	name := ""
	for _, f := range t.fields {
		inner := embeddedType(f)
		inlined := inner != nil && !f.hasPattern && !f.malformed && hasTags(inner, b.info(inner).fields)
		if !inlined && !f.hasPattern && !f.malformed {
			continue
		}
		target := &plan.Target{Name: f.Name, Field: []int{f.index}}
		if inlined {
			target.Name, f.pattern = "", "{}"
		}
		outer := b.enterField(t.Type, f.index, target.Name)
		part, err := b.taggedField(f, target, isChoice)
		if err != nil {
			return nil, err
		}
		b.place = outer
		// Text that belongs to no field is reported as the end of the field before it.
		if f.Name != "_" {
			name, v.Targets = target.Name, append(v.Targets, target)
		}
		parts = append(parts, plan.Sequence(name, part))
	}
	if len(parts) == 0 {
		return nil, b.errorf(0, "%v is a choice with nothing to choose from: give its fields tyre tags", t)
	}
	if v.Body = plan.Sequence("", parts...); isChoice {
		v.Body = &compile.Regex{Op: compile.Alt, Subs: parts}
	}
	return v, nil
}

func (b *binder) taggedField(f field, target *plan.Target, isCase bool) (*compile.Regex, *Error) {
	if f.malformed {
		return nil, b.malformedTag(f)
	}
	n, err := b.parse(f.pattern)
	if err != nil {
		return nil, err
	}
	t := b.info(f.Type)
	settable := f.Exported || f.Embedded && !f.hasPattern && t.form == tagged
	switch {
	case isCase && (f.Name == "_" || t.form != pointer && t.form != flag):
		err := b.errorf(0, "a field of a OneOf must be a named pointer or tyre.Flag, to show whether it was chosen: use *%v", t)
		err.NeedsPointer = f.Name != "_"
		return nil, err
	case f.Name == "_":
		return b.discard(n, t)
	case !settable && f.Embedded:
		return nil, b.errorf(0, "the embedded field %s is unexported and cannot be set: export its type, or give the field a name", f.Name)
	case !settable:
		return nil, b.errorf(0, "the field is unexported and cannot be set: start its name with a capital, or name it _ to keep nothing")
	case isCase:
		return b.caseOfChoice(n, t, target)
	case f.pattern == "":
		return nil, b.errorf(0, "the tag is empty, so the field would be too: write {} for the pattern of its type, or remove the tag")
	}
	items, err := b.marked(n, t)
	if err != nil {
		return nil, err
	}
	r := b.receiverFor(t, &f, target)
	if n.Named && t.takesNames() {
		r.takeWhole()
	}
	return b.fill(items, r)
}

func (b *binder) caseOfChoice(n *pattern.Node, t *typeInfo, target *plan.Target) (*compile.Regex, *Error) {
	if t.form == flag {
		body, err := b.discard(n, t)
		if err != nil {
			return nil, err
		}
		target.Hold = plan.Flag
		return target.Put(occurrence(body)), nil
	}
	v, err := b.whole(n, b.elem(t))
	if err != nil {
		return nil, err
	}
	target.Hold = plan.Pointer
	return target.Put(v), nil
}

// discard returns the regex that matches n and keeps nothing. Holes take
// their pattern from t if it has one.
func (b *binder) discard(n *pattern.Node, t *typeInfo) (*compile.Regex, *Error) {
	if n.Named {
		return nil, b.errorf(n.Pos, "pattern %s names a value where none is kept: remove the name", b.quoted())
	}
	if err := b.measure(t); err != nil {
		return nil, err
	}
	for t.form >= pointer && t.form <= array {
		t = b.elem(t)
	}
	if !t.form.atomic() {
		t = b.info(anyType)
	}
	re, err := b.unmarked(n, t)
	if err != nil {
		return nil, err
	}
	return plan.Wrap(compile.Ignore, re), nil
}

func (b *binder) unmarked(n *pattern.Node, t *typeInfo) (*compile.Regex, *Error) {
	switch n.Op {
	case pattern.Keep:
		return b.unmarked(n.Subs[0], t)
	case pattern.Hole:
		v, err := b.hole(n, t)
		if err != nil {
			return nil, err
		}
		return v.Body, nil
	}
	subs := make([]*compile.Regex, len(n.Subs))
	for i, sub := range n.Subs {
		var err *Error
		if subs[i], err = b.unmarked(sub, t); err != nil {
			return nil, err
		}
	}
	return n.Around(subs), nil
}
