package formats_test

import (
	"strings"
	"testing"
)

func TestLog4j(t *testing.T) {
	const at = `2024-03-05 10:00:00,250`
	const trace = `0f1e2d3c4b5a69788796a5b4c3d2e1f0-0a1b2c3d4e5f6071`
	checkReadings(t, "log4j", []reading{
		{at + ` [main] INFO  a.B - x - y`, `{"time":"2024-03-05T10:00:00.25Z","thread":"main","level":"INFO","logger":"a.B","message":"x - y","stack_trace":null}`},
		{`[` + at + `] INFO x (kafka.server.Broker) `, `{"logger":"kafka.server.Broker","message":"x"}`},
		{`10:00:00.250 [pool 1[a]] DEBUG a.B$C -- x`, `{"time":"0000-01-01T10:00:00.25Z","thread":"pool 1[a]","logger":"a.B$C","message":"x"}`},
		{at + ` [main] INFO a.B -id="7" n="a-b"- x`, `{"logger":"a.B","key_values":"id=\"7\" n=\"a-b\"","message":"x"}`},
		{at + ` WARN  [main  ] B:12 - x`, `{"thread":"main","logger":"B","line":12,"message":"x"}`},
		{at + ` WARN [main] disk is full`, `{"thread":"main","logger":null,"message":"disk is full"}`},
		{`24/03/05 10:00:00 INFO a.B: x: y`, `{"time":"2024-03-05T10:00:00Z","thread":null,"logger":"a.B","message":"x: y"}`},
		{at + `  INFO 7 --- [   main] o.a.C.[Tomcat].[/]   : x`, `{"pid":7,"app":null,"thread":"main","logger":"o.a.C.[Tomcat].[/]","message":"x"}`},
		{`2024-03-05T10:00:00.250+01:00 ERROR 7 --- [shop] [ main] a.B : x`, `{"time":"2024-03-05T10:00:00.25+01:00","app":"shop","thread":"main"}`},
		{at + ` INFO 7 --- [shop] [sales] [ db-1] .s.d.Repo : x`, `{"app":"shop","group":"sales","thread":"db-1","correlation":null,"logger":".s.d.Repo","message":"x"}`},
		{at + ` INFO 7 --- [shop] [main] [` + trace + `] a.B : x`, `{"app":"shop","group":null,"thread":"main","correlation":"` + trace + `","logger":"a.B"}`},
		{at + ` INFO 7 --- [shop] [  main] [` + strings.ToUpper(trace) + `] a.B : x`, `{"group":null,"thread":"main","correlation":"` + strings.ToUpper(trace) + `"}`},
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

func TestLog4jLayouts(t *testing.T) {
	const at = `2024-03-05 10:00:00,250`
	checkReadings(t, "log4j", []reading{
		{at + ` WARNING a: y`, `{"level":"WARNING","logger":"a","message":"y"}`},
		{at + ` CRITICAL a: y`, `{"level":"CRITICAL"}`},
		{at + ` SEVERE [a.b] (main) y`, `{"level":"SEVERE","logger":"a.b","thread":"main"}`},
		{at + ` NOTICE a: y`, `{"level":"NOTICE"}`},
		{at + ` CRIT no user is set`, `{"level":"CRIT","message":"no user is set"}`},
		{at + ` main ERROR No such appender`, `{"thread":"main","logger":null,"message":"No such appender"}`},
		{at + ` Thread-1 (run) INFO a.b: x`, `{"thread":"Thread-1 (run)","logger":"a.b","message":"x"}`},
		{at + ` INFO Thread-1 ended`, `{"thread":null,"message":"Thread-1 ended"}`},
		{at + ` INFO shop::cart: x`, `{"logger":"shop::cart","message":"x"}`},
		{at + ` INFO [main] {id=7} a.B   - x`, `{"key_values":"id=7","logger":"a.B","message":"x"}`},
		{at + ` [1] INFO  Cart [(null)] - x`, `{"logger":"Cart","key_values":"(null)","message":"x"}`},
		{at + ` INFO (Worker_3) [cart] x`, `{"thread":"Worker_3","logger":"cart","message":"x"}`},
		{at + ` [INFO ] a.b: y`, `{"level":"INFO","thread":null,"logger":"a.b","message":"y"}`},
		{at + ` [A[B[C]]] INFO a.B - x`, `{"thread":"A[B[C]]","logger":"a.B","message":"x"}`},
		{at + ` INFO [A[B[C]]] a.B - x`, `{"thread":"A[B[C]]","logger":"a.B","message":"x"}`},
		{at + ` INFO [gine[Catalina]]] a.B - x`, `{"thread":"gine[Catalina]]","logger":"a.B"}`},
		{at + ` ERROR 7 --- [gine[Catalina]]] a.B   : x`, `{"pid":7,"thread":"gine[Catalina]]","logger":"a.B","message":"x"}`},
		{at + ` ERROR 7 --- [1][write][T#1]]] a.B   : x`, `{"thread":"1][write][T#1]]","logger":"a.B"}`},
		{at + `  INFO [shop,5f1c,9a2b] 1 --- [exec-6] c.e.Cart  : x`, `{"app":"shop","correlation":"5f1c,9a2b","pid":1,"thread":"exec-6","logger":"c.e.Cart","message":"x"}`},
		{at + `  INFO [shop,,,] 1 --- [main] c.e.Cart  : x`, `{"app":"shop","correlation":null,"pid":1,"thread":"main"}`},
		{at + `  INFO [-,5f1c,9a2b,true] 1 --- [main] c.e.Cart  : x`, `{"correlation":"5f1c,9a2b","thread":"main"}`},
		{at + ` INFO  a.B      [] - - x`, `{"thread":null,"logger":"a.B","message":"- x"}`},
		{at + ` INFO a.B [main] x`, `{"thread":"main","logger":"a.B","message":"x"}`},
		{at + ` INFO  [a.b.C] Retrying: x`, `{"thread":null,"logger":"a.b.C","message":"Retrying: x"}`},
		{at + ` INFO  [a.b.C] d.E - x`, `{"thread":"a.b.C","logger":"d.E"}`},
		{at + ` INFO [main] [a.b.C] x`, `{"thread":"main","logger":"a.b.C","message":"x"}`},
		{at + ` [main] INFO a.b.C    x`, `{"logger":"a.b.C","message":"x"}`},
		{at + ` INFO  [a.Server:one.status] (pool - 3) x`, `{"logger":"a.Server:one.status","thread":"pool - 3"}`},
		{at + ` INFO  (qtp-15) [   x:core1] o.a.S [c] x`, `{"thread":"qtp-15","key_values":"x:core1","logger":"o.a.S","message":"[c] x"}`},
		{at + ` [app.db] INFO: x`, `{"thread":null,"logger":"app.db","message":"x"}`},
		{at + ` [rpc.reader] INFO Cart - x`, `{"thread":"rpc.reader","logger":"Cart"}`},
		{at + ` INFO [app.db] x`, `{"thread":null,"logger":"app.db"}`},
		{at + ` INFO [rpc.reader] a.B: x`, `{"thread":"rpc.reader","logger":"a.B"}`},
		{at + ` INFO [Cart] (http-1) x`, `{"thread":"http-1","logger":"Cart","message":"x"}`},
		{at + ` INFO (MainThread) [app.db] x`, `{"thread":"MainThread","logger":"app.db","message":"x"}`},
		{at + ` [1] INFO  My.Cart [ana] - x`, `{"thread":"1","logger":"My.Cart","key_values":"ana","message":"x"}`},
		{at + ` INFO [main] [req1] a.B - x`, `{"thread":"main","logger":"a.B","key_values":"req1","message":"x"}`},
		{at + ` INFO 7 [main] a.B : x`, `{"pid":7,"thread":"main","logger":"a.B"}`},
		{at + ` main INFO a.B - x`, `{"thread":"main","logger":"a.B"}`},
		{at + `:INFO:oejs.Server:main: x`, `{"thread":"main","logger":"oejs.Server","message":"x"}`},
		{`[` + at + `] [INFO] - x`, `{"level":"INFO","message":"x"}`},
		{at + ` [main] INFO  started`, `{"logger":null,"message":"started"}`},
		{`ERROR 2024-03-05 10:00:00,029 [main] x`, `{"time":"2024-03-05T10:00:00.029Z","level":"ERROR","thread":"main","message":"x"}`},
		{`[WARN ] ` + at + ` [main] Cart - x`, `{"level":"WARN","thread":"main","logger":"Cart"}`},
		{`INFO  [` + at + `] a.B: x`, `{"level":"INFO","logger":"a.B","message":"x"}`},
		{`[` + at + `] INFO [Group 0]: a (b) (kafka.x.Y:12)`, `{"thread":null,"logger":"kafka.x.Y","line":12,"message":"[Group 0]: a (b)"}`},
		{`[` + at + "] ERROR a\nb (k.L)\nx.Oops\n\tat y", `{"logger":"k.L","message":"a\nb","stack_trace":"x.Oops\n\tat y"}`},
		{`[` + at + `] INFO read it (config.yaml)`, `{"logger":null,"message":"read it (config.yaml)"}`},
		{`[` + at + `] INFO [main] a.B - x`, `{"thread":"main","logger":"a.B","message":"x"}`},
		{`[` + at + `] ERROR in app: x`, `{"logger":"app","message":"x"}`},
		{`[` + at + `][INFO ][a.b  ][main] x`, `{"logger":"a.b","message":"[main] x"}`},
		{at + " ERROR a.B - failed\nx.MyException: one\ntwo\n\tat a", `{"message":"failed","stack_trace":"x.MyException: one\ntwo\n\tat a"}`},
	})
}

func TestLog4jNoLogger(t *testing.T) {
	const at = `2024-03-05 10:00:00,250`
	checkValues(t, "log4j-nologger", []reading{
		{at + ` [main] WARN  Retrying: attempt 2`, `{"thread":"main","level":"WARN","message":"Retrying: attempt 2"}`},
		{at + ` INFO  [main] - item`, `{"thread":"main","message":"- item"}`},
		{at + ` INFO: GET - /`, `{"thread":null,"message":"GET - /"}`},
	})
}

func TestTomcat(t *testing.T) {
	checkReadings(t, "tomcat", []reading{
		{"05-Mar-2024 10:00:00.250 SEVERE [P[E[C]]] a.B$C.<init> failed\n\tx.MyException: no\n\t\tat a", `{"time":"2024-03-05T10:00:00.25Z",
			"level":"SEVERE","thread":"P[E[C]]","logger":"a.B$C.<init>","message":"failed","stack_trace":"\tx.MyException: no\n\t\tat a"}`},
		{`05-Mar-2024 10:00:00.250 SCHWERWIEGEND [main] null.null `, `{"level":"SCHWERWIEGEND","message":""}`},
		{"Mar 05, 2024 1:00:00 PM a.B start\nINFO: x: y", `{"time":"2024-03-05T13:00:00Z","logger":"a.B","method":"start","level":"INFO","message":"x: y"}`},
		{"Mar 5, 2024 12:00:00\u202fAM a.B\nWARNING: x", `{"time":"2024-03-05T00:00:00Z","method":null}`},
	})
	// A time in another language is an error, and no part of the record before.
	const first = "Mar 05, 2024 1:00:00 PM a.B start\nINFO: x\n"
	for _, stamp := range []string{"Sept 06, 2024 12:00:05 AM", "Okt 06, 2024 12:00:05 AM", "März 06, 2024 12:00:05 AM", "sept. 06, 2024 12:00:05 AM", "9月 06, 2024 12:00:05 午前"} {
		records, bad := decodeAll(t, "tomcat", first+stamp+" a.B start\nINFO: up\n")
		if len(records) != 1 || records[0]["message"] != "x" || len(bad) != 1 {
			t.Errorf("%s: got %v and the bad lines %v", stamp, records, bad)
		}
	}
}

func TestCassandra(t *testing.T) {
	checkReadings(t, "cassandra", []reading{
		{`INFO  [Flush:1] 2024-03-05 10:00:00,250 Memtable.java:35 - a - b`,
			`{"time":"2024-03-05T10:00:00.25Z","level":"INFO","thread":"Flush:1","file":"Memtable.java","line":35,"message":"a - b"}`},
		{` WARN [main] 2024-03-05 10:00:00,250 A.java (line 7) x`, `{"level":"WARN","file":"A.java","line":7,"message":"x"}`},
		{`INFO  [] 2024-03-05T10:00:00,250 ?:? - x`, `{"thread":null,"line":null}`},
	})
}

func TestZooKeeper(t *testing.T) {
	const at = `2024-03-05 10:00:00,250`
	checkReadings(t, "zookeeper", []reading{
		{at + ` [myid:2] - WARN  [Peer[myid=2](plain=0.0.0.0:2181):Q$S@12] - [a:B@1] - x`,
			`{"myid":"2","level":"WARN","thread":"Peer[myid=2](plain=0.0.0.0:2181)","logger":"Q$S","line":12,"message":"[a:B@1] - x"}`},
		{at + ` [myid:] - INFO  [main:o.a.z.Main@?] - x`, `{"myid":null,"logger":"o.a.z.Main","line":null}`},
		{at + ` - INFO  [main:Main@7] - x`, `{"myid":null,"thread":"main"}`},
	})
}
