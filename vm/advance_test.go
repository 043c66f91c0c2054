//go:build linux || darwin

package vm_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unsafe"

	"github.com/tyre/tyre/internal/base/guardpage"
	"github.com/tyre/tyre/vm"
)

// advance loads whole vectors, past the end of the input if the page allows.
// So each input is placed at every distance from an unreadable page, before
// bytes that would let the match go on if they were taken for input.
func TestAdvanceAtTheEdgeOfAPage(t *testing.T) {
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
		p := program(c.expr).Using(vm.Runs)
		for length := range 140 {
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
				backtrackerAgrees(t, p, input, vm.Goal{})
				backtrackerAgrees(t, p, input, vm.Goal{Extent: vm.Anywhere})
			}
			check(0)
			for gap := range 70 {
				check(size - gap - length)
			}
		}
	}
}
