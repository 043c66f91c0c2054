package logformat

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// This file writes the pattern of one conversion, which depends on its width and
// on what stands around it.

// checkBoundary refuses a layout in which nothing shows where piece i ends.
func (l *patternLayout) checkBoundary(i int) error {
	p := l.pieces[i]
	_, next := l.following(i)
	isOpenEnded := p.template == "" && p.role != messageRole && p.least == 0 && !p.isOftenEmpty
	if isOpenEnded && l.touchesNext(i) && next.template == "" {
		return errNoSeparator(p.source, next.source)
	}
	return nil
}

// value describes piece i, which is a conversion, for the search of its boundaries.
func (l *patternLayout) value(i int) value {
	p := l.pieces[i]
	between, _ := l.following(i)
	v := value{source: p.source, after: between, body: p.template, narrow: p.narrow, takes: p.takes, usual: cmp.Or(p.usual, p.template)}
	v.mayLackNext = l.isOptional(i) || l.isOptional(l.nextConversion(i))
	switch {
	case p.role == timeRole:
		v.isTimestamp = p.start != unixStart
	case p.template != "":
	case p.role == messageRole:
		v.body, v.usual, v.isMessage = `(?s:.*?)`, anything, true
	case p.role == levelRole && p.isRespelled():
		v.takes, v.usual = `\w*`, `\w*`
	case p.role == levelRole:
		v.takes = `\w*`
	case p.isFixed() && l.nextConversion(i) == len(l.pieces): // it is found from the end of the line
		v.narrow, v.usual = "", ""
	case p.isFixed():
		v.narrow, v.usual, v.takes = "", "", anything
	case l.countsWidth(i):
		l.describeText(i, &v)
		v.narrow, v.takes = "", anything
	default:
		l.describeText(i, &v)
	}
	return v
}

