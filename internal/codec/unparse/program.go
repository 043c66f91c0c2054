package unparse

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file turns a plan into instructions. For `{}(,{})*` and []int they are
//
//	0  open    the slice, whose elements make queue 0
//	1  leaf    from queue 0
//	2  enter   the loop
//	3  loop    on to 4, or out to 7
//	4  fill    ","
//	5  leaf    from queue 0
//	6  jump    to 3
//	7  check   that queue 0 is empty
//	8  close   the slice
//	9  accept

// A program is a plan as a list of instructions, so that a search can go back to
// any point of it without a call stack. It is safe for concurrent use.
type program struct {
	code       []instr
	root       *plan.Slot // for a frame around the whole value, which is its only queue
	frameTypes map[*plan.Value]*frameType
	omitted    map[*plan.Slot][]fieldPath // see omit.go
	loops      int
	size       int // of the code, if repeats were written out as often as they must occur

	// functions gives each function of the machine the number of the first that has
	// an equal slot. It makes no difference which of those reads a value.
	functions []int32

	drafts sync.Pool
}

type op uint8

const (
	opFill   op = iota // write one of fillers
	opLeaf             // take a value for slot, and write its text
	opOpen             // take a value for slot, which the code up to opClose writes
	opClose            // end that value
	opFork             // go to one of the branches
	opJump             // go to next
	opEnter            // reset the count of loop
	opLoop             // take another turn, or leave for next
	opCheck            // fail if a value is left in one of the final queues
	opAccept           // read the text back
)

// An instr is one instruction. It names a queue by its index in the innermost
// open frame.
type instr struct {
	op      op
	re      *compile.Regex // for opFill and opLoop
	next    int
	run     *run // the one that begins here, if any
	fillers []filler

	// For opLeaf, opOpen and opClose.
	slot      *plan.Slot // an opCheck has that of the leaf before it, if that has nested marks
	function  int32      // that of slot, as in program.functions
	queue     int        // the one that slot takes from
	direct    bool       // see place.direct
	frameType *frameType // of the value, if that is a frame

	// For opFork, opLoop and opCheck.
	queues []int // those that the part can take from
	final  []int // those of them that no later part can take from

	// For opLeaf.
	leaf          *leaf
	builtin       plan.Text    // its conversion, unless it has a mapping or calls the user's code
	owner         reflect.Type // of the frame that it is in
	verbatim      bool         // builtin would append a string as it is
	variableWidth bool         // it is a number whose width is not fixed

	// For opFork: its branches by preference, when there is a value that must be
	// written and when there is none.
	withValue, withoutValue []branch

	// For the opFork among the items of an AnyOrder, where each value has one branch.
	items    *plan.ItemBranches
	branchOf []branch

	// For opEnter and opLoop.
	loop     int    // an index of loopStates
	hashStep uint64 // what a turn adds to search.hash
}

type builder struct {
	*program
	random *rand.Rand // for hash steps
	copies int        // how often the part at hand must occur: 6 for the x in (x{2}){3,}

	// A part may stand in many places of a plan, and is worked out once.
	leaves  map[*compile.Regex]*leaf
	fillers map[*compile.Regex][]filler
	used    map[*compile.Regex][]int

	// About the innermost frame around the part at hand.
	frameType *frameType
	later     []int // for each of its queues, how many parts further on can take from it
	optional  bool  // the part is within a fork or a loop of that frame
}

func newProgram(v *plan.Value, funcs []compile.Func) *program {
	target := new(plan.Target)
	outer := &plan.Value{Kind: plan.Frame, Type: v.Type, Body: target.Put(v), Targets: []*plan.Target{target}}
	root := &plan.Slot{Target: new(plan.Target), Value: outer}
	b := builder{
		program: &program{root: root, frameTypes: map[*plan.Value]*frameType{}, omitted: map[*plan.Slot][]fieldPath{}},
		random:  rand.New(rand.NewPCG(1, 2)),
		leaves:  map[*compile.Regex]*leaf{},
		fillers: map[*compile.Regex][]filler{},
		used:    map[*compile.Regex][]int{},
		copies:  1,
	}
	b.frame(outer)
	b.add(instr{op: opAccept})
	b.numberSlots(funcs, target.Slots[0])
	b.findRuns()
	for _, f := range b.frameTypes {
		f.queued = without(f.all, func(q int) bool { return f.places[q].direct })
	}
	return b.program
}

