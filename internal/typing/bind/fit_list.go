package bind

import (
	"slices"

	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rules 6 to 8: where the elements of a slice, array or map end.
//
// That is a question only if the elements hold lists themselves, because a repeat may
// then belong to an inner list or to the outer one. For a [][]int:
//
//	(<{}(,{})*>;)*   rule 6, by depth: `{}(,{})*` is as deep as a []int, so it is one
//	(<{},{};>)*      rule 7, by turns: the only repeat must be the outer list's
//	{},{}            refused, since it could be one element or two
//
// Rule 6 is what findElements does by itself, with partsForList to find each inner
// list. Rule 7 is byTurns, and depthOrTurns chooses between them.

// list gives r, which is a list, the elements in items.
func (f *fitter) list(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	rd, err := f.depthOrTurns(items, r, outer)
	isMapOfSlices := r.hold == plan.Entries && len(r.elem.subs) == 2 && r.elem.subs[1].form == slice
	if err == nil && isMapOfSlices && !rd.isEmpty() && rd.all(isPair) {
		return groupByKey(rd, r), nil
	}
	return rd, err
}

// depthOrTurns reads items for the list r by the first of these that applies. The
// examples are for a [][]int, but the last is for a map[string][]int.
//
//	rule 6, if it leaves r something to be a list of   (<{}(,{})*>;)*
//	rule 6 within parentheses around the whole list    (<{}(,{})*>;<{}(,{})*>)?
//	rule 7                                             <{}>(<,{}>)*
//	rule 6 after all, since a turn has no key          <{}={}(,{})*>
func (f *fitter) depthOrTurns(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	byDepth, depthErr := f.findElements(items, r, outer)
	// For a list of structs, rule 9 finds only literal text within `(a|b)! (c|d)!`, and so no element.
	depthFits := depthErr == nil && !byDepth.isEmpty() && r.suitsLength(byDepth.yields)
	if r.elem.form.atomic() || depthFits && leavesOuterList(byDepth, items, r, outer) {
		return byDepth, depthErr
	}
	wasGiven := r.isGiven
	if rd := f.severalWithinParentheses(items, r, outer); rd != nil {
		return rd, nil
	}
	byTurns, turnsErr := f.byTurns(items, r, contentsOf(items).depth)
	switch {
	case turnsErr == nil && (r.suitsLength(byTurns.yields) || depthErr != nil): // rule 2 reports an array's wrong length
		return byTurns, nil
	case turnsErr != nil && turnsErr.isAmbiguous:
		return nil, turnsErr
	}
	r.isGiven = wasGiven // what the readings that failed gave it does not count
	return byDepth, depthErr
}

// leavesOuterList reports whether rule 6, which read items as byDepth, has left r
// something to be a list of. It has not for a [][]int by `{}(,{})*`, where one inner
// list would take the only repeat, and r could never have a second element.
func leavesOuterList(byDepth *reading, items []*shape, r *receiver, outer occurs) bool {
	c := contentsOf(items)
	// For a [][]int, `({}(,{})*;)*` has one more repeat than the inner lists need.
	hasOwnRepeat := outer.most > 1 || c.depthFor(r.elem) > r.elem.depth
	// For a [][]Char, `\w+! \w+!` has repeats only inside marks, so rule 7 has no turns to go by.
	hasNoTurns := c.depth == 0
	return hasOwnRepeat || hasNoTurns || spellsOutSeveral(byDepth)
}

// spellsOutSeveral reports whether rd gives several inner lists, each with one element
// to a turn, as `{}(,{})*;{}(,{})*` does for a [][]int.
func spellsOutSeveral(rd *reading) bool { return rd.yields.most > 1 && rd.all(hasOnePerTurn) }

// enclosesSeveral reports whether s is a whole list t in parentheses, with its inner
// lists spelled out. `({}(,{})*;{}(,{})*)` is one [][]int or [2][]int, although it is
// only as deep as a []int.
func (f *fitter) enclosesSeveral(s *shape, t *typeInfo) bool {
	r := receiverFor(t, "")
	isAsDeepAsElement := s.depth > 0 && s.depth == r.elem.depth
	return isAsDeepAsElement && !s.repeats() && f.severalWithinParentheses([]*shape{s}, r, once) != nil
}

// severalWithinParentheses returns what withinParentheses finds if that is several
// inner lists, and otherwise nil.
func (f *fitter) severalWithinParentheses(items []*shape, r *receiver, outer occurs) *reading {
	rd, err := f.withinParentheses(items, r, outer)
	if err != nil || !r.suitsLength(rd.yields) || !spellsOutSeveral(rd) {
		return nil
	}
	return rd
}

// withinParentheses applies rule 6 inside any parentheses, choices and "?" that
// enclose all the marks of items. For a [][]int, those of `({}(,{})*;{}(,{})*)?` are
// around the whole list, but findElements would take them for one element of it.
func (f *fitter) withinParentheses(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	at := leadingUnits(items)
	if len(partsOf(items)) != 1 || items[at].kind == valueShape || items[at].repeats() {
		return f.findElements(items, r, outer)
	}
	rd, err := readSubs(items[at], func(inner []*shape) (*reading, *Error) { return f.withinParentheses(inner, r, outer) })
	if err != nil {
		return nil, err
	}
	return sequence(&reading{unkept: items[:at]}, rd, &reading{unkept: items[at+1:]}), nil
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

// partsForList is rule 6, and is partsForOne for a slice, a map or a Count. The list
// t takes a part that is as deep as itself, and perhaps one element before that part.
//
//	[]int              ({},)*              1
//	[]int              (({},)*{})          1
//	[]int              {}(,{})*            2
//	map[string][]int   {}={}(&{}={})*      3, by separatedStructs
//	[]int              {},{}               0, for want of a repeat
func (f *fitter) partsForList(parts []*shape, t *typeInfo) int {
	if f.enclosesSeveral(parts[0], t) {
		return 1
	}
	elem := receiverFor(t, "").elem
	taken, _ := f.separatedStructs(parts, elem)
	switch {
	case taken > 0:
	case parts[0].depthFor(t) == t.depth:
		taken = 1
	default:
		head := f.partsForOne(parts, elem)
		if head == 0 && elem.depth == 0 { // the first element may be a choice: `(0x{:hex}|{})(,{})*`
			head = f.partsForField(parts, elem, false)
		}
		if head == 0 || head == len(parts) || !isTailOf(parts[head], t) {
			return 0
		}
		taken = head + 1
	}
	if _, fits := f.tryFit(parts[:taken], t); !fits {
		return 0
	}
	return taken
}

// isTailOf reports whether s can give the list t the elements after its first. For
// a []int, `(,{})*` can. So can `( {}(,{})*)?`, but `(,{})?` has no repeat in it.
func isTailOf(s *shape, t *typeInfo) bool {
	return (s.kind == listShape || s.kind == optionalShape) && s.depthFor(t) == t.depth
}

// partsForArray is partsForOne for an array, which takes parts until they yield exactly
// its length. A [3]int takes three of `{}.{}.{} {}`, and two of `{}(,{}){2} {}`.
func (f *fitter) partsForArray(parts []*shape, t *typeInfo) int {
	if keepsWholeArray(parts[0], t) || f.enclosesSeveral(parts[0], t) {
		return 1
	}
	var total occurs
	taken := 0
	for taken < len(parts) && total.most < t.Len() {
		n := max(f.partsForOne(parts[taken:], t.elem()), 1) // or one part with elements inside
		rd, err := f.findElements(parts[taken:taken+n], receiverFor(t, ""), once)
		if err != nil {
			return 0
		}
		taken += n
		total = total.plus(rd.yields)
	}
	if total != (occurs{t.Len(), t.Len()}) {
		return 0
	}
	return taken
}

// separatedStructs finds a separated list of structs at the start of parts: one struct
// t and a repeat of the very same text, in either order. It returns how many parts
// they are and which is the repeat, or 0 if there is no such list.
//
// It matters only if t holds a list, which could take the repeat as well. For a
// []struct{ K string; V []int }, it decides that `{}={}(&{}={})*` has a struct in
// each turn, and is not one struct whose V takes all that follows the first "=".
func (f *fitter) separatedStructs(parts []*shape, t *typeInfo) (taken int, repeat *shape) {
	t = t.unwrapped()
	if t.form != tuple || t.depth == 0 {
		return 0, nil
	}
	for at, repeat := range parts {
		if repeat.kind != listShape || f.exhausted(1) {
			continue
		}
		turn, element := partsOf(repeat.subs[0].items()), parts[:at]
		if at == 0 { // as in `({}={}&)*{}={}`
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

// eachStruct reads the list that separatedStructs has found. Each turn of repeat is
// one element of r, and the rest of items is one more.
func (f *fitter) eachStruct(items []*shape, repeat *shape, r *receiver) (*reading, *Error) {
	turns, err := readSubs(repeat, func(turn []*shape) (*reading, *Error) { return f.asOneElement(turn, r) })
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

// byTurns is rule 7. The outermost repeats, which are those of the given depth, belong
// to r, and each of their turns is one element. The stretches beside them are left to
// outsideTurns. For a [][]int, `{},{}(;{},{})*` is read as <{},{}>(<;{},{}>)*.
func (f *fitter) byTurns(items []*shape, r *receiver, depth int) (*reading, *Error) {
	holdsTurns := func(s *shape) bool { return depth > 0 && s.depth == depth }
	marksInTurn := 0
	if i := slices.IndexFunc(items, holdsTurns); i >= 0 {
		marksInTurn = items[i].marks
	}
	var subs []*reading
	for len(items) > 0 {
		var rd *reading
		var err *Error
		s, n := items[0], 1
		switch {
		case !holdsTurns(s):
			for n < len(items) && !holdsTurns(items[n]) {
				n++
			}
			rd, err = f.outsideTurns(items[:n], r, marksInTurn)
		case s.repeats():
			rd, err = readSubs(s, func(turn []*shape) (*reading, *Error) { return f.asOneElement(turn, r) })
		default: // the repeat is further in, within parentheses, a choice or a "?"
			rd, err = readSubs(s, func(inner []*shape) (*reading, *Error) { return f.byTurns(inner, r, depth) })
		}
		if err != nil {
			return nil, err
		}
		subs = append(subs, rd)
		items = items[n:]
	}
	return sequence(subs...), nil
}

// asOneElement gives r one element, which all of items make.
//
// It does not cut a lone mark into several fields by rule 9. For a map[string][]string,
// that would take the first word of `(\w+(,\w+)*)!` for a key, which is hardly meant.
func (f *fitter) asOneElement(items []*shape, r *receiver) (*reading, *Error) {
	parts := partsOf(items)
	isLoneMark := len(parts) == 1 && parts[0].kind == valueShape
	if isLoneMark && r.elem.form == tuple && len(r.elem.subs) > 1 {
		return nil, errMisfit
	}
	v, err := f.frame(items, r.elem)
	return put(r, v), err
}

// outsideTurns reads a stretch that rule 7 finds in no turn. If it has several parts,
// they may make one element together or one each. The first of these cases decides.
// The examples are for a [][]int, but the fourth is for a map[string][]int.
//
//	it has as many marks as a turn    <{},{}>(<;{},{}>)*
//	each part is in parentheses       <({},{})>;<({},{})>
//	the whole is in parentheses       <({},{})>
//	the element has several fields    <{}={}>
//	each part is a choice             (-|<{}>);(-|<{}>)
//	none of these, so it is refused   {},{}
func (f *fitter) outsideTurns(items []*shape, r *receiver, marksInTurn int) (*reading, *Error) {
	parts := partsOf(items)
	isSetApart := func(s *shape) bool { return s.kind == choiceShape || hasOwnParentheses(s) }
	switch {
	case len(parts) > 1 && contentsOf(parts).marks == marksInTurn:
		return f.asOneElement(items, r)
	case len(parts) <= 1, all(parts, hasOwnParentheses): // one each
	case isInParentheses(items), len(r.elem.unwrapped().subs) > 1:
		return f.asOneElement(items, r)
	case !all(parts, isSetApart):
		return nil, f.ambiguous(items, r)
	}
	subs, err := mapEach(items, func(s *shape) (*reading, *Error) { return f.itemOutsideTurns(s, r, marksInTurn) })
	if err != nil {
		return nil, err
	}
	return sequence(subs...), nil
}

// itemOutsideTurns reads one item of a stretch whose parts each go by themselves. Where
// `(-|{})` matches the dash, a [][]int gets no element, and a []*[]int gets a nil one.
func (f *fitter) itemOutsideTurns(s *shape, r *receiver, marksInTurn int) (*reading, *Error) {
	switch {
	case s.kind == unitShape:
		return &reading{unkept: []*shape{s}}, nil
	case s.kind == sequenceShape:
		return f.outsideTurns(s.subs, r, marksInTurn)
	case s.kind == valueShape, s.repeats(), f.partsForOne([]*shape{s}, r.elem) == 1, f.isNilPointer(s, r.elem):
		return f.asOneElement([]*shape{s}, r)
	}
	return readSubs(s, func(branch []*shape) (*reading, *Error) { return f.outsideTurns(branch, r, marksInTurn) })
}

// hasOwnParentheses reports whether s is like `({},{})` or `({},{})?`. Those around
// a choice do not count: the syntax needs them, so they show nothing of what was meant.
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
	forValue := v.body.subs[len(v.body.subs)-1] // the key comes first, unless it is a struct{}
	return forValue.yields.most <= 1
}

// groupByKey is rule 8. The pairs that rd gives to the map r go to a slice
// first, from which one whole map is made. For a map[string][]int by
// `{}={}(&{}={})*`, the input a=1&a=3 so gives a:[1 3].
func groupByKey(rd *reading, r *receiver) *reading {
	pairs := &receiver{of: r.of, hold: plan.Slice, elem: r.elem}
	rd.redirect(pairs)
	r.takeWhole()
	return put(r, &value{kind: groupedMap, of: r.of, receivers: []*receiver{pairs}, body: rd})
}

// redirect gives the values of rd to another receiver.
func (rd *reading) redirect(to *receiver) {
	if rd.to != nil {
		rd.to = to
	}
	for _, sub := range rd.subs {
		sub.redirect(to)
	}
}
