package convert

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/tyre/tyre/internal/testing/scale"
)

var (
	june2024 = time.Date(2024, 6, 15, 0, 0, 0, 0, time.UTC)
	berlin   = location("Europe/Berlin")
)

func location(name string) *time.Location { return must(time.LoadLocation(name)) }

func instant(s string) time.Time { return must(time.Parse(time.RFC3339, s)) }

func TestTime(t *testing.T) {
	const named = "2006-01-02 15:04 MST"
	for _, c := range []struct{ format, zone, text, want string }{
		{"", "", "2024-03-05T10:00:00+00:00", "2024-03-05T10:00:00Z"},
		{"", "Europe/Berlin", "2024-03-05T10:00:00.25+00:00", "2024-03-05T10:00:00.25Z"},
		{"DateTime", "Europe/Berlin", "2024-07-05 10:00:00", "2024-07-05T10:00:00+02:00"},
		{"TimeOnly", "", "10:00:00,250", "0000-01-01T10:00:00.25Z"},
		{"15:04:05:000", "", "10:00:00:250", "0000-01-01T10:00:00.25Z"},
		{"15:04:05,2006", "", "10:00:00,2024", "2024-01-01T10:00:00Z"},
		{"15:04 MST", "Europe/Berlin", "10:00 CET", "0000-01-01T10:00:00+01:00"},
		{"15:04 MST", "Europe/Dublin", "10:00 IST", "0000-01-01T10:00:00+01:00"},
		{named, "Europe/Berlin", "2024-10-27 02:30 CEST", "2024-10-27T02:30:00+02:00"},
		{named, "Europe/Berlin", "2024-10-27 02:30 CET", "2024-10-27T02:30:00+01:00"},
		{named, "Europe/Berlin", "2024-07-05 10:00 CET", "2024-07-05T11:00:00+02:00"},
		{named, "Europe/Berlin", "2500-07-05 10:00 CEST", "2500-07-05T10:00:00+02:00"},
		{named, "Europe/Moscow", "2012-07-05 10:00 MSK", "2012-07-05T10:00:00+04:00"},
		{named, "Europe/Moscow", "2020-07-05 10:00 MSK", "2020-07-05T10:00:00+03:00"},
		{named, "Europe/Berlin", "2024-07-05 10:00 GMT", "2024-07-05T10:00:00Z"},
		{named, "", "2024-07-05 10:00 +03", "2024-07-05T10:00:00+03:00"},
		{named, "", "2024-07-05 10:00 -0330", "2024-07-05T10:00:00-03:30"},
		{named, "", "2024-07-05 10:00 GMT+3", "2024-07-05T10:00:00+03:00"},
		{named + "-0700", "", "2024-07-05 10:00 GMT+0200", "2024-07-05T10:00:00+02:00"},
		{named + "-0700", "", "2024-07-05 10:00 UTC+0200", "2024-07-05T10:00:00+02:00"},
		{named + " -0700", "", "2024-07-05 10:00 PDT -0700", "2024-07-05T10:00:00-07:00"},
		{"unix", "", "1709632800.250", "2024-03-05T10:00:00.25Z"},
		{"unix", "", "-0.25", "1969-12-31T23:59:59.75Z"},
		{"unixmilli", "Europe/Berlin", "1709632800250.5", "2024-03-05T11:00:00.2505+01:00"},
		{"unixmicro", "", "-1000001", "1969-12-31T23:59:58.999999Z"},
		{"unixnano", "", "7", "1970-01-01T00:00:00.000000007Z"},
		{"unixnano", "", "-62135596800000000000", "0001-01-01T00:00:00Z"},
	} {
		s := newSubject(must(Time(c.format, location(c.zone), june2024)))
		got, err := s.Parse(c.text)
		if err != nil || got.Format(time.RFC3339Nano) != c.want || s.prefix.FindString(c.text+" x") != c.text {
			t.Errorf("%q as %q = %v, %v; want %s", c.text, c.format, got, err, c.want)
		}
		if back := must(s.Parse(string(must(s.Append(nil, got))))); !back.Equal(got) {
			t.Errorf("%q as %q is read back as %v", c.text, c.format, back)
		}
	}
}

