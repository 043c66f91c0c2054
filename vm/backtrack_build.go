package vm

import (
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/base/scan"
)

// This file builds the graph of moves that backtrack.go shows. Each state with
// several edges becomes a fork, and each of its edges a move, which is extended
// over the states that follow for as long as there is just one way on.

// maxBacktrackStates bounds the memory of a graph of moves, which is up to a
// kilobyte for each state. Larger machines go to the DFA.
const maxBacktrackStates = 1 << 15

func newWholeBacktracker(p *Program) *backtracker  { return newBacktracker(p, true) }
func newPrefixBacktracker(p *Program) *backtracker { return newBacktracker(p, false) }

func newBacktracker(p *Program, whole bool) *backtracker {
	if len(p.states) > maxBacktrackStates {
		return &backtracker{declines: probe.TooManyStates}
	}
	b := moveBuilder{
		program: p,
		whole:   whole,
		firsts:  make([]firstSet, len(p.states)),
		status:  make([]searchStatus, len(p.states)),
		forks:   make([]*move, len(p.states)),
		entered: map[*move]bool{},
		tables:  map[[256]moveSet]*[256]moveSet{},
		classes: map[[2]uint64]*[256]bool{},
		wide:    map[*rune]*class{},
		allowed: map[*look.Assertion]firstSet{},
		sets:    map[firstSet]*scan.Set{},
	}
	for i := range p.states {
		b.first(int32(i))
		if b.silentCycle {
			return &backtracker{declines: probe.EmptyLoop}
		}
	}
	r := &backtracker{start: b.forkAfter(Start), whole: whole}
	for len(b.todo) > 0 {
		state := pop(&b.todo)
		b.fill(b.forks[state], b.flatten(nil, nil, state, maxMoves))
	}
	r.moves = b.moves
	r.slack = backtrackCost * (32 + min(b.ambiguous, 256)) // each such fork may fail once, however short the input
	if first := b.firsts[Start]; !first.end {
		r.first = b.scanSet(first)
	}
	return r
}

type moveBuilder struct {
	program *Program
	whole   bool // a match must end where the input does

	firsts      []firstSet // by state
	status      []searchStatus
	silentCycle bool

	moves     []*move
	forks     []*move // by the state whose edges they choose among
	todo      []int32
	entered   map[*move]bool // the forks that some move leads to
	ambiguous int            // how many forks can leave a choice point

	// Most tables are needed many times over.
	tables  map[[256]moveSet]*[256]moveSet
	classes map[[2]uint64]*[256]bool
	wide    map[*rune]*class // by the memory of the set, which equal classes of a pattern share
	allowed map[*look.Assertion]firstSet
	sets    map[firstSet]*scan.Set
}

type searchStatus uint8

const (
	unseen searchStatus = iota
	open
	done
)

