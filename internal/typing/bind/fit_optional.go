package bind

import (
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rule 3: which part of a pattern makes a pointer nil.

// pointer reads items for a pointer to a list, a struct or the like. The
// outermost optional part is the pointer's: `-|{}(,{})*` gives a nil *[]int for
// the dash, and not a pointer to an empty list. All the rest is one element.
func (f *fitter) pointer(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	if outer == once {
		if rd := f.outermostOptional(items, r); rd != nil {
			return rd, nil
		}
	}
	onlyWraps := r.elem.form == tuple && len(r.elem.subs) == 1 && r.elem.subs[0].form == tuple
	if r.elem.form == tuple && !onlyWraps || r.elem.form == either {
		// These have an extent, so they are found at any depth: `(a(b{}:{})?)?`.
		// Only if there is not just one may a list in them take a single mark.
		rd, err := f.wholeOrEachPart(items, r, outer)
		if err == errMisfit || err == nil && rd.yields.most > 1 {
			if v, err := f.frame(items, r.elem); err == nil {
				return put(r, v), nil
			}
		}
		return rd, err
	}
	v, err := f.frame(items, r.elem)
	if err == nil {
		return put(r, v), nil
	}
	if rd, err := f.eachPart(items, r, outer); err == nil { // rule 2 can then say how many there are
		return rd, nil
	}
	return nil, err
}

// outermostOptional reads items if they have one part, which chooses between an
// element for r and none. Otherwise it returns nil.
func (f *fitter) outermostOptional(items []*shape, r *receiver) *reading {
	at := leadingUnits(items)
	before, s, after := items[:at], items[at], items[at+1:]
	if s.kind == valueShape && !s.keepsNames() && timesOf(s.body()) == atMostOnce { // `(\d+|-)!`
		s = s.inside()
	}
	if firstMark(after) != nil || timesOf(s.node) != atMostOnce {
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

// withValuesAsOneBranch returns `-|({}|{:quoted})` for `-|{}|{:quoted}`, so that
// those two can be one Either. It returns nil if s has no such run of branches.
func withValuesAsOneBranch(s *shape) *shape {
	valued := len(partsOf(s.subs))
	first := leadingUnits(s.subs)
	if s.kind != choiceShape || valued < 2 || valued == len(s.subs) || itemsUpTo(s.subs, valued) != first+valued {
		return nil
	}
	n, end := s.node, first+valued
	return shapeOf(n.With(slices.Concat(n.Subs[:first], []*pattern.Node{n.With(n.Subs[first:end]...)}, n.Subs[end:])...))
}

// partsForOptional is partsForOne for a pointer or a Flag that is itself an element.
func (f *fitter) partsForOptional(parts []*shape, t *typeInfo) int {
	// Rule 6 holds behind a pointer too: `({}(,{})*(;{}(,{})*)*)?` is no one *[]int.
	isAsDeep := t.depth == 0 || parts[0].depthFor(t) == 0 || parts[0].depthFor(t) == t.depth
	switch {
	case isAsDeep && f.isNilElement(parts[0], t):
		return 1
	case t.form == flag:
		return 0
	}
	return f.partsForOne(parts, t.elem())
}

// isNilElement reports whether s is what makes an element of type t nil or false.
// That is the innermost part that can do without the value: in `(, (-|{}))?` the
// dash gives a nil element, and a missing comma gives no element.
func (f *fitter) isNilElement(s *shape, t *typeInfo) bool {
	if timesOf(s.body()) != atMostOnce {
		return false
	}
	if t.form == flag && s.kind != valueShape { // in `(on|off)!?` the Flag is the choice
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
	yields, _ := f.tryFit(s.subs, t)
	return yields == once
}

// isNilPointer is isNilElement for a t that may be no pointer.
func (f *fitter) isNilPointer(s *shape, t *typeInfo) bool {
	return t.form.shapeKind() == optionalShape && f.isNilElement(s, t)
}

// isNilInterface is isNilElement for an interface, which is otherwise one mark.
func (f *fitter) isNilInterface(s *shape, t *typeInfo) bool {
	return t.Kind() == reflect.Interface && s.kind != valueShape && f.isNilElement(s, t)
}
