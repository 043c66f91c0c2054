package tyre_test

import (
	"database/sql"
	"encoding"
	"errors"
	"math/big"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
)

func TestAnAbsentValueIsNilWhateverItsType(t *testing.T) {
	fits(t, `-|{}(,{})*`, "-", (*[]int)(nil))
	fits(t, `-|{}(,{})*`, "1,2", &[]int{1, 2})
	fits(t, `(\[({},)*\])?`, "", (*[]int)(nil))
	fits(t, `(\[({},)*\])?`, "[]", new([]int))
	fits(t, `-|{}(,{})*`, "-", sql.Null[[]int]{})
	fits(t, `-|({}={};)+`, "-", (*map[string]int)(nil))
	fits(t, `-|{}`, "-", (**int)(nil))
	fits(t, `(a+|x)!`, "x", (*tyre.Count)(nil))
	fits(t, `((\d+)?)!`, "", (*[]tyre.Char)(nil))
	type inner struct{ V *int }
	fits(t, `-|x{}?`, "-", (*inner)(nil))
	fits(t, `-|x{}?`, "x", &inner{})
	for _, pattern := range []string{`-|({}|{:quoted})`, `-|{}|{:quoted}`, `{}|{:quoted}|-`} {
		fits(t, pattern, "-", (*tyre.Either[int, string])(nil))
		fits(t, pattern, "1", &tyre.Either[int, string]{Left: 1})
	}
	fits(t, `(-|\d|[a-z])!`, "a", &tyre.Either[tyre.Char, tyre.Char]{Right: 'a', IsRight: true})
	fits(t, `((-|{:int});)*`, "-;1;", []any{nil, int64(1)})
}

func TestCountAndFlagSeeTurnsNotMarks(t *testing.T) {
	type counted struct {
		N int
		C tyre.Count
	}
	fits(t, `{}( {}={})*`, "1 a=b c=d", counted{1, 2})
	fits(t, `(\d![a-z]!)*`, "1a2b", tyre.Count(2))
	fits(t, `{}={}(;{}={})*`, "a=b;c=d", tyre.Count(2))
	fits(t, `x( {}={})?`, "x a=b", tyre.Flag(true))
	misfits[tyre.Count](t, `#+\s+`, "tyre: pattern `#+\\s+` yields exactly one value, but tyre.Count counts the turns of a repeat: keep a part such as `x*`, or use int for a number")
}

func TestNamesFillMapsAtAnyDepth(t *testing.T) {
	type keys = map[string]int
	fits(t, `({a}:{b},)*`, "1:2,3:4,", []keys{{"a": 1, "b": 2}, {"a": 3, "b": 4}})
	fits(t, `(?<m>{x}:{y},)*`, "1:2,", struct{ M []keys }{[]keys{{"x": 1, "y": 2}}})
	fits(t, `(?<m>{x}:{y})?`, "1:2", struct{ M *keys }{&keys{"x": 1, "y": 2}})
	misfits[struct{ M keys }](t, `(?<m>{key}={value};)*`, "tyre: M: pattern `(?<m>{key}={value};)*` yields any number of values, but map[string]int takes only one: use []map[string]int")
	misfits[map[int]int](t, `({a}:{b},)*`, "tyre: pattern `({a}:{b},)*` has named marks, but an entry of map[int]int has no fields for them: use a struct or a map with string keys, or marks without names")
	type dynamic struct {
		V any `tyre:"{a:string} {b:int}"`
	}
	own(t, "x 1", dynamic{map[string]any{"a": "x", "b": int64(1)}})
	fits(t, `({},)*`, "a,b,", map[string]struct{}{"a": {}, "b": {}})

	type Inner struct {
		A int `tyre:"{}"`
	}
	misfits[struct{ Inner }](t, `{a} {inner}`, `tyre: the marks for A and Inner would both write the same field, since one is embedded in the other: keep one`)
}

type (
	// These two embed a type that has the method, and declare it again.
	lenientTime struct {
		time.Time
		Known bool
	}
	labelled struct {
		Point
		Label string
	}
	Point struct{ X, Y int }
)

func (Point) TyrePattern() string    { return `{x},{y}` }
func (labelled) TyrePattern() string { return `{label}@{point}` }

func (l *lenientTime) UnmarshalText(text []byte) error {
	l.Known = l.Time.UnmarshalText(text) == nil
	return nil
}

