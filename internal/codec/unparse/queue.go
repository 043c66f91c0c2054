package unparse

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file takes the value of a frame apart, as package store puts one together.
// Each place in it gives a queue of the values that would make it what it is:
//
//	int           7         7
//	*int          nil       none
//	[]int         {1, 2}    1, 2
//	tyre.Count    3         three that have no text of their own
//	int, with the tag default:"7"
//	              7         7, which may be omitted

// A frameType is what all values of one Frame have in common. Targets that stand
// for the value itself, as the cases of a union do, share one place.
type frameType struct {
	goType reflect.Type
	places []place
	index  map[*plan.Target]int // of each target's place, and so of its queue
	keyed  bool                 // the frame is a map filled by names

	all, queued []int // the indexes of all places, and of those that are not direct
}

// A place is a field or key of a frame, or its value itself.
type place struct {
	*plan.Target
	cases        []string             // the names of all its targets
	mayBeNothing bool                 // as the function of that name says of its type
	hashStep     uint64               // what taking a value adds to search.hash
	defaultValue func() reflect.Value // invalid if the Default does not convert

	// A direct place always has one value, which one instruction always writes,
	// so a draft needs no queue for it.
	direct bool
}

func newFrameType(v *plan.Value, random *rand.Rand) *frameType {
	f := &frameType{goType: plan.Reflect(v.Type), index: map[*plan.Target]int{}}
	f.keyed = v.Type.Kind() == reflect.Map && (len(v.Targets) == 0 || v.Targets[0].Keyed)
	itself := -1 // the place of the value itself
	for _, t := range v.Targets {
		isItself := len(t.Field) == 0 && !t.Keyed && t.Hold == plan.One
		if isItself && itself >= 0 {
			f.index[t] = itself
			f.places[itself].cases = append(f.places[itself].cases, t.Name)
			continue
		}
		if isItself {
			itself = len(f.places)
		}
		p := place{Target: t, cases: []string{t.Name}, hashStep: random.Uint64()}
		p.mayBeNothing = len(t.Slots) == 0 || mayBeNothing(t.Slots[0].Value.Type)
		if t.Default != nil {
			p.defaultValue = sync.OnceValue(func() reflect.Value { return read(t.Default.Value, t.Default.Text) })
		}
		f.index[t] = len(f.places)
		f.all = append(f.all, len(f.places))
		f.places = append(f.places, p)
	}
	return f
}

// required reports whether p always has exactly one value, which must be written.
func (p *place) required() bool {
	return p.Hold == plan.One && !p.Keyed && p.Default == nil && !p.mayBeNothing
}

// mayBeNothing reports whether a value of type t can be what its absence reads
// as: a nil interface, pointer or map, or a struct of no fields.
func mayBeNothing(t plan.Type) bool {
	kind := t.Kind()
	return kind == reflect.Interface || kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Struct && len(t.Fields()) == 0
}

func isList(h plan.Hold) bool {
	return h == plan.Slice || h == plan.Array || h == plan.Entries || h == plan.AnyList || h == plan.Count
}

// A queue holds the values of one place that are to be written.
type queue struct {
	source    reflect.Value // the list of them, or the only one
	length    int
	taken     int
	omittable bool    // its only value is what the place would hold if nothing were written
	nodes     []*node // what a search has made of each value
}

// mustWrite reports whether q has a value left that may not be omitted.
func (q *queue) mustWrite() bool { return q.taken < q.length && !q.omittable }

func (q *queue) exhausted() bool { return q.taken == q.length }

func (q *queue) isOmittable() bool { return q.omittable }

// at returns value i of q, which slot takes from.
func (q *queue) at(i int, slot *plan.Slot) reflect.Value {
	if hold := slot.Target.Hold; isList(hold) && hold != plan.Count {
		return q.source.Index(i)
	}
	return q.source
}

