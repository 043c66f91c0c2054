package logformat

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/syntax/pattern"
)

// Log4j translates the conversion pattern of a PatternLayout of Log4j or Logback.
// The config is the bare pattern, or the XML element or the line of a properties
// or YAML file that holds it.
//
// The keys are time, level, thread, logger, message and so on, and %X{id} has
// the key id. A record may span lines, so read it with the translation's
// RecordStart. An exception that follows the message has the key stack_trace.
func Log4j(config string) (Translation, error) {
	return translateWith(log4j, "Log4j", config)
}

// Log4jWarnings is like [NginxWarnings] for the config of [Log4j]. It also
// reports date patterns that mean different things to different versions.
func Log4jWarnings(config string) []string { return warningsOf(log4j, config) }

func log4j(config string) (result, error) {
	source, err := expandProperties(conversionPattern(config))
	if err != nil {
		return result{}, err
	}
	l := patternLayout{isLog4j1: isLog4j1(config)}
	if _, err := l.parse(source, false); err != nil {
		return result{}, err
	}
	if err := l.trimEnds(); err != nil {
		return result{}, err
	}
	return l.translate()
}

// A role marks the conversions that decide where records and their parts end.
type role uint8

const (
	plainRole role = iota
	timeRole
	levelRole
	messageRole
	exceptionRole
)

// A conversion says what a conversion word, such as %thread, writes.
type conversion struct {
	name         string
	role         role
	template     string // the pattern of a value that is not text, with @ for its key
	start        string // for a time: what recognizes it, even if it is damaged
	holdsSpaces  bool   // for text: it can hold spaces
	isOftenEmpty bool   // for text: it is often empty, and then absent
	number       string // for a number: its format

	narrow, takes, usual string // as in a [value]
}

// A piece of a layout is literal text, syntax or a conversion.
type piece struct {
	literal string
	syntax  string // part of the pattern as it stands, such as that of a color code

	conversion
	width
	source string
	date   []string // for a time: the options of its %d
}

func (p piece) isConversion() bool { return p.name != "" }
func (p piece) isBreak() bool      { return p.literal == "\n" }

// A width is a format modifier, such as the -40.40 of %-40.40logger.
type width struct {
	least, most int
	padsRight   bool
}

// isFixed reports whether every value is padded or cut to one width.
func (w width) isFixed() bool { return w.least > 0 && w.least == w.most }

// pad returns body with the spaces that may fill it out.
func (w width) pad(body string) string {
	switch {
	case w.least == 0:
		return body
	case w.padsRight:
		return body + " *"
	}
	return " *" + body
}

// trimEnds takes off the line breaks around a record, and the exception at its end.
func (l *patternLayout) trimEnds() error {
	for len(l.pieces) > 0 && l.pieces[0].isBreak() {
		l.pieces = l.pieces[1:]
	}
	// What a layout writes after its last line break stands at the beginning of the next line.
	end, trailing := len(l.pieces), ""
	for i, p := range slices.Backward(l.pieces) {
		if p.syntax == colorCode || isBlank(p.literal) && i > 0 && l.pieces[i-1].isBreak() {
			trailing = cmp.Or(p.syntax, "("+p.literal+")?") + trailing
			continue
		}
		if !p.isBreak() && p.role != exceptionRole {
			break
		}
		end, l.isTraceInline = i, !p.isBreak()
		l.afterBreak = strings.ReplaceAll(trailing, colorCode, colorCodes)
	}
	l.pieces = l.pieces[:end]
	if l.afterBreak != "" {
		l.pieces = slices.Insert(l.pieces, 0, piece{syntax: l.afterBreak})
	}
	if i := l.index(exceptionRole); i >= 0 {
		return fmt.Errorf("%s is supported only at the end of a layout: move it after %%n", l.pieces[i].source)
	}
	if !slices.ContainsFunc(l.pieces, func(p piece) bool { return p.isConversion() && !strings.HasPrefix(p.source, "%property") }) {
		return errors.New("it has no conversion: give the pattern itself, such as %d %-5p [%t] %c - %m%n")
	}
	return nil
}

const (
	// A trace on lines of its own begins with the exception's class, or with
	// whatever stands above the first frame.
	traceBelow = `(?<@>[\w$.]+(Exception|Error)(?s:[:\n].*)?|\S.*\n\s+at (?s:.*))`

	// Under %m%ex it begins on the message's line, so only frames prove it one.
	traceInline = `(?<@>[a-z]\w*(\.[\w$]+)+(?s:(:.*)?\n\s+at .*))`
)

func (l *patternLayout) translate() (result, error) {
	var values []value
	for i, p := range l.pieces {
		if !p.isConversion() {
			continue
		}
		if err := l.checkBoundary(i); err != nil {
			return result{}, err
		}
		values = append(values, l.value(i))
	}
	warnings := slices.Concat(l.warnings, l.optionalWarnings(), settleBoundaries(values, log4jRemedy))

	keys := keySet{}
	traceKey := keys.add("stack_trace")
	parts := make([]string, len(l.pieces))
	for i, p := range l.pieces {
		parts[i] = pattern.Quote(p.literal) + p.syntax
		if p.isConversion() {
			parts[i] = named(l.template(i, values[0].body), keys.add(p.name))
			values = values[1:]
		}
	}
	t := Translation{RecordStart: l.recordStart(parts), Location: l.location}
	joinPadding(parts)
	t.Pattern = strings.Join(parts, "")
	if t.RecordStart != "" {
		t.Pattern += named(l.tail(), traceKey)
	}
	return result{t, warnings}, nil
}

