package bind_test

import (
	"database/sql"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// One text can be described in many ways. Here a design of numbers, lists and
// records is drawn with a text, and is then spelled as a pattern and a type in
// several styles. Each must give the numbers in their places, or be refused.

var spellingSeed = flag.Uint64("spelling.seed", 1, "the seed of the properties that compare spellings")

// A design is a number, or else a list or a record of other designs.
type design struct {
	kind      designKind
	mark      string // of a number
	separator string
	bracketed bool
	subs      []*design
}

type designKind int

const (
	number     designKind = iota
	separated             // 1,2,3
	terminated            // 1,2,3,
	introduced            // ,1,2,3
	twoLists              // 1,2;3,4, spelled out with no repeat of its own
	pair                  // the same for an array of two of anything
	record
)

func drawDesign(r *rand.Rand, depth int, separators *int) *design {
	*separators++
	d := &design{separator: string(rune('一' + *separators)), bracketed: r.IntN(5) == 0}
	if depth > 0 {
		d.kind = [...]designKind{number, separated, separated, separated, terminated, introduced, twoLists, pair, record, record, record}[r.IntN(11)]
	}
	switch d.kind {
	case number:
		d.mark = [...]string{`{}`, `{}`, `{}`, `\d+!`}[r.IntN(4)]
	case record:
		for range 2 + r.IntN(2) {
			d.subs = append(d.subs, drawDesign(r, depth-1, separators))
		}
	case twoLists:
		inner := drawDesign(r, 0, separators)
		inner.kind, inner.subs = separated, []*design{drawDesign(r, min(depth-1, 1), separators)}
		d.subs = []*design{inner}
	default:
		d.subs = []*design{drawDesign(r, depth-1, separators)}
	}
	if d.kind == twoLists || d.kind == pair {
		d.subs[0].giveRepeats()
	}
	return d
}

// giveRepeats gives each slice in d a repeat. Within a list that is spelled out, a
// slice that is spelled out too would leave two levels with nothing to tell them apart.
func (d *design) giveRepeats() {
	if d.kind == twoLists {
		d.kind = separated
	}
	for _, sub := range d.subs {
		sub.giveRepeats()
	}
}

// levels returns how deeply lists and records nest in d.
func (d *design) levels() (levels int) {
	for _, sub := range d.subs {
		levels = max(levels, 1+sub.levels())
	}
	return levels
}

// write returns a text of d, and its value as outline writes it.
func (d *design) write(r *rand.Rand, numbers *int) (text, value string) {
	subs := d.subs
	switch d.kind {
	case number:
		*numbers++
		text, value = fmt.Sprint(*numbers), fmt.Sprint(*numbers)
	case twoLists, pair:
		subs = slices.Repeat(subs, 2)
	case separated, terminated, introduced:
		subs = slices.Repeat(subs, 1+r.IntN(3))
	}
	var texts, values []string
	for _, sub := range subs {
		text, value := sub.write(r, numbers)
		texts, values = append(texts, text), append(values, value)
	}
	if d.kind != number {
		text, value = strings.Join(texts, d.separator), strings.Join(values, " ")
	}
	switch d.kind {
	case terminated:
		text += d.separator
	case introduced:
		text = d.separator + text
	}
	if d.kind != number && d.kind != record {
		value = "[" + value + "]"
	}
	if d.bracketed {
		text = "<" + text + ">"
	}
	return text, value
}

// outline writes the numbers and lists of v. Pointers and structs leave no trace.
func outline(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Pointer:
		return outline(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).Kind() != reflect.Bool { // the Valid of a sql.Null
				parts = append(parts, outline(v.Field(i)))
			}
		}
		return strings.Join(parts, " ")
	case reflect.Slice, reflect.Array:
		for _, element := range v.Seq2() {
			parts = append(parts, outline(element))
		}
		return "[" + strings.Join(parts, " ") + "]"
	}
	return fmt.Sprint(v)
}

