package bind

import (
	"slices"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rules 4 and 5: a struct without tags, and an Either.
//
// The fields of a struct take the parts of a sequence in order. Each takes as many
// as make one value of its type:
//
//	struct{ K, V string }      <{}=><{}>               one part each
//	struct{ A, B []int }       <{}(,{})* ><{}(,{})*>   two parts each
//	struct{ A, B, C int }      (<{}:><{}>) <{}>        the parentheses had to be dropped
//	Either[int, string]        <{}>|<{:quoted}>        one branch each
//
// An entry of a map is fitted as a struct with the fields Key and Value.

// wholeOrEachPart makes one element of all of items, if r takes structs and the items
// divide among the fields of one. Otherwise it leaves the items to eachPart.
func (f *fitter) wholeOrEachPart(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	parts, t := partsOf(items), r.elem
	if t.form != tuple || parts[0].holdsKeptNames() {
		return f.eachPart(items, r, outer)
	}
	if taken, _ := f.separatedStructs(parts, t); taken > 0 && r.takesElements() {
		return f.eachPart(items, r, outer)
	}
	standsAlone := r.hold == plan.One
	stretches := f.divide(items, t, standsAlone)
	if stretches == nil {
		return f.eachPart(items, r, outer)
	}
	v := &value{kind: frameValue, of: t, body: new(reading)}
	for i, field := range t.positions() {
		fr := receiverFor(t.subs[i], "", stretches[i]...)
		fr.name, fr.path, fr.owner, fr.field = field.Name, []int{field.index}, t.Type, &field
		if field.malformed {
			return nil, malformedTag(field).within(fr)
		}
		rd, err := f.fill(stretches[i], fr)
		if err != nil {
			return nil, err.within(fr)
		}
		v.receivers = append(v.receivers, fr)
		v.body.subs = append(v.body.subs, named(fr.name, rd))
	}
	return put(r, v), nil
}

// named returns rd under the name by which the report of a mismatch calls it.
func named(name string, rd *reading) *reading {
	return &reading{name: name, subs: []*reading{rd}, yields: rd.yields}
}

// divide cuts all of items into one stretch for each field of t, or returns nil.
//
// A struct stands alone if the items can only be that one struct, and not several
// in a list. If it then has as many fields as there are parts, each field gets one
// part whether or not that fits, so that an error can name the field at fault.
//
// Otherwise each field takes what partsForField says. If parts are left over or
// missing, one level of parentheses is dropped, and the fields try again.
func (f *fitter) divide(items []*shape, t *typeInfo, standsAlone bool) [][]*shape {
	fields := len(t.subs)
	for fields > 0 && items != nil && !f.exhausted(1) {
		parts := partsOf(items)
		var counts []int
		total := len(parts)
		switch {
		case standsAlone && fields == 1:
			counts = []int{len(parts)}
		case standsAlone && fields == len(parts):
			counts = slices.Repeat([]int{1}, fields)
		default:
			counts, total = f.partsForFields(parts, t)
		}
		if counts != nil && total == len(parts) {
			return cut(items, counts)
		}
		hasTooFewParts := len(parts) < fields
		items = dropParentheses(items, hasTooFewParts)
	}
	return nil
}

// partsForFields returns how many of the first parts each field of t takes, and all
// of them together. It returns nil and 0 if some field finds nothing to take.
func (f *fitter) partsForFields(parts []*shape, t *typeInfo) (counts []int, total int) {
	for _, field := range t.subs {
		taken := f.partsForField(parts[total:], field, len(t.subs) == 1)
		if taken == 0 {
			return nil, 0
		}
		counts = append(counts, taken)
		total += taken
	}
	return counts, total
}

// partsForField is partsForOne for a field of type t. A field is a receiver, so it
// can also take one part that is not itself a t but yields at most one: an int
// takes `(0x{:hex}|{})`, and with a default, `{}?`.
func (f *fitter) partsForField(parts []*shape, t *typeInfo, isOnlyField bool) int {
	if len(parts) == 0 {
		return 0
	}
	taken := f.partsForOne(parts, t)

	// Any one part could make a list, but a list must not stop after the `{}` of
	// `{}(,{})*`. The same holds for a list within the field, as in a *[]int, unless
	// the part is the last or is what makes the pointer nil.
	isList := t.form.shapeKind() == listShape
	wrapsList := t.unwrapped().form.shapeKind() == listShape && len(parts) > 1 && !f.isNilPointer(parts[0], t)
	holdsListOfSeveralParts := t.depth > 0 && taken > 1

	// An any can take a repeat, but leaves it to a list further out. For a
	// []struct{ In struct{ V any } }, each turn of `({},)*` is an element of the slice.
	leavesRepeat := isOnlyField && t.form == tuple && parts[0].depth > t.depth

	if isList || wrapsList || holdsListOfSeveralParts || leavesRepeat {
		return taken
	}
	if yields, fits := f.tryFit(parts[:1], t); fits && yields.most == 1 {
		return 1
	}
	return taken
}

// partsForStruct is partsForOne for a struct. A struct{ H, M int } takes the two
// parts of `{}:{}`, or one part that holds both, like `({}:{})` or `(\d+:\d+)!`.
func (f *fitter) partsForStruct(parts []*shape, t *typeInfo) int {
	if _, taken := f.partsForFields(parts, t); taken > 0 {
		return taken
	}
	s := parts[0]
	if s.kind == valueShape && s.body().Op == pattern.Concat && t.looksInside {
		s = s.inside()
	}
	if s.kind == sequenceShape && f.divide(s.subs, t, false) != nil {
		return 1
	}
	return 0
}

// cut divides items into stretches with the given numbers of parts. Text that is
// not kept goes with the part before it, as it would in a tag.
func cut(items []*shape, counts []int) [][]*shape {
	stretches := make([][]*shape, len(counts))
	for i, parts := range counts {
		n := itemsUpTo(items, parts)
		n += leadingUnits(items[n:])
		stretches[i], items = items[:n], items[n:]
	}
	return stretches
}

// dropParentheses replaces each part that is a sequence by its items: `({}:{}) {}`
// becomes `{}:{} {}`. If there is no such part and intoKept is set, it opens the kept
// sequences by rule 9: `(\d+:\d+)!` becomes `\d+!:\d+!`. If it can do neither, it
// returns nil.
func dropParentheses(items []*shape, intoKept bool) []*shape {
	isSequence := func(s *shape) bool { return s.kind == sequenceShape }
	isKeptSequence := func(s *shape) bool { return s.kind == valueShape && !s.keepsNames() && s.body().Op == pattern.Concat }
	hasSequence := slices.ContainsFunc(items, isSequence)
	opensKept := !hasSequence && intoKept && slices.ContainsFunc(items, isKeptSequence)
	if !hasSequence && !opensKept {
		return nil
	}
	var flat []*shape
	for _, s := range items {
		if opensKept && isKeptSequence(s) {
			s = s.inside()
		}
		flat = append(flat, s.items()...)
	}
	return flat
}

// either is rule 5. The first branch of s is the left of t, and all the others
// are its right: `{}|{}|{:word}` fits Either[int, Either[bool, string]].
func (f *fitter) either(s *shape, t *typeInfo) (*value, *Error) {
	v := &value{kind: frameValue, of: t}
	var sides []*reading
	for i, branch := range halve(s.body()) {
		if s.kind == valueShape { // rule 9: `(\d+|\w+)!` becomes `\d+!|\w+!`
			branch = keepLike(s.node, branch)
		}
		side, err := f.frame(shapeOf(branch).items(), t.subs[i])
		if err != nil {
			return nil, err
		}
		r := &receiver{of: t, hold: [...]plan.Hold{plan.Left, plan.Right}[i], elem: t.subs[i]}
		v.receivers = append(v.receivers, r)
		sides = append(sides, put(r, side))
	}
	v.body = around(s.body(), sides)
	return v, nil
}
