package bind

import (
	"cmp"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file makes the format of a struct that embeds AnyOrder. For the separator
// `;` and the tags `a={}` and `b={}`, it matches
//
//	item(;item)*;??   where item is   a={} | b={} | a=[^;]* | b=[^;]*
//
// which grows with the number of fields and not with that of their orders.
// Whether each field came once is checked afterwards, by plan.Unordered. The
// last two alternatives take a damaged item such as a=x, so that no looser field
// can hide it; converting them always fails.

func (b *binder) anyOrder(t *typeInfo, marker field) (*plan.Value, *Error) {
	outer := b.place
	separator, err := b.separator(t, marker)
	if err != nil {
		return nil, err
	}
	u := plan.Unordered{Type: t.Type}
	var notes []plan.Note
	b.stop = separator // declared takes it away again
	for _, f := range taggedFields(t) {
		n, err := b.parseTag(outer, t, f)
		if err != nil {
			return nil, err
		}
		notes = append(notes, b.tagSlips(n, f)...)
		if f.Name == "_" {
			re, err := b.discard(untilSeparator(n, separator, true), b.info(f.Type))
			if err != nil {
				return nil, orDefinable(err, n)
			}
			u.Others = append(u.Others, re)
			continue
		}
		item, err := b.item(n, f)
		if err != nil {
			return nil, orDefinable(err, n)
		}
		if lead, length := leadingText(n); length > 0 {
			rest := repeat(notAt(separator, charset.Any).Regex(), compile.Unbounded)
			item.Damaged, item.LeadLength = plan.Sequence("", lead.Regex(), rest), length
		}
		u.Items = append(u.Items, item)
	}
	b.place = outer
	if len(u.Items)+len(u.Others) == 0 {
		return nil, b.errorf(0, "%v has no fields to take in any order: give them tyre tags", t)
	}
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

// notAt returns a node for one character of set, where separator does not begin.
func notAt(separator *pattern.Node, set charset.Set) *pattern.Node {
	first := separator
	if first.Op == pattern.Repeat && first.Min == 1 {
		first = first.Subs[0]
	}
	if first.Op != pattern.Literal && first.Op != pattern.Class { // `, ` lets a lone comma pass
		if guard, err := pattern.LookAround(separator, false, true); err == nil {
			return pattern.Node{Op: pattern.Concat}.With(guard, &pattern.Node{Op: pattern.Class, Set: set})
		}
	}
	return &pattern.Node{Op: pattern.Class, Set: charset.Union(set.Complement(), firstCharacters(separator)).Complement()}
}

// holeUntil returns the regex of a string hole, `.*?` or `\S+`, that ends at the
// next separator: in q=go&p=2 the word is go. Any other, such as that of a
// quoted string or a time, says itself where it ends, and is returned as it is.
func holeUntil(separator *pattern.Node, src string, hole *compile.Regex) *compile.Regex {
	if separator == nil || src != `.*?` && src != `\S+` {
		return hole
	}
	run := *hole.Subs[0]
	run.Subs = []*compile.Regex{notAt(separator, run.Subs[0].Class).Regex()}
	return plan.Wrap(compile.Group, &run)
}

// untilSeparator returns the tag of a field _ so changed that it does not take the
// items after its own. A class that is repeated at its end, as in `.*`, stops at
// the separator. Other repeats, as in `"[^"]*"`, go past it only if they must.
func untilSeparator(n, separator *pattern.Node, isLast bool) *pattern.Node {
	if n.Op == pattern.Repeat && n.Subs[0].Op == pattern.Class && isLast {
		return n.With(notAt(separator, n.Subs[0].Set))
	}
	subs := make([]*pattern.Node, len(n.Subs))
	for i, sub := range n.Subs {
		subs[i] = untilSeparator(sub, separator, isLast && (n.Op != pattern.Concat || i == len(subs)-1))
	}
	n = n.With(subs...)
	n.Lazy = n.Lazy || n.Op == pattern.Repeat && !isLast
	return n
}

// leadingText returns what an item of the tag n begins with, and how many literal
// characters that has at least: `Swap:` for `Swap: +{}`, and ` *n=` for ` *n={}`.
func leadingText(n *pattern.Node) (lead *pattern.Node, length int) {
	if n.Op == pattern.Alt { // `n={}|count={}`
		var leads []*pattern.Node
		for _, branch := range n.Subs {
			if lead, own := leadingText(branch); own > 0 {
				leads = append(leads, lead)
				length = min(cmp.Or(length, own), own)
			}
		}
		return n.With(leads...), length
	}
	var nodes []*pattern.Node
	for _, item := range n.Items() {
		isWhole := isLiteral(item)
		switch {
		case item.Op == pattern.Assert: // left out, so that `^n={}` is not passed over in silence
		case item.Op == pattern.Literal:
			nodes = append(nodes, item)
			length++
		case item.Op == pattern.Concat || item.Op == pattern.Alt && length == 0: // `(?i:swap)`
			if inner, own := leadingText(item); own > 0 {
				nodes = append(nodes, inner)
				length += own
			}
		case length == 0 && !item.Marked && item.MatchesEmpty():
			nodes, isWhole = append(nodes, item), true
		}
		if !isWhole {
			break
		}
	}
	return pattern.Node{Op: pattern.Concat}.With(nodes...), length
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
