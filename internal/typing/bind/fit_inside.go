package bind

import (
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rule 9: who may look inside a mark.
//
// A Char, an Either or a struct cannot take `(\d[a-z])!` as text, so for those
// descend moves the mark inward, to `\d![a-z]!`, and the other rules apply. For
// a string or a number it never does: that would cut "404" into 4, 0 and 4.
// What remains are the receivers that ask about a part instead of its value.

// looksInto returns the inside of s if that is a kept part whose presence or
// number r asks about, and otherwise nil. The part occurs as often as outer says.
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
		hasThreeWords := body.Op == pattern.Alt && len(body.Subs) > 2 && allLiteral(body.Subs)
		looks = !isAboutMark && !isLiteral(body) && !hasThreeWords
	case r.hold == plan.Count:
		// `(x*)!` counts the x's; `(x*)!*` counts the marks; `(x?)!` counts up to one x.
		holdsTheRepeat := outer.most <= 1 && s.keptDepth > 0
		isOptionalOnly := outer == once && body.Op == pattern.Repeat
		looks = holdsTheRepeat || isOptionalOnly
	case r.isPointer() || r.hasDefault():
		// `(\d+)?` kept for a *int is absent, and not an empty text.
		looks = body.Op == pattern.Repeat && timesOf(body) == atMostOnce
	}
	if !looks {
		return nil
	}
	inside := s.inside()
	if inside != nil && inside.kind == sequenceShape && len(partsOf(inside.subs)) > 1 {
		return nil // in `#+\s+`, neither half is more to the point
	}
	return inside
}

// partsForOccurrence is partsForOne for a Flag or a Count, which see turns and not
// marks: `( {}={})*` counts one for each pair, and so does `{}={}( {}={})*`.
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
// the array t, and literal text between them, as `(\d+,\d+)!` is for a [2]int.
// An array that is an element or behind a pointer reads that as a struct would.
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
