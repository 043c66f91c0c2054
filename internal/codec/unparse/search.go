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

// This file walks the program depth first. An instruction with several options
// leaves a choice point, and a failure goes back to the latest one that could
// avoid it. For `({:word}\s*)*` and ["a", "b"], the first text is "ab", which is
// read back as one word. The search goes back to the \s* after "a", takes its
// second filler, and writes "a b".
//
// To try every option would take exponential time, so there are four short cuts.
//
//  1. A path that fails by its values, as when a queue runs out, would fail with
//     any fillers and spellings. Only forks and loops are tried again for it.
//  2. A fork or loop all of whose options have failed by their values is dead in
//     that state. `((?<a>\w)|(?<a>[a-z])){60}` has 2⁶⁰ paths, but only 60 states.
//  3. A path that fails by its text is mended near the fault: verify.go says
//     which fillers and spellings may be to blame.
//  4. In a long search, the option that mended one turn of a loop is favoured:
//     later turns try it first. The text may then be longer than it need be, but
//     a list is not written again for each of its elements.

const (
	// A search may take baseSteps, which last some tens of milliseconds, and more
	// for a large value: enough to run each instruction this many passes for
	// each of its parts.
	baseSteps = 500_000
	passes    = 8

	// Copying and matching this much text costs about as much as an instruction.
	bytesPerStep = 16

	// favourAfter is the step at which short cut 4 begins. It is late enough for a
	// small value to get its shortest text, and leaves most of the steps to use it.
	favourAfter = baseSteps / 10
)

// A search looks for the text of one value.
type search struct {
	*program
	codec *core.Codec
	trail vm.Trail
	made  map[valueKey]contents // by the draft

	// The path so far, which going back to a choice point restores.
	text       []byte
	captures   []capture
	current    *node          // the innermost open frame
	pending    syntax.EmptyOp // must hold between text and what comes next
	loopStates []loopState    // by loop
	numberEnd  int            // where the last number of variable width ends in text, or -1
	changes    []change       // to loopStates, numberEnd and the queues

	// hash stands for how far the open queues and loops have got. Each has a
	// random hashStep, which is added for every value taken or turn begun.
	hash uint64

	choices   []choicePoint
	suspects  int            // so many of the first choices have led to a bad text
	blameFrom int            // fillers and spellings before this capture are not to blame for it
	dead      map[state]bool // see short cut 2
	favoured  map[int]int32  // by instruction, the option to try first

	furthestMisread int // the highest index of a capture at which a text was first misread, or -1
	stalls          int // the number of texts since then, none of which got further

	steps     int // the work done
	valueSize int // the number of values seen, and the cost of their texts in steps
	failure   failure
}

// newSearch returns a search for the text of v, which d has failed to write.
func newSearch(c *core.Codec, d *draft, v reflect.Value) *search {
	s := &search{
		program: d.program, codec: c, current: &node{slot: d.root},
		loopStates: make([]loopState, d.loops), numberEnd: -1, furthestMisread: -1,
		made: make(map[valueKey]contents, len(d.made)), dead: map[state]bool{}, favoured: map[int]int32{},
	}
	for _, m := range d.made {
		s.made[m.valueKey] = m.contents
	}
	root := s.current
	s.resolve(root, v)
	s.failure.explain = func() error {
		return s.errorAt(root, "", errors.New("the value does not fit the pattern: "+changeEither))
	}
	return s
}

// A capture is where the text of a slot opens or closes. A match of the finished
// text must give the same ones.
type capture struct {
	slot   *plan.Slot
	node   *node // nil where it closes
	offset int
}

// A change is an entry of the log by which restore undoes what set has done.
type change struct {
	cell *int
	old  int
}

// A state is all that decides whether the remaining values can be written.
type state struct {
	pc   int
	hash uint64
}

// A choicePoint is an instruction that has options, and the path up to it.
type choicePoint struct {
	state
	text, captures, changes int // the lengths of those in the search
	current                 *node

	// The options are tried in a circle, from first. The one at hand is first+tried.
	first, tried, options int32

	pending   syntax.EmptyOp
	separated bool // first has been moved on to a filler that keeps two numbers apart
}

// An outcome is how one instruction has fared.
type outcome uint8

const (
	proceed      outcome = iota
	noSuchOption         // this option does not apply, though a later one may
	badValue             // the path fails by its values
	badText              // the path fails by its text: an assertion does not hold, or it is misread
	finished             // the text reads back
	failed               // nothing is left to try
)

