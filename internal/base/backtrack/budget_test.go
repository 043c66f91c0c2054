package backtrack

import "testing"

// The lots are random, so the bounds are those that fail less than once in a billion runs.
func TestBackoff(t *testing.T) {
	const inputs = 100_000
	var b backoff
	tried := func(wasted func(i int) bool) (n int) {
		for i := range inputs {
			if !b.skips() {
				b.note(wasted(i))
				n++
			}
		}
		return n
	}
	if n := tried(func(i int) bool { return i%10 == 0 }); n != inputs {
		t.Errorf("where one input in ten is in vain, %d are tried", n)
	}
	if n := tried(func(int) bool { return true }); n > inputs/40 {
		t.Errorf("where all are in vain, %d are tried", n)
	}
	if n := tried(func(int) bool { return false }); n < inputs*98/100 {
		t.Errorf("once the input has changed, %d are tried", n)
	}
}
