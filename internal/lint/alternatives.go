package lint

import (
	"fmt"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/plan"
	"github.com/tyre/tyre/vm"
)

// This file warns of an alternative that can never win, as the dash of `{}|-`
// cannot against a string hole. That is so if the alternatives before it match
// every text that it does, which the subset construction decides.

const (
	maxAlternatives = 64      // each is compared with all before it
	maxSubsets      = 1 << 12 // for one comparison
)

func (l *linter) checkAlternatives(alt *compile.Regex, path string, around *surroundings) {
	for i := 1; i < min(len(alt.Subs), maxAlternatives); i++ {
		// One with an assertion need not match wherever its text stands.
		earlier := slices.DeleteFunc(slices.Clone(alt.Subs[:i]), asserts)
		if len(earlier) == 0 || plan.IsUnkept(alt.Subs[i]) || alt.Subs[i].Op == compile.Empty || !includes(&compile.Regex{Op: compile.Alt, Subs: earlier}, alt.Subs[i]) {
			continue
		}
		input := around.input(shortest(alt.Subs[i]))
		if _, matches := l.run(input); !matches {
			input = ""
		}
		l.warn(plan.Note{Field: plan.JoinPath(path, fieldOf(alt)), Input: input, Message: fmt.Sprintf(
			"the alternative %s can never win, because those before it match all that it does: put it first, or remove it", quote.Code(alt.Subs[i].String()))})
	}
}

func asserts(re *compile.Regex) bool {
	return re.Op == compile.Assert || slices.ContainsFunc(re.Subs, asserts)
}

// fieldOf returns the name of the target that all the values of re go to, if there is one.
func fieldOf(re *compile.Regex) string {
	names := map[string]bool{}
	var collect func(re *compile.Regex)
	collect = func(re *compile.Regex) {
		if slot, ok := re.Func.(*plan.Slot); ok {
			names[slot.Target.Name] = true
		} else if re.Op != compile.Ignore {
			for _, sub := range re.Subs {
				collect(sub)
			}
		}
	}
	collect(re)
	for name := range names {
		if len(names) == 1 {
			return name
		}
	}
	return ""
}

// includes reports whether outer surely matches every text that inner does.
func includes(outer, inner *compile.Regex) bool {
	big := newAutomaton(plan.Wrap(compile.Ignore, outer))
	// One text that only inner matches settles it, and the shortest usually is one.
	if big == nil || !big.accepts(shortest(inner)) {
		return false
	}
	small := newAutomaton(plan.Wrap(compile.Ignore, inner))
	type config struct {
		state  int   // of small
		subset []int // the states of big after the same text
	}
	seen := map[string]bool{}
	for todo := []config{{vm.Start, []int{vm.Start}}}; len(todo) > 0; todo = todo[1:] {
		next := big.successors(todo[0].subset)
		for _, s := range small.stepsFrom(todo[0].state) {
			if s.to == vm.Accept && !slices.Contains(next, vm.Accept) {
				return false
			}
			for _, char := range big.representatives(small.class(s.to), next) {
				c := config{s.to, big.reading(char, next)}
				if key := fmt.Sprint(c); !seen[key] {
					seen[key] = true
					todo = append(todo, c)
				}
				if len(c.subset) == 0 || len(seen) > maxSubsets {
					return false
				}
			}
		}
	}
	return true
}

func (a *automaton) accepts(text string) bool {
	states := []int{vm.Start}
	for _, char := range text {
		states = a.reading(char, a.successors(states))
	}
	return slices.Contains(a.successors(states), vm.Accept)
}

// successors returns the states that can follow any of states, in order.
func (a *automaton) successors(states []int) (next []int) {
	for _, state := range states {
		for _, s := range a.stepsFrom(state) {
			next = append(next, s.to)
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}

// reading returns those of states that read char.
func (a *automaton) reading(char rune, states []int) []int {
	return slices.DeleteFunc(slices.Clone(states), func(state int) bool { return !a.class(state).Contains(char) })
}

// representatives returns a character from each range of set that states treat alike.
func (a *automaton) representatives(set charset.Set, states []int) (chars []rune) {
	addStarts := func(class charset.Set) {
		for i, bound := range class {
			chars = append(chars, bound+rune(i%2)) // a range starts at lo, and another after hi
		}
	}
	addStarts(set)
	for _, state := range states {
		addStarts(a.class(state))
	}
	slices.Sort(chars)
	return slices.DeleteFunc(slices.Compact(chars), func(char rune) bool { return !set.Contains(char) })
}
