package tyre_test

import (
	"fmt"
	"math"
	"net/netip"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
)

// warns checks that a literal has one warning, which says so, and returns the
// format and the warning's input.
func warns[T any](t *testing.T, pattern, says string) (*tyre.Format[T], string) {
	t.Helper()
	f := tyre.Must(tyre.Literal[T](pattern))
	warnings := f.Warnings()
	if len(warnings) != 1 || !strings.Contains(warnings[0].String(), says) {
		t.Fatalf("%s: got %q, want one warning with %q", pattern, warnings, says)
	}
	return f, warnings[0].Input
}

func isQuiet[T any](t *testing.T, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if warnings := tyre.Must(tyre.Literal[T](pattern)).Warnings(); warnings != nil {
			t.Errorf("%s: got %q", pattern, warnings)
		}
	}
}

func TestWarningOfAPieceOfANumber(t *testing.T) {
	number := regexp.MustCompile(`-?\d*\.?\d+`)
	for pattern, want := range map[string]string{
		`\d\d!:`:       "11:",
		`\d!\d:`:       "11:",
		`-?\d+!;`:      "-1;",
		`t=-\d+!`:      "t=-1",
		`x[+-]?\d+!`:   "x-1",
		`{}(\.\d+)? s`: "1.1 s",
		`\d+\.{}`:      "1.1",
		`.*{}ms`:       "11ms",
		`.*\b{}`:       "-1",
		`t=-{}`:        "t=-1",
		`UTC[+-]\d+!`:  "UTC-1",
	} {
		f, input := warns[int](t, pattern, "that is not kept can touch the number")
		got, err := f.Parse(input)
		if input != want || err != nil || fmt.Sprint(got) == number.FindString(input) {
			t.Errorf("%s: %q is read as %d, %v; want %q, and only a piece of it read", pattern, input, got, err, want)
		}
	}
	isQuiet[clock](t, `\d{2}!\d{2}!`, `{}-{}`, `\d+!-\d+!`, `{}\.{}`)
	isQuiet[uint](t, `id-{}`, `@@ -{}`, `0*{}`, `\+?{}`, `took {}\.`, `HTTP/1\.{}`, `{} .*`, `0x{:hex}`)
	isQuiet[int](t, `-?? {}`, `[a-z]*{}`)
	isQuiet[string](t, `\d\d!:`)

	// A dash that is always there, and a sign or point that the mark rules out.
	isQuiet[clock](t, `@@ -{} \+{} @@`, `@@ -\d+! \+\d+! @@`, `{}\n-{}`, `{}.*\n{}`)
	isQuiet[int](t, `kill -{}`, `.*(?<!\d)\d+!ms`, `.*\b\d+!`, `.*?{}`, `{}.*`)
}

func TestWarningOfAMarkThatKeepsOnlyTheLastPart(t *testing.T) {
	for pattern, want := range map[string][2]string{ // the input, and what is read from it
		`[A-Z][a-z]+!`:      {"Aa", "a"},
		`[A-Z]?[a-z]+!`:     {"Aa", "a"},
		`[A-Z][a-z]!`:       {"Aa", "a"},
		`id=[a-zA-Z_]\w*!;`: {"id=a1;", "1"},
		`[1-9]\d*!`:         {"11", "1"},
		`\p{Lu}\p{Ll}+! .*`: {"Aa ", "a"},
		`[А-Я][а-я]+!`:      {"Аа", "а"},
	} {
		f, input := warns[string](t, pattern, "`!` keeps only the last part")
		if got, err := f.Parse(input); err != nil || [2]string{input, got} != want {
			t.Errorf("%s: %q is read as %q, %v; want %q", pattern, input, got, err, want)
		}
	}
	warns[[]any](t, `( ?[A-Z][a-z]+!)*`, "or write `([a-z]+)!` if that is all")
	isQuiet[string](t, `\s+\w+!`, `([A-Z][a-z]+)!`, `[A-Z]([a-z]+)!`, `[A-Z]([a-z]+!)`, `[A-Z][a-z]+`, `v\d+!`, `[vV]\d+!`, `(?i)id\d+!`,
		`\w+=\w+!`, `\d+[a-z]+!`, `\w+\s+!`, `\w+.*!`, `\w+ ?\b\w+!`, `[a-z]*?[a-z]+!`)
	isQuiet[int](t, `[A-Z]+\d+!`)
	isQuiet[keyValue](t, `[A-Z]![a-z]+!`)
}

