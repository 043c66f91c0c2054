package bind

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file works out the texts that a part of a pattern can begin with:
//
//	`, `          ", "
//	` *; *`       ";", with spaces for padding
//	` +- {}`      " - ", likewise
//	`>(, <{}>)*`  ">, <" and ">"

// A stop is a text at which a hole ends. An empty one ends nothing.
type stop struct {
	steps   []*pattern.Node // classes and assertions
	padding charset.Set     // what may stand before it, and is no part of the hole

	// adjacent is how many of the steps come straight after whatever is before
	// them. The ";" of ` *;` does not, so `, *;` begins with just ",".
	adjacent int
}

var (
	endOfFormat = []stop{{}}
	anyText     = []stop{{padding: charset.Any}} // what a value begins with
)

// A look-ahead is evaluated by trying each of its texts, so their number and
// length are bounded. A text that is cut short only stops a hole sooner.
const (
	maxStops      = 32
	maxStopLength = 64
)

// beginnings returns the texts that re, followed by one of next, can begin with.
// A text ends before a class that isFixed refuses.
func beginnings(re *compile.Regex, next []stop, isFixed func(charset.Set) bool) []stop {
	switch re.Op {
	case compile.MatchChar:
		if !isFixed(re.Class) {
			return anyText
		}
		return prefixed(&pattern.Node{Op: pattern.Class, Set: re.Class}, next)
	case compile.Assert:
		return prefixed(&pattern.Node{Op: pattern.Assert, Assert: re.Assert, Look: re.Look}, next)
	case compile.Group: // the text of a mark
		return anyText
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
		return merged(beginnings(turn, anyText, isFixed), next)
	case holdsMark(turn), re.Min > maxStopLength:
		return beginnings(turn, anyText, isFixed)
	}
	stops := next
	for range re.Min {
		stops = beginnings(turn, stops, isFixed)
	}
	if re.Max == re.Min {
		return stops
	}
	// The turns beyond the least are padding.
	stops = slices.Clone(stops)
	for i := range stops {
		stops[i].padding = charset.Union(stops[i].padding, charactersOf(turn))
		stops[i].adjacent = min(stops[i].adjacent, re.Min)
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

func prefixed(step *pattern.Node, stops []stop) (longer []stop) {
	for _, s := range stops {
		steps := append([]*pattern.Node{step}, s.steps[:min(s.adjacent, maxStopLength-1)]...)
		longer = withStop(longer, stop{steps: steps, adjacent: len(steps)})
	}
	return longer
}

// merged returns the stops of both, cut short if there would be too many.
func merged(some, others []stop) []stop {
	all := slices.Clone(some)
	for _, s := range others {
		all = withStop(all, s)
	}
	// At one step there are no more than the pattern has classes.
	for length := maxStopLength / 2; len(all) > maxStops && length > 0; length /= 2 {
		long := all
		all = nil
		for _, s := range long {
			all = withStop(all, stop{s.steps[:min(len(s.steps), length)], s.padding, min(s.adjacent, length)})
		}
	}
	return all
}

// withStop adds s to stops, unless they have it.
func withStop(stops []stop, s stop) []stop {
	sameStep := func(a, b *pattern.Node) bool {
		return a.Assert == b.Assert && a.Look == b.Look && slices.Equal(a.Set, b.Set)
	}
	isSame := func(t stop) bool {
		return s.adjacent == t.adjacent && slices.Equal(s.padding, t.padding) && slices.EqualFunc(s.steps, t.steps, sameStep)
	}
	if slices.ContainsFunc(stops, isSame) {
		return stops
	}
	return append(stops, s)
}

// first returns the class of the first character of s, which is empty if s has none.
func (s stop) first() charset.Set {
	if i := slices.IndexFunc(s.steps, func(n *pattern.Node) bool { return n.Op == pattern.Class }); i >= 0 {
		return s.steps[i].Set
	}
	return nil
}

// beginsWith reports whether each text of s begins with one of prefix.
func (s stop) beginsWith(prefix stop) bool {
	isWithin := func(a, b *pattern.Node) bool { return a.Look == b.Look && len(without(a.Set, b.Set)) == 0 }
	return len(s.steps) >= len(prefix.steps) && slices.EqualFunc(s.steps[:len(prefix.steps)], prefix.steps, isWithin)
}

func without(set, excluded charset.Set) charset.Set {
	return charset.Union(set.Complement(), excluded).Complement()
}

func anyClass(charset.Set) bool { return true }

// isDelimiter reports whether a class is small enough to count as fixed text,
// as \s, [,;] and (?i)k are, and \d is not.
func isDelimiter(class charset.Set) bool {
	const most = 8
	size := 0
	for ; len(class) > 0; class = class[2:] {
		size += int(class[1]-class[0]) + 1
	}
	return size <= most
}
