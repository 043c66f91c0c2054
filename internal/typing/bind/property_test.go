package bind_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// Types and patterns are drawn independently of each other. A pattern that is
// drawn from its type fits it in the way its author meant, and so never shows
// what the binder does with the others.

var leafTypes = []reflect.Type{
	reflect.TypeFor[int](), reflect.TypeFor[int](), reflect.TypeFor[string](), reflect.TypeFor[any](),
	reflect.TypeFor[tyre.Either[int, []int]](),
}

func drawType(r *rand.Rand, leaves []reflect.Type, depth int) reflect.Type {
	inner := func() reflect.Type { return drawType(r, leaves, depth-1) }
	if depth == 0 {
		return leaves[r.IntN(len(leaves))]
	}
	switch r.IntN(10) {
	case 0, 1, 2:
		return reflect.SliceOf(inner())
	case 3:
		return reflect.PointerTo(inner())
	case 4:
		return reflect.ArrayOf(1+r.IntN(3), inner())
	case 5:
		return reflect.MapOf(reflect.TypeFor[int](), inner())
	case 6, 7:
		fields := make([]reflect.StructField, 1+r.IntN(3))
		for i := range fields {
			fields[i] = reflect.StructField{Name: string(rune('A' + i)), Type: inner()}
		}
		return reflect.StructOf(fields)
	}
	return leaves[r.IntN(len(leaves))]
}

// A sketch is a drawn pattern. Each mark ends with a letter of its own, and each
// branch and turn begins with one, so that an input has only one parse.
type sketch struct {
	op     string // "mark", "sequence", "|", or a repeat operator
	mark   string
	letter string
	subs   []*sketch
}

type sketcher struct {
	*rand.Rand
	marks   []string
	letters int
}

func (r *sketcher) sequence(depth int) *sketch {
	s := r.node("sequence")
	for range [...]int{1, 1, 1, 2, 2, 3}[r.IntN(6)] {
		s.subs = append(s.subs, r.part(depth))
	}
	return s
}

func (r *sketcher) node(op string) *sketch {
	r.letters++
	return &sketch{op: op, letter: string(rune('一' + r.letters))}
}

func (r *sketcher) part(depth int) *sketch {
	op := [...]string{"*", "*", "*", "+", "?", "{2}", "|", "sequence", "mark", "mark", "mark", "mark", "mark"}[r.IntN(13)]
	switch s := r.node(op); {
	case depth == 0 || op == "mark":
		s.op, s.mark = "mark", r.marks[r.IntN(len(r.marks))]
		return s
	case op == "sequence":
		return r.sequence(depth - 1)
	case op == "|":
		s.subs = []*sketch{r.node("sequence"), r.sequence(depth - 1)}
		if r.IntN(2) == 0 {
			s.subs[0] = r.sequence(depth - 1)
		}
		return s
	default:
		s.subs = []*sketch{r.sequence(depth - 1)}
		return s
	}
}

// bare returns the pattern of a sequence without parentheses around it.
func (s *sketch) bare() string {
	text := s.letter
	for _, sub := range s.subs {
		text += sub.String()
	}
	return text
}

func (s *sketch) String() string {
	switch s.op {
	case "mark":
		return s.mark + s.letter
	case "sequence":
		return "(" + s.bare() + ")"
	case "|":
		return "(" + s.subs[0].bare() + "|" + s.subs[1].bare() + ")"
	}
	return s.subs[0].String() + s.op
}

func (s *sketch) repeats() bool { return s.op == "*" || s.op == "+" || s.op == "{2}" }

// measure returns how deeply repeats nest in s, and how many marks it has.
func (s *sketch) measure() (depth, marks int) {
	for _, sub := range s.subs {
		d, m := sub.measure()
		depth, marks = max(depth, d), marks+m
	}
	if s.op == "mark" {
		marks++
	} else if s.repeats() && marks > 0 {
		depth++
	}
	return depth, marks
}

// A turn is one pass through a repeat.
type turn struct {
	repeat *sketch
	number int
}

// A sample is an input whose kept texts are the numbers from firstNumber up.
type sample struct {
	text  strings.Builder
	turns [][]turn // that each number is in, the outermost first
}

