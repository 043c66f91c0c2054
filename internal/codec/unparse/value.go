package unparse

import (
	"errors"
	"fmt"
	"reflect"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/typing/plan"
)

// This file finds what a slot makes of one value from a queue. For {:hex} and an
// any that holds int64(255), it undoes the mapping from int64 to any, and has
// package convert write "ff". That is the value's usual spelling.

// read returns what text means as a v, which is a leaf. It returns the invalid
// Value if text does not convert.
func read(v *plan.Value, text string) reflect.Value {
	dst := reflect.New(plan.Reflect(v.Type)).Elem()
	asDefault := plan.Default{Text: text, Value: v}
	if asDefault.Set(dst) != nil {
		return reflect.Value{}
	}
	return dst
}

// A valueKey identifies a value in memory, as one slot sees it.
type valueKey struct {
	slot    plan.Slot
	address uintptr
}

// contents is what a slot makes of a value.
type contents struct {
	value   reflect.Value // with its mappings undone
	text    string        // of a leaf, in its usual spelling
	refusal *refusal      // if not nil, the slot cannot write the value
}

// A node is a value as one slot sees it. It is made once, however often the
// search comes by, so that the user's functions are not called again.
type node struct {
	slot    *plan.Slot
	parent  *node
	index   int   // in its queue
	sibling *node // the same value as another slot sees it

	contents
	frame *frame // nil for a leaf or a unit
}

// A frame is a struct, list or map that a search has taken apart.
type frame struct {
	*frameType
	queues []queue
	hash   uint64 // search.hash when it was opened
}

// A refusal says why a slot cannot write a value.
type refusal struct {
	rank  rank
	field string // within the value
	err   error
}

// node returns value i of a queue of the current frame, as slot sees it.
func (s *search) node(q *queue, i int, slot *plan.Slot) *node {
	if slot.Target.Hold == plan.Count { // all its values are alike
		i = 0
	}
	if i == len(q.nodes) {
		q.nodes = append(q.nodes, nil)
	}
	for n := q.nodes[i]; n != nil; n = n.sibling {
		if n.slot.Value == slot.Value && n.slot.Target == slot.Target {
			return n
		}
	}
	n := &node{slot: slot, parent: s.current, index: i, sibling: q.nodes[i]}
	s.resolve(n, q.at(i, slot))
	q.nodes[i] = n
	return n
}

// resolve makes the contents of n from v, and its frame if it has one.
func (s *search) resolve(n *node, v reflect.Value) {
	known := false
	if v.CanAddr() {
		n.contents, known = s.made[valueKey{*n.slot, v.UnsafeAddr()}]
	}
	if !known {
		n.contents = s.unwrap(n.slot, v)
	}
	s.valueSize += len(n.text) / bytesPerStep
	if n.refusal == nil && isFrame(n.slot) {
		f := s.frameTypes[n.slot.Value.Unmapped()]
		n.frame = &frame{frameType: f, queues: make([]queue, len(f.places))}
		n.refusal = f.split(n.value, n.frame.queues, f.all)
		for _, q := range n.frame.queues {
			s.valueSize += q.length
		}
	}
}

// unwrap undoes the mappings of a slot's value, and spells it if it is a leaf.
func (p *program) unwrap(slot *plan.Slot, value reflect.Value) contents {
	refuse := func(r rank, err error) contents { return contents{refusal: &refusal{rank: r, err: err}} }
	if r := p.omission(slot, value); r != nil {
		return contents{refusal: r}
	}
	v := slot.Value
	for undone := rank(0); v.Kind == plan.Mapped; undone++ {
		if v.Mapping.OneWay != nil {
			return refuse(unwritable, v.Mapping.OneWay)
		}
		if v.Mapping.Backward == nil {
			return refuse(unwritable, fmt.Errorf("%v comes from a one-way map, so it cannot be written: use rx.TwoWayMap", v.Type))
		}
		inner := reflect.New(plan.Reflect(v.Inner.Type)).Elem()
		if err := v.Mapping.Backward(inner, value); err != nil {
			return refuse(otherCase+undone, err)
		}
		v, value = v.Inner, inner
	}
	switch v.Kind {
	case plan.Span:
		return refuse(unwritable, errors.New("a tyre.Span holds offsets and no text, so it cannot be written: use a string"))
	case plan.Char:
		char := rune(value.Int())
		if !utf8.ValidRune(char) {
			return refuse(unwritable, fmt.Errorf("%#x is not a character: change the value", char))
		}
		return contents{value: value, text: string(char)}
	case plan.Converted:
		text, err := v.Text.Append(nil, value)
		if err != nil {
			return refuse(unwritable, fmt.Errorf("%w: %s", err, changeEither))
		}
		return contents{value: value, text: string(text)}
	}
	return contents{value: value}
}
