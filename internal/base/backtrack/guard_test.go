//go:build (linux || darwin) && !purego

package backtrack_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unsafe"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/testing/guardpage"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/vm"
)

// A kernel loads whole vectors, past the end of the input if the page allows.
// So each input is placed at every distance from an unreadable page, before
// bytes that would let the match go on if they were taken for input.
func TestRunAtTheEdgeOfAPage(t *testing.T) {
	page := guardpage.Page(t)
	size := len(page)

	r := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ expr, alphabet string }{
		{`(?<a>[^,]*),?(?<b>.*)`, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaé,"},
		{`(?:(?<w>\w+)(?<s>\s*))*`, "aaaaaaaaaaaaaaaaaaaa_9 "},
		{`(?<a>a{32}\S)*(?<b>a{0,33})`, "a"},
		{`(?<a>.*)a(?<b>\d\d?)?`, "aaaaaa1"},
		{`(?<a>.*?)\b(?<b>a*)-*$|-*`, "aaaaaaaaaaaa-"},
		{`(?<a>\b\pL*\b)(?<b>.*)`, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaé "},
	} {
		p := programOf(tyre.Must(tyre.FromRegexp[map[string][]tyre.Span](c.expr))).Using(vm.Runs)
		for _, length := range scale.Indexes(140) {
			var text strings.Builder
			for text.Len() < length {
				text.WriteByte(c.alphabet[r.IntN(len(c.alphabet))])
			}
			check := func(at int) {
				for i := max(at-8, 0); i < min(at+length+80, size); i++ {
					page[i] = 'a'
				}
				copy(page[at:], text.String())
				input := unsafe.String(&page[min(at, size-1)], length)
				for _, extent := range []vm.Extent{vm.Whole, vm.Anywhere} {
					if got := run(t, p, input, extent); got.GaveUp() {
						t.Errorf("%s on %q: %v", c.expr, input, got)
					}
				}
			}
			check(0)
			for gap := range 70 {
				check(size - gap - length)
			}
		}
	}
}

// A read outside the input faults here, because it lies at or near a guard page.
// The bytes around it would continue its scans and its fixed text, if they counted.
func TestMatchAtTheEdgeOfAPage(t *testing.T) {
	page := guardpage.Page(t)
	size := len(page)
	for _, c := range served {
		if len(c.input) > 100 {
			continue
		}
		p := literal(c.pattern)
		at := func(start, length int) probe.Outcome {
			copy(page[start:], c.input)
			return local(t, p, unsafe.String(unsafe.SliceData(page[start:]), length))
		}
		for gap := range 70 {
			for _, start := range []int{gap, size - gap - len(c.input)} {
				if got := at(start, len(c.input)); got != probe.Matched {
					t.Errorf("%s: %v at byte %d of the page", c.reason, got, start)
				}
			}
			for length := gap % 5; length < len(c.input); length += 5 {
				at(size-gap-length, length)
			}
		}
	}
}