func TestWarningOfAMarkThatGivesNoValue(t *testing.T) {
	const beside, says = `(on|off)! ({}={};)*`, "`(on|off)!` is kept but gives no value"
	f, _ := warns[map[string]int](t, beside, says)
	if got, err := f.Parse("on a=1;"); err != nil || !reflect.DeepEqual(got, map[string]int{"a": 1}) {
		t.Errorf("got %v, %v; want the pair alone", got, err)
	}
	warns[*[]keyValue](t, beside, says)
	warns[[][]keyValue](t, `(`+beside+`,)*`, says)
	warns[map[string][]int](t, `(on|off)! {}={}(&{}={})*`, says)
	warns[tyre.Either[int, string]](t, `(id)! ({}|{})`, "`(id)!` is kept but gives no value")
	warns[[]tyre.Char](t, `(-?\d+)!`, "`-?` is kept but gives no value")
	warns[struct {
		All   string
		Pairs []keyValue
	}](t, `(?<all>(?<pairs>on|off) (?<pairs>{k}={v};)*)`, "Pairs: `(?<pairs>on|off)` is kept")

	type tagged struct {
		Pairs []keyValue `tyre:"(on|off)! ({}={};)*"`
	}
	type inOrder struct {
		tyre.InOrder `tyre:","`
		Pairs        []keyValue `tyre:"(on|off)! ({}={};)*"`
	}
	type anyOrder struct {
		tyre.AnyOrder `tyre:","`
		Pairs         []keyValue `tyre:"m (on|off)! ({}={};)*"`
	}
	warns[tagged](t, `{}`, "Pairs: "+says)
	warns[inOrder](t, `{}`, "Pairs: "+says)
	warns[anyOrder](t, `{}`, "Pairs: "+says)

	isQuiet[map[string]int](t, `(on|off) ({}={};)*`)
	isQuiet[[]tyre.Char](t, `(-\d+)!`, `(\d(,\d)*)!`, `(\d|,)*!`)
	isQuiet[[]tyre.Flag](t, `(on|off)!*`)
}

func TestWarningOfABoolWhoseWordsAreReversed(t *testing.T) {
	for words, misread := range map[string]string{
		"true|false": "true", "yes|no": "yes", "ON|OFF": "ON", "Enabled|Disabled": "Enabled", "Y|N": "Y", "1|0": "1", "yes|-": "yes", "auto|off": "off",
	} {
		first, second, _ := strings.Cut(words, "|")
		f, input := warns[bool](t, `x={:enum=`+words+`};`, "write `enum="+second+"|"+first+"`")
		if got, err := f.Parse(input); input != "x="+misread+";" || err != nil || got != (misread == second) {
			t.Errorf("%s: %q is read as %v, %v", words, input, got, err)
		}
	}
	warns[[]*bool](t, `((?<:padded:enum=on|off>.{4})|-)*`, `"on" is read as false`)
	warns[struct{ Cutoff bool }](t, `{Cutoff:enum=on|off}`, "Cutoff: ")
	isQuiet[bool](t, `{}`, `{:enum=no|yes}`, `{:enum=false|true}`, `{:enum=0|1}`, `{:enum=1|2}`, `{:enum=S|N}`, `{:enum=ok|failed}`)
	isQuiet[struct{ Disabled, IsOff bool }](t, `{:enum=enabled|disabled} {:enum=on|off}`)
	isQuiet[string](t, `{:enum=true|false}`)
	isQuiet[int](t, `{:enum=yes|no}`)
}

