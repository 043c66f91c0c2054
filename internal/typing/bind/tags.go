package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/fatih/structtag"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file reads struct tags, and catches those that Go would misread.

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

func malformedTag(f field) *Error {
	fixed := field{Field: plan.Field{Tag: doubleBackslashes(f.Tag)}}
	fixed.readTag()
	if fixed.malformed {
		return &Error{Pattern: f.Tag, Err: fmt.Errorf(`tag %s is malformed: write tyre:"pattern" once, with a space before any other key, \" for a quote and \\ for a backslash`, quote.Code(f.Tag))}
	}
	return &Error{Pattern: f.Tag, FixedTag: fixed.Tag,
		Err: fmt.Errorf("tag %s needs its backslashes doubled, because Go unquotes it first: write %s", quote.Code(f.Tag), quote.WholeCode(fixed.Tag))}
}

// embeds reports whether f embeds the type of package tyre with that name.
func (f field) embeds(name string) bool {
	t := embeddedType(f)
	return t != nil && t.PkgPath() == TyrePath && t.Name() == name
}

func isOneOf(f field) bool    { return f.embeds("OneOf") }
func isAnyOrder(f field) bool { return f.embeds("AnyOrder") }
func isInOrder(f field) bool  { return f.embeds("InOrder") }

// isSeparator reports whether the tag of f is what stands between the other fields.
func isSeparator(f field) bool { return isAnyOrder(f) || isInOrder(f) }

// isMarker reports whether f says how the other fields of its struct go together.
func isMarker(f field) bool { return isOneOf(f) || isSeparator(f) }

// HasTags reports whether t is a struct whose tags declare its format.
func HasTags(t plan.Type) bool { return hasTags(t, readFields(t)) }

func hasTags(t plan.Type, fields []field) bool {
	return declaresTags(fields, map[plan.Type]bool{t: true})
}

func declaresTags(fields []field, seen map[plan.Type]bool) bool {
	return slices.ContainsFunc(fields, func(f field) bool {
		if f.hasPattern || f.malformed && !strings.HasPrefix(f.Tag, "default:") || isMarker(f) {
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
	if !f.Embedded {
		return nil
	}
	return withoutPointer(f.Type)
}

// withoutPointer returns T for *T, and any other type as it is.
func withoutPointer(t plan.Type) plan.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}
