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
	"github.com/tyre/tyre/internal/typing/plan"
)

const (
	// maxPadding is how far beyond the least that its pattern allows a number
	// is padded. It covers a choice between 1 and 16 hexadecimal digits.
	maxPadding = 16

	// maxDecimals is how many zeros may follow a fraction: enough for nanoseconds.
	maxDecimals = 9
)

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
		return columns(n, column.Text, l)
	}
	others := alternatives(n, conversion)
	_, isTime := conversion.(*plan.Coded[time.Time])
	return func(yield func(string) bool) {
		other := func(text string) bool { return text == n.text || yield(text) }
		if (isNumber(conversion) || isTime) && !zeroPadded("", n.text, isInteger(conversion), l, other) {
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
		count, _ := integerOf(n.value)
		return sizes(count)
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

// integerOf returns the value of an integer type.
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

// sizes returns a count as a plain number, and in each unit of bytes that divides it.
func sizes(count *big.Int) []string {
	texts := []string{count.String()}
	add := func(unit *big.Int, names ...string) {
		if n, rest := new(big.Int).QuoRem(count, unit, new(big.Int)); rest.Sign() == 0 {
			for _, name := range names {
				texts = append(texts, n.String()+name, n.String()+" "+name)
			}
		}
	}
	for power := int64(6); power > 0; power-- {
		letter := " KMGTPE"[power : power+1]
		add(big.NewInt(1<<(10*power)), letter, letter+"i", letter+"iB")
		add(new(big.Int).Exp(big.NewInt(1000), big.NewInt(power), nil), letter+"B", strings.ToLower(letter)+"B")
	}
	add(big.NewInt(1), "B")
	return texts
}

// columns yields the spellings of n with spaces to fill the leaf: before a
// number and after other text, or else the other way round.
func columns(n *node, conversion plan.Text, l *leaf) iter.Seq[string] {
	return func(yield func(string) bool) {
		pad := func(text string) bool {
			length := utf8.RuneCountInString(text)
			widths := []int{l.least, l.most}
			if l.most == never {
				widths[1] = max(length, l.least) + 1
			}
			for _, width := range slices.Compact(widths) {
				spaces := strings.Repeat(" ", max(width-length, 0))
				usual, unusual := text+spaces, spaces+text
				if isNumber(conversion) && !isWord(text) {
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

// isWord reports whether the text of an integer is that of an enum.
func isWord(text string) bool { return !strings.ContainsAny(text, "0123456789") }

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
	cases, decimals, point := []string{digits}, 0, ""
	switch upper := strings.ToUpper(digits); {
	case integer && upper != digits:
		cases = append(cases, upper)
	case integer:
	case strings.Trim(digits, "0123456789.,") != "":
		return true
	case strings.Contains(digits, "."):
		decimals = maxDecimals
	default:
		decimals, point = maxDecimals, "."
	}
	shortest := max(len(prefix)+len(text), l.least)
	for length := shortest; length <= min(shortest+maxPadding, l.most); length++ {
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

// spell returns the spelling of n that fits l, after skipping some that do. A
// plus sign is only for a pattern that needs one: as a way to end the number
// before it, in "1+2", it would pass for a sum.
func (s *search) spell(l *leaf, n *node, skip int) (text string, funcs []compile.Func, ok bool) {
	signless := false // some spelling fits without a plus sign
	if funcs, ok = s.match(l, n.text); ok {
		if skip == 0 {
			return n.text, funcs, true
		}
		skip, signless = skip-1, true
	}
	for text := range respellings(n, n.slot.Value.Unmapped().Text, l) {
		hasPlus := strings.HasPrefix(strings.TrimLeft(text, " "), "+")
		if hasPlus && signless {
			continue
		}
		if funcs, ok := s.match(l, text); ok && n.isMeantBy(text) {
			if skip == 0 {
				return text, funcs, true
			}
			skip, signless = skip-1, signless || !hasPlus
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
	usual, err := v.Text.Append(nil, meant) // equal times, for one, need not be alike
	return err == nil && string(usual) == n.text
}
