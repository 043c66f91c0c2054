package gostruct

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

func structOf(t *testing.T, src string) *Struct {
	t.Helper()
	s, err := Of(src, pattern.Marks, DropGaps)
	if err != nil {
		t.Fatalf("%s: %v", src, err)
	}
	return s
}

func TestInOrderTags(t *testing.T) {
	for _, c := range []struct {
		why, pattern string
		want         []string // the separator and the tags; nil if InOrder will not do
	}{
		{"types need no tag", `{a:ip} {b:int} {c:float}`, []string{" +", "", "", ""}},
		{"a word holds no tab, as a bare hole could", ` *{a:word} +(-|{b:int})`, []string{" +", "{:word}", "(-|{})"}},
		{"any white space", `{a:int}\s+{b:int}`, []string{`\s+`, "", ""}},
		{"the last hole takes the rest", `{a}:{b}:{c}`, []string{":", "", "", ".*"}},
		{"only a class that says nothing is dropped", `(?<a>[^\t\n]*)\t(?<b>[A-Z]+)\t{c:int}`, []string{`\t`, "", "([A-Z]+)!", ""}},
		{"a padded sign", `{a:int} \| {b:int}`, []string{` \| `, "", ""}},

		{"a grows in x:y:1:z", `{a}:{b:int}:{c}`, nil},
		{"b keeps a second space", `{a:int} {b}`, nil},
		{"so does the optional rest", `{a:int} {b:int}( {rest})?`, nil},
		{"a may be empty", `{a} {b:int}`, nil},
		{"1 2 would give c the value of b", `{a:int} ({b:int})? {c:int}`, nil},
		{"a has a fraction in 10:00:00,5,1", `{a:15:04:05},{b:int}`, nil},
		{"the flag would be lost", `(?s){a:int},{b}`, nil},
		{"so would this one", `(?i){a:int}x{b:int}`, nil},
		{"the separators differ", `{a:int},{b:int};{c:int}`, nil},
		{"there is text before the columns", `#{a:int},{b:int}`, nil},
		{"an assertion is beyond the proof", `(?<a>\w+\b),{b:int}`, nil},
		{"so are this many situations", `(?<a>[ab]*a[ab]{20}),{b:int}`, nil},
		{"a field has the name of the marker", `{a:int},{in_order:int}`, nil},
	} {
		var got []string
		if ordered, ok := structOf(t, c.pattern).inOrder(); ok {
			for i := range ordered.NumField() {
				got = append(got, ordered.Field(i).Tag.Get("tyre"))
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s (%s): got %q, want %q", c.pattern, c.why, got, c.want)
		}
	}
}

// A choice is a piece of a pattern, and some texts that it matches.
type choice struct {
	pattern string
	texts   []string
}

var (
	freeTexts = []string{"x", "y z", "", " x", "x ", "7", "a,b", "a:1", "-", "a\tb", "é", "a | b"}

	separatorChoices = []choice{
		{` `, []string{" "}}, {` +`, []string{" ", "   "}}, {`\s+`, []string{" ", "\t "}}, {`,`, []string{","}},
		{`:`, []string{":"}}, {`\t`, []string{"\t"}}, {` \| `, []string{" | "}}, {` *; *`, []string{";", " ; "}},
	}
	columnChoices = []choice{
		{`{%s:int}`, []string{"0", "-12", "7"}},
		{`{%s:float}`, []string{"1.5", "2", "1e3"}},
		{`{%s:bool}`, []string{"true", "0"}},
		{`{%s:ip}`, []string{"192.0.2.1", "::1", "1::"}},
		{`{%s:duration}`, []string{"1s", "2h3m"}},
		{`{%s:DateTime}`, []string{"2024-03-05 10:00:00", "2024-03-05 10:00:00,25"}},
		{`{%s:word}`, []string{"x", "7", "a,b", "a:b", "|"}},
		{`{%s:quoted}`, []string{`""`, `"a, b:c"`}},
		{`{%s}`, freeTexts},
		{`(?s:{%s})`, []string{"x", "x\ny"}},
		{`(-|{%s:int})`, []string{"-", "3"}},
		{`(-|{%s})`, freeTexts},
		{`({%s:int})?`, []string{"", "3"}},
		{`(?<%s>[a-z]+)`, []string{"x", "abc"}},
		{`(?<%s>[a-z ]*)`, []string{"", "x ", " a b"}},
		{`(?<%s>[^,\n]*)`, freeTexts},
	}
)

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

// drawRow returns the pieces of a pattern of columns, most often with one separator.
func drawRow(r *rand.Rand) (pieces []choice) {
	separator := pick(r, separatorChoices)
	for i := range 2 + r.IntN(3) {
		if r.IntN(20) == 0 {
			separator = pick(r, separatorChoices)
		}
		if i > 0 {
			pieces = append(pieces, separator)
		}
		column := pick(r, columnChoices)
		pieces = append(pieces, choice{fmt.Sprintf(column.pattern, string(rune('a'+i))), column.texts})
	}
	return pieces
}

// drawLine returns a text of the pieces, in which some are damaged.
func drawLine(r *rand.Rand, pieces []choice) (line string) {
	for _, piece := range pieces {
		if r.IntN(12) == 0 {
			line += pick(r, pick(r, slices.Concat(separatorChoices, columnChoices)).texts)
		}
		if r.IntN(30) > 0 {
			line += pick(r, piece.texts)
		}
	}
	return line
}

func ownFormat(t *testing.T, of reflect.Type) *tyre.Format[any] {
	v, misfit := bind.Own(plan.TypeOf(of), new(bind.Config))
	if misfit != nil {
		t.Fatal(misfit.Err)
	}
	codec, err := core.New(v)
	if err != nil {
		t.Fatal(err)
	}
	return (*tyre.Format[any])(core.NewHandle[any](codec.Boxed()))
}

// jsonOf returns the record of a line, or "" if f refuses it.
func jsonOf(t *testing.T, f *tyre.Format[any], line string) string {
	record, err := f.Parse(line)
	if err != nil {
		return ""
	}
	text, err := json.Marshal(record)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestInOrderReadsWhatThePatternReads(t *testing.T) {
	patterns, lines := scale.Count(400), 100
	r := rand.New(rand.NewPCG(1, 2))
	chosen, read := 0, 0
	for range patterns {
		pieces, src := drawRow(r), ""
		for _, piece := range pieces {
			src += piece.pattern
		}
		s := structOf(t, src)
		ordered, ok := s.inOrder()
		if !ok {
			continue
		}
		chosen++
		byPattern, byTags := tyre.Must(s.Compile(nil)), ownFormat(t, ordered)
		acceptsPadding := slices.Contains([]string{` +`, `\s+`}, ordered.Field(0).Tag.Get("tyre"))
		for range lines {
			line := drawLine(r, pieces)
			want, got := jsonOf(t, byPattern, line), jsonOf(t, byTags, line)
			if want != "" {
				read++
			}
			mayBePadded := want == "" && acceptsPadding && strings.ContainsAny(line, " \t\n")
			if got != want && !mayBePadded {
				t.Fatalf("%s reads %q as %s, but %v as %s", src, line, want, ordered, got)
			}
		}
	}
	t.Logf("InOrder for %d of %d patterns, which read %d lines", chosen, patterns, read)
	if chosen < patterns/5 || read < chosen*lines/3 {
		t.Error("too few for the comparison to mean much")
	}
}
