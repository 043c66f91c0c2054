package convert

import (
	"cmp"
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

	// undo reads the escape at the start of s, which has at least two bytes.
	undo func(s string) escape

	write func(dst []byte, v string) ([]byte, error)
}

// An escape is what some bytes of a text stand for. The zero escape is none.
type escape struct {
	size   int
	value  rune
	isRune bool // value is written in UTF-8, and not as one byte
}

func byteEscape(size int, c byte) escape { return escape{size: size, value: rune(c)} }

// letterEscape reads a lead and a byte of letters, which stand for that of meanings.
func letterEscape(s, letters, meanings string) escape {
	if i := strings.IndexByte(letters, s[1]); i >= 0 {
		return byteEscape(2, meanings[i])
	}
	return escape{}
}

// appendLetterEscapes is the reverse of letterEscape, with a backslash for the lead.
func appendLetterEscapes(dst []byte, v, letters, meanings string) []byte {
	for _, c := range []byte(v) {
		if i := strings.IndexByte(meanings, c); i >= 0 {
			dst, c = append(dst, '\\'), letters[i]
		}
		dst = append(dst, c)
	}
	return dst
}

// hexEscape reads the two hexadecimal digits at s[i].
func hexEscape(s string, i int) escape {
	if c := hexAt(s, i, 2); c >= 0 {
		return byteEscape(i+2, byte(c))
	}
	return escape{}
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
	var out strings.Builder
	out.Grow(len(s))
	for ; i >= 0 && i < len(s)-1; i = strings.IndexByte(s, e.lead) {
		out.WriteString(s[:i])
		found := cmp.Or(e.undo(s[i:]), byteEscape(1, e.lead))
		if found.isRune {
			out.WriteRune(found.value)
		} else {
			out.WriteByte(byte(found.value))
		}
		s = s[i+found.size:]
	}
	out.WriteString(s)
	return out.String(), nil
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

func undoBackslash(s string) escape {
	var code int64
	var size int
	switch s[1] {
	default:
		return letterEscape(s, `"\/abfnrtv`, "\"\\/\a\b\f\n\r\t\v")
	case 'x':
		return hexEscape(s, 2)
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
		return escape{}
	}
	return escape{size, rune(code), true}
}

func appendBackslashed(dst []byte, v string) ([]byte, error) {
	start := len(dst)
	dst, err := appendQuoted(dst, v)
	return append(dst[:start], dst[start+1:len(dst)-1]...), err
}

const sdParamSpecials = `"\]`

func undoSDParam(s string) escape { return letterEscape(s, sdParamSpecials, sdParamSpecials) }

func appendSDParam(dst []byte, v string) ([]byte, error) {
	return appendLetterEscapes(dst, v, sdParamSpecials, sdParamSpecials), nil
}

// In CEF, a backslash and a byte of cefLetters stand for that of cefMeanings.
const cefLetters, cefMeanings = `\|=nr`, "\\|=\n\r"

func undoCEF(s string) escape { return letterEscape(s, cefLetters, cefMeanings) }

func appendCEF(dst []byte, v string) ([]byte, error) {
	return appendLetterEscapes(dst, v, cefLetters, cefMeanings), nil
}

// undoCEFHeader leaves C:\new as it is: only an extension's value has several lines.
func undoCEFHeader(s string) escape { return letterEscape(s, `\|=`, `\|=`) }

var cefHeaderEscaper = strings.NewReplacer(`\`, `\\`, `|`, `\|`)

func appendCEFHeader(dst []byte, v string) ([]byte, error) {
	if strings.ContainsAny(v, "\n\r") {
		return dst, fmt.Errorf("%s has a line break, which a CEF header cannot hold: put it in the extension", quote.Short(v))
	}
	return append(dst, cefHeaderEscaper.Replace(v)...), nil
}

func undoCSV(s string) escape { return letterEscape(s, `"`, `"`) }

func appendCSV(dst []byte, v string) ([]byte, error) {
	return append(dst, strings.ReplaceAll(v, `"`, `""`)...), nil
}

func undoHAProxy(s string) escape { return hexEscape(s, 1) }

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
