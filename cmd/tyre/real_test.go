package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/dlclark/regexp2"

	"github.com/tyre/tyre/internal/testing/publicdata"
)

// notRight has the verdict of each public log that is not read rightly. None may be "wrong".
var notRight = map[string]string{
	"access/access.log":                    "refused", // line 8899 is cut short
	"lnav/logfile_syslog_fr.0":             "refused", // a French month
	"ops-agent/elasticsearch-json-ecs.log": "refused", // JSON
	"ops-agent/elasticsearch-json.log":     "refused",
	"ops-agent/mongodb.log":                "refused",
	"producers/gobench.log":                "refused", // a benchmark prints among the results
}

// TestRealLogs reads each public log as a user would: with plain decode, and if
// that does not exit 0, with --infer. The log is refused if neither does. It is
// right if the records of the one that does agree with a truth that owes nothing
// to tyre: a regular expression for the header, and any published records.
func TestRealLogs(t *testing.T) {
	headers := serviceHeaders(t)
	verdicts := map[string]int{}
	for _, name := range publicLogs(t) {
		text, err := os.ReadFile(publicdata.Path(t, name))
		if err != nil {
			t.Fatal(err)
		}
		got, ok := decodeAsUser(t, name, text)
		verdict, fault := "refused", ""
		if ok {
			verdict, fault = "right", difference(got, truthOf(name, string(text), headers))
			for _, want := range published(t, name) {
				agrees := func(record map[string]any) bool { return difference([]map[string]any{record}, []truth{want}) == "" }
				if !slices.ContainsFunc(got, agrees) {
					fault = fmt.Sprintf("No record is %+v.", want)
				}
			}
		}
		if fault != "" {
			verdict = "wrong"
		}
		verdicts[verdict]++
		if want := cmp.Or(notRight[name], "right"); verdict != want {
			t.Errorf("%s is %s, want %s. %s", name, verdict, want, fault)
		}
	}
	t.Log(verdicts)
	if verdicts["right"] < 9*(verdicts["refused"]+verdicts["wrong"]) {
		t.Errorf("fewer than nine in ten are right: %v", verdicts)
	}
}

func publicLogs(t *testing.T) (names []string) {
	for _, dir := range strings.Fields("access beats cri go-bench klog lnav ops-agent pgbadger producers services") {
		files, err := os.ReadDir(publicdata.Path(t, dir))
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range files {
			if !strings.Contains(f.Name(), "LICENSE") && !strings.HasPrefix(path.Ext(f.Name()), ".json") {
				names = append(names, dir+"/"+f.Name())
			}
		}
	}
	return names
}

func decodeAsUser(t *testing.T, name string, text []byte) (records []map[string]any, ok bool) {
	args := []string{"decode", publicdata.Path(t, name)}
	for _, zone := range [][2]string{{" PDT ", "America/Los_Angeles"}, {" CET ", "Europe/Berlin"}, {" CEST ", "Europe/Berlin"}, {" MSK ", "Europe/Moscow"}} {
		if bytes.Contains(text, []byte(zone[0])) {
			args = append(args, "--zone", zone[1])
		}
	}
	out, err := exec.Command("tyre", args...).Output()
	if err != nil {
		out, err = exec.Command("tyre", append(args, "--infer")...).Output()
	}
	for line := range bytes.Lines(out) {
		var record map[string]any
		if err := json.Unmarshal(line, &record); err != nil {
			t.Fatal(err)
		}
		records = append(records, record)
	}
	return records, err == nil
}

// A truth is what is known of a record. A zero part is unknown.
type truth struct {
	instant       time.Time
	year, seconds string
	level         string
	message       string // from its latest fair start to the end of its first line
}

