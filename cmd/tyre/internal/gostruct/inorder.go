package gostruct

import (
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file writes a pattern of columns as a struct that embeds tyre.InOrder:
//
//	{Name}:{Home}:{Note}      separator ":", no tag, no tag, ".*"
//	{Host:ip} +{Path:word}    separator " +", no tag, "{:word}"
//
// It only proposes tags. Whether they read what the pattern does is for compare.go to prove.

// A row is a pattern cut into columns.
type row struct {
	separator string
	isBlank   bool     // the separator is white space, which InOrder takes in runs and as padding
	tags      []string // by field
}

// inOrder returns s's type as a struct that embeds tyre.InOrder, or false if
// that would read some line otherwise. Such a struct refuses what the pattern
// does, except for other amounts of a blank separator.
func (s *Struct) inOrder() (reflect.Type, bool) {
	r, ok := s.row()
	if !ok {
		return nil, false
	}
	byPattern, misfit := bind.Literal(plan.TypeOf(s.Type), s.Pattern, pattern.Marks, new(bind.Config))
	if misfit != nil {
		return nil, false
	}
	isFaithful := func() bool {
		byTags, misfit := bind.Own(plan.TypeOf(s.withTags(r.tags, r.separator)), new(bind.Config))
		return misfit == nil && readsAllOf(byTags, byPattern) && (r.isBlank || readsAllOf(byPattern, byTags))
	}
	if !isFaithful() {
		return nil, false
	}
	// A part such as ([^,\n]*)! may only spell out what a hole does by itself. With
	// a blank separator, nothing would show that the hole accepts more.
	for i, tag := range r.tags {
		if !r.isBlank && s.Type.Field(i).Type.Kind() == reflect.String && strings.HasSuffix(tag, "!") {
			r.tags[i] = "{}"
			if !isFaithful() {
				r.tags[i] = tag
			}
		}
	}
	return s.withTags(r.tags, r.separator), true
}

// row cuts s's pattern into columns, if it is one for each field with the same separator between them.
func (s *Struct) row() (r row, ok bool) {
	n, err := pattern.Parse(s.Pattern, pattern.Marks)
	_, hasMarkerName := s.Type.FieldByName("InOrder")
	if err != nil || n.Op != pattern.Concat || hasMarkerName || s.Type.NumField() < 2 {
		return r, false
	}
	columns := slices.DeleteFunc(slices.Clone(n.Subs), func(item *pattern.Node) bool { return !item.Marked })
	if len(columns) != s.Type.NumField() {
		return r, false
	}
	for i, column := range columns {
		f, inColumn := s.Type.Field(i), marks(column)
		if len(inColumn) != 1 || inColumn[0].Name != f.Name || f.Type.Kind() == reflect.Slice {
			return r, false
		}
		r.tags = append(r.tags, s.columnTag(column, inColumn[0]))
	}
	last := columns[len(columns)-1]
	if last.Op == pattern.Hole && (last.Format == "" || last.Format == "string") {
		r.tags[len(columns)-1] = ".*" // it takes the rest of the line, separators and all
	}

	between := n.Subs[slices.Index(n.Subs, columns[0])+1 : slices.Index(n.Subs, columns[1])]
	if len(between) == 0 {
		return r, false
	}
	for _, blank := range blankSeparators {
		isOtherText := func(item *pattern.Node) bool { return !item.Marked && !isRunOf(blank.class, item) }
		if !slices.ContainsFunc(n.Subs, isOtherText) {
			r.separator, r.isBlank = blank.pattern, true
			// An empty column would vanish, and a short line fill the wrong fields.
			return r, !slices.ContainsFunc(columns, (*pattern.Node).MatchesEmpty)
		}
	}
	r.separator = s.Pattern[columns[0].End:columns[1].Pos]
	signs := slices.DeleteFunc(slices.Clone(between), func(item *pattern.Node) bool { return isRunOf(space, item) })
	return r, len(signs) == 1 // words, or the brackets of a value, read better in its tag
}

var space = charset.Single(' ')

var blankSeparators = []struct {
	pattern string
	class   charset.Set
}{
	{` +`, space},
	{`\s+`, charset.Set{'\t', '\n', '\f', '\r', ' ', ' '}},
}

// isRunOf reports whether n is class, or a repeat of it.
func isRunOf(class charset.Set, n *pattern.Node) bool {
	if n.Op == pattern.Repeat {
		return isRunOf(class, n.Subs[0])
	}
	return slices.Equal(n.Set, class)
}

// usualFormats are those that only name a type, which a field has already.
var usualFormats = []string{"string", "int", "float", "bool", "ip", "duration"}

// columnTag returns the tag for a column that holds one mark.
func (s *Struct) columnTag(column, mark *pattern.Node) string {
	edits := s.unnamed(mark)
	if mark.Op == pattern.Hole && slices.Contains(usualFormats, mark.Format) {
		edits[0].to += len(":" + mark.Format)
	}
	return apply(s.Pattern, column.Pos, column.End, edits)
}
