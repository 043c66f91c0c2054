package logformat_test

import (
	"testing"

	"github.com/tyre/tyre/logformat"
)

func TestApacheSpellings(t *testing.T) {
	checkSame(t, logformat.Apache, `"%r"	%>s`,
		`\"%r\"\t%>s`,
		`"\"%r\"\t%>s"`,
		`"\"%r\"\t%>s" short`,
		`'"%r"\t%>s'`,
		`CustomLog "|/usr/bin/rotatelogs %Y.log 86400" "\"%r\"\t%>s" env=!quiet`,
		"# ours\r\n  logformat \"\\\"%r\\\"\\\r\n\\t%>s\" short\r\n")
}

// TestCapturedApache reads what Apache httpd 2.4 wrote for two requests.
func TestCapturedApache(t *testing.T) {
	const agent = `user_agent="Mozilla/5.0 (X11; \"é\")"`
	want := [][2]string{{
		`bytes_sent=203 host="127.0.0.1" port=80 request="GET /index.html?a=1 HTTP/1.1" server_name="example.com" status=200 time=2026-12-19T18:58:36Z ` + agent,
		`bytes_sent=397 host="127.0.0.1" port=80 referer="https://example.com/" request="GET /no%20such HTTP/1.1" server_name="example.com" status=404 time=2026-12-19T18:58:36Z`,
	}, {
		`bytes=3 bytes_received=119 bytes_transferred=322 client_ip=127.0.0.1 connection_status="+" duration=8.443ms duration_2=8ms keepalives=0 local_ip=127.0.0.1 method="GET" ` +
			`original_status=200 path="/index.html" peer_ip=127.0.0.1 pid=31139 protocol="HTTP/1.1" query="?a=1" remote_port=54894 status=200 ` +
			`tid=140061547452096 tid_2=140061547452096 time=2026-12-19T18:58:36.106Z time_to_first_byte=8.067ms`,
		`bytes=236 bytes_received=94 bytes_transferred=491 client_ip=127.0.0.1 connection_status="+" duration=1.024ms duration_2=1ms keepalives=0 local_ip=127.0.0.1 method="GET" ` +
			`original_status=404 path="/no such" peer_ip=127.0.0.1 pid=31140 protocol="HTTP/1.1" remote_port=54896 status=404 ` +
			`tid=140061547452096 tid_2=140061547452096 time=2026-12-19T18:58:36.177Z`,
	}, {
		`cookie_id="7" host_header="127.0.0.1:18471" time=2026-12-19T18:58:36Z time_2=2026-12-19T18:58:36.114846Z ` + agent,
		`bytes=236 host_header="127.0.0.1:18471" referer="https://example.com/" response_content_type="text/html" time=2026-12-19T18:58:36Z time_2=2026-12-19T18:58:36.178859Z`,
	}, {
		`path="/index.html" query="?a=1" status=200 time=2026-12-19T18:58:36.106403Z ` + agent,
		`path="/no such" status=404 time=2026-12-19T18:58:36.177835Z`,
	}}
	for i, c := range readCaptures(t, "testdata/apache.txt") {
		records := decodeAll[record](t, logformat.Apache, c.config, c.log)
		if got := [2]string{show(records[0]), show(records[1])}; got != want[i] {
			t.Errorf("%s\n got %s\nwant %s", c.config, got, want[i])
		}
	}
}

func TestApacheLines(t *testing.T) {
	const at = `[05/Mar/2024:10:00:00 +0100]`
	checkLines(t, logformat.Apache, []lineCase{
		{`%h %l %u %t`, `web1 - ana maria ` + at, `host="web1" time=2024-03-05T10:00:00+01:00 user="ana maria"`},
		{`%h %l %u %t`, `web1 - "" ` + at, `host="web1" time=2024-03-05T10:00:00+01:00 user=""`},
		{`%h %l %u %t`, `example.com 192.0.2.7 - ana ` + at, ``},
		{`%h|%u|%{SSL_PROTOCOL}x`, `web1|ana maria|TLSv1.3`, `host="web1" ssl_protocol="TLSv1.3" user="ana maria"`},
		{`%h|%u|%>s`, `web1|a|b|200`, ``},
		{`%{begin:%F %T}t %{end:%F %T}t %T`, `2024-03-05 10:00:00 2024-03-05 10:00:02 2`, `duration=2s time=2024-03-05T10:00:00Z time_2=2024-03-05T10:00:02Z`},
		{`%{sec}t.%{msec_frac}t`, `1709632800.250`, `time=2024-03-05T10:00:00.25Z`},
		{`%{7}i %{-}i %{a"b}n`, `x y z`, `field="y" field_7="x" note_a_b="z"`},
		{`"%m %U%q %H" %>s`, `"GET /a b.txt HTTP/1.1" 200`, `method="GET" path="/a b.txt" protocol="HTTP/1.1" status=200`},
		{`"%m %U%q %H" %>s`, `"GET /a b?c HTTP/1.1" 200`, `method="GET" path="/a b" protocol="HTTP/1.1" query="?c" status=200`},
		{`http://%{Host}i%U%q %>s`, `http://example.com* 200`, `host_header="example.com" path="*" status=200`},
		{`%h %{SSL_CLIENT_S_DN}x %>s`, `192.0.2.7 CN=a,O=Acme Inc 200`, `host="192.0.2.7" ssl_client_s_dn="CN=a,O=Acme Inc" status=200`},
		{`%{User-Agent}i %{SSL_CLIENT_S_DN}x`, `a b CN=c`, `ssl_client_s_dn="CN=c" user_agent="a b"`},
		{`%h %{%Y-%m-%d %X}t`, `192.0.2.7 2024-03-05 10:00:05`, `host="192.0.2.7" time=2024-03-05T10:00:05Z`},
		{`%{%c}t|%{%x}t`, `Tue Mar  5 10:00:05 2024|03/06/24`, `time=2024-03-05T10:00:05Z time_2=2024-03-06T00:00:00Z`},
		{`%h|%{%Y-%m-%d}t|%{%H:%M:%S}t`, `192.0.2.7|2024-03-05|10:00:05`, `host="192.0.2.7" time=2024-03-05T10:00:05Z`},
		{`at=%{%T}t\ton=%{%F}t`, "at=10:00:05\ton=2024-03-05", `time=2024-03-05T10:00:05Z`},
		{`%{%F %T}t|%{msec_frac}t`, `2024-03-05 10:00:05|250`, `msec_frac=250 time=2024-03-05T10:00:05Z`},
		{`%{%F %T}t,%>s,%{User-Agent}i`, `2024-03-05 10:00:05,200,1,a`, `status=200 time=2024-03-05T10:00:05Z user_agent="1,a"`},
	})
}

func TestApacheRefusals(t *testing.T) {
	checkRefusals(t, logformat.Apache, map[string]string{
		`%h %Z`:                          `Apache format: %Z is not supported: put %{NAME}e in its place to read it as text`,
		`%h %{min}T`:                     `%{min}T is not supported`,
		`%h %i`:                          `%i is not supported`,
		`%{%U}t`:                         `%{%U}t is not supported`,
		`%h 100% ok`:                     `"% ok" is not a directive`,
		`%{Referer`:                      `"%{Referer" is not a directive`,
		`CustomLog access.log combined`:  `give the LogFormat line, not its nickname`,
		`ErrorLogFormat "[%t] %M"`:       `ErrorLogFormat is not supported`,
		`LogFormat "%h "%r" %b" a`:       `write each quote inside the format as \"`,
		"LogFormat %h a\nLogFormat %b b": `"LogFormat %b b" follows the directive`,
	})
}
