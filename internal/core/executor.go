package core

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/store"
	"github.com/tyre/tyre/internal/straight"
	"github.com/tyre/tyre/vm"
)

// This file chooses the executor. A match of a whole input goes to the straight
// path, and to package vm if that gives up. All other matches go to package vm.

// A lazyPath is a straight path that is built by the first input that needs it.
type lazyPath struct {
	root      *compile.Regex
	machine   *vm.Machine // of root
	onlyWhole bool        // the one value is the whole text

	once     sync.Once
	built    atomic.Bool
	path     *straight.Path
	obstacle *straight.Obstacle

	// local is path while that seldom gives up and its marks fit on the stack.
	// Sessions find that out, and write here only when it changes.
	local atomic.Pointer[straight.Path]
}

func (l *lazyPath) setLocal(suits bool) {
	var path *straight.Path
	if suits {
		path = l.path
	}
	if l.local.Load() != path {
		l.local.Store(path)
	}
}

func (l *lazyPath) get() *straight.Path {
	if !l.built.Load() {
		l.build()
	}
	return l.path
}

func (l *lazyPath) build() {
	l.once.Do(func() {
		defer l.built.Store(true)
		if l.onlyWhole && hasLongRange(l.root) {
			l.obstacle = &straight.Obstacle{What: "a long counted repeat and no value but the whole text, for which the DFA is faster"}
			return
		}
		machine := l.machine
		if counting := store.CountRuns(l.root); counting != l.root {
			// It has the same functions in the same order, and so their numbers.
			if m, _, err := compile.Compile(counting); err == nil {
				machine = m
			}
		}
		l.path, l.obstacle = straight.New(machine)
	})
}

// hasLongRange reports whether re has a repeat such as \w{1,64}. The straight path
// takes a step for each of its turns, at three times the cost of the DFA's lookup.
func hasLongRange(re *compile.Regex) bool {
	const long = 16
	return re.Op == compile.Rep && re.Max-re.Min >= long || slices.ContainsFunc(re.Subs, hasLongRange)
}

// Straight returns the straight path of c, or else what in its pattern prevents
// one. Both are nil for a codec from [Codec.Using].
func (c *Codec) Straight() (*straight.Path, *straight.Obstacle) {
	if c.path == nil {
		return nil, nil
	}
	path := c.path.get()
	return path, c.path.obstacle
}

// Executor says, for people, which executor matches whole inputs, and what in the
// pattern keeps them from the fastest. With a sample it speaks of that input.
func (c *Codec) Executor(sample ...string) string {
	const fastest, general = "the straight path", "the general executors"
	path, obstacle := c.Straight()
	switch {
	case obstacle != nil:
		return general + ", because " + obstacle.String()
	case path == nil:
		return general
	}
	s := Session{codec: c}
	gaveUp := len(sample) > 0 && s.runStraight(sample[0]) == straight.GaveUp
	isASCII := len(sample) > 0 && !strings.ContainsFunc(sample[0], func(r rune) bool { return r >= utf8.RuneSelf })
	switch {
	case gaveUp && (path.Limit == nil || isASCII):
		return fastest + ", but " + general + " for this input, in which the next character does not settle where a part ends: " +
			"end each field at a delimiter that it cannot hold"
	case path.Limit != nil:
		return fastest + ", but " + general + " for text beyond ASCII where " + path.Limit.String()
	}
	return fastest
}

// Run is like [vm.Program.Run] on the session's Trail, but may be faster.
func (s *Session) Run(input string, from int, goal vm.Goal) bool {
	if goal.Extent == vm.Whole && from == 0 {
		if outcome := s.runStraight(input); outcome != straight.GaveUp {
			return outcome == straight.Matched
		}
	}
	return s.codec.Program.Run(&s.Trail, input, from, goal)
}

// runStraight never returns straight.Full.
func (s *Session) runStraight(input string) straight.Outcome {
	l := s.codec.path
	if l == nil || l.get() == nil || s.backoff.skips() {
		return straight.GaveUp
	}
	for {
		buffer := s.Marks[:cap(s.Marks)]
		marked, outcome := l.path.Match(input, buffer)
		if outcome != straight.Full {
			s.Start, s.End, s.Marks = 0, len(input), buffer[:marked]
			s.backoff.note(outcome)
			l.setLocal(s.backoff.pause == 0 && 2*len(s.codec.Funcs) <= localMarks)
			return outcome
		}
		// Starting again with four times the room adds a third to the time, once.
		s.Marks = make([]vm.Mark, 0, 4*max(len(buffer), localMarks))
	}
}

// A backoff stops trying the straight path on a kind of input that it gives up
// on. An attempt in vain costs about twice what one that succeeds saves.
type backoff struct {
	debt  int // two for each attempt in vain, less one for each other
	pause int // how many inputs are not to be tried
}

func (b *backoff) skips() bool {
	if b.pause == 0 {
		return false
	}
	b.pause--
	return true
}

func (b *backoff) note(outcome straight.Outcome) {
	const tolerated, most = 6, 12 // so at least one input in 65 is tried
	if outcome != straight.GaveUp {
		b.debt = max(b.debt-1, 0)
		return
	}
	b.debt = min(b.debt+2, most)
	if b.debt > tolerated {
		b.pause = 1 << (b.debt / 2)
	}
}

// localMarks is how many marks go on the stack: enough for 29 values. The buffer
// is cleared for each input, so more would cost every format time.
const localMarks = 64

// localPath returns the straight path, if it is worth trying with no session.
func (c *Codec) localPath() *straight.Path {
	if c.path == nil {
		return nil
	}
	return c.path.local.Load()
}

// DecodeLocal tries to build the value of the whole of input in a zero variable
// of the caller's, with no session. Unless the outcome is straight.Matched, it has
// not touched the variable, and unless it is straight.NoMatch, a session must decide.
// It requires c.Store.Local().
func (c *Codec) DecodeLocal(input string, dst store.Variable) (straight.Outcome, *store.Error) {
	path := c.localPath()
	switch {
	case path == nil:
		return straight.GaveUp, nil
	case path.RulesOut(input): // spares clearing the buffer
		return straight.NoMatch, nil
	}
	var buffer [localMarks]vm.Mark
	marked, outcome := path.Match(input, buffer[:])
	if outcome != straight.Matched {
		return outcome, nil
	}
	return outcome, c.Store.BuildLocal(dst, input, buffer[:marked])
}

// Match reports whether the whole of input matches.
func (c *Codec) Match(input string) bool {
	if path := c.localPath(); path != nil {
		if path.RulesOut(input) {
			return false
		}
		var buffer [localMarks]vm.Mark
		if _, outcome := path.Match(input, buffer[:]); outcome == straight.Matched || outcome == straight.NoMatch {
			return outcome == straight.Matched
		}
	}
	if c.Program.Candidate(input, 0, vm.Whole) < 0 {
		return false
	}
	s := c.Acquire()
	matched := s.Run(input, 0, vm.Goal{NoMarks: true})
	c.Release(s)
	return matched
}
