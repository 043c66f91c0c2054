package unparse

import (
	"errors"
	"reflect"
	"regexp/syntax"
	"slices"

	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

const (
	// A search may take baseSteps, which last some tens of milliseconds, and
	// then as many as running every instruction for every value passes times.
	baseSteps = 500_000
	passes    = 8

	// Copying and matching this much text costs about as much as an instruction.
	bytesPerStep = 16

	// leafSpellings is how many ways a value is tried before its neighbours are
	// blamed: an integer with leading zeros, and a column with its spaces.
	leafSpellings = 3

	// After favourAfter, what mends one turn of a repeat is tried first for the
	// rest. The text may then be longer than it need be, but a list is not
	// written again for each of its elements.
	favourAfter = baseSteps / 10
)

// A search is a depth-first walk of a program, for one value.
//
// A way can fail because of the values, or because of its text. The first kind
// does not depend on which fillers and spellings came before, so they are not
// tried again for it, and nor is a state that has once failed so.
type search struct {
	*program
	codec *core.Codec
	trail *vm.Trail

	// The state, which a choice can restore.
	text       []byte
	captures   []capture
	current    *node          // the innermost open frame
	pending    syntax.EmptyOp // must hold between text and what comes next
	hash       uint64         // of how far the open queues and loops have got
	loopStates []loopState    // by loop
	changes    []change

	numberEnd int // where the last number of no fixed width ends in text, or -1

	choices   []choicePoint
	suspects  int                      // so many of the first choices have led to a bad text
	blameFrom int                      // fillers and spellings before this capture are not to blame for it
	dead      map[state]bool           // from these the values cannot be written
	made      map[valueKey]contents    // by the draft
	favoured  map[int]int32            // by instruction, the option to try first
	misread   struct{ at, stalls int } // one more than the latest capture that was misread, and the texts tried since

	steps, size int // the work done, and the amount of values seen
	failure     failure
	result      string
}

// newSearch returns a search for the text of v, which d has failed to write.
func newSearch(c *core.Codec, d *draft, v reflect.Value) *search {
	s := &search{program: d.program, codec: c, trail: new(vm.Trail), loopStates: make([]loopState, d.loops), numberEnd: -1}
	s.made = make(map[valueKey]contents, len(d.made))
	for _, m := range d.made {
		s.made[m.valueKey] = m.contents
	}
	root := &node{slot: s.root} // a frame around the whole, with one queue
	s.current = root
	s.resolve(root, v)
	s.failure.explain = func() error {
		return s.errorAt(root, "", errors.New("the value does not fit the pattern: "+changeEither))
	}
	return s
}

// A capture is a mark that reading the text should give.
type capture struct {
	slot   *plan.Slot
	node   *node // nil where it closes
	offset int
}

type change struct {
	cell *int
	old  int
}

type state struct {
	pc   int
	hash uint64
}

// A choicePoint is an instruction with options that are yet to be tried.
type choicePoint struct {
	state
	text, captures, changes int
	current                 *node
	first, tried, options   int32
	pending                 syntax.EmptyOp
	separated               bool // first has been moved on to a filler that keeps two numbers apart
}

type outcome uint8

const (
	proceed outcome = iota
	noSuchOption
	badValue
	badText
	finished
	failed
)

// push is append for the stacks of a search. It doubles them, where append
// would copy those of a long list five times over.
func push[T any](stack []T, top T) []T {
	if len(stack) == cap(stack) {
		stack = slices.Grow(stack, max(len(stack), 16))
	}
	return append(stack, top)
}

func (s *search) set(cell *int, to int) {
	if len(s.choices) > 0 {
		s.changes = push(s.changes, change{cell, *cell})
	}
	*cell = to
}

func (s *search) run() error {
	for pc := 0; ; {
		next, result := s.begin(pc)
		for ; result != proceed; next, result = s.retry(result) {
			switch {
			case result == finished:
				return nil
			case result == failed:
				return s.failure.explain()
			case int64(s.steps) > baseSteps+passes*int64(s.program.size)*int64(s.size):
				return s.gaveUp()
			}
		}
		pc = next
	}
}

// begin runs the instruction at pc with the first of its options.
func (s *search) begin(pc int) (next int, result outcome) {
	options := s.options(&s.code[pc])
	if options <= 1 {
		return s.execute(pc, 0)
	}
	if s.dead[state{pc, s.hash}] {
		return 0, badValue
	}
	first := s.favoured[pc]
	s.choices = push(s.choices, choicePoint{
		state{pc, s.hash}, len(s.text), len(s.captures), len(s.changes), s.current, first, 0, int32(options), s.pending, false,
	})
	return s.execute(pc, int(first))
}

// retry goes back to the latest choice that could avoid a failure, and runs its next option.
func (s *search) retry(why outcome) (next int, result outcome) {
	if why == badText {
		s.suspects = len(s.choices)
	}
	for top := len(s.choices) - 1; top >= 0; top, why = top-1, badValue {
		c := &s.choices[top]
		suspect := top < s.suspects
		steers := s.code[c.pc].op == opFork || s.code[c.pc].op == opLoop
		learn := suspect && s.misread.at > 0 && s.steps > favourAfter
		if c.tried++; c.tried < c.options && (steers || why == noSuchOption || suspect && c.captures >= s.blameFrom) {
			option := (c.first + c.tried) % c.options
			if learn {
				s.favour(c.pc, option)
			}
			s.restore(c)
			return s.execute(c.pc, int(option))
		}
		if learn && c.tried > 1 {
			s.favour(c.pc, c.first)
		}
		if steers && !suspect {
			if s.dead == nil {
				s.dead = map[state]bool{}
			}
			s.dead[c.state] = true
		}
		s.choices, s.suspects = s.choices[:top], min(s.suspects, top)
	}
	return 0, failed
}

func (s *search) favour(pc int, option int32) {
	if s.favoured == nil {
		s.favoured = map[int]int32{}
	}
	s.favoured[pc] = option
}

func (s *search) restore(c *choicePoint) {
	for _, ch := range slices.Backward(s.changes[c.changes:]) {
		*ch.cell = ch.old
	}
	s.text, s.captures, s.changes = s.text[:c.text], s.captures[:c.captures], s.changes[:c.changes]
	s.current, s.pending, s.hash = c.current, c.pending, c.hash
}

func (s *search) options(in *instr) int {
	switch in.op {
	case opFill:
		return len(in.fillers)
	case opLeaf:
		conversion := in.slot.Value.Unmapped().Text
		_, isColumn := conversion.(*plan.Padded)
		if !in.leaf.nested && in.leaf.least < in.leaf.most && (isInteger(conversion) || isColumn) {
			return leafSpellings
		}
	case opFork:
		return 2 * len(in.branches(s.current.frame.queues))
	case opLoop:
		if stay, leave := s.moves(in); stay && leave {
			return 2
		}
	}
	return 1
}

func (s *search) execute(pc, option int) (next int, result outcome) {
	s.steps++
	switch in := &s.code[pc]; in.op {
	case opFill:
		result = s.fill(in, option)
	case opLeaf:
		result = s.writeLeaf(in, option)
	case opOpen:
		n := s.take(in.slot, nil)
		if n == nil {
			return 0, badValue
		}
		s.open(in.slot, n, len(s.text))
	case opClose:
		s.close(in.slot, len(s.text))
	case opFork:
		return s.fork(in, option)
	case opJump:
		return in.next, proceed
	case opEnter:
		s.set(&s.loopStates[in.loop].count, 0)
		s.set(&s.loopStates[in.loop].idle, 0)
	case opLoop:
		return s.loop(in, pc, option)
	case opCheck:
		for _, q := range in.final {
			if !s.drained(q, in.slot) {
				return 0, badValue
			}
		}
	case opAccept:
		result = s.accept()
	}
	return pc + 1, result
}

// write appends text, unless that breaks an assertion.
func (s *search) write(text string) bool {
	if text == "" {
		return true
	}
	if !s.checkPending(rune(text[0])) {
		return false
	}
	s.text = append(s.text, text...)
	return true
}

// checkPending checks the pending assertions, now that the next byte is known.
func (s *search) checkPending(next rune) bool {
	ops, last := s.pending, rune(edge)
	if len(s.text) > 0 {
		last = rune(s.text[len(s.text)-1])
	}
	if s.pending = 0; ops == 0 || holds(ops, last, next) {
		return true
	}
	s.blameFrom = 0
	s.failToAssert(ops &^ syntax.EmptyOpContext(last, next))
	return false
}

// take returns the next value for slot, or nil if there is none that it can
// write. If slot is a nested mark, within is the leaf around it.
func (s *search) take(slot, within *plan.Slot) *node {
	f := s.current.frame
	index := f.index[slot.Target]
	q := &f.queues[index]
	if q.taken == q.length {
		s.failToFind(index, within)
		return nil
	}
	n := s.node(q, q.taken, slot)
	if n.refusal != nil {
		s.fail(n.refusal.rank, func() error { return s.refused(n) })
		return nil
	}
	s.set(&q.taken, q.taken+1)
	s.hash += f.places[index].hashStep
	return n
}

func (s *search) drained(q int, within *plan.Slot) bool {
	if s.current.frame.queues[q].mustWrite() {
		s.failToPlace(q, within)
		return false
	}
	return true
}

func (s *search) open(slot *plan.Slot, n *node, offset int) {
	if s.captures = push(s.captures, capture{slot, n, offset}); n.frame != nil {
		s.current, n.frame.hash = n, s.hash
	}
}

func (s *search) close(slot *plan.Slot, offset int) {
	if s.captures = push(s.captures, capture{slot, nil, offset}); slot.Value.Unmapped().Kind == plan.Frame {
		s.current, s.hash = s.current.parent, s.current.frame.hash
	}
}
