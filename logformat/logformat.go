// Package logformat translates the description of a log that a program already
// has into a tyre pattern: a format string from the configuration of nginx,
// Apache httpd, Log4j or Logback, or the header of a W3C or Zeek log.
//
//	t, err := logformat.Nginx(`log_format short '$remote_addr $status $request_time';`)
//	...
//	f, err := tyre.Literal[map[string]any](t.Pattern)
//
// Each value is a named mark with the format of its type, so one pattern fills a
// map or a struct. A value that the program can leave out is optional: its key
// is then missing from a map, and its field needs a pointer or a default. The
// elements of a list can be absent too. A slice of pointers keeps their places,
// and a map does not.
//
// What cannot be read reliably is refused, with an error that names it. A format
// in which only some lines can be misread is translated, and [NginxWarnings],
// [ApacheWarnings] and [Log4jWarnings] say where, and how to change it.
package logformat

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/tyre/tyre/convert"
)

// A Translation says how to read the records of a log.
type Translation struct {
	// Pattern matches one record. It is for [tyre.Literal].
	Pattern string

	// RecordStart matches the beginning of each record's first line. It is for
	// [tyre.RecordStart], and is empty if every record is one line.
	RecordStart string

	// Location is the zone of times that are written without one. It is for
	// [tyre.Location], and is nil if the description does not tell.
	Location *time.Location
}

// maxLength is many times the longest real format, and bounds the work that a
// damaged header can cause.
const maxLength = 32 << 10

// A result is a translation, and the warnings about the format that it came from.
type result struct {
	Translation
	warnings []string
}

// translateWith translates the text, and says in an error whose format it is.
func translateWith(translate func(string) (result, error), program, text string) (Translation, error) {
	if len(text) > maxLength {
		return Translation{}, fmt.Errorf("%s format: it is %d bytes long and the limit is %d: give the one directive or header alone", program, len(text), maxLength)
	}
	r, err := translate(text)
	if err != nil {
		return Translation{}, fmt.Errorf("%s format: %w", program, err)
	}
	return r.Translation, nil
}

// warningsOf returns the warnings about the text, and none if it is refused.
func warningsOf(translate func(string) (result, error), text string) []string {
	if len(text) > maxLength {
		return nil
	}
	r, _ := translate(text)
	return r.warnings
}

// A keySet hands out the names of the marks of one pattern. It counts how often
// each has been asked for.
type keySet map[string]int

// add returns the name for a value that the log calls name: "User-Agent" becomes
// user_agent, and then user_agent_2. Names differ in more than case and
// underscores, since those do not count when a name is matched to a field.
func (used keySet) add(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	base := strings.Join(words, "_")
	if strings.IndexFunc(base, unicode.IsLetter) != 0 {
		base = strings.TrimSuffix("field_"+base, "_")
	}
	key := base
	for used[fold(key)] > 0 {
		used[fold(base)]++
		key = base + "_" + strconv.Itoa(used[fold(base)])
	}
	used[fold(key)] = 1
	return key
}

func fold(key string) string { return strings.ToLower(strings.ReplaceAll(key, "_", "")) }

// named puts key into the marks of a template, in which @ stands for it:
// "{@:int}" becomes "{status:int}".
func named(template, key string) string {
	return strings.NewReplacer("{@", "{"+key, "(?<@", "(?<"+key).Replace(template)
}

// checkLayout says why a strftime layout cannot be the format of a hole, if so.
func checkLayout(layout string) error {
	if strings.ContainsAny(layout, "{}") || strings.Contains(layout, "(?<@") {
		return errors.New("move the brackets out of the time's layout")
	}
	_, err := convert.Time(layout, time.UTC, time.Time{})
	return err
}

// areDateAndClock reports whether one strftime layout has a day and no hour, and the other the reverse.
func areDateAndClock(a, b string) bool {
	has := func(layout, letters string) bool {
		elements := strings.Split(strings.ReplaceAll(layout, "%-", "%"), "%")[1:]
		return slices.ContainsFunc(elements, func(element string) bool { return strings.IndexAny(element, letters) == 0 })
	}
	const day, hour = "dejFD", "HIklTRr"
	return has(a, day) != has(a, hour) && has(a, day) == has(b, hour) && has(a, hour) == has(b, day)
}
