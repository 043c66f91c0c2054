package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre"
)

// A paperCase is one of the four benchmarks of Kammar and Marek's "Idris TyRE",
// at some size, with tyre's pattern and regexp's expression for it.
type paperCase struct{ pattern, expr, input string }

// An allowance over ten leaves room for the caches that a larger case outgrows.
// Quadratic growth would show as a hundred.
const paperSize, linearGrowth = 1000, 15

const countedStar = `(a*)!`

func paperWorkloads() (workloads []workload) {
	as := func(n int) string { return strings.Repeat("a", n) }
	for _, family := range []struct {
		name         string
		patternGrows bool
		at           func(n int) paperCase
	}{
		{"concatenation", true, func(n int) paperCase { return paperCase{"(" + as(n) + ")!", "(" + as(n) + ")", as(n)} }},
		{"star", false, func(n int) paperCase { return paperCase{countedStar, `(a*)`, as(n)} }},
		{"nested-star", false, func(n int) paperCase { return paperCase{`((a*c)|a)!*b`, `((?:a*c|a)*)b`, as(n) + "b"} }},
		{"alternatives", true, func(n int) paperCase {
			alternatives := "(" + strings.Repeat("a|", n-1) + "a)"
			return paperCase{alternatives + "!", alternatives, "a"}
		}},
	} {
		small, large := family.at(paperSize), family.at(10*paperSize)
		if !family.patternGrows {
			workloads = append(workloads, growth("paper/"+family.name, small, large, paperCase.counting)...)
			continue
		}
		workloads = slices.Concat(workloads,
			growth("paper/"+family.name, small, large, paperCase.keeping),
			growth("paper/"+family.name+"-compile", small, large, paperCase.compiling))
	}
	return workloads
}

// growth runs a case at both sizes, and the larger beside the smaller.
func growth(name string, small, large paperCase, contestants func(paperCase) ([]contestant, error)) []workload {
	return []workload{
		{name: fmt.Sprint(name, "/", paperSize), unit: "input", contestants: func() ([]contestant, error) { return contestants(small) }},
		{name: fmt.Sprint(name, "/", 10*paperSize), unit: "input", contestants: func() ([]contestant, error) {
			atSmall, errSmall := contestants(small)
			atLarge, errLarge := contestants(large)
			if err := cmp.Or(errSmall, errLarge); err != nil {
				return nil, err
			}
			atSmall[0].name = fmt.Sprint("tyre at ", paperSize)
			return append(atLarge, atSmall[0].yardstick().within(linearGrowth)), nil
		}},
	}
}

func (c paperCase) regexpText() func(string, *string) error {
	return submatching("^"+c.expr+"$", func(m []string, v *string) error { *v = m[0]; return nil })
}

func (c paperCase) keeping() ([]contestant, error) {
	format, err := tyre.Literal[string](c.pattern)
	input := []string{c.input}
	return []contestant{decoding("tyre", input, format.Unmarshal), decoding(baseline, input, c.regexpText()).beatenBy(1)}, err
}

// counting has regexp measure its group, as it cannot count the turns of a loop.
func (c paperCase) counting() ([]contestant, error) {
	target := 1.0
	if c.pattern == countedStar {
		target = 20
	}
	format, err := tyre.Literal[tyre.Count](c.pattern)
	input := []string{c.input}
	return []contestant{
		decoding("tyre", input, format.Unmarshal),
		decoding(baseline, input, submatching("^"+c.expr+"$", func(m []string, v *tyre.Count) error {
			*v = tyre.Count(len(m[0]))
			return nil
		})).beatenBy(target),
	}, err
}

// compiling includes the building of the machine, as the paper's figures do.
func (c paperCase) compiling() ([]contestant, error) {
	input := []string{c.input}
	return []contestant{
		decoding("tyre", input, func(s string, v *string) error {
			format, err := tyre.Literal[string](c.pattern)
			if err != nil {
				return err
			}
			return format.Unmarshal(s, v)
		}),
		decoding(baseline, input, func(s string, v *string) error { return c.regexpText()(s, v) }),
	}, nil
}
