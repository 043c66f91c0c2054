package unparse

import (
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/plan"
	"github.com/tyre/tyre/internal/store"
)

// A run is instructions that leave a draft nothing to decide: fillers, and leaves
// that are always there and need none of the user's code. For `{:word} \[{}\]` it is
//
//	{"", word}, {" [", number}, "]"
//
// Most of a line is written by runs, in a loop much shorter than that of walk.
type run struct {
	leaves []runLeaf
	after  string
	next   int // the instruction after it
}

type runLeaf struct {
	before   string
	target   *plan.Target
	text     plan.Text         // nil for a string that is written as it is
	field    store.StringField // where that string is
	function int32
}

// findRuns gives a run to each instruction that begins one. A jump into the
// middle of a run finds the instructions as they were.
func (p *program) findRuns() {
	for pc := 0; pc < len(p.code); pc++ {
		if r := p.runAt(pc); r.next > pc {
			p.code[pc].run = &r
			pc = r.next - 1
		}
	}
}

func (p *program) runAt(pc int) (r run) {
	for r.next = pc; ; r.next++ {
		in := &p.code[r.next]
		// Whether a number of no fixed width touches another is for walk to see.
		isPlainLeaf := in.op == opLeaf && in.direct && in.builtin != nil && !in.leaf.nested && !in.openNumber
		switch {
		case in.op == opFill && len(in.fillers) > 0:
			r.after += in.fillers[0].text
		case isPlainLeaf:
			leaf := runLeaf{before: r.after, target: in.slot.Target, function: in.function}
			if in.verbatim {
				leaf.field = store.StringFieldOf(in.frame, leaf.target.Field)
			} else {
				leaf.text = in.builtin
			}
			r.leaves = append(r.leaves, leaf)
			r.after = ""
		default:
			return r
		}
	}
}

// writeRun takes the values of r from whole, and reports whether each has a text.
func (d *draft) writeRun(r *run, whole reflect.Value) bool {
	text, first := d.text, len(d.marks)
	d.marks = slices.Grow(d.marks, 2*len(r.leaves))[:first+2*len(r.leaves)]
	for i := range r.leaves {
		leaf, marks := &r.leaves[i], (*[2]mark)(d.marks[first+2*i:])
		text = appendFiller(text, leaf.before)
		marks[0] = mark{len(text), leaf.function}
		if leaf.text == nil {
			text = append(text, leaf.field.In(whole)...)
		} else {
			var err error
			if text, err = leaf.text.Append(text, fieldOf(whole, leaf.target)); err != nil {
				return false
			}
		}
		marks[1] = mark{len(text), closing}
	}
	d.text = appendFiller(text, r.after)
	return true
}

// appendFiller is append for a text that is most often one byte, which needs no call.
func appendFiller(dst []byte, s string) []byte {
	if len(s) == 1 {
		return append(dst, s[0])
	}
	return append(dst, s...)
}
