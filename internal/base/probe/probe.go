// Package probe lets the rest of this module see how package vm found a match,
// which is no part of that package's API.
package probe

import "github.com/tyre/tyre/internal/base/stack"

// A Report describes the last run that used a vm.Trail.
type Report struct {
	// The executors are tried in this order, until one does not give up. If
	// both do, the Pike VM answers.
	Backtracker, DFA Outcome

	// Seen is an offset from which on the input cannot have affected the
	// answer. It is beyond the end if where the input ends may have.
	Seen int

	// Stack holds the value of the match, if the Pike VM found it.
	Stack stack.Stack
}

// An Outcome is the answer of an executor, or its reason for giving none.
type Outcome uint8

// The outcomes.
const (
	Matched Outcome = iota
	Failed
	NotTried

	// The backtracker's reasons.
	EmptyLoop
	TooLarge
	ByLength
	OverBudget
	TooManyChoices
	TooManyMarks
	Paused

	// The DFA's reasons.
	TooManyClasses
	CacheFull
)

// GaveUp reports whether o leaves the question to the next executor.
func (o Outcome) GaveUp() bool { return o > Failed }

func (o Outcome) String() string {
	return [...]string{
		Matched:        "it found a match",
		Failed:         "it found that there is no match",
		NotTried:       "it was not tried",
		EmptyLoop:      "the pattern repeats an assertion that can match nothing",
		TooLarge:       "the pattern has too many ways to match",
		ByLength:       "the match is chosen by its length",
		OverBudget:     "backtracking cost several times the input",
		TooManyChoices: "too many choices were open at once",
		TooManyMarks:   "the match has too many values",
		Paused:         "it was a waste on the last inputs",
		TooManyClasses: "the pattern has too many different classes",
		CacheFull:      "its cache is full",
	}[o]
}

// A Holder is embedded in vm.Trail. It gives that type no exported name.
type Holder struct{ held Report }

func (h *Holder) report() *Report { return &h.held }

// Of returns the report in a *vm.Trail.
func Of(trail interface{ report() *Report }) *Report { return trail.report() }

// In returns the report in h. Unlike Of, it costs no call.
func In(h *Holder) *Report { return &h.held }

// A Watcher is embedded in vm.Program, as a Holder is in vm.Trail.
type Watcher struct{ onPike func(Report) }

func (w *Watcher) self() *Watcher { return w }

// Watch makes a *vm.Program that is not yet in use call f whenever its fast
// executors leave an input to the Pike VM. Tests of those executors need it, as
// the results would be right all the same.
func Watch(program interface{ self() *Watcher }, f func(Report)) { program.self().onPike = f }

// Notify tells w that the Pike VM is about to run.
func Notify(w *Watcher, r *Report) {
	if w.onPike != nil {
		w.onPike(*r)
	}
}
