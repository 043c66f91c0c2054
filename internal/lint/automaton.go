package lint

import (
	"slices"
	"strings"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/plan"
	"github.com/tyre/tyre/vm"
)

// An automaton is a machine seen without its silent states and its stack. For
// `\d!-` it has a state that reads a digit and belongs to the mark, from which a
// step that leaves the mark leads to one that reads the dash and belongs to none.
//
// Assertions are taken to hold, so an input found here must still be tried.
type automaton struct {
	machine *vm.Machine
	program *vm.Program
	slots   []*plan.Slot // by the number of their function

	// These are by state.
	owner    []*plan.Slot // the innermost value that takes its text, or nil
	steps    [][]step     // nil until asked for
	previous []int        // on a shortest way from the start; none if there is no way
	onward   []int        // on a shortest way to the end; likewise
}

// A step leads to the next state that reads, or to vm.Accept.
type step struct {
	to      int
	crosses bool // a value that takes text opens or closes on the way
	skips   bool // such a value is passed whole, and so is empty
}

const none = -1

func newAutomaton(re *compile.Regex) *automaton {
	machine, funcs, err := compile.Compile(re, compile.Unminimized)
	if err != nil {
		return nil
	}
	n := len(machine.States)
	a := &automaton{machine: machine, owner: make([]*plan.Slot, n), steps: make([][]step, n)}
	for _, f := range funcs {
		a.slots = append(a.slots, f.(*plan.Slot))
	}
	a.findOwners()
	return a
}

func (a *automaton) class(state int) charset.Set { return a.machine.States[state].Class }

// takesText reports whether in opens or closes a value that is not made of others.
func (a *automaton) takesText(in vm.Instr) bool {
	if in.Op != vm.Record && in.Op != vm.EmitString || in.Arg == vm.NoFunc {
		return false
	}
	v := a.slots[in.Arg].Value
	for v.Inner != nil {
		v = v.Inner
	}
	return v.Kind != plan.Frame
}

func (a *automaton) findOwners() {
	type open struct {
		slot  *plan.Slot
		outer *open
	}
	opens := make([]*open, len(a.owner))
	opens[vm.Start] = new(open)
	for todo := []int{vm.Start}; len(todo) > 0; todo = todo[1:] {
		for _, e := range a.machine.States[todo[0]].Edges {
			if opens[e.To] != nil { // the verifier has shown that all ways in agree
				continue
			}
			current := opens[todo[0]]
			for _, in := range e.Routine {
				if a.takesText(in) && in.Op == vm.Record {
					current = &open{a.slots[in.Arg], current}
				} else if a.takesText(in) {
					current = current.outer
				}
			}
			opens[e.To], a.owner[e.To] = current, current.slot
			todo = append(todo, e.To)
		}
	}
}

// stepsFrom returns the steps that can follow a state.
func (a *automaton) stepsFrom(state int) []step {
	if a.steps[state] != nil {
		return a.steps[state]
	}
	type visit struct {
		step
		opened bool
	}
	steps := []step{}
	seen := map[visit]bool{}
	var follow func(from visit)
	follow = func(from visit) {
		for _, e := range a.machine.States[from.to].Edges {
			next := from
			next.to = e.To
			for _, in := range e.Routine {
				if a.takesText(in) {
					next.crosses = true
					next.skips = next.skips || next.opened && in.Op == vm.EmitString
					next.opened = next.opened || in.Op == vm.Record
				}
			}
			switch {
			case seen[next]:
			case e.To == vm.Accept || len(a.class(e.To)) > 0:
				seen[next] = true
				steps = append(steps, next.step)
			default:
				seen[next] = true
				follow(next)
			}
		}
	}
	follow(visit{step: step{to: state}})
	a.steps[state] = steps
	return steps
}

