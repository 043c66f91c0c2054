// Package formats has ready types for common logs. Each is an ordinary tyre
// type, so one call decodes a line:
//
//	var entry formats.ApacheCombined
//	err := tyre.Unmarshal(line, &entry)
//
// [NewRegistry] has them all under their names, to detect a format or to read a
// log that mixes several.
//
// # Conventions
//
// A value that the log leaves out, or writes as "-", is nil in a pointer or a
// slice and empty in a string, and is omitted from JSON. A number is a pointer
// wherever 0 could be a real value. The escapes that a program writes are
// undone. Columns that follow the known ones are kept in a field named Extra.
//
// A time with no zone or no year follows [tyre.Location] and [tyre.ReferenceTime].
package formats

import (
	"fmt"

	"github.com/tyre/tyre"
)

// Info describes one of the formats.
type Info struct {
	Name        string // its name in the registry, such as "apache-combined"
	Description string
	Sample      string // one line in the format
	Multiline   bool   // records often span lines, so read them with [tyre.Multiline]
}

// List describes the formats, in the order in which [NewRegistry] adds them.
func List() []Info {
	list := make([]Info, len(catalog))
	for i, entry := range catalog {
		list[i] = entry.Info
	}
	return list
}

// Lookup returns the description of the format with the given name.
func Lookup(name string) (Info, bool) {
	for _, entry := range catalog {
		if entry.Name == name {
			return entry.Info, true
		}
	}
	return Info{}, false
}

// Compile compiles the format that info names, and none of the others.
// Its values are structs of this package, not pointers to them.
func (info Info) Compile(opts ...tyre.Option) (*tyre.Format[any], error) {
	for _, entry := range catalog {
		if entry.Name == info.Name {
			return entry.compile(opts)
		}
	}
	return nil, fmt.Errorf("formats: there is no format %q: List has their names", info.Name)
}

// NewRegistry returns a new registry of all the formats, compiled with opts.
// Their values are structs of this package, not pointers to them. A format
// comes before any more general one that would also fit its lines.
func NewRegistry(opts ...tyre.Option) (*tyre.Registry, error) {
	registry := new(tyre.Registry)
	for _, entry := range catalog {
		f, err := entry.compile(opts)
		if err == nil {
			err = registry.Add(entry.Name, f)
		}
		if err != nil {
			return nil, fmt.Errorf("formats: %s: %w", entry.Name, err)
		}
	}
	return registry, nil
}

func compileAny[T any](opts []tyre.Option) (*tyre.Format[any], error) {
	f, err := tyre.Compile[T](opts...)
	if err != nil {
		return nil, err
	}
	return f.Any(), nil
}

