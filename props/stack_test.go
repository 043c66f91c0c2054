package props

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/base/backtrack"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/vm"
)

// The other properties reach the backtracker's match on the stack through the default
// engine, which hides whether it answered. These ask it directly.

// logCase returns a pattern such as people write for a log: fields between delimiters.
func (g *generator) logCase() spanCase {
	var expr strings.Builder
	for range 1 + g.Intn(6) {
		field := pick(g, `\S+`, `\S+`, `.*?`, `.*?`, `.*`, `.+?`, `[^"]*`, `[^ ]+`, `\w+`, `\d+`, `[-+]?\d+`, `\d{1,2}:\d\d(?:[.,]\d+)?`,
			`[A-Z]+`, `\pL+`, `(?:[^"\\]|\\.)*`, `GET|GETS|PUT`, `\d+(?:\.\d+){3}`, `[ab]{40,70}`, `.`, `\b\w*`,
			`\d{1,4}`, `[a-z]{0,5}`, `\w{2,66}`, `[\p{Han}a]*`, `.*?\b`, `\S{1,3}`, `(?:\d[a-z]?)?`, `a(?:b(?:bc?)?)?`)
		field = "(?P<" + g.groupName() + ">" + field + ")"
		delimiter := pick(g, ` `, ` `, ` +`, `\s+`, `\s*`, `: `, `,`, `" "`, `\] \[`, ``, `(?: |$)`)
		fmt.Fprintf(&expr, pick(g, `%s%s`, `%s%s`, `%s%s`, `(?:-|%s)%s`, `(?:%s%s)?`, `(?:%s%s)*`, `"%s"%s`), field, delimiter)
	}
	tree, err := syntax.Parse(expr.String(), syntax.Perl)
	if err != nil {
		panic(err)
	}
	inputs := g.inputs(tree, 12)
	for range 4 { // fields that outrun a vector
		inputs = append(inputs, g.draw(tree, 90))
	}
	return spanCase{plain(expr.String()), inputs}
}

// A servedCount counts the inputs that match, and those of them that it served.
type servedCount struct{ matching, served atomic.Int64 }

// check holds what backtrack.Match says to the reference's marks, and to package regexp.
func (n *servedCount) check(c spanCase) error {
	f, err := tyre.FromRegexp[spans](c.pattern)
	if err != nil {
		return err
	}
	o, err := newOracle(c.expr)
	if err != nil {
		return err
	}
	codec := codecOf(f)
	graph := backtrack.Of(codec.Program)
	reference, buffer := codec.Program.Using(vm.Threads), make([]vm.Mark, 1<<12)
	for _, input := range c.inputs {
		want := o.whole.FindStringSubmatchIndex(input)
		if want != nil {
			n.matching.Add(1)
		}
		graph.Forgive()
		buffers := backtrack.Buffers[vm.Mark]{Input: input, Marks: buffer, Choices: make([]backtrack.Choice, 4)}
		switch marked, outcome := backtrack.Match(graph, &buffers); outcome {
		case probe.Failed:
			if want != nil {
				return fmt.Errorf("input %q is ruled out, but package regexp has %v", input, want)
			}
		case probe.Matched:
			n.served.Add(1)
			var trail vm.Trail
			if !reference.Run(&trail, input, 0, vm.Goal{}) || !slices.Equal(buffer[:marked], trail.Marks) {
				return fmt.Errorf("input %q has marks %x, but the reference has %x", input, buffer[:marked], trail.Marks)
			}
			if names := slices.Sorted(slices.Values(o.names)); len(slices.Compact(names)) < len(o.names) {
				continue // groups that share a name, or have none, cannot be told apart in the value
			}
			if got := submatches(parseWhole(f, input)[0], o.names); !slices.Equal(got, want) {
				return fmt.Errorf("input %q has %v, but package regexp has %v", input, got, want)
			}
		}
	}
	return nil
}

func TestAMatchOnTheStackAgreesWithTheReferenceAndRegexp(t *testing.T) {
	for name, generate := range map[string]func(*generator) spanCase{
		"logs":        (*generator).logCase,
		"any pattern": func(g *generator) spanCase { return g.spanCase(grammar{groups: true}) },
	} {
		t.Run(name, func(t *testing.T) {
			var n servedCount
			property[spanCase]{cases: 500, generate: generate, simpler: spanCase.simpler, check: n.check}.holds(t)
			if served, matching := n.served.Load(), n.matching.Load(); 10*served < 9*matching {
				t.Errorf("it served only %d of %d matching inputs", served, matching)
			} else {
				t.Logf("it served %d of %d matching inputs", served, matching)
			}
		})
	}
}
