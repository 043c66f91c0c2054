package bind

import (
	"slices"

	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rules 6 to 8: where the elements of a slice, array or map end.
//
// That is a question only if the elements hold lists themselves, because then a
// repeat may be the inner list's or the outer one's. For a [][]int:
//
//	({}(,{})*;)*   rule 6, by depth: <{}(,{})*> is as deep as a []int, so it is one
//	({},{};)*      rule 7, by turns: the only repeat is the outer list's
//	{},{}          one element or two: refused

// list gives r, which is a list, the elements in items.
func (f *fitter) list(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	rd, err := f.depthOrTurns(items, r, outer)
	isMapOfSlices := r.hold == plan.Entries && len(r.elem.subs) == 2 && r.elem.subs[1].form == slice
	if err == nil && isMapOfSlices && rd.all(isPair) {
		return groupByKey(rd, r), nil
	}
	return rd, err
}

// depthOrTurns picks between rules 6 and 7.
func (f *fitter) depthOrTurns(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	byDepth, depthErr := f.findElements(items, r, outer)
	depthFits := depthErr == nil && r.fills(byDepth.yields)
	if r.elem.form.atomic() || depthFits && leavesOuterList(byDepth, items, r, outer) {
		return byDepth, depthErr
	}
	if inside, err := f.withinParentheses(items, r, outer); err == nil && r.fills(inside.yields) && spellsOutSeveral(inside) {
		return inside, nil
	}
	byTurns, turnsErr := f.byTurns(items, r, deepest(items, func(s *shape) int { return s.depth }))
	switch {
	case turnsErr == nil && (r.fills(byTurns.yields) || depthErr != nil):
		return byTurns, nil
	case turnsErr != nil && turnsErr.isAmbiguous:
		return nil, turnsErr
	}
	return byDepth, depthErr // `{}={}(,{})*` is one entry, since a turn has no key
}

// leavesOuterList reports whether rule 6, which read items as byDepth, has left r
// something to be a list of. If not, its inner lists have taken r's own repeat.
// Any one of the three cases is enough.
func leavesOuterList(byDepth *reading, items []*shape, r *receiver, outer occurs) bool {
	// `({}(,{})*;)*` has a repeat to spare.
	hasOwnRepeat := outer.most > 1 || deepest(items, func(s *shape) int { return s.depthFor(r.elem) }) > r.elem.depth
	// `\w+! \w+!`, for a [][]Char, has no turns to go by.
	hasNoTurns := deepest(items, func(s *shape) int { return s.depth }) == 0
	return hasOwnRepeat || hasNoTurns || spellsOutSeveral(byDepth)
}

// spellsOutSeveral reports whether rd gives several lists, as `{}(,{})*;{}(,{})*` does.
func spellsOutSeveral(rd *reading) bool { return rd.yields.most > 1 && rd.all(hasOnePerTurn) }

// enclosesSeveral reports whether s is a whole t in parentheses, as
// `({}(,{})*;{}(,{})*)` is for a [][]int or a [2][]int.
func (f *fitter) enclosesSeveral(s *shape, t *typeInfo) bool {
	r := receiverFor(t, "")
	if s.depth == 0 || s.depth != r.elem.depth || s.repeats() {
		return false
	}
	rd, err := f.withinParentheses([]*shape{s}, r, once)
	return err == nil && r.fills(rd.yields) && spellsOutSeveral(rd)
}

// withinParentheses is rule 6 for a part that stands alone, and does not repeat.
// The parentheses of `({}(,{})*;{}(,{})*)?` are around the whole list, so they
// must not make one element of it.
func (f *fitter) withinParentheses(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	at := leadingUnits(items)
	if len(partsOf(items)) != 1 || items[at].kind == valueShape || items[at].repeats() {
		return f.findElements(items, r, outer)
	}
	read := func(items []*shape) (*reading, *Error) { return f.withinParentheses(items, r, outer) }
	var rd *reading
	var err *Error
	if s := items[at]; s.kind == sequenceShape {
		rd, err = read(s.subs)
	} else {
		rd, err = eachSub(s, read)
	}
	if err != nil {
		return nil, err
	}
	return sequence(&reading{unkept: items[:at]}, rd, &reading{unkept: items[at+1:]}), nil
}

func deepest(items []*shape, depthOf func(*shape) int) (depth int) {
	for _, s := range items {
		depth = max(depth, depthOf(s))
	}
	return depth
}

// hasOnePerTurn reports whether v is a list that gets one element from each
// turn, as with `({},)*` and unlike `({},{};)*`. The list may be behind a pointer,
// or the only field of a struct.
func hasOnePerTurn(v *value) bool {
	switch {
	case len(v.receivers) != 1:
		return false
	case v.receivers[0].takesElements() || v.receivers[0].hold == plan.Count:
		return v.body.mostPerTurn() == 1
	}
	return v.body.all(hasOnePerTurn)
}

// mostPerTurn returns the most values that one turn of a repeat in rd gives.
func (rd *reading) mostPerTurn() (most int) {
	if rd.node != nil && timesOf(rd.node).most > 1 {
		return rd.subs[0].yields.most
	}
	for _, sub := range rd.subs {
		most = max(most, sub.mostPerTurn())
	}
	return most
}

// partsForList is rule 6, and extent for a slice, a map or a Count. Such a list is
// a part that is as deep as t, like `({},)*` or `(({},)*{})`, or else one element
// and then such a repeat, like `{}(,{})*`.
func (f *fitter) partsForList(parts []*shape, t *typeInfo) int {
	if f.enclosesSeveral(parts[0], t) {
		return 1
	}
	elem := receiverFor(t, "").elem
	width, _ := f.separatedStructs(parts, elem)
	switch {
	case width > 0:
	case parts[0].depthFor(t) == t.depth:
		width = 1
	default:
		head := f.partsForOne(parts, elem)
		if head == 0 && elem.depth == 0 { // `(0x{:hex}|{})` is one element too
			head = f.partsForField(parts, elem, false)
		}
		if head == 0 || head == len(parts) {
			return 0
		}
		// An optional tail counts only for a repeat inside it: `{}( {}(,{})*)?`.
		tail := parts[head]
		if tail.kind != listShape && tail.kind != optionalShape || tail.depthFor(t) != t.depth {
			return 0
		}
		width = head + 1
	}
	if _, fits := f.tryFit(parts[:width], t); !fits {
		return 0
	}
	return width
}

// partsForArray is partsForOne for an array: parts until they yield its length.
func (f *fitter) partsForArray(parts []*shape, t *typeInfo) int {
	if keepsWholeArray(parts[0], t) || f.enclosesSeveral(parts[0], t) {
		return 1
	}
	var total occurs
	taken := 0
	for taken < len(parts) && total.most < t.Len() {
		width := max(f.partsForOne(parts[taken:], t.elem()), 1)
		rd, err := f.findElements(parts[taken:taken+width], receiverFor(t, ""), once)
		if err != nil {
			return 0
		}
		taken += width
		total = total.plus(rd.yields)
	}
	if total != (occurs{t.Len(), t.Len()}) {
		return 0
	}
	return taken
}

// separatedStructs returns how many of the first parts are a struct t and a repeat
// of the very same text, in either order, and which of them is the repeat.
// `{}={}(&{}={})*` is a list of structs, although the last field, if it is a list,
// could take the repeat too. If parts begin otherwise, width is 0.
func (f *fitter) separatedStructs(parts []*shape, t *typeInfo) (width int, repeat *shape) {
	t = t.unwrapped()
	if t.form != tuple || t.depth == 0 {
		return 0, nil
	}
	for at, repeat := range parts {
		if repeat.kind != listShape || f.exhausted(1) {
			continue
		}
		turn, element := partsOf(repeat.subs[0].items()), parts[:at]
		if at == 0 {
			element = parts[1:min(1+len(turn), len(parts))]
		}
		if len(turn) != len(element) || f.text(turn) != f.text(element) {
			continue
		}
		if _, err := f.asOneElement(turn, &receiver{elem: t}); err == nil {
			return len(element) + 1, repeat
		}
	}
	return 0, nil
}

// eachStruct reads items in which separatedStructs has found repeat.
func (f *fitter) eachStruct(items []*shape, repeat *shape, r *receiver) (*reading, *Error) {
	turns, err := eachSub(repeat, func(turn []*shape) (*reading, *Error) { return f.asOneElement(turn, r) })
	if err != nil {
		return nil, err
	}
	if items[0] == repeat {
		last, err := f.asOneElement(items[1:], r)
		return sequence(turns, last), err
	}
	first, err := f.asOneElement(items[:len(items)-1], r)
	return sequence(first, turns), err
}

// byTurns is rule 7. Each turn of the repeats that are depth deep is one element
// of r. So is a stretch beside them: the `{},{}` of `{},{}(;{},{})*`.
func (f *fitter) byTurns(items []*shape, r *receiver, depth int) (*reading, *Error) {
	isDeepest := func(s *shape) bool { return depth > 0 && s.depth == depth }
	marksInTurn := 0
	if i := slices.IndexFunc(items, isDeepest); i >= 0 {
		marksInTurn = items[i].marks
	}
	var subs []*reading
	for len(items) > 0 {
		var rd *reading
		var err *Error
		s, width := items[0], 1
		switch {
		case !isDeepest(s):
			if width = slices.IndexFunc(items, isDeepest); width < 0 {
				width = len(items)
			}
			rd, err = f.outsideTurns(items[:width], r, marksInTurn)
		case s.repeats():
			rd, err = eachSub(s, func(turn []*shape) (*reading, *Error) { return f.asOneElement(turn, r) })
		case s.kind == sequenceShape:
			rd, err = f.byTurns(s.subs, r, depth)
		default:
			rd, err = eachSub(s, func(branch []*shape) (*reading, *Error) { return f.byTurns(branch, r, depth) })
		}
		if err != nil {
			return nil, err
		}
		subs = append(subs, rd)
		items = items[width:]
	}
	return sequence(subs...), nil
}

func (f *fitter) asOneElement(items []*shape, r *receiver) (*reading, *Error) {
	if parts := partsOf(items); len(parts) == 1 && parts[0].kind == valueShape && r.elem.form == tuple && len(r.elem.subs) > 1 {
		return nil, errMisfit // `(\w+(,\w+)*)!` is not meant as a key and a list
	}
	v, err := f.frame(items, r.elem)
	return put(r, v), err
}

// outsideTurns reads a stretch that is in no turn, and so has only its
// parentheses, or its likeness to a turn, to say where its elements end.
func (f *fitter) outsideTurns(items []*shape, r *receiver, marksInTurn int) (*reading, *Error) {
	parts := partsOf(items)
	marks := 0
	for _, s := range parts {
		marks += s.marks
	}
	allAre := func(ok func(*shape) bool) bool {
		return !slices.ContainsFunc(parts, func(s *shape) bool { return !ok(s) })
	}
	switch {
	case len(parts) <= 1:
	case marks == marksInTurn: // `{},{}(;{},{})*`
		return f.asOneElement(items, r)
	case allAre(hasOwnParentheses): // `({},{});({},{})`
	case isInParentheses(items), len(r.elem.unwrapped().subs) > 1: // `({},{})`; or a struct, whose fields settle it
		return f.asOneElement(items, r)
	case allAre(func(s *shape) bool { return s.kind == choiceShape || hasOwnParentheses(s) }): // `(-|{});(-|{})`
	default:
		return nil, f.ambiguous(items, r)
	}
	subs := make([]*reading, len(items))
	for i := range items {
		var err *Error
		if subs[i], err = f.partOutsideTurns(items[i], r, marksInTurn); err != nil {
			return nil, err
		}
	}
	return sequence(subs...), nil
}

// partOutsideTurns reads one item of such a stretch. An optional part gives an
// element only if it is there, unless the element can be nil.
func (f *fitter) partOutsideTurns(s *shape, r *receiver, marksInTurn int) (*reading, *Error) {
	switch {
	case s.kind == unitShape:
		return &reading{unkept: []*shape{s}}, nil
	case s.kind == sequenceShape:
		return f.outsideTurns(s.subs, r, marksInTurn)
	case s.kind == valueShape || s.repeats() || f.partsForOne([]*shape{s}, r.elem) == 1 || f.isNilPointer(s, r.elem):
		return f.asOneElement([]*shape{s}, r)
	}
	return eachSub(s, func(branch []*shape) (*reading, *Error) { return f.outsideTurns(branch, r, marksInTurn) })
}

// hasOwnParentheses reports whether s is like `({},{})` or `({},{})?`. Those of
// a choice do not count, since the syntax needs them.
func hasOwnParentheses(s *shape) bool {
	if s.kind == optionalShape {
		s = s.subs[0]
	}
	return s.node.Grouped && s.kind != choiceShape
}

// isInParentheses reports whether items are all of a sequence in parentheses.
func isInParentheses(items []*shape) bool {
	whole := items[0].parent
	return whole != nil && whole.node.Grouped && slices.Equal(whole.subs, items)
}

// isPair reports whether the entry v has at most one value for its key, as in
// `({}={}&)*` and unlike `({}={}(,{})*&)*`.
func isPair(v *value) bool {
	if len(v.receivers) == 1 { // a frame around the entry
		return v.body.all(isPair)
	}
	return v.body.subs[len(v.body.subs)-1].yields.most <= 1
}

// groupByKey is rule 8. The pairs that rd gives to the map r go to a slice
// first, from which one whole map is made: `a=1&a=3` gives a:[1 3].
func groupByKey(rd *reading, r *receiver) *reading {
	pairs := &receiver{of: r.of, hold: plan.Slice, elem: r.elem}
	rd.redirect(pairs)
	r.takeWhole()
	return put(r, &value{kind: groupedMap, of: r.of, receivers: []*receiver{pairs}, body: rd})
}

// redirect gives the values of rd to another receiver.
func (rd *reading) redirect(to *receiver) {
	if rd.value != nil {
		rd.to = to
	}
	for _, sub := range rd.subs {
		sub.redirect(to)
	}
}
