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
// ready formats needs less than half of it.
const maxWork = 1 << 17

// An Obstacle is the reason why a machine has no Path.
type Obstacle struct {
	Field string // where it is; may be empty
	What  string
}

const (
	tooLarge    = "the pattern is too large"
	looksAround = "it has a look-around, an atomic group or a possessive repeat"
	looksBack   = `\b, \B or (?m:^) follows a class of which only some characters satisfy it`
)

type builder struct {
	states   []vm.State
	obstacle *Obstacle
	work     int

	exits    []exit // by state
	closures map[string]*closure
	unfilled []*closure // their forks have no steps yet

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
	start := &fork{steps: make([]step, 1), usual: 1}
	start.first = &start.steps[0]
	b.extend(start.first, vm.Start, false)
	for i := 0; i < len(b.unfilled) && b.obstacle == nil; i++ {
		b.fill(b.unfilled[i])
	}
	if b.obstacle != nil {
		return nil, b.obstacle
	}
	return &Path{start}, nil
}

func (b *builder) decline(state int, what string) {
	if b.obstacle != nil {
		return
	}
	b.obstacle = &Obstacle{What: what}
	if site, ok := b.states[state].Origin.(*origin.Site); ok {
		b.obstacle.Field = site.Name
	}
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
	if i := slices.IndexFunc(c.ways, func(w way) bool { return w.to == vm.Accept }); i >= 0 {
		f.accepts, f.final = true, c.ways[i].marks
	}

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
	f.steps = make([]step, min(len(ways), maxSteps))
	var viable [utf8.RuneSelf + 1]stepSet // the last is for all bytes beyond ASCII
	high := &viable[utf8.RuneSelf]
	for i, w := range ways {
		bit, readsHigh := beyond, false
		if i < maxSteps {
			s := &f.steps[i]
			s.marks = slices.Clone(w.marks)
			s.text.width, s.text.checked = 1, 1
			b.extend(s, w.to, f.loops&(1<<i) != 0)
			bit, readsHigh = 1<<i, b.scansPast(s, w.to)
		}
		for char := range w.next.eachASCII {
			viable[char] |= bit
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

// extend continues s, whose text ends in state, for as long as there is one way on.
func (b *builder) extend(s *step, state int, isLoop bool) {
	var e exit
	for {
		e = b.exitOf(state)
		for _, mark := range e.marks {
			s.marks = append(s.marks, mark+vm.Mark(s.text.width))
		}
		if len(e.ways) != 1 || isLoop || !s.text.add(e.ways[0].next) {
			break
		}
		state = e.ways[0].to
	}
	s.marks = slices.Grow(s.marks, markGroup-len(s.marks)%markGroup) // the assembly loads whole groups

	c := e.closure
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
	s.vector = newVectorStops(s.stops)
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
	f.usual = ^stepSet(0)
	if len(sets) > 0 {
		f.usual = sets[slices.Index(counts, slices.Max(counts))]
	}
	if len(f.steps) > 0 {
		f.first = &f.steps[bits.TrailingZeros32(uint32(f.usual))]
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
