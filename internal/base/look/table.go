package look

import (
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// A table gives the verdicts that follow from the two bytes around a position.
// That is all of them for (?<!\d), and for (?!\.\d) all but those before a point.
type table struct {
	kind    [256]uint8            // sorts the bytes into kinds that the assertion does not tell apart
	members [kinds]charset.First  // by kind
	verdict [kinds][kinds]Verdict // by the kind before and the kind after
}

// kinds is how many kinds a table has room for.
const kinds = 16

// Two kinds are set aside.
const (
	unknownKind = 0 // the bytes that do not show their character's kind, and those that found no room
	edgeKind    = 1 // the start or the end of the input
)

func (t *table) at(input string, pos int) Verdict {
	before, after := uint8(edgeKind), uint8(edgeKind)
	if uint(pos-1) < uint(len(input)) {
		before = t.kind[input[pos-1]]
	}
	if uint(pos) < uint(len(input)) {
		after = t.kind[input[pos]]
	}
	return t.verdict[before%kinds][after%kinds]
}

func (a *Assertion) fillTable() {
	t := &a.table
	samples := []rune{unknownKind: unknown, edgeKind: Edge}
	kindOf := func(char rune) uint8 {
		for kind := edgeKind + 1; kind < kinds; kind++ {
			if kind == len(samples) {
				samples = append(samples, char)
			}
			if !a.TellsApart(char, samples[kind]) {
				return uint8(kind)
			}
		}
		return unknownKind
	}
	for char := range utf8.RuneSelf {
		kind := kindOf(rune(char))
		t.kind[char], t.members[kind] = kind, t.members[kind].Or(charset.ASCIIRange(char, char))
	}
	highKind := uint8(unknownKind)
	hasSomeHigh := func(class charset.Set) bool { return class.First().High && !class.HasAllHigh() }
	if !slices.ContainsFunc(a.Classes, hasSomeHigh) {
		highKind = kindOf(utf8.RuneError)
	}
	for b := utf8.RuneSelf; b < len(t.kind); b++ {
		t.kind[b] = highKind
	}
	t.members[highKind].High, t.members[edgeKind].End = true, true

	for i, before := range samples {
		for j, after := range samples {
			w, pos := Between(before, after)
			t.verdict[i][j] = a.Test(&w, pos)
		}
	}
}

// TellsApart reports whether one of a's classes has just one of two characters.
func (a *Assertion) TellsApart(x, y rune) bool {
	for _, class := range a.Classes {
		if class.Contains(x) != class.Contains(y) {
			return true
		}
	}
	return false
}

// Given says what can come next at a position after one of before: that for which
// a holds, and that for which it takes more of the text to tell. After \w, a
// word boundary holds before \W. After `.`, all is in doubt.
func (a *Assertion) Given(before charset.First) (holds, inDoubt charset.First) {
	t := &a.table
	var mayHold, mayFail charset.First
	for i, previous := range t.members {
		if previous.And(before).IsEmpty() {
			continue
		}
		for j, next := range t.members {
			if t.verdict[i][j] != Fails {
				mayHold = mayHold.Or(next)
			}
			if t.verdict[i][j] != Holds {
				mayFail = mayFail.Or(next)
			}
		}
	}
	return mayHold.Without(mayFail), mayHold.And(mayFail)
}
