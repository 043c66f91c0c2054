package bind

import (
	"slices"
	"unicode"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file keeps an item that may be absent from being taken by its neighbours, under
// a blank separator. The literal text that such an item begins with is its label. Text
// that begins with the label is that item, or else an error:
//
//	Port *int `port={}`; Rest []string          "port=x" is a damaged port, and not the first of the rest
//	[]struct{ Name `\[{}\]`; Lines []string }   "[b]" opens a section, and is not one more line

// An unlabelled is the Func of one turn of a list, or one item of an AnyOrder, that
// has no leading text and so could take the items that follow it.
type unlabelled struct{ separator *separator }

func (unlabelled) String() string { return "unlabelled" }

// unlabelled marks re, which sep stands beside, unless it has leading text.
func (sep separator) unlabelled(re *compile.Regex) *compile.Regex {
	if hasLeadingText(re) {
		return re
	}
	return &compile.Regex{Op: compile.Concat, Func: unlabelled{&sep}, Subs: []*compile.Regex{re}}
}

// leadingTexts returns the literal texts that re can begin with. One is empty if re can begin otherwise.
func leadingTexts(re *compile.Regex) (texts []stop) {
	for _, s := range beginnings(re, endOfFormat, isDelimiter) {
		s, _ = s.trimmed()
		if i := slices.IndexFunc(s.steps, func(n *pattern.Node) bool { return n.Op == pattern.Repeat }); i >= 0 {
			s = s.cut(i)
		}
		isBlank := all(s.steps, func(n *pattern.Node) bool { return n.Op != pattern.Class || canBeBlank(n) })
		if !isBlank || len(s.steps) == 0 { // white space is the separator that may open a nested struct
			texts = append(texts, s)
		}
	}
	return texts
}

func hasLeadingText(re *compile.Regex) bool {
	return all(leadingTexts(re), func(s stop) bool { return len(s.first()) > 0 })
}

// labelsOf returns the leading texts of re that are like `port=`, `/* ` or `[`. A
// word is no label, or the flag `T` would rule out the name Tom.
func labelsOf(re *compile.Regex) []stop {
	if !hasLeadingText(re) {
		return nil
	}
	return slices.DeleteFunc(leadingTexts(re), func(s stop) bool {
		last := s.steps[len(s.steps)-1]
		return last.Op != pattern.Class || unicode.IsLetter(last.Set[0]) || unicode.IsDigit(last.Set[0])
	})
}

// protectLabels keeps what could stand in the place of an optional item from beginning with its labels.
func protectLabels(items []orderedItem, sep separator) {
	var ahead []stop // the labels that may come next
	for i := len(items) - 1; i >= 0; i-- {
		next := ahead
		if items[i].isList { // another turn may come
			next = merged(ahead, items[i].labels)
		}
		items[i].present = withoutLabelsWithin(items[i].present, next, sep)
		ahead = items[i].passing(ahead)
	}
	var passed []stop // the labels of the optional items that have gone by
	for i := range items {
		switch {
		case items[i].name == "_" && items[i].isList: // any of its turns could swallow such an item unseen
			items[i].present = withoutLabelsWithin(items[i].present, passed, sep)
		case len(passed) > 0 && !hasLeadingText(items[i].present):
			items[i].present = withoutLabels(items[i].present, passed)
		}
		passed = items[i].passing(passed)
	}
}

// passing returns the labels that are in play beyond item, given those on this side of
// it. An optional item adds its own, and a required one ends them all.
func (item orderedItem) passing(labels []stop) []stop {
	if item.absent == nil {
		return nil
	}
	return merged(labels, item.labels)
}

// withoutLabelsWithin applies withoutLabels to each unlabelled part of re that sep could stand before.
func withoutLabelsWithin(re *compile.Regex, labels []stop, sep separator) *compile.Regex {
	if len(labels) == 0 {
		return re
	}
	re = plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex { return withoutLabelsWithin(sub, labels, sep) })
	isOurs := func(s stop) bool { return s.beginsWithOneOf(sep.stops) }
	if inner, ok := re.Func.(unlabelled); ok && slices.ContainsFunc(inner.separator.stops, isOurs) {
		return withoutLabels(re, labels)
	}
	return re
}

// withoutLabels returns re so changed that it begins with none of labels.
func withoutLabels(re *compile.Regex, labels []stop) *compile.Regex {
	var texts []*pattern.Node
	for _, label := range labels {
		if charactersOf(re).Overlaps(label.first()) {
			texts = append(texts, pattern.Node{Op: pattern.Concat}.With(label.steps...))
		}
	}
	if len(texts) == 0 {
		return re
	}
	if notAhead := notFollowedBy(pattern.Node{Op: pattern.Alt}.With(texts...)); notAhead != nil {
		return plan.Sequence("", notAhead, re)
	}
	return re
}

// leavesNothingFor reports whether item is a list that takes all that next could.
func (item orderedItem) leavesNothingFor(next orderedItem, sep separator) bool {
	isProtected := sep.isBlank && len(next.labels) > 0
	return item.takesAll && next.absent != nil && next.name != "_" && !isProtected
}
