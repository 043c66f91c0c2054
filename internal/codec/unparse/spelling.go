package unparse

import (
	"iter"
	"math/big"
	"net"
	"net/netip"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file finds another spelling of a value, when the usual one does not fit
// its mark or is read back wrongly.
//
//	\d{3}                5       005        zeroPadded
//	[-+]\d\d             5       +05
//	\d+\.\d{3}           1.5     1.500
//	(?<:hex>[0-9A-F]+)   190     BE
//	[01]                 true    1          alternatives
//	\d+ms                1.5s    1500ms
//	(?<:padded>.{4})     5       "   5"     spacePadded
//
// These functions only propose texts. spell keeps one only if it fits the mark
// and converts to the same value, so a proposal need not suit every format.

const (
	// maxPadding is how far beyond the least that its pattern allows a number
	// is padded. It covers a choice between 1 and 16 hexadecimal digits.
	maxPadding = 16

	// maxDecimals is how many zeros may follow a fraction: enough for nanoseconds.
	maxDecimals = 9

	// maxSpellings is how many spellings that fit are tried in turn, when the text
	// as a whole is misread. Each one multiplies the work of a search, and three
	// allow for two leading zeros, or for spaces on either side.
	maxSpellings = 3
)

// spellings returns the number of options of an opLeaf. Only an integer or a
// column whose width can vary has several: `(\d{1,2})!(\d{1,2})!` must write 1
// and 23 as "0123".
func (in *instr) spellings() int {
	conversion := in.slot.Value.Unmapped().Text
	_, isColumn := conversion.(*plan.Padded)
	canWiden := !in.leaf.nested && !in.leaf.length.IsFixed()
	if canWiden && (isInteger(conversion) || isColumn) {
		return maxSpellings
	}
	return 1
}

func isInteger(text plan.Text) bool {
	switch text.(type) {
	case *plan.Coded[int64], *plan.Coded[uint64], *plan.Coded[*big.Int]:
		return true
	}
	return false
}

func isNumber(text plan.Text) bool {
	switch text := text.(type) {
	case *plan.Coded[float64], *plan.Coded[time.Duration]:
		return true
	case *plan.Padded:
		return isNumber(text.Text)
	}
	return isInteger(text)
}

// respellings yields texts that may mean the same as that of n, the plainest
// first. The caller checks that they do, and that they fit l.
func respellings(n *node, conversion plan.Text, l *leaf) iter.Seq[string] {
	if column, ok := conversion.(*plan.Padded); ok {
		return spacePadded(n, column.Text, l)
	}
	others := alternatives(n, conversion)
	_, isTime := conversion.(*plan.Coded[time.Time])
	return func(yield func(string) bool) {
		other := func(text string) bool { return text == n.text || yield(text) } // skips the usual spelling
		mayBeNumeral := isNumber(conversion) || isTime                           // a Unix time is one
		if mayBeNumeral && !zeroPadded("", n.text, isInteger(conversion), l, other) {
			return
		}
		for _, text := range others {
			if !other(text) {
				return
			}
		}
		if !isInteger(conversion) {
			return
		}
		if integer, ok := integerOf(n.value); ok {
			for _, b := range basePrefixes {
				if !zeroPadded(b.prefix, integer.Text(b.base), true, l, other) {
					return
				}
			}
		}
	}
}

var basePrefixes = []struct {
	prefix string
	base   int
}{{"0x", 16}, {"0o", 8}, {"0b", 2}, {"0X", 16}}

// alternatives returns the other words and notations for the value of n.
func alternatives(n *node, conversion plan.Text) (others []string) {
	switch conversion.(type) {
	case *plan.Coded[bool]:
		if n.value.Bool() {
			return []string{"1", "t", "T", "True", "TRUE"}
		}
		return []string{"0", "f", "F", "False", "FALSE"}
	case *plan.Coded[float64]:
		for _, notation := range []byte("feE") {
			others = append(others, strconv.FormatFloat(n.value.Float(), notation, -1, n.value.Type().Bits()))
		}
		word := strings.TrimPrefix(n.text, "+") // Inf or NaN
		return append(others, word, strings.ToLower(word), strings.ToUpper(word), word+"inity")
	case *plan.Coded[time.Duration]:
		for _, unit := range durationUnits {
			others = append(others, strconv.FormatFloat(float64(n.value.Int())/float64(unit.length), 'f', -1, 64)+unit.name)
		}
		return others
	case *plan.Coded[int64], *plan.Coded[uint64]:
		bytes, _ := integerOf(n.value)
		return sizes(bytes)
	case *plan.Coded[time.Time]:
		return []string{strings.ToUpper(n.text), strings.ToLower(n.text)}
	case *plan.Coded[netip.Addr], *plan.Coded[netip.AddrPort], *plan.Coded[netip.Prefix], *plan.Coded[net.IP], plan.Encoded:
		return []string{strings.ToUpper(n.text)}
	case *plan.Coded[net.HardwareAddr]:
		dashed := strings.ReplaceAll(n.text, ":", "-")
		return []string{strings.ToUpper(n.text), dashed, strings.ToUpper(dashed)}
	}
	return nil
}

// integerOf returns v as a big.Int, if it is of an integer kind or a big.Int itself.
func integerOf(v reflect.Value) (n *big.Int, ok bool) {
	switch {
	case v.CanInt():
		return big.NewInt(v.Int()), true
	case v.CanUint():
		return new(big.Int).SetUint64(v.Uint()), true
	}
	n, ok = v.Addr().Interface().(*big.Int)
	return n, ok
}

// sizes returns a number of bytes by itself, and in each unit that divides it:
// "2048", "2K", "2 K", "2Ki" and so on.
func sizes(bytes *big.Int) []string {
	texts := []string{bytes.String()}
	add := func(unit *big.Int, names ...string) {
		if n, rest := new(big.Int).QuoRem(bytes, unit, new(big.Int)); rest.Sign() == 0 {
			for _, name := range names {
				texts = append(texts, n.String()+name, n.String()+" "+name)
			}
		}
	}
	const letters = "KMGTPE"
	for power := int64(len(letters)); power > 0; power-- {
		letter := letters[power-1 : power]
		add(big.NewInt(1<<(10*power)), letter, letter+"i", letter+"iB")
		add(new(big.Int).Exp(big.NewInt(1000), big.NewInt(power), nil), letter+"B", strings.ToLower(letter)+"B")
	}
	add(big.NewInt(1), "B")
	return texts
}

// spacePadded yields the spellings of n with spaces to fill a column. They go
// before a number and after other text, and failing that on the other side.
func spacePadded(n *node, conversion plan.Text, l *leaf) iter.Seq[string] {
	return func(yield func(string) bool) {
		pad := func(text string) bool {
			length := utf8.RuneCountInString(text)
			widths := []int{l.length.Least, l.length.Most}
			if l.length.Most == count.Many {
				widths[1] = max(length, l.length.Least) + 1
			}
			for _, width := range slices.Compact(widths) {
				spaces := strings.Repeat(" ", max(width-length, 0))
				usual, unusual := text+spaces, spaces+text
				if isNumber(conversion) && strings.ContainsAny(text, "0123456789") { // an enum has a word
					usual, unusual = unusual, usual
				}
				if usual != n.text && (!yield(usual) || !yield(unusual)) {
					return false
				}
			}
			return true
		}
		if pad(n.text) {
			respellings(n, conversion, l)(pad)
		}
	}
}

var durationUnits = []struct {
	name   string
	length time.Duration
}{{"h", time.Hour}, {"m", time.Minute}, {"s", time.Second}, {"ms", time.Millisecond}, {"us", time.Microsecond}, {"ns", 1}}

// zeroPadded yields a numeral, after a prefix such as 0x, with more zeros, a plus
// sign or capitals, in every length that l may match. It reports whether yield wants more.
func zeroPadded(prefix, text string, integer bool, l *leaf, yield func(string) bool) bool {
	signs := []string{"", "+"}
	digits, negative := strings.CutPrefix(text, "-")
	if negative {
		signs = []string{"-"}
	}
	cases := []string{digits}
	decimals, point := 0, "" // the most zeros that may follow, and what must come before them
	switch upper := strings.ToUpper(digits); {
	case integer && upper != digits:
		cases = append(cases, upper)
	case integer: // it has no letter, and takes no decimals
	case strings.Trim(digits, "0123456789.,") != "": // not a plain numeral: 1h30m, say
		return true
	case strings.Contains(digits, "."):
		decimals = maxDecimals
	default:
		decimals, point = maxDecimals, "."
	}
	shortest := max(len(prefix)+len(text), l.length.Least)
	for length := shortest; length <= min(shortest+maxPadding, l.length.Most); length++ {
		for _, sign := range signs {
			for zeros := decimals; zeros >= 0; zeros-- {
				tail := ""
				if zeros > 0 {
					tail = point + strings.Repeat("0", zeros)
				}
				lead := length - len(sign) - len(prefix) - len(digits) - len(tail)
				for _, digits := range cases {
					if lead >= 0 && !yield(sign+prefix+strings.Repeat("0", lead)+digits+tail) {
						return false
					}
				}
			}
		}
	}
	return true
}

// spell returns a spelling of n that fits l, after skipping so many that do. With
// it come the slots of its nested marks, as from match.
//
// A plus sign is only for a pattern that needs one. If it served to end the number
// before it, as in "1+2", it would pass for a sum.
func (s *search) spell(l *leaf, n *node, skip int) (text string, funcs []compile.Func, ok bool) {
	funcs, usualFits := s.match(l, n.text)
	if usualFits {
		if skip == 0 {
			return n.text, funcs, true
		}
		skip--
	}
	plusIsNeedless := usualFits
	for text := range respellings(n, n.slot.Value.Unmapped().Text, l) {
		hasPlus := strings.HasPrefix(strings.TrimLeft(text, " "), "+")
		if hasPlus && plusIsNeedless {
			continue
		}
		if funcs, ok := s.match(l, text); ok && n.isMeantBy(text) {
			if skip == 0 {
				return text, funcs, true
			}
			skip--
			plusIsNeedless = plusIsNeedless || !hasPlus
		}
	}
	return "", nil, false
}

// isMeantBy reports whether text converts to the value of n, which is a leaf.
func (n *node) isMeantBy(text string) bool {
	if text == n.text {
		return true
	}
	v := n.slot.Value.Unmapped()
	meant := read(v, text)
	if !meant.IsValid() {
		return false
	}
	if same := reflect.DeepEqual(meant.Interface(), n.value.Interface()); same || v.Kind == plan.Char {
		return same
	}
	// Values can be equal but not deeply so, as two times with their own Locations are.
	usual, err := v.Text.Append(nil, meant)
	return err == nil && string(usual) == n.text
}
