package vm

import (
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/probe"
)

// Executors is a set of executors. It always includes Threads.
type Executors uint8

// The executors. A Program tries Runs, then DFA, then Threads.
const (
	Threads Executors = 0      // a Pike VM: follows all paths at once, and replays the winner's routines on a stack
	Runs    Executors = 1 << 0 // a bounded backtracker: follows one path at a time, by runs of bytes
	DFA     Executors = 1 << 1 // a lazy DFA: remembers the steps of Threads in a table
)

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

// Candidate returns an offset from which Run finds what it would from from, or
// -1 if it would find nothing. It looks only at the first byte, or for text that
// every match holds, and needs no Trail: most inputs that fail can end here.
// Run does not repeat that search, so call Candidate before it.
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
	return p.searchPrefilter().firstCandidate(input, from)
}

// Run looks for a match in input[from:], and reports whether there is one.
// If so, t describes it. Assertions see all of input.
func (p *Program) Run(t *Trail, input string, from int, goal Goal) bool {
	if goal.Extent == Whole || goal.NoMarks { // every preference gives the same answer
		goal.Preference = First
	}
	if goal.Extent == Anywhere && p.executors != Threads && p.searchPrefilter().anchored {
		goal.Extent = Prefix
	}
	report := probe.In(&t.holder)
	report.DFA, report.Seen = probe.NotTried, 0
	report.Backtracker, from = p.runBacktracker(t, input, from, goal)
	if !report.Backtracker.GaveUp() {
		return report.Backtracker == probe.Matched
	}
	// From the middle of a character the DFA reads stray bytes, where a look-behind sees it whole.
	mayBeWithinCharacter := from > 0 && from < len(input) && !utf8.RuneStart(input[from])
	if len(p.looks) == 0 || !mayBeWithinCharacter {
		report.DFA = p.runDFA(t, input, from, goal)
	}
	if report.DFA == probe.CacheFull && !t.dfaGaveUp { // the backtracker deserves another try, now that the alternative is worse
		p.graphs[goal.Extent].Forgive()
	}
	t.dfaGaveUp = report.DFA.GaveUp()
	if !t.dfaGaveUp {
		return report.DFA == probe.Matched
	}
	probe.Notify(&p.watcher, report)
	return p.runPike(t, input, from, goal)
}
