package bind

import (
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rule 9: only structural types look inside a mark.
//
// A struct{ A, B Char } cannot take `(\d[a-z])!` as text. So descend moves the mark
// inward, to `\d![a-z]!`, and the other rules apply to that. It does the same for
// an Either, but never for a string or a number: that would cut "404" into 4, 0 and 4.
//
// This file has the other cases. A Flag, a Count and a pointer ask whether a part was
// there or how often, so it matters whether the part is the mark or lies inside it.

// looksInto returns the inside of s, if s is a kept part and r asks about the presence
// or the number of something within it. Otherwise it returns nil.
func (r *receiver) looksInto(s *shape, outer occurs) *shape {
	if s.node.Op != pattern.Keep {
		return nil
	}
	body := s.body()
	var looks bool
	switch {
	case r.hold == plan.Flag:
		// `(x?)!` tells whether the x was there; `(x|y)!?` whether the mark was.
		isAboutMark := outer.least == 0 && !body.MatchesEmpty()
		// `(on|off)!` tells which word it was, but a Flag cannot tell three apart.
		hasThreeWords := body.Op == pattern.Alt && len(body.Subs) > 2 && all(body.Subs, isLiteral)
		looks = !isAboutMark && !isLiteral(body) && !hasThreeWords
	case r.hold == plan.Count:
		// `(x*)!` counts the x's; `(x*)!*` counts the marks; `(x?)!` counts up to one x.
		holdsTheRepeat := outer.most <= 1 && s.keptDepth > 0
		isOptionalOnly := outer == once && body.Op == pattern.Repeat
		looks = holdsTheRepeat || isOptionalOnly
	case r.isPointer() || r.hasDefault():
		// Where `((\d+)?)!` matches no digits, a *int is nil, and does not convert "".
		looks = body.Op == pattern.Repeat && timesOf(body) == atMostOnce
	}
	if !looks {
		return nil
	}
	inside := s.inside()
	if inside != nil && inside.kind == sequenceShape && len(partsOf(inside.subs)) > 1 {
		return nil // in `(#+\s+)!`, nothing says which of the two repeats is meant
	}
	return inside
}

// partsForOccurrence is partsForOne for a Flag or a Count, to which all the marks of a
// turn are one occurrence. `( {}={})*` counts one for each pair, and so does `{}={}( {}={})*`.
func partsForOccurrence(parts []*shape, r *receiver, outer occurs) int {
	isOptionalPart := r.hold == plan.Flag && outer.least == 0
	isTurn := r.hold == plan.Count && outer.most > 1
	switch {
	case len(parts) > 1 && (isOptionalPart || isTurn):
		return len(parts)
	case parts[0].kind != valueShape:
		return 0
	}
	marks := 1
	for r.hold == plan.Count && marks < len(parts) && parts[marks].kind == valueShape && r.looksInto(parts[marks], outer) == nil {
		marks++
	}
	return marks
}

// keepsWholeArray reports whether s is a kept part with one piece for each element of
// the array t, and literal text between them, as `(\d+,\d+)!` is for a [2]int. An array
// that is an element, or behind a pointer, looks inside such a mark as a struct would.
func keepsWholeArray(s *shape, t *typeInfo) bool {
	if t.form != array || t.Len() < 2 || s.kind != valueShape || s.keepsNames() || s.body().Op != pattern.Concat {
		return false
	}
	pieces := 0
	for i, sub := range s.body().Subs {
		if isLiteral(sub) {
			continue
		}
		if i > 0 && !isLiteral(s.body().Subs[i-1]) {
			return false
		}
		pieces++
	}
	return pieces == t.Len() && !textByFormat(t.Type, s.node.Format)
}
