package vm

import (
	"fmt"
	"regexp/syntax"
	"sync"
	"sync/atomic"

	"github.com/tyre/tyre/internal/base/look"
)

// A Program is a verified machine, ready to run. It is safe for concurrent use.
type Program struct {
	machine   *Machine
	executors Executors
	states    []state
	routines  []routine         // routines[0] is the empty one
	first     *[256]bool        // the bytes that a match can begin with
	asserts   bool              // some state looks at the characters around it
	looks     []*look.Assertion // the look-arounds of the states, each once

	// The fast executors' tables are built by the first input that needs them.
	runs     [2]lazy[runs] // for Whole, and for the other extents
	dfas     [numExtents][numPreferences]lazy[dfa]
	alphabet lazy[alphabet]
	filter   lazy[filter]
}

// A state is a State in the form that executors read.
type state struct {
	class  class
	edges  []edge
	assert syntax.EmptyOp
	look   *look.Assertion
}

func (s *state) reads() bool { return len(s.class.set) > 0 }

// assertion returns what s asserts, in one form whether it is a look-around or not.
func (s *state) assertion() *look.Assertion {
	if s.look != nil {
		return s.look
	}
	return look.Of(s.assert)
}

type edge struct {
	to, routine int32
	ascii       [2]uint64 // the ASCII characters that can come next; all, if the target is silent
}

type routine struct {
	instrs []Instr
	marks  []Mark // at offset 0
}

// Load verifies m and prepares it to run. The machine must not change afterwards.
func Load(m *Machine) (*Program, error) {
	if err := verify(m); err != nil {
		return nil, fmt.Errorf("vm: ill-formed machine: %w", err)
	}
	p := &Program{machine: m, executors: Runs | DFA, states: make([]state, len(m.States)), routines: make([]routine, 1)}
	edgeCount := 0
	for i := range m.States {
		s := &m.States[i]
		p.states[i], edgeCount = state{class: newClass(s.Class), assert: s.Assert, look: s.Look}, edgeCount+len(s.Edges)
	}
	edges := make([]edge, 0, edgeCount)
	seen := map[*look.Assertion]bool{}
	for i, s := range m.States {
		first := len(edges)
		for _, e := range s.Edges {
			ascii := anything.ascii
			if to := &p.states[e.To]; to.reads() {
				ascii = to.class.ascii
			}
			edges = append(edges, edge{int32(e.To), p.addRoutine(e.Routine), ascii})
		}
		p.states[i].edges = edges[first:]
		p.asserts = p.asserts || s.Assert != 0
		if s.Look != nil && !seen[s.Look] {
			seen[s.Look], p.looks = true, append(p.looks, s.Look)
		}
	}
	p.first = p.firstBytes(0).table()
	return p, nil
}

func (p *Program) addRoutine(instrs []Instr) int32 {
	if len(instrs) == 0 {
		return 0
	}
	r := routine{instrs: instrs}
	for _, in := range instrs {
		if (in.Op == Record || in.Op == EmitString) && in.Arg != NoFunc {
			r.marks = append(r.marks, newMark(in.Arg, in.Op == EmitString))
		}
	}
	p.routines = append(p.routines, r)
	return int32(len(p.routines) - 1)
}

// Machine returns the machine that p runs. The caller must not change it.
func (p *Program) Machine() *Machine { return p.machine }

// Executors is a set of executors. It always includes Threads.
type Executors uint8

// The executors. A Program tries Runs, then DFA, then Threads.
const (
	Threads Executors = 0      // follows all paths at once, and replays the winner's routines on a stack
	Runs    Executors = 1 << 0 // follows one path at a time, by runs of bytes
	DFA     Executors = 1 << 1 // remembers the steps of Threads in a table
)

// Using returns a program for the same machine that tries only the given
// executors. It serves to compare them: the results are the same.
func (p *Program) Using(executors Executors) *Program {
	confined := &Program{machine: p.machine, executors: executors, states: p.states, routines: p.routines, first: p.first, asserts: p.asserts, looks: p.looks}
	if executors == Threads { // the reference gets no help
		confined.first = anything.table()
	}
	return confined
}

