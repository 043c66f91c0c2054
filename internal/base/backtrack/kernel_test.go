//go:build (amd64 || arm64) && gc && !purego

package backtrack

import (
	"strings"
	"testing"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/probe"
)

func TestAKernelReturnsNowAndThen(t *testing.T) {
	if !hasKernel {
		t.Skip("no vector instructions")
	}
	input := strings.Repeat("a", 1<<20)
	for _, turn := range [][]uint64{nil, {1 << keyShift}} { // a* as one long scan, and as many short steps
		g := New(func() []State {
			return []State{
				startState: {Edges: []Edge{{To: 2}}},
				2:          {Class: charset.Single('a'), Edges: []Edge{{turn, 2}, {nil, acceptState}}},
			}
		}, true)
		marks, choices := make([]uint64, 2*len(input)), make([]choice, localChoices)
		if g.RulesOut("aaa") {
			t.Fatal("it is ruled out")
		}
		if _, outcome := Match(g, "aaa", marks); outcome != probe.Matched { // which builds the steps
			t.Fatal(outcome)
		}
		var w walk
		w.begin(g, input, 0)
		runKernel(&w, input, marks, choices)
		if w.offset > maxAdvance || turn != nil && w.offset < maxAdvance {
			t.Errorf("with %d marks to a turn, one call went to byte %d", len(turn), w.offset)
		}
	}
}
