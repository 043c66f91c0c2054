package logs

import (
	"fmt"
	"slices"
	"strings"
)

// This file finds the lines that open a record.

const (
	maxTimeOffset      = 256 // how far into a line a time is looked for
	maxCellsBeforeTime = 8   // an access log behind proxies has about six
)

// OpensRecord reports whether a line begins a record in whatever log it is
// found. No line of a stack trace or a query does.
func OpensRecord(text string) bool {
	if text == "" || text[0] == '\t' {
		return false
	}
	return opensWithoutTime(text) || IsJSONRecord(text) || newLine(0, text).certain
}

// opensWithoutTime knows the headers that begin with a level and leave no
// doubt: Python's "INFO:cart:", Uvicorn's "INFO:     " and logfmt's "level=".
// A message may well go on with "ERROR: no such table".
func opensWithoutTime(text string) bool {
	level, rest, _ := strings.Cut(text[:min(len(text), maxTimeOffset)], ":")
	name, _, isNamed := strings.Cut(rest, ":")
	isPadded := len(level)+countSpaces(rest) == len("CRITICAL ")
	isHeader := isPadded || isNamed && name != "" && !strings.Contains(name, " ")
	return isHeader && IsLevel(level) && isCapitals(level) || strings.HasPrefix(text, "level=")
}

// IsJSONRecord reports whether a line is an object whose first key is the time or the level.
func IsJSONRecord(text string) bool {
	rest, isObject := strings.CutPrefix(text, `{"`)
	key, _, _ := strings.Cut(rest, `":`)
	return isObject && (timeLabels.has(lastPart(key)) || levelLabels.has(key))
}

// AfterTime returns what follows the time of a line, if it has one outside prose.
func AfterTime(text string) (rest string, found bool) {
	l := newLine(0, text)
	return text[l.time.end:], !l.time.isEmpty()
}

// newLine finds the first time of a line, unless that is in prose, and cuts the cells.
func newLine(index int, text string) *Line {
	l := &Line{Index: index, Text: text}
	letters := count(text, isLetter)
	for i := 0; i < min(len(text), maxTimeOffset) && l.time.isEmpty(); i++ {
		isApart := i == 0 || isOneOf(text[i-1], " \t|,;:=#*@'"+openers) || i == 1 && isOneOf(text[0], levelLetters) // I0305 10:00:00
		if !isApart && i != letters {
			continue
		}
		if found := readingsOf(text[i:]); len(found) > 0 && (isApart || strings.HasPrefix(found[0].date, "2006")) { // raft2024/03/05
			l.time = span{i, i + found[0].n}
		}
	}
	l.cut()
	if l.time.isEmpty() {
		return l
	}
	before := l.Cells[:l.Find(Time)]
	isInBody := slices.ContainsFunc(before, func(c Cell) bool { return c.staysOpen() && (strings.Contains(c.Value, `"`) || IsProse(c.Value)) })
	lead := strings.TrimRight(text[:l.time.start], " ")
	isAssigned := strings.HasSuffix(lead, "'") || strings.HasSuffix(lead, "=") && !strings.HasSuffix(lead, "==") && l.Cells[len(before)].Label == ""
	if proseStart(before) < len(before) || isInBody || isAssigned || text[0] == '\t' {
		l.time = span{}
		l.cut()
		return l
	}
	l.certain = l.hasCertainTime()
	return l
}

// hasCertainTime reports whether the time stands where only a header has one.
func (l *Line) hasCertainTime() bool {
	i := l.Find(Time)
	stamp, before, after := l.Cells[i], l.Cells[:i], l.Cells[i+1:]
	parts := readingsOf(l.Text[l.time.start:])[0].parts
	switch {
	case parts&(Clock|Epoch) == 0, stamp.Label != "" && !timeLabels.has(lastPart(stamp.Label)):
		return false
	case l.Text[0] == ' ': // a list of times is indented, and so are the records of a few programs
		return i == 0 && len(after) > 0 && IsLevel(after[0].Value)
	case i == 0:
		return len(after) > 0 || parts != Epoch
	case len(after) == 0, i > maxCellsBeforeTime: // Started 2024-03-05 10:00:00
		return false
	}
	last := before[i-1]
	isTheValue := last.endsInColon() && strings.HasSuffix(last.Suffix, " ") && !IsLevel(last.Value) && !IsNumber(last.Value) // Date: Tue, 05 Mar
	isQuoted := strings.Contains(stamp.Prefix, `"`) && stamp.Label == ""
	words := len(filter(before, func(c Cell) bool { return c.isPlain() && !IsLevel(c.Value) && len(c.Value) > 1 }))
	isBracketed := strings.Contains(stamp.Prefix, "[")
	afterWords := words > 1 || words > 0 && (parts == Epoch || stamp.Label != "")
	return !isTheValue && !isQuoted && (isBracketed || !afterWords)
}

