// Package probe lets the rest of this module see how package vm found a match,
// which is no part of that package's API.
package probe

import "github.com/tyre/tyre/internal/base/stack"

// A Report describes the last run that used a vm.Trail.
type Report struct {
	// Stack holds the value of the match, if the Pike VM found it.
	Stack stack.Stack
}

// A Holder is embedded in vm.Trail. It gives that type no exported name.
type Holder struct{ held Report }

func (h *Holder) report() *Report { return &h.held }

// Of returns the report in a *vm.Trail.
func Of(trail interface{ report() *Report }) *Report { return trail.report() }
