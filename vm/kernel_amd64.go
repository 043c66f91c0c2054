//go:build gc && !purego

package vm

import (
	"unsafe"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/scan"
)

// The kernel is the forward half of runs.try in assembly, with the class scans
// inline. It makes the same moves and leaves the same marks and choices, and
// returns to the Go code for anything else: backtracking, long look-arounds,
// characters beyond ASCII, full buffers. That is faster, because a line
// is some twenty short moves, and Go spends more on each call and spill than on
// the move itself.
//
// It may load up to 64 bytes past the end of the input, but never from another
// page, and nothing it loads from there affects a result.

var hasKernel = scan.HasAVX2()

// A kernelSkip is a fork's skip as the kernel reads it.
type kernelSkip struct {
	byLowNibble [16]byte
	flip        uint32
	kind        uint8 // 0 for none
}

const (
	distinctSkip = 1
	generalSkip  = 2
)

// The layout of a look.Assertion, which go_asm.h would not otherwise have.
const (
	lookKind     = unsafe.Offsetof(look.Assertion{}.Table) + unsafe.Offsetof(look.Table{}.Kind)
	lookVerdict  = unsafe.Offsetof(look.Assertion{}.Table) + unsafe.Offsetof(look.Table{}.Verdict)
	lookKinds    = look.Kinds
	lookEdgeKind = look.EdgeKind
	lookUnknown  = look.Unknown
)

func newKernelSkip(s *scan.Set) (k kernelSkip) {
	var distinct bool
	if k.byLowNibble, k.flip, distinct = s.Vector(); distinct {
		k.kind = distinctSkip
	} else {
		k.kind = generalSkip
	}
	return k
}

// advance makes moves from a fork at pos, in an input that is not empty. It
// stops with a nil move at Accept, with atFork before a fork, and otherwise
// with the moves that are left to try, which may be none.
//
//go:noescape
func advance(t *Trail, fork *move, input string, pos int) (m *move, end int, viable uint32)
