package output

import (
	"fmt"
	"io"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/display"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/base/scan"
)

// NewJSON returns a Writer of one JSON object a line.
func NewJSON(w io.Writer) Writer { return &jsonWriter{buffer{w: w}} }

// JSON returns one record as a JSON object.
func JSON(s *Schema, record any) string {
	var e encoder
	e.json(s.record, reflect.ValueOf(record))
	return string(e.buf)
}

type jsonWriter struct{ buffer }

func (w *jsonWriter) Begin(s *Schema) error {
	w.schema = s
	return nil
}

func (w *jsonWriter) Encoder(record reflect.Value) func(*Line) {
	return w.schema.addingEnvelope(record, jsonEncoder(w.schema.record, record))
}

func jsonEncoder(info *typeInfo, record reflect.Value) func(*Line) {
	if info.kind == object && record.Kind() == reflect.Struct && record.CanAddr() {
		members := bindMembers(info.fields, record)
		return func(line *Line) {
			if !line.reset().record(members) {
				line.reset().json(info, record)
			}
		}
	}
	return func(line *Line) { line.reset().json(info, record) }
}

func (e *encoder) json(info *typeInfo, v reflect.Value) {
	info, v = resolve(info, v)
	if !v.IsValid() {
		e.buf = append(e.buf, "null"...)
		return
	}
	switch info.kind {
	case text, address, marshaler, binary:
		if addr, ok := plainAddress(info.kind, v); ok {
			e.buf = append(addr.AppendTo(append(e.buf, '"')), '"')
		} else {
			e.quote(textOf(info.kind, v))
		}
	case list:
		e.list(info.elem, v)
	case dictionary:
		e.dictionary(info.elem, v)
	case object:
		e.object(info.fields, v)
	case pairs:
		e.pairs(load[formats.Logfmt](v).Pairs)
	case labelled:
		e.labelled(load[tyre.Record](v))
	default:
		isNotFinite := info.kind == float && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0))
		if info.kind == instant || isNotFinite {
			e.buf = append(appendAtom(append(e.buf, '"'), info.kind, v), '"')
		} else {
			e.buf = appendAtom(e.buf, info.kind, v)
		}
	}
}

func (e *encoder) object(fields []field, v reflect.Value) {
	e.buf = append(e.buf, '{')
	for i := range fields {
		f := &fields[i]
		if part := f.get(v); part.IsValid() {
			e.buf = append(e.buf, f.key...)
			e.json(f.info, part)
			e.buf = append(e.buf, ',')
		}
	}
	e.close('}')
}

// labelled writes a record's object with the name of its format as the first key.
func (e *encoder) labelled(r tyre.Record) {
	if line, ok := r.Value.(formats.Logfmt); ok {
		for i, pair := range line.Pairs {
			if pair.Key == formatKey {
				line.Pairs[i].Key = r.Name + "." + formatKey
			}
		}
	}
	e.buf = append(e.buf, `{"`+formatKey+`":`...)
	e.quote(r.Name)
	brace := len(e.buf)
	e.json(dynamicInfo, reflect.ValueOf(r.Value))
	e.buf[brace] = ','
	e.buf = e.buf[:len(e.buf)-1]
	e.close('}')
}

// pairs writes an object. The values of a repeated key become an array in the
// place of the first, since most readers of JSON would keep only the last.
func (e *encoder) pairs(pairs []formats.LogfmtPair) {
	repeated := repeatedKeys(pairs)
	e.buf = append(e.buf, '{')
	for _, pair := range pairs {
		group, isRepeated := repeated[pair.Key]
		if isRepeated && group == nil {
			continue
		}
		e.quote(pair.Key)
		e.buf = append(e.buf, ':')
		if !isRepeated {
			e.pairValue(pair)
			continue
		}
		e.buf = append(e.buf, '[')
		for _, member := range group {
			e.pairValue(member)
		}
		e.close(']')
		e.buf, repeated[pair.Key] = append(e.buf, ','), nil
	}
	e.close('}')
}

// pairValue writes a comma too.
func (e *encoder) pairValue(pair formats.LogfmtPair) {
	if pair.Lone {
		e.buf = append(e.buf, "true"...)
	} else {
		e.quote(pair.Value)
	}
	e.buf = append(e.buf, ',')
}

// repeatedKeys returns the pairs of each key that has several.
func repeatedKeys(pairs []formats.LogfmtPair) map[string][]formats.LogfmtPair {
	const few = 32 // to compare each with each costs less than a map
	mayRepeat := len(pairs) > few
	for i := 1; i < len(pairs) && !mayRepeat; i++ {
		mayRepeat = slices.ContainsFunc(pairs[:i], func(p formats.LogfmtPair) bool { return p.Key == pairs[i].Key })
	}
	if !mayRepeat {
		return nil
	}
	groups := make(map[string][]formats.LogfmtPair, len(pairs))
	for _, pair := range pairs {
		groups[pair.Key] = append(groups[pair.Key], pair)
	}
	maps.DeleteFunc(groups, func(_ string, group []formats.LogfmtPair) bool { return len(group) == 1 })
	return groups
}

func (e *encoder) list(elem *typeInfo, v reflect.Value) {
	e.buf = append(e.buf, '[')
	for i := range v.Len() {
		e.json(elem, v.Index(i))
		e.buf = append(e.buf, ',')
	}
	e.close(']')
}

func (e *encoder) dictionary(elem *typeInfo, v reflect.Value) {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	e.buf = append(e.buf, '{')
	for _, key := range keys {
		e.quote(key.String())
		e.buf = append(e.buf, ':')
		e.json(elem, v.MapIndex(key))
		e.buf = append(e.buf, ',')
	}
	e.close('}')
}

// close puts a bracket in place of the comma after the last member, if any.
func (e *encoder) close(bracket byte) {
	if last := len(e.buf) - 1; e.buf[last] == ',' {
		e.buf = e.buf[:last]
	}
	e.buf = append(e.buf, bracket)
}

// quote writes s as a JSON string. JSON has no spelling for a byte that is not
// UTF-8, so such a byte becomes the four characters \xNN.
func (e *encoder) quote(s string) {
	buf := append(e.buf, '"')
	for {
		n := special.Index(s, 0)
		buf, s = append(buf, s[:n]...), s[n:]
		if s == "" {
			break
		}
		r, size := utf8.DecodeRuneInString(s)
		switch short := strings.IndexByte("\"\\\n\r\t", s[0]); {
		case short >= 0:
			buf = append(buf, '\\', `"\nrt`[short])
		case r == utf8.RuneError && size == 1:
			buf, e.Invalid = fmt.Appendf(buf, `\\x%02x`, s[0]), true
		case display.IsControl(r):
			buf = fmt.Appendf(buf, `\u%04x`, r)
		default:
			buf = append(buf, s[:size]...)
		}
		s = s[size:]
	}
	e.buf = append(buf, '"')
}

// These are the bytes that cannot just be copied into a JSON string, with and
// without the quote.
var special, unprintable = notPlain(`"\`), notPlain(`\`)

// notPlain returns the set of others and of the bytes that are not printable ASCII.
func notPlain(others string) *scan.Set {
	var stop [256]bool
	for b := range stop {
		stop[b] = b < ' ' || b > '~' || strings.IndexByte(others, byte(b)) >= 0
	}
	return scan.NewSet(&stop)
}
