package logformat

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file turns the options of %d into a hole. A Java date pattern becomes a
// strftime layout, whose literal text, unlike that of a Go layout, can be anything.

// namedDates has the patterns that Log4j and Logback know by name. ISO8601 has
// a "T" in Log4j 2, and a space in Log4j 1 and Logback.
var namedDates = map[string][]string{
	"":                               {"yyyy-MM-dd HH:mm:ss,SSS"},
	"DEFAULT":                        {"yyyy-MM-dd HH:mm:ss,SSS"},
	"DEFAULT_MICROS":                 {"yyyy-MM-dd HH:mm:ss,nnnnnn"},
	"DEFAULT_NANOS":                  {"yyyy-MM-dd HH:mm:ss,nnnnnnnnn"},
	"DEFAULT_PERIOD":                 {"yyyy-MM-dd HH:mm:ss.SSS"},
	"ISO8601":                        {"yyyy-MM-dd HH:mm:ss,SSS", "yyyy-MM-dd'T'HH:mm:ss,SSS"},
	"STRICT":                         {"yyyy-MM-dd'T'HH:mm:ss,SSS"},
	"ISO8601_PERIOD":                 {"yyyy-MM-dd'T'HH:mm:ss.SSS"},
	"ISO8601_PERIOD_MICROS":          {"yyyy-MM-dd'T'HH:mm:ss.nnnnnn"},
	"ISO8601_BASIC":                  {"yyyyMMdd'T'HHmmss,SSS"},
	"ISO8601_BASIC_PERIOD":           {"yyyyMMdd'T'HHmmss.SSS"},
	"ISO8601_OFFSET_DATE_TIME_HH":    {"yyyy-MM-dd'T'HH:mm:ss,SSSX"},
	"ISO8601_OFFSET_DATE_TIME_HHMM":  {"yyyy-MM-dd'T'HH:mm:ss,SSSXX"},
	"ISO8601_OFFSET_DATE_TIME_HHCMM": {"yyyy-MM-dd'T'HH:mm:ss,SSSXXX"},
	"ABSOLUTE":                       {"HH:mm:ss,SSS"},
	"ABSOLUTE_MICROS":                {"HH:mm:ss,nnnnnn"},
	"ABSOLUTE_NANOS":                 {"HH:mm:ss,nnnnnnnnn"},
	"ABSOLUTE_PERIOD":                {"HH:mm:ss.SSS"},
	"COMPACT":                        {"yyyyMMddHHmmssSSS"},
	"DATE":                           {"dd MMM yyyy HH:mm:ss,SSS"},
	"DATE_PERIOD":                    {"dd MMM yyyy HH:mm:ss.SSS"},
}

// A dateField is what a run of letters in a date pattern stands for.
type dateField struct {
	directive string
	start     string // a loose pattern of its text; empty where a record's start need not be checked further
}

var dateFields = map[string]dateField{
	"yyyy": {"%Y", `\d{4}`}, "yyy": {"%Y", `\d{4}`}, "y": {"%Y", `\d{4}`}, "uuuu": {"%Y", `\d{4}`}, "yy": {"%y", `\d\d`},
	// Y is the year of the week, which is written by mistake.
	"YYYY": {"%Y", `\d{4}`}, "YY": {"%y", `\d\d`},
	"MM": {"%m", `\d\d`}, "M": {"%-m", `\d\d?`}, "MMM": {"%b", `\pL{3}`}, "MMMM": {"%B", `\pL+`},
	"dd": {"%d", `\d\d`}, "d": {"%-d", `\d\d?`}, "DDD": {"%j", `\d{3}`},
	"E": {"%a", `\pL{3}`}, "EE": {"%a", `\pL{3}`}, "EEE": {"%a", `\pL{3}`}, "EEEE": {"%A", `\pL+`},
	"HH": {"%H", `\d\d`}, "H": {"%-H", `\d\d?`}, "hh": {"%I", `\d\d`}, "h": {"%-I", `\d\d?`},
	"mm": {"%M", `\d\d`}, "m": {"%-M", `\d\d?`}, "ss": {"%S", ""}, "s": {"%-S", ""}, "a": {"%p", ""}, "aa": {"%p", ""},
	"SSS": {"%L", ""}, "SSSSSS": {"%6N", ""}, "SSSSSSSSS": {"%9N", ""}, "nnnnnn": {"%6N", ""}, "nnnnnnnnn": {"%9N", ""},
	"z": {"%Z", ""}, "zz": {"%Z", ""}, "zzz": {"%Z", ""},
	"Z": {"%z", ""}, "ZZ": {"%z", ""}, "ZZZ": {"%z", ""}, "XX": {"%z", ""}, "XXX": {"%:z", ""}, "xx": {"%z", ""}, "xxx": {"%:z", ""},
	"X": {hourOffset, ""}, "x": {hourOffset, ""},
}

// hourOffset stands for an offset that may lack its minutes. No one directive
// reads all of those: %z reads Z and +0530, and %Z reads +01.
const hourOffset = "%:::z"

// unixStart is the beginning of a time that is a number.
const unixStart = `\d{9}`

