package logformat

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file reads a conversion pattern. Log4j 1, Log4j 2, Logback and JBoss
// mostly agree, so one reader takes the words of all of them.

// A patternLayout is the conversion pattern of a PatternLayout, cut into pieces.
type patternLayout struct {
	pieces        []piece
	location      *time.Location
	warnings      []string // about its date patterns
	isLog4j1      bool     // its configuration shows that
	isTraceInline bool     // the exception comes before the line break: %m%ex%n
	afterBreak    string   // matches the color codes and spaces after the last line break: %highlight{%m%n}
	depth         int      // of the conversions that are being read
}

const (
	// A color code is optional, since most programs write it only to a terminal.
	colorCode  = `(\x1b\[[\d;]*m)?`
	colorCodes = `(\x1b\[[\d;]*m)*`

	optionalOpen, optionalClose = "(", ")?"
)

// conversions has the words that write one value and whose options do not
// change its pattern, by all their spellings.
var conversions = func() map[string]conversion {
	byWord := map[string]conversion{}
	for words, c := range map[string]conversion{
		"p le level":              {name: "level", role: levelRole},
		"m msg message s":         {name: "message", role: messageRole},
		"c lo logger":             {name: "logger", narrow: `[^\s:;,|@="()<>]*?`, usual: `[\w.$/\[-]*`}, // Tomcat's: a.Base.[Tomcat].[/]
		"C class":                 {name: "class", narrow: javaName, usual: `[\w.$]*`},
		"M method":                {name: "method", template: `(?<@>[^\s.]*?)`, narrow: `(?<@>[^\s.:;,|@="()\[\]/]*?)`, usual: `[\w$<>]*`},
		"F file":                  {name: "file", narrow: javaName, usual: `[\w.]*`},
		"l location":              {name: "location", narrow: `(` + javaName + `\([^\s()]*\))?`, usual: `[\w.$:()]*`},
		"fqcn":                    {name: "fqcn", narrow: javaName, usual: `[\w.$]*`},
		"u uuid":                  {name: "uuid", narrow: `[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`, usual: `[\w-]*`},
		"h H":                     {name: "host", narrow: `[\w.-]*?`, usual: `[\w.-]*`},
		"t tn thread threadName":  {name: "thread", holdsSpaces: true, usual: freeText},
		"cn contextName":          {name: "context", holdsSpaces: true, usual: plainName},
		"x NDC":                   {name: "ndc", template: `(?<@>\[.*?\]|.+?)??`, usual: `\w+([ ,.:/=-]\w+)?|\w+, \w+`},
		"marker markerSimpleName": {name: "marker", holdsSpaces: true, isOftenEmpty: true, usual: freeText},
		"kvp maskedKvp":           {name: "key_values", template: `(?<@>[^\s=]+=".*?"( [^\s=]+=".*?")*)?`, takes: `.*`, usual: `[\w ]*`},
		"L line":                  {name: "line", template: `({@:int}|\??)`, number: "int"},
		"r relative":              number("elapsed", "ms"),
		"pid processId":           {name: "pid", template: `{@:int}?`, number: "int"},
		"T tid threadId":          number("thread_id", "int"),
		"tp threadPriority":       number("thread_priority", "int"),
		"sn sequenceNumber lsn":   number("sequence", "int"),
		"N nano":                  number("nano", "int"),
		"endOfBatch":              {name: "end_of_batch", template: `{@:bool}`},
		"applicationName":         {name: "application_name", template: bracketedIfSet},
		"correlationId":           {name: "correlation", template: `(\[( *|(?<@>[^\]\n]*))\] )?`},
		"e E ex exception throwable xEx xException xThrowable rEx rException rThrowable rootException wEx wex xwEx": {name: "stack_trace", role: exceptionRole},
	} {
		for word := range strings.FieldsSeq(words) {
			byWord[word] = c
		}
	}
	return byWord
}()

func number(name, format string) conversion {
	return conversion{name: name, template: "{@:" + format + "}", number: format}
}

