package convert

import (
	"encoding/binary"
	"slices"
	"strings"
	"time"
)

// A stencil is one spelling of a layout in which every element has a fixed
// place: RFC 3339 with three decimals and "Z", say. It checks eight bytes at a
// time and reads numbers without branching. Whatever no stencil fits, errors
// included, is left to parseGeneral.
type stencil struct {
	words []stencilWord

	// Where each number's last digit is, or absent.
	century, year, month, day, hour, minute, second, offsetHour, offsetMinute uint8

	monthName, sign uint8 // where these start, or absent

	// The first eight decimals are the word at fractionAt, shifted and masked.
	fractionAt, fractionShift, ninthDecimal uint8
	fractionMask                            uint64

	noMonth, noDay int // 1 if absent, which is their default
	maxHour        int

	scanned []placedElement // left to element.scan
	next    *stencil        // for the same length, and less usual
}

// stencils holds a layout's stencils by the length of their text.
type stencils [maxStencil + 1]*stencil

// A stencilWord checks eight bytes. XOR with want leaves zero for a literal byte
// and its value for a digit, mask clears the bytes that are neither, and adding
// slack sets the high bit of any byte that is too large.
type stencilWord struct {
	at                int
	want, mask, slack uint64
}

type placedElement struct {
	*element
	at, length int
}

// A digitBuffer holds at i+1 the value of the digit at byte i of a text, and
// zero for all other bytes. Masking a place with absent spares the bounds check.
type digitBuffer [absent + 2]uint8

const (
	absent      = 63
	minStencil  = 8  // one word
	maxStencil  = 62 // the digits at absent stay zero
	maxStencils = 48 // RFC 3339 has 20 spellings in common use
)

// pair returns the one or two digits that end at place.
func (b *digitBuffer) pair(place uint8) int {
	i := int(place & absent)
	return int(b[i])*10 + int(b[i+1])
}

// eightDigits joins the digit values in the bytes of x, the lowest byte first.
func eightDigits(x uint64) int {
	x = (x*10 + x>>8) & 0x00ff00ff00ff00ff
	x = (x*100 + x>>16) & 0x0000ffff0000ffff
	return int(uint32(x*10000 + x>>32))
}

// monthsByHash holds each month's three lower-case letters, above its number.
var monthsByHash = func() (table [32]uint32) {
	for i, name := range monthNames {
		key, hash := monthKey(name)
		table[hash] = key<<8 | uint32(i+1)
	}
	return table
}()

// monthKey folds three letters. The sum of the last two tells all months apart.
func monthKey(s string) (key uint32, hash uint8) {
	return uint32(s[2])<<16 | uint32(s[1])<<8 | uint32(s[0]) | 0x202020, (s[1] + s[2]) % 32
}

