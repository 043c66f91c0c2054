package convert

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"net"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// anyMagnitude favours short numbers and round ones.
func anyMagnitude(r *rand.Rand) int64 {
	return int64(r.Uint64()) >> r.IntN(64) * pick[int64](r, 1, 1, 1000, 1024, 1e9, 1<<30)
}

func TestIntegerFormatsRoundTrip(t *testing.T) {
	r := seeded()
	for _, format := range []string{"prefixed", "grouped", "size"} {
		signed, unsigned := newSubject(must(Int(64, format))), newSubject(must(Uint(64, format)))
		for range 2000 {
			n := pick(r, anyMagnitude(r), anyMagnitude(r), math.MinInt64, math.MaxInt64, -1, 0)
			text := string(must(signed.Append(nil, n)))
			if back, err := signed.read(t, text); back != n || err != nil || signed.prefix.FindString(text) != text {
				t.Fatalf("%s: %d is written %q and read as %d, %v", format, n, text, back, err)
			}
			text = string(must(unsigned.Append(nil, uint64(n))))
			if back, err := unsigned.read(t, text); back != uint64(n) || err != nil || unsigned.prefix.FindString(text) != text {
				t.Fatalf("%s: %d is written %q and read as %d, %v", format, uint64(n), text, back, err)
			}
		}
	}
}

func TestPrefixedAgreesWithStrconv(t *testing.T) {
	r, small, large := seeded(), newSubject(must(Int(32, "prefixed"))), newSubject(must(BigInt("prefixed")))
	oldOctal := regexp.MustCompile(`^[-+]?0\d`)
	for range 5000 {
		text := mutate(r, pick(r, "-0x1f", "0o17", "0B101", "42", "0", "0x7fffffff", "-0X80000000"), "01789afxob-")
		want, wantErr := strconv.ParseInt(text, 0, 32)
		got, err := small.read(t, text)
		if (err != nil) != (wantErr != nil || oldOctal.MatchString(text)) || err == nil && got != want {
			t.Fatalf("%q: got %d, %v; want %d, %v", text, got, err, want, wantErr)
		}
		wantBig, ok := new(big.Int).SetString(text, 0)
		if got, err := large.read(t, text); (err == nil) != (ok && !oldOctal.MatchString(text)) || err == nil && got.Cmp(wantBig) != 0 {
			t.Fatalf("%q: got %d, %v; want %d", text, got, err, wantBig)
		}
	}
}