func TestYearless(t *testing.T) {
	for _, c := range []struct {
		reference, text string
		want            int
	}{
		{"2025-01-01T00:00:00Z", "Dec 31 23:59:59", 2024},
		{"2024-12-31T00:00:00Z", "Jan  1 00:00:01", 2025},
		{"2024-06-15T00:00:00Z", "Jun 22 00:00:00", 2024},
		{"2024-06-15T00:00:00Z", "Jun 22 00:00:00.001", 2023},
		{"2027-06-15T00:00:00Z", "Feb 29 12:00:00", 2024},
		{"2024-01-15T00:00:00Z", "Feb 29 12:00:00", 2020},
		{"2104-01-15T00:00:00Z", "Feb 29 12:00:00", 2096},
	} {
		if got, err := must(Time("Stamp", nil, instant(c.reference))).Parse(c.text); err != nil || got.Year() != c.want {
			t.Errorf("%q read at %s = %v, %v; want the year %d", c.text, c.reference, got, err, c.want)
		}
	}
	now := time.Now().UTC()
	if got := must(must(Time("StampNano", nil, time.Time{})).Parse(now.Format(time.StampNano))); !got.Equal(now) {
		t.Errorf("with no reference, %v is read as %v", now, got)
	}
}

func TestTimeAppend(t *testing.T) {
	for _, c := range []struct{ format, value, want string }{
		{"", "2024-03-05T10:00:00.25+02:00", "2024-03-05T10:00:00.25+02:00"},
		{"DateTime", "2024-03-05T10:00:00Z", "2024-03-05 11:00:00"},
		{"2006-01-02 15:04:05:000", "2024-03-05T10:00:00.25Z", "2024-03-05 11:00:00:250"},
		{"2006-01-02 15:04Z07", "2024-03-05T10:00:00+05:30", "2024-03-05 05:30+01"},
		{"StampMilli", "2024-03-05T10:00:00.0001Z", ""},
		{"Stamp", "2020-03-05T10:00:00Z", ""},
		{"RFC822Z", "1950-03-05T10:00:00Z", ""},
		{"2006-01-02 3:04", "2024-03-05T15:00:00Z", ""},
	} {
		got, err := must(Time(c.format, berlin, june2024)).Append(nil, instant(c.value))
		if string(got) != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%s as %q = %q, %v; want %q", c.value, c.format, got, err, c.want)
		}
	}
}

func TestTimeOfDayKeepsItsClock(t *testing.T) {
	locations := []*time.Location{time.UTC, berlin, location("America/New_York"), location("Europe/Warsaw")}
	for _, format := range []string{"TimeOnly", "15:04:05", "%T"} {
		for _, from := range locations {
			for _, to := range locations {
				for _, text := range []string{"00:10:05", "10:00:05.25", "23:59:59"} {
					v := must(must(Time(format, from, june2024)).Parse(text))
					got, err := must(Time(format, to, june2024)).Append(nil, v)
					if v.Format("2006-01-02 15:04:05.999") != "0000-01-01 "+text || string(got) != text {
						t.Errorf("%s as %s in %s is %v, and is written in %s as %q, %v", text, format, from, v, to, got, err)
					}
				}
			}
		}
	}
	got, err := must(Time("TimeOnly", time.FixedZone("", 7200), june2024)).Append(nil, instant("0000-01-01T10:00:05Z"))
	if string(got) != "12:00:05" {
		t.Errorf("between fixed offsets: got %q, %v; want 12:00:05", got, err)
	}
	got, err = must(Time("%T%:z", berlin, june2024)).Append(nil, time.Date(0, 1, 1, 10, 0, 5, 0, berlin))
	if string(got) != "10:00:05+01:00" {
		t.Errorf("with an offset: got %q, %v; want 10:00:05+01:00", got, err)
	}
}

