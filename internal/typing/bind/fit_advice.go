package bind

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file says why a pattern and a type differ, and shows a pattern that would
// fit. For `{}:{}:{}` and struct{ H, M int }:
//
//	pattern `{}:{}:{}` has 3 marks, but clock has 2 fields (H, M): give each its own, as in `{}:{}`

// difference returns the message for items that make no value for r.
func (f *fitter) difference(items []*shape, r *receiver) string {
	t := r.elem.unwrapped()
	c := contentsOf(items)
	marks, repeats := c.marks, c.depth > 0
	has := "has " + counted(marks, "mark")
	if repeats {
		has += " and a repeat"
	}
	separator := cmp.Or(f.separatorIn(items), " ")
	if r.takesElements() {
		separator = " "
	}
	example := quote.Code(exampleFor(r.of, separator, 0))
	isRowOfTexts := t.isStruct() && !r.takesElements() && all(t.subs, func(field *typeInfo) bool { return field.form == text })
	if repeat := partsOf(items)[0]; isRowOfTexts && marks == 1 && repeat.repeats() { // for `( +{}){3}`, show ` +{} +{} +{}`
		example = quote.Code(strings.Repeat(f.text(repeat.subs[0].items()), len(t.subs)))
	}
	needs := r.needsMarks(example, repeats)
	if isRowOfTexts && repeats {
		needs += fmt.Sprintf("; or embed tyre.InOrder `tyre:%s` in it, and write {}", strconv.Quote(separator))
	}
	return fmt.Sprintf("pattern %s %s, but %v %s", f.quoted(items...), has, r.of, needs)
}

// needsMarks says what r needs of a pattern, of which example is one. The
// pattern that it was given has a repeat if repeats is set.
func (r *receiver) needsMarks(example string, repeats bool) string {
	switch t := r.elem.unwrapped(); {
	case r.hold == plan.Entries:
		return "needs a key and a value in each entry: mark both, as in " + example + ", or name the marks"
	case t.form == either:
		return "needs two alternatives with a value in each: write them as in " + example
	case !t.isStruct():
		return "needs a mark for each value: write it as in " + example
	case len(t.subs) == 0:
		return "has no field to fill: export the fields that are to be filled"
	case r.takesElements():
		return fmt.Sprintf("has %s in each element: give each its own, as in %s", fieldList(t), example)
	case repeats && t.depth == 0:
		return fmt.Sprintf("has %s, and no list for the repeat to fill: write each out, as in %s", fieldList(t), example)
	default:
		return fmt.Sprintf("has %s: give each its own, as in %s", fieldList(t), example)
	}
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// fieldList returns "2 fields (H, M)".
func fieldList(t *typeInfo) string {
	const maxListed = 4 // enough to recognise the struct by
	var names []string
	for _, f := range t.positions() {
		names = append(names, f.Name)
	}
	if len(names) > maxListed {
		names = append(names[:maxListed-1], "...")
	}
	return fmt.Sprintf("%s (%s)", counted(len(t.subs), "field"), strings.Join(names, ", "))
}

// separatorIn returns the first text that stands between two parts of items, or else
// the text beside the mark in the turn of a final repeat, or else "".
func (f *fitter) separatorIn(items []*shape) string {
	parts := partsOf(items)
	for i := 1; i < len(parts); i++ {
		if text := between(items, parts[i-1], parts[i]); len(text) > 0 {
			return f.text(text)
		}
	}
	if len(parts) == 0 || parts[len(parts)-1].kind != listShape {
		return ""
	}
	turn := parts[len(parts)-1].subs[0].items()
	if n := leadingUnits(turn); n > 0 {
		return f.text(turn[:n])
	}
	if after := turn[1:]; leadingUnits(after) > 0 {
		return f.text(after[:leadingUnits(after)])
	}
	return ""
}

// exampleFor returns a pattern that fits t, with separator between its fields. Each
// level of lists ends its elements with another character, so lists says within how
// many t lies. For a [][]int the pattern is `(({},)*;)*`.
func exampleFor(t *typeInfo, separator string, lists int) string {
	const endings = ";,/&"
	const maxLength = 200 // a message cuts a pattern short well before that
	ending := endings[lists%len(endings):][:1]
	if t.form.shapeKind() == listShape {
		lists++
	}
	var parts []string
	for _, sub := range t.subs {
		part := exampleFor(sub, separator, lists)
		if sub.unwrapped().form == either || t.form == tuple && sub.unwrapped().form == tuple {
			part = "(" + part + ")"
		}
		parts = append(parts, part)
		if len(strings.Join(parts, "")) > maxLength { // a type may double at each level
			break
		}
	}
	switch t.form {
	case char:
		return `\w!`
	case flag:
		return "x!?"
	case count:
		return "x!*"
	case array:
		return fmt.Sprintf("(%s%s){%d}", parts[0], ending, t.Len())
	case slice, entries:
		return "(" + parts[0] + ending + ")*"
	case either:
		return strings.Join(parts, "|")
	case pointer, null:
		return parts[0]
	case tuple:
		if t.isEntry {
			separator = "="
		}
		return strings.Join(parts, separator)
	}
	return "{}"
}
