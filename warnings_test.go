package tyre_test

import (
	"fmt"
	"net/netip"
	"reflect"
	"regexp"
	"strings"
	"testing"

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

func ExampleFormat_Warnings() {
	f := tyre.Must(tyre.Literal[int](`balance: -?\d+!`))
	for _, w := range f.Warnings() {
		fmt.Println(w.Input)
		fmt.Println(f.Parse(w.Input))
	}
	// Output:
	// balance: -1
	// 1 <nil>
}