func TestSkippedTimeHasTheOffsetFromBefore(t *testing.T) {
	for _, c := range []struct{ zone, wall, want string }{
		{"America/New_York", "2024-03-10 02:30:00", "2024-03-10T03:30:00-04:00"},
		{"Europe/Berlin", "2024-03-31 02:30:00", "2024-03-31T03:30:00+02:00"},
		{"Europe/London", "2024-03-31 01:00:00", "2024-03-31T02:00:00+01:00"},
		{"America/Santiago", "2023-09-03 00:00:00", "2023-09-03T01:00:00-03:00"},
		{"Australia/Lord_Howe", "2023-10-01 02:15:00", "2023-10-01T02:45:00+11:00"},
	} {
		wall := must(time.Parse(time.DateTime, c.wall))
		for format, inGo := range map[string]string{
			"DateTime": time.DateTime, "%F %T": time.DateTime, "iso8601": time.DateTime, "ANSIC": time.ANSIC, "Stamp": time.Stamp, "%Y.%j %R": "2006.002 15:04",
		} {
			got, err := must(Time(format, location(c.zone), june2024)).Parse(wall.Format(inGo))
			if err != nil || got.Format(time.RFC3339) != c.want {
				t.Errorf("%s as %s in %s = %v, %v; want %s", c.wall, format, c.zone, got, err, c.want)
			}
		}
	}
	if got := must(must(Time("DateOnly", location("America/Santiago"), june2024)).Parse("2023-09-03")); got.Day() != 3 {
		t.Errorf("a day that has no midnight is read as %v", got)
	}
}

func TestTimesOutOfRange(t *testing.T) {
	for _, format := range []string{"RFC3339", "2006-01-02T15:04:05Z07:00", "%FT%T%z", "iso8601"} {
		for text, want := range map[string]string{
			"2016-12-31T23:59:60Z":      "its second is out of range",
			"2024-03-05T10:00:00+01:60": "its zone offset is out of range",
			"2024-03-05T10:00:00-24:00": "its zone offset is out of range",
		} {
			if got, err := must(Time(format, nil, june2024)).Parse(text); !errors.Is(err, strconv.ErrRange) || !strings.Contains(err.Error(), want) {
				t.Errorf("%s as %s = %v, %v; want %s", text, format, got, err, want)
			}
		}
	}
	if got, err := must(Time("%F %T%z", nil, june2024)).Parse("2024-03-05 10:00:00+0160"); !errors.Is(err, strconv.ErrRange) {
		t.Errorf("+0160: got %v, %v", got, err)
	}
}

func TestTimeTypos(t *testing.T) {
	for format, want := range map[string]string{
		"RFC339":                    `unknown time format "RFC339": did you mean RFC3339?`,
		"rfc1123z":                  "did you mean RFC1123Z?",
		"time.RFC822":               "did you mean RFC822?",
		"unixmili":                  "did you mean unixmilli?",
		"stampmilli":                "did you mean StampMilli?",
		"hex":                       "it holds no layout element; write the time Mon Jan 2 15:04:05 -0700 2006 as your input would",
		"yyyy-MM-dd":                `"yyyy" means nothing in a Go layout`,
		"%Y-%m-%q":                  `"%q" is not a directive that can be read`,
		"15:04:05.SSS":              `"SSS" means nothing in a Go layout`,
		"ISO8601":                   "its digits are not those of the reference time",
		"2024-03-05":                "its digits are not those of the reference time",
		"2006-01-02T15:04:05+07:00": "an offset is written -07",
		"epoch2":                    "it looks like a name",
		"2006\xff":                  "it is not valid UTF-8",
	} {
		if _, err := Time(format, nil, june2024); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", format, err, want)
		}
	}
	for _, format := range []string{"20060102150405", "060102 150405", "1/2/06", "backup20060102", "T15", "3pm", "2006年1月2日", "20060102-15:4:5:000"} {
		if _, err := Time(format, nil, june2024); err != nil {
			t.Error(err)
		}
	}
}

