package bind

import (
	"cmp"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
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
	sep, err := b.separator(t, marker)
	if err != nil {
		return nil, err
	}
	u := plan.Unordered{Type: t.Type}
	var notes []plan.Note
	var leads []*compile.Regex // of each item
	restOfItem := sep.ending(repeat(&compile.Regex{Op: compile.MatchChar, Class: charset.Any}, 0, compile.Unbounded))
	for _, f := range taggedFields(t) {
		n, err := b.parseTag(outer, t, f)
		if err != nil {
			return nil, err
		}
		notes = append(notes, b.tagWarnings(n, f)...)
		if f.Name == "_" {
			re, err := b.discard(n, b.info(f.Type))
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
		body := sep.stopIn(item.Value.Body)
		lead, length := leadingText(n)
		if length > 0 {
			item.Damaged, item.LeadLength = plan.Sequence("", lead.Regex(), restOfItem), length
			leads = append(leads, lead.Regex())
		} else {
			leads = append(leads, nothing)
			body = sep.unlabelled(body)
		}
		item.Value = item.Value.WithBody(body)
		u.Items = append(u.Items, item)
	}
	b.place = outer
	if len(u.Items)+len(u.Others) == 0 {
		return nil, b.errorf(0, "%v has no fields to take in any order: give them tyre tags", t)
	}
	if len(u.Others) > 0 {
		// A field _ may run past a separator, but not past one that a declared item follows.
		beforeItem := separator{stops: beginnings(plan.Sequence("", sep.regex, choice(leads...)), endOfFormat, anyClass)}
		for i, other := range u.Others {
			other = asOneItem(sep.stopIn(other), sep, true)
			u.Others[i] = sep.unlabelled(beforeItem.stopIn(other))
		}
	}
	v := u.Value(func(item *compile.Regex) *compile.Regex {
		return plan.Sequence("", item, repeat(plan.Sequence("", sep.regex, item), 0, compile.Unbounded), sep.closing())
	})
	v.Notes = notes
	return v, nil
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
	if (t.form == flag || t.form == count) && !n.Marked { // with the tag `verbose`, they ask about the item itself
		item.Hold = holds[t.form]
		item.Value = occurrenceOf(ignore(n.Regex()))
		return item, nil
	}
	v, err := b.fitField(n, f)
	if err != nil {
		return item, err
	}
	item.Value, err = b.emitValue(v, nil)
	if err != nil {
		return item, err
	}
	r := v.receivers[0]
	item.Hold, item.Single = r.hold, v.body.yields.most == 1
	if t.form == entries && !n.Named {
		item.Hold = plan.Entries // also where rule 8 has made one whole map of them
	}
	if r.hasDefault() {
		item.Default, err = b.emitDefault(r)
	}
	item.Required = (r.hold == plan.One || r.hold == plan.Array) && !r.hasDefault() && !r.of.canBeNil()
	return item, err
}

// ending returns the repeat re as a hole that ends at sep, and at those further out.
func (sep separator) ending(re *compile.Regex) *compile.Regex {
	hole := *until(re, sep.stops)
	hole.Func = stringHole
	return &hole
}

// asOneItem returns the tag of a field _ so changed that it does not take the
// items after its own. A class that is repeated at its end, as in `.*`, stops at
// the separator. Other repeats, as in `[^=]+=`, go past it only if they must, and
// become holes, so that they can be kept from going on into a declared item.
func asOneItem(re *compile.Regex, sep separator, isLast bool) *compile.Regex {
	if re.Op == compile.Group || re.Op == compile.Conv { // a hole, which has its stops
		return re
	}
	isRepeat := re.Op == compile.Rep
	if isRepeat && isLast && re.Subs[0].Op == compile.MatchChar {
		return sep.ending(re)
	}
	changed := *re
	changed.Subs = make([]*compile.Regex, len(re.Subs))
	for i, sub := range re.Subs {
		changed.Subs[i] = asOneItem(sub, sep, isLast && (re.Op != compile.Concat || i == len(re.Subs)-1))
	}
	changed.Lazy = re.Lazy || isRepeat && !isLast
	if isRepeat && (re.Max > 1 || re.Max == compile.Unbounded) {
		changed.Func = stringHole
	}
	return &changed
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
		case item.Op == pattern.Assert: // left out, so that an item that fails the ^ of `^n={}` is damaged, and not unknown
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
