package convert

import (
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Duration returns the codec for durations. The format "" is the spelling of
// [time.ParseDuration]; "s", "ms", "us" and "ns" are a bare number of that unit,
// with an optional sign and fraction; "clock" is H:MM:SS or M:SS, with any number
// in first place and a fraction after a point or a comma. Fractions are exact to the nanosecond, and
// what is finer is dropped.
func Duration(format string) (*Codec[time.Duration], error) {
	switch format {
	case "":
		const pattern = signPattern + `(?:(?:(?:\d+(?:\.\d*)?|\.\d+)(?:ms?|[hs]|[nuµμ]s))+|0)`
		return &Codec[time.Duration]{
			pattern: pattern,
			domain:  pattern,
			parse:   parseDuration,
			append:  func(dst []byte, v time.Duration) ([]byte, error) { return append(dst, v.String()...), nil },
		}, nil
	case "s", "ms", "us", "ns":
		return bareDuration(unitOf(format)), nil
	case "clock":
		return clockCodec, nil
	}
	return nil, unknownFormat(format, "time.Duration", "s", "ms", "us", "ns", "clock")
}

// unitOf returns the nanoseconds in the named unit, or 0.
func unitOf(name string) uint64 {
	switch name {
	case "h":
		return uint64(time.Hour)
	case "m":
		return uint64(time.Minute)
	case "s":
		return uint64(time.Second)
	case "ms":
		return uint64(time.Millisecond)
	case "us", "µs", "μs":
		return uint64(time.Microsecond)
	case "ns":
		return 1
	}
	return 0
}

// A decimal is the digits before and after a point. One side may be empty.
type decimal struct{ whole, fraction string }

// bareDomain is what signedDecimal accepts.
const bareDomain = signPattern + `(?:\d+\.?\d*|\.\d+)`

func cutDecimal(s string) (d decimal, rest string, ok bool) {
	end := skipDigits(s, 0)
	d.whole = s[:end]
	if end < len(s) && s[end] == '.' {
		end = skipDigits(s, end+1)
		d.fraction = s[len(d.whole)+1 : end]
	}
	return d, s[end:], d.whole != "" || d.fraction != ""
}

func signedDecimal(s string) (d decimal, negative, ok bool) {
	s, negative = cutSign(s)
	d, s, ok = cutDecimal(s)
	return d, negative, ok && s == ""
}

// times returns d×unit rounded down, and whether that is at most limit.
func (d decimal) times(unit, limit uint64) (uint64, bool) {
	whole, short := shortDecimal(d.whole)
	if !short && d.whole != "" {
		var err error
		whole, err = magnitude(d.whole, 10, limit)
		if err != nil {
			return 0, false
		}
	}
	// Long multiplication from the last digit is exact for any number of them.
	var part uint64
	for i := len(d.fraction) - 1; i >= 0; i-- {
		part = (uint64(d.fraction[i]-'0')*unit + part) / 10
	}
	hi, lo := bits.Mul64(whole, unit)
	n, carry := bits.Add64(lo, part, 0)
	return n, hi|carry == 0 && n <= limit
}

// shortNanos reads an unsigned count of a unit that has 10^places nanoseconds, if
// the result is whole and fits an int64. Any other number is left to decimal.times.
func shortNanos(s string, places int) (int64, bool) {
	n, decimals, ok := shortDigits(s)
	if !ok || decimals > places {
		return 0, false
	}
	high, nanos := bits.Mul64(n, powersOfTen[places-decimals])
	return int64(nanos), high == 0 && nanos <= math.MaxInt64
}

func parseDuration(s string) (time.Duration, error) {
	rest, negative := cutSign(s)
	if rest == "0" {
		return 0, nil
	}
	limit := signedLimit(math.MaxInt64, negative)
	var total uint64
	inRange := true
	for {
		d, after, ok := cutDecimal(rest)
		end := 0
		for end < len(after) && !isDigit(after[end]) && after[end] != '.' {
			end++
		}
		unit := unitOf(after[:end])
		if !ok || unit == 0 {
			return 0, syntaxError(s, "a duration such as 1h30m or 0.25s")
		}
		n, ok := d.times(unit, limit-total)
		inRange = inRange && ok // go on, since a misspelling further on is the better error
		total += n
		rest = after[end:]
		if rest == "" {
			break
		}
	}
	if !inRange {
		return 0, rangeError(s, "time.Duration")
	}
	return time.Duration(withSign(total, negative)), nil
}

func bareDuration(unit uint64) *Codec[time.Duration] {
	places := slices.Index(powersOfTen[:], unit)
	return &Codec[time.Duration]{
		pattern: signPattern + decimalPattern,
		domain:  bareDomain,
		parse: func(s string) (time.Duration, error) {
			if nanos, ok := shortNanos(s, places); ok {
				return time.Duration(nanos), nil
			}
			d, negative, ok := signedDecimal(s)
			if !ok {
				return 0, syntaxError(s, "a decimal number without unit or exponent")
			}
			n, ok := d.times(unit, signedLimit(math.MaxInt64, negative))
			if !ok {
				return 0, rangeError(s, "time.Duration")
			}
			return time.Duration(withSign(n, negative)), nil
		},
		append: func(dst []byte, v time.Duration) ([]byte, error) {
			dst, n := appendSign(dst, v)
			return appendFraction(strconv.AppendUint(dst, n/unit, 10), '.', n%unit, unit), nil
		},
	}
}

// The first number may be of any size: ps writes 125:07 for two hours and five minutes.
const clockPattern = signPattern + `\d+:[0-5]\d(?::[0-5]\d)?(?:[.,]\d+)?`

var clockCodec = &Codec[time.Duration]{pattern: clockPattern, domain: clockPattern, parse: parseClock, append: appendClock}

// parseClock reads H:MM:SS or M:SS.
func parseClock(s string) (time.Duration, error) {
	const noun = "a duration such as 1:02:03 or 2:03.5"
	rest, negative := cutSign(s)
	end := skipDigits(rest, 0)
	first, rest := decimal{whole: rest[:end]}, rest[end:]

	unit := uint64(time.Second) // of the first number
	var below uint64            // the nanoseconds that follow it
	for unit < uint64(time.Hour) && len(rest) >= 3 && rest[0] == ':' && rest[1]-'0' <= 5 && isDigit(rest[2]) {
		sixtieths := uint64(rest[1]-'0')*10 + uint64(rest[2]-'0')
		unit, below, rest = unit*60, below*60+sixtieths*uint64(time.Second), rest[3:]
	}
	if len(rest) > 1 && strings.IndexByte(".,", rest[0]) >= 0 && skipDigits(rest, 1) == len(rest) {
		fraction, _ := decimal{fraction: rest[1:]}.times(uint64(time.Second), math.MaxInt64)
		below, rest = below+fraction, ""
	}
	if first.whole == "" || unit == uint64(time.Second) || rest != "" {
		return 0, syntaxError(s, noun)
	}
	n, ok := first.times(unit, signedLimit(math.MaxInt64, negative)-below)
	if !ok {
		return 0, rangeError(s, "time.Duration")
	}
	return time.Duration(withSign(n+below, negative)), nil
}

func appendClock(dst []byte, v time.Duration) ([]byte, error) {
	dst, n := appendSign(dst, v)
	const second = uint64(time.Second)
	seconds := n / second
	dst = strconv.AppendUint(dst, seconds/3600, 10)
	dst = appendPadded(append(dst, ':'), seconds/60%60, 2)
	dst = appendPadded(append(dst, ':'), seconds%60, 2)
	return appendFraction(dst, '.', n%second, second), nil
}

// appendFraction appends point and the decimals of n/unit, or nothing if n is
// zero. The unit is a power of ten above n.
func appendFraction(dst []byte, point byte, n, unit uint64) []byte {
	if n != 0 {
		dst = append(dst, point)
	}
	for ; n != 0; n %= unit {
		unit /= 10
		dst = append(dst, '0'+byte(n/unit))
	}
	return dst
}

// appendPadded appends the last width decimal digits of n.
func appendPadded(dst []byte, n uint64, width int) []byte {
	for i := width - 1; i >= 0; i-- {
		dst = append(dst, '0'+byte(n/powersOfTen[i]%10))
	}
	return dst
}
