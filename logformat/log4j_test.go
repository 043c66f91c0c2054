package logformat_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre/logformat"
)

func TestLog4jSpellings(t *testing.T) {
	checkSame(t, logformat.Log4j, `%d{HH:mm:ss} <%p> "%c" %m%n`,
		`%date{HH:mm:ss} <%level> "%logger{36}" %msg%n%xEx`,
		"<pattern>\n  %d{HH:mm:ss} &lt;%p&gt; \"%c\" %m%n\n</pattern>",
		`<encoder><pattern><![CDATA[%d{HH:mm:ss} <%p> "%c" %m%n]]></pattern></encoder>`,
		`<PatternLayout charset="UTF-8" pattern="%d{HH:mm:ss} &lt;%p> &quot;%c&quot; %m%n"/>`,
		`<param name="ConversionPattern" value='%d{HH:mm:ss} &lt;%p> "%c" %m%n' />`,
		"log4j.appender.out.layout.ConversionPattern=%d{HH\\:mm\\:ss} <%p> \\\r\n    \"%c\" %m%n\r\n",
		`appender.console.layout.pattern = %d{HH:mm:ss} <%p> "%c" %m\n`,
		`  pattern: "%d{HH:mm:ss} <%p> \"%c\" %m%n"`,
		`  console: '%d{HH:mm:ss} <%p> "%c" %m%n'`,
		`${FILE_LOG_PATTERN:-%d{${DATE_PATTERN:-HH:mm:ss}} <${LEVEL_PATTERN:-%p}> "%c" %m%n${EXCEPTION:-%wEx}}`)
}

// TestCapturedJava reads what Logback 1.2 and Log4j 2.19 wrote for the same four events.
func TestCapturedJava(t *testing.T) {
	for _, c := range readCaptures(t, "testdata/java.txt") {
		var got []string
		for _, r := range decodeAll[record](t, logformat.Log4j, c.config, c.log) {
			trace, _ := r["stack_trace"].(string)
			got = append(got, fmt.Sprintf("%s %q %q", strings.ToUpper(r["level"].(string)), r["message"], strings.TrimSuffix(trace, " ~[?:?]")))
			if thread, ok := r["thread"]; ok && thread != "pool [a] 1" {
				t.Errorf("%s: thread %q", c.config, thread)
			}
			if logger, ok := r["logger"].(string); ok && !strings.HasSuffix("shop.Cart s.Cart ", logger+" ") && logger != "shop.Cart" {
				t.Errorf("%s: logger %q", c.config, logger)
			}
			if at, ok := r["time"].(time.Time); ok && at.UTC().Format("15:04") != "18:58" {
				t.Errorf("%s: time %v", c.config, at)
			}
		}
		want := []string{
			`INFO "  indented - [x] (y)" ""`,
			`WARN "two\nSELECT lines" ""`,
			`ERROR "failed" "java.lang.IllegalStateException: boom\nsecond line\n\tat shop.Cart.add(Cart.java:5)"`,
			`INFO "" ""`,
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s\n got %s\nwant %s", c.config, got, want)
		}
	}
}

