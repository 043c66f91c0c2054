package unparse_test

import (
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/codec/unparse"
	"github.com/tyre/tyre/internal/testing/scale"
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomPattern(r *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(r, `{}`, `{}`, `{}`, `\d+!`, `\w\w!`, `{:quoted}`, `,`, `-`, `\s*`, `;?`, `\b`)
	}
	a, b := randomPattern(r, r.IntN(depth)), randomPattern(r, r.IntN(depth))
	return pick(r, a+b, a+" "+b, a+","+b, "("+a+"|"+b+")", "("+a+")?"+b, "("+a+b+")*", "("+a+";)*?"+b, "("+a+",){1,2}")
}

// agree checks the values that a draft can write, and returns how many it did.
func agree[T any](t *testing.T, pattern string, values ...T) (drafted int) {
	f, err := tyre.Literal[T](pattern)
	if err != nil {
		return 0
	}
	c := (*core.Handle[T])(f).Codec()
	for _, v := range values {
		if got, ok := unparse.Draft(c, reflect.ValueOf(&v).Elem()); ok {
			drafted++
			if want, err := unparse.Search(c, reflect.ValueOf(&v).Elem()); got != want || err != nil {
				t.Errorf("%s: %#v: the draft is %q, but the search gives %q, %v", pattern, v, got, want, err)
			}
		}
	}
	return drafted
}

func TestDraftIsWhatTheSearchWouldWrite(t *testing.T) {
	type mixed struct {
		N int `default:"1"`
		S *string
	}
	r, word, drafted := rand.New(rand.NewPCG(1, 2)), "ab", 0
	for range scale.Count(1000) {
		pattern := randomPattern(r, 3)
		drafted += agree(t, pattern, nil, []int{12}, []int{12, 3}, []int{1, -2, 34})
		drafted += agree(t, pattern, []string{"ab"}, []string{"a,b", "-"}, []string{"", "12"})
		drafted += agree(t, pattern, mixed{1, nil}, mixed{1, &word}, mixed{23, &word})
		drafted += agree(t, pattern, []*string{&word, nil, &word})
		drafted += agree(t, pattern, map[string]int{"b": 1, "ab": 22})
		drafted += agree[any](t, pattern, "ab", nil)
	}
	if drafted < scale.Count(1000) {
		t.Errorf("only %d values were drafted", drafted)
	}
}

// A run reads its fields by their offsets.
func TestRunsFindTheirFields(t *testing.T) {
	type (
		name   string
		moment time.Time
		inner  struct {
			Small int8
			Name  name
		}
		record struct {
			Skipped [3]byte
			When    moment
			In      inner
			Last    string
		}
	)
	const pattern = `\[{When:DateOnly}\] (?<In.Small>\d\d) {In.Name:word}: {Last}`
	when := moment(time.Date(2024, 3, 5, 0, 0, 0, 0, time.UTC))
	v := record{When: when, In: inner{12, "a"}, Last: "b c"}
	f := tyre.Must(tyre.Literal[record](pattern))
	got, ok := unparse.Draft((*core.Handle[record])(f).Codec(), reflect.ValueOf(&v).Elem())
	if want := "[2024-03-05] 12 a: b c"; !ok || got != want {
		t.Errorf("the draft is %q, %v, want %q", got, ok, want)
	}
	misread := record{When: when, In: inner{12, "a: x"}, Last: "b"}
	if text, err := f.Marshal(misread); err == nil {
		t.Errorf("%q would be read back as another value", text)
	}
}
