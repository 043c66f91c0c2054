package vm

import (
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/scan"
)

// This file is the executor that steps by runs of bytes. It tries paths one at
// a time in order of priority, so the first to accept is the one that Threads
// picks. Threads kills a path that enters a state a second time at one place.
// Without a cycle of silent states, that can only be a path whose twin has
// already failed, so missing it costs time and changes no result. Here each
// fork remembers only its last visit, which is enough to stop (-|{}) from
// doubling the work of all that follows. Machines with such a cycle are
// declined, and a budget bounds the time.

// runs is a machine as a graph of moves.
type runs struct {
	moves []*move   // by index
	start *move     // nil if the machine was declined
	first *scan.Set // stops at the bytes that can begin a match; nil if a match can be empty
	whole bool      // a match must end where the input does
	slack int       // the part of the budget that does not depend on the input
}

// A move is one way on from a fork, a place where the machine has a choice.
// The first move of a fork stands for the fork too.
type move struct {
	action       // first, so that the kernel's vector loads are aligned
	other  *move // the fork's next move
	index  int32

	// Of the fork.
	skip     *scan.Set // stops where the fork's best move is not to read a character and come back
	kernel   kernelSkip
	viable   *[256]moveSet // the moves that can begin with a byte; nil if there is just one
	atEnd    moveSet       // the moves that can begin at the end of the input
	loops    moveSet       // the moves that skip stands for
	retreats bool          // other moves may be viable within what skip passes over
	isJoin   bool          // several moves lead here, so a path may come a second time
}

// An action is what a move checks and records.
type action struct {
	fixed    fixedText
	ascii    *[256]bool      // if not nil, one more character follows, from this table
	class    *class          // or, beyond ASCII, from this class
	marks    []Mark          // with offsets from the start of the move; in whole groups, counting its capacity
	next     *move           // the fork it leads to; nil for Accept
	fallback *move           // what to try in its place if it fails; see runs_guess.go
	certain  uint32          // the lanes of fixed that every fallback checks too
	assertAt int32           // how many characters of fixed come before assert
	assert   *look.Assertion // nil if there is none
}

// reach returns where the action ends if it begins at pos, or none.
func (a *action) reach(input string, pos int) int {
	end := pos + a.fixed.width
	if end > len(input) || !a.fixed.matches(input, pos) || a.assert != nil && !a.assert.Holds(input, pos+int(a.assertAt)) {
		return none
	}
	switch {
	case a.ascii == nil:
		return end
	case end == len(input):
	case a.ascii[input[end]]:
		return end + 1
	case input[end] >= utf8.RuneSelf:
		if char, width := utf8.DecodeRuneInString(input[end:]); a.class.has(char) {
			return end + width
		}
	}
	return none
}

// A moveSet has a bit for each move of a fork, the first move's lowest.
type moveSet uint16

const (
	maxMoves  = 16
	atFork    = 1 << maxMoves // in place of a moveSet
	markGroup = 4             // how many marks the kernel copies at once
)

// A choice is a place to resume from if the current path fails.
type choice struct {
	move   int32
	viable moveSet // counted from move; if empty, move is a fork that has skipped input[low:pos]
	marks  int
	pos    int
	low    int
}

// search tries each place where a match could begin. If it gives up, no match
// begins before the offset that it returns.
func (r *runs) search(t *Trail, input string, f *filter, e *effort) (outcome, int) {
	from := e.from
	for {
		if r.first != nil && f.prefix == "" {
			from = r.first.Index(input, from)
		}
		if result := r.try(t, input, from, e); result != failed || from == len(input) {
			return result, from
		}
		_, width := runeAt(input, from)
		if from = f.nextPrefix(input, from+width); from < 0 {
			return failed, from
		}
		if e.spent += restartCost; e.exhausted(r) {
			return gaveUp, from
		}
	}
}

