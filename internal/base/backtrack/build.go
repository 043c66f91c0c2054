package backtrack

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/base/scan"
)

// This file makes a fork of a closure, and a step of each of its moves. A step is
// built when an input first comes to it. A format that reads thirty layouts so
// pays only for those that occur.

type builder struct {
	states     []State
	afterMatch charset.First // what may follow a match

	failure probe.Outcome // unless undecided, why no more can be built
	size    int           // about how many bytes it has taken
	steps   int           // how many it has built

	exits    []exit                // by state
	closures map[string][]*closure // by the states that their moves lead to

	// Of the search for a closure.
	searches int
	before   charset.First
	moves    []move
	visits   []visit // by state
	key      []byte

	// Most tables are needed many times over.
	tables  map[[utf8.RuneSelf + 1]stepSet]*[256]stepSet
	sets    map[charset.First]*scan.Set
	classes map[*rune]*class // by the memory of the set, which equal classes of a pattern share
}

// The closures of `(a?){1000}` are quadratic in the pattern, and their marks cubic.
// maxSize bounds the memory of a graph, and with that the time to build it.
const (
	maxSize = 32 << 20

	moveSize   = 64
	markSize   = 8
	stepSize   = 384 // with a group of marks, and its share of a fork
	tableSize  = 1 << 10
	bitmapSize = 8 << 10
)

// grow counts some bytes, and reports whether building can go on.
func (b *builder) grow(bytes int) bool {
	b.size += bytes
	if b.size > maxSize && b.failure == undecided {
		b.failure = probe.TooLarge
	}
	return b.failure == undecided
}

func newBuilder(states []State, whole bool) *builder {
	b := &builder{
		states:     states,
		afterMatch: charset.Anything,
		failure:    undecided,
		exits:      make([]exit, len(states)),
		visits:     make([]visit, len(states)),
		closures:   map[string][]*closure{},
		tables:     map[[utf8.RuneSelf + 1]stepSet]*[256]stepSet{},
		sets:       map[charset.First]*scan.Set{},
		classes:    map[*rune]*class{},
	}
	if whole {
		b.afterMatch = charset.First{End: true}
	}
	return b
}

// entry returns the fork at which a match begins, if it comes after one of before.
func (b *builder) entry(before charset.First) *fork {
	f := b.forkOf(b.intern(b.movesAfter(startState, before)))
	if b.failure != undecided { // moves may be missing, so let every input come to a step that says why
		f = b.forkOf(&closure{moves: []move{{to: acceptState, next: charset.Anything}}})
	}
	return f
}

// build builds a step of f, which is to be tried at the start of example. It
// returns undecided, or the reason why it could not.
func (g *Graph) build(f *fork, index int, example string) probe.Outcome {
	g.mu.Lock()
	defer g.mu.Unlock()
	b, s := g.builder, &f.steps[index]
	if s.status.Load() != unbuilt {
		return undecided
	}
	if b.failure == undecided {
		b.fill(s, f.closure, index, example)
	}
	if b.failure == undecided {
		s.publish()
	}
	return b.failure
}

// overflows reports whether the step of c at index stands for all the moves from there on.
func (c *closure) overflows(index int) bool { return index >= maxSteps-1 && len(c.moves) > maxSteps }

// forkOf returns the fork among the moves of c, with its steps unbuilt.
func (b *builder) forkOf(c *closure) *fork {
	if c.fork != nil {
		return c.fork
	}
	f := &fork{closure: c, steps: make([]step, min(len(c.moves), maxSteps))}
	c.fork = f
	b.grow(stepSize*len(f.steps) + len(c.moves))
	b.findLoops(c)

	var viable [utf8.RuneSelf + 1]stepSet // the last is for all bytes beyond ASCII
	for i := range f.steps {
		next := c.moves[i].next
		if c.overflows(i) {
			next = (&closure{moves: c.moves[i:]}).first()
		}
		for char := range next.EachASCII {
			viable[char] |= 1 << i
		}
		if next.High {
			viable[utf8.RuneSelf] |= 1 << i
		}
		if next.End {
			f.atEnd |= 1 << i
		}
	}
	f.viable = b.table(viable)
	return f
}

