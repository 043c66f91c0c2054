package main

import (
	"net/netip"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/grok"
	"github.com/tyre/tyre/logformat"
)

// This file times formats that nobody wrote as a pattern.

// nginxLine and log4jRecord have the fields that "tyre struct" gives their format strings.
type nginxLine struct {
	RemoteAddr    *netip.Addr
	RemoteUser    *string
	TimeLocal     time.Time
	Request       *string
	Status        int64
	BodyBytesSent *int64
	HTTPReferer   *string
	HTTPUserAgent *string
}

type log4jRecord struct {
	Time                           time.Time
	Level, Thread, Logger, Message string
	StackTrace                     *string
}

type grokLine struct {
	Time      time.Time
	Host, App string
	PID       int
	Message   string
}

// redisRecord is what "tyre struct --infer" writes for a log of Redis.
type redisRecord struct {
	Field1  string    `tyre:"\\[{}\\] "`
	Time    time.Time `tyre:"{:2 Jan 2006 15:04:05} "`
	Level   string    `tyre:"([-.*#])!"`
	Message string    `tyre:"\\s(?s){}"`
}

func translated[T any](translate func(string) (logformat.Translation, error), config string) func() (*tyre.Format[T], error) {
	return func() (*tyre.Format[T], error) {
		translation, err := translate(config)
		if err != nil {
			return nil, err
		}
		return tyre.Literal[T](translation.Pattern)
	}
}

func derivedCases() []logCase {
	const (
		nginxConfig = `$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"`
		log4jConfig = `%d %-5p [%t] %c: %m%n`
		grokExpr    = `%{SYSLOGTIMESTAMP:time} %{SYSLOGHOST:host} %{PROG:app}\[%{POSINT:pid}\]: %{GREEDYDATA:message}`
	)
	return []logCase{
		newLogCase("derived/nginx", "access/access.log", derivedTarget, translated[nginxLine](logformat.Nginx, nginxConfig),
			plain(`(\S+) - (\S+) \[([^\]]+)\] "([^"]*)" (\d{3}) (\d+|-) "([^"]*)" "([^"]*)"`, func(m []string, c *converter) nginxLine {
				return nginxLine{optional(m[0], c.addr), optional(m[1], unescape), c.time(accessLayout, m[2]), optional(m[3], unescape),
					c.int64(m[4]), optional(m[5], c.int64), optional(m[6], unescape), optional(m[7], unescape)}
			})),
		newLogCase("derived/log4j", "ops-agent/hbase-system.log", derivedTarget, translated[log4jRecord](logformat.Log4j, log4jConfig),
			plain(javaTimeExpr+` (\w+) +\[([^\]]+)\] (\S+): (.*)`, func(m []string, c *converter) log4jRecord {
				return log4jRecord{Time: c.time(javaLayout, m[0]), Level: m[1], Thread: m[2], Logger: m[3], Message: m[4]}
			})),
		newLogCase("derived/grok", "lnav/logfile_syslog.0 lnav/logfile_syslog.1 lnav/logfile_syslog_with_mixed_times.0", derivedTarget,
			func() (*tyre.Format[grokLine], error) { return grok.Compile[grokLine](grokExpr) },
			plain(stampExpr+` (\S+) ([^\s\[]+)\[([1-9]\d*)\]: (.*)`, func(m []string, c *converter) grokLine {
				return grokLine{c.recent(time.Stamp, m[0]), m[1], m[2], c.int(m[3]), m[4]}
			})),
		newLogCase("derived/inferred", "ops-agent/redis.log", derivedTarget,
			func() (*tyre.Format[redisRecord], error) { return tyre.Compile[redisRecord]() },
			plain(`\[([^\]]+)\] (\d+ \w{3} \d{4} \S+) ([-.*#]) (.*)`, func(m []string, c *converter) redisRecord {
				return redisRecord{m[0], c.time("2 Jan 2006 15:04:05.000", m[1]), m[2], m[3]}
			})),
	}
}
