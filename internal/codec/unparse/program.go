package unparse

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A program is a plan laid out as instructions, so that a search can go back
// to any point of it without a call stack. It is safe for concurrent use.
type program struct {
	code       []instr
	root       *plan.Slot
	frameTypes map[*plan.Value]*frameType // of each Frame
	omitted    map[*plan.Slot][]fieldPath
	loops      int
	size       int // of the code, with repeats written out as often as they must occur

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
	opEnter            // reset loop
	opLoop             // go on for another turn, or leave for next
	opCheck            // fail if a value is left in final, which nothing further on takes from
	opAccept           // read the text back
)

// An instr names queues by their index in the frame that is being written.
type instr struct {
	op        op
	re        *compile.Regex
	next      int
	run       *run // the one that begins here, if any
	fillers   []filler
	slot      *plan.Slot // for opCheck, the leaf just before, if that has nested marks
	function  int32      // that of slot, as in program.functions
	queue     int        // that of slot
	direct    bool       // as for its place
	frameType *frameType // for opOpen and opClose, if the value is a frame
	queues    []int      // those that re can take from
	final     []int      // those of them that nothing after re can

	leaf          *leaf
	builtin       plan.Text    // the leaf's conversion, if writing it takes nothing else and none of the user's code
	frameGoType   reflect.Type // that the slot fills
	verbatim      bool         // builtin would append a string as it is
	variableWidth bool         // the leaf is a number whose width is not fixed

	withValue, withoutValue []branch // by preference, when there is a value to write and when not

	// For the choice among the items of an AnyOrder, whose values each have one branch.
	items    *plan.ItemBranches
	branchOf []branch

	loop     int
	hashStep uint64 // what a turn adds to the hash of a state
}

type builder struct {
	*program
	random  *rand.Rand
	leaves  map[*compile.Regex]*leaf
	fillers map[*compile.Regex][]filler
	used    map[*compile.Regex][]int
	copies  int

	frameType *frameType
	later     []int // for each queue of frameType, how many parts further on can take from it

	optional bool // the code is within a fork or a loop of its frame
}

func newProgram(v *plan.Value, funcs []compile.Func) *program {
	target := new(plan.Target)
	outer := &plan.Value{Kind: plan.Frame, Type: v.Type, Body: target.Put(v), Targets: []*plan.Target{target}}
	b := builder{
		program: &program{root: &plan.Slot{Target: new(plan.Target), Value: outer}, frameTypes: map[*plan.Value]*frameType{}, omitted: map[*plan.Slot][]fieldPath{}},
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
	for _, l := range b.frameTypes {
		l.listQueued()
	}
	return b.program
}

// numberSlots sets the functions of p and of its code. The machine's first is
// for the whole text, which in the code has the slot whole.
func (p *program) numberSlots(funcs []compile.Func, whole *plan.Slot) {
	numbers := map[plan.Slot]int32{*whole: 0}
	p.functions = make([]int32, len(funcs))
	for i := len(funcs) - 1; i > 0; i-- {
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
	b.code, b.size = append(b.code, in), b.size+b.copies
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

func (b *builder) frame(v *plan.Value) {
	frameType, later, optional := b.frameType, b.later, b.optional
	b.frameType, b.optional = b.frameTypeOf(v), false
	b.later = make([]int, len(b.frameType.places))
	var unused []int
	for q := range b.later {
		if _, found := slices.BinarySearch(b.uses(v.Body), q); !found {
			unused = append(unused, q)
		}
	}
	b.check(unused, nil)
	b.emit(v.Body)
	b.frameType, b.later, b.optional = frameType, later, optional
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
		if queues = []int{b.frameType.index[slot.Target]}; slot.Value.Unmapped().Kind == plan.Frame {
			subs = nil
		}
	}
	for _, sub := range subs {
		queues = append(queues, b.uses(sub)...)
	}
	slices.Sort(queues)
	b.used[re] = slices.Compact(queues)
	return b.used[re]
}

// expect notes that re is yet to come, or with by negative, that it no longer is.
func (b *builder) expect(re *compile.Regex, by int) {
	for _, q := range b.uses(re) {
		b.later[q] += by
	}
}

func (b *builder) final(re *compile.Regex) []int {
	return slices.DeleteFunc(slices.Clone(b.uses(re)), func(q int) bool { return b.later[q] > 0 })
}

// check checks queues as early as can be, so that a wrong choice is undone
// before others are piled on it.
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
	defer func() { b.optional = optional }()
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
	again, copies := 1, b.copies
	if re.Max == 1 {
		again = 0
	}
	b.copies *= max(re.Min, 1)
	b.expect(re, again)
	b.emit(re.Subs[0])
	b.expect(re, -again)
	b.add(instr{op: opJump, next: head})
	b.copies, b.code[head].next = copies, len(b.code)
	b.check(b.final(re), nil)
}

func (b *builder) conv(re *compile.Regex) {
	slot := re.Func.(*plan.Slot)
	v := slot.Value.Unmapped()
	own := b.frameType.index[slot.Target]
	p := &b.frameType.places[own]
	p.direct = !b.optional && len(p.Slots) == 1 && len(p.cases) == 1 && p.required()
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
		in := instr{op: opLeaf, slot: slot, queue: own, direct: p.direct, frameGoType: b.frameType.of, leaf: l, variableWidth: l.least < l.most && isNumber(v.Text)}
		if slot.Value.Kind == plan.Converted && !plan.CallsMethods(v.Text) {
			in.builtin = v.Text
			text, ok := v.Text.(*plan.Coded[string])
			in.verbatim = ok && text.Verbatim
		}
		b.add(in)
	}
	// A queue of at most one value is empty once that is taken.
	b.check(slices.DeleteFunc(b.final(re), func(q int) bool { return q == own && !isList(slot.Target.Hold) }), within)
}

// addNestedFrames prepares the frames among nested marks, which have no code.
func (b *builder) addNestedFrames(re *compile.Regex) {
	if slot, ok := re.Func.(*plan.Slot); ok && slot.Value.Unmapped().Kind == plan.Frame {
		b.frameTypeOf(slot.Value.Unmapped())
	}
	for _, sub := range re.Subs {
		b.addNestedFrames(sub)
	}
}
