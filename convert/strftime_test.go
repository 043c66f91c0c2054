package convert

import (
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre/internal/testing/scale"
)

// Each layout must write what package time writes for its twin, and read that back.
func TestStrftimeAgreesWithGoLayouts(t *testing.T) {
	r := seeded()
	for _, c := range []struct {
		strftime, inGo string
		precision      time.Duration
	}{
		{"%Y-%m-%d %H:%M:%S %z", "2006-01-02 15:04:05 -0700", time.Second},
		{"%FT%T.%f%:z", "2006-01-02T15:04:05.000000-07:00", time.Microsecond},
		{"%d/%b/%Y:%T,%L %z", "02/Jan/2006:15:04:05,000 -0700", time.Millisecond},
		{"%a %h %e %T.%N %Y%z", "Mon Jan _2 15:04:05.000000000 2006-0700", 1},
		{"%A, %B %-d %Y %-I:%M%P %z", "Monday, January 2 2006 3:04pm -0700", time.Minute},
		{"%D %r%z", "01/02/06 03:04:05 PM-0700", time.Second},
		{"%Y%m%d%H%M%S%z", "20060102150405-0700", time.Second},
		{"%Y.%j%t%R%%%z", "2006.002\t15:04%-0700", time.Minute},
		{"%F %T.%3N %z", "2006-01-02 15:04:05.000 -0700", time.Millisecond},
		{"%-m/%-d/%Y %H:%-M:%-S %z", "1/2/2006 15:4:5 -0700", time.Second},
	} {
		s := newSubject(must(Time(c.strftime, nil, june2024)))
		for range 300 {
			v := time.Unix(r.Int64N(3e9), r.Int64N(1e9)).Truncate(c.precision).In(time.FixedZone("", 1800*(r.IntN(48)-24)))
			text, err := s.Append(nil, v)
			if want := v.Format(c.inGo); string(text) != want || !s.whole.Match(text) {
				t.Fatalf("%s: wrote %q, %v; want %q, which matches %s", c.strftime, text, err, want, s.Pattern())
			}
			if back, err := s.read(t, string(text)); err != nil || !back.Equal(v) {
				t.Fatalf("%s: %q is read as %v, %v", c.strftime, text, back, err)
			}
		}
	}
}

func TestStrftime(t *testing.T) {
	for _, c := range []struct{ format, text, value, written string }{
		{"%m/%d/%Y", "3/5/2024", "2024-03-05T00:00:00Z", "03/05/2024"},
		{"%F %T.%f", "2024-03-05 10:00:00.25", "2024-03-05T10:00:00.25Z", "2024-03-05 10:00:00.250000"},
		{"%F %T.%f", "2024-03-05 10:00:00.123456789", "2024-03-05T10:00:00.123456789Z", ""},
		{"%F %T", "2024-03-05 10:00:00.5", "2024-03-05T10:00:00.5Z", ""},
		{"%FT%T%z", "2024-03-05T10:00:00+01:00", "2024-03-05T09:00:00Z", "2024-03-05T10:00:00+0100"},
		{"%FT%T%z", "2024-03-05T10:00:00Z", "2024-03-05T10:00:00Z", "2024-03-05T10:00:00+0000"},
		{"%Y%m%d%H%M%S%L", "20240305100000250", "2024-03-05T10:00:00.25Z", ""},
		{"%Y%m%d-%-H:%-M:%-S:%-L", "20171224-0:3:4:6", "2017-12-24T00:03:04.006Z", ""},
		{"%F %k:%M", "2024-03-05  9:30", "2024-03-05T09:30:00Z", ""},
		{"%F %l%p %Z", "2024-03-05 12AM UTC", "2024-03-05T00:00:00Z", ""},
		{"Jan 1 v2 %Y-%m-%d", "Jan 1 v2 2024-03-05", "2024-03-05T00:00:00Z", ""}, // Go's elements are plain text here
		{"%b %e %T", "Dec 31 10:00:00", "2023-12-31T10:00:00Z", ""},
		{"%s", "1709632800", "2024-03-05T10:00:00Z", ""},
		{"%s.%f", "1709632800.25", "2024-03-05T10:00:00.25Z", "1709632800.250000"},
		{"%s.%L", "1709632800.000", "2024-03-05T10:00:00Z", ""},
		{"%s%3N", "1709632800250", "2024-03-05T10:00:00.25Z", ""},
		{"2006-01-02%Mon 15:04", "2024-03-05%Tue 10:30", "2024-03-05T10:30:00Z", ""}, // a Go layout
	} {
		s := newSubject(must(Time(c.format, nil, june2024)))
		v, err := s.read(t, c.text)
		if err != nil || !v.Equal(must(time.Parse(time.RFC3339, c.value))) || !s.whole.MatchString(c.text) {
			t.Errorf("%s: %q is read as %v, %v by %s", c.format, c.text, v, err, s.Pattern())
		}
		if c.written == "" {
			c.written = c.text
		}
		if got, err := s.Append(nil, v); string(got) != c.written {
			t.Errorf("%s: wrote %q, %v; want %q", c.format, got, err, c.written)
		}
	}
	checkNoAllocs(t, must(Time("%FT%T.%f%z", nil, june2024)), "2024-03-05T10:00:00.250000+01:00")
}

