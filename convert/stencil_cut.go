package convert

import (
	"encoding/binary"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/base/swar"
)

// This file makes a stencil from a text that the layout's elements have read.

// A stencilCutter has the parts of a stencil byte by byte, until it is cut into words.
type stencilCutter struct {
	*stencil
	text              string
	want, mask, slack [maxStencil]byte
	pairs             []placedPair
}

// A placedPair is a number of one or two digits, and where to note its place in a pairBuffer.
type placedPair struct {
	first, last, most int
	place             *uint8
}

// cutStencil records how the elements scan text, which is a valid time. It
// returns nil if no stencil can stand for them.
func (c *timeCodec) cutStencil(text string) *stencil {
	if c.has(kindYearDay) || c.repeatsField() {
		return nil
	}
	cutter := stencilCutter{text: text, stencil: &stencil{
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
		free := cutter.place(e, at, at+n)
		for i := at + free; i < at+n; i++ {
			cutter.expect(i, e.kind != kindLiteral && isDigit(text[i]))
		}
		at += n
	}
	if !cutter.cutWords() {
		return nil
	}
	st := cutter.stencil
	if c.has(kindOffset) || st.zoneName != "" || c.zone.loc == time.UTC && !c.has(kindZoneName) {
		epoch, _ := c.place(text, 0, &f)
		st.offset, st.loc = int(-epoch.Unix()), epoch.Location()
	}
	return st
}

// repeatsField reports whether two elements give the same field. A stencil has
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
		if seen[k] && k < kindSpace {
			return true
		}
		seen[k] = true
	}
	return false
}

// expect makes the byte at i any digit, or else the byte that the text has there.
func (c *stencilCutter) expect(i int, anyDigit bool) {
	c.want[i], c.mask[i], c.slack[i] = c.text[i], 0xff, 0x7f
	if anyDigit {
		c.want[i], c.slack[i] = '0', 0x7f-9
	}
}

// place notes that e takes the text from start to end. It returns how many of
// those bytes, from the first, are neither digits nor literal.
func (c *stencilCutter) place(e *element, start, end int) (free int) {
	text := c.text[start:end]
	switch {
	case e.kind >= kindSpace, text == "", e.kind == kindOffset && text == "Z":
	case e.kind == kindYear && len(text) == 4:
		c.pairs = append(c.pairs, placedPair{start, start + 1, 99, &c.century}, placedPair{start + 2, start + 3, 99, &c.year})
	case e.kind.isNumber():
		places := [...]*uint8{kindYear: &c.year, kindMonth: &c.month, kindDay: &c.day, kindHour: &c.hour, kindMinute: &c.minute, kindSecond: &c.second}
		c.pairs = append(c.pairs, placedPair{start, end - 1, e.high, places[e.kind]})
		c.isShortYear = c.isShortYear || e.kind == kindYear
	case e.kind == kindFraction, e.kind == kindOptionalFraction:
		c.placeDecimals(start+1, end)
	case e.kind == kindDecimals && !e.unpadded:
		c.placeDecimals(start, end)
	case e.kind == kindOffset && len(text) <= len("-07:00"):
		c.sign = start
		c.pairs = append(c.pairs, placedPair{start + 1, start + 2, 23, &c.offsetHour})
		if len(text) > len("-07") {
			c.pairs = append(c.pairs, placedPair{end - 2, end - 1, 59, &c.offsetMinute})
		}
		return 1
	case e.text == "Jan":
		c.monthName = start
		return len(text)
	case e.text == "Mon":
		c.weekday = start
		return len(text)
	case e.kind == kindZoneName && c.isSettledName(start, end):
		c.zoneName = strings.Clone(text)
	default:
		c.scanned = append(c.scanned, placedElement{e, start, len(text)})
		if e.kind != kindDecimals {
			return len(text)
		}
	}
	return 0
}

// isSettledName reports whether a zone's name can be a literal: it is a whole word,
// such as CET and unlike +03, and has had one meaning, unlike MSK in Moscow.
func (c *stencilCutter) isSettledName(start, end int) bool {
	isWord := isLetter(c.text[end-1]) && (end == len(c.text) || !isLetter(c.text[end]))
	return isWord && c.codec.zone.meanings(c.text[start:end]) <= 1
}

func (c *stencilCutter) placeDecimals(start, end int) {
	c.fractionAt = min(start, len(c.text)-8)
	c.fractionShift = uint8(8 * (start - c.fractionAt))
	c.fractionMask = uint64(0x0f*swar.EachByte) >> (8 * max(start+8-end, 0))
	if end-start >= 9 {
		c.ninthDecimal = start + 8
	}
}

// cutWords covers the text with words, so that each pair lies within one. It
// reports false if a lone digit follows another number's, with which it would pair.
func (c *stencilCutter) cutWords() bool {
	w, pairs := &c.words, c.pairs
	for covered := 0; covered < len(c.text); {
		at := min(covered, len(c.text)-8)
		if len(pairs) > 0 {
			at = min(at, pairs[0].first)
		}
		i, word := w.count, binary.LittleEndian.Uint64
		w.at[i], w.want[i], w.mask[i], w.slack[i] = uint8(at), word(c.want[at:]), word(c.mask[at:]), word(c.slack[at:])
		for ; len(pairs) > 0 && pairs[0].last < at+8; pairs = pairs[1:] {
			p := pairs[0]
			if p.first == p.last && p.first > at && isDigit(c.text[p.first-1]) {
				return false
			}
			*p.place = uint8(8*i + p.last - at)
			w.pairSlack[i] |= uint64(0x7f-p.most) << (8 * (p.last - at))
		}
		w.count, covered = i+1, at+8
	}
	return true
}
