// Package lint finds the warnings about a format: the places where its pattern
// compiles, and probably means something else.
//
// The binder has noted those that show in the spelling. The others are found
// here from the automaton, each with a witness: a short input that shows a
// misread. That means, with all assertions and look-arounds in force:
//
//   - A lost piece (neighbours.go). The parse that wins gives the field a text
//     that converts, and gives no value the characters next to it that continue
//     its number or word.
//   - A boundary that can move (boundary.go). The input has two parses. They end
//     the field at different places, by more than spaces, and do not start the
//     next value at the same place. Where they differ, each text converts. So
//     whichever parse wins, it is a misread for one who meant the other.
//   - An alternative that cannot win (alternatives.go). The input has a parse
//     through that alternative, and so is read in another way.
//   - A reversed bool (bools.go). The parse that wins gives the field a word that
//     means the opposite of the value it gets.
//
// The first two are given only with a witness. The last two are certain without
// one, and go without if the shortest input is none. The other fields of a witness
// get their shortest texts, which may not convert. No function or method of the
// user's is called, so that tyrevet finds the same.
//
// Every search is bounded, and says nothing if it reaches its bound.
//
// Where a new warning belongs depends on what it must know:
//
//   - How the pattern is spelled, or what the fit made of it: warnings.go of package bind.
//   - One mark and its type, whatever stands around it: binder.kept of package bind.
//   - Which field receives a mark, what surrounds it, or an input: a file here, even
//     if it has no witness, and a call in [Warnings], or in linter.walk for one part.
//
// Format.Warnings, tyrevet and the command then give it. List it in the comment of
// Format.Warnings and in docs/patterns.md.
package lint

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/plan"
)

// Warnings returns the warnings about v, each once.
func Warnings(v *plan.Value) []plan.Note {
	root := new(plan.Target).Put(v)
	a := newAutomaton(root)
	if a == nil { // too large, and so refused
		return nil
	}
	l := linter{automaton: a, paths: map[*plan.Slot]string{}, seen: map[*plan.Value]bool{}, warned: map[subject]bool{}}
	l.back, l.onward = a.findRoutes()
	l.walk(root, "", surroundings{})
	l.checkNeighbours()
	l.checkLastParts()
	l.checkBoundaries()
	return l.notes
}

type linter struct {
	*automaton
	back, onward routes
	paths        map[*plan.Slot]string // the field that each slot fills
	seen         map[*plan.Value]bool
	warned       map[subject]bool
	notes        []plan.Note
}

// A subject is what is warned of only once.
type subject struct {
	field string
	fault string // a message, or one of the kinds below, whose messages differ with their witnesses
}

const (
	lostPiece      = "lost piece"
	movingBoundary = "moving boundary"
)

func (l *linter) warn(note plan.Note) { l.warnOnce(note.Message, note) }

// warnWithin gives the binder's notes about the field at path.
func (l *linter) warnWithin(path string, notes []plan.Note) {
	for _, note := range notes {
		note.Field = plan.JoinPath(path, note.Field)
		l.warn(note)
	}
}

func (l *linter) warnOnce(fault string, note plan.Note) {
	if key := (subject{note.Field, fault}); !l.warned[key] {
		l.warned[key] = true
		l.notes = append(l.notes, note)
	}
}

// surroundings are the parts that a match needs before and after some part.
type surroundings struct {
	outer         *surroundings
	before, after []*compile.Regex
}

// parts returns all of them, out to the ends of the pattern.
func (s *surroundings) parts() (before, after []*compile.Regex) {
	if s == nil {
		return nil, nil
	}
	before, after = s.outer.parts()
	return append(before, s.before...), slices.Concat(s.after, after)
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
		l.warnWithin(path, slot.Target.Notes)
		if l.seen[slot.Value] {
			return
		}
		l.seen[slot.Value] = true
		l.checkBool(slot, path, &around)
		for v := slot.Value; v != nil; v = v.Inner {
			l.warnWithin(path, v.Notes)
		}
	case compile.Alt:
		if re.Func != (plan.Derived{}) {
			l.checkAlternatives(re, path, &around)
		}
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
	if v := slot.Value.Unmapped(); v.Kind == plan.Converted {
		return v
	}
	return nil
}
