package formats_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

func TestSyslog5424(t *testing.T) {
	const head = `<13>1 2024-03-05T10:00:00+00:00 web1 shop - - `
	checkReadings(t, "syslog-5424", []reading{
		{`<0>1 - - - - - -`, `{"priority":0,"version":1,"time":null,"host":null,"app":null,"proc_id":null,"msg_id":null,"structured_data":null,"message":""}`},
		{`<191>1 - -h a web.1 ID - - x`, `{"priority":191,"host":"-h","app":"a","proc_id":"web.1","msg_id":"ID","message":"- x"}`},
		{head + `[x@32473 k="a\]b"]`, `{"time":"2024-03-05T10:00:00Z","structured_data":[{"id":"x@32473","params":[{"name":"k","value":"a]b"}]}]}`},
		{head + `[x@32473 k="" j="1"]`, `{"structured_data":[{"id":"x@32473","params":[{"name":"k","value":""},{"name":"j","value":"1"}]}]}`},
		{head + `[x@32473 k="1"] job [7] done`, `{"message":"job [7] done"}`},
		{head + `[a][b k="C:\new" k="\"\\"] [c]`,
			`{"structured_data":[{"id":"a"},{"id":"b","params":[{"name":"k","value":"C:\\new"},{"name":"k","value":"\"\\"}]}],"message":"[c]"}`},
		{head + "- \ufeffcafé\nau lait", `{"message":"café\nau lait"}`},
	})
	checkRefused(t, "syslog-5424", `<192>1 - - - - - -`, `<13>1 - - - - -`, head+`[x k="1"`, head+`[x k=1]`, head+`no data`)
}

func TestSyslog3164(t *testing.T) {
	const at = `Mar  5 10:00:00 `
	checkReadings(t, "syslog-3164", []reading{
		{at + `host  {"a":"b"}`, `{"priority":null,"host":"host","app":null,"message":"{\"a\":\"b\"}"}`},
		{at + `host {"a": "b"}`, `{"app":null,"message":"{\"a\": \"b\"}"}`},
		{`<0>Dec 31 23:59:59 ::1 kernel[0]:   indented`, `{"priority":0,"time":"2024-12-31T23:59:59Z","host":"::1","app":"kernel","pid":0,"message":"  indented"}`},
		{`<13>` + at + `postfix/smtp[7]: to: a`, `{"host":null,"app":"postfix/smtp","pid":7,"message":"to: a"}`},
		{`<13>` + at + `su: ok`, `{"host":null,"app":"su","pid":null,"message":"ok"}`},
		{at + `host last message repeated: 3 times`, `{"app":null,"message":"last message repeated: 3 times"}`},
		{at + `host http://example.com/ is down`, `{"app":null,"message":"http://example.com/ is down"}`},
		{at + `host Print Queue[7]: idle`, `{"app":"Print Queue","pid":7,"message":"idle"}`},
		{at + `host init[1] (job): ended`, `{"app":"init","pid":1,"message":"(job): ended"}`},
		{at + `host app[web.1]: up`, `{"app":null,"message":"app[web.1]: up"}`},
		{`<13>` + at + `su:not ok`, `{"host":null,"app":null,"message":"su:not ok"}`},
		{at + `2001:db8:: su: ok`, `{"host":"2001:db8::","app":"su"}`},
		{at + `fe80::1%eth0 su: ok`, `{"host":"fe80::1%eth0","app":"su"}`},
		{at + `host`, `{"host":"host","message":""}`},
		{`2024-03-05T10:00:00.25+01:00 host cron:`, `{"time":"2024-03-05T10:00:00.25+01:00","app":"cron","message":""}`},
		{`2024-03-05T10:00:00+0100 host cron: a`, `{"time":"2024-03-05T10:00:00+01:00"}`},
	})
}

