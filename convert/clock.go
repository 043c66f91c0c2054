package convert

import (
	"math"
	"strconv"
	"strings"
	"time"
)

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
	n := uint64(v)
	if v < 0 {
		dst, n = append(dst, '-'), -n
	}
	const second = uint64(time.Second)
	seconds := n / second
	dst = strconv.AppendUint(dst, seconds/3600, 10)
	dst = appendPadded(append(dst, ':'), seconds/60%60, 2)
	dst = appendPadded(append(dst, ':'), seconds%60, 2)
	return appendFraction(dst, '.', n%second, second), nil
}
