package vm

import (
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/base/scan"
)

// This file is the executor Runs, a bounded backtracker. It works on a graph of
// forks, the places where the machine has a choice, and moves, the ways between
// them. For `(?<n>\d+)(?:ms|s) ok` that is
//
//	fork 0   open n, read \d                 -> fork 1
//	fork 1   read \d                         -> fork 1
//	         close n, read "ms ok"           -> accept
//	         close n, read "s ok"            -> accept
//
// A move checks up to 32 characters at once. The next byte says which moves of a
// fork are viable, and only if several are does the fork leave a choice point. A
// fork that loops on a class, as fork 1 does, is accelerated: one vector scan
// passes all the digits.
//
// Paths are tried in order of priority, so the first to accept is the one that
// the Pike VM picks. That kills a path which enters a state a second time at one
// place. Without a cycle of silent states, such a path's twin has already failed,
// so missing it costs time and changes no result. Here each fork remembers only
// its last visit, which is enough to stop (-|{}) from doubling the work of all
// that follows. Machines with such a cycle are declined, and a budget bounds the
// time.

// A backtracker is a machine as a graph of moves.
type backtracker struct {
	moves    []*move // by index
	start    *move
	declines probe.Outcome // why, if start is nil
	first    *scan.Set     // stops at the bytes that can begin a match; nil if a match can be empty
	whole    bool          // a match must end where the input does
	slack    int           // see budget
}

// A move is one way on from a fork, a place where the machine has a choice.
// The first move of a fork stands for the fork too.
type move struct {
	action       // first, so that the vector loads of advance are aligned
	other  *move // the fork's next move
	index  int32

	// Of the fork.
	accel     *scan.Set     // stops where the fork's best move is not to read a character and come back
	vector    vectorAccel   // accel as advance reads it
	wideLoop  *class        // if not nil, characters of this class beyond ASCII are passed over too
	viable    *[256]moveSet // the moves that can begin with a byte; nil if there is just one
	atEnd     moveSet       // the moves that can begin at the end of the input
	loops     moveSet       // the moves that accel stands for
	givesBack bool          // other moves may be viable within what accel passes over
	isJoin    bool          // several moves lead here, so a path may come a second time
}

// An action is what a move checks and records.
type action struct {
	fixed    fixedText
	ascii    *[256]bool      // if not nil, one more character follows, from this table
	class    *class          // or, beyond ASCII, from this class
	marks    []Mark          // with offsets from the start of the move; in whole groups, counting its capacity
	next     *move           // the fork it leads to; nil for Accept
	fallback *move           // what to try in its place if it fails; see backtrack_guess.go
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
	markGroup = 4             // how many marks advance copies at once
)

// A choicePoint is a place to resume from if the current path fails.
type choicePoint struct {
	move   int32
	viable moveSet // counted from move; if empty, move is a fork that has passed input[low:pos], and gives it back bit by bit
	marks  int
	pos    int
	low    int
}

// runBacktracker is Run for the backtracker alone. If that gives up, no match
// begins before the offset that it returns.
func (p *Program) runBacktracker(t *Trail, input string, from int, goal Goal) (probe.Outcome, int) {
	var b *backtracker
	switch {
	case p.executors&Runs == 0:
		return probe.NotTried, from
	case goal.Preference != First:
		return probe.ByLength, from
	case goal.Extent == Whole:
		b = p.wholeBacktracker.get(p, newWholeBacktracker)
	default:
		b = p.prefixBacktracker.get(p, newPrefixBacktracker)
	}
	if b.start == nil {
		return b.declines, from
	}
	if p.executors&DFA == 0 {
		t.backoff.withoutDFA = true
	}
	if t.backoff.paused() {
		return probe.Paused, from
	}

	cost := budget{from: from, furthest: from, perByte: budgetBeforeDFA, slack: b.slack}
	if t.backoff.withoutDFA {
		cost.perByte = budgetBeforePike
	}
	t.forgetVisits(len(b.moves), len(input))
	var result probe.Outcome
	if goal.Extent == Anywhere {
		result, from = b.search(t, input, p.searchPrefilter(), &cost)
	} else {
		result = b.try(t, input, from, &cost)
	}
	t.backoff.noteBacktracker(result, &cost)
	probe.In(&t.holder).Seen = cost.furthest + maxMoveLength + p.ahead
	return result, from
}

// maxMoveLength is how far beyond its start a move can read.
const maxMoveLength = fixedWords*wordSize + utf8.UTFMax

// forgetVisits prepares t.visited for a new input. What a search learns at one
// start holds for its later starts too.
func (t *Trail) forgetVisits(moves, inputLength int) {
	t.epoch += t.lastLength + 1
	t.lastLength = uint64(inputLength)
	if len(t.visited) < moves {
		t.visited = make([]uint64, moves)
	}
}