func TestKlog(t *testing.T) {
	checkReadings(t, "klog", []reading{
		{`E1231 23:59:59.000250       1 a/b.go:8] "failed" err="x] y"`,
			`{"level":"E","time":"2024-12-31T23:59:59.00025Z","tid":1,"file":"a/b.go","line":8,"message":"\"failed\" err=\"x] y\""}`},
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

func TestLog4j(t *testing.T) {
	const at = `2024-03-05 10:00:00,250`
	const trace = `0f1e2d3c4b5a69788796a5b4c3d2e1f0-0a1b2c3d4e5f6071`
	checkReadings(t, "log4j", []reading{
		{at + ` [main] INFO  a.B - x - y`, `{"time":"2024-03-05T10:00:00.25Z","thread":"main","level":"INFO","logger":"a.B","message":"x - y","stack_trace":null}`},
		{`10:00:00.250 [pool 1[a]] DEBUG a.B$C -- x`, `{"time":"0000-01-01T10:00:00.25Z","thread":"pool 1[a]","logger":"a.B$C","message":"x"}`},
		{at + ` [main] INFO a.B -id="7" n="a-b"- x`, `{"logger":"a.B","key_values":"id=\"7\" n=\"a-b\"","message":"x"}`},
		{at + ` WARN  [main  ] B:12 - x`, `{"thread":"main","logger":"B","line":12,"message":"x"}`},
		{at + ` WARN [main] disk is full`, `{"thread":"main","logger":null,"message":"disk is full"}`},
		{`24/03/05 10:00:00 INFO a.B: x: y`, `{"time":"2024-03-05T10:00:00Z","thread":null,"logger":"a.B","message":"x: y"}`},
		{at + `  INFO 7 --- [   main] o.a.C.[Tomcat].[/]   : x`, `{"pid":7,"app":null,"thread":"main","logger":"o.a.C.[Tomcat].[/]","message":"x"}`},
		{`2024-03-05T10:00:00.250+01:00 ERROR 7 --- [shop] [ main] a.B : x`, `{"time":"2024-03-05T10:00:00.25+01:00","app":"shop","thread":"main"}`},
		{at + ` INFO 7 --- [shop] [sales] [ db-1] .s.d.Repo : x`, `{"app":"shop","group":"sales","thread":"db-1","correlation":null,"logger":".s.d.Repo","message":"x"}`},
		{at + ` INFO 7 --- [shop] [main] [` + trace + `] a.B : x`, `{"app":"shop","group":null,"thread":"main","correlation":"` + trace + `","logger":"a.B"}`},
		{at + ` INFO 7 --- [main] [` + strings.Repeat(" ", len(trace)) + `] a.B : x`, `{"app":null,"thread":"main","correlation":null,"logger":"a.B"}`},
		{at + ` [main] ERROR  - from the root`, `{"logger":null,"message":"from the root"}`},
		{at + ` [main] INFO a.B -order id="7"- x`, `{"logger":"a.B","key_values":"order id=\"7\"","message":"x"}`},
		{at + ` INFO  [stdout] (Thread-1 (pool)) x`, `{"logger":"stdout","thread":"Thread-1 (pool)","message":"x"}`},
		{at + ` INFO  [a.B] (worker 1) x`, `{"logger":"a.B","thread":"worker 1","message":"x"}`},
		{`[` + at + `] INFO started (a.B)`, `{"level":"INFO","logger":"a.B","message":"started"}`},
		{`[2024-03-05T10:00:00,250][WARN ][a.B   ] [node] x`, `{"level":"WARN","logger":"a.B","message":"[node] x"}`},
		{at + `:DEBUG:a:b`, `{"level":"DEBUG","message":"a:b"}`},
		{at + " ERROR a.B - one\ntwo\nx.Oops: no\n\tat a.B.c(B.java:1)\nCaused by: y\n\tat d(D.java:2)\n\t... 3 more",
			`{"message":"one\ntwo","stack_trace":"x.Oops: no\n\tat a.B.c(B.java:1)\nCaused by: y\n\tat d(D.java:2)\n\t... 3 more"}`},
		{at + " ERROR a.B - x.Oops\n\tat a(A.java:1)\n\tat b(B.java:2)", `{"message":"x.Oops","stack_trace":"\tat a(A.java:1)\n\tat b(B.java:2)"}`},
	})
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
