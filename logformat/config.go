package logformat

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/tyre/tyre/internal/base/quote"
)

// This file has what the readers of configuration text share.

// excerpt returns the beginning of s, quoted for a message.
func excerpt(s string) string {
	line, _, _ := strings.Cut(s, "\n")
	return quote.Short(line)
}

func errSecondDirective(rest string) error {
	return fmt.Errorf("%s follows the directive: give one directive alone", excerpt(rest))
}

const (
	digits    = "0123456789"
	alphabet  = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	nameChars = alphabet + digits + "_"

	byteOrderMark = "\uFEFF"
)

func isLetter(c byte) bool { return strings.IndexByte(alphabet, c) >= 0 }

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// isName reports whether s could be the name that a configuration gives a format.
func isName(s string) bool { return s != "" && strings.Trim(s, nameChars+"-.") == "" }

// skipComments returns s without the white space around it, a byte order mark,
// and the comment lines at its beginning.
func skipComments(s string) string {
	s = strings.TrimSpace(strings.TrimPrefix(s, byteOrderMark))
	for strings.HasPrefix(s, "#") {
		_, s, _ = strings.Cut(s, "\n")
		s = strings.TrimSpace(s)
	}
	return s
}

// cutWord reads the word that begins s: what stands between single or double
// quotes, or else the text up to white space or one of stops. Backslashes stay.
func cutWord(s, stops string) (word, rest string, err error) {
	if !isQuote(s[0]) {
		end := strings.IndexFunc(s, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(stops, r) })
		if end < 0 {
			end = len(s)
		}
		return s[:end], s[end:], nil
	}
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case s[0]:
			return s[1:i], s[i+1:], nil
		}
	}
	return "", "", fmt.Errorf("the quote that opens %s is not closed: give the whole directive", excerpt(s))
}

// span cuts s after the characters at its beginning that are in set.
func span(s, set string) (head, rest string) {
	rest = strings.TrimLeft(s, set)
	return s[:len(s)-len(rest)], rest
}

// at returns byte i of s, or 0 beyond its end.
func at(s string, i int) byte {
	if i < len(s) {
		return s[i]
	}
	return 0
}
