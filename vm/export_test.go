package vm

import "testing"

// LimitDFA makes DFA caches overflow at size bytes for the rest of a test.
func LimitDFA(t *testing.T, size int) {
	old := maxDFABytes
	t.Cleanup(func() { maxDFABytes = old })
	maxDFABytes = size
}

// Prefilter returns the text that a search looks for first.
func (p *Program) Prefilter() (anchored bool, prefix, inner string) {
	f := newPrefilter(p)
	return f.anchored, f.prefix, f.inner
}

// Size returns about how many elements the buffers of t hold.
func (t *Trail) Size() int {
	size := cap(t.Marks) + cap(t.steps)
	if t.pike != nil {
		size += cap(t.pike.paths.links)
	}
	return size
}
