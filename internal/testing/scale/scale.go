// Package scale says how many of its generated cases a test tries, by the
// environment variable TYRE_TESTS:
//
//	unset   a tenth of the full count
//	full    the full count
//	50      fifty times the full count, and likewise for any positive number
//
// Cases that were written by hand are never scaled.
//
// Call these functions within a test, and not to initialize a package's variable:
// only then does the go command see that a cached result depends on TYRE_TESTS.
package scale

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
)

// plain is the part of the full counts that keeps "go test ./..." under a minute on two cores.
const plain = 0.1

func factor() float64 {
	setting := os.Getenv("TYRE_TESTS")
	switch setting {
	case "":
		return plain
	case "full":
		return 1
	}
	f, err := strconv.ParseFloat(setting, 64)
	if err != nil || !(f > 0) || math.IsInf(f, 0) {
		panic(fmt.Sprintf(`TYRE_TESTS=%s is neither "full" nor a positive number: see docs/testing.md`, setting))
	}
	return f
}

// Count returns what this run makes of a full count, and at least 1. It serves both
// for a number of cases and for the least number of them that must be of some kind.
func Count(full int) int { return max(1, int(math.Round(float64(full)*factor()))) }

// Indexes returns, in order, those of the numbers below n that this run tries.
// They are the same in every run of one setting.
func Indexes(n int) []int {
	indexes := rand.New(rand.NewPCG(1, uint64(n))).Perm(n)[:min(n, Count(n))]
	slices.Sort(indexes)
	return indexes
}

// Sample returns the elements of all at its [Indexes].
func Sample[T any](all []T) (sample []T) {
	for _, i := range Indexes(len(all)) {
		sample = append(sample, all[i])
	}
	return sample
}