// The order matters in one way for meaning: haproxy-http, cri and log4j come
// before syslog-3164, which fits their lines too. For speed, the formats that
// a first byte or two can rule out come first.
var catalog = []struct {
	compile func([]tyre.Option) (*tyre.Format[any], error)
	Info
}{
	{compileAny[Syslog5424], Info{
		Name: "syslog-5424", Description: "Syslog as in RFC 5424, with structured data",
		Sample: `<165>1 2024-03-05T10:00:00.25Z web1 shop 4127 ORDER [cart@32473 items="3" total="41.90"] order placed`,
	}},
	{compileAny[ApacheError], Info{
		Name: "apache-error", Description: "Apache httpd error log, 2.2 and 2.4",
		Sample: `[Tue Mar 05 10:00:00.250113 2024] [core:info] [pid 4127:tid 4160] [client 192.0.2.7:51234] AH00128: File does not exist: /srv/www/old`,
	}},
	{compileAny[Klog], Info{
		Name: "klog", Description: "Kubernetes klog and Google glog", Multiline: true,
		Sample: `I0305 10:00:00.250113    4127 sync.go:88] caches are in sync`,
	}},
	{compileAny[AWSALB], Info{
		Name: "aws-alb", Description: "AWS Application Load Balancer access log",
		Sample: `https 2024-03-05T10:00:00.250113Z app/shop/0f1e2d3c4b5a6978 192.0.2.7:51234 10.0.3.9:8080 0.001 0.012 0.000 200 200 412 5120 "GET https://example.com:443/cart HTTP/1.1" "curl/8.5.0" TLS_AES_128_GCM_SHA256 TLSv1.3 arn:aws:elasticloadbalancing:eu-west-1:111122223333:targetgroup/shop/8796a5b4c3d2e1f0 "Root=1-65e6ed20-0a1b2c3d4e5f60718293a4b5" "example.com" "session-reused" 0 2024-03-05T10:00:00.237Z "waf,forward" "-" "-" "10.0.3.9:8080" "200" "-" "-" TID_0a1b2c3d`,
	}},
	{compileAny[GoBench], Info{
		Name: "go-bench", Description: "Output of go test -bench",
		Sample: `BenchmarkEncode/small-8   2481930   483.5 ns/op   96 B/op   2 allocs/op`,
	}},
	{compileAny[NginxError], Info{
		Name: "nginx-error", Description: "nginx error log",
		Sample: `2024/03/05 10:00:00 [error] 4127#4127: *19 access forbidden by rule, client: 192.0.2.7, server: example.com, request: "GET /admin HTTP/1.1", host: "example.com"`,
	}},
	{compileAny[CRI], Info{
		Name: "cri", Description: "Kubernetes container log, from containerd or CRI-O",
		Sample: `2024-03-05T10:00:00.250113907Z stdout F listening on :8080`,
	}},
	{compileAny[PostgreSQL], Info{
		Name: "postgresql", Description: "PostgreSQL server log", Multiline: true,
		Sample: `2024-03-05 10:00:00.250 UTC [4127] ERROR:  division by zero`,
	}},
	{compileAny[Log4j], Info{
		Name: "log4j", Description: "Common layouts of Log4j and Logback, with stack traces", Multiline: true,
		Sample: `2024-03-05 10:00:00,250 [main] WARN com.example.Cart - stock is low`,
	}},
	{compileAny[ApacheCombined], Info{
		Name: "apache-combined", Description: "Combined access log of Apache httpd, and nginx's default",
		Sample: `192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 5120 "https://example.com/" "curl/8.5.0"`,
	}},
	{compileAny[ApacheCommon], Info{
		Name: "apache-common", Description: "Common Log Format",
		Sample: `192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 5120`,
	}},
	{compileAny[AWSS3], Info{
		Name: "aws-s3", Description: "Amazon S3 server access log",
		Sample: `0f1e2d3c4b5a69788796a5b4c3d2e1f00f1e2d3c4b5a69788796a5b4c3d2e1f0 photos [05/Mar/2024:10:00:00 +0000] 192.0.2.7 - 5D1C0B7A9E3F2468 REST.GET.OBJECT cat.jpg "GET /cat.jpg HTTP/1.1" 200 - 5120 5120 14 12 "-" "curl/8.5.0" - aG9zdCBpZA== - TLS_AES_128_GCM_SHA256 - photos.s3.eu-west-1.amazonaws.com TLSv1.3 - - eu-west-1`,
	}},
	{compileAny[HAProxyHTTP], Info{
		Name: "haproxy-http", Description: "HAProxy HTTP log, with or without a syslog header",
		Sample: `Mar  5 10:00:00 lb1 haproxy[4127]: 192.0.2.7:51234 [05/Mar/2024:10:00:00.250] www~ shop/web1 2/0/1/12/15 200 5120 - - ---- 9/8/3/1/0 0/0 "GET /cart HTTP/1.1"`,
	}},
	{compileAny[Syslog3164], Info{
		Name: "syslog-3164", Description: "Traditional syslog, as sent or as written to files",
		Sample: `<38>Mar  5 10:00:00 web1 sshd[4127]: Connection closed by 192.0.2.7 port 51234`,
	}},
	{compileAny[Logfmt], Info{
		Name: "logfmt", Description: "Pairs of key=value",
		Sample: `time=2024-03-05T10:00:00Z level=info msg="order placed" items=3`,
	}},
}
