package output

import (
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

const envelopeKey = "envelope"

// WithEnvelope returns s with a last key, "envelope". Its value is the pointer to
// a struct of type t that current returns while a record is being encoded.
func (s *Schema) WithEnvelope(t reflect.Type, current func() any) *Schema {
	record := *s.record
	record.fields = slices.Clone(record.fields)
	for i := range record.fields {
		f := &record.fields[i]
		f.name = besideEnvelope(f.name)
		f.key = jsonKey(f.name)
	}
	wrapped := newSchema(&record)
	get := func(reflect.Value) reflect.Value { return reflect.ValueOf(current()).Elem() }
	wrapped.envelope = &field{name: envelopeKey, info: typeInfoOf(t), get: get}
	wrapped.columns = append(wrapped.columns, flatten([]field{*wrapped.envelope})...)
	return wrapped
}

// besideEnvelope returns a record's own key, with one more underscore if it could
// clash: "envelope", the column "envelope.time", or an "_envelope" that was there.
func besideEnvelope(key string) string {
	if first, _, _ := strings.Cut(strings.TrimLeft(key, "_"), "."); first == envelopeKey {
		return "_" + key
	}
	return key
}

// addingEnvelope returns encode, which writes record as a JSON object, with the
// envelope added if s has one.
func (s *Schema) addingEnvelope(record reflect.Value, encode func(*Line)) func(*Line) {
	if s.envelope == nil {
		return encode
	}
	return func(line *Line) {
		pairs := pairsOf(resolve(s.record, record))
		for i := range pairs {
			pairs[i].Key = besideEnvelope(pairs[i].Key)
		}
		encode(line)
		e := (*encoder)(line)
		e.buf = e.buf[:len(e.buf)-len("}")]
		if len(e.buf) > len("{") {
			e.buf = append(e.buf, ',')
		}
		e.buf = append(e.buf, `"`+envelopeKey+`":`...)
		e.json(s.envelope.info, s.envelope.get(record))
		e.buf = append(e.buf, '}')
	}
}

// pairsOf returns the keys and values of a record whose keys come from the log.
func pairsOf(info *typeInfo, record reflect.Value) []formats.LogfmtPair {
	switch info.kind {
	case pairs:
		return load[formats.Logfmt](record).Pairs
	case labelled:
		line, _ := load[tyre.Record](record).Value.(formats.Logfmt)
		return line.Pairs
	}
	return nil
}
