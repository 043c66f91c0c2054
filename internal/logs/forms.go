package logs

import (
	"net/netip"
	"path"
	"strings"
	"unicode"
)

// This file tells what a piece of text looks like, whatever it says.

const digits = "0123456789"

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }
func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

func isLetter(c byte) bool       { return isUpper(c) || isLower(c) }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }
func isNameByte(c byte) bool     { return isAlphanumeric(c) || c == '_' }

// isText counts the bytes beyond ASCII as letters, so that prose is prose in any language.
func isText(c byte) bool { return isAlphanumeric(c) || c > unicode.MaxASCII }

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// count returns how many bytes at the start of s pass the test.
func count(s string, test func(byte) bool) (n int) {
	for n < len(s) && test(s[n]) {
		n++
	}
	return n
}

func countOf(s, set string) int { return len(s) - len(strings.TrimLeft(s, set)) }
func countDigits(s string) int  { return count(s, isDigit) }
func countSpaces(s string) int  { return countOf(s, " ") }

func isCapitals(s string) bool { return s == strings.ToUpper(s) }

// IsPunctuation reports whether s has no letter or digit.
func IsPunctuation(s string) bool { return count(s, func(c byte) bool { return !isText(c) }) == len(s) }

// IsPlain reports whether s is spelled as a word of a sentence is: "started", "Started" or "can't.".
func IsPlain(s string) bool {
	s = strings.TrimRight(s, ".!?")
	inWord := func(c byte) bool { return isLower(c) || c == '\'' || c > unicode.MaxASCII }
	return s != "" && isText(s[0]) && !isDigit(s[0]) && count(s[1:], inWord) == len(s)-1
}

// IsProse reports whether s has two plain words in a row.
func IsProse(s string) bool {
	afterPlain := false
	for word := range strings.FieldsSeq(s) {
		isPlain := IsPlain(strings.TrimRight(word, ",;:"))
		if isPlain && afterPlain && !isUpper(word[0]) {
			return true
		}
		afterPlain = isPlain
	}
	return false
}

// IsNumber reports whether s is an integer or a decimal.
func IsNumber(s string) bool {
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(s, "-"), ".")
	return whole != "" && countDigits(whole) == len(whole) && countDigits(fraction) == len(fraction) && hasPoint == (fraction != "")
}

// IsAddress reports whether s is an IP address.
func IsAddress(s string) bool {
	_, err := netip.ParseAddr(s)
	return err == nil
}

// isEndpoint reports whether s is an address, with or without a port.
func isEndpoint(s string) bool {
	_, err := netip.ParseAddrPort(s)
	return err == nil || IsAddress(s)
}

// isQualified reports whether s is like com.example.Cart, shop::cart or rabbit@db1.
func isQualified(s string) bool {
	isPath := s != "" && count(s, func(c byte) bool { return isNameByte(c) || isOneOf(c, ".:$-@") }) == len(s)
	return isPath && isLetter(s[0]) && isNameByte(s[len(s)-1]) && (strings.ContainsAny(s, ".@") || strings.Contains(s, "::"))
}

// CutPID cuts "sshd[4127]" or "dalvikvm( 585)" into a name and a number.
func CutPID(s string) (name, pid string, found bool) {
	open := strings.LastIndexAny(s, "[(")
	if open <= 0 || s[len(s)-1] != closerOf(s[open]) {
		return s, "", false
	}
	pid = strings.TrimSpace(s[open+1 : len(s)-1])
	if pid == "" || countDigits(pid) < len(pid) {
		return s, "", false
	}
	return s[:open], pid, true
}

// isName reports whether s has a form that few messages begin with: that of a
// logger, a place in the source, a process or an address.
func isName(s string) bool {
	_, _, isProcess := CutPID(s)
	return isQualified(s) && !dataExtensions.has(path.Ext(s)) || IsSource(s) || isProcess || isEndpoint(s)
}

const (
	openers = `[({<"`
	closers = `])}>"`
)

func closerOf(opener byte) byte { return closers[strings.IndexByte(openers, opener)] }

// groupLength measures the brackets or quotes that begin s, with all that they
// hold. It returns 0 if there are none, or if they do not close.
func groupLength(s string) int {
	if s == "" || !isOneOf(s[0], openers) {
		return 0
	}
	opener, closer, depth := s[0], closerOf(s[0]), 1
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] == '\\' && opener == '"':
			i++
		case s[i] == closer:
			depth--
		case s[i] == opener:
			depth++
		}
		if depth == 0 {
			return i + 1
		}
	}
	return 0
}
