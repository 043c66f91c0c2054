package bind

import (
	"slices"
	"strings"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file gives string holes the texts at which they stop:
//
//	stop   the hole `.*?` becomes
//	":"    [^:\n]*?
//	", "   (?:[^,\n]|(?!, ),)*?
//
// InOrder and AnyOrder give them their separator, and the option Delimited the
// text that follows each. It is done to the finished regex, and so reaches into
// nested types and the formats of Use and Define, and can be done again by a
// struct further out.

// A stoppable is the Func of a repeat that takes stops. A repeat in a pattern of
// the user's own has none, and stays as written.
type stoppable uint8

const (
	stringHole stoppable = iota
	gap                  // within a separator: the `\s+` between columns stops at the end of their line
	suffix               // at the end of another hole: the cell after a time is not its fraction, as in 10:00:00,12
)

func (stoppable) String() string { return "stoppable" }

// markRepeats makes the unbounded repeats in re, which is new, stoppable.
func markRepeats(re *compile.Regex, kind stoppable) *compile.Regex {
	if re.Op == compile.Rep && re.Max == compile.Unbounded {
		re.Func = kind
	}
	for _, sub := range re.Subs {
		markRepeats(sub, kind)
	}
	return re
}

// markSuffixes makes the optional parts at the end of re, which is new, stoppable.
func markSuffixes(re *compile.Regex) {
	if re.Op == compile.Rep && re.Min == 0 {
		re.Func = suffix
	}
	for _, sub := range slices.Backward(re.Subs) {
		markSuffixes(sub)
		if re.Op == compile.Concat && !sub.MatchesEmpty() {
			return
		}
	}
}

// until returns the repeat re so changed that no turn begins where one of stops does.
// An escape is one turn, so `\|` does not stop a hole of the format cef.
func until(re *compile.Regex, stops []stop) *compile.Regex {
	g := newGuard(stops)
	limited := *plan.WithSubs(re, g.before(re.Subs[0]))
	// Under ` *;`, a hole that takes as much as it can would take the spaces.
	leavesPadding := re.Func == stringHole && re.Min == 0 && !re.Lazy && charactersOf(&limited).Overlaps(g.padding)
	if limited.Subs[0] == re.Subs[0] && !leavesPadding {
		return re
	}
	limited.Lazy = re.Lazy || leavesPadding
	return &limited
}

// A guard keeps a turn from beginning at some stops.
type guard struct {
	firsts  charset.Set     // what they begin with
	singles charset.Set     // those that are one character
	longer  []*pattern.Node // the others
	padding charset.Set
}

func newGuard(stops []stop) (g guard) {
	for _, s := range stops {
		first := s.first()
		switch {
		case len(first) == 0:
			continue
		case len(s.steps) == 1:
			g.singles = charset.Union(g.singles, first)
		default:
			g.longer = append(g.longer, pattern.Node{Op: pattern.Concat}.With(s.steps...))
		}
		g.firsts, g.padding = charset.Union(g.firsts, first), charset.Union(g.padding, s.padding)
	}
	return g
}

// before returns turn with the guard on its first character.
func (g *guard) before(turn *compile.Regex) *compile.Regex {
	switch turn.Op {
	case compile.MatchChar:
		return g.character(turn)
	case compile.Concat:
		subs := slices.Clone(turn.Subs)
		for i, sub := range subs {
			subs[i] = g.before(sub)
			if !sub.MatchesEmpty() {
				break
			}
		}
		return plan.WithSubs(turn, subs...)
	}
	return plan.MapSubs(turn, g.before)
}

// character looks ahead only at those characters that a longer stop begins with.
func (g *guard) character(re *compile.Regex) *compile.Regex {
	if !g.firsts.Overlaps(re.Class) {
		return re
	}
	free := without(re.Class, g.firsts)
	safe := &compile.Regex{Op: compile.MatchChar, Class: free}
	doubtful := without(re.Class, charset.Union(free, g.singles))
	if len(doubtful) == 0 {
		return safe
	}
	notAhead, err := pattern.LookAround(pattern.Node{Op: pattern.Alt}.With(g.longer...), false, true)
	if err != nil { // too much to look for, so the first character must do
		return safe
	}
	checked := plan.Sequence("", notAhead.Regex(), &compile.Regex{Op: compile.MatchChar, Class: doubtful})
	if len(free) == 0 {
		return checked
	}
	return choice(safe, checked)
}

func choice(subs ...*compile.Regex) *compile.Regex {
	return &compile.Regex{Op: compile.Alt, Subs: subs}
}

// stopIn returns an item whose holes end at sep. Between quotes or brackets of
// the item's own, as in `msg="{}"`, a hole may instead end at the closing one.
func (sep separator) stopIn(item *compile.Regex) *compile.Regex {
	stops := sep.stops
	// before and after are the quotes and brackets on each side of re.
	var walk func(re *compile.Regex, before, after string) *compile.Regex
	walk = func(re *compile.Regex, before, after string) *compile.Regex {
		switch {
		case re.Func == stringHole:
			return holeUntil(re, stops, closerOf(before, after))
		case re.Func == gap && closerOf(before, after) == nil && !isRuledOut(re, stops),
			re.Func == suffix && closerOf(before, after) == nil && sep.cutsCells:
			re = until(re, stops)
		}
		if re.Op != compile.Concat {
			return plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex { return walk(sub, before, after) })
		}
		around := before + bracketsOf(re) + after
		end := len(before)
		return plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex {
			start := end
			end += len(bracketsOf(sub))
			return walk(sub, around[:start], around[end:])
		})
	}
	if isTooLarge(item) {
		return item
	}
	return walk(item, "", "")
}

