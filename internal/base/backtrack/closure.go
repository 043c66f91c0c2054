package backtrack

import (
	"encoding/binary"
	"slices"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/probe"
)

// This file follows the silent edges after a state. In `(a+)(b*)c`, after the
// state that reads a, the moves are, in order of priority:
//
//	a
//	close 1, open 2, b
//	close 1, open 2, close 2, c
//
// That list is the state's epsilon closure.
//
// Most assertions vanish in it, since the class just read and the next byte settle
// them: in `\d(?!x)\w`, the move is for \w without x. Where those do not, as for
// a point in `\d(?!\.\d)`, the move ends at the assertion, which a step then tests.

// A move leads along silent edges to a state that reads, that accepts, or whose
// assertion is in doubt.
type move struct {
	marks []uint64
	to    int
	next  charset.First // what must come next: what the state reads and the assertions allow
}

func (m move) equal(other move) bool {
	return m.to == other.to && m.next == other.next && slices.Equal(m.marks, other.marks)
}

// A closure is the moves from a state. States with the same moves, if they have several, share one.
type closure struct {
	moves []move
	fork  *fork    // nil until a step leads here
	rest  *closure // of all moves but the first; nil until a counted repeat needs it

	// These are set with the fork.
	loops    stepSet       // the moves that read one character, set no mark and return here
	looped   charset.First // the bytes for which the best move is a loop
	someHigh *class        // if not nil, so it is for these characters beyond ASCII, though not for all
	overruns bool          // some of them can begin another move too
}

// first returns all that can come next.
func (c *closure) first() (first charset.First) {
	for _, m := range c.moves {
		first = first.Or(m.next)
	}
	return first
}

// An exit is what follows a state: marks that every move sets first, and the rest.
// Taking those marks out makes the moves into `(\d*)` equal to the moves round it.
type exit struct {
	marks []uint64
	*closure
}

func (b *builder) reads(state int) bool { return len(b.states[state].Class) > 0 }

// exitOf returns what follows a state that reads or asserts.
func (b *builder) exitOf(state int) exit {
	if e := b.exits[state]; e.closure != nil {
		if e.closure == underWay {
			// A path that comes back to an assertion dies there, which no step can know.
			b.failure = probe.EmptyLoop
		}
		return e
	}
	b.exits[state].closure = underWay
	before := charset.Anything
	if b.reads(state) {
		before = b.states[state].Class.First()
	}
	moves := b.movesAfter(state, before)
	common := cutCommonMarks(moves)
	b.exits[state] = exit{common, b.intern(moves)}
	return b.exits[state]
}

// underWay stands for a closure that is being worked out.
var underWay = new(closure)

// movesAfter returns the moves from state, where the input so far ends in one of before.
func (b *builder) movesAfter(state int, before charset.First) []move {
	b.searches++
	b.before, b.moves = before, b.moves[:0]
	b.follow(state, nil, charset.Anything)
	moves := slices.Clone(b.moves)
	for i, m := range moves {
		if b.states[m.to].Assertion != nil {
			moves[i].next = m.next.And(b.exitOf(m.to).first())
		}
	}
	return moves
}

// A visit records for which next bytes a search has entered a state already.
type visit struct {
	search int
	next   charset.First
}

// follow adds the moves through the edges of state to b.moves. For each next byte
// it is the search that the Pike VM makes: depth first, in order of priority,
// entering no state twice.
func (b *builder) follow(state int, marks []uint64, allowed charset.First) {
	for _, edge := range b.states[state].Edges {
		if !b.grow(moveSize + markSize*len(marks)) {
			return
		}
		seen := &b.visits[edge.To]
		if seen.search != b.searches {
			*seen = visit{search: b.searches}
		}
		next := allowed.Without(seen.next)
		if next.IsEmpty() {
			continue
		}
		seen.next = seen.next.Or(next)

		marks := append(slices.Clip(marks), edge.Marks...)
		var endsHere, goesOn charset.First
		switch to := &b.states[edge.To]; {
		case edge.To == acceptState:
			endsHere = b.afterMatch
		case b.reads(edge.To):
			endsHere = to.Class.First()
		case to.Assertion != nil:
			goesOn, endsHere = to.Assertion.Given(b.before)
		default:
			goesOn = charset.Anything
		}
		if next := next.And(endsHere); !next.IsEmpty() {
			b.moves = append(b.moves, move{marks, edge.To, next})
		}
		if next := next.And(goesOn); !next.IsEmpty() {
			b.follow(edge.To, marks, next)
		}
	}
}

// cutCommonMarks removes the marks that all moves begin with, and returns them.
func cutCommonMarks(moves []move) []uint64 {
	if len(moves) == 0 {
		return nil
	}
	common := moves[0].marks
	for _, m := range moves[1:] {
		n := 0
		for n < len(common) && n < len(m.marks) && common[n] == m.marks[n] {
			n++
		}
		common = common[:n]
	}
	for i := range moves {
		moves[i].marks = moves[i].marks[len(common):]
	}
	return common
}

// intern returns a closure with these moves: if they are several, always the same one.
func (b *builder) intern(moves []move) *closure {
	if len(moves) == 1 { // most are, in literal text, and it is not worth their keys
		return &closure{moves: moves}
	}
	key := b.key[:0]
	for _, m := range moves {
		key = binary.AppendUvarint(key, uint64(m.to))
	}
	b.key = key
	alike := b.closures[string(key)]
	i := slices.IndexFunc(alike, func(c *closure) bool { return slices.EqualFunc(c.moves, moves, move.equal) })
	if i >= 0 {
		return alike[i]
	}
	c := &closure{moves: moves}
	b.closures[string(key)] = append(alike, c)
	b.grow(len(alike) * len(moves)) // for the time that the comparisons took
	return c
}
