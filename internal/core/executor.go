package core

import (
	"fmt"

	"github.com/tyre/tyre/internal/base/backtrack"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/store"
	"github.com/tyre/tyre/vm"
)

// This file matches whole inputs with the marks on the stack, which saves taking
// a session. What the backtracker cannot decide there, a session does.

// The buffer of marks is cleared for each input, so it has two sizes.
const (
	fewMarks  = 64
	manyMarks = 160
)

// DecodeLocal tries to build the value of the whole of input in a zero variable
// of the caller's. Unless the outcome is probe.Matched, it has not touched the
// variable, and unless it is probe.Failed, a session must decide.
// It requires c.Store.Local().
func (c *Codec) DecodeLocal(input string, dst store.Variable) (probe.Outcome, *store.Error) {
	var marks []vm.Mark
	switch {
	case c.graph == nil:
		return probe.NotTried, nil
	case c.graph.RulesOut(input):
		return probe.Failed, nil
	case 2*len(c.Funcs) < fewMarks:
		marks = make([]vm.Mark, fewMarks)
	default:
		marks = make([]vm.Mark, manyMarks)
	}
	marked, outcome := backtrack.Match(c.graph, input, marks)
	if outcome != probe.Matched {
		return outcome, nil
	}
	return outcome, c.Store.BuildLocal(dst, input, marks[:marked])
}

// Match reports whether the whole of input matches.
func (c *Codec) Match(input string) bool {
	if c.graph != nil {
		if c.graph.RulesOut(input) {
			return false
		}
		if _, outcome := backtrack.Match(c.graph, input, make([]vm.Mark, fewMarks)); !outcome.GaveUp() {
			return outcome == probe.Matched
		}
	}
	s := c.Acquire()
	matched := s.Run(input, 0, vm.Goal{NoMarks: true})
	c.Release(s)
	return matched
}

// Executor says, for people, which executor matches the whole of a sample, and
// why if that is not the fastest. Without a sample it names the one that is tried first.
func (c *Codec) Executor(sample ...string) string {
	const fastest = "the backtracker"
	if len(sample) == 0 {
		return fastest
	}
	var trail vm.Trail
	c.matcher.Run(&trail, sample[0], 0, vm.Goal{})
	report := probe.Of(&trail)
	switch {
	case !report.Backtracker.GaveUp():
		return fastest
	case !report.DFA.GaveUp():
		return fmt.Sprintf("the DFA for this input; %s gave up because %v", fastest, report.Backtracker)
	}
	return fmt.Sprintf("the Pike VM for this input; %s gave up because %v, and the DFA because %v", fastest, report.Backtracker, report.DFA)
}