// A style says in how many places out of four each other spelling is used.
type style struct {
	*rand.Rand
	repeatFirst int // (X,)*X for X(,X)*
	optional    int // (X(,X)*)? for X(,X)*
	parentheses int // (X) for X
	pointers    int // *T for T
	nesting     int // struct{ struct{ A, B }; C } for struct{ A, B, C }
	named       bool
}

func (s style) often(quarters int) bool { return s.IntN(4) < quarters }

// pattern spells d. Its marks get the name, unless that is empty.
func (s style) pattern(d *design, name string) (src string) {
	switch d.kind {
	case number:
		src = d.mark
		if name != "" {
			src = map[string]string{`{}`: "{" + name + "}", `\d+!`: "(?<" + name + `>\d+)`}[src]
		}
	case record:
		var fields []string
		for _, sub := range d.subs {
			fields = append(fields, s.field(sub, name))
		}
		src = strings.Join(fields, d.separator)
	default:
		src = s.list(d, s.pattern(d.subs[0], name))
	}
	if d.kind != number && d.kind != record && d.kind != pair && s.often(s.optional) {
		src = "(" + src + ")?"
	}
	if d.bracketed {
		src = "<" + src + ">"
	}
	if s.often(s.parentheses) {
		src = "(" + src + ")"
	}
	return src
}

func (s style) field(d *design, name string) string {
	if d.kind == twoLists { // by rule 4, only parentheses can say that both are one field's
		return "(" + s.pattern(d, name) + ")"
	}
	return s.pattern(d, name)
}

func (s style) list(d *design, x string) string {
	times := "*"
	if d.kind == pair {
		times = "{1}"
	}
	switch {
	case d.kind == terminated:
		return "(" + x + d.separator + ")*"
	case d.kind == introduced:
		return "(" + d.separator + x + ")*"
	case d.kind == twoLists:
		return x + d.separator + x
	case s.often(s.repeatFirst):
		return "(" + x + d.separator + ")" + times + x
	}
	return x + "(" + d.separator + x + ")" + times
}

func (s style) typeOf(d *design) reflect.Type {
	var subs []reflect.Type
	for _, sub := range d.subs {
		t := s.typeOf(sub)
		if s.often(s.pointers) {
			t = pointerTo(t, s.often(1))
		}
		subs = append(subs, t)
	}
	switch d.kind {
	case number:
		return reflect.TypeFor[int]()
	case pair:
		return reflect.ArrayOf(2, subs[0])
	case record:
		if !s.named && s.often(s.nesting) {
			from := s.IntN(len(subs))
			to := from + 1 + s.IntN(len(subs)-from)
			subs = slices.Concat(subs[:from], []reflect.Type{structOf(subs[from:to])}, subs[to:])
		}
		return structOf(subs)
	}
	return reflect.SliceOf(subs[0])
}

func pointerTo(t reflect.Type, asNull bool) reflect.Type {
	if asNull && t == reflect.TypeFor[[]int]() {
		return reflect.TypeFor[sql.Null[[]int]]()
	}
	return reflect.PointerTo(t)
}

func structOf(types []reflect.Type) reflect.Type {
	fields := make([]reflect.StructField, len(types))
	for i, t := range types {
		fields[i] = reflect.StructField{Name: string(rune('A' + i)), Type: t}
	}
	return reflect.StructOf(fields)
}

// spell returns a pattern and a type for d, which is a record.
func (s style) spell(d *design) (string, reflect.Type) {
	var fields []string
	for i, sub := range d.subs {
		name := ""
		if s.named {
			name = string(rune('A' + i))
		}
		fields = append(fields, s.field(sub, name))
	}
	return strings.Join(fields, d.separator), s.typeOf(d)
}

