package logformat_test

import (
	"strings"
	"testing"

	"github.com/tyre/tyre/logformat"
)

func TestUsualFormatsHaveNoWarning(t *testing.T) {
	check := func(translate translator, warnings func(string) []string, configs ...string) {
		for _, config := range configs {
			decodeAll[record](t, translate, config, "")
			if got := warnings(config); got != nil {
				t.Errorf("%s: %q", config, got)
			}
		}
	}
	check(logformat.Nginx, logformat.NginxWarnings, "combined", nginxFormats[0], nginxFormats[1],
		`$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent" $request_length $request_time `+
			`[$proxy_upstream_name] [$proxy_alternative_upstream_name] $upstream_addr $upstream_response_length $upstream_response_time $upstream_status $req_id`,
		`$host:$server_port $remote_addr [$time_local] "$request_method $scheme://$host$request_uri $server_protocol" $ssl_protocol/$ssl_cipher`,
		`$remote_addr "$request" rt=$request_time uct="$upstream_connect_time" ua=$upstream_addr cs=$upstream_cache_status city=$city id=$id`,
		`$remote_addr [$time_local] $protocol $status $bytes_sent $bytes_received $session_time`,
		`time:$time_local\thost:$remote_addr\treq:$request\tua:$http_user_agent\treferer:$http_referer`,
		`$remote_addr|$request|$http_referer|$http_user_agent|$http_x_forwarded_for`)
	check(logformat.Apache, logformat.ApacheWarnings, combined, `%v:%p `+combined, `%{X-Forwarded-For}i `+combined,
		`%h %l %u %t "%r" %>s %b`, `%{Referer}i -> %U`, `%{User-agent}i`, `%t %h %{SSL_PROTOCOL}x %{SSL_CIPHER}x "%r" %b`, `%h %t "%m %U%q %H" %>s`)
	check(logformat.Log4j, logformat.Log4jWarnings,
		`%d{HH:mm:ss.SSS} [%thread] %-5level %logger{36} -%kvp- %msg%n`,
		`%d{HH:mm:ss.SSS} [%t] %-5level %logger{36} - %msg%n`,
		`%r [%t] %p %c %x - %m%n`,
		`%d{yyyy-MM-dd HH:mm:ss} %-5p %c{1}:%L - %m%n`,
		`%d{ISO8601} %p %c: %m%n`,
		`%-5p [%d{ISO8601,UTC}] %c: %m%n%rEx`,
		`%d{DEFAULT_MICROS} %p %C.%M(%F:%L) %m%n`,
		`%d|%p|%t|%c|%X{user}|%m%n`,
		`%d %p %m (%t)%n`,
		`%d %5p ${PID:-} --- %esb(){APPLICATION_NAME}%esb{APPLICATION_GROUP}[%t] ${LOG_CORRELATION_PATTERN:-}%-40.40logger{39} : %m%n%wEx`,
		`%clr(%d){faint} %clr(%5p) %clr(${PID:-}){magenta} %clr(--- %esb(){APPLICATION_NAME}[%15.15t] ${LOG_CORRELATION_PATTERN:-}){faint}%clr(%-40.40logger{39}){cyan} %clr(:){faint} %m%n%wEx`)
	for _, p := range producers {
		if strings.Contains(p.config, "%n") {
			check(p.translate, logformat.Log4jWarnings, p.config)
		}
	}
}

// Each line is one that the program can write, and is misread as shown.
func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		translate translator
		warnings  func(string) []string
		misread   lineCase
		want      string
	}{
		{logformat.Nginx, logformat.NginxWarnings,
			lineCase{`$uri $status $http_user_agent`, `/a 1 b 200 curl`, `http_user_agent="b 200 curl" status=1 uri="/a"`},
			`$uri and $http_user_agent can both hold the " " between them, so a line can be cut in the wrong place: log them in quotes`},
		{logformat.Nginx, logformat.NginxWarnings,
			lineCase{`$http_user_agent $city`, `curl New York`, `city="York" http_user_agent="curl New"`}, `$http_user_agent and $city`},
		{logformat.Nginx, logformat.NginxWarnings,
			lineCase{`escape=none '"$a" "$b"'`, `"x" "y" "z"`, `a="x" b="y\" \"z"`}, `and without escape=none`},
		{logformat.Apache, logformat.ApacheWarnings,
			lineCase{`%u %{User-Agent}i`, `ana maria curl`, `user="ana" user_agent="maria curl"`}, `%u and %{User-Agent}i`},
		{logformat.Log4j, logformat.Log4jWarnings,
			lineCase{`%t %m`, `Test worker done`, `message="worker done" thread="Test"`}, `%t and %m can both hold the " " between them, so a line can be cut in the wrong place: put brackets`},
		{logformat.Log4j, logformat.Log4jWarnings,
			lineCase{`%L%m`, `73 left`, `line=73 message=" left"`}, `nothing shows where %L ends and %m begins`},
		{logformat.Log4j, logformat.Log4jWarnings,
			lineCase{`%p %notEmpty{[%X{id}] }%m`, `INFO [cart] full`, `id="cart" level="INFO" message="full"`}, `where %notEmpty leaves out %X{id}, the beginning of %m`},
		{logformat.Log4j, logformat.Log4jWarnings,
			lineCase{`%d{HH:mm:ss.SSSSSS}`, `10:00:05.000250`, `time=0000-01-01T10:00:05.00025Z`}, `for such a log write '000'SSS`},
		{logformat.Log4j, logformat.Log4jWarnings,
			lineCase{`%d{YYYY-MM-dd}`, `2025-12-30`, `time=2025-12-30T00:00:00Z`}, `YYYY is the year of the week`},
		{logformat.Log4j, logformat.Log4jWarnings,
			lineCase{`%d{yyyy-MM-dd, UTC+8}`, `2024-03-05`, `time=2024-03-05T00:00:00+08:00`}, `write GMT+8`},
		{logformat.Log4j, logformat.Log4jWarnings,
			lineCase{`%d{HH:mm}{UTC} %d{HH:mm}{GMT+1}`, `10:00 11:00`, `time=0000-01-01T10:00:00+01:00 time_2=0000-01-01T11:00:00+01:00`}, `the zones UTC and GMT+1`},
	} {
		checkLines(t, c.translate, []lineCase{c.misread})
		if got := c.warnings(c.misread.config); len(got) != 1 || !strings.Contains(got[0], c.want) {
			t.Errorf("%s\n got %q\nwant %s", c.misread.config, got, c.want)
		}
	}
}
