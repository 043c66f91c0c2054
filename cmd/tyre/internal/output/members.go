package output

import (
	"net/netip"
	"reflect"
	"strconv"
	"time"
)

// This file is the fast way to write a struct as JSON. A decoder builds each
// record in the same variable, so the places of its fields are looked up once.
// What is written is exactly what encoder.object writes.

// A member is a field of one variable.
type member struct {
	*field
	key    string // with a comma before it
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
		*m = member{field: &fields[i], key: "," + fields[i].key, parent: record}
		if v, ok := fixedField(record, m.index); ok {
			m.bind(v)
		}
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

func (e *encoder) members(members []member) {
	start := len(e.buf)
	for i := range members {
		switch m := &members[i]; {
		case m.text != nil:
			if *m.text != "" || !m.optional {
				e.buf = append(e.buf, m.key...)
				e.quote(*m.text)
			}
		case m.number.IsValid():
			if !m.optional || !m.number.IsZero() {
				e.buf = strconv.AppendInt(append(e.buf, m.key...), reflect.Indirect(m.number).Int(), 10)
			}
		case m.time != nil:
			e.buf = append(append(e.buf, m.key...), '"')
			e.buf = append(m.clock.append(e.buf, *m.time), '"')
		case m.address != nil && m.address.Zone() == "":
			e.buf = append(append(e.buf, m.key...), '"')
			e.buf = append(m.address.AppendTo(e.buf), '"')
		case m.members != nil:
			e.buf = append(e.buf, m.key...)
			e.members(m.members)
		default:
			if part := m.get(m.parent); part.IsValid() {
				e.buf = append(e.buf, m.key...)
				e.json(m.layout, part)
			}
		}
	}
	if len(e.buf) == start {
		e.buf = append(e.buf, '{')
	}
	e.buf[start] = '{' // in place of the first comma
	e.buf = append(e.buf, '}')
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
		text := t.Format(time.RFC3339)
		*c = clock{t.Unix() - second, offset, text[:dateSize], text[dateSize+timeSize:]}
	}
	h, m, s := byte(second/3600), byte(second/60%60), byte(second%60)
	dst = append(dst, c.date...)
	dst = append(dst, '0'+h/10, '0'+h%10, ':', '0'+m/10, '0'+m%10, ':', '0'+s/10, '0'+s%10)
	return append(appendFraction(dst, uint64(t.Nanosecond())), c.zone...)
}
