package lint

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// This file warns of a value that is only a piece of what the input spells:
// `\d\d!:` reads 2 from "12:", `-?\d+!;` reads 1 from "-1;", and `[A-Z][a-z]+!`
// reads "ello" from "Hello".
//
// It looks in the automaton for a way on which text that is not kept touches the
// value, and then runs the input of that way, to see that the value does not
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

var (
	digits       = charset.Set{'0', '9'}
	letters      = charset.Set{'A', 'Z', 'a', 'z'}
	alphanumeric = charset.Union(digits, letters)

	// notNumeric is all but digits, signs, points, commas and spaces.
	notNumeric = charset.Set{' ', ' ', '+', '.', '0', '9'}.Complement()
)

// isNumber reports whether slot is converted to a number, from decimal digits or the like.
func isNumber(slot *plan.Slot) bool {
	v := leafOf(slot)
	return v != nil && v.Type.Kind() >= reflect.Int && v.Type.Kind() <= reflect.Float64 && !v.Type.UnmarshalsText()
}

// checkNeighbours warns once for each field whose number can lose a piece.
func (l *linter) checkNeighbours() {
	for _, t := range touches {
		spelling := t.before + "1" + t.after // with one digit of the number
		for state := range l.owner {
			l.follow(state, spelling, len(t.before), nil, func(way []int) {
				slot := l.owner[way[len(t.before)]]
				if !l.warned[subject{l.paths[slot], lostPiece}] {
					l.tryTouch(slot, t, way)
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
		if s.to != vm.Accept && !s.skips() {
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
	choices := "1234567890"
	if _, isLiteral := class.Only(); !isKept && isLiteral {
		return 0, false
	} else if !isKept {
		choices = "123456789" // a leading zero is no loss
	}
	at := strings.IndexFunc(choices, class.Contains)
	return rune(choices[max(at, 0)]), at >= 0
}

// A loss is an input whose winning parse leaves a piece unkept, against a value.
type loss struct {
	input      string
	start, end int // of the piece
	value      capture
	captures   []capture
}

func (s loss) kept() string { return s.input[s.value.start:s.value.end] }

// whole returns the value with the piece.
func (s loss) whole() string { return s.input[min(s.start, s.value.start):max(s.end, s.value.end)] }

// findLoss runs a shortest input in which the states of way read text, and
// reports whether text[start:end] is really lost beside slot.
func (l *linter) findLoss(slot *plan.Slot, way []int, text string, start, end int) (loss, bool) {
	first, last := way[0], way[len(way)-1]
	if !l.back.reach(first) || !l.onward.reach(last) || len(l.runs) == maxRuns {
		return loss{}, false
	}
	before := l.spell(l.wayTo(l.back.next[first]))
	s := loss{input: before + text + l.spell(l.onward.from(last)[1:]), start: len(before) + start, end: len(before) + end}
	s.captures = l.run(s.input)
	at := slices.IndexFunc(s.captures, func(c capture) bool {
		isBeside := start == 0 && c.start == s.end || start > 0 && c.end == s.start
		return c.slot == slot && c.start < c.end && isBeside
	})
	isKept := slices.ContainsFunc(s.captures, func(c capture) bool { return c.start < s.end && c.end > s.start })
	if at < 0 || isKept {
		return loss{}, false
	}
	s.value = s.captures[at]
	return s, converts(slot, s.kept())
}

// tryTouch warns if the input of a way really leaves the touch beside slot.
func (l *linter) tryTouch(slot *plan.Slot, t touch, way []int) {
	maySeparate := t.before == "-" || t.before == "."
	if maySeparate && l.followsValue(way[0]) {
		return
	}
	var text []rune
	isSpelledOut := true // the pattern asks for the piece, as `-?` does and `.*` does not
	for i, state := range way {
		isKept := i == len(t.before)
		char, _ := l.readAs(state, (t.before + "1" + t.after)[i], isKept)
		text = append(text, char)
		isSpelledOut = isSpelledOut && (isKept || !l.class(state).Overlaps(notNumeric))
	}
	start, end := 0, len(t.before)
	if t.after != "" {
		start, end = 1, len(text)
	}
	s, isLost := l.findLoss(slot, way, string(text), start, end)
	if !isLost {
		return
	}
	// The mark of `.*(?<!\d)\d+!` says that the number has no sign or fraction.
	isOfNumber := t.before+t.after == "1" || isSpelledOut || alone(slot.Value.Body).matches(s.whole())
	if !isOfNumber || maySeparate && l.isSeparator(s) {
		return
	}
	l.warnOnce(lostPiece, plan.Note{Field: l.paths[slot], Input: s.input, Message: fmt.Sprintf(
		"%s that is not kept can touch the number, so %s is read from %s: put the whole number inside the mark, or say what separates the two",
		t.what, quote.Short(s.kept()), quote.Short(s.input))})
}

// followsValue reports whether a value comes just before state on a shortest way,
// as one does before the dash that separates those of `{}-{}`.
func (l *linter) followsValue(state int) bool {
	previous := l.back.next[state]
	for previous != none && previous != vm.Start && !l.reads(previous) {
		previous = l.back.next[previous]
	}
	return previous != none && l.owner[previous] != nil
}

// isSeparator reports whether a dash or point before a number is mere text. It
// is if it follows a value, or is always there, as in `id-{}` and a diff's
// `@@ -{}`. But in `x=-{}` it can only be a sign, if the type has one.
func (l *linter) isSeparator(s loss) bool {
	if slices.ContainsFunc(s.captures, func(c capture) bool { return c.end == s.start }) {
		return true
	}
	before, after := s.input[:s.start], s.input[s.end:]
	kind := leafOf(s.value.slot).Type.Kind()
	isSigned := kind < reflect.Uint || kind > reflect.Uintptr
	startsValue := before == "" || strings.ContainsAny(before[len(before)-1:], "=:,;([")
	isOptional := l.matches(before+after) || isSigned && l.matches(before+"+"+after)
	return !isOptional && !(isSigned && startsValue)
}

// checkLastParts warns once for each field whose `!` keeps the end of a word and
// not its start. Literal text is no such start, nor is a number before its unit:
// `v\d+!` and `\d+[a-z]+!` are meant.
func (l *linter) checkLastParts() {
	for state, owner := range l.owner {
		if owner != nil || !isWordClass(l.class(state)) {
			continue
		}
		for _, s := range l.stepsFrom(state) {
			slot := l.owner[s.to]
			if slot == nil || s.skips() || l.warned[subject{l.paths[slot], lostPiece}] {
				continue
			}
			isUnit := !l.class(state).Overlaps(notNumeric) && !l.class(s.to).Overlaps(digits)
			if slot.Value.Unmapped().Ungrouped != "" && !isNumber(slot) && isWordClass(l.class(s.to)) && !isUnit {
				l.tryLastPart(slot, []int{state, s.to})
			}
		}
	}
}

func (l *linter) tryLastPart(slot *plan.Slot, way []int) {
	s, isLost := l.findLoss(slot, way, l.spell(way), 0, len(l.spell(way[:1])))
	if !isLost {
		return
	}
	part := slot.Value.Unmapped().Ungrouped
	l.warnOnce(lostPiece, plan.Note{Field: l.paths[slot], Input: s.input, Message: fmt.Sprintf(
		"`!` keeps only the last part, %s, so %s is read from %s: put parentheses around all that is to be kept, or write %s if that is all",
		quote.Code(part), quote.Short(s.kept()), quote.Short(s.input), quote.Code("("+part+")!"))})
}

// isWordClass reports whether class is like \w, [A-Z] or \S: a choice of letters
// or digits, with no space, that is more than one letter in either case.
func isWordClass(class charset.Set) bool {
	_, isLiteral := class.Only()
	if len(class) == 0 || isLiteral || class.Contains(' ') || slices.Equal(class, charset.Folded(class[0])) {
		return false
	}
	return class.Overlaps(alphanumeric) || unicode.IsLetter(class[0])
}
