// Package props holds no code, only the tests that compare package tyre with
// package regexp, and its executors with each other, on generated patterns,
// types and inputs and on public corpora.
//
// The tests are seeded, so a run repeats exactly. These try more:
//
//	TYRE_TESTS=50 go test ./props -seed 7   # other cases, and fifty times the full count
//	go test ./props -exhaustive             # the whole of each corpus
//
// The fuzz targets are FuzzPattern, FuzzTags and FuzzExecutors. Without a limit
// on minimizing, that takes most of a short run:
//
//	go test ./props -run '^$' -fuzz FuzzExecutors -fuzzminimizetime 10x
package props
