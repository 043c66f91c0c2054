//go:build gc && !purego

package scan

import (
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
		if HasVectors() || NewSet(new([256]bool)).vector.enabled {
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
