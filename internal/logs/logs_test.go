package logs

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestOpensRecord(t *testing.T) {
	for want, lines := range map[bool][]string{
		true: {
			"2024-03-05 10:00:00 up", "2024-03-05\u00a010:00:00 up", "2024-03-05 10:00:00", "5-Mar-2024::10:00:00 up", "10:00:00.250 [main] WARN up", "1709632800: up",
			"I0305 10:00:00.250113 7 a.go:1] up", "raft2024/03/05 10:00:00 up", "_time=2024-03-05T10:00:00Z _msg=up",
			`192.0.2.7 - ana maria [05/Mar/2024:10:00:00 +0100] "GET / HTTP/1.1" 200 5`, "[IPC Server handler 3 on 8020] 2024-03-05 10:00:00 up",
			"7:signal-handler (1709632800) up", "    2024/03/05 10:00:00 [WARN] up", "INFO:cart:up", "INFO:     up", `{"time":"x"}`,
		},
		false: {
			"", "\t2024-03-05 10:00:00 up", "  2024-03-05 10:00:00 | 12", "check started at Tue Mar  5 10:00:00 2024 on d0",
			"Date: Tue, 05 Mar 2024 10:00:00 GMT", "Started 2024-03-05 10:00:00", "WHERE added > '2024-03-05 10:00:00' AND n = 1",
			"SET timestamp=1709632800;", "MaxHeapSize = 1073741824 (1024MB)", "00:11:22:33:44:55 is up", "2024-03-05 was a Tuesday",
			`{"id":7,"added":"2024-03-05T10:00:00Z","n":1}`, "ERROR: no such table",
		},
	} {
		for _, line := range lines {
			if OpensRecord(line) != want {
				t.Errorf("OpensRecord(%q) is not %t", line, want)
			}
		}
	}
}

func TestSpell(t *testing.T) {
	for _, c := range []struct{ times, want string }{
		{"2024-03-05T10:00:00.25+01:00|2024-03-05T10:00:00Z", "RFC3339"},
		{"Tue Mar  5 10:00:00 GMT+01:00 2024", "Mon Jan _2 15:04:05 MSTZ07:00 2006"},
		{"03/15/2024 9:00:00 PM", "01/02/2006 3:04:05 PM"},
		{"03/05/2024 10:00:00|04/05/2024 10:00:00", "02/01/2006 15:04:05|01/02/2006 15:04:05"}, // two days are likelier than two months
		{"13/05/2024 10:00:00|3/5/2024 10:00:00", "2/1/2006 15:04:05"},
		{"Mar 5, 2024 9:00:00\u202fPM", "Jan _2, 2006 3:04:05\u202fPM"},
		{"47-3-5 10:00:00", "06-1-2 15:04:05"},
		{"2024:03:05:10:00:00", "2006:01:02:15:04:05"},
		{"CEST Aug  6 10:00:00", "MST Jan _2 15:04:05"},
		{"10:00:00.250 15.03.2024", "15:04:05 02.01.2006"},
		{"20240305100000", "20060102150405"},
		{"20240305-10:0:0:6", "%Y%m%d-%-H:%-M:%-S:%-L"},
		{"1709632800250", "unixmilli"},
		{"2024-02-30 10:00:00", ""},
		{"13/05/2024 10:00:00|05/14/2024 10:00:00|05/15/2024 10:00:00", ""}, // it would need the other order
	} {
		times := strings.Split(c.times, "|")
		var formats []string
		for _, sp := range Spell(times)[times[0]] {
			formats = append(formats, sp.Format())
		}
		if got := strings.Join(formats, "|"); got != c.want {
			t.Errorf("%s: got %q, want %q", c.times, got, c.want)
		}
	}
}

