package bind

import (
	"cmp"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file makes the format of a struct that embeds InOrder. For the fields
// A int, B *int and C []int it matches, with _ for a run of spaces,
//
//	separator ":"    A:(B)?(:(C(:C)*)?)?         as strings.Split cuts a row
//	separator " +"   _?A(_B)?(_C(_C)*)?_??       as strings.Fields does

// An orderedItem is the text of one field, without the separators around it.
type orderedItem struct {
	name    string
	present *compile.Regex // matches the item where it is there
	fitted  *compile.Regex // the tag as it fits the field, for Format.Shape

	// absent is nil if the item must be there. Otherwise it matches the empty text in
	// its place, and is [nothing] unless that gives the field a value.
	absent *compile.Regex

	labels   []stop // see labelsOf
	isList   bool   // it comes any number of times
	takesAll bool   // as a []string with no tag, it can be any item
}

var nothing = &compile.Regex{Op: compile.Empty}

func (b *binder) inOrder(t *typeInfo, marker field) (*plan.Value, *Error) {
	outer := b.place
	sep, err := b.separator(t, marker)
	if err != nil {
		return nil, err
	}
	v := &plan.Value{Kind: plan.Frame, Type: t.Type}
	var items []orderedItem
	var shapes []*compile.Regex
	for _, f := range taggedFields(t) {
		n, err := b.parseTag(outer, t, f)
		if err != nil {
			return nil, err
		}
		target := &plan.Target{Name: f.nameInPaths(), Field: []int{f.index}}
		item, err := b.orderedItem(n, f, target, sep)
		if err != nil {
			return nil, orDefinable(err, n)
		}
		if f.Name != "_" {
			v.Targets = append(v.Targets, target)
		}
		item.name = target.Name
		items, shapes = append(items, item), append(shapes, item.fitted)
		v.Notes = append(v.Notes, b.tagWarnings(n, f)...)
	}
	b.place = outer
	if len(items) == 0 {
		return nil, b.errorf(0, "%v has no fields to take in order: export them, or give them tyre tags", t)
	}
	if sep.isBlank && !isTooLarge(plan.Sequence("", shapes...)) {
		protectLabels(items, sep)
	}
	for i := range items {
		if i > 0 && items[i-1].leavesNothingFor(items[i], sep) {
			v.Notes = append(v.Notes, plan.Note{Field: items[i].name, Message: "it never gets a value, because the list before it takes every item: " +
				"give that list a pattern that leaves this item out, or make this one required"})
		}
	}
	v.Outline = (&plan.Value{Kind: plan.Frame, Body: plan.Sequence("", shapes...)}).Shape
	return v.WithBody(joined(items, sep)), nil
}

// A frequency says how often the item of a field comes.
type frequency uint8

const (
	always     frequency = iota // once
	ifNotEmpty                  // once, but an empty match gives no value: `{}?` for a *int
	sometimes                   // once or not at all, though its tag needs a value: `{}` for a *int
	repeatedly                  // once for each element: `{}` for a []int
)

// orderedItem returns the item for the tag n of f, which fills target.
func (b *binder) orderedItem(n *pattern.Node, f field, target *plan.Target, sep separator) (item orderedItem, err *Error) {
	re, comes, err := b.emitItem(n, f, target, sep)
	if err != nil || isTooLarge(re) {
		return orderedItem{present: re, fitted: re}, err
	}
	item.fitted = re
	re = sep.stopIn(re)
	switch t := b.info(f.Type); {
	case comes != repeatedly:
		item.present, item.absent = sep.presentAndAbsent(re, comes, t)
	case t.form == array:
		item.present = withSeparators(re, sep)
	default:
		item.present, item.absent, item.isList = withSeparators(re, sep), nothing, true
		item.takesAll = n.Op == pattern.Hole && n.Format == "" && t.form == slice && t.elem().isPlainString()
		if sep.cutsCells {
			item.present = optional(nonEmpty(item.present))
		}
	}
	if sep.isBlank && item.absent != nil && f.Name != "_" {
		item.labels = labelsOf(item.present)
	}
	if comes == sometimes {
		item.fitted = optional(item.fitted)
	}
	return item, nil
}

// presentAndAbsent returns those fields of an orderedItem, for a t that comes at most
// once and has the regex re. Only under a blank separator can an item be absent.
// Under any other its cell is there, and may be empty.
func (sep separator) presentAndAbsent(re *compile.Regex, comes frequency, t *typeInfo) (present, absent *compile.Regex) {
	isList := t.form == slice || t.form == entries
	switch {
	case sep.cutsCells && (comes == sometimes || comes == ifNotEmpty && (isList || re.MatchesEmpty())):
		return optional(nonEmpty(re)), nil
	case sep.cutsCells:
		return re, nil
	case comes == sometimes, comes == ifNotEmpty && canVanish(re):
		return nonEmpty(re), nothing
	case canVanish(re): // the empty text still makes its value, as a nested struct with its defaults
		return nonEmpty(re), onlyEmpty(re)
	}
	return nonEmpty(re), nil
}

// emitItem returns the regex of the tag n of f, which fills target.
func (b *binder) emitItem(n *pattern.Node, f field, target *plan.Target, sep separator) (*compile.Regex, frequency, *Error) {
	t := b.info(f.Type)
	if f.Name == "_" {
		re, err := b.discard(n, t)
		_, comes, _ := b.fitItem(n, f, sep) // a tag that does not fit comes once
		switch {
		case comes == repeatedly && t.form == array:
			re = repeat(re, t.Len(), t.Len())
		case comes == repeatedly:
			re = repeat(re, 1, compile.Unbounded)
		case t.form == flag:
			comes = sometimes
		}
		return re, comes, err
	}
	if err := b.checkSettable(f, t); err != nil {
		return nil, always, err
	}
	v, comes, err := b.fitItem(n, f, sep)
	if err != nil {
		return nil, always, err
	}
	v.receivers[0].target = target
	re, err := b.emitBody(v.body, v.receivers)
	return re, comes, err
}

// fitItem fits the tag n to its field f, and so finds out how often the item comes.
// For a list, it first tries the tag as one element of several: `{}` for a []int.
// Then it tries the tag as the whole field: `{}(,{})*` for the same.
func (b *binder) fitItem(n *pattern.Node, f field, sep separator) (*value, frequency, *Error) {
	t := b.info(f.Type)
	one := n
	if !n.Marked {
		one = n.Kept()
	}
	countsItsOwnRepeat := t.form == count && !n.Marked && n.Op == pattern.Repeat // `\*+` counts stars, and not items
	if (t.form == slice || t.form == entries || t.form == count) && !countsItsOwnRepeat {
		if v := b.fitTurns(one, 1, compile.Unbounded, f, sep); v != nil {
			return v, repeatedly, nil
		}
	}
	v, misfit := b.fitField(n, f)
	switch {
	case misfit == nil:
		return v, frequencyOf(v, t), nil
	case t.form == flag: // with the tag `verbose`, it asks about the item itself
		if v, err := b.fitField(orEmpty(one), f); err == nil {
			return v, ifNotEmpty, nil
		}
	case t.form == array:
		if v := b.fitTurns(one, t.Len(), t.Len(), f, sep); v != nil {
			return v, repeatedly, nil
		}
	}
	return nil, always, misfit
}

// frequencyOf returns how often an item comes whose tag makes v, the whole of a field of type t.
func frequencyOf(v *value, t *typeInfo) frequency {
	switch r := v.receivers[0]; {
	case (t.isPointer() || r.hasDefault()) && v.body.yields == once:
		return sometimes
	case r.hasDefault(), t.form == flag, t.form == count, t.hasElem() && t.form != array:
		return ifNotEmpty
	}
	return always
}

// fitTurns returns the list that a repeat of n makes, or nil unless each turn is one
// element. In a list of pointers an empty cell is one too: 1::3 has a nil.
func (b *binder) fitTurns(n *pattern.Node, least, most int, f field, sep separator) *value {
	fit := func(turn *pattern.Node) *value {
		v, err := b.fitField(pattern.Node{Op: pattern.Repeat, Min: least, Max: most, Pos: n.Pos, End: n.End}.With(turn), f)
		if err != nil || !hasAnElementPerTurn(v) {
			return nil
		}
		return v
	}
	v := fit(n)
	if v != nil && sep.cutsCells && v.receivers[0].elem.form.shapeKind() == optionalShape {
		return cmp.Or(fit(orEmpty(n)), v)
	}
	return v
}

// orEmpty returns `(n)??`, which leaves n out of an empty cell even if it could match that.
func orEmpty(n *pattern.Node) *pattern.Node {
	return pattern.Node{Op: pattern.Repeat, Max: 1, Lazy: true, Pos: n.Pos, End: n.End}.With(n)
}

// hasAnElementPerTurn reports whether the repeat that fills the list v gives it exactly one from each turn.
func hasAnElementPerTurn(v *value) bool {
	rd := v.body
	if rd.value != nil && rd.value.kind == groupedMap {
		rd = rd.value.body
	}
	return rd.yields.least > 0 && rd.mostPerTurn() == 1
}

// withSeparators turns the outermost repeat in re from X+ into X(,X)*.
func withSeparators(re *compile.Regex, sep separator) *compile.Regex {
	if re.Op != compile.Rep {
		return plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex { return withSeparators(sub, sep) })
	}
	turn := re.Subs[0]
	if sep.isBlank {
		turn = sep.unlabelled(nonEmpty(turn))
	}
	others := repeat(plan.Sequence("", sep.regex, turn), 0, compile.Unbounded)
	if re.Max != compile.Unbounded {
		others.Min, others.Max = re.Min-1, re.Max-1
	}
	return plan.Sequence("", turn, others)
}

