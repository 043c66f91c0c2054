package straight

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/internal/base/scan"
	"github.com/tyre/tyre/vm"
)

// maxWork bounds the edges that building follows, and with them its time and
// memory: some tens of milliseconds and of megabytes. A choice among all the
// ready formats is within it.
const maxWork = 1 << 17

// An Obstacle is something in a pattern that the straight path cannot follow.
type Obstacle struct {
	Field string // where it is; may be empty
	What  string
}

func (o *Obstacle) String() string {
	if o.Field == "" {
		return "the pattern has " + o.What
	}
	return o.Field + " has " + o.What
}

const (
	tooLarge    = "too many parts"
	looksAround = "a look-around, an atomic group or a possessive repeat"
	looksBack   = `\b, \B or (?m:^) after a class of which only some characters satisfy it`
	someHigh    = `a class with only some of the characters beyond ASCII, as \pL is`
)

type builder struct {
	states   []vm.State
	obstacle *Obstacle
	limit    *Obstacle
	work     int

	exits    []exit // by state
	closures map[string]*closure
	unfilled []*closure // their forks have no steps yet
	steps    []*step

	// Of the closure that is being followed.
	origin int
	before nextSet // what origin reads
	ways   []way
	visits []visit // by state
	key    []byte

	// Most tables are needed many times over.
	tables map[[utf8.RuneSelf + 1]stepSet]*[256]stepSet
	sets   map[nextSet]*scan.Set
}

// New returns the path of m, which has been verified, or else what prevents one.
func New(m *vm.Machine) (*Path, *Obstacle) {
	b := builder{
		states:   m.States,
		exits:    make([]exit, len(m.States)),
		visits:   make([]visit, len(m.States)),
		closures: map[string]*closure{},
		tables:   map[[utf8.RuneSelf + 1]stepSet]*[256]stepSet{},
		sets:     map[nextSet]*scan.Set{},
	}
	start := &fork{steps: make([]step, 1)}
	b.finish(&start.steps[0], vm.Start, false)
	for i := 0; i < len(b.unfilled) && b.obstacle == nil; i++ {
		b.fill(b.unfilled[i])
	}
	if b.obstacle != nil {
		return nil, b.obstacle
	}
	for _, s := range b.steps {
		if f := s.next; len(f.steps) > 0 {
			s.usual = &f.steps[bits.TrailingZeros32(uint32(f.usual))]
		}
	}
	p := &Path{start: start, Limit: b.limit}
	var first nextSet
	for _, w := range b.exitOf(vm.Start).ways {
		first = first.or(w.next)
	}
	for c := range p.first {
		p.first[c] = first.has(byte(c))
	}
	return p, nil
}

func (b *builder) decline(state int, what string) {
	if b.obstacle == nil {
		b.obstacle = b.obstacleAt(state, what)
	}
}

func (b *builder) obstacleAt(state int, what string) *Obstacle {
	o := &Obstacle{What: what}
	if site, ok := b.states[state].Origin.(*origin.Site); ok {
		o.Field = site.Name
	}
	return o
}

// reading returns the ways of c that read a character.
func (c *closure) reading() []way {
	return slices.DeleteFunc(slices.Clone(c.ways), func(w way) bool { return w.to == vm.Accept })
}

// forkOf returns the fork among the ways of c. Its steps are filled in later,
// since they may lead back to it.
func (b *builder) forkOf(c *closure) *fork {
	if c.fork != nil {
		return c.fork
	}
	f := new(fork)
	c.fork, b.unfilled = f, append(b.unfilled, c)

	var taken, others nextSet // by the ways so far; by those that are no loops
	for i, w := range c.reading() {
		if e := b.exitOf(w.to); i < maxSteps && e.closure == c && len(w.marks)+len(e.marks) == 0 {
			f.loops |= 1 << i
			best := w.next.and(taken.not())
			// A scan may pass over bytes beyond ASCII if every character that they could
			// spell is allowed. It then stops at ASCII, which is between characters.
			best.high = best.high && hasAllHigh(b.states[w.to].Class)
			c.looped = c.looped.or(best)
		} else {
			others = others.or(w.next)
		}
		taken = taken.or(w.next)
	}
	c.overruns = !c.looped.and(others).isEmpty()
	return f
}

