package convert

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"net"

	"github.com/tyre/tyre/internal/base/quote"
)

// Bytes returns the codec for bytes in one of these formats:
//
//	hex     two hexadecimal digits for each byte, in either case
//	base64  the standard alphabet of RFC 4648, with its padding
func Bytes(format string) (*Codec[[]byte], error) {
	switch format {
	case "hex":
		const digits = `[0-9A-Fa-f]*`
		return bytesCodec(digits, digits, "bytes in hexadecimal, two digits each", hex.DecodeString, hex.AppendEncode), nil
	case "base64":
		encoding := base64.StdEncoding.Strict() // it skips line breaks
		return bytesCodec(`[+/0-9A-Za-z]*={0,2}`, `[\n\r+/0-9=A-Za-z]*`, "standard base64 with padding", encoding.DecodeString, encoding.AppendEncode), nil
	}
	return nil, fmt.Errorf("unknown format %s for bytes: use hex or base64", quote.Short(format))
}

func bytesCodec(pattern, domain, noun string, decode func(string) ([]byte, error), encode func(dst, v []byte) []byte) *Codec[[]byte] {
	return &Codec[[]byte]{
		pattern: pattern,
		domain:  domain,
		parse: func(s string) ([]byte, error) {
			v, err := decode(s)
			if err != nil {
				return nil, syntaxError(s, noun)
			}
			return v, nil
		},
		append: func(dst, v []byte) ([]byte, error) { return encode(dst, v), nil },
	}
}

// HardwareAddr returns the codec for the addresses of 6, 8 or 20 bytes that
// [net.ParseMAC] accepts, such as "00:1a:2b:3c:4d:5e". Parse also takes the empty
// text, which is how a nil address is written.
func HardwareAddr() *Codec[net.HardwareAddr] {
	const pair, quad = `[0-9A-Fa-f]{2}`, `[0-9A-Fa-f]{4}`
	const pattern = `(?:` + pair + `(?:` +
		`(?::` + pair + `){5}(?:(?::` + pair + `){2}(?:(?::` + pair + `){12})?)?|` +
		`(?:-` + pair + `){5}(?:(?:-` + pair + `){2}(?:(?:-` + pair + `){12})?)?|` +
		pair + `(?:\.` + quad + `){2}(?:\.` + quad + `(?:(?:\.` + quad + `){6})?)?))`
	return &Codec[net.HardwareAddr]{
		pattern: pattern,
		domain:  `[-.0-9:A-Fa-f]*`,
		parse: func(s string) (net.HardwareAddr, error) {
			v, err := net.ParseMAC(s)
			if err != nil && s != "" {
				return nil, syntaxError(s, "a hardware address such as 00:1a:2b:3c:4d:5e")
			}
			return v, nil
		},
		append: func(dst []byte, v net.HardwareAddr) ([]byte, error) {
			if n := len(v); n != 0 && n != 6 && n != 8 && n != 20 {
				return dst, fmt.Errorf("a net.HardwareAddr of %d bytes has no text", n)
			}
			return append(dst, v.String()...), nil
		},
	}
}
