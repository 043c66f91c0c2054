package bind

import (
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rule 3: which part of a pattern makes a pointer nil. That is a question
// where two parts could, or where the value behind the pointer could be empty instead.
//
//	*[]int   -|<{}(,{})*>    the dash gives a nil pointer, and not a pointer to no ints
//	**int    (<x{}?>)?       the outer pointer has the outer "?", and the inner one the inner
//	[]*int   (,<(-|{})>)?    the dash gives a nil element, and a missing comma no element
//
// So a pointer that is a receiver takes the outermost optional part, and a pointer
// that is an element of a list takes the innermost. A sql.Null counts as a pointer.

// pointer reads items for r, which is a pointer to a list, a struct or the like.
// A pointer to a text type needs no rule, since each mark is an element.
func (f *fitter) pointer(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	if outer == once { // or else the outermost optional part lies around items
		if rd := f.outermostOptional(items, r); rd != nil {
			return rd, nil
		}
	}
	t := r.elem
	onlyWrapsStruct := t.form == tuple && len(t.subs) == 1 && t.subs[0].form == tuple
	if t.form == either || t.form == tuple && !onlyWrapsStruct {
		return f.pointerToFields(items, r, outer)
	}
	// A list has no fixed size by which to find its end, so it takes all that is left.
	v, misfit := f.frame(items, t)
	if misfit == nil {
		return put(r, v), nil
	}
	// Part by part, the items may still fit. If they make several values, rule 2
	// will refuse them, and can say how many there are.
	if rd, err := f.eachPart(items, r, outer); err == nil {
		return rd, nil
	}
	return nil, misfit
}

// pointerToFields is pointer for a struct or an Either. Its fields show where it
// begins and ends, so it is found within any number of optional parts, as a
// *struct{ H, M int } is in `(a(b{}:{})?)?`.
//
// If that search finds none or several, all of items may still make one. Then a list
// in it need not have a repeat of its own: `{}` fits a *struct{ A []int }.
func (f *fitter) pointerToFields(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	rd, err := f.wholeOrEachPart(items, r, outer)
	foundNone, foundSeveral := err == errMisfit, err == nil && rd.yields.most > 1
	if foundNone || foundSeveral {
		if v, err := f.frame(items, r.elem); err == nil {
			return put(r, v), nil
		}
	}
	return rd, err
}

// outermostOptional reads items whose only part chooses between one element for r
// and none, as `(...)?` and `-|...` do. For any other items it returns nil.
func (f *fitter) outermostOptional(items []*shape, r *receiver) *reading {
	at := leadingUnits(items)
	before, s, after := items[:at], items[at], items[at+1:]
	if s.kind == valueShape && !s.keepsNames() && timesOf(s.body()) == atMostOnce { // rule 9: `(\d+|-)!` becomes `\d+!|-`
		s = s.inside()
	}
	if contentsOf(after).marks > 0 || timesOf(s.node) != atMostOnce {
		return nil
	}
	for _, option := range []*shape{s, withValuesAsOneBranch(s)} {
		if option == nil {
			break
		}
		if rd, err := f.descend(option, r, once); err == nil && rd.yields == atMostOnce {
			return sequence(&reading{unkept: before}, rd, &reading{unkept: after})
		}
	}
	return nil
}

// withValuesAsOneBranch returns `-|({}|{:quoted})` for `-|{}|{:quoted}`, so that a
// *Either[int, string] can take the two branches with marks as its one value. It
// returns nil unless s is a choice with several such branches in a row, and others.
func withValuesAsOneBranch(s *shape) *shape {
	marked := len(partsOf(s.subs))
	first, end := leadingUnits(s.subs), itemsUpTo(s.subs, marked)
	if s.kind != choiceShape || marked < 2 || marked == len(s.subs) || end-first != marked {
		return nil
	}
	n := s.node
	return shapeOf(n.With(slices.Concat(n.Subs[:first], []*pattern.Node{n.With(n.Subs[first:end]...)}, n.Subs[end:])...))
}

// partsForOptional is partsForOne for a pointer or a Flag. That is one part if the
// part can make it nil, like `(-|{})`, and otherwise what the value behind it takes.
func (f *fitter) partsForOptional(parts []*shape, t *typeInfo) int {
	// Rule 6 holds behind a pointer too. `({}(,{})*(;{}(,{})*)*)?` has depth 2,
	// so it is not one *[]int but has several inside.
	depth := parts[0].depthFor(t)
	depthsAgree := t.depth == 0 || depth == 0 || depth == t.depth
	switch {
	case depthsAgree && f.isNilElement(parts[0], t):
		return 1
	case t.form == flag:
		return 0
	}
	return f.partsForOne(parts, t.elem())
}

// isNilElement reports whether s is the part that decides if an element of type t is
// nil, or for a Flag false. That is the innermost part that can do without the value:
// for a []*int by `(,(-|{}))?`, it is `(-|{})` and not the whole.
func (f *fitter) isNilElement(s *shape, t *typeInfo) bool {
	if timesOf(s.body()) != atMostOnce {
		return false
	}
	// A Flag may lie further in. For a []Flag by `(on|off)!?`, it tells on from off.
	if t.form == flag && s.kind != valueShape {
		flags := &receiver{of: t, hold: plan.Slice, elem: t}
		if inner, err := f.descend(s, flags, once); err == nil && inner.yields.most > 0 {
			return false
		}
	}
	if yields, fits := f.tryFit([]*shape{s}, t); !fits || yields != atMostOnce {
		return false
	}
	if s.kind != optionalShape {
		return true
	}
	// If the body of `(...)?` can do without the value too, a part inside it decides.
	yields, _ := f.tryFit(s.subs, t)
	return yields == once
}

// isNilPointer is isNilElement for any t. It is false unless that is a pointer or a Flag.
func (f *fitter) isNilPointer(s *shape, t *typeInfo) bool {
	return t.form.shapeKind() == optionalShape && f.isNilElement(s, t)
}

// isNilInterface is the same for an interface: the dash of `((-|{}),)*` is a nil in a []any.
func (f *fitter) isNilInterface(s *shape, t *typeInfo) bool {
	return t.Kind() == reflect.Interface && s.kind != valueShape && f.isNilElement(s, t)
}
