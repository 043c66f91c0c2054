package convert

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"
	"time"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func errorOf[T any](_ T, err error) error { return err }

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// mutate makes up to two edits to s, with bytes of the alphabet.
func mutate(r *rand.Rand, s, alphabet string) string {
	for range r.IntN(3) {
		i := r.IntN(len(s) + 1)
		s = s[:i] + pick(r, "", string([]byte{pick(r, []byte(alphabet)...)})) + s[min(i+r.IntN(2), len(s)):]
	}
	return s
}

// A subject is a codec with its regular expressions compiled.
type subject[T any] struct {
	*Codec[T]
	whole, prefix, covered *regexp.Regexp
}

func newSubject[T any](c *Codec[T]) subject[T] {
	s := subject[T]{c, regexp.MustCompile(`\A` + c.Pattern() + `\z`), regexp.MustCompile(`\A` + c.Pattern()), regexp.MustCompile(``)}
	if s.whole.NumSubexp() > 0 {
		panic("capturing group in " + c.Pattern())
	}
	if c.Domain() != "" {
		s.covered = regexp.MustCompile(`\A` + c.Domain() + `\z`)
	}
	return s
}

// read parses text. If that succeeds, it checks that Domain covers the text, and
// that the value survives Append and Parse.
func (s subject[T]) read(t *testing.T, text string) (T, error) {
	t.Helper()
	v, err := s.Parse(text)
	if err != nil {
		return v, err
	}
	if !s.covered.MatchString(text) {
		t.Fatalf("Parse accepts %q, outside Domain %s", text, s.Domain())
	}
	out, err := s.Append([]byte(">"), v)
	if err != nil || out[0] != '>' {
		t.Fatalf("Append(Parse(%q)) = %q, %v", text, out, err)
	}
	if back, err := s.Parse(string(out[1:])); err != nil || fmt.Sprint(back) != fmt.Sprint(v) {
		t.Fatalf("%v is written %q and read back as %v, %v", v, out[1:], back, err)
	}
	return v, nil
}

