// Package core is a format without its type parameter: a plan, compiled and
// linked. Package tyre puts the typed API on it, and the other packages of this
// module reach it through [Handle].
package core

import (
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/backtrack"
	"github.com/tyre/tyre/internal/codec/store"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// A Codec reads values of one type. It is safe for concurrent use.
type Codec struct {
	Value      *plan.Value
	Type       reflect.Type
	Title      string         // what errors call the whole value; may be empty
	Funcs      []compile.Func // the *plan.Slot of each function number; the first is the root's
	Program    *vm.Program
	Store      *store.Store
	Preference vm.Preference
	Consuming  bool // it cannot match the empty string

	matcher    *vm.Program      // what sessions run: Program, but for store.CountRuns
	room       *atomic.Int32    // how much of the stack a match takes; see runLocal
	graph      *backtrack.Graph // of matcher; nil if only sessions are to match
	build      Builder          // nil if Store builds the values
	sessions   *sync.Pool
	unpadded   func() *Codec // nil unless it comes from NewPadded
	beginsLine bool          // see NewPadded
}

// New compiles the format of v.
func New(v *plan.Value) (*Codec, error) {
	root := new(plan.Target).Put(v)
	machine, funcs, err := compile.Compile(root)
	if err != nil {
		return nil, err
	}
	if err := plan.Check(v); err != nil { // only now, since Compile has bounded its size
		return nil, err
	}
	program, err := vm.Load(machine)
	if err != nil {
		return nil, err
	}
	matcher := program
	if counting := store.CountRuns(root); counting != root {
		// It has the same functions in the same order, and so their numbers.
		matcher, _, err = Load(counting)
		if err != nil {
			return nil, err
		}
	}
	t := plan.Reflect(v.Type)
	return &Codec{
		Value: v, Type: t, Title: bind.Title(v.Type), Funcs: funcs, Program: program, Store: store.New(v, funcs),
		Consuming: !v.Body.MatchesEmpty(), matcher: matcher, graph: backtrack.Of(matcher), room: new(atomic.Int32), sessions: new(sync.Pool),
	}, nil
}

// Load returns the program of re, and its functions by number.
func Load(re *compile.Regex) (*vm.Program, []compile.Func, error) {
	machine, funcs, err := compile.Compile(re)
	if err != nil {
		return nil, nil, err
	}
	program, err := vm.Load(machine)
	return program, funcs, err
}

// Preferring returns a copy of c with another preference.
func (c Codec) Preferring(p vm.Preference) *Codec {
	c.Preference, c.sessions = p, new(sync.Pool)
	c.alsoUnpadded(func(c *Codec) *Codec { return c.Preferring(p) })
	return &c
}

// Boxed returns c with its values in an any. The machine stays the same.
func (c Codec) Boxed() *Codec {
	anyType := reflect.TypeFor[any]()
	if c.Type == anyType {
		return &c
	}
	c.setValue(c.Value.Box(plan.TypeOf(anyType)))
	c.alsoUnpadded((*Codec).Boxed)
	return &c
}

// Unboxed returns the codec of the value that c puts in an interface. It is like
// one from New, but the machine is not compiled again.
func (c Codec) Unboxed() *Codec {
	c.setValue(c.Value.Inner)
	c.Title, c.unpadded, c.beginsLine = bind.Title(c.Value.Type), nil, false
	return &c
}

// setValue makes c, a fresh copy, build v, which has the same Body as its value.
func (c *Codec) setValue(v *plan.Value) {
	c.Value, c.Type, c.sessions = v, plan.Reflect(v.Type), new(sync.Pool)
	c.Funcs = slices.Clone(c.Funcs)
	c.Funcs[0] = &plan.Slot{Target: new(plan.Target), Value: v}
	c.Store = store.New(v, c.Funcs)
}

// A Builder sets dst, which is addressable and zero, to the value of a match in input.
type Builder func(dst reflect.Value, root *plan.Value, input string, match *vm.Trail) *store.Error

// Using returns a copy of c that runs only the given executors of package vm, and
// builds its values with build unless that is nil. Tests compare the results.
func (c Codec) Using(executors vm.Executors, build Builder) *Codec {
	c.Program, c.sessions = c.Program.Using(executors), new(sync.Pool)
	c.matcher, c.graph = c.Program, nil
	c.build = build
	c.alsoUnpadded(func(c *Codec) *Codec { return c.Using(executors, build) })
	return &c
}

// A Handle is the underlying type of tyre.Format[T]. Converting between the two
// lets this module see inside a Format, and make one, while users cannot.
type Handle[T any] struct {
	_     [0]*T // so that the format of one type cannot be converted to that of another
	codec *Codec
}

// NewHandle returns the handle of c, whose type is T.
func NewHandle[T any](c *Codec) *Handle[T] { return &Handle[T]{codec: c} }

// Codec returns what h holds.
func (h *Handle[T]) Codec() *Codec { return h.codec }

// An Option is the underlying type of tyre.Option.
type Option func(*bind.Config)

// Configure applies options, of which any may be nil.
func Configure[O ~func(*bind.Config)](options []O) *bind.Config {
	config := new(bind.Config)
	for _, option := range options {
		if option != nil {
			option(config)
		}
	}
	return config
}
