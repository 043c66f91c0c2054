package convert

import (
	"encoding/binary"
	"sync/atomic"
	"time"

	"github.com/tyre/tyre/internal/base/swar"
)

// This file is the fast way to read a time. The first text of each spelling is
// scanned, and a fixed layout records where its elements were:
//
//	text    05/Mar/2024:10:00:00 +0200
//	fixed   99/.../9999:99:99:99 .9999    9 is a digit, . is checked apart, the rest is literal
//
// Elements decide by these classes of bytes alone, so they would cut every text
// that fits in the same places. Such a text is checked a word of eight bytes at a
// time, and its numbers are read without a branch. Whatever a fixed layout cannot
// settle, errors included, is left to parseSlowly.

const (
	minFixedLength = 8  // one word
	maxFixedLength = 48 // RFC 3339 needs 35, and the words for more would overrun a pairBuffer

	// maxWords cover that length, even if each overlaps the next by a byte. It is
	// also a mask, which spares parseInYear its checks of bounds.
	maxWords = 7

	// maxAttempts bounds the time and memory spent on making fixed layouts for a
	// log of ever new spellings. RFC 3339 has 20 in common use.
	maxAttempts = 64
)

// A fixedLayout is one spelling of a layout, in which every element has a fixed
// place: RFC 3339 with three decimals and "Z", say.
type fixedLayout struct {
	codec *timeCodec
	words fixedWords
	next  *fixedLayout // for another spelling of the same length

	// These are places in a pairBuffer. A number that the layout lacks has that of its default.
	century, year, month, day, hour, minute, second, offsetHour, offsetMinute uint8

	// These are places in the text, or absent.
	monthName, weekday, sign, fractionAt, ninthDecimal int

	// The first eight decimals are the word at fractionAt, shifted and masked.
	fractionShift uint8
	fractionMask  uint64

	// These hold for every text, unless it has another offset. If loc is nil, the
	// offset depends on the date, and the codec's zone is asked.
	zoneName string
	offset   int
	loc      *time.Location

	isShortYear bool
	scanned     []placedElement // the rare elements, which are left to element.scan
}

// fixedWords check a text eight bytes at a time. XOR with want leaves zero for a
// literal byte and its value for a digit, and mask clears the bytes that are neither.
// Adding slack then sets the high bit of any byte that is too large. pairSlack does
// the same for the numbers that pairs of digits make.
type fixedWords struct {
	count                        int
	at                           [maxWords]uint8
	want, mask, slack, pairSlack [maxWords]uint64
}

type placedElement struct {
	*element
	at, length int
}

// A pairBuffer has a byte for each byte of a fixed layout's words: the number that a
// digit there makes with the one before it. "10:05" gives 1, 10, 0, 0, 5.
type pairBuffer [64]uint8

// The last places of a pairBuffer hold constants.
const placeOfZero, placeOfOne = 62, 63

const absent = -1

func (b *pairBuffer) at(place uint8) int { return int(b[place%uint8(len(b))]) }

// A timeReader reads times through the fixed layouts of the spellings that it has
// met. It is safe for concurrent use.
type timeReader struct {
	codecFor func(s string) (*timeCodec, error) // the same for all s, but for iso8601, which goes by its punctuation
	byLength [maxFixedLength + 1]atomic.Pointer[fixedLayout]
	attempts atomic.Int32
}

func (r *timeReader) parse(s string) (time.Time, error) { return r.parseInYear(s, latestYear) }

