package vm

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/closure"
)

// A prefilter spares a search the input in which no match can begin: for
// `id=\d+ done`, all before the next "id=", and all if " done" is not there. It rests on
// the states that every path from Start to Accept must pass: where those read
// one known character after another, every match holds that text.
type prefilter struct {
	anchored bool   // a match begins at the start of the input
	prefix   string // every match begins with this
	inner    string // and holds this, the longest other such text

	// classes, if not nil, finds what every match holds where that is no one text.
	classes *shiftOr
}

// firstCandidate returns the first offset from on at which a match might begin, or -1.
func (f *prefilter) firstCandidate(input string, from int) int {
	if f.anchored {
		if from > 0 || !strings.HasPrefix(input, f.prefix) {
			return -1
		}
	} else if f.prefix != "" {
		skipped := strings.Index(input[from:], f.prefix)
		if skipped < 0 {
			return -1
		}
		from += skipped
	}
	if f.inner != "" && !strings.Contains(input[from:], f.inner) {
		return -1
	}
	if f.classes != nil {
		at := f.classes.index(input, from)
		if at < 0 || f.classes.atStart && !f.anchored {
			return at
		}
	}
	return from
}

func newPrefilter(p *Program) prefilter {
	f := prefilter{anchored: p.firstBytes(syntax.EmptyBeginText).IsEmpty()}
	path, passed := p.requiredStates()
	var text []byte
	var beforeClasses []int32 // the states that all paths pass, and after which no one character is certain
	atStart := true
	flush := func() {
		if atStart {
			f.prefix = string(text)
		} else if len(text) > len(f.inner) {
			f.inner = string(text)
		}
		text, atStart = text[:0], false
	}
	for n, i := range path {
		s := &p.states[i]
		// U+FFFD also matches bytes that do not spell it.
		if char, ok := s.class.set.Only(); ok && passed[n] && char != utf8.RuneError {
			text = utf8.AppendRune(text, char)
		} else if s.reads() {
			flush()
		}
		if len(s.edges) != 1 {
			flush()
		}
		if passed[n] && i != Accept && !p.spellsNext(s) {
			beforeClasses = append(beforeClasses, i)
		}
	}
	f.classes = newShiftOr(p, beforeClasses)
	return f
}

// spellsNext reports whether a known character must follow s.
func (p *Program) spellsNext(s *state) bool {
	_, only := p.states[s.edges[0].to].class.set.Only()
	return only && len(s.edges) == 1
}

// searchPrefilter returns the prefilter of p. Unlike the other tables it lies
// within p: a program that tries an input on a thousand formats finds each cold
// in the processor's cache, and most searches end here.
func (p *Program) searchPrefilter() *prefilter {
	p.prefilterOnce.Do(func() { p.prefilter = newPrefilter(p) })
	return &p.prefilter
}

// firstBytes returns the bytes that a match can begin with, on the paths that
// pass none of the given assertions first. If one can be empty, that is all bytes.
func (p *Program) firstBytes(without syntax.EmptyOp) (first charset.First) {
	for _, state := range newSuccessors(p, without).next(Start) {
		if state == Accept {
			return charset.Anything
		}
		first = first.Or(p.states[state].class.first)
	}
	return first
}

// successors finds the states that read next.
type successors struct {
	program *Program
	failing syntax.EmptyOp // the assertions that are taken to fail; all others hold
	walker  *closure.Walker[struct{}, edge]
	work    int // the edges followed
}

func newSuccessors(p *Program, failing syntax.EmptyOp) *successors {
	target := func(_ struct{}, e edge) int { return int(e.to) }
	return &successors{program: p, failing: failing, walker: closure.NewWalker(len(p.states), target)}
}

// next returns the reading states that follow any of from, and Accept if that does.
func (s *successors) next(from ...int32) (found []int32) {
	enter := func(none struct{}, e edge) (struct{}, []edge) {
		switch to := &s.program.states[e.to]; {
		case e.to == Accept || to.reads():
			found = append(found, e.to)
		case to.assert&s.failing == 0:
			return none, s.edgesOf(e.to)
		}
		return none, nil
	}
	s.walker.Advance()
	for _, state := range from {
		s.walker.Follow(struct{}{}, s.edgesOf(state), enter)
	}
	return found
}

func (s *successors) edgesOf(state int32) []edge {
	edges := s.program.states[state].edges
	s.work += len(edges)
	return edges
}

// requiredStates returns one path from Start to Accept, and for each of its
// states whether all such paths pass it. They do unless a detour that leaves
// the path before the state joins it again after.
func (p *Program) requiredStates() (path []int32, passed []bool) {
	path = p.shortestPath()
	place := make([]int, len(p.states)) // on the path, counted from 1; -1 once seen on a detour
	for n, i := range path {
		place[i] = n + 1
	}
	passed = make([]bool, len(path))
	furthest := 0
	var todo []int32
	for n, i := range path {
		passed[n] = furthest <= n+1
		for todo = append(todo, i); len(todo) > 0; {
			for _, e := range p.states[pop(&todo)].edges {
				if place[e.to] == 0 {
					place[e.to], todo = -1, append(todo, e.to)
				}
				furthest = max(furthest, place[e.to])
			}
		}
	}
	return path, passed
}

// shortestPath returns the states of a path from Start to Accept, or nil.
func (p *Program) shortestPath() []int32 {
	previous := make([]int32, len(p.states))
	seen := make([]bool, len(p.states))
	for queue := []int32{Start}; len(queue) > 0 && !seen[Accept]; queue = queue[1:] {
		for _, e := range p.states[queue[0]].edges {
			if !seen[e.to] {
				seen[e.to], previous[e.to] = true, queue[0]
				queue = append(queue, e.to)
			}
		}
	}
	if !seen[Accept] {
		return nil
	}
	path := []int32{Accept}
	for i := int32(Accept); i != Start; i = previous[i] {
		path = append(path, previous[i])
	}
	slices.Reverse(path)
	return path
}
