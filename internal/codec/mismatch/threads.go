package mismatch

import (
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/closure"
	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// A diagnosis follows all paths at once, as the Pike VM does, and remembers the
// best of the places where they fail.
type diagnosis struct {
	states   []vm.State
	funcs    []compile.Func
	input    string
	lastLine int // the offset at which that begins

	pos, previous int  // the offsets of the character to be read, and of the one before
	char          rune // the one at pos, or noRune
	walker        *closure.Walker[thread, vm.Edge]
	next          []thread // those that have read char

	best     failure
	failed   []int    // the states that failed there
	failedIn []string // the names of their parts
	couldEnd bool     // a match ended there, too early
}

// noRune stands before the input and after it.
const noRune = -1

// A thread is a path that has just read a character in its state.
type thread struct {
	state     int
	place     *place
	partStart int // the offset at which it entered the part that it is in
	progress

	// A separator counts as the end of the item before it, so within one these
	// stay as they were in that item.
	site      *origin.Site
	itemPlace *place
}

func newDiagnosis(m *vm.Machine, funcs []compile.Func, input string) *diagnosis {
	return &diagnosis{
		states:   m.States,
		funcs:    funcs,
		input:    input,
		lastLine: strings.LastIndexByte(strings.TrimSuffix(input, "\n"), '\n') + 1,
		walker:   closure.NewWalker(len(m.States), func(_ thread, e vm.Edge) int { return e.To }),
		best:     failure{site: &origin.Site{Rank: -1}}, // which any real one beats
	}
}

// run reads the input until every thread has failed.
func (d *diagnosis) run() {
	threads := []thread{{state: vm.Start, site: siteOf(&d.states[vm.Start])}}
	for len(threads) > 0 {
		char, width := utf8.DecodeRuneInString(d.input[d.pos:])
		if width == 0 {
			char = noRune
		}
		d.char = char
		for _, t := range threads {
			d.walker.Follow(t, d.states[t.state].Edges, d.enter)
		}
		threads, d.next = d.next, threads[:0]
		d.previous = d.pos
		d.pos += width
		d.walker.Advance()
	}
}

// enter takes t along e. If that is to a silent state that lets it pass, it returns the edges from there.
func (d *diagnosis) enter(t thread, e vm.Edge) (thread, []vm.Edge) {
	to := &d.states[e.To]
	t.place = d.placeAfter(t.place, e)
	if isSilent := e.To != vm.Accept && len(to.Class) == 0; isSilent && d.satisfies(to) {
		return t, to.Edges
	}
	t = d.moved(t, e.To)
	switch {
	case e.To == vm.Accept: // but the input goes on, or it would have matched
		if d.note(t) || d.best.offset == d.pos {
			d.couldEnd = true
		}
	case charset.Set(to.Class).Contains(d.char):
		if isLiteral(to) || siteOf(to).Loops == 0 {
			t.evidence++
		}
		d.next = append(d.next, t)
	case d.note(t):
		d.failed = append(d.failed, e.To)
		d.failedIn = append(d.failedIn, t.site.Name)
	}
	return t, nil
}

// moved returns t in its next state, which reads, accepts, or asserts in vain.
func (d *diagnosis) moved(t thread, state int) thread {
	from, to := &d.states[t.state], &d.states[state]
	t.state = state
	isInItem := !siteOf(to).InSeparator && state != vm.Accept
	if isInItem {
		if siteOf(to).Rank != t.site.Rank {
			t.partStart = d.pos
		}
		t.site, t.itemPlace = siteOf(to), t.place
	}
	// "TOT" is not yet the literal text of `TOTAL {}`.
	literalGoesOn := isLiteral(to) && siteOf(to) == siteOf(from) && len(from.Edges) == 1 && from.Edges[0].To == state
	endsLiteral := isLiteral(from) && !literalGoesOn
	if siteOf(from).InSeparator { // which has ended only if an item follows
		endsLiteral = isInItem
	}
	if endsLiteral {
		t.literalEnd = d.pos
	}
	return t
}

func siteOf(s *vm.State) *origin.Site { return s.Origin.(*origin.Site) }

func isLiteral(s *vm.State) bool {
	_, ok := charset.Set(s.Class).Only()
	return ok
}

// placeAfter returns the place that the captures on e lead to from p.
func (d *diagnosis) placeAfter(p *place, e vm.Edge) *place {
	for _, in := range e.Routine {
		if (in.Op == vm.Record || in.Op == vm.EmitString) && in.Arg != vm.NoFunc {
			p = p.after(d.funcs[in.Arg].(*plan.Slot), in.Op == vm.EmitString, d.pos)
		}
	}
	return p
}

// satisfies reports whether what s asserts, if anything, holds here.
func (d *diagnosis) satisfies(s *vm.State) bool {
	if s.Look != nil {
		return s.Look.Holds(d.input, d.pos)
	}
	return s.Assert == 0 || s.Assert&^d.contextAt(d.pos) == 0
}

// contextAt returns the assertions that hold at pos.
func (d *diagnosis) contextAt(pos int) syntax.EmptyOp {
	before, after := rune(noRune), rune(noRune)
	if pos > 0 {
		before = rune(d.input[pos-1])
	}
	if pos < len(d.input) {
		after = rune(d.input[pos])
	}
	return syntax.EmptyOpContext(before, after)
}