func TestEachSpellingGivesTheSameValues(t *testing.T) {
	designs := scale.Count(250)
	r := rand.New(rand.NewPCG(*spellingSeed, 2))
	styles := map[string]style{
		"plain":        {Rand: r},
		"named":        {Rand: r, named: true},
		"repeat first": {Rand: r, repeatFirst: 3},
		"optional":     {Rand: r, optional: 2},
		"parentheses":  {Rand: r, parentheses: 2},
		"pointers":     {Rand: r, pointers: 2},
		"nested":       {Rand: r, nesting: 3},
		"mixed":        {r, 2, 1, 1, 1, 1, false},
		"mixed, named": {r, 2, 1, 1, 1, 1, true},
	}
	accepted := map[string]int{}
	for range designs {
		d, separators := &design{kind: record, separator: " "}, 0
		for range 1 + r.IntN(3) {
			d.subs = append(d.subs, drawDesign(r, r.IntN(4), &separators))
		}
		for _, name := range slices.Sorted(maps.Keys(styles)) {
			src, of := styles[name].spell(d)
			v, misfit := bind.Literal(plan.TypeOf(of), src, pattern.Marks, new(bind.Config))
			if misfit != nil {
				continue
			}
			accepted[name]++
			text, want := d.write(r, new(int))
			got, err := formatOf(t, v).Parse(text)
			if outline(reflect.ValueOf(got)) != want {
				t.Errorf("%s: %v by %s from %s: got %s, %v; want %s", name, of, src, text, outline(reflect.ValueOf(got)), err, want)
			}
		}
	}
	for name := range styles {
		if accepted[name] < designs/2 {
			t.Errorf("%s: only %d of %d were accepted: the property says little", name, accepted[name], designs)
		}
	}
	t.Log("accepted:", accepted)
}

// readAll returns the outlines of what src and t make of inputs, or nil if they are refused.
func readAll(t *testing.T, of reflect.Type, src string, inputs []string) (outlines []string) {
	v, misfit := bind.Literal(plan.TypeOf(of), src, pattern.Marks, new(bind.Config))
	if misfit != nil {
		return nil
	}
	f := formatOf(t, v)
	for _, input := range inputs {
		got, err := f.Parse(input)
		if err != nil {
			t.Fatalf("%v by %s from %s: %v", of, src, input, err)
		}
		outlines = append(outlines, outline(reflect.ValueOf(got)))
	}
	return outlines
}

// Here the pattern is not drawn from its type, so the right value is not known.
// But whatever the rules make of it, they must make of its other spellings.
func TestSpellingsOfUnrelatedPairsAgree(t *testing.T) {
	pairs := scale.Count(3000)
	r := rand.New(rand.NewPCG(*spellingSeed, 3))
	compared := map[string]int{}
	for range pairs {
		d := drawDesign(r, 1+r.IntN(2), new(int))
		element := style{Rand: r}.typeOf(d)
		list := reflect.SliceOf(element)
		drawn := drawDesign(r, 1+r.IntN(3), new(int))
		src := style{Rand: r}.pattern(drawn, "")
		inputs := make([]string, 3)
		for i := range inputs {
			inputs[i], _ = drawn.write(r, new(int))
		}
		want := readAll(t, list, src, inputs)
		if want == nil {
			continue
		}
		compare := func(spelling string, of reflect.Type, other string) {
			got := readAll(t, of, other, inputs)
			if got == nil {
				return
			}
			compared[spelling]++
			if !slices.Equal(got, want) {
				t.Errorf("%s: %v by %s from %s: got %s, but %v by %s gives %s", spelling, of, other, inputs, got, list, src, want)
			}
		}
		compare("named", structOf([]reflect.Type{list}), style{Rand: r}.pattern(drawn, "A"))
		compare("optional", list, "("+src+")?")
		if drawn.levels() > 1+d.levels() { // no rule says which of the levels are merged
			continue
		}
		compare("pointers", reflect.SliceOf(reflect.PointerTo(element)), src)
		compare("nested", reflect.SliceOf(structOf([]reflect.Type{element})), src)
		if !strings.Contains(list.String(), "struct") { // which may have one field for the repeat and one for the rest
			compare("repeat first", list, style{Rand: r, repeatFirst: 4}.pattern(drawn, ""))
		}
	}
	for _, spelling := range []string{"named", "repeat first", "pointers", "optional", "nested"} {
		if compared[spelling] < pairs/10 {
			t.Errorf("%s: only %d of %d were compared: the property says little", spelling, compared[spelling], pairs)
		}
	}
	t.Log("accepted:", compared)
}
