package vm

import (
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/scan"
)

// maxRunsStates bounds the memory of a graph of moves, which is up to a
// kilobyte for each state. Larger machines go to the DFA.
const maxRunsStates = 1 << 15

func newWholeRuns(p *Program) *runs  { return newRuns(p, true) }
func newPrefixRuns(p *Program) *runs { return newRuns(p, false) }

func newRuns(p *Program, whole bool) *runs {
	if len(p.states) > maxRunsStates {
		return new(runs)
	}
	b := runsBuilder{
		program: p,
		whole:   whole,
		firsts:  make([]lookahead, len(p.states)),
		status:  make([]searchStatus, len(p.states)),
		forks:   make([]*move, len(p.states)),
		entered: map[*move]bool{},
		tables:  map[[256]moveSet]*[256]moveSet{},
		classes: map[[2]uint64]*[256]bool{},
		allowed: map[*look.Assertion]lookahead{},
		sets:    map[lookahead]*scan.Set{},
	}
	for i := range p.states {
		if b.first(int32(i)); b.silentCycle {
			return new(runs)
		}
	}
	r := &runs{start: b.forkAfter(Start), whole: whole}
	for len(b.todo) > 0 {
		state := pop(&b.todo)
		b.fill(b.forks[state], b.flatten(nil, nil, state, maxMoves))
	}
	r.moves, r.slack = b.moves, backtrackCost*(32+min(b.choosy, 256))
	if first := b.firsts[Start]; !first.end {
		r.first = b.scanSet(first)
	}
	return r
}

type runsBuilder struct {
	program *Program
	whole   bool // a match must end where the input does

	firsts      []lookahead // by state
	status      []searchStatus
	silentCycle bool

	moves   []*move
	forks   []*move // by the state whose edges they choose among
	todo    []int32
	entered map[*move]bool // the forks that some move leads to
	choosy  int            // how many forks can leave a choice

	// Most tables are needed many times over.
	tables  map[[256]moveSet]*[256]moveSet
	classes map[[2]uint64]*[256]bool
	allowed map[*look.Assertion]lookahead
	sets    map[lookahead]*scan.Set
}

type searchStatus uint8

const (
	unseen searchStatus = iota
	open
	done
)

// first returns all that can come next on a path that enters state i and
// accepts. It may hold more.
func (b *runsBuilder) first(i int32) lookahead {
	if b.status[i] != unseen {
		b.silentCycle = b.silentCycle || b.status[i] == open
		return b.firsts[i]
	}
	b.status[i] = open
	var l lookahead
	switch s := &b.program.states[i]; {
	case s.reads():
		l = s.class.lookahead()
	case i == Accept && b.whole:
		l.end = true
	case i == Accept:
		l = anything
	default:
		for _, e := range s.edges {
			l.add(b.first(e.to))
		}
		if s.assert != 0 {
			l.intersect(b.allowedBy(s))
		}
	}
	b.firsts[i], b.status[i] = l, done
	return l
}

// allowedBy returns all that can come next where the assertion of s holds. It
// is what spares \d+(?!\d) from trying again with fewer digits.
func (b *runsBuilder) allowedBy(s *state) lookahead {
	a := s.assertion()
	l, known := b.allowed[a]
	if !known {
		for c := range rune(utf8.RuneSelf) {
			if a.MayHoldBefore(c) {
				l.ascii[c>>6] |= 1 << (c & 63)
			}
		}
		l.high, l.end = a.MayHoldBeyondASCII(), a.MayHoldBefore(look.Edge)
		b.allowed[a] = l
	}
	return l
}

// A branch is an edge with the marks of its routine.
type branch struct {
	marks []Mark
	to    int32
}

func (b *runsBuilder) isPlainSilent(i int32) bool {
	s := &b.program.states[i]
	return !s.reads() && s.assert == 0 && i != Accept
}