// findWays fills in previous and onward.
func (a *automaton) findWays() {
	forward := make([][]int, len(a.owner))
	backward := make([][]int, len(a.owner))
	for from, s := range a.machine.States {
		for _, e := range s.Edges {
			forward[from] = append(forward[from], e.To)
			backward[e.To] = append(backward[e.To], from)
		}
	}
	a.previous, a.onward = a.search(vm.Start, forward), a.search(vm.Accept, backward)
}

// search returns for each state the one from which a way with the fewest characters reaches it.
func (a *automaton) search(start int, next [][]int) []int {
	via := slices.Repeat([]int{none}, len(next))
	via[start] = start
	for level := []int{start}; len(level) > 0; {
		var further []int
		for i := 0; i < len(level); i++ {
			for _, to := range next[level[i]] {
				if via[to] != none {
					continue
				}
				via[to] = level[i]
				if len(a.class(to)) == 0 { // a silent state adds no character
					level = append(level, to)
				} else {
					further = append(further, to)
				}
			}
		}
		level = further
	}
	return via
}

// textBefore returns a shortest text that leads to a state, if there is one.
func (a *automaton) textBefore(state int) (string, bool) {
	chars := a.spell(state, a.previous)
	slices.Reverse(chars)
	return string(chars), a.previous[state] != none
}

// textAfter returns a shortest text that leads on to the end once a state has read.
func (a *automaton) textAfter(state int) (string, bool) {
	return string(a.spell(state, a.onward)), a.onward[state] != none
}

func (a *automaton) spell(state int, via []int) (chars []rune) {
	for via[state] != state && via[state] != none {
		state = via[state]
		if len(a.class(state)) > 0 {
			chars = append(chars, example(a.class(state)))
		}
	}
	return chars
}

// A capture is the place of a value that takes text.
type capture struct {
	slot       *plan.Slot
	start, end int
}

// run returns what the format really makes of an input, if it matches.
func (a *automaton) run(input string) (captures []capture, matches bool) {
	if a.program == nil {
		program, err := vm.Load(a.machine)
		if err != nil {
			return nil, false
		}
		a.program = program.Using(vm.Threads) // which has no tables to build first
	}
	var match vm.Trail
	if !a.program.Run(&match, input, 0, vm.Goal{}) {
		return nil, false
	}
	var starts []int
	for _, m := range match.Marks {
		if !m.Closes() {
			starts = append(starts, m.Offset())
			continue
		}
		last := len(starts) - 1
		if a.takesText(vm.Instr{Op: vm.Record, Arg: m.Func()}) {
			captures = append(captures, capture{a.slots[m.Func()], starts[last], m.Offset()})
		}
		starts = starts[:last]
	}
	return captures, true
}

// example returns a character of a set that is not empty: one that reads well, if it can.
func example(set charset.Set) rune {
	for _, char := range "1a0A -" {
		if set.Contains(char) {
			return char
		}
	}
	for char := '!'; char <= '~'; char++ {
		if set.Contains(char) {
			return char
		}
	}
	return set[0]
}

// shortest returns a shortest text that parts match, one after another.
func shortest(parts ...*compile.Regex) string {
	var text strings.Builder
	for _, re := range parts {
		switch {
		case re.Op == compile.MatchChar && len(re.Class) > 0:
			text.WriteRune(example(re.Class))
		case re.Op == compile.Alt && len(re.Subs) > 0:
			best := shortest(re.Subs[0])
			for _, sub := range re.Subs[1:] {
				if other := shortest(sub); len(other) < len(best) {
					best = other
				}
			}
			text.WriteString(best)
		case re.Op == compile.Rep && re.Min > 0:
			text.WriteString(strings.Repeat(shortest(re.Subs[0]), re.Min))
		case re.Op != compile.Rep:
			text.WriteString(shortest(re.Subs...))
		}
	}
	return text.String()
}

func intersect(a, b charset.Set) charset.Set {
	return charset.Union(a.Complement(), b.Complement()).Complement()
}
