package convert

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

const signPattern = `[-+]?`

// A notation is one way to spell integers, apart from their sign.
type notation struct {
	pattern string
	noun    string // with its article, for "is not ..."
	base    int    // if a text is nothing but digits, and otherwise 0

	// read fails with strconv.ErrSyntax, or with strconv.ErrRange above limit.
	read  func(s string, limit uint64) (uint64, error)
	write func(dst []byte, n uint64) []byte
}

// notations has the formats of integers, by name.
var notations = map[string]notation{
	"":               radixNotation(10, `\d+`, "a decimal integer"),
	"hex":            radixNotation(16, `[0-9A-Fa-f]+`, "a hexadecimal integer"),
	"octal":          radixNotation(8, `[0-7]+`, "an octal integer"),
	"binary":         radixNotation(2, `[01]+`, "a binary integer"),
	"prefixed":       prefixedNotation,
	"grouped":        groupedNotation,
	"size":           sizeNotation,
	"size:truncated": truncatedSizeNotation,
	"truncated":      truncatedNotation,
}

func radixNotation(base int, pattern, noun string) notation {
	return notation{
		pattern: pattern, noun: noun, base: base,
		read:  func(s string, limit uint64) (uint64, error) { return magnitude(s, base, limit) },
		write: func(dst []byte, n uint64) []byte { return strconv.AppendUint(dst, n, base) },
	}
}

// A leading zero is refused, since 017 is 15 to C and Go, and 17 to others.
var prefixedNotation = notation{
	pattern: `(?:0[Xx][0-9A-Fa-f]+|0[BObo]\d+|\d+)`,
	noun:    "an integer such as 42, 0x1f, 0o17 or 0b101",
	read: func(s string, limit uint64) (uint64, error) {
		digits, base := cutBase(s)
		return magnitude(digits, base, limit)
	},
	write: func(dst []byte, n uint64) []byte { return strconv.AppendUint(dst, n, 10) },
}

var truncatedNotation = notation{
	pattern: `(?:\d+(?:\.\d*)?|\.\d+)`,
	noun:    "a number such as 42 or 1.9",
	read: func(s string, limit uint64) (uint64, error) {
		whole, fraction, _ := strings.Cut(s, ".")
		switch {
		case skipDigits(fraction, 0) < len(fraction):
			return 0, strconv.ErrSyntax
		case whole == "" && fraction != "":
			return 0, nil
		}
		return magnitude(whole, 10, limit)
	},
	write: func(dst []byte, n uint64) []byte { return strconv.AppendUint(dst, n, 10) },
}

// cutBase returns the digits after the prefix of s, and none if that is a bare zero.
func cutBase(s string) (digits string, base int) {
	if len(s) < 2 || s[0] != '0' {
		return s, 10
	}
	switch s[1] {
	case 'x', 'X':
		return s[2:], 16
	case 'o', 'O':
		return s[2:], 8
	case 'b', 'B':
		return s[2:], 2
	}
	return "", 10
}

// digitValue returns the value of a hexadecimal digit, and 16 for any other byte.
func digitValue(c byte) uint64 {
	if isDigit(c) {
		return uint64(c - '0')
	}
	if letter := (c | 0x20) - 'a'; letter < 6 {
		return uint64(letter) + 10
	}
	return 16
}

// shortDecimal reads 1 to 18 decimal digits, which cannot overflow an int64.
func shortDecimal(s string) (n uint64, ok bool) {
	if uint(len(s)-1) >= 18 {
		return 0, false
	}
	for i := range len(s) {
		d := s[i] - '0'
		if d > 9 {
			return 0, false
		}
		n = n*10 + uint64(d)
	}
	return n, true
}

// magnitude reads unsigned digits. Its error is strconv.ErrSyntax or, only if
// all are digits, strconv.ErrRange.
func magnitude(s string, base int, limit uint64) (uint64, error) {
	if s == "" {
		return 0, strconv.ErrSyntax
	}
	var n, overflow uint64
	for i := range len(s) {
		d := digitValue(s[i])
		if d >= uint64(base) {
			return 0, strconv.ErrSyntax
		}
		hi, lo := bits.Mul64(n, uint64(base))
		var carry uint64
		n, carry = bits.Add64(lo, d, 0)
		overflow |= hi | carry
	}
	if overflow != 0 || n > limit {
		return 0, strconv.ErrRange
	}
	return n, nil
}

// numberError words the bare cause that magnitude returns.
func numberError(cause error, s, noun, typeName string) error {
	if cause == strconv.ErrRange {
		return rangeError(s, typeName)
	}
	return syntaxError(s, noun)
}

// signedLimit returns the largest magnitude in a type whose maximum is most.
func signedLimit(most uint64, negative bool) uint64 {
	if negative {
		return most + 1
	}
	return most
}

func withSign(n uint64, negative bool) int64 {
	if negative {
		return int64(-n)
	}
	return int64(n)
}

// appendSign appends a minus if v is negative, and returns the magnitude of v too.
func appendSign[T ~int64 | ~uint64](dst []byte, v T) ([]byte, uint64) {
	if v < 0 {
		return append(dst, '-'), -uint64(v)
	}
	return dst, uint64(v)
}

