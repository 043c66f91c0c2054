package convert

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// decimalPattern leaves out a final point, which more often ends a sentence
// than a number.
const decimalPattern = `(?:\d+(?:\.\d+)?|\.\d+)`

// Float returns the codec for float32 if bits is 32, and otherwise for float64.
// The text is decimal, with an optional sign and exponent. Infinities, NaN,
// hexadecimal and underscores are not accepted.
func Float(bits int) *Codec[float64] {
	if bits != 32 {
		bits = 64
	}
	const exponent = `(?:[Ee][-+]?\d+)?`
	typeName := "float" + strconv.Itoa(bits)
	return &Codec[float64]{
		pattern: signPattern + decimalPattern + exponent,
		domain:  bareDomain + exponent,
		parse: func(s string) (float64, error) {
			if bits == 64 {
				if v, ok := shortFloat(s); ok {
					return v, nil
				}
			}
			v, err := parseDecimalFloat(s, bits)
			if err != nil {
				return 0, numberError(err, s, "a decimal number", typeName)
			}
			return v, nil
		},
		append: func(dst []byte, v float64) ([]byte, error) {
			if err := checkDecimal(v, bits); err != nil {
				return dst, err
			}
			notation := byte('f')
			if size := math.Abs(v); size != 0 && (size < 1e-9 || size >= 1e21) {
				notation = 'e'
			}
			return strconv.AppendFloat(dst, v, notation, -1, bits), nil
		},
	}
}

// checkDecimal refuses a v that no decimal text of a float of that size reads as.
func checkDecimal(v float64, bits int) error {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return fmt.Errorf("%v has no decimal text", v)
	}
	if bits == 32 && float64(float32(v)) != v {
		return fmt.Errorf("%v is not a float32", v)
	}
	return nil
}

// FloatFormat is like [Float] in one of these formats:
//
//	""       as Float
//	ieee     also NaN, and Inf or Infinity with an optional sign, in any case
//	grouped  1,234,567.5, or 1234567.5; no exponent
func FloatFormat(bits int, format string) (*Codec[float64], error) {
	switch format {
	case "":
		return Float(bits), nil
	case "ieee":
		return ieeeFloat(Float(bits)), nil
	case "grouped":
		return groupedFloat(bits), nil
	}
	return nil, unknownFormat(format, "a float", "ieee", "grouped")
}

// ieeeFloat adds the values that are not finite to a codec of those that are.
func ieeeFloat(finite *Codec[float64]) *Codec[float64] {
	const words = `[Nn][Aa][Nn]|` + signPattern + `[Ii][Nn][Ff](?:[Ii][Nn][Ii][Tt][Yy])?`
	return &Codec[float64]{
		pattern: `(?:` + finite.pattern + `|` + words + `)`,
		domain:  `(?:` + finite.domain + `|` + words + `)`,
		parse: func(s string) (float64, error) {
			if word, _ := cutSign(s); word != "" && isLetter(word[0]) {
				if v, err := strconv.ParseFloat(s, 64); err == nil {
					return v, nil
				}
				return 0, syntaxError(s, "a decimal number, NaN or Inf")
			}
			return finite.parse(s)
		},
		append: func(dst []byte, v float64) ([]byte, error) {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return strconv.AppendFloat(dst, v, 'g', -1, 64), nil
			}
			return finite.append(dst, v)
		},
	}
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// maxShortDigits is as many as always fit a uint64.
const maxShortDigits = 19

// shortDigits reads a few digits with at most one point: "12.345" is 12345 with 3 decimals.
func shortDigits(s string) (n uint64, decimals int, ok bool) {
	if len(s) > maxShortDigits || s == "" || s == "." {
		return 0, 0, false
	}
	decimals = -1
	for i := range len(s) {
		switch c := s[i]; {
		case isDigit(c):
			n = n*10 + uint64(c-'0')
		case c == '.' && decimals < 0:
			decimals = len(s) - 1 - i
		default:
			return 0, 0, false
		}
	}
	return n, max(decimals, 0), true
}

// shortFloat reads up to 15 digits without sign or exponent. They and their
// scale are both exact in a float64, so one division rounds correctly.
func shortFloat(s string) (float64, bool) {
	n, decimals, ok := shortDigits(s)
	if !ok || len(s) >= len(powersOfTen) {
		return 0, false
	}
	return float64(int64(n)) / float64(int64(powersOfTen[decimals])), true
}

// parseDecimalFloat fails with strconv.ErrSyntax or strconv.ErrRange.
func parseDecimalFloat(s string, bits int) (float64, error) {
	for i := range len(s) {
		if c := s[i]; !isDigit(c) && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			return 0, strconv.ErrSyntax
		}
	}
	v, err := strconv.ParseFloat(s, bits)
	return v, errors.Unwrap(err)
}
