package store_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre"
)

// Package props holds the store to the reference on generated types. These tests
// are about its shortcuts. Each decodes several times, because the first input of
// a format is built in a session, and later ones on the stack.

func TestDefaultsShareNoMemory(t *testing.T) {
	type record struct {
		Size  *int    `tyre:"(-|{}) " default:"7"`
		Data  []byte  `tyre:"(-|{:word}) " default:"abc"`
		Ratio float64 `tyre:"-|{}" default:"-0"`
	}
	f := tyre.Must(tyre.Compile[record]())
	for range 3 {
		v, err := f.Parse("- - -")
		if err != nil || *v.Size != 7 || string(v.Data) != "abc" || !math.Signbit(v.Ratio) {
			t.Fatalf("got %+v, %v", v, err)
		}
		*v.Size, v.Data[0] = 8, 'x'
	}
}

// A short number is read as the word that ends with it, so it may not end before the eighth byte.
func TestNumbersOfEveryLengthAtEveryOffset(t *testing.T) {
	f := tyre.Must(tyre.Literal[[]int32](`x*{}(,{})*`))
	for offset := range 10 {
		for n := int32(9); n < 1e9; n = n*10 + n%7 {
			input := fmt.Sprintf("%s%d,-%[2]d,%[2]d", strings.Repeat("x", offset), n)
			if got, err := f.Parse(input); err != nil || !slices.Equal(got, []int32{n, -n, n}) {
				t.Errorf("%s: got %v, %v", input, got, err)
			}
			if n > 2e8 {
				break
			}
		}
	}
	small := tyre.Must(tyre.Literal[[]int8](`{}(,{})*`))
	for range 2 {
		if got, err := small.Parse("1,2,3,4,127,128"); err == nil {
			t.Errorf("128 fits an int8: %v", got)
		}
	}
}

func TestAFailureLeavesTheTargetAlone(t *testing.T) {
	type record struct {
		Name string `tyre:"{:word} "`
		Size uint8  `tyre:"{}"`
	}
	f, v := tyre.Must(tyre.Compile[record]()), record{"kept", 1}
	for range 3 {
		if err := f.Unmarshal("overwritten 300", &v); err == nil || v != (record{"kept", 1}) {
			t.Fatalf("got %+v, %v", v, err)
		}
	}
}

// A word is not checked again, unless its pattern could have let white space in.
func TestAWordIsCheckedWhereTheMatchHasNot(t *testing.T) {
	for _, pattern := range []string{`(?<a:word>.+)`, `(?<a:word>\S*) b`} {
		f, err := tyre.Literal[map[string]string](pattern)
		if err != nil {
			t.Fatal(err)
		}
		for range 2 {
			if got, err := f.Parse(" b"); err == nil {
				t.Errorf("%s: got %q", pattern, got)
			}
		}
	}
}