// Int returns the codec for signed integers of 8, 16, 32 or 64 bits, in one of
// these formats:
//
//	""                   decimal
//	hex, octal, binary   digits in that base, without a prefix
//	prefixed             42, 0x1f, 0o17 or 0b101; not 017, which has two meanings
//	grouped              1,234,567, or 1234567
//	size                 a whole number of bytes: 512, 10KiB, 1.5MB, 2 GB, 4K
//	size:truncated       the same, with any fraction of a byte dropped: 1.1K is 1126
//	truncated            decimal, with any fraction dropped: 1.9 is 1
//	enum=LOW|MID|HIGH    one of the words, which stands for its index
//
// A number may have a sign. Underscores are not accepted.
func Int(bits int, format string) (*Codec[int64], error) { return integer[int64](bits, format) }

// Uint is like [Int] for unsigned integers, which take no sign.
func Uint(bits int, format string) (*Codec[uint64], error) { return integer[uint64](bits, format) }

// integer adds to a notation the sign and the range of a type.
func integer[T int64 | uint64](bits int, format string) (*Codec[T], error) {
	if !slices.Contains([]int{8, 16, 32, 64}, bits) {
		return nil, fmt.Errorf("no integer type has %d bits: use 8, 16, 32 or 64", bits)
	}
	isSigned := ^T(0) < 0
	typeName, sign, most := "uint"+strconv.Itoa(bits), "", uint64(math.MaxUint64)>>(64-bits)
	if isSigned {
		typeName, sign, most = "int"+strconv.Itoa(bits), signPattern, most/2
	}
	if isEnum(format) {
		return enumIndex[T](format, most, typeName)
	}
	spelling, known := notations[format]
	if !known {
		return nil, unknownFormat(format, "an integer", "hex", "octal", "binary", "prefixed", "grouped", "size", "size:truncated", "truncated", enumExample)
	}
	general := func(s string) (T, error) {
		digits, negative := s, false
		if isSigned {
			digits, negative = cutSign(s)
		}
		n, err := spelling.read(digits, signedLimit(most, negative))
		if err != nil {
			noun := spelling.noun
			if !isSigned && (spelling.base != 0 || strings.IndexAny(s, "-+") == 0) {
				noun += " without a sign"
			}
			return 0, numberError(err, s, noun, typeName)
		}
		return T(withSign(n, negative)), nil
	}
	c := &Codec[T]{pattern: sign + spelling.pattern, domain: sign + spelling.pattern, parse: general}
	if format == "" || format == "truncated" {
		c.parse = func(s string) (T, error) {
			if n, ok := shortDecimal(s); ok && n <= most {
				return T(n), nil
			}
			return general(s)
		}
	}
	c.append = func(dst []byte, v T) ([]byte, error) {
		out, n := appendSign(dst, v)
		if n > signedLimit(most, v < 0) {
			return dst, rangeError(string(spelling.write(appendSign(nil, v))), typeName)
		}
		return spelling.write(out, n), nil
	}
	return c, nil
}

// maxBigDigits bounds the cost of each input byte, since big.Int reads digits
// in quadratic time. It admits a 16384-bit key in any base, and a 200,000-bit
// number in decimal.
const maxBigDigits = 1 << 16

// BigInt is like [Int] for integers of up to 65,536 digits. It has no size, truncated or enum.
func BigInt(format string) (*Codec[*big.Int], error) {
	spelling, known := notations[format]
	if !known || strings.HasPrefix(format, "size") || format == "truncated" {
		return nil, unknownFormat(format, "a big.Int", "hex", "octal", "binary", "prefixed", "grouped")
	}
	base := cmp.Or(spelling.base, 10)
	limit := fmt.Sprintf("big.Int, which is limited to %d digits", maxBigDigits)
	return &Codec[*big.Int]{
		pattern: signPattern + spelling.pattern,
		domain:  signPattern + spelling.pattern,
		parse: func(s string) (*big.Int, error) {
			digits, negative := cutSign(s)
			if _, err := spelling.read(digits, math.MaxUint64); err == strconv.ErrSyntax {
				return nil, syntaxError(s, spelling.noun)
			}
			digits, base := strings.ReplaceAll(digits, ",", ""), base
			if format == "prefixed" {
				digits, base = cutBase(digits)
			}
			if len(digits) > maxBigDigits {
				return nil, rangeError(s, limit)
			}
			n, _ := new(big.Int).SetString(digits, base) // the spelling is checked above
			if negative {
				n.Neg(n)
			}
			return n, nil
		},
		append: func(dst []byte, v *big.Int) ([]byte, error) {
			if v == nil {
				return dst, errors.New("a nil *big.Int has no text")
			}
			text := v.Text(base)
			if digits, _ := cutSign(text); len(digits) > maxBigDigits {
				return dst, rangeError(text, limit)
			}
			if format == "grouped" {
				return insertCommas(append(dst, text...), len(dst)), nil
			}
			return append(dst, text...), nil
		},
	}, nil
}
