//go:build gc && !purego

package scan

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestDetectionAgreesWithLinux(t *testing.T) {
	info, err := os.ReadFile("/proc/cpuinfo")
	if err != nil {
		t.Skip(err)
	}
	if want := slices.Contains(strings.Fields(string(info)), "avx2"); detectAVX2() != want {
		t.Errorf("detectAVX2() = %v", !want)
	}
}

func TestGODEBUG(t *testing.T) {
	for godebug, off := range map[string]bool{
		"":                        false,
		"gctrace=1,cpu.avx2=off":  true,
		"cpu.avx=off":             true,
		"cpu.all=off":             true,
		"cpu.avx2=off,cpu.all=on": false,
		"cpu.avx512f=off":         false,
	} {
		if turnsOffAVX2(godebug) != off {
			t.Errorf("GODEBUG=%s: off is %v", godebug, !off)
		}
	}

	const setting = "cpu.avx2=off"
	if os.Getenv("GODEBUG") == setting {
		if HasAVX2() || NewSet(new([256]bool)).vector.enabled {
			t.Error("AVX2 is on")
		}
		return
	}
	again := exec.Command(os.Args[0], "-test.run=^TestGODEBUG$")
	again.Env = append(os.Environ(), "GODEBUG="+setting)
	if out, err := again.CombinedOutput(); err != nil {
		t.Errorf("with GODEBUG=%s: %v\n%s", setting, err, out)
	}
}

func TestLongTextIsScannedInPieces(t *testing.T) {
	set := NewSet(&[256]bool{'x': true})
	for _, stop := range []int{0, maxScan - 1, maxScan, maxScan + 1, 2 * maxScan, 3*maxScan - 1, 3 * maxScan} {
		text := (strings.Repeat("a", stop) + strings.Repeat("x", 3*maxScan))[:3*maxScan]
		if got := set.Index(text, 0); got != stop {
			t.Errorf("got %d, want %d", got, stop)
		}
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