// search tries each place where a match could begin, and returns the last.
func (b *backtracker) search(t *Trail, input string, f *prefilter, cost *budget) (probe.Outcome, int) {
	from := cost.from
	for {
		if from = f.nextPrefix(input, from); from < 0 {
			cost.furthest = len(input)
			return probe.Failed, len(input)
		}
		if b.first != nil && f.prefix == "" {
			from = b.first.Index(input, from)
		}
		if result := b.try(t, input, from, cost); result != probe.Failed || from == len(input) {
			return result, from
		}
		_, width := runeAt(input, from)
		from += width
		cost.spent += restartCost
		if cost.exhausted() {
			return probe.OverBudget, from
		}
	}
}

// try looks for a match that begins at from. It is one function with labels,
// as advance is, which may hand a path back at any of them.
func (b *backtracker) try(t *Trail, input string, from int, cost *budget) probe.Outcome {
	t.Marks, t.choices = t.Marks[:0], t.choices[:0]
	m, pos := b.start, from
	var viable moveSet // counted from m

fork:
	if hasAdvance && input != "" {
		var left uint32
		m, pos, left = advance(t, m, input, pos)
		if m == nil {
			goto accept
		}
		if left != atFork {
			viable = moveSet(left)
			goto moves
		}
	}
	if m.accel != nil {
		low := pos
		pos = m.accel.Index(input, pos)
		if m.wideLoop != nil {
			pos = m.passWide(input, pos)
		}
		if m.givesBack && pos > low && !t.choose(choicePoint{m.index, 0, len(t.Marks), pos, low}) {
			return probe.TooManyChoices
		}
	}
	if m.isJoin {
		stamp := t.epoch + uint64(pos)
		if t.visited[m.index] == stamp {
			goto fail
		}
		t.visited[m.index] = stamp
	}
	viable = m.viableAt(input, pos)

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
		if viable > 1 && !t.choose(choicePoint{m.other.index, viable >> 1, len(t.Marks), pos, 0}) {
			return probe.TooManyChoices
		}
		// advance stores whole groups, and leaves a move to this code if there is no room for that.
		if need := len(m.marks) + markGroup; len(t.Marks)+need > cap(t.Marks) {
			t.Marks = slices.Grow(t.Marks, need+len(t.Marks)) // append would grow a long list by only a quarter
		}
		for _, mark := range m.marks {
			t.Marks = append(t.Marks, mark+Mark(pos))
		}
		m, pos = m.next, end
		if m == nil {
			goto accept
		}
		goto fork
	}
	goto fail

accept:
	if !b.whole || pos == len(input) {
		t.Start, t.End = from, pos
		cost.furthest = max(cost.furthest, pos)
		return probe.Matched
	}

fail:
	failedAt := pos
	cost.furthest = max(cost.furthest, pos)
	m, viable, pos = b.backtrack(t, input)
	if m == nil {
		cost.spent += failedAt - from
		return probe.Failed
	}
	cost.spent += backtrackCost + failedAt - pos
	if cost.exhausted() {
		return probe.OverBudget
	}
	goto moves
}

// viableAt returns the moves of the fork m that can begin at pos.
func (m *move) viableAt(input string, pos int) moveSet {
	switch {
	case m.viable == nil:
		return 1
	case uint(pos) < uint(len(input)):
		return m.viable[input[pos]]
	}
	return m.atEnd
}

// passWide goes on where m.accel has stopped, for a loop such as \pL+ whose class
// has only some of the characters beyond ASCII. Those of two and three bytes,
// which is nearly all that occur, are decoded here and looked up in a bitmap.
func (m *move) passWide(input string, pos int) int {
	members := m.wideLoop.basicPlane
	for pos < len(input) {
		rest := input[pos:]
		var char uint16
		var width int
		switch b := rest[0]; {
		case b < utf8.RuneSelf:
			if m.accel.Stops(b) {
				return pos
			}
			pos++
			continue
		case b-0xC2 < 0xE0-0xC2 && len(rest) > 1 && rest[1]&0xC0 == 0x80:
			char, width = uint16(b&0x1F)<<6|uint16(rest[1]&0x3F), 2
		case b-0xE1 < 0xED-0xE1 && len(rest) > 2 && rest[1]&0xC0 == 0x80 && rest[2]&0xC0 == 0x80:
			char, width = uint16(b&0x0F)<<12|uint16(rest[1]&0x3F)<<6|uint16(rest[2]&0x3F), 3
		default: // the lead bytes for which not every continuation is valid, and invalid text
			char, width := utf8.DecodeRuneInString(rest)
			if !m.wideLoop.has(char) {
				return pos
			}
			pos += width
			continue
		}
		if !members.has(char) {
			return pos
		}
		pos += width
	}
	return pos
}

// choose adds a choice point, and reports whether there was room for it.
func (t *Trail) choose(c choicePoint) bool {
	t.choices = append(t.choices, c)
	return len(t.choices) < maxChoices
}

// backtrack takes up the latest choice point. It returns a nil move if none is left.
func (b *backtracker) backtrack(t *Trail, input string) (m *move, viable moveSet, pos int) {
	for len(t.choices) > 0 {
		c := &t.choices[len(t.choices)-1]
		m, t.Marks = b.moves[c.move], t.Marks[:c.marks]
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
