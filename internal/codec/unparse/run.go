package unparse

import (
	"reflect"
	"time"

	"github.com/tyre/tyre/convert"
	"github.com/tyre/tyre/internal/codec/store"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A run is consecutive instructions that leave a draft nothing to decide: fillers,
// and leaves that are always there and need none of the user's code. For
// `{:word} \[{:DateOnly}\]` it is
//
//	{"", word}, {" [", date}, "]"
//
// Most of a line is written by runs, in a loop much shorter than that of walk.
type run struct {
	leaves []runLeaf
	after  string
	next   int // the instruction after it
}

type runLeaf struct {
	before string
	field  store.Field
	times  *convert.Codec[time.Time] // if it is a time, which is quicker to write without reflect
	*instr                           // its opLeaf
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
		// A number of variable width is left to walk, which sees if it touches another.
		isPlainLeaf := in.op == opLeaf && in.direct && in.builtin != nil && !in.leaf.nested && !in.variableWidth
		switch {
		case in.op == opFill && len(in.fillers) > 0:
			r.after += in.fillers[0].text
		case isPlainLeaf:
			leaf := runLeaf{before: r.after, field: store.FieldOf(in.owner, in.slot.Target.Field), instr: in}
			if text, ok := in.builtin.(*plan.Coded[time.Time]); ok {
				leaf.times = text.Codec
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
	for i := range r.leaves {
		leaf := &r.leaves[i]
		text := appendFiller(d.text, leaf.before)
		start := len(text)
		if leaf.verbatim {
			text = append(text, store.Read[string](whole, leaf.field)...)
		} else {
			var err error
			text, err = leaf.append(text, whole)
			if err != nil {
				return false
			}
		}
		d.text = text
		d.captures = append(d.captures, draftCapture{start, leaf.function}, draftCapture{len(text), closing})
	}
	d.text = appendFiller(d.text, r.after)
	return true
}

// append converts the value of l, which is in whole.
func (l *runLeaf) append(dst []byte, whole reflect.Value) ([]byte, error) {
	if l.times != nil {
		return l.times.Append(dst, store.Read[time.Time](whole, l.field))
	}
	return l.builtin.Append(dst, fieldOf(whole, l.slot.Target))
}

// appendFiller is append for a text that is most often one byte, which needs no call.
func appendFiller(dst []byte, s string) []byte {
	if len(s) == 1 {
		return append(dst, s[0])
	}
	return append(dst, s...)
}
