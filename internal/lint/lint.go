// Package lint finds the warnings about a format: the places where its pattern
// compiles, and probably means something else.
//
// The binder has noted those that show in the spelling. The others are found
// here from the automaton, each with a shortest input that shows it. Every
// search is bounded, and says nothing if it reaches its bound.
package lint

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/plan"
)

// Warnings returns the warnings about v, each once.
func Warnings(v *plan.Value) []plan.Note {
	root := new(plan.Target).Put(v)
	a := newAutomaton(root)
	if a == nil { // too large, and so refused
		return nil
	}
	a.findWays()
	l := linter{automaton: a, paths: map[*plan.Slot]string{}, seen: map[*plan.Value]bool{}}
	l.walk(root, "", surroundings{})
	l.checkNeighbours()
	l.checkBoundaries()
	return l.notes
}

type linter struct {
	*automaton
	paths map[*plan.Slot]string // the field that each slot fills
	seen  map[*plan.Value]bool
	notes []plan.Note
}

func (l *linter) warn(note plan.Note) {
	isSame := func(other plan.Note) bool { return other.Field == note.Field && other.Message == note.Message }
	if !slices.ContainsFunc(l.notes, isSame) {
		l.notes = append(l.notes, note)
	}
}

// surroundings are the parts that a match needs before and after some part.
type surroundings struct {
	outer         *surroundings
	before, after []*compile.Regex
}

// input returns a shortest input in which the part matches text.
func (s *surroundings) input(text string) string {
	for ; s != nil; s = s.outer {
		text = shortest(s.before...) + text + shortest(s.after...)
	}
	return text
}

// walk visits the parts of re that hold values, once for each type.
func (l *linter) walk(re *compile.Regex, path string, around surroundings) {
	switch re.Op {
	case compile.Group, compile.Ignore:
		return
	case compile.Conv:
		slot := re.Func.(*plan.Slot)
		path = plan.JoinPath(path, slot.Target.Name)
		if _, known := l.paths[slot]; !known {
			l.paths[slot] = path
		}
		if l.seen[slot.Value] {
			return
		}
		l.seen[slot.Value] = true
		for v := slot.Value; v != nil; v = v.Inner {
			for _, note := range v.Notes {
				note.Field = plan.JoinPath(path, note.Field)
				l.warn(note)
			}
		}
	case compile.Alt:
		l.checkAlternatives(re, path, &around)
	}
	for i, sub := range re.Subs {
		inner := around
		switch re.Op {
		case compile.Concat:
			inner = surroundings{&around, re.Subs[:i], re.Subs[i+1:]}
		case compile.Rep:
			inner = surroundings{outer: &around, after: slices.Repeat(re.Subs, max(re.Min-1, 0))}
		}
		l.walk(sub, path, inner)
	}
}

// leafOf returns the value that is converted from the text of slot, or nil.
func leafOf(slot *plan.Slot) *plan.Value {
	v := slot.Value
	for v.Inner != nil {
		v = v.Inner
	}
	if v.Kind != plan.Converted {
		return nil
	}
	return v
}
