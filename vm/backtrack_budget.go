package vm

import "github.com/tyre/tyre/internal/base/probe"

// This file keeps the backtracker linear, and out of the way when it does not
// help. On a line of a's, (a|aa)*b would take it exponential time. So it counts
// the bytes that it reads again, and gives up when those exceed a fixed number
// for each byte that it has got past: about what the next executor would cost.

const (
	budgetBeforeDFA  = 4
	budgetBeforePike = 48
	backtrackCost    = 8
	restartCost      = 24      // so a search hands over when more than one byte in six is a false start
	maxChoices       = 1 << 16 // past this the DFA needs less memory
)

// A budget is what a run has cost so far, and may cost.
type budget struct {
	from, furthest int // where the run began, and the furthest place at which a path failed
	spent          int
	perByte, slack int // the allowance, and the part of it that does not depend on the input
}

func (b *budget) exhausted() bool {
	return int64(b.spent) > int64(b.perByte)*int64(b.furthest-b.from)+int64(b.slack)
}

// A backoff remembers how the last inputs went, since the next tend to be alike.
// When the backtracker has been a waste several times in a row, it is left out
// for a while, and for twice as long each time.
type backoff struct {
	pause, nextPause uint8 // in inputs
	withoutDFA       bool  // the DFA gave up too, so handing over means the Pike VM
}

const maxPause = 63

// paused reports whether the backtracker is to sit this input out.
func (b *backoff) paused() bool {
	if b.pause == 0 {
		return false
	}
	b.pause--
	return true
}

func (b *backoff) noteBacktracker(result probe.Outcome, cost *budget) {
	// The DFA rejects at about the cost of reading the input once more.
	dearFailure := result == probe.Failed && !b.withoutDFA && cost.spent > 2*(cost.furthest-cost.from)+4*restartCost
	if result.GaveUp() || dearFailure {
		b.pause, b.nextPause = b.nextPause, min(2*b.nextPause+1, maxPause)
	} else {
		b.nextPause = 0
	}
}

func (b *backoff) noteDFA(result probe.Outcome) {
	switch {
	case !result.GaveUp():
		b.withoutDFA = false
	case !b.withoutDFA: // the backtracker deserves another try, now that the alternative is worse
		*b = backoff{withoutDFA: true}
	}
}
