package bind

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/plan"
)

// This file ends the string holes of a whole format by what can follow each. In
// `{}(,{})*;` that is "," or ";".

// delimited returns v with each string hole ending at the fixed text that can follow it.
func delimited(v *plan.Value) *plan.Value {
	return withHoles(v, func(hole *compile.Regex, next []stop) *compile.Regex {
		return takingAll(until(hole, next), next)
	})
}

// withFullCells returns v, a struct that embeds InOrder, with its last string
// holes running up to one of the separators.
func withFullCells(v *plan.Value, separators []stop) *plan.Value {
	return withHoles(v, func(hole *compile.Regex, next []stop) *compile.Regex {
		if slices.ContainsFunc(next, func(s stop) bool { return len(s.steps) > 0 && !s.beginsWithOneOf(separators) }) {
			return hole
		}
		return takingAll(hole, next)
	})
}

// takingAll makes a hole that stops at next take all it can, if it may be the end
// of the format. Only a search can tell: there `user={}` would take nothing.
func takingAll(hole *compile.Regex, next []stop) *compile.Regex {
	mayEnd := false
	for _, s := range next {
		rest, padding := s.trimmed()
		if len(padding) > 0 || len(rest.steps) == 0 && s.beforeValue { // which it would take too
			return hole
		}
		mayEnd = mayEnd || len(rest.steps) == 0
	}
	greedy := *hole
	greedy.Lazy = hole.Lazy && !mayEnd
	return &greedy
}

// withHoles returns v with each string hole replaced. The function also gets the texts that can follow it.
func withHoles(v *plan.Value, replace func(hole *compile.Regex, next []stop) *compile.Regex) *plan.Value {
	var walk func(re *compile.Regex, next []stop) *compile.Regex
	walk = func(re *compile.Regex, next []stop) *compile.Regex {
		switch {
		case re.Func == stringHole:
			return replace(re, next)
		case re.Op == compile.Concat:
			subs := make([]*compile.Regex, len(re.Subs))
			for i, sub := range slices.Backward(re.Subs) {
				subs[i] = walk(sub, next)
				next = beginnings(sub, next, isDelimiter)
			}
			return plan.WithSubs(re, subs...)
		case re.Op == compile.Rep && re.Max != 1:
			next = merged(next, beginnings(re.Subs[0], anyValue, isDelimiter))
		}
		return plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex { return walk(sub, next) })
	}
	if isTooLarge(v.Body) {
		return v
	}
	return v.WithBody(walk(v.Body, endOfFormat))
}
