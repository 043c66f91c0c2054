package logs

import (
	"path"
	"slices"
	"strings"
)

// This file has the words that detection and inference know.

// A wordSet holds words of lower-case ASCII, and finds them in any case.
type wordSet map[string]bool

func newWordSet(words string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(strings.ToLower(words)) {
		set[word] = true
	}
	return set
}

func (set wordSet) has(word string) bool {
	var lower [len("informational")]byte // the longest word of any set
	if len(word) > len(lower) {
		return false
	}
	for i := range len(word) {
		lower[i] = word[i] | ('a' - 'A')
	}
	return set[string(lower[:len(word)])]
}

var (
	months    = strings.Fields("January February March April May June July August September October November December")
	weekdays  = strings.Fields("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")
	timeWords = newWordSet(strings.Join(abbreviate(slices.Concat(months, weekdays)), " "))

	// zoneNames is a list because most words of three capitals after a time,
	// such as INF and GET, are not zones.
	zoneNames = strings.Fields(`UTC GMT WEST WET CEST CET MEST MET EEST EET BST IST IDT MSK MSD SAST WAT CAT EAT
		PKT WITA WIB WIT ICT SGT HKT PHT KST JST AWST ACST ACDT AEST AEDT NZST NZDT ChST
		HST HDT AKST AKDT PST PDT MST MDT CST CDT EST EDT AST ADT NST NDT BRST BRT ART CLST CLT COT`)

	levels = newWordSet(`trace debug verbose info information informational notice note warn warning error err severe
		critical crit alert emerg emergency fatal panic fine finer finest
		trc dbg vrb inf wrn war crt ftl trce dbug debg debu noti erro eror fata`)

	// These are levels too, but more often something else. They count in a column that has other levels.
	companionLevels = newWordSet(`log config success fail system detail hint statement context`)

	// Prose has these, and no header does.
	functionWords = newWordSet(`a an the this that there it is are was were has have be been not could cannot can will did
		at on in of to for from by with since until before after as and or`)

	// These begin many messages and name no machine.
	firstWords = newWordSet(`no all new unable got sent found hello done ready using begin end stop get post put delete patch options
		request response connection exception success successfully failure invalid unknown unexpected shutdown finish something some please`)
	verbs = newWordSet(`spawned exited stopped started failed killed loaded skipped finished`)

	sourceExtensions = newWordSet(`.c .cc .cpp .cs .go .h .java .js .kt .lua .php .py .rb .rs .scala .ts`)
	dataExtensions   = newWordSet(`.yaml .yml .json .toml .ini .cfg .conf .txt .csv .xml .html .log .zip .gz .pdf .png .jpg .com .org .net`)

	timeLabels    = newWordSet(`t ts time timestamp date datetime at`)
	levelLabels   = newWordSet(`level lvl loglevel severity sev priority pri`)
	messageLabels = newWordSet(`msg message`)
	textLabels    = newWordSet(`err error text reason`)
)

// Levels of one character. The signs are those of Redis.
const (
	levelLetters = "VTDINWEFCAdiwef"
	levelSigns   = "*#.-"
)

// IsLevel reports whether word is a known level, such as Info or DEBUG2.
func IsLevel(word string) bool { return levels.has(strings.TrimRight(word, "12345678")) }

// IsKnownLevel is IsLevel for a word that stands among levels, where LOG and HINT are known too.
func IsKnownLevel(word string) bool { return IsLevel(word) || companionLevels.has(word) }

// IsZone reports whether word is the abbreviation of a time zone.
func IsZone(word string) bool { return slices.Contains(zoneNames, word) }

// IsMessageLabel reports whether the text after label= is the message.
func IsMessageLabel(label string) bool { return messageLabels.has(lastPart(label)) }

// IsTextLabel reports whether the text after label= is likely to have spaces.
func IsTextLabel(label string) bool { return IsMessageLabel(label) || textLabels.has(label) }

// lastPart returns the level of log.level and of _level.
func lastPart(label string) string { return label[strings.LastIndexAny(label, "._-@")+1:] }

// BeginsSentence reports whether word is an English one that is no name.
func BeginsSentence(word string) bool {
	return functionWords.has(word) || firstWords.has(word) || IsVerb(word)
}

// IsVerb reports whether word is like "Listening" or "failed".
func IsVerb(word string) bool {
	const shortest = len("Added") // and not Fred or King
	hasEnding := len(word) >= shortest && (strings.HasSuffix(word, "ing") || strings.HasSuffix(word, "ed"))
	return verbs.has(word) || hasEnding && isUpper(word[0]) && IsPlain(word)
}

// IsSource reports whether s is a file and a line, as "cart.go:12" is, and not a host and a port.
func IsSource(s string) bool {
	file, line, _ := strings.Cut(strings.Replace(s, "(", ":", 1), ":")
	return sourceExtensions.has(path.Ext(file)) && strings.ContainsAny(line, digits)
}

// IsLogger reports whether s is a class or a module, as "shop.Cart" and
// "shop::cart" are, and not a host or a file.
func IsLogger(s string) bool {
	last := s[strings.LastIndexByte(s, '.')+1:]
	return isQualified(s) && !strings.Contains(s, "@") && (isUpper(last[0]) && !isCapitals(last) || strings.Contains(s, "::"))
}

// IsThread reports whether s is named as Java and Python name threads.
func IsThread(s string) bool {
	s = strings.ToLower(s)
	return s == "main" || !strings.Contains(s, "@") && (strings.Contains(s, "thread") || strings.Contains(s, "-exec-"))
}