// findLoops works out which bytes a scan can pass over at c. In `.*;` those are all
// but line feeds, and since ";" is among them, the scan overruns.
func (b *builder) findLoops(c *closure) {
	var taken, others, passed charset.First // by the moves so far; by those that are no loops; by the scan
	for i, m := range c.moves {
		best := m.next.Without(taken)
		taken = taken.Or(m.next)
		// Of many moves, only the last is likely to be a loop: that of a search for many words.
		mayLoop := !c.overflows(i) || i == len(c.moves)-1
		if !mayLoop || !b.loopsTo(c, m) {
			others = others.Or(m.next)
			continue
		}
		if !c.overflows(i) {
			c.loops |= 1 << i
		}
		passed = passed.Or(best)
		// A scan may pass over bytes beyond ASCII if every character that they could
		// spell is allowed. It then stops at ASCII, which is between characters.
		if set := b.states[m.to].Class; best.High && !set.HasAllHigh() {
			best.High, c.someHigh = false, b.classOf(set)
		}
		c.looped = c.looped.Or(best)
	}
	c.overruns = !passed.And(others).IsEmpty()
}

// loopsTo reports whether m reads a character and comes to c, with no marks.
func (b *builder) loopsTo(c *closure, m move) bool {
	if len(m.marks) > 0 || !b.reads(m.to) {
		return false
	}
	e := b.exitOf(m.to)
	return e.closure == c && len(e.marks) == 0
}

// fill makes s the step of c at index.
func (b *builder) fill(s *step, c *closure, index int, example string) {
	b.steps++
	s.key = uint64(b.steps) << keyShift
	switch m := c.moves[index]; {
	case c.overflows(index):
		b.endAt(s, path{nil, &closure{moves: c.moves[index:]}}, example)
	case m.to == acceptState:
		s.marks = b.padded(m.marks)
	case !b.reads(m.to):
		e := b.exitOf(m.to)
		s.assertion = b.states[m.to].Assertion
		b.endAt(s, path{slices.Concat(m.marks, e.marks), e.closure}, example)
	default:
		b.read(s, m, example)
	}
}

// keyShift puts the number of a step above any offset, as a vm.Mark has its function.
const keyShift = 40

// read makes s take m, which reads, and go on for as long as there is one move, or a likely one.
func (b *builder) read(s *step, m move, example string) {
	text, p := fixedText{width: 1}, b.take(path{}, m, 0)
	for len(p.moves) == 1 && b.reads(p.moves[0].to) && text.add(p.moves[0].next) {
		p = b.take(p, p.moves[0], text.width-1)
	}
	finish := func(s *step, text fixedText, p path, example string) {
		s.text, s.before = text, len(m.marks)
		b.endAt(s, p, example)
		if m.next.High {
			b.readHigh(s, b.states[m.to].Class)
		}
	}
	if text.isAt(example) && !isHigh(example, 0) {
		if longer, further := b.guess(text, p, example); longer.width > text.width {
			s.plain = &step{key: s.key}
			b.grow(stepSize)
			finish(s.plain, text, p, "")
			s.plain.publish()
			text, p = longer, further
		}
	}
	finish(s, text, p, example)
}

// readHigh lets s begin with a character of set that is beyond ASCII.
func (b *builder) readHigh(s *step, set charset.Set) {
	s.first = b.classOf(set)

	// In `\S+` a kernel can read the first byte of a character, and leave the others to the scan.
	scanGoesOn := s.text.width == 1 && len(s.marks) == s.before && s.least == 0 && s.stops != nil && !s.stops.Stops(topBit)
	if !set.HasAllHigh() || !scanGoesOn {
		s.text.keep[0] = topBit
	}
}

// endAt makes s end where p does, and scan over what repeats there.
func (b *builder) endAt(s *step, p path, example string) {
	c := p.closure
	s.marks = b.padded(p.marks)
	if loop := b.plusLoop(c); loop != nil {
		c, s.least = loop, 1
	}
	var passed charset.First
	if most := b.countedRepeat(c); most > 0 && s.least == 0 {
		if c.rest == nil {
			c.rest = b.intern(c.moves[1:])
		}
		passed, c, s.most = c.moves[0].next, c.rest, most
		s.next = b.forkOf(c)
		if !passed.And(c.first()).IsEmpty() {
			s.retreat = ^stepSet(0)
		}
	} else {
		s.next = b.forkOf(c)
		passed, s.scanned = c.looped, c.someHigh
		if c.overruns {
			s.retreat = ^c.loops
		}
	}

	end := min(s.text.width, len(example))

	// One blank is seldom followed by another, so under ` +` it is quicker to look
	// at the next byte first. The fork's loop then does the scan.
	looksFirst := passed.Within(blanks) && s.least == 0 && s.most == 0 && end < len(example) && !blanks.Has(example[end])
	if s.scanned == nil && (passed.IsEmpty() || looksFirst) {
		s.retreat = 0
	} else {
		s.stops = b.stopsAt(charset.Anything.Without(passed))
		isPhrase := passed.Has(' ') && !passed.Within(blanks) // and so is likely to be long
		s.vector = newVectorStops(s, isPhrase)
		end = s.scan(example[:min(len(example), maxExample)], end)
	}
	s.usualSet = max(s.next.viableAt(example, end), 1) // not the empty set, which has no first step
	if len(s.next.steps) > 0 {
		s.usual = &s.next.steps[bits.TrailingZeros32(uint32(s.usualSet))]
	}
}