// findFamily returns what the lines of one layout have in common before their
// levels are known, or "" for a line that may be anything.
func (l *Line) findFamily() string {
	if i := l.Find(Time); !l.time.isEmpty() {
		date, _, _ := strings.Cut(strings.Join(strings.Fields(l.Cells[i].Value), " "), ":")
		punctuation := filter([]byte(date), func(c byte) bool { return !isAlphanumeric(c) })
		return fmt.Sprint(min(i, 1), l.Cells[max(i-1, 0)].Mark(), l.Cells[i].shape(), string(punctuation))
	}
	first := l.Cells[0]
	switch {
	case l.hasStressedLevel():
		return withLevel
	case first.isBare() && (IsPlain(first.Value) || IsPunctuation(first.Value)), len(l.Cells) == 1:
		return ""
	}
	return first.shape()
}

func (l *Line) place() string { return fmt.Sprint(l.family, l.Find(Time)) }

// withLevel is the family of the lines that have a level and no time.
const withLevel = "level"

// findOpeners returns the lines that open a record. Those with a certain time
// do, and any that has its time in the same place. Lines of another kind, such
// as "# Time: …" or "[INFO] …", do if the log is evidently made of them: they
// come first, and are more. So no dump outvotes the records around it.
func findOpeners(texts []string) []*Line {
	var certain, others []*Line
	places := map[string]bool{} // of the certain times
	unindented := 0
	for i, text := range texts {
		l := newLine(i, strings.TrimRight(text, " "))
		l.family = l.findFamily()
		if !isSpace(text[0]) {
			unindented++
		}
		switch {
		case l.certain || opensWithoutTime(text):
			certain = append(certain, l)
			places[l.place()] = !l.time.isEmpty()
		case !isSpace(text[0]) || !l.time.isEmpty():
			others = append(others, l)
		}
	}
	openers := slices.Clone(certain)
	for _, kind := range groupBy(others, func(l *Line) string { return l.family }) {
		first, last := kind[0], kind[len(kind)-1]
		hasTime := !first.time.isEmpty()
		isCommon := hasTime && first.Index <= MaxBanner || first.family == withLevel || 2*len(kind) > unindented
		leads := len(openers) == 0
		if !leads && len(certain) > 0 {
			isBanner := last.Index < min(certain[0].Index, MaxBanner)
			leads = first.Index < certain[0].Index && len(kind) > len(certain) && !isBanner
		}
		if first.family != "" && isCommon && leads {
			openers = append(openers, kind...)
		} else {
			openers = append(openers, filter(kind, func(l *Line) bool { return places[l.place()] })...)
		}
	}
	slices.SortFunc(openers, func(a, b *Line) int { return a.Index - b.Index })
	settleEndings(openers)
	return openers
}

// settleEndings gives back what only seems to end a time, as the year does in
// "Mar 5 10:00:00 2000 files were read", and the fraction in "10:00:00,200,GET".
func settleEndings(lines []*Line) {
	lines = filter(lines, func(l *Line) bool { return !l.time.isEmpty() })
	hasYear := func(l *Line) bool { return endsInNumber(l.Text[:l.time.end], " 2006") }
	hasMillis := func(l *Line) bool { return endsInNumber(l.Text[:l.time.end], ",000") }
	hasLeadingZero := func(l *Line) bool { return hasMillis(l) && l.Text[l.time.end-len("000")] == '0' }
	yearsAreUsual, millisAreSure := Most(lines, hasYear), all(lines, hasMillis) && slices.ContainsFunc(lines, hasLeadingZero)
	for _, l := range lines {
		switch {
		case hasYear(l) && !yearsAreUsual && !isWeekday(l.Text[l.time.start:]):
			l.time.end -= len(" 2006")
		case hasMillis(l) && !millisAreSure && strings.HasPrefix(l.Text[l.time.end:], ","):
			l.time.end -= len(",000")
		default:
			continue
		}
		l.cut()
	}
}

// endsInNumber reports whether s ends in a clock, and then the sign and as many digits as form has.
func endsInNumber(s, form string) bool {
	i := len(s) - len(form)
	return i > 0 && s[i] == form[0] && countDigits(s[i+1:]) == len(form)-1 && strings.Contains(s[:i], ":")
}

func isWeekday(s string) bool {
	return slices.ContainsFunc(abbreviate(weekdays), func(day string) bool { return strings.HasPrefix(s, day) })
}
