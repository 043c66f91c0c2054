package grok_test

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/grok"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/testing/reference"
)

// maxFuzzed bounds the length of fuzzed texts, since a few references can stand for a large machine.
const maxFuzzed = 200

// compiled returns nil if expr is refused, which must be by an error that points into its pattern.
func compiled(t *testing.T, expr string, opts ...tyre.Option) *tyre.Format[event] {
	t.Helper()
	f, err := grok.Compile[event](expr, opts...)
	if err == nil {
		return f
	}
	var fault *tyre.CompileError
	if !errors.As(err, &fault) || fault.Offset < 0 || fault.Offset > len(fault.Pattern) {
		t.Fatalf("%q is refused with %#v", expr, err)
	}
	return nil
}

// outcome describes what f makes of line. It leaves out the text of an error, which quotes the expression.
func outcome(f *tyre.Format[event], line string) string {
	if f == nil {
		return "refused"
	}
	got, err := f.Parse(line)
	switch {
	case errors.Is(err, tyre.ErrNoMatch):
		return "no match"
	case err != nil:
		return "a match that does not convert"
	}
	return fmt.Sprintf("%#v", got)
}

// commonSyntax matches expressions that mean the same to Onigmo and to package regexp,
// if both take them and the text has one line.
var commonSyntax = regexp.MustCompile(`^(?:[\w ,.|)*+?^$]|\(+[\w.]|\\[dw.]|\[\^?\w+\])*$`)

// FuzzExpression checks that an expression is refused in good order, or else gives
// one answer: by Parse and Find, on the reference path, and by package regexp.
func FuzzExpression(f *testing.F) {
	for _, seed := range [][2]string{
		{`%{WORD:verb} %{NUMBER:n:int}%{DATA:rest}!`, "so GET 1.9! x"},
		{`^(?<[a][b]>\h+)(?:,%{INT:[a][c]:float})*$`, "x\nff,1,2"},
		{`(?i)(?>a|ab)(?<x>[[:alpha:]&&[^c]]{1,3}+)\b(?!\.)`, "Abé d"},
		{`(?x) (?<=\[) (?<a>\p{Lu}*?) (?#note) \x5D \Z`, "[AB]"},
		{`(a|b\d)+?[^xy]*\.$`, "b1a c."},
		{`(?<a>x)\k<a>%{NOSUCH`, "xx"},
	} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, expr, line string) {
		if len(expr) > maxFuzzed || len(line) > maxFuzzed {
			t.Skip()
		}
		fast := compiled(t, expr)
		if fast == nil {
			return
		}
		plain := (*tyre.Format[event])(core.NewHandle[event](reference.Of((*core.Handle[event])(fast).Codec())))
		if got, want := outcome(fast, line), outcome(plain, line); got != want {
			t.Errorf("%q on %q gives %s, and on the reference path %s", expr, line, got, want)
		}
		matches := fast.Match(line)
		if _, err := fast.Find(line); errors.Is(err, tyre.ErrNoMatch) == matches {
			t.Errorf("%q on %q: Match is %t, but Find gives %v", expr, line, matches, err)
		}
		if !commonSyntax.MatchString(expr) || strings.Contains(line, "\n") {
			return
		}
		if re, err := regexp.Compile(expr); err == nil && re.MatchString(line) != matches {
			t.Errorf("%q on %q: Match is %t, unlike that of package regexp", expr, line, matches)
		}
	})
}

// definitionOfA finds the lines of a pattern file that define A.
var definitionOfA = regexp.MustCompile(`(?m)^[ \t]*A(?:[ \t]+(.*))?$`)

// FuzzPatternFile checks that a name stands for the last pattern that a file gives it, with either line ending.
func FuzzPatternFile(f *testing.F) {
	for _, seed := range [][2]string{
		{"# A x\nB \\d+\n\n  A\t%{B:n:int}-%{WORD:w} \n", "1-a b"},
		{"A x\nA (?<a>y)|%{INT}\nINT z", "z"},
		{"A %{B}\nB %{A}", ""},
		{"AB x\nA\nC (", "x"},
		{"\xFF\xFEA\x00 \x00x\x00", "x"},
	} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, file, line string) {
		if len(file) > maxFuzzed || len(line) > maxFuzzed {
			t.Skip()
		}
		got := outcome(compiled(t, "%{A}", grok.Definitions(file)), line)

		// Other bytes may select an encoding, or end a line.
		isUnusual := func(r rune) bool { return !unicode.IsPrint(r) && r != '\n' && r != '\t' }
		if !utf8.ValidString(file) || strings.ContainsFunc(file, isUnusual) {
			return
		}
		withCRLF := grok.Definitions(strings.ReplaceAll(file, "\n", "\r\n"))
		if other := outcome(compiled(t, "%{A}", withCRLF), line); other != got {
			t.Errorf("%q on %q gives %s, and with CR LF %s", file, line, got, other)
		}
		want := "refused"
		if found := definitionOfA.FindAllStringSubmatch(file, -1); found != nil {
			want = outcome(compiled(t, found[len(found)-1][1], grok.Definitions(file)), line)
		}
		if got != want {
			t.Errorf("%q on %q gives %s, want %s", file, line, got, want)
		}
	})
}
