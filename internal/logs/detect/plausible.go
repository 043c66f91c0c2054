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

	// soundIfShared says that the doubt is gone once most records share the value,
	// as they share a host and not the first word of a message.
	soundIfShared bool
}

func (f finding) reason() string { return fmt.Sprintf(f.why, quote.Short(strings.Clone(f.value))) }

// isUnconvincing reports whether no other records can make this one speak for its format.
func (f finding) isUnconvincing() bool { return f.weight < tentative && !f.soundIfShared }

// inspect weighs a record, given its value and its text.
func inspect(record reflect.Value, text string) finding {
	switch record.Type() {
	case reflect.TypeFor[formats.Syslog3164]():
		return inspectSyslog(pointerTo[formats.Syslog3164](record), text)
	case reflect.TypeFor[formats.Logfmt]():
		return inspectLogfmt(pointerTo[formats.Logfmt](record).Pairs)
	case reflect.TypeFor[formats.ApacheAccess]():
		return inspectAccess(pointerTo[formats.ApacheAccess](record).Extra, text)
	}
	return finding{weight: sound}
}

// pointerTo copies a record only if it has no address, since it is called for each.
func pointerTo[T any](record reflect.Value) *T {
	if record.CanAddr() {
		return record.Addr().Interface().(*T)
	}
	value := record.Interface().(T)
	return &value
}

// A Trust says what vouches for a record's format, beside the record itself.
type Trust uint8

// The degrees of trust.
const (
	Alone    Trust = iota // the format is only the first that matches the line
	Detected              // from a sample of the file
	Named                 // by the user
)

// Check refuses a record of the named ready format that would be written with a wrong field.
func Check(name string, record reflect.Value, text string, trust Trust) error {
	if trust != Named {
		if found := inspect(record, text); found.weight == wrong || trust == Alone && found.isUnconvincing() {
			return fmt.Errorf("as %s, %s: if that is right, use -f %[1]s", name, found.reason())
		}
	}
	return CheckFraming(text)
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

// inspectSyslog weighs a header by the first rule that applies. Its names must be
// able to be names. Then what only syslog has settles it, even for a machine called
// "post" or "new". Without that, it goes by how much the first name is like a host's.
func inspectSyslog(h *formats.Syslog3164, text string) finding {
	classicTime := unicode.IsLetter(rune(text[0])) // "Mar  5 10:00:00", which little but syslog writes
	first, why := h.Host, "its host would be %s"
	if h.Host == "" {
		first, why = h.App, "its app would be %s"
	}
	switch {
	case hasImpossibleName(h, first):
		return finding{weight: wrong, why: why, value: first}
	case isSurelySyslog(h, first, classicTime):
		return finding{weight: sound}
	case logs.BeginsSentence(first), logs.IsLevel(first):
		return finding{weight: wrong, why: why, value: first}
	case strings.HasPrefix(strings.TrimLeft(h.Message, "- "), "last message repeated"):
		return finding{weight: sound}
	case first == "":
		return finding{weight: neutral, why: "all but the time would be the message %s", value: h.Message}
	case logs.IsLevel(h.App) && !classicTime: // "…Z worker-1 INFO: ready"
		return finding{weight: doubtful, why: "its app would be %s", value: h.App}
	case looksLikeHost(h.Host) && (h.App != "" || classicTime):
		return finding{weight: sound}
	case h.App != "": // "…Z gateway kernel: up", "…Z disk full: retrying" or "…Z main: ready"
		return finding{weight: tentative, why: why, value: first, soundIfShared: h.Host != ""}
	}
	// Only a word follows the time. It may be the first of the message.
	isCapitalized := logs.IsPlain(h.Host) && h.Host != strings.ToLower(h.Host)
	return finding{weight: doubtful, why: why, value: h.Host, soundIfShared: classicTime && !isCapitalized}
}

// hasImpossibleName reports whether the host, or else the first name of a header,
// is a level, the end of the time, or not spelled as a name is.
func hasImpossibleName(h *formats.Syslog3164, first string) bool {
	endsTime := h.Priority == nil && (logs.IsZone(first) || h.Host == "AM" || h.Host == "PM")
	isTwoColumns := h.Host == "" && strings.Contains(h.App, ") ") // "…Z In(166) Hostd[7]: ready"
	return logs.IsLevel(h.Host) || endsTime || !isHostSpelling(h.Host) || isTwoColumns
}

// isSurelySyslog reports whether a header has a PID, a priority, or syslog's own
// time and an app. A priority with no app does not excuse a host that begins a
// sentence, nor does the time excuse a verb.
func isSurelySyslog(h *formats.Syslog3164, first string, classicTime bool) bool {
	hasApp := h.App != ""
	return h.PID != nil || h.Priority != nil && (hasApp || !logs.BeginsSentence(h.Host)) || classicTime && hasApp && !logs.IsVerb(first)
}

var (
	// A host is a name or an address, or a chain of them such as syslog-ng's "src@web1/web1".
	isHostSpelling = logs.Form(`[\w.:%@/[:^ascii:]-]*|\(none\)`)
	looksLikeHost  = logs.Form(`localhost|.*[\d.:-].*`)

	// A key has a letter, and is no part of a time, a list or a sentence.
	isKeySpelling = logs.Form(`[\d._/@#$ -]*[A-Za-z[:^ascii:]][\w./@#$ [:^ascii:]-]*`)
)

func inspectLogfmt(pairs []formats.LogfmtPair) finding {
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

// inspectAccess finds a damaged combined line, which would pass for a common one
// with further columns.
func inspectAccess(extra, text string) finding {
	if strings.HasPrefix(extra, `"`) && strings.Contains(extra, `" "`) && !strings.HasSuffix(strings.TrimSuffix(text, extra), `" `) {
		return finding{weight: wrong, why: "its referer and agent would be the extra columns %s", value: extra}
	}
	return finding{weight: sound}
}