// numberSlots sets p.functions, and the function of each instruction. Function 0
// of the machine is for the whole text, for which the code has a slot of its own.
func (p *program) numberSlots(funcs []compile.Func, whole *plan.Slot) {
	numbers := map[plan.Slot]int32{*whole: 0}
	p.functions = make([]int32, len(funcs))
	for i := len(funcs) - 1; i > 0; i-- { // backward, so that the first of equals wins
		numbers[*funcs[i].(*plan.Slot)] = int32(i)
	}
	for i := 1; i < len(funcs); i++ {
		p.functions[i] = numbers[*funcs[i].(*plan.Slot)]
	}
	for pc := range p.code {
		if in := &p.code[pc]; in.slot != nil {
			in.function = numbers[*in.slot] // 0 within x{0}, which the machine lacks and a draft never enters
		}
	}
}

func (b *builder) add(in instr) (pc int) {
	b.code = append(b.code, in)
	b.size += b.copies
	return len(b.code) - 1
}

func (b *builder) frameTypeOf(v *plan.Value) *frameType {
	if b.frameTypes[v] == nil {
		b.frameTypes[v] = newFrameType(v, b.random)
		for _, t := range v.Targets {
			b.noteOmissions(t)
		}
	}
	return b.frameTypes[v]
}

// frame emits the body of v, which is a Frame.
func (b *builder) frame(v *plan.Value) {
	outer, later, optional := b.frameType, b.later, b.optional
	b.frameType, b.optional = b.frameTypeOf(v), false
	b.later = make([]int, len(b.frameType.places))
	unused := without(b.frameType.all, func(q int) bool {
		_, found := slices.BinarySearch(b.uses(v.Body), q)
		return found
	})
	b.check(unused, nil)
	b.emit(v.Body)
	b.frameType, b.later, b.optional = outer, later, optional
}

func without(queues []int, drop func(q int) bool) []int {
	return slices.DeleteFunc(slices.Clone(queues), drop)
}

// uses returns the queues that re can take from, in order.
func (b *builder) uses(re *compile.Regex) []int {
	if len(re.Subs) == 0 || re.Op == compile.Group || re.Op == compile.Ignore {
		return nil
	}
	queues, known := b.used[re]
	if known {
		return queues
	}
	subs := re.Subs
	if slot, ok := re.Func.(*plan.Slot); ok {
		queues = []int{b.frameType.index[slot.Target]}
		if isFrame(slot) {
			subs = nil // they take from the queues of that frame
		}
	}
	for _, sub := range subs {
		queues = append(queues, b.uses(sub)...)
	}
	slices.Sort(queues)
	b.used[re] = slices.Compact(queues)
	return b.used[re]
}

// expect notes that re is yet to come if by is 1, and that it no longer is if by is -1.
func (b *builder) expect(re *compile.Regex, by int) {
	for _, q := range b.uses(re) {
		b.later[q] += by
	}
}

// final returns the queues that re is the last to take from.
func (b *builder) final(re *compile.Regex) []int {
	return without(b.uses(re), func(q int) bool { return b.later[q] > 0 })
}

// check emits an opCheck. A queue is checked as early as can be, so that a wrong
// choice is undone before others are piled on it.
func (b *builder) check(queues []int, within *plan.Slot) {
	if len(queues) > 0 {
		b.add(instr{op: opCheck, final: queues, slot: within})
	}
}

