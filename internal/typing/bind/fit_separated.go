package bind

import (
	"cmp"
	"slices"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file is rule 11: a separated list stays whole if it can.
//
// The other rules read from left to right. They let a list take the element
// before its repeat, `{}(,{})*`, but would give the one after it, in `({},)*{}`,
// to whatever comes next. So the fit is tried with and without parentheses around
// each such list, and the reading that splits least wins.
// For a struct{ Ports []int; PID int; Tags []string }:
//
//	 ({},)*{}  pid={}( {:word})*   splits the ports from the last of them
//	(({},)*{}) pid={}( {:word})*   splits only {} from {:word}, which are not alike, and wins

// A separatedList is a repeat and one more element beside it, with the separator
// between them: `X(,X)*` or `(X,)*X`.
type separatedList struct {
	parts           []*shape
	repeat, element *shape // if the element has several parts, this is the first
	isAlike         bool   // the element is spelled as a turn's is
}

func (l *separatedList) beginsWithRepeat() bool { return l.parts[0] == l.repeat }

// separatedLists returns the separated lists in s, at any depth.
func (f *fitter) separatedLists(s *shape) (lists []*separatedList) {
	parts := partsOf(s.subs)
	for i, part := range parts {
		lists = append(lists, f.separatedLists(part)...)
		if s.kind != sequenceShape || part.kind != listShape || part.node.Grouped {
			continue
		}
		turn := part.subs[0].items()
		inTurn := partsOf(turn)
		n := len(inTurn)
		// The text that a turn has before its first part, and after its last.
		opening, closing := turn[:leadingUnits(turn)], turn[itemsUpTo(turn, n):]
		add := func(whole, element []*shape) {
			if slices.EqualFunc(element, inTurn, haveOneShape) {
				lists = append(lists, &separatedList{whole, part, element[0], f.text(element) == f.text(inTurn)})
			}
		}
		if i >= n && len(opening) > 0 && f.sameText(between(s.subs, parts[i-1], part), closing) { // `X(,X)*`
			add(parts[i-n:i+1], parts[i-n:i])
		}
		if i+n < len(parts) && len(closing) > 0 && f.sameText(between(s.subs, part, parts[i+1]), opening) { // `(X,)*X`
			add(parts[i:i+1+n], parts[i+1:i+1+n])
		}
	}
	return lists
}

func haveOneShape(a, b *shape) bool {
	return a.marks == b.marks && a.depth == b.depth && a.first.Name == b.first.Name
}

// between returns those of items that stand between a and b.
func between(items []*shape, a, b *shape) []*shape {
	return items[slices.Index(items, a)+1 : slices.Index(items, b)]
}

func (f *fitter) sameText(a, b []*shape) bool {
	return len(a) == len(b) && (len(a) == 0 || f.text(a) == f.text(b))
}

// withListsWhole calls read for s with and without parentheses around its separated
// lists, and returns the reading that splits them least.
func (f *fitter) withListsWhole(s *shape, read func(*shape) (*reading, *Error)) (*reading, *Error) {
	lists := f.separatedLists(s)
	asWritten, misfit := read(s)
	if len(lists) == 0 {
		return asWritten, misfit
	}
	isAmbiguous := misfit != nil && misfit.isAmbiguous // parentheses of ours would hide that
	needsNoParentheses := misfit == nil && !slices.ContainsFunc(lists, (*separatedList).beginsWithRepeat) && len(splitBy(asWritten, lists)) == 0
	if isAmbiguous || needsNoParentheses {
		return asWritten, misfit
	}
	var best *reading
	var least, rival []*separatedList // what best splits, and what another does at the same cost
	consider := func(rd *reading, err *Error) {
		if err != nil {
			return
		}
		switch split := splitBy(rd, lists); {
		case best == nil || costOf(split) < costOf(least):
			best, least, rival = rd, split, nil
		case costOf(split) == costOf(least) && !slices.Equal(split, least):
			rival = split
		}
	}
	consider(read(parenthesized(s, lists)))
	// To try every subset would take exponential time, so only one list at a time goes
	// without parentheses. This search stops while there is work left to finish the fit.
	for i := range lists {
		f.work += s.marks
		if best != nil && len(least) == 0 || f.work > maxWork/2 {
			break
		}
		consider(read(parenthesized(s, slices.Delete(slices.Clone(lists), i, i+1))))
	}
	consider(asWritten, misfit)
	switch {
	case best == nil:
		return nil, misfit
	case rival != nil:
		return nil, f.eitherIsSplit(least, rival)
	}
	return best, nil
}

// costOf says how bad it is to split these lists. The surer it is that a list was meant
// as one, the more it costs: most if the pattern has parentheses around just that list,
// less if its marks are spelled alike, and least if they only have the same shape.
func costOf(split []*separatedList) (cost int) {
	for _, l := range split {
		whole := l.repeat.parent
		switch {
		case whole.node.Grouped && len(partsOf(whole.subs)) == len(l.parts):
			cost += 3
		case l.isAlike:
			cost += 2
		default:
			cost++
		}
	}
	return cost
}

// parenthesized returns s with parentheses around each of lists. Of two that
// overlap, the first gets them.
func parenthesized(s *shape, lists []*separatedList) *shape {
	return shapeOf(parenthesizedItems([]*shape{s}, lists)[0])
}

// parenthesizedItems is parenthesized for the members of one sequence or choice.
func parenthesizedItems(items []*shape, lists []*separatedList) (nodes []*pattern.Node) {
	for len(items) > 0 {
		n, taken := items[0].node, 1
		var longest *separatedList
		for _, l := range lists {
			if l.parts[0] == items[0] && slices.Index(items, l.parts[len(l.parts)-1]) >= taken {
				longest, taken = l, slices.Index(items, l.parts[len(l.parts)-1])+1
			}
		}
		if longest != nil {
			others := slices.DeleteFunc(slices.Clone(lists), func(l *separatedList) bool { return l == longest })
			group := pattern.Node{Op: pattern.Concat, Grouped: true, Pos: n.Pos, End: items[taken-1].node.End}
			n = group.With(parenthesizedItems(items[:taken], others)...)
		} else if len(items[0].subs) > 0 {
			n = n.With(parenthesizedItems(items[0].subs, lists)...)
		}
		nodes, items = append(nodes, n), items[taken:]
	}
	return nodes
}

// splitBy returns those of lists that rd splits: no receiver gets both a value that
// begins in the turn and a value that begins in the element.
func splitBy(rd *reading, lists []*separatedList) []*separatedList {
	begins := map[int][]*receiver{}
	rd.noteBeginnings(begins)
	return slices.DeleteFunc(slices.Clone(lists), func(l *separatedList) bool {
		ofElement := begins[l.element.first.Pos]
		return slices.ContainsFunc(begins[l.repeat.first.Pos], func(r *receiver) bool { return slices.Contains(ofElement, r) })
	})
}

// noteBeginnings adds, by the position of a mark, the receivers of the values that
// begin with it. It returns the first mark in rd, or nil.
func (rd *reading) noteBeginnings(begins map[int][]*receiver) (first *pattern.Node) {
	if v := rd.value; v != nil {
		first = contentsOf(v.items).first
		if v.body != nil {
			first = v.body.noteBeginnings(begins)
		}
		if first != nil {
			begins[first.Pos] = append(begins[first.Pos], rd.to)
		}
	}
	for _, sub := range rd.subs {
		first = cmp.Or(first, sub.noteBeginnings(begins))
	}
	return first
}

// eitherIsSplit refuses a pattern with two readings that are equally good, of which
// one splits some lists and the other splits others.
func (f *fitter) eitherIsSplit(some, others []*separatedList) *Error {
	firstNotIn := func(lists, excluded []*separatedList) []*shape {
		return lists[slices.IndexFunc(lists, func(l *separatedList) bool { return !slices.Contains(excluded, l) })].parts
	}
	a, b := firstNotIn(others, some), firstNotIn(some, others)
	if b[0].node.Pos < a[0].node.Pos {
		a, b = b, a
	}
	return f.errorf(a[0].node.Pos, "pattern %s fits with %s as one list, or with %s as one, but not with both: put parentheses around the one that is",
		quote.Code(f.source), f.quoted(a...), f.quoted(b...))
}
