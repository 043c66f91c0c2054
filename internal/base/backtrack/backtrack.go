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
//	walk.go     one attempt to match, in Go
//	kernel_*    the common part of that in assembly, for AVX2 and for NEON
//	budget.go   what keeps the time linear
package backtrack

import (
	"slices"
	"strings"
	"sync"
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

	begins *scan.Set // stops where a match can begin, other than at the start
	slack  int       // see budget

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
}

// A Holder is embedded in vm.Program. It gives that type no exported name.
type Holder struct{ whole *Graph }

// Hold returns a holder of the graph for whole inputs.
func Hold(whole *Graph) Holder { return Holder{whole} }

func (h *Holder) held() *Graph { return h.whole }

// Of returns the graph for whole inputs of a *vm.Program.
func Of(program interface{ held() *Graph }) *Graph { return program.held() }

// RulesOut reports whether the first byte shows that input does not match.
func (g *Graph) RulesOut(input string) bool {
	g.once.Do(g.prepare)
	return g.atStart.viableAt(input, 0) == 0
}

// localChoices is how many choice points Match remembers. They are cleared for
// each input, so more would cost every format time.
const localChoices = 8

// Match is Run for the start of input, with no memory but marks, which may be on the
// caller's stack. If it matches, they are marks[:marked]. If it gives up, Run may yet decide.
// The caller must have asked RulesOut, which spares most other inputs the clearing of marks.
func Match[M Mark](g *Graph, input string, marks []M) (marked int, outcome probe.Outcome) {
	if g.local.skips() {
		return 0, probe.Paused
	}
	var choices [localChoices]choice
	var w walk
	w.perByte, w.slack = budgetBeforeDFA, g.slack
	w.begin(g, input, 0)
	outcome = finish(g, &w, input, marks, choices[:])
	g.local.note(outcome.GaveUp() || outcome == probe.Failed && w.wasDear())
	return w.marked, outcome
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
	choices []choice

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
func Run[M Mark](g *Graph, stack *Stack, marks *[]M, input string, r Request) Result {
	g.once.Do(g.prepare)
	if g.general.skips() {
		return Result{Outcome: probe.Paused, Start: r.From}
	}
	if stack.graph != g {
		stack.graph = g
	}
	if stack.choices == nil {
		stack.choices = make([]choice, minChoices)
	}
	var w walk
	w.from, w.furthest, w.perByte, w.slack = r.From, r.From, budgetBeforeDFA, g.slack
	if r.LastResort {
		w.perByte = budgetBeforePike
	}
	start, outcome := r.From, probe.Failed
	if r.Anywhere {
		start, outcome = search(g, &w, stack, marks, input, r)
	} else {
		outcome = attempt(g, &w, stack, marks, input, start)
	}
	g.general.note(outcome.GaveUp() || outcome == probe.Failed && !r.LastResort && w.wasDear())
	return Result{outcome, start, w.offset, max(w.furthest, w.offset) + maxWidth + utf8.UTFMax}
}

// search tries each place where a match could begin, and returns the last.
func search[M Mark](g *Graph, w *walk, stack *Stack, marks *[]M, input string, r Request) (int, probe.Outcome) {
	for start := r.From; ; {
		if r.Prefix != "" {
			skipped := strings.Index(input[start:], r.Prefix)
			if skipped < 0 {
				w.furthest = len(input)
				return len(input), probe.Failed
			}
			start += skipped
		} else if start > 0 || g.atStart.viableAt(input, 0) == 0 {
			start = g.begins.Index(input, start)
		}
		outcome := attempt(g, w, stack, marks, input, start)
		if outcome != probe.Failed || start == len(input) {
			return start, outcome
		}
		_, width := utf8.DecodeRuneInString(input[start:])
		start += width
		w.spent += restartCost
		if w.spent > w.allowance() {
			return start, probe.OverBudget
		}
	}
}

// attempt looks for a match that begins at start, and finds the memory that it takes.
func attempt[M Mark](g *Graph, w *walk, stack *Stack, marks *[]M, input string, start int) probe.Outcome {
	w.begin(g, input, start)
	for {
		outcome := finish(g, w, input, (*marks)[:cap(*marks)], stack.choices)
		*marks = (*marks)[:w.marked]
		switch {
		case outcome == probe.TooManyMarks && cap(*marks) < maxMarks:
			*marks = slices.Grow(*marks, 2*cap(*marks)+16*markGroup)
		case outcome == probe.TooManyChoices && len(stack.choices) < maxChoices:
			stack.choices = make([]choice, 16*len(stack.choices))
			clear(w.seen[:]) // some of those are on the path, which has not failed
			w.begin(g, input, start)
		default:
			return outcome
		}
	}
}

// Forgive makes g try every input again, however it did on the last ones.
func (g *Graph) Forgive() {
	g.local.debt.Store(0)
	g.general.debt.Store(0)
}
