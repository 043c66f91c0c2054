// Package slab allocates small values several at a time. Compiling a format makes
// hundreds of tree nodes that live and die together, and an allocation for each
// would take longer than the rest of the work.
package slab

// A Slab hands out zero values of type T from blocks. Whoever keeps one value
// keeps its whole block alive. The zero Slab is ready to use.
type Slab[T any] struct {
	free []T
	used int
}

// A block is half as long as all before it, within these bounds, so little of
// the last one is wasted.
const shortestBlock, longestBlock = 4, 64

// Make returns n zero values, as make does. Appending to them copies them.
func (s *Slab[T]) Make(n int) []T {
	if n > len(s.free) {
		s.free = make([]T, max(n, min(s.used/2, longestBlock), shortestBlock))
	}
	values := s.free[:n:n]
	s.free = s.free[n:]
	s.used += n
	return values
}

// New returns a pointer to a copy of v.
func (s *Slab[T]) New(v T) *T {
	p := &s.Make(1)[0]
	*p = v
	return p
}

// Of returns a copy of values.
func (s *Slab[T]) Of(values ...T) []T {
	copied := s.Make(len(values))
	copy(copied, values)
	return copied
}
