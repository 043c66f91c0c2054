//go:build (amd64 || arm64) && gc && !purego && !race

package backtrack

import (
	"unsafe"

	"github.com/tyre/tyre/internal/base/scan"
)

// A kernel is tryStep and goBack in assembly, with the scans inline. That is
// faster because a line is some twenty short steps, and Go spends more on each
// call and spill than on the step itself. It leaves the walk just before the first
// thing that it cannot do:
//
//   - a step that is unbuilt or forGo, or must decode a character;
//   - a step that finds no room for its marks, or reaches the end of the kernel's text;
//   - on amd64, a counted repeat of 63 turns or more;
//   - going back with no choice point at hand, or spending more than it may.

// vectorStops are the stops of a scan as a kernel reads them. Package scan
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
	countedDistinct
	countedGeneral
)

func newVectorStops(s *step, long bool) vectorStops {
	byLowNibble, flip, distinct := s.stops.Vector()
	stops := vectorStops{byLowNibble, int64(int32(flip)), shortDistinct}
	switch {
	case s.most > 0:
		stops.kind = countedDistinct
	case long:
		stops.kind = longDistinct
	}
	if !distinct {
		stops.kind++
	}
	return stops
}

// A kernel loads up to overread bytes past its text, which never affect a result.
// They must lie in the page of the input's last byte: the next may not be mapped.
const (
	overread = 64
	pageSize = 4096
)

// kernelEnd returns how much of input a kernel may be given, or a negative number.
func kernelEnd(input string) int {
	if input == "" || !scan.HasVectors() {
		return -1
	}
	last := uintptr(unsafe.Pointer(unsafe.StringData(input))) + uintptr(len(input)-1)
	return len(input) + min(0, int(^last%pageSize)-overread)
}

func runKernel[M Mark](w *walk, b *Buffers[M]) { kernel(w, (*buffers)(unsafe.Pointer(b))) }

// buffers has the layout of all Buffers, which the assembler is told only of a type that is not generic.
type buffers Buffers[uint64]

// kernel advances w, by at most maxAdvance.
//
//go:noescape
func kernel(w *walk, b *buffers)
