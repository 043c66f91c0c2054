package logs

import (
	"fmt"
	"slices"
	"strings"
)

// This file finds the lines that open a record.

const (
	maxTimeOffset      = 256 // in bytes; bounds the work for a long line, and is beyond any header
	maxCellsBeforeTime = 8   // an access log behind proxies has about six
)

// OpensRecord reports whether a line begins a record in whatever log it is
// found. No line of a stack trace or a query does.
func OpensRecord(text string) bool {
	if text == "" || text[0] == '\t' {
		return false
	}
	return opensWithoutTime(text) || IsJSONRecord(text) || newLine(0, strings.ReplaceAll(text, "\u00a0", " ")).certain
}

var (
	// Python's "INFO:cart:", Uvicorn's "INFO:     " and logfmt's "level=" leave
	// no doubt. A message may well go on with "ERROR: no such table".
	opensWithoutTime = Form(`(?:(?:DEBUG|INFO|WARNING|ERROR|CRITICAL):(?: {4}|[A-Za-z_][\w.]*:)|WARNING: {2}|level=\w).*`)

	// IsJSONRecord takes an object whose first key is the time or the level.
	IsJSONRecord = Form(`\{"(?:@?timestamp|time|ts?|level)":.*`)

	// 00:11:22:33:44:55 has no clock in it.
	isHexAddress = Form(`(?:[[:xdigit:]]{2}:){5}[[:xdigit:]].*`)

	// What follows is a value in a query, or of a setting.
	isAssignment = Form(`.*(?:'|(?:^|[^=])=) *`)
)

// IsIndented reports whether a line begins with a space or a tab.
func IsIndented(text string) bool { return countOf(text, " \t") > 0 }

// TimeEnd returns where the time of a line ends, or 0 if it has none outside prose.
func TimeEnd(text string) int { return newLine(0, text).time.end }

