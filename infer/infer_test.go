package infer_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/infer"
)

func mustInfer(t *testing.T, text string) *infer.Result {
	t.Helper()
	r, err := infer.Pattern(strings.Split(text, "\n"))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// compile returns the format of r, which must raise no warning.
func compile(t *testing.T, r *infer.Result, options ...tyre.Option) *tyre.Format[map[string]any] {
	t.Helper()
	f, err := tyre.Literal[map[string]any](r.Pattern, options...)
	if err != nil {
		t.Fatal(err)
	}
	if warnings := f.Warnings(); len(warnings) > 0 {
		t.Errorf("%s: %v", r.Pattern, warnings)
	}
	return f
}

var patternCases = []struct{ reason, sample, want string }{
	{
		"a value that is constant in the sample stays a hole",
		"2024-03-05 10:00:00 INFO [main] shop.Cart - started\n2024-03-05 10:00:00 INFO [main] shop.Cart - started",
		`{time:2006-01-02 15:04:05} +(?<level>[A-Z]+) +\[{thread}\] {logger:word} -\s(?s){message}`,
	},
	{
		"so does a dash for a missing value",
		`shop:80 192.0.2.7 - - [05/Mar/2024:10:00:00 +0100] "GET / HTTP/1.1" 200 5`,
		`(?<field1>(\S+, )*\S+) {addr:ip} {field3:word} (?<field4>[^\[\n]+?) \[{time:02/Jan/2006:15:04:05 Z0700}\] {request:quoted} {status:int} (-|{bytes:int})( {rest})?`,
	},
	{
		"a syslog tag is a program and its process, and the message keeps its own colons",
		"Mar  5 10:00:00 web sshd[41]: error: bad key\nMar  5 10:00:01 web kernel: usb 1-1: reset\nMar  5 10:00:02 web cron[7]: job: done",
		`{time:Jan _2 15:04:05} {host:word} ((?<app>\S+?( [^a-z\s]\S*?){0,2}?)(\[{pid:int}\])?: )?{message}`,
	},
	{
		"labels name their columns, and status=error is no level",
		`at="2024-03-05 10:00:00" status=error http.code=500 msg=failed`,
		`at="{time:2006-01-02 15:04:05}" status=(?<status>[^\s"]*) http\.code={http_code:int} msg=({message:quoted}|(?<message>[^\s"]*))( {rest})?`,
	},
	{
		"a host and port is not a source file, nor a host a logger",
		"2024-03-05T10:00:00Z WARN [db.example.com:5432] [shop.example.com] slow",
		`{time:RFC3339} +(?<level>[A-Z]+) +\[{field3}\] \[{field4}\]\s(?s){message}`,
	},
	{
		"the last column of a table is no message",
		"2024-03-05T10:00:00Z;21.5;ok\n2024-03-05T10:00:01Z;21;ok\n2024-03-05T10:00:02Z;-3.5;low\n2024-03-05T10:00:03Z;4;ok",
		`{time:RFC3339};{field2:float};(?<field3>[^;\n]*)`,
	},
	{
		"a time may be spelled in two ways",
		"2024-03-05 10:00:00+01:00 <a> up again\n2024-03-05 10:00:01 <b> down again",
		`({time:2006-01-02 15:04:05Z07:00}|{time:2006-01-02 15:04:05}) <{field2}> {message}`,
	},
	{
		"a level may be optional",
		"2024/03/05 10:00:00 listening\n2024/03/05 10:00:01 WARN slow start",
		`({time:2006/01/02 15:04:05} +(?<level>TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|CRITICAL|FATAL)\s+(?s){message}|{time:2006/01/02 15:04:05}\s(?s){message})`,
	},
	{
		"a logger may follow the message",
		"[2024-03-05 10:00:00,250] INFO started (shop.Cart)",
		`\[{time:2006-01-02 15:04:05}\] +(?<level>[A-Z]+)\s+(?s){message}( ?\B\((?<logger>\w+\.[^\s():]+)\)(\n{rest})?)?`,
	},
	{
		"a time may have a line to itself",
		"2024-03-05T10:00:00Z\nThread 1 opened\nat sequence 4\n2024-03-05T10:00:09Z\nCheckpoint done",
		`{time:RFC3339}(\s|$)(?s){message}`,
	},
	{
		"the level and the message may be on the second line",
		"Mar 05, 2024 10:00:00 AM shop.Cart addItem\nINFO: added\nMar 05, 2024 10:00:01 AM shop.Cart checkOut\nSEVERE: no stock",
		`{time:Jan _2, 2006 3:04:05 PM} {logger:word} {field3:word}\n(?<level>[A-Z]+):\s(?s){message}`,
	},
	{
		"pairs after a sentence do not make columns of its words",
		"1709632800 INFO block was imported txs=12 size=4096 peers=3 lag=2\n1709632801 WARN peer is slow txs=3 size=512 peers=2 lag=90",
		`{time:unix} +(?<level>[A-Z]+)\s+(?s){message}`,
	},
	{
		"a dash between words is a separator, even if a host follows",
		"1709632800 mail.exe *64 - shop.example.com:443 is open\n1709632801 mail.exe *64 - db.example.com:80 was closed",
		`{time:unix} {field2:word} {field3:word} - {message}`,
	},
	{
		"a number keeps its leading zeros",
		"1709632800 [0042] up again",
		`{time:unix} \[{field2}\] {message}`,
	},
	{
		"brackets nest",
		"1709632800 [Peer[id=1] main] up again\n1709632801 [Peer[id=2]/0] down again",
		`{time:unix} \[(?<field2>([^\[\n]|\[.*?\])*?)\] {message}`,
	},
	{
		"the message may be in brackets",
		"10:00:00 gate/12 [van is late]\n10:00:01 scale/7 [it was reset]",
		`{time:15:04:05} {field2:word} \[{message}\]( {rest})?`,
	},
	{
		"some records may have no time",
		"INFO:     started\n2024-03-05 10:00:00 up again\nINFO:     stopped",
		`((?<level>TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|CRITICAL|FATAL): +{message}|{time:2006-01-02 15:04:05} {message})`,
	},
	{
		"a heading is not the format",
		"#Version: 1.0\n#Date: 2024-03-05 09:00:00\n2024-03-05 10:00:00 192.0.2.7 200",
		`{time:2006-01-02 15:04:05} {addr:ip} {field3:int}( {rest})?`,
	},
	{
		"a byte order mark and CR LF are not text",
		"\uFEFF[ 0.25] usb: reset\r\n\r\n[12.50] disk is ready\r",
		`\[ *{field1:float}\] {message}`,
	},
}

func TestPatterns(t *testing.T) {
	for _, c := range patternCases {
		r := mustInfer(t, c.sample)
		if r.Pattern != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.reason, r.Pattern, c.want)
		}
		compile(t, r)
	}
}