func (c *timeCodec) parse(s string) (time.Time, error) {
	if len(s) > maxStencil {
		return c.parseGeneral(s)
	}
	var digits digitBuffer
	byLength := c.stencils.Load()
	if byLength == nil {
		byLength = c.cutStencils()
	}
	st := byLength[len(s)]
	for ; ; st = st.next {
		if st == nil {
			return c.parseGeneral(s)
		}
		var bad uint64
		for i := range st.words {
			w := &st.words[i]
			at := w.at & absent
			x := (load64(s[at:at+8]) ^ w.want) & w.mask
			bad |= x | (x + w.slack)
			binary.LittleEndian.PutUint64(digits[at+1:at+9], x)
		}
		if bad&highBits == 0 {
			break
		}
	}

	hour, minute, second := digits.pair(st.hour), digits.pair(st.minute), digits.pair(st.second)
	if hour > st.maxHour || minute > 59 || second > 59 {
		return c.parseGeneral(s)
	}
	clock := hour*3600 + minute*60 + second

	nsec := 0
	if st.fractionMask != 0 {
		at := int(st.fractionAt)
		nsec = eightDigits(load64(s[at:at+8])>>(st.fractionShift%64)&st.fractionMask)*10 + int(digits[int(st.ninthDecimal&absent)+1])
	}

	offset := 0
	if st.sign != absent {
		hours, minutes := digits.pair(st.offsetHour), digits.pair(st.offsetMinute)
		sign := ',' - int(s[st.sign]) // the comma lies between plus and minus
		if hours > 23 || minutes > 59 || sign*sign != 1 {
			return c.parseGeneral(s)
		}
		offset = sign * (hours*3600 + minutes*60)
	}

	year := digits.pair(st.year)
	if st.century != absent {
		year += 100 * digits.pair(st.century)
	} else if st.year != absent {
		year = fullYear(year)
	}
	var month int
	if at := int(st.monthName); at == absent {
		month = digits.pair(st.month) + st.noMonth
	} else if key, hash := monthKey(s[at : at+3]); monthsByHash[hash]>>8 == key {
		month = int(uint8(monthsByHash[hash]))
	}
	day := digits.pair(st.day) + st.noDay
	if uint(month-1) >= 12 || !validDay(year, month, day) {
		return c.parseGeneral(s)
	}

	if len(st.scanned) > 0 {
		f := fields{nsec: nsec, offset: offset}
		f.number = [...]int{kindYear: year, kindMonth: month, kindDay: day, kindHour: hour, kindMinute: minute, kindSecond: second}
		for _, p := range st.scanned {
			if n, err := p.scan(s[p.at:], &f); err != nil || n != p.length {
				return c.parseGeneral(s)
			}
		}
		return c.resolve(s, &f)
	}
	if c.yearless {
		return c.latest(s, month, day, clock, nsec, offset)
	}
	wall := unixDays(year, month, day)*secondsPerDay + int64(clock)
	if offset != 0 {
		loc := cachedOffset(offset)
		if loc == nil {
			loc = fixedZone("", offset)
		}
		return time.Unix(wall-int64(offset), int64(nsec)).In(loc), nil
	}
	if c.has(kindOffset) || c.zone.loc == time.UTC {
		return time.Unix(wall, int64(nsec)).UTC(), nil
	}
	return time.Unix(c.zone.instant(wall), int64(nsec)).In(c.zone.loc), nil
}

// latest is resolve's usual case for a date with no year: it is in the year of
// the horizon or the one before.
func (c *timeCodec) latest(s string, month, day, clock, nsec, offset int) (time.Time, error) {
	h := c.currentHorizon()
	for year := h.year; year >= max(h.year-1, 0) && validDay(year, month, day); year-- {
		sec, loc := unixDays(year, month, day)*secondsPerDay+int64(clock-offset), c.zone.loc
		if c.has(kindOffset) {
			loc = fixedZone("", offset)
		} else if loc != time.UTC {
			sec = c.zone.instant(sec)
		}
		if h.admits(sec, nsec) {
			return time.Unix(sec, int64(nsec)).In(loc), nil
		}
	}
	return c.parseGeneral(s)
}

// cutStencils makes stencils for the layout's most usual spellings.
// Goroutines that race to do so make the same ones.
func (c *timeCodec) cutStencils() *stencils {
	byLength := new(stencils)
	defer c.stencils.Store(byLength)
	if c.has(kindYearDay) || c.repeatsField() {
		return byLength
	}
	texts := []sample{{}}
	for _, e := range c.elements {
		var longer []sample
		for _, text := range texts {
			for _, part := range e.samples() {
				if len(text.text)+len(part.text) <= maxStencil {
					longer = append(longer, sample{text.text + part.text, text.rarity + part.rarity})
				}
			}
		}
		slices.SortStableFunc(longer, func(a, b sample) int { return a.rarity - b.rarity })
		texts = longer[:min(len(longer), maxStencils)]
	}
	for _, t := range slices.Backward(texts) {
		if st := c.stencilFor(t.text); st != nil {
			st.next, byLength[len(t.text)] = byLength[len(t.text)], st
		}
	}
	return byLength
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
		case kindOptionalFraction:
			k = kindFraction
		}
		if seen[k] && k < kindSpace {
			return true
		}
		seen[k] = true
	}
	return false
}

// A sample is a valid text that stands for all others of its shape.
type sample struct {
	text   string
	rarity int // 0 for what a program would usually write
}

func ones(n int) string { return strings.Repeat("1", n) }

