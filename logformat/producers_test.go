package logformat_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

// This file has small models of nginx, Apache and Log4j: what each variable can
// hold, and how the program writes it.

// A sample is a value of a variable: the text that is logged, before any escapes
// or padding, and the value as [plain] shows it. Both are empty if there is none.
type sample struct{ text, want string }

// A variable is a piece of a format string that logs one value.
type variable struct {
	source, key string
	samples     []sample
}

func texts(values ...string) (samples []sample) {
	for _, v := range values {
		samples = append(samples, sample{v, v})
	}
	return samples
}

// plain shows a decoded value without its type. An absent one is like an empty one.
func plain(v any) string {
	switch v := v.(type) {
	case nil:
		return ""
	case time.Time:
		return v.UTC().Format(time.RFC3339Nano)
	}
	return fmt.Sprint(v)
}

var (
	agents    = texts("", "curl/8.5.0", "Mozilla/5.0 (X11; Linux x86_64) (KHTML, like Gecko)", `a "b" c\d é`, "App 2 [FB_IAB] [en] - x", "a|b: c\td", "Bot / 1.0")
	cookies   = texts("", "a=1", `a=1; id=2; b="x y"`)
	headers   = texts("", "x", "two words", "7", "a, b", "[a] (b)", "a:b/c", `"q"`, "a - b")
	referers  = texts("", "https://example.com/a?b=1,2&id=(3)", "http://[::1]:80/")
	paths     = texts("/", "/a b.txt", "/Artist - 01 song [live] (2).mp3", `/a "b" é`, "/a,b:c;d/200")
	requests  = texts("GET / HTTP/1.1", "POST /a?b=1,2&c=[3]:4 HTTP/1.0", `GET /"a" HTTP/1.1`, "OPTIONS * HTTP/1.1")
	users     = texts("", "ana", "ana maria", `é"x`, "a@b.example")
	forwarded = texts("", "192.0.2.1", "192.0.2.1, 2001:db8::7")
	hosts     = texts("example.com", "my-shop.example", "192.0.2.7")
	addresses = texts("192.0.2.7", "2001:db8::7", "::1")
	methods   = texts("GET", "VERSION-CONTROL")
	protocols = texts("HTTP/1.1", "HTTP/2.0")
	counts    = texts("0", "200", "4127")
	subjects  = texts("", "CN=a", "CN=Ana Maria,O=Acme Inc 2")
	expiries  = texts("", "Dec 22 00:30:43 2026 GMT", "Mar  5 10:00:05 2024 GMT")
	httpDates = texts("", "Tue, 05 Mar 2024 10:00:05 GMT")
)

const instant = "2024-03-05T10:00:05Z"

var nginxVariables = []variable{
	{"${remote_addr}", "remote_addr", addresses},
	{"${remote_user}", "remote_user", users},
	{"${time_local}", "time_local", []sample{{"05/Mar/2024:11:00:05 +0100", instant}}},
	{"${time_iso8601}", "time_iso8601", []sample{{"2024-03-05T10:00:05+00:00", instant}}},
	{"${msec}", "msec", []sample{{"1709632805.000", instant}}},
	{"${request}", "request", requests},
	{"${request_method}", "request_method", methods},
	{"${request_uri}", "request_uri", texts("/", "/a%20b?c=1,2&id=[3]:4")},
	{"${uri}", "uri", paths},
	{"${args}", "args", texts("", "a=1,2&id=[3]:/4")},
	{"${server_protocol}", "server_protocol", protocols},
	{"${scheme}", "scheme", texts("http", "https")},
	{"${host}", "host", hosts},
	{"${status}", "status", counts},
	{"${body_bytes_sent}", "body_bytes_sent", counts},
	{"${content_length}", "content_length", texts("", "12")},
	{"${request_time}", "request_time", []sample{{"0.012", "12ms"}}},
	{"${request_id}", "request_id", texts("0a1b2c3d4e5f60710a1b2c3d4e5f6071")},
	{"${http_user_agent}", "http_user_agent", agents},
	{"${http_referer}", "http_referer", referers},
	{"${http_cookie}", "http_cookie", cookies},
	{"${http_x_own}", "http_x_own", headers},
	{"${http_x_forwarded_for}", "http_x_forwarded_for", forwarded},
	{"${http_if_modified_since}", "http_if_modified_since", httpDates},
	{"${upstream_addr}", "upstream_addr", []sample{{}, {"10.0.0.1:80", "[10.0.0.1:80]"}, {"10.0.0.1:80, unix:/a.sock : b", "[10.0.0.1:80 unix:/a.sock b]"}}},
	{"${upstream_status}", "upstream_status", []sample{{}, {"200", "[200]"}, {"502, 504 : 200", "[502 504 200]"}}},
	{"${upstream_cache_status}", "upstream_cache_status", texts("", "HIT")},
	{"${ssl_protocol}", "ssl_protocol", texts("", "TLSv1.3")},
	{"${ssl_cipher}", "ssl_cipher", texts("", "ECDHE-RSA-AES128-GCM-SHA256")},
	{"${ssl_client_s_dn}", "ssl_client_s_dn", subjects},
	{"${ssl_client_v_end}", "ssl_client_v_end", expiries},
}