// flatten appends the edges of a state. While there is room it puts a silent
// state's own edges in its place, which saves a fork and brings loops to light.
func (b *runsBuilder) flatten(branches []branch, marks []Mark, state int32, room int) []branch {
	edges := b.program.states[state].edges
	for n, e := range edges {
		marks := append(slices.Clip(marks), b.program.routines[e.routine].marks...)
		left := room - (len(edges) - n - 1)
		inner := len(b.program.states[e.to].edges)
		if b.isPlainSilent(e.to) && inner > 1 && len(branches)+inner <= left {
			branches = b.flatten(branches, marks, e.to, left)
		} else {
			branches = append(branches, branch{marks, e.to})
		}
	}
	return branches
}

func (b *runsBuilder) newMove() *move {
	m := &move{index: int32(len(b.moves))}
	b.moves = append(b.moves, m)
	return m
}

// canonical returns the last of the states that have the same fork after them as this one.
func (b *runsBuilder) canonical(state int32) int32 {
	for {
		edges := b.program.states[state].edges
		if len(edges) != 1 || len(b.program.routines[edges[0].routine].marks) > 0 || !b.isPlainSilent(edges[0].to) {
			return state
		}
		state = edges[0].to
	}
}

// forkAfter returns the fork among the edges of a state. It is filled in later.
func (b *runsBuilder) forkAfter(state int32) *move {
	if state = b.canonical(state); b.forks[state] == nil {
		b.forks[state] = b.newMove()
		b.todo = append(b.todo, state)
	}
	return b.forks[state]
}

// fill makes fork choose among branches.
func (b *runsBuilder) fill(fork *move, branches []branch) {
	for fork != nil {
		moves := make([]*move, min(len(branches), maxMoves))
		firsts := make([]lookahead, len(moves))
		var overflow *move
		for i := range moves {
			if moves[i] = fork; i > 0 {
				moves[i] = b.newMove()
				moves[i-1].other = moves[i]
			}
			if i == maxMoves-1 && len(branches) > maxMoves {
				overflow = b.newMove()
				moves[i].next, firsts[i] = overflow, b.firstOfAny(branches[i:])
				break
			}
			b.extend(moves[i], branches[i], 0)
			firsts[i] = b.firsts[branches[i].to]
		}
		var stops lookahead
		if len(moves) != 1 {
			stops = b.dispatch(fork, moves, firsts)
		}
		for i, m := range moves {
			if m.next != nil && m.next != fork {
				m.next.isJoin = b.entered[m.next]
				b.entered[m.next] = true
			}
			if m.next != fork && (overflow == nil || m.next != overflow) {
				b.speculate(m, branches[i])
			}
		}
		shortCut(fork, moves, stops)
		if fork = overflow; overflow != nil {
			branches = branches[maxMoves-1:]
		}
	}
}

func (b *runsBuilder) firstOfAny(branches []branch) (l lookahead) {
	const maxExact = 256 // keeps the work for a huge fork linear
	if len(branches) > maxExact {
		return anything
	}
	for _, br := range branches {
		l.add(b.firsts[br.to])
	}
	return l
}

// extend makes m take br, and go on for as long as one move can hold the way,
// guessing it at that many forks. It reports whether it made all the guesses.
func (b *runsBuilder) extend(m *move, br branch, guesses int) bool {
	states := b.program.states
	last := int32(none) // the state that the move ends in
	for {
		s := &states[br.to]
		offset := Mark(m.fixed.width)
		if s.assert != 0 {
			if m.assert != nil { // a move has room for one
				break
			}
			m.assert, m.assertAt = s.assertion(), int32(offset)
		}
		if s.reads() && !m.fixed.add(&s.class) {
			m.class, m.ascii = &s.class, b.asciiTable(&s.class)
		}
		for _, mark := range br.marks {
			m.marks = append(m.marks, mark+offset)
		}
		if last = br.to; m.class != nil {
			break
		}
		if len(s.edges) == 1 {
			br = branch{b.program.routines[s.edges[0].routine].marks, s.edges[0].to}
			continue
		}
		ok := guesses > 0
		if ok {
			br, ok = b.guess(last)
		}
		if !ok {
			break
		}
		guesses--
	}
	if guesses > 0 {
		return false
	}
	if last != Accept {
		m.next = b.forkAfter(last)
	}
	m.marks = slices.Grow(m.marks, -len(m.marks)&(markGroup-1))
	return true
}