func (e *element) samples() []sample {
	switch e.kind {
	case kindLiteral, kindSpace:
		return []sample{{e.text, 0}}
	case kindMonthName, kindWeekday, kindMeridiem:
		var all []sample
		for _, name := range e.names {
			if !slices.ContainsFunc(all, func(s sample) bool { return len(s.text) == len(name) }) {
				all = append(all, sample{name, 0})
			}
		}
		return all
	case kindFraction:
		return []sample{{e.text[:1] + ones(e.width), 0}, {e.points[len(e.points)-1:] + ones(e.width), 2}}
	case kindOptionalFraction:
		all := []sample{{"", 0}}
		for i, point := range e.points {
			for n := 1; n <= 9; n++ {
				all = append(all, sample{string(point) + ones(n), i + min(n%3, 1)})
			}
		}
		return all
	case kindOffset:
		all := []sample{{"-" + e.text[1:], 0}}
		if e.anyOffset {
			return []sample{{"-0700", 0}, {"-07:00", 0}, {"Z", 0}}
		}
		if e.text[0] == 'Z' {
			all = append(all, sample{"Z", 0})
		}
		return all
	case kindZoneName:
		return []sample{{"CET", 0}, {"CEST", 0}}
	}
	all := []sample{{ones(e.width), 0}}
	switch {
	case e.pad > 0:
		all = append(all, sample{" 1", 0}, sample{"1", 1})
	case len(e.text) == 1:
		all = append(all, sample{"1", 0})
	case e.short:
		all = append(all, sample{"1", 2})
	}
	return all
}

// stencilFor records how the elements scan text. They decide by the classes of
// its bytes alone, so they would cut any text that fits the stencil in the same
// places. It returns nil if text is too short or does not scan.
func (l *layout) stencilFor(text string) *stencil {
	if len(text) < minStencil {
		return nil
	}
	st := &stencil{
		century: absent, year: absent, month: absent, day: absent, hour: absent, minute: absent, second: absent,
		offsetHour: absent, offsetMinute: absent, monthName: absent, sign: absent, ninthDecimal: absent,
		noMonth: 1, noDay: 1,
	}
	// Every byte is a literal until an element says otherwise.
	want := []byte(text)
	mask := slices.Repeat([]byte{0xff}, len(text))
	slack := slices.Repeat([]byte{0x7f}, len(text))
	at := 0
	for i := range l.elements {
		e := &l.elements[i]
		n, err := e.scan(text[at:], new(fields))
		// Stencils read digits in pairs, so a lone digit must not follow another.
		if err != nil || e.kind.isNumber() && n == 1 && at > 0 && isDigit(text[at-1]) {
			return nil
		}
		clear(mask[at : at+st.place(e, at, n, len(text))])
		for end := at + n; at < end; at++ {
			if e.kind != kindLiteral && isDigit(text[at]) {
				want[at], slack[at] = '0', 0x7f-9
			}
		}
	}
	if at < len(text) {
		return nil
	}
	for start := 0; start < len(text); start += 8 {
		at, word := min(start, len(text)-8), binary.LittleEndian.Uint64
		st.words = append(st.words, stencilWord{at, word(want[at:]), word(mask[at:]), word(slack[at:])})
	}
	return st
}

// place notes that e takes n bytes from at, in a text of size bytes. It returns
// how many of the n, from the first, are neither digits nor literal.
func (st *stencil) place(e *element, at, n, size int) (free int) {
	last := uint8(at + n - 1)
	switch e.kind {
	case kindLiteral, kindSpace:
	case kindYear:
		st.year = last
		if n == 4 {
			st.century = last - 2
		}
	case kindMonth:
		st.month, st.noMonth = last, 0
	case kindDay:
		st.day, st.noDay = last, 0
	case kindHour:
		st.hour, st.maxHour = last, e.high
	case kindMinute:
		st.minute = last
	case kindSecond:
		st.second = last
	case kindFraction, kindOptionalFraction:
		if decimals := n - 1; decimals > 0 {
			word := min(at+1, size-8)
			st.fractionAt, st.fractionShift = uint8(word), uint8(8*(at+1-word))
			st.fractionMask = uint64(0x0f*eachByte) >> (8 * max(8-decimals, 0))
			if decimals >= 9 {
				st.ninthDecimal = uint8(at + 9)
			}
		}
	default:
		switch {
		case e.text == "Jan":
			st.monthName = uint8(at)
		case e.kind == kindOffset && n == len("Z"):
			return 0
		case e.kind == kindOffset && n <= len("-07:00"):
			st.sign, st.offsetHour = uint8(at), uint8(at+2)
			if n > len("-07") {
				st.offsetMinute = last
			}
			return 1
		default:
			st.scanned = append(st.scanned, placedElement{e, at, n})
		}
		return n
	}
	return 0
}
