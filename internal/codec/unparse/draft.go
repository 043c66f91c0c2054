package unparse

import (
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// A draft writes the text that a search would try first, and checks it with one
// match. For `(-|{}) {:word}` and the values 7 and "ok", it takes the branch that
// has a value to write, appends "7", " " and "ok", and sees that the match puts
// the two values there. It never goes back, matches no leaf by itself, and words
// no error: whatever goes wrong is left to the search.
//
// A draft is reused, so that it allocates nothing but the text.
type draft struct {
	*program

	text       []byte
	captures   []draftCapture
	queues     []queue // of each open frame, the innermost last
	frames     []openFrame
	loopStates []loopState // by loop
	trail      vm.Trail

	// made holds what the user's functions have returned, so that a search need
	// not call them again.
	made []madeValue

	value   reflect.Value // a copy of the value to write, so that the caller's need not move to the heap
	pointer any           // to value
}

type openFrame struct {
	value reflect.Value
	base  int // where its queues begin
}

// A draftCapture is a capture with no pointer in it, which is quicker to store
// and to compare.
type draftCapture struct {
	offset   int
	function int32 // that of the slot, or closing
}

const closing = -1

type madeValue struct {
	valueKey
	contents
	keep reflect.Value // so that the address in valueKey is not used again
}

// maxKept is the most bytes of text, and the most captures, that a draft in the
// pool has room for. It is far beyond a line of a log, and keeps one huge value
// from holding on to more than a few megabytes.
const maxKept = 1 << 17

func (p *program) acquire() *draft {
	if d, ok := p.drafts.Get().(*draft); ok {
		return d
	}
	pointer := reflect.New(plan.Reflect(p.root.Value.Type))
	return &draft{program: p, loopStates: make([]loopState, p.loops), value: pointer.Elem(), pointer: pointer.Interface()}
}

// release gives d back, without its references to the user's values. A draft
// that the user's code has panicked in is simply dropped.
func (d *draft) release() {
	clear(d.queues) // those beyond their lengths were cleared by closeFrame
	clear(d.frames)
	clear(d.made)
	d.made = d.made[:0]
	d.trail.Trim()
	if max(cap(d.text), cap(d.captures)) <= maxKept {
		d.drafts.Put(d)
	}
}

// write returns the first text of v, and whether that reads back.
func (d *draft) write(c *core.Codec, v reflect.Value) (string, bool) {
	d.text, d.captures = d.text[:0], d.captures[:0]
	d.frames = append(d.frames[:0], openFrame{value: v})
	d.queues = append(d.queues[:0], queue{source: v, length: 1})
	if !d.walk() {
		return "", false
	}
	text := string(d.text)
	return text, c.Program.Run(&d.trail, text, 0, vm.Goal{}) && d.expects(d.trail.Marks)
}

// expects reports whether the captures of a match are those of the draft.
func (d *draft) expects(marks []vm.Mark) bool {
	if len(marks) != len(d.captures) {
		return false
	}
	functions := d.functions
	for i, want := range d.captures {
		got, function := marks[i], int32(closing)
		if !got.Closes() {
			function = functions[got.Func()]
		}
		if function != want.function || got.Offset() != want.offset {
			return false
		}
	}
	return true
}

// walk runs the program with the first option of each instruction, and reports
// whether it reaches the end.
func (d *draft) walk() bool {
	whole, queues := d.innermost()
	numberEnd := -1 // as in a search
	for pc := 0; ; pc++ {
		in := &d.code[pc]
		if in.run != nil {
			if !d.writeRun(in.run, whole) {
				return false
			}
			pc = in.run.next
			in = &d.code[pc]
		}
		switch in.op {
		case opFill:
			if len(in.fillers) == 0 {
				return false
			}
			d.text = appendFiller(d.text, in.fillers[0].text)
		case opLeaf:
			v, ok := in.take(whole, queues)
			touchesNumber := in.variableWidth && numberEnd == len(d.text)
			if !ok || in.leaf.nested || touchesNumber {
				return false
			}
			d.captures = append(d.captures, draftCapture{len(d.text), in.function})
			if !d.writeLeaf(in, v) {
				return false
			}
			d.captures = append(d.captures, draftCapture{len(d.text), closing})
			if in.variableWidth {
				numberEnd = len(d.text)
			}
		case opOpen:
			v, ok := in.take(whole, queues)
			if !ok || !d.open(in, v) {
				return false
			}
			d.captures = append(d.captures, draftCapture{len(d.text), in.function})
			whole, queues = d.innermost()
		case opClose:
			if in.frameType != nil {
				d.closeFrame(in.frameType)
			}
			d.captures = append(d.captures, draftCapture{len(d.text), closing})
			whole, queues = d.innermost()
		case opFork:
			start, ok := firstBranch(in, queues)
			if !ok {
				return false
			}
			pc = start - 1
		case opJump:
			pc = in.next - 1
		case opEnter:
			d.loopStates[in.loop] = loopState{}
		case opLoop:
			t := &d.loopStates[in.loop]
			if t.idled(in, len(d.captures)) {
				return false
			}
			if stay, leave := t.moves(in, queues); stay && (!leave || prefersTurn(in, queues)) {
				t.count, t.start = t.count+1, len(d.captures)
			} else {
				pc = in.next - 1
			}
		case opCheck:
			if some(queues, in.final, (*queue).mustWrite) {
				return false
			}
		case opAccept:
			return true
		}
	}
}

// innermost returns the value and the queues of the frame that is being written.
func (d *draft) innermost() (reflect.Value, []queue) {
	f := &d.frames[len(d.frames)-1]
	return f.value, d.queues[f.base:]
}

// take returns the next value for the slot of in, from a frame's value or its queues.
func (in *instr) take(whole reflect.Value, queues []queue) (v reflect.Value, ok bool) {
	if in.direct {
		return fieldOf(whole, in.slot.Target), true
	}
	q := &queues[in.queue]
	if q.exhausted() {
		return v, false
	}
	q.taken++
	return q.at(q.taken-1, in.slot), true
}

func (d *draft) writeLeaf(in *instr, v reflect.Value) bool {
	if in.verbatim {
		d.text = append(d.text, v.String()...)
		return true
	}
	if in.builtin != nil {
		var err error
		d.text, err = in.builtin.Append(d.text, v)
		return err == nil
	}
	c := d.unwrap(in.slot, v)
	d.text = append(d.text, c.text...)
	return c.refusal == nil
}

// open begins a unit or a frame.
func (d *draft) open(in *instr, v reflect.Value) bool {
	if in.slot.Value.Kind == plan.Mapped || len(d.omitted) > 0 { // otherwise unwrap changes nothing
		c := d.unwrap(in.slot, v)
		if c.refusal != nil {
			return false
		}
		v = c.value
	}
	if in.frameType == nil {
		return true
	}
	base := len(d.queues)
	d.frames = append(d.frames, openFrame{v, base})
	d.queues = slices.Grow(d.queues, len(in.frameType.places))[:base+len(in.frameType.places)]
	return in.frameType.split(v, d.queues[base:], in.frameType.queued) == nil
}

// closeFrame ends the innermost frame, which is of type f, and forgets its values.
func (d *draft) closeFrame(f *frameType) {
	last := len(d.frames) - 1
	base := d.frames[last].base
	for _, i := range f.queued {
		d.queues[base+i] = queue{}
	}
	d.frames[last] = openFrame{}
	d.queues, d.frames = d.queues[:base], d.frames[:last]
}

// unwrap is program.unwrap, but keeps the result for a search.
func (d *draft) unwrap(slot *plan.Slot, v reflect.Value) contents {
	c := d.program.unwrap(slot, v)
	if v.CanAddr() {
		d.made = append(d.made, madeValue{valueKey{*slot, v.UnsafeAddr()}, c, v})
	}
	return c
}
