package backtrack

// StepMarks yields the marks of every step that has been built.
func (g *Graph) StepMarks(yield func([]uint64) bool) {
	seen := map[*fork]bool{nil: true, &g.atStart: true}
	for forks := []*fork{&g.atStart}; len(forks) > 0; forks = forks[1:] {
		for i := range forks[0].steps {
			s := &forks[0].steps[i]
			if s.status.Load() == unbuilt {
				continue
			}
			for ; s != nil; s = s.plain {
				if !yield(s.marks) {
					return
				}
				if !seen[s.next] {
					seen[s.next], forks = true, append(forks, s.next)
				}
			}
		}
	}
}