// parseInYear reads s. The year counts only if the layout has a date without one.
//
// It finds the fixed layout that s fits, reads the date, the fraction and the
// offset, and makes an instant. It is one function because every time of a log
// passes through it, and those steps are too large for the compiler to inline.
func (r *timeReader) parseInYear(s string, givenYear int) (time.Time, error) {
	var fl *fixedLayout
	if len(s) <= maxFixedLength {
		fl = r.byLength[len(s)].Load()
	}
	var pairs pairBuffer
	pairs[placeOfOne] = 1
	for ; ; fl = fl.next {
		if fl == nil {
			return r.parseNewSpelling(s, givenYear)
		}
		var bad uint64
		w := &fl.words
		for i := range w.count & maxWords {
			digits := (swar.Load(s, int(w.at[i])) ^ w.want[i]) & w.mask[i]
			numbers := digits * (10<<8 + 1) // each byte, plus ten times the one before
			bad |= digits | (digits + w.slack[i]) | (numbers + w.pairSlack[i])
			binary.LittleEndian.PutUint64(pairs[8*i:], numbers)
		}
		if bad&swar.HighBits == 0 {
			break
		}
	}

	year, month, day := pairs.at(fl.century)*100+pairs.at(fl.year), pairs.at(fl.month), pairs.at(fl.day)
	if fl.isShortYear {
		year = fullYear(year)
	}
	if at := fl.monthName; at != absent {
		month = monthsByHash.find(s[at : at+3])
	}
	if at := fl.weekday; at != absent && weekdaysByHash.find(s[at:at+3]) == 0 {
		return r.parseSlowly(s, givenYear)
	}

	nsec := 0
	if at := fl.fractionAt; at != absent {
		nsec = 10 * int(swar.JoinDigits(swar.Load(s, at)>>(fl.fractionShift%64)&fl.fractionMask))
		if fl.ninthDecimal != absent {
			nsec += int(s[fl.ninthDecimal] - '0')
		}
	}

	offset, loc := fl.offset, fl.loc
	if fl.sign != absent {
		sign := ',' - int(s[fl.sign]) // the comma lies between plus and minus
		if sign*sign != 1 {
			return r.parseSlowly(s, givenYear)
		}
		offset = sign * (pairs.at(fl.offsetHour)*3600 + pairs.at(fl.offsetMinute)*60)
		if offset != fl.offset {
			loc = fixedZone(fl.zoneName, offset)
		}
	}

	c, hour, minute, second := fl.codec, pairs.at(fl.hour), pairs.at(fl.minute), pairs.at(fl.second)
	if len(fl.scanned) > 0 { // such as PM or January
		f := fields{nsec: nsec, offset: offset, zoneName: fl.zoneName}
		f.number = [...]int{kindYear: year, kindMonth: month, kindDay: day, kindHour: hour, kindMinute: minute, kindSecond: second}
		if month == 0 || day == 0 || !fl.scanRest(s, &f) {
			return r.parseSlowly(s, givenYear)
		}
		return c.resolve(s, &f, givenYear)
	}
	clock := int64(hour*3600 + minute*60 + second)
	if c.yearless {
		year = c.yearFromDate(month, day, givenYear)
	}
	if year < 0 || !validDay(year, month, day) {
		return r.parseSlowly(s, givenYear)
	}
	wall := unixDays(year, month, day)*secondsPerDay + clock
	if loc == nil {
		return time.Unix(c.zone.instant(wall), int64(nsec)).In(c.zone.loc), nil
	}
	return time.Unix(wall-int64(offset), int64(nsec)).In(loc), nil
}

// scanRest adds the rare elements of s to f, and reports whether they are in their places.
func (fl *fixedLayout) scanRest(s string, f *fields) bool {
	for _, p := range fl.scanned {
		if n, err := p.scan(s[p.at:], f); err != nil || n != p.length {
			return false
		}
	}
	return true
}

// A nameTable is a perfect hash table of months or weekdays. An entry has the first
// three letters of a name in lower case, above a byte with its number.
type nameTable [16]uint32

var monthsByHash, weekdaysByHash = newNameTable(monthNames), newNameTable(weekdayNames)

func newNameTable(names []string) (table nameTable) {
	for i, name := range names {
		key, hash := nameKey(name)
		table[hash] = key<<8 | uint32(i+1)
	}
	return table
}

func nameKey(s string) (key, hash uint32) {
	const scatter = 42608 // the least factor under which neither months nor weekdays collide
	key = uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | 0x202020
	return key, key * scatter >> 28
}

// find returns the number of the name that s abbreviates, from 1, or else 0.
func (t *nameTable) find(s string) int {
	if key, hash := nameKey(s); t[hash]>>8 == key {
		return int(uint8(t[hash]))
	}
	return 0
}

// parseSlowly reads every spelling, and words every error.
func (r *timeReader) parseSlowly(s string, givenYear int) (time.Time, error) {
	c, err := r.codecFor(s)
	if err != nil {
		return time.Time{}, err
	}
	var f fields
	if err := c.scan(s, &f); err != nil {
		return time.Time{}, err
	}
	return c.resolve(s, &f, givenYear)
}

// parseNewSpelling reads a text that no fixed layout fits, and makes one from it.
func (r *timeReader) parseNewSpelling(s string, givenYear int) (time.Time, error) {
	t, err := r.parseSlowly(s, givenYear)
	if err != nil || len(s) < minFixedLength || len(s) > maxFixedLength || r.attempts.Load() >= maxAttempts {
		return t, err
	}
	r.attempts.Add(1)
	c, _ := r.codecFor(s) // parseSlowly has shown that this succeeds
	if fl := c.fixLayout(s); fl != nil {
		fl.next = r.byLength[len(s)].Load()
		r.byLength[len(s)].CompareAndSwap(fl.next, fl) // the loser of a race is made again from a later text
	}
	return t, nil
}
