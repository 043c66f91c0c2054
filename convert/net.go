package convert

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"

	"github.com/tyre/tyre/internal/base/quote"
)

// Longer alternatives come first, so that a search finds the whole address.
const (
	octetPattern = `(?:1\d{0,2}|2(?:[0-4]\d?|5[0-5]?|[6-9])?|[3-9]\d?|0)`
	ipv4Pattern  = octetPattern + `(?:\.` + octetPattern + `){3}`
	groupPattern = `[0-9A-Fa-f]{1,4}`
	zonePattern  = `(?:%\w+(?:[-.]\w+)*)?`
	portPattern  = `0*(?:6553[0-5]|655[0-2]\d|65[0-4]\d\d|6[0-4]\d{3}|[1-5]\d{4}|\d{1,4})`

	ipv4Domain = `\d+\.\d+\.\d+\.\d+`
	ipv6Domain = `[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*`
	zoneDomain = `(?:%[\s\S]+)?`
)

// ipv6Pattern branches after each "group:" on whether a second colon follows,
// so that a matcher never reads the groups before "::" twice.
func ipv6Pattern() string {
	rest := `(?:` + ipv4Pattern + `|` + groupPattern + `:(?:` + groupPattern + `|:)|:` + ipv6Tail(1) + `)`
	for read := 5; read >= 1; read-- {
		rest = `(?:` + groupPattern + `:` + rest + `|:` + ipv6Tail(7-read) + `)`
	}
	return `(?:` + groupPattern + `:` + rest + `|::` + ipv6Tail(7) + `)`
}

// ipv6Tail matches up to n groups after "::". An IPv4 ending counts as two.
func ipv6Tail(n int) string {
	switch n {
	case 1:
		return `(?:` + groupPattern + `)?`
	case 2:
		return `(?:` + ipv4Pattern + `|` + groupPattern + `(?::` + groupPattern + `)?)?`
	}
	return fmt.Sprintf(`(?:(?:%[1]s:){0,%[2]d}%[3]s|%[1]s(?::%[1]s){0,%[4]d})?`, groupPattern, n-2, ipv4Pattern, n-1)
}

// cutIPv4 reads the dotted quad that starts s. It returns length 0 if there is none.
func cutIPv4(s string) (addr netip.Addr, length int) {
	var quad uint32
	i := 0
	for octets := 1; i < len(s) && isDigit(s[i]); octets++ {
		n := uint32(s[i] - '0')
		i++
		if n != 0 && i < len(s) && isDigit(s[i]) {
			n = n*10 + uint32(s[i]-'0')
			i++
			if i < len(s) && isDigit(s[i]) {
				n = n*10 + uint32(s[i]-'0')
				i++
			}
		}
		if n > 255 {
			break
		}
		quad = quad<<8 | n
		if octets == 4 {
			return netip.AddrFrom4([4]byte{byte(quad >> 24), byte(quad >> 16), byte(quad >> 8), byte(quad)}), i
		}
		if i >= len(s) || s[i] != '.' {
			break
		}
		i++
	}
	return netip.Addr{}, 0
}

func parseAddr(s string) (netip.Addr, error) {
	if addr, n := cutIPv4(s); n > 0 && n == len(s) {
		return addr, nil
	}
	addr, err := netip.ParseAddr(s)
	if err != nil {
		return netip.Addr{}, syntaxError(s, "an IP address")
	}
	return addr, nil
}

type netipValue interface {
	IsValid() bool
	AppendTo([]byte) []byte
}

func appendNetip[T netipValue](dst []byte, v T) ([]byte, error) {
	if !v.IsValid() {
		return dst, fmt.Errorf("a zero or invalid %T has no text", v)
	}
	return v.AppendTo(dst), nil
}

// Addr returns the codec for IPv4 and IPv6 addresses. Its pattern matches
// exactly what [netip.ParseAddr] accepts, except that a zone is limited to ASCII
// letters, digits and underscores, joined by single dots or hyphens: "eth0.100",
// "br-lan", "3". Parse accepts any zone.
func Addr() *Codec[netip.Addr] {
	return &Codec[netip.Addr]{
		pattern: `(?:` + ipv4Pattern + `|` + ipv6Pattern() + zonePattern + `)`,
		domain:  `(?:` + ipv4Domain + `|` + ipv6Domain + zoneDomain + `)`,
		parse:   parseAddr,
		append:  appendNetip[netip.Addr],
	}
}

