package props

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dlclark/regexp2"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/vm"
)

// Package regexp has no look-around and no atomic groups, so the oracle for
// those is regexp2, a backtracking engine.

// A twin is one expression as tyre and regexp2 spell it.
type twin struct {
	ours, theirs string
	canBeEmpty   bool
}

func (e twin) within(before, after string) twin {
	return twin{before + e.ours + after, before + e.theirs + after, e.canBeEmpty}
}

// A lookGenerator draws expressions on which the two engines are meant to agree.
// They differ on a repeat of something that can be empty, and on an atomic group
// in a look-behind, which regexp2 reads from right to left.
type lookGenerator struct {
	*rand.Rand
	groups int
}

// A setting says what encloses the expression that is being drawn.
type setting struct{ look, behind bool }

func (g *lookGenerator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *lookGenerator) expr(depth int, in setting) twin {
	switch kind := g.IntN(12); {
	case depth == 0 || kind == 0:
		atom := g.pick("a", "a", "b", "b", "é", "[ab]", "[^a]", "[bé]", ".", `\n`, "ab")
		return twin{atom, atom, false}
	case kind <= 3:
		x, y := g.expr(depth-1, in), g.expr(depth-1, in)
		return twin{x.ours + y.ours, x.theirs + y.theirs, x.canBeEmpty && y.canBeEmpty}
	case kind == 4:
		x, y := g.expr(depth-1, in), g.expr(depth-1, in)
		return twin{x.ours + "|" + y.ours, x.theirs + "|" + y.theirs, x.canBeEmpty || y.canBeEmpty}.within("(?:", ")")
	case kind <= 6:
		return g.repeat(g.expr(depth-1, in).within("(?:", ")"), in)
	case kind == 7 && !in.behind:
		return g.expr(depth-1, in).within("(?>", ")")
	case kind == 8 && !in.look:
		g.groups++
		name := fmt.Sprintf("(?<g%d>", g.groups)
		return g.expr(depth-1, in).within(name, ")")
	case kind == 9 && g.IntN(2) == 0:
		anchor := g.pick(`\A`, `\z`, `(?m:^)`, `(?m:$)`, `\b`)
		// regexp2 takes é for a letter of a word.
		return twin{anchor, asciiBoundary.Replace(anchor), true}
	}
	opening := g.pick("(?=", "(?!", "(?!", "(?<=", "(?<!")
	e := g.expr(depth-1, setting{true, in.behind || len(opening) == 4}).within(opening, ")")
	e.canBeEmpty = true
	return e
}

var asciiBoundary = strings.NewReplacer(`\b`, `(?:(?<=[ab])(?![ab])|(?<![ab])(?=[ab]))`)

func (g *lookGenerator) repeat(e twin, in setting) twin {
	count := g.pick("?", "*", "+", "{2}", "{0,2}", "{1,3}", "{2,}")
	if e.canBeEmpty {
		count = "?"
	}
	e = e.within("", count)
	e.canBeEmpty = count == "?" || count == "*" || count == "{0,2}"
	switch g.IntN(3) {
	case 0:
		return e.within("", "?")
	case 1:
		if !in.behind {
			e.ours, e.theirs = e.ours+"+", "(?>"+e.theirs+")"
		}
	}
	return e
}

func (g *lookGenerator) input() string {
	var b strings.Builder
	for range g.IntN(9) {
		b.WriteString(g.pick("a", "a", "a", "b", "b", "é", "\n"))
	}
	return b.String()
}

// backtracked returns what regexp2 finds in input.
func backtracked(t *testing.T, re *regexp2.Regexp, input string) outcome {
	m, err := re.FindStringMatch(input)
	if err != nil {
		t.Fatal(err)
	}
	if m == nil {
		return outcome{NoMatch: true}
	}
	offset := func(characters int) int { return len(string([]rune(input)[:characters])) }
	value := spans{}
	for _, group := range m.Groups()[1:] {
		for _, c := range group.Captures {
			value[group.Name] = append(value[group.Name], tyre.Span{Start: offset(c.Index), End: offset(c.Index + c.Length)})
		}
	}
	return outcome{Start: offset(m.Index), End: offset(m.Index + m.Length), Value: value}
}

