package formats_test

import (
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

const (
	clfTime = ` [05/Mar/2024:10:00:00 +0100] `
	visitor = `192.0.2.7 - -` + clfTime
	served  = `"GET / HTTP/1.1" 200 5`
	browser = ` "-" "curl"`
)

func TestApacheCombined(t *testing.T) {
	checkReadings(t, "apache-combined", []reading{
		{visitor + served + browser, `{"host":"192.0.2.7","ident":null,"user":null,"time":"2024-03-05T10:00:00+01:00",
			"request":{"raw":"GET / HTTP/1.1","method":"GET","target":"/","protocol":"HTTP/1.1"},
			"status":200,"bytes":5,"referer":null,"user_agent":"curl","extra":null}`},
		{visitor + served + ` "-" "Tab 8\" v1"`, `{"user_agent":"Tab 8\" v1"}`},
		{visitor + served + ` "http://a/\\" "\x22caf\xC3\xA9\x22\v"`, `{"referer":"http://a/\\","user_agent":"\"café\"\u000b"}`},
		{visitor + served + ` "" "-x"`, `{"referer":null,"user_agent":"-x"}`},
		{visitor + served + browser + ` "198.51.100.1, 10.0.0.1" 0.003`, `{"user_agent":"curl","extra":"\"198.51.100.1, 10.0.0.1\" 0.003"}`},
		{visitor + served + browser + ` `, `{"user_agent":"curl","extra":null}`},

		{`192.0.2.7 - al@example.com` + clfTime + served + browser, `{"user":"al@example.com"}`},
		{`192.0.2.7 - al b` + clfTime + served + browser, `{"ident":null,"user":"al b"}`},
		{`192.0.2.7 id -al [b] c` + clfTime + served + browser, `{"ident":"id","user":"-al [b] c"}`},
		{`192.0.2.7 - CORP\\j\xc3\xb6rg` + clfTime + served + browser, `{"user":"CORP\\jörg"}`},
		{`192.0.2.7 - ""` + clfTime + served + browser, `{"user":null}`},
		{`192.0.2.7 -  al  b ` + clfTime + served + browser, `{"user":" al  b "}`},
		{`192.0.2.7,10.0.0.1 - -` + clfTime + served + browser, `{"host":"192.0.2.7,10.0.0.1"}`},
		{`fe80::1%eth0 - -` + clfTime + served + browser, `{"host":"fe80::1%eth0"}`},
		{`192.0.2.7, ::ffff:10.0.0.1 - -` + clfTime + served + browser, `{"host":"192.0.2.7, ::ffff:10.0.0.1","user":null}`},

		{visitor + `"-" 400 0` + browser, `{"request":{"raw":"-"},"status":400,"bytes":0}`},
		{visitor + `"" 400 0` + browser, `{"request":{"raw":""}}`},
		{visitor + `"\x16\x03" 400 0` + browser, `{"request":{"raw":"\u0016\u0003"}}`},
		{visitor + `"HELP me now" 400 0` + browser, `{"request":{"raw":"HELP me now"}}`},
		{visitor + `"GET /a  HTTP/1.1" 200 5` + browser, `{"request":{"raw":"GET /a  HTTP/1.1","method":"GET","target":"/a","protocol":"HTTP/1.1"}}`},
		{visitor + `"GET  /a HTTP/1.1 " 200 5` + browser, `{"request":{"raw":"GET  /a HTTP/1.1 ","method":"GET","target":"/a","protocol":"HTTP/1.1"}}`},
		{visitor + `"GET /" 200 5` + browser, `{"request":{"raw":"GET /","method":"GET","target":"/"}}`},
		{visitor + `"GET /a \"b HTTP/1.0" 400 -` + browser,
			`{"request":{"raw":"GET /a \"b HTTP/1.0","method":"GET","target":"/a \"b","protocol":"HTTP/1.0"},"bytes":null}`},
		{visitor + `"GET / HTTP/1.1" - 5000000000` + browser, `{"status":null,"bytes":5000000000}`},
	})
	checkRefused(t, "apache-combined",
		visitor+served,
		visitor+served+` "-" "cut short`,
		// Columns in front must not shift the others.
		`example.com:443 `+visitor+served+browser,
		`example.com:443 192.0.2.7 - ana`+clfTime+served+browser,
		`Mar  5 10:00:00 web1 nginx: `+visitor+served+browser,
	)
}

func TestApacheCommon(t *testing.T) {
	checkReadings(t, "apache-common", []reading{
		{visitor + served, `{"host":"192.0.2.7","status":200,"bytes":5}`},
		{visitor + `"-" 408 - `, `{"request":{"raw":"-"},"bytes":null}`},
		{`proxy.example - - [2024-03-05T10:00:00+01:00] ` + served, `{"host":"proxy.example","time":"2024-03-05T10:00:00+01:00"}`},
	})
	checkRefused(t, "apache-common", visitor+served+browser, visitor+served+`x`, visitor+served+` "-`)
}

func TestErrorNamesTheColumn(t *testing.T) {
	err := tyre.Unmarshal(visitor+served+` "-" "cu`, new(formats.ApacheCombined))
	const want = "tyre: ApacheCombined.UserAgent: expected `\"` at byte 73, found end of input"
	if err == nil || err.Error() != want {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

func TestApacheError(t *testing.T) {
	const at = `[Tue Mar 05 10:00:00.250113 2024] `
	checkReadings(t, "apache-error", []reading{
		{at + `[:error] [pid 7] oops`, `{"time":"2024-03-05T10:00:00.250113Z","module":null,"level":"error","pid":7,"tid":null,"client":null,"message":"oops"}`},
		{at + `[core:error] [pid 7:tid 140735000000000] (13)Permission denied: [client ::1:8080] AH00035: denied, referer: http://a/?b, c`,
			`{"module":"core","tid":140735000000000,"os_error":"(13)Permission denied","client":{"addr":"::1","port":8080},"referer":null}`},
		{at + `[ssl:trace3] [pid 7] ssl_io.c(22): [remote 10.0.0.2:443] a\nb "c" C:\\new, referer: http://a/`,
			`{"level":"trace3","source":"ssl_io.c(22)","remote":{"addr":"10.0.0.2","port":443},"message":"a\nb \"c\" C:\\new","referer":"http://a/"}`},
		{`[Tue Mar 05 10:00:00 2024] [error] [client ::1:8080] (2)No such file or directory: stat failed`,
			`{"module":null,"level":"error","pid":null,"client":{"addr":"::1:8080"},"os_error":"(2)No such file or directory","message":"stat failed"}`},
		{`[Tue Mar 05 10:00:00 2024] [notice] [client unknown] caught SIGTERM`, `{"client":null,"message":"[client unknown] caught SIGTERM"}`},
	})
}

func TestNginxError(t *testing.T) {
	const at = `2024/03/05 10:00:00 [error] 7#7: `
	const context = `, client: ::1, server: , request: "GET /\x HTTP/1.1"`
	checkReadings(t, "nginx-error", []reading{
		{at + `got signal, reloading`, `{"level":"error","pid":7,"tid":7,"connection":null,"message":"got signal, reloading","client":null}`},
		{at + `*3 no, never` + context + `, host: "example.com", referrer: "http://example.com/"`,
			`{"connection":3,"message":"no, never","client":"::1","server":null,"host":"example.com","referer":"http://example.com/",
			"request":{"raw":"GET /\\x HTTP/1.1","method":"GET","target":"/\\x","protocol":"HTTP/1.1"},"extra":null}`},
		{at + `*3 denied, host: "example.com", referrer: "http://example.com/"`, `{"message":"denied","host":"example.com","referer":"http://example.com/"}`},
		{at + `*3 timed out` + context + `, subrequest: "/auth", upstream: "http://10.0.0.2/a"b", host: "h"`,
			`{"subrequest":"/auth","upstream":"http://10.0.0.2/a\"b","host":"h"}`},
		{at + `*3 bad method, client: unix:, server: _, request: "a "b""`, `{"client":"unix:","request":{"raw":"a \"b\""}}`},
		{at + `*3 refused, client: ::1, server: [::]:53, upstream: "10.0.0.2:53", bytes from/to client:0/0`,
			`{"server":"[::]:53","upstream":"10.0.0.2:53","extra":"bytes from/to client:0/0"}`},
		{at + `*3 long, client: ::1, server: _, request: "GET /cut`, `{"request":null,"extra":"request: \"GET /cut"}`},
	})
}

func TestHAProxyHTTP(t *testing.T) {
	const start = ` [05/Mar/2024:10:00:00.250] www shop/web1 `
	const rest = start + `2/0/1/12/15 200 51 - - ---- 9/8/3/1/0 4/5 `
	checkReadings(t, "haproxy-http", []reading{
		{`<134>Mar  5 10:00:01 haproxy[7]: 2001:db8::7:443` + rest + `"GET / HTTP/1.1"`,
			`{"priority":134,"syslog_time":"2024-03-05T10:00:01Z","host":null,"app":"haproxy","pid":7,"client":{"addr":"2001:db8::7","port":443},
			"time":"2024-03-05T10:00:00.25Z","frontend":"www","tls":false,"backend":"shop","server":"web1",
			"request_time":2e6,"queue_time":0,"connect_time":1e6,"response_time":12e6,"active_time":15e6,"early":null,"status":200,"bytes":51,
			"process_conns":9,"frontend_conns":8,"backend_conns":3,"server_conns":1,"retries":0,"server_queue":4,"backend_queue":5,"truncated":null,"headers":null}`},
		{`192.0.2.7:1` + start + `-1/-1/-1/-1/+8 -1 +0 id=1 - CR-- 1/1/0/0/+2 0/0 "<BADREQ>"`,
			`{"syslog_time":null,"request_time":null,"response_time":null,"early":true,"active_time":8e6,"status":null,"bytes":0,
			"request_cookie":"id=1","response_cookie":null,"termination_state":"CR--","redispatched":true,"retries":2,"request":{"raw":"<BADREQ>"}}`},
		{`unix:1` + rest + `{a#7Cb||c d} {} "GET /#22#23 HTTP/1.1" 0/0/0/0/0 example.com/TLSv1.3`,
			`{"client":null,"listener":1,"headers":[["a|b","","c d"],[""]],"extra":"0/0/0/0/0 example.com/TLSv1.3",
			"request":{"raw":"GET /\"# HTTP/1.1","method":"GET","target":"/\"#","protocol":"HTTP/1.1"}}`},
		{`2024-03-05T10:00:01Z lb1 edge: 192.0.2.7:1` + rest + `"GET /cut`, `{"host":"lb1","app":"edge","truncated":true,"request":{"raw":"GET /cut","method":"GET","target":"/cut"}}`},
	})
}

func TestAWSALB(t *testing.T) {
	const start = `h2 2024-03-05T10:00:00.250113Z app/a/1 `
	const routed = start + `2001:db8::7:443 [2001:db8::9]:80 0.001 0.012 0.000 200 201 4 5 "GET https://a:443/ HTTP/2.0" "a\x22b" c TLSv1.3 arn "Root=1"`
	checkReadings(t, "aws-alb", []reading{
		{routed, `{"client":{"addr":"2001:db8::7","port":443},"target":{"addr":"2001:db8::9","port":80},"target_processing_time":12e6,
			"response_processing_time":0,"status":200,"target_status":201,"user_agent":"a\"b","trace_id":"Root=1","domain_name":null}`},
		{routed + ` "a" "-" 0 2024-03-05T10:00:00.2Z "waf,forward" "-" "-" "10.0.0.1:80 10.0.0.2:80" "502 200" "Acceptable" "SpaceInUri" TID_1 "b" "/c" "TransformSuccess" new "col umn"`,
			`{"domain_name":"a","chosen_cert_arn":null,"matched_rule_priority":0,"actions_executed":["waf","forward"],
			"targets":[{"addr":"10.0.0.1","port":80},{"addr":"10.0.0.2","port":80}],"target_statuses":[502,200],"classification_reason":"SpaceInUri",
			"conn_trace_id":"TID_1","transformed_host":"b","transformed_uri":"/c","request_transform_status":"TransformSuccess","extra":"new \"col umn\""}`},
		{routed + ` "-" "-" - - "-" "-" "-" "-" "-" "-" "-" TID_0a "-" "-" "-" 10.0.0.5`, `{"ip_address":"10.0.0.5","extra":null}`},
		{routed + ` "-" "-" - - "-" "-" "-" "-" "-" "-" "-" TID_0a "-" "-" "-" 2001:db8::5 "-"`, `{"ip_address":"2001:db8::5","extra":"\"-\""}`},
		{start + `192.0.2.7:1 - -1 -1 -1 400 - 0 272 "- - - " "-" - - - "-" "-" "-" - 2024-03-05T10:00:00Z "-" "-" "-" "-" "-" "-" "-"`,
			`{"target":null,"request_processing_time":null,"target_status":null,"received_bytes":0,"request":{"raw":"- - - "},
			"matched_rule_priority":null,"actions_executed":null,"targets":null,"extra":null}`},
	})
	// A bad column must not move the later ones, or hide in Extra.
	checkRefused(t, "aws-alb", routed+` "a" "-" first 2024-03-05T10:00:00Z "forward"`)
}

func TestAWSS3(t *testing.T) {
	const start = `0f1e photos` + clfTime
	const get = start + `::1 - ID REST.GET.OBJECT a%2520b `
	const tail = ` - aG9zdA== SigV4 cipher AuthHeader s3.example TLSv1.3`
	checkReadings(t, "aws-s3", []reading{
		{get + `"GET /a HTTP/1.1" 200 - - 0 14 - "-" "curl"`, `{"remote_ip":"::1","requester":null,"key":"a%2520b","status":200,
			"bytes_sent":null,"object_size":0,"total_time":14e6,"turn_around_time":null,"referer":null,"user_agent":"curl","host_id":null}`},
		{get + `"GET /" HTTP/1.1" 403 AccessDenied 9 - 8 - "x "y"" "a "b" c\n"` + tail + ` - Yes us-east-1 "new"`,
			`{"request":{"raw":"GET /\" HTTP/1.1","method":"GET","target":"/\"","protocol":"HTTP/1.1"},"error_code":"AccessDenied","referer":"x \"y\"",
			"user_agent":"a \"b\" c\\n","version_id":null,"signature_version":"SigV4","tls_version":"TLSv1.3","acl_required":true,"source_region":"us-east-1","extra":"\"new\""}`},
		{get + `"-" - - - - - - "-" "-"` + tail + ` - - -`, `{"request":null,"referer":null,"source_region":null,"extra":null}`},
		{start + `- AmazonS3 ID S3.EXPIRE.OBJECT a - - - - 5 - - - -` + tail, `{"remote_ip":null,"request":null,"status":null,"object_size":5,"user_agent":null,"acl_required":null}`},
	})
}

func TestAccessLogsWithOtherColumns(t *testing.T) {
	checkValues(t, "apache-access", []reading{
		{visitor + served, `{"bytes":5,"user_agent":null,"extra":null}`},
		{visitor + served + ` "http://a/" "curl" 7`, `{"referer":"http://a/","user_agent":"curl","extra":"7"}`},
		{visitor + served + ` - "curl" took 5ms`, `{"referer":null,"user_agent":"curl","extra":"took 5ms"}`},
		// One quoted column could be anything.
		{visitor + served + ` "curl"`, `{"referer":null,"user_agent":null,"extra":"\"curl\""}`},
	})
	checkRefused(t, "apache-access", visitor+served+` "-" "cut`, `example.com `+visitor+served)
	checkReadings(t, "apache-vhost", []reading{
		{`example.com:443 ` + visitor + served + browser, `{"vhost":"example.com","port":443,"host":"192.0.2.7","user_agent":"curl"}`},
		{`10.0.0.1:80 ::1 - ana` + clfTime + served, `{"vhost":"10.0.0.1","host":"::1","user":"ana"}`},
		{`example.com ` + visitor + served, `{"vhost":"example.com","port":null}`},
	})
	checkReadings(t, "apache-forwarded", []reading{
		{`- ` + visitor + served + browser, `{"forwarded_for":null,"host":"192.0.2.7"}`},
		{`"10.0.0.1, ::1" ` + visitor + served, `{"forwarded_for":["10.0.0.1","::1"],"host":"192.0.2.7"}`},
	})
	// Here the client comes first, and then the virtual host.
	if record, err := anyFormat().Parse(`192.0.2.7 example.com - -` + clfTime + served); err == nil {
		t.Errorf("got %+v", record)
	}
}

func TestApacheErrorWithoutModule(t *testing.T) {
	const at = `[Tue Mar  5 10:00:00 2024] `
	checkReadings(t, "apache-error", []reading{
		{at + `[error] [client 192.0.2.7:5555] x`, `{"client":{"addr":"192.0.2.7","port":5555},"message":"x"}`},
		{at + `[error] [pid 3] [client 192.0.2.7:5555] x`, `{"pid":3,"client":{"addr":"192.0.2.7","port":5555},"message":"x"}`},
		{at + `[core:error] (13)Denied [client 192.0.2.7] x`, `{"os_error":"(13)Denied","client":{"addr":"192.0.2.7"},"message":"x"}`},
	})
}

func TestErrorsOfSeveralLines(t *testing.T) {
	const apache = `[Tue Mar 05 10:00:00 2024] [error] `
	checkReadings(t, "apache-error", []reading{
		{apache + "x\nC:\\new\\table", `{"message":"x\nC:\\new\\table"}`},
		{apache + "a\\tb\nc", `{"message":"a\tb\nc"}`},
	})
	got, bad := decodeAll(t, "nginx-error", "2024/03/05 10:00:00 [error] 7#7: *3 FastCGI sent in stderr: \"a\nb\" while reading, client: ::1, server: _\n")
	if len(got) != 1 || len(bad) != 0 || got[0]["client"] != "::1" {
		t.Errorf("got %v and bad lines %v", got, bad)
	}
}

func TestHAProxyOddities(t *testing.T) {
	const at = ` [05/Mar/2024:10:00:00.250] `
	checkReadings(t, "haproxy-http", []reading{
		{`-:22222` + at + `www shop/web1 2/0/1/12/15 200 51 - - ---- 9/8/3/1/0 4/5 "GET /"`, `{"client":{"addr":"","port":22222},"status":200}`},
	})
	checkReadings(t, "haproxy-event", []reading{
		{`192.0.2.7:1` + at + `www/1: SSL handshake failure`, `{"client":{"addr":"192.0.2.7","port":1},"frontend":"www","bind":"1","message":"SSL handshake failure"}`},
		{`[NOTICE]   (1) : New worker (8) forked`, `{"time":null,"level":"NOTICE","pid":1,"message":"New worker (8) forked"}`},
		{`haproxy[7]: Proxy www started.`, `{"pid":7,"message":"Proxy www started."}`},
	})
	checkReadings(t, "syslog-3164", []reading{{`Mar  5 10:00:00 lb1 haproxy[7]: 192.0.2.7:1` + at + `www/1: SSL handshake failure`, `{"app":"haproxy"}`}})
}

func TestAWSS3RequesterWithSpaces(t *testing.T) {
	const requester = `arn:aws:iam::cloudfront:user/CloudFront Origin Access Identity E2EXAMPLE`
	checkReadings(t, "aws-s3", []reading{
		{`0f1e photos` + clfTime + `::1 ` + requester + ` ID REST.GET.OBJECT a "GET /a HTTP/1.1" 200 - - 0 14 - "-" "curl"`, `{"requester":"` + requester + `","request_id":"ID"}`},
	})
}

func TestAWSELB(t *testing.T) {
	const start = `2024-03-05T10:00:00.250113Z shop 192.0.2.7:1 `
	checkReadings(t, "aws-elb", []reading{
		{start + `10.0.0.1:80 0.001 0.002 0.003 200 201 4 5 "GET http://a:80/ HTTP/1.1" "a "b"" c TLSv1.2`, `{"backend":{"addr":"10.0.0.1","port":80},
			"backend_processing_time":2e6,"status":200,"backend_status":201,"sent_bytes":5,"user_agent":"a \"b\"","tls_version":"TLSv1.2"}`},
		{start + `- -1 -1 -1 - - 4 5 "- - - " "-" - - `, `{"backend":null,"request_processing_time":null,"status":null,"user_agent":null}`},
		{start + `- -1 -1 -1 503 0 4 5 "GET / HTTP/1.1"`, `{"status":503,"tls_cipher":null}`},
	})
}
