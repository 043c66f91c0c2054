package convert_test

import (
	"encoding/json"
	"regexp"
	"strconv"
	"testing"

	"github.com/tyre/tyre/convert"
)

func TestEscapesAreUndone(t *testing.T) {
	for _, c := range []struct{ format, text, want string }{
		{"escaped", ``, ""},
		{"escaped", `a\"b\\c\/d`, `a"b\c/d`},
		{"escaped", `\a\b\f\n\r\t\v`, "\a\b\f\n\r\t\v"},
		{"escaped", `\x16\xFF`, "\x16\xff"},
		{"escaped", `\u00e9\U0001f600\ud83d\ude00\u0041\u0042`, "é😀😀AB"},
		{"escaped", `\\n`, `\n`},
		{"escaped", `\q\x1\xzz\u12 \ud83d \U00110000\Uffffffff\`, `\q\x1\xzz\u12 \ud83d \U00110000\Uffffffff\`},
		{"sdparam", `a\]b\"c\\d`, `a]b"c\d`},
		{"sdparam", `C:\new\x41`, `C:\new\x41`},
		{"cef", `a\|b\=c\\n\r\n\t"`, "a|b=c\\n\r\n\\t\""},
		{"cefhead", `a\|b\=c\\d C:\new\run`, `a|b=c\d C:\new\run`},
		{"csv", `a ""b"""" \n`, `a "b"" \n`},
		{"haproxy", `#22a#23#7c#E9`, "\"a#|\xe9"},
		{"haproxy", `#2322 #top \n #2`, `#22 #top \n #2`},
	} {
		codec, err := convert.String(c.format)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := codec.Parse(c.text); got != c.want || err != nil {
			t.Errorf("%s: Parse(%#q) = %q, %v; want %q", c.format, c.text, got, err, c.want)
		}
	}
}

func FuzzEscapes(f *testing.F) {
	for _, seed := range []string{"", `"\]#{|}`, "a\n\x00\xff\u2028😀", `\x41#41\u0041\`} {
		f.Add(seed)
	}
	codecs := map[*convert.Codec[string]]*regexp.Regexp{}
	for _, format := range []string{"escaped", "sdparam", "haproxy", "cef"} {
		codec, _ := convert.String(format)
		codecs[codec] = regexp.MustCompile(`\A` + codec.Pattern() + `\z`)
	}
	escaped, _ := convert.String("escaped")
	f.Fuzz(func(t *testing.T, value string) {
		for codec, pattern := range codecs {
			text, _ := codec.Append([]byte("x"), value)
			if got, _ := codec.Parse(string(text[1:])); got != value || text[0] != 'x' || !pattern.Match(text[1:]) {
				t.Errorf("%v: %q is written as %q, which reads as %q", pattern, value, text[1:], got)
			}
		}
		inJSON, _ := json.Marshal(value)
		for quoted, want := range map[string]string{strconv.QuoteToASCII(value): value, string(inJSON): string([]rune(value))} {
			if got, _ := escaped.Parse(quoted[1 : len(quoted)-1]); got != want {
				t.Errorf("%s reads as %q", quoted, got)
			}
		}
	})
}