func TestPromotedMethodsDoNotCount(t *testing.T) {
	type endpoint struct {
		netip.Addr
		Port int
	}
	fits(t, `{} {}`, "::1 80", endpoint{netip.IPv6Loopback(), 80})
	hasNoFormat[endpoint](t, `tyre: endpoint: tyre_test.endpoint has no format of its own: give its fields tyre tags, or give it a TyrePattern method`)
	type named struct {
		Point
		Name string
	}
	fits(t, `{} {}`, "1,2 a", named{Point{1, 2}, "a"})
	hasNoFormat[named](t, `tyre: named: tyre_test.named has no format of its own: give its fields tyre tags, or give it a TyrePattern method`)

	var n struct{ *big.Int }
	if err := tyre.Unmarshal("12", &n); err != nil || n.Int64() != 12 {
		t.Errorf("got %v, %v", n, err)
	}
	type day struct{ time.Time }
	if d, err := tyre.Must(tyre.Literal[day](`{:DateOnly}`)).Parse("2024-03-05"); err != nil || d.Day() != 5 {
		t.Errorf("got %v, %v", d, err)
	}
	hasNoFormat[struct{ encoding.TextUnmarshaler }](t, `tyre: TextUnmarshaler: encoding.TextUnmarshaler has no format of its own: list its cases with the option tyre.Union`)

	own(t, "a@1,2", labelled{Point{1, 2}, "a"})
	var l lenientTime
	if err := tyre.Unmarshal("2024-03-05T10:00:00Z", &l); err != nil || !l.Known {
		t.Errorf("got %v, %v", l, err)
	}
}

type hexWord uint16

func (hexWord) TyrePattern() string { return `0x{:hex}` }

func TestATypeKeepsItsFormatUnderAnotherPattern(t *testing.T) {
	type all struct {
		Kept    hexWord `tyre:"[0-9a-f]{2}"`
		Default hexWord `tyre:"( {})?" default:"ff"`
	}
	own(t, "10", all{16, 255})
}

func TestOneOfMayBeEmbeddedByPointer(t *testing.T) {
	type choice struct {
		*tyre.OneOf
		N *int    `tyre:"{}"`
		S *string `tyre:"{}"`
	}
	own(t, "1", choice{N: ptr(1)})
}

func TestAnyOfAUnionWritesItsCases(t *testing.T) {
	f := tyre.Must(tyre.Compile[event](tyre.Union[event](login{}, &logout{}))).Any()
	if text, err := f.Marshal(login{"al"}); err != nil || text != "login al" {
		t.Errorf("got %q, %v", text, err)
	}
	for _, v := range []any{nil, 7} {
		if text, err := f.Marshal(v); err == nil {
			t.Errorf("%v was written as %q", v, text)
		}
	}
}

type echo string

func (*echo) UnmarshalText(text []byte) error { return errors.New(string(text)) }

func TestAUsersErrorIsTamed(t *testing.T) {
	_, err := tyre.Must(tyre.Compile[echo]()).Parse("\x1b[2J\xff" + strings.Repeat("x", 3000))
	if message := err.Error(); len(message) > 500 || strings.Count(message, `\x1b[2J\xff`) != 2 {
		t.Errorf("got %.600q", message)
	}
}

func TestForgottenMultilineGetsAHint(t *testing.T) {
	err := tyre.Must(tyre.Literal[clock](`h{}\nm{}`)).NewDecoder(strings.NewReader("h1\nm2\n")).Decode(new(clock))
	if err == nil || !strings.HasSuffix(err.Error(), "pass tyre.Multiline())") {
		t.Errorf("got %v", err)
	}
	err = tyre.Must(tyre.Literal[clock](`h{}\nm{}`)).NewDecoder(strings.NewReader("h1\n"), tyre.Multiline()).Decode(new(clock))
	if err == nil || !strings.HasSuffix(err.Error(), "found end of input") {
		t.Errorf("with Multiline, got %v", err)
	}
}

func TestEachTurnIsOneElement(t *testing.T) {
	fits(t, `({},{}\n)*`, "a,b\nc,d\n", [][]string{{"a", "b"}, {"c", "d"}})
	fits(t, `{},{}(\n{},{})*`, "a,b\nc,d", [][]string{{"a", "b"}, {"c", "d"}})
	fits(t, `(\d+!(,\d+!)?;)*`, "404,500;12;", [][]int{{404, 500}, {12}})
	fits(t, `({},{};){2}`, "1,2;3,4;", [2][]int{{1, 2}, {3, 4}})
	fits(t, `({row},{row};)*{n}`, "1,2;3,4;5", struct {
		Row [][]int
		N   int
	}{[][]int{{1, 2}, {3, 4}}, 5})
	fits(t, `(-|{})(,(-|{}))*`, "1,-,3", []*[]int{{1}, nil, {3}})
	fits(t, `{}(,{})*;{}(,{})*`, "1,2;3", [][]int{{1, 2}, {3}})

	misfits[[][]int](t, `\d+!(,\d+!)?`, "tyre: pattern `\\d+!(,\\d+!)?` could be one element of [][]int or 2 of them: write `(\\d+!(,\\d+!)?)` for one, or `(\\d+!)(,\\d+!)?` for 2")
	fits(t, `(\d+!(,\d+!)?)`, "404,500", [][]int{{404, 500}})
	fits(t, `(\d+!)(,\d+!)?`, "404,500", [][]int{{404}, {500}})
}

