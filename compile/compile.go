package compile

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/internal/base/slab"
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
	b := builders.Get().(*builder)
	b.minimizing = !slices.Contains(options, Unminimized)
	b.leaves = append(b.leaves, silentLeaf)
	b.states, b.links = slices.Grow(b.states, size.states), slices.Grow(b.links, size.states+size.states/2)
	start, accept := b.add(silent), b.add(silent)
	b.link(b.value(re, tail{from: start}), accept)
	b.setEdges(b.links)
	b.contract()
	if b.minimizing {
		b.minimize()
	}
	machine, funcs := &vm.Machine{States: b.reachable(), Result: b.valueType(re)}, b.funcs
	b.release()
	return machine, funcs, nil
}

// A size counts the nodes of a Regex, and about how many states they make.
type size struct{ nodes, states int }

// add counts that many copies of re, and makes sure that it is well formed. It
// stops at maxSize, however often parts are shared.
func (s *size) add(re *Regex, copies int) error {
	s.nodes += copies
	if s.nodes > maxSize {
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
	graph
	links      []link // edges take their priority from their order here
	funcs      []Func
	numbers    map[Func]int
	types      map[*Regex]*vm.Type
	site       origin.Site
	siteIndex  int32                 // that of the last state
	siteOf     map[origin.Site]int32 // so that equal sites are one pointer
	branches   int
	minimizing bool
	bare       bool // within a Group or an Ignore, where edges carry no routines

	// These become part of the machine.
	newSites slab.Slab[origin.Site]
	newTypes slab.Slab[vm.Type]
	newParts slab.Slab[*vm.Type]
}

// One format takes several machines, since the binder checks each kept number
// with one, so working memory is used again.
var builders = sync.Pool{New: func() any {
	return &builder{numbers: map[Func]int{}, types: map[*Regex]*vm.Type{}, siteOf: map[origin.Site]int32{}}
}}

// maxPooledStates is above the size of any ready format, and takes about 2 MB.
const maxPooledStates = 1 << 14

func (b *builder) release() {
	if len(b.states) > maxPooledStates {
		return
	}
	b.reset()
	clear(b.numbers)
	clear(b.types)
	clear(b.siteOf)
	*b = builder{graph: b.graph, links: b.links[:0], numbers: b.numbers, types: b.types, siteOf: b.siteOf}
	builders.Put(b)
}

// A tail is an edge that does not yet lead anywhere.
type tail struct {
	from    int32
	routine span
}

func (b *builder) link(t tail, to int32) {
	b.links = append(b.links, link{t.from, edge{to, t.routine}})
}

// add returns a new state that does what the leaf with that index says.
func (b *builder) add(leaf int32) int32 {
	if len(b.sites) == 0 || *b.sites[b.siteIndex] != b.site {
		b.siteIndex = b.findSite()
	}
	b.states = append(b.states, state{leaf: leaf, site: b.siteIndex, reads: b.leaves[leaf].Op == MatchChar})
	return int32(len(b.states) - 1)
}

func (b *builder) findSite() int32 {
	index, known := b.siteOf[b.site]
	if !known {
		index = int32(len(b.sites))
		b.siteOf[b.site] = index
		b.sites = append(b.sites, b.newSites.New(b.site))
	}
	return index
}

// enter leads t into a new state, and returns a tail that leaves it.
func (b *builder) enter(t tail, leaf int32) tail {
	i := b.add(leaf)
	b.link(t, i)
	return tail{from: i}
}

func (b *builder) addLeaf(re *Regex) int32 {
	b.leaves = append(b.leaves, re)
	return int32(len(b.leaves) - 1)
}

func (b *builder) emit(t tail, op vm.Op, arg int, result *vm.Type) tail {
	if !b.bare {
		b.instrs = append(b.instrs, vm.Instr{Op: op, Arg: arg, Type: result})
		t.routine = b.joined(t.routine, spanFrom(len(b.instrs)-1, b.instrs))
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
	outerName := b.site.Name
	_, isSeparator := re.Func.(origin.Separator)
	isList := re.Op == Rep && !b.bare
	if re.Name != "" {
		b.site.Name = re.Name
		if outerName != "" {
			b.site.Name = outerName + "." + re.Name
		}
		b.site.Rank++
	}
	if isSeparator {
		b.site.InSeparator = true
	}
	if isList {
		b.site.Lists++
	}
	t = b.form(re, t)
	if isList {
		b.site.Lists--
	}
	if isSeparator {
		b.site.InSeparator = false
	}
	if re.Name != "" {
		b.site.Name = outerName
		b.site.Rank++
	}
	return t
}

// form is build, once the site is that of re.
func (b *builder) form(re *Regex, t tail) tail {
	switch re.Op {
	case MatchChar:
		if len(re.Class) == 0 {
			return tail{from: b.add(silent)} // nothing leads here
		}
		return b.emit(b.enter(t, b.addLeaf(re)), vm.PushChar, 0, nil)
	case Assert:
		return b.enter(t, b.addLeaf(re))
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
	pairs := make([]*vm.Type, 0, 16)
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
			values--
			if values < len(pairs) {
				t = b.emit(t, vm.ReducePair, 0, pairs[values])
			}
		}
	}
	return t
}

func (b *builder) alt(re *Regex, t tail) tail {
	fork, join := b.enter(t, silent), b.add(silent)
	outer, after := b.site, b.site.Rank
	subs := re.Subs
	if b.bare && b.minimizing {
		subs = mergeCharacters(subs)
	}
	for i, sub := range subs {
		b.site = outer
		if sub.Name != "" {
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
	exit := b.add(silent)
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
		head := b.enter(t, silent)
		choose(b.enter(iterate(head), silent), func(t tail) { b.link(t, head.from) })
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
			choose(b.enter(t, silent), func(fork tail) {
				if canBeEmpty { // the body may have no state to take the fork's edge in its turn
					fork = b.enter(fork, silent)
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
		choose(b.enter(t, silent), plus)
	default:
		b.site.Loops++
		head := b.enter(t, silent)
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