// AddrPort returns the codec for an address and a port, such as "192.0.2.1:80"
// or "[2001:db8::1]:80". Zones are as for [Addr].
func AddrPort() *Codec[netip.AddrPort] {
	return &Codec[netip.AddrPort]{
		pattern: `(?:` + ipv4Pattern + `|\[` + ipv6Pattern() + zonePattern + `\]):` + portPattern,
		domain:  `(?:` + ipv4Domain + `|\[` + ipv6Domain + zoneDomain + `\]):\d+`,
		parse: func(s string) (netip.AddrPort, error) {
			if addr, n := cutIPv4(s); n > 0 && n < len(s) && s[n] == ':' {
				if port, ok := shortDecimal(s[n+1:]); ok && port < 1<<16 {
					return netip.AddrPortFrom(addr, uint16(port)), nil
				}
			}
			v, err := netip.ParseAddrPort(s)
			if err != nil {
				return netip.AddrPort{}, syntaxError(s, "an IP address and port such as 192.0.2.1:80 or [2001:db8::1]:80")
			}
			return v, nil
		},
		append: appendNetip[netip.AddrPort],
	}
}

// Prefix returns the codec for networks in CIDR notation, such as "192.0.2.0/24".
func Prefix() *Codec[netip.Prefix] {
	return &Codec[netip.Prefix]{
		pattern: `(?:` + ipv4Pattern + `/(?:3[0-2]|[12]\d|\d)|` + ipv6Pattern() + `/(?:12[0-8]|1[01]\d|[1-9]\d?|0))`,
		domain:  `(?:` + ipv4Domain + `|` + ipv6Domain + `)/\d+`,
		parse: func(s string) (netip.Prefix, error) {
			v, err := netip.ParsePrefix(s)
			if err != nil {
				return netip.Prefix{}, syntaxError(s, "an IP prefix such as 192.0.2.0/24")
			}
			return v, nil
		},
		append: appendNetip[netip.Prefix],
	}
}

// IP is like [Addr] for [net.IP], which has no zone. Like [net.ParseIP], it
// returns the 16-byte form.
func IP() *Codec[net.IP] {
	return &Codec[net.IP]{
		pattern: `(?:` + ipv4Pattern + `|` + ipv6Pattern() + `)`,
		domain:  `(?:` + ipv4Domain + `|` + ipv6Domain + `)`,
		parse: func(s string) (net.IP, error) {
			addr, err := parseAddr(s)
			if err != nil {
				return nil, err
			}
			if addr.Zone() != "" {
				return nil, syntaxError(s, "a net.IP, which cannot hold a zone: use netip.Addr")
			}
			ip := addr.As16()
			return ip[:], nil
		},
		append: func(dst []byte, v net.IP) ([]byte, error) {
			addr, ok := netip.AddrFromSlice(v)
			if !ok {
				return dst, fmt.Errorf("a net.IP of %d bytes has no text", len(v))
			}
			return addr.Unmap().AppendTo(dst), nil
		},
	}
}

// URL returns the codec for what [url.Parse] accepts. Its pattern is a run of
// anything but white space.
func URL() *Codec[*url.URL] {
	return &Codec[*url.URL]{pattern: `\S+`, parse: parseURL, append: appendURL}
}

func parseURL(s string) (*url.URL, error) {
	u, err := url.Parse(s)
	if err != nil {
		// The reason is left out when it repeats a long stretch of the input.
		const maxReason = 80
		if cause := errors.Unwrap(err); cause != nil && len(cause.Error()) <= maxReason {
			return nil, syntaxError(s, "a URL: "+cause.Error())
		}
		return nil, syntaxError(s, "a URL")
	}
	return u, nil
}

func appendURL(dst []byte, v *url.URL) ([]byte, error) {
	if v == nil {
		return dst, errors.New("a nil *url.URL has no text")
	}
	text := v.String()
	back, err := parseURL(text)
	if err != nil {
		return dst, err
	}
	if back.String() != text || back.Host != v.Host || back.Opaque != v.Opaque || back.Path != v.Path || back.RawQuery != v.RawQuery {
		return dst, fmt.Errorf("%s would be read back as a different URL", quote.Short(text))
	}
	return append(dst, text...), nil
}
