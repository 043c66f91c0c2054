package logformat

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/pattern"
)

// This file turns the options of %d into a hole. A Java date pattern becomes a
// strftime layout, whose literal text, unlike that of a Go layout, can be anything.

// namedDates has the patterns that Log4j and Logback know by name. ISO8601 has
// a "T" in Log4j 2, and a space in Log4j 1 and Logback.
var namedDates = map[string][]string{
	"":                               {"yyyy-MM-dd HH:mm:ss,SSS"},
	"DEFAULT":                        {"yyyy-MM-dd HH:mm:ss,SSS"},
	"DEFAULT_MICROS":                 {"yyyy-MM-dd HH:mm:ss,SSSSSS"},
	"DEFAULT_NANOS":                  {"yyyy-MM-dd HH:mm:ss,SSSSSSSSS"},
	"DEFAULT_PERIOD":                 {"yyyy-MM-dd HH:mm:ss.SSS"},
	"ISO8601":                        {"yyyy-MM-dd HH:mm:ss,SSS", "yyyy-MM-dd'T'HH:mm:ss,SSS"},
	"STRICT":                         {"yyyy-MM-dd'T'HH:mm:ss,SSS"},
	"ISO8601_PERIOD":                 {"yyyy-MM-dd'T'HH:mm:ss.SSS"},
	"ISO8601_PERIOD_MICROS":          {"yyyy-MM-dd'T'HH:mm:ss.SSSSSS"},
	"ISO8601_BASIC":                  {"yyyyMMdd'T'HHmmss,SSS"},
	"ISO8601_BASIC_PERIOD":           {"yyyyMMdd'T'HHmmss.SSS"},
	"ISO8601_OFFSET_DATE_TIME_HHMM":  {"yyyy-MM-dd'T'HH:mm:ss,SSSXX"},
	"ISO8601_OFFSET_DATE_TIME_HHCMM": {"yyyy-MM-dd'T'HH:mm:ss,SSSXXX"},
	"ABSOLUTE":                       {"HH:mm:ss,SSS"},
	"ABSOLUTE_MICROS":                {"HH:mm:ss,SSSSSS"},
	"ABSOLUTE_NANOS":                 {"HH:mm:ss,SSSSSSSSS"},
	"ABSOLUTE_PERIOD":                {"HH:mm:ss.SSS"},
	"COMPACT":                        {"yyyyMMddHHmmssSSS"},
	"DATE":                           {"dd MMM yyyy HH:mm:ss,SSS"},
	"DATE_PERIOD":                    {"dd MMM yyyy HH:mm:ss.SSS"},
}

// A dateField is what a run of letters in a date pattern stands for.
type dateField struct {
	directive string
	shape     string // a loose pattern of its text; empty where a record's start need not be checked further
}

var dateFields = map[string]dateField{
	"yyyy": {"%Y", `\d{4}`}, "yyy": {"%Y", `\d{4}`}, "y": {"%Y", `\d{4}`}, "uuuu": {"%Y", `\d{4}`}, "yy": {"%y", `\d\d`},
	// Y is the year of the week. It is written by mistake, and differs only around New Year.
	"YYYY": {"%Y", `\d{4}`}, "YY": {"%y", `\d\d`},
	"MM": {"%m", `\d\d`}, "M": {"%-m", `\d\d?`}, "MMM": {"%b", `\pL{3}`}, "MMMM": {"%B", `\pL+`},
	"dd": {"%d", `\d\d`}, "d": {"%-d", `\d\d?`}, "DDD": {"%j", `\d{3}`},
	"E": {"%a", `\pL{3}`}, "EE": {"%a", `\pL{3}`}, "EEE": {"%a", `\pL{3}`}, "EEEE": {"%A", `\pL+`},
	"HH": {"%H", `\d\d`}, "H": {"%-H", `\d\d?`}, "hh": {"%I", `\d\d`}, "h": {"%-I", `\d\d?`},
	"mm": {"%M", `\d\d`}, "m": {"%-M", `\d\d?`}, "ss": {"%S", ""}, "s": {"%-S", ""}, "a": {"%p", ""}, "aa": {"%p", ""},
	"SSS": {"%L", ""}, "SSSSSS": {"%6N", ""}, "SSSSSSSSS": {"%9N", ""}, "nnnnnn": {"%6N", ""}, "nnnnnnnnn": {"%9N", ""},
	"z": {"%Z", ""}, "zz": {"%Z", ""}, "zzz": {"%Z", ""},
	"Z": {"%z", ""}, "ZZ": {"%z", ""}, "ZZZ": {"%z", ""}, "XX": {"%z", ""}, "XXX": {"%:z", ""}, "xx": {"%z", ""}, "xxx": {"%:z", ""},
}

