package bind

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file makes the format of a struct that embeds AnyOrder. For the separator
// `;` and the tags `a={}` and `b={}`, it matches
//
//	item(;item)*;??   where item is   a={} | b={} | (a=|b=)[^;]*
//
// which grows with the number of fields and not with that of their orders.
// Whether each field came once is checked afterwards, by plan.Unordered. The
// last alternative takes a damaged item such as a=x, so that neither the field _
// nor a string hole before it can hide it; converting it always fails.

func (b *binder) anyOrder(t *typeInfo, marker field) (*plan.Value, *Error) {
	outer := b.place
	separator, err := b.separator(t, marker)
	if err != nil {
		return nil, err
	}
	u := plan.Unordered{Type: t.Type}
	var damaged, unkept []*compile.Regex
	var notes []plan.Note
	for _, f := range taggedFields(t) {
		n, err := b.parseTag(outer, t, f)
		if err != nil {
			return nil, err
		}
		notes = append(notes, b.tagSlips(n, f)...)
		if f.Name == "_" {
			re, err := b.discard(lazy(n), b.info(f.Type))
			if err != nil {
				return nil, orDefinable(err, n)
			}
			unkept = append(unkept, re)
			continue
		}
		item, err := b.item(n, f)
		if err != nil {
			return nil, orDefinable(err, n)
		}
		if lead := leadingLiterals(n); len(lead) > 0 {
			for _, char := range lead {
				item.Lead = append(item.Lead, char.Set)
			}
			rest := &compile.Regex{Op: compile.MatchChar, Class: firstCharacters(separator).Complement()}
			damaged = append(damaged, plan.Sequence("", pattern.Node{Op: pattern.Concat}.With(lead...).Regex(), repeat(rest, compile.Unbounded)))
		}
		u.Items = append(u.Items, item)
	}
	b.place = outer
	if len(u.Items)+len(unkept) == 0 {
		return nil, b.errorf(0, "%v has no fields to take in any order: give them tyre tags", t)
	}
	u.Other = &compile.Regex{Op: compile.Alt, Subs: slices.Concat(damaged, unkept)}
	v := u.Value(func(item *compile.Regex) *compile.Regex { return separated(item, ignore(separator.Regex())) })
	v.Notes = notes
	return v, nil
}

// separator returns the tag of the marker AnyOrder in t.
func (b *binder) separator(t *typeInfo, marker field) (*pattern.Node, *Error) {
	marker.hasPattern = true
	n, err := b.parseTag(b.place, t, marker)
	switch {
	case err != nil:
		return nil, err
	case slices.ContainsFunc(t.fields, isOneOf):
		return nil, b.errorf(0, "%v embeds both OneOf and AnyOrder: keep one, or nest one struct in the other", t)
	case n.Marked || n.MatchesEmpty():
		return nil, b.errorf(0, `its tag must be what stands between two items, which is not empty and has no mark: write tyre:" " or tyre:"\n"`)
	}
	return n, nil
}

// item returns what one occurrence of the tag n gives to f.
func (b *binder) item(n *pattern.Node, f field) (item plan.Item, err *Error) {
	t := b.info(f.Type)
	item = plan.Item{Name: f.Name, Index: f.index, Pattern: f.pattern}
	if f.isInlined() {
		return item, b.errorf(0, "the fields of the embedded struct %v cannot be taken in any order: declare them beside AnyOrder, or give it a tag to make it one item", t)
	}
	if err := b.checkSettable(f, t); err != nil {
		return item, err
	}
	if (t.form == flag || t.form == count) && !n.Marked { // `verbose`: the item itself is what they ask about
		item.Hold = holds[t.form]
		item.Value = occurrenceOf(ignore(n.Regex()))
		return item, nil
	}
	v, err := b.fitField(n, f)
	if err != nil {
		return item, err
	}
	if item.Value, err = b.emitValue(v, nil); err != nil {
		return item, err
	}
	r := v.receivers[0]
	item.Hold, item.Single = r.hold, v.body.yields.most == 1
	if t.form == entries && !n.Named {
		item.Hold = plan.Entries // by rule 8 too
	}
	if r.hasDefault() {
		item.Default, err = b.emitDefault(r)
	}
	item.Required = (r.hold == plan.One || r.hold == plan.Array) && !r.hasDefault() && !r.of.canBeNil()
	return item, err
}

func repeat(re *compile.Regex, most int) *compile.Regex {
	return &compile.Regex{Op: compile.Rep, Max: most, Subs: []*compile.Regex{re}}
}

// separated returns a list of items. A separator may follow the last, as a
// newline does in a file, unless the pattern around the list needs it.
func separated(item, separator *compile.Regex) *compile.Regex {
	last := repeat(separator, 1)
	last.Lazy = true
	return plan.Sequence("", item, repeat(plan.Sequence("", separator, item), compile.Unbounded), ignore(last))
}

// lazy returns n with every repeat lazy, so that `.*` for the field _ stops at
// the next separator, and does not take the items after it.
func lazy(n *pattern.Node) *pattern.Node {
	subs := make([]*pattern.Node, len(n.Subs))
	for i, sub := range n.Subs {
		subs[i] = lazy(sub)
	}
	n = n.With(subs...)
	n.Lazy = n.Op == pattern.Repeat
	return n
}

// leadingLiterals returns the characters that n starts with: `Swap:` for `Swap: +{}`.
func leadingLiterals(n *pattern.Node) []*pattern.Node {
	var lead []*pattern.Node
	for _, item := range n.Items() {
		switch {
		case item.Op == pattern.Literal:
			lead = append(lead, item)
		case item.Op == pattern.Concat && isLiteral(item): // `(?i:swap)`
			lead = append(lead, leadingLiterals(item)...)
		case item.Op == pattern.Concat:
			return append(lead, leadingLiterals(item)...)
		default:
			return lead
		}
	}
	return lead
}

// firstCharacters returns a set that has every character that n can begin with.
func firstCharacters(n *pattern.Node) charset.Set {
	set := n.Set
	for _, sub := range n.Subs {
		set = charset.Union(set, firstCharacters(sub))
		if n.Op == pattern.Concat && !sub.MatchesEmpty() {
			break
		}
	}
	return set
}
