package tyre_test

import (
	"database/sql"
	"errors"
	"math"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/scale"
)

// encodes checks that f writes v as want, and reads that back as v.
func encodes[T any](t *testing.T, f *tyre.Format[T], v T, want string) {
	t.Helper()
	onEachExecutor(t, f, func(name string, f *tyre.Format[T]) {
		t.Helper()
		if got, err := f.Marshal(v); got != want || err != nil {
			t.Fatalf("%s: %s: got %q, %v; want %q", name, f.Regexp(), got, err, want)
		}
	})
	decodes(t, f, want, v)
}

func writes[T any](t *testing.T, pattern string, v T, want string, opts ...tyre.Option) {
	t.Helper()
	t.Run(pattern, func(t *testing.T) { encodes(t, tyre.Must(tyre.Literal[T](pattern, opts...)), v, want) })
}

func cannotWrite[T any](t *testing.T, pattern string, v T, message string, opts ...tyre.Option) {
	t.Helper()
	if text, err := tyre.Must(tyre.Literal[T](pattern, opts...)).Marshal(v); text != "" || err == nil || err.Error() != message {
		t.Errorf("%s: wrote %q\n got %v\nwant %s", pattern, text, err, message)
	}
}

const (
	changeEither = ": change the value or the pattern"
	setApart     = ": change the value, or use a pattern that sets it apart, such as {:quoted}"
)

