package infer_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/infer"
)

const dataDir = "../../shared/data"

// An entry is what is judged of a record. A zero part is unknown, or absent.
type entry struct {
	first, last int // lines
	err         error

	time           time.Time
	level, message string
	hasMessage     bool
}

// TestRealLogs infers a pattern from the first half of each file, and decodes
// the second half with it. Run it with -v for the table.
//
// A third of the files, chosen by a checksum of the name, were not looked at
// while the score was tuned. They are counted apart.
func TestRealLogs(t *testing.T) {
	if _, err := os.Stat(dataDir); err != nil {
		t.Skip("no public data beside the repository")
	}
	for _, set := range []struct {
		name  string
		aside bool
		least int // files that must be right
	}{{"tuning", false, 53}, {"aside", true, 16}} {
		t.Run(set.name, func(t *testing.T) {
			counts := map[string]int{}
			for _, name := range dataFiles(t) {
				if aside := crc32.ChecksumIEEE([]byte(name))%3 == 0; aside == set.aside {
					verdict, detail := judge(t, name)
					counts[verdict]++
					t.Logf("| %s | %s | %s |", name, verdict, strings.ReplaceAll(detail, "|", `\|`))
				}
			}
			if t.Log(counts); counts["right"] < set.least {
				t.Errorf("%d files are right, want at least %d", counts["right"], set.least)
			}
		})
	}
}

func dataFiles(t *testing.T) (names []string) {
	for _, dir := range []string{"klog", "lnav", "ops-agent", "pgbadger", "producers"} {
		files, err := os.ReadDir(filepath.Join(dataDir, dir))
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range files {
			if f.Name() != "LICENSE" && !strings.HasSuffix(f.Name(), ".jsonl") {
				names = append(names, dir+"/"+f.Name())
			}
		}
	}
	return names
}

// judge returns one of: right; refused, if an error stops some record; differs,
// if a value is not the reference's; decodes, if there is no reference; and
// skipped, for JSON and files of one line.
func judge(t *testing.T, name string) (verdict, detail string) {
	data, err := os.ReadFile(filepath.Join(dataDir, name))
	if err != nil {
		t.Fatal(err)
	}
	text := strings.TrimRight(string(data), "\r\n")
	lines := strings.Split(text, "\n")
	half := (len(lines) + 1) / 2
	r, err := infer.Pattern(lines[:half])
	switch {
	case len(lines) == 1:
		return "skipped", "one line"
	case err != nil && strings.Contains(err.Error(), "JSON"):
		return "skipped", "JSON"
	case err != nil:
		return "refused", err.Error()
	}
	place := placeOf(t, text)
	inFirstHalf := func(e entry) bool { return e.last <= half }
	all := decodeInferred(t, r, text, place.options)
	got := slices.DeleteFunc(slices.Clone(all), inFirstHalf)
	pattern := "`" + r.Pattern + "`"

	verdict, detail = "decodes", pattern
	if i := slices.IndexFunc(got, func(e entry) bool { return e.err != nil }); i >= 0 {
		verdict, detail = "refused", fmt.Sprintf("%s: %v", pattern, got[i].err)
	}
	for _, want := range [][]entry{expected(t, name, all), readyEntries(t, lines, place.registry)} {
		if want = slices.DeleteFunc(want, inFirstHalf); len(want) == 0 {
			continue
		}
		difference := compare(got, want)
		if difference == "" {
			return "right", pattern
		} else if verdict == "decodes" {
			verdict, detail = "differs", pattern+": "+difference
		}
	}
	return verdict, detail
}

// A place is a location, with the ready formats compiled for it.
type place struct {
	options  []tyre.Option
	registry *tyre.Registry
}

var places = map[string]place{}

// placeOf returns a place that knows the zone names in text.
func placeOf(t *testing.T, text string) place {
	name := "UTC"
	for _, zone := range [][2]string{{" PDT ", "America/Los_Angeles"}, {" CET ", "Europe/Berlin"}, {" CEST ", "Europe/Berlin"}, {" MSK ", "Europe/Moscow"}} {
		if strings.Contains(text, zone[0]) {
			name = zone[1]
		}
	}
	if _, ok := places[name]; !ok {
		location, err := time.LoadLocation(name)
		if err != nil {
			t.Fatal(err)
		}
		options := []tyre.Option{tyre.Location(location), tyre.ReferenceTime(time.Date(2027, 1, 10, 0, 0, 0, 0, time.UTC))}
		registry, err := formats.NewRegistry(options...)
		if err != nil {
			t.Fatal(err)
		}
		places[name] = place{options, registry}
	}
	return places[name]
}

// entries reads all of a stream. A record lasts until the line before the next.
func entries[T any](t *testing.T, d *tyre.Decoder[T], lines int, fill func(*entry, T)) (all []entry) {
	for record, err := range d.All() {
		e := entry{first: d.Line(), last: lines, err: err}
		var bad *tyre.DecodeError
		if err == nil {
			fill(&e, record)
		} else if !errors.As(err, &bad) {
			t.Fatal(err)
		}
		if len(all) > 0 {
			all[len(all)-1].last = e.first - 1
		}
		all = append(all, e)
	}
	return all
}

