package slab

import (
	"slices"
	"testing"
)

func TestValuesAreApart(t *testing.T) {
	var s Slab[int]
	var lists [][]int
	for n := range 2 * longestBlock {
		list := s.Of(slices.Repeat([]int{n}, n%7+n/100*longestBlock)...)
		lists = append(lists, append(list, n)) // must not reach into the next
		*s.New(0) = -1
	}
	for n, list := range lists {
		if slices.Min(list) != n || slices.Max(list) != n {
			t.Errorf("list %d is %v", n, list)
		}
	}
}
