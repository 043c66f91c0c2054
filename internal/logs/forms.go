package logs

import (
	"net/netip"
	"strings"
	"sync"

	"github.com/tyre/tyre"
)

// This file tells what a piece of text looks like, whatever it says.

// Form returns the test of whether all of a text matches a regular expression.
// That is compiled when it is first needed, since most runs need few forms.
func Form(expr string) func(string) bool {
	format := sync.OnceValue(func() *tyre.Format[string] { return tyre.Must(tyre.FromRegexp[string]("(?s:" + expr + ")")) })
	return func(s string) bool { return format().Match(s) }
}

const (
	// Characters beyond ASCII count as letters, so that prose is prose in any language.
	lowerWord = `[a-z[:^ascii:]][a-z'[:^ascii:]]*`
	plainWord = `(?:` + lowerWord + `|[A-Z](?:` + lowerWord + `)?)`

	namePart = `[\w$-]+`
	source   = `[^:(]*\.(?:c|cc|cpp|cs|go|h|java|js|kt|lua|php|py|rb|rs|scala|ts)[:(].*\d.*`
	process  = `.+(?:\[ *\d+\]|\( *\d+\))`
)

// The forms of a value.
var (
	IsPlain       = Form(plainWord + `[.!?]*`)                                                        // a word of a sentence: "started", "Started", "can't."
	IsProse       = Form(`(?:.*\s)?` + plainWord + `[.!?,;:]*\s+` + lowerWord + `[.!?,;:]*(?:\s.*)?`) // it has two in a row
	IsPunctuation = Form(`[^[:alnum:][:^ascii:]]*`)
	IsNumber      = Form(`-?\d+(?:\.\d+)?`)
	IsSource      = Form(source) // cart.go:12, but not a host and a port
	IsThread      = Form(`(?i)main|[^@]*(?:thread|-exec-)[^@]*`)

	// IsLogger takes "shop.Cart" and "shop::cart", but no host or file.
	IsLogger = Form(`[A-Za-z][\w$.:-]*(?:\.[A-Z][\w$]*[a-z][\w$]*|::` + namePart + `)`)

	// Few messages begin with a logger, a place in the source or a process. More do with a file or a host.
	isName = Form(`[A-Za-z][\w$-]*(?:(?:\.|::|@)` + namePart + `)+(?::\w+)?|` + source + `|` + process)
	isFile = Form(`.*\.(?:ya?ml|json|toml|ini|cfg|conf|txt|csv|xml|html|log|zip|gz|pdf|png|jpg|com|org|net)`)
)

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

func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isUpper(c byte) bool        { return 'A' <= c && c <= 'Z' }
func isLower(c byte) bool        { return 'a' <= c && c <= 'z' }
func isLetter(c byte) bool       { return isUpper(c) || isLower(c) }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }
func isCapitals(s string) bool   { return s == strings.ToUpper(s) }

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

const (
	openers = `[({<"`
	closers = `])}>"`
)

// groupLength measures the brackets or quotes that begin s, with all that they
// hold. It returns 0 if there are none, or if they do not close.
func groupLength(s string) int {
	if s == "" || !isOneOf(s[0], openers) {
		return 0
	}
	opener, closer, depth := s[0], closers[strings.IndexByte(openers, s[0])], 1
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
