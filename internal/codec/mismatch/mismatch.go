// Package mismatch works out why an input does not match a machine, and puts it in words.
//
// Take `{name} {count}` and the input "bob 12 x". One path through the machine
// reads "bob" as the name and "12" as the count, and fails at byte 6. Others let
// the name go on over the spaces, and fail later, at the x and at the end. The
// work is to choose the failure that a person would point to.
//
//	threads.go   follows all paths, and finds each failure
//	blame.go     keeps the best of those
//	words.go     says what was expected there: "a sign or a digit"
//	elements.go  says in which element of a list: Rows[1].Count
package mismatch

import (
	"slices"
	"strings"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/vm"
)

// A Report says how far an input got.
type Report struct {
	Name     string   // of the part that is to blame
	Element  string   // the same with the indexes of its elements: Rows[1].Count
	Offset   int      // where that part stopped matching
	Expected []string // what would have let it go on, in words
}

// Explain reports on an input that does not match m, whose functions are funcs,
// as a whole or as a prefix. It takes linear time, but is much slower than matching.
func Explain(m *vm.Machine, funcs []compile.Func, input string) Report {
	d := newDiagnosis(m, funcs, input)
	d.run()
	report := Report{Name: d.best.site.Name, Offset: d.best.offset, Expected: d.expected()}
	// If Request.Method and Request.Path fail alike, Request is to blame.
	for _, name := range d.failedIn {
		report.Name = commonPath(report.Name, name)
	}
	lineStart := strings.LastIndexByte(input[:report.Offset], '\n') + 1
	report.Element = d.best.place.indexed(report.Name, lineStart)
	return report
}

// SpellsNewline reports whether m is for a text of several lines, and does not merely allow one.
func SpellsNewline(m *vm.Machine) bool {
	return slices.ContainsFunc(m.States, func(s vm.State) bool {
		char, isOne := charset.Set(s.Class).Only()
		return isOne && char == '\n'
	})
}

// commonPath returns the innermost field that has both a and b within it.
func commonPath(a, b string) string {
	for !isWithin(b, a) {
		a = a[:max(strings.LastIndexByte(a, '.'), 0)]
	}
	return a
}

// isWithin reports whether field is outer or lies in it. All lie in "", the whole value.
func isWithin(field, outer string) bool {
	return outer == "" || strings.HasPrefix(field+".", outer+".")
}
