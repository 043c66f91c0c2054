//go:build gc && !purego

package scan

import (
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestDetectionAgreesWithLinux(t *testing.T) {
	info, err := os.ReadFile("/proc/cpuinfo")
	if err != nil {
		t.Skip(err)
	}
	if want := slices.Contains(strings.Fields(string(info)), "avx2"); hasAVX2 != want {
		t.Errorf("hasAVX2 = %v, want %v", hasAVX2, want)
	}
}

func TestWithoutAVX2(t *testing.T) {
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
