package formats

import "github.com/tyre/tyre"

func compileAny[T any](opts []tyre.Option) (*tyre.Format[any], error) {
	f, err := tyre.Compile[T](opts...)
	if err != nil {
		return nil, err
	}
	return f.Any(), nil
}

// A format comes before any that would fit its lines too: nginx-error before
// go-log, and all that begin with a time before syslog-3164. For speed, the
// formats that a first byte or two can rule out come first.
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
	{compileAny[DockerJSON], Info{
		Name: "docker-json", Description: "Container log of Docker's json-file driver",
		Sample: `{"log":"listening on :8080\n","stream":"stdout","time":"2024-03-05T10:00:00.250113907Z"}`,
	}},
	{compileAny[Auditd], Info{
		Name: "auditd", Description: "Linux audit log",
		Sample: `type=USER_LOGIN msg=audit(1709632800.415:40): pid=4127 uid=0 msg='op=login acct="ana" addr=192.0.2.7 res=failed'`,
	}},
	{compileAny[GoBench], Info{
		Name: "go-bench", Description: "Output of go test -bench",
		Sample: `BenchmarkEncode/small-8   2481930   483.5 ns/op   96 B/op   2 allocs/op`,
	}},
	{compileAny[NginxError], Info{
		Name: "nginx-error", Description: "nginx error log",
		Sample: `2024/03/05 10:00:00 [error] 4127#4127: *19 access forbidden by rule, client: 192.0.2.7, server: example.com, request: "GET /admin HTTP/1.1", host: "example.com"`,
	}},
	{compileAny[GoLog], Info{
		Name: "go-log", Description: "Go's package log, and the default logger of log/slog", Multiline: true,
		Sample: `2024/03/05 10:00:00 cart.go:88: WARN stock is low`,
	}},
	{compileAny[Tomcat], Info{
		Name: "tomcat", Description: "Tomcat's own logs, and the default of java.util.logging", Multiline: true,
		Sample: `05-Mar-2024 10:00:00.250 INFO [main] org.apache.catalina.startup.Catalina.start Server startup in [356] milliseconds`,
	}},
	{compileAny[Cassandra], Info{
		Name: "cassandra", Description: "Cassandra's system and debug logs", Multiline: true,
		Sample: `ERROR [CompactionExecutor:2] 2024-03-05 10:00:00,250 CompactionTask.java:322 - out of disk space`,
	}},
	{compileAny[CRI], Info{
		Name: "cri", Description: "Kubernetes container log, from containerd or CRI-O",
		Sample: `2024-03-05T10:00:00.250113907Z stdout F listening on :8080`,
	}},
	{compileAny[AWSELB], Info{
		Name: "aws-elb", Description: "AWS Classic Load Balancer access log",
		Sample: `2024-03-05T10:00:00.250113Z shop 192.0.2.7:51234 10.0.3.9:8080 0.000041 0.012113 0.000027 200 200 0 5120 "GET https://example.com:443/cart HTTP/1.1" "curl/8.5.0" ECDHE-RSA-AES128-GCM-SHA256 TLSv1.2`,
	}},
	{compileAny[MySQLError], Info{
		Name: "mysql-error", Description: "Error log of MySQL and MariaDB", Multiline: true,
		Sample: `2024-03-05T10:00:00.250113Z 12 [Warning] [MY-010055] [Server] IP address could not be resolved`,
	}},
	{compileAny[PostgreSQL], Info{
		Name: "postgresql", Description: "PostgreSQL server log", Multiline: true,
		Sample: `2024-03-05 10:00:00.250 UTC [4127] ERROR:  division by zero`,
	}},
	{compileAny[ZooKeeper], Info{
		Name: "zookeeper", Description: "ZooKeeper's log", Multiline: true,
		Sample: `2024-03-05 10:00:00,250 [myid:1] - ERROR [main:QuorumPeer@1520] - unable to load the database`,
	}},
	{compileAny[Log4j], Info{
		Name: "log4j", Description: "Common layouts of Log4j and Logback, with stack traces", Multiline: true,
		Sample: `2024-03-05 10:00:00,250 [main] WARN com.example.Cart - stock is low`,
	}},
	{compileAny[Log4jNoLogger], Info{
		Name: "log4j-nologger", Description: "Layouts of Log4j and the like that name no logger", Multiline: true,
		Sample: `2024-03-05 10:00:00,250 [main] WARN: stock is low`,
	}},
	{compileAny[Python], Info{
		Name: "python", Description: "Common layouts of Python's logging module, with tracebacks", Multiline: true,
		Sample: `2024-03-05 10:00:00,250 - cart - WARNING - stock is low`,
	}},
	{compileAny[ApacheCombined], Info{
		Name: "apache-combined", Description: "Combined access log of Apache httpd, and nginx's default",
		Sample: `192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 5120 "https://example.com/" "curl/8.5.0"`,
	}},
	{compileAny[ApacheCommon], Info{
		Name: "apache-common", Description: "Common Log Format",
		Sample: `192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 5120`,
	}},
	{compileAny[ApacheAccess], Info{
		Name: "apache-access", Description: "Common and combined lines in one log, with any further columns",
		Sample: `192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 5120 1487`,
	}},
	{compileAny[ApacheForwarded], Info{
		Name: "apache-forwarded", Description: "Access log that begins with X-Forwarded-For",
		Sample: `198.51.100.4 192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 5120 "https://example.com/" "curl/8.5.0"`,
	}},
	{compileAny[ApacheVHost], Info{
		Name: "apache-vhost", Description: "Access log that begins with the virtual host, as Debian's vhost_combined",
		Sample: `example.com:443 192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 5120 "https://example.com/" "curl/8.5.0"`,
	}},
	{compileAny[AWSS3], Info{
		Name: "aws-s3", Description: "Amazon S3 server access log",
		Sample: `0f1e2d3c4b5a69788796a5b4c3d2e1f00f1e2d3c4b5a69788796a5b4c3d2e1f0 photos [05/Mar/2024:10:00:00 +0000] 192.0.2.7 - 5D1C0B7A9E3F2468 REST.GET.OBJECT cat.jpg "GET /cat.jpg HTTP/1.1" 200 - 5120 5120 14 12 "-" "curl/8.5.0" - aG9zdCBpZA== - TLS_AES_128_GCM_SHA256 - photos.s3.eu-west-1.amazonaws.com TLSv1.3 - - eu-west-1`,
	}},
	{compileAny[HAProxyHTTP], Info{
		Name: "haproxy-http", Description: "HAProxy HTTP log, with or without a syslog header",
		Sample: `Mar  5 10:00:00 lb1 haproxy[4127]: 192.0.2.7:51234 [05/Mar/2024:10:00:00.250] www~ shop/web1 2/0/1/12/15 200 5120 - - ---- 9/8/3/1/0 0/0 "GET /cart HTTP/1.1"`,
	}},
	{compileAny[HAProxyEvent], Info{
		Name: "haproxy-event", Description: "HAProxy's lines other than requests, without a syslog header",
		Sample: `192.0.2.7:51234 [05/Mar/2024:10:00:00.250] www/1: SSL handshake failure`,
	}},
	{compileAny[CEF], Info{
		Name: "cef", Description: "Common Event Format, with or without a syslog header",
		Sample: `CEF:0|Acme|Wall|1.0|15|Connection blocked|3|src=192.0.2.7 msg=not on the list`,
	}},
	{compileAny[SyslogFacility], Info{
		Name: "syslog-facility", Description: "Syslog files that name facility and level, as of BusyBox and FreeBSD",
		Sample: `Mar  5 10:00:00 web1 auth.info sshd[4127]: Connection closed by 192.0.2.7 port 51234`,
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