// fill gives the fork of c its steps and its table.
func (b *builder) fill(c *closure) {
	f, ways := c.fork, c.reading()
	f.steps = make([]step, min(len(ways), maxSteps), min(len(c.ways), maxSteps+1))
	if i := slices.IndexFunc(c.ways, func(w way) bool { return w.to == vm.Accept }); i >= 0 {
		f.atEnd = 1 << len(f.steps)
		f.steps = append(f.steps, step{marks: padded(c.ways[i].marks)})
	}
	var viable [utf8.RuneSelf + 1]stepSet // the last is for all bytes beyond ASCII
	high := &viable[utf8.RuneSelf]
	for i, w := range ways {
		bit, readsHigh := beyond, false
		if i < maxSteps {
			s := &f.steps[i]
			s.marks = slices.Clone(w.marks)
			s.text.width = 1
			b.finish(s, w.to, f.loops&(1<<i) != 0)
			bit, readsHigh = 1<<i, b.scansPast(s, w.to)
		}
		for char := range w.next.eachASCII {
			viable[char] |= bit
		}
		if w.next.high && b.limit == nil && !hasAllHigh(b.states[w.to].Class) {
			b.limit = b.obstacleAt(w.to, someHigh)
		}
		if !readsHigh {
			bit = beyond
		}
		if w.next.high && *high&beyond == 0 { // no later step may overtake beyond
			*high |= bit
		}
	}
	f.viable = b.table(viable)
	f.expect(c.looped)
}

// scansPast reports whether s, which begins by entering state, can take a
// character beyond ASCII for that state: it reads the first byte, and leaves the
// others to its scan, with no mark between.
func (b *builder) scansPast(s *step, state int) bool {
	e := b.exitOf(state)
	return hasAllHigh(b.states[state].Class) && len(e.marks) == 0 && s.next == e.fork && s.text.width == 1 && s.least == 0 && e.looped.high
}

// finish completes s, whose text so far ends in state.
func (b *builder) finish(s *step, state int, isLoop bool) {
	guessing := *s
	guessing.marks = slices.Clone(s.marks)
	c, _ := b.extend(s, state, isLoop, false)
	b.endAt(s, c, isLoop)
	if _, canGuess := b.guess(c); isLoop || !canGuess {
		return
	}
	if c, guessed := b.extend(&guessing, state, false, true); guessed {
		plain := *s
		*s = guessing
		s.plain = &plain
		b.steps = append(b.steps, s.plain)
		b.endAt(s, c, false)
	}
}

// extend adds to the text of s, which ends in state, for as long as there is one
// way on or, if it may guess, a likely one. It returns the closure where it stops.
func (b *builder) extend(s *step, state int, isLoop, mayGuess bool) (c *closure, guessed bool) {
	addMarks := func(marks []vm.Mark, offset int) {
		for _, mark := range marks {
			s.marks = append(s.marks, mark+vm.Mark(offset))
		}
	}
	for {
		e, offset := b.exitOf(state), s.text.width
		addMarks(e.marks, offset)
		var next way
		ok := len(e.ways) == 1 && !isLoop
		if ok {
			next = e.ways[0]
		} else if mayGuess {
			next, ok = b.guess(e.closure)
		}
		if !ok || !s.text.add(next.next) {
			return e.closure, guessed
		}
		addMarks(next.marks, offset)
		state, guessed = next.to, guessed || len(e.ways) > 1
	}
}

