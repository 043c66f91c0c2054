// Package backtrack is the fast executor, vm.Runs: a bounded backtracker that
// reads a run of bytes at a time.
//
// It works on a graph of forks, where the machine has a choice, and steps, which
// lead from one fork to the next. Most formats are nearly a straight line.
// `(\S+) \[(\d+)\]` becomes
//
//	step  fixed text  marks              then scan over
//	1     \S          open 1             \S
//	2     ` \[`       close 1, open 2    \d, at least once
//	3     `\]`        close 2
//	4     the end
//
// At a fork, a table says which steps can begin with the next byte. The walk takes
// the one of highest priority whose text is there. Only if a later one was viable
// too, as at each space under `.*? `, does it leave a choice point, to which it
// returns if it gets stuck. So the first path to accept is the one of highest
// priority, which the Pike VM finds too.
//
//	graph.go    forks and steps
//	closure.go  the moves from a state of the machine
//	build.go    forks and steps from those, as inputs first need them
//	guess.go    longer steps, which expect the next input to be like the first
//	walk.go     one attempt to match, in Go
//	kernel_*    the common part of that in assembly, for AVX2 and for NEON
//	budget.go   what keeps the time linear
package backtrack

import (
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
)

// A State is a vm.State, with the routines of its edges cut down to their marks.
type State struct {
	Class     charset.Set     // what it reads, if anything
	Assertion *look.Assertion // what must hold for it to be entered, if anything
	Edges     []Edge
}

// An Edge sets marks, each a vm.Mark at offset 0, and enters a state.
type Edge struct {
	Marks []uint64
	To    int
}

// These are vm.Start and vm.Accept.
const (
	startState  = 0
	acceptState = 1
)

// A Mark is a vm.Mark: adding n moves it n bytes.
type Mark interface{ ~uint64 }

// An Extent is a vm.Extent: how much of the input a match covers.
type Extent uint8

// The extents.
const (
	Whole Extent = iota
	Prefix
	Anywhere
)

// A Graph is a machine as forks and steps. It is safe for concurrent use.
type Graph struct {
	prepared atomic.Bool

	// A walk begins at one of these. They differ in what an assertion sees before it.
	atStart, elsewhere fork

	slack          int     // see budget
	local, general backoff // for Match and for Run
	extent         Extent

	once    sync.Once
	machine func() []State

	mu      sync.Mutex
	builder *builder
}

// New returns the graph of a verified machine, whose states it may change. It builds nothing yet.
func New(machine func() []State, extent Extent) *Graph {
	return &Graph{machine: machine, extent: extent}
}

func (g *Graph) prepare() {
	states := g.machine()
	if g.extent == Anywhere {
		states = searching(states)
	}
	g.builder = newBuilder(states, g.extent == Whole)
	g.slack = slackFor(len(states))
	g.atStart = *g.builder.entry(charset.First{End: true})
	g.elsewhere = *g.builder.entry(charset.Any.First())
	g.prepared.Store(true)
}

// searching puts (?s:.*?) in front of a machine, so that a scan passes over the
// input where no match can begin. After it comes one more mark, which is just its offset.
func searching(states []State) []State {
	var edges []Edge
	for _, e := range states[startState].Edges {
		edges = append(edges, Edge{append([]uint64{0}, e.Marks...), e.To})
	}
	edges = append(edges, Edge{To: len(states)})
	states[startState].Edges = edges
	return append(states, State{Class: charset.Any, Edges: edges})
}

// A Holder is embedded in vm.Program. It gives that type no exported name.
type Holder struct{ whole *Graph }

// Hold returns a holder of the graph for whole inputs.
func Hold(whole *Graph) Holder { return Holder{whole} }

func (h *Holder) held() *Graph { return h.whole }

// Of returns the graph for whole inputs of a *vm.Program.
func Of(program interface{ held() *Graph }) *Graph { return program.held() }

// Buffers are an input and the memory to match it with. They are apart from a
// walk, whose pointers go to the heap, so that they can stay on the stack.
type Buffers[M Mark] struct {
	Input   string
	Marks   []M
	Choices []Choice // their number is a power of two
}