func TestFields(t *testing.T) {
	r := mustInfer(t, "Mar  5 10:00:00 web sshd[41]: bad key\nMar  5 10:00:00 web kernel: reset")
	want := []infer.Field{
		{Name: "time", Type: "time.Time", Samples: []string{"Mar  5 10:00:00"}},
		{Name: "host", Type: "string", Samples: []string{"web"}},
		{Name: "app", Type: "string", Optional: true, Samples: []string{"sshd", "kernel"}},
		{Name: "pid", Type: "int64", Optional: true, Samples: []string{"41"}},
		{Name: "message", Type: "string", Samples: []string{"bad key", "reset"}},
	}
	if diff := cmp.Diff(want, r.Fields); diff != "" {
		t.Error(diff)
	}
}

// A later line may have spaces where the sample has none.
func TestSpacesInAColumn(t *testing.T) {
	const (
		request = ` [05/Mar/2024:10:00:00 +0100] "GET / HTTP/1.1" 200 5`
		access  = "- 192.0.2.7 - -" + request
		header  = "Mar  5 10:00:00 web "
		syslog  = header + "sshd[41]: bad key"
	)
	for _, c := range []struct {
		sample, line string
		want         map[string]string // or nil for an error
	}{
		{access, "- 192.0.2.7 - ana maria" + request, map[string]string{"field4": "ana maria"}},
		{access, "192.0.2.1, 192.0.2.2 192.0.2.7 - -" + request, map[string]string{"field1": "192.0.2.1, 192.0.2.2", "addr": "192.0.2.7", "field4": "-"}},
		{access, "- 192.0.2.7 - - [05/Mar/20" + access, nil}, // cut short, and joined to the next
		{"web-1 [2024-03-05 10:00:00] up again", "web-1 ERROR [2024-03-05 10:00:00] down", nil},
		{syslog, header + "Mail Agent[7]: sent: 3", map[string]string{"app": "Mail Agent", "pid": "7", "message": "sent: 3"}},
		{syslog, header + "logd 2.1: restart", map[string]string{"app": "logd 2.1", "message": "restart"}},
		{syslog, header + "cron: Job 7: done", map[string]string{"app": "cron", "message": "Job 7: done"}},
		{syslog, header + "Connection lost: timeout", map[string]string{"message": "Connection lost: timeout"}},
	} {
		r := mustInfer(t, c.sample)
		record, err := compile(t, r).Parse(c.line)
		if (err != nil) != (c.want == nil) {
			t.Errorf("%s reads %q as %v, with the error %v", r.Pattern, c.line, record, err)
		}
		for name, want := range c.want {
			if got := fmt.Sprint(record[name]); got != want {
				t.Errorf("%s reads %s of %q as %q, want %q", r.Pattern, name, c.line, got, want)
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct{ sample, want string }{
		{"03/05/2024 10:00:00 up", "the pattern has {time:01/02/2006 15:04:05}, but {time:02/01/2006 15:04:05} fits too"},
		{"03/03/2024 10:00:00 up", "does not settle"},
		// Two days in a row are likelier than two months.
		{"03/05/2024 10:00:00 up\n04/05/2024 10:00:00 up", "the pattern has {time:02/01/2006 15:04:05}, but {time:01/02/2006 15:04:05} fits too"},
		{"03/05/2024 10:00:00 up\n13/05/2024 10:00:00 up", ""},
		{"2024-03-05 10:00:00 UTC up", ""},
		{"2024-03-05 10:00:00 CET up", "the zone CET can be read only in a location that uses it"},
		{"2024-03-05 10:00:00 NPT up", "may be a part of it, such as a fraction or a zone"},
		{"2024-03-05 10:00:00,012,up", "were taken for milliseconds, but may be a column"},
		{"2024-03-05 10:00:00,200,up", "may be a part of it"},
		{"Mar  5 10:00:00 up", "has no year"},
		{"10:00:00 INFO up", "has no date"},
		{"2024-03-05T10:00:00+05:30 INFO up\n2024/03/05 10:00:01 audit is on", `"2024/03/05 10:00:01" has no zone, though others have one`},
		{"1709632800 INFO NIFF: up", `field3 is always "NIFF", and may be only the start of a common message`},
		{"[INFO] up", "no time was found"},
		{"1709632800 [INFO] up\n1709632801 [INFO] up\n1709632801 [WARN] up\n1709632802 [AUDIT] up", `"AUDIT" was taken for a level`},
		{"1709632800 E up", `"E" was taken for a level, though the sample has no other`},
	} {
		r := mustInfer(t, strings.Repeat(c.sample+"\n", 5))
		if got := strings.Join(r.Warnings, "\n"); !strings.Contains(got, c.want) || c.want == "" && got != "" || r.Fit != r.Lines {
			t.Errorf("%q: %s fits %d of %d with warnings %q, want %q", c.sample, r.Pattern, r.Fit, r.Lines, got, c.want)
		}
	}
	if r := mustInfer(t, "2024-03-05T10:00:00Z up"); len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "fewer than 5 records") {
		t.Errorf("one line gives the warnings %q", r.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ sample, want string }{
		{"", "no lines"},
		{" \n\t\n", "no lines"},
		{`{"time":"2024-03-05T10:00:00Z","level":"info"}`, "JSON"},
		{"[\n  {\n    \"time\": \"2024-03-05T10:00:00Z\",", "JSON"},
		{"\x7fELF\x02\x01\x01\x00\x00\x00 2024-03-05 10:00:00", "binary"},
		{"2024-03-05 10:00:00 \x1b[32mINFO\x1b[0m up", "color codes"},
		{"5 mars 2024 10:00:00 INFO up", "in no known form"},
		{"2024.31.12 10:00:00 INFO up", "in no known form"},
		{"2024-087 10:00:00 INFO up", "in no known form"},
		{"27 03 2024 10:00:00 INFO up", "in no known form"},
		{"March 27th 2024, 10:00:00 INFO up", "in no known form"},
		{"Dear Ana,\nthanks for the note.", "prose"},
		{"We set out early.\nOn 2024-03-05 10:00 we met at the station.\nAna said: this is the way.\nError is human.", "prose"},
		{"package main\n\nfunc main() {\n\tprintln(1)\n}", "prose"},
		{strings.Join(messages, "\n"), "prose"},
	} {
		if r, err := infer.Pattern(strings.Split(c.sample, "\n")); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %+v, %v; want an error about %s", c.sample, r, err, c.want)
		}
	}
}

func writeLines(tp template, n int) []string {
	random := rand.New(rand.NewPCG(1, 2))
	lines := make([]string, n)
	for i := range lines {
		lines[i] = tp.write(random, time.Unix(1711533487+int64(i), 0).UTC()).text
	}
	return lines
}

func TestStraysDoNotLoosenThePattern(t *testing.T) {
	lines := writeLines(systems["HDFS"], 1000)
	clean := mustInfer(t, strings.Join(lines, "\n"))
	lines[0] = "Starting the name node"
	lines[300] = "240327 100000 none INFO dfs.Node: no number"
	lines[700] = "240327 100000 12"
	r := mustInfer(t, strings.Join(lines, "\n"))
	// The banner and the damaged line do not fit. The third stray has a schema of its own.
	if diff := cmp.Diff(clean.Fields[1].Type, r.Fields[1].Type); diff != "" || r.Fit != 998 || r.Lines != 1000 {
		t.Errorf("%s fits %d of %d, want 998 of 1000 and the types of %s", r.Pattern, r.Fit, r.Lines, clean.Pattern)
	}
	f, cleanFormat := compile(t, r), compile(t, clean)
	for _, line := range lines[1:300] {
		got, _ := f.Parse(line)
		want, err := cleanFormat.Parse(line)
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Fatalf("%s reads %q otherwise than %s (%v):\n%s", r.Pattern, line, clean.Pattern, err, diff)
		}
	}
}

// A line that has a time and does not fit must not vanish into the record before it.
func TestMultilineHidesNoRecord(t *testing.T) {
	const trace = "\njava.io.IOException: closed\n\tat shop.Cart.add(Cart.java:12)\n\tat shop.Main.main(Main.java:3)"
	for _, c := range []struct{ first, damaged string }{
		{"2024-03-05 10:00:00,250 ERROR [main] shop.Cart: failed", "2024-03-05 10:00:01 ERR"},
		{"2024-03-05 10:00:00,250 ERROR [main] shop.Cart: failed", "2024-03-05 10:0"},
		{"ERROR [main] 2024-03-05 10:00:00,250 Cart.java:12 - failed", "?? 2024-03-05 10:00:01 cut"},
		{"[2024-03-05 10:00:00 +0100] shop: failed", "[2024-03-05 10:00:01] shop: no zone"},
	} {
		r := mustInfer(t, strings.Repeat(c.first+trace+"\n", 5))
		if !r.Multiline || r.Fit != 20 {
			t.Errorf("%s: multi-line is %t, and %d lines fit", r.Pattern, r.Multiline, r.Fit)
		}
		got := decodeInferred(t, r, c.first+trace+"\n"+c.damaged)
		if len(got) != 2 || got[0].message != "failed"+trace || got[1].err == nil {
			t.Errorf("%s gives %+v, want a record with its trace and then an error", r.Pattern, got)
		}
	}
	if r := mustInfer(t, strings.Join(writeLines(systems["Go"], 20), "\n")); r.Multiline {
		t.Error("a log of single lines with no level is multi-line")
	}
}

// The first line has a word where the second has only its indent.
func TestATimeAfterAnEmptyColumnOpensARecord(t *testing.T) {
	r := mustInfer(t, " s \n 0:00:01 ")
	if want := ` +{:15:04:05}`; r.RecordStart != want {
		t.Errorf("the record start is %#q, want %#q", r.RecordStart, want)
	}
	if _, err := compile(t, r).Parse(" 0:00:01 "); err != nil {
		t.Errorf("%s: %v", r.Pattern, err)
	}
}

// FuzzPattern checks that any sample gives one answer, and that a pattern is
// printable, compiles, and has the fields that are listed.
func FuzzPattern(f *testing.F) {
	for _, c := range patternCases {
		f.Add(c.sample)
	}
	f.Add("2024-03-05 10:00:00 a=1 A=2 a_=3 time=4 field2=5 rest=6 {x} `$(y)' \xff\x1b]0;z\a")
	f.Fuzz(func(t *testing.T, sample string) {
		lines := strings.Split(sample, "\n")
		r, err := infer.Pattern(lines)
		if again, _ := infer.Pattern(lines); !cmp.Equal(r, again) {
			t.Fatal(cmp.Diff(r, again))
		}
		if err != nil {
			if errors.As(err, new(*tyre.CompileError)) {
				t.Fatal(err)
			}
			return
		}
		if strings.ContainsFunc(r.Pattern+r.RecordStart, func(r rune) bool {
			return r < ' ' && r != '\t' || r > '~' && !strings.ContainsRune("年月日\u202f", r)
		}) {
			t.Fatalf("%q is not plain text", r.Pattern)
		}
		format, err := tyre.Literal[map[string]any](r.Pattern)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range lines {
			record, _ := format.Parse(line)
			for key := range record {
				if !slices.ContainsFunc(r.Fields, func(f infer.Field) bool { return f.Name == key }) {
					t.Fatalf("%s has the key %s, which is not among %v", r.Pattern, key, r.Fields)
				}
			}
		}
	})
}

// An entry is a record, or the error in its place.
type entry struct {
	message string
	err     error
}

func decodeInferred(t *testing.T, r *infer.Result, text string) (entries []entry) {
	for record, err := range compile(t, r).NewDecoder(strings.NewReader(text), tyre.RecordStart(r.RecordStart)).All() {
		message, _ := record["message"].(string)
		entries = append(entries, entry{message, err})
	}
	return entries
}
