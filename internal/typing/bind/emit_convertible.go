package bind

import (
	"reflect"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// checkConvertible refuses a kept part, or an alternative of one, that matches
// no text that v could convert: `[a-z]+!` or `(-|\d+)!` for an int. The conversion
// has a pattern for all that it can take, its domain, and the two must share a text.
func (b *binder) checkConvertible(keep *pattern.Node, v *plan.Value, body *compile.Regex) *Error {
	if v.Text.Domain() == "" {
		return nil
	}
	domain, err := implied(v.Text.Domain())
	if err != nil {
		return b.errorf(keep.Pos, "%s: %w", b.quoted(keep), err)
	}
	if body.Op == compile.Group {
		body = body.Subs[0]
	}
	nodes, branches := keep.Subs, []*compile.Regex{body}
	if nodes[0].Op == pattern.Alt && body.Op == compile.Alt {
		nodes, branches = nodes[0].Subs, body.Subs
	}
	var unconvertible []*pattern.Node
	for i, branch := range branches {
		if !newAutomaton(branch).meets(domain.automaton()) {
			unconvertible = append(unconvertible, nodes[i])
		}
	}
	if len(unconvertible) == 0 {
		return nil
	}
	n, remedy := unconvertible[0], b.remedyForText(keep, v.Type, len(unconvertible) < len(branches))
	if len(nodes) == 1 {
		return b.errorf(n.Pos, "pattern %s can never convert to %v: %s", b.quoted(n), v.Type, remedy)
	}
	return b.errorf(n.Pos, "in pattern %s, the alternative %s can never convert to %v: %s", b.quoted(keep.Subs[0]), b.quoted(n), v.Type, remedy)
}

// remedyForText guesses what was meant by a kept part whose text is never a t.
func (b *binder) remedyForText(keep *pattern.Node, t plan.Type, otherBranchesConvert bool) string {
	switch kind := t.Kind(); {
	case kind == reflect.Bool && keep.MatchesEmpty():
		return "use tyre.Flag to tell whether it is there"
	case kind == reflect.Bool:
		return "name the word for false and then that for true, as in {:enum=no|yes}"
	case otherBranchesConvert && b.dialect == pattern.Plain:
		return "move it out of the named group, as in `(?:-|(?P<name>\\d+))`, and use a pointer"
	case otherBranchesConvert:
		return "leave it unkept, as in `-|{}`, and use a pointer or a default"
	case kind == reflect.Int32 || kind == reflect.Uint8:
		return "use tyre.Char for a character; rune and byte are numbers"
	case textKindOf(t) == timeKind && b.Captures:
		return "give the layout, as in %{NOTSPACE:day:2006-01-02}"
	case textKindOf(t) == timeKind:
		return "give the layout, as in {:2006-01-02} or (?<Name:2006-01-02>...)"
	}
	return "use a string, or {} for the type's own pattern"
}

// An automaton is a machine seen as a set of texts. A nil one may hold any.
type automaton struct{ states []vm.State }

func newAutomaton(re *compile.Regex) *automaton {
	m, _, err := compile.Compile(ignore(withoutLargeCounts(re, 1)), compile.Unminimized)
	if err != nil { // too large, which the whole format will be too
		return nil
	}
	return &automaton{m.States}
}

// maxCopies is how often a part of an automaton may be written out. It is above
// the length of any number or time, whose patterns so stay exact.
const maxCopies = 64

// withoutLargeCounts returns re, of which there are that many copies, with
// \d+ for \d{1000}. That only adds texts, so no kept part is refused wrongly,
// and one that is too large for a machine is not built here first.
func withoutLargeCounts(re *compile.Regex, copies int) *compile.Regex {
	if len(re.Subs) == 0 {
		return re
	}
	small := *re
	if times := max(re.Min, re.Max, 1); re.Op == compile.Rep && copies*times > maxCopies {
		small.Min, small.Max = min(re.Min, 1), compile.Unbounded
	} else if re.Op == compile.Rep {
		copies *= times
	}
	small.Subs = make([]*compile.Regex, len(re.Subs))
	for i, sub := range re.Subs {
		small.Subs[i] = withoutLargeCounts(sub, copies)
	}
	return &small
}

// maxPairs bounds the search of meets, which then gives the benefit of the doubt.
const maxPairs = 1 << 16

// meets reports whether some text may be in both a and other. It takes every
// assertion to hold.
func (a *automaton) meets(other *automaton) bool {
	if a == nil || other == nil {
		return true
	}
	type pair struct{ ours, theirs int } // states about to be entered
	seen := map[pair]bool{}
	todo := []pair{{vm.Start, vm.Start}}
	visit := func(p pair) {
		if !seen[p] {
			seen[p], todo = true, append(todo, p)
		}
	}
	for len(todo) > 0 && len(seen) < maxPairs {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		ours, theirs := &a.states[p.ours], &other.states[p.theirs]
		switch {
		case p == pair{vm.Accept, vm.Accept}:
			return true
		case len(ours.Class) == 0 && p.ours != vm.Accept:
			for _, e := range ours.Edges {
				visit(pair{e.To, p.theirs})
			}
		case len(theirs.Class) == 0:
			for _, e := range theirs.Edges {
				visit(pair{p.ours, e.To})
			}
		case charset.Set(ours.Class).Overlaps(theirs.Class):
			for _, e := range ours.Edges {
				for _, f := range theirs.Edges {
					visit(pair{e.To, f.To})
				}
			}
		}
	}
	return len(todo) > 0
}
