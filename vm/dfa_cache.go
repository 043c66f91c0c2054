package vm

import (
	"encoding/binary"
	"regexp/syntax"
	"sync"
	"sync/atomic"

	"github.com/tyre/tyre/internal/base/look"
)

// maxDFABytes bounds the memory of one cache. It holds some ten thousand states,
// and a DFA that needs more is usually exponential.
var maxDFABytes = 8 << 20

// flushAfter is how many bytes of input a full cache must have turned away, for
// each byte of its size, before it is emptied. A transition takes many bytes and
// costs about one step of the Pike VM, so a DFA that never fits adds little to that.
const flushAfter = 2

// A dfaCache holds the part of a DFA that inputs have needed so far.
type dfaCache struct {
	dfa     *dfa
	table   atomic.Pointer[dfaTable] // replaced by a larger copy when it is full
	size    atomic.Int64             // about how many bytes it holds
	refused atomic.Int64             // bytes of input

	mu      sync.Mutex
	stepper stepper
	keys    []string // the states, packed, by row
	rows    map[string]int32
	key     []byte
	threads []thread
}

type dfaState struct {
	threads []thread // their origins are dense ranks
	context int32    // of the character before
	seeding bool     // a new thread starts here
	answers []answer // to the questions that the next step has raised so far
}

func (d *dfa) currentCache(goal Goal) *dfaCache {
	if c := d.cache.Load(); c != nil {
		return c
	}
	c := &dfaCache{dfa: d, rows: map[string]int32{}}
	c.stepper.reset(d.program, goal)
	c.table.Store(new(dfaTable))
	c.intern(dfaState{})
	for context := range int32(len(d.alphabet.contextSamples)) {
		c.intern(dfaState{context: context, seeding: true})
	}
	d.cache.Store(c) // if two goroutines get here, the loser's cache serves one run
	return c
}

// overflowed notes that c could not hold an input, and drops c in good time:
// the inputs may have changed since it was filled.
func (d *dfa) overflowed(c *dfaCache, inputLength int) {
	if c.refused.Add(int64(inputLength)) > int64(flushAfter*maxDFABytes) {
		d.cache.CompareAndSwap(c, nil)
	}
}