func TestLog4jLines(t *testing.T) {
	const (
		at     = `2024-03-05 10:00:00,250`
		atKey  = ` time=2024-03-05T10:00:00.25Z`
		spring = `%d{${LOG_DATEFORMAT_PATTERN:-yyyy-MM-dd'T'HH:mm:ss.SSSXXX}} ${LOG_LEVEL_PATTERN:-%5p} ${PID:-} --- %esb(){APPLICATION_NAME}[%t] ` +
			`${LOG_CORRELATION_PATTERN:-}%-40.40logger{39} : %m%n${LOG_EXCEPTION_CONVERSION_WORD:-%wEx}`
	)
	cart := fmt.Sprintf("%-40s", "c.e.Cart")
	checkLines(t, logformat.Log4j, []lineCase{
		{spring, `2024-03-05T10:00:00.250Z  INFO 41 --- [shop] [main] [0a-1b] ` + cart + ` : a : b`,
			`application_name="shop" correlation="0a-1b" level="INFO" logger="c.e.Cart" message="a : b" pid=41 thread="main"` + atKey},
		{spring, `2024-03-05T10:00:00.250Z  INFO 41 --- [main] ` + cart + ` : a`, `level="INFO" logger="c.e.Cart" message="a" pid=41 thread="main"` + atKey},
		{`%d %p -%kvp- %m`, at + ` NOTICE -a="1 - 2" b=""- x`, `key_values="a=\"1 - 2\" b=\"\"" level="NOTICE" message="x"` + atKey},
		{`%d [%X{trace.id},%X{spanId}] ${app} %F:%L %m`, at + ` [,7] shop ?:? x`, `app="shop" file="?" message="x" spanId="7"` + atKey},
		{`%d %p %C.%M %m`, at + ` INFO a.b.C.run x`, `class="a.b.C" level="INFO" message="x" method="run"` + atKey},
		{`%d %-5p [%c] (%t) %s%e%n`, at + " ERROR [a.B] (Thread (1)) no: a.Failure: x\n\tat a.B.c(B.java:1)",
			`level="ERROR" logger="a.B" message="no" stack_trace="a.Failure: x\n\tat a.B.c(B.java:1)" thread="Thread (1)"` + atKey},
		{`%d %m%n`, at + " x\njava.lang.NullPointerException", `message="x" stack_trace="java.lang.NullPointerException"` + atKey},
		{`%d %c%n%p: %m%n`, at + " a.B\nINFO: x", `level="INFO" logger="a.B" message="x"` + atKey},
		{`%d{yyyy年MM月dd日 'at' h:mm a} %.-1p 5%% %m`, `2024年03月05日 at 1:00 PM I 5% x`, `level="I" message="x" time=2024-03-05T13:00:00Z`},
		{`%d %-12t %-5c %m`, at + ` Test worker  a.B    x`, `logger="a.B" message=" x" thread="Test worker"` + atKey},
		{`%m%n`, `x`, `message="x"`},
	})
}

func TestLog4jBoundaries(t *testing.T) {
	const at, atKey = `2024-03-05 10:00:05,250 `, ` time=2024-03-05T10:00:05.25Z`
	checkLines(t, logformat.Log4j, []lineCase{
		{`%d %p %m [%c]%n`, at + `WARN retry [2] failed [com.example.Cart]`, `level="WARN" logger="com.example.Cart" message="retry [2] failed"` + atKey},
		{`%d %m [%c]%n`, at + `a [b] [c.[Tomcat].[/]]`, `logger="c.[Tomcat].[/]" message="a [b]"` + atKey},
		{`%d %p %m (%t)%n`, at + `WARN took 3s (slow) (main)`, `level="WARN" message="took 3s (slow)" thread="main"` + atKey},
		{`%d %m (%t)%n`, at + `a (b) (Thread (1))`, `message="a (b)" thread="Thread (1)"` + atKey},
		{`%d [%t:%C@%L] %m`, at + `[Factory:0.0.0.0:2181:Cnxn@197] x`, `class="Cnxn" line=197 message="x" thread="Factory:0.0.0.0:2181"` + atKey},
		{`%d %-5p %10t %c %m%n`, at + `INFO        main com.example.Cart order placed`, `level="INFO" logger="com.example.Cart" message="order placed" thread="main"` + atKey},
		{`%d %-5p %c %m`, at + `INFO   from the root`, `level="INFO" logger="" message="from the root"` + atKey},
		{`%d %-5p %-9c %F %m`, at + `INFO a.B B.java unpadded`, `file="B.java" level="INFO" logger="a.B" message="unpadded"` + atKey},
		{`%d %-5p%m`, at + `INFO Hello`, `level="INFO" message="Hello"` + atKey},
		{`%d %-6c%m`, at + `a.B   hello you`, `logger="a.B" message="hello you"` + atKey},
		{`%d %-4r %m`, at + `12     indented`, `elapsed=12ms message="  indented"` + atKey},
	})
}

