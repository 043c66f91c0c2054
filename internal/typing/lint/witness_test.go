package lint_test

import (
	"fmt"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/scale"
)

// This file holds each witness to what the package comment says of it. It knows
// nothing of automata: a pattern is a list of items, and the parses of an input
// are found by trying each item on each piece of it, through the public API.

var (
	fillers = []string{``, ``, ` `, `,`, `,`, `\.`, `-`, `:`, `=`, `\n`, `x`, `\s*`, `\n?`, `-?`, `[+-]`, `\d`, `\d*`, `\d+?`, `[A-Z]`, `\w*`, `.`, `.*`, `.*?`, `(\.\d+)?`}
	asserts = []string{`\b`, `\B`, `(?m:^)`, `(?m:$)`, `(?<!\d)`, `(?!\d)`, `(?<![-.])`, `(?!,\d)`, `(?=\S\S)`}
	marks   = map[reflect.Type][]string{
		reflect.TypeFor[int]():        {`{}`, `{}`, `\d+!`, `\d!`, `\d{1,2}!`, `\d+?!`, `\S+!`, `{:padded}`, `{:grouped}`, `{:size}`},
		reflect.TypeFor[uint]():       {`{}`, `\d+!`, `{:hex}`},
		reflect.TypeFor[float64]():    {`{}`, `\d+!`, `[\d.]+!`},
		reflect.TypeFor[time.Time]():  {`{:TimeOnly}`, `{:15:04}`, `{:unix}`},
		reflect.TypeFor[netip.Addr](): {`{}`},
		reflect.TypeFor[string]():     {`{}`, `{:word}`, `[a-z]+!`, `\w*!`},
		reflect.TypeFor[*string]():    {`({}|-)`, `(-|{})`},
		reflect.TypeFor[bool]():       {`{:enum=on|off}`, `{:enum=no|yes}`},
	}
)

type record[T, U, V any] struct {
	A T
	B U
	C V
}

func TestWitnessesShowMisreads(t *testing.T) {
	c := &checker{T: t, random: rand.New(rand.NewPCG(1, 2)), formats: map[[2]any]*tyre.Format[any]{}, checked: map[string]int{}}
	for range scale.Count(500) {
		checkRandom[int, int, string](c)
		checkRandom[float64, uint, *string](c)
		checkRandom[time.Time, int, string](c)
		checkRandom[string, bool, float64](c)
		checkRandom[uint, string, int](c)
	}
	for range scale.Count(40) {
		checkRandom[netip.Addr, uint, string](c)
	}
	t.Log(c.checked)
	for says := range claims {
		if c.checked[says] < scale.Count(10) {
			t.Errorf("only %d witnesses of %q were checked", c.checked[says], says)
		}
	}
}

type checker struct {
	*testing.T
	random  *rand.Rand
	formats map[[2]any]*tyre.Format[any] // by type and pattern
	checked map[string]int               // by what the warning says
}

// An item is a part of a pattern. Its format is nil for an assertion.
type item struct {
	source string
	format *tyre.Format[any]
	isMark bool
}

func (c *checker) pick(options []string) string { return options[c.random.IntN(len(options))] }

func formatOf[T any](c *checker, pattern string) *tyre.Format[any] {
	key := [2]any{reflect.TypeFor[T](), pattern}
	if c.formats[key] == nil {
		c.formats[key] = tyre.Must(tyre.Literal[T](pattern)).Any()
	}
	return c.formats[key]
}

func randomMark[T any](c *checker) []item {
	source := c.pick(marks[reflect.TypeFor[T]()])
	return []item{{source, formatOf[T](c, source), true}}
}

func (c *checker) randomGap() (items []item) {
	for range c.random.IntN(3) {
		if c.random.IntN(4) == 0 {
			items = append(items, item{source: c.pick(asserts)})
			continue
		}
		source := c.pick(fillers)
		items = append(items, item{source: source, format: formatOf[struct{}](c, source)})
	}
	return items
}