// add returns a table that has the transition from state on symbol, or nil if
// there is no room for it.
func (c *dfaCache) add(state, symbol int32) *dfaTable {
	if c.size.Load() > int64(maxDFABytes)*3/4 { // the rest is for details
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	x := &c.stepper
	to := c.step(state, symbol, false)
	if x.undecided != none {
		return c.addQuestion(state, symbol, x.undecided)
	}
	rank, origin := -1, -1
	for i := range to.threads {
		t := &to.threads[i]
		// Under First, priority alone decides, and ranks would only multiply states.
		if rank < 0 || t.origin != origin && x.goal.Preference != First {
			rank, origin = rank+1, t.origin
		}
		t.origin = rank
	}
	next := c.intern(to)
	if x.accepted {
		next = ^max(next, finalState)
	} else if next == deadState {
		next = ^next
	}
	table := c.table.Load()
	table.next[state+symbol].Store(next)
	return table
}

// addQuestion makes the step from state on symbol depend on the look-around of
// the machine's state asked.
func (c *dfaCache) addQuestion(state, symbol, asked int32) *dfaTable {
	from := c.stateAt(state, c.threads[:0])
	given := from.answers
	answered := func(holds bool) int32 {
		from.answers = append(given, answer{asked, holds})
		return c.intern(from)
	}
	q := &question{c.dfa.program.states[asked].look, answered(false), answered(true)}
	c.size.Add(64)
	table := c.table.Load()
	table.details[state+symbol].Store(&transition{question: q}) // before a reader can find the entry
	table.next[state+symbol].Store(undecided)
	return table
}

// addDetails is like add for the details of a transition.
func (c *dfaCache) addDetails(state, symbol int32) *dfaTable {
	if c.size.Load() > int64(maxDFABytes) {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	to := c.step(state, symbol, true)
	details := &transition{sources: make([]source, len(to.threads))}
	for i, t := range to.threads {
		details.sources[i] = c.sourceOf(t)
	}
	if c.stepper.accepted {
		details.winner = c.sourceOf(c.stepper.winner)
	}
	c.size.Add(int64(48 + 16*len(to.threads)))
	table := c.table.Load()
	table.details[state+symbol].Store(details)
	return table
}

// step returns the state after a transition, in the memory of c.stepper.
func (c *dfaCache) step(state, symbol int32, withPaths bool) dfaState {
	x, char := &c.stepper, c.dfa.alphabet.samples[symbol]
	from := c.stateAt(state, c.threads[:0])
	c.threads = from.threads
	if from.seeding {
		c.threads = append(c.threads, thread{Start, noPath, len(c.threads)})
	}
	x.goal.NoMarks = !withPaths
	x.paths.reset()
	before := c.dfa.alphabet.contextSamples[from.context]
	if len(c.dfa.program.looks) > 0 {
		x.window, x.windowPos = look.Between(before, char)
		x.answers = from.answers
	}
	x.step(c.threads, 0, char, syntax.EmptyOpContext(before, char))
	to := dfaState{threads: x.next, seeding: from.seeding && x.goal.Extent == Anywhere && !x.accepted && char != noRune}
	if len(to.threads) > 0 || to.seeding {
		to.context = c.dfa.alphabet.contexts[symbol]
	}
	return to
}

func (c *dfaCache) sourceOf(t thread) source {
	paths := &c.stepper.paths
	src := source{thread: int32(noPath - 1 - paths.root(t.path))}
	var passed []Mark
	for _, v := range paths.appendVisits(nil, t.path) {
		passed = append(passed, c.dfa.program.routines[v.routine].marks...)
	}
	if len(passed) > 0 {
		marks := passed
		src.marks = &marks
		c.size.Add(int64(24 + 8*len(marks)))
	}
	return src
}

// intern returns the start of the row of s, which it adds if s is new.
func (c *dfaCache) intern(s dfaState) int32 {
	key := append(c.key[:0], byte(s.context), 0)
	if s.seeding {
		key[1] = 1
	}
	key = binary.AppendUvarint(key, uint64(len(s.answers)))
	for _, a := range s.answers {
		key = binary.AppendUvarint(key, uint64(a.state))
		if a.holds {
			key = append(key, 1)
		} else {
			key = append(key, 0)
		}
	}
	for _, t := range s.threads {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(t.state)), uint64(t.origin))
	}
	c.key = key
	if row, ok := c.rows[string(key)]; ok {
		return row
	}
	stride := len(c.dfa.alphabet.samples)
	row := len(c.keys) * stride
	c.keys = append(c.keys, string(key))
	c.rows[c.keys[len(c.keys)-1]] = int32(row)
	c.size.Add(int64(56 + len(key)))

	if old := c.table.Load(); row == len(old.next) {
		size := max(row+row/2/stride*stride, 8*stride)
		table := &dfaTable{make([]atomic.Int32, size), make([]atomic.Pointer[transition], size)}
		copy(table.next, old.next) // only the holder of mu writes either
		copy(table.details, old.details)
		c.table.Store(table)
		c.size.Add(int64(12 * (size - row)))
	}
	return int32(row)
}

// stateAt undoes intern, appending to threads. Each gets an empty path of its
// own, by which the threads that come from it are known.
func (c *dfaCache) stateAt(row int32, threads []thread) dfaState {
	c.key = append(c.key[:0], c.keys[int(row)/len(c.dfa.alphabet.samples)]...)
	count, n := binary.Uvarint(c.key[2:])
	rest := c.key[2+n:]
	answers := make([]answer, count)
	for i := range answers {
		state, n := binary.Uvarint(rest)
		answers[i], rest = answer{int32(state), rest[n] == 1}, rest[n+1:]
	}
	for len(rest) > 0 {
		state, n := binary.Uvarint(rest)
		origin, m := binary.Uvarint(rest[n:])
		threads, rest = append(threads, thread{int32(state), noPath - 1 - pathID(len(threads)), int(origin)}), rest[n+m:]
	}
	return dfaState{threads, int32(c.key[0]), c.key[1] == 1, answers}
}
