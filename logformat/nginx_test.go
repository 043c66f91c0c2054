package logformat_test

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tyre/tyre/logformat"
)

func TestNginxSpellings(t *testing.T) {
	checkSame(t, logformat.Nginx, `"$request"	$status`,
		`"$request"\t${STATUS}`,
		`'"$request"\t$status'`,
		`"\"$request\"\t$status";`,
		`main '"$request"\t' '$status';`,
		`log_format main '"$request"\t$status'`,
		"\uFEFF# ours\r\n  log_format  main  escape=default '\"$request\"\\t'  # what was asked\r\n    \"$status\";  # done\r\n")
	checkSame(t, logformat.Nginx, "combined",
		`$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"`)
}

func TestNginxLines(t *testing.T) {
	checkLines(t, logformat.Nginx, []lineCase{
		{`$remote_addr:$remote_port $msec $request_time $gzip_ratio $pipe`, `2001:db8::7:80 1709632800.250 0.012 2.50 .`,
			`gzip_ratio=2.5 msec=2024-03-05T10:00:00.25Z pipe="." remote_addr=2001:db8::7 remote_port=80 request_time=12ms`},
		{`$status $body_bytes_sent`, `304 -`, `status=304`},
		{`$remote_addr $status $status`, `unix: 000 009`, `status=0 status_2=9`},
		{`"$request_method $scheme://$host$request_uri $server_protocol"`, `"GET https://my-shop.example/a-b?c=/d HTTP/2.0"`,
			`host="my-shop.example" request_method="GET" request_uri="/a-b?c=/d" scheme="https" server_protocol="HTTP/2.0"`},
		{`$ssl_protocol/$ssl_cipher $own`, `-/- 17`, `own="17"`},
		{`$request $http_user_agent $http_x_forwarded_for`, `GET / HTTP/1.1 Mozilla/5.0 (X11; Linux) 192.0.2.1, 192.0.2.2`,
			`http_user_agent="Mozilla/5.0 (X11; Linux)" http_x_forwarded_for="192.0.2.1, 192.0.2.2" request="GET / HTTP/1.1"`},
		{`$host,$http_user_agent,$own`, `a,(KHTML, like Gecko),b`, `host="a" http_user_agent="(KHTML, like Gecko)" own="b"`},
		{`city=$city id=$id {!}`, `city=New York id=- {!}`, `city="New York"`},
		{`[$a] [$b] $c`, `[] [x y] -z`, `a="" b="x y" c="-z"`},
		{`escape=json '{"a":"$a","n":"$content_length"}'`, `{"a":"-","n":""}`, `a="-"`},
		{`log_format x '$remote_addr $status\n';`, "192.0.2.7 200\n\n", `remote_addr=192.0.2.7 status=200`},
		{`$status $content_length`, `400 abc`, `status=400`},
		{`$server_name$request_uri $status`, `*.example.com/a* 200`, `request_uri="/a*" server_name="*.example.com" status=200`},

		// What stands beside free text has the narrowest pattern that nginx can write.
		{`"$request_method $uri $server_protocol" $status`, `"GET /a b.txt HTTP/1.1" 200`, `request_method="GET" server_protocol="HTTP/1.1" status=200 uri="/a b.txt"`},
		{`"$uri $host"`, `"/a b example.com"`, `host="example.com" uri="/a b"`},
		{`$uri:$request_method:$scheme`, `/a:b:GET:https`, `request_method="GET" scheme="https" uri="/a:b"`},
		{`$server_protocol/$own`, `HTTP/1.1/x`, `own="x" server_protocol="HTTP/1.1"`},
		{`$status $http_user_agent $request`, `200 Mozilla/5.0 (X11; Linux) GET / HTTP/1.1`, `http_user_agent="Mozilla/5.0 (X11; Linux)" request="GET / HTTP/1.1" status=200`},
		{`$http_user_agent $request`, `a b GET /c d HTTP/1.0`, `http_user_agent="a b" request="GET /c d HTTP/1.0"`},
		{`$http_user_agent $request`, `- \x16\x03`, `request="\x16\x03"`},
		{`$ssl_client_s_dn $ssl_client_v_end $status`, `CN=a,O=Acme Dec 22 00:30:43 2026 GMT 200`,
			`ssl_client_s_dn="CN=a,O=Acme" ssl_client_v_end="Dec 22 00:30:43 2026 GMT" status=200`},

		// Elsewhere it keeps its wide one.
		{`"$request_method $request_uri" $request_id`, `"get /a b" my-id`, `request_id="my-id" request_method="get" request_uri="/a b"`},

		// A line with other columns than its format is never read as a shifted record.
		{`$status $own`, `200 a b`, ``},
		{`ua:$http_user_agent\tid:$id`, "ua:a\tnew:b\tid:c", ``},
		{`$a|$http_user_agent|$b`, `a|b|c|d`, ``},
		{`$host $remote_user [$time_local]`, `a 192.0.2.7 - [05/Mar/2024:10:00:00 +0000]`, ``},
		{`"$request" $status`, `"GET /" "x" 200`, ``},
	})
}

