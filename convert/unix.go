package convert

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
)

// This file reads a time that is a count since 1970. As "unix", 1709632800.25 is
// 10:00:00.25 UTC on 5 March 2024, and so is 1709632800250 as "unixmilli".

// unixPlaces gives, for each format, the decimal places by which its unit is
// finer than a second.
var unixPlaces = map[string]int{"unix": 0, "unixmilli": 3, "unixmicro": 6, "unixnano": 9}

// Unix times cover the years 0 to 9999, as layouts do. That also exposes a
// present-day count of milliseconds read as seconds.
const (
	minUnix = -62167219200
	maxUnix = 253402300799
)

// scientificDecimal reads a large number as C's %e writes it: 2.385642157e+09.
func scientificDecimal(s string) (d decimal, negative, ok bool) {
	mantissa, exponent, _ := strings.Cut(s, "e+")
	d, negative, ok = signedDecimal(mantissa)
	shift, isNumber := shortDecimal(exponent)
	if !ok || !isNumber || len(exponent) != 2 {
		return d, negative, false
	}
	fraction := d.fraction + strings.Repeat("0", int(shift))
	return decimal{d.whole + fraction[:shift], fraction[shift:]}, negative, true
}

// unixTime returns the codec for a count of units that are so many decimal places
// finer than a second. The format names it in errors.
func unixTime(format string, places int, loc *time.Location) *Codec[time.Time] {
	span := format + " time, which covers the years 0 to 9999"
	unit := powersOfTen[9-places]
	c := &Codec[time.Time]{
		pattern: signPattern + decimalPattern,
		domain:  bareDomain + `(?:e\+\d\d)?`,
		parse: func(s string) (time.Time, error) {
			if nanos, ok := shortNanos(s, 9-places); ok {
				return time.Unix(0, nanos).In(loc), nil
			}
			d, negative, ok := signedDecimal(s)
			if !ok {
				d, negative, ok = scientificDecimal(s)
			}
			if !ok {
				return time.Time{}, syntaxError(s, "a "+format+" time, which is a decimal number")
			}
			// Splitting the digits lets unixnano reach beyond an int64.
			split := max(len(d.whole)-places, 0)
			sec, ok := decimal{whole: d.whole[:split]}.times(1, maxUnix)
			nsec, _ := decimal{d.whole[split:], d.fraction}.times(unit, 1e9)
			t := time.Unix(withSign(sec, negative), withSign(nsec, negative))
			if !ok || t.Unix() < minUnix {
				return time.Time{}, rangeError(s, span)
			}
			return t.In(loc), nil
		},
		append: func(dst []byte, v time.Time) ([]byte, error) {
			sec, nsec := v.Unix(), uint64(v.Nanosecond())
			if sec < minUnix || sec > maxUnix {
				return dst, rangeError(v.Format(time.RFC3339Nano), span)
			}
			if sec < 0 {
				dst, sec = append(dst, '-'), -sec
				if nsec != 0 {
					sec, nsec = sec-1, 1e9-nsec
				}
			}
			if sec == 0 {
				dst = strconv.AppendUint(dst, nsec/unit, 10)
			} else {
				dst = appendPadded(strconv.AppendInt(dst, sec, 10), nsec/unit, places)
			}
			return appendFraction(dst, '.', nsec%unit, unit), nil
		},
	}
	c.dated = dates.Hold(&dates.Layout{HasYear: true, HasZone: true, Location: loc, Parse: c.parse})
	return c
}

// epochTime returns the codec for %s, alone or before a fraction, and nil for any other layout.
func epochTime(format string, loc *time.Location) *Codec[time.Time] {
	rest, ok := strings.CutPrefix(format, "%s")
	if ok && rest == "" {
		return unixTime("unix", 0, loc)
	}
	rest, hasPoint := strings.CutPrefix(rest, ".")
	rest, hasDirective := strings.CutPrefix(rest, "%")
	fraction := directives[rest]
	if !ok || !hasDirective || fraction.kind != kindDecimals || fraction.unpadded {
		return nil
	}
	if !hasPoint { // %s%3N counts milliseconds
		return unixTime("unix", fraction.width, loc)
	}
	// %s.%f is read as "unix" is, but always written with its point and six decimals or more.
	c := unixTime("unix", 0, loc)
	appendShortest := c.append
	c.pattern = signPattern + `\d+\.\d+`
	c.append = func(dst []byte, v time.Time) ([]byte, error) {
		out, err := appendShortest(dst, v)
		if err != nil {
			return dst, err
		}
		if v.Nanosecond() == 0 {
			out = append(out, '.')
		}
		for end := len(dst) + slices.Index(out[len(dst):], '.') + 1 + fraction.width; len(out) < end; {
			out = append(out, '0')
		}
		return out, nil
	}
	return c
}