// newLine finds the first time of a line, unless that is in prose, and cuts the cells.
func newLine(index int, text string) *Line {
	l := &Line{Index: index, Text: text}
	letters := count(text, isLetter)
	for i := 0; i < min(len(text), maxTimeOffset) && l.time.isEmpty(); i++ {
		isApart := i == 0 || isOneOf(text[i-1], " \t|,;:=#*@'"+openers+closers) || i == 1 && isLevelLetter(text[:1]) // I0305 10:00:00
		if !isApart && i != letters {
			continue
		}
		if isHexAddress(text[i:min(i+maxTimeOffset, len(text))]) {
			i += countOf(text[i:], "0123456789abcdefABCDEF:")
		} else if found := timesAt(text[i:]); len(found) > 0 && (isApart || strings.HasPrefix(found[0].date, "2006")) { // raft2024/03/05
			l.time, l.spelling = span{i, i + found[0].n}, found[0].Spelling
		}
	}
	l.cut()
	if l.time.isEmpty() {
		return l
	}
	before := l.Cells[:l.Find(Time)]
	isInBody := slices.ContainsFunc(before, func(c Cell) bool { return c.staysOpen && (strings.Contains(c.Value, `"`) || IsProse(c.Value)) })
	isAssigned := isAssignment(text[:l.time.start]) && l.Cells[len(before)].Label == ""
	if proseStart(before) < len(before) || isInBody || isAssigned || text[0] == '\t' {
		l.time, l.spelling = span{}, Spelling{}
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
	parts := l.spelling.parts
	switch {
	case parts&(Clock|Epoch) == 0, stamp.Label != "" && !isTimeLabel(stamp.Label):
		return false
	case l.Text[0] == ' ': // a list of times is indented, and so are the records of a few programs
		return i == 0 && len(after) > 0 && IsLevel(after[0].Value)
	case i == 0:
		return len(after) > 0 || parts != Epoch
	case len(after) == 0, i > maxCellsBeforeTime: // Started 2024-03-05 10:00:00
		return false
	}
	return !l.mentionsTime(stamp, before)
}

// mentionsTime reports whether the cells before a time make it a part of a
// sentence or a setting, as in "Backup started 10:00:00 today".
func (l *Line) mentionsTime(stamp Cell, before []Cell) bool {
	last := before[len(before)-1]
	isTheValue := last.endsInColon() && strings.HasSuffix(last.Suffix, " ") && !IsLevel(last.Value) && !IsNumber(last.Value) // Date: Tue, 05 Mar
	isQuoted := strings.Contains(stamp.Prefix, `"`) && stamp.Label == ""
	words := len(filter(before, func(c Cell) bool { return c.isPlain() && !IsLevel(c.Value) && len(c.Value) > 1 }))
	isBracketed := strings.Contains(stamp.Prefix, "[")
	afterWords := words > 1 || words > 0 && (l.spelling.parts == Epoch || stamp.Label != "")
	return isTheValue || isQuoted || afterWords && !isBracketed
}

// findFamily returns what the lines of one schema have in common before their
// levels are known, or "" for a line that may be anything.
func (l *Line) findFamily() string {
	if i := l.Find(Time); !l.time.isEmpty() {
		return fmt.Sprint(min(i, 1), l.Cells[max(i-1, 0)].Mark(), l.Cells[i].shape(), l.spelling.date)
	}
	first := l.Cells[0]
	switch {
	case l.hasStressedLevel():
		return withLevel
	case len(l.Cells) == 1:
		return ""
	case (IsLevel(first.Value) || isLevelLetter(first.Value)) && l.Cells[1].Kind == Enclosed: // "Debug [main]: up", "I (250) wifi: up"
	case first.isBare() && (IsPlain(first.Value) || IsPunctuation(first.Value)):
		return ""
	}
	return first.shape()
}

func (l *Line) place() string { return fmt.Sprint(l.family, l.Find(Time)) }

// beginning returns the shape of a level or a running time at the start of a line,
// as in "[info] ", "WARN ", "INFO[" and "  0.250 ", or else "". A colon is no such
// shape, since a message may go on with "ERROR: ".
func (l *Line) beginning() string {
	bracket := l.Text[:min(countOf(l.Text, openers), 1)]
	text := strings.TrimLeft(l.Text[len(bracket):], " ")
	word := text[:count(text, isLetter)]
	after := text[len(word):min(len(word)+1, len(text))]
	switch {
	case beginsWithSeconds(text):
		return bracket + "0.0"
	case countSpaces(l.Text)+len(word) > len("CRITICAL") && IsIndented(l.Text): // more than the padding of " INFO"
		return ""
	case IsLevel(word) && bracket != "":
		return bracket
	case IsLevel(word) && isCapitals(word) && after != ":":
		return "LEVEL" + after
	}
	return ""
}

var beginsWithSeconds = Form(`\d+\.\d{3,}[] ].*`)

// withLevel is the family of the lines that have a level and no time.
const withLevel = "level"

// findOpeners returns the lines that open a record. Those with a certain time
// do, and any that has its time in the same place or begins as they do.
// Lines of another kind, such as "# Time: …" or "[INFO] …", do if the log is evidently
// made of them: they come first, and are more. So no dump outvotes the records around it.
func findOpeners(texts []string) []*Line {
	var certain, others []*Line
	places, beginnings := map[string]bool{}, map[string]bool{} // of the certain lines
	unindented := 0
	for i, text := range texts {
		l := newLine(i, strings.TrimRight(text, " "))
		l.family = l.findFamily()
		if !IsIndented(text) {
			unindented++
		}
		switch {
		case l.certain || opensWithoutTime(text):
			certain = append(certain, l)
			places[l.place()] = !l.time.isEmpty()
			beginnings[l.beginning()] = true
			for _, c := range filter(l.Cells, func(c Cell) bool { return c.Kind == Enclosed && IsLevel(c.Value) }) {
				beginnings[strings.TrimSpace(c.Prefix)] = true // "[INFO] " among "10:00:00 [WARN] "
			}
		case !IsIndented(text), !l.time.isEmpty(), l.beginning() != "":
			others = append(others, l)
		}
	}
	delete(beginnings, "")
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
			openers = append(openers, filter(kind, func(l *Line) bool { return places[l.place()] || beginnings[l.beginning()] })...)
		}
	}
	slices.SortFunc(openers, func(a, b *Line) int { return a.Index - b.Index })
	settleEndings(openers)
	return openers
}

// settleEndings gives back what only seems to end a time, as the year does in
// "Mar 5 10:00:00 2000 files were read", the date in "10:00:00 2024-03-05 is a
// holiday", and the fraction in "10:00:00,200,GET".
func settleEndings(lines []*Line) {
	hasYear := func(l *Line) bool { return l.spelling.Has(Clock) && strings.HasSuffix(l.spelling.Layout, " 2006") }
	hasMillis := func(l *Line) bool { return strings.HasSuffix(l.spelling.Layout, ",000") }
	hasLeadingZero := func(l *Line) bool { return hasMillis(l) && l.Text[l.time.end-len("000")] == '0' }
	yearsAreUsual, millisAreSure := Most(lines, hasYear), Most(lines, hasMillis) && slices.ContainsFunc(lines, hasLeadingZero)
	datesAreUsual := Most(lines, func(l *Line) bool { return l.spelling.endsInDate() })
	for _, l := range lines {
		switch {
		case l.spelling.endsInDate() && !datesAreUsual:
			clocks := filter(timesAt(l.Text[l.time.start:]), func(c candidate) bool { return !c.Has(Day) })
			l.time.end = l.time.start + clocks[0].n
			l.cut()
		case hasYear(l) && !yearsAreUsual && !strings.HasPrefix(l.spelling.Layout, "Mon"), hasMillis(l) && !millisAreSure:
			l.time.end = strings.LastIndexAny(l.Text[:l.time.end], " ,")
			l.cut()
		}
	}
}