func (b *builder) emit(re *compile.Regex) {
	if len(b.uses(re)) == 0 {
		b.add(instr{op: opFill, re: re, fillers: b.fillersOf(re)})
		return
	}
	optional := b.optional
	b.optional = optional || re.Op == compile.Alt || re.Op == compile.Rep
	switch re.Op {
	case compile.Concat:
		for _, sub := range re.Subs {
			b.expect(sub, 1)
		}
		for _, sub := range re.Subs {
			b.expect(sub, -1)
			b.emit(sub)
		}
	case compile.Alt:
		b.alt(re)
	case compile.Rep:
		b.rep(re)
	case compile.Conv:
		b.conv(re)
	}
	b.optional = optional
}

func (b *builder) fillersOf(re *compile.Regex) []filler {
	if _, known := b.fillers[re]; !known {
		b.fillers[re] = fillersOf(re, asserts(re, lineAssertions))
	}
	return b.fillers[re]
}

func (b *builder) rep(re *compile.Regex) {
	b.add(instr{op: opEnter, loop: b.loops})
	head := b.add(instr{op: opLoop, re: re, loop: b.loops, hashStep: b.random.Uint64(), queues: b.uses(re), final: b.final(re)})
	b.loops++
	// The next turn comes later than the body, unless the repeat is x?.
	again, copies := 1, b.copies
	if re.Max == 1 {
		again = 0
	}
	b.copies *= max(re.Min, 1)
	b.expect(re, again)
	b.emit(re.Subs[0])
	b.expect(re, -again)
	b.add(instr{op: opJump, next: head})
	b.copies = copies
	b.code[head].next = len(b.code)
	b.check(b.final(re), nil)
}

// conv emits the code that takes one value and writes it.
func (b *builder) conv(re *compile.Regex) {
	slot := re.Func.(*plan.Slot)
	v := slot.Value.Unmapped()
	own := b.frameType.index[slot.Target]
	p := &b.frameType.places[own]
	hasOneSlot := len(p.Slots) == 1 && len(p.cases) == 1
	p.direct = hasOneSlot && !b.optional && p.required()
	var within *plan.Slot
	switch v.Kind {
	case plan.Frame:
		b.add(instr{op: opOpen, slot: slot, queue: own, direct: p.direct, frameType: b.frameTypeOf(v)})
		b.frame(v)
		b.add(instr{op: opClose, slot: slot, frameType: b.frameTypeOf(v)})
	case plan.Unit:
		b.add(instr{op: opOpen, slot: slot, queue: own, direct: p.direct})
		b.emit(v.Body)
		b.add(instr{op: opClose, slot: slot})
	default:
		if b.leaves[v.Body] == nil {
			b.leaves[v.Body] = newLeaf(v.Body, len(b.uses(v.Body)) > 0)
		}
		l := b.leaves[v.Body]
		if l.nested {
			within = slot
			b.addNestedFrames(v.Body)
		}
		in := instr{op: opLeaf, slot: slot, queue: own, direct: p.direct, owner: b.frameType.goType, leaf: l}
		in.variableWidth = !l.length.IsFixed() && isNumber(v.Text)
		if slot.Value.Kind == plan.Converted && !plan.CallsMethods(v.Text) {
			in.builtin = v.Text
			text, ok := v.Text.(*plan.Coded[string])
			in.verbatim = ok && text.Verbatim
		}
		b.add(in)
	}
	// A queue of at most one value is empty once that is taken.
	b.check(without(b.final(re), func(q int) bool { return q == own && !isList(slot.Target.Hold) }), within)
}

// addNestedFrames makes the types of the frames among nested marks, which have no code.
func (b *builder) addNestedFrames(re *compile.Regex) {
	if slot, ok := re.Func.(*plan.Slot); ok && isFrame(slot) {
		b.frameTypeOf(slot.Value.Unmapped())
	}
	for _, sub := range re.Subs {
		b.addNestedFrames(sub)
	}
}

func isFrame(slot *plan.Slot) bool { return slot.Value.Unmapped().Kind == plan.Frame }