func TestGroupedAgreesWithXText(t *testing.T) {
	r, english := seeded(), message.NewPrinter(language.English)
	ints, bigs, floats := newSubject(must(Int(64, "grouped"))), newSubject(must(BigInt("grouped"))), newSubject(must(FloatFormat(64, "grouped")))
	wellFormed := regexp.MustCompile(`^[-+]?(\d+|[1-9]\d{0,2}(,\d{3})+)$`)
	for range 3000 {
		n := anyMagnitude(r)
		text := english.Sprintf("%d", n)
		if got, gotBig := must(ints.Append(nil, n)), must(bigs.Append(nil, big.NewInt(n))); string(got) != text || string(gotBig) != text {
			t.Fatalf("wrote %q and %q, want %q", got, gotBig, text)
		}
		text = mutate(r, text, "0159,,-")
		if got, err := bigs.read(t, text); (err == nil) != wellFormed.MatchString(text) {
			t.Fatalf("%q is read as %v, %v", text, got, err)
		}
		f := float64(n>>20) / 100
		text = english.Sprintf("%.2f", f)
		if got, err := floats.read(t, text); got != f || err != nil || !floats.whole.MatchString(text) {
			t.Fatalf("%q is read as %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"1,23", "1,2345", "1234,567", ",123", "0,123", "1,234,", "1.234,5", "1,234e2", "--1", "", ".", "1,234.5.6"} {
		if got, err := floats.Parse(text); !errors.Is(err, strconv.ErrSyntax) {
			t.Errorf("%q is read as %v, %v", text, got, err)
		}
	}
}

// The oracle is exact arithmetic on fractions.
func TestSizeIsExact(t *testing.T) {
	r, s := seeded(), newSubject(must(Uint(64, "size")))
	for range 5000 {
		number := strconv.Itoa(r.IntN(40)) + pick(r, "", ".5", ".25", ".001", ".1", ".0009765625", ".000")
		power, suffix, base := 1+r.IntN(6), pick(r, "", "i", "iB", "B"), int64(1024)
		if suffix == "B" {
			base = 1000
		}
		text := number + pick(r, "", " ") + "KMGTPE"[power-1:power] + suffix
		want, _ := new(big.Rat).SetString(number)
		want.Mul(want, new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(power)), nil)))
		got, err := s.read(t, text)
		if fits := want.IsInt() && want.Num().IsUint64(); fits != (err == nil) || fits && got != want.Num().Uint64() || !s.whole.MatchString(text) {
			t.Fatalf("%q: got %d, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"10kb", "10m", "10 ", "10  K", "K", "1.5", "1.K", "1KBB", "-1", ""} {
		if got, err := s.Parse(text); !errors.Is(err, strconv.ErrSyntax) {
			t.Errorf("%q is read as %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{"512 Mary": "512", "2 GB free": "2 GB", "10kb": "10kb", "3MB/s": "3MB"} {
		if got := s.prefix.FindString(text); got != want {
			t.Errorf("the pattern takes %q of %q, want %q", got, text, want)
		}
	}
}

func TestIEEEAgreesWithStrconv(t *testing.T) {
	r, s := seeded(), newSubject(must(FloatFormat(64, "ieee")))
	for range 5000 {
		text := mutate(r, pick(r, "NaN", "+Inf", "-inf", "Infinity", "1.5e3", "1e308"), "nNaif+-9e")
		want, wantErr := strconv.ParseFloat(text, 64)
		got, err := s.read(t, text)
		if (err != nil) != (wantErr != nil) || err == nil && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q: got %v, %v; want %v, %v", text, got, err, want, wantErr)
		}
	}
}

func TestEnum(t *testing.T) {
	words := []string{"WARN", "WARNING", "a.b (c)", "", "é+"}
	format := "enum=" + strings.Join(words, "|")
	indexes, texts := newSubject(must(Int(8, format))), newSubject(must(String(format)))
	for i, word := range words {
		n, err := indexes.read(t, word)
		if got, _ := texts.read(t, word); n != int64(i) || err != nil || got != word || indexes.prefix.FindString(word+"!") != word {
			t.Errorf("%q is read as %d and %q, %v by %s", word, n, got, err, indexes.Pattern())
		}
	}
}

func TestBytesRoundTrip(t *testing.T) {
	r := seeded()
	for format, foobar := range map[string]string{"hex": "666F6F6261", "base64": "Zm9vYmE="} { // from RFC 4648
		s := newSubject(must(Bytes(format)))
		if got, err := s.read(t, foobar); string(got) != "fooba" {
			t.Errorf("%s: got %q, %v", format, got, err)
		}
		for size := range 200 {
			v := make([]byte, size)
			for i := range v {
				v[i] = byte(r.Uint32())
			}
			text := must(s.Append(nil, v))
			if back, err := s.read(t, string(text)); !bytes.Equal(back, v) || err != nil || !s.whole.Match(text) {
				t.Fatalf("%s: %q is read as %x, %v", format, text, back, err)
			}
		}
	}
}

func TestHardwareAddrPatternAgreesWithNet(t *testing.T) {
	r, s := seeded(), newSubject(HardwareAddr())
	for range 3000 {
		group, separator := "0A", pick(r, ":", "-", ".")
		if separator == "." {
			group = "1b2c"
		}
		text := mutate(r, group+strings.Repeat(separator+group, 1+r.IntN(21)), "0fg:-.")
		if _, err := net.ParseMAC(text); (err == nil) != (s.prefix.FindString(text) == text) {
			t.Fatalf("%q: the pattern takes %q, and ParseMAC says %v", text, s.prefix.FindString(text), err)
		}
		s.read(t, text)
	}
}

func TestFormatErrors(t *testing.T) {
	for want, err := range map[string]error{
		`"1KiB" is out of range for uint8`:                                     errorOf(must(Uint(8, "size")).Parse("1KiB")),
		`"1.1KiB" is not a whole number of bytes, such as 512, 10KiB or 1.5MB`: errorOf(must(Uint(64, "size")).Parse("1.1KiB")),
		`"1,23" is not an integer in groups of three, such as 1,234,567`:       errorOf(must(Int(64, "grouped")).Parse("1,23")),
		`"017" is not an integer such as 42, 0x1f, 0o17 or 0b101`:              errorOf(must(Int(64, "prefixed")).Parse("017")),
		"\"c\" is not one of `a|b`":                                            errorOf(must(Int(8, "enum=a|b")).Parse("c")),
		`"-1" is out of range for an enum of 2 words`:                          errorOf(must(Int(8, "enum=a|b")).Append(nil, -1)),
		`the enum has the word "a" twice: remove one`:                          errorOf(String("enum=a|b|a")),
		`"abc" is not bytes in hexadecimal, two digits each`:                   errorOf(must(Bytes("hex")).Parse("abc")),
		`"QQ" is not standard base64 with padding`:                             errorOf(must(Bytes("base64")).Parse("QQ")),
	} {
		if err == nil || err.Error() != want {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

func TestFormatsDoNotAllocate(t *testing.T) {
	checkNoAllocs(t, must(Int(64, "grouped")), "-9,223,372,036,854,775,808")
	checkNoAllocs(t, must(Int(64, "prefixed")), "-0x1f")
	checkNoAllocs(t, must(Uint(64, "size")), "1.5 MiB")
	checkNoAllocs(t, must(Uint(8, "enum=a|b")), "b")
	checkNoAllocs(t, must(FloatFormat(64, "grouped")), "1,234,567.5")
	checkNoAllocs(t, must(FloatFormat(32, "ieee")), "-Inf")
}