// guess returns the way that c is likely to take. Dates and numbers are full of
// forks that nearly always go one way: the second digit of an hour, a sign,
// another space. A step that guesses can check a whole timestamp at once. That is
// sound if the other way cannot begin with the same byte: where the text fits, the
// fork would have gone the same way, and left no choice.
func (b *builder) guess(c *closure) (likely way, ok bool) {
	if len(c.ways) != 2 || !c.ways[0].next.and(c.ways[1].next).isEmpty() {
		return likely, false
	}
	// An optional digit or letter is usually there; optional punctuation is not.
	const broad = 10
	likely, other := c.ways[1], c.ways[0]
	if other.next.size() >= broad {
		likely, other = other, likely
	}
	repeats := func(w way) bool { return w.to != vm.Accept && b.exitOf(w.to).closure == c }
	return likely, !repeats(likely) && (!repeats(other) || other.next.within(blanks))
}

// endAt makes s lead to the fork of c, and do its scan.
func (b *builder) endAt(s *step, c *closure, isLoop bool) {
	b.steps = append(b.steps, s)
	s.marks = padded(s.marks)

	if loop := b.plusLoop(c); loop != nil && !isLoop {
		c, s.least = loop, 1
	}
	s.next = b.forkOf(c)

	// One blank is seldom followed by another, so under ` +` it is quicker to look
	// at the next byte first. The fork's loop then does the scan.
	if c.looped.isEmpty() || c.looped.within(blanks) && !isLoop && s.least == 0 {
		return
	}
	s.stops, s.overruns = b.stops(c.looped), c.overruns
	isPhrase := c.looped.has(' ') && !c.looped.within(blanks) // and so is likely to be long
	s.vector = newVectorStops(s.stops, isPhrase)
}

// padded returns marks with room for the assembly to load them in whole groups, at least one.
func padded(marks []vm.Mark) []vm.Mark {
	groups := max(1, (len(marks)+markGroup-1)/markGroup)
	return append(make([]vm.Mark, 0, groups*markGroup), marks...)
}

// plusLoop returns the closure after c's only way, if its scan passes over just
// what that way reads. The scan can then do both, as for `\S+`.
func (b *builder) plusLoop(c *closure) *closure {
	if len(c.ways) != 1 || c.ways[0].to == vm.Accept {
		return nil
	}
	w := c.ways[0]
	e := b.exitOf(w.to)
	if len(e.marks) > 0 || len(e.ways) < 2 || w.next.high && !hasAllHigh(b.states[w.to].Class) {
		return nil
	}
	if b.forkOf(e.closure); e.looped != w.next {
		return nil
	}
	return e.closure
}

// expect sets f.usual to the set that the most bytes give, of those where a scan can stop.
func (f *fork) expect(looped nextSet) {
	var sets []stepSet
	var counts []int
	for char, set := range f.viable[:utf8.RuneSelf] {
		if set&^beyond == 0 || looped.has(byte(char)) {
			continue
		}
		i := slices.Index(sets, set)
		if i < 0 {
			i, sets, counts = len(sets), append(sets, set), append(counts, 0)
		}
		counts[i]++
	}
	f.usual = 1 // it does no harm to expect a set that never comes
	if len(sets) > 0 {
		f.usual = sets[slices.Index(counts, slices.Max(counts))]
	}
}

func (b *builder) table(viable [utf8.RuneSelf + 1]stepSet) *[256]stepSet {
	table := b.tables[viable]
	if table == nil {
		table = new([256]stepSet)
		for c := range table {
			table[c] = viable[min(c, utf8.RuneSelf)]
		}
		b.tables[viable] = table
	}
	return table
}

func (b *builder) stops(looped nextSet) *scan.Set {
	set := b.sets[looped]
	if set == nil {
		var stop [256]bool
		for c := range stop {
			stop[c] = !looped.has(byte(c))
		}
		set = scan.NewSet(&stop)
		b.sets[looped] = set
	}
	return set
}
