package detect

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode"

	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/logs"
)

// This file tells whether a record that matches a loose format is really in it.
// Syslog fits `2024-03-05T10:00:00Z Listening on :8080`, but no host is called
// Listening. None of this applies to a format that the user has named.

// A weight is how much a record speaks for the format that it matches.
type weight uint8

const (
	wrong     weight = iota // a field cannot be what the format takes it for
	doubtful                // a field may well be something else
	neutral                 // nothing is wrong, but other formats look the same
	tentative               // it is probably right, if the sample bears it out
	sound
)

// A finding is what one record shows.
type finding struct {
	weight
	why   string // unless it is sound; it has a %s for the value
	value string

	// If steady is set, the doubt is gone once enough records share the value.
	steady bool
}

func (f finding) reason() string { return fmt.Sprintf(f.why, quote.Short(strings.Clone(f.value))) }

// An inspector weighs a record, given its value and its text.
type inspector func(record reflect.Value, text string) finding

func (f *Format) inspector() inspector {
	switch f.Record {
	case reflect.TypeFor[formats.Logfmt]():
		return inspectLogfmt
	case reflect.TypeFor[formats.ApacheAccess]():
		return inspectAccess
	case reflect.TypeFor[formats.Syslog3164]():
		host, app, pid, priority, message := f.field("Host"), f.field("App"), f.field("PID"), f.field("Priority"), f.field("Message")
		return func(r reflect.Value, text string) finding {
			return syslogHeader{
				host: r.FieldByIndex(host).String(), app: r.FieldByIndex(app).String(), message: r.FieldByIndex(message).String(),
				hasPID: !r.FieldByIndex(pid).IsNil(), hasPriority: !r.FieldByIndex(priority).IsNil(),
				classicTime: unicode.IsLetter(rune(text[0])),
			}.inspect()
		}
	}
	return nil
}

// A Checker refuses a record that would be written with a wrong field. It may be nil, for none.
type Checker func(record reflect.Value, text string) error

// A Trust says what vouches for a record's format, beside the record itself.
type Trust uint8

// The degrees of trust.
const (
	Alone    Trust = iota // the format is only the first that matches the line
	Detected              // from a sample of the file
	Named                 // by the user
)

// NewChecker returns the check for the records of a ready format, given its name and their type.
func NewChecker(name string, record reflect.Type, trust Trust) Checker {
	f := Format{Record: record}
	inspect := f.inspector()
	if trust == Named || inspect == nil {
		if f.field("Priority") == nil {
			return nil
		}
		return func(_ reflect.Value, text string) error { return CheckFraming(text) }
	}
	return func(record reflect.Value, text string) error {
		found := inspect(record, text)
		if found.weight == wrong || trust == Alone && found.weight < tentative && !found.steady {
			return fmt.Errorf("as %s, %s: if that is right, use -f %[1]s", name, found.reason())
		}
		return CheckFraming(text)
	}
}

var errFraming = errors.New("several syslog messages are on this line, each after its length (the octet counting of RFC 6587): put each on a line of its own")

// CheckFraming finds `9 <13>first10 <13>second`, whose second message would
// become a part of the first.
func CheckFraming(text string) error {
	if n, rest, ok := cutOctetCount(text); ok && n < len(rest) {
		if _, _, ok := cutOctetCount(rest[n:]); ok {
			return errFraming
		}
	}
	return nil
}

func cutOctetCount(text string) (n int, message string, ok bool) {
	const longest = len("1000000 <")
	digits, _, found := strings.Cut(text[:min(len(text), longest)], " <")
	if !found {
		return 0, "", false
	}
	n, err := strconv.Atoi(digits)
	return n, text[len(digits)+1:], err == nil && n > 0
}

// A syslogHeader is what syslog-3164 has found before a message.
type syslogHeader struct {
	host, app, message  string
	hasPID, hasPriority bool
	classicTime         bool // "Mar  5 10:00:00", which little but syslog writes
}

