package bind

import (
	"slices"
	"strings"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file gives string holes the texts at which they stop:
//
//	stop   the hole `.*?` becomes
//	":"    [^:\n]*?
//	", "   (?:[^,\n]|(?!, ),)*?
//
// Under InOrder and AnyOrder, a hole stops at the separator. Under the option
// Delimited, it stops at the text that follows it. The stops are added to the
// finished regex. So they reach into nested types and the formats of Use and
// Define, and a struct further out can add its own.

// A role is the Func of a part of a hole's pattern. A pattern of the user's own
// has none, and stays as written.
type role uint8

const (
	// stringHole is the repeat that is given stops.
	stringHole role = iota

	// escape is a turn of that repeat in which no stop counts, like `\|` in the format cef.
	escape

	// suffix is an optional end of another hole, like the fraction of a time. It yields
	// to a separator: between commas, 10:00:00,12 is a time and then the number 12.
	suffix
)

func (role) String() string { return "role" }

// markStringHole gives their roles to the parts of re, the regex of a string format.
// It changes re, which must not be shared yet.
func markStringHole(re *compile.Regex) {
	run := re.Subs[0]
	if run.Op == compile.Concat { // between the spaces of padded
		run = run.Subs[1]
	}
	run.Func = stringHole
	for _, turn := range run.Subs[0].Subs {
		if turn.Op == compile.Concat {
			turn.Func = escape
		}
	}
}

// markSuffixes gives the role suffix to each optional part at the end of re that can
// match a comma. It changes re, which must not be shared yet.
func markSuffixes(re *compile.Regex) {
	if re.Op == compile.Rep && re.Min == 0 && charactersOf(re).Contains(',') {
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
func until(re *compile.Regex, stops []stop) *compile.Regex {
	g := newGuard(stops)
	limited := *plan.WithSubs(re, g.before(re.Subs[0]))
	// Under ` *;`, a hole that takes as much as it can would take the spaces.
	isGreedyText := re.Func == stringHole && re.Min == 0 && !re.Lazy
	leavesPadding := isGreedyText && charactersOf(&limited).Overlaps(g.padding)
	if limited.Subs[0] == re.Subs[0] && !leavesPadding {
		return re
	}
	limited.Lazy = re.Lazy || leavesPadding
	return &limited
}

// A guard keeps a turn from beginning at some stops.
type guard struct {
	firsts  charset.Set // the characters that the stops begin with
	singles charset.Set // the stops that are one character
	padding charset.Set // what may come before a stop, like the spaces of ` *;`

	// notAhead asserts that none of the longer stops comes next. It is built on first use, and
	// is nil if they are too much to look for.
	notAhead func() *compile.Regex
}

func newGuard(stops []stop) (g guard) {
	var longer []*pattern.Node
	for _, s := range stops {
		s, padding := s.trimmed()
		first := s.first()
		switch {
		case len(first) == 0:
			continue
		case len(s.steps) == 1:
			g.singles = charset.Union(g.singles, first)
		default:
			longer = append(longer, pattern.Node{Op: pattern.Concat}.With(s.steps...))
		}
		g.firsts, g.padding = charset.Union(g.firsts, first), charset.Union(g.padding, padding)
	}
	g.notAhead = sync.OnceValue(func() *compile.Regex { return notFollowedBy(pattern.Node{Op: pattern.Alt}.With(longer...)) })
	return g
}

// before returns turn with the guard on its first character.
func (g *guard) before(turn *compile.Regex) *compile.Regex {
	switch {
	case turn.Func == escape:
		return turn
	case turn.Op == compile.MatchChar:
		return g.character(turn)
	case turn.Op == compile.Concat:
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

// character returns the class re so changed that it matches at no stop. It looks ahead
// only at those characters that a longer stop begins with.
func (g *guard) character(re *compile.Regex) *compile.Regex {
	class := charset.Set(re.Class)
	if !g.firsts.Overlaps(class) {
		return re
	}
	free := class.Without(g.firsts)
	safe := &compile.Regex{Op: compile.MatchChar, Class: free}
	doubtful := class.Without(charset.Union(free, g.singles))
	if len(doubtful) == 0 || g.notAhead() == nil { // without a look-ahead, a first character alone stops the hole
		return safe
	}
	checked := plan.Sequence("", g.notAhead(), &compile.Regex{Op: compile.MatchChar, Class: doubtful})
	if len(free) == 0 {
		return checked
	}
	return choice(safe, checked)
}

// stopIn returns an item whose holes end at sep. Between quotes or brackets of
// the item's own, as in `msg="{}"`, a hole may instead end at the closing one.
func (sep separator) stopIn(item *compile.Regex) *compile.Regex {
	if isTooLarge(item) {
		return item
	}
	return sep.stopBetween("", item, "")
}

// stopBetween is stopIn for a part with the given quotes and brackets before and after it.
func (sep separator) stopBetween(before string, re *compile.Regex, after string) *compile.Regex {
	switch {
	case re.Func == stringHole:
		return holeUntil(re, sep.stops, closerOf(before, after))
	case re.Func == origin.Separator{} && closerOf(before, after) == nil:
		return separatorUntil(re, sep.stops)
	case re.Func == suffix && sep.cutsCells && closerOf(before, after) == nil:
		re = until(re, sep.stops)
	}
	if re.Op != compile.Concat {
		return plan.MapSubs(re, func(sub *compile.Regex) *compile.Regex { return sep.stopBetween(before, sub, after) })
	}
	after = bracketsOf(re) + after
	subs := make([]*compile.Regex, len(re.Subs))
	for i, sub := range re.Subs {
		own := bracketsOf(sub)
		after = after[len(own):]
		subs[i] = sep.stopBetween(before, sub, after)
		before += own
	}
	return plan.WithSubs(re, subs...)
}

// holeUntil returns a hole that ends at stops, or failing that at closer, if there is one.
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

// separatorUntil returns the separator of a nested struct so changed that it holds
// none of stops: the `\s+` between columns ends with their line. If nothing would be
// left of it, as where both structs have the same separator, it stays as it is.
func separatorUntil(re *compile.Regex, stops []stop) *compile.Regex {
	canDiffer := func(s stop) bool {
		rest, _ := s.trimmed()
		return len(rest.steps) > 0 && !s.beginsWithOneOf(stops)
	}
	if !slices.ContainsFunc(beginnings(re, endOfFormat, anyClass), canDiffer) {
		return re
	}
	g := newGuard(stops)
	var eachCharacter func(re *compile.Regex) *compile.Regex
	eachCharacter = func(re *compile.Regex) *compile.Regex {
		if re.Op == compile.MatchChar && len(charset.Set(re.Class).Without(g.singles)) > 0 {
			return g.character(re)
		}
		return plan.MapSubs(re, eachCharacter)
	}
	return eachCharacter(re)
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

// isTooLarge reports whether package compile is sure to refuse re. The parts of re may
// be shared, so a walk over it can take exponential time unless this is asked first.
func isTooLarge(re *compile.Regex) bool {
	left := 1 << 18 // nodes; a little over the limit of package compile
	var exceeds func(re *compile.Regex) bool
	exceeds = func(re *compile.Regex) bool {
		left--
		return left < 0 || slices.ContainsFunc(re.Subs, exceeds)
	}
	return exceeds(re)
}