func holeUntil(hole *compile.Regex, stops, closer []stop) *compile.Regex {
	stopped := until(hole, stops)
	if closer == nil || stopped == hole {
		return stopped
	}
	if enclosed := until(hole, closer); enclosed != hole {
		return choice(stopped, enclosed)
	}
	return hole // `"{:escaped}"` cannot pass its quote anyway
}

// isRuledOut reports whether stops would leave nothing of the repeat re. That is
// so where a struct has the same separator as the one around it.
func isRuledOut(re *compile.Regex, stops []stop) bool {
	return !slices.ContainsFunc(beginnings(re.Subs[0], endOfFormat, anyClass), func(s stop) bool {
		return !slices.ContainsFunc(stops, s.beginsWith)
	})
}

const openers, closers = `"'([{<`, `"')]}>`

// bracketsOf returns the quotes and brackets that re spells out, whatever it matches.
func bracketsOf(re *compile.Regex) (brackets string) {
	if char, ok := charset.Set(re.Class).Only(); ok && strings.ContainsRune(openers+closers, char) {
		return string(char)
	}
	if re.Op != compile.Alt && re.Op != compile.Rep {
		for _, sub := range re.Subs {
			brackets += bracketsOf(sub)
		}
	}
	return brackets
}

// closerOf returns the innermost bracket that before opens and after closes, or nil.
func closerOf(before, after string) []stop {
	var awaited []byte
	for _, c := range []byte(before) {
		if last := len(awaited) - 1; last >= 0 && awaited[last] == c {
			awaited = awaited[:last]
		} else if i := strings.IndexByte(openers, c); i >= 0 {
			awaited = append(awaited, closers[i])
		}
	}
	for _, c := range slices.Backward(awaited) {
		if strings.IndexByte(after, c) >= 0 {
			return prefixed(&pattern.Node{Op: pattern.Class, Set: charset.Single(rune(c))}, endOfFormat)
		}
	}
	return nil
}

// isTooLarge reports whether package compile is sure to refuse re. Its parts may
// be shared, so that a walk over all of them would never end.
func isTooLarge(re *compile.Regex) bool {
	left := 1 << 18
	var exceeds func(re *compile.Regex) bool
	exceeds = func(re *compile.Regex) bool {
		left--
		return left < 0 || slices.ContainsFunc(re.Subs, exceeds)
	}
	return exceeds(re)
}

// delimited returns v with each string hole ending at the fixed text that can follow it.
func delimited(v *plan.Value) *plan.Value {
	if isTooLarge(v.Body) {
		return v
	}
	return v.WithBody(delimit(v.Body, endOfFormat))
}

// delimit is delimited for a part that one of next follows.
func delimit(re *compile.Regex, next []stop) *compile.Regex {
	switch {
	case re.Func == stringHole:
		hole := *until(re, next)
		// Only a search can tell whether the hole of `user={}` takes the rest, or the least.
		isPadded := func(s stop) bool { return len(s.padding) > 0 }
		isEnd := func(s stop) bool { return len(s.steps) == 0 }
		if slices.ContainsFunc(next, isEnd) && !slices.ContainsFunc(next, isPadded) {
			hole.Lazy = false
		}
		return &hole
	case re.Op == compile.Concat:
		subs := make([]*compile.Regex, len(re.Subs))
		for i, sub := range slices.Backward(re.Subs) {
			subs[i] = delimit(sub, next)
			next = beginnings(sub, next, isDelimiter)
		}
		return plan.WithSubs(re, subs...)
	case re.Op == compile.Rep && re.Max != 1:
		next = merged(next, beginnings(re.Subs[0], anyText, isDelimiter))
	}
	return plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex { return delimit(sub, next) })
}
