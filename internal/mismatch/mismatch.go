// Package mismatch works out why an input does not match a machine, and puts it in words.
package mismatch

import (
	"cmp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/vm"
)

func siteOf(s *vm.State) *origin.Site { return s.Origin.(*origin.Site) }

// A Report says how far an input got.
type Report struct {
	Name     string   // of the last part that any reading reached
	Offset   int      // where that part stopped matching
	Expected []string // what would have let it go on, in words
}

// Explain reports on an input that does not match m, as a whole or as a prefix.
// It takes linear time, but is much slower than matching.
func Explain(m *vm.Machine, input string) Report {
	d := diagnosis{states: m.States, input: input, tried: make([]int, len(m.States)), best: stop{site: &origin.Site{Rank: -1}}}
	readings := []reading{{state: vm.Start}}
	for width := 0; len(readings) > 0; d.pos += width {
		d.previous = d.pos - width
		if d.char, width = utf8.DecodeRuneInString(input[d.pos:]); width == 0 {
			d.char = noRune
		}
		for _, r := range readings {
			d.follow(r, r.state)
		}
		readings, d.next = d.next, readings[:0]
	}
	report := Report{Name: d.best.site.Name, Offset: d.best.offset, Expected: d.expected()}
	for _, i := range d.failed {
		report.Name = commonPath(report.Name, siteOf(&d.states[i]).Name)
	}
	return report
}

func commonPath(a, b string) string {
	for a != "" && !strings.HasPrefix(b+".", a+".") {
		a = a[:max(strings.LastIndexByte(a, '.'), 0)]
	}
	return a
}

// A diagnosis follows all paths, as the reference executor does, and remembers
// the best of the places where they stop.
type diagnosis struct {
	states        []vm.State
	input         string
	pos, previous int
	char          rune
	tried         []int // for each state, one more than the last offset at which it was
	next          []reading

	best     stop
	failed   []int // the states that failed there
	couldEnd bool  // a match ended there, too early
}

// A reading is a path that has just read a character in its state.
type reading struct {
	state    int
	since    int // where it entered the part that the state is in
	evidence int // how many characters it has read that a repeated class did not just soak up
}

// A stop is a place where a path died. How far into the input that is tells
// little, since a lazy hole always gets to the end and lets the next part try
// everywhere. What counts is which part it reached, and how well it got there.
type stop struct {
	site                     *origin.Site
	evidence, length, offset int
}

func (s stop) compare(t stop) int {
	byEvidence := cmp.Compare(s.evidence, t.evidence)
	// In different branches, rank may only show that one has optional parts.
	if byEvidence != 0 && s.site.Branch != t.site.Branch && s.site.Branch != 0 && t.site.Branch != 0 {
		return byEvidence
	}
	return cmp.Or(cmp.Compare(s.site.Rank, t.site.Rank), byEvidence, cmp.Compare(s.length, t.length))
}

func (d *diagnosis) follow(r reading, from int) {
	for _, e := range d.states[from].Edges {
		if d.tried[e.To] > d.pos {
			continue
		}
		d.tried[e.To] = d.pos + 1
		to := &d.states[e.To]
		class, site, last := charset.Set(to.Class), siteOf(to), siteOf(&d.states[r.state])
		next := reading{e.To, r.since, r.evidence}
		if site.Rank != last.Rank {
			next.since = d.pos
		}
		switch {
		case e.To == vm.Accept:
			if d.note(last, r) || d.best.offset == d.pos {
				d.couldEnd = true
			}
		case class.Contains(d.char):
			if _, isLiteral := class.Only(); isLiteral || site.Loops == 0 {
				next.evidence++
			}
			d.next = append(d.next, next)
		case len(class) > 0 || !d.satisfies(to):
			if d.note(site, next) {
				d.failed = append(d.failed, e.To)
			}
		default:
			d.follow(r, e.To)
		}
	}
}

// satisfies reports whether what s asserts, if anything, holds here.
func (d *diagnosis) satisfies(s *vm.State) bool {
	if s.Look != nil {
		return s.Look.Holds(d.input, d.pos)
	}
	return s.Assert == 0 || s.Assert&^d.contextAt(d.pos) == 0
}

const noRune = -1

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

// note reports whether a reading that stops here is as good as any so far.
func (d *diagnosis) note(site *origin.Site, r reading) bool {
	here := stop{site, r.evidence, d.pos - r.since, d.pos}
	order := here.compare(d.best)
	if here.offset == d.best.offset && site.Rank == d.best.site.Rank && site.Name == d.best.site.Name {
		order = 0 // whatever the way here, these are the ways on
	}
	// Of equals the first is the natural reading. But a part that fails on
	// every character is being sought in vain, and that is best said at the end.
	if order > 0 || order == 0 && d.best.offset == d.previous && d.previous < d.pos {
		if d.best.offset != d.pos {
			d.couldEnd = false
		}
		d.best, d.failed = here, d.failed[:0]
	}
	return order >= 0 && d.best.offset == d.pos
}
