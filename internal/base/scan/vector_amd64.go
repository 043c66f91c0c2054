//go:build gc && !purego

package scan

import (
	"os"
	"strings"
)

var hasVectors = detectAVX2() && !turnsOffAVX2(os.Getenv("GODEBUG"))

const usesDistinct = true

// turnsOffAVX2 reads GODEBUG as the runtime does: the last setting of a feature wins.
func turnsOffAVX2(godebug string) bool {
	var avxOff, avx2Off bool
	for setting := range strings.SplitSeq(godebug, ",") {
		feature, value, _ := strings.Cut(setting, "=")
		if value != "on" && value != "off" {
			continue
		}
		if feature == "cpu.avx" || feature == "cpu.all" {
			avxOff = value == "off"
		}
		if feature == "cpu.avx2" || feature == "cpu.all" {
			avx2Off = value == "off"
		}
	}
	return avxOff || avx2Off
}

// detectAVX2 reports whether the processor has AVX2 and the operating system
// saves its registers.
func detectAVX2() bool {
	const (
		osxsaveAndAVX = 1<<27 | 1<<28 // leaf 1, ECX
		xmmAndYMM     = 1<<1 | 1<<2   // XCR0
		avx2          = 1 << 5        // leaf 7, EBX
	)
	if maxLeaf, _, _ := cpuid(0); maxLeaf < 7 {
		return false
	}
	// XGETBV faults without OSXSAVE.
	if _, _, ecx := cpuid(1); ecx&osxsaveAndAVX != osxsaveAndAVX || xcr0()&xmmAndYMM != xmmAndYMM {
		return false
	}
	_, ebx, _ := cpuid(7)
	return ebx&avx2 != 0
}

func cpuid(leaf uint32) (eax, ebx, ecx uint32)

func xcr0() uint32
