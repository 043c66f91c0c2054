// Package quote puts untrusted input into error messages.
package quote

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxBytes is enough input to recognise, and little enough for one line.
const maxBytes = 60

// Short returns s as a Go string literal. A long s is cut between two
// characters, and "..." follows the closing quote. The result shares no memory
// with s.
func Short(s string) string {
	if len(s) <= maxBytes {
		return strconv.Quote(s)
	}
	end := 0
	for {
		_, size := utf8.DecodeRuneInString(s[end:])
		if end+size > maxBytes {
			return strconv.Quote(s[:end]) + "..."
		}
		end += size
	}
}

// Code is like Short for patterns and tags. It uses back quotes where it can,
// so that backslashes read as they were written, and allows twice the length.
func Code(s string) string {
	if len(s) > 2*maxBytes {
		return WholeCode(strings.ToValidUTF8(s[:2*maxBytes], "")) + "..."
	}
	return WholeCode(s)
}

// WholeCode is like Code for a text that the user is to copy, and so cuts nothing off.
func WholeCode(s string) string {
	if strconv.CanBackquote(s) && !strings.ContainsFunc(s, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return "`" + s + "`"
	}
	return strconv.Quote(s)
}

// Names joins names with commas, and ends in "..." after about a line of them.
func Names(names []string) string {
	const maxListed = 12
	if len(names) > maxListed {
		return strings.Join(names[:maxListed], ", ") + ", ..."
	}
	return strings.Join(names, ", ")
}

// Tame returns a message of unknown origin with its control characters and
// invalid bytes escaped, and cut short if it is very long.
func Tame(message string) string {
	const maxLength = 400
	var b strings.Builder
	for message != "" {
		if b.Len() > maxLength {
			return b.String() + "..."
		}
		r, size := utf8.DecodeRuneInString(message)
		text := message[:size]
		if !strconv.IsPrint(r) || r == utf8.RuneError {
			text = strings.Trim(strconv.Quote(text), `"`)
		}
		b.WriteString(text)
		message = message[size:]
	}
	return b.String()
}