const firstNumber = 100

func (in *sample) write(r *rand.Rand, s *sketch, within []turn) {
	switch s.op {
	case "mark":
		fmt.Fprint(&in.text, firstNumber+len(in.turns), s.letter)
		in.turns = append(in.turns, within)
	case "sequence":
		in.text.WriteString(s.letter)
		for _, sub := range s.subs {
			in.write(r, sub, within)
		}
	case "|":
		in.write(r, s.subs[r.IntN(2)], within)
	case "?":
		if r.IntN(3) > 0 {
			in.write(r, s.subs[0], within)
		}
	default:
		for i := range map[string]int{"*": r.IntN(4), "+": 1 + r.IntN(3), "{2}": 2}[s.op] {
			in.write(r, s.subs[0], append(slices.Clip(within), turn{s, i}))
		}
	}
}

// elementsOf returns the numbers in each element of a list, or nil for other values.
func elementsOf(v reflect.Value) (elements [][]int) {
	switch v.Kind() {
	case reflect.Slice, reflect.Array:
		for _, element := range v.Seq2() {
			elements = append(elements, numbersIn(element))
		}
	case reflect.Map: // the keys ascend, like all the numbers
		entries := maps.Collect(v.Seq2())
		for _, key := range slices.SortedFunc(maps.Keys(entries), func(a, b reflect.Value) int { return cmp.Compare(a.Int(), b.Int()) }) {
			elements = append(elements, append(numbersIn(key), numbersIn(entries[key])...))
		}
	}
	return elements
}

func numbersIn(v reflect.Value) (numbers []int) {
	switch v.Kind() {
	case reflect.Int:
		if v.Int() != 0 { // or it is the empty side of an Either
			numbers = append(numbers, int(v.Int()))
		}
	case reflect.String:
		n, _ := strconv.Atoi(v.String())
		numbers = append(numbers, n)
	case reflect.Pointer, reflect.Interface:
		return numbersIn(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			numbers = append(numbers, numbersIn(v.Field(i))...)
		}
	}
	return append(numbers, slices.Concat(elementsOf(v)...)...)
}

// sharedTurns returns the outermost repeat of which numbers are in different turns, or nil.
func (in *sample) sharedTurns(numbers []int) (repeat *sketch, level int) {
	for level = 0; ; level++ {
		var turns []turn
		for _, n := range numbers {
			if within := in.turns[n-firstNumber]; level < len(within) {
				turns = append(turns, within[level])
			}
		}
		if len(turns) == 0 {
			return nil, 0
		}
		for _, a := range turns {
			if slices.ContainsFunc(turns, func(b turn) bool { return a.repeat == b.repeat && a.number != b.number }) {
				return a.repeat, level
			}
		}
	}
}

// checkTurns returns a complaint if an element of the outermost list v has
// values from different turns of the outermost and deepest repeat of s.
func (in *sample) checkTurns(v reflect.Value, s *sketch, fitsElement func(turn *sketch) bool) string {
	deepest, _ := s.measure()
	for _, element := range elementsOf(v) {
		repeat, level := in.sharedTurns(element)
		if repeat == nil || level > 0 {
			continue
		}
		depth, _ := repeat.measure()
		_, marks := s.measure()
		_, marksInTurn := repeat.measure()
		// Rule 6 has two cases in which such a repeat is an inner list. In
		// `{}={}(,{})*` a turn, or the rest, is too little for an element,
		// and in `({},)*;({},)*` the pattern spells out several elements.
		isOneOfSeveral := marks > marksInTurn && v.Len() > 0
		outside := slices.DeleteFunc(slices.Clone(element), func(n int) bool { return len(in.turns[n-firstNumber]) > 0 })
		of := elementType(v.Type())
		isRestTooLittle := of.Kind() == reflect.Struct && len(outside) > 0 && len(outside) < of.NumField()
		if depth == deepest && fitsElement(repeat.subs[0]) && !isRestTooLittle && !(isOneOfSeveral && isSingleValued(repeat.subs[0], v.Type().Elem())) {
			return fmt.Sprintf("the element %v has values of different turns of %v", element, repeat)
		}
	}
	return ""
}

