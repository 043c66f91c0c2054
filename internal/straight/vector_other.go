//go:build !amd64 || !gc || purego

package straight

import (
	"github.com/tyre/tyre/internal/base/scan"
	"github.com/tyre/tyre/vm"
)

type vectorStops struct{}

func newVectorStops(*scan.Set, bool) vectorStops { return vectorStops{} }

func suitsVectors(string) bool { return false }

func (w *walk) runUnsuited(input string, buffer []vm.Mark) (marked int, outcome Outcome) {
	return w.runPortably(input, buffer)
}

func advanceByVectors(w *walk, input string, buffer []vm.Mark) { w.advancePortably(input, buffer) }
