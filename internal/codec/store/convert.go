package store

import (
	"net/netip"
	"reflect"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/convert"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/swar"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A conversion says how text becomes a value. For the commonest types it holds
// the codec itself, which spares a reflect.Value and two indirect calls.
type conversion struct {
	op   op
	most uint64 // for opDecimal: the greatest value of the type

	strings   *convert.Codec[string]
	ints      *convert.Codec[int64]
	uints     *convert.Codec[uint64]
	floats    *convert.Codec[float64]
	bools     *convert.Codec[bool]
	durations *convert.Codec[time.Duration]
	times     *convert.Codec[time.Time]
	addrs     *convert.Codec[netip.Addr]
}

type op uint8

const (
	opVerbatim op = iota // the string is the text
	opEscaped            // the same, unless it has a backslash
	opString
	opDecimal // ints or uints, in base ten
	opInteger // ints or uints
	opFloat
	opBool
	opDuration
	opTime
	opAddr
	opChar
	opSpan
	opByText // through plan.Text.Set
	opNone   // a Unit, a Frame or a Mapped
)

var (
	wordCodec, _    = convert.String("word")
	escapedCodec, _ = convert.String("escaped")
)

func conversionOf(v *plan.Value, of reflect.Type) conversion {
	switch v.Kind {
	case plan.Char:
		return conversion{op: opChar}
	case plan.Span:
		return conversion{op: opSpan}
	case plan.Unit, plan.Frame, plan.Mapped:
		return conversion{op: opNone}
	}
	// One codec may serve types of several kinds, as that of strings does []byte.
	kind, zero := of.Kind(), reflect.Zero(of)
	switch text := v.Text.(type) {
	case *plan.Coded[string]:
		if kind == reflect.String {
			return stringConversion(text, v.Body)
		}
	case *plan.Coded[int64]:
		if zero.CanInt() {
			return conversion{op: integerOp(text.Decimal), ints: text.Codec, most: 1<<(of.Bits()-1) - 1}
		}
	case *plan.Coded[uint64]:
		if zero.CanUint() {
			return conversion{op: integerOp(text.Decimal), uints: text.Codec, most: 1<<of.Bits() - 1}
		}
	case *plan.Coded[float64]:
		if zero.CanFloat() {
			return conversion{op: opFloat, floats: text.Codec}
		}
	case *plan.Coded[bool]:
		if kind == reflect.Bool {
			return conversion{op: opBool, bools: text.Codec}
		}
	case *plan.Coded[time.Duration]:
		if kind == reflect.Int64 {
			return conversion{op: opDuration, durations: text.Codec}
		}
	case *plan.Coded[time.Time]:
		if of.ConvertibleTo(reflect.TypeFor[time.Time]()) {
			return conversion{op: opTime, times: text.Codec}
		}
	case *plan.Coded[netip.Addr]:
		if of.ConvertibleTo(reflect.TypeFor[netip.Addr]()) {
			return conversion{op: opAddr, addrs: text.Codec}
		}
	}
	return conversion{op: opByText}
}

func integerOp(decimal bool) op {
	if decimal {
		return opDecimal
	}
	return opInteger
}

// stringConversion leaves out what the match of body has checked already.
func stringConversion(text *plan.Coded[string], body *compile.Regex) conversion {
	whiteSpace := charset.Set("\t\n\f\r  ") // as ranges
	switch {
	case text.Verbatim, text.Codec == wordCodec && body != nil && !body.MatchesEmpty() && !canRead(body, whiteSpace):
		return conversion{op: opVerbatim}
	case text.Codec == escapedCodec:
		return conversion{op: opEscaped, strings: text.Codec}
	}
	return conversion{op: opString, strings: text.Codec}
}

// canRead reports whether the text of re may hold a character of set.
func canRead(re *compile.Regex, set charset.Set) bool {
	return set.Overlaps(re.Class) || slices.ContainsFunc(re.Subs, func(sub *compile.Regex) bool { return canRead(sub, set) })
}

// convert sets dst to what v, which is no Frame or Mapped, makes of text. That
// begins at offset in the input.
func (v *value) convert(dst place, text string, offset int) (err error) {
	switch v.op {
	case opByText:
		return v.Text.Set(dst.value(v.of), text)
	case opVerbatim:
		dst.setString(text)
	case opEscaped, opString:
		text, err = v.strings.Parse(text)
		dst.setString(text)
	case opDecimal, opInteger:
		var n uint64
		if v.ints != nil {
			var signed int64
			signed, err = v.ints.Parse(text)
			n = uint64(signed)
		} else {
			n, err = v.uints.Parse(text)
		}
		dst.setInteger(v.size, n)
	case opFloat:
		var x float64
		x, err = v.floats.Parse(text)
		if v.size == 8 {
			*addressOf[float64](dst) = x
		} else {
			*addressOf[float32](dst) = float32(x)
		}
	case opBool:
		*addressOf[bool](dst), err = v.bools.Parse(text)
	case opDuration:
		var d time.Duration
		d, err = v.durations.Parse(text)
		dst.setInteger(v.size, uint64(d))
	case opTime:
		*addressOf[time.Time](dst), err = v.times.Parse(text)
	case opAddr:
		*addressOf[netip.Addr](dst), err = v.addrs.Parse(text)
	case opChar:
		char, _ := utf8.DecodeRuneInString(text)
		dst.setInteger(v.size, uint64(char))
	case opSpan:
		span := dst.value(v.of)
		span.Field(0).SetInt(int64(offset))
		span.Field(1).SetInt(int64(offset + len(text)))
	}
	return err
}

// The rest reads a number of up to eight digits as one word, with no loop, whose
// length the processor would guess wrong. It is in parts so that they are inlined.

// fitsWord reports whether a text has one to eight bytes, and ends at least eight bytes in.
func fitsWord(start, end int) bool { return end >= 8 && uint(end-start-1) < 8 }

// digitsAt returns the values of the digits input[start:end], the last in the
// highest byte, with zeros in front.
func digitsAt(input string, start, end int) uint64 {
	unused := uint(8*(start-end)) % 64
	return (swar.Load(input, end-8) ^ '0'*swar.EachByte) >> unused << unused
}

func areDigits(x uint64) bool { return (x|(x+(0x7F-9)*swar.EachByte))&swar.HighBits == 0 }
