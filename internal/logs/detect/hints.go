package detect

import (
	"slices"
	"strings"
)

// hints has, for a format, pieces of which the outline of each of its records
// has at least one. To compile a format takes longer than to decode a small
// file, so one whose hints are not in the sample is passed over. A test proves
// on each format's machine that no record lacks them all.
var hints = map[string][]string{
	"syslog-5424":      {">0 "},
	"apache-error":     {"\n["},
	"klog":             {":0]", ":+0]", ":-0]"},
	"aws-alb":          {"0-0-0T"},
	"docker-json":      {"\n{"},
	"auditd":           {"audit("},
	"go-bench":         {"\nBenchmark", "\ngoos:"},
	"nginx-error":      {"0#0"},
	"go-log":           {"\n0/0/0 "},
	"tomcat":           {"\n0-", "AM ", "PM "},
	"cassandra":        {"] 0-0-0"},
	"cri":              {" stdout ", " stderr "},
	"aws-elb":          {"\n0-0-0T"},
	"mysql-error":      {"[System]", "[Note]", "[Warn", "[ERROR]", "[Error]", "mysqld_safe ", "InnoDB: "},
	"postgresql":       {"\n0-0-0 "},
	"zookeeper":        {"@"},
	"log4j":            levelHints,
	"log4j-nologger":   levelHints,
	"python":           levelHints,
	"apache-combined":  {`] "`},
	"apache-common":    {`] "`},
	"apache-access":    {`] "`},
	"apache-forwarded": {`] "`},
	"apache-vhost":     {`] "`},
	"aws-s3":           {"/0:0:0:0"},
	"haproxy-http":     {"/0:0:0:0"},
	"haproxy-event":    {"/0:0:0:0", ") : ", "Server ", "Proxy ", "backend "},
	"cef":              {"CEF:"},
	"syslog-facility":  syslogHints,
	"syslog-3164":      syslogHints,
	"logfmt":           {"="},
}

var syslogHints = []string{" 0:0:0", "\n0-0-0T", ">0-0-0T", " 0-0-0T", "*0-0-0T", ".0-0-0T"}

var levelHints = strings.Fields("TRACE DEBUG DEBG INFO NOTICE WARN ERRO FATAL CRIT SEVERE CONFIG FINE Level")

// outline returns text with a 0 for each run of digits, and one space for each run of spaces.
func outline(text string) string {
	short := make([]byte, 0, len(text))
	for _, c := range []byte(text) {
		if '0' <= c && c <= '9' {
			c = '0'
		}
		if repeats := len(short) > 0 && c == short[len(short)-1]; !repeats || c != '0' && c != ' ' {
			short = append(short, c)
		}
	}
	return string(short)
}

// mayMatch reports whether a format can match in a text, given its outline with a newline before each line.
func mayMatch(name, outline string) bool {
	return hints[name] == nil || slices.ContainsFunc(hints[name], func(hint string) bool { return strings.Contains(outline, hint) })
}
