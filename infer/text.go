package infer

import (
	"net/netip"
	"strings"
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }
func isSpace(c byte) bool { return c == ' ' || c == '\t' }

func isLetter(c byte) bool       { return isUpper(c) || isLower(c) }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }
func isNameByte(c byte) bool     { return isAlphanumeric(c) || c == '_' }

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// count returns how many bytes at the start of s pass the test.
func count(s string, test func(byte) bool) (n int) {
	for n < len(s) && test(s[n]) {
		n++
	}
	return n
}

func countDigits(s string) int { return count(s, isDigit) }
func countSpaces(s string) int { return count(s, func(c byte) bool { return c == ' ' }) }

// tokenLength measures the text before the first space or tab.
func tokenLength(s string) int { return count(s, func(c byte) bool { return !isSpace(c) }) }

// integerLength measures an integer that fits an int64, or returns 0.
func integerLength(s string) int {
	sign := 0
	if strings.HasPrefix(s, "-") {
		sign = 1
	}
	if n := countDigits(s[sign:]); 0 < n && n <= 18 {
		return sign + n
	}
	return 0
}

// decimalLength measures an integer with an optional fraction.
func decimalLength(s string) int {
	n := integerLength(s)
	if n > 0 && strings.HasPrefix(s[n:], ".") {
		n += fractionLength(s[n:])
	}
	return n
}

// addressLength measures an IP address, or returns 0.
func addressLength(s string) int {
	n := count(s, func(c byte) bool { return isDigit(c) || c == '.' })
	if strings.Count(s[:n], ".") != 3 {
		n = count(s, func(c byte) bool { return isDigit(c) || isOneOf(c, ".:abcdefABCDEF") })
		if strings.Count(s[:n], ":") < 7 && !strings.Contains(s[:n], "::") {
			return 0
		}
	}
	if _, err := netip.ParseAddr(s[:n]); err != nil {
		return 0
	}
	return n
}

// quotedLength measures a string in double quotes, or returns 0.
func quotedLength(s string) int {
	if !strings.HasPrefix(s, `"`) {
		return 0
	}
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return 0
}

// A levelness says how surely a word names a level.
type levelness uint8

const (
	noLevel        levelness = iota
	companionLevel           // it is one only in a column that has others
	possibleLevel            // it may as well begin a sentence
	sureLevel
)

var levelWords = func() map[string]levelness {
	words := map[string]levelness{}
	for _, word := range strings.Fields(`trace debug verbose info information informational notice
		warn warning error err severe critical crit emerg emergency fatal
		trc dbg vrb inf wrn crt ftl trce dbug debu noti erro eror fata`) {
		words[word] = sureLevel
	}
	for _, word := range strings.Fields("alert panic note log fine finer finest") {
		words[word] = possibleLevel
	}
	for _, word := range strings.Fields("config success fail system detail hint statement context") {
		words[word] = companionLevel
	}
	return words
}()

// levelOf looks up a word such as Info or DEBUG2.
func levelOf(word string) levelness {
	var lower [len("informational")]byte
	if word = strings.TrimRight(word, "12345678"); len(word) > len(lower) {
		return noLevel
	}
	for i := range len(word) {
		lower[i] = word[i] | 0x20
	}
	return levelWords[string(lower[:len(word)])]
}

func isLevel(word string) bool { return levelOf(word) != noLevel }

// levelLetters are levels of one character. The signs are those of Redis.
const levelLetters = "VTDINWEFCAdiwef*#."

// A shape is what a token looks like, whatever it says.
type shape uint8

const (
	empty       shape = iota
	lowerWord         // started
	capitalWord       // Started
	identifier        // web-1, GET, onCreate, and whatever has no other shape
	number            // 12, 0.25, 5+3
	address           // 192.0.2.7, 192.0.2.7:80
	qualified         // com.example.Cart, shop::cart, rabbit@db1
	source            // cart.go:12
	process           // sshd[4127]
	unbalanced        // [main, which is part of something larger
)

const (
	openers = `[({<"`
	closers = `])}>"`
)

func openerOf(closer byte) byte { return openers[strings.IndexByte(closers, closer)] }
func closerOf(opener byte) byte { return closers[strings.IndexByte(openers, opener)] }

func shapeOf(token string) shape {
	if token == "" {
		return empty
	}
	if token[len(token)-1] == ':' { // which is a separator
		return unbalanced
	}
	// Bytes beyond ASCII count as letters, so that prose is prose in any language.
	if n := 1 + count(token[1:], func(c byte) bool { return isLower(c) || c >= 0x80 }); strings.Trim(token[n:], ".,;!?") == "" {
		if isUpper(token[0]) {
			return capitalWord
		} else if isLower(token[0]) || token[0] >= 0x80 {
			return lowerWord
		}
	}
	depth := 0
	for i := range len(token) {
		switch token[i] {
		case '[', '(', '{':
			depth++
		case ']', ')', '}':
			depth--
		}
	}
	if depth != 0 || isOneOf(token[0], `[({<",;`) {
		return unbalanced
	}
	if isDigit(token[0]) || token[0] == ':' || token[0] == '-' {
		if decimalLength(token) == len(token) {
			return number
		} else if n := addressLength(token); n > 0 && (n == len(token) || token[n] == ':') {
			return address
		}
		return identifier
	}
	if name, ok := cutNumber(token, "[", "]"); ok && name != "" {
		return process
	} else if name, ok := cutNumber(token, "(", ")"); ok && name != "" {
		return process
	} else if name, ok := cutNumber(token, ":", ""); ok && strings.ContainsAny(name, ".:") {
		return source
	}
	isPath := count(token, func(c byte) bool { return isNameByte(c) || isOneOf(c, ".:$-@") }) == len(token)
	if isPath && isLetter(token[0]) && isNameByte(token[len(token)-1]) && (strings.ContainsAny(token, ".@") || strings.Contains(token, "::")) {
		return qualified
	}
	return identifier
}

// cutNumber returns what precedes a number that ends s between before and after.
func cutNumber(s, before, after string) (name string, found bool) {
	s, found = strings.CutSuffix(s, after)
	end := len(s)
	for end > 0 && isDigit(s[end-1]) {
		end--
	}
	if !found || end == len(s) {
		return "", false
	}
	return strings.CutSuffix(s[:end], before)
}

// startsWithSeparator reports whether s starts like ": a" or "- a", as few messages do.
func startsWithSeparator(s string) bool { return len(s) > 1 && s[1] == ' ' && isOneOf(s[0], ":-|") }

// continuesSpaces reports whether s[i] is a space after a space. A run of them counts once.
func continuesSpaces(s string, i int) bool { return i > 0 && s[i] == ' ' && s[i-1] == ' ' }