func checkRandom[T, U, V any](c *checker) {
	items := slices.Concat(c.randomGap(), randomMark[T](c), c.randomGap(), randomMark[U](c), c.randomGap(), randomMark[V](c), c.randomGap())
	var pattern string
	for _, it := range items {
		pattern += it.source
	}
	f := tyre.Must(tyre.Literal[record[T, U, V]](pattern))
	for _, w := range f.Warnings() {
		isCertain := strings.Contains(w.Message, "never win") || strings.Contains(w.Message, "enum")
		if w.Input == "" && isCertain {
			continue
		}
		got, err := f.Parse(w.Input)
		e := evidence{input: w.Input, field: int(w.Field[0] - 'A'), parses: c.parses(items, w.Input, 0)}
		for _, p := range e.parses {
			if err != nil || reflect.DeepEqual([]any{p[0].value, p[1].value, p[2].value}, []any{got.A, got.B, got.C}) {
				e.winners = append(e.winners, p)
			}
		}
		isShown := false
		for says, holds := range claims {
			if strings.Contains(w.Message, says) {
				isShown = f.Match(w.Input) && holds(e)
				c.checked[says]++
			}
		}
		if !isShown {
			c.Errorf("%s into %T: %q is read as %v, %v, which does not show: %v", pattern, got, w.Input, got, err, w)
		}
	}
}

// A reading is what one parse makes of a mark.
type reading struct {
	start, end int
	value      any
	err        error
}

type parse []reading

// parses returns every way in which items match input[pos:].
func (c *checker) parses(items []item, input string, pos int) (all []parse) {
	if len(items) == 0 {
		if pos == len(input) {
			return []parse{nil}
		}
		return nil
	}
	first := items[0]
	if first.format == nil {
		if formatOf[struct{}](c, fmt.Sprintf(`(?s).{%d}%s.*`, pos, first.source)).Match(input) {
			return c.parses(items[1:], input, pos)
		}
		return nil
	}
	for end := pos; end <= len(input); end++ {
		if !first.format.Match(input[pos:end]) {
			continue
		}
		var own parse
		if first.isMark {
			value, err := first.format.Parse(input[pos:end])
			own = parse{{pos, end, value, err}}
		}
		for _, rest := range c.parses(items[1:], input, end) {
			all = append(all, slices.Concat(own, rest))
		}
	}
	return all
}

type evidence struct {
	input   string
	field   int
	parses  []parse
	winners []parse // those that give the values that Parse does; all, if it fails
}

func (e evidence) text(r reading) string { return e.input[r.start:r.end] }

// loses reports whether the field's text converts, and is next to unkept text that one of two patterns matches.
func (e evidence) loses(before, after string) bool {
	return slices.ContainsFunc(e.winners, func(p parse) bool {
		unkept := []byte(e.input)
		for _, r := range p {
			clear(unkept[r.start:r.end])
		}
		r := p[e.field]
		return r.err == nil && (regexp.MustCompile(before+`$`).Match(unkept[:r.start]) || regexp.MustCompile(`^`+after).Match(unkept[r.end:]))
	})
}

const nothing = `\b\B`

// claims holds, by what a warning says, what its witness must show.
var claims = map[string]func(e evidence) bool{
	"a digit that":       func(e evidence) bool { return e.loses(`[1-9]`, `\d`) },
	"a minus sign that":  func(e evidence) bool { return e.loses(`-`, nothing) },
	"a point that":       func(e evidence) bool { return e.loses(`\.`, `\.\d`) },
	"only the last part": func(e evidence) bool { return e.loses(`\w`, nothing) },
	"can move": func(e evidence) bool {
		for _, p := range e.parses {
			for _, q := range e.parses {
				early, late := p[e.field], q[e.field]
				isLonger := early.start == late.start && early.end < late.end && strings.TrimSpace(e.input[early.end:late.end]) != ""
				if isLonger && early.err == nil && late.err == nil && p[e.field+1].start != q[e.field+1].start {
					return true
				}
			}
		}
		return false
	},
	"never win": func(e evidence) bool {
		isDash := func(p parse) bool { return e.text(p[e.field]) == "-" }
		isPresent := func(p parse) bool { return p[e.field].value != (*string)(nil) }
		return slices.ContainsFunc(e.parses, isDash) && slices.ContainsFunc(e.winners, isPresent)
	},
	"first word of an enum": func(e evidence) bool {
		return slices.ContainsFunc(e.winners, func(p parse) bool { return e.text(p[e.field]) == "on" && p[e.field].value == false })
	},
}