// describeText fills in the patterns of piece i, which is a name or other short text.
func (l *patternLayout) describeText(i int, v *value) {
	p := l.pieces[i]
	between, next := l.following(i)
	opening, closing := l.openBracket(i)
	isClosedHere := opening != "" && strings.HasPrefix(between, closing)
	isBracketed := isClosedHere && strings.HasSuffix(l.pieces[i-1].literal, opening)
	char := `\S`
	if p.holdsSpaces || isBracketed && opening == "[" {
		char = `.`
	}
	// A name has its brackets in pairs, unless it is cut short.
	isBalanced := opening != "" && (p.most == 0 || p.isFixed())
	if isBalanced && p.usual == freeText {
		v.usual = `[^\` + closing + strings.TrimPrefix(freeText, "[^")
	}
	repeat := "*?"
	if p.isOftenEmpty {
		repeat = "+?"
	}
	v.body = char + repeat
	if !isClosedHere || char != `.` {
		return
	}
	pair := bracketPair(opening, closing)
	if next.isConversion() && next.role != levelRole && next.role != timeRole {
		// Under "[%t] %m" the thread of "[pool [a] 1] done" ends at the second bracket.
		v.body = `(` + pair + `|.)` + repeat
	}
	if isBracketed && isBalanced {
		// Under "%m (%t)" the thread of "took 3s (slow) (main)" is not "slow) (main".
		v.narrow = `(` + pair + `|[^\n\` + opening + `]|\S\` + opening + `)` + repeat
	}
}

// bracketPair returns the pattern of text in brackets, which may hold one more level of them.
func bracketPair(opening, closing string) string {
	other := `[^\n\` + opening + `\` + closing + `]`
	return `\` + opening + `(` + other + `|\` + opening + other + `*\` + closing + `)*\` + closing
}

// openBracket returns the innermost bracket that is open at piece i, and its partner.
func (l *patternLayout) openBracket(i int) (opening, closing string) {
	partners := map[rune]string{'[': "]", '(': ")"}
	var open []rune
	for _, p := range l.pieces[:i] {
		for _, r := range p.literal {
			if partners[r] != "" {
				open = append(open, r)
			} else if n := len(open); n > 0 && partners[open[n-1]] == string(r) {
				open = open[:n-1]
			}
		}
	}
	if len(open) == 0 {
		return "", ""
	}
	innermost := open[len(open)-1]
	return string(innermost), partners[innermost]
}

// countsWidth reports whether piece i must be as wide as the layout says. Otherwise its padding
// could not be told from the spaces that begin a message, or from those in a value.
func (l *patternLayout) countsWidth(i int) bool {
	p := l.pieces[i]
	between, next := l.following(i)
	paddingIsUnclear := isBlank(between) && (p.holdsSpaces || p.padsRight && next.role == messageRole)
	return p.least > 0 && (l.touchesNext(i) || p.isFixed() || paddingIsUnclear)
}

// touchesNext reports whether a conversion follows piece i with no text between them.
func (l *patternLayout) touchesNext(i int) bool {
	between, next := l.following(i)
	return between == "" && next.isConversion()
}

// prefersWidth reports whether piece i is first tried at exactly its width, so that
// its padding takes neither that of the next value nor the place of an empty one.
func (l *patternLayout) prefersWidth(i int) bool {
	p := l.pieces[i]
	between, next := l.following(i)
	isNextPlain := !next.isConversion() || next.role == timeRole || next.role == levelRole
	return p.least > 0 && (isBlank(between) || between == "") && !isNextPlain
}

// template returns the pattern of piece i, given that of its value.
func (l *patternLayout) template(i int, body string) string {
	p := l.pieces[i]
	between, _ := l.following(i)
	switch {
	case p.role == levelRole:
		return l.levelTemplate(i)
	case p.role == timeRole:
		return p.pad(withoutFraction(body, between))
	case p.role == messageRole:
		return p.pad(`(?<@>` + body + `)`)
	case p.template == bracketedIfSet && l.threadCanBeCorrelation():
		return p.pad(strings.TrimSuffix(body, ")?") + `(?!\[(` + correlation + `)))?`)
	case p.template != "":
		return l.padded(i, body)
	case l.countsWidth(i):
		return l.counted(i)
	case p.isOftenEmpty:
		return l.padded(i, `(?<@>`+body+`)??`)
	}
	return l.padded(i, `(?<@>`+body+`)`)
}

// correlation is the beginning of the IDs of a trace and a span, or of the blanks in
// their place. In the style of Sleuth they follow the application's name.
const correlation = `[0-9A-Fa-f ]{32}[- ]|[0-9A-Fa-f]{16}-[0-9A-Fa-f]{16}|[^\],]{0,64},([0-9a-f]{16,32},|,\])`

// threadCanBeCorrelation reports whether, in a layout of Spring Boot, "[main] [IDS]"
// would also fit as an application's name and a thread.
func (l *patternLayout) threadCanBeCorrelation() bool {
	return slices.ContainsFunc(l.pieces, func(p piece) bool { return p.name == "correlation" }) &&
		slices.ContainsFunc(l.pieces, func(p piece) bool { return p.name == "thread" && !p.isFixed() })
}

// counted returns the pattern of piece i, a text that is at least as wide as the layout says.
func (l *patternLayout) counted(i int) string {
	p := l.pieces[i]
	between, _ := l.following(i)
	switch {
	case p.isFixed():
		return fmt.Sprintf(`(?<@:padded>.{%d})`, p.least)
	case p.holdsSpaces:
		return fmt.Sprintf(`(?<@:padded>.{%d,}?)`, p.least)
	case between == "": // a word that is padded ends at its width
		return fmt.Sprintf(`(?<@:padded>.{%d} |.{%d}\S*)`, p.least-1, p.least)
	}
	return fmt.Sprintf(`(?<@:padded>.{%d}\S*)`, p.least)
}

// followsOpenText reports whether a message, or text that no bracket closes, comes before piece i.
func (l *patternLayout) followsOpenText(i int) bool {
	for j, p := range l.pieces[:i] {
		isText := p.holdsSpaces || p.template != "" && p.usual != ""
		if p.role == messageRole || isText && !l.isInBrackets(j) {
			return true
		}
	}
	return false
}

func (l *patternLayout) isInBrackets(i int) bool {
	opening, _ := l.openBracket(i)
	return opening != ""
}

// maxLook is the widest column that a look-ahead checks. One can see 255 characters.
const maxLook = 250

// padded returns the template of piece i with its padding.
func (l *patternLayout) padded(i int, template string) string {
	p := l.pieces[i]
	switch between, _ := l.following(i); {
	case p.least < 2 || p.least > maxLook:
	case p.padsRight:
		return l.paddedRight(i, template)
	case p.template == "" && strings.HasPrefix(between, " "): // an empty text is all padding
		empty := fmt.Sprintf(` {%d}`, p.least)
		if !p.isOftenEmpty {
			empty += `(?<@>)`
		}
		return "(" + empty + "|" + p.pad(template) + ")"
	}
	return p.pad(template)
}

// paddedRight is padded for a piece such as %-20c. Where the spaces after it could
// belong to a neighbour, it is first tried at exactly its width.
func (l *patternLayout) paddedRight(i int, template string) string {
	p := l.pieces[i]
	isWord := p.template == "" && !p.holdsSpaces || p.name == "method"
	followsText := i > 1 && isBlank(l.pieces[i-1].literal) && (l.pieces[i-2].role == messageRole || l.pieces[i-2].holdsSpaces)
	oneWord := "" // a look-ahead is slow, and only needed where the column's beginning can move
	if l.followsOpenText(i) {
		oneWord = fmt.Sprintf(`(?!.{0,%d} \S)`, p.least-2)
	}
	exact := fmt.Sprintf(`%s(?<@:padded>.{%d} )`, oneWord, p.least-1)
	switch {
	case p.number != "" && l.prefersWidth(i):
		return fmt.Sprintf(`(%s(?<@:padded:%s>\d[\d ]{%d})|%s( +)??)`, oneWord, p.number, p.least-1, template)
	case isWord && followsText: // or the text's last word would pass for an empty one
		return "(" + exact + "|" + template + ")"
	case isWord && l.prefersWidth(i):
		return "(" + exact + "|" + template + "( +)??)"
	}
	return p.pad(template)
}

// A level comes before any that it begins with.
const knownLevels = `TRACE|DEBUG|INFO|WARNING|WARN|ERROR|FATAL|NOTICE|SEVERE|CRITICAL`

// isRespelled reports whether p, a level, has options or is cut short.
func (p piece) isRespelled() bool {
	return strings.Contains(p.source, "{") || p.most > 0 && p.most < len("ERROR")
}

// levelTemplate returns the pattern of a level. Any word in capitals will do,
// since programs add levels, unless the level is all that tells a record from a
// further line such as "SELECT 1".
func (l *patternLayout) levelTemplate(i int) string {
	p := l.pieces[i]
	touchesNext := l.touchesNext(i)
	aloneMarksStart := i == l.nextConversion(-1) && l.index(timeRole) < 0
	var known []string
	for level := range strings.SplitSeq(knownLevels, "|") {
		known = append(known, fmt.Sprintf("%-*s", p.least, level))
	}
	padded := strings.Join(known, "|")

	countsWidth, prefersWidth := p.padsRight && l.countsWidth(i), p.padsRight && l.prefersWidth(i)
	switch {
	case p.isRespelled() && prefersWidth:
		return fmt.Sprintf(`(?<@:padded>\pL[\pL ]{%d}|\pL+ *)`, p.least-1)
	case p.isRespelled():
		return p.pad(`(?<@>\pL+)`)
	case aloneMarksStart && countsWidth:
		return `(?<@:padded>` + padded + `)`
	case aloneMarksStart && prefersWidth:
		return `(?<@:padded>` + padded + `|(` + knownLevels + `) *)`
	case aloneMarksStart:
		return p.pad(`(?<@>` + knownLevels + `)`)
	case countsWidth && touchesNext: // or it would take the capital that begins a message
		return fmt.Sprintf(`(?<@:padded>%s|[A-Z][A-Z ]{%d}[A-Z]*)`, padded, p.least-1)
	case countsWidth:
		return fmt.Sprintf(`(?<@:padded>[A-Z][A-Z ]{%d}[A-Z]*)`, p.least-1)
	case prefersWidth:
		// This is in most layouts, and a mark for each length is faster than trimming one.
		var exact string
		for length := min(p.least, len("CRITICAL")); length >= len("INFO"); length-- {
			exact += fmt.Sprintf(`(?<@>[A-Z]{%d})%s|`, length, strings.Repeat(" ", p.least-length))
		}
		return "(" + exact + `(?<@>[A-Z]+) *)`
	case touchesNext:
		return p.pad(`(?<@>` + knownLevels + `|[A-Z]+)`)
	}
	return p.pad(`(?<@>[A-Z]+)`)
}
