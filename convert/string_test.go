package convert

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestQuoted(t *testing.T) {
	s := newSubject(must(String("quoted")))
	for text, want := range map[string]string{
		`""`:             "",
		`"Tab 8\" v1"`:   `Tab 8" v1`,
		`"\x16\x03\xFf"`: "\x16\x03\xff",
		`"\\n\n\t\r"`:    "\\n\n\t\r",
		`"\q\x4\xzz\é"`:  `\q\x4\xzz\é`,
		"\"a\nb\"":       "a\nb",
	} {
		if got, err := s.read(t, text); err != nil || got != want || !s.whole.MatchString(text) {
			t.Errorf("Parse(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestStringsAgreeWithTheirPatterns(t *testing.T) {
	r := seeded()
	plain, word, quoted := newSubject(must(String(""))), newSubject(must(String("word"))), newSubject(must(String("quoted")))
	for range 10000 {
		var text string
		for range r.IntN(8) {
			text += pick(r, `"`, `\`, `\x`, "4f", "n", " ", "\n", "\v", "\x00", "\xff", "é", "\u0085", "\ufffd", "abcdefghi")
		}
		if got, err := plain.read(t, text); err != nil || got != text {
			t.Fatalf("Parse(%q) = %q, %v", text, got, err)
		}
		if _, err := word.read(t, text); (err == nil) != word.whole.MatchString(text) {
			t.Fatalf("word %q: error %v disagrees with the pattern", text, err)
		}
		if _, err := quoted.read(t, `"`+text+`"`); (err == nil) != quoted.covered.MatchString(`"`+text+`"`) {
			t.Fatalf("quoted %q: error %v disagrees with the domain", text, err)
		}
		out := string(must(quoted.Append(nil, text)))
		if must(quoted.Parse(out)) != text || !quoted.whole.MatchString(out) || !utf8.ValidString(out) || strings.ContainsAny(out, "\n\x00") {
			t.Fatalf("%q is quoted as %q", text, out)
		}
	}
}

func TestUndoingEscapesAllocatesOnce(t *testing.T) {
	for _, format := range []string{"escaped", "quoted"} {
		c := must(String(format))
		if n := testing.AllocsPerRun(10, func() { must(c.Parse(`"a \"long\" text\x21 with several escapes\n"`)) }); n != 1 {
			t.Errorf("%s allocates %v times", format, n)
		}
	}
}