// maxExample keeps the time to build a step apart from the length of the input.
const maxExample = 4 << 10

// padded returns marks with room for a kernel to load them in whole groups, at least one.
func (b *builder) padded(marks []uint64) []uint64 {
	if len(marks) == 0 {
		return noMarks
	}
	b.grow(markSize * len(marks))
	groups := (len(marks) + markGroup - 1) / markGroup
	return append(make([]uint64, 0, groups*markGroup), marks...)
}

// noMarks is shared, so that it stays in the processor's cache.
var noMarks = make([]uint64, 0, markGroup)

// plusLoop returns the closure after c's only move, if its scan passes over just
// what that move reads. The scan can then do both, as for `\S+`.
func (b *builder) plusLoop(c *closure) *closure {
	if len(c.moves) != 1 {
		return nil
	}
	m := c.moves[0]
	if len(m.marks) > 0 || !b.reads(m.to) || m.next.High && !b.states[m.to].Class.HasAllHigh() {
		return nil
	}
	e := b.exitOf(m.to)
	if len(e.marks) > 0 || len(e.moves) < 2 || !b.loopsTo(e.closure, e.moves[0]) && !b.loopsTo(e.closure, e.moves[len(e.moves)-1]) {
		return nil
	}
	b.forkOf(e.closure)
	if e.looped != m.next || e.someHigh != nil {
		return nil
	}
	return e.closure
}

// countedRepeat returns n if c is the start of a repeat such as `\d{0,n}`, of an
// ASCII class and with n at least 2, and otherwise 0. After each turn the moves
// are another turn and then the other moves of c, so that one scan can do for all.
func (b *builder) countedRepeat(c *closure) int {
	if len(c.moves) < 2 || c.moves[0].next.High {
		return 0
	}
	class, others := c.moves[0].next, c.moves[1:]
	turn := c.moves[0]
	for turns := 1; turns <= len(b.states) && b.grow(len(others)); turns++ {
		if !b.reads(turn.to) || len(turn.marks) > 0 || turn.next != class {
			return 0
		}
		e := b.exitOf(turn.to)
		isOther := func(m, other move) bool { return move{slices.Concat(e.marks, m.marks), m.to, m.next}.equal(other) }
		if turns > 1 && slices.EqualFunc(e.moves, others, isOther) {
			return turns
		}
		goesOn := len(e.marks) == 0 && len(e.moves) > 0 && slices.EqualFunc(e.moves[1:], others, move.equal)
		if !goesOn || e.moves[0].to == turn.to { // the second is `\d*`
			return 0
		}
		turn = e.moves[0]
	}
	return 0
}

func (b *builder) table(viable [utf8.RuneSelf + 1]stepSet) *[256]stepSet {
	table := b.tables[viable]
	if table == nil {
		table = new([256]stepSet)
		for c := range table {
			table[c] = viable[min(c, utf8.RuneSelf)]
		}
		b.tables[viable] = table
		b.grow(2 * tableSize)
	}
	return table
}

func (b *builder) stopsAt(stops charset.First) *scan.Set {
	if b.sets[stops] == nil {
		b.sets[stops] = scan.NewSet(stops.Table())
		b.grow(tableSize)
	}
	return b.sets[stops]
}

func (b *builder) classOf(set charset.Set) *class {
	key := &set[0]
	if b.classes[key] == nil {
		b.classes[key] = newClass(set)
		if b.classes[key].basicPlane != nil {
			b.grow(bitmapSize)
		}
	}
	return b.classes[key]
}
