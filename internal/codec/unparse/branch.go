package unparse

import (
	"cmp"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file decides which branch a fork takes, and how many turns a loop does.
// The rules give the first option, and a search may go on to the others.
//
// At a fork:
//
//  1. While a value must be written, the branches that can take one come first,
//     in the order of the pattern. `-|{}|0x{:hex}` writes 7 as "7".
//  2. Otherwise the shortest text comes first. `none|-|{}` writes nil as "-".
//  3. A branch that has to write an omittable value comes after all that do not.
//     If a equals its default, `{a}/{b}|{b}` writes b alone.
//  4. In an AnyOrder, each item has its own branch, and no other is tried.
//
// At a loop:
//
//  5. It takes the turns that it must. `({}?;){3}` writes [1] as "1;;;".
//  6. It goes on while a value must be written, unless it is lazy and a later
//     part can take the value. `({},)*?({};)*` writes [1, 2] as "1;2;".
//  7. A turn that is not required and writes no value is idle. One idle turn may
//     keep two values apart, as when `(\w+!|,)*` writes "a,b". So it is allowed
//     once a text has been misread, but never twice in a row.

// A branch is one alternative of a fork.
type branch struct {
	start       int
	needs       []int // the queues that it is sure to take from
	blankLength int   // of its shortest text that takes no value
}

// alt emits a fork, with its branches in the orders of rules 1 and 2.
func (b *builder) alt(re *compile.Regex) {
	fork := b.add(instr{op: opFork, queues: b.uses(re)})
	var all, taking, blank []branch
	var jumps []int
	for _, sub := range re.Subs {
		br := branch{len(b.code), b.needs(sub), b.blankLength(sub)}
		all = append(all, br)
		if len(b.uses(sub)) > 0 {
			taking = append(taking, br)
		} else {
			blank = append(blank, br)
		}
		b.emit(sub)
		jumps = append(jumps, b.add(instr{op: opJump}))
	}
	for _, jump := range jumps {
		b.code[jump].next = len(b.code)
	}
	in := &b.code[fork]
	if items, ok := re.Func.(*plan.ItemBranches); ok {
		in.items, in.branchOf = items, all
	}
	in.withValue = slices.Concat(taking, shortestFirst(blank))
	in.withoutValue = shortestFirst(slices.Concat(blank, taking))
	b.check(b.final(re), nil)
}

func shortestFirst(branches []branch) []branch {
	slices.SortStableFunc(branches, func(x, y branch) int { return cmp.Compare(x.blankLength, y.blankLength) })
	return branches
}

// needs returns the queues that re takes from outside its forks and optional parts.
func (b *builder) needs(re *compile.Regex) (queues []int) {
	switch {
	case re.Op == compile.Conv:
		return []int{b.frameType.index[re.Func.(*plan.Slot).Target]}
	case re.Op == compile.Concat || re.Op == compile.Rep && re.Min > 0:
		for _, sub := range re.Subs {
			queues = append(queues, b.needs(sub)...)
		}
	}
	return queues
}

// blankLength returns the length of the shortest text of re that takes no value,
// or count.Many if it has none.
func (b *builder) blankLength(re *compile.Regex) int {
	return count.PerMatch(re, func(part *compile.Regex) (count.Range, bool) {
		if len(b.uses(part)) == 0 {
			if fillers := b.fillersOf(part); len(fillers) > 0 {
				return count.Exactly(len(fillers[0].text)), false
			}
		} else if part.Op == compile.Rep || part.Op == compile.Concat || part.Op == compile.Alt {
			return count.Range{}, true
		}
		return count.Exactly(count.Many), false
	}).Least
}

// branches returns the branches of a fork, by rules 1, 2 and 4.
func (in *instr) branches(queues []queue) []branch {
	switch {
	case !some(queues, in.queues, (*queue).mustWrite):
		return in.withoutValue
	case in.items != nil:
		q := &queues[in.queues[0]]
		i := in.items.For(q.source.Index(q.taken))
		return in.branchOf[i : i+1]
	}
	return in.withValue
}

// firstBranch is search.fork for a draft, which cannot go back. It returns the
// start of the first branch that has the values it needs.
func firstBranch(in *instr, queues []queue) (start int, ok bool) {
	branches := in.branches(queues)
	for _, secondPass := range [...]bool{false, true} {
		for _, b := range branches {
			writesOmittable := some(queues, b.needs, (*queue).isOmittable)
			if writesOmittable == secondPass && !some(queues, b.needs, (*queue).exhausted) {
				return b.start, true
			}
		}
	}
	return 0, false
}

// fork runs an opFork. For rule 3, its options go through the branches twice, and
// each branch is in one of the two passes.
func (s *search) fork(in *instr, option int) (next int, result outcome) {
	queues := s.current.frame.queues
	branches := in.branches(queues)
	b, secondPass := branches[option%len(branches)], option >= len(branches)
	if some(queues, b.needs, (*queue).isOmittable) != secondPass {
		return 0, noSuchOption
	}
	return b.start, proceed
}

// A loopState says how far a loop has got.
type loopState struct {
	count    int // of the turns begun
	start    int // the number of captures when the last of them began
	lastIdle int // the number of the latest idle turn that another has followed, or 0
}

// idled reports whether the turn that has just ended was idle, given the number
// of captures so far.
func (t *loopState) idled(in *instr, captures int) bool {
	return t.count > in.re.Min && t.start == captures
}

// moves reports whether a loop can take another turn, and whether it can end.
func (t *loopState) moves(in *instr, queues []queue) (stay, leave bool) {
	hasValue := func(q *queue) bool { return !q.exhausted() }
	switch {
	case t.count < in.re.Min:
		return true, false
	case t.count == in.re.Max || !some(queues, in.queues, hasValue):
		return false, true
	}
	return true, !some(queues, in.final, (*queue).mustWrite)
}

// prefersTurn reports whether a loop that can both stay and leave stays first.
func prefersTurn(in *instr, queues []queue) bool {
	return !in.re.Lazy && some(queues, in.queues, (*queue).mustWrite)
}

// moves is loopState.moves with rule 7. After an idle turn that is not allowed,
// the loop can do neither.
func (s *search) moves(in *instr) (stay, leave bool) {
	t := &s.loopStates[in.loop]
	followsIdle := t.lastIdle > 0 && t.lastIdle == t.count-1
	if t.idled(in, len(s.captures)) && (!s.hasMisread() || followsIdle) {
		return false, false
	}
	return t.moves(in, s.current.frame.queues)
}

// loop runs an opLoop. Option 0 is the preferred move, and option 1 the other.
func (s *search) loop(in *instr, pc, option int) (next int, result outcome) {
	stay, leave := s.moves(in)
	if stay && leave {
		stay = (option == 0) == prefersTurn(in, s.current.frame.queues)
	}
	// The hash counts only the turns that bear on what may follow: two for x{2,}.
	t, counted := &s.loopStates[in.loop], in.re.Max
	if counted == compile.Unbounded {
		counted = in.re.Min
	}
	switch {
	case stay:
		if t.count < counted {
			s.hash += in.hashStep
		}
		if t.idled(in, len(s.captures)) {
			s.set(&t.lastIdle, t.count)
		}
		s.set(&t.count, t.count+1)
		s.set(&t.start, len(s.captures))
		return pc + 1, proceed
	case leave:
		s.hash -= in.hashStep * uint64(min(t.count, counted))
		return in.next, proceed
	}
	// A value left over is the failure to report. If none is, the loop could have
	// ended before the idle turn, and that path says what is wrong.
	s.drained(in.final, nil)
	return 0, badValue
}
