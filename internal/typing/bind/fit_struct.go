package bind

import (
	"slices"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rules 4 and 5: structs by position, and Either.

// wholeOrEachPart makes one element of all of items, if that is a struct and they
// divide among its fields. Otherwise each part goes by itself.
func (f *fitter) wholeOrEachPart(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	parts, t := partsOf(items), r.elem
	if t.form != tuple || parts[0].holdsKeptNames() {
		return f.eachPart(items, r, outer)
	}
	if width, _ := f.separatedStructs(parts, t); width > 0 && r.takesElements() {
		return f.eachPart(items, r, outer)
	}
	stretches := f.divide(items, t, r.hold == plan.One)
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

func named(name string, rd *reading) *reading {
	named := sequence(rd)
	named.name = name
	return named
}

// divide cuts all of items into one stretch for each field of t, or returns nil.
//
// If the items can only be one struct, alone is set, and it is enough that parts
// and fields agree in number: each field can then say what is wrong with its part.
// Otherwise each field takes its extent. If that does not come out even, one
// level of parentheses is dropped: `({}:{}) {}` also fits three fields.
func (f *fitter) divide(items []*shape, t *typeInfo, alone bool) [][]*shape {
	fields := len(t.subs)
	for fields > 0 && items != nil && !f.exhausted(1) {
		parts := partsOf(items)
		var counts []int
		switch {
		case alone && fields == 1:
			counts = []int{len(parts)}
		case alone && fields == len(parts):
			counts = slices.Repeat([]int{1}, fields)
		default:
			counts = f.partsForFields(parts, t)
		}
		if counts != nil && sum(counts) == len(parts) {
			return cut(items, counts)
		}
		tooFew := len(parts) < fields
		items = dropParentheses(items, tooFew)
	}
	return nil
}

// partsForFields returns how many of the first parts each field of t takes, or nil.
func (f *fitter) partsForFields(parts []*shape, t *typeInfo) []int {
	var counts []int
	for _, field := range t.subs {
		taken := f.partsForField(parts, field, len(t.subs) == 1)
		if taken == 0 {
			return nil
		}
		counts = append(counts, taken)
		parts = parts[taken:]
	}
	return counts
}

// partsForField is like partsForOne, but a field may also get its one value from either
// side of `0x{:hex}|{}`, or have a default for `{}?`.
func (f *fitter) partsForField(parts []*shape, t *typeInfo, isOnlyField bool) int {
	if len(parts) == 0 {
		return 0
	}
	taken := f.partsForOne(parts, t)
	// A *[]int could be made of any one part, but takes what a []int does, unless no more is left.
	wrapsList := t.unwrapped().form.shapeKind() == listShape && len(parts) > 1 && !f.isNilPointer(parts[0], t)
	isList := t.form.shapeKind() == listShape || wrapsList || t.depth > 0 && taken > 1
	// For []struct{ In struct{ V any } }, the repeat of `({},)*` is the slice's, though V could take it.
	hasForeignRepeat := isOnlyField && t.form == tuple && parts[0].depth > t.depth
	if isList || hasForeignRepeat {
		return taken
	}
	if yields, fits := f.tryFit(parts[:1], t); fits && yields.most == 1 {
		return 1
	}
	return taken
}

// partsForStruct is partsForOne for a struct: the parts that its fields take, or one
// part that holds them all, as `({}:{})` and `(\d+:\d+)!` do.
func (f *fitter) partsForStruct(parts []*shape, t *typeInfo) int {
	if taken := sum(f.partsForFields(parts, t)); taken > 0 {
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

func sum(numbers []int) (total int) {
	for _, n := range numbers {
		total += n
	}
	return total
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

// dropParentheses replaces each part that is a sequence by its items. If there
// is none and intoKept is set, it does that to the kept sequences, by rule 9. It
// returns nil if it can do neither.
func dropParentheses(items []*shape, intoKept bool) []*shape {
	isSequence := func(s *shape) bool { return s.kind == sequenceShape }
	isKeptSequence := func(s *shape) bool { return s.kind == valueShape && !s.keepsNames() && s.body().Op == pattern.Concat }
	intoKept = intoKept && !slices.ContainsFunc(items, isSequence) && slices.ContainsFunc(items, isKeptSequence)
	if !intoKept && !slices.ContainsFunc(items, isSequence) {
		return nil
	}
	var flat []*shape
	for _, s := range items {
		if intoKept && isKeptSequence(s) {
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
		if s.kind == valueShape {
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
