package convert_test

import (
	"regexp"
	"testing"
	"time"

	"github.com/tyre/tyre/convert"
)

func TestISO8601(t *testing.T) {
	c, err := convert.Time("iso8601", time.FixedZone("", -5*3600), time.Time{})
	if err != nil {
		t.Fatal(err)
	}
	pattern := regexp.MustCompile("^" + c.Pattern() + "$")
	for text, want := range map[string]string{
		"2024-03-01T09:30:15.25+01:00": "2024-03-01T09:30:15.25+01:00",
		"2024-03-01 09:30:15,250":      "2024-03-01T09:30:15.25-05:00",
		"2024-03-01 09:30:15:250+0130": "2024-03-01T09:30:15.25+01:30",
		"2024-3-1T9:30-02":             "2024-03-01T09:30:00-02:00",
		"2024-03-01T0930Z":             "2024-03-01T09:30:00Z",
		"2024-03-01T093015.5Z":         "2024-03-01T09:30:15.5Z",
	} {
		v, err := c.Parse(text)
		if got, _ := c.Append(nil, v); err != nil || string(got) != want || !pattern.MatchString(text) {
			t.Errorf("%s: got %s, %v; want %s, and a match of the pattern", text, got, err, want)
		}
	}
	for _, text := range []string{"", "T", "2024-03-01", "2024-02-30T09:30Z", "24-03-01 09:30", "2024-03-01T09:30+1", "2024-03-01T930", "2024-03-01T09:30:15 UTC"} {
		if v, err := c.Parse(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, v)
		}
	}
}

func TestTruncated(t *testing.T) {
	c, err := convert.Int(8, "truncated")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]int64{"1.9": 1, "-128.99": -128, "-0.5": 0, ".5": 0, "+7.": 7, "012": 12} {
		if got, err := c.Parse(text); err != nil || got != want {
			t.Errorf("%s: got %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", ".", "-", "1e3", "1.2.3", "1.5x", "128.0"} {
		if got, err := c.Parse(text); err == nil {
			t.Errorf("%q: got %d, want an error", text, got)
		}
	}
}
