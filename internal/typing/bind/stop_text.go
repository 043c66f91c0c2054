package bind

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file works out the texts that a part of a pattern can begin with:
//
//	`, `          ", "
//	`; *-`        ";", some spaces and "-"
//	`>(, <{}>)*`  ">, <" and ">"

// A stop is a text at which a hole ends. An empty one ends nothing.
type stop struct {
	steps       []*pattern.Node // classes, assertions, and repeats of a class
	beforeValue bool            // what follows it is a value, and not the end of the format
}

var (
	endOfFormat = []stop{{}}
	anyValue    = []stop{{beforeValue: true}}
)

// A look-ahead has a bounded length, and tries each of its texts in turn. A text
// that is cut short to suit these limits stops a hole sooner, and never later.
const (
	maxStops      = 32 // for one hole; few have more than a handful
	maxStopLength = 64 // in steps
	maxPadding    = 60 // turns of one repeat; the longest stop with three such is within look.MaxLength
)

// beginnings returns the texts that re, followed by one of next, can begin with.
// A text ends before a class that isFixed refuses.
func beginnings(re *compile.Regex, next []stop, isFixed func(charset.Set) bool) []stop {
	switch re.Op {
	case compile.MatchChar:
		if !isFixed(re.Class) {
			return anyValue
		}
		return prefixed(&pattern.Node{Op: pattern.Class, Set: re.Class}, next)
	case compile.Assert:
		return prefixed(&pattern.Node{Op: pattern.Assert, Assert: re.Assert, Look: re.Look}, next)
	case compile.Group: // the text of a mark
		return anyValue
	case compile.Alt:
		var all []stop
		for _, sub := range re.Subs {
			all = merged(all, beginnings(sub, next, isFixed))
		}
		return all
	case compile.Rep:
		return beginningsOfRepeat(re, next, isFixed)
	}
	for _, sub := range slices.Backward(re.Subs) {
		next = beginnings(sub, next, isFixed)
	}
	return next
}

func beginningsOfRepeat(re *compile.Regex, next []stop, isFixed func(charset.Set) bool) []stop {
	turn := re.Subs[0]
	switch {
	case re.Max == 0:
		return next
	case re.Max == 1 && re.Min == 0:
		return merged(beginnings(turn, next, isFixed), next)
	case re.Max == 1:
		return beginnings(turn, next, isFixed)
	case holdsMark(turn) && re.Min == 0:
		return merged(beginnings(turn, anyValue, isFixed), next)
	case holdsMark(turn), re.Min > maxStopLength:
		return beginnings(turn, anyValue, isFixed)
	}
	stops := next
	if re.Max != re.Min {
		// The optional turns are padding. Either next follows within maxPadding of
		// them, or there are that many, and the text is cut short there.
		padding := func(least int) *pattern.Node {
			set := charactersOf(turn)
			return pattern.Node{Op: pattern.Repeat, Min: least, Max: maxPadding, Set: set}.With(&pattern.Node{Op: pattern.Class, Set: set})
		}
		stops = merged(prefixed(padding(0), next), prefixed(padding(maxPadding), anyValue))
	}
	for range re.Min {
		stops = beginnings(turn, stops, isFixed)
	}
	return stops
}

func holdsMark(re *compile.Regex) bool {
	_, isSlot := re.Func.(*plan.Slot)
	return isSlot || re.Op == compile.Group || slices.ContainsFunc(re.Subs, holdsMark)
}

// charactersOf returns a set that has every character that re can read.
func charactersOf(re *compile.Regex) charset.Set {
	set := charset.Set(re.Class)
	for _, sub := range re.Subs {
		set = charset.Union(set, charactersOf(sub))
	}
	return set
}

// prefixed returns stops with one more step before each.
func prefixed(step *pattern.Node, stops []stop) (longer []stop) {
	for _, s := range stops {
		longer = withStop(longer, stop{slices.Concat([]*pattern.Node{step}, s.cut(maxStopLength-1).steps), s.beforeValue})
	}
	return longer
}

// merged returns the stops of both, cut short if there would be too many.
func merged(some, others []stop) []stop {
	all := slices.Clone(some)
	for _, s := range others {
		all = withStop(all, s)
	}
	// Texts that are cut short fall together. At the length 1, there are no more of
	// them than the pattern has classes.
	for length := maxStopLength / 2; len(all) > maxStops && length > 0; length /= 2 {
		long := all
		all = nil
		for _, s := range long {
			all = withStop(all, s.cut(length))
		}
	}
	return all
}

func (s stop) cut(length int) stop { return stop{s.steps[:min(len(s.steps), length)], s.beforeValue} }

// withStop adds s to stops, unless they have it.
func withStop(stops []stop, s stop) []stop {
	isSame := func(t stop) bool {
		return s.beforeValue == t.beforeValue && slices.EqualFunc(s.steps, t.steps, isSameStep)
	}
	if slices.ContainsFunc(stops, isSame) {
		return stops
	}
	return append(stops, s)
}

func isSameStep(a, b *pattern.Node) bool {
	return a == b || a.Op == b.Op && a.Min == b.Min && a.Assert == b.Assert && a.Look == b.Look && slices.Equal(a.Set, b.Set)
}

// trimmed returns s without the repeats at its ends, and what those at its start
// can read. A hole stops at the ";" of ` *; *`, and must leave the spaces before it.
func (s stop) trimmed() (rest stop, padding charset.Set) {
	for len(s.steps) > 0 && s.steps[0].Op == pattern.Repeat {
		padding, s.steps = charset.Union(padding, s.steps[0].Set), s.steps[1:]
	}
	for len(s.steps) > 0 && s.steps[len(s.steps)-1].Op == pattern.Repeat && s.steps[len(s.steps)-1].Min == 0 {
		s = s.cut(len(s.steps) - 1)
	}
	return s, padding
}

// first returns the class of the first character of s, which is trimmed. It is empty if s has none.
func (s stop) first() charset.Set {
	if i := slices.IndexFunc(s.steps, func(n *pattern.Node) bool { return n.Op != pattern.Assert }); i >= 0 {
		return s.steps[i].Set
	}
	return nil
}

// beginsWith reports whether each text of s begins with one of prefix.
func (s stop) beginsWith(prefix stop) bool {
	isWithin := func(a, b *pattern.Node) bool {
		return isSameStep(a, b) || a.Op == pattern.Class && b.Op == pattern.Class && len(a.Set.Without(b.Set)) == 0
	}
	return len(s.steps) >= len(prefix.steps) && slices.EqualFunc(s.steps[:len(prefix.steps)], prefix.steps, isWithin)
}

// beginsWithOneOf is beginsWith for any of stops, whatever padding either has.
func (s stop) beginsWithOneOf(stops []stop) bool {
	s, _ = s.trimmed()
	return slices.ContainsFunc(stops, func(prefix stop) bool {
		prefix, _ = prefix.trimmed()
		return len(prefix.steps) > 0 && s.beginsWith(prefix)
	})
}

func anyClass(charset.Set) bool { return true }

// isDelimiter reports whether a class is small enough to count as fixed text,
// as \s, [,;] and (?i)k are, and \d is not.
func isDelimiter(class charset.Set) bool {
	const most = 8 // between the five characters of \s and the ten of \d
	size := 0
	for ; len(class) > 0; class = class[2:] {
		size += int(class[1]-class[0]) + 1
	}
	return size <= most
}