// try looks for a match that begins at from.
func (r *runs) try(t *Trail, input string, from int, e *effort) outcome {
	if r.start == nil {
		return gaveUp
	}
	if e.spent == 0 { // what a search has learnt holds for its later starts too
		if t.epoch += t.lastLength + 1; len(t.visited) < len(r.moves) {
			t.visited = make([]uint64, len(r.moves))
		}
		t.lastLength = uint64(len(input))
	}
	t.Marks, t.choices = t.Marks[:0], t.choices[:0]
	m, pos := r.start, from
	var viable moveSet // counted from m

fork:
	if hasKernel && input != "" {
		var left uint32
		if m, pos, left = advance(t, m, input, pos); m == nil {
			goto accept
		} else if left != atFork {
			viable = moveSet(left)
			goto moves
		}
	}
	if m.skip != nil {
		low := pos
		pos = m.skip.Index(input, pos)
		if m.retreats && pos > low && !t.choose(choice{m.index, 0, len(t.Marks), pos, low}) {
			return gaveUp
		}
	}
	if m.isJoin {
		stamp := t.epoch + uint64(pos)
		if t.visited[m.index] == stamp {
			goto fail
		}
		t.visited[m.index] = stamp
	}
	viable = 1
	if m.viable != nil {
		if viable = m.atEnd; uint(pos) < uint(len(input)) {
			viable = m.viable[input[pos]]
		}
	}

moves:
	// Walking the moves by branches, where an index would do, lets the
	// processor run ahead on its predictions instead of waiting for the byte.
	for ; viable != 0; m, viable = m.other, viable>>1 {
		if viable&1 == 0 {
			continue
		}
		end := m.reach(input, pos)
		for end == none && m.fallback != nil {
			m = m.fallback
			end = m.reach(input, pos)
		}
		if end == none {
			continue
		}
		if viable > 1 && !t.choose(choice{m.other.index, viable >> 1, len(t.Marks), pos, 0}) {
			return gaveUp
		}
		if need := len(m.marks) + markGroup; len(t.Marks)+need > cap(t.Marks) {
			t.Marks = slices.Grow(t.Marks, need+len(t.Marks)) // append would grow a long list by only a quarter
		}
		for _, mark := range m.marks {
			t.Marks = append(t.Marks, mark+Mark(pos))
		}
		if m, pos = m.next, end; m == nil {
			goto accept
		}
		goto fork
	}
	goto fail

accept:
	if !r.whole || pos == len(input) {
		t.Start, t.End = from, pos
		return matched
	}

fail:
	failedAt := pos
	e.furthest = max(e.furthest, pos)
	if m, viable, pos = r.backtrack(t, input); m == nil {
		e.spent += failedAt - from
		return failed
	}
	if e.spent += backtrackCost + failedAt - pos; e.exhausted(r) {
		return gaveUp
	}
	goto moves
}

// choose adds a choice, and reports whether there was room for it.
func (t *Trail) choose(c choice) bool {
	t.choices = append(t.choices, c)
	return len(t.choices) < maxChoices
}

// backtrack takes up the latest choice. It returns a nil move if none is left.
func (r *runs) backtrack(t *Trail, input string) (m *move, viable moveSet, pos int) {
	for len(t.choices) > 0 {
		c := &t.choices[len(t.choices)-1]
		m, t.Marks = r.moves[c.move], t.Marks[:c.marks]
		if c.viable != 0 {
			t.choices = t.choices[:len(t.choices)-1]
			return m, c.viable, c.pos
		}
		for pos := c.pos; pos > c.low; {
			if pos--; input[pos] >= utf8.RuneSelf {
				_, width := utf8.DecodeLastRuneInString(input[c.low : pos+1])
				pos -= width - 1
			}
			if viable := m.viable[input[pos]] &^ m.loops; viable != 0 {
				c.pos = pos
				return m, viable, pos
			}
		}
		t.choices = t.choices[:len(t.choices)-1]
	}
	return nil, 0, 0
}
