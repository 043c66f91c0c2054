package closure

import (
	"slices"
	"strconv"
	"testing"
)

func TestFollowTakesEachStateOnceByItsBestPath(t *testing.T) {
	// State 1 is silent, and has an edge to itself. The others read.
	edges := [][]int{0: {2, 1, 3}, 1: {1, 3, 2, 4}, 4: nil}
	w := NewWalker(len(edges), func(_ string, to int) int { return to })
	var got []string
	follow := func() {
		w.Follow("0", edges[0], func(path string, to int) (string, []int) {
			path += strconv.Itoa(to)
			if to != 1 {
				got = append(got, path)
			}
			return path, edges[to]
		})
	}
	follow()
	follow() // finds nothing more
	w.Advance()
	follow()
	if want := []string{"02", "013", "014", "02", "013", "014"}; !slices.Equal(got, want) {
		t.Errorf("got the paths %v, want %v", got, want)
	}
}
