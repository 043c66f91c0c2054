// Package display makes text from outside safe to show, and measures it.
package display

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// IsControl reports whether r would make a terminal do something other than
// draw it: move, change mode, break the line or reverse the text.
func IsControl(r rune) bool {
	if r <= unicode.MaxLatin1 {
		return unicode.IsControl(r)
	}
	return r == '\u2028' || r == '\u2029' || unicode.Is(unicode.Bidi_Control, r)
}

// Append appends s with its control characters, except those in keep, and its
// bytes that are not UTF-8 written as Go escapes. It reports whether s was
// valid UTF-8.
func Append(dst []byte, s, keep string) (_ []byte, valid bool) {
	valid = true
	start := 0
	for i := 0; i < len(s); {
		if isPrintableASCII := s[i]-' ' < 0x7f-' '; isPrintableASCII {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		isStray := r == utf8.RuneError && size == 1
		if !isStray && (!IsControl(r) || strings.ContainsRune(keep, r)) {
			i += size
			continue
		}
		dst = append(dst, s[start:i]...)
		switch short := strings.IndexRune("\t\n\r", r); {
		case short >= 0:
			dst = append(dst, '\\', "tnr"[short])
		case size == 1:
			dst = fmt.Appendf(dst, `\x%02x`, s[i])
		default:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		}
		valid = valid && !isStray
		i += size
		start = i
	}
	return append(dst, s[start:]...), valid
}

// Line returns s escaped so that it is one line of inert text.
func Line(s string) string {
	escaped, _ := Append(nil, s, "")
	return string(escaped)
}

// Width returns how many columns of a terminal escaped text takes.
func Width(s string) (columns int) {
	for _, r := range s {
		switch {
		case r <= unicode.MaxLatin1:
			columns++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		default:
			columns++
			if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
				columns++
			}
		}
	}
	return columns
}

// Head escapes s, and if it is then wider than columns, cuts its end.
func Head(s string, columns int) string {
	for i, used := 0, 0; i < len(s); {
		_, size := utf8.DecodeRuneInString(s[i:])
		used += Width(Line(s[i : i+size]))
		if used > columns || i > maxBytesPerColumn*columns {
			return Line(s[:i]) + ellipsis
		}
		i += size
	}
	return Line(s)
}

// Tail is like Head, but cuts the beginning.
func Tail(s string, columns int) string {
	for i, used := len(s), 0; i > 0; {
		_, size := utf8.DecodeLastRuneInString(s[:i])
		used += Width(Line(s[i-size : i]))
		if used > columns || len(s)-i > maxBytesPerColumn*columns {
			return ellipsis + Line(s[i:])
		}
		i -= size
	}
	return Line(s)
}

const (
	ellipsis = "..."

	// maxBytesPerColumn cuts text that is mostly marks of no width. It allows a
	// letter with several accents.
	maxBytesPerColumn = 16

	// The two sides of a caret, with their ellipses and indent, fill 80 columns.
	columnsBefore, columnsAfter = 44, 25
)

// Caret returns two indented lines: the line of text that holds the byte at
// offset, cut to fit a terminal, and a caret under that byte.
func Caret(text string, offset int) string {
	offset = min(max(offset, 0), len(text))
	before := Tail(text[strings.LastIndexByte(text[:offset], '\n')+1:offset], columnsBefore)
	after, _, _ := strings.Cut(text[offset:], "\n")
	after = Head(after, columnsAfter+max(columnsBefore-Width(before), 0))
	return "    " + before + after + "\n    " + strings.Repeat(" ", Width(before)) + "^\n"
}

// Align returns a table whose cells are separated by tabs, with its columns lined up.
func Align(table string) string {
	var aligned, trimmed strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	io.WriteString(columns, table)
	columns.Flush()
	for row := range strings.Lines(aligned.String()) {
		fmt.Fprintln(&trimmed, strings.TrimRight(row, " \n"))
	}
	return trimmed.String()
}
