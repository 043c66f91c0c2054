package vm

import (
	"math"
	"slices"
	"sync/atomic"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
)

// This file is the lazy DFA, which looks up the steps of the Pike VM in a table.
// For `(?<x>a*)ab` that comes to hold
//
//	state   threads                       on a   on b     at the end
//	S       none yet                      T      dead     dead
//	T       in a*, before b               T      U        dead
//	U       after b                       dead   dead     accept
//
// A state is a list of threads without their paths, and a transition is one call
// of stepper.step, made when an input first needs it; so the two executors cannot
// disagree. A transition also notes where each thread came from, which lets a
// walk back from the end of a match recover the winning path. The DFA runs any
// machine, and gives up when its cache is full.

// A dfa serves one extent and preference. Goroutines share its cache, and take
// a lock only to add to it.
type dfa struct {
	program  *Program
	alphabet *alphabet
	cache    atomic.Pointer[dfaCache]
}

func newDFA(p *Program) *dfa { return &dfa{program: p, alphabet: p.alphabet.get(p, newAlphabet)} }

// A dfaTable has a row for each state and a column for each symbol. A state is
// known by the index at which its row starts.
type dfaTable struct {
	next    []atomic.Int32               // the next state; its complement if the step accepts or ends the run; 0 if not yet known
	details []atomic.Pointer[transition] // known only for the steps of inputs that have matched, which are often few
}

// The first row stands for the two states with no threads. The rows after it
// hold those in which none has started yet, one for each context of the alphabet.
const (
	deadState  = 0
	finalState = 1 // as deadState, after a step that accepts
)

// undecided is the entry of a step that depends on a look-around for which the
// characters on both sides are not enough. Its details hold the question.
const undecided = math.MinInt32

// A question is a look-around to be tested on the input. The step is then
// looked up again, in the row of the same threads with that answer given.
type question struct {
	look         *look.Assertion
	fails, holds int32
}

// A transition says how the threads after a step come from those before it.
type transition struct {
	sources  []source
	winner   source
	question *question // in place of the others, if the step is undecided
}

type source struct {
	thread int32   // its index before the step, or none if it started in the step
	marks  *[]Mark // what it passed on the way, if anything
}

func (d *dfa) startState(input string, pos int) int32 {
	a := d.alphabet
	return (1 + a.contexts[a.symbolBefore(input, pos)]) * int32(len(a.samples))
}

// decide returns a table, and the row in it, that has the step from state on
// symbol at w.Text[pos]. The entry is still undecided if w is too small for a
// look-around. The table is nil if there is no room for the step.
func (c *dfaCache) decide(state, symbol int32, w *look.Window, pos int) (*dfaTable, int32) {
	for table := c.table.Load(); table != nil; {
		switch table.next[state+symbol].Load() {
		case 0:
			table = c.add(state, symbol)
		case undecided:
			q := table.details[state+symbol].Load().question
			switch q.look.Test(w, pos) {
			case look.Unknown:
				return table, state
			case look.Fails:
				state = q.fails
			case look.Holds:
				state = q.holds
			}
		default:
			return table, state
		}
	}
	return nil, state
}

// runDFA is Run for the DFA alone.
func (p *Program) runDFA(t *Trail, input string, from int, goal Goal) probe.Outcome {
	if p.executors&DFA == 0 {
		return probe.NotTried
	}
	d := p.dfas[goal.Extent][goal.Preference].get(p, newDFA)
	a := d.alphabet
	if a.samples == nil {
		return probe.TooManyClasses
	}
	cache := d.currentCache(goal)
	table := cache.table.Load()
	next := table.next
	lastStart := int32(len(a.contextSamples) * len(a.samples))
	state, pos := d.startState(input, from), from
	idle, end := from, none // no thread that is alive started before idle
	for {
		for uint(pos) < uint(len(input)) && input[pos] < utf8.RuneSelf {
			to := next[state+a.ascii[input[pos]]].Load()
			if to <= 0 {
				break
			}
			state = to
			pos++
			if state <= lastStart {
				idle = pos
			}
		}
		symbol, width := a.symbolAt(input, pos)
		to := next[state+symbol].Load()
		if to == 0 || to == undecided {
			table, state = cache.decide(state, symbol, &look.Window{Text: input}, pos)
			if table == nil {
				d.overflowed(cache, len(input)-from)
				return probe.CacheFull
			}
			next = table.next
			to = next[state+symbol].Load()
		}
		if to < 0 {
			to = ^to
			if to != deadState {
				end = pos
			}
			if to <= finalState || goal.NoMarks {
				break
			}
		}
		state = to
		pos += width
		if state <= lastStart {
			idle = pos
		}
	}
	report := probe.In(&t.holder)
	report.Seen = max(report.Seen, pos+utf8.UTFMax+p.ahead) // the backtracker may have seen more before it gave up
	if end == none {
		return probe.Failed
	}
	if !goal.NoMarks && !d.walkBack(t, cache, input, idle, end) {
		d.overflowed(cache, len(input)-from)
		return probe.CacheFull
	}
	return probe.Matched
}

// walkBack finds the path of the match that ends at end and starts no earlier
// than from. The transitions are all in the table. Going over them again costs
// less than noting them on the first pass, which most often finds no match.
// It reports false if the cache has no room for their details.
func (d *dfa) walkBack(t *Trail, cache *dfaCache, input string, from, end int) bool {
	table := cache.table.Load()
	steps := slices.Grow(t.steps[:0], end-from+1)[:end-from+1] // by offset; none within a character
	for pos, state := from, d.startState(input, from); ; {
		symbol, width := d.alphabet.symbolAt(input, pos)
		if table.next[state+symbol].Load() == undecided {
			table, state = cache.decide(state, symbol, &look.Window{Text: input}, pos)
		}
		steps[pos-from] = state + symbol
		if table.details[state+symbol].Load() == nil {
			table = cache.addDetails(state, symbol)
			if table == nil {
				return false
			}
		}
		if pos == end {
			break
		}
		state = table.next[state+symbol].Load()
		if state < 0 {
			state = ^state
		}
		for pos++; width > 1; pos, width = pos+1, width-1 {
			steps[pos-from] = none
		}
	}
	marks := t.Marks[:0]
	pos := end
	for src := table.details[steps[pos-from]].Load().winner; ; src = table.details[steps[pos-from]].Load().sources[src.thread] {
		if src.marks != nil {
			for _, mark := range slices.Backward(*src.marks) {
				marks = append(marks, mark+Mark(pos))
			}
		}
		if src.thread == none {
			break
		}
		for pos--; steps[pos-from] == none; pos-- {
		}
	}
	slices.Reverse(marks)
	t.Start, t.End, t.Marks, t.steps = pos, end, marks, steps
	return true
}