// difference returns the first way in which records are not as they should be, or "".
func difference(records []map[string]any, truths []truth) string {
	if len(records) != len(truths) {
		return fmt.Sprintf("There are %d records, want %d.", len(records), len(truths))
	}
	for i, want := range truths {
		text := func(keys ...string) (s string) {
			for _, key := range keys {
				value, _ := records[i][key].(string)
				s = cmp.Or(s, value)
			}
			return s
		}
		stamp, _ := time.Parse(time.RFC3339, text("time", "ts", "t"))
		message, _, _ := strings.Cut(strings.TrimSpace(text("message", "msg", "extra")), "\n")
		switch {
		case !want.instant.IsZero() && stamp.Sub(want.instant).Abs() >= time.Microsecond,
			want.year != "" && want.year != stamp.Format("2006"),
			want.seconds != "" && (stamp.IsZero() || want.seconds != stamp.Format("05")):
			return fmt.Sprintf("Record %d has the time %v, want %+v.", i+1, stamp, want)
		case want.level != "" && !strings.EqualFold(text("level"), want.level):
			return fmt.Sprintf("Record %d has the level %q, want %q.", i+1, text("level"), want.level)
		case !strings.Contains(message, strings.ToValidUTF8(strings.TrimSpace(want.message), "")):
			return fmt.Sprintf("Record %d has the message %.80q, want %.80q.", i+1, message, want.message)
		}
	}
	return ""
}

func serviceHeaders(t *testing.T) map[string]string {
	headers := map[string]string{}
	for _, entry := range readJSONLines[struct{ File, Header string }](t, "services/headers.jsonl") {
		headers["services/"+entry.File] = strings.ReplaceAll(entry.Header, "(?P<", "(?<")
	}
	return headers
}

