//go:build gc && !purego

package scan

// Every arm64 processor has NEON.
const hasVectors = true

// Its table lookup needs the high nibble masked off, so distinct members would save little.
const usesDistinct = false