// inspect weighs the header by the first rule that applies: its names must be
// able to be names, and then something must speak for syslog.
func (h syslogHeader) inspect() finding {
	first, why := h.host, "its host would be %s"
	if h.host == "" {
		first, why = h.app, "its app would be %s"
	}
	// A machine may be called "post" or "new", but then the rest must leave no doubt.
	isSure := h.hasPID || h.hasPriority && (h.app != "" || !logs.BeginsSentence(h.host))
	isUsual := h.classicTime && h.app != "" && !logs.IsVerb(first)
	isZone := !h.hasPriority && (logs.IsZone(first) || h.host == "AM" || h.host == "PM")
	hasLevelAsApp := logs.IsLevel(h.app) && !h.classicTime // "…Z worker-1 INFO: ready"
	switch {
	case logs.IsLevel(h.host), isZone, !isHostSpelling(h.host), h.host == "" && strings.Contains(h.app, ") "): // "…Z In(166) Hostd[7]: ready"
		return finding{weight: wrong, why: why, value: first}
	case isSure, isUsual, h.host == "" && strings.HasPrefix(strings.TrimLeft(h.message, "- "), "last message repeated"):
		return finding{weight: sound}
	case logs.BeginsSentence(first), logs.IsLevel(first):
		return finding{weight: wrong, why: why, value: first}
	case first == "":
		return finding{weight: neutral, why: "all but the time would be the message %s", value: h.message}
	case hasLevelAsApp:
		return finding{weight: doubtful, why: "its app would be %s", value: h.app}
	case looksLikeHost(h.host) && (h.app != "" || h.classicTime), strings.HasPrefix(h.message, "last message repeated"):
		return finding{weight: sound}
	case h.app != "": // "…Z gateway kernel: up", "…Z disk full: retrying" or "…Z main: ready"
		return finding{weight: tentative, why: why, value: first, steady: h.host != ""}
	}
	// Only a word follows the time. It may be the first of the message.
	isCapitalized := logs.IsPlain(h.host) && h.host != strings.ToLower(h.host)
	return finding{weight: doubtful, why: why, value: h.host, steady: h.classicTime && !isCapitalized}
}

// isHostSpelling reports whether s has only the characters of a name or an
// address, or of a chain of them such as syslog-ng's "src@web1/web1".
func isHostSpelling(s string) bool {
	return s == "(none)" || !strings.ContainsFunc(s, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(".-_:%@/", r)
	})
}

func looksLikeHost(s string) bool { return s == "localhost" || strings.ContainsAny(s, "0123456789.-:") }

func inspectLogfmt(record reflect.Value, _ string) finding {
	pairs := record.Field(0).Interface().([]formats.LogfmtPair)
	var lone, separated []string
	for i, pair := range pairs {
		switch {
		case !isKeySpelling(pair.Key) && (i == 0 || bool(pair.Lone)):
			return finding{weight: wrong, why: "it would have the key %s", value: pair.Key}
		case bool(pair.Lone) && i > 0 && logs.IsTextLabel(pairs[i-1].Key): // msg=disk is full
			return finding{weight: wrong, why: "the word %s of its message would be a key", value: pair.Key}
		case bool(pair.Lone):
			lone = append(lone, pair.Key)
		case strings.HasSuffix(pair.Value, ",") || strings.HasSuffix(pair.Value, ";"):
			separated = append(separated, pair.Value)
		}
	}
	switch first := pairs[0].Value; {
	case 2*len(separated) >= len(pairs): // a=1, b=2
		return finding{weight: doubtful, why: "it would have the value %s", value: separated[0]}
	case len(pairs) == 1 && strings.Contains(strings.TrimRight(first, "="), "=") && !strings.Contains(first, " "): // a=1&b=2
		return finding{weight: doubtful, why: "its one value would be %s", value: first}
	case 2*len(lone) > len(pairs): // x=1 is wrong
		return finding{weight: doubtful, why: "the word %s would be a key", value: lone[0]}
	}
	return finding{weight: sound}
}

// isKeySpelling reports whether s could be a name, and is no part of a time, a
// list or a sentence.
func isKeySpelling(s string) bool {
	isForeign := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._-/@#$ ", r)
	}
	return !strings.ContainsFunc(s, isForeign) && strings.ContainsFunc(s, unicode.IsLetter)
}

// inspectAccess finds a damaged combined line, which would pass for a common one
// with further columns.
func inspectAccess(record reflect.Value, text string) finding {
	extra := record.FieldByName("Extra").String()
	if strings.HasPrefix(extra, `"`) && strings.Contains(extra, `" "`) && !strings.HasSuffix(strings.TrimSuffix(text, extra), `" `) {
		return finding{weight: wrong, why: "its referer and agent would be the extra columns %s", value: extra}
	}
	return finding{weight: sound}
}