var apacheVariables = []variable{
	{"%a", "client_ip", addresses},
	{"%h", "host", append(texts("::1"), hosts...)},
	{"%l", "ident", texts("")},
	{"%u", "user", users},
	{"%t", "time", []sample{{"[05/Mar/2024:11:00:05 +0100]", instant}}},
	{"%{%F %T}t", "time", []sample{{"2024-03-05 10:00:05", instant}}},
	{"%r", "request", requests},
	{"%m", "method", methods},
	{"%U", "path", paths},
	{"%H", "protocol", protocols},
	{"%v", "server_name", hosts},
	{"%>s", "status", counts},
	{"%b", "bytes", texts("", "512")},
	{"%D", "duration", []sample{{"1500", "1.5ms"}}},
	{"%f", "filename", paths},
	{"%R", "handler", texts("", "text/html", "proxy:fcgi://localhost")},
	{"%X", "connection_status", texts("+", "-", "X")},
	{"%{User-Agent}i", "user_agent", agents},
	{"%{Referer}i", "referer", referers},
	{"%{Cookie}i", "cookie", cookies},
	{"%{Host}i", "host_header", texts("", "example.com:8080")},
	{"%{X-Own}i", "x_own", headers},
	{"%{X-Forwarded-For}i", "x_forwarded_for", forwarded},
	{"%{Last-Modified}o", "response_last_modified", httpDates},
	{"%{SSL_PROTOCOL}x", "ssl_protocol", texts("", "TLSv1.3")},
	{"%{SSL_CLIENT_S_DN}x", "ssl_client_s_dn", subjects},
	{"%{SSL_CLIENT_V_END}x", "ssl_client_v_end", expiries},
}

// A conversion's source lacks its percent sign, so that a width can come first.
var log4jVariables = []variable{
	{"d", "time", []sample{{"2024-03-05 10:00:05,000", instant}}},
	{"d{yyyy-MM-dd HH:mm:ss}", "time", []sample{{"2024-03-05 10:00:05", instant}}},
	{"p", "level", texts("INFO", "WARN", "ERROR")},
	{"t", "thread", texts("main", "Test worker", "pool [a] 1", "Thread (1)", "RMI TCP Connection(2)-192.0.2.7", "Camel (c-1) thread #1 - timer://a", "Processor[Engine[Catalina]] 2", `a "b", c`)},
	{"c", "logger", texts("", "Cart", "com.example.shop.Cart$Item", "o.a.c.C.[Tomcat].[localhost].[/]", "my-audit")},
	{"C", "class", texts("Cart", "com.example.shop.Cart$1")},
	{"M", "method", texts("add", "<init>", "lambda$main$3")},
	{"F", "file", texts("Cart.java")},
	{"L", "line", texts("7", "4127")},
	{"tid", "thread_id", texts("1", "4127")},
	{"X{user}", "user", texts("", "ana", "ana maria", "a [b] (c), d: e - f", `"q" r`)},
	{"X{traceId}", "traceId", texts("", "0a1b-2c3d")},
	{"m", "message", texts("", "done", "Order placed", "  indented", "retry [2] failed (slow)", "[cart] (a) b", "12,5 - a|b: c/d", `user="ana" id=7 "x"`, "an ERROR at 2024-03-05 10:00:05 1", "a ] b ( c")},
}

// escapeBytes replaces the bytes that a server does not log as they are.
func escapeBytes(s string, escape func(c byte) string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if c == '"' || c == '\\' || c < ' ' || c > '~' {
			b.WriteString(escape(c))
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}

func orDash(s string) string {
	if s == "" {
		return "-"
	}
	return s
}

var backslashes = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\t", `\t`)

// nginxWriters has a writer for each value of the parameter escape.
var nginxWriters = map[string]func(string) string{
	"default": func(s string) string {
		return orDash(escapeBytes(s, func(c byte) string { return fmt.Sprintf(`\x%02X`, c) }))
	},
	"json": backslashes.Replace,
	"none": func(s string) string { return s },
}

func writeApache(s string) string {
	return orDash(escapeBytes(s, func(c byte) string {
		if c > '~' {
			return fmt.Sprintf(`\x%02x`, c)
		}
		return backslashes.Replace(string(c))
	}))
}

// A width is a format modifier of Log4j. If least is negative, spaces go on the right.
type width struct{ least, most int }

func (w width) String() string {
	switch {
	case w.most > 0:
		return fmt.Sprintf("%d.%d", w.least, w.most)
	case w.least != 0:
		return fmt.Sprint(w.least)
	}
	return ""
}

// cut returns the end of a text that is too long.
func (w width) cut(s string) string {
	if w.most > 0 && len(s) > w.most {
		return s[len(s)-w.most:]
	}
	return s
}

func (w width) write(s string) string { return fmt.Sprintf("%*s", w.least, w.cut(s)) }

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }
