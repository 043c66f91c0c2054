package props

import (
	"database/sql"
	"errors"
	"fmt"
	"math/big"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// Here types and patterns are put together with no regard for each other.
// Either they are refused, or they make a format that works.

type (
	recursive struct {
		Next *recursive `tyre:"(a{})?"`
	}
	patterned struct{ A, B int }
	shouted   string
	shape     interface{ sides() int }
	base      struct {
		A string `tyre:"{:word} "`
	}
	embedding struct {
		base
		B *int `tyre:"-|{}"`
	}
)

func (patterned) TyrePattern() string { return `{B}/{A}` }
func (patterned) sides() int          { return 4 }
func (*embedding) sides() int         { return 3 }

func (s *shouted) UnmarshalText(text []byte) error {
	if *s = shouted(strings.ToUpper(string(text))); *s == "" {
		return errors.New("nothing was said")
	}
	return nil
}

// leafTypes are those that package reflect cannot put together.
var leafTypes = []reflect.Type{
	reflect.TypeFor[string](), reflect.TypeFor[int](), reflect.TypeFor[any](), reflect.TypeFor[tyre.Span](),
	reflect.TypeFor[tyre.Char](), reflect.TypeFor[tyre.Flag](), reflect.TypeFor[tyre.Count](), reflect.TypeFor[struct{}](),
	reflect.TypeFor[tyre.Either[int, string]](), reflect.TypeFor[tyre.Either[tyre.Char, []tyre.Char]](),
	reflect.TypeFor[tyre.Either[struct{}, tyre.Count]](), reflect.TypeFor[tyre.Either[*string, tyre.Either[tyre.Flag, any]]](),
	reflect.TypeFor[sql.Null[int8]](), reflect.TypeFor[sql.NullString](), reflect.TypeFor[sql.Null[[]string]](), reflect.TypeFor[sql.Null[tyre.Flag]](),
	reflect.TypeFor[uint8](), reflect.TypeFor[float32](), reflect.TypeFor[bool](), reflect.TypeFor[[]byte](),
	reflect.TypeFor[time.Time](), reflect.TypeFor[time.Duration](), reflect.TypeFor[big.Int](), reflect.TypeFor[url.URL](),
	reflect.TypeFor[netip.Addr](), reflect.TypeFor[net.IP](), reflect.TypeFor[shouted](), reflect.TypeFor[label](),
	reflect.TypeFor[patterned](), reflect.TypeFor[embedding](), reflect.TypeFor[shape](), reflect.TypeFor[recursive](),
	reflect.TypeFor[tyre.OneOf](), reflect.TypeFor[error](), reflect.TypeFor[func()](), reflect.TypeFor[complex64](),
}

// declaredNames are the fields and union cases that a recipe can have.
var declaredNames = []string{"A", "B", "C", "Key", "Value", "patterned", "embedding"}

// A recipe spells a type in prefix notation, one byte for each constructor,
// and supplies its tags in turn. Whatever it lacks at the end is a string.
type recipe struct {
	code     []byte
	patterns []string
}

// The constructors. Other bytes stand for leafTypes.
const (
	pointerTo = iota
	sliceOf
	arrayOf
	mapByName
	mapOf
	tupleOf
	taggedOf
	choiceOf
	firstLeaf
)

func (r *recipe) next(n int) int {
	if len(r.code) == 0 {
		return firstLeaf % n
	}
	b := int(r.code[0])
	r.code = r.code[1:]
	return b % n
}

func (r *recipe) pattern() string {
	if len(r.patterns) == 0 {
		return "{}"
	}
	src := r.patterns[0]
	r.patterns = r.patterns[1:]
	return src
}

func (r *recipe) build(depth int) reflect.Type {
	code := r.next(firstLeaf + len(leafTypes))
	if code >= firstLeaf || depth == 0 {
		return leafTypes[max(code-firstLeaf, 0)]
	}
	switch code {
	case pointerTo:
		return reflect.PointerTo(r.build(depth - 1))
	case sliceOf:
		return reflect.SliceOf(r.build(depth - 1))
	case arrayOf:
		return reflect.ArrayOf(r.next(4), r.build(depth-1))
	case mapByName:
		return reflect.MapOf(leafTypes[0], r.build(depth-1))
	case mapOf:
		// Maps with pointers in their keys would never compare as equal.
		keys := []reflect.Type{leafTypes[1], leafTypes[2], leafTypes[4], reflect.TypeFor[label](), reflect.TypeFor[[2]string](), reflect.TypeFor[patterned]()}
		return reflect.MapOf(keys[r.next(len(keys))], r.build(depth-1))
	}
	var fields []reflect.StructField
	if code == choiceOf {
		fields = append(fields, oneOfField)
	}
	for i := range 1 + r.next(3) {
		variety := r.next(8)
		field := reflect.StructField{Name: string(rune('A' + i)), Type: r.build(depth - 1)}
		if code == taggedOf && variety == 4 { // as one who forgets that Go unquotes it would write it
			field.Tag = reflect.StructTag(`tyre:"` + r.pattern() + `"`)
		} else if code != tupleOf && variety != 7 {
			field.Tag = tag(r.pattern())
		}
		switch {
		case variety == 6:
			field.Name, field.PkgPath = "_", "props"
		case variety == 5:
			field.Tag = reflect.StructTag(strings.TrimSpace(string(field.Tag) + " default:" + strconv.Quote([]string{"1", "", "x"}[r.next(3)])))
		case variety == 7 && field.Type.Kind() == reflect.Struct && field.Type.Name() == "" && field.Type.NumMethod() == 0:
			field.Anonymous = true
		case code == choiceOf && variety < 4:
			field.Type = reflect.PointerTo(field.Type)
		}
		fields = append(fields, field)
	}
	return reflect.StructOf(fields)
}

// A tagCase is a recipe, with its patterns on one line each. The first is for
// the whole type, as in tyre.Literal.
type tagCase struct {
	code            []byte
	patterns, input string
}

func (c tagCase) build() (t reflect.Type, literal string) {
	r := recipe{c.code, strings.Split(c.patterns, "\n")}
	literal = r.pattern()
	return r.build(4), literal
}

func (c tagCase) String() string {
	t, literal := c.build()
	return fmt.Sprintf("pattern %#q\ntype    %v\ncase    tagCase{%#v, %q, %q}", literal, t, c.code, c.patterns, c.input)
}

func (c tagCase) check() error {
	t, literal := c.build()
	config := &bind.Config{
		Reference:          time.Date(2024, 3, 5, 0, 0, 0, 0, time.UTC),
		IgnoreUnknownNames: len(c.code)%2 == 0,
	}
	tyre.Union[shape](patterned{}, &embedding{})(config)
	v, misfit := bind.Literal(plan.TypeOf(t), literal, pattern.Marks, config)
	f, err := link(t, v, misfit)
	if err != nil {
		return checkCompileError(err)
	}
	if f.Shape() == "" {
		return errors.New("the format has no shape")
	}
	// Nothing else knows what such a pair should match, so the engines are
	// held to the derived expression, and to each other.
	o := affordable(f.Regexp(), c.input)
	if o == nil {
		return nil
	}
	inputs := inputsLike(o.tree, c.input, 3)
	for _, input := range inputs {
		if err := c.checkField(f, t, input); err != nil {
			return fmt.Errorf("input %q: %w", input, err)
		}
	}
	return compare(f, o, nil, inputs)
}

// checkField checks that a value has the format's type, or else that the
// error's path is made of names that the type or a pattern has.
func (c tagCase) checkField(f *tyre.Format[any], t reflect.Type, input string) error {
	v, err := f.Parse(input)
	var decodeErr *tyre.DecodeError
	if !errors.As(err, &decodeErr) {
		if v != nil && !reflect.TypeOf(v).AssignableTo(t) {
			return fmt.Errorf("the value is a %T", v)
		}
		return err
	}
	isUnknown := func(name string) bool {
		return name == "" || !slices.Contains(declaredNames, name) && !strings.Contains(c.patterns, name)
	}
	if path := decodeErr.Field(); path != "" && slices.ContainsFunc(strings.Split(path, "."), isUnknown) {
		return fmt.Errorf("%w: its field is %q", err, path)
	}
	return nil
}

func (c tagCase) simpler() (simpler []tagCase) {
	for _, patterns := range shorter(c.patterns) {
		simpler = append(simpler, tagCase{c.code, patterns, c.input})
	}
	for _, code := range shorter(string(c.code)) {
		simpler = append(simpler, tagCase{[]byte(code), c.patterns, c.input})
	}
	return simpler
}

// markedPattern returns a pattern with up to so many marks, in any arrangement.
func (g *generator) markedPattern(named bool, marks int) string {
	name := ""
	if named {
		name = pick(g, "A", "A", "B", "B", "c")
	}
	if marks <= 1 && !g.oneIn(3) {
		body := pick(g, `\d+`, `\d`, `[ab]`, `.`, `a`, `a*`, `a?`, `a|b`, `a|\d`, `\d[ab]*`, `\w*`, `(a|b)+`, `(\d,)*`, `a|b|c`, ``, `\d{2}`, `a{0}`)
		switch format := pick(g, "", "", "", "", "", "", ":int", ":word", ":hex", ":quoted", ":15:04", ":ip", ":s"); {
		case g.oneIn(2):
			return "{" + name + format + "}"
		case g.oneIn(10):
			return body
		case named || format != "":
			return "(?<" + name + format + ">" + body + ")"
		}
		return "(" + body + ")!"
	}
	share := 1 + g.Intn(max(marks-1, 1))
	left, right := g.markedPattern(named, share), pick(g, ",", "-", "")
	if marks > share {
		right += g.markedPattern(named, marks-share)
	}
	layout := pick(g, "%s%s", "%s%s", "%s%s", "(%s%s)", "(%s|%s)", "(%[2]s|%[1]s)", "(%s%s)?", "(%s%s)*", "(%s%s)+?", "(%s%s){2}", "%s(%s)*", "(%s){0}%s")
	if named && g.oneIn(3) {
		layout = "(?<" + name + ">" + layout + ")"
	}
	return fmt.Sprintf(layout, left, right)
}

func (g *generator) tagCase() (c tagCase) {
	for range 1 + g.Intn(10) {
		c.code = append(c.code, byte(pick(g, g.Intn(firstLeaf), g.Intn(firstLeaf), firstLeaf+g.Intn(8), firstLeaf+g.Intn(len(leafTypes)))))
	}
	patterns := make([]string, 4)
	for i := range patterns {
		patterns[i] = g.markedPattern(g.oneIn(3), 1+g.Intn(1+g.Intn(4)))
	}
	if c.code[0] >= taggedOf && c.code[0] < firstLeaf && !g.oneIn(4) {
		patterns[0] = "{}"
	}
	c.patterns, c.input = strings.Join(patterns, "\n"), g.noise(6)
	return c
}

func TestAnyTypeAndPatternAreRefusedOrWork(t *testing.T) {
	property[tagCase]{cases: 4000, generate: (*generator).tagCase, simpler: tagCase.simpler, check: tagCase.check}.holds(t)
}

func FuzzTags(f *testing.F) {
	const text, number, dynamic, span, char, flag, count = firstLeaf, firstLeaf + 1, firstLeaf + 2, firstLeaf + 3, firstLeaf + 4, firstLeaf + 5, firstLeaf + 6
	const either = firstLeaf + 8
	for _, c := range []tagCase{
		{[]byte{taggedOf, 2, 0, text, 5, number, 0, 0, sliceOf, span}, "{}\n{:word} \n-|{}\n(,(\\w*)!)*", "a 1,b,"},
		// The tag that the error suggests has a control character.
		{[]byte("\x06\x02\b\x0fF\xe5|"), "{}\n{:word} \nd|{}\n(,(\\w*)\x10)*", "a 1,b,"},
		{[]byte{choiceOf, 1, 0, number, 4, flag}, "{}\n#{:hex}\nnone", "#ff"},
		{[]byte{pointerTo, tupleOf, 2, 0, count, 0, char, 0, sliceOf, char}, `((ab*[vkw]([a-z])+)|(hj))!`, "abbvxy"},
		{[]byte{sliceOf, either}, `(({}|{:quoted}),)*`, `1,"a",`},
		{[]byte{mapByName, dynamic}, `{a:int} (?<b>{c:ip}/\d+)( {d})*`, "1 ::1/8 x y"},
		{[]byte{mapOf, 0, arrayOf, 2, text}, `({}=({}:{});)*`, "1=a:b;"},
		{[]byte{tupleOf, 1, 0, tupleOf, 0, 0, flag, 0, sliceOf, pointerTo, number}, `(?<A>(?<A>-)?x)(,(-|{B}))*`, "-x,1,-"},
	} {
		f.Add(c.code, c.patterns, c.input)
	}
	f.Fuzz(func(t *testing.T, code []byte, patterns, input string) {
		c := tagCase{code, patterns, input}
		if err := withoutPanic(c.check); err != nil {
			t.Fatalf("%v\n%v", c, err)
		}
	})
}
