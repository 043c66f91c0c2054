package count

import (
	"testing"

	"github.com/tyre/tyre/compile"
)

func TestPerMatch(t *testing.T) {
	node := func(op compile.Op, subs ...*compile.Regex) *compile.Regex {
		return &compile.Regex{Op: op, Subs: subs}
	}
	repeat := func(re *compile.Regex, least, most int) *compile.Regex {
		return &compile.Regex{Op: compile.Rep, Min: least, Max: most, Subs: []*compile.Regex{re}}
	}
	a := &compile.Regex{Op: compile.MatchChar, Class: []rune{'a', 'a'}}
	characters := func(re *compile.Regex) (Range, bool) {
		if re.Op == compile.MatchChar {
			return Exactly(1), false
		}
		return Range{}, re.Op != compile.Ignore
	}
	for _, c := range []struct {
		re   *compile.Regex
		want Range
	}{
		{node(compile.Concat, a, repeat(node(compile.Alt, node(compile.Concat, a, a), a), 2, 2)), Range{3, 5}},
		{repeat(a, 2, compile.Unbounded), Range{2, Many}},
		{repeat(node(compile.Empty), 0, compile.Unbounded), Range{}},
		{repeat(repeat(a, 0, compile.Unbounded), 0, 0), Range{}},
		{repeat(repeat(repeat(repeat(a, 1000, 1000), 1000, 1000), 1000, 1000), 1000, 1000), Exactly(Many)},
		{node(compile.Concat, a, node(compile.Ignore, a)), Exactly(1)},
	} {
		if got := PerMatch(c.re, characters); got != c.want {
			t.Errorf("`%v` has %v characters, want %v", c.re, got, c.want)
		}
	}
}
