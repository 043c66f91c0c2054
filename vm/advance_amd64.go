//go:build gc && !purego

package vm

import (
	"unsafe"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/scan"
)

// advance is the forward half of backtracker.try in assembly, with the class
// scans inline. It makes the same moves and leaves the same marks and choice
// points, and returns to the Go code for anything else: backtracking, long
// look-arounds, characters beyond ASCII, full buffers. That is faster, because a
// line is some twenty short moves, and Go spends more on each call and spill than
// on the move itself.
//
// It may load up to 64 bytes past the end of the input, but never from another
// page, and nothing it loads from there affects a result.

// maxAdvance is about how far advance goes in one call. The runtime cannot
// preempt assembly, so every other goroutine may be waiting for it to return.
const maxAdvance = 16 << 10

var hasAdvance = scan.HasAVX2()

// A vectorAccel is a fork's acceleration as advance reads it.
type vectorAccel struct {
	byLowNibble [16]byte
	flip        uint32
	kind        uint8 // 0 for none
	notPlain    bool  // the fork has givesBack or a wideLoop, so the scan is not all there is to do
}

const (
	distinctAccel = 1
	generalAccel  = 2
)

// The layout of a look.Assertion, which go_asm.h would not otherwise have.
const (
	//lint:ignore U1000 the assembly reads it
	lookKind = unsafe.Offsetof(look.Assertion{}.Table) + unsafe.Offsetof(look.Table{}.Kind)
	//lint:ignore U1000 the assembly reads it
	lookVerdict = unsafe.Offsetof(look.Assertion{}.Table) + unsafe.Offsetof(look.Table{}.Verdict)
	//lint:ignore U1000 the assembly reads it
	lookKinds = look.Kinds
	//lint:ignore U1000 the assembly reads it
	lookEdgeKind = look.EdgeKind
	//lint:ignore U1000 the assembly reads it
	lookUnknown = look.Unknown
)

func newVectorAccel(fork *move) (k vectorAccel) {
	k.notPlain = fork.givesBack || fork.wideLoop != nil
	var distinct bool
	if k.byLowNibble, k.flip, distinct = fork.accel.Vector(); distinct {
		k.kind = distinctAccel
	} else {
		k.kind = generalAccel
	}
	return k
}

// advance makes moves from a fork at pos, in an input that is not empty. It
// stops with a nil move at Accept, with atFork before a fork, and otherwise
// with the moves that are left to try, which may be none.
//
//go:noescape
func advance(t *Trail, fork *move, input string, pos int) (m *move, end int, viable uint32)
