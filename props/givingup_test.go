package props

import (
	"fmt"
	"os"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/vm"
)

// An executor that gives up leaves the input to the Pike VM, which agrees with
// itself. So a property of that executor holds only if it gives up for no other
// reasons than those that it is meant to have, and seldom for the cost.

// How many formats have been confined to a fast executor, and how many of those
// have had an input that was too dear for it.
var confinedFormats, dearFormats atomic.Int64

// watchForGivingUp makes codec panic if executors give up without a good reason.
func watchForGivingUp(codec *core.Codec, executors vm.Executors) {
	if executors != vm.Threads {
		confinedFormats.Add(1)
	}
	dear := false
	probe.Watch(codec.Program, func(r probe.Report) {
		reason := r.Backtracker
		if executors&vm.DFA != 0 {
			reason = r.DFA
		}
		switch {
		case executors == vm.Threads:
		case reason == probe.ByLength, reason == probe.EmptyLoop && hasEmptyLoop(codec.Value.Body):
		case reason == probe.OverBudget, reason == probe.TooManyChoices, reason == probe.CacheFull, reason == probe.Paused:
			if !dear {
				dearFormats.Add(1)
			}
			dear = true
		default:
			panic(fmt.Sprint("the executor under test gave up: ", reason))
		}
	})
}

func hasEmptyLoop(re *compile.Regex) bool {
	return re.Op == compile.Rep && re.Max == compile.Unbounded && re.Subs[0].MatchesEmpty() || slices.ContainsFunc(re.Subs, hasEmptyLoop)
}

func TestMain(m *testing.M) {
	status := m.Run()
	if all, dear := confinedFormats.Load(), dearFormats.Load(); dear > int64(scale.Count(10))+all/50 {
		fmt.Printf("FAIL: the fast executors gave up on %d of %d formats\n", dear, all)
		status = 1
	}
	os.Exit(status)
}
