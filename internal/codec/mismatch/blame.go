package mismatch

import (
	"cmp"

	"github.com/tyre/tyre/internal/base/origin"
)

// This file chooses among the places where threads fail. How far into the input
// one is tells little: a lazy hole always gets to the end, and lets the next part
// try everywhere. What counts is which part a thread reached, and how well it got there.

// progress says how well a thread has fitted the input.
type progress struct {
	// evidence counts the characters that it has read, but for those of a
	// repeated class, which says little: in `id=\w+`, just the first three.
	evidence int

	literalEnd int // the offset after the last literal text that it has read in full
}

// A failure is a place where a thread could not go on.
type failure struct {
	site   *origin.Site
	place  *place
	offset int
	length int // of what it had read of its part
	progress

	// suspicion decides among parts that all fail on the first character of a line.
	// A line that others follow is more likely a row than a footer, and one whose first
	// value is bad than one that has lost its label: "?2 x" is Rows[1].N, and not Note.
	suspicion int
}

func (d *diagnosis) failureOf(t thread) failure {
	f := failure{site: t.site, place: t.itemPlace, offset: d.pos, length: d.pos - t.partStart, progress: t.progress}
	if beginsLine := d.pos == 0 || d.input[d.pos-1] == '\n'; beginsLine && d.pos < d.lastLine {
		f.suspicion = 2 * t.site.Lists // so that a list outweighs what follows
		if !isLiteral(&d.states[t.state]) {
			f.suspicion++
		}
	}
	return f
}

// compare returns a positive number if f is the better one to blame, and a negative one if g is.
func (f failure) compare(g failure) int {
	// Rank says nothing between a turn of a list and what could follow the list.
	// Under `({} {}\n)*TOTAL {}`, the line "bob x" is a bad row, and "TOTAL x"
	// a bad footer, since it has the footer's literal text.
	if f.site.Lists > 0 || g.site.Lists > 0 {
		order := cmp.Or(cmp.Compare(f.literalEnd, g.literalEnd), cmp.Compare(f.offset, g.offset), cmp.Compare(f.suspicion, g.suspicion))
		if order != 0 {
			return order
		}
	}
	// A branch of a OneOf may come to a later field only by skipping optional
	// ones, while another has read a part of the input.
	byEvidence := cmp.Compare(f.evidence, g.evidence)
	inDifferentBranches := f.site.Branch != g.site.Branch && f.site.Branch != 0 && g.site.Branch != 0
	if inDifferentBranches && byEvidence != 0 {
		return byEvidence
	}
	return cmp.Or(cmp.Compare(f.site.Rank, g.site.Rank), byEvidence, cmp.Compare(f.length, g.length))
}

// coincides reports whether f and g are at one offset in one part, and in a list, in one turn.
func (f failure) coincides(g failure) bool {
	isSamePart := f.site.Rank == g.site.Rank && f.site.Name == g.site.Name
	isSameTurn := f.site.Lists == 0 || f.literalEnd == g.literalEnd
	return f.offset == g.offset && isSamePart && isSameTurn
}

// note weighs the failure of t here, and reports whether it is among the best so far.
func (d *diagnosis) note(t thread) bool {
	here := d.failureOf(t)
	order := 0 // if they coincide, what either expects would do, however they came here
	if !here.coincides(d.best) {
		order = here.compare(d.best)
	}
	// Of equals the first stands. But after the hole of `{}"`, the quote fails on
	// every character in a row, and that it is missing is best said at the end.
	failsAgain := order == 0 && d.best.offset == d.previous && d.previous < d.pos
	if order > 0 || failsAgain {
		if d.best.offset != d.pos {
			d.couldEnd = false
		}
		d.best, d.failed, d.failedIn = here, d.failed[:0], d.failedIn[:0]
	}
	return order >= 0 && d.best.offset == d.pos
}
