package convert

import (
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/swar"
)

// String returns the codec for strings in one of these formats:
//
//	""       any text, unchanged; the pattern takes as little as it can
//	word     one or more characters, none of them ASCII white space
//	quoted   text in double quotes
//	cef      a field of the Common Event Format, with its \\, \|, \=, \n and \r
//	cefhead  a field of its header, where \n and \r are no escapes
//	csv      text in which "" is a quote
//	enum=a|b one of the words between the bars
//	escaped  text with the backslash escapes of Go, JSON and web servers
//	sdparam  a parameter value of RFC 5424, in which \", \\ and \] are escapes
//	haproxy  text in which #NN is a byte in hexadecimal
//
// In quoted text \", \\, \n, \t, \r and \xNN are undone, and other escapes are
// kept as written. A raw newline may appear between the quotes, but Append
// never writes one. The formats escaped, sdparam and haproxy are for what stands
// between quotes, or for a part of that: their patterns stop at a quote that is
// not escaped.
func String(format string) (*Codec[string], error) {
	switch format {
	case "":
		return &Codec[string]{
			pattern: `.*?`,
			parse:   func(s string) (string, error) { return s, nil },
			append:  func(dst []byte, v string) ([]byte, error) { return append(dst, v...), nil },
		}, nil
	case "word":
		return wordCodec, nil
	case "quoted":
		return &Codec[string]{
			pattern: `"(?:[^"\\]|\\.)*"`,
			domain:  `"(?:[^"\\]|\\[\s\S])*"`,
			parse:   parseQuoted,
			append:  appendQuoted,
		}, nil
	case "escaped":
		return escapedCodec, nil
	case "sdparam":
		return sdParamEscaping.codec(), nil
	case "haproxy":
		return haproxyEscaping.codec(), nil
	case "cef":
		return cefEscaping.codec(), nil
	case "cefhead":
		return cefHeaderEscaping.codec(), nil
	case "csv":
		return csvEscaping.codec(), nil
	}
	if isEnum(format) {
		return enumWord(format)
	}
	return nil, unknownFormat(format, "a string", "word", "quoted", "escaped", "sdparam", "haproxy", "cef", "cefhead", "csv", enumExample)
}

// There is one of each of these, so that a decoder can recognise them, and skip
// a Parse that would leave the text as it is.
var (
	wordCodec    = &Codec[string]{pattern: `\S+`, domain: `\S+`, parse: parseWord, append: appendWord}
	escapedCodec = backslashEscaping.codec()
)

func parseWord(s string) (string, error) {
	if s == "" {
		return "", syntaxError(s, "a word: it is empty")
	}
	rest := s
	for len(rest) >= 8 {
		if x := swar.Load(rest, 0); (x-(' '+1)*swar.EachByte)&^x&swar.HighBits != 0 {
			break // some byte is a space or a control character
		}
		rest = rest[8:]
	}
	for i := range len(rest) {
		if c := rest[i]; c <= ' ' && (c == ' ' || c == '\t' || c == '\n' || c == '\f' || c == '\r') {
			return "", syntaxError(s, "a word: it holds white space")
		}
	}
	return s, nil
}

func appendWord(dst []byte, v string) ([]byte, error) {
	word, err := parseWord(v)
	return append(dst, word...), err
}

func parseQuoted(s string) (string, error) {
	if len(s) < 2 || s[0] != '"' || s[len(s)-1] != '"' {
		return "", syntaxError(s, "a quoted string: it must begin and end with a double quote")
	}
	body := s[1 : len(s)-1]
	if strings.IndexByte(body, '\\') < 0 && strings.IndexByte(body, '"') < 0 {
		return body, nil
	}
	for i := 0; i < len(body); i++ {
		switch {
		case body[i] == '"':
			return "", syntaxError(s, "a quoted string: a double quote inside it is not escaped")
		case body[i] == '\\' && i == len(body)-1:
			return "", syntaxError(s, "a quoted string: its closing quote is escaped")
		case body[i] == '\\':
			i++
		}
	}
	return quotedEscaping.parse(body)
}

var quotedEscaping = escaping{lead: '\\', undo: undoQuoted}

// Each byte of escaped is written as a backslash and the same byte of escapes.
const (
	escaped = "\"\\\n\t\r"
	escapes = `"\ntr`
)

func undoQuoted(s string) escape {
	if s[1] == 'x' {
		return hexEscape(s, 2)
	}
	return letterEscape(s, escapes, escaped)
}

func appendQuoted(dst []byte, v string) ([]byte, error) {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for v != "" {
		r, size := utf8.DecodeRuneInString(v)
		if i := strings.IndexByte(escaped, v[0]); i >= 0 {
			dst = append(dst, '\\', escapes[i])
		} else if r < ' ' || 0x7f <= r && r < 0xa0 || r == utf8.RuneError && size == 1 {
			for _, c := range []byte(v[:size]) {
				dst = append(dst, '\\', 'x', hex[c>>4], hex[c&15])
			}
		} else {
			dst = append(dst, v[:size]...)
		}
		v = v[size:]
	}
	return append(dst, '"'), nil
}
