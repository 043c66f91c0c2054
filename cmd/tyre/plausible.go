package main

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/base/quote"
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

func (f finding) refusal(name string) error {
	return fmt.Errorf("as %s, %s: if that is right, use -f %[1]s", name, f.reason())
}

// An inspector weighs a record, given its value and its text.
type inspector func(record reflect.Value, text string) finding

// inspector returns nil for a format whose match is evidence enough.
func (f *format) inspector() inspector {
	switch {
	case f.record == reflect.TypeFor[formats.Logfmt]():
		return inspectLogfmt
	case f.record == reflect.TypeFor[formats.Syslog3164]():
		host, app, pid, priority, message := f.field("Host"), f.field("App"), f.field("PID"), f.field("Priority"), f.field("Message")
		return func(r reflect.Value, text string) finding {
			return syslogHeader{
				host: r.FieldByIndex(host).String(), app: r.FieldByIndex(app).String(), message: r.FieldByIndex(message).String(),
				hasPID: !r.FieldByIndex(pid).IsNil(), hasPriority: !r.FieldByIndex(priority).IsNil(),
				classicTime: unicode.IsLetter(rune(text[0])),
			}.inspect()
		}
	case f.record == reflect.TypeFor[formats.ApacheAccess]():
		return inspectAccess
	case f.record == reflect.TypeFor[formats.GoBench]():
		return inspectGoBench
	case f.record == reflect.TypeFor[formats.GoLog]():
		level, message := f.field("Level"), f.field("Message")
		return func(r reflect.Value, _ string) finding {
			return inspectGoLog(r.FieldByIndex(message).String(), !r.FieldByIndex(level).IsZero())
		}
	case f.field("Message") != nil && (f.field("Logger") != nil || f.field("Thread") != nil):
		logger, message := f.field("Logger"), f.field("Message")
		return func(r reflect.Value, _ string) finding {
			// A logger called "main" may as well be the thread.
			hasLogger := logger != nil && !r.FieldByIndex(logger).IsZero() && r.FieldByIndex(logger).String() != "main"
			return inspectMessage(r.FieldByIndex(message).String(), hasLogger)
		}
	}
	return nil
}

// field returns the index of a field in the records of a ready format, or nil.
func (f *format) field(name string) []int {
	if f.name == "" || f.record == nil {
		return nil
	}
	field, _ := f.record.FieldByName(name)
	return field.Index
}

// A checker refuses a record that would be written with a wrong field.
type checker func(record reflect.Value, text string) error

// checker returns nil if every match is to be believed.
func (f *format) checker() checker {
	if f.members != nil {
		return mixedChecker(f.members)
	}
	var inspect inspector
	if f.guessed {
		inspect = f.inspector()
	}
	if inspect == nil && f.field("Priority") == nil {
		return nil
	}
	return func(record reflect.Value, text string) error {
		if err := checkFraming(text); err != nil || inspect == nil {
			return err
		}
		if found := inspect(record, text); found.weight == wrong {
			return found.refusal(f.name)
		}
		return nil
	}
}

var errFraming = errors.New("several syslog messages are on this line, each after its length (the octet counting of RFC 6587): put each on a line of its own")

// checkFraming finds `9 <13>first10 <13>second`, whose second message would
// become a part of the first.
func checkFraming(text string) error {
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

func (h syslogHeader) inspect() finding {
	const asHost, asApp = "its host would be %s", "its app would be %s"
	switch {
	case isLevel(h.host), !isHostSpelling(h.host), isZone(h.host) && !h.hasPriority:
		return finding{weight: wrong, why: asHost, value: h.host}
	case h.host == "" && strings.Contains(h.app, ") "): // "…Z In(166) Hostd[7]: ready"
		return finding{weight: wrong, why: asApp, value: h.app}
	case h.hasPID, h.hasPriority && h.app != "":
		return finding{weight: sound}
	case h.classicTime && h.app != "" && !isVerb(cmp.Or(h.host, h.app)): // a machine may be called "post" or "new"
		return finding{weight: sound}
	case opensMessage(h.host):
		return finding{weight: wrong, why: asHost, value: h.host}
	case h.hasPriority, strings.HasPrefix(strings.TrimLeft(h.message, "- "), "last message repeated"):
		return finding{weight: sound}
	case h.host == "" && (isLevel(h.app) || opensMessage(h.app)):
		return finding{weight: wrong, why: asApp, value: h.app}
	case isLevel(h.app) && !h.classicTime: // "…Z worker-1 INFO: ready"
		return finding{weight: doubtful, why: asApp, value: h.app}
	case h.host == "" && h.app == "":
		return finding{weight: neutral, why: "all but the time would be the message %s", value: h.message}
	case h.host == "": // "…Z main: ready"
		return finding{weight: tentative, why: asApp, value: h.app}
	case h.app != "" && looksLikeHost(h.host):
		return finding{weight: sound}
	case h.app != "": // "…Z gateway kernel: up", or "…Z disk full: retrying"
		return finding{weight: tentative, why: asHost, value: h.host, steady: true}
	case h.classicTime && looksLikeHost(h.host):
		return finding{weight: sound}
	}
	// Only a word follows the time. It may be the first of the message.
	return finding{weight: doubtful, why: asHost, value: h.host, steady: h.classicTime && !isCapitalized(h.host)}
}

// isHostSpelling reports whether s has only the characters of a name or an
// address, or of a chain of them such as syslog-ng's "src@web1/web1".
func isHostSpelling(s string) bool {
	return s == "(none)" || !strings.ContainsFunc(s, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(".-_:%@/", r)
	})
}

