package vm

import (
	"fmt"
	"regexp/syntax"
	"sync"
	"sync/atomic"

	"github.com/tyre/tyre/internal/base/backtrack"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
)

// A Program is a verified machine, ready to run. It is safe for concurrent use.
type Program struct {
	// What Candidate reads comes first, to share a cache line.
	executors     Executors
	prefilterOnce sync.Once
	prefilter     prefilter

	watcher
	graphHolder
	machine  *Machine
	states   []state
	routines []routine         // routines[0] is the empty one
	first    *[256]bool        // the bytes that a match can begin with
	asserts  bool              // some state looks at the characters around it
	looks    []*look.Assertion // the look-arounds of the states, each once
	ahead    int               // how many bytes beyond a position an assertion can see

	// The fast executors' tables are built by the first input that needs them.
	graphs   [numExtents]*backtrack.Graph
	dfas     [numExtents][numPreferences]lazy[dfa]
	alphabet lazy[alphabet]
}

// watcher is an alias so that the field that embeds it is not exported.
type watcher = probe.Watcher

// A state is a State in the form that executors read.
type state struct {
	class  class
	edges  []edge
	assert syntax.EmptyOp
	look   *look.Assertion
}

func (s *state) reads() bool { return len(s.class.set) > 0 }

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
	p := &Program{machine: m, executors: Runs | DFA, states: make([]state, len(m.States))}
	edgeCount, routineCount := 0, 0
	for i := range m.States {
		s := &m.States[i]
		p.states[i] = state{class: class{s.Class, charset.Set(s.Class).First()}, assert: s.Assert, look: s.Look}
		edgeCount += len(s.Edges)
		for _, e := range s.Edges {
			routineCount += min(len(e.Routine), 1)
		}
	}
	p.routines = make([]routine, 1, 1+routineCount)
	edges := make([]edge, 0, edgeCount)
	seen := map[*look.Assertion]bool{}
	for i, s := range m.States {
		first := len(edges)
		for _, e := range s.Edges {
			ascii := charset.Anything.ASCII
			if to := &p.states[e.To]; to.reads() {
				ascii = to.class.first.ASCII
			}
			edges = append(edges, edge{int32(e.To), p.addRoutine(e.Routine), ascii})
		}
		p.states[i].edges = edges[first:]
		p.asserts = p.asserts || s.Assert != 0
		if s.Look != nil && !seen[s.Look] {
			seen[s.Look], p.looks = true, append(p.looks, s.Look)
		}
	}
	_, p.ahead = look.Reach(p.looks)
	p.first = p.firstBytes(0).Table()
	p.newGraphs()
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

// Using returns a program for the same machine that tries only the given
// executors. It serves to compare them: the results are the same.
func (p *Program) Using(executors Executors) *Program {
	confined := &Program{machine: p.machine, executors: executors, states: p.states, routines: p.routines, first: p.first, asserts: p.asserts, looks: p.looks, ahead: p.ahead}
	confined.newGraphs()
	if executors == Threads { // the reference gets no help
		confined.first = charset.Anything.Table()
	}
	return confined
}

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