func TestMarshalFunction(t *testing.T) {
	pointer := &accessValue
	for _, v := range []any{accessValue, pointer, &pointer} {
		if got, err := tyre.Marshal(v); got != accessLine || err != nil {
			t.Errorf("%T: got %q, %v", v, got, err)
		}
	}
	for _, c := range []struct {
		v    any
		want string
	}{
		{nil, "tyre: cannot write nil: pass a value, or a pointer to one"},
		{(*Access)(nil), "tyre: cannot write a nil *tyre_test.Access: pass a value, or a pointer to one"},
		{Access{}, "tyre: Access.Host: a zero or invalid netip.Addr has no text" + changeEither},
		{clock{}, "tyre: clock: tyre_test.clock has no format of its own: give its fields tyre tags, or give it a TyrePattern method"},
	} {
		if _, err := tyre.Marshal(c.v); err == nil || err.Error() != c.want {
			t.Errorf("\n got %v\nwant %s", err, c.want)
		}
	}

	type hidden struct {
		N int `tyre:"#{} "`
	}
	type outer struct {
		hidden
		Note string
		_    time.Time `tyre:"{:DateOnly} "`
		Text []byte    `tyre:"{}"`
	}
	got, err := tyre.Marshal(outer{hidden: hidden{7}, Note: "not in the format", Text: []byte("hi")})
	if err != nil || !strings.HasPrefix(got, "#7 ") || !strings.HasSuffix(got, " hi") || len(got) != len("#7 2006-01-02 hi") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAppendMarshal(t *testing.T) {
	if got, err := tyre.AppendMarshal([]byte("> "), &accessValue); string(got) != "> "+accessLine || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := tyre.AppendMarshal([]byte("> "), Access{}); string(got) != "> " || err == nil {
		t.Errorf("got %q, %v", got, err)
	}
}

// A search makes a hundred allocations, so this also shows that none is needed.
func TestMarshalAllocations(t *testing.T) {
	if builtWithRace() {
		t.Skip("the race detector empties pools")
	}
	f := tyre.Must(tyre.Compile[Access]())
	if n := testing.AllocsPerRun(100, func() { _, _ = f.Marshal(accessValue) }); n > 2 {
		t.Errorf("Marshal allocates %v times, want at most 2", n)
	}
}

type zonedShift struct {
	Start time.Time `tyre:"shift at {:DateTime}"`
}

var registerZonedShift = sync.OnceValue(func() error {
	return tyre.Register[zonedShift]("zoned-shift", tyre.Location(time.FixedZone("", 3600)))
})

func TestMarshalUsesRegisteredOptions(t *testing.T) {
	if err := registerZonedShift(); err != nil {
		t.Fatal(err)
	}
	if got, err := tyre.Marshal(zonedShift{time.Date(2024, 3, 5, 9, 0, 0, 0, time.UTC)}); got != "shift at 2024-03-05 10:00:00" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestMarshalUnkeptParts(t *testing.T) {
	writes(t, `\s*{}\s+{}[,;]?\s`, clock{1, 2}, "1 2 ")
	writes(t, `(hours|h|hrs)={}\S{2}.[^ -~]`, 1, "h=1aa \t")
	writes(t, `(\n|\t|;){}\r?\n`, 1, ";1\n")
	writes(t, `\p{Greek}(?i)ok{}`, 1, "Ͱok1")
	writes(t, `^a\s*\bb\s*\b{:word}\s*\bc$`, "x", "a b x c")
	writes(t, `(?m){}$\s*^{}`, clock{1, 2}, "1\n2")
	writes(t, `-|\[({}(,{})*)?\]`, []int(nil), "-")
	cannotWrite(t, `{}[^\x00-\x{10FFFF}]`, 1, "tyre: found no text that matches `[^\\x00-\\x{10FFFF}]`: change the pattern")
	cannotWrite(t, `{}\b;`, "a-", "tyre: `\\b` would not hold at byte 2 of the text"+changeEither)
	cannotWrite(t, `x(\b\w+)!`, "a", `tyre: "a" would not match where it stands in "xa"`+changeEither)
	writes(t, `x\s*(\b\w+)!`, "a", "x a")
	writes(t, `x(\B\w+)!`, "a", "xa")
}

func TestMarshalSpellings(t *testing.T) {
	writes(t, `([01]\d|2[0-3])!:([0-5]\d)!`, clock{8, 5}, "08:05")
	writes(t, `-?\d{3}`, -5, "-005")
	writes(t, `[-+]\d\d`, 5, "+05")
	writes(t, `\d{40}`, uint64(5), strings.Repeat("0", 39)+"5")
	writes(t, `\d|\d{4}`, 12, "0012")
	writes(t, `(?<:hex>[0-9A-F]{4})`, uint16(0xbe), "00BE")
	writes(t, `\d+\.\d{3}`, 1.5, "1.500")
	writes(t, `\d\d\.\d+`, 2.0, "02.0")
	writes(t, `\d\.\d+e[-+]\d+`, 1250.0, "1.25e+03")
	writes(t, `(?<:s>\d+\.\d{3})`, 250*time.Millisecond, "0.250")
	writes(t, `\d+ms`, 1500*time.Millisecond, "1500ms")
	writes(t, `(?<:unix>\d+\.\d{3})`, time.Unix(60, 0).UTC(), "60.000")
	writes(t, `[01]`, true, "1")
	writes(t, `TRUE|FALSE`, false, "FALSE")
	writes(t, `[0-9A-F:]+`, netip.MustParseAddr("fe80::1"), "FE80::1")
	cannotWrite(t, `\d\d`, 100, "tyre: \"100\" does not match `\\d\\d`"+changeEither)
	cannotWrite(t, `\d+\.\d`, 0.25, "tyre: \"0.25\" does not match `\\d+\\.\\d`"+changeEither)
	cannotWrite(t, `\d\d`, "7", "tyre: \"7\" does not match `\\d\\d`"+changeEither) // a string is never padded
	cannotWrite(t, `{}`, math.NaN(), "tyre: NaN has no decimal text"+changeEither)
}

func TestMarshalHolds(t *testing.T) {
	writes(t, `-|{}`, (*int)(nil), "-")
	writes(t, `-|{}`, ptr(0), "0")
	writes(t, `-|{}`, sql.Null[int]{}, "-")
	writes(t, `-|{}`, sql.NullInt64{Int64: 7, Valid: true}, "7")
	writes(t, `({},)*{}`, []int{1, 2, 3}, "1,2,3")
	writes(t, `({},)*?({};)*`, []int{1, 2}, "1;2;")
	writes(t, `(-|{})(, (-|{}))*`, []*int{ptr(200), nil, ptr(502)}, "200, -, 502")
	writes(t, `(-|{})(, (-|{}))*`, []int{1, 2}, "1, 2")
	writes(t, `({}?;){3}`, []int{1}, "1;;;")
	writes(t, `{}(\.{}){3}`, [4]uint8{192, 0, 2, 1}, "192.0.2.1")
	writes(t, `{}(,{})*(;{}(,{})*)*`, [][]int{{1, 2}, {3}}, "1,2;3")
	writes(t, `({}={};)*`, map[int]string{10: "a", 9: "b", -1: "c"}, "-1=c;9=b;10=a;")
	writes(t, `(({}:{})={};)*`, map[clock]bool{{2, 1}: true, {1, 3}: false, {1, 2}: true}, "1:2=true;1:3=false;2:1=true;")
	writes(t, `{}|{:quoted}`, tyre.Either[int, string]{Left: 7}, "7")
	writes(t, `{}|{:quoted}`, tyre.Either[int, string]{Right: "7", IsRight: true}, `"7"`)
	writes(t, `(on|off)!`, tyre.Flag(false), "off")
	writes(t, `(-v|--verbose)!?`, tyre.Flag(true), "-v")
	writes(t, `(\t*)!`, tyre.Count(3), "\t\t\t")
	writes(t, `A[0-9é]!`, tyre.Char('é'), "Aé")
	writes(t, `\d+`, struct{}{}, "0")
	writes(t, `{host:word}( {status})?`, map[string]string{"host": "a"}, "a")
	writes(t, `{n:int}(,{n:int})* {m}`, map[string]any{"n": []any{int64(1), int64(2)}, "m": "3"}, "1,2 3")
	writes(t, `{:int}|{:quoted}`, any("7"), `"7"`)
	writes(t, `({h},|{m};)*`, struct{ H, M []int }{[]int{1, 2}, []int{3}}, "1,2,3;")

	type parts struct {
		N    tyre.Count
		C    tyre.Char
		Rest []tyre.Char
	}
	writes(t, `((ab*[vkw]([a-z])+)|(hj))!`, &parts{2, 'k', []tyre.Char{'x', 'y'}}, "abbkxy")
	writes(t, `((ab*[vkw]([a-z])+)|(hj))!`, (*parts)(nil), "hj")

	cannotWrite(t, `{}(,{})+`, []int{1}, "tyre: the pattern needs more values than the 1 there are: add some, or change the pattern")
	cannotWrite(t, `({},){0,2}`, []int{1, 2, 3}, "tyre: the pattern has room for only 2 of its 3 values: remove some, or change the pattern")
	cannotWrite(t, `{}`, (*int)(nil), "tyre: it has no value, but the pattern needs one: set it, or make that part of the pattern optional")
	cannotWrite(t, `(\d!,)*`, []int{1, 22}, "tyre: [1]: \"22\" does not match `\\d`"+changeEither)
	cannotWrite(t, `(a*)!`, tyre.Count(-1), "tyre: cannot repeat a part -1 times: use a count from 0 to 4194304")
	cannotWrite(t, `.!`, tyre.Char(0xD800), "tyre: 0xd800 is not a character: change the value")
	cannotWrite(t, `\d+`, tyre.Span{Start: 0, End: 1}, "tyre: a tyre.Span holds offsets and no text, so it cannot be written: use a string")
	cannotWrite(t, `{a}`, map[string]int{"a": 1, "z": 2, "b": 3}, `tyre: the pattern does not name the key "b", so it would be lost: delete it, or add a mark for it`)
	cannotWrite(t, `{n:int}`, map[string]any{"n": 1}, "tyre: n: its type is int, but the pattern needs int64"+changeEither)
	cannotWrite(t, `({n},)*`, map[string]any{"n": "x"}, "tyre: n: its type is string, but the pattern repeats it: use a []any")
	cannotWrite(t, `{}`, upper("A"), "tyre: upper: tyre_test.upper has UnmarshalText but cannot be written: give it a MarshalText method"+changeEither)
}

func TestMarshalDefaults(t *testing.T) {
	type sized struct {
		A int `default:"1"`
		B int
	}
	writes(t, `(-|{a}) {b}`, sized{1, 2}, "- 2")
	writes(t, `(-|{a}) {b}`, sized{0, 2}, "0 2")
	writes(t, `{a} {b}`, sized{1, 2}, "1 2")
	writes(t, `{a}/{b}|{b}`, sized{1, 2}, "2")
	writes(t, `({a}/)?{b}`, sized{1, 2}, "2")

	type optional struct {
		A *int `default:"1"`
		B *int
	}
	writes(t, `({a}/{b})?`, optional{ptr(1), ptr(2)}, "1/2")
	writes(t, `({a}/{b})?`, optional{ptr(1), nil}, "")
	cannotWrite(t, `({a}/{b})?`, optional{ptr(3), nil}, "tyre: optional.B: it has no value, but the pattern needs one: set it, or make that part of the pattern optional")
	cannotWrite(t, `({a}/{b})?`, optional{}, `tyre: optional.A: it has no value, which would be read back as its default "1": set it, or remove the default`)
}

func TestMarshalChoices(t *testing.T) {
	type token struct {
		tyre.OneOf
		None   tyre.Flag `tyre:"-"`
		Number *int      `tyre:"{}"`
		Word   *string   `tyre:"\\w+"`
	}
	writes(t, `{}( {})*`, []token{{None: true}, {Number: ptr(12)}, {Word: ptr("12x")}}, "- 12 12x")
	cannotWrite(t, `{}`, token{}, "tyre: token: no case is chosen: set one of None, Number, Word")
	cannotWrite(t, `{}`, token{None: true, Word: ptr("a")}, "tyre: token.Word: the pattern has no room for it beside the other values: clear it, or the one that it is an alternative to")
	cannotWrite(t, `{}`, token{Word: ptr("12")}, `tyre: token.Word: "12" would be read back as Number int`+setApart)

	events := tyre.Union[event](login{}, &logout{})
	writes(t, `{}(; {})*`, []event{login{"al"}, &logout{time.Second}}, "login al; logout after 1s", events)
	writes(t, `-|{}`, event(nil), "-", events)
	cannotWrite(t, `{}`, event(nil), "tyre: event: it is nil, which fits no case: use one of login, logout", events)
	cannotWrite(t, `{}`, event(&login{}), "tyre: event: its type is *tyre_test.login, which fits no case: use one of login, logout", events)
	cannotWrite(t, `{}`, event(login{}), `tyre: event.login.User: "" is not a word: it is empty`+changeEither, events)

	// An alternative that has no place for a field must not drop it.
	type endpoint struct{ Host, Port string }
	type link struct{ Peer endpoint }
	const peers = `(?<peer>(?<host>\w+))|(?<peer>{host}:{port})`
	writes(t, peers, link{endpoint{"a", ""}}, "a")
	writes(t, peers, link{endpoint{"a", "80"}}, "a:80")

	number := tyre.Must(tyre.Literal[int](`#{}`)).Any()
	encodes(t, number, any(7), "#7")
	var registry tyre.Registry
	if err := errors.Join(registry.Add("number", number), registry.Add("text", tyre.Must(tyre.Compile[string]()).Any())); err != nil {
		t.Fatal(err)
	}
	records := tyre.Must(registry.Format())
	encodes(t, records, tyre.Record{Name: "number", Value: 7}, "#7")
	encodes(t, records, tyre.Record{Name: "text", Value: "7"}, "7")
	for record, want := range map[tyre.Record]string{
		{Name: "other", Value: 7}:   `tyre: the record is named "other", which fits no case: use one of number, text`,
		{Name: "text", Value: 7}:    "tyre: text: its type is int, but the pattern needs string" + changeEither,
		{Name: "text", Value: "#7"}: `tyre: text: "#7" would be read back as number tyre.Record` + setApart,
	} {
		if _, err := records.Marshal(record); err == nil || err.Error() != want {
			t.Errorf("\n got %v\nwant %s", err, want)
		}
	}
}

func TestMarshalNestedMarks(t *testing.T) {
	type stamp struct {
		All string
		At  *clock
		Day *int
	}
	const pattern = `(?<all>now|(?<at>{h}:{m})(\+{day})?)`
	writes(t, pattern, stamp{"09:05+1", &clock{9, 5}, ptr(1)}, "09:05+1")
	writes(t, pattern, stamp{All: "now"}, "now")
	cannotWrite(t, pattern, stamp{"09:05", &clock{9, 6}, nil}, `tyre: stamp.At.M: it is "6", but the text of All has "05" there: make the two agree`)
	cannotWrite(t, pattern, stamp{All: "09:05"}, "tyre: stamp.At: it lacks a value that the text of All has: make the two agree")
	cannotWrite(t, pattern, stamp{All: "now", Day: ptr(1)}, "tyre: stamp.Day: it has a value that the text of All lacks: make the two agree")
	writes(t, `(?<seen>at {n})?`, struct {
		Seen tyre.Flag
		N    *int
	}{true, ptr(4)}, "at 4")
}

func TestMarshalAvoidsMisreading(t *testing.T) {
	writes(t, `-|\w+!|{:quoted}`, ptr("-"), `"-"`)
	writes(t, `-|[^"]+!|{:quoted}`, ptr("-"), `"-"`)
	writes(t, `({:word}\s*)*`, []string{"a", "b", "c"}, "a b c")
	writes(t, `(\d{1,2})!(\d{1,2})!`, clock{1, 23}, "0123")
	writes(t, `(\w+!|,)*`, []string{"a", "b", "c"}, "a,b,c")
	writes(t, `#?{}`, "#1", "##1")
	writes(t, `{}[,;]{}`, keyValue{"a", "b,c"}, "a,b,c")

	cannotWrite(t, `{},{}`, keyValue{"a,b", "c"}, `tyre: keyValue.K: "a,b" would be read back as "a"`+setApart)
	cannotWrite(t, `-|{}`, ptr("-"), `tyre: "-" would be read back as absent`+setApart)
	cannotWrite(t, `{}|-`, (*string)(nil), `tyre: "-" would be read back as a value that it does not have`+setApart)
	cannotWrite(t, `{}`, "a\nb", "tyre: \"a\\nb\" does not match `.*?`: remove the line break, or use {:quoted}")
	cannotWrite(t, `(.*)!(.)!`, keyValue{"\xc3", "\xa9"}, `tyre: keyValue.K: "\xc3" would be read back as ""`+setApart)
}

// A tallied counts the calls of its methods.
type tallied string

var talliedCalls struct{ marshal, unmarshal int }

func (v tallied) MarshalText() ([]byte, error) {
	if talliedCalls.marshal++; v == "bad" {
		return nil, errBad
	}
	return []byte(v), nil
}

func (v *tallied) UnmarshalText(text []byte) error {
	talliedCalls.unmarshal++
	*v = tallied(text)
	return nil
}

func TestMarshalCallsMethodsOnce(t *testing.T) {
	f := tyre.Must(tyre.Literal[[]tallied](`({:word}\s*)*`)) // the first texts are misread
	talliedCalls.marshal, talliedCalls.unmarshal = 0, 0
	if got, err := f.Marshal([]tallied{"a", "b", "c"}); got != "a b c" || talliedCalls.marshal != 3 || talliedCalls.unmarshal != 0 {
		t.Errorf("got %q, %v after %+v", got, err, talliedCalls)
	}
	if _, err := f.Marshal([]tallied{"bad"}); !errors.Is(err, errBad) {
		t.Errorf("%v does not wrap the method's error", err)
	}
}

func TestMarshalLongLists(t *testing.T) {
	million := scale.Count(1_000_000)
	if builtWithRace() {
		million = 50_000
	}
	got, err := tyre.Must(tyre.Literal[[]int](`\d!(,\d!)*`)).Marshal(slices.Repeat([]int{7}, million))
	if want := strings.Repeat("7,", million-1) + "7"; got != want {
		t.Errorf("got %d bytes, %v", len(got), err)
	}

	// Every element needs a second try, and that must not be quadratic.
	const n = 10_000
	for pattern, element := range map[string]string{`({:word}\s*)*`: "a", `(\w+!|,)*`: "a", `((-|[^",]+!|{:quoted}),)*`: "-", `(\b\w+!\b\s*)*`: "a"} {
		f, want := tyre.Must(tyre.Literal[[]string](pattern)), slices.Repeat([]string{element}, n)
		text, err := f.Marshal(want)
		if back, _ := f.Parse(text); err != nil || !slices.Equal(back, want) {
			t.Errorf("%s: %v", pattern, err)
		}
	}
	words := append(slices.Repeat([]string{"a"}, n), "b,c")
	cannotWrite(t, `((\w+!|[a-z]+!),\s*)*`, words, "tyre: [10000]: \"b,c\" does not match `\\w+`"+changeEither)
	cannotWrite(t, `({},\s*)*`, words, `tyre: [10000]: "b,c" would be read back as "b"`+setApart)
}

func TestMarshalSearchIsBounded(t *testing.T) {
	// There are 2⁶⁰ ways to the first alternative's failure.
	const many = `((?<a>\w)|(?<a>[a-z])){60}`
	type wide struct {
		A []string
		B string
	}
	writes(t, many+`(?<b>\d)|=`+many+`(?<b>x)`, wide{slices.Repeat([]string{"a"}, 60), "x"}, "="+strings.Repeat("a", 60)+"x")
	cannotWrite(t, `({}[ ,;]){40}a\b(\d)!`, make([]int, 41),
		"tyre: [40]: `\\b` would not hold at byte 81 of the text"+changeEither+" (the pattern allows too many other texts to try them all)")
}

func TestMarshalConcurrently(t *testing.T) {
	f := tyre.Must(tyre.Compile[Access]())
	var group sync.WaitGroup
	for range 8 {
		group.Add(1)
		go func() {
			defer group.Done()
			if got, err := f.Marshal(accessValue); got != accessLine {
				t.Errorf("got %q, %v", got, err)
			}
		}()
	}
	group.Wait()
}

func BenchmarkMarshal(b *testing.B) {
	f := tyre.Must(tyre.Compile[Access]())
	b.ReportAllocs()
	for b.Loop() {
		if _, err := f.Marshal(accessValue); err != nil {
			b.Fatal(err)
		}
	}
}
