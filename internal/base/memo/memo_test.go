package memo

import (
	"errors"
	"testing"
)

func TestTable(t *testing.T) {
	var squares Table[int, int]
	calls := 0
	check := func(n, wantCalls int) {
		t.Helper()
		got, err := squares.Get(n, func() (int, error) { calls++; return n * n, nil })
		if got != n*n || err != nil || calls != wantCalls {
			t.Fatalf("Get(%d) = %d, %v after %d calls, want %d calls", n, got, err, calls, wantCalls)
		}
	}
	failure := errors.New("no")
	if _, err := squares.Get(3, func() (int, error) { return 0, failure }); err != failure {
		t.Errorf("got error %v, want %v", err, failure)
	}
	check(3, 1)
	check(3, 1)
	for n := range 3 * maxEntries {
		check(10+n, 2+n)
		check(10+n, 2+n) // a full table still takes what is new
	}
	if len(squares.values) > maxEntries {
		t.Errorf("it holds %d values", len(squares.values))
	}
}