func TestLookAroundAndAtomicGroupsAgreeWithABacktracker(t *testing.T) {
	t.Parallel()
	g := lookGenerator{Rand: rand.New(rand.NewPCG(uint64(*seed), 0))}
	cases, refused := scale.Count(1500), 0
	for range cases {
		g.groups = 0
		e := g.expr(2+g.IntN(4), setting{}).within("(?<g0>", ")")
		f, err := tyre.Literal[spans](e.ours)
		if err != nil {
			if refused++; !strings.Contains(err.Error(), "the look-around") && !strings.Contains(err.Error(), "the atomic group") {
				t.Fatal(err)
			}
			continue
		}
		formats := []confined[spans]{confine("the default engine", f)}
		for _, engine := range engines {
			formats = append(formats, confineTo(engine, f))
		}
		oracle := func(before, after string) *regexp2.Regexp { return regexp2.MustCompile(before+e.theirs+after, 0) }
		whole, prefix, anywhere := oracle(`\A`, `\z`), oracle(`\A`, ""), oracle("", "")
		derived := regexp2.MustCompile(asciiBoundary.Replace(f.Regexp()), 0)
		streams := []*vm.Stream{codecOf(f).Program.NewStream(vm.First), codecOf(f).Program.Using(vm.Threads).NewStream(vm.First)}
		for range 12 {
			input := g.input()
			check := func(what string, err error) {
				if err != nil {
					t.Fatalf("with -seed %d: %#q on %q: %s: %v", *seed, e.ours, input, what, err)
				}
			}
			wantWhole, wantPrefix, wantFound := backtracked(t, whole, input), backtracked(t, prefix, input), backtracked(t, anywhere, input)
			for _, c := range formats {
				f := c.preferring[vm.First]
				check("Parse on "+c.name, differ(wantWhole, parseWhole(f, input)[0].outcome()))
				check("ParsePrefix on "+c.name, differ(wantPrefix, parsePrefix(f, input)[0].outcome()))
				check("Find on "+c.name, differ(wantFound, findFirst(f, input)[0].outcome()))
				check("Longest on "+c.name, differ(findFirst(formats[1].preferring[vm.Longest], input)[0].outcome(), findFirst(c.preferring[vm.Longest], input)[0].outcome()))
			}
			got := backtracked(t, derived, input)
			got.Value = wantFound.Value // Regexp has no groups
			check("Regexp", differ(wantFound, got))
			for _, s := range streams {
				if wantPrefix.NoMatch {
					check("Stream", checkStream(s, input, nil))
				} else {
					check("Stream", checkStream(s, input, &parse{end: wantPrefix.End}))
				}
			}
			if _, err := f.Parse(input); err != nil {
				check("the message", checkPrintable(err.Error()))
			}
		}
	}
	if refused > cases/4 {
		t.Errorf("%d of %d patterns were refused", refused, cases)
	}
	t.Logf("%d of %d patterns were refused", refused, cases)
}

func TestMarshalWritesOnlyWhatReadsBackUnderLookAround(t *testing.T) {
	t.Parallel()
	type pair struct{ A, B string }
	g := lookGenerator{Rand: rand.New(rand.NewPCG(uint64(*seed), 1))}
	written := 0
	for range scale.Count(500) {
		part := func() string { return g.expr(2, setting{look: true}).ours } // that setting draws no groups
		pattern := "(?<A>" + part() + ".*)" + part() + "(?<B>.*" + part() + ")"
		f, err := tyre.Literal[pair](pattern)
		if err != nil {
			continue
		}
		for range 10 {
			want := pair{g.input(), g.input()}
			if read, err := f.Parse(want.A + want.B); err == nil && g.IntN(2) == 0 {
				want = read
			}
			text, err := f.Marshal(want)
			if err != nil {
				continue
			}
			written++
			if got, err := f.Parse(text); got != want || err != nil {
				t.Fatalf("%#q writes %q as %q, and reads %q, %v", pattern, want, text, got, err)
			}
		}
	}
	if written < scale.Count(100) {
		t.Errorf("only %d values were written", written)
	}
}
