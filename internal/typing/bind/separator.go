package bind

import (
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A separator is what stands between the items of an InOrder or an AnyOrder.
type separator struct {
	regex *compile.Regex
	stops []stop

	// One of these is set for the separator of an InOrder, and neither for an AnyOrder's.
	isBlank   bool // it can match mere spaces or newlines; a run of it counts once, as in strings.Fields
	cutsCells bool // it cannot; two in a row enclose an empty cell, as in strings.Split
}

// separator reads the tag of marker, which is the InOrder or the AnyOrder that t embeds.
func (b *binder) separator(t *typeInfo, marker field) (sep separator, err *Error) {
	marker.hasPattern = true
	n, err := b.parseTag(b.place, t, marker)
	if err != nil {
		return sep, err
	}
	if other := slices.IndexFunc(t.fields, func(f field) bool { return isMarker(f) && f.index != marker.index }); other >= 0 {
		return sep, b.errorf(0, "%v embeds both %s and %s: keep one, or nest one struct in the other", t, t.fields[other].Name, marker.Name)
	}
	if n.Marked || n.MatchesEmpty() {
		return sep, b.errorf(0, `its tag must be what stands between two items, which is not empty and has no mark: write tyre:" " or tyre:"\n"`)
	}
	re := n.Regex()
	sep.stops = beginnings(re, endOfFormat, anyClass)
	sep.isBlank = isInOrder(marker) && canBeBlank(n)
	sep.cutsCells = isInOrder(marker) && !sep.isBlank
	b.isPadded = b.isPadded || len(newGuard(sep.stops).padding) > 0
	if isRun := re.Op == compile.Rep && re.Max == compile.Unbounded; sep.isBlank && !isRun {
		re = repeat(re, 1, compile.Unbounded)
	}
	if last := n.Items()[len(n.Items())-1]; sep.cutsCells && canRunTogether(last, sep.stops) {
		if noFurtherTurn := notFollowedBy(last.Subs[0]); noFurtherTurn != nil {
			re = plan.Sequence("", re, noFurtherTurn)
		}
	}
	sep.regex = ignore(re)
	sep.regex.Func = origin.Separator{}
	return sep, nil
}

// canRunTogether reports whether last, which ends a separator, is a repeat that
// could also begin one. Two tabs are one `\t+`, and not two around an empty cell.
func canRunTogether(last *pattern.Node, stops []stop) bool {
	return last.Op == pattern.Repeat && last.Max == compile.Unbounded && charactersOf(last.Regex()).Overlaps(newGuard(stops).firsts)
}

// canBeBlank reports whether n matches some text of only spaces and newlines.
func canBeBlank(n *pattern.Node) bool {
	switch {
	case n.Op == pattern.Literal || n.Op == pattern.Class:
		return n.Set.Overlaps(charset.Set("\n\n  ")) // a Set lists the two ends of each range
	case n.Op == pattern.Alt:
		return slices.ContainsFunc(n.Subs, canBeBlank)
	case n.Op == pattern.Repeat && n.Min == 0:
		return true
	}
	return all(n.Subs, canBeBlank)
}

// closing returns the separator that may follow the last item, as a newline does in a
// file. It is lazy, so that the pattern around the struct gets that text if it needs it.
func (sep separator) closing() *compile.Regex {
	last := optional(sep.regex)
	last.Lazy = true
	return ignore(last)
}

func repeat(re *compile.Regex, least, most int) *compile.Regex {
	repeated := plan.Wrap(compile.Rep, re)
	repeated.Min, repeated.Max = least, most
	return repeated
}

func optional(re *compile.Regex) *compile.Regex { return repeat(re, 0, 1) }

// notFollowedBy returns (?!n), or nil if n is too much for a look-ahead.
func notFollowedBy(n *pattern.Node) *compile.Regex {
	assertion, err := pattern.LookAround(n, false, true)
	if err != nil {
		return nil
	}
	return assertion.Regex()
}

// choice returns a choice that the user did not write, and so is never warned of.
func choice(subs ...*compile.Regex) *compile.Regex {
	return &compile.Regex{Op: compile.Alt, Func: plan.Derived{}, Subs: subs}
}