func TestAMarkIsOneValue(t *testing.T) {
	fits(t, `\d+!`, "404", &[]int{404})
	fits(t, `-|\w+!`, "alice", &[]string{"alice"})
	fits(t, `-|\w+!`, "-", (*[]string)(nil))
	fits(t, `(\w+!;)*`, "ab;cd;", []*[]string{{"ab"}, {"cd"}})
	fits(t, `((\d+,\d+)!;)*`, "12,34;5,6;", [][2]int{{12, 34}, {5, 6}})
	fits(t, `-|(\d+,\d+)!`, "1,2", &[2]int{1, 2})
	if _, err := tyre.Literal[url.Values](`(\w+(,\w+)*)!`); err == nil {
		t.Error("one mark was cut into a key and its values")
	}
	type key struct {
		Bytes []byte `default:"ff"`
	}
	fits(t, `-|{:hex}`, "-", key{[]byte{255}})
	fits(t, `{:hex}(,{:hex})*`, "0102,0304", [][2]byte{{1, 2}, {3, 4}})
	fits(t, `{:hex}`, "0102", [2]byte{1, 2})
	fits(t, `{id:hex}`, "0102", struct{ ID *[2]byte }{&[2]byte{1, 2}})
	fits(t, `{:hex}:{:hex}`, "1:ff", [2]byte{1, 255})
	fits(t, `{id:hex}:{id:hex}`, "1:ff", struct{ ID [2]byte }{[2]byte{1, 255}})
	fits(t, `(?<:padded>.{4})`, "  ff", hexWord(255))
}

func TestAMapOfSlicesCollects(t *testing.T) {
	const query = `{}={}(&{}={})*`
	fits(t, query, "a=1&b=2&a=3", url.Values{"a": {"1", "3"}, "b": {"2"}})
	fits(t, `(GET|PUT)! (ok|failed)!`, "PUT ok", url.Values{"PUT": {"ok"}})
	misfits[[]tyre.Either[int, string]](t, `(x(id,)?)!`, "tyre: pattern `(x(id,)?)!` yields no value, but []tyre.Either[int,string] needs one: mark it with {} or !")
	fits(t, query, "a=1&b=2", map[string][]int{"a": {1}, "b": {2}})
	fits(t, `(`+query+`\n)*`, "a=1&b=2\na=3\n", url.Values{"a": {"1", "3"}, "b": {"2"}})
	fits(t, `(`+query+`\n)*`, "a=1&b=2\na=3\n", []url.Values{{"a": {"1"}, "b": {"2"}}, {"a": {"3"}}})
	fits(t, `({}={};)*`, "", url.Values(nil))
	fits(t, query+` {}`, "a=1&a=2 x", struct {
		Query url.Values
		Rest  string
	}{url.Values{"a": {"1", "2"}}, "x"})
	fits(t, `({}={}(,{})*;)*`, "a=1,2;a=3;", map[string][]int{"a": {3}})
	fits(t, `{}={}(,{})*`, "a=1,2", map[string][]int{"a": {1, 2}})

	f := tyre.Must(tyre.Literal[url.Values](query))
	if text, err := f.Marshal(url.Values{"b": {"2"}, "a": {"3", "1"}}); text != "a=3&a=1&b=2" || f.Shape() != "((string, string), List (string, string))" {
		t.Errorf("got %q, %v, of shape %s", text, err, f.Shape())
	}
}

type pairWithBoth struct{ A, B int }

func (pairWithBoth) TyrePattern() string         { return `{},{}` }
func (*pairWithBoth) UnmarshalText([]byte) error { return nil }

func TestAdviceThatWorks(t *testing.T) {
	misfits[map[string]string](t, `({}(={})?;)*`, "tyre: Value: pattern `(={})?;` yields at most one value, but string needs exactly one: use a map whose values are *string")
	fits(t, `({}(={})?;)*`, "a;", map[string]*string{"a": nil})
	hasNoFormat[pairWithBoth](t, "tyre: pairWithBoth: pattern `{},{}` yields 2 values, but tyre_test.pairWithBoth has an UnmarshalText method, so it is one value: name the marks after its fields, or leave the whole text to that method")
	misfits[bool](t, `yes|no`, "tyre: in pattern `yes|no`, the alternative `yes` can never convert to bool: name the word for false and then that for true, as in {:enum=no|yes}")
	misfits[map[string]int](t, `({value} {key};)*`, "tyre: value: pattern `({value} {key};)*` yields any number of values, but int takes only one: a name is itself a key of the map; to read keys from the input, leave the marks unnamed with the key first, as in `({}={};)*`, or use a slice of struct{ Key, Value }")
	fits(t, `{:enum=no|yes}`, "yes", true)
	type split struct {
		A int `tyre:"( {}"`
		B int `tyre:":{})?"`
	}
	hasNoFormat[split](t, "tyre: split.A: pattern `( {}` opens a group that closes in the tag of B, but each tag is a pattern of its own: move those fields to a nested struct, and put the group around its hole, as in `( {})?`")
}