// joinPadding writes a column's padding and the space after it as " +". Under
// " * " the padding would take that space on every line, and have to give it back.
func joinPadding(parts []string) {
	for i := 1; i < len(parts); i++ {
		column, isPadded := strings.CutSuffix(parts[i-1], " *")
		rest, hasSpace := strings.CutPrefix(parts[i], " ")
		isRepeated := strings.IndexAny(rest, "*+?{") == 0 // as the padding of the next column is
		if isPadded && hasSpace && !isRepeated {
			parts[i-1], parts[i] = column, " +"+rest
		}
	}
}

const log4jRemedy = "put brackets around each text but the message, as in [%t], and log the message last"

// optionalWarnings reports each %notEmpty for which the text after it can pass.
// Under "%notEmpty{[%X{id}] }%m", the message "[cart] full" seems to have an id.
func (l *patternLayout) optionalWarnings() (warnings []string) {
	var opening string
	var first piece
	for i, p := range l.pieces {
		between, next := l.following(i)
		between = strings.TrimSpace(between)
		if p.syntax == optionalOpen {
			opening, first = between, next
		}
		if p.syntax != optionalClose || !next.isConversion() {
			continue
		}
		beginsWithText := between == "" && (next.role == messageRole || next.holdsSpaces || opening == "")
		if beginsWithText || opening != "" && between == opening {
			warnings = append(warnings, fmt.Sprintf("where %%notEmpty leaves out %s, the beginning of %s can be taken for it: log it always, in brackets", first.source, next.source))
		}
	}
	return warnings
}

// tail returns the pattern of what may follow the layout's last piece. An
// exception may, even without %ex, since both libraries then add one.
func (l *patternLayout) tail() (tail string) {
	switch last := l.pieces[len(l.pieces)-1]; {
	case !l.isTraceInline && l.afterBreak != "": // Log4j adds a space unless the line ends in one
		tail = `(\n(` + l.afterBreak + ` ?)` + traceBelow + `)?`
	case !l.isTraceInline:
		tail = `(\n` + traceBelow + `)?`
	case last.literal != "":
		tail = traceInline + "?"
	default: // Log4j puts a space before it, and JBoss a colon too
		tail = `((: |\s)` + traceInline + ")?"
	}
	if l.afterBreak != "" { // on the last line of a file
		tail += `(\n` + l.afterBreak + ")?"
	}
	return tail
}

// following returns the literal text after piece i, and the conversion after
// that, which is the zero piece at the end of the layout.
func (l *patternLayout) following(i int) (between string, next piece) {
	for _, p := range l.pieces[i+1:] {
		if p.isConversion() {
			return between, p
		}
		between += p.literal
	}
	return between, piece{}
}

// index returns the index of the first piece that has the role, or -1.
func (l *patternLayout) index(r role) int {
	return slices.IndexFunc(l.pieces, func(p piece) bool { return p.role == r })
}

// nextConversion returns the index of the first conversion after piece i, or the number of pieces.
func (l *patternLayout) nextConversion(i int) int {
	next := i + 1
	for next < len(l.pieces) && !l.pieces[next].isConversion() {
		next++
	}
	return next
}

// recordStart returns the pattern of the beginning of a record, given those of
// the pieces. It is loose on purpose: a line that begins like a record and then
// does not fit must be reported, and not joined to the record before it.
//
// It is the layout up to its time, or up to its message if that comes first.
// If a level comes before those, the layout up to a well-known level will do too.
func (l *patternLayout) recordStart(parts []string) string {
	end := slices.IndexFunc(l.pieces, func(p piece) bool { return p.role == timeRole || p.role == messageRole || p.isBreak() })
	if end < 0 {
		end = len(l.pieces)
	}
	for l.isOptional(end) { // a %notEmpty cannot be cut in two
		end--
	}
	start := strings.Join(parts[:end], "")
	if end < len(l.pieces) && l.pieces[end].role == timeRole {
		start += l.pieces[end].pad(l.pieces[end].start)
	} else if !slices.ContainsFunc(l.pieces[:end], func(p piece) bool { return p.role == levelRole || strings.TrimSpace(p.literal) != "" }) {
		return "" // any line could begin so, and each is a record
	}
	if level := l.index(levelRole); 0 <= level && level < end && !l.isOptional(level) {
		between, _ := l.following(level)
		start += "|" + strings.Join(parts[:level], "") + l.pieces[level].pad("("+knownLevels+")") + pattern.Quote(between)
	}
	return start
}

// isOptional reports whether the place before piece i is inside a part that may be left out.
func (l *patternLayout) isOptional(i int) bool {
	depth := 0
	for _, p := range l.pieces[:i] {
		switch p.syntax {
		case optionalOpen:
			depth++
		case optionalClose:
			depth--
		}
	}
	return depth > 0
}