// dispatch works out which moves of a fork each byte allows, and which bytes
// the fork can skip: those for which its best move is to read them and return.
// It returns the others, at which the skip stops.
func (b *runsBuilder) dispatch(fork *move, moves []*move, firsts []lookahead) (stops lookahead) {
	var viable [256]moveSet
	var high, loopsOnAllHigh moveSet
	for i, m := range moves {
		bit := moveSet(1) << i
		for word, set := range firsts[i].ascii {
			for ; set != 0; set &= set - 1 {
				viable[64*word+bits.TrailingZeros64(set)] |= bit
			}
		}
		if firsts[i].high {
			high |= bit
		}
		if firsts[i].end {
			fork.atEnd |= bit
		}
		readsOne := m.fixed.width == 1 && m.class == nil || m.fixed.width == 0 && m.class != nil
		if m.next == fork && readsOne && m.assert == nil && len(m.marks) == 0 {
			fork.loops |= bit
			if m.class != nil && hasAllHigh(m.class) {
				loopsOnAllHigh |= bit
			}
		}
	}
	skips, choosy := false, false
	note := func(set, skippable moveSet) (stop bool) {
		choosy = choosy || set&(set-1) != 0
		if best := set & -set; best&skippable == 0 {
			return true
		}
		skips, fork.retreats = true, fork.retreats || set&^fork.loops != 0
		return false
	}
	for c := range utf8.RuneSelf {
		viable[c+utf8.RuneSelf] = high
		if note(viable[c], fork.loops) {
			stops.ascii[c>>6] |= 1 << (c & 63)
		}
	}
	// Skipping bytes beyond ASCII one by one is sound if every character they
	// could spell is allowed: the run then ends at ASCII, between characters.
	stops.high = note(high, loopsOnAllHigh)
	if skips {
		fork.skip = b.scanSet(stops)
		fork.kernel = newKernelSkip(fork.skip)
	}
	if choosy {
		b.choosy++
	}
	if b.tables[viable] == nil {
		table := viable
		b.tables[viable] = &table
	}
	fork.viable = b.tables[viable]
	return stops
}

// shortCut lets a fork that has only one way on after its skip, as most have,
// take it without looking at the next byte. The move checks that itself.
func shortCut(fork *move, moves []*move, stops lookahead) {
	if fork.skip == nil || fork.retreats {
		return
	}
	afterSkip := fork.atEnd
	for c, viable := range fork.viable[:utf8.RuneSelf+1] { // the bytes beyond ASCII are all alike
		if stops.has(byte(c)) {
			afterSkip |= viable
		}
	}
	if bits.OnesCount16(uint16(afterSkip)) != 1 || afterSkip&fork.loops != 0 {
		return
	}
	fork.action, fork.viable = moves[bits.TrailingZeros16(uint16(afterSkip))].action, nil
}

func hasAllHigh(c *class) bool {
	last := c.set[len(c.set)-2:]
	return last[0] <= utf8.RuneSelf && last[1] == unicode.MaxRune
}

func (b *runsBuilder) asciiTable(c *class) *[256]bool {
	if b.classes[c.ascii] == nil {
		b.classes[c.ascii] = lookahead{ascii: c.ascii}.table()
	}
	return b.classes[c.ascii]
}

func (b *runsBuilder) scanSet(stops lookahead) *scan.Set {
	if b.sets[stops] == nil {
		b.sets[stops] = scan.NewSet(stops.table())
	}
	return b.sets[stops]
}
