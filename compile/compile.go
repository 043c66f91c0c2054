package compile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/vm"
)

// maxSize is the largest number of nodes that a Regex may have once its counted
// repeats are written out. That is room for 200 exact IP addresses, the largest
// of the implied patterns, and such a machine takes up to 200 MB to build.
const maxSize = 250_000

// ErrTooLarge reports a Regex whose machine would take too much memory.
var ErrTooLarge = fmt.Errorf("the pattern has more than %d parts once its repeats and holes are written out: use + or * in place of large counts, or split the format", maxSize)

// An Option changes how a machine is built, but not what it matches or yields.
type Option uint8

// Unminimized keeps states that have the same future apart.
const Unminimized Option = 1

// Compile builds the machine of re by Thompson's construction. It also returns
// the functions of re, indexed by the numbers that the machine knows them by.
func Compile(re *Regex, options ...Option) (*vm.Machine, []Func, error) {
	var size size
	if err := size.add(re, 1); err != nil {
		return nil, nil, err
	}
	b := builder{
		states:     make([]vm.State, 0, vm.Accept+1+size.states),
		origins:    map[origin.Site]*origin.Site{},
		firstEdges: make([]vm.Edge, size.states),
		minimizing: !slices.Contains(options, Unminimized),
		numbers:    map[Func]int{},
		types:      map[*Regex]*vm.Type{},
	}
	start, accept := b.add(vm.State{}), b.add(vm.State{})
	b.link(b.value(re, tail{from: start}), accept)
	states := contract(b.states)
	if b.minimizing {
		minimize(states)
	}
	return &vm.Machine{States: dropUnreachable(states), Result: b.valueType(re)}, b.funcs, nil
}

// A size counts the nodes of a Regex, and about how many states they make.
type size struct{ nodes, states int }

// add counts that many copies of re, and makes sure that it is well formed. It
// stops at maxSize, however often parts are shared.
func (s *size) add(re *Regex, copies int) error {
	if s.nodes += copies; s.nodes > maxSize {
		return ErrTooLarge
	}
	switch {
	case re == nil || re.Op > Ignore:
		return errors.New("compile: a Regex is nil or has an unknown Op")
	case re.Op >= Rep && len(re.Subs) != 1:
		return errors.New("compile: Rep, Conv, Group and Ignore take one Regex")
	case re.Op == Rep && (re.Min < 0 || re.Max < re.Min && re.Max != Unbounded):
		return fmt.Errorf("cannot repeat from %d to %d times", re.Min, re.Max)
	case re.Op == Rep:
		times := max(re.Min, re.Max, 1)
		if times > maxSize/copies {
			return ErrTooLarge
		}
		forks := re.Max - re.Min
		if re.Max == Unbounded {
			forks = 3
		}
		s.states += copies * (forks + 1)
		copies *= times
	case re.Op == Alt:
		s.states += 2 * copies
	case re.Op == MatchChar || re.Op == Assert:
		s.states += copies
	}
	for _, sub := range re.Subs {
		if err := s.add(sub, copies); err != nil {
			return err
		}
	}
	return nil
}

type builder struct {
	states     []vm.State
	firstEdges []vm.Edge // memory for the first edge of each state, which is often its only one
	funcs      []Func
	numbers    map[Func]int
	types      map[*Regex]*vm.Type
	site       origin.Site
	origin     *origin.Site                 // the one of origins that was last used
	origins    map[origin.Site]*origin.Site // so that equal sites compare equal
	branches   int
	minimizing bool
	bare       bool // within a Group or an Ignore, where edges carry no routines
}

// A tail is an edge that does not yet lead anywhere. Edges take their priority
// from the order in which they are linked.
type tail struct {
	from    int
	routine []vm.Instr
}

func (b *builder) link(t tail, to int) {
	edges := &b.states[t.from].Edges
	if *edges == nil && len(b.firstEdges) > 0 {
		*edges, b.firstEdges = b.firstEdges[:0:1], b.firstEdges[1:]
	}
	*edges = append(*edges, vm.Edge{Routine: t.routine, To: to})
}

func (b *builder) add(s vm.State) int {
	if b.origin == nil || *b.origin != b.site {
		if b.origin = b.origins[b.site]; b.origin == nil {
			site := b.site
			b.origin, b.origins[site] = &site, &site
		}
	}
	s.Origin = b.origin
	b.states = append(b.states, s)
	return len(b.states) - 1
}

// enter leads t into a new state, and returns a tail that leaves it.
func (b *builder) enter(t tail, s vm.State) tail {
	i := b.add(s)
	b.link(t, i)
	return tail{from: i}
}

func (b *builder) emit(t tail, op vm.Op, arg int, result *vm.Type) tail {
	if !b.bare {
		t.routine = append(t.routine, vm.Instr{Op: op, Arg: arg, Type: result})
	}
	return t
}

// value builds re so that it leaves one value, even if that is a unit.
func (b *builder) value(re *Regex, t tail) tail {
	t = b.build(re, t)
	if b.typeOf(re) == nil {
		t = b.emit(t, vm.Push, 0, unitType)
	}
	return t
}

