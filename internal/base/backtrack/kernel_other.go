//go:build !(amd64 || arm64) || !gc || purego

package backtrack

type vectorStops struct{}

func newVectorStops(*step, bool) vectorStops { return vectorStops{} }

func kernelEnd(string) int { return -1 }

func runKernel[M Mark](*walk, *Buffers[M]) {}
