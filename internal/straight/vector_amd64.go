//go:build gc && !purego

package straight

import (
	"unsafe"

	"github.com/tyre/tyre/internal/base/scan"
	"github.com/tyre/tyre/vm"
)

var hasVectors = scan.HasAVX2()

// vectorStops are the stops of a scan as the assembly reads them. Package scan
// explains the two ways to find them.
type vectorStops struct {
	byLowNibble [16]byte
	flip        uint32
	kind        uint8 // 0 if there is no scan
}

const (
	distinctStops = 1
	generalStops  = 2
)

func newVectorStops(s *scan.Set) vectorStops {
	byLowNibble, flip, distinct := s.Vector()
	if distinct {
		return vectorStops{byLowNibble, flip, distinctStops}
	}
	return vectorStops{byLowNibble, flip, generalStops}
}

const (
	// Assembly cannot be preempted, so it would hold up the collector on a long
	// input. This much takes it a few hundred microseconds at the worst.
	maxVectorInput = 64 << 10

	// It loads up to overread bytes past the end of the input, which never affect a
	// result. They must lie in the page of the last byte: the next may not be mapped.
	overread = 32
	pageSize = 4096
)

func (w *walk) advance(input string, buffer []vm.Mark) {
	last := len(input) - 1
	address := uintptr(unsafe.Pointer(unsafe.StringData(input))) + uintptr(last)
	if hasVectors && uint(last) < maxVectorInput && address%pageSize < pageSize-overread {
		advanceByVectors(w, input, buffer)
	} else {
		w.advancePortably(input, buffer)
	}
}

// advanceByVectors does what w.advancePortably does.
//
//go:noescape
func advanceByVectors(w *walk, input string, buffer []vm.Mark)