func readJSONLines[T any](t *testing.T, name string) (values []T) {
	data, err := os.ReadFile(publicdata.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var value T
		if err := json.Unmarshal(line, &value); err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

// ownHeaders are model-labelled, like those of the services.
// The first that fits a name is used.
var ownHeaders = func() [][2]string {
	const (
		clock   = `\d\d?:\d\d:(?<sec>\d\d)\S*`
		iso     = `(?<year>\d{4})[-/]\d\d[-/]\d\d[ T]` + clock
		level   = `(?<level>[A-Z]{3,})`
		message = `(?<message>.*)`
		access  = `.*?\[\d\d/\w+/(?<year>\d{4}):` + clock
		syslog  = `(\w+ +\d+ |(<\d+>1 )?\d+-\d+-\d+T)` + clock
	)
	return [][2]string{
		{"*/*haproxy*", syslog},
		{"lnav/[ae]lb*", `(\S+ )?` + iso},
		{"ops-agent/iis*", iso},
		{"ops-agent/mysql-slow.log", `# Time: ` + iso},
		{"ops-agent/cassandra-[ds]*", level + ` +\[.*?\] ` + iso + ` \S+ - ` + message},
		{"ops-agent/couchdb.log", `\[(?<level>\w+)\] ` + iso + ` \S+ \S+ \S+ ` + message},
		{"ops-agent/flink.log", iso + ` ` + level + ` .*? - ` + message},
		{"ops-agent/hbase-system.log", iso + ` ` + level + ` +\[.*?\] \S+: ` + message},
		{"ops-agent/tomcat-system.log", `\d\d-\w+-(?<year>\d{4}) ` + clock + ` ` + level + ` \[.*?\] org\S+ ` + message},
		{"ops-agent/*", `(?=\S)(.{0,70}?\D)??` + clock},
		{"*/*access*", access}, {"producers/apache*", access}, {"producers/nginx*", access}, {"lnav/s3*", access},
		{"cri/*", iso + ` std\w+ F ` + message},
		{"go-bench/*", `\S`}, {"producers/gobench.log", `.`},
		{"*/*[gk]log.*", `(?<level>[IWEF])\d{4} ` + clock + ` +\d+ \S+\] ?` + message},
		{"lnav/syslog_format*", syslog},
		{"*/*syslog*", syslog + `( \S+ (\S+ )?[^\s:]+: ` + message + `)?`},
		{"lnav/*postgres*", iso + `.*?` + level + `: +` + message}, {"pgbadger/*", iso + `.*?[ :](?<level>[A-Z]{3,})(?<!UTC): +` + message},
		{"lnav/*grafana*", `.*?t=` + iso + ` level=(?<level>\w+) msg="?(?<message>[\w ]*?)("| \w+=)`},
		{"lnav/*logfmt*", `time="` + iso + ` level=(?<level>\w+) msg="(?<message>[^"\\]*)`},
		{"lnav/*java*", iso + ` ` + level + ` .*? : ` + message},
		{"lnav/*", iso + `:` + level + `:([\w.]+:)?` + message},
		{"producers/golog.log", iso + `( \S+\.go:\d+:)?( ` + level + `)? (?<message>\w+)`},
		{"producers/kafka.log", `\[` + iso + ` ` + level + ` (?<message>.*?)( \((com|org)\S+\))?$`},
		{"producers/nologger.log", iso + ` \[.*?\] ` + level + ` *` + message},
		{"producers/wildfly.log", iso + ` ` + level + ` +\[.*?\] \(([^()]|\(.*?\))*\) ?` + message},
		{"producers/cassandra.log", level + ` +\[.*?\] ` + iso + ` \S+ - ?` + message},
		{"producers/*", `(\d{4}-\d\d-\d\d )?` + clock + ` .*?` + level + ` .*? [-:]( |$)` + message},
	}
}()

func truthOf(name, text string, headers map[string]string) (truths []truth) {
	header := headers[name]
	for _, own := range ownHeaders {
		if fits, _ := path.Match(own[0], name); fits && headers[name] == "" {
			header = own[1]
			break
		}
	}
	re := regexp2.MustCompile(`^(?:`+header+`)`, regexp2.None)
	for line := range strings.Lines(text) {
		m, _ := re.FindStringMatch(strings.TrimRight(line, "\r\n"))
		if m == nil {
			continue
		}
		group := func(name string) (s string) { // an alternative numbers its groups: level2
			for _, g := range m.Groups() {
				if strings.TrimRight(g.Name, "23") == name {
					s = cmp.Or(s, g.String())
				}
			}
			return s
		}
		want := truth{year: group("year"), seconds: group("sec"), level: group("level"), message: group("message")}
		if epoch, err := strconv.ParseInt(group("epoch"), 10, 64); err == nil {
			want.instant = time.Unix(epoch, 0)
		}
		truths = append(truths, want)
	}
	return truths
}

// published returns what Google's agent makes of a log, but for the lines that it could not read.
// It often leaves out the last record, and for some logs it puts a part of the header in the message.
func published(t *testing.T, name string) (truths []truth) {
	if path.Dir(name) != "ops-agent" {
		return nil
	}
	hasHeaderInMessage := slices.Contains(strings.Fields("cassandra-debug cassandra-system couchdb flink hbase-system tomcat-system"), strings.TrimSuffix(path.Base(name), ".log"))
	type record struct {
		Timestamp   string
		JSONPayload struct {
			Level, Severity string
			Flag            string `json:"severity_flag"`
			Message         *string
		}
	}
	isUnread := func(r record) bool { return r.Timestamp == "now" }
	for _, r := range slices.DeleteFunc(readJSONLines[record](t, strings.TrimSuffix(name, ".log")+".expected.jsonl"), isUnread) {
		want := truth{level: cmp.Or(r.JSONPayload.Level, r.JSONPayload.Severity, r.JSONPayload.Flag)}
		want.instant, _ = time.Parse("2006-01-02 15:04:05Z07:00", r.Timestamp)
		if r.JSONPayload.Message != nil && !hasHeaderInMessage {
			want.message, _, _ = strings.Cut(strings.TrimSpace(*r.JSONPayload.Message), "\n")
		}
		truths = append(truths, want)
	}
	return truths
}