// Each case gives its lines, and for each record its level and its message. T stands for a time.
func TestHeaders(t *testing.T) {
	for _, c := range []struct {
		reason, lines string
		want          []string
	}{
		{"a column is in every record", "T INFO [a] up|T INFO [b] on|T WARN down", []string{"INFO [a] up", "INFO [b] on", "WARN down"}},
		{"a plain word is no column", "T INFO Processing item: 1|T INFO Processing item: 2", []string{"INFO Processing item: 1", "INFO Processing item: 2"}},
		{"nor is a count", "T 12 files read|T 13 files read", []string{" 12 files read", " 13 files read"}},
		{"nor a word after a level's colon", "T LOG:  duration: 1 ms|T LOG:  duration: 2 ms", []string{"LOG duration: 1 ms", "LOG duration: 2 ms"}},
		{"nor a sentence before a delimiter", "T\tINFO\tgate opened\t{}|T\tINFO\tclosed\t{}\t{}", []string{"INFO gate opened\t{}", "INFO closed\t{}\t{}"}},
		{"a number after the time is no year", "Mar  5 10:00:00 up now|Mar  5 10:00:01 2000 files read", []string{" up now", " 2000 files read"}},
		{"a level may be within a word", "T app.INFO: up|T app.ERROR: down", []string{"INFO up", "ERROR down"}},
		{"or end a bracket", "T [core:error] down|T [info] up", []string{"error down", "info up"}},
		{"the end of a common phrase is none", "T Legal Notice: one|T Legal Notice: two|T Mail Sent", []string{" Legal Notice: one", " Legal Notice: two", " Mail Sent"}},
		{"nor is a part of a name", "T error-page: up|T error.log: down", []string{" up", " down"}},
		{"an unknown word among levels is one", "T <Notice> up|T <Info> on|T <Audit> down", []string{"Notice up", "Info on", "Audit down"}},
		{"the first word of a line without one is not", "T INFO up|T WARN on|T Starting up", []string{"INFO up", "WARN on", " Starting up"}},
		{"nor is a word in another case", "T INFO up|T WARN on|T Error reading", []string{"INFO up", "WARN on", " Error reading"}},
		{"nor a name that many records lack", "T FTL version: 5|T FTL user: ana|T Using the file|T Blocking is on", []string{" FTL version: 5", " FTL user: ana", " Using the file", " Blocking is on"}},
		{"though it is among others", "T FTL down|T INF up|T Using the file", []string{"FTL down", "INF up", " Using the file"}},
		{"a level opens a record with no time, if others begin so", "[debug] 10:00:00 up|[info] on|ERROR: none|[debug] 10:00:01 off", []string{"debug up", "info on", "debug off"}},
		{"also before a bracket", "INFO[0000] up|WARN[10:00:00] on|INFO[10:00:01] off", []string{"INFO [0000] up", "WARN on", "INFO off"}},
		{"and so does a running time", "0.001 10:00:00 up now|0.250 Van is late", []string{" up now", " 0.250 Van is late"}},
		{"which may be padded", "  0.250 Van is late| 12.000 Gate is open", []string{" Van is late", " Gate is open"}},
		{"padding within a bracket makes no other column", "T [Message: a] up|T [Info   : a] on|T [Error  : a] down", []string{"Message up", "Info on", "Error down"}},
		{"an unknown part of a word is a level among levels", "T 7/info - up|T 7/none - on|T 7/error - down", []string{"info up", "none on", "error down"}},
		{"no column begins a quotation", "T INFO 'Gate One': up|T INFO 'Gate Two': on", []string{"INFO 'Gate One': up", "INFO 'Gate Two': on"}},
		{"a letter that begins the line is one before a colon", "I: gate up|D: van on|E: scale down", []string{"I gate up", "D van on", "E scale down"}},
		{"a time may touch a bracket", "<W>2024-03-05 10:00:00 up|<D>2024-03-05 10:00:01 on", []string{"W up", "D on"}},
		{"also with no time", "I (250) wifi: up|W (251) wifi: weak|I (300) gate: on", []string{"I up", "W weak", "I on"}},
		{"a date after the clock is a part of the time", "10:00:00 2024-03-05 up|10:00:01 2024-03-05 on", []string{" up", " on"}},
		{"unless few have one", "10:00:00 up now|10:00:01 2024-03-05 is a holiday|10:00:02 on", []string{" up now", " 2024-03-05 is a holiday", " on"}},
		{"or as a word", "Debug [main]: up|Warning [main]: weak", []string{"Debug up", "Warning weak"}},
		{"a level in brackets opens a record, if others have one", "[INFO] gate up|T [WARN] van on", []string{"INFO gate up", "WARN van on"}},
		{"a finer debug is a level", "T maxdebug: up|T maxdebug: on|T warn: down", []string{"maxdebug up", "maxdebug on", "warn down"}},
		{"a letter may touch its bracket", "T N[gate]: up|T E[van]: late", []string{"N up", "E late"}},
		{"a level may be padded at the start of the line", " INFO gate: up|DEBUG gate: on| WARN van: late", []string{"INFO up", "DEBUG on", "WARN late"}},
		{"and no letter joins the two", "10:00:00 up now|10:00:01T2024-03-05 odd|10:00:02 on", []string{" up now", " on"}},
		{"a few messages may begin with one", "T up now|T WARNING: low|T up again", []string{" up now", " WARNING: low", " up again"}},
		{"a level may have two words", "T PHP Warning: odd|T PHP Fatal error: gone|T PHP Parse error: brace|T PHP Warning: late|T PHP Warning: slow", []string{"Warning odd", "Fatal error gone", "Parse error brace", "Warning late", "Warning slow"}},
		{"also in lower case", "T error: odd|T info: up|T fatal error: gone", []string{"error odd", "info up", "fatal error gone"}},
		{"but not where levels have no colon", "T Info up|T Info error: none|T Warn down", []string{"Info up", "Info error: none", "Warn down"}},
		{"a letter is one before an empty column too", "T 7 E art: up|T 7 I    : on|T 7 D vold: down", []string{"E up", "I on", "D down"}},
		{"the level of a logged program is not the log's", "T [info] web: ERROR down|T [warn] web: INFO up", []string{"info ERROR down", "warn INFO up"}},
	} {
		lines := strings.Split(c.lines, "|")
		for i, line := range lines {
			if rest, found := strings.CutPrefix(line, "T"); found {
				lines[i] = "2024-03-05 10:00:00" + rest
			}
		}
		var got []string
		for _, l := range Analyze(lines).Lines {
			got = append(got, l.Level()+" "+l.Message())
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.reason, diff)
		}
	}
}

func TestNamesOfATable(t *testing.T) {
	for lines, want := range map[string]string{
		"Date;Time;Value;Unit\n15.03.2024;10:00:00;21,5;C\n15.03.2024;10:00:01;21,7;C": "time Value Unit",
		"id host bytes\n1 web 512\n2 db 4096":                                          "id host bytes",
		"Report,,\nid,host,bytes\n,,kB\n1,web,512\n,,\n2,db,4":                         "id host bytes",
		"a,b,c\nx,y,z": "",
		"2024-03-05T10:00:00Z| gate is up\n2024-03-05T10:00:01Z 7 8 9": "", // a record is no header row
	} {
		got := ""
		if schemas := Analyze(strings.Split(lines, "\n")).Schemas; len(schemas) > 0 {
			got = strings.Join(schemas[0].Names, " ")
		}
		if got != want {
			t.Errorf("%q has the names %q, want %q", lines, got, want)
		}
	}
}
