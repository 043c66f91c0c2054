package core

import (
	"reflect"
	"testing"

	"github.com/tyre/tyre/internal/straight"
)

// The store would write one type's fields into the other's memory.
func TestHandlesOfDifferentTypesDoNotConvert(t *testing.T) {
	if reflect.TypeFor[*Handle[int]]().ConvertibleTo(reflect.TypeFor[*Handle[*int]]()) {
		t.Error("(*Handle[*int])(handleOfInt) compiles")
	}
}

func TestBackoff(t *testing.T) {
	var b backoff
	tried := func(outcome func(i int) straight.Outcome) (n int) {
		for i := range 1000 {
			if !b.skips() {
				b.note(outcome(i))
				n++
			}
		}
		return n
	}
	seldom := func(i int) straight.Outcome {
		if i%10 == 0 {
			return straight.GaveUp
		}
		return straight.Matched
	}
	if n := tried(seldom); n != 1000 {
		t.Errorf("where one input in ten is in vain, %d of 1000 are tried", n)
	}
	if n := tried(func(int) straight.Outcome { return straight.GaveUp }); n > 25 {
		t.Errorf("where all are in vain, %d of 1000 are tried", n)
	}
	if n := tried(func(int) straight.Outcome { return straight.NoMatch }); n < 930 {
		t.Errorf("once the input has changed, %d of 1000 are tried", n)
	}
}