// build continues t with the states of re. They leave a value of b.typeOf(re),
// or none if that is nil.
func (b *builder) build(re *Regex, t tail) tail {
	if re.Name != "" {
		outer := b.site.Name
		if b.site.Name = re.Name; outer != "" {
			b.site.Name = outer + "." + re.Name
		}
		b.site.Rank++
		defer func() { b.site.Name, b.site.Rank = outer, b.site.Rank+1 }()
	}
	if _, ok := re.Func.(origin.Separator); ok {
		b.site.InSeparator = true
		defer func() { b.site.InSeparator = false }()
	}
	if re.Op == Rep && !b.bare {
		b.site.Lists++
		defer func() { b.site.Lists-- }()
	}
	switch re.Op {
	case MatchChar:
		if len(re.Class) == 0 {
			return tail{from: b.add(vm.State{})} // nothing leads here
		}
		return b.emit(b.enter(t, vm.State{Class: re.Class}), vm.PushChar, 0, nil)
	case Assert:
		return b.enter(t, vm.State{Assert: re.Assert, Look: re.Look})
	case Concat:
		return b.concat(re, t)
	case Alt:
		return b.alt(re, t)
	case Rep:
		return b.rep(re, t)
	case Conv:
		return b.conv(re, t)
	case Group:
		t = b.buildBare(re.Subs[0], b.emit(t, vm.Record, vm.NoFunc, nil))
		return b.emit(t, vm.EmitString, vm.NoFunc, nil)
	case Ignore:
		return b.buildBare(re.Subs[0], t)
	}
	return t
}

func (b *builder) buildBare(re *Regex, t tail) tail {
	outer := b.bare
	b.bare = true
	t = b.build(re, t)
	b.bare = outer
	return t
}

func (b *builder) concat(re *Regex, t tail) tail {
	// The type is ((a, b), c) and so on: its first halves are the pairs to make.
	var pairs []*vm.Type
	values := 0
	for _, sub := range re.Subs {
		if b.typeOf(sub) != nil {
			values++
		}
	}
	for pair := b.typeOf(re); len(pairs) < values-1; pair = pair.Parts[0] {
		pairs = append(pairs, pair)
	}
	for _, sub := range re.Subs {
		t = b.build(sub, t)
		if b.typeOf(sub) != nil {
			if values--; values < len(pairs) {
				t = b.emit(t, vm.ReducePair, 0, pairs[values])
			}
		}
	}
	return t
}

func (b *builder) alt(re *Regex, t tail) tail {
	fork, join := b.enter(t, vm.State{}), b.add(vm.State{})
	outer, after := b.site, b.site.Rank
	subs := re.Subs
	if b.bare && b.minimizing {
		subs = mergeCharacters(subs)
	}
	for i, sub := range subs {
		if b.site = outer; sub.Name != "" {
			b.branches++
			b.site.Branch = b.branches
		}
		b.link(b.emit(b.value(sub, fork), vm.Transform, i, b.typeOf(re)), join)
		after = max(after, b.site.Rank)
	}
	b.site = outer
	b.site.Rank = after
	return tail{from: join}
}

// rep writes out a repeat exactly as package regexp does, because which parse
// wins depends on it when an iteration can be empty: x{2,4} is xx(x(x)?)?,
// x{2,} is xx+, and x* is (x+)? if x can be empty.
func (b *builder) rep(re *Regex, t tail) tail {
	body, list := re.Subs[0], b.typeOf(re)
	iterate := func(t tail) tail { return b.emit(b.value(body, t), vm.ReducePair, 0, list) }
	exit := b.add(vm.State{})
	// choose makes a fork go on with more or leave, whichever the repeat prefers.
	choose := func(fork tail, more func(tail)) {
		if re.Lazy {
			b.link(fork, exit)
		}
		more(fork)
		if !re.Lazy {
			b.link(fork, exit)
		}
	}
	plus := func(t tail) {
		b.site.Loops++
		head := b.enter(t, vm.State{})
		choose(b.enter(iterate(head), vm.State{}), func(t tail) { b.link(t, head.from) })
		b.site.Loops--
	}

	t = b.emit(t, vm.Push, 0, list)
	switch {
	case re.Max != Unbounded:
		for range re.Min {
			t = iterate(t)
		}
		canBeEmpty := re.Max > re.Min && body.MatchesEmpty()
		for range re.Max - re.Min {
			choose(b.enter(t, vm.State{}), func(fork tail) {
				if canBeEmpty { // the body may have no state to take the fork's edge in its turn
					fork = b.enter(fork, vm.State{})
				}
				t = iterate(fork)
			})
		}
		b.link(t, exit)
	case re.Min > 0:
		for range re.Min - 1 {
			t = iterate(t)
		}
		plus(t)
	case body.MatchesEmpty():
		choose(b.enter(t, vm.State{}), plus)
	default:
		b.site.Loops++
		head := b.enter(t, vm.State{})
		choose(head, func(t tail) { b.link(iterate(t), head.from) })
		b.site.Loops--
	}
	return tail{from: exit}
}

func (b *builder) conv(re *Regex, t tail) tail {
	sub := re.Subs[0]
	if b.bare {
		return b.build(sub, t)
	}
	number, known := b.numbers[re.Func]
	if !known {
		number = len(b.funcs)
		b.numbers[re.Func], b.funcs = number, append(b.funcs, re.Func)
	}
	result := b.typeOf(re)
	t = b.emit(t, vm.Record, number, nil)
	if argument := result.Parts[0]; argument.Kind == vm.Pair {
		t = b.emit(b.build(sub, t), vm.EmitString, number, nil)
		t = b.emit(t, vm.ReducePair, 0, argument)
	} else {
		t = b.emit(b.buildBare(sub, t), vm.EmitString, number, nil)
	}
	return b.emit(t, vm.Transform, number, result)
}