// split takes whole apart into the queues of the given places.
func (f *frameType) split(whole reflect.Value, queues []queue, places []int) *refusal {
	keys := 0
	for _, i := range places {
		p, v := &f.places[i], whole
		if p.Keyed {
			v = whole.MapIndex(reflect.ValueOf(p.Name).Convert(whole.Type().Key()))
			if !v.IsValid() {
				queues[i] = queue{}
				continue
			}
			v = addressable(v)
			keys++
		}
		var err error
		queues[i], err = p.queue(fieldOf(v, p.Target))
		if err != nil {
			return &refusal{unwritable, p.Name, err}
		}
	}
	if f.keyed && keys < whole.Len() {
		var unnamed []string
		for _, key := range whole.MapKeys() {
			if !slices.ContainsFunc(f.places, func(p place) bool { return p.Name == key.String() }) {
				unnamed = append(unnamed, key.String())
			}
		}
		return &refusal{rank: unwritable, err: fmt.Errorf("the pattern does not name the key %s, so it would be lost: delete it, or add a mark for it", quote.Short(slices.Min(unnamed)))}
	}
	return nil
}

// maxCount keeps one wrong integer from exhausting memory: each turn takes
// about a hundred bytes to write and check.
const maxCount = 1 << 22

// queue returns the values that would make the place hold v.
func (p *place) queue(v reflect.Value) (queue, error) {
	present := true
	switch p.Hold {
	case plan.Pointer:
		present, v = !v.IsNil(), v.Elem()
	case plan.Null: // struct{ V T; Valid bool }
		present, v = v.Field(1).Bool(), v.Field(0)
	case plan.Flag:
		present = v.Bool()
	case plan.Left: // struct{ Left L; Right R; IsRight bool }
		present, v = !v.Field(2).Bool(), v.Field(0)
		if !present && !isEmpty(v) {
			return queue{}, errors.New("its Left is set, but IsRight is true, so it would be lost: clear one of them")
		}
	case plan.Right:
		present, v = v.Field(2).Bool(), v.Field(1)
		if !present && !isEmpty(v) {
			return queue{}, errors.New("its Right is set, but IsRight is false, so it would be lost: clear it, or set IsRight")
		}
	case plan.Count:
		if v.Int() < 0 || v.Int() > maxCount {
			return queue{}, fmt.Errorf("cannot repeat a part %d times: use a count from 0 to %d", v.Int(), maxCount)
		}
		return queue{length: int(v.Int())}, nil
	case plan.AnyList:
		list, ok := v.Interface().([]any)
		if !ok && !v.IsNil() {
			return queue{}, fmt.Errorf("its type is %v, but the pattern repeats it: use a []any", v.Elem().Type())
		}
		return queue{source: reflect.ValueOf(list), length: len(list)}, nil
	case plan.Entries:
		return queue{source: plan.SortedEntries(v), length: v.Len()}, nil
	case plan.Slice, plan.Array:
		return queue{source: v, length: v.Len()}, nil
	}
	// The place has at most one value. What remains is whether it has to be written.
	q := queue{source: v, length: 1}
	switch {
	case !present && p.Default != nil:
		return queue{}, fmt.Errorf("it has no value, which would be read back as its default %s: set it, or remove the default", quote.Short(p.Default.Text))
	case !present:
		return queue{}, nil
	case p.Default != nil:
		q.omittable = p.defaultValue().IsValid() && equal(p.defaultValue(), v)
	case p.Hold == plan.One && !p.Keyed:
		q.omittable = p.mayBeNothing && isEmpty(v)
	}
	return q, nil
}

// fieldOf returns the part of the value of a frame that t stands for.
func fieldOf(v reflect.Value, t *plan.Target) reflect.Value {
	for _, index := range t.Field {
		v = v.Field(index)
	}
	return v
}

// addressable returns a copy of v that has an address, as conversions and mappings need.
func addressable(v reflect.Value) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}

// equal is reflect.DeepEqual, which for plain values needs no allocation.
func equal(a, b reflect.Value) bool {
	if kind := a.Kind(); kind <= reflect.Float64 || kind == reflect.String {
		return a.Equal(b)
	}
	return reflect.DeepEqual(a.Interface(), b.Interface())
}

// isEmpty reports whether v is zero, or a slice or map of nothing.
func isEmpty(v reflect.Value) bool {
	return v.IsZero() || (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && v.Len() == 0
}

// some reports whether test holds for any of the queues with the given indexes.
func some(queues []queue, indexes []int, test func(*queue) bool) bool {
	for _, i := range indexes {
		if test(&queues[i]) {
			return true
		}
	}
	return false
}
