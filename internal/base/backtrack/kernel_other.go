//go:build !(amd64 || arm64) || !gc || purego || race

package backtrack

// The race detector would not see a kernel load a step's status, and so would take
// the Go code's later reads of that step for a race.

type vectorStops struct{}

func newVectorStops(*step, bool) vectorStops { return vectorStops{} }

func kernelEnd(string) int { return -1 }

func runKernel[M Mark](*walk, *Buffers[M]) {}