func TestLog4jSpringCorrelation(t *testing.T) {
	const (
		layout = `%d{${LOG_DATEFORMAT_PATTERN:-yyyy-MM-dd'T'HH:mm:ss.SSSXXX}} ${LOG_LEVEL_PATTERN:-%5p} ${PID:-} --- %esb(){APPLICATION_NAME}%esb{APPLICATION_GROUP}[%t] ` +
			`${LOG_CORRELATION_PATTERN:-}%-40.40logger{39} : %m%n${LOG_EXCEPTION_CONVERSION_WORD:-%wEx}`
		ids  = `803b448a0489f84084905d3093480352-3425f23bb2432450`
		rest = `level="INFO" logger="c.e.Cart" message="hi" pid=4127 thread="main" time=2024-03-05T10:00:05.25Z`
	)
	line := func(brackets string) string {
		return fmt.Sprintf("2024-03-05T10:00:05.250Z  INFO 4127 --- %s %-40s : hi", brackets, "c.e.Cart")
	}
	checkLines(t, logformat.Log4j, []lineCase{
		{layout, line(`[shop] [main] [` + ids + `]`), `application_name="shop" correlation="` + ids + `" ` + rest},
		{layout, line(`[shop] [main] [` + strings.Repeat(" ", len(ids)) + `]`), `application_name="shop" ` + rest},
		{layout, line(`[main] [` + ids + `]`), `correlation="` + ids + `" ` + rest},
		{layout, line(`[main] [shop,,]`), `correlation="shop,," ` + rest},
		{layout, line(`[shop] [sales] [main]`), `application_group="sales" application_name="shop" ` + rest},
	})
}

func TestLog4jTimes(t *testing.T) {
	const log4j1 = "log4j.appender.A.layout.ConversionPattern="
	checkLines(t, logformat.Log4j, []lineCase{
		{`%d{yyyy-MM-dd HH:mm:ss}{UTC+8} %m%n`, `2024-03-05 10:00:05 x`, `message="x" time=2024-03-05T10:00:05Z`},
		{`%d{yyyy-MM-dd HH:mm:ss}{GMT+8} %m%n`, `2024-03-05 10:00:05 x`, `message="x" time=2024-03-05T10:00:05+08:00`},
		{log4j1 + `%d{yyyy-MM-dd HH:mm:ss.SSSSSS} %m%n`, `2024-03-05 10:00:05.000250 x`, `message="x" time=2024-03-05T10:00:05.25Z`},
		{`%d{yyyy-MM-dd HH:mm:ss.SSSSSS} %m%n`, `2024-03-05 10:00:05.000250 x`, `message="x" time=2024-03-05T10:00:05.00025Z`},
		{`%d{yyyy-MM-dd HH:mm:ss.'000'SSS} %m%n`, `2024-03-05 10:00:05.000250 x`, `message="x" time=2024-03-05T10:00:05.25Z`},
		{`<pattern>%-5level %date{HH:mm:ss,SSS} %msg%n</pattern>`, `INFO  10:00:05 x`, `level="INFO" message="x" time=0000-01-01T10:00:05Z`},
		{`%d{ISO8601_OFFSET_DATE_TIME_HH} %m%n`, `2024-03-05T10:00:05,250+01 x`, `message="x" time=2024-03-05T10:00:05.25+01:00`},
		{`%d{yyyy-MM-dd'T'HH:mm:ss.SSSX} %m%n`, `2024-03-05T10:00:05.250Z x`, `message="x" time=2024-03-05T10:00:05.25Z`},
		{`%d{yyyy-MM-dd'T'HH:mm:ss.SSSX} %m%n`, `2024-03-05T10:00:05.250+0530 x`, `message="x" time=2024-03-05T10:00:05.25+05:30`},
		{`%d{yyyy-MM-dd}|%d{HH:mm:ss,SSS}|%m`, `2024-03-05|10:00:05,250|x`, `message="x" time=2024-03-05T10:00:05.25Z`},
		{`%d{HH:mm:ss},%m`, `10:00:05,12,x`, `message="12,x" time=0000-01-01T10:00:05Z`},
	})
}

func TestLog4jTimeOfDayKeepsItsClock(t *testing.T) {
	records := decodeAll[record](t, logformat.Log4j, `%d{HH:mm:ss}{Asia/Tokyo} %p %m%n`, "10:00:05 INFO hi")
	if got := records[0]["time"].(time.Time).Format(time.DateTime); got != "0000-01-01 10:00:05" {
		t.Errorf("got %s", got)
	}
}

// What a layout writes after %n stands at the beginning of the next line.
func TestLog4jTextAfterLineBreak(t *testing.T) {
	const at, trace = "2024-03-05 10:00:05,250 ", "java.lang.IllegalStateException: boom\n\tat a.B.c(B.java:1)"
	for config, log := range map[string]string{
		"log4j.appender.A.layout.ConversionPattern=%d %p %m%n ": at + "INFO a\n " + at + "WARN b\n " + trace + "\n" + at + "INFO c\n ",
		`%highlight{%d %p %m%n}`:                                "\x1b[32m" + at + "INFO a\n\x1b[m\x1b[33m" + at + "WARN b\n\x1b[m " + trace + "\n\x1b[32m" + at + "INFO c\n\x1b[m",
	} {
		var got []string
		for _, r := range decodeAll[record](t, logformat.Log4j, config, log) {
			got = append(got, plain(r["message"]), plain(r["stack_trace"]))
		}
		if want := []string{"a", "", "b", trace, "c", ""}; !slices.Equal(got, want) {
			t.Errorf("%s\n got %q\nwant %q", config, got, want)
		}
	}
}