func TestWarningOfABoundaryThatCanMove(t *testing.T) {
	for pattern, separator := range map[string]string{`{}{}`: ``, `{}\s*{}`: `\s*`, `\d{1,2}!\d{1,2}!`: ``} {
		_, input := warns[clock](t, pattern, "H: the boundary between this value and the next can move")
		readings := 0
		for cut := range input {
			if regexp.MustCompile(`^\d{1,2}\x00` + separator + `\d{1,2}$`).MatchString(input[:cut] + "\x00" + input[cut:]) {
				readings++
			}
		}
		if input != "111" || readings != 2 {
			t.Errorf("%s: %q has %d readings", pattern, input, readings)
		}
	}
	f, input := warns[[]int](t, `({} ?)*`, "can move")
	if got, _ := f.Parse(input); input != "111" || !reflect.DeepEqual(got, []int{111}) {
		t.Errorf("%q is read as %v", input, got)
	}
	warns[[2]float64](t, `{}\.{}`, `"1.1.1" can be read in two ways`)
	isQuiet[keyValue](t, `{} {}`, `{}{}`)
	isQuiet[clock](t, `{} {}`, `(\d\d)!{}`, `{}\s+{}`)
	isQuiet[struct {
		Host netip.Addr
		Port uint16
	}](t, `{}:{}`)

	// The other parse would break an assertion, move only padding, or not convert.
	isQuiet[[]int](t, `({}(\n|$))*`, `(?m)(^{}$\n?)*`, `({}\b\s*)*`, `({}(?!\d) ?)*`, `(\d++!\s*)*`)
	isQuiet[clock](t, `{:padded} {:padded}`, `\S+!,\S+!`)
	if _, input := warns[clock](t, `{:padded}{:padded}`, "can move"); input != "111" {
		t.Errorf("got %q, want an input whose two parses differ in their values", input)
	}
	warns[[3]int](t, `\d{1,2}!\d!\d{1,2}!`, `"1111" can be read in two ways`)
}

func TestWarningOfAValueThatCanHoldItsSeparator(t *testing.T) {
	f, input := warns[map[string]any](t, `{t:DateTime},{n:int},{msg}`, "t: the boundary between this value and the next can move")
	for _, line := range []string{input, "2024-03-05 10:00:00,12,34,hello"} {
		if got, err := f.Parse(line); err != nil || got["t"].(time.Time).Nanosecond() == 0 {
			t.Errorf("%q is read as %v, %v; want the second column as a fraction", line, got, err)
		}
	}
	for _, pattern := range []string{
		`{t:DateTime},{msg}`, `{t:TimeOnly}\.{a}\.{msg}`, `{t:DateTime},\d+,{msg}`, `{t:DateTime}(,{n:int})?`, `{t:DateTime},{a:int},{b:int},{c:int},.*`,
		`{a:grouped},{b:int},{msg}`, `{host:ip}:{port:int}:{msg}`, `{n:size} {rest}`,
	} {
		warns[map[string]any](t, pattern, "the value can hold its separator")
	}
	isQuiet[map[string]any](t, `{t:DateTime},{n:int}`, `{t:DateTime},{n:int} {msg}`, `{t:DateTime};{n:int};{msg}`, `{t:DateTime}(,\d+)? {msg}`,
		`(?<t:DateTime>[^,]+),{n:int},{msg}`, `{t:RFC3339},{n:int},{msg}`, `{t:Stamp} {msg}`, `{host:ip}:{port:int} {msg}`, `{n:int}\s*{unit}`, `{n:padded:int} {msg}`)
}

func TestWarningOfAnAlternativeThatCannotWin(t *testing.T) {
	f, input := warns[*string](t, `x=({}|-);`, "the alternative `-` can never win")
	if got, err := f.Parse(input); input != "x=-;" || err != nil || got == nil {
		t.Errorf("%q is read as %v, %v; want the dash as a value", input, got, err)
	}
	g, input := warns[tyre.Either[float64, int]](t, `{}|{}`, "can never win")
	if got, err := g.Parse(input); err != nil || got.IsRight {
		t.Errorf("%q is read as %v, %v", input, got, err)
	}
	warns[*string](t, `[a-m]+!|[n-z]+!|[bx]`, "can never win")
	isQuiet[*string](t, `-|{}`, `\w+!|-`, `[a-m]+!|[n-z]+!|az`, `\b\w+!|a`)
	warns[*string](t, `((?!; ).)*?!|-`, "can never win")
	isQuiet[*string](t, `((?!-;).)*?!|-`, `(\w+$)!|a`)
	isQuiet[*int](t, `{}|-`)
	isQuiet[tyre.Either[int, float64]](t, `{}|{}`)
}

