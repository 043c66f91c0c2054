//go:build !(amd64 || arm64) || !gc || purego

package backtrack

const hasKernel = false

type vectorStops struct{}

func newVectorStops(*step, bool) vectorStops { return vectorStops{} }

func runKernel[M Mark](*walk, string, []M, []choice) {}
