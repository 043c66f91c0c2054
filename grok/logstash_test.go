package grok_test

import (
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/grok"
	"github.com/tyre/tyre/internal/testing/publicdata"
	"github.com/tyre/tyre/internal/testing/scale"
)

// These tests run Logstash's own pattern files, and compare with the answers of Onigmo.

func sharedPath(t *testing.T, parts ...string) string {
	return filepath.Join(publicdata.Path(t, "grok"), filepath.Join(parts...))
}

func TestLogstashsPatternsCompile(t *testing.T) {
	for set, total := range map[string]int{"legacy": 317, "ecs-v1": 361} {
		folder := sharedPath(t, "patterns", set)
		files, _ := filepath.Glob(filepath.Join(folder, "*"))
		names := map[string]bool{}
		for _, file := range files {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			for line := range strings.Lines(string(text)) {
				if words := strings.Fields(line); len(words) > 1 && words[0][0] != '#' {
					names[words[0]] = true
				}
			}
		}
		if len(names) != total {
			t.Errorf("%s has %d names, want %d", set, len(names), total)
		}
		for _, name := range scale.Sample(slices.Sorted(maps.Keys(names))) {
			_, err := grok.Compile[map[string]any]("%{"+name+"}", grok.Files(folder))
			if (err != nil) != (name == "SYSLOGPAMSESSION") {
				t.Errorf("%s %s: %v", set, name, err)
			}
		}
	}
}

// A logstashCase is a line with Onigmo's answer. Fields is nil for no match,
// and holds the texts from before any conversion.
type logstashCase struct {
	Set, Pattern, Line string
	Fields             map[string]any
	Types              map[string]string
}

func TestLogstashsAnswers(t *testing.T) {
	for _, file := range []string{"spec-cases.jsonl", "corner-cases.jsonl"} {
		text, err := os.ReadFile(sharedPath(t, file))
		if err != nil {
			t.Fatal(err)
		}
		formats := map[[2]string]*tyre.Format[map[string]any]{}
		for line := range strings.Lines(string(text)) {
			var c logstashCase
			if err := json.Unmarshal([]byte(line), &c); err != nil {
				t.Fatal(err)
			}
			if c.Pattern == "%{SYSLOGPAMSESSION}" {
				continue
			}
			key := [2]string{c.Set, c.Pattern}
			if formats[key] == nil {
				if formats[key], err = grok.Compile[map[string]any](c.Pattern, grok.Files(sharedPath(t, "patterns", c.Set))); err != nil {
					t.Fatal(err)
				}
			}
			got, err := formats[key].Parse(c.Line)
			if c.hasNoNumber() {
				if !errors.Is(err, strconv.ErrSyntax) {
					t.Errorf("%s on %q: got %v, %v; want an error about a number", c.Pattern, c.Line, got, err)
				}
			} else if err != nil && !errors.Is(err, tyre.ErrNoMatch) {
				t.Errorf("%s %s on %q: %v", c.Set, c.Pattern, c.Line, err)
			} else if diff := cmp.Diff(c.event(), got); diff != "" {
				t.Errorf("%s %s on %q (-want +got):\n%s", c.Set, c.Pattern, c.Line, diff)
			}
		}
	}
}

// hasNoNumber picks the two cases in which other text is to become a number.
func (c logstashCase) hasNoNumber() bool {
	took, _ := c.Fields["time_taken"].(string)
	return c.Fields["m"] == "abc" || strings.Contains(took, "\t")
}

// event nests and converts the fields of c.
func (c logstashCase) event() map[string]any {
	if c.Fields == nil {
		return nil
	}
	event := map[string]any{}
	for name, value := range c.Fields {
		keys := strings.Split(strings.Trim(name, "[]"), "][")
		place := event
		for _, key := range keys[:len(keys)-1] {
			if place[key] == nil {
				place[key] = map[string]any{}
			}
			place = place[key].(map[string]any)
		}
		place[keys[len(keys)-1]] = converted(value, c.Types[name])
	}
	return event
}

func converted(value any, kind string) any {
	if list, ok := value.([]any); ok {
		for i := range list {
			list[i] = converted(list[i], kind)
		}
		return list
	}
	switch kind {
	case "int":
		whole, _, _ := strings.Cut(value.(string), ".")
		value, _ = strconv.ParseInt(whole, 10, 64)
	case "float":
		value, _ = strconv.ParseFloat(value.(string), 64)
	}
	return value
}