func decodeInferred(t *testing.T, r *infer.Result, text string, options []tyre.Option) []entry {
	f := compile(t, r, options...)
	var joining []tyre.DecoderOption
	if r.Multiline {
		joining = append(joining, tyre.RecordStart(r.RecordStart))
	}
	return entries(t, f.NewDecoder(strings.NewReader(text), joining...), 1+strings.Count(text, "\n"), func(e *entry, record map[string]any) {
		e.time, _ = record["time"].(time.Time)
		e.level, _ = record["level"].(string)
		e.message, _ = record["message"].(string)
		if trace, _ := record["rest"].(string); trace != "" && strings.Contains(r.Pattern, `\n{rest}`) {
			e.message += "\n" + trace
		}
	})
}

// expected returns the published records of a file, if it has any. They have no
// line numbers, so they take those of got, in order. Some files' last records
// are not published; of those it is asked only that they decode.
func expected(t *testing.T, name string, got []entry) (want []entry) {
	data, err := os.ReadFile(filepath.Join(dataDir, strings.TrimSuffix(name, ".log")+".expected.jsonl"))
	if err != nil {
		return nil
	}
	for len(got) > 1 && got[0].err != nil { // a heading
		got = got[1:]
	}
	for line := range strings.Lines(string(data)) {
		var record struct {
			Timestamp   string
			JSONPayload struct {
				Level, Severity string
				Flag            string `json:"severity_flag"`
				Message         *string
			}
		}
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatal(err)
		}
		payload := record.JSONPayload
		if record.Timestamp == "now" && payload.Message != nil && *payload.Message == "" { // a blank line
			continue
		}
		e := entry{first: -1, last: math.MaxInt}
		if len(want) < len(got) {
			e = entry{first: got[len(want)].first, last: got[len(want)].last}
		}
		e.time, _ = time.Parse("2006-01-02 15:04:05Z07:00", record.Timestamp) // or "now", where the agent found none
		e.level = cmp.Or(payload.Level, payload.Severity, payload.Flag)
		if e.hasMessage = payload.Message != nil; e.hasMessage {
			e.message = *payload.Message
		}
		want = append(want, e)
	}
	for _, e := range got[min(len(want), len(got)):] {
		want = append(want, entry{first: e.first, last: e.last})
	}
	return want
}

// readyEntries returns the records of the ready format that reads the most, if it
// reads over half of those that are not indented.
func readyEntries(t *testing.T, lines []string, registry *tyre.Registry) []entry {
	var best []entry
	for _, info := range formats.List() {
		f, _ := registry.Lookup(info.Name)
		var joining []tyre.DecoderOption
		if info.Multiline {
			joining = append(joining, tyre.Multiline())
		}
		all := entries(t, f.NewDecoder(strings.NewReader(strings.Join(lines, "\n")), joining...), len(lines), fillFromStruct)
		all = slices.DeleteFunc(all, func(e entry) bool { return e.err != nil && strings.IndexAny(lines[e.first-1], " \t") == 0 })
		good := slices.DeleteFunc(slices.Clone(all), func(e entry) bool { return e.err != nil })
		if len(good)*2 > len(all) && len(good) > len(best) {
			best = good
		}
	}
	return best
}

func fillFromStruct(e *entry, record any) {
	v := reflect.ValueOf(record)
	field := func(name string) any {
		if f := reflect.Indirect(v.FieldByName(name)); f.IsValid() {
			return f.Interface()
		}
		return nil
	}
	e.time, _ = field("Time").(time.Time)
	e.level, _ = field("Level").(string)
	e.message, e.hasMessage = field("Message").(string)
	if trace, _ := field("StackTrace").(string); trace != "" {
		e.message += "\n" + trace
	}
	if pairs, ok := record.(formats.Logfmt); ok {
		for _, pair := range pairs.Pairs {
			switch pair.Key {
			case "time", "t", "ts":
				e.time, _ = time.Parse(time.RFC3339, pair.Value)
			case "level":
				e.level = pair.Value
			case "msg":
				e.message, e.hasMessage = pair.Value, true
			}
		}
	}
}

// compare returns the first way in which got is not want. Spaces around a
// message do not count, nor further lines that the reference leaves out.
func compare(got, want []entry) string {
	for _, w := range want {
		i := slices.IndexFunc(got, func(g entry) bool { return g.first == w.first && g.err == nil })
		if i < 0 {
			return fmt.Sprintf("no record at line %d", w.first)
		}
		g := got[i]
		message, wanted := strings.TrimSpace(g.message), strings.TrimSpace(w.message)
		if !strings.Contains(wanted, "\n") {
			message, _, _ = strings.Cut(message, "\n")
		}
		switch {
		case !w.time.IsZero() && g.time.Sub(w.time).Abs() >= time.Microsecond:
			return fmt.Sprintf("line %d: time %v, want %v", w.first, g.time, w.time)
		case w.level != "" && !strings.EqualFold(g.level, w.level):
			return fmt.Sprintf("line %d: level %q, want %q", w.first, g.level, w.level)
		case w.hasMessage && strings.TrimSpace(message) != wanted:
			return fmt.Sprintf("line %d: message %.60q, want %.60q", w.first, message, wanted)
		}
	}
	return ""
}
