package gostruct

import (
	"fmt"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/closure"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// This file proves that two formats cut every input into the same fields. It runs
// both machines side by side as the Pike VM would, on all inputs at once. It need not
// know where a thread has opened and closed its fields, only which threads have done
// so at the same places. That leaves finitely many situations, and it visits each.

// A thread is a state that a machine may be in.
type thread struct {
	state   int
	history int // the same for threads that have opened and closed the same fields at the same places
}

// A situation is the threads of both machines after some input, each in order of priority.
type situation [2][]thread

// maxSituations bounds the time of a proof. Their number is exponential for
// a pattern such as [ab]*a[ab]{20}.
const maxSituations = 20_000

// readsAllOf reports whether v matches every input that model does, and gives each
// field the same text. It says no if it cannot tell.
func readsAllOf(v, model *plan.Value) bool {
	machines := [2]*machine{machineOf(model), machineOf(v)}
	if machines[0] == nil || machines[1] == nil {
		return false
	}
	start := []thread{{state: vm.Start}}
	todo := []situation{advance(machines, situation{start, start})}
	seen := map[string]bool{}
	for ; len(todo) > 0; todo = todo[1:] {
		now := todo[0]
		winner := slices.IndexFunc(now[0], func(t thread) bool { return t.state == vm.Accept })
		if winner >= 0 && !slices.Contains(now[1], now[0][winner]) || len(seen) > maxSituations {
			return false
		}
		for _, readers := range readersOf(machines, now) {
			if key := fmt.Sprint(readers); !seen[key] {
				seen[key] = true
				todo = append(todo, advance(machines, readers))
			}
		}
	}
	return true
}

type machine struct {
	*vm.Machine
	funcs  []compile.Func
	walker *closure.Walker[past, vm.Edge]
}

// A past is the history of a thread, and the fields that it has opened and closed since.
type past struct {
	history int
	events  string
}

// machineOf returns nil if v is too large, or has an assertion, which depends on more than the next character.
func machineOf(v *plan.Value) *machine {
	m, funcs, err := compile.Compile(new(plan.Target).Put(v))
	if err != nil || slices.ContainsFunc(m.States, func(s vm.State) bool { return s.Assert != 0 }) {
		return nil
	}
	return &machine{m, funcs, closure.NewWalker(len(m.States), func(_ past, e vm.Edge) int { return e.To })}
}

// readersOf returns each set of threads that some character leaves alive, if the first machine has any in it.
func readersOf(machines [2]*machine, now situation) (all []situation) {
	var bounds []rune // where a class begins or ends
	for i, threads := range now {
		for _, t := range threads {
			for class := machines[i].States[t.state].Class; len(class) > 0; class = class[2:] {
				bounds = append(bounds, class[0], class[1]+1)
			}
		}
	}
	slices.Sort(bounds)
	for _, char := range slices.Compact(bounds) {
		var readers situation
		for i, threads := range now {
			readers[i] = slices.DeleteFunc(slices.Clone(threads), func(t thread) bool {
				return !charset.Set(machines[i].States[t.state].Class).Contains(char)
			})
		}
		if len(readers[0]) > 0 {
			all = append(all, readers)
		}
	}
	return all
}

// advance follows the edges from the threads of readers to the states that read next, or accept.
func advance(machines [2]*machine, readers situation) (next situation) {
	histories := map[past]int{}
	for i, m := range machines {
		enter := func(p past, e vm.Edge) (past, []vm.Edge) {
			p.events += m.events(e)
			if to := &m.States[e.To]; e.To != vm.Accept && len(to.Class) == 0 {
				return p, to.Edges
			}
			if _, known := histories[p]; !known {
				histories[p] = len(histories)
			}
			next[i] = append(next[i], thread{e.To, histories[p]})
			return p, nil
		}
		m.walker.Advance()
		for _, t := range readers[i] {
			m.walker.Follow(past{history: t.history}, m.States[t.state].Edges, enter)
		}
	}
	return next
}

// events names the fields that e opens or closes.
func (m *machine) events(e vm.Edge) (names string) {
	for _, in := range e.Routine {
		if (in.Op == vm.Record || in.Op == vm.EmitString) && in.Arg != vm.NoFunc {
			names += m.funcs[in.Arg].(*plan.Slot).Target.Name + ";"
		}
	}
	return names
}
