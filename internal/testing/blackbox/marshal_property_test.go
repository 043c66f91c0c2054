package tyre_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/scale"
)

// A parcel has one field for each way of setting text apart.
type parcel struct {
	ID     uint16         `tyre:"(\\d{5})!\\s+"`
	Quoted string         `tyre:"{:quoted} "`
	Either string         `tyre:"(\\w+!|{:quoted}) "`
	Word   *string        `tyre:"(-|{:word}) "`
	Size   int64          `tyre:"(-|{}) " default:"0"`
	Weight float64        `tyre:"{}kg "`
	Urgent tyre.Flag      `tyre:"(\\*)!?"`
	Stops  []string       `tyre:"\\[({},)*\\] "`
	Counts map[string]int `tyre:"({}={};)* "`
	Note   string         `tyre:"{}"`
}

func randomParcel(r *rand.Rand, text func() string) parcel {
	p := parcel{ID: uint16(r.Uint32()), Quoted: text(), Either: text(), Weight: r.NormFloat64(), Urgent: r.IntN(2) == 0, Note: text()}
	if r.IntN(2) == 0 {
		p.Word, p.Size, p.Counts = ptr(text()), int64(r.Uint64()), map[string]int{text(): r.Int(), text(): 0}
	}
	for range r.IntN(3) {
		p.Stops = append(p.Stops, text())
	}
	return p
}

func TestMarshalRoundTrips(t *testing.T) {
	f, r := tyre.Must(tyre.Compile[parcel]()), rand.New(rand.NewPCG(3, 5))
	from := func(pieces ...string) func() string {
		return func() (s string) {
			for range 1 + r.IntN(3) {
				s += pieces[r.IntN(len(pieces))]
			}
			return s
		}
	}
	ordinary := from("a", "Z", "7", "é", "_", "/", ".")
	awkward := from("a", "b", "c", "", " ", ",", ";", "=", "-", `"`, `\`, "] ", "\n", "\r", "\xff")
	written := func(p parcel) bool {
		text, err := f.Marshal(p)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "tyre: parcel.") {
				t.Fatalf("%+v: the error names no field: %v", p, err)
			}
			return false
		}
		back, err := f.Parse(text)
		if err != nil || !reflect.DeepEqual(back, p) || strings.Contains(text, "\n") {
			t.Fatalf("%q is read back differently: %v\n%s", text, err, cmp.Diff(p, back))
		}
		return true
	}
	rounds := scale.Count(2000)
	refusals := 0
	for range rounds {
		p := randomParcel(r, ordinary)
		if !written(p) {
			t.Fatalf("an ordinary value is refused: %+v", p)
		}
		if p.Quoted, p.Either = awkward(), awkward(); !written(p) {
			t.Fatalf("a value that its format can quote is refused: %+v", p)
		}
		if p.Stops = []string{ordinary() + "," + ordinary()}; written(p) {
			t.Fatalf("a separator is let through: %+v", p)
		}
		if !written(randomParcel(r, awkward)) {
			refusals++
		}
	}
	if refusals == 0 || refusals == rounds {
		t.Errorf("%d of %d awkward values are refused; the test needs both kinds", refusals, rounds)
	}
}

// rewrites checks, for a pattern that fits T, that the value in input and the
// given one are each either refused or read back as they were.
func rewrites[T any](t *testing.T, pattern, input string, given T) {
	f, err := tyre.Literal[T](pattern)
	if err != nil {
		return
	}
	values := []T{given}
	if v, err := f.Parse(input); err == nil {
		values = append(values, v)
	}
	for _, v := range values {
		back := v // fields that the pattern does not name are no part of the format
		if text, err := f.Marshal(v); err != nil {
			if text != "" || !strings.HasPrefix(err.Error(), "tyre: ") {
				t.Errorf("%s: %#v gives %q, %v", pattern, v, text, err)
			}
		} else if err := f.Unmarshal(text, &back); err != nil || !reflect.DeepEqual(back, v) {
			t.Errorf("%s: %#v is written as %q, which reads as %#v, %v", pattern, v, text, back, err)
		}
	}
}

func FuzzMarshal(f *testing.F) {
	for _, pattern := range []string{
		`{}(,{})*`, `(-|\w+!|{:quoted})\s*`, `(\d{2,3}!\b ?)+`, `({}={};)*`, `((-|{}) )*`, `(a*[bc](\d)?)!`,
		`(?<a>{b}:(?<c>\d+)?)`, `({a}|{b},)*?(?m)$\s^{c}?`, `{:hex}|{:word}`, `({k})`,
	} {
		f.Add(pattern, "1,2", 12)
		f.Add(pattern, "a=-;\"b\" ", -1)
	}
	type structure struct {
		N tyre.Count
		C tyre.Char
		D *tyre.Char
	}
	f.Fuzz(func(t *testing.T, pattern, s string, n int) {
		if len(pattern) > 80 || len(s) > 200 {
			t.Skip()
		}
		head, tail := s[:len(s)/2], s[len(s)/2:]
		rewrites(t, pattern, s, &s)
		rewrites(t, pattern, s, []string{head, tail})
		rewrites(t, pattern, s, []*int{&n, nil, &n})
		rewrites(t, pattern, s, keyValue{head, tail})
		rewrites(t, pattern, s, map[string]string{"a": head, "b": tail})
		rewrites(t, pattern, s, map[string][]string{"a": {s}, "b": {head, tail}})
		rewrites(t, pattern, s, tyre.Either[int, string]{Left: n})
		rewrites(t, pattern, s, structure{N: tyre.Count(n % 8), C: 'b'})
	})
}