// A line that begins like a record is reported if it does not fit.
func TestLog4jJoiningHidesNoError(t *testing.T) {
	for _, c := range []struct{ layout, good, damaged string }{
		{`%d [%t] %-5p %c - %m%n`, `2024-03-05 10:00:00,250 [main] INFO  a.B - x`, `2024-03-05 10:00:01,250 garbage`},
		{`%d [%t] %-5p %c - %m%n`, `2024-03-05 10:00:00,250 [main] INFO  a.B - x`, `2024-03-05 10:00:01 [main] INFO  a.B - no fraction`},
		{`%d [%t] %-5p %c - %m%n`, `2024-03-05 10:00:00,250 [main] INFO  a.B - x`, `2024-13-05 10:00:01,250 [main] INFO  a.B - no such month`},
		{`[%d] %p %m (%c)%n`, `[2024-03-05 10:00:00,250] INFO x (a.B)`, `[2024-03-05 10:00:01,250] INFO cut sho`},
		{`%-5p [%t] %d %m%n`, `INFO  [main] 2024-03-05 10:00:00,250 x`, `ERROR [main] 2024-03`},
		{`%-5p [%t] %d %m%n`, `INFO  [main] 2024-03-05 10:00:00,250 x`, `AUDIT [main] 2024-03-05 10:00:00`},
		{`%r [%t] %p %c - %m%n`, `17 [main] INFO a.B - x`, `18 [main] INFO a.`},
	} {
		records, errs := decode[record](t, logformat.Log4j, c.layout, c.good+"\n"+c.damaged+"\n"+c.good+"\n")
		if len(records) != 2 || records[0]["message"] != "x" || len(errs) != 1 || !strings.Contains(errs[0].Error(), "line 2") {
			t.Errorf("%s on %s: got %v and %v", c.layout, c.damaged, records, errs)
		}
	}
}

func TestLog4jRefusals(t *testing.T) {
	checkRefusals(t, logformat.Log4j, map[string]string{
		`%d %custom{x} %m`:           `Log4j format: %custom{x} is not supported: put %X{NAME} in its place to read it as text`,
		`%d %replace(%m){'a','b'}`:   `%replace is not supported`,
		`%d %caller{2}`:              `%caller{2} is not supported`,
		`%d{yyyy-ww} %m`:             `%d{yyyy-ww} is not supported: "ww" in a date pattern cannot be read`,
		`%d{hh:mm:ss} %m`:            `it has no AM or PM`,
		`%d{ISO8601}{Mars/Base} %m`:  `"Mars/Base" is not a time zone`,
		`%d{ISO8601 %m`:              `is not closed`,
		`%red(%d %m`:                 `a group is not closed`,
		`%d %ex %m`:                  `%ex is supported only at the end`,
		`%d %c%m`:                    `nothing shows where %c ends and %m begins`,
		`%d 5% %m`:                   `"% %m" is not a conversion`,
		`${CONSOLE_LOG_PATTERN}`:     `${CONSOLE_LOG_PATTERN} is defined elsewhere`,
		`plain ${text}`:              `it has no conversion`,
		`%99999p`:                    `too wide`,
		strings.Repeat("%red(", 100): `it nests more than`,
		strings.Repeat("%p ", 20000): `the limit is 32768`,
	})
}

func TestLog4jPaddingJoinsTheSpaceAfterIt(t *testing.T) {
	for config, want := range map[string]string{
		`%-5p [%t] %m%n`: `(?<level>[A-Z]+) +\[`,
		`[%-5p] %m%n`:    `(?<level>[A-Z]+) *\] `,
	} {
		got, err := logformat.Log4j("%d " + config)
		if err != nil || !strings.Contains(got.Pattern, want) {
			t.Errorf("%s: got %s, %v; want %s in it", config, got.Pattern, err, want)
		}
	}
}