// Match is Run for the whole input, with no memory but what it is given. If it
// matches, the marks are b.Marks[:marked]. If it gives up, Run may yet decide.
func Match[M Mark](g *Graph, b *Buffers[M]) (marked int, outcome probe.Outcome) {
	if (!g.prepared.Load() || g.local.isInDebt()) && !g.admits(&g.local) {
		return 0, probe.Paused
	}
	var w walk
	w.kernelEnd = kernelEnd(b.Input)
	w.open(0, budgetBeforeDFA, g.slack)
	w.begin(&g.atStart, b.Input, 0)
	if w.kernelEnd >= 0 {
		runKernel(&w, b)
	}
	if w.fork == nil {
		g.local.note(false)
		return w.marked, probe.Matched
	}
	outcome = finish(g, &w, b)
	g.local.note(outcome.GaveUp() || outcome == probe.Failed && w.wasDear())
	return w.marked, outcome
}

// admits prepares g, and reports whether an input is to be tried.
func (g *Graph) admits(b *backoff) bool {
	g.once.Do(g.prepare)
	return !b.skips()
}

// A Result is the answer of Run.
type Result struct {
	Outcome    probe.Outcome
	Start, End int // of the match; if Run gave up, none begins before Start
	Seen       int // the input from here on cannot have affected the result, but through an assertion
}

// A Stack holds the choice points of Run. Its zero value is ready to use.
type Stack struct {
	choices []Choice

	// The assembly stores pointers into this graph in choices, without the write
	// barrier that would tell the garbage collector.
	graph *Graph
}

// A Stack grows when a choice point that it has forgotten turns out to be needed.
// Past maxChoices, which is half a megabyte, the DFA needs less memory.
const (
	minChoices = 1 << 6
	maxChoices = 1 << 14
)

// maxMarks is how many marks a choice point can count.
const maxMarks = 1 << 30

// Run looks for a match in input[from:], and leaves its marks in *marks, whose memory
// it reuses. lastResort says that the DFA would not take over, but the much slower Pike VM.
func Run[M Mark](g *Graph, stack *Stack, marks *[]M, input string, from int, lastResort bool) Result {
	if (!g.prepared.Load() || g.general.isInDebt()) && !g.admits(&g.general) {
		return Result{Outcome: probe.Paused, Start: from}
	}
	if stack.choices == nil {
		stack.choices = make([]Choice, minChoices)
	}
	stack.graph = g
	entry, perByte := &g.atStart, budgetBeforeDFA
	if from > 0 {
		entry = &g.elsewhere
	}
	if lastResort {
		perByte = budgetBeforePike
	}
	var w walk
	w.kernelEnd = kernelEnd(input)
	w.open(from, perByte, g.slack)
	w.begin(entry, input, from)

	var b Buffers[M]
	b.Input = input
	outcome := undecided
	for outcome == undecided {
		b.Marks, b.Choices = (*marks)[:cap(*marks)], stack.choices
		if w.offset == from && from <= w.kernelEnd {
			runKernel(&w, &b)
		}
		outcome = finish(g, &w, &b)
		*marks = (*marks)[:w.marked]
		switch {
		case outcome == probe.TooManyMarks && len(b.Marks) < maxMarks:
			*marks, outcome = slices.Grow(*marks, 2*len(b.Marks)+16*markGroup), undecided
		case outcome == probe.TooManyChoices && len(b.Choices) < maxChoices:
			stack.choices, outcome = make([]Choice, 16*len(b.Choices)), undecided
			clear(w.seen[:]) // some of those are on the path, which has not failed
			w.marked, w.depth, w.deepest = 0, 0, 0
			w.begin(entry, input, from)
		}
	}
	g.general.note(outcome.GaveUp() || outcome == probe.Failed && !lastResort && w.wasDear())

	start := from
	if g.extent == Anywhere {
		start = w.offset
		if w.marked > 0 {
			start = int(b.Marks[0])
			*marks = slices.Delete(*marks, 0, 1)
		}
	}
	return Result{outcome, start, w.offset, max(w.furthest, w.offset) + maxWidth + utf8.UTFMax}
}

// Forgive makes g try every input again, however it did on the last ones.
func (g *Graph) Forgive() {
	g.local.debt.Store(0)
	g.general.debt.Store(0)
}
