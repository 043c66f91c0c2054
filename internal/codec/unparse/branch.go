package unparse

import (
	"cmp"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file decides which way forks and loops go, and in what order.

type branch struct {
	start int
	needs []int // the queues that every way through it takes from
	blank int   // the length of its text if it takes nothing
}

// never is the length of a text that does not exist. Sums of it do not overflow.
const never = count.Many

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
	shortestFirst := func(branches []branch) []branch {
		slices.SortStableFunc(branches, func(x, y branch) int { return cmp.Compare(x.blank, y.blank) })
		return branches
	}
	if items, ok := re.Func.(*plan.ItemBranches); ok {
		b.code[fork].items, b.code[fork].branchOf = items, all
	}
	b.code[fork].withValue = slices.Concat(taking, shortestFirst(blank))
	b.code[fork].withoutValue = shortestFirst(slices.Concat(blank, taking))
	b.check(b.final(re), nil)
}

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

// blankLength returns the length of the shortest text of re that takes no value, or never.
func (b *builder) blankLength(re *compile.Regex) int {
	return count.PerMatch(re, func(part *compile.Regex) (count.Range, bool) {
		if len(b.uses(part)) == 0 {
			if fillers := b.fillersOf(part); len(fillers) > 0 {
				return count.Exactly(len(fillers[0].text)), false
			}
		} else if part.Op == compile.Rep || part.Op == compile.Concat || part.Op == compile.Alt {
			return count.Range{}, true
		}
		return count.Exactly(never), false
	}).Least
}

// branches returns those of a fork, by preference.
func (in *instr) branches(queues []queue) []branch {
	switch {
	case !some(queues, in.queues, (*queue).mustWrite):
		return in.withoutValue
	case in.items != nil:
		q := &queues[in.queues[0]]
		return in.branchOf[in.items.For(q.source.Index(q.taken)):][:1]
	}
	return in.withValue
}

// firstBranch returns the start of the first branch, in the order of search.fork,
// that has the values it needs.
func firstBranch(in *instr, queues []queue) (start int, ok bool) {
	branches := in.branches(queues)
	for _, takesDefault := range [...]bool{false, true} {
		for _, b := range branches {
			if some(queues, b.needs, (*queue).isOmittable) == takesDefault && !some(queues, b.needs, (*queue).exhausted) {
				return b.start, true
			}
		}
	}
	return 0, false
}

// fork goes through the branches twice: first for those that can leave out
// every value that equals its default, and then for the others.
func (s *search) fork(in *instr, option int) (next int, result outcome) {
	queues := s.current.frame.queues
	branches := in.branches(queues)
	b := branches[option%len(branches)]
	if some(queues, b.needs, (*queue).isOmittable) != (option >= len(branches)) {
		return 0, noSuchOption
	}
	return b.start, proceed
}

type loopState struct {
	count int
	start int // the number of captures when the last began
	idle  int // the count of the last that was needless and wrote no value, or 0
}

// idled reports whether the turn of a loop that has just ended, after so many
// captures in all, was needless and wrote no value.
func (t *loopState) idled(in *instr, captures int) bool {
	return t.count > in.re.Min && t.start == captures
}

// moves reports whether a loop can take another turn, and whether it can end.
func (t *loopState) moves(in *instr, queues []queue) (stay, leave bool) {
	switch {
	case t.count < in.re.Min:
		return true, false
	case t.count == in.re.Max || !some(queues, in.queues, func(q *queue) bool { return !q.exhausted() }):
		return false, true
	}
	return true, !some(queues, in.final, (*queue).mustWrite)
}

// prefersTurn reports whether a loop that can go either way takes another turn first.
func prefersTurn(in *instr, queues []queue) bool {
	return !in.re.Lazy && some(queues, in.queues, (*queue).mustWrite)
}

// moves is turn.moves, but bars a loop that idles. One idle turn may keep two values
// apart, as in (\w+!|,)*, but until a text has been misread there is no call for it.
func (s *search) moves(in *instr) (stay, leave bool) {
	t := &s.loopStates[in.loop]
	if t.idled(in, len(s.captures)) && (s.misread.at == 0 || t.idle > 0 && t.idle == t.count-1) {
		return false, false
	}
	return t.moves(in, s.current.frame.queues)
}

func (s *search) loop(in *instr, pc, option int) (next int, result outcome) {
	stay, leave := s.moves(in)
	if stay && leave {
		stay = (option == 0) == prefersTurn(in, s.current.frame.queues)
	}
	// Beyond the least of a repeat with no most, the count makes no difference.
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
			s.set(&t.idle, t.count)
		}
		s.set(&t.count, t.count+1)
		s.set(&t.start, len(s.captures))
		return pc + 1, proceed
	case leave:
		s.hash -= in.hashStep * uint64(min(t.count, counted))
		return in.next, proceed
	}
	// If the loop could have ended instead, that way says what is wrong.
	for _, q := range in.final {
		s.drained(q, nil)
	}
	return 0, badValue
}