// first returns all that can come next on a path that enters state i and
// accepts. It may hold more.
func (b *moveBuilder) first(i int32) firstSet {
	if b.status[i] != unseen {
		b.silentCycle = b.silentCycle || b.status[i] == open
		return b.firsts[i]
	}
	b.status[i] = open
	var l firstSet
	switch s := &b.program.states[i]; {
	case s.reads():
		l = s.class.firstSet()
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
func (b *moveBuilder) allowedBy(s *state) firstSet {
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

func (b *moveBuilder) isPlainSilent(i int32) bool {
	s := &b.program.states[i]
	return !s.reads() && s.assert == 0 && i != Accept
}

// flatten appends the edges of a state. While there is room it puts a silent
// state's own edges in its place, which saves a fork and brings loops to light.
func (b *moveBuilder) flatten(branches []branch, marks []Mark, state int32, room int) []branch {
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

func (b *moveBuilder) newMove() *move {
	m := &move{index: int32(len(b.moves))}
	b.moves = append(b.moves, m)
	return m
}

// canonical returns the last of the states that have the same fork after them as this one.
func (b *moveBuilder) canonical(state int32) int32 {
	for {
		edges := b.program.states[state].edges
		if len(edges) != 1 || len(b.program.routines[edges[0].routine].marks) > 0 || !b.isPlainSilent(edges[0].to) {
			return state
		}
		state = edges[0].to
	}
}

// forkAfter returns the fork among the edges of a state. It is filled in later.
func (b *moveBuilder) forkAfter(state int32) *move {
	state = b.canonical(state)
	if b.forks[state] == nil {
		b.forks[state] = b.newMove()
		b.todo = append(b.todo, state)
	}
	return b.forks[state]
}

// fill makes fork choose among branches. If they are too many for a moveSet, its
// last move leads to another fork with the rest.
func (b *moveBuilder) fill(fork *move, branches []branch) {
	for fork != nil {
		moves := make([]*move, min(len(branches), maxMoves))
		firsts := make([]firstSet, len(moves))
		var overflow *move
		for i := range moves {
			moves[i] = fork
			if i > 0 {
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
		var stops firstSet
		if len(moves) != 1 {
			b.dispatch(fork, firsts)
			stops = b.accelerate(fork, moves)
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
		fork = overflow
		if overflow != nil {
			branches = branches[maxMoves-1:]
		}
	}
}

func (b *moveBuilder) firstOfAny(branches []branch) (l firstSet) {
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
func (b *moveBuilder) extend(m *move, br branch, guesses int) bool {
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
			m.class, m.ascii = b.withBitmap(&s.class), b.asciiTable(&s.class)
		}
		for _, mark := range br.marks {
			m.marks = append(m.marks, mark+offset)
		}
		last = br.to
		if m.class != nil {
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
	// advance loads marks in whole groups, so their memory must hold the last one whole.
	m.marks = slices.Grow(m.marks, (markGroup-len(m.marks)%markGroup)%markGroup)
	return true
}

// dispatch works out which moves of a fork each byte allows.
func (b *moveBuilder) dispatch(fork *move, firsts []firstSet) {
	var viable [256]moveSet
	var high moveSet
	for i, first := range firsts {
		bit := moveSet(1) << i
		for word, set := range first.ascii {
			for ; set != 0; set &= set - 1 {
				viable[64*word+bits.TrailingZeros64(set)] |= bit
			}
		}
		if first.high {
			high |= bit
		}
		if first.end {
			fork.atEnd |= bit
		}
	}
	for c := utf8.RuneSelf; c < len(viable); c++ {
		viable[c] = high
	}
	if slices.ContainsFunc(viable[:utf8.RuneSelf+1], func(set moveSet) bool { return set&(set-1) != 0 }) {
		b.ambiguous++
	}
	if b.tables[viable] == nil {
		table := viable
		b.tables[viable] = &table
	}
	fork.viable = b.tables[viable]
}

// accelerate lets a fork pass over the bytes for which its best move is to read
// them and come back. It returns the others. In `.*;` those are only line feeds,
// and since ";" is passed over too, the fork may have to give bytes back.
func (b *moveBuilder) accelerate(fork *move, moves []*move) (stops firstSet) {
	for i, m := range moves {
		readsOne := m.fixed.width == 1 && m.class == nil || m.fixed.width == 0 && m.class != nil
		if m.next == fork && readsOne && m.assert == nil && len(m.marks) == 0 {
			fork.loops |= 1 << i
		}
	}
	loopsFirst := func(set moveSet) bool { return set&-set&fork.loops != 0 }
	var passed moveSet // the moves that are viable at some byte that is passed over
	for c, set := range fork.viable[:utf8.RuneSelf] {
		if loopsFirst(set) {
			passed |= set
		} else {
			stops.ascii[c>>6] |= 1 << (c & 63)
		}
	}
	stops.high = true
	if high := fork.viable[utf8.RuneSelf]; loopsFirst(high) {
		switch loop := moves[bits.TrailingZeros16(uint16(high))].class; {
		case hasAllHigh(loop):
			// The bytes need no decoding: the run ends at ASCII, between characters.
			stops.high, passed = false, passed|high
		case loop.basicPlane != nil:
			fork.wideLoop, passed = loop, passed|high
		}
	}
	if passed != 0 {
		fork.accel, fork.givesBack = b.scanSet(stops), passed&^fork.loops != 0
		fork.vector = newVectorAccel(fork)
	}
	return stops
}

// shortCut lets a fork that has only one way on after its acceleration, as most have,
// take it without looking at the next byte. The move checks that itself.
func shortCut(fork *move, moves []*move, stops firstSet) {
	if fork.accel == nil || fork.givesBack {
		return
	}
	onward := fork.atEnd
	for c, viable := range fork.viable[:utf8.RuneSelf+1] { // the bytes beyond ASCII are all alike
		if stops.has(byte(c)) {
			onward |= viable
		}
	}
	if bits.OnesCount16(uint16(onward)) != 1 || onward&fork.loops != 0 {
		return
	}
	fork.action, fork.viable = moves[bits.TrailingZeros16(uint16(onward))].action, nil
}

// hasAllHigh reports whether c has every character beyond ASCII.
func hasAllHigh(c *class) bool {
	last := c.set[len(c.set)-2:]
	return last[0] <= utf8.RuneSelf && last[1] == unicode.MaxRune
}

// maxBitmaps bounds the memory of bitmaps, which take 8 KiB each.
const maxBitmaps = 32

// withBitmap returns c with its basicPlane, if it has some characters beyond
// ASCII and lacks others.
func (b *moveBuilder) withBitmap(c *class) *class {
	key := &c.set[0]
	if b.wide[key] == nil {
		if !c.firstSet().high || hasAllHigh(c) || len(b.wide) == maxBitmaps {
			return c
		}
		b.wide[key] = &class{c.ascii, c.set, newBitmap(c.set)}
	}
	return b.wide[key]
}

func (b *moveBuilder) asciiTable(c *class) *[256]bool {
	if b.classes[c.ascii] == nil {
		b.classes[c.ascii] = firstSet{ascii: c.ascii}.table()
	}
	return b.classes[c.ascii]
}

func (b *moveBuilder) scanSet(stops firstSet) *scan.Set {
	if b.sets[stops] == nil {
		b.sets[stops] = scan.NewSet(stops.table())
	}
	return b.sets[stops]
}
