package output

import (
	"bytes"
	"net/netip"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
	"github.com/tyre/tyre/internal/records"
)

// This file is the fast way to write a struct as JSON. A decoder builds each
// record in the same variable, so the places of its fields are looked up once.
// What is written is exactly what encoder.object writes.

// A member is a field of one variable.
type member struct {
	*field
	key    prefix
	quotes int // in the key, and around the value
	parent reflect.Value

	// At most one of these is set. With none, the member takes the general way.
	text    *string
	number  reflect.Value // a signed integer, or a pointer to one
	address *netip.Addr
	time    *time.Time
	members []member

	clock clock // for time
}

func bindMembers(fields []field, record reflect.Value) []member {
	members := make([]member, len(fields))
	for i := range fields {
		m := &members[i]
		*m = member{field: &fields[i], parent: record}
		if v, ok := fixedField(record, m.index); ok {
			m.bind(v)
		}
		key := "," + fields[i].key
		m.quotes = strings.Count(key, `"`)
		if m.text != nil || m.time != nil || m.address != nil {
			key += `"`
			m.quotes += 2
		}
		m.key = newPrefix(key)
	}
	return members
}

// fixedField returns a field of record, unless a pointer lies on the way to it.
func fixedField(record reflect.Value, index []int) (reflect.Value, bool) {
	for _, i := range index {
		if record.Kind() != reflect.Struct {
			return reflect.Value{}, false
		}
		record = record.Field(i)
	}
	return record, len(index) > 0
}

func (m *member) bind(v reflect.Value) {
	switch kind := m.layout.kind; {
	case kind == text:
		m.text, _ = v.Addr().Interface().(*string)
	case kind == signed, kind == pointer && m.layout.elem.kind == signed && m.optional:
		m.number = v
	case m.optional:
	case kind == address:
		m.address = v.Addr().Interface().(*netip.Addr)
	case kind == instant:
		m.time = v.Addr().Interface().(*time.Time)
	case kind == object:
		m.members = bindMembers(m.layout.fields, v)
	}
}

// record writes the members as an object. Nearly all text in a log needs no
// escapes, so it copies each string unseen, and then checks the whole line at
// once: it is right if it is printable ASCII, with no backslash, and with just
// the quotes that were put there. It reports whether that is so.
func (e *encoder) record(members []member) bool {
	quotes := e.members(members)
	line := records.View(e.buf)
	return unprintable.Index(line, 0) == len(line) && strings.Count(line, `"`) == quotes
}

// members writes an object without escapes, and returns how many quotes it wrote
// of its own.
func (e *encoder) members(members []member) (quotes int) {
	buf := e.buf
	start := len(buf)
	for i := range members {
		m := &members[i]
		switch {
		case m.text != nil:
			if *m.text == "" && m.optional {
				continue
			}
			buf = append(append(m.key.appendTo(buf), *m.text...), '"')
		case m.number.IsValid():
			if m.optional && m.number.IsZero() {
				continue
			}
			buf = strconv.AppendInt(m.key.appendTo(buf), reflect.Indirect(m.number).Int(), 10)
		case m.time != nil:
			buf = append(m.clock.append(m.key.appendTo(buf), *m.time), '"')
		case m.address != nil:
			buf = append(m.address.AppendTo(m.key.appendTo(buf)), '"')
		case m.members != nil:
			e.buf = m.key.appendTo(buf)
			quotes += e.members(m.members)
			buf = e.buf
		default:
			part := m.get(m.parent)
			if !part.IsValid() {
				continue
			}
			e.buf = m.key.appendTo(buf)
			from := len(e.buf)
			e.json(m.layout, part)
			buf = e.buf
			quotes += bytes.Count(buf[from:], []byte{'"'})
		}
		quotes += m.quotes
	}
	if len(buf) == start {
		buf = append(buf, ',')
	}
	buf[start] = '{' // in place of the first comma
	e.buf = append(buf, '}')
	return quotes
}

// A prefix is the text before a value, such as `,"host":"`. Most fit in short,
// which the compiler copies without a call.
type prefix struct {
	text  string
	short [16]byte
}

func newPrefix(text string) prefix {
	p := prefix{text: text}
	copy(p.short[:], text)
	return p
}

func (p *prefix) appendTo(buf []byte) []byte {
	n := len(buf)
	if len(p.text) > len(p.short) || cap(buf)-n < len(p.short) {
		return append(buf, p.text...)
	}
	*(*[16]byte)(buf[n:cap(buf)]) = p.short
	return buf[:n+len(p.text)]
}

// A clock writes times as appendTime does. It keeps the date and the offset of
// the latest, which the next nearly always shares.
type clock struct {
	midnight int64 // as a Unix time
	offset   int
	date     string // "2024-03-05T"
	zone     string // "+01:00"
}

func (c *clock) append(dst []byte, t time.Time) []byte {
	const day, dateSize, timeSize = 24 * 60 * 60, len("2006-01-02T"), len("15:04:05")
	_, offset := t.Zone()
	second := t.Unix() - c.midnight
	if c.date == "" || offset != c.offset || second < 0 || second >= day {
		if offset%60 != 0 || t.Year() < 0 || t.Year() > 9999 {
			return appendTime(dst, t)
		}
		h, m, s := t.Clock()
		second = int64(h*3600 + m*60 + s)
		text := dates.WithModernOffset(t).Format(time.RFC3339)
		*c = clock{t.Unix() - second, offset, text[:dateSize], text[dateSize+timeSize:]}
	}
	h, m, s := byte(second/3600), byte(second/60%60), byte(second%60)
	dst = append(dst, c.date...)
	dst = append(dst, '0'+h/10, '0'+h%10, ':', '0'+m/10, '0'+m%10, ':', '0'+s/10, '0'+s%10)
	return append(appendFraction(dst, uint64(t.Nanosecond())), c.zone...)
}
