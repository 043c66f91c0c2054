package gostruct

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file cuts a pattern into a tag for each field:
//
//	{Host} \[{Time:RFC3339}\] (-|{Bytes:int})
//
// becomes "{} ", "\[{:RFC3339}\] " and "(-|{:int})". That needs each field's marks
// to stand together, outside any choice or repeat that holds another field.

// tagged returns s's type with the pattern in its tags, or false if the pattern
// cannot be cut so.
func (s *Struct) tagged() (reflect.Type, bool) {
	n, err := pattern.Parse(s.Pattern, pattern.Marks)
	if err != nil {
		return nil, false
	}
	items := []*pattern.Node{n}
	if n.Op == pattern.Concat && !n.Grouped {
		items = n.Subs
	}
	stretches, ok := s.stretches(items)
	if !ok || len(stretches) != s.Type.NumField() {
		return nil, false
	}
	tags := make([]string, len(stretches))
	for i, stretch := range stretches {
		if s.Type.Field(i).Name != stretch.name {
			return nil, false
		}
		tags[i] = apply(s.Pattern, stretch.from, stretch.to, stretch.edits)
		if i > 0 && strings.HasPrefix(s.Pattern, dotAll) && strings.Contains(tags[i], ".") {
			tags[i] = dotAll + tags[i]
		}
	}
	t := s.withTags(tags, "")
	return t, s.matchesAs(t)
}

// withTags returns s's type with a tyre tag before the others of each field. With a
// separator it embeds tyre.InOrder, under which the tag "{}" goes without saying.
func (s *Struct) withTags(tags []string, separator string) reflect.Type {
	tyreTag := func(pattern string) reflect.StructTag { return reflect.StructTag("tyre:" + strconv.Quote(pattern)) }
	var fields []reflect.StructField
	if separator != "" {
		fields = append(fields, reflect.StructField{Name: "InOrder", Type: reflect.TypeFor[tyre.InOrder](), Anonymous: true, Tag: tyreTag(separator)})
	}
	for i, tag := range tags {
		f := s.Type.Field(i)
		if separator == "" || tag != "{}" {
			f.Tag = tyreTag(tag) + " " + f.Tag
		}
		fields = append(fields, f)
	}
	return reflect.StructOf(fields)
}

// dotAll begins a pattern that was translated from grok.
const dotAll = "(?s)"

// A stretch is the part of a pattern that belongs to one field.
type stretch struct {
	name     string
	from, to int
	edits    []edit // they take the name out of its marks
}

// stretches cuts a sequence between its fields: after the last space there, so
// that an opening quote or bracket goes with its value.
func (s *Struct) stretches(items []*pattern.Node) (all []stretch, ok bool) {
	cut := 0
	for _, item := range items {
		inItem := marks(item)
		if len(inItem) == 0 {
			if len(all) > 0 && s.Pattern[item.Pos] == ' ' {
				cut = item.End
			}
			continue
		}
		name := inItem[0].Name
		isOtherField := func(mark *pattern.Node) bool { return mark.Name != name }
		holdsMarks := func(mark *pattern.Node) bool { return mark.Op == pattern.Keep && mark.Subs[0].Marked }
		if slices.ContainsFunc(inItem, isOtherField) || slices.ContainsFunc(inItem, holdsMarks) {
			return nil, false
		}
		if len(all) == 0 || all[len(all)-1].name != name {
			if len(all) > 0 {
				all[len(all)-1].to = cut
			}
			all = append(all, stretch{name: name, from: cut, to: len(s.Pattern)})
		}
		current := &all[len(all)-1]
		for _, mark := range inItem {
			current.edits = append(current.edits, s.unnamed(mark)...)
		}
		cut = item.End
	}
	return all, true
}

// unnamed returns the edits that take the name out of a mark.
func (s *Struct) unnamed(mark *pattern.Node) []edit {
	at := nameOffset(s.Pattern, mark)
	end := at + len(mark.Name)
	if mark.Op == pattern.Hole || mark.Format != "" {
		return []edit{{at, end, ""}}
	}
	// (?<Name>X) becomes (X)!.
	opening, closing := strings.LastIndex(s.Pattern[:at], "("), mark.Subs[0].End
	return []edit{{opening, end + len(">"), "("}, {closing, closing + len(")"), ")!"}}
}

// matchesAs reports whether the tags of t match just what s's pattern does. They
// do not if a flag such as (?i) was meant for later fields, since it ends with its tag.
func (s *Struct) matchesAs(t reflect.Type) bool {
	byTags, misfit := bind.Own(plan.TypeOf(t), new(bind.Config))
	byPattern, err := s.Compile(nil)
	return misfit == nil && err == nil && byTags.Body.String() == byPattern.Regexp()
}