func TestNginxRefusals(t *testing.T) {
	checkRefusals(t, logformat.Nginx, map[string]string{
		` - []`:                                 `nginx format: it has no variable: give the log_format directive, in single quotes`,
		`log_format main;`:                      `it has no variable`,
		`log_format a escape=xml '$a';`:         `escape=xml is not supported`,
		`log_format a '$a`:                      `the quote that opens "'$a" is not closed`,
		`log_format a '$a'; log_format b '$b';`: `"log_format b '$b';" follows the directive`,
		`$a $ b`:                                `"$ b" is not a variable`,
		`${a`:                                   `"${a" is not a variable`,
		`$status$bytes_sent`:                    `nothing shows where $status ends and $bytes_sent begins`,
		`$http_user_agent $host $http_cookie`:   `$http_user_agent and $http_cookie can both hold the " " that separates them: log them in quotes`,
		`$a\n$b`:                                `the format writes a line break`,
	})
}

// nginxFormats are those of testdata/nginx.txt, which TestLiveNginx's requests made nginx 1.22 write.
var nginxFormats = []string{
	`log_format f0 '$remote_addr [$time_local] $uri$is_args$args $status "$http_user_agent" $request_time ' '$upstream_addr $upstream_status $upstream_connect_time $upstream_response_time';`,
	`log_format f1 escape=json '{"ip":"$remote_addr","at":"$time_iso8601","url":"$uri$is_args$args","status":$status,"agent":"$http_user_agent",' '"took":$request_time,"to":"$upstream_addr","got":"$upstream_status","connect":"$upstream_connect_time"}';`,
	`log_format f2 escape=none '$remote_addr|$msec|$uri$is_args$args|$status|$http_user_agent|$request_time|$upstream_addr|$upstream_status|$upstream_connect_time';`,
}

const oddAgent = "a \"b\"\t\\n é"

type proxied struct {
	RemoteAddr          netip.Addr `default:"::"`
	URI                 *string
	Args                *string
	Status              int
	HTTPUserAgent       *string
	UpstreamAddr        []string
	UpstreamStatus      []*int
	UpstreamConnectTime []*time.Duration
}

func (p proxied) String() string {
	text := func(s *string) string {
		if s == nil {
			return "nil"
		}
		return fmt.Sprintf("%q", *s)
	}
	s := fmt.Sprint(p.RemoteAddr, " ", text(p.URI), " ", text(p.Args), " ", p.Status, " ", text(p.HTTPUserAgent))
	if len(p.UpstreamStatus) != len(p.UpstreamAddr) || len(p.UpstreamConnectTime) != len(p.UpstreamAddr) {
		return s + " and lists of different lengths"
	}
	for i, addr := range p.UpstreamAddr {
		host, _, _ := strings.Cut(addr, ":")
		s += fmt.Sprintf(" [%s %d connected=%t]", host, *p.UpstreamStatus[i], p.UpstreamConnectTime[i] != nil)
	}
	return s
}

