//go:build (linux || darwin) && !purego

package straight_test

import (
	"testing"
	"unsafe"

	"github.com/tyre/tyre/internal/base/guardpage"
	"github.com/tyre/tyre/internal/straight"
)

// A read outside the input faults here, because it lies at or near a guard page.
// The bytes around it would continue its scans and its fixed text, if they counted.
// Inputs that end near the guard must be copied, and the others need not.
func TestPageEdges(t *testing.T) {
	page := guardpage.Page(t)
	size := len(page)
	for _, c := range served {
		if len(c.input) > 100 {
			continue
		}
		codec := literal(c.pattern)
		at := func(start, length int) straight.Outcome {
			copy(page[start:], c.input)
			return outcome(t, codec, unsafe.String(unsafe.SliceData(page[start:]), length))
		}
		for gap := range 70 {
			for _, start := range []int{gap, size - gap - len(c.input)} {
				if got := at(start, len(c.input)); got != straight.Matched {
					t.Errorf("%s: outcome %d at byte %d of the page", c.reason, got, start)
				}
			}
			for length := gap % 5; length < len(c.input); length += 5 {
				at(size-gap-length, length)
			}
		}
	}
}