func TestWarningOfParenthesesThatDoNotCapture(t *testing.T) {
	f, _ := warns[string](t, `user=(\w+)`, "write `(\\w+)!` to keep only that part")
	decodes(t, f, "user=al", "user=al")
	warns[*string](t, `method=(GET|POST)`, "only groups")
	isQuiet[string](t, `(GET|POST)`, `user=(\w+)!`, `user=(?:\w+)`, `\d+(\.\d+)?`, `([01]\d|2[0-3]):\d\d`, `^(\w+)$`)
	isQuiet[struct{}](t, `user=(\w+)`)
}

func TestWarningOfBracesThatAreNoHole(t *testing.T) {
	type keys = map[string]string
	f, _ := warns[keys](t, `{cs-method} {path}`, "`{cs-method}` is literal text")
	decodes(t, f, "{cs-method} /", keys{"path": "/"})
	warns[keys](t, `{a.b} {c}`, "no nested field has the path a.b")
	warns[keys](t, `{a:} {c}`, "is literal text")
	g, _ := warns[string](t, `[{}]`, "`[{}]` is a class of characters")
	decodes(t, g, "{", "{")
	warns[keys](t, `[{pid}] {message}`, "is a class")
	isQuiet[keys](t, `{cs_method}`, `\{a-b} {c}`, `\Q{a-b}\E{c}`, `{"a": {a}}`, `a{2}{,}{c}`, `\[{a}\]`, `[^{}]{a}`, `[\{\}]{a}`, `[\p{L}]{a}`)
}

func TestWarningsNameTheField(t *testing.T) {
	type inner struct {
		User string  `tyre:"user=(\\w+)"`
		Note *string `tyre:" ({}|-)"`
		_    string  `tyre:" x=(\\w+)"`
	}
	type outer struct {
		In []inner `tyre:"({};)*"`
	}
	var fields []string
	for _, w := range tyre.Must(tyre.Compile[outer]()).Warnings() {
		fields = append(fields, w.Field)
	}
	if !reflect.DeepEqual(fields, []string{"In.User", "In.Note"}) {
		t.Errorf("got %q", fields)
	}
	if warnings := tyre.Must(tyre.Compile[Access]()).Warnings(); warnings != nil {
		t.Errorf("got %q", warnings)
	}
}

// largePatterns are those for which a careless search is quadratic or worse.
var largePatterns = []struct {
	name    string
	pattern func(n int) string
}{
	{"enum", func(n int) string { return `{:enum=` + numbered(n, "word%d", "|") + `} ?{}` }},
	{"touching", func(n int) string { return strings.Repeat(`{}\s*`, n) }},
	{"optional", func(n int) string { return strings.Repeat(`{}?\s*`, n) }},
	{"asserting", func(n int) string { return strings.Repeat(`{}\b\s*`, n) }},
	{"dashed", func(n int) string { return strings.Repeat(`{}-`, n) }},
}

func numbered(n int, format, separator string) string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(texts, separator)
}

func TestWarningsGrowLinearly(t *testing.T) {
	// The compiler's memory is pooled, and a pool may drop it at any time. Under the
	// race detector it often does. The least of several runs has lost none.
	allocated := func(pattern string) uint64 {
		least := uint64(math.MaxUint64)
		for range 12 {
			f := tyre.Must(tyre.Literal[[]int](pattern))
			least = min(least, allocatedBy(func() { f.Warnings() }))
		}
		return least
	}
	for _, c := range largePatterns {
		if small, large := allocated(c.pattern(100)), allocated(c.pattern(400)); large > 6*small {
			t.Errorf("%s: %d bytes, and %d for four times the size", c.name, small, large)
		}
	}

	// Size hides no fault.
	warns[[]int](t, `{:enum=`+numbered(250, "word%d", "|")+`}{}`, "can move")
	if n := len(tyre.Must(tyre.Literal[map[string]int](numbered(400, "{n%d}", `\s*`))).Warnings()); n != 399 {
		t.Errorf("got %d warnings, want one for each of 399 boundaries", n)
	}
}

func BenchmarkWarnings(b *testing.B) {
	for _, c := range largePatterns {
		for _, n := range []int{200, 2000} {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				f := tyre.Must(tyre.Literal[[]int](c.pattern(n)))
				b.ReportAllocs()
				for b.Loop() {
					f.Warnings()
				}
			})
		}
	}
}
