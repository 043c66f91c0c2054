package bind

import (
	"slices"

	"github.com/tyre/tyre/internal/plan"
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
	byDepth, depthErr := f.collect(items, r, outer)
	depthFits := depthErr == nil && r.fills(byDepth.yields)
	if r.elem.form.atomic() || depthFits && leavesOuterList(byDepth, items, r, outer) {
		return byDepth, depthErr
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
	// `{}(,{})*;{}(,{})*` spells out two lists.
	spellsOutSeveral := byDepth.yields.most > 1 && byDepth.all(hasOnePerTurn)
	return hasOwnRepeat || hasNoTurns || spellsOutSeveral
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

// listExtent is rule 6, and extent for a slice, a map or a Count. Such a list is
// a part that is as deep as t, like `({},)*` or `(({},)*{})`, or else one element
// and then such a repeat, like `{}(,{})*`.
func (f *fitter) listExtent(parts []*shape, t *typeInfo) int {
	elem := receiverFor(t, "").elem
	head := f.separatedHead(parts, elem)
	if head == 0 && parts[0].depthFor(t) != t.depth {
		head = f.extent(parts, elem)
		if head == 0 || head == len(parts) {
			return 0
		}
		// An optional tail counts only for a repeat inside it: `{}( {}(,{})*)?`.
		tail := parts[head]
		if tail.kind != listShape && tail.kind != optionalShape || tail.depthFor(t) != t.depth {
			return 0
		}
	}
	if _, fits := f.tryFit(parts[:head+1], t); !fits {
		return 0
	}
	return head + 1
}

// arrayExtent is extent for an array: parts until they yield its length.
func (f *fitter) arrayExtent(parts []*shape, t *typeInfo) int {
	if spellsOut(parts[0], t) {
		return 1
	}
	var total occurs
	taken := 0
	for taken < len(parts) && total.most < t.Len() {
		width := max(f.extent(parts[taken:], t.elem()), 1)
		rd, err := f.collect(parts[taken:taken+width], receiverFor(t, ""), once)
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

// separatedHead returns the number of fields of the struct t if parts begin with
// one part for each, and go on with a repeat of the very same text, as
// `{}={}(&{}={})*` does. That is a list of structs, although the last field, if
// it is a list, could take the repeat too. Otherwise it returns 0.
func (f *fitter) separatedHead(parts []*shape, t *typeInfo) int {
	head := len(t.subs)
	if t.form != tuple || t.depth == 0 || head < 2 || len(parts) <= head || !parts[head].repeats() {
		return 0
	}
	turn := partsOf(parts[head].subs[0].items())
	if len(turn) != head || f.text(turn) != f.text(parts[:head]) {
		return 0
	}
	return head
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
			rd, err = eachSub(s, func(turn []*shape) (*reading, *Error) { return f.oneElement(turn, r) })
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

func (f *fitter) oneElement(items []*shape, r *receiver) (*reading, *Error) {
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
		return f.oneElement(items, r)
	case allAre(hasOwnParentheses): // `({},{});({},{})`
	case isInParentheses(items), len(r.elem.subs) > 1: // `({},{})`; or a struct, whose fields settle it
		return f.oneElement(items, r)
	case allAre(func(s *shape) bool { return s.kind == choiceShape || hasOwnParentheses(s) }): // `(-|{});(-|{})`
	default:
		return nil, f.ambiguous(items, r)
	}
	subs := make([]*reading, len(items))
	for i := range items {
		var err *Error
		if subs[i], err = f.partOutsideTurns(items[i], r); err != nil {
			return nil, err
		}
	}
	return sequence(subs...), nil
}

// partOutsideTurns reads one item of such a stretch. An optional part gives an
// element only if it is there, unless the element can be nil.
func (f *fitter) partOutsideTurns(s *shape, r *receiver) (*reading, *Error) {
	switch {
	case s.kind == unitShape:
		return &reading{unkept: []*shape{s}}, nil
	case s.kind == sequenceShape:
		return f.outsideTurns(s.subs, r, 0)
	case s.kind == valueShape || s.repeats() || f.extent([]*shape{s}, r.elem) == 1:
		return f.oneElement([]*shape{s}, r)
	}
	return eachSub(s, func(branch []*shape) (*reading, *Error) { return f.outsideTurns(branch, r, 0) })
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
