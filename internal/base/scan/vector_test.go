//go:build (amd64 || arm64) && gc && !purego

package scan

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestLongTextIsScannedInPieces(t *testing.T) {
	set := NewSet(&[256]bool{'x': true})
	for _, stop := range []int{0, maxScan - 1, maxScan, maxScan + 1, 2 * maxScan, 3*maxScan - 1, 3 * maxScan} {
		text := (strings.Repeat("a", stop) + strings.Repeat("x", 3*maxScan))[:3*maxScan]
		if got := set.Index(text, 0); got != stop {
			t.Errorf("got %d, want %d", got, stop)
		}
	}
}

func TestWithoutVectors(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	text := make([]byte, maxLength)
	for _, c := range classes {
		plain := *c
		plain.set = NewSet(&c.table)
		// With the tables blank, vector code that ran anyway would be wrong.
		plain.set.vector = vectorTables{enabled: false}
		plain.fill(r, text, 20)
		plain.check(t, string(text))
	}
}
