package look

import (
	"slices"
	"unicode/utf8"
)

// A Table gives the verdicts that follow from the two bytes around a position.
// That is all of them for (?<!\d) on ASCII text, and for (?!\.\d) all but those
// before a point.
type Table struct {
	// Kind sorts the bytes into kinds that the assertion does not tell apart.
	Kind [256]uint8

	// Verdict is indexed by the kind before times Kinds, plus the kind after.
	Verdict [Kinds * Kinds]Verdict
}

// Kinds is how many kinds a Table has room for.
const Kinds = 16

// Two kinds are set aside.
const (
	otherKind = 0 // bytes beyond ASCII, and those that found no room: the verdict is Unknown
	EdgeKind  = 1 // the start or the end of the input
)

func (t *Table) at(input string, pos int) Verdict {
	before, after := uint8(EdgeKind), uint8(EdgeKind)
	if uint(pos-1) < uint(len(input)) {
		before = t.Kind[input[pos-1]]
	}
	if uint(pos) < uint(len(input)) {
		after = t.Kind[input[pos]]
	}
	return t.Verdict[before*Kinds+after]
}

func (a *Assertion) fillTable() {
	t := &a.Table
	samples := []rune{otherKind: unknown, EdgeKind: Edge}
	for char := range rune(utf8.RuneSelf) {
		kind := EdgeKind + 1
		for kind < len(samples) && a.TellsApart(char, samples[kind]) {
			kind++
		}
		if kind == Kinds {
			continue
		}
		if kind == len(samples) {
			samples = append(samples, char)
		}
		t.Kind[char] = uint8(kind)
	}
	for i := range t.Verdict {
		t.Verdict[i] = Unknown
	}
	for before := EdgeKind; before < len(samples); before++ {
		for after := EdgeKind; after < len(samples); after++ {
			w, pos := Between(samples[before], samples[after])
			t.Verdict[before*Kinds+after] = a.Test(&w, pos)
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

// MayHoldBefore reports whether a can hold just before char, which may be Edge.
func (a *Assertion) MayHoldBefore(char rune) bool {
	w, pos := Between(Edge, char)
	w.OpenLeft = true
	return a.Test(&w, pos) != Fails
}

// MayHoldBeyondASCII reports whether a can hold just before some character beyond ASCII.
func (a *Assertion) MayHoldBeyondASCII() bool {
	// Each stretch of characters that the classes treat alike begins at one of these.
	starts := []rune{utf8.RuneSelf, 0xE000} // the second is the first after the surrogates
	for _, class := range a.Classes {
		for ; len(class) > 0; class = class[2:] {
			starts = append(starts, class[0], class[1]+1)
		}
	}
	return slices.ContainsFunc(starts, func(char rune) bool {
		return char >= utf8.RuneSelf && utf8.ValidRune(char) && a.MayHoldBefore(char)
	})
}