func TestErrors(t *testing.T) {
	parseTime := func(format, s string) error { return errorOf(must(Time(format, nil, june2024)).Parse(s)) }
	for _, c := range []struct {
		err, cause error
		want       string
	}{
		{errorOf(must(Uint(16, "")).Parse("70000")), strconv.ErrRange, `"70000" is out of range for uint16`},
		{errorOf(must(Int(32, "")).Parse("5000000000")), strconv.ErrRange, `"5000000000" is out of range for int32`},
		{errorOf(must(Int(32, "")).Parse("12x")), strconv.ErrSyntax, `"12x" is not a decimal integer`},
		{errorOf(must(Int(32, "hex")).Parse("0x1f")), strconv.ErrSyntax, `"0x1f" is not a hexadecimal integer`},
		{errorOf(must(Uint(8, "")).Parse("-1")), strconv.ErrSyntax, `"-1" is not a decimal integer without a sign`},
		{errorOf(must(Int(8, "")).Append(nil, 128)), strconv.ErrRange, `"128" is out of range for int8`},
		{errorOf(must(Uint(8, "")).Append(nil, 256)), strconv.ErrRange, `"256" is out of range for uint8`},
		{errorOf(Int(7, "")), nil, `no integer type has 7 bits: use 8, 16, 32 or 64`},
		{errorOf(Uint(8, "hax")), nil, `unknown format "hax" for an integer: use hex, octal, binary, prefixed, grouped, size, size:truncated, truncated, enum=A|B, or none`},
		{errorOf(String("hex")), nil, `unknown format "hex" for a string: use word, quoted, escaped, sdparam, haproxy, cef, cefhead, csv, enum=A|B, or none`},
		{errorOf(Duration("h")), nil, `unknown format "h" for time.Duration: use s, ms, us, ns, clock, or none`},
		{errorOf(Float(32).Parse("1e39")), strconv.ErrRange, `"1e39" is out of range for float32`},
		{errorOf(Float(64).Parse("NaN")), strconv.ErrSyntax, `"NaN" is not a decimal number`},
		{errorOf(Float(32).Append(nil, 0.1)), nil, `0.1 is not a float32`},
		{errorOf(Bool().Parse("yes\n")), strconv.ErrSyntax, `"yes\n" is not a bool such as true, false, 1 or 0`},
		{errorOf(must(String("word")).Append(nil, "a b")), strconv.ErrSyntax, `"a b" is not a word: it holds white space`},
		{errorOf(must(String("quoted")).Parse(`"a\"`)), strconv.ErrSyntax, `"\"a\\\"" is not a quoted string: its closing quote is escaped`},
		{errorOf(must(Duration("")).Parse("3000000h")), strconv.ErrRange, `"3000000h" is out of range for time.Duration`},
		{errorOf(Addr().Parse("1.2.3.256")), strconv.ErrSyntax, `"1.2.3.256" is not an IP address`},
		{errorOf(IP().Parse("fe80::1%eth0")), strconv.ErrSyntax, `"fe80::1%eth0" is not a net.IP, which cannot hold a zone: use netip.Addr`},
		{errorOf(URL().Parse("/%zz")), strconv.ErrSyntax, `"/%zz" is not a URL: invalid URL escape "%zz"`},
		{parseTime("DateOnly", "2023-02-29"), strconv.ErrRange, `"2023-02-29" is not a time: its day is out of range`},
		{parseTime("Stamp", "Feb 30 10:00:00"), strconv.ErrRange, `"Feb 30 10:00:00" is not a time: its day is out of range`},
		{parseTime("TimeOnly", "24:00:00"), strconv.ErrRange, `"24:00:00" is not a time: its hour is out of range`},
		{parseTime("15:04", "10.30"), strconv.ErrSyntax, `"10.30" is not a time in layout "15:04": found ".30" in place of ":"`},
		{parseTime("15:04 MST", "10:00 +25"), strconv.ErrRange, `"10:00 +25" is not a time: its zone offset is out of range`},
		{parseTime("15:04 MST", "10:00 CET"), nil, `"10:00 CET" is in zone CET, which location UTC does not know: pass a location that uses CET to the Location option`},
		{parseTime("unix", "1709632800250"), strconv.ErrRange, `"1709632800250" is out of range for unix time, which covers the years 0 to 9999`},
		{errorOf(must(Time("DateOnly", nil, june2024)).Append(nil, june2024.Add(time.Hour))), nil,
			`layout "2006-01-02" cannot hold 2024-06-15T01:00:00Z: it would be read back as 2024-06-15T00:00:00Z`},
	} {
		if c.err == nil || c.err.Error() != c.want || c.cause != nil && !errors.Is(c.err, c.cause) {
			t.Errorf("got  %v\nwant %s (wrapping %v)", c.err, c.want, c.cause)
		}
	}
}

func checkNoAllocs[T any](t *testing.T, c *Codec[T], text string) {
	t.Helper()
	if n := testing.AllocsPerRun(10, func() { must(c.Parse(text)) }); n != 0 {
		t.Errorf("Parse(%q) allocates %v times", text, n)
	}
}

func TestParseDoesNotAllocate(t *testing.T) {
	checkNoAllocs(t, must(Int(64, "")), "-12345")
	checkNoAllocs(t, must(Uint(64, "hex")), "ffff")
	checkNoAllocs(t, Float(64), "1.5e3")
	checkNoAllocs(t, must(String("quoted")), `"a b"`)
	checkNoAllocs(t, Addr(), "192.0.2.1")
	checkNoAllocs(t, must(Duration("ms")), "1.5")
	checkNoAllocs(t, must(Time("unix", nil, june2024)), "1709632800.250")
	checkNoAllocs(t, must(Time("15:04", nil, june2024)), "10:00")
	for _, c := range usualTimes {
		checkNoAllocs(t, must(Time(c.layout, c.loc, c.reference)), c.text)
	}
}