func looksLikeHost(s string) bool { return s == "localhost" || strings.ContainsAny(s, "0123456789.-:") }

func isCapitalized(s string) bool {
	return len(s) > 1 && unicode.IsUpper(rune(s[0])) && !strings.ContainsFunc(s[1:], func(r rune) bool { return !unicode.IsLower(r) })
}

// A wordSet holds words of lower-case ASCII, and finds them in any case.
type wordSet map[string]bool

func newWordSet(words string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

func (set wordSet) has(word string) bool {
	var lower [16]byte // longer than any word of a set
	if len(word) > len(lower) {
		return false
	}
	for i := range len(word) {
		lower[i] = word[i] | ('a' - 'A')
	}
	return set[string(lower[:len(word)])]
}

var (
	levels = newWordSet(`trace debug dbg verbose fine finer finest info inf information informational notice note
		warn wrn warning error err severe crit critical alert emerg emergency fatal ftl panic`)
	zones = newWordSet(`utc gmt cet cest eet eest wet west bst msk ist jst kst cst cdt est edt mst mdt pst pdt aest aedt am pm`)

	// These begin many messages and name no machine.
	firstWords = newWordSet(`a an the this that there it no not all new could cannot can unable will did got sent found
		hello done ready using begin end stop get post put delete patch options request response connection
		exception success successfully failure invalid unknown unexpected shutdown finish something some please`)

	verbs = newWordSet(`spawned exited stopped started failed killed loaded skipped finished`)

	// These keys hold free text.
	textKeys = newWordSet(`msg message err error text reason`)
)

func isLevel(s string) bool { return levels.has(s) }

func isZone(s string) bool { return zones.has(s) && s == strings.ToUpper(s) }

// opensMessage reports whether s is an English word that is no name.
func opensMessage(s string) bool { return firstWords.has(s) || isVerb(s) }

// isVerb reports whether s is like "Listening" or "failed".
func isVerb(s string) bool {
	const shortest = len("Added") // and not Fred or King
	hasEnding := len(s) >= shortest && (strings.HasSuffix(s, "ing") || strings.HasSuffix(s, "ed"))
	return verbs.has(s) || hasEnding && isCapitalized(s)
}

func inspectLogfmt(record reflect.Value, _ string) finding {
	pairs := record.Field(0).Interface().([]formats.LogfmtPair)
	lone, separated := 0, 0
	for i, pair := range pairs {
		switch {
		case !isKeySpelling(pair.Key) && (i == 0 || bool(pair.Lone)):
			return finding{weight: wrong, why: "it would have the key %s", value: pair.Key}
		case bool(pair.Lone) && i > 0 && textKeys.has(pairs[i-1].Key): // msg=disk is full
			return finding{weight: wrong, why: "the word %s of its message would be a key", value: pair.Key}
		case bool(pair.Lone):
			lone++
		case strings.HasSuffix(pair.Value, ",") || strings.HasSuffix(pair.Value, ";"):
			separated++
		}
	}
	switch first := pairs[0]; {
	case 2*separated >= len(pairs): // a=1, b=2
		i := slices.IndexFunc(pairs, func(p formats.LogfmtPair) bool {
			return strings.HasSuffix(p.Value, ",") || strings.HasSuffix(p.Value, ";")
		})
		return finding{weight: doubtful, why: "it would have the value %s", value: pairs[i].Value}
	case len(pairs) == 1 && strings.Contains(strings.TrimRight(first.Value, "="), "=") && !strings.Contains(first.Value, " "): // a=1&b=2
		return finding{weight: doubtful, why: "its one value would be %s", value: first.Value}
	case 2*lone > len(pairs): // x=1 is wrong
		i := slices.IndexFunc(pairs, func(p formats.LogfmtPair) bool { return bool(p.Lone) })
		return finding{weight: doubtful, why: "the word %s would be a key", value: pairs[i].Key}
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

// inspectGoBench does not count a line such as "note: restarted" as evidence.
func inspectGoBench(record reflect.Value, _ string) finding {
	if key := record.FieldByName("Key").String(); key == "note" || key == "os" || key == "mem" || key == "commit" {
		return finding{weight: neutral, why: "there is only the key %s, and no benchmark", value: key}
	}
	return finding{weight: sound}
}

// inspectMessage finds the rest of a header that the format does not know, as
// in "| c.e.Cart | stock is low" or "4127 [main] stock is low".
func inspectMessage(message string, hasLogger bool) finding {
	first, rest, more := strings.Cut(message, " ")
	isSeparator := first != "" && strings.Trim(first, "|-:") == ""
	isAside := strings.Trim(first, "0123456789") == "" || strings.HasPrefix(first, "(") && strings.HasSuffix(first, ")")
	isColumn := strings.HasPrefix(first, "|") || isSourcePlace(first) || isClassName(first) || isAside && strings.IndexAny(rest, "[-|") == 0
	if more && (isSeparator || (isColumn || first == "MainThread") && !hasLogger) {
		return finding{weight: tentative, why: restOfHeader, value: first}
	}
	for word, rest := range leadingWords(message) {
		if !strings.HasPrefix(rest, "- ") && !strings.HasPrefix(rest, ": ") {
			continue
		}
		// "(Cart.java:add(12)) - text", "ana c.e.Cart - text", "c.e.Cart.add(12) : text"
		name, _, _ := strings.Cut(word, "(")
		isCaller := strings.HasPrefix(word, "(") && isSourcePlace(word)
		if isCaller || !hasLogger && (isClassName(name) || isMethodName(name)) {
			return finding{weight: tentative, why: restOfHeader, value: word}
		}
	}
	return finding{weight: sound}
}

const restOfHeader = "its message would have %s, which looks like a part of the header"

// inspectGoLog finds the other logs that have Go's time, and then a header of
// their own: "cart.go:12:Add() [I] text", "shopd: ERROR: text".
func inspectGoLog(message string, hasLevel bool) finding {
	if hasLevel {
		return finding{weight: sound}
	}
	for word := range leadingWords(message) {
		name := strings.Trim(word, "[]:")
		isLetter := len(name) == 1 && word[0] == '[' && strings.Contains("TDIWEF", name)
		if isLetter || isLevel(name) && name != word && (word[0] == '[' || name == strings.ToUpper(name)) {
			return finding{weight: tentative, why: restOfHeader, value: word}
		}
	}
	return finding{weight: sound}
}

// leadingWords yields as many words of a message as could be columns of a
// header, each with the text after it.
func leadingWords(message string) iter.Seq2[string, string] {
	const most = 4
	return func(yield func(word, rest string) bool) {
		for range most {
			word, rest, more := strings.Cut(message, " ")
			message = strings.TrimLeft(rest, " ")
			if !more || !yield(word, message) {
				return
			}
		}
	}
}

// isMethodName reports whether s is like "c.e.Cart.add".
func isMethodName(s string) bool { return isClassName(s[:max(strings.LastIndexByte(s, '.'), 0)]) }

// isClassName reports whether s is like "c.e.Cart" or "[com.example.Cart]".
func isClassName(s string) bool {
	s = strings.Trim(s, "()[]")
	last := strings.LastIndexByte(s, '.') + 1
	isForeign := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._$", r)
	}
	return strings.Count(s, ".") >= 2 && last < len(s) && unicode.IsUpper(rune(s[last])) && !strings.ContainsFunc(s, isForeign)
}

// isSourcePlace reports whether s is like "cart.py:12", "(Cart.java:12)" or "(Cart.java:add(12))".
func isSourcePlace(s string) bool {
	file, line, _ := strings.Cut(strings.Trim(s, "()[]:"), ":")
	_, err := strconv.Atoi(line[strings.LastIndexByte(line, '(')+1:])
	dot := strings.LastIndexByte(file, '.')
	return err == nil && dot > 0 && slices.Contains([]string{"py", "java", "go", "scala", "kt", "c", "cc", "cpp", "rb", "js", "rs"}, file[dot+1:])
}
