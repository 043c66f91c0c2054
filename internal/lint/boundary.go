package lint

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/plan"
	"github.com/tyre/tyre/vm"
)

// This file warns of two converted values between which the boundary can move:
// `{}\s*{}` into numbers reads "111" as 11 and 1, and could as well read 1 and 11.
//
// It runs two ways through the automaton on the same text, which is the usual
// test of ambiguity. They start together in the first value, one leaves it before
// the other does, and they meet again in the second.

// maxPairs bounds the search for one value. That of an IP address, the largest
// that a hole implies, meets a few thousand.
const maxPairs = 1 << 15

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
)

// A pair is two ways that have read the same text.
type pair struct {
	early, late position
	parted      bool // early has left the first value while late went on in it
}

// advance returns where a step takes p, unless that is past the second value or
// into one that is not converted.
func (l *linter) advance(p position, s step) (next position, ok bool) {
	next = position{s.to, p.phase}
	switch owner := l.owner[s.to]; {
	case s.to == vm.Accept || s.skips:
		return next, false
	case !s.crosses:
		return next, true
	case p.phase == inSecond:
		return next, false
	case owner == nil:
		next.phase = between
		return next, true
	default:
		next.phase = inSecond
		return next, isConverted(owner)
	}
}

// checkBoundaries warns once for each value whose end can move.
func (l *linter) checkBoundaries() {
	entries := map[*plan.Slot][]pair{}
	for from := range l.owner {
		if from != vm.Start && len(l.class(from)) == 0 {
			continue
		}
		steps := l.stepsFrom(from)
		for _, a := range steps {
			slot := l.owner[a.to]
			if !a.crosses || !isConverted(slot) {
				continue
			}
			for _, b := range steps {
				if p := (pair{early: position{state: a.to}, late: position{state: b.to}}); b.crosses && l.owner[b.to] == slot && !slices.Contains(entries[slot], p) {
					entries[slot] = append(entries[slot], p)
				}
			}
		}
	}
	for _, slot := range l.slots {
		if l.canReachSecond(entries[slot]) {
			l.checkBoundary(slot, entries[slot])
		}
	}
}

// canReachSecond spares the search of pairs where no converted value follows.
func (l *linter) canReachSecond(entries []pair) bool {
	seen := map[position]bool{}
	var todo []position
	for _, p := range entries {
		todo = append(todo, p.early)
	}
	for ; len(todo) > 0; todo = todo[1:] {
		if todo[0].phase == inSecond {
			return true
		}
		for _, s := range l.stepsFrom(todo[0].state) {
			if next, ok := l.advance(todo[0], s); ok && !seen[next] {
				seen[next] = true
				todo = append(todo, next)
			}
		}
	}
	return false
}

func (l *linter) checkBoundary(slot *plan.Slot, entries []pair) {
	previous := map[pair]pair{} // an entry is its own
	var todo []pair
	visit := func(p, from pair) {
		if _, seen := previous[p]; !seen && l.class(p.early.state).Overlaps(l.class(p.late.state)) {
			previous[p] = from
			todo = append(todo, p)
		}
	}
	for _, p := range entries {
		visit(p, p)
	}
	for ; len(todo) > 0 && len(previous) < maxPairs; todo = todo[1:] {
		p := todo[0]
		if p.parted && p.early.phase == inSecond && p.late.phase == inSecond && l.tryBoundary(slot, p, previous) {
			return
		}
		for _, a := range l.stepsFrom(p.early.state) {
			early, ok := l.advance(p.early, a)
			if !ok {
				continue
			}
			for _, b := range l.stepsFrom(p.late.state) {
				late, ok := l.advance(p.late, b)
				leavesFirst := early.phase != inFirst
				if ok && (p.parted || late.phase == inFirst) {
					visit(pair{early, late, p.parted || leavesFirst}, p)
				}
			}
		}
	}
}

// tryBoundary warns if both ways of the pair last can go on alike to the end.
func (l *linter) tryBoundary(slot *plan.Slot, last pair, previous map[pair]pair) bool {
	after, ok := l.commonEnding(last)
	if !ok {
		return false
	}
	var chars []rune
	first := last
	for {
		chars = append(chars, example(intersect(l.class(first.early.state), l.class(first.late.state))))
		if previous[first] == first {
			break
		}
		first = previous[first]
	}
	slices.Reverse(chars)
	before, isReached := l.textBefore(first.early.state)
	input := before + string(chars) + after
	if _, matches := l.run(input); !isReached || !matches {
		return false
	}
	l.warn(plan.Note{Field: l.paths[slot], Input: input, Message: fmt.Sprintf(
		"the boundary between this value and the next can move, so %s can be read in two ways: require a separator, or give the first a fixed width", quote.Short(input))})
	return true
}

// commonEnding returns a shortest text with which both ways of p leave their
// value and go on to the end.
func (l *linter) commonEnding(p pair) (ending string, found bool) {
	ofLate := l.stepsFrom(p.late.state)
	for _, s := range l.stepsFrom(p.early.state) {
		if !s.crosses || !slices.Contains(ofLate, s) {
			continue
		}
		text, ok := l.textAfter(s.to)
		if s.to != vm.Accept {
			text = string(example(l.class(s.to))) + text
		}
		if ok && (!found || len(text) < len(ending)) {
			ending, found = text, true
		}
	}
	return ending, found
}