func TestWallClocksAgreeWithDate(t *testing.T) {
	for _, name := range []string{"Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe", "Pacific/Apia"} {
		loc := location(name)
		c := must(Time("DateTime", loc, june2024))
		for _, year := range []int{0, 2011, 2040} {
			for w := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC); w.Year() == year; w = w.Add(50 * time.Minute) {
				text := w.Format(time.DateTime)
				want := must(time.ParseInLocation(time.DateTime, text, loc))
				if isSkipped := want.Format(time.DateTime) != text; isSkipped {
					_, before := w.Add(-48 * time.Hour).In(loc).Zone()
					want = time.Unix(w.Unix()-int64(before), 0).In(loc)
				}
				if got := must(c.Parse(text)); got != want {
					t.Fatalf("%s in %s = %v, want %v", text, name, got, want)
				}
			}
		}
	}
}

// A timeSubject holds a layout's codec to package time, and its fixed layouts to its scanner.
type timeSubject struct {
	subject[time.Time]
	inner *timeCodec
}

func newTimeSubject(layout string, loc *time.Location) (timeSubject, bool) {
	c, err := Time(layout, loc, june2024)
	if err != nil || newLayout(layout).check() != nil {
		return timeSubject{}, false
	}
	return timeSubject{newSubject(c), newTimeCodec(newLayout(layout), loc, june2024)}, true
}

// signedDigits finds where time.Parse might take a sign for a digit: it reads
// the year "-1" as 1999, and ".+25" as a fraction.
var signedDigits = regexp.MustCompile(`[-+]\d`)

// offsetAtLimit finds the 24 hours, 60 minutes or 60 seconds that time.Parse allows.
var offsetAtLimit = regexp.MustCompile(`[-+](24|\d\d:?(\d\d:?)?60)`)

func (s timeSubject) check(t *testing.T, text string) {
	t.Helper()
	l := s.inner
	got, err := s.Parse(text)
	general, generalErr := l.parseSlowly(text, latestYear)
	if (err == nil) != (generalErr == nil) || !got.Equal(general) || got.String() != general.String() {
		t.Fatalf("%q as %q = %v, %v; without fixed layouts %v, %v", text, l.text, got, err, general, generalErr)
	}
	if err == nil {
		if !s.whole.MatchString(text) {
			t.Fatalf("%q as %q does not match %s", text, l.text, s.Pattern())
		}
		if out, err := s.Append(nil, got); err == nil && !must(s.Parse(string(out))).Equal(got) {
			t.Fatalf("%v as %q is written %q", got, l.text, out)
		}
	}
	want, wantErr := time.ParseInLocation(l.text, text, l.zone.loc)
	if (err == nil) != (wantErr == nil) {
		if !s.mayDiffer(text, err) {
			t.Fatalf("%q as %q = %v, %v; want %v, %v", text, l.text, got, err, want, wantErr)
		}
		return
	}
	if err != nil || s.mayDiffer(text, nil) {
		return
	}
	if l.yearless {
		// Only the wall clock carries over from the year 0, and not across a gap in it.
		if !l.has(kindYearDay) && l.zone.loc == time.UTC && got.Format(time.StampNano) != want.Format(time.StampNano) {
			t.Fatalf("%q as %q = %v; want the clock of %v", text, l.text, got, want)
		}
	} else if !got.Equal(want) || got.Format("-070000") != want.Format("-070000") {
		t.Fatalf("%q as %q = %v; want %v", text, l.text, got, want)
	}
}

