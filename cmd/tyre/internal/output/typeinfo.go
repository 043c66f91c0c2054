package output

import (
	"encoding"
	"encoding/base64"
	"math"
	"net/netip"
	"reflect"
	"strconv"
	"sync"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/base/dates"
)

// A typeInfo is how the values of one Go type are written. It is worked out once,
// so that a record costs no search through types or tags.
type typeInfo struct {
	kind   kind
	elem   *typeInfo // for pointer, list and dictionary
	fields []field   // for object
}

type kind uint8

const (
	// These are spelled in plain ASCII by appendAtom.
	boolean kind = iota
	signed
	unsigned
	float
	duration
	instant

	text       // a string
	address    // a netip.Addr, whose zone is text from the log
	marshaler  // an encoding.TextMarshaler
	binary     // a []byte, which is written in base64, as package encoding/json does
	pointer    // to elem
	dynamic    // an interface
	list       // of elem
	dictionary // a map from strings to elem
	object     // a struct
	pairs      // a formats.Logfmt, whose keys differ from record to record
	labelled   // a tyre.Record, whose format differs from record to record
)

var typeInfos sync.Map // of reflect.Type to *typeInfo

// typeInfoOf needs no guard against recursive types, because no format has one.
func typeInfoOf(t reflect.Type) *typeInfo {
	if known, ok := typeInfos.Load(t); ok {
		return known.(*typeInfo)
	}
	info := &typeInfo{kind: kindOf(t)}
	switch info.kind {
	case pointer, list, dictionary:
		info.elem = typeInfoOf(t.Elem())
	case object:
		info.fields = structFields(t)
	}
	typeInfos.Store(t, info)
	return info
}

func kindOf(t reflect.Type) kind {
	switch t {
	case reflect.TypeFor[time.Duration]():
		return duration
	case reflect.TypeFor[time.Time]():
		return instant
	case reflect.TypeFor[netip.Addr]():
		return address
	case reflect.TypeFor[[]byte]():
		return binary
	case reflect.TypeFor[formats.Logfmt]():
		return pairs
	case reflect.TypeFor[tyre.Record]():
		return labelled
	}
	switch zero := reflect.Zero(t); {
	case t.Kind() == reflect.Pointer:
		return pointer
	case t.Kind() == reflect.Interface:
		return dynamic
	case t.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return marshaler
	case t.Kind() == reflect.Bool:
		return boolean
	case zero.CanInt():
		return signed
	case zero.CanUint():
		return unsigned
	case zero.CanFloat():
		return float
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		return list
	case t.Kind() == reflect.Map:
		return dictionary
	case t.Kind() == reflect.Struct:
		return object
	}
	return text
}

var textInfo, dynamicInfo = &typeInfo{kind: text}, &typeInfo{kind: dynamic}

// resolve follows pointers and interfaces. The value is invalid if it met nil.
func resolve(info *typeInfo, v reflect.Value) (*typeInfo, reflect.Value) {
	for v.IsValid() {
		switch {
		case info.kind == pointer:
			info, v = info.elem, v.Elem()
		case info.kind != dynamic:
			return info, v
		case v.Kind() == reflect.Interface:
			v = v.Elem()
		case v.Type() == reflect.TypeFor[string]():
			info = textInfo
		default:
			info = typeInfoOf(v.Type())
		}
	}
	return info, v
}

// load returns the T in v. Interface alone would copy an addressable T to the heap.
func load[T any](v reflect.Value) T {
	if v.CanAddr() {
		return *v.Addr().Interface().(*T)
	}
	return v.Interface().(T)
}

func appendAtom(dst []byte, k kind, v reflect.Value) []byte {
	switch k {
	case boolean:
		return strconv.AppendBool(dst, v.Bool())
	case signed:
		return strconv.AppendInt(dst, v.Int(), 10)
	case unsigned:
		return strconv.AppendUint(dst, v.Uint(), 10)
	case duration:
		return appendSeconds(dst, time.Duration(v.Int()))
	case instant:
		return appendTime(dst, load[time.Time](v))
	}
	// Exponents begin where JavaScript's do.
	f, notation := v.Float(), byte('f')
	if size := math.Abs(f); size >= 1e21 || size < 1e-6 && size > 0 {
		notation = 'e'
	}
	return strconv.AppendFloat(dst, f, notation, -1, v.Type().Bits())
}

// appendTime writes t in UTC if its offset has seconds, which RFC 3339 cannot show.
func appendTime(dst []byte, t time.Time) []byte {
	t = dates.WithModernOffset(t)
	if _, offset := t.Zone(); offset%60 != 0 {
		t = t.UTC()
	}
	return t.AppendFormat(dst, time.RFC3339Nano)
}

// appendSeconds writes d exactly, which a float64 could not.
func appendSeconds(dst []byte, d time.Duration) []byte {
	nanos := uint64(d)
	if d < 0 {
		dst, nanos = append(dst, '-'), -nanos
	}
	return appendFraction(strconv.AppendUint(dst, nanos/1e9, 10), nanos%1e9)
}

// appendFraction writes a part of a second, with its point and no zeros at the end.
func appendFraction(dst []byte, nanos uint64) []byte {
	if nanos > 0 {
		dst = append(dst, '.')
	}
	for unit := uint64(1e8); nanos > 0; unit /= 10 {
		dst, nanos = append(dst, '0'+byte(nanos/unit)), nanos%unit
	}
	return dst
}

// textOf returns a value of the kind text, address, marshaler or binary.
func textOf(k kind, v reflect.Value) string {
	if k == text {
		return v.String()
	}
	if k == binary {
		return base64.StdEncoding.EncodeToString(v.Bytes())
	}
	// The types that formats yield have no value that they cannot marshal.
	spelled, _ := v.Interface().(encoding.TextMarshaler).MarshalText()
	return string(spelled)
}

// plainAddress returns the address in v if its spelling needs no escapes.
func plainAddress(k kind, v reflect.Value) (netip.Addr, bool) {
	if k != address {
		return netip.Addr{}, false
	}
	addr := load[netip.Addr](v)
	return addr, addr.Zone() == ""
}