const (
	// javaName is the narrowest pattern of a class or file, also if it is cut short or unknown.
	javaName = `[^\s:;,|@="()\[\]]*?`

	// What a program names itself holds anything but the marks of columns and labels.
	freeText = `[^=|\t\n]*`
	// What a configuration names is plainer.
	plainName = `[\w .-]*`

	// bracketedIfSet is how Spring Boot writes the name of an application.
	bracketedIfSet = `(\[(?<@>[^\]\n]*)\] )?`
)

var escapes = map[byte]string{'t': "\t", 'n': "\n", 'r': "", 'f': "\f", '\\': `\`, '(': "(", ')': ")", '%': "%", '_': ""}

// maxDepth is more than any PatternLayout nests, and keeps recursion shallow.
const maxDepth = 50

// parse adds the pieces of s. In a group of Logback's it stops after the closing
// parenthesis, and returns what follows.
func (l *patternLayout) parse(s string, inGroup bool) (rest string, err error) {
	l.depth++
	if l.depth > maxDepth {
		return "", fmt.Errorf("it nests more than %d deep: take out what only wraps something else", maxDepth)
	}
	for s != "" && (!inGroup || s[0] != ')') {
		switch escaped, isEscape := escapes[at(s, 1)]; {
		case s[0] == '\\' && isEscape:
			l.addLiteral(escaped)
			s = s[2:]
		case strings.HasPrefix(s, "%%"):
			l.addLiteral("%")
			s = s[2:]
		case s[0] == '%':
			s, err = l.parseConversion(s)
			if err != nil {
				return "", err
			}
		default:
			l.addLiteral(s[:1])
			s = s[1:]
		}
	}
	l.depth--
	if inGroup && s == "" {
		return "", errors.New(`a group is not closed: add ")"`)
	}
	return strings.TrimPrefix(s, ")"), nil
}

// addLiteral keeps each line break a piece of its own.
func (l *patternLayout) addLiteral(s string) {
	last := len(l.pieces) - 1
	followsText := last >= 0 && l.pieces[last].literal != "" && !l.pieces[last].isBreak()
	if followsText && s != "\n" {
		l.pieces[last].literal += s
	} else if s != "" {
		l.pieces = append(l.pieces, piece{literal: s})
	}
}

func (l *patternLayout) addSyntax(s string) {
	if s != "" {
		l.pieces = append(l.pieces, piece{syntax: s})
	}
}

// parseConversion adds the conversion that begins s with its percent sign.
func (l *patternLayout) parseConversion(s string) (rest string, err error) {
	w, rest := cutWidth(s[1:])
	word, after := span(rest, alphabet)
	if w.least > pattern.MaxRepeat {
		return "", fmt.Errorf("%s is too wide: the limit is %d", strings.TrimSuffix(s, after), pattern.MaxRepeat)
	}
	if before, behind, ok := wrapper(word); ok && (at(after, 0) == '(' || at(after, 0) == '{') {
		return l.parseWrapped(after, w, before, behind)
	}
	if word == "esb" {
		after = strings.TrimPrefix(after, "()")
	}
	options, rest, err := cutOptions(after)
	if err != nil {
		return "", err
	}
	option := firstOption(options)
	switch {
	case word == "":
		err = fmt.Errorf("%s is not a conversion: write %%%% for a percent sign", excerpt(s))
	case word == "n":
		l.addLiteral("\n")
	case word == "K" && option == "level": // JBoss colors a line by its level
		l.addSyntax(colorCode)
	case word == "nopex", word == "nopexception", conversions[word].role == exceptionRole && (option == "none" || option == "0"):
		// These write nothing.
	default:
		err = l.addConversion(piece{width: w, source: strings.TrimSuffix(s, rest)}, word, options)
	}
	return rest, err
}

func firstOption(options []string) string { return strings.TrimSpace(append(options, "")[0]) }

// addConversion adds p, given the word and the options of a conversion that writes a value.
func (l *patternLayout) addConversion(p piece, word string, options []string) (err error) {
	switch option := firstOption(options); word {
	case "d", "date":
		p.date = l.joinDate(options)
		p.conversion, err = l.timeConversion(p.date)
	case "esb":
		p.conversion = conversion{name: strings.ToLower(option), template: bracketedIfSet}
	case "X", "mdc", "MDC":
		p.conversion = entryConversion("mdc", option)
	case "K", "map", "MAP":
		p.conversion = entryConversion("map", option)
	case "property":
		p.conversion = entryConversion("property", strings.ToLower(option))
		p.usual = plainName
	default:
		p.conversion = conversions[word]
		isPartOfException := p.role == exceptionRole && strings.HasPrefix(option, "short.") // %ex{short.message}
		if !p.isConversion() || isPartOfException {
			err = errors.New("put %X{NAME} in its place to read it as text")
		}
	}
	if err != nil {
		return fmt.Errorf("%s is not supported: %w", p.source, err)
	}
	l.pieces = append(l.pieces, p)
	return nil
}

// entryConversion returns the conversion for an entry of a map, as in %X{id:-none},
// or for the whole map, which Log4j writes as {a=1, b=2} and Logback as a=1, b=2.
func entryConversion(mapName, option string) conversion {
	key, _, _ := strings.Cut(option, ":-")
	if key == "" || strings.Contains(key, ",") {
		return conversion{name: mapName, template: `(?<@>\{.*?\}|[^\s=]+=.*?(, [^\s=]+=\S*)*)?`, takes: `.*`, usual: `[\w ,=]*`}
	}
	c := conversion{name: key, holdsSpaces: true, isOftenEmpty: true, usual: freeText}
	if isIdentifier(key) {
		c.usual = `[\w.-]*`
	}
	return c
}

// wrapper returns what a conversion that holds a pattern puts around that.
func wrapper(word string) (before, behind string, ok bool) {
	switch strings.ToLower(strings.TrimPrefix(word, "bold")) {
	case "": // Logback's bare group, %-30(...)
		return "", "", word == ""
	case "maxlen", "maxlength":
		return "", "", true
	case "notempty", "varsnotempty", "variablesnotempty":
		return optionalOpen, optionalClose, true
	case "highlight", "style", "clr", "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white", "gray":
		return colorCode, colorCode, true
	}
	return "", "", false
}

// parseWrapped adds the pattern in the parentheses or braces that begin s.
func (l *patternLayout) parseWrapped(s string, w width, before, behind string) (rest string, err error) {
	padBefore, padBehind, _ := strings.Cut(w.pad("@"), "@")
	l.addSyntax(padBefore)
	l.addSyntax(before)
	isGroup := s[0] == '('
	if isGroup {
		s, err = l.parse(s[1:], true)
		if err != nil {
			return "", err
		}
	}
	options, rest, err := cutOptions(s)
	if err == nil && !isGroup {
		_, err = l.parse(options[0], false)
	}
	l.addSyntax(behind)
	l.addSyntax(padBehind)
	return rest, err
}

// cutWidth reads a format modifier, such as -5 or 20.-30.
func cutWidth(s string) (w width, rest string) {
	rest, w.padsRight = strings.CutPrefix(s, "-")
	number, rest := span(rest, digits)
	w.least, _ = strconv.Atoi(number) // 0 if there is none
	if after, ok := strings.CutPrefix(rest, "."); ok {
		number, rest = span(strings.TrimPrefix(after, "-"), digits)
		w.most, _ = strconv.Atoi(number)
	}
	return w, rest
}

// cutOptions reads any number of {options}.
func cutOptions(s string) (options []string, rest string, err error) {
	for strings.HasPrefix(s, "{") {
		option, after, err := cutBraces(s)
		if err != nil {
			return nil, "", err
		}
		options, s = append(options, option), after
	}
	return options, s, nil
}

// cutBraces returns what stands between the brace that begins s and its partner.
func cutBraces(s string) (inner, rest string, err error) {
	depth := 0
	for i := range len(s) {
		switch s[i] {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 {
			return s[1:i], s[i+1:], nil
		}
	}
	return "", "", fmt.Errorf(`the brace that opens %s is not closed: add "}"`, excerpt(s))
}
