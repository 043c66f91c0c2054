package convert

import (
	"slices"
	"strconv"
	"strings"
)

// groupsPattern takes groups of any length, so that 1,23 is an error and not a
// 1 with ",23" left for whatever follows.
const groupsPattern = `\d+(?:,\d+)*`

var groupedNotation = notation{
	pattern: groupsPattern,
	noun:    "an integer in groups of three, such as 1,234,567",
	read: func(s string, limit uint64) (uint64, error) {
		var buffer [32]byte
		digits, ok := appendUngrouped(buffer[:0], s)
		if !ok {
			return 0, strconv.ErrSyntax
		}
		return magnitude(string(digits), 10, limit)
	},
	write: func(dst []byte, n uint64) []byte { return insertCommas(strconv.AppendUint(dst, n, 10), len(dst)) },
}

// appendUngrouped appends s without its commas, and reports whether they stand
// before every third byte from the end. 0,123 is refused: it has a decimal comma.
func appendUngrouped(dst []byte, s string) ([]byte, bool) {
	grouped := strings.IndexByte(s, ',') >= 0
	if grouped && (s[0] == '0' || s[0] == ',') {
		return dst, false
	}
	for i := range len(s) {
		if isComma := s[i] == ','; isComma != (grouped && (len(s)-i)%4 == 0) {
			return dst, false
		} else if !isComma {
			dst = append(dst, s[i])
		}
	}
	return dst, true
}

// insertCommas groups the whole part of the number that is text[start:].
func insertCommas(text []byte, start int) []byte {
	if text[start] == '-' {
		start++
	}
	end := len(text)
	if point := slices.Index(text[start:], '.'); point >= 0 {
		end = start + point
	}
	for i := end - 3; i > start; i -= 3 {
		text = slices.Insert(text, i, ',')
	}
	return text
}

func groupedFloat(bits int) *Codec[float64] {
	if bits != 32 {
		bits = 64
	}
	const noun = "a number in groups of three, such as 1,234,567.5"
	return &Codec[float64]{
		pattern: signPattern + `(?:` + groupsPattern + `(?:\.\d+)?|\.\d+)`,
		domain:  signPattern + `(?:` + groupsPattern + `\.?\d*|\.\d+)`,
		parse: func(s string) (float64, error) {
			number, negative := cutSign(s)
			whole, fraction, _ := strings.Cut(number, ".")
			var buffer [32]byte
			plain, ok := appendUngrouped(buffer[:0], whole)
			if !ok || skipDigits(string(plain), 0) < len(plain) || skipDigits(fraction, 0) < len(fraction) {
				return 0, syntaxError(s, noun)
			}
			v, err := parseDecimalFloat(string(append(plain, number[len(whole):]...)), bits)
			if err != nil {
				return 0, numberError(err, s, noun, "float"+strconv.Itoa(bits))
			}
			if negative {
				v = -v
			}
			return v, nil
		},
		append: func(dst []byte, v float64) ([]byte, error) {
			if err := checkDecimal(v, bits); err != nil {
				return dst, err
			}
			return insertCommas(strconv.AppendFloat(dst, v, 'f', -1, bits), len(dst)), nil
		},
	}
}