// joinDate returns the options for a %d that is about to be added. If it and the
// one before it are a date and a time of day, as in "%d{yyyy-MM-dd}|%d{HH:mm:ss}",
// that one is taken back, and the options are those of both.
func (l *patternLayout) joinDate(options []string) []string {
	i, between := len(l.pieces)-1, ""
	if i > 0 && l.pieces[i].literal != "" {
		i, between = i-1, l.pieces[i].literal
	}
	if i < 0 || len(l.pieces[i].date) == 0 || len(options) == 0 || strings.ContainsAny(between, "{}'\n") {
		return options
	}
	first, firstZone := splitDateOption(l.pieces[i].date[0])
	second, zone := splitDateOption(options[0])
	firstLayouts, _, firstErr := l.strftimeOf(first)
	layouts, _, err := l.strftimeOf(second)
	isSameZone := firstZone == zone && slices.Equal(l.pieces[i].date[1:], options[1:])
	if firstErr != nil || err != nil || !isSameZone || !areDateAndClock(firstLayouts[0], layouts[0]) {
		return options
	}
	l.pieces = l.pieces[:i]
	if between != "" {
		first += "'" + between + "'"
	}
	joined := strings.TrimSuffix(first+second+", "+zone, ", ")
	return append([]string{joined}, options[1:]...)
}

func (l *patternLayout) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(l.warnings, warning) {
		l.warnings = append(l.warnings, warning)
	}
}

// setZone takes in the zone of a %d: Logback's after a comma, or Log4j's in braces.
func (l *patternLayout) setZone(ofLogback, ofLog4j string) error {
	name := strings.TrimSpace(ofLogback + ofLog4j)
	if name == "" {
		return nil
	}
	zone := javaZone(name)
	if zone == nil {
		return fmt.Errorf("%q is not a time zone: write a name such as Europe/Berlin, or an offset such as GMT+02:00", name)
	}
	// Java's TimeZone knows an offset only after "GMT", and takes what it does not know for UTC.
	if offset := strings.TrimPrefix(name, "UTC"); strings.IndexAny(offset, "+-") == 0 {
		if ofLogback == "" {
			zone = time.UTC
		} else {
			l.warn("the zone %s is read as that offset, but Logback before 1.3 writes UTC for it: write GMT%s, or UTC for such a log", name, offset)
		}
	}
	if l.location != nil && l.location.String() != zone.String() {
		l.warn("the layout has the zones %s and %s, and the last is used for every time without an offset: add XXX to each date pattern", l.location, zone)
	}
	l.location = zone
	return nil
}

// timeConversion returns the conversion of %d{pattern}{zone}, or of Logback's %d{pattern, zone}.
func (l *patternLayout) timeConversion(options []string) (conversion, error) {
	options = append(slices.Clip(options), "", "")
	date, zone := splitDateOption(options[0])
	if err := l.setZone(zone, options[1]); err != nil {
		return conversion{}, err
	}
	c := conversion{name: "time", role: timeRole}
	if format, ok := map[string]string{"UNIX": "unix", "UNIX_MILLIS": "unixmilli"}[date]; ok {
		c.template, c.start = "{@:"+format+"}", unixStart
		return c, nil
	}
	spellings := namedDates[date]
	if spellings == nil {
		spellings = []string{date}
		// Logback takes what follows a bare comma for a zone, and so writes no fraction.
		if seconds, ok := strings.CutSuffix(options[0], ",SSS"); ok && !l.isLog4j1 {
			spellings = append(spellings, seconds)
		}
	}
	var holes, starts []string
	for _, spelling := range spellings {
		layouts, start, err := l.strftimeOf(spelling)
		if err != nil {
			return conversion{}, err
		}
		for _, layout := range layouts {
			holes = append(holes, "{@:"+layout+"}")
		}
		starts = slices.Compact(append(starts, start))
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

// strftimeOf returns the layouts for a Java date pattern, and a loose pattern of
// the time's beginning, which ends before the seconds.
func (l *patternLayout) strftimeOf(date string) (layouts []string, start string, err error) {
	layout, isStart := "", true
	for date != "" {
		var field dateField
		if isLetter(date[0]) {
			var letters string
			letters, date = span(date, date[:1])
			field = l.dateField(letters)
			if field.directive == "" {
				return nil, "", fmt.Errorf("%q in a date pattern cannot be read: log the time with the letters yyyy MM dd HH mm ss SSS XXX", letters)
			}
		} else {
			var literal string
			literal, date = cutDateLiteral(date)
			field = dateField{strings.ReplaceAll(literal, "%", "%%"), pattern.Quote(literal)}
		}
		layout += field.directive
		isStart = isStart && field.start != ""
		if isStart {
			start += field.start
		}
	}
	layouts = slices.Compact([]string{strings.ReplaceAll(layout, hourOffset, "%z"), strings.ReplaceAll(layout, hourOffset, "%Z")})
	return layouts, start, checkLayout(layouts[0])
}

// dateField returns what a run of one letter stands for, and warns if that is not sure.
func (l *patternLayout) dateField(letters string) dateField {
	// SimpleDateFormat has only milliseconds, and pads them as any number: 000250.
	zeros, isLongFraction := strings.CutSuffix(strings.ReplaceAll(letters, "S", "0"), "000")
	isLongFraction = isLongFraction && zeros != ""
	switch {
	case isLongFraction && l.isLog4j1:
		return dateField{directive: zeros + "%L"}
	case isLongFraction:
		l.warn("%s is read as a fraction of a second, but Log4j 1 and older versions of Log4j 2 and Logback write milliseconds after zeros: "+
			"log SSS, or for such a log write '%s'SSS", letters, zeros)
	case letters[0] == 'Y':
		l.warn("%s is the year of the week, so a time around New Year can be a year off: log %s", letters, strings.ToLower(letters))
	}
	return dateFields[letters]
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
