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
	flip        int64 // all ones if the members are the bytes that do not stop
	kind        uint8 // 0 if there is no scan
}

// The odd kinds are for distinct members.
const (
	shortDistinct = iota + 1
	shortGeneral
	longDistinct
	longGeneral
)

func newVectorStops(s *scan.Set, long bool) vectorStops {
	byLowNibble, flip, distinct := s.Vector()
	stops := vectorStops{byLowNibble, int64(int32(flip)), shortDistinct}
	if long {
		stops.kind = longDistinct
	}
	if !distinct {
		stops.kind++
	}
	return stops
}

const (
	// Assembly cannot be preempted, so it would hold up the collector on a long
	// input. This much takes it a few hundred microseconds at the worst.
	maxVectorInput = 64 << 10

	// It loads up to overread bytes past the end of the input, which never affect a
	// result. They must lie in the page of the last byte: the next may not be mapped.
	overread = 64
	pageSize = 4096
)

// suitsVectors reports whether advanceByVectors may be given input.
func suitsVectors(input string) bool {
	last := len(input) - 1
	address := uintptr(unsafe.Pointer(unsafe.StringData(input))) + uintptr(last)
	return hasVectors && uint(last) < maxVectorInput && address%pageSize < pageSize-overread
}

// runUnsuited is the whole walk for any other input. One line in 64 ends too near
// the end of a page, and it is quicker to copy that than to do without vectors.
func (w *walk) runUnsuited(input string, buffer []vm.Mark) (marked int, outcome Outcome) {
	const maxCopied = 2 << 10
	if !hasVectors || input == "" || len(input) > maxCopied {
		return w.runPortably(input, buffer)
	}
	var padded [maxCopied + overread]byte
	input = unsafe.String(&padded[0], copy(padded[:], input))
	advanceByVectors(w, input, buffer)
	return w.recover(input, buffer, true)
}

// advanceByVectors does what w.advancePortably does.
//
//go:noescape
func advanceByVectors(w *walk, input string, buffer []vm.Mark)
