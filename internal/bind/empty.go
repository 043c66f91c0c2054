package bind

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/plan"
)

// This file parts the empty matches of an item from its others. An empty item gives
// nil, and under a blank separator it has none beside it.

// canVanish reports whether an item can be empty with no string hole that is,
// as `({},)*` and `.*` can, and `{}` cannot.
func canVanish(re *compile.Regex) bool {
	switch {
	case re.Func == stringHole, re.Op == compile.MatchChar:
		return false
	case re.Op == compile.Alt:
		return slices.ContainsFunc(re.Subs, canVanish)
	case re.Op == compile.Rep && re.Min == 0:
		return true
	}
	return !slices.ContainsFunc(re.Subs, func(sub *compile.Regex) bool { return !canVanish(sub) })
}

// nonEmpty returns re without its empty matches: `.*` is `.+`, and `a?b*` is `ab*|b+`.
func nonEmpty(re *compile.Regex) *compile.Regex {
	switch {
	case !re.MatchesEmpty():
		return re
	case len(re.Subs) == 0, re.Op == compile.Rep && re.Max == 0:
		return &compile.Regex{Op: compile.MatchChar} // of no character
	case re.Op == compile.Rep && !re.Subs[0].MatchesEmpty():
		atLeastOne := *re
		atLeastOne.Min = 1
		return &atLeastOne
	case re.Op == compile.Rep: // its empty turns give values too, so they must stay
		more := *re
		more.Min = max(re.Min-1, 0)
		if re.Max != compile.Unbounded {
			more.Max--
		}
		return plan.Sequence("", nonEmpty(re.Subs[0]), &more)
	case re.Op == compile.Concat:
		var firstNonEmpty []*compile.Regex
		subs := slices.Clone(re.Subs)
		for i, sub := range re.Subs {
			if len(charactersOf(sub)) > 0 {
				subs[i] = nonEmpty(sub)
				firstNonEmpty = append(firstNonEmpty, plan.WithSubs(re, slices.Clone(subs)...))
			}
			subs[i] = onlyEmpty(sub)
		}
		return choice(firstNonEmpty...)
	}
	return plan.MapSubs(re, nonEmpty)
}

// onlyEmpty returns re, which can match the empty text, without its other matches.
func onlyEmpty(re *compile.Regex) *compile.Regex {
	switch {
	case re.Op == compile.Rep && re.Min == 0:
		return nothing
	case re.Op == compile.Alt:
		branches := slices.DeleteFunc(slices.Clone(re.Subs), func(sub *compile.Regex) bool { return !sub.MatchesEmpty() })
		return plan.MapSubs(choice(branches...), onlyEmpty)
	}
	return plan.MapSubs(re, onlyEmpty)
}
