package straight

import "github.com/tyre/tyre/vm"

// StepMarks yields the marks of every step.
func (p *Path) StepMarks(yield func([]vm.Mark) bool) {
	seen := map[*fork]bool{nil: true, p.start: true}
	for forks := []*fork{p.start}; len(forks) > 0; forks = forks[1:] {
		for i := range forks[0].steps {
			for s := &forks[0].steps[i]; s != nil; s = s.plain {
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
