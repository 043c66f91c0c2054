package main

import (
	"cmp"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/base/dates"
)

// This file has the conversions that a user of regexp writes around its groups.

// plain returns the decoder that matches the whole of a line with expr, and has
// build make a value of the groups.
func plain[T any](expr string, build func(m []string, c *converter) T) func(string, *T) error {
	c := new(converter)
	return submatching(`^`+expr+`$`, func(m []string, v *T) error {
		c.err = nil
		*v = build(m, c)
		return c.err
	})
}

// A converter keeps the first error of its conversions, so that they can stand
// in a struct literal.
type converter struct{ err error }

func (c *converter) check(err error) { c.err = cmp.Or(c.err, err) }

func (c *converter) int(s string) int { return atoi(s, &c.err) }

func (c *converter) int64(s string) int64 { return int64(c.int(s)) }

func (c *converter) uint64(s string) uint64 { return uint64(c.int(s)) }

func (c *converter) float(s string) float64 {
	x, err := strconv.ParseFloat(s, 64)
	c.check(err)
	return x
}

func (c *converter) millis(s string) time.Duration {
	return time.Duration(c.int(s)) * time.Millisecond
}

func (c *converter) seconds(s string) time.Duration {
	return time.Duration(c.float(s)*1e9 + 0.5)
}

func (c *converter) time(layout, s string) time.Time {
	t, err := time.Parse(layout, s)
	c.check(err)
	return t
}

func (c *converter) rfc3339(s string) time.Time { return c.time(time.RFC3339, s) }

// latest is the last instant that a time with no year may mean. It reads the
// clock once, whereas tyre follows it.
var latest = time.Now().UTC().Add(dates.Lead)

// recent reads a time that has no year as one of the last twelve months.
func (c *converter) recent(layout, s string) time.Time {
	t := c.time(layout, s).AddDate(latest.Year(), 0, 0)
	if t.After(latest) {
		return t.AddDate(-1, 0, 0)
	}
	return t
}

func (c *converter) addr(s string) netip.Addr {
	addr, err := netip.ParseAddr(s)
	c.check(err)
	return addr
}

func (c *converter) endpoint(addr, port string) formats.Endpoint {
	return formats.Endpoint{Addr: c.addr(addr), Port: uint16(c.int(port))}
}

// optional returns nil for what logs write in place of a value.
func optional[T any](s string, convert func(string) T) *T {
	if s == "" || s == "-" || s == "-1" {
		return nil
	}
	return pointerTo(convert(s))
}

func undash(s string) string {
	if s == "-" {
		return ""
	}
	return s
}

func unescape(s string) string {
	if strings.Contains(s, `\`) {
		if plain, err := strconv.Unquote(`"` + s + `"`); err == nil {
			return plain
		}
	}
	return s
}

func request(raw string) formats.Request {
	method, rest, _ := strings.Cut(raw, " ")
	target, protocol, _ := strings.Cut(rest, " ")
	isHTTP := target != "" && 'A' <= raw[0] && raw[0] <= 'Z' && (protocol == "" || strings.HasPrefix(protocol, "HTTP/"))
	if !isHTTP {
		return formats.Request{Raw: raw}
	}
	return formats.Request{Raw: raw, Method: method, Target: target, Protocol: protocol}
}
