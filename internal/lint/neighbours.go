package lint

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/plan"
	"github.com/tyre/tyre/vm"
)

// This file warns of a number that is only a piece of what the input spells:
// `\d\d!:` reads 2 from "12:", and `-?\d+!;` reads 1 from "-1;".
//
// It looks in the automaton for a way on which text that is not kept touches the
// number, and then runs the input of that way, to see that the number does not
// simply take that text itself.

// A touch is a piece of a number that is left beside the rest.
type touch struct {
	before, after string // one is empty; 1 stands for any digit but 0
	what          string
}

var touches = []touch{
	{before: "1", what: "a digit"},
	{after: "1", what: "a digit"},
	{before: "-", what: "a minus sign"},
	{before: "1.", what: "a point"},
	{before: ".", what: "a point"},
	{after: ".1", what: "a point"},
}

// isNumber reports whether slot is converted to a number, from decimal digits or the like.
func isNumber(slot *plan.Slot) bool {
	v := leafOf(slot)
	return v != nil && v.Type.Kind() >= reflect.Int && v.Type.Kind() <= reflect.Float64 && !v.Type.UnmarshalsText()
}

// checkNeighbours warns once for each number that can lose a piece.
func (l *linter) checkNeighbours() {
	warned := map[*plan.Slot]bool{}
	for _, t := range touches {
		spelling := t.before + "1" + t.after // with one digit of the number
		for state := range l.owner {
			l.follow(state, spelling, len(t.before), nil, func(way []int) {
				slot := l.owner[way[len(t.before)]]
				if !warned[slot] {
					warned[slot] = l.tryTouch(slot, t, way)
				}
			})
		}
	}
}

// follow calls found with each way from state that reads spelling, in which the
// character at index kept belongs to a number and the others to no value.
func (l *linter) follow(state int, spelling string, kept int, way []int, found func(way []int)) {
	owner := l.owner[state]
	if _, reads := l.readAs(state, spelling[len(way)], len(way) == kept); !reads {
		return
	}
	if isKept := len(way) == kept; isKept != (owner != nil) || isKept && !isNumber(owner) {
		return
	}
	way = append(way, state)
	if len(way) == len(spelling) {
		found(way)
		return
	}
	for _, s := range l.stepsFrom(state) {
		if s.to != vm.Accept && !s.skips {
			l.follow(s.to, spelling, kept, way, found)
		}
	}
}

// readAs returns the character that state reads for one of a touch's. A digit
// that is not kept must be one of several: the 1 of `HTTP/1\.{}` is meant as text.
func (l *linter) readAs(state int, char byte, isKept bool) (rune, bool) {
	class := l.class(state)
	if char != '1' {
		return rune(char), class.Contains(rune(char))
	}
	digits := "1234567890"
	if _, isLiteral := class.Only(); !isKept && isLiteral {
		return 0, false
	} else if !isKept {
		digits = "123456789" // a leading zero is no loss
	}
	at := strings.IndexFunc(digits, class.Contains)
	return rune(digits[max(at, 0)]), at >= 0
}

// tryTouch warns if the input of a way really leaves the touch beside slot.
func (l *linter) tryTouch(slot *plan.Slot, t touch, way []int) bool {
	before, isReached := l.textBefore(way[0])
	after, leadsOn := l.textAfter(way[len(way)-1])
	if !isReached || !leadsOn {
		return false
	}
	input := before
	for i, state := range way {
		char, _ := l.readAs(state, (t.before + "1" + t.after)[i], i == len(t.before))
		input += string(char)
	}
	input += after
	start, end := len(before), len(before)+len(t.before) // of the touch
	if t.after != "" {
		start, end = end+1, end+1+len(t.after)
	}

	captures, _ := l.run(input)
	at := slices.IndexFunc(captures, func(c capture) bool {
		return c.slot == slot && c.start < c.end && (t.before != "" && c.start == end || t.after != "" && c.end == start)
	})
	isKept := slices.ContainsFunc(captures, func(c capture) bool { return c.start < end && c.end > start })
	if at < 0 || isKept || len(t.before) == 1 && t.before != "1" && l.isSeparator(slot, input, start, captures) {
		return false
	}
	number := input[captures[at].start:captures[at].end]
	l.warn(plan.Note{Field: l.paths[slot], Input: input, Message: fmt.Sprintf(
		"%s that is not kept can touch the number, so %s is read from %s: put the whole number inside the mark, or say what separates the two",
		t.what, quote.Short(number), quote.Short(input))})
	return true
}

// isSeparator reports whether the dash or point at input[at] is there to part two
// things, as in `{}-{}` and `id-{}`, and is no sign as in `-?{}` and `x=-{}`.
// One that is always before an unsigned number, as in a diff's `@@ -{}`, is meant.
func (l *linter) isSeparator(slot *plan.Slot, input string, at int, captures []capture) bool {
	if slices.ContainsFunc(captures, func(c capture) bool { return c.end == at }) {
		return true
	}
	previous, _ := utf8.DecodeLastRuneInString(input[:at])
	startsWord := at == 0 || unicode.IsSpace(previous) || strings.ContainsRune("=:,;([", previous)
	_, isOptional := l.run(input[:at] + input[at+1:])
	isUnsigned := leafOf(slot).Type.Kind() >= reflect.Uint && leafOf(slot).Type.Kind() <= reflect.Uintptr
	return !isOptional && (!startsWord || isUnsigned)
}