// joined returns the regex of items with one separator between each two that are there.
func joined(items []orderedItem, sep separator) *compile.Regex {
	for i := range items {
		items[i].present = plan.Sequence(items[i].name, items[i].present)
	}
	// orAbsent returns the text of an item that has a separator at one end.
	orAbsent := func(item orderedItem, parts ...*compile.Regex) *compile.Regex {
		switch item.absent {
		case nil:
			return plan.Sequence("", parts...)
		case nothing:
			return optional(plan.Sequence("", parts...))
		}
		return choice(plan.Sequence("", parts...), item.absent)
	}
	var parts []*compile.Regex
	if required := slices.IndexFunc(items, func(item orderedItem) bool { return item.absent == nil }); required >= 0 {
		for _, item := range items[:required] {
			parts = append(parts, orAbsent(item, item.present, sep.regex))
		}
		parts = append(parts, items[required].present)
		for _, item := range items[required+1:] {
			parts = append(parts, orAbsent(item, sep.regex, item.present))
		}
	} else {
		// No item is required, so any may be the first, with no separator before it.
		// For three items the regex is ((A(,B)?|B)(,C)?|C)?, in which none stands more than twice.
		some, none := items[0].present, items[0].absent
		for _, item := range items[1:] {
			some = choice(plan.Sequence("", some, orAbsent(item, sep.regex, item.present)), plan.Sequence("", none, item.present))
			if item.absent != nothing {
				none = plan.Sequence("", none, item.absent)
			}
		}
		parts = append(parts, orAbsent(orderedItem{absent: none}, some))
	}
	if sep.isBlank {
		parts = slices.Concat([]*compile.Regex{ignore(optional(sep.regex))}, parts, []*compile.Regex{sep.closing()})
	}
	return plan.Sequence("", parts...)
}
