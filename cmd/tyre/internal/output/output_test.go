package output

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
)

var oneKey = MapSchema([]string{"v"})

func write(w Writer, record any) error {
	var line Line
	w.Encoder(reflect.ValueOf(record))(&line)
	return w.Put(&line)
}

func written(t *testing.T, open func(*strings.Builder) Writer, s *Schema, records ...any) string {
	var b strings.Builder
	w := open(&b)
	if err := w.Begin(s); err != nil {
		t.Fatal(err)
	}
	for _, record := range records {
		if err := write(w, record); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func asCSV(b *strings.Builder) Writer   { return NewCSV(b, false) }
func asTable(b *strings.Builder) Writer { return NewTable(b) }

func TestValues(t *testing.T) {
	for _, test := range []struct {
		value     any
		json, csv string
	}{
		{int64(math.MinInt64), `-9223372036854775808`, `-9223372036854775808`},
		{uint64(math.MaxUint64), `18446744073709551615`, `18446744073709551615`},
		{2500000.5, `2500000.5`, `2500000.5`},
		{1e21, `1e+21`, `1e+21`},
		{math.NaN(), `"NaN"`, `NaN`},
		{1500 * time.Microsecond, `0.0015`, `0.0015`},
		{-time.Minute, `-60`, `-60`},
		{time.Duration(math.MinInt64), `-9223372036.854775808`, `-9223372036.854775808`},
		{time.Date(2024, 3, 5, 10, 0, 0, 25e7, time.FixedZone("", 3600)), `"2024-03-05T10:00:00.25+01:00"`, `2024-03-05T10:00:00.25+01:00`},
		{time.Date(1880, 3, 5, 10, 0, 0, 0, time.FixedZone("", 3208)), `"1880-03-05T09:06:32Z"`, `1880-03-05T09:06:32Z`},
		{netip.MustParseAddr("::1"), `"::1"`, `::1`},
		{netip.MustParseAddr("fe80::1%\"\x1b"), `"fe80::1%\"\u001b"`, `"fe80::1%""\x1b"`},
		{netip.MustParsePrefix("10.0.0.0/8"), `"10.0.0.0/8"`, `10.0.0.0/8`},
		{[]any{int64(1), nil, "a"}, `[1,null,"a"]`, `"[1,null,""a""]"`},
		{map[string]int{"b": 1, "a": 2}, `{"a":2,"b":1}`, `"{""a"":2,""b"":1}"`},
		{"", `""`, `""`},
		{"a\xff\u009b\x7f<", `"a\\xff\u009b\u007f<"`, `a\xff\u009b\x7f<`},
		{"a\r\nb", `"a\r\nb"`, "\"a\\r\nb\""},
		{"-", `"-"`, `-`},
		{"-1+2", `"-1+2"`, `'-1+2`},
		{"=A1", `"=A1"`, `'=A1`},
		{" +A1", `" +A1"`, `' +A1`},
		{"@f(1,2)", `"@f(1,2)"`, `"'@f(1,2)"`},
		{"\tx", `"\tx"`, "\"'\tx\""},
		{"＝A1", `"＝A1"`, `'＝A1`},
	} {
		record := map[string]any{"v": test.value}
		if got, want := JSON(oneKey, record), `{"v":`+test.json+`}`; got != want {
			t.Errorf("JSON of %#v is %s, want %s", test.value, got, want)
		}
		if got, want := written(t, asCSV, oneKey, record), "v\n"+test.csv+"\n"; got != want {
			t.Errorf("CSV of %#v is %q, want %q", test.value, got, want)
		}
	}
}

func TestNestedValuesAreFlattened(t *testing.T) {
	type Inner struct {
		Port int           `json:"port,omitempty"`
		Wait time.Duration `json:"wait"`
	}
	type outer struct {
		Inner
		Peer   *Inner    `json:"peer"`
		When   time.Time `json:"when,omitzero"`
		Hidden int       `json:"-"`
		Hops   []Inner
	}
	s := StructSchema(reflect.TypeFor[outer]())
	full := outer{Inner: Inner{80, time.Second}, Peer: &Inner{Wait: time.Millisecond}, Hops: []Inner{{}}}
	for _, test := range []struct{ got, want string }{
		{JSON(s, outer{}), `{"wait":0,"peer":null,"Hops":[]}`},
		{JSON(s, full), `{"port":80,"wait":1,"peer":{"wait":0.001},"Hops":[{"wait":0}]}`},
		{written(t, asCSV, s, outer{}, full), "port,wait,peer.port,peer.wait,when,Hops\n,0,,,,\n80,1,,0.001,,\"[{\"\"wait\"\":0}]\"\n"},
		{written(t, asTable, s, outer{}, full), "port  wait  peer.port  peer.wait  when  Hops\n      0s\n80    1s               1ms              [{\"wait\":0}]\n"},
	} {
		if test.got != test.want {
			t.Errorf("got\n%s\nwant\n%s", test.got, test.want)
		}
	}
}

func TestCSVOnATerminalKeepsNoControls(t *testing.T) {
	got := written(t, func(b *strings.Builder) Writer { return NewCSV(b, true) }, oneKey, map[string]any{"v": "a\n\tb"})
	if want := "v\na\\n\\tb\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTableHoldsOneBlock(t *testing.T) {
	var b strings.Builder
	w := NewTable(&b)
	w.Begin(MapSchema([]string{"a", "b"}))
	for range maxBlockRows {
		write(w, map[string]any{"a": "x", "b": "y"})
	}
	if want := "a  b\n" + strings.Repeat("x  y\n", maxBlockRows); b.String() != want {
		t.Fatalf("%d bytes are written before Flush, want %d", b.Len(), len(want))
	}
	b.Reset()
	huge := strings.Repeat("z", maxBlockBytes)
	write(w, map[string]any{"a": "日本", "b": "y"})
	write(w, map[string]any{"a": huge, "b": "y"})
	if got, want := strings.Replace(b.String(), huge, "HUGE", 1), "\na     b\n日本  y\nHUGE  y\n"; got != want {
		t.Errorf("got %.100q, want %q", got, want)
	}
}

func FuzzText(f *testing.F) {
	// Each byte, at each place of a word that plainPrefix tests at once.
	var all strings.Builder
	for c := range 256 {
		for place := range 9 {
			all.WriteString("\n" + strings.Repeat("a", place) + string([]byte{byte(c)}) + "bbbbbbbb")
		}
	}
	f.Add(all.String())
	f.Add(strings.ToValidUTF8(all.String(), "é"))
	f.Fuzz(func(t *testing.T, text string) {
		record := map[string]any{"v": text}
		line := JSON(oneKey, record)
		var back map[string]string
		if err := json.Unmarshal([]byte(line), &back); err != nil || utf8.ValidString(text) && back["v"] != text {
			t.Errorf("%s is read back as %q (%v)", line, back, err)
		}
		if !utf8.ValidString(line) || strings.ContainsFunc(line, display.IsControl) {
			t.Errorf("%q is not inert", line)
		}
		escaped, _ := display.Append(nil, text, "\n\t")
		rows, err := csv.NewReader(strings.NewReader(written(t, asCSV, oneKey, record))).ReadAll()
		if err != nil || len(rows) != 2 || rows[1][0] != string(escaped) && rows[1][0] != "'"+string(escaped) {
			t.Errorf("the CSV of %q is read back as %q (%v)", text, rows, err)
		}
	})
}

func TestBoundMembersAreWrittenAsAnyOthers(t *testing.T) {
	type name string
	type record struct {
		Text     string
		NoText   string  `json:",omitempty"`
		TextRef  *string `json:",omitempty"`
		NullText *string
		Name     name
		NameRef  *name `json:",omitempty"`
		Flag     bool  `json:",omitempty"`
		Port     uint16
		Count    *int           `json:",omitempty"`
		Wait     *time.Duration `json:",omitzero"`
		NullWait *time.Duration
		When     time.Time  `json:",omitzero"`
		WhenRef  *time.Time `json:",omitempty"`
		Addr     netip.Addr
		AddrRef  *netip.Addr `json:",omitempty"`
	}
	s := StructSchema(reflect.TypeFor[record]())
	w := NewJSON(nil)
	w.Begin(s)
	var variable record
	encode := w.Encoder(reflect.ValueOf(&variable).Elem())
	quoted, own, count, wait := `a "b"`, name("n"), -3, -1500*time.Millisecond
	when, addr := time.Date(2024, 3, 5, 10, 0, 0, 25e7, time.FixedZone("", 3600)), netip.MustParseAddr("fe80::1%eth0")
	for _, r := range []record{
		{},
		{TextRef: new(string), NameRef: new(name), Count: new(int), Wait: new(time.Duration), WhenRef: new(time.Time), AddrRef: new(netip.Addr)},
		{"a", "b", (*string)(&own), (*string)(&own), own, &own, true, 80, &count, &wait, &wait, when, &when, addr, &addr},
		{TextRef: &quoted},
		{},
	} {
		variable = r
		var line Line
		encode(&line)
		if got, want := string(line.buf), JSON(s, r); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}
