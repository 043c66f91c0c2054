package convert

import (
	"encoding/binary"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/base/swar"
)

// This file makes a fixed layout from a text that has been scanned. It scans the
// text again, to learn where each element begins and ends. For "10:05:59" that
// gives the bytes 99:99:99, and three pairs of digits with the limits 23, 59 and 59.

// A fixedBuilder has the parts of a fixed layout byte by byte, until they are joined into words.
type fixedBuilder struct {
	*fixedLayout
	text              string
	want, mask, slack [maxFixedLength]byte
	pairs             []placedPair
}

// A placedPair is a number of one or two digits, and where to note its place in a pairBuffer.
type placedPair struct {
	first, last, most int
	place             *uint8
}

// fixLayout records how the elements scan text, which is a valid time. It
// returns nil if no fixed layout can stand for them.
func (c *timeCodec) fixLayout(text string) *fixedLayout {
	if c.has(kindYearDay) || c.repeatsField() {
		return nil
	}
	b := fixedBuilder{text: text, fixedLayout: &fixedLayout{
		codec:   c,
		century: placeOfZero, year: placeOfZero, month: placeOfOne, day: placeOfOne,
		hour: placeOfZero, minute: placeOfZero, second: placeOfZero, offsetHour: placeOfZero, offsetMinute: placeOfZero,
		monthName: absent, weekday: absent, sign: absent, fractionAt: absent, ninthDecimal: absent,
	}}
	var f fields
	at := 0
	for i := range c.elements {
		e := &c.elements[i]
		n, _ := e.scan(text[at:], &f)
		apart := b.addElement(e, at, at+n)
		for i := at + apart; i < at+n; i++ {
			b.expect(i, e.kind != kindLiteral && isDigit(text[i]))
		}
		at += n
	}
	if !b.coverWithWords() {
		return nil
	}
	fl := b.fixedLayout
	hasOneOffset := c.has(kindOffset) || fl.zoneName != "" || c.zone.loc == time.UTC && !c.has(kindZoneName)
	if hasOneOffset { // whatever the date, so 1 January 1970 shows it
		epoch, _ := c.inZone(text, 0, &f)
		fl.offset, fl.loc = int(-epoch.Unix()), epoch.Location()
	}
	return fl
}

// repeatsField reports whether two elements give the same field. A fixed layout has
// one place for each.
func (l *layout) repeatsField() bool {
	var seen [kindLiteral + 1]bool
	for _, e := range l.elements {
		k := e.kind
		switch k {
		case kindMonthName:
			k = kindMonth
		case kindOptionalFraction, kindDecimals:
			k = kindFraction
		}
		if seen[k] && !k.isText() {
			return true
		}
		seen[k] = true
	}
	return false
}

// expect makes the byte at i any digit, or else the byte that the text has there.
func (b *fixedBuilder) expect(i int, anyDigit bool) {
	b.want[i], b.mask[i], b.slack[i] = b.text[i], 0xff, 0x7f
	if anyDigit {
		b.want[i], b.slack[i] = '0', 0x7f-9
	}
}

// addElement notes that e takes the text from start to end. It returns how many of
// those bytes, from the first, are checked apart and not by the words: one for
// +0200, and three for Mar.
func (b *fixedBuilder) addElement(e *element, start, end int) (apart int) {
	text := b.text[start:end]
	switch {
	case e.kind.isText(), text == "", e.kind == kindOffset && text == "Z":
	case e.kind == kindYear && len(text) == 4:
		b.pairs = append(b.pairs, placedPair{start, start + 1, 99, &b.century}, placedPair{start + 2, start + 3, 99, &b.year})
	case e.kind.isNumber():
		places := [...]*uint8{kindYear: &b.year, kindMonth: &b.month, kindDay: &b.day, kindHour: &b.hour, kindMinute: &b.minute, kindSecond: &b.second}
		b.pairs = append(b.pairs, placedPair{start, end - 1, e.high, places[e.kind]})
		b.isShortYear = b.isShortYear || e.kind == kindYear
	case e.kind == kindFraction, e.kind == kindOptionalFraction:
		b.placeDecimals(start+1, end)
	case e.kind == kindDecimals && !e.unpadded:
		b.placeDecimals(start, end)
	case e.kind == kindOffset && len(text) <= len("-07:00"):
		b.sign = start
		b.pairs = append(b.pairs, placedPair{start + 1, start + 2, 23, &b.offsetHour})
		if len(text) > len("-07") {
			b.pairs = append(b.pairs, placedPair{end - 2, end - 1, 59, &b.offsetMinute})
		}
		return 1
	case e.text == "Jan":
		b.monthName = start
		return len(text)
	case e.text == "Mon":
		b.weekday = start
		return len(text)
	case e.kind == kindZoneName && b.isSettledName(start, end):
		b.zoneName = strings.Clone(text)
	default:
		b.scanned = append(b.scanned, placedElement{e, start, len(text)})
		if e.kind != kindDecimals {
			return len(text)
		}
	}
	return 0
}

// isSettledName reports whether a zone's name can be a literal: it is a whole word,
// such as CET and unlike +03, and has had one meaning, unlike MSK in Moscow.
func (b *fixedBuilder) isSettledName(start, end int) bool {
	isWord := isLetter(b.text[end-1]) && (end == len(b.text) || !isLetter(b.text[end]))
	return isWord && b.codec.zone.meanings(b.text[start:end]) <= 1
}

// placeDecimals notes the digits of a fraction. Near the end of the text, their
// word starts before them.
func (b *fixedBuilder) placeDecimals(start, end int) {
	b.fractionAt = min(start, len(b.text)-8)
	b.fractionShift = uint8(8 * (start - b.fractionAt))
	b.fractionMask = uint64(0x0f*swar.EachByte) >> (8 * max(start+8-end, 0))
	if end-start >= 9 {
		b.ninthDecimal = start + 8
	}
}

// coverWithWords covers the text with words, so that each pair lies within one. It
// reports false if a lone digit follows another number's, with which it would pair.
func (b *fixedBuilder) coverWithWords() bool {
	w, pairs := &b.words, b.pairs
	for covered := 0; covered < len(b.text); {
		at := min(covered, len(b.text)-8)
		if len(pairs) > 0 {
			at = min(at, pairs[0].first)
		}
		i, word := w.count, binary.LittleEndian.Uint64
		w.at[i], w.want[i], w.mask[i], w.slack[i] = uint8(at), word(b.want[at:]), word(b.mask[at:]), word(b.slack[at:])
		for ; len(pairs) > 0 && pairs[0].last < at+8; pairs = pairs[1:] {
			p := pairs[0]
			if p.first == p.last && p.first > at && isDigit(b.text[p.first-1]) {
				return false
			}
			*p.place = uint8(8*i + p.last - at)
			w.pairSlack[i] |= uint64(0x7f-p.most) << (8 * (p.last - at))
		}
		w.count, covered = i+1, at+8
	}
	return true
}
