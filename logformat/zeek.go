package logformat

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/syntax/pattern"
)

// Zeek translates the header of one of Zeek's tab-separated logs: the lines that
// begin with "#". Of two lines of one kind, the last counts.
//
// The key of id.orig_h is id_orig_h. Each column has the type that #types gives
// it, and sets and vectors are lists.
func Zeek(header string) (Translation, error) {
	return translateWith(zeek, "Zeek", header)
}

// A zeekHeader holds the lines of a header that say how values are written.
type zeekHeader struct {
	separator, setSeparator, empty, unset string
	fields, types                         []string
}

func zeek(header string) (result, error) {
	h, err := readZeekHeader(header)
	if err != nil {
		return result{}, err
	}
	columns := make([]string, len(h.fields))
	keys := keySet{}
	for i, field := range h.fields {
		template, ok := h.template(h.types[i])
		if !ok {
			return result{}, fmt.Errorf("the type %q of %q is not supported: write string in its place in #types to read it as text", h.types[i], field)
		}
		columns[i] = named(template, keys.add(field))
	}
	return result{Translation: Translation{Pattern: strings.Join(columns, pattern.Quote(h.separator))}}, nil
}

func readZeekHeader(header string) (zeekHeader, error) {
	h := zeekHeader{separator: "\t", setSeparator: ",", empty: "(empty)", unset: "-"}
	settings := map[string]*string{"#set_separator": &h.setSeparator, "#empty_field": &h.empty, "#unset_field": &h.unset}
	for line := range strings.Lines(strings.TrimPrefix(header, byteOrderMark)) {
		line = strings.TrimRight(line, " \r\n")
		if value, ok := strings.CutPrefix(line, "#separator "); ok {
			h.separator = unescapeZeek(value)
			continue
		}
		switch name, value, _ := strings.Cut(line, h.separator); {
		case name == "#fields":
			h.fields = strings.Split(value, h.separator)
		case name == "#types":
			h.types = strings.Split(value, h.separator)
		case settings[name] != nil:
			*settings[name] = unescapeZeek(value)
		}
	}
	switch {
	case len(h.separator) != 1 || len(h.setSeparator) != 1:
		return h, fmt.Errorf("the separators %q and %q are not supported: each must be one character", h.separator, h.setSeparator)
	case h.fields == nil || h.types == nil:
		return h, errors.New("the header needs a #fields and a #types line, with the file's own separator between their words")
	case len(h.fields) != len(h.types):
		return h, fmt.Errorf("#fields has %d columns and #types has %d: mend the header", len(h.fields), len(h.types))
	}
	return h, nil
}

// unescapeZeek undoes the \xNN in a value of the header.
func unescapeZeek(s string) string {
	if plain, err := strconv.Unquote(`"` + s + `"`); err == nil {
		return plain
	}
	return s
}

// template returns the pattern of a column of the given type.
func (h zeekHeader) template(typeName string) (string, bool) {
	container, element, isList := strings.Cut(strings.TrimSuffix(typeName, "]"), "[")
	if !isList {
		return h.scalar(typeName, h.separator)
	}
	one, ok := h.scalar(element, h.separator+h.setSeparator)
	ok = ok && (container == "set" || container == "vector" || container == "table")
	return fmt.Sprintf("(%s|%s|%s(%s%[3]s)*)", pattern.Quote(h.unset), pattern.Quote(h.empty), one, pattern.Quote(h.setSeparator)), ok
}

// scalar returns the pattern of a single value, which ends at any of stops.
func (h zeekHeader) scalar(typeName, stops string) (template string, ok bool) {
	switch typeName {
	case "time":
		template = `{@:unix}|(?<@:unix>\d(\.\d+)?e\+\d\d)` // the second from 2038 on
	case "interval":
		template = `{@:s}`
	case "count", "counter":
		template = `(?<@:int>\d+)`
	case "int", "port":
		template = `{@:int}`
	case "double":
		template = `{@:ieee}`
	case "bool":
		template = `{@:bool}`
	case "addr":
		template = `{@:ip}`
	case "string":
		template = pattern.Quote(h.empty) + `(?<@>)|`
		fallthrough
	case "enum", "subnet", "pattern", "func", "file":
		template += `(?<@:escaped>[^` + pattern.Quote(stops) + `]*)`
	default:
		return "", false
	}
	return "(" + pattern.Quote(h.unset) + "|" + template + ")", true
}
