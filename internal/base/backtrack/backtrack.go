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
//	closure.go  the ways on from a state of the machine
//	build.go    forks and steps from those ways, as inputs first need them
//	guess.go    longer steps, which expect the next input to be like the first
//	walk.go     one attempt to match, in Go
//	kernel_*    the common part of that in assembly, for AVX2 and for NEON
//	budget.go   what keeps the time linear
package backtrack

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/base/scan"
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

// A Graph is a machine as forks and steps. It is safe for concurrent use.
type Graph struct {
	once    sync.Once
	machine func() []State
	whole   bool // a match must end where the input does

	// A match begins at one of these. They differ in what an assertion sees before it.
	atStart, elsewhere *fork

	first  atomic.Pointer[[256]stepSet] // atStart.viable, once all this is prepared
	begins *scan.Set                    // stops where a match can begin, other than at the start
	slack  int                          // see budget

	local, general backoff // for Match and for Run

	mu      sync.Mutex
	builder builder
}

// New returns the graph of a verified machine. It builds nothing yet.
func New(machine func() []State, whole bool) *Graph { return &Graph{machine: machine, whole: whole} }

func (g *Graph) prepare() {
	b := &g.builder
	b.init(g.machine(), g.whole)
	g.slack = slackFor(len(b.states))
	g.atStart = b.entry(charset.First{End: true})
	g.elsewhere = b.entry(charset.Any.First())
	if !g.whole {
		g.begins = b.stopsAt(g.elsewhere.closure.first())
	}
	g.first.Store(g.atStart.viable)
}

// A Holder is embedded in vm.Program. It gives that type no exported name.
type Holder struct{ whole *Graph }

// Hold returns a holder of the graph for whole inputs.
func Hold(whole *Graph) Holder { return Holder{whole} }

func (h *Holder) held() *Graph { return h.whole }

// Of returns the graph for whole inputs of a *vm.Program.
func Of(program interface{ held() *Graph }) *Graph { return program.held() }

// RulesOut reports whether the first byte shows that input does not match. That
// spares most other inputs the clearing of buffers. It may know nothing at first.
func (g *Graph) RulesOut(input string) bool {
	viable := g.first.Load()
	return viable != nil && input != "" && viable[input[0]] == 0
}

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
	if (g.first.Load() == nil || g.local.isInDebt()) && !g.admits(&g.local) {
		return 0, probe.Paused
	}
	var w walk
	w.init(b.Input, 0, budgetBeforeDFA, g.slack)
	w.begin(g.atStart, b.Input, 0)
	outcome = finish(g, &w, b)
	g.local.note(outcome.GaveUp() || outcome == probe.Failed && w.wasDear())
	return w.marked, outcome
}

// admits prepares g, and reports whether an input is to be tried.
func (g *Graph) admits(b *backoff) bool {
	g.once.Do(g.prepare)
	return !b.skips()
}

// A Request says what Run looks for.
type Request struct {
	From     int
	Anywhere bool   // the match may begin later than From
	Prefix   string // if so, text that every match begins with

	// LastResort says that the DFA would not take over, but the much slower Pike VM.
	LastResort bool
}

// A Result is the answer of Run.
type Result struct {
	Outcome    probe.Outcome
	Start, End int // of the match; if Run gave up, none begins before Start
	Seen       int // no step has looked at the input from here on, though an assertion may have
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

// Run looks for a match, and leaves its marks in *marks, whose memory it reuses.
func Run[M Mark](g *Graph, stack *Stack, marks *[]M, input string, r *Request) Result {
	if (g.first.Load() == nil || g.general.isInDebt()) && !g.admits(&g.general) {
		return Result{Outcome: probe.Paused, Start: r.From}
	}
	if stack.choices == nil {
		stack.choices = make([]Choice, minChoices)
	}
	stack.graph = g
	perByte := budgetBeforeDFA
	if r.LastResort {
		perByte = budgetBeforePike
	}
	var w walk
	w.init(input, r.From, perByte, g.slack)
	var b Buffers[M] // a literal would be copied, and the copy wait for its stores
	b.Input, b.Marks, b.Choices = input, (*marks)[:cap(*marks)], stack.choices

	start, outcome := r.From, undecided
	for outcome == undecided {
		if r.Anywhere {
			start = g.nextStart(input, start, r.Prefix)
		}
		if start < 0 {
			return Result{Outcome: probe.Failed, Seen: len(input) + 1}
		}
		entry := g.atStart
		if start > 0 {
			entry = g.elsewhere
		}
		w.begin(entry, input, start)
		outcome = finish(g, &w, &b)
		for outcome == probe.TooManyMarks && len(b.Marks) < maxMarks {
			*marks = slices.Grow((*marks)[:w.marked], 2*len(b.Marks)+16*markGroup)
			b.Marks = (*marks)[:cap(*marks)]
			outcome = finish(g, &w, &b)
		}
		switch {
		case outcome == probe.TooManyChoices && len(b.Choices) < maxChoices:
			stack.choices = make([]Choice, 16*len(b.Choices))
			b.Choices, outcome = stack.choices, undecided
			clear(w.seen[:]) // some of those are on the path, which has not failed
		case outcome == probe.Failed && r.Anywhere && start < len(input):
			_, width := utf8.DecodeRuneInString(input[start:])
			start, outcome = start+width, w.spend(restartCost)
		}
	}
	*marks = (*marks)[:w.marked]
	g.general.note(outcome.GaveUp() || outcome == probe.Failed && !r.LastResort && w.wasDear())
	return Result{outcome, start, w.offset, max(w.furthest, w.offset) + maxWidth + utf8.UTFMax}
}

// nextStart returns the first offset from from on where a match could begin, or -1.
func (g *Graph) nextStart(input string, from int, prefix string) int {
	switch {
	case prefix != "":
		skipped := strings.Index(input[from:], prefix)
		if skipped < 0 {
			return -1
		}
		return from + skipped
	case from == 0 && g.atStart.viableAt(input, 0) != 0:
		return 0
	}
	return g.begins.Index(input, from)
}

// Forgive makes g try every input again, however it did on the last ones.
func (g *Graph) Forgive() {
	g.local.debt.Store(0)
	g.general.debt.Store(0)
}
