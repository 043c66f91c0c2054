package main

import (
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

// Each expression here is the one that a user would write for the layout of
// one log. It knows nothing of the other layouts that the ready format reads.

const (
	quoted       = `"((?:[^"\\]|\\.)*)"`
	commonExpr   = `(\S+) (\S+) (\S+) \[([^\]]+)\] ` + quoted + ` (\d{3}) (\d+|-)`
	combinedExpr = commonExpr + ` ` + quoted + ` ` + quoted
	endpointExpr = `([\d.]+):(\d+)`
	stampExpr    = `(\w{3} [ \d]\d \d\d:\d\d:\d\d)`

	javaTimeExpr, javaLayout       = `(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d,\d{3})`, "2006-01-02 15:04:05,000"
	slashedTimeExpr, slashedLayout = `(\d{4}/\d\d/\d\d \d\d:\d\d:\d\d)`, "2006/01/02 15:04:05"
	haproxyLayout                  = "02/Jan/2006:15:04:05.000"
)

func readyCases() []logCase {
	return slices.Concat(webCases(), proxyCases(), systemCases(), programCases(), pairCases())
}

func apacheCommon(m []string, c *converter) formats.ApacheCommon {
	return formats.ApacheCommon{Host: undash(m[0]), Ident: undash(m[1]), User: unescape(undash(strings.Trim(m[2], `"`))), Time: c.time(accessLayout, m[3]),
		Request: request(unescape(m[4])), Status: c.int(m[5]), Bytes: optional(m[6], c.int64)}
}

func apacheAccess(m []string, c *converter) formats.ApacheAccess {
	return formats.ApacheAccess{ApacheCommon: apacheCommon(m, c), Referer: unescape(undash(m[7])), UserAgent: unescape(undash(m[8]))}
}

func webCases() []logCase {
	return []logCase{
		ready("apache-combined", "access/access.log", combinedExpr, func(m []string, c *converter) formats.ApacheCombined {
			return formats.ApacheCombined(apacheAccess(m, c))
		}),
		ready("apache-common", "ops-agent/tomcat-access.log ops-agent/jetty-access.log ops-agent/apache-access.log", commonExpr, apacheCommon),
		ready("apache-access", "ops-agent/jetty-access.log ops-agent/apache-access.log beats/apache-access-test.log",
			commonExpr+`(?: `+quoted+` `+quoted+`)?`, apacheAccess),
		ready("apache-vhost", "producers/apache-vhost.log", `([^\s:]+):(\d+) `+combinedExpr, func(m []string, c *converter) formats.ApacheVHost {
			return formats.ApacheVHost{VHost: m[0], Port: uint16(c.int(m[1])), ApacheAccess: apacheAccess(m[2:], c)}
		}),
		ready("apache-forwarded", "producers/apache-xff.log", `(\S+(?:, \S+)*) `+combinedExpr, func(m []string, c *converter) formats.ApacheForwarded {
			var proxies []netip.Addr
			if m[0] != "-" {
				for addr := range strings.SplitSeq(m[0], ", ") {
					proxies = append(proxies, c.addr(addr))
				}
			}
			return formats.ApacheForwarded{ForwardedFor: proxies, ApacheAccess: apacheAccess(m[1:], c)}
		}),
		ready("apache-error", "ops-agent/apache-error.log",
			`\[([^\]]+)\] \[(?:(\w+):)?(\w+)\] \[pid (\d+):tid (\d+)\](?: (\(\d+\)[^:\[]+):?)?(?: \[client ([\d.]+)(?::(\d+))?\])? (.*)`,
			func(m []string, c *converter) formats.ApacheError {
				v := formats.ApacheError{Time: c.time("Mon Jan 02 15:04:05.000000 2006", m[0]), Module: m[1], Level: m[2],
					PID: optional(m[3], c.int), TID: optional(m[4], c.uint64), OSError: m[5], Message: m[8]}
				if m[6] != "" {
					v.Client = &formats.Endpoint{Addr: c.addr(m[6])}
				}
				if m[7] != "" {
					v.Client.Port = uint16(c.int(m[7]))
				}
				return v
			}),
		ready("nginx-error", "ops-agent/nginx-error.log",
			slashedTimeExpr+` \[(\w+)\] (\d+)#(\d+): \*(\d+) (.*?), client: ([^,]+), server: ([^,]*)`+
				`(?:, request: "([^"]*)")?(?:, upstream: "([^"]*)")?(?:, host: "([^"]*)")?`,
			func(m []string, c *converter) formats.NginxError {
				return formats.NginxError{Time: c.time(slashedLayout, m[0]), Level: m[1], PID: c.int(m[2]), TID: c.uint64(m[3]),
					Connection: optional(m[4], c.uint64), Message: m[5], Client: m[6], Server: m[7], Request: optional(m[8], request), Upstream: m[9], Host: m[10]}
			}),
	}
}

func proxyCases() []logCase {
	const balancerExpr = `(\S+) (\S+) ` + endpointExpr + ` ` + endpointExpr + ` (\S+) (\S+) (\S+) (\S+) (\S+) (\d+) (\d+) "([^"]*)" "([^"]*)" (\S+) (\S+)`
	return []logCase{
		ready("aws-alb", "lnav/alb_format_samples.log", `(\w+) `+balancerExpr+` (\S+) "([^"]*)" "?([^ "]+)"? "?([^ "]+)"?(?: (\d+) (\S+) "([^"]*)")?`,
			func(m []string, c *converter) formats.AWSALB {
				v := formats.AWSALB{Type: m[0], Time: c.rfc3339(m[1]), LoadBalancer: m[2], Client: c.endpoint(m[3], m[4]), Target: pointerTo(c.endpoint(m[5], m[6])),
					RequestProcessingTime: optional(m[7], c.seconds), TargetProcessingTime: optional(m[8], c.seconds), ResponseProcessingTime: optional(m[9], c.seconds),
					Status: optional(m[10], c.int), TargetStatus: optional(m[11], c.int), ReceivedBytes: c.int64(m[12]), SentBytes: c.int64(m[13]),
					Request: request(m[14]), UserAgent: undash(m[15]), TLSCipher: undash(m[16]), TLSVersion: undash(m[17]),
					TargetGroupARN: undash(m[18]), TraceID: undash(m[19]), DomainName: undash(m[20]), ChosenCertARN: undash(m[21]),
					MatchedRulePriority: optional(m[22], c.int), RequestCreationTime: optional(m[23], c.rfc3339)}
				if m[24] != "" {
					v.ActionsExecuted = strings.Split(m[24], ",")
				}
				return v
			}),
		ready("aws-elb", "lnav/elb_format_samples.log", balancerExpr, func(m []string, c *converter) formats.AWSELB {
			return formats.AWSELB{Time: c.rfc3339(m[0]), LoadBalancer: m[1], Client: c.endpoint(m[2], m[3]), Backend: pointerTo(c.endpoint(m[4], m[5])),
				RequestProcessingTime: optional(m[6], c.seconds), BackendProcessingTime: optional(m[7], c.seconds), ResponseProcessingTime: optional(m[8], c.seconds),
				Status: optional(m[9], c.int), BackendStatus: optional(m[10], c.int), ReceivedBytes: c.int64(m[11]), SentBytes: c.int64(m[12]),
				Request: request(m[13]), UserAgent: undash(m[14]), TLSCipher: undash(m[15]), TLSVersion: undash(m[16])}
		}),
		ready("aws-s3", "lnav/s3_format_samples.log",
			`(\S+) (\S+) \[([^\]]+)\] (\S+) (\S+) (\S+) (\S+) (\S+) "([^"]*)" (\S+) (\S+) (\S+) (\S+) (\S+) (\S+) "([^"]*)" "([^"]*)"`+
				`(?: (\S+) (\S+) (\S+) (\S+) (\S+) (\S+) (\S+))?`,
			func(m []string, c *converter) formats.AWSS3 {
				return formats.AWSS3{BucketOwner: undash(m[0]), Bucket: undash(m[1]), Time: c.time(accessLayout, m[2]), RemoteIP: optional(m[3], c.addr),
					Requester: undash(m[4]), RequestID: undash(m[5]), Operation: undash(m[6]), Key: undash(m[7]), Request: optional(m[8], request),
					Status: optional(m[9], c.int), ErrorCode: undash(m[10]), BytesSent: optional(m[11], c.int64), ObjectSize: optional(m[12], c.int64),
					TotalTime: optional(m[13], c.millis), TurnAroundTime: optional(m[14], c.millis), Referer: undash(m[15]), UserAgent: undash(m[16]),
					VersionID: undash(m[17]), HostID: undash(m[18]), SignatureVersion: undash(m[19]), TLSCipher: undash(m[20]),
					AuthType: undash(m[21]), HostHeader: undash(m[22]), TLSVersion: undash(m[23])}
			}),
		ready("haproxy-http", "lnav/logfile_haproxy.0",
			stampExpr+` (\S+) (\w+)\[(\d+)\]: `+endpointExpr+` \[([^\]]+)\] ([^ ~]+)(~?) ([^ /]+)/(\S+) (-?\d+)/(-?\d+)/(-?\d+)/(-?\d+)/(-?\d+) `+
				`(-?\d+) (\d+) (\S+) (\S+) (\S{4}) (\d+)/(\d+)/(\d+)/(\d+)/(\d+) (\d+)/(\d+) (\{([^}]*)\} \{([^}]*)\} )?"([^"]*)"`,
			func(m []string, c *converter) formats.HAProxyHTTP {
				v := formats.HAProxyHTTP{SyslogTime: pointerTo(c.recent(time.Stamp, m[0])), Host: m[1], App: m[2], PID: optional(m[3], c.int),
					Client: pointerTo(c.endpoint(m[4], m[5])), Time: c.time(haproxyLayout, m[6]), Frontend: m[7], TLS: m[8] != "", Backend: m[9], Server: m[10],
					RequestTime: optional(m[11], c.millis), QueueTime: optional(m[12], c.millis), ConnectTime: optional(m[13], c.millis),
					ResponseTime: optional(m[14], c.millis), ActiveTime: optional(m[15], c.millis), Status: optional(m[16], c.int), Bytes: c.int64(m[17]),
					RequestCookie: undash(m[18]), ResponseCookie: undash(m[19]), TerminationState: m[20],
					ProcessConns: c.int(m[21]), FrontendConns: c.int(m[22]), BackendConns: c.int(m[23]), ServerConns: c.int(m[24]), Retries: c.int(m[25]),
					ServerQueue: c.int(m[26]), BackendQueue: c.int(m[27]), Request: request(m[31])}
				if m[28] != "" {
					v.Headers = [][]string{strings.Split(m[29], "|"), strings.Split(m[30], "|")}
				}
				return v
			}),
		ready("haproxy-event", "", endpointExpr+` \[([^\]]+)\] ([^ /]+)/(\S+): (.*)`, func(m []string, c *converter) formats.HAProxyEvent {
			return formats.HAProxyEvent{Client: pointerTo(c.endpoint(m[0], m[1])), Time: c.time(haproxyLayout, m[2]), Frontend: m[3], Bind: m[4], Message: m[5]}
		}),
	}
}

func systemCases() []logCase {
	const tagExpr = `([^\s:\[]+)(?:\[(\d+)\])?: `
	element, param := regexp.MustCompile(`\[([^\s\]]+)([^\]]*)\]`), regexp.MustCompile(` ([^=]+)="([^"]*)"`)
	return []logCase{
		ready("syslog-3164", "services/system-syslog-darwin-syslog.log lnav/logfile_syslog.0 lnav/logfile_syslog.1 lnav/logfile_syslog.3 lnav/logfile_syslog_with_mixed_times.0",
			stampExpr+` (\S+) `+tagExpr+`(.*)`, func(m []string, c *converter) formats.Syslog3164 {
				return formats.Syslog3164{Time: c.recent(time.Stamp, m[0]), Host: m[1], App: m[2], PID: optional(m[3], c.int), Message: m[4]}
			}),
		ready("syslog-facility", "producers/busybox-syslog.log", stampExpr+` (\S+) (\w+)\.(\w+) `+tagExpr+`(.*)`, func(m []string, c *converter) formats.SyslogFacility {
			return formats.SyslogFacility{Time: c.recent(time.Stamp, m[0]), Host: m[1], Facility: m[2], Level: m[3], App: m[4], PID: optional(m[5], c.int), Message: m[6]}
		}),
		ready("syslog-5424", "lnav/syslog_format_samples.log", `<(\d+)>(\d+) (\S+) (\S+) (\S+) (\S+) (\S+) (?:-|((?:\[[^\]]*\])+)) (.*)`,
			func(m []string, c *converter) formats.Syslog5424 {
				v := formats.Syslog5424{Priority: formats.Priority(c.int(m[0])), Version: c.int(m[1]), Time: c.rfc3339(m[2]),
					Host: undash(m[3]), App: undash(m[4]), ProcID: undash(m[5]), MsgID: undash(m[6]), Message: m[8]}
				for _, e := range element.FindAllStringSubmatch(m[7], -1) {
					data := formats.SDElement{ID: e[1]}
					for _, p := range param.FindAllStringSubmatch(e[2], -1) {
						data.Params = append(data.Params, formats.SDParam{Name: p[1], Value: p[2]})
					}
					v.StructuredData = append(v.StructuredData, data)
				}
				return v
			}),
		ready("klog", "klog/klog.log", `([IWEF])(\d{4} \d\d:\d\d:\d\d\.\d{6}) +(\d+) ([^:]+):(\d+)\] (.*)`, func(m []string, c *converter) formats.Klog {
			return formats.Klog{Level: m[0], Time: c.recent("0102 15:04:05.000000", m[1]), TID: c.uint64(m[2]), File: m[3], Line: c.int(m[4]), Message: m[5]}
		}),
		ready("cri", "cri/cri-java-stacktrace.log", `(\S+) (stdout|stderr) ([PF]) (.*)`, func(m []string, c *converter) formats.CRI {
			return formats.CRI{Time: c.rfc3339(m[0]), Stream: m[1], Partial: m[2] == "P", Message: m[3]}
		}),
		ready("docker-json", "", `\{"log":`+quoted+`,"stream":"(\w+)","time":"([^"]+)"\}`, func(m []string, c *converter) formats.DockerJSON {
			message, isWhole := strings.CutSuffix(m[0], `\n`)
			return formats.DockerJSON{Message: unescape(message), Partial: tyre.Flag(!isWhole), Stream: m[1], Time: c.rfc3339(m[2])}
		}),
		ready("mysql-error", "services/mysql-error-darwin-brew-5.7.10.log ops-agent/mysql-error.log", `(\S+) (\d+) \[(\w+)\](?: \[(MY-\d+)\] \[(\w+)\])? (.*)`,
			func(m []string, c *converter) formats.MySQLError {
				return formats.MySQLError{Time: c.rfc3339(m[0]), Thread: m[1], Level: m[2], Code: m[3], Subsystem: m[4], Message: m[5]}
			}),
		ready("postgresql", "pgbadger/light.postgres.log", `(\S+ \S+ \w+) \[(\d+)\]:? (?:(.*?) )?([A-Z]+):  (.*)`, func(m []string, c *converter) formats.PostgreSQL {
			return formats.PostgreSQL{Time: c.time("2006-01-02 15:04:05 MST", m[0]), PID: c.int(m[1]), Extra: m[2], Level: m[3], Message: m[4]}
		}),
	}
}

func programCases() []logCase {
	return []logCase{
		ready("log4j", "ops-agent/hbase-system.log", javaTimeExpr+` (\w+) +\[([^\]]+)\] (\S+): (.*)`, func(m []string, c *converter) formats.Log4j {
			return formats.Log4j{Time: c.time(javaLayout, m[0]), Level: m[1], Thread: m[2], Logger: m[3], Message: m[4]}
		}),
		ready("log4j-nologger", "producers/nologger.log", javaTimeExpr+` \[([^\]]+)\] (\w+):? +(.*)`, func(m []string, c *converter) formats.Log4jNoLogger {
			return formats.Log4jNoLogger{Time: c.time(javaLayout, m[0]), Thread: m[1], Level: m[2], Message: m[3]}
		}),
		ready("tomcat", "ops-agent/tomcat-system.log", `(\d\d-\w{3}-\d{4} \S+) (\w+) \[([^\]]+)\] (\S+) (.*)`, func(m []string, c *converter) formats.Tomcat {
			return formats.Tomcat{Time: c.time("02-Jan-2006 15:04:05.000", m[0]), Level: m[1], Thread: m[2], Logger: m[3], Message: m[4]}
		}),
		ready("cassandra", "ops-agent/cassandra-system.log ops-agent/cassandra-debug.log", `(\w+) +\[([^\]]+)\] `+javaTimeExpr+` ([^:]+):(\d+) - (.*)`,
			func(m []string, c *converter) formats.Cassandra {
				return formats.Cassandra{Level: m[0], Thread: m[1], Time: c.time(javaLayout, m[2]), File: m[3], Line: optional(m[4], c.int), Message: m[5]}
			}),
		ready("zookeeper", "ops-agent/zookeeper_general.log producers/zk.log", javaTimeExpr+` \[myid:(\d*)\] - (\w+) +\[(.*?):([\w$]+)@(\d+)\] - (.*)`,
			func(m []string, c *converter) formats.ZooKeeper {
				return formats.ZooKeeper{Time: c.time(javaLayout, m[0]), MyID: m[1], Level: m[2], Thread: m[3], Logger: m[4], Line: optional(m[5], c.int), Message: m[6]}
			}),
		ready("python", "", javaTimeExpr+` - (\S+) - (\w+) - (.*)`, func(m []string, c *converter) formats.Python {
			return formats.Python{Time: c.time(javaLayout, m[0]), Logger: m[1], Level: m[2], Message: m[3]}
		}),
		ready("go-log", "producers/golog.log services/couchbase-fts.log", slashedTimeExpr+` (?:(DEBUG|INFO|WARN|ERROR) )?(.*)`, func(m []string, c *converter) formats.GoLog {
			v := formats.GoLog{Time: c.time(slashedLayout, m[0]), Level: m[1], Message: m[2]}
			if beforeValue, _, ok := strings.Cut(m[2], "="); ok && v.Level != "" {
				end := strings.LastIndexByte(beforeValue, ' ')
				v.Message, v.Attrs = m[2][:end], new(formats.Logfmt)
				for attr := range strings.FieldsSeq(m[2][end:]) {
					key, value, _ := strings.Cut(attr, "=")
					v.Attrs.Pairs = append(v.Attrs.Pairs, formats.LogfmtPair{Key: key, Value: value})
				}
			}
			return v
		}),
		ready("go-bench", "go-bench/crc-new.txt go-bench/suffixarray.bench", `(Benchmark\S+)-(\d+)\s+(\d+)\s+(.*)`, func(m []string, c *converter) formats.GoBench {
			words := strings.Fields(m[3])
			metrics := make([]formats.GoBenchMetric, len(words)/2)
			for i := range metrics {
				metrics[i] = formats.GoBenchMetric{Value: c.float(words[2*i]), Unit: words[2*i+1]}
			}
			return formats.GoBench{Name: m[0], Procs: c.int(m[1]), Iterations: c.int64(m[2]), Metrics: metrics}
		}),
	}
}

// pairCases need a second expression, since a group keeps only its last turn.
func pairCases() []logCase {
	pair, cefKey := regexp.MustCompile(`([\w.]+)=(?:`+quoted+`|([^\s']*))`), regexp.MustCompile(`(?:^| )(\w+)=`)
	pairs := func(s string) formats.Logfmt {
		found := pair.FindAllStringSubmatch(s, -1)
		list := make([]formats.LogfmtPair, len(found))
		for i, m := range found {
			list[i] = formats.LogfmtPair{Key: m[1], Value: unescape(m[2]) + m[3]}
		}
		return formats.Logfmt{Pairs: list}
	}
	logfmt := func(line string, v *formats.Logfmt) error {
		*v = pairs(line)
		return nil
	}
	compileLogfmt := func() (*tyre.Format[formats.Logfmt], error) { return tyre.Compile[formats.Logfmt]() }
	return []logCase{
		newLogCase(readyPrefix+"logfmt", "lnav/logfile_logfmt.0 lnav/logfile_grafana.0", readyTarget, compileLogfmt, logfmt),
		ready("auditd", "", `type=(\w+) msg=audit\((\d+)\.(\d{3}):(\d+)\): (.*)`, func(m []string, c *converter) formats.Auditd {
			return formats.Auditd{Type: m[0], Time: time.Unix(c.int64(m[1]), int64(c.millis(m[2]))).UTC(), Serial: c.uint64(m[3]),
				Fields: pointerTo(pairs(strings.Replace(m[4], "msg='", "", 1))), Message: m[4]}
		}),
		ready("cef", "", `CEF:(\d+)\|([^|]*)\|([^|]*)\|([^|]*)\|([^|]*)\|([^|]*)\|([^|]*)\|(.*)`, func(m []string, c *converter) formats.CEF {
			extension := m[7]
			keys := cefKey.FindAllStringSubmatchIndex(extension, -1)
			list := make([]formats.LogfmtPair, len(keys))
			for i, key := range slices.Backward(keys) {
				list[i] = formats.LogfmtPair{Key: extension[key[2]:key[3]], Value: extension[key[1]:]}
				extension = extension[:key[0]]
			}
			return formats.CEF{Version: c.int(m[0]), Vendor: m[1], Product: m[2], DeviceVersion: m[3], EventClass: m[4], Message: m[5], Level: m[6],
				Extension: &formats.Logfmt{Pairs: list}}
		}),
	}
}
