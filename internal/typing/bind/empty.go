package bind

import (
	"cmp"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file separates the empty matches of an InOrder's item from its other matches:
//
//	item     nonEmpty   onlyEmpty
//	.*       .+         nothing
//	a?b*     ab*|b+     nothing
//
// The two are treated differently. An empty item leaves a pointer nil, and under a
// blank separator it has no separator beside it.

// canVanish reports whether an item may be left out under a blank separator. It may if
// it matches the empty text other than by an empty string hole: `({},)*` and `.*` do,
// and `{}` does not.
func canVanish(re *compile.Regex) bool {
	switch {
	case re.Func == stringHole, re.Op == compile.MatchChar:
		return false
	case re.Op == compile.Alt:
		return slices.ContainsFunc(re.Subs, canVanish)
	case re.Op == compile.Rep && re.Min == 0:
		return true
	}
	return all(re.Subs, canVanish)
}

// nonEmpty returns re without its empty matches.
func nonEmpty(re *compile.Regex) *compile.Regex {
	before, after := aroundEmpty(re)
	return cmp.Or(anyOf(before, after), &compile.Regex{Op: compile.MatchChar}) // an empty class, which matches nothing
}

// aroundEmpty returns the matches that re tries before the empty text, and those
// that it tries after. Either is nil if there are none. They are kept apart to keep their
// priority: where `{}(,{})*` reads ",c", the first hole must stay empty, and not take it all.
func aroundEmpty(re *compile.Regex) (before, after *compile.Regex) {
	switch {
	case !re.MatchesEmpty():
		return re, nil
	case len(re.Subs) == 0, re.Op == compile.Rep && re.Max == 0:
		return nil, nil
	case re.Op == compile.Rep:
		return aroundEmptyRepeat(re)
	case re.Op == compile.Alt:
		return aroundEmptyChoice(re)
	}
	// In a match that is not empty, some part is the first to have text. Each gets a branch.
	subs := slices.Clone(re.Subs)
	with := func(i int, part *compile.Regex) *compile.Regex {
		if part == nil {
			return nil
		}
		return plan.WithSubs(re, slices.Concat(subs[:i], []*compile.Regex{part}, subs[i+1:])...)
	}
	var earlier, later []*compile.Regex
	for i, sub := range re.Subs {
		before, after = aroundEmpty(sub)
		earlier, later = append(earlier, with(i, before)), slices.Insert(later, 0, with(i, after))
		subs[i] = onlyEmpty(sub)
	}
	return anyOf(earlier...), anyOf(later...)
}

func aroundEmptyChoice(re *compile.Regex) (before, after *compile.Regex) {
	first := slices.IndexFunc(re.Subs, (*compile.Regex).MatchesEmpty)
	before, after = aroundEmpty(re.Subs[first])
	later := []*compile.Regex{after}
	for _, sub := range re.Subs[first+1:] {
		later = append(later, anyOf(aroundEmpty(sub)))
	}
	among := func(branches []*compile.Regex) *compile.Regex {
		rest := anyOf(slices.Clone(branches)...)
		if isNew := !slices.Contains(branches, rest); isNew && rest != nil && re.Func == nil {
			rest.Func = nil // the user wrote this choice, so lint is still to warn of `{}|-`
		}
		return rest
	}
	return among(append(slices.Clone(re.Subs[:first]), before)), among(later)
}

func aroundEmptyRepeat(re *compile.Regex) (before, after *compile.Regex) {
	turn, others := re.Subs[0], *re
	if turn.MatchesEmpty() {
		others.Min = max(re.Min-1, 0)
		if re.Max != compile.Unbounded {
			others.Max--
		}
		thenOthers := func(first *compile.Regex) *compile.Regex {
			if first == nil || others.Max == 0 {
				return first
			}
			return plan.Sequence("", first, &others)
		}
		before, after = aroundEmpty(turn)
		before, after = thenOthers(before), thenOthers(after)
	} else {
		others.Min = 1
		before = &others
	}
	if re.Lazy && re.Min == 0 {
		return nil, anyOf(before, after)
	}
	return before, after
}

// anyOf returns the choice among those of branches that are not nil, or nil.
func anyOf(branches ...*compile.Regex) *compile.Regex {
	branches = slices.DeleteFunc(branches, func(re *compile.Regex) bool { return re == nil })
	switch len(branches) {
	case 0:
		return nil
	case 1:
		return branches[0]
	}
	return choice(branches...)
}

// onlyEmpty returns re, which can match the empty text, without its other matches.
func onlyEmpty(re *compile.Regex) *compile.Regex {
	switch {
	case re.Op == compile.Rep && re.Min == 0 && (re.Lazy || re.Max == 0 || !re.Subs[0].MatchesEmpty()):
		return nothing
	case re.Op == compile.Alt:
		branches := slices.DeleteFunc(slices.Clone(re.Subs), func(sub *compile.Regex) bool { return !sub.MatchesEmpty() })
		return plan.MapSubs(choice(branches...), onlyEmpty)
	}
	return plan.MapSubs(re, onlyEmpty)
}
