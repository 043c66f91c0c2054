package convert

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestIntegersAgreeWithStrconv(t *testing.T) {
	r := seeded()
	for format, base := range map[string]int{"": 10, "hex": 16, "octal": 8, "binary": 2} {
		huge := newSubject(must(BigInt(format)))
		for _, bits := range []int{8, 16, 32, 64} {
			signed, unsigned := newSubject(must(Int(bits, format))), newSubject(must(Uint(bits, format)))
			for range 1000 {
				n := new(big.Int).Lsh(big.NewInt(1), uint(pick(r, bits-1, bits, r.IntN(70))))
				text := mutate(r, pick(r, "", "", "-", "+", "0")+n.Add(n, big.NewInt(r.Int64N(3)-1)).Text(base), "0189aFg_x-")
				checkInteger(t, signed, text, func() (int64, error) { return strconv.ParseInt(text, base, bits) })
				checkInteger(t, unsigned, text, func() (uint64, error) { return strconv.ParseUint(text, base, bits) })
				want, ok := new(big.Int).SetString(text, base)
				if got, err := huge.read(t, text); (err == nil) != ok || ok != huge.whole.MatchString(text) || ok && got.Cmp(want) != 0 {
					t.Fatalf("big.Int %q in base %d = %v, %v", text, base, got, err)
				}
			}
		}
	}
}

func checkInteger[T int64 | uint64](t *testing.T, s subject[T], text string, std func() (T, error)) {
	t.Helper()
	got, err := s.read(t, text)
	want, wantErr := std()
	if (err == nil) != (wantErr == nil) || err == nil && got != want || errors.Is(err, strconv.ErrSyntax) == s.whole.MatchString(text) {
		t.Fatalf("%s on %q = %v, %v; want %v, %v", s.Pattern(), text, got, err, want, wantErr)
	}
}

func TestBigIntLimit(t *testing.T) {
	c := must(BigInt(""))
	n := must(c.Parse(strings.Repeat("9", maxBigDigits)))
	if _, err := c.Append(nil, n.Add(n, n)); !errors.Is(err, strconv.ErrRange) {
		t.Errorf("Append beyond the limit: %v", err)
	}
	if _, err := c.Parse(n.String()); !errors.Is(err, strconv.ErrRange) || len(err.Error()) > 200 {
		t.Errorf("Parse beyond the limit: %v", err)
	}
}

func TestFloatAgreesWithStrconv(t *testing.T) {
	r := seeded()
	for _, bits := range []int{32, 64} {
		s := newSubject(Float(bits))
		for range 10000 {
			text := strconv.FormatFloat(r.NormFloat64()*math.Pow10(r.IntN(30)-10), pick[byte](r, 'f', 'f', 'e'), r.IntN(18), 64)
			text = mutate(r, text, "09.eE+-_")
			got, err := s.read(t, text)
			want, wantErr := strconv.ParseFloat(text, bits)
			valid := wantErr == nil && !strings.Contains(text, "_")
			if (err == nil) != valid || valid && math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("float%d %q = %v, %v; want %v, %v", bits, text, got, err, want, wantErr)
			}
			if s.whole.MatchString(text) && errors.Is(err, strconv.ErrSyntax) || valid && !s.whole.Match(must(s.Append(nil, got))) {
				t.Fatalf("float%d %q disagrees with the pattern", bits, text)
			}
		}
	}
}

func TestBoolAgreesWithStrconv(t *testing.T) {
	r, s := seeded(), newSubject(Bool())
	for range 2000 {
		text := mutate(r, pick(r, "1", "0", "t", "F", "true", "True", "TRUE", "false", "False", "FALSE"), "tTfFrRe2")
		got, err := s.read(t, text)
		want, wantErr := strconv.ParseBool(text)
		if got != want || (err == nil) != (wantErr == nil) || (err == nil) != s.whole.MatchString(text) {
			t.Fatalf("Parse(%q) = %v, %v", text, got, err)
		}
	}
}

func TestDuration(t *testing.T) {
	for _, c := range []struct {
		format, text string
		want         time.Duration
	}{
		{"s", "0.29", 290 * time.Millisecond},
		{"s", "-.5", -500 * time.Millisecond},
		{"s", "9223372036.854775807", math.MaxInt64},
		{"s", "-9223372036.854775808", math.MinInt64},
		{"ms", "1.000001", time.Millisecond + 1},
		{"us", "+7", 7 * time.Microsecond},
		{"ns", "1.9", 1},
		{"", "0.99999999999999999999h", time.Hour - 1},
	} {
		s := newSubject(must(Duration(c.format)))
		if got, err := s.read(t, c.text); err != nil || got != c.want || !s.whole.MatchString(c.text) {
			t.Errorf("%q as %q = %v, %v; want %v", c.text, c.format, got, err, c.want)
		}
	}
	for format, text := range map[string]string{"s": "9223372036.854775808", "ms": "18446744073709552", "": "9223372036854775808ns9223372036854775808ns"} {
		if got, err := must(Duration(format)).Parse(text); !errors.Is(err, strconv.ErrRange) {
			t.Errorf("%q as %q = %v, %v; want a range error", text, format, got, err)
		}
	}
}

func TestDurationAgreesWithTime(t *testing.T) {
	r, s := seeded(), newSubject(must(Duration("")))
	for range 20000 {
		text := mutate(r, time.Duration(int64(r.Uint64())>>r.IntN(64)).String(), "019.hmsnu-+")
		got, err := s.read(t, text)
		want, wantErr := time.ParseDuration(text)
		// ParseDuration scales fractions in floating point, which can cost a nanosecond.
		if (err == nil) != (wantErr == nil) || (got-want).Abs() > 1 || errors.Is(err, strconv.ErrSyntax) == s.whole.MatchString(text) {
			t.Fatalf("Parse(%q) = %v, %v; want %v, %v", text, got, err, want, wantErr)
		}
	}
}

// A plus sign sends a number the long way.
func TestShortCountsAgreeWithLongOnes(t *testing.T) {
	r := seeded()
	for range 20000 {
		digits := strconv.FormatUint(pick(r, r.Uint64(), math.MaxInt64-1+r.Uint64N(3)), 10)
		digits = digits[:1+r.IntN(len(digits))]
		point := r.IntN(len(digits) + 1)
		text := pick(r, digits, digits[:point]+"."+digits[point:])
		checkPlusSign(t, must(Duration(pick(r, "s", "ms", "us", "ns"))), text)
		checkPlusSign(t, must(Time(pick(r, "unix", "unixmilli", "unixmicro", "unixnano", "%s%2N"), berlin, june2024)), text)
	}
}

func checkPlusSign[T comparable](t *testing.T, c *Codec[T], text string) {
	t.Helper()
	got, err := c.Parse(text)
	if want, wantErr := c.Parse("+" + text); got != want || (err == nil) != (wantErr == nil) {
		t.Fatalf("%q = %v, %v; with a sign %v, %v", text, got, err, want, wantErr)
	}
}
