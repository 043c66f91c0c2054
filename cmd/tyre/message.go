package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"reflect"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file rewords the library's errors, which speak to a Go programmer, in
// terms of flags, patterns and keys. "is out of range for int64" becomes "is out of
// range for a 64-bit integer", and the field Status becomes the key status.

const multilineHint = " (to read records of several lines, use --multiline)"

const leaveText = "leave out the format to keep text, or write {name:FORMAT} for the format's own pattern"

var rewording = strings.NewReplacer(
	"which location ", "which --zone ",
	"pass a location that uses", "give a zone that uses",
	" to the Location option", ", in the form Area/City",
	"set it with FirstYear", "set it with --year",
	"the record start", "--record-start",
	"MaxRecord raises", "--max-record raises",
	"name its encoding (", "name it with --encoding (",
	"has another encoding", "needs another --encoding",
	" (to read records of several lines, pass tyre.Multiline())", multilineHint,
	", or read lines with a Decoder)", ")",

	" int64", " a 64-bit integer",
	" float64", " a 64-bit float",
	" time.Duration", " a duration",
	" time.Time", " a time",
	" netip.Addr", " an IP address",
	"use a string, or {} for the type's own pattern", leaveText,
	"use tyre.Flag to tell whether it is there", leaveText,
	", and use a pointer or a default", "",
)

// message returns the text of err without the prefixes that the command
// replaces by its own.
func message(err error) string {
	text := strings.TrimPrefix(err.Error(), "tyre: ")
	if bad, ok := err.(*stream.Failure); ok {
		line, column := bad.Position()
		text = strings.TrimPrefix(text, fmt.Sprintf("line %d: ", bad.Line))
		text = strings.TrimPrefix(text, fmt.Sprintf("line %d, column %d: ", line, column))
	}
	return reword(text)
}

// reword leaves alone what text quotes, which is from the log or the pattern.
func reword(text string) string {
	var b strings.Builder
	for {
		start := strings.IndexAny(text, "\"`")
		if start < 0 {
			return b.String() + rewording.Replace(text)
		}
		quoted, err := strconv.QuotedPrefix(text[start:])
		if err != nil {
			quoted = text[start : start+1]
		}
		b.WriteString(rewording.Replace(text[:start]) + quoted)
		text = text[start+len(quoted):]
	}
}

// message is like the function, and names a ready format's field by its key.
func (f *format) message(bad *stream.Failure) string {
	text := message(bad)
	if f == nil || f.record == nil {
		return text
	}
	path, rest, _ := strings.Cut(text, ": ")
	path, _, _ = strings.Cut(path, "[")
	if strings.HasPrefix(plan.JoinPath(codecOf(f.Format).Title, bad.Locate().Name), path) {
		return cmp.Or(keyPath(f.record, bad.Locate().Name), f.name) + ": " + rest
	}
	return text
}

// keyPath returns the keys that lead to a field of t, as far as there are any.
func keyPath(t reflect.Type, path string) string {
	var keys []string
	for name := range strings.SplitSeq(path, ".") {
		for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		if t.Kind() != reflect.Struct {
			break
		}
		field, ok := t.FieldByName(name)
		if !ok {
			break
		}
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" {
			keys = append(keys, key)
		}
		t = field.Type
	}
	return strings.Join(keys, ".")
}

// cause returns err without the operation and file name that package os adds.
func cause(err error) error {
	if inner, ok := err.(*fs.PathError); ok {
		return inner.Err
	}
	return err
}