// An Extent says how much of the input a match covers.
type Extent uint8

// The extents.
const (
	Whole    Extent = iota // all of it
	Prefix                 // its beginning
	Anywhere               // the leftmost part that matches
	numExtents
)

// A Preference says which match wins among those that start at one place.
// Priority settles what it leaves open.
type Preference uint8

// The preferences.
const (
	First Preference = iota // by priority alone, as in package regexp
	Longest
	Shortest
	numPreferences
)

// A Goal says what a run looks for. The zero Goal is a match of the whole input.
type Goal struct {
	Extent     Extent
	Preference Preference
	NoMarks    bool // the caller needs only to know whether there is a match
}

// Run looks for a match in input[from:], and reports whether there is one.
// If so, t describes it. Assertions see all of input.
func (p *Program) Run(t *Trail, input string, from int, goal Goal) bool {
	if goal.Extent == Whole && p.executors&Runs != 0 && t.backoff.pause == 0 { // the usual case, kept short
		e := t.backoff.effort(from)
		result := p.runs[0].get(p, newWholeRuns).try(t, input, from, &e)
		if t.backoff.note(result, &e); result != gaveUp {
			return result == matched
		}
		return p.fallBack(t, input, from, Goal{NoMarks: goal.NoMarks})
	}
	if goal.Extent == Whole || goal.NoMarks {
		goal.Preference = First
	}
	var f *filter
	if goal.Extent == Anywhere && p.executors != Threads {
		f = p.filter.get(p, newFilter)
		if from = f.firstCandidate(input, from); from < 0 {
			return false
		}
		if f.anchored {
			goal.Extent = Prefix
		}
	}
	if p.executors&Runs == 0 || goal.Preference != First || t.backoff.skips() {
		return p.fallBack(t, input, from, goal)
	}
	var result outcome
	e := t.backoff.effort(from)
	if r := p.runs[1].get(p, newPrefixRuns); goal.Extent == Prefix {
		result = r.try(t, input, from, &e)
	} else {
		result, from = r.search(t, input, f, &e)
	}
	if t.backoff.note(result, &e); result != gaveUp {
		return result == matched
	}
	return p.fallBack(t, input, from, goal)
}

// Candidate returns an offset from which Run finds what it would from from, or
// -1 if it would find nothing. It looks only at the first byte, or for text that
// every match holds, and needs no Trail: most inputs that fail can end here.
func (p *Program) Candidate(input string, from int, extent Extent) int {
	if extent == Anywhere {
		return p.searchCandidate(input, from)
	}
	if from < len(input) && !p.first[input[from]] {
		return -1
	}
	return from
}

func (p *Program) searchCandidate(input string, from int) int {
	if p.executors == Threads {
		return from
	}
	return p.filter.get(p, newFilter).firstCandidate(input, from)
}

// fallBack is Run without the executor Runs.
func (p *Program) fallBack(t *Trail, input string, from int, goal Goal) bool {
	if p.executors&DFA != 0 {
		if result := p.dfas[goal.Extent][goal.Preference].get(p, newDFA).run(t, input, from, goal); result != gaveUp {
			t.backoff.patient = false
			return result == matched
		}
	}
	if !t.backoff.patient { // Runs deserves another try, now that the alternative is worse
		t.backoff = backoff{patient: p.executors&DFA != 0}
	}
	return p.runThreads(t, input, from, goal)
}

// An outcome is the answer of an executor that may give up.
type outcome uint8

const (
	gaveUp outcome = iota
	matched
	failed
)

// A lazy holds a table that is derived from a Program on first use.
type lazy[T any] struct {
	value atomic.Pointer[T]
	once  sync.Once
}

func (l *lazy[T]) get(p *Program, derive func(*Program) *T) *T {
	if v := l.value.Load(); v != nil {
		return v
	}
	return l.derive(p, derive)
}

func (l *lazy[T]) derive(p *Program, derive func(*Program) *T) *T {
	l.once.Do(func() { l.value.Store(derive(p)) })
	return l.value.Load()
}
