package convert

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/quote"
)

// An escaping is a way to spell awkward bytes, all of whose escapes start with
// the same byte. Every text is valid in it: what is no escape stands for itself.
type escaping struct {
	pattern string
	lead    byte

	// undo appends what the escape at the start of s stands for, and returns
	// the escape's size, or 0 if it is none. s has at least two bytes.
	undo func(dst []byte, s string) ([]byte, int)

	write func(dst []byte, v string) ([]byte, error)
}

var (
	backslashEscaping = escaping{`(?:[^"\\]|\\.)*`, '\\', undoBackslash, appendBackslashed}
	sdParamEscaping   = escaping{`(?:[^"\\]|\\[\s\S])*`, '\\', undoSDParam, appendSDParam}
	haproxyEscaping   = escaping{`[^"]*`, '#', undoHAProxy, appendHAProxy}
	cefEscaping       = escaping{`(?:[^|\\]|\\.)*`, '\\', undoCEF, appendCEF}
	cefHeaderEscaping = escaping{cefEscaping.pattern, '\\', undoCEFHeader, appendCEFHeader}
	csvEscaping       = escaping{`(?:[^"]|"")*`, '"', undoCSV, appendCSV}
)

func (e *escaping) codec() *Codec[string] {
	return &Codec[string]{pattern: e.pattern, parse: e.parse, append: e.write}
}

func (e *escaping) parse(s string) (string, error) {
	i := strings.IndexByte(s, e.lead)
	if i < 0 {
		return s, nil
	}
	out := make([]byte, 0, len(s))
	for ; i >= 0 && i < len(s)-1; i = strings.IndexByte(s, e.lead) {
		var size int
		if out, size = e.undo(append(out, s[:i]...), s[i:]); size == 0 {
			out, size = append(out, e.lead), 1
		}
		s = s[i+size:]
	}
	return string(append(out, s...)), nil
}

// hexAt returns the number in the n hexadecimal digits at s[i], or -1.
func hexAt(s string, i, n int) int64 {
	if len(s) < i+n {
		return -1
	}
	var value int64
	for _, c := range []byte(s[i : i+n]) {
		digit := digitValue(c)
		if digit >= 16 {
			return -1
		}
		value = value<<4 | int64(digit)
	}
	return value
}

func undoBackslash(dst []byte, s string) ([]byte, int) {
	const letters, meanings = `"\/abfnrtv`, "\"\\/\a\b\f\n\r\t\v"
	if i := strings.IndexByte(letters, s[1]); i >= 0 {
		return append(dst, meanings[i]), 2
	}
	code, size := int64(-1), 0
	switch s[1] {
	case 'x':
		if c := hexAt(s, 2, 2); c >= 0 {
			return append(dst, byte(c)), 4
		}
	case 'U':
		code, size = hexAt(s, 2, 8), 10
	case 'u':
		code, size = hexAt(s, 2, 4), 6
		if code >= 0 && strings.HasPrefix(s[6:], `\u`) {
			if r := utf16.DecodeRune(rune(code), rune(hexAt(s, 8, 4))); r != utf8.RuneError {
				code, size = int64(r), 12
			}
		}
	}
	if code > utf8.MaxRune || !utf8.ValidRune(rune(code)) {
		return dst, 0
	}
	return utf8.AppendRune(dst, rune(code)), size
}

func appendBackslashed(dst []byte, v string) ([]byte, error) {
	start := len(dst)
	dst, err := appendQuoted(dst, v)
	return append(dst[:start], dst[start+1:len(dst)-1]...), err
}

const sdParamSpecials = `"\]`

func undoSDParam(dst []byte, s string) ([]byte, int) {
	if strings.IndexByte(sdParamSpecials, s[1]) < 0 {
		return dst, 0
	}
	return append(dst, s[1]), 2
}

func appendSDParam(dst []byte, v string) ([]byte, error) {
	for _, c := range []byte(v) {
		if strings.IndexByte(sdParamSpecials, c) >= 0 {
			dst = append(dst, '\\')
		}
		dst = append(dst, c)
	}
	return dst, nil
}

// In CEF, a backslash and a byte of cefLetters stand for that of cefMeanings.
const cefLetters, cefMeanings = `\|=nr`, "\\|=\n\r"

func undoCEF(dst []byte, s string) ([]byte, int) {
	i := strings.IndexByte(cefLetters, s[1])
	if i < 0 {
		return dst, 0
	}
	return append(dst, cefMeanings[i]), 2
}

func appendCEF(dst []byte, v string) ([]byte, error) {
	for _, c := range []byte(v) {
		if i := strings.IndexByte(cefMeanings, c); i >= 0 {
			dst = append(dst, '\\', cefLetters[i])
		} else {
			dst = append(dst, c)
		}
	}
	return dst, nil
}

// undoCEFHeader leaves C:\new as it is: only an extension's value has several lines.
func undoCEFHeader(dst []byte, s string) ([]byte, int) {
	if s[1] == 'n' || s[1] == 'r' {
		return dst, 0
	}
	return undoCEF(dst, s)
}

var cefHeaderEscaper = strings.NewReplacer(`\`, `\\`, `|`, `\|`)

func appendCEFHeader(dst []byte, v string) ([]byte, error) {
	if strings.ContainsAny(v, "\n\r") {
		return dst, fmt.Errorf("%s has a line break, which a CEF header cannot hold: put it in the extension", quote.Short(v))
	}
	return append(dst, cefHeaderEscaper.Replace(v)...), nil
}

func undoCSV(dst []byte, s string) ([]byte, int) {
	if s[1] != '"' {
		return dst, 0
	}
	return append(dst, '"'), 2
}

func appendCSV(dst []byte, v string) ([]byte, error) {
	return append(dst, strings.ReplaceAll(v, `"`, `""`)...), nil
}

func undoHAProxy(dst []byte, s string) ([]byte, int) {
	c := hexAt(s, 1, 2)
	if c < 0 {
		return dst, 0
	}
	return append(dst, byte(c)), 3
}

func appendHAProxy(dst []byte, v string) ([]byte, error) {
	const hex = "0123456789ABCDEF"
	for _, c := range []byte(v) {
		if c < ' ' || c > '~' || strings.IndexByte(`"#{|}`, c) >= 0 {
			dst = append(dst, '#', hex[c>>4], hex[c&15])
		} else {
			dst = append(dst, c)
		}
	}
	return dst, nil
}
