package backtrack

import (
	"encoding/binary"
	"slices"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/probe"
)

// This file follows the silent edges after a state. In `(a+)(b*)c`, after the
// state that reads a, the ways on are, in order of priority:
//
//	a
//	close 1, open 2, b
//	close 1, open 2, close 2, c
//
// That list is the state's epsilon closure.
//
// Most assertions vanish in it, since the class just read and the next byte settle
// them: in `\d(?!x)\w`, the way on is for \w without x. Where those do not, as for
// a point in `\d(?!\.\d)`, the way ends at the assertion, which a step then tests.

// A way leads along silent edges to a state that reads, that accepts, or whose
// assertion is in doubt.
type way struct {
	marks []uint64
	to    int
	next  charset.First // what must come next: what the state reads and the assertions allow
}

func (w way) equal(v way) bool {
	return w.to == v.to && w.next == v.next && slices.Equal(w.marks, v.marks)
}

// A closure is the ways on from a state. States with the same ways, if they have several, share one.
type closure struct {
	ways []way
	fork *fork    // nil until a step leads here
	rest *closure // of all ways but the first; nil until a counted repeat needs it

	// These are set with the fork.
	loops    stepSet       // the ways that read one character, set no mark and return here
	looped   charset.First // the bytes for which the best way is a loop
	someHigh *class        // if not nil, so it is for these characters beyond ASCII, though not for all
	overruns bool          // some of them can begin another way too
}

// first returns all that can come next.
func (c *closure) first() (first charset.First) {
	for _, w := range c.ways {
		first = first.Or(w.next)
	}
	return first
}

// An exit is what follows a state: marks that every way sets first, and the rest.
// Taking those marks out makes the ways into `(\d*)` equal to the ways round it.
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
	ways := b.waysAfter(state, before)
	common := cutCommonMarks(ways)
	b.exits[state] = exit{common, b.intern(ways)}
	return b.exits[state]
}

// underWay stands for a closure that is being worked out.
var underWay = new(closure)

// waysAfter returns the ways on from state, where the input so far ends in one of before.
func (b *builder) waysAfter(state int, before charset.First) []way {
	b.searches++
	b.before, b.ways = before, b.ways[:0]
	b.follow(state, nil, charset.Anything)
	ways := slices.Clone(b.ways)
	for i, w := range ways {
		if b.states[w.to].Assertion != nil {
			ways[i].next = w.next.And(b.exitOf(w.to).first())
		}
	}
	return ways
}

// A visit records for which next bytes a search has entered a state already.
type visit struct {
	search int
	next   charset.First
}

// follow adds the ways through the edges of state to b.ways. For each next byte
// it is the search that the Pike VM makes: depth first, in order of priority,
// entering no state twice.
func (b *builder) follow(state int, marks []uint64, allowed charset.First) {
	for _, edge := range b.states[state].Edges {
		if !b.grow(waySize + markSize*len(marks)) {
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
			b.ways = append(b.ways, way{marks, edge.To, next})
		}
		if next := next.And(goesOn); !next.IsEmpty() {
			b.follow(edge.To, marks, next)
		}
	}
}

// cutCommonMarks removes the marks that all ways begin with, and returns them.
func cutCommonMarks(ways []way) []uint64 {
	if len(ways) == 0 {
		return nil
	}
	common := ways[0].marks
	for _, w := range ways[1:] {
		n := 0
		for n < len(common) && n < len(w.marks) && common[n] == w.marks[n] {
			n++
		}
		common = common[:n]
	}
	for i := range ways {
		ways[i].marks = ways[i].marks[len(common):]
	}
	return common
}

// intern returns a closure with these ways: if they are several, always the same one.
func (b *builder) intern(ways []way) *closure {
	if len(ways) == 1 { // most are, in literal text, and it is not worth their keys
		return &closure{ways: ways}
	}
	key := b.key[:0]
	for _, w := range ways {
		key = binary.AppendUvarint(key, uint64(w.to))
	}
	b.key = key
	alike := b.closures[string(key)]
	i := slices.IndexFunc(alike, func(c *closure) bool { return slices.EqualFunc(c.ways, ways, way.equal) })
	if i >= 0 {
		return alike[i]
	}
	c := &closure{ways: ways}
	b.closures[string(key)] = append(alike, c)
	b.grow(len(alike) * len(ways)) // for the time that the comparisons took
	return c
}
