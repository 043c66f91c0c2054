package logformat_test

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/logformat"
)

type translator func(string) (logformat.Translation, error)

type record = map[string]any

// decode reads log as a program would, and returns its records and its errors.
func decode[T any](t *testing.T, translate translator, config, log string) (records []T, errs []error) {
	t.Helper()
	translation, err := translate(config)
	if err != nil {
		t.Fatal(err)
	}
	f, err := tyre.Literal[T](translation.Pattern, tyre.Location(translation.Location), tyre.IgnoreUnknownNames())
	if err != nil {
		t.Fatal(err)
	}
	if warnings := f.Warnings(); warnings != nil {
		t.Errorf("%s\npattern %s\nhas warnings: %v", config, translation.Pattern, warnings)
	}
	var options []tyre.DecoderOption
	if translation.RecordStart != "" {
		options = append(options, tyre.RecordStart(translation.RecordStart))
	}
	for r, err := range f.NewDecoder(strings.NewReader(log), options...).All() {
		if err != nil {
			errs = append(errs, err)
		} else {
			records = append(records, r)
		}
	}
	return records, errs
}

// decodeAll is like decode for a log without bad records.
func decodeAll[T any](t *testing.T, translate translator, config, log string) []T {
	t.Helper()
	records, errs := decode[T](t, translate, config, log)
	if errs != nil {
		translation, _ := translate(config)
		t.Fatalf("%s\npattern %s\n%v", config, translation.Pattern, errs)
	}
	return records
}

// show writes a record so that the types of its values can be told apart.
func show(r record) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(r)) {
		switch v := r[key].(type) {
		case string:
			pairs = append(pairs, fmt.Sprintf("%s=%q", key, v))
		case time.Time:
			pairs = append(pairs, key+"="+v.Format(time.RFC3339Nano))
		default:
			pairs = append(pairs, fmt.Sprintf("%s=%v", key, v))
		}
	}
	return strings.Join(pairs, " ")
}

// A lineCase is a log of one record. If want is empty, the record is bad.
type lineCase struct{ config, log, want string }

func checkLines(t *testing.T, translate translator, cases []lineCase) {
	t.Helper()
	for _, c := range cases {
		records, errs := decode[record](t, translate, c.config, c.log)
		got := ""
		if len(records) > 0 {
			got = show(records[0])
		}
		if got != c.want || len(records)+len(errs) != 1 {
			translation, _ := translate(c.config)
			t.Errorf("%s\npattern %s\non %q:\n got %s %v\nwant %s", c.config, translation.Pattern, c.log, got, errs, c.want)
		}
	}
}

// checkSame checks that the spellings of one format have one pattern.
func checkSame(t *testing.T, translate translator, first string, others ...string) {
	t.Helper()
	want, err := translate(first)
	if err != nil {
		t.Fatal(err)
	}
	for _, config := range others {
		if got, err := translate(config); got.Pattern != want.Pattern {
			t.Errorf("%s\n got %s, %v\nwant %s", config, got.Pattern, err, want.Pattern)
		}
	}
}

func checkRefusals(t *testing.T, translate translator, messages map[string]string) {
	t.Helper()
	for config, want := range messages {
		if _, err := translate(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", config, err, want)
		}
	}
}

// A capture is what a real program wrote under a format.
type capture struct{ config, log string }

// readCaptures reads a file in which "== " and a format stand above its lines,
// and ␛ stands for the escape character.
func readCaptures(t *testing.T, path string) (captures []capture) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.NewReplacer("␛", "\x1b", "\r\n", "\n").Replace(string(data))
	for _, section := range strings.Split("\n"+text, "\n== ")[1:] {
		config, log, _ := strings.Cut(section, "\n")
		captures = append(captures, capture{config, log})
	}
	return captures
}
