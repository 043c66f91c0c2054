package formats_test

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

// decodeAll reads a log as records of several lines. It returns their JSON, and the numbers of the bad lines.
func decodeAll(t *testing.T, name, log string) (records []map[string]any, bad []int) {
	t.Helper()
	for value, err := range named(name).NewDecoder(strings.NewReader(log), tyre.Multiline()).All() {
		if e := new(tyre.DecodeError); errors.As(err, &e) {
			bad = append(bad, e.Line)
		} else if err != nil {
			t.Fatal(err)
		} else {
			records = append(records, asJSON(t, value))
		}
	}
	return records, bad
}

// layouts has a record for each way in which a format's header can begin, besides its sample.
var layouts = map[string][]string{
	"klog":        {`W20240305 10:00:00.250113 7 a.cc:8] x`},
	"go-log":      {`2024/03/05 10:00:00.250113 [WARN] x`},
	"tomcat":      {"Mar 05, 2024 10:00:00 AM a.B start\nINFO: x"},
	"cassandra":   {` INFO [main] 2024-03-05 10:00:00,250 A.java (line 7) x`},
	"mysql-error": {`2024-03-05  9:00:00 0 [Note] x`, `240305 10:00:00 [Note] x`},
	"postgresql":  {`2024-03-05 10:00:00 UTC LOG:  x`},
	"log4j": {
		`10:00:00.250 [main] INFO a.B - x`, `24/03/05 10:00:00 INFO a.B: x`, `05 Mar 2024 10:00:00,250 INFO x`,
		`2024-03-05T10:00:00.250Z  INFO 7 --- [main] a.B : x`, `2024-03-05 10:00:00,250 INFO [a.B] (main) x`,
		`[2024-03-05 10:00:00,250] INFO x (a.B)`, `[2024-03-05T10:00:00,250][INFO ][a.B] x`,
		`ERROR 2024-03-05 10:00:00,250 [main] x`, `[INFO ] 2024-03-05 10:00:00,250 x`, `INFO  [2024-03-05 10:00:00,250] a.B: x`,
	},
	"python":       {`INFO:root:x`, `[2024-03-05 10:00:00 +0000] [7] [INFO] x`},
	"syslog-3164":  {`Mar  5 10:00:00 h a: x`, `2024-03-05T10:00:00Z h a: x`, `83: *Mar  5 2024 10:00:00: %SYS-5-UP: x`, `2024 Mar  5 10:00:00 h a: x`},
	"syslog-5424":  nil,
	"apache-error": {`[05/Mar/2024:10:00:00 +0100] [error] x`},
	"nginx-error":  nil,
}

// damaged returns the record with its level changed to other words, and with
// each byte after its time dropped, replaced, doubled or made the last.
func damaged(record, level string) (variants []string) {
	for _, word := range []string{"WARNING", "CRITICAL", "SEVERE", "NOTICE", "AUDIT", "Bogus", "bogus", "X"} {
		if level != "" {
			variants = append(variants, strings.Replace(record, level, word, 1))
		}
	}
	end := len(level) // in a layout that has no time
	if clock := regexp.MustCompile(`\d:\d\d:\d\d`).FindStringIndex(record); clock != nil {
		end = clock[1]
	}
	for i := end; i < len(record); i++ {
		before, after := record[:i], record[i+1:]
		variants = append(variants, before, before+after, before+record[i:i+1]+record[i:])
		for _, other := range []string{" ", "x", "]", "\xff"} {
			variants = append(variants, before+other+after)
		}
	}
	return variants
}

func TestDamagedHeaderIsNeverJoined(t *testing.T) {
	for _, info := range formats.List() {
		others, acceptsOption := layouts[info.Name]
		if !info.Multiline && !acceptsOption {
			continue
		}
		for _, record := range append(others, info.Sample) {
			first := info.Sample + "\n\tmore\n"
			whole, bad := decodeAll(t, info.Name, first+record+"\n"+first)
			if len(whole) != 3 || len(bad) > 0 {
				t.Errorf("%s: %q gives %d records and bad lines %v", info.Name, record, len(whole), bad)
				continue
			}
			level, _ := whole[1]["level"].(string)
			var log strings.Builder
			unseen := map[int]string{} // by line
			line := 1
			for _, variant := range damaged(record, level) {
				log.WriteString(first + variant + "\n")
				unseen[line+2] = variant
				line += 3 + strings.Count(variant, "\n")
			}
			d := named(info.Name).NewDecoder(strings.NewReader(log.String()), tyre.Multiline())
			for range d.All() {
				delete(unseen, d.Line())
			}
			for _, variant := range unseen {
				t.Errorf("%s: %q gives neither a record nor an error", info.Name, variant)
			}
		}
	}
}

func TestUnknownLevelIsReported(t *testing.T) {
	const at = "2024-03-05 10:00:00,100 "
	got, bad := decodeAll(t, "log4j", at+"INFO a: x\n"+at+"WARNING a: y\n"+at+"AUDIT a: z\n\tmore\n")
	if len(got) != 2 || got[0]["message"] != "x" || got[1]["message"] != "y" || !slices.Equal(bad, []int{3}) {
		t.Errorf("got %v and bad lines %v", got, bad)
	}
}

func TestKlogFileHeader(t *testing.T) {
	const (
		start  = "Log file created at: 2024/03/05 10:00:00\nRunning on machine: web1\n"
		format = "Log line format: [IWEF]mmdd hh:mm:ss.uuuuuu threadid file:line] msg\n"
		record = "I0305 10:00:00.000000 7 a.go:8] x\n"
	)
	klog := start + "Binary: Built with gc go1.24.0 for linux/amd64\n" + format + record
	glog := start + "Application fingerprint: 1\nRunning duration (h:mm:ss): 0:00:00\n" + format + record
	got, bad := decodeAll(t, "klog", klog+glog+record)
	if len(got) != 3 || len(bad) > 0 || got[0]["message"] != "x" || got[1]["message"] != "x" {
		t.Errorf("got %v and bad lines %v", got, bad)
	}
}
