//go:build (amd64 || arm64) && gc && !purego && !race

package backtrack

import (
	"strings"
	"testing"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/base/scan"
)

func TestAKernelReturnsNowAndThen(t *testing.T) {
	if !scan.HasVectors() {
		t.Skip("no vector instructions")
	}
	input := strings.Repeat("a", 1<<20)
	for _, turn := range [][]uint64{nil, {1 << keyShift}} { // a* as one long scan, and as many short steps
		g := New(func() []State {
			return []State{
				startState: {Edges: []Edge{{To: 2}}},
				2:          {Class: charset.Single('a'), Edges: []Edge{{turn, 2}, {nil, acceptState}}},
			}
		}, Whole)
		b := Buffers[uint64]{input, make([]uint64, 2*len(input)), make([]Choice, 4)}
		if _, outcome := Match(g, &b); outcome != probe.Matched { // which builds the steps
			t.Fatal(outcome)
		}
		var w walk
		w.kernelEnd = kernelEnd(input)
		w.begin(&g.atStart, input, 0)
		runKernel(&w, &b)
		if w.offset > maxAdvance || turn != nil && w.offset < maxAdvance-maxWidth {
			t.Errorf("with %d marks to a turn, one call went to byte %d", len(turn), w.offset)
		}
	}
}
