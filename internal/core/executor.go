package core

import (
	"sync"
	"sync/atomic"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/store"
	"github.com/tyre/tyre/internal/straight"
	"github.com/tyre/tyre/vm"
)

// This file chooses the executor. A match of a whole input goes to the straight
// path, and to package vm if that gives up. All other matches go to package vm.

// A lazyPath is a straight path that is built by the first input that needs it.
type lazyPath struct {
	root    *compile.Regex
	machine *vm.Machine // of root

	once     sync.Once
	built    atomic.Bool
	path     *straight.Path
	obstacle *straight.Obstacle
}

func (l *lazyPath) get() *straight.Path {
	if !l.built.Load() {
		l.build()
	}
	return l.path
}

func (l *lazyPath) build() {
	l.once.Do(func() {
		machine := l.machine
		if counting := store.CountRuns(l.root); counting != l.root {
			// It has the same functions in the same order, and so their numbers.
			if m, _, err := compile.Compile(counting); err == nil {
				machine = m
			}
		}
		l.path, l.obstacle = straight.New(machine)
		l.built.Store(true)
	})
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
	path, _ := s.codec.Straight()
	if path == nil {
		return straight.GaveUp
	}
	for {
		buffer := s.Marks[:cap(s.Marks)]
		marked, outcome := path.Match(input, buffer)
		if outcome != straight.Full {
			s.Start, s.End, s.Marks = 0, len(input), buffer[:marked]
			return outcome
		}
		// Starting again with four times the room adds a third to the time, once.
		s.Marks = make([]vm.Mark, 0, 4*max(len(buffer), localMarks))
	}
}

// localMarks is how many marks fit on the stack: enough for 29 values. The
// buffer is cleared for each input, so more would cost every format time.
const localMarks = 64

// Local reports whether [Codec.DecodeLocal] can be used.
func (c *Codec) Local() bool { return c.Store.Local() && c.path != nil }

// DecodeLocal builds the value of the whole of input in a zero variable of the
// caller's. If it cannot, and failure is nil, the input does not match. It borrows
// a session only if the straight path needs help.
func (c *Codec) DecodeLocal(input string, dst store.Variable) (ok bool, failure *store.Error) {
	if c.Program.Candidate(input, 0, vm.Whole) < 0 {
		return false, nil
	}
	outcome := straight.GaveUp
	if path := c.path.get(); path != nil {
		var buffer [localMarks]vm.Mark
		var marked int
		marked, outcome = path.Match(input, buffer[:])
		if outcome == straight.Matched {
			failure = c.Store.BuildLocal(dst, input, buffer[:marked])
			return failure == nil, failure
		}
	}
	if outcome == straight.NoMatch {
		return false, nil
	}
	s := c.Acquire()
	if s.takeOver(input, outcome, vm.Goal{}) {
		failure = c.Store.BuildLocal(dst, input, s.Marks)
		ok = failure == nil
	}
	c.Release(s)
	return ok, failure
}

// Match reports whether the whole of input matches.
func (c *Codec) Match(input string) bool {
	if c.Program.Candidate(input, 0, vm.Whole) < 0 {
		return false
	}
	outcome := straight.GaveUp
	if path, _ := c.Straight(); path != nil {
		var buffer [localMarks]vm.Mark
		_, outcome = path.Match(input, buffer[:])
	}
	if outcome == straight.Matched || outcome == straight.NoMatch {
		return outcome == straight.Matched
	}
	s := c.Acquire()
	matched := s.takeOver(input, outcome, vm.Goal{NoMarks: true})
	c.Release(s)
	return matched
}

// takeOver matches the whole of input, on which the straight path had that outcome with localMarks.
func (s *Session) takeOver(input string, outcome straight.Outcome, goal vm.Goal) bool {
	if outcome == straight.Full {
		return s.Run(input, 0, goal)
	}
	return s.codec.Program.Run(&s.Trail, input, 0, goal)
}
