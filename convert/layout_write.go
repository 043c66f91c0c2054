package convert

import (
	"strconv"
	"time"
)

// format is like t.AppendFormat, but writes every digit of a fraction wherever
// scan would read it: "15:04:05" gives 10:00:00.25. It finds the date and the
// clock once, for all elements, and leaves the rare ones to package time.
func (l *layout) format(dst []byte, t time.Time) []byte {
	_, offset := t.Zone()
	wall := time.Unix(t.Unix()+int64(offset), 0).UTC()
	year, month, day := wall.Date()
	hour, minute, second := wall.Clock()
	numbers := [...]int{kindYear: year, kindMonth: int(month), kindDay: day, kindHour: hour, kindMinute: minute, kindSecond: second}
	if l.has(kindYearDay) {
		numbers[kindYearDay] = wall.YearDay()
	}
	nsec := uint64(t.Nanosecond())
	for i := range l.elements {
		switch e := &l.elements[i]; {
		case e.twoDigits:
			n := uint8(numbers[e.kind])
			dst = append(dst, '0'+n/10, '0'+n%10)
		case e.kind.isText() && len(e.text) == 1:
			dst = append(dst, e.text[0])
		case e.kind.isText():
			dst = appendShort(dst, e.text)
		case e.kind.isNumber() && 0 <= year && year <= 9999:
			dst = e.appendNumber(dst, uint(numbers[e.kind]))
		case e.kind == kindMonthName:
			dst = appendShort(dst, e.names[month-1])
		case e.kind == kindFraction:
			dst = appendDecimals(append(dst, e.text[0]), nsec, e.width)
		case e.kind == kindOptionalFraction:
			dst = appendFraction(dst, e.points[0], nsec, 1e9)
		case e.kind == kindDecimals && e.unpadded: // %-L
			dst = strconv.AppendUint(dst, nsec/powersOfTen[9-e.width], 10)
		case e.kind == kindDecimals && e.short && nsec%powersOfTen[9-e.width] != 0: // %f reads nine digits, though it usually has six
			dst = appendDecimals(dst, nsec, 9)
		case e.kind == kindDecimals:
			dst = appendDecimals(dst, nsec, e.width)
		case e.kind == kindOffset && isUsualOffset(offset):
			dst = e.appendOffset(dst, offset/60)
		default:
			dst = t.AppendFormat(dst, e.text)
		}
	}
	return dst
}

// appendShort is append for texts of a few bytes, which a loop copies sooner than a call.
func appendShort(dst []byte, s string) []byte {
	for i := range len(s) {
		dst = append(dst, s[i])
	}
	return dst
}

// appendNumber writes the part of a time that e stands for, whose value is n.
func (e *element) appendNumber(dst []byte, n uint) []byte {
	if e.is12Hour() {
		n = (n+11)%12 + 1
	}
	start := len(dst)
	switch e.width {
	case 4:
		dst = append(dst, '0'+byte(n/1000), '0'+byte(n/100%10))
	case 3:
		dst = append(dst, '0'+byte(n/100))
	}
	dst = append(dst, '0'+byte(n/10%10), '0'+byte(n%10))
	if e.dropsZeros() {
		for len(dst) > start+1 && dst[start] == '0' {
			dst = append(dst[:start], dst[start+1:]...)
		}
	}
	for i := start; i < start+e.pad && dst[i] == '0'; i++ {
		dst[i] = ' '
	}
	return dst
}

// appendOffset writes an offset of less than a day, such as "Z", "+01" or "-03:30".
func (e *element) appendOffset(dst []byte, minutes int) []byte {
	if minutes == 0 && e.text[0] == 'Z' {
		return append(dst, 'Z')
	}
	sign := byte('+')
	if minutes < 0 {
		sign, minutes = '-', -minutes
	}
	dst = append(dst, sign)
	parts := [...]int{minutes / 60, minutes % 60, 0}
	for i, part := 1, 0; i < len(e.text); i, part = i+2, part+1 {
		if e.text[i] == ':' {
			dst = append(dst, ':')
			i++
		}
		dst = append(dst, '0'+byte(parts[part]/10), '0'+byte(parts[part]%10))
	}
	return dst
}

// appendDecimals writes the first width decimals of nsec nanoseconds.
func appendDecimals(dst []byte, nsec uint64, width int) []byte {
	digits := min(width, 9)
	dst = appendPadded(dst, nsec/powersOfTen[9-digits], digits)
	for range width - digits {
		dst = append(dst, '0')
	}
	return dst
}

// spellsOutSeconds reports whether l has every part of a time down to the second,
// and its offset, in a fixed width: 02/Jan/2006:15:04:05 -0700 has. Then all its
// texts are cut in the same places, so one that reads back speaks for the others.
func (l *layout) spellsOutSeconds() bool {
	for _, e := range l.elements {
		varies := e.kind.isNumber() && (e.dropsZeros() || e.pad > 0) || e.kind == kindDecimals || e.kind == kindZoneName
		loses := e.kind == kindYear && e.width < 4 || e.is12Hour() || e.kind == kindOffset && len(e.text) < len("-0700")
		if varies || loses || e.kind == kindMeridiem || e.kind == kindYearDay {
			return false
		}
	}
	// No two parts of the sample are equal, and none is zero, so a part that l lacks is missed.
	var got fields
	want := fields{number: [...]int{kindYear: 1987, kindMonth: 11, kindDay: 23, kindHour: 14, kindMinute: 35, kindSecond: 46}, offset: 5400}
	sample := time.Date(1987, 11, 23, 14, 35, 46, 0, time.FixedZone("", want.offset))
	return l.scan(string(l.format(nil, sample)), &got) == nil && got == want
}

// isUsualOffset reports whether an offset in seconds is whole minutes, and less than a day.
func isUsualOffset(offset int) bool { return offset%60 == 0 && max(offset, -offset) < secondsPerDay }

// isWholeSecond reports whether t has no fraction, and has a year of four digits
// and a usual offset.
func isWholeSecond(t time.Time) bool {
	_, offset := t.Zone()
	wall := t.Unix() + int64(offset)
	return t.Nanosecond() == 0 && isUsualOffset(offset) && minUnix <= wall && wall <= maxUnix
}