// mayDiffer reports whether text falls under a deliberate difference from
// time.Parse. err is what Parse returned.
func (s timeSubject) mayDiffer(text string, err error) bool {
	l := s.inner
	if l.has(kindZoneName) && (l.has(kindOffset) || !strings.Contains(text, "UTC") || strings.ContainsAny(text, "+-") || err != nil) {
		return true
	}
	if errors.Is(err, strconv.ErrRange) && strings.Contains(err.Error(), "zone offset") && offsetAtLimit.MatchString(text) {
		return true
	}
	if l.repeatsField() && errors.Is(err, strconv.ErrRange) {
		return true // of two days, time.Parse checks only the last
	}
	if l.yearless && l.has(kindYearDay) {
		return true // the year 0 is a leap year
	}
	if l.has(kindOffset) && strings.Contains(strings.ReplaceAll(text, ":", ""), "-000001") {
		return true // time.Parse takes this offset for none
	}
	offsets := 0
	for i, e := range l.elements {
		if e.kind == kindOffset {
			offsets++
		}
		switch {
		case offsets > 1, e.points == ":":
			return true
		case e.kind == kindSecond && impliedPoints(l.elements[i+1:]) == "" && l.elements[i+1].points == "":
			return true
		case e.text == "" && len(e.points) == 1:
			return true
		case e.kind == kindFraction && e.width > 9 && err != nil && !s.whole.MatchString(text):
			return true // time.Parse takes any byte for a tenth decimal
		case (e.text == "06" || e.kind == kindFraction) && err != nil && signedDigits.MatchString(text) && !s.whole.MatchString(text):
			return true
		}
	}
	return false
}

func randomLayout(r *rand.Rand) string {
	parts := []string{
		pick(r, "2006", "2006", "06", ""), pick(r, "01", "1", "Jan", "January"), pick(r, "02", "2", "_2", "02", "002", "__2"),
		pick(r, "", "", "Mon", "Monday"), pick(r, "15", "15", "3", "03"), pick(r, "04", "4"),
		pick(r, "05", "5") + pick(r, "", "", ".000", ",000000", ".999", ".0000000000", ":000"), pick(r, "", "", "PM", "pm"),
		pick(r, "", "", "MST", "-0700", "Z07:00", "-07", "Z070000", "-07:00:00"),
	}
	if r.IntN(2) == 0 {
		r.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	}
	var layout string
	for _, part := range parts {
		if part != "" && r.IntN(8) > 0 {
			layout += part + pick(r, "", "", " ", " ", "-", "/", ":", "T", ", ", ".", "  ", "_", "日")
		}
	}
	return layout
}

func TestTimeAgreesWithTimeParse(t *testing.T) {
	r := seeded()
	var layouts []string
	for _, c := range usualTimes {
		layouts = append(layouts, c.layout)
	}
	for range scale.Count(1000) {
		layouts = append(layouts, randomLayout(r))
	}
	checked := 0
	for _, layout := range layouts {
		s, ok := newTimeSubject(layout, pick(r, time.UTC, time.UTC, berlin))
		if !ok {
			continue
		}
		checked++
		for range 40 {
			v := time.Unix(pick(r, r.Int64N(4e9), minUnix+r.Int64N(maxUnix-minUnix)), r.Int64N(1000)*pick[int64](r, 0, 1, 1e3, 1e6))
			v = v.In(pick(r, time.UTC, berlin, time.FixedZone("", (r.IntN(100)-50)*900)))
			s.check(t, mutate(r, pick(r, v.Format(layout), string(s.inner.format(nil, v))), "0123569 .,:-+Zaj\x80"))
		}
	}
	if checked < len(layouts)/2 {
		t.Errorf("only %d of %d layouts were accepted", checked, len(layouts))
	}
}

func FuzzTime(f *testing.F) {
	for _, c := range usualTimes {
		f.Add(c.layout, c.text)
	}
	f.Add("0000-2-2T15:03:5Z07:00", "0000-0-1T00:00:01+00:30")
	f.Fuzz(func(t *testing.T, layout, text string) {
		if _, named := namedLayouts[layout]; named || len(layout) > 100 {
			t.Skip()
		}
		if s, ok := newTimeSubject(layout, time.UTC); ok {
			s.check(t, text)
		}
	})
}