// push is append for the stacks of a search. It doubles them, where append
// would copy those of a long list five times over.
func push[T any](stack []T, top T) []T {
	if len(stack) == cap(stack) {
		stack = slices.Grow(stack, max(len(stack), 16))
	}
	return append(stack, top)
}

// set changes a cell so that restore can change it back.
func (s *search) set(cell *int, to int) {
	if len(s.choices) > 0 {
		s.changes = push(s.changes, change{cell, *cell})
	}
	*cell = to
}

// find returns the first text that reads back, or the most telling failure.
func (s *search) find() (string, error) {
	pc, result := 0, proceed
	for {
		switch {
		case result == proceed:
			pc, result = s.begin(pc)
		case result == finished:
			return string(s.text), nil
		case result == failed:
			return "", s.failure.explain()
		case int64(s.steps) > baseSteps+passes*int64(s.size)*int64(s.valueSize):
			return "", s.gaveUp()
		default:
			pc, result = s.retry(result)
		}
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
		state: state{pc, s.hash}, text: len(s.text), captures: len(s.captures), changes: len(s.changes),
		current: s.current, pending: s.pending, first: first, options: int32(options),
	})
	return s.execute(pc, int(first))
}

// retry goes back to the latest choice point that could avoid a failure, and runs
// its next option.
func (s *search) retry(why outcome) (next int, result outcome) {
	if why == badText {
		s.suspects = len(s.choices)
	}
	latest := len(s.choices) - 1
	for top := latest; top >= 0; top-- {
		c := &s.choices[top]
		suspect := top < s.suspects
		choosesPath := s.code[c.pc].op == opFork || s.code[c.pc].op == opLoop
		mayMendText := suspect && c.captures >= s.blameFrom
		skippedOption := top == latest && why == noSuchOption
		favouring := suspect && s.hasMisread() && s.steps > favourAfter

		c.tried++
		if c.tried < c.options && (choosesPath || mayMendText || skippedOption) {
			option := (c.first + c.tried) % c.options
			if favouring {
				s.favoured[c.pc] = option
			}
			s.restore(c)
			return s.execute(c.pc, int(option))
		}
		if favouring && c.tried > 1 { // the other options did no better than the first
			s.favoured[c.pc] = c.first
		}
		if choosesPath && !suspect {
			s.dead[c.state] = true
		}
		s.choices = s.choices[:top]
		s.suspects = min(s.suspects, top)
	}
	return 0, failed
}

func (s *search) restore(c *choicePoint) {
	for _, ch := range slices.Backward(s.changes[c.changes:]) {
		*ch.cell = ch.old
	}
	s.text, s.captures, s.changes = s.text[:c.text], s.captures[:c.captures], s.changes[:c.changes]
	s.current, s.pending, s.hash = c.current, c.pending, c.hash
}

// options returns how many options in has at this point of the path.
func (s *search) options(in *instr) int {
	switch in.op {
	case opFill:
		return len(in.fillers)
	case opLeaf:
		return in.spellings()
	case opFork:
		return 2 * len(in.branches(s.current.frame.queues)) // see fork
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
		s.set(&s.loopStates[in.loop].lastIdle, 0)
	case opLoop:
		return s.loop(in, pc, option)
	case opCheck:
		if !s.drained(in.final, in.slot) {
			return 0, badValue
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

// checkPending reports whether the pending assertions hold, now that the next byte is known.
func (s *search) checkPending(next rune) bool {
	ops, last := s.pending, rune(edge)
	if len(s.text) > 0 {
		last = rune(s.text[len(s.text)-1])
	}
	s.pending = 0
	if ops == 0 || holds(ops, last, next) {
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
	if q.exhausted() {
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

// drained reports whether the given queues have no value left that must be written.
func (s *search) drained(queues []int, within *plan.Slot) bool {
	for _, q := range queues {
		if s.current.frame.queues[q].mustWrite() {
			s.failToPlace(q, within)
			return false
		}
	}
	return true
}

func (s *search) open(slot *plan.Slot, n *node, offset int) {
	s.captures = push(s.captures, capture{slot, n, offset})
	if n.frame != nil {
		s.current, n.frame.hash = n, s.hash
	}
}

// close ends a value. How a frame was written has no bearing on what follows it,
// so the hash goes back to what it was.
func (s *search) close(slot *plan.Slot, offset int) {
	s.captures = push(s.captures, capture{slot, nil, offset})
	if isFrame(slot) {
		s.current, s.hash = s.current.parent, s.current.frame.hash
	}
}
