package logformat_test

import (
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/publicdata"
	"github.com/tyre/tyre/logformat"
)

const combined = `%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\"`

// producers has the formats of logs that real programs wrote, and one value from each.
var producers = []struct {
	file      string
	translate translator
	config    string
	records   int
	has       string
}{
	{"apache-combinedio", logformat.Apache, combined + ` %I %O`, 39, `bytes_received=79 bytes_sent=218`},
	{"apache-vcommon", logformat.Apache, `%v %h %l %u %t \"%r\" %>s %b`, 39, `user="ana maria"`},
	{"apache-vhost", logformat.Apache, `%v:%p ` + strings.Replace(combined, "%b", "%O", 1), 39, `port=80 referer="https://example.com/a b"`},
	{"apache-xff", logformat.Apache, `%{X-Forwarded-For}i ` + combined, 39, `x_forwarded_for="192.0.2.1, 192.0.2.2"`},
	{"nginx-main", logformat.Nginx, `$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent" "$http_x_forwarded_for"`, 97, `remote_user="é\"x"`},
	{"boot-tomcat", logformat.Log4j, `%d{yyyy-MM-dd HH:mm:ss.SSS} %5p ${PID:- } --- [%15.15t] %-40.40logger{39} : %m%n`, 3, `pid=4127 thread="gine[Catalina]]"`},
	{"boot-traced", logformat.Log4j, `%d{yyyy-MM-dd HH:mm:ss.SSS} %5p [${spring.application.name:},%X{traceId:-},%X{spanId:-}] ${PID:- } --- [%15.15t] %-40.40logger{39} : %m%n`, 3, `spanId="0a1b2c3d4e5f6071" spring_application_name="shop"`},
	{"cassandra", logformat.Log4j, `%-5level [%thread] %date{ISO8601} %F:%L - %msg%n`, 16, `file="L.java" level="INFO" line=4 message="- item one"`},
	{"flink", logformat.Log4j, `%d{yyyy-MM-dd HH:mm:ss} %-5p %-60c %x - %m%n`, 16, `logger="com.example.shop.Cart" message="GET - /cart" ndc="[]"`},
	{"kafka", logformat.Log4j, `[%d] %p %m (%c)%n`, 16, `logger="com.example.shop.Cart" message="failed" stack_trace="java.lang.RuntimeException: boom\nsecond line\n`},
	{"levelfirst-tomcat", logformat.Log4j, `%d %-5level [%thread] %logger - %msg%n`, 3, `thread="ContainerBackgroundProcessor[StandardEngine[Catalina]]"`},
	{"logback-tomcat", logformat.Log4j, `%d{HH:mm:ss.SSS} [%thread] %-5level %logger{36} - %msg%n`, 3, `thread="ContainerBackgroundProcessor[StandardEngine[Catalina]]"`},
	{"nologger", logformat.Log4j, `%d [%t] %-5p %m%n`, 16, `level="INFO" message="[cart] added" thread="main"`},
	{"wildfly", logformat.Log4j, `%d{yyyy-MM-dd HH:mm:ss,SSS} %-5p [%c] (%t) %s%e%n`, 16, `message="failed" stack_trace="java.lang.RuntimeException: boom`},
	{"zk", logformat.Log4j, `%d{ISO8601} [myid:%X{myid}] - %-5p [%t:%C{1}@%L] - %m%n`, 16, `class="L" level="WARN" line=4 message="Retrying: attempt 2" myid="1" thread="main"`},
}

func TestProducers(t *testing.T) {
	for _, p := range producers {
		log := publicdata.Read(t, "producers/"+p.file+".log")
		records, all := decodeAll[record](t, p.translate, p.config, log), ""
		for _, r := range records {
			all += show(r) + "\n"
		}
		if len(records) != p.records || !strings.Contains(all, p.has) {
			t.Errorf("%s: want %d records and %s, got\n%s", p.file, p.records, p.has, all)
		}
	}
}

// FuzzTranslate checks that whatever is not refused is a pattern that compiles.
func FuzzTranslate(f *testing.F) {
	for _, p := range producers {
		f.Add(p.config)
	}
	f.Add("#fields\ta.b\t1\n#types\tset[string]\ttime")
	f.Add(`%notEmpty{%d{ISO8601} %-5p} %highlight(%m%n)`)
	for _, config := range []string{ // as they stand in configuration files
		"# main\nlog_format main escape=json '$remote_addr '\n  \"${status}\\t$request\";",
		"LogFormat \"%h \\\n%>s \\\"%r\\\"\" short",
		`<PatternLayout pattern="%d [%t] &lt;%p&gt; %m%n"/>`,
		"log4j.appender.A.layout.ConversionPattern=%d{HH\\:mm} \\\n  %p %m%n",
		`pattern: '${LOG_LEVEL_PATTERN:-%5p} ${sys:app} %m%n'`,
		"#Fields: date time c-ip cs(User-Agent)",
	} {
		f.Add(config)
	}
	f.Fuzz(func(t *testing.T, config string) {
		for _, translate := range []translator{logformat.Nginx, logformat.Apache, logformat.Log4j, logformat.W3C, logformat.Zeek} {
			translation, err := translate(config)
			if err != nil || len(config) > 200 {
				continue
			}
			format, err := tyre.Literal[record](translation.Pattern)
			if err == nil && translation.RecordStart != "" {
				for _, err = range format.NewDecoder(strings.NewReader(""), tyre.RecordStart(translation.RecordStart)).All() {
					break
				}
			}
			if err != nil {
				t.Errorf("%q gives %+v: %v", config, translation, err)
			}
		}
	})
}