func TestStrftimeErrors(t *testing.T) {
	for format, want := range map[string]string{
		"%Y-%W":    `unknown time format "%Y-%W": "%W" is not a directive that can be read: use %Y`,
		"%F %":     `"%" is not a directive`,
		"%F %s":    "%s is a whole time",
		"%F %I:%M": "add %p, or use %H",
		"%F %p":    "add %I",
		"%-m%d":    "%-m varies in width",
		"%%":       "it holds no part of a time",
	} {
		if _, err := Time(format, nil, june2024); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", format, err, want)
		}
	}
	for text, want := range map[string]string{
		"2024035":  `"2024035" is not a time in layout "%Y%m%d": found "5" in place of "%d"`,
		"20230229": `"20230229" is not a time: its day is out of range`,
	} {
		if _, err := must(Time("%Y%m%d", nil, june2024)).Parse(text); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOffsetsAreWrittenAsPackageTimeDoes(t *testing.T) {
	for _, text := range strings.Fields("-07 -0700 -07:00 -070000 -07:00:00 Z07 Z0700 Z07:00 Z07:00:00") {
		for _, offset := range []int{0, 3600, -1800, -12600, 45900, -30, 86400} {
			v := june2024.In(time.FixedZone("", offset))
			if got := newLayout(text).format(nil, v); string(got) != v.Format(text) {
				t.Errorf("%s: got %s, want %s", text, got, v.Format(text))
			}
		}
	}
}

// Append skips reading back for some layouts and times. Whatever it writes must still read back.
func TestAppendedTimesReadBack(t *testing.T) {
	r, skipped := seeded(), 0
	for range scale.Count(3000) {
		parts := []string{pick(r, "2006", "2006", "06"), pick(r, "01", "Jan", "January", "1"), pick(r, "02", "02", "_2"),
			pick(r, "15", "15", "03"), "04", pick(r, "05", "05.000", "05.999", "05 Mon"), pick(r, "-0700", "Z07:00", "-07", "")}
		r.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		layout := strings.Join(parts, pick(r, "", " ", ".", ",", ":"))
		c, err := Time(layout, nil, june2024)
		if err != nil {
			continue
		}
		zone := time.FixedZone("", pick(r, 0, 3600, -12600, 30, 86400))
		v := time.Unix(pick(r, r.Int64N(4e9), minUnix, maxUnix), pick[int64](r, 0, 0, 5e8)).In(zone)
		if newLayout(layout).spellsOutSeconds() && isWholeSecond(v) {
			skipped++
		}
		if text, err := c.Append(nil, v); err == nil {
			if back, err := c.Parse(string(text)); err != nil || !back.Equal(v) {
				t.Fatalf("%s: %v is written %q and read as %v, %v", layout, v, text, back, err)
			}
		}
	}
	if skipped < scale.Count(20) {
		t.Errorf("only %d times took the short way", skipped)
	}
}

func TestStrftimePaddedNumberBeforeAnother(t *testing.T) {
	for _, c := range []struct{ format, text, want string }{
		{"%m%e%Y", "03 52024", "2024-03-05T00:00:00Z"},
		{"%m%e%Y", "03152024", "2024-03-15T00:00:00Z"},
		{"%m%e%Y", "03 052024", "2024-03-05T00:00:00Z"},
		{"%b %e%Y", "Mar  52024", "2024-03-05T00:00:00Z"},
		{"%b %e%Y", "Mar 152024", "2024-03-15T00:00:00Z"},
		{"%Y%m%e%k%M", "202403 5 105", "2024-03-05T01:05:00Z"},
		{"%F %l%M%p", "2024-03-05  105PM", "2024-03-05T13:05:00Z"},
		{"%F_%k%M%S%f", "2024-03-05_ 10500123456", "2024-03-05T01:05:00.123456Z"},
	} {
		s := newSubject(must(Time(c.format, nil, june2024)))
		got, err := s.Parse(c.text)
		if err != nil || got.Format(time.RFC3339Nano) != c.want || !s.whole.MatchString(c.text) {
			t.Errorf("%q as %s = %v, %v; want %s and a match of %s", c.text, c.format, got, err, c.want, s.Pattern())
		}
		if text, err := s.Append(nil, got); err != nil || !s.whole.Match(text) {
			t.Errorf("%v as %s is written %q, %v", got, c.format, text, err)
		}
	}
	// Without its padding this may be 15 January or 5 November.
	if got, err := must(Time("%m%e%Y", nil, june2024)).Parse("1152024"); err == nil {
		t.Errorf("1152024 is read as %v", got)
	}
}
