package formats_test

import (
	"encoding/json"
	"fmt"
	"log"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

func TestKlog(t *testing.T) {
	checkReadings(t, "klog", []reading{
		{`E1231 23:59:59.000250       1 a/b.go:8] "failed" err="x] y"`,
			`{"level":"E","time":"2024-12-31T23:59:59.00025Z","tid":1,"file":"a/b.go","line":8,"message":"\"failed\" err=\"x] y\""}`},
		{`I0305 10:00:00.000000001 7 a.cc:8] x`, `{"time":"2024-03-05T10:00:00.000000001Z"}`},
		{`I0305 10:00:00.000000 1234567 my file.cc:8] x`, `{"file":"my file.cc","line":8,"message":"x"}`},
		{`W20190305 10:00:00.000000 140735000000000 a.cc:8]`, `{"time":"2019-03-05T10:00:00Z","tid":140735000000000,"message":""}`},
	})
}

func TestCRI(t *testing.T) {
	const at = `2024-03-05T10:00:00.000000001+01:00 `
	checkReadings(t, "cri", []reading{
		{at + `stderr P  half `, `{"time":"2024-03-05T10:00:00.000000001+01:00","stream":"stderr","partial":true,"tags":null,"message":" half "}`},
		{at + `stdout F `, `{"partial":false,"message":""}`},
		{at + `stdout F:a:b x`, `{"tags":"a:b","message":"x"}`},
	})
}

func TestPostgreSQL(t *testing.T) {
	const at = `2024-03-05 10:00:00.250 UTC`
	checkReadings(t, "postgresql", []reading{
		{at + ` [7] LOG:  said ERROR:  no`, `{"time":"2024-03-05T10:00:00.25Z","pid":7,"extra":null,"level":"LOG","message":"said ERROR:  no"}`},
		{at + " [7] ana@shop STATEMENT:    SELECT\n\t1", `{"extra":"ana@shop","level":"STATEMENT","message":"  SELECT\n\t1"}`},
		{`2024-03-05 10:00:00 +03 [7]: [2-1] user=,db= HINT:  wait`, `{"time":"2024-03-05T10:00:00+03:00","extra":"[2-1] user=,db=","message":"wait"}`},
		{at + ` [7-12] ana@shop LOG:  x`, `{"pid":7,"session_line":12,"extra":"ana@shop","message":"x"}`},
		{at + ` [7] FEHLER:  bei LOG:  x`, `{"extra":null,"level":"FEHLER","message":"bei LOG:  x"}`},
		{at + ` [7] ana@shop DÉTAIL :  x`, `{"extra":"ana@shop","level":"DÉTAIL","message":"x"}`},
		{at + `:10.0.0.1(5000):ana b@shop:[7]:LOG:  x`, `{"pid":7,"extra":"10.0.0.1(5000):ana b@shop"}`},
		{at + `:10.0.0.1(5000):ana@shop:[7]:FATAL:  no`, `{"pid":7,"extra":"10.0.0.1(5000):ana@shop","level":"FATAL"}`},
	})
}

func TestPostgreSQLNeedsItsZone(t *testing.T) {
	const line = `2024-03-05 10:00:00.000 CET [7] LOG:  ready`
	if v, err := named("postgresql").Parse(line); err == nil {
		t.Errorf("with no location the line reads as %+v", v)
	}
	v, err := tyre.Must(tyre.Compile[formats.PostgreSQL](location(t, "Europe/Berlin"))).Parse(line)
	if want := time.Date(2024, time.March, 5, 9, 0, 0, 0, time.UTC); err != nil || !v.Time.Equal(want) {
		t.Errorf("got %v, %v; want %v", v.Time, err, want)
	}
}

func location(t *testing.T, name string) tyre.Option {
	loc, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return tyre.Location(loc)
}

func TestLogfmt(t *testing.T) {
	checkReadings(t, "logfmt", []reading{
		{`a=1 b="x y" c= d=""`, `{"a":"1","b":"x y","c":"","d":""}`},
		{`a="\"q\" \\ \n \u00e9 \x01" b=C:\new`, `{"a":"\"q\" \\ \n é \u0001","b":"C:\\new"}`},
		{"url=/a?b=c&d  \tnaïve=é \"a b\"=- ", `{"url":"/a?b=c&d","naïve":"é","a b":"-"}`},
		{`a=1 valid?=no`, `{"a":"1","valid?":"no"}`},
		{`a=1 debug b=2 dry run`, `{"a":"1","debug":true,"b":"2","dry":true,"run":true}`},
	})
	checkRefused(t, "logfmt", `a="open`, `a="x"y`, `=1`, `a=1 =2`, `debug a=1`, `a=1 and then some`)
}

func TestLogfmtKeepsRepeatedKeys(t *testing.T) {
	var line formats.Logfmt
	if err := tyre.Unmarshal(`z=1 a z=2`, &line); err != nil {
		t.Fatal(err)
	}
	if text, _ := json.Marshal(line); string(text) != `{"z":["1","2"],"a":true}` {
		t.Errorf("the JSON is %s", text)
	}
	if value, ok := line.Lookup("z"); value != "2" || !ok {
		t.Errorf("z is %q, %v", value, ok)
	}
	if value, ok := line.Lookup("y"); ok {
		t.Errorf("y is %q", value)
	}
}

func TestLogfmtReadsItsJSON(t *testing.T) {
	want := []formats.LogfmtPair{{Key: "z", Value: "1"}, {Key: "a", Lone: true}, {Key: "z"}}
	var line formats.Logfmt
	for _, c := range []struct{ text, err string }{
		{`{"z":"1","a":true,"z":""}`, "<nil>"},
		// None of these may change the pairs.
		{`null`, "<nil>"},
		{`["a"]`, "formats: the JSON of a Logfmt must be an object"},
		{`{"b":"1","c":2}`, `formats: the value of "c" in a Logfmt must be a string or true`},
	} {
		if err := json.Unmarshal([]byte(c.text), &line); fmt.Sprint(err) != c.err || !slices.Equal(line.Pairs, want) {
			t.Errorf("%s: got %+v, %v", c.text, line.Pairs, err)
		}
	}
	want = []formats.LogfmtPair{{Key: "z", Value: "1"}, {Key: "z", Lone: true}}
	if err := json.Unmarshal([]byte(`{"z":["1",true]}`), &line); err != nil || !slices.Equal(line.Pairs, want) {
		t.Errorf("an array gave %+v, %v", line.Pairs, err)
	}
}

func TestGoBench(t *testing.T) {
	checkReadings(t, "go-bench", []reading{
		{"BenchmarkA/n=1-2/x-16 \t 100\t 4.5 ns/op\t 1e+06 hits/s", `{"name":"BenchmarkA/n=1-2/x","procs":16,"iterations":100,
			"metrics":[{"value":4.5,"unit":"ns/op"},{"value":1e6,"unit":"hits/s"}],"key":null}`},
		{"Benchmark_a 1 0 ns/op", `{"name":"Benchmark_a","procs":null,"metrics":[{"value":0,"unit":"ns/op"}]}`},
		{"Benchmark-8 1 2 ns/op", `{"name":"Benchmark","procs":8}`},
		{"cpu: Some CPU @ 2GHz", `{"name":null,"key":"cpu","value":"Some CPU @ 2GHz"}`},
		{"commit-time:\t 2024-03-05", `{"key":"commit-time","value":"2024-03-05"}`},
		{"cpu:", `{"key":"cpu","value":null}`},
		{"?   \ta/b\t[no test files]", `{"key":"?","value":"a/b\t[no test files]"}`},
		{"PASS", `{"key":"PASS","value":null}`},
		{"ok  \ta/b\t1.5s", `{"key":"ok","value":"a/b\t1.5s"}`},
	})
	checkRefused(t, "go-bench", "BenchmarkA", "BenchmarkA 1", "BenchmarkA 1 2 ns/op 3")
}

func TestGoBenchLogs(t *testing.T) {
	checkReadings(t, "go-bench", []reading{
		{"--- BENCH: BenchmarkA-2", `{"name":null,"key":"BENCH","value":"BenchmarkA-2"}`},
		{"    a_test.go:5: note: x", `{"key":"a_test.go:5","value":"note: x"}`},
		{"        more", `{"key":null,"value":"more"}`},
		{"BenchmarkA/size-1024 1 2 ns/op", `{"name":"BenchmarkA/size-1024","procs":null}`},
		{"BenchmarkA-1024 1 2 ns/op", `{"name":"BenchmarkA","procs":1024}`},
	})
}

func TestLogfmtCutsNoValue(t *testing.T) {
	checkRefused(t, "logfmt", `level=info msg='disk is full'`, `a='x y=1'`, `a=[1 b=2]`, `a={x=1 y=2}`, `time=2024-03-05 10:00:00 a=1`,
		`<189>date=2024-03-05 a=1`, `CEF:0|Acme|W|1|15|Blocked|3|src=192.0.2.7`, `[app]a=1`, `INFO:root:a=1`, `1,2,a=1`)
	checkReadings(t, "logfmt", []reading{{`a[0]='x' b=[1,2) c=it's d={} e=( --dry-run`, `{"a[0]":"'x'","b":"[1,2)","c":"it's","d":"{}","e":"(","--dry-run":true}`}})
}

func TestPostgreSQLWithoutPID(t *testing.T) {
	const at = `2024-03-05 10:00:00 UTC`
	checkReadings(t, "postgresql", []reading{
		{at + ` LOG:  x`, `{"pid":null,"extra":null,"level":"LOG","message":"x"}`},
		{at + ` ana shop ERROR:  x`, `{"pid":null,"extra":"ana shop","level":"ERROR"}`},
		{at + ` 상세 정보:  x`, `{"level":"상세 정보","message":"x"}`},
		{at + ` [7] ana@shop 명령 구문:  x`, `{"pid":7,"extra":"ana@shop","level":"명령 구문"}`},
		{at + ` [7] ÖLÜMCÜL (FATAL):  x`, `{"extra":null,"level":"ÖLÜMCÜL (FATAL)"}`},
	})
	checkReadings(t, "log4j", []reading{{`2024-03-05 10:00:00 INFO db - LOG:  x`, `{"logger":"db"}`}})
}

func TestMySQLError(t *testing.T) {
	checkReadings(t, "mysql-error", []reading{
		{`2024-03-05T10:00:00.250113+01:00 12 [ERROR] [MY-012345] [InnoDB] [x] y`,
			`{"time":"2024-03-05T10:00:00.250113+01:00","thread":"12","level":"ERROR","code":"MY-012345","subsystem":"InnoDB","message":"[x] y"}`},
		{`2024-03-05  9:00:00 0 [Note] InnoDB: x`, `{"time":"2024-03-05T09:00:00Z","thread":"0","level":"Note","code":null,"message":"InnoDB: x"}`},
		{`240305  9:00:00 [Warning] x`, `{"time":"2024-03-05T09:00:00Z","thread":null,"level":"Warning"}`},
		{`240305 10:00:00 mysqld_safe x`, `{"level":null,"message":"mysqld_safe x"}`},
		{`2024-03-05 10:00:00 7f3a InnoDB: x`, `{"thread":"7f3a","level":null}`},
		{`2024-03-05 10:00:00+00:00 [Note] [Entrypoint]: x`, `{"subsystem":"Entrypoint","message":"x"}`},
	})
}

func TestDockerJSON(t *testing.T) {
	const stamp = `"time":"2024-03-05T10:00:00.000000001Z"`
	checkReadings(t, "docker-json", []reading{
		{`{"log":"\u003ca\u003e \"b\"\\n\r\n","stream":"stderr",` + stamp + `}`,
			`{"time":"2024-03-05T10:00:00.000000001Z","stream":"stderr","partial":false,"attrs":null,"message":"<a> \"b\"\\n"}`},
		{`{"log":"half\\n","stream":"stdout","attrs":{"tag":"a","b":""},` + stamp + `}`, `{"partial":true,"message":"half\\n","attrs":{"tag":"a","b":""}}`},
		{`{"log": "\n", "stream": "stdout", ` + stamp + `, "attrs": {}}`, `{"partial":false,"message":""}`},
	})
	checkRefused(t, "docker-json", `{"log":"x","stream":"stdout",`+stamp+`,"pod":"a"}`)
}

func TestAuditd(t *testing.T) {
	const at = ` msg=audit(1709632800.415:40): `
	checkReadings(t, "auditd", []reading{
		{`type=USER_LOGIN` + at + `pid=1 msg='op=login res=failed'`, `{"time":"2024-03-05T10:00:00.415Z","serial":40,"type":"USER_LOGIN",
			"fields":{"pid":"1","op":"login","res":"failed"},"message":"pid=1 msg='op=login res=failed'"}`},
		{`node=web1 type=AVC` + at + `avc:  denied  { read } for  comm="a b='c" tty=(none) mac= a0[1]=2F`,
			`{"host":"web1","fields":{"comm":"a b='c","tty":"(none)","mac":"","a0[1]":"2F"}}`},
		{`type=UNKNOWN[1329]` + at + "msg='op=adding user id=5'\x1dUID=\"ana\" SADDR={ fam=inet }",
			`{"fields":{"op":"adding user","id":"5","UID":"ana","SADDR":"{ fam=inet }"}}`},
		{`type=USER_END` + at + `user msg='PAM: close acct=root : (hostname=?, addr=?, res=success)'`,
			`{"fields":{"acct":"root","hostname":"?","addr":"?","res":"success"}}`},
		{`type=EOE` + at, `{"message":""}`},
	})
}

func TestCEF(t *testing.T) {
	const event = `CEF:0|Acme|W|1|15|Blocked|3|`
	checkReadings(t, "cef", []reading{
		{event + `src=192.0.2.7`, `{"time":null,"version":0,"vendor":"Acme","product":"W","device_version":"1","event_class":"15",
			"message":"Blocked","level":"3","extension":{"src":"192.0.2.7"}}`},
		{`CEF:1|A\|B|C\\||x|a=b|Very-High| msg=one two\=2\nthree|4  url=/a?b=c empty= dir=C:\ x=1 `,
			`{"vendor":"A|B","product":"C\\","message":"a=b","extension":{"msg":"one two=2\nthree|4 ","url":"/a?b=c","empty":"","dir":"C:\\","x":"1"}}`},
		{`CEF:0|A\r|W|1|a\=1|C:\new|3|`, `{"vendor":"A\\r","event_class":"a=1","message":"C:\\new"}`},
		{event + `src=192.0.2.7 ad.Error_,Code=5 ad.a:b/c[0]=6`, `{"extension":{"src":"192.0.2.7","ad.Error_,Code":"5","ad.a:b/c[0]":"6"}}`},
		{event + `msg=see example.com/a?b=c`, `{"extension":{"msg":"see example.com/a?b=c"}}`},
		{event + `msg=a   act=b  `, `{"extension":{"msg":"a  ","act":"b"}}`},
		{`<13>Mar  5 10:00:00 fw1 ` + event, `{"priority":13,"time":"2024-03-05T10:00:00Z","host":"fw1","extension":null}`},
		{`Mar 05 2019 10:00:00 fw1 wall[7]: ` + event + `a=1`, `{"time":"2019-03-05T10:00:00Z","app":"wall","pid":7}`},
	})
	checkRefused(t, "cef", `CEF:0|Acme|W|1|Blocked|3|src=192.0.2.7`, event+`no pair`)
}

func TestGoLog(t *testing.T) {
	const at = `2024/03/05 10:00:00`
	checkReadings(t, "go-log", []reading{
		{at + ` listening on port=80`, `{"time":"2024-03-05T10:00:00Z","level":null,"message":"listening on port=80","attrs":null}`},
		{at + `.250113 /src/a.go:12: [db] up`, `{"time":"2024-03-05T10:00:00.250113Z","file":"/src/a.go","line":12,"message":"[db] up"}`},
		{at + ` ERROR+2 a=1 failed: x err="a b=\"c\"" g.n=""`, `{"level":"ERROR+2","message":"a=1 failed: x","attrs":{"err":"a b=\"c\"","g.n":""}}`},
		{at + ` INFO  k=1`, `{"level":"INFO","message":"","attrs":{"k":"1"}}`},
		{at + ` INFORMATION desk`, `{"level":null}`},
		{at + ` [info] x`, `{"level":"info","message":"x"}`},
		{at + ` ERROR : x`, `{"level":"ERROR","message":"x"}`},
		{at + ` [WARN]  slow`, `{"level":"WARN","message":"slow"}`},
	})
	checkRefused(t, "go-log", at+` [error] 7#7: from nginx`)
}

func TestGoLogReadsWhatSlogWrites(t *testing.T) {
	var out strings.Builder
	defer log.SetOutput(log.Writer())
	defer log.SetFlags(log.Flags())
	log.SetOutput(&out)
	log.SetFlags(log.LstdFlags | log.Lmicroseconds | log.Lshortfile)
	values := []string{"", "a b", "a=b", `"`, `C:\new`, "é\n\x00", "'", "["}
	for _, value := range values {
		out.Reset()
		slog.Warn("it is slow", "a key", value)
		var got formats.GoLog
		if err := tyre.Unmarshal(strings.TrimSuffix(out.String(), "\n"), &got); err != nil {
			t.Fatal(err)
		}
		want := []formats.LogfmtPair{{Key: "a key", Value: value}}
		if got.Level != "WARN" || got.Message != "it is slow" || got.Attrs == nil || !slices.Equal(got.Attrs.Pairs, want) {
			t.Errorf("%q reads as %+v, %+v", out.String(), got, got.Attrs)
		}
	}
}

func TestPython(t *testing.T) {
	const at = `2024-03-05 10:00:00,250`
	checkReadings(t, "python", []reading{
		{`WARNING:a.b:x: y`, `{"time":null,"level":"WARNING","logger":"a.b","message":"x: y"}`},
		{at + ` - app - INFO - x - y`, `{"time":"2024-03-05T10:00:00.25Z","logger":"app","level":"INFO","message":"x - y"}`},
		{at + ` - INFO - cart - x`, `{"logger":"cart","message":"x"}`},
		{at + ` - INFO - Done - 3s`, `{"logger":null,"message":"Done - 3s"}`},
		{at + ` - cart - INFO - [job.py:12] - x`, `{"logger":"cart","file":"job.py","line":12,"message":"x"}`},
		{at + ` - INFO - GET - /`, `{"logger":null,"message":"GET - /"}`},
		{at + ` - INFO - ERROR - x`, `{"level":"INFO","logger":null,"message":"ERROR - x"}`},
		{at + ` - INFO     - a.b - x`, `{"logger":"a.b","message":"x"}`},
		{at + ` - job.py:12 - Level 25 - x`, `{"file":"job.py","line":12,"logger":null,"level":"Level 25"}`},
		{at + ` app.db       INFO     x`, `{"logger":"app.db","message":"x"}`},
		{at + ` INFO:root:x`, `{"logger":"root","message":"x"}`},
		{at + ` INFO:Cart:3 items: ok`, `{"logger":"Cart","message":"3 items: ok"}`},
		{at + `:app:INFO:x`, `{"logger":"app","level":"INFO"}`},
		{at + ` a.b     [7]: NOTICE  [ssh] x`, `{"logger":"a.b","pid":7,"level":"NOTICE","message":"[ssh] x"}`},
		{at + ` 7 INFO nova.api [req-1] x`, `{"pid":7,"logger":"nova.api","message":"[req-1] x"}`},
		{`[2024-03-05 10:00:00 +0100] [7] [INFO] x`, `{"time":"2024-03-05T10:00:00+01:00","pid":7,"message":"x"}`},
		{`[` + at + `: ERROR/Worker-1] x`, `{"level":"ERROR","process":"Worker-1"}`},
		{`[` + at + `] {job.py:12} INFO - x`, `{"file":"job.py","line":12}`},
		{"ERROR:root:a\nb\nTraceback (most recent call last):\n  File \"x\"\nKeyError: 1",
			`{"message":"a\nb","stack_trace":"Traceback (most recent call last):\n  File \"x\"\nKeyError: 1"}`},
	})
	checkValues(t, "python", []reading{
		{at + `:INFO:cart:hello`, `{"logger":"cart","message":"hello"}`},
		{at + `:INFO:note: hello`, `{"logger":null,"message":"note: hello"}`},
		{at + `:INFO:https://example.com is up`, `{"logger":null,"message":"https://example.com is up"}`},
		{at + `:INFO:C:\tmp is full`, `{"logger":null,"message":"C:\\tmp is full"}`},
		{at + ` INFO config.yaml loaded`, `{"logger":null,"message":"config.yaml loaded"}`},
		{at + ` INFO api.example.com is up`, `{"logger":null,"message":"api.example.com is up"}`},
		{at + ` INFO v1.12 is out`, `{"logger":null,"message":"v1.12 is out"}`},
		{at + ` INFO app.config loaded`, `{"logger":"app.config","message":"loaded"}`},
		{at + ` INFO app.json - loaded`, `{"logger":"app.json","message":"loaded"}`},
		{at + ` INFO app.json    loaded`, `{"logger":"app.json","message":"loaded"}`},
		{at + ` INFO [cart] x`, `{"logger":"cart","message":"x"}`},
		{at + ` [cart] INFO: x`, `{"logger":"cart","message":"x"}`},
		{`[` + at + `] [INFO] [a.b:12] x`, `{"logger":"a.b","line":12,"message":"x"}`},
		{`[` + at + `] INFO a.b: x`, `{"logger":"a.b","message":"x"}`},
		{at + ` [WARNING] a: y`, `{"level":"WARNING","logger":"a","message":"y"}`},
		{at + ` WARNING a.b Retrying: y`, `{"logger":"a.b","message":"Retrying: y"}`},
	})
}