// timeConversion returns the conversion of %d{pattern}{zone}, or of Logback's %d{pattern, zone}.
func (l *layout) timeConversion(options []string) (conversion, error) {
	options = append(options, "", "")
	date, zone := splitDateOption(options[0])
	if zone = strings.TrimSpace(zone + options[1]); zone != "" {
		if l.location = javaZone(zone); l.location == nil {
			return conversion{}, fmt.Errorf("%q is not a time zone: write a name such as Europe/Berlin, or an offset such as GMT+02:00", zone)
		}
	}
	c := conversion{name: "time", role: timeRole}
	if format, ok := map[string]string{"UNIX": "unix", "UNIX_MILLIS": "unixmilli"}[date]; ok {
		c.template, c.start = "{@:"+format+"}", `\d{9}`
		return c, nil
	}
	spellings := namedDates[date]
	if spellings == nil {
		spellings = []string{date}
	}
	var holes, starts []string
	for _, spelling := range spellings {
		layout, start, err := strftimeOf(spelling)
		if err != nil {
			return conversion{}, err
		}
		holes, starts = append(holes, "{@:"+layout+"}"), append(starts, start)
	}
	c.template, c.start = anyOf(holes), anyOf(starts)
	return c, nil
}

func anyOf(patterns []string) string {
	if len(patterns) == 1 {
		return patterns[0]
	}
	return "(" + strings.Join(patterns, "|") + ")"
}

// splitDateOption separates Logback's zone from a date pattern. In Log4j a comma
// is part of the pattern, so only what looks like a zone counts as one.
func splitDateOption(option string) (date, zone string) {
	date = strings.TrimSpace(option)
	if i := strings.LastIndex(date, ","); i >= 0 {
		if last := strings.Trim(date[i+1:], ` "'`); javaZone(last) != nil {
			date, zone = strings.TrimSpace(date[:i]), last
		}
	}
	if len(date) > 1 && date[0] == '"' && date[len(date)-1] == '"' {
		date = date[1 : len(date)-1]
	}
	return date, zone
}

// javaZone returns the zone of a name such as Europe/Berlin or GMT+8, or nil.
func javaZone(name string) *time.Location {
	offset := strings.TrimPrefix(strings.TrimPrefix(name, "GMT"), "UTC")
	if len(offset) > 1 && (offset[0] == '+' || offset[0] == '-') {
		if hours, _ := span(offset[1:], digits); len(hours) == 1 {
			offset = offset[:1] + "0" + offset[1:]
		}
		for _, layout := range []string{"-07", "-07:00", "-0700"} {
			if t, err := time.Parse(layout, offset); err == nil {
				_, seconds := t.Zone()
				return time.FixedZone(name, seconds)
			}
		}
	}
	if zone, err := time.LoadLocation(name); err == nil && name != "" && name != "Local" {
		return zone
	}
	return nil
}

// strftimeOf returns the layout for a Java date pattern, and a loose pattern of
// the time's beginning, which ends before the seconds.
func strftimeOf(date string) (layout, start string, err error) {
	isStart := true
	for date != "" {
		var field dateField
		if isLetter(rune(date[0])) {
			var letters string
			letters, date = span(date, date[:1])
			if field = dateFields[letters]; field.directive == "" {
				return "", "", fmt.Errorf("%q in a date pattern cannot be read: log the time with the letters yyyy MM dd HH mm ss SSS XXX", letters)
			}
		} else {
			var literal string
			literal, date = cutDateLiteral(date)
			field = dateField{strings.ReplaceAll(literal, "%", "%%"), pattern.Quote(literal)}
		}
		layout += field.directive
		if isStart = isStart && field.shape != ""; isStart {
			start += field.shape
		}
	}
	return layout, start, checkLayout(layout)
}

// cutDateLiteral reads one character, or text in single quotes. Two of those are one.
func cutDateLiteral(date string) (literal, rest string) {
	if rest, ok := strings.CutPrefix(date, "''"); ok {
		return "'", rest
	}
	if date[0] == '\'' {
		literal, rest, _ = strings.Cut(date[1:], "'")
		return literal, rest
	}
	_, size := utf8.DecodeRuneInString(date)
	return date[:size], date[size:]
}
