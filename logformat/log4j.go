package logformat

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/pattern"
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

func log4j(config string) (Translation, error) {
	source, err := expandProperties(conversionPattern(config))
	if err != nil {
		return Translation{}, err
	}
	var l layout
	if _, err := l.parse(source, false); err != nil {
		return Translation{}, err
	}
	if err := l.trimEnds(); err != nil {
		return Translation{}, err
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
	name     string
	role     role
	template string // the pattern of a value that is not text, with @ for its key
	start    string // for a time: what recognizes it, even if it is damaged
	isSpaced bool   // for text: it can hold spaces
	isSparse bool   // for text: it is often empty, and then absent
}

// A piece of a layout is literal text, syntax or a conversion.
type piece struct {
	literal string
	syntax  string // part of the pattern as it stands, such as that of a color code

	conversion
	width
	source string
}

// A width is a format modifier, such as the -40.40 of %-40.40logger.
type width struct {
	least, most int
	padsRight   bool
}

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
func (l *layout) trimEnds() error {
	isBreak := func(p piece) bool { return p.literal == "\n" }
	for len(l.pieces) > 0 && isBreak(l.pieces[0]) {
		l.pieces = l.pieces[1:]
	}
	end, hasColor := len(l.pieces), false
	for i, p := range slices.Backward(l.pieces) {
		if p.syntax == colorCode {
			hasColor = true
			continue
		}
		if !isBreak(p) && p.role != exceptionRole {
			break
		}
		end, l.isTraceInline, l.endsInColor = i, !isBreak(p), hasColor
	}
	l.pieces = l.pieces[:end]
	if l.endsInColor { // the code stands at the beginning of the next record's line
		l.pieces = slices.Insert(l.pieces, 0, piece{syntax: colorCodes})
	}
	if i := slices.IndexFunc(l.pieces, func(p piece) bool { return p.role == exceptionRole }); i >= 0 {
		return fmt.Errorf("%s is supported only at the end of a layout: move it after %%n", l.pieces[i].source)
	}
	if !slices.ContainsFunc(l.pieces, func(p piece) bool { return p.name != "" && !strings.HasPrefix(p.source, "%property") }) {
		return errors.New("it has no conversion: give the pattern itself, such as %d %-5p [%t] %c - %m%n")
	}
	return nil
}

const (
	// A trace on lines of its own begins with the exception's class, or with
	// whatever stands above the first frame.
	traceBelow = `(\n(?<@>[\w$.]+(Exception|Error)(?s:[:\n].*)?|\S.*\n\s+at (?s:.*)))?`

	// Under %m%ex it begins on the message's line, so only frames prove it one.
	traceInline = `(?<@>[a-z]\w*(\.[\w$]+)+(?s:(:.*)?\n\s+at .*))`

	knownLevels = `TRACE|DEBUG|INFO|WARN|ERROR|FATAL|NOTICE|WARNING|SEVERE|CRITICAL`
)

func (l *layout) translate() (Translation, error) {
	keys := keySet{}
	traceKey := keys.add("stack_trace")
	parts := make([]string, len(l.pieces))
	for i, p := range l.pieces {
		if p.name == "" {
			parts[i] = pattern.Quote(p.literal) + p.syntax
			continue
		}
		template, err := l.template(i)
		if err != nil {
			return Translation{}, err
		}
		parts[i] = named(template, keys.add(p.name))
	}
	t := Translation{Pattern: strings.Join(parts, ""), RecordStart: l.recordStart(parts), Location: l.location}
	if t.RecordStart != "" {
		t.Pattern += named(l.tail(), traceKey)
	}
	return t, nil
}

// tail returns the pattern of what may follow the layout's last piece. An
// exception may, even without %ex, since both libraries then add one.
func (l *layout) tail() (tail string) {
	switch last := l.pieces[len(l.pieces)-1]; {
	case !l.isTraceInline:
		tail = traceBelow
	case last.literal != "":
		tail = traceInline + "?"
	default: // Log4j puts a space before it, and JBoss a colon too
		tail = `((: |\s)` + traceInline + ")?"
	}
	if l.endsInColor { // on the last line of a file
		tail += `(\n` + colorCodes + ")?"
	}
	return tail
}

// following returns the literal text after piece i, and the conversion after
// that, which is the zero piece at the end of the layout.
func (l *layout) following(i int) (between string, next piece) {
	for _, p := range l.pieces[i+1:] {
		if p.name != "" {
			return between, p
		}
		between += p.literal
	}
	return between, piece{}
}

func (l *layout) has(r role) bool {
	return slices.ContainsFunc(l.pieces, func(p piece) bool { return p.role == r })
}

// template returns the pattern of piece i, which is a conversion.
func (l *layout) template(i int) (string, error) {
	p := l.pieces[i]
	between, next := l.following(i)
	if p.template != "" {
		return p.pad(p.template), nil
	}
	if p.role == messageRole {
		return p.pad(`(?<@>(?s:.*?))`), nil
	}
	touchesNext := between == "" && next.name != ""
	if touchesNext && p.least == 0 && !p.isSparse && next.template == "" {
		return "", fmt.Errorf("nothing shows where %s ends and %s begins: log a separator between them", p.source, next.source)
	}
	// Padding cannot be told from the spaces that begin a message, or from
	// those in a value, unless it is counted.
	countsWidth := p.least > 0 && (touchesNext || p.least == p.most || isBlank(between) && (p.isSpaced || p.padsRight && next.role == messageRole))
	if p.role == levelRole {
		return l.levelTemplate(i, countsWidth), nil
	}
	var body string
	opening, closing := l.brackets(i, between)
	switch {
	case countsWidth && p.least == p.most:
		return fmt.Sprintf(`(?<@:padded>.{%d})`, p.least), nil
	case countsWidth && p.isSpaced:
		return fmt.Sprintf(`(?<@:padded>.{%d,}?)`, p.least), nil
	case countsWidth:
		return fmt.Sprintf(`(?<@:padded>.{%d}\S*)`, p.least), nil
	case p.isSpaced && opening != "" && next.role == messageRole:
		// Under "[%t] %m" the thread of "[pool [a] 1] done" ends at the second bracket.
		body = `(\` + opening + `.*?\` + closing + `|.)`
	case p.isSpaced || opening == "[":
		body = `.`
	default:
		body = `\S`
	}
	if p.isSparse {
		return p.pad(`(?<@>` + body + `+?)??`), nil
	}
	return p.pad(`(?<@>` + body + `*?)`), nil
}

// brackets returns the brackets that enclose piece i, if any do, given the text after it.
func (l *layout) brackets(i int, after string) (opening, closing string) {
	for _, pair := range []string{"[]", "()"} {
		if i > 0 && strings.HasSuffix(l.pieces[i-1].literal, pair[:1]) && strings.HasPrefix(after, pair[1:]) {
			return pair[:1], pair[1:]
		}
	}
	return "", ""
}

// levelTemplate returns the pattern of a level. Any word in capitals will do,
// since programs add levels, unless the level is all that tells a record from a
// further line such as "SELECT 1".
func (l *layout) levelTemplate(i int, countsWidth bool) string {
	p := l.pieces[i]
	isRespelled := strings.Contains(p.source, "{") || p.most > 0 && p.most < len("ERROR")
	isOnlySign := i == l.firstConversion() && !l.has(timeRole)
	switch countsWidth = countsWidth && p.padsRight; {
	case isRespelled:
		return p.pad(`(?<@>\pL+)`)
	case isOnlySign && countsWidth:
		var padded []string
		for level := range strings.SplitSeq(knownLevels, "|") {
			padded = append(padded, fmt.Sprintf("%-*s", p.least, level))
		}
		return `(?<@:padded>` + strings.Join(padded, "|") + `)`
	case isOnlySign:
		return p.pad(`(?<@>` + knownLevels + `)`)
	case countsWidth:
		return fmt.Sprintf(`(?<@:padded>[A-Z][A-Z ]{%d}[A-Z]*)`, p.least-1)
	}
	return p.pad(`(?<@>[A-Z]+)`)
}

func (l *layout) firstConversion() int {
	return slices.IndexFunc(l.pieces, func(p piece) bool { return p.name != "" })
}

// recordStart returns the pattern of the beginning of a record, given those of
// the pieces. It is loose on purpose: a line that begins like a record and then
// does not fit must be reported, and not joined to the record before it.
//
// It is the layout up to its time, or up to its message if that comes first.
// If a level comes before those, the layout up to a well-known level will do too.
func (l *layout) recordStart(parts []string) string {
	end := slices.IndexFunc(l.pieces, func(p piece) bool { return p.role == timeRole || p.role == messageRole || p.literal == "\n" })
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
	level := slices.IndexFunc(l.pieces[:end], func(p piece) bool { return p.role == levelRole })
	if level >= 0 && !l.isOptional(level) {
		between, _ := l.following(level)
		start += "|" + strings.Join(parts[:level], "") + l.pieces[level].pad("("+knownLevels+")") + pattern.Quote(between)
	}
	return start
}

// isOptional reports whether the place before piece i is inside a part that may be left out.
func (l *layout) isOptional(i int) bool {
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
