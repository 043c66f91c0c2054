package lint

import (
	"fmt"
	"reflect"
	"slices"
	"unicode"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file warns of a converted value whose end can move, and the next value's
// text with it. Either nothing need separate it from another converted value:
// `{}\s*{}` reads "111" as 11 and 1, and could as well read 1 and 11. Or it can
// hold its own separator: `{:TimeOnly},{}` reads "10:00:00,12,34" as a time with
// a fraction and "34", and could as well read one without and "12,34".
//
// It runs two ways through the automaton on the same text, which is the usual
// test of ambiguity. They start together in the first value, the early one leaves
// it before the late one does, and further on they meet again.

const (
	// maxComparisons bounds the search for one value, in pairs of steps. That of
	// an IP address, the largest that a hole implies, takes some tens of thousands.
	maxComparisons = 1 << 17

	// maxWitnesses is how many inputs are tried for one value. Where assertions
	// or conversions rule out the shortest few, they nearly always rule out all.
	maxWitnesses = 8

	// Ways that differ only in how much they contest are told apart up to this
	// length, since the shortest may not convert: of "1,1" and "1,111" only the
	// second is a grouped number.
	maxContested = 4
)

// isConverted reports whether slot is more than the text as it stands.
func isConverted(slot *plan.Slot) bool {
	if slot == nil || leafOf(slot) == nil {
		return false
	}
	t := leafOf(slot).Type
	return t.Kind() != reflect.String && t.Kind() != reflect.Slice && !(t.UnmarshalsText() && leafOf(slot).Text.Domain() == "")
}

// A position is how far one way has got.
type position struct {
	state int
	phase phase
}

type phase uint8

const (
	inFirst phase = iota
	between
	inSecond
	pastSecond
)

// A pair is two ways that have read the same text.
type pair struct {
	early, late position
	separated   bool // early has read a separator while late was in the first value

	// contested counts the characters that late has taken for the first value,
	// and early for a separator or what follows, up to maxContested.
	contested int

	disagree bool // they do so on both values, and have only to meet
}

// A move is how the search came to a pair.
type move struct {
	from        *move // nil at the first character of the first value
	early, late step
	char        rune
	to          pair
}

// checkBoundaries warns once for each field whose end can move.
func (l *linter) checkBoundaries() {
	for from, edges := range l.edges {
		var slots []*plan.Slot
		entrances := map[*plan.Slot][]edge{}
		for _, e := range edges {
			slot := l.owner[e.to]
			if !e.opens() || !isConverted(slot) || l.back.next[e.to] != from {
				continue
			}
			if entrances[slot] == nil {
				slots = append(slots, slot)
			}
			entrances[slot] = append(entrances[slot], e)
		}
		for _, slot := range slots {
			if !l.warned[subject{l.paths[slot], movingBoundary}] {
				l.checkBoundary(slot, from, entrances[slot])
			}
		}
	}
}

// checkBoundary searches from the edges by which a state enters slot.
func (l *linter) checkBoundary(slot *plan.Slot, from int, entrances []edge) {
	seen := map[pair]bool{}
	var todo []*move
	comparisons, witnesses := 0, 0
	// extend reports whether the search is over.
	extend := func(last *move, ofEarly, ofLate []step) bool {
		comparisons += len(ofEarly) * len(ofLate)
		for _, early := range ofEarly {
			for _, late := range ofLate {
				if !l.class(early.to).Overlaps(l.class(late.to)) {
					continue
				}
				next := move{from: last, early: early, late: late, char: commonExample(l.class(early.to), l.class(late.to))}
				p, isUseful := l.pairAfter(next)
				if !isUseful || seen[p] {
					continue
				}
				seen[p] = true
				reached := &move{last, early, late, next.char, p}
				todo = append(todo, reached)
				if end := l.meeting(reached); end != nil {
					witnesses++
					if l.tryBoundary(slot, from, end) || witnesses == maxWitnesses {
						return true
					}
				}
			}
		}
		return comparisons > maxComparisons
	}
	first := slices.DeleteFunc(l.stepsAlong(entrances), func(s step) bool { return l.owner[s.to] != slot })
	for isOver := extend(nil, first, first); !isOver && len(todo) > 0; todo = todo[1:] {
		p := todo[0].to
		isOver = extend(todo[0], l.stepsFrom(p.early.state), l.stepsFrom(p.late.state))
	}
}

// pairAfter returns the pair that m leads to, and whether that can still show a fault.
func (l *linter) pairAfter(m move) (p pair, isUseful bool) {
	if m.from == nil {
		return pair{early: position{state: m.early.to}, late: position{state: m.late.to}}, true
	}
	p = m.from.to
	p.early, p.late = l.advance(p.early, m.early), l.advance(p.late, m.late)
	if p.late.phase == inFirst {
		isSeparator := p.early.phase == between && !l.class(p.early.state).Overlaps(alphanumeric)
		if isSeparator && l.class(p.late.state).Overlaps(letters) {
			return p, false // a wildcard, as in the `%.+` of grok's IPv6, is free text and holds anything
		}
		p.separated = p.separated || isSeparator
		// Padding may fall on either side, and changes no value.
		if (p.separated || p.early.phase >= inSecond) && !unicode.IsSpace(m.char) {
			p.contested = min(p.contested+1, maxContested)
		}
	}

	agreeOnFirst := p.contested == 0 && (p.late.phase != inFirst || p.early.phase == pastSecond)
	willAgreeOnSecond := p.early == p.late && p.late.phase == between
	switch {
	case p.disagree:
		return p, true
	case m.early.skips(), m.late.skips(), agreeOnFirst, willAgreeOnSecond:
		return p, false
	case p.separated:
		p.disagree = p.contested > 0 && p.early.phase == inSecond
		return p, p.late.phase < inSecond
	}
	// `{}{}` into a number and a string means that the number takes all it can.
	p.disagree = p.late.phase == inSecond
	return p, p.early.phase != inSecond || isConverted(l.owner[p.early.state])
}

// advance returns where a step takes p.
func (l *linter) advance(p position, s step) position {
	switch {
	case !s.crosses():
		return position{s.to, p.phase}
	case p.phase >= inSecond:
		return position{s.to, pastSecond}
	case l.owner[s.to] == nil:
		return position{s.to, between}
	}
	return position{s.to, inSecond}
}

// meeting returns the move that brings two ways which disagree to one state,
// the nearest to the end, or nil. It leaves no converted value half read.
func (l *linter) meeting(last *move) (best *move) {
	if !last.to.disagree {
		return nil
	}
	for _, early := range l.stepsFrom(last.early.to) {
		if !l.onward.reach(early.to) || best != nil && l.onward.length[early.to] >= l.onward.length[best.early.to] {
			continue
		}
		for _, late := range l.stepsFrom(last.late.to) {
			if early.to == late.to && (!isConverted(l.owner[early.to]) || early.crosses() && late.crosses()) {
				best = &move{from: last, early: early, late: late}
				break
			}
		}
	}
	return best
}

// tryBoundary warns if both ways from a state to their meeting are parses of one input.
func (l *linter) tryBoundary(slot *plan.Slot, from int, meeting *move) bool {
	early, late := []step{meeting.early}, []step{meeting.late}
	var chars []rune
	for m := meeting.from; m != nil; m = m.from {
		early, late, chars = append(early, m.early), append(late, m.late), append(chars, m.char)
	}
	slices.Reverse(early)
	slices.Reverse(late)
	slices.Reverse(chars)
	// What the text between shows spares most failures the cost of a whole input.
	middle := look.Window{Text: string(chars), OpenLeft: true, OpenRight: true}
	for _, steps := range [][]step{early, late} {
		if !l.convertsAlong(steps, chars) || l.assertionFails(statesOf(steps), &middle) {
			return false
		}
	}
	before, after := l.wayTo(from), l.onward.from(meeting.early.to)
	input := l.spell(before) + middle.Text + l.spell(after)
	for _, steps := range [][]step{early, late} {
		if l.assertionFails(slices.Concat(before, statesOf(steps), after[1:]), &look.Window{Text: input}) {
			return false
		}
	}

	remedy := "require a separator, or give the first a fixed width"
	if meeting.from.to.separated {
		remedy = "the value can hold its separator, so choose another, or give the value a pattern of your own"
	}
	l.warnOnce(movingBoundary, plan.Note{Field: l.paths[slot], Input: input, Message: fmt.Sprintf(
		"the boundary between this value and the next can move, so %s can be read in two ways: %s", quote.Short(input), remedy)})
	return true
}

func statesOf(steps []step) (way []int) {
	for _, s := range steps {
		way = append(append(way, s.asserts...), s.to)
	}
	return way
}

// convertsAlong reports whether each value that steps close converts, where they read chars.
func (l *linter) convertsAlong(steps []step, chars []rune) bool {
	start := 0
	for i := 1; i < len(steps); i++ {
		if !steps[i].crosses() {
			continue
		}
		if slot := l.owner[steps[start].to]; isConverted(slot) && !converts(slot, string(chars[start:i])) {
			return false
		}
		start = i
	}
	return true
}
