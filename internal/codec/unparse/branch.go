package unparse

import (
	"github.com/tyre/tyre/compile"
)

// This file decides which way forks and loops go, and in what order.

// some reports whether test holds for any of the queues with the given indexes.
func some(queues []queue, indexes []int, test func(*queue) bool) bool {
	for _, i := range indexes {
		if test(&queues[i]) {
			return true
		}
	}
	return false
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
