package bind

import (
	"fmt"
	"maps"
	"math/bits"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/tyre/tyre/convert"
	"github.com/tyre/tyre/internal/base/memo"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A textKind says which codec of package convert a type needs.
type textKind uint8

const (
	notText textKind = iota
	stringKind
	bytesKind
	intKind
	uintKind
	floatKind
	boolKind
	durationKind
	ipKind
	unmarshalerKind
	timeKind
	bigIntKind
	addrKind
	addrPortKind
	prefixKind
	urlKind
)

var standardStructs = []struct {
	pkgPath, name string
	kind          textKind
}{
	{"time", "Time", timeKind}, {"math/big", "Int", bigIntKind}, {"net/url", "URL", urlKind},
	{"net/netip", "Addr", addrKind}, {"net/netip", "AddrPort", addrPortKind}, {"net/netip", "Prefix", prefixKind},
}

func textKindOf(t plan.Type) textKind {
	ownName := t.Name()
	is := func(pkgPath, name string) bool { return ownName == name && t.PkgPath() == pkgPath }
	switch {
	case is("time", "Duration"):
		return durationKind
	case is("net", "IP"):
		return ipKind
	}
	for _, s := range standardStructs {
		if is(s.pkgPath, s.name) {
			return s.kind
		}
	}
	if t.UnmarshalsText() {
		return unmarshalerKind
	}
	return underlyingTextKind(t)
}

func underlyingTextKind(t plan.Type) textKind {
	switch kind := t.Kind(); {
	case kind == reflect.String:
		return stringKind
	case kind == reflect.Bool:
		return boolKind
	case kind >= reflect.Int && kind <= reflect.Int64:
		return intKind
	case kind >= reflect.Uint && kind <= reflect.Uintptr:
		return uintKind
	case kind == reflect.Float32 || kind == reflect.Float64:
		return floatKind
	case kind == reflect.Slice && isByte(t.Elem()):
		return bytesKind
	case kind == reflect.Struct:
		for _, s := range standardStructs {
			if t.DefinedAs(s.pkgPath, s.name) {
				return s.kind
			}
		}
	}
	return notText
}

func bitSize(kind reflect.Kind) int {
	switch kind {
	case reflect.Int8, reflect.Uint8:
		return 8
	case reflect.Int16, reflect.Uint16:
		return 16
	case reflect.Int32, reflect.Uint32, reflect.Float32:
		return 32
	case reflect.Int64, reflect.Uint64, reflect.Float64:
		return 64
	}
	return bits.UintSize
}

// zeroText returns an example of a default for a text type.
func zeroText(t plan.Type) string {
	switch textKindOf(t) {
	case stringKind, bytesKind:
		return ""
	case intKind, uintKind, floatKind, bigIntKind, durationKind:
		return "0"
	case boolKind:
		return "false"
	}
	return "..."
}

var stringFormats = []string{"", "string", "word", "quoted", "escaped", "sdparam", "haproxy", "cef", "cefhead", "csv"}

// dynamicTypes holds the type that each format picks for an any. The formats
// that are not here are enums, padded columns and time layouts.
var dynamicTypes = func() map[string]plan.Type {
	types := map[string]plan.Type{}
	for t, formats := range map[plan.Type][]string{
		plan.TypeFor[string]():        stringFormats,
		plan.TypeFor[int64]():         {"int", "hex", "octal", "binary", "prefixed", "size", "size:truncated", "truncated"},
		plan.TypeFor[float64]():       {"float", "ieee", "grouped"},
		plan.TypeFor[[]byte]():        {"base64"},
		plan.TypeFor[bool]():          {"bool"},
		plan.TypeFor[netip.Addr]():    {"ip"},
		plan.TypeFor[time.Duration](): {"duration", "s", "ms", "us", "ns", "clock"},
	} {
		for _, format := range formats {
			types[format] = t
		}
	}
	return types
}()

// dynamicType returns the type that a format picks for an any.
func dynamicType(format string) plan.Type {
	format, _ = cutPadded(format)
	if isEnum(format) {
		format = ""
	}
	if t, ok := dynamicTypes[format]; ok {
		return t
	}
	return plan.TypeFor[time.Time]()
}

// cutPadded returns the format within a column: "hex" for "padded:hex", and "" for "padded".
func cutPadded(format string) (inner string, padded bool) {
	if format == "padded" {
		return "", true
	}
	return strings.CutPrefix(format, "padded:")
}

func isEnum(format string) bool { return strings.HasPrefix(format, "enum=") }

// isBuiltinFormat reports whether name is a format of some type already.
func isBuiltinFormat(name string) bool {
	inner, padded := cutPadded(name)
	if _, known := dynamicTypes[inner]; known || padded || name == "enum" || isEnum(name) {
		return true
	}
	_, err := convert.Time(name, nil, time.Time{})
	return err == nil
}

// typeNames are the formats that only name a type. On that type they say
// nothing new, but are allowed, so that one pattern serves a map and a struct.
var typeNames = map[string][]textKind{
	"string": {stringKind, bytesKind}, "int": {intKind, uintKind, bigIntKind}, "float": {floatKind}, "bool": {boolKind},
	"ip": {addrKind, ipKind}, "duration": {durationKind},
}

// textValue returns the conversion to t in a format, as a value without a body.
func (b *binder) textValue(t *typeInfo, format string) (*plan.Value, error) {
	of := t.Type
	if t.form == dynamic {
		of = dynamicType(format)
	}
	text, err := b.sharedText(of, format)
	if err != nil && t.form == dynamic && strings.Trim(format, "abcdefghijklmnopqrstuvwxyz") == "" { // a word, so hardly meant as a layout
		return nil, fmt.Errorf("unknown format %q: use %s, padded, enum=A|B, unix, unixmilli, unixmicro, unixnano, or a time layout such as 2006-01-02",
			format, strings.Join(slices.Sorted(maps.Keys(dynamicTypes))[1:], ", "))
	} else if err != nil {
		return nil, err
	}
	v := &plan.Value{Kind: plan.Converted, Type: of, Text: text}
	if t.form == dynamic {
		v = v.Box(t.Type)
	}
	return v, nil
}

// A textKey is all that a conversion depends on.
type textKey struct {
	of        reflect.Type
	format    string
	location  *time.Location
	reference time.Time
}

var texts memo.Table[textKey, plan.Text]

// sharedText returns one conversion for all marks that are alike. The ready formats
// have the same few time layouts a hundred times, and each has tables of its own.
func (b *binder) sharedText(t plan.Type, format string) (plan.Text, error) {
	key := textKey{of: plan.Reflect(t), format: format}
	if key.of == nil { // the types of an analyzer are not to outlive its work
		return b.text(t, format)
	}
	if t.Kind() == reflect.Struct { // only a time heeds these
		key.location, key.reference = b.Location, b.Reference
	}
	return texts.Get(key, func() (plan.Text, error) { return b.text(t, format) })
}

func (b *binder) text(t plan.Type, format string) (plan.Text, error) {
	if inner, padded := cutPadded(format); padded {
		text, err := b.text(t, inner)
		return &plan.Padded{Text: text}, err
	}
	kind := textKindOf(t)
	if kind == unmarshalerKind {
		// The method gets the text under any format of strings. That includes an
		// enum's word, since only the type knows which number it stands for.
		c, err := convert.String(format)
		kind = underlyingTextKind(t)
		hasOnlyTheMethod := kind == notText && !textByFormat(t, format)
		if err == nil || isEnum(format) || hasOnlyTheMethod {
			return plan.UnmarshalerText(t, c), err
		}
	}
	if kind == intKind && t.Kind() == reflect.Int64 && dynamicTypes[format] == plan.TypeFor[time.Duration]() {
		kind = durationKind
	}
	// The format csv suits a column of any type, but only a string has quotes to undo.
	hasNoQuotes := format == "csv" && kind != stringKind && kind != bytesKind && kind != notText
	if hasNoQuotes || slices.Contains(typeNames[format], kind) {
		format = ""
	}
	switch kind {
	case stringKind:
		c, err := convert.String(format)
		return plan.StringText(c, format == ""), err
	case bytesKind, notText: // what is not text gets here only as an array of bytes: see textByFormat
		return bytesText(t, format)
	case intKind:
		c, err := convert.Int(bitSize(t.Kind()), format)
		return plan.IntText(c, format == ""), err
	case uintKind:
		c, err := convert.Uint(bitSize(t.Kind()), format)
		return plan.UintText(c, format == ""), err
	case floatKind:
		c, err := convert.FloatFormat(bitSize(t.Kind()), format)
		return plan.FloatText(c), err
	case boolKind:
		return boolText(t, format)
	case bigIntKind:
		c, err := convert.BigInt(format)
		return plan.PointeeText(c), err
	case durationKind:
		c, err := convert.Duration(format)
		return plan.IntText(c, false), err
	case timeKind:
		c, err := convert.Time(format, b.Location, b.Reference)
		return plan.StructText(c), err
	}
	if format != "" {
		return nil, fmt.Errorf("%v has no format %q: write the mark without one", t, format)
	}
	switch kind {
	case ipKind:
		return plan.StructText(convert.IP()), nil
	case addrKind:
		return plan.StructText(convert.Addr()), nil
	case addrPortKind:
		return plan.StructText(convert.AddrPort()), nil
	case prefixKind:
		return plan.StructText(convert.Prefix()), nil
	}
	return plan.PointeeText(convert.URL()), nil
}

func boolText(t plan.Type, format string) (plan.Text, error) {
	if format == "" {
		return plan.BoolText(), nil
	}
	if !isEnum(format) || strings.Count(format, "|") != 1 {
		return nil, fmt.Errorf("%v has no format %q: give two words, false first, as in enum=no|yes, or write the mark without one", t, format)
	}
	c, err := convert.Uint(8, format)
	return plan.BoolEnumText(c), err
}
