package output

import (
	"bytes"
	"net/netip"
	"reflect"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
	"github.com/tyre/tyre/internal/stream/records"
)

// This file is the fast path for writing a struct as JSON. A decoder builds each
// record in the same variable, so the places of its fields are looked up once.
// What is written is exactly what encoder.object writes.

// A member is a field of one variable.
type member struct {
	*field
	key    prefix
	quotes int // in the key, and around the value
	parent reflect.Value

	// At most one of these is set. With none, encoder.json writes the member.
	// Those that are doubly pointers lead to nil where the member is left out.
	text    **string
	time    **time.Time
	address **netip.Addr
	atom    reflect.Value // a boolean, an integer or a duration, or a pointer to one
	members []member

	atomKind   kind
	omitsEmpty bool  // for text
	clock      clock // for time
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
	info := m.info
	isPointer := info.kind == pointer && m.optional // otherwise nil is null, which encoder.json writes
	if isPointer {
		info = info.elem
	}
	switch {
	case info.kind == text:
		m.text, m.omitsEmpty = pointerIn[string](v), m.optional && !isPointer
	case info.kind == boolean, info.kind == signed, info.kind == unsigned, info.kind == duration:
		m.atom, m.atomKind = v, info.kind
	case m.optional && !isPointer: // the cases below leave out only a nil pointer
	case info.kind == address:
		m.address = pointerIn[netip.Addr](v)
	case info.kind == instant:
		m.time = pointerIn[time.Time](v)
	case info.kind == object && !isPointer:
		m.members = bindMembers(info.fields, v)
	}
}

// pointerIn returns where to find the address of the T that the variable v is or
// points to. It returns nil if v has a type of its own.
func pointerIn[T any](v reflect.Value) **T {
	switch address := v.Addr().Interface().(type) {
	case *T:
		return &address
	case **T:
		return address
	}
	return nil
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
			s := *m.text
			if s == nil || *s == "" && m.omitsEmpty {
				continue
			}
			buf = append(append(m.key.appendTo(buf), *s...), '"')
		case m.atom.IsValid():
			if m.optional && m.atom.IsZero() {
				continue
			}
			buf = appendAtom(m.key.appendTo(buf), m.atomKind, reflect.Indirect(m.atom))
		case m.time != nil:
			if *m.time == nil {
				continue
			}
			buf = append(m.clock.append(m.key.appendTo(buf), **m.time), '"')
		case m.address != nil:
			if *m.address == nil {
				continue
			}
			buf = append((*m.address).AppendTo(m.key.appendTo(buf)), '"')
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
			e.json(m.info, part)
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
	isSameDay := c.date != "" && offset == c.offset && 0 <= second && second < day
	if !isSameDay {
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
