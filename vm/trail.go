package vm

import (
	"github.com/tyre/tyre/internal/base/backtrack"
	"github.com/tyre/tyre/internal/base/probe"
)

// A Mark is a place where the text of a function's argument opens or closes.
type Mark uint64

// A Mark holds its offset in the low bits, so that adding n moves it n bytes.
const (
	offsetBits = 40
	closesBit  = 1 << offsetBits
	maxFunc    = 1<<(63-offsetBits) - 1
)

func newMark(function int, closes bool) Mark {
	m := Mark(function) << (offsetBits + 1)
	if closes {
		m |= closesBit
	}
	return m
}

// Func returns the number of the function.
func (m Mark) Func() int { return int(m >> (offsetBits + 1)) }

// Closes reports whether m is the second mark of its pair.
func (m Mark) Closes() bool { return m&closesBit != 0 }

// Offset returns the place of m in the input, in bytes.
func (m Mark) Offset() int { return int(m & (closesBit - 1)) }

// A Trail receives a match, and holds the memory that executors need to find
// one. Reusing a Trail, with any Program, saves allocations. The zero Trail is
// ready to use. It must not be used by two goroutines at once.
type Trail struct {
	Start, End int    // the match is input[Start:End]
	Marks      []Mark // in input order; pairs nest as brackets do

	holder
	choices   backtrack.Stack
	dfaGaveUp bool // on the last input that it got, so that handing over means the Pike VM

	steps []int32
	pike  *pikeScratch
}

// holder is an alias so that the field that embeds it is not exported.
type holder = probe.Holder

// maxKept is how many elements of each buffer survive Trim: enough for records
// of a hundred kilobytes, and a few megabytes in all.
const maxKept = 1 << 17

// Trim frees what an unusually large input made t allocate. Call it before
// putting t aside for long, as in a pool.
func (t *Trail) Trim() {
	if cap(t.Marks)|cap(t.steps)|cap(probe.Of(t).Stack.Cells) >= maxKept || t.pike != nil && t.pike.large() {
		*t = Trail{}
	}
}
