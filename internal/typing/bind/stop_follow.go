package bind

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file ends the string holes of a whole format by what can follow each. In
// `{}(,{})*;` that is "," or ";".

// delimit returns re with each string hole ending at the fixed text after it. What
// follows re itself begins with one of next.
func delimit(re *compile.Regex, next []stop) *compile.Regex {
	switch {
	case re.Func == stringHole && canTakeAll(next):
		return greedy(until(re, next))
	case re.Func == stringHole:
		return until(re, next)
	case re.Op == compile.Concat:
		subs := make([]*compile.Regex, len(re.Subs))
		for i, sub := range slices.Backward(re.Subs) {
			subs[i] = delimit(sub, next)
			next = beginnings(sub, next, isDelimiter)
		}
		return plan.WithSubs(re, subs...)
	case re.Op == compile.Rep && re.Max != 1:
		next = merged(next, beginnings(re.Subs[0], anyValue, isDelimiter))
	}
	return plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex { return delimit(sub, next) })
}

// canTakeAll reports whether a hole that next follows should be greedy. It should if it
// may end the format, since a search would otherwise find `user={}` with an empty name.
// It must not if it could then take some padding, or the text of the next value.
func canTakeAll(next []stop) (mayEnd bool) {
	for _, s := range next {
		rest, padding := s.trimmed()
		if len(padding) > 0 || len(rest.steps) == 0 && s.beforeValue {
			return false
		}
		mayEnd = mayEnd || len(rest.steps) == 0
	}
	return mayEnd
}

func greedy(hole *compile.Regex) *compile.Regex {
	changed := *hole
	changed.Lazy = false
	return &changed
}

// withFullLastCell returns re, the regex of an InOrder, with the string holes that
// may end it running up to the separator. Only a search can tell the difference.
func withFullLastCell(re *compile.Regex) *compile.Regex {
	switch {
	case re.Func == stringHole:
		return greedy(re)
	case re.Op == compile.Rep && re.Max != 1 && !beginsWithSeparator(re): // in `(,{})*` it would take the later turns
		return re
	case re.Op != compile.Concat:
		return plan.MapSubs(re, withFullLastCell)
	}
	subs := slices.Clone(re.Subs)
	for i, sub := range slices.Backward(re.Subs) {
		subs[i] = withFullLastCell(sub)
		if !sub.MatchesEmpty() || !beginsWithSeparator(sub) {
			break
		}
	}
	return plan.WithSubs(re, subs...)
}

func beginsWithSeparator(re *compile.Regex) bool {
	return re.Func == origin.Separator{} || re.Op != compile.Alt && len(re.Subs) > 0 && beginsWithSeparator(re.Subs[0])
}