// isSingleValued reports whether a turn gives just one element to the list t.
func isSingleValued(turn *sketch, t reflect.Type) bool {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Struct && t.NumField() == 1 {
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
		} else {
			t = t.Field(0).Type
		}
	}
	if t.Kind() != reflect.Slice && t.Kind() != reflect.Map {
		return false
	}
	return fits(reflect.PointerTo(elementType(t)), turn.String())
}

func elementType(list reflect.Type) reflect.Type {
	if list.Kind() == reflect.Map {
		return plan.Reflect(plan.EntryOf(plan.TypeOf(list)))
	}
	return list.Elem()
}

func fits(t reflect.Type, src string) bool {
	_, err := bind.Literal(plan.TypeOf(t), src, pattern.Marks, new(bind.Config))
	return err == nil
}

func formatOf(t *testing.T, v *plan.Value) *tyre.Format[any] {
	t.Helper()
	c, err := core.New(v)
	if err != nil {
		t.Fatal(err)
	}
	return (*tyre.Format[any])(core.NewHandle[any](c.Boxed()))
}

func TestEveryAcceptedPairReadsRightly(t *testing.T) {
	pairs, inputs := scale.Count(20_000), 4
	r := rand.New(rand.NewPCG(1, 2))
	accepted, nested := 0, 0
	for range pairs {
		of := drawType(r, leafTypes, 1+r.IntN(3))
		s := (&sketcher{Rand: r, marks: []string{`{}`, `\d+!`}}).sequence(r.IntN(3))
		v, misfit := bind.Literal(plan.TypeOf(of), s.bare(), pattern.Marks, new(bind.Config))
		if misfit != nil {
			continue
		}
		accepted++
		f := formatOf(t, v)
		for range inputs {
			var in sample
			in.write(r, s, nil)
			got, err := f.Parse(in.text.String())
			value := reflect.ValueOf(got)
			want := make([]int, len(in.turns))
			for i := range want {
				want[i] = firstNumber + i
			}
			if numbers := numbersIn(value); err != nil || !slices.Equal(numbers, want) {
				t.Fatalf("%v by %s from %s: got %v, %v; want each number whole, once and in order", of, s.bare(), &in.text, numbers, err)
			}
			value = reflect.Indirect(value)
			if kind := value.Kind(); kind != reflect.Slice && kind != reflect.Map || of.Kind() == reflect.Interface {
				continue
			}
			if kind := value.Type().Elem().Kind(); kind == reflect.Slice || kind == reflect.Map {
				nested++
			}
			fitsElement := func(turn *sketch) bool { return fits(elementType(value.Type()), turn.String()) }
			if complaint := in.checkTurns(value, s, fitsElement); complaint != "" {
				t.Fatalf("%v by %s from %s: %s", of, s.bare(), &in.text, complaint)
			}
		}
	}
	if accepted < pairs/10 || nested < pairs/20 {
		t.Errorf("only %d pairs were accepted, and %d values were nested lists: the property says little", accepted, nested)
	}
	t.Logf("%d of %d pairs accepted", accepted, pairs)
}

func TestThePatternThatAnErrorShowsFits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	shown := 0
	for range 3000 {
		of := drawType(r, leafTypes, 1+r.IntN(3))
		src := (&sketcher{Rand: r, marks: []string{`{}`}}).sequence(r.IntN(3)).bare()
		_, misfit := bind.Literal(plan.TypeOf(of), src, pattern.Marks, new(bind.Config))
		if misfit == nil || misfit.Field != "" || !strings.Contains(misfit.Error(), " mark") || !strings.Contains(misfit.Error(), "but "+of.String()+" ") {
			continue
		}
		if _, rest, ok := strings.Cut(misfit.Error(), "as in `"); ok && !strings.Contains(rest, "`...") {
			shown++
			if example, _, _ := strings.Cut(rest, "`"); !fits(of, example) {
				t.Errorf("%v, which does not fit", misfit)
			}
		}
	}
	if shown < 200 {
		t.Errorf("only %d errors showed a pattern: the property says little", shown)
	}
}
