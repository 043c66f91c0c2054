package backtrack

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/tyre/tyre/internal/base/probe"
)

// This file keeps the backtracker linear, and out of the way when it does not
// help. On a line of a's, (a|aa)*b would take it exponential time. So it counts
// the bytes that it reads again, and gives up when those exceed a fixed number
// for each byte that it has got past: about what the next executor would cost.

const (
	budgetBeforeDFA  = 4
	budgetBeforePike = 48
	backCost         = 8 // of returning to a choice point, beside the bytes

	// A step whose text is not there costs too, so a search with many false starts hands over.
	missCost        = 8
	decodedMissCost = 24 // at a character beyond ASCII
)

// A budget is what a run has cost so far, and may cost.
type budget struct {
	from, furthest int // where the run began, and the furthest place at which a path failed
	perByte, slack int
	spent          int64
	spendable      int64 // a kernel leaves it to the Go code to spend more than this
}

// slackFor returns the part of the allowance that does not depend on the input.
// A machine with many alternatives may try them all, however short that is.
func slackFor(states int) int { return 32*backCost + 2*states }

func (b *budget) open(from, perByte, slack int) {
	b.from, b.furthest, b.perByte, b.slack, b.spendable = from, from, perByte, slack, int64(min(slack, maxAdvance))
}

// spend adds a cost, and compares the sum with the allowance, which has grown meanwhile.
func (b *budget) spend(cost int) probe.Outcome {
	b.spent += int64(cost)
	allowance := int64(b.perByte)*int64(b.furthest-b.from) + int64(b.slack)
	if b.spent > allowance {
		return probe.OverBudget
	}
	b.spendable = min(allowance, b.spent+maxAdvance)
	return undecided
}

// The runtime cannot preempt assembly, so every other goroutine may be waiting for
// it to return. maxAdvance bounds the bytes that one call reads, and reads again.
const maxAdvance = 16 << 10

// wasDear reports whether the DFA would have found it cheaper to reject the input.
func (b *budget) wasDear() bool { return b.spent > 2*int64(b.furthest-b.from)+24*backCost }

// A backoff remembers how the last inputs went, since the next tend to be alike.
// While more than a third of the attempts are a waste, it lets few be made.
// Goroutines share it, so it is written only when it changes.
type backoff struct {
	debt atomic.Int32 // two for each waste, less one for each other attempt
}

const (
	toleratedDebt = 6
	maxDebt       = 10
	tryOneIn      = 64
)

func (b *backoff) isInDebt() bool { return b.debt.Load() > toleratedDebt }

// skips draws lots, since a count would have to be written for each input.
func (b *backoff) skips() bool { return b.isInDebt() && rand.Uint32()%tryOneIn != 0 }

func (b *backoff) note(wasted bool) {
	debt := b.debt.Load()
	switch {
	case wasted && debt < maxDebt:
		b.debt.Store(debt + 2)
	case !wasted && debt > 0:
		b.debt.Store(min(debt-1, toleratedDebt))
	}
}