func checkProxied(t *testing.T, config, log string) {
	t.Helper()
	got := fmt.Sprint(decodeAll[proxied](t, logformat.Nginx, config, log))
	want := fmt.Sprint([]string{
		fmt.Sprintf(`127.0.0.1 "/plain b-" nil 204 %q`, oddAgent),
		`127.0.0.1 "/retry" "a=1" 200 nil [unix 502 connected=false] [127.0.0.1 200 connected=true]`,
		`127.0.0.1 "/redirect" nil 200 nil [unix 502 connected=false] [unix 502 connected=false] [127.0.0.1 200 connected=true]`,
		`127.0.0.1 nil nil 400 nil`,
	})
	if got != want {
		t.Errorf("%s\n%s\n got %s\nwant %s", config, log, got, want)
	}
}

func TestCapturedNginx(t *testing.T) {
	for _, c := range readCaptures(t, "testdata/nginx.txt") {
		checkProxied(t, c.config, c.log)
	}
}

func TestLiveNginx(t *testing.T) {
	program, err := exec.LookPath("nginx")
	if err != nil {
		t.Skip("nginx is not installed")
	}
	backend := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	defer backend.Close()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	addr, dir := listener.Addr().String(), t.TempDir()
	listener.Close()

	// Nothing listens on the socket, so the first try of each request fails.
	config := strings.NewReplacer("FORMATS", strings.Join(nginxFormats, "\n"), "ADDR", addr, "BACKEND", backend.Listener.Addr().String()).Replace(`
		daemon off; master_process off; pid pid; error_log error.log; events {}
		http {
			FORMATS
			access_log f0.log f0; access_log f1.log f1; access_log f2.log f2;
			client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
			upstream down { server unix:down.sock; }
			upstream both { server unix:down.sock max_fails=0; server BACKEND backup; }
			server {
				listen ADDR;
				location /plain { return 204; }
				location /retry { proxy_pass http://both; }
				location /redirect { proxy_pass http://down; error_page 502 = @again; }
				location @again { proxy_pass http://both; }
			}
		}`)
	if err := os.WriteFile(filepath.Join(dir, "nginx.conf"), []byte(config), 0o666); err != nil {
		t.Fatal(err)
	}
	nginx := exec.CommandContext(t.Context(), program, "-p", dir, "-c", "nginx.conf")
	nginx.Dir, nginx.Stderr = dir, os.Stderr
	if err := nginx.Start(); err != nil {
		t.Fatal(err)
	}
	for _, request := range []string{
		"GET /plain%20b- HTTP/1.0\r\nUser-Agent: " + oddAgent, "GET /retry?a=1 HTTP/1.0", "GET /redirect HTTP/1.0", "\x16\x03\x01",
	} {
		send(t, addr, request+"\r\n\r\n")
	}
	awaitLines(filepath.Join(dir, "f2.log"), 4) // nginx logs a bad request only after a lingering close, which SIGQUIT cuts short
	if err := errors.Join(nginx.Process.Signal(syscall.SIGQUIT), nginx.Wait()); err != nil {
		t.Fatal(err)
	}
	for i, format := range nginxFormats {
		log, err := os.ReadFile(filepath.Join(dir, fmt.Sprintf("f%d.log", i)))
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("\n== %s\n%s", format, log)
		checkProxied(t, format, string(log))
	}
}

// awaitLines returns when a file has n lines, or after ten seconds.
func awaitLines(name string, n int) {
	for range 1000 {
		if text, _ := os.ReadFile(name); strings.Count(string(text), "\n") >= n {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// send makes one request, as soon as the server listens, and reads the answer.
func send(t *testing.T, addr, request string) {
	t.Helper()
	conn, err := net.Dial("tcp", addr)
	for tries := 0; err != nil && tries < 500; tries++ {
		time.Sleep(20 * time.Millisecond)
		conn, err = net.Dial("tcp", addr)
	}
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if _, err := io.WriteString(conn, request); err != nil {
		t.Fatal(err)
	}
	if _, err := io.ReadAll(conn); err != nil {
		t.Fatal(err)
	}
}
