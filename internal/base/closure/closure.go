// Package closure follows the silent edges of a machine to the states that read
// next, which are its epsilon closure. After the a of `a(b|c?)d`, they are the
// states for b, c and d, in that order of priority.
//
// Whatever analyses a machine uses this. The Pike VM has its own walk, because it
// is the reference and its inner loop, and so has the backtracker, which follows
// the edges for all next bytes at once.
package closure

// A Walker follows edges as the Pike VM does: depth first, in order of priority,
// entering no state twice at one position in the input. A Path is what the
// caller wants to know of the edges taken so far.
type Walker[Path, Edge any] struct {
	target    func(Path, Edge) int
	enteredAt []int // by state: the last position at which it was entered
	position  int
}

// NewWalker returns a Walker for that many states. Of those, target returns the
// one that an edge enters.
func NewWalker[Path, Edge any](states int, target func(Path, Edge) int) *Walker[Path, Edge] {
	return &Walker[Path, Edge]{target: target, enteredAt: make([]int, states), position: 1}
}

// Advance goes on to another position, at which no state has been entered.
func (w *Walker[Path, Edge]) Advance() { w.position++ }

// Follow calls enter for each of edges whose state has not been entered yet. To
// pass through a silent state, enter returns the longer path and that state's edges.
func (w *Walker[Path, Edge]) Follow(path Path, edges []Edge, enter func(Path, Edge) (Path, []Edge)) {
	for _, edge := range edges {
		state := w.target(path, edge)
		if w.enteredAt[state] == w.position {
			continue
		}
		w.enteredAt[state] = w.position
		if longer, further := enter(path, edge); len(further) > 0 {
			w.Follow(longer, further, enter)
		}
	}
}
