package logs

import (
	"slices"
	"strings"
)

// maxCells bounds the work for a long line.
const maxCells = 64

// anchorMarks may touch a time or a level: "app.INFO", "W!", "debug/Cart".
const anchorMarks = ":,;/.-+!*@#>|\t\n"

// A cutter cuts a line into cells. It cuts inside a word or a bracket only at
// the time and the level, which are called its anchors.
type cutter struct {
	*Line
	at        int
	anchors   []span // those ahead, in order
	bracket   int    // where the open bracket closes, if that is ahead
	delimiter string // what ended the last cell, if it can end the next too
}

// cut sets the cells of l, as far as its prose.
func (l *Line) cut() {
	c := cutter{Line: l, anchors: slices.DeleteFunc([]span{l.time, l.level}, span.isEmpty)}
	slices.SortFunc(c.anchors, func(a, b span) int { return a.start - b.start })
	l.Cells = nil
	for c.at < len(l.Text) {
		recent := l.Cells[max(len(l.Cells)-maxPlainWords-1, 0):]
		if len(c.anchors) == 0 && !c.inBracket() && (len(l.Cells) >= maxCells || proseStart(recent) < len(recent)) {
			break
		}
		l.Cells = append(l.Cells, c.next())
	}
}

func (c *cutter) inBracket() bool { return c.bracket > c.at }

// rest returns the text before the next anchor, or else the end of the line.
func (c *cutter) rest() string {
	if len(c.anchors) > 0 {
		return c.Text[c.at:c.anchors[0].start]
	}
	return c.Text[c.at:]
}

// take passes over n bytes, and returns them.
func (c *cutter) take(n int) string {
	c.at += n
	return c.Text[c.at-n : c.at]
}

func (c *cutter) next() (cell Cell) {
	cell.Prefix, cell.Label = c.prefix()
	if len(c.anchors) > 0 && c.rest() == "" {
		cell.Kind, cell.Value = Level, c.take(c.anchors[0].end-c.at)
		if c.anchors[0] == c.time {
			cell.Kind = Time
		}
		c.anchors = c.anchors[1:]
	} else {
		cell.Kind, cell.Value = c.value(cell.Label != "")
		cell.InQuotes = cell.Kind != Enclosed && strings.HasPrefix(cell.Value, `"`) && groupLength(cell.Value) == len(cell.Value)
		c.take(len(cell.Value))
	}
	cell.Suffix = c.suffix(cell)
	if cell.text() == "" { // a sign that is neither a value nor a suffix here
		cell.Value = c.take(1)
	}
	cell.staysOpen, c.delimiter = c.inBracket(), ""
	if mark := cell.Mark(); mark == "|" || mark == "\t" || len(mark) == 1 && isOneOf(mark[0], ",;:") && !strings.HasSuffix(cell.Suffix, " ") {
		c.delimiter = mark
	}
	return cell
}

// prefix passes over a bracket and a label, as in `[pid `, `time="` and `####<`.
func (c *cutter) prefix() (prefix, label string) {
	prefix = c.take(countSpaces(c.rest()))
	if signs := countOf(c.rest(), "#*"); len(c.anchors) > 0 && (signs == len(c.rest()) || c.holdsAnchor(signs)) {
		prefix += c.take(signs)
	}
	if n := groupLength(c.rest()); c.holdsAnchor(0) || n > 0 && c.Text[c.at] != '"' && c.fillsCell(n) {
		prefix += c.openBracket()
	}
	if n := labelLength(c.rest(), c.inBracket()); n > 0 {
		label = c.rest()[:n-1]
		prefix += c.take(n)
		if c.holdsAnchor(0) {
			prefix += c.openBracket()
		}
	}
	return prefix, label
}

// holdsAnchor reports whether a bracket or a quote opens so far ahead, and closes after the next anchor.
func (c *cutter) holdsAnchor(ahead int) bool {
	return ahead < len(c.rest()) && ahead+groupLength(c.Text[c.at+ahead:]) > len(c.rest())
}

// openBracket passes over a bracket and its padding, unless it is within another.
func (c *cutter) openBracket() string {
	if c.inBracket() {
		return ""
	}
	c.bracket = c.at + groupLength(c.Text[c.at:])
	if c.Text[c.at] == '[' { // a name that was cut short may have lost some: "[gine[Catalina]]]"
		c.bracket += countOf(c.Text[c.bracket:], "]")
	}
	return c.take(1 + countSpaces(c.rest()[1:]))
}

// fillsCell reports whether the next n bytes leave nothing but padding before the delimiter, if one is due.
func (c *cutter) fillsCell(n int) bool {
	rest, _, found := strings.Cut(c.rest()[n:], c.delimiter)
	return !found || c.delimiter == ":" || countSpaces(rest) == len(rest)
}

// labelLength measures "user=", or "pid " in a bracket. Only a few words are
// labels without an equals sign: the worker of [worker 1] is none.
func labelLength(s string, inBracket bool) int {
	n := count(s, func(c byte) bool { return isAlphanumeric(c) || c == '_' || !inBracket && isOneOf(c, ".-") })
	isName := 0 < n && n < len(s) && (isLetter(s[0]) || s[0] == '_')
	if isName && (s[n] == '=' || inBracket && isOneOf(s[n], " :") && slices.Contains([]string{"pid", "tid", "client"}, s[:n])) {
		return n + 1
	}
	return 0
}

// value returns the value that follows the prefix of a cell that is no anchor.
func (c *cutter) value(afterLabel bool) (Kind, string) {
	s := c.rest()
	word := s[:c.wordLength(afterLabel)]
	if len(c.anchors) > 0 && len(word) == len(s) { // the dot of "auth.info" is a suffix
		word = strings.TrimRight(word, " "+anchorMarks)
	}
	if c.inBracket() {
		return Enclosed, strings.TrimRight(word, " ")
	}
	if n := groupLength(s); n > 0 && s[0] == '"' && c.fillsCell(n) {
		return Word, s[:n]
	}
	if found := timesAt(s); len(found) > 0 && found[0].Has(Day) && c.fillsCell(found[0].n) {
		return Time, s[:found[0].n]
	}
	if text, _, found := strings.Cut(s, c.delimiter); found && c.isDelimited(text, word) {
		return Delimited, strings.TrimRight(text, " ")
	}
	isStray := strings.HasSuffix(word, "]") && !strings.Contains(word, "[") // klog's "cart.go:12]"
	if n := len(word); isStray || n > 0 && isOneOf(word[n-1], ":,;") && !strings.HasSuffix(word, "::") {
		word = word[:n-1]
	}
	return Word, word
}

// isDelimited reports whether all of text, which runs to the next delimiter, is
// one value. If not, the value is only the word at its start.
func (c *cutter) isDelimited(text, word string) bool {
	isBeyondWord := c.delimiter == ":" && (len(text) >= len(word) || text == "") // a colon delimits only within one: INFO:cart:added
	isNumbered := c.delimiter == "\t" && IsNumber(word) && len(word) < len(text) // "\t14 Query\t"
	hasMessage := strings.Contains(text, " - ") || strings.Contains(text, ": ")
	return c.delimiter != "" && !isBeyondWord && !isNumbered && !hasMessage
}

// wordLength measures the text before a space or a bar, but passes over those in brackets and
// quotes, and that of "# Time". It stops at a bracket that holds the next anchor, as in
// "util.py[DEBUG]", and after a label at the next one, as in "db=shop,user=ana" and "[pid 7:tid 8]".
func (c *cutter) wordLength(afterLabel bool) (n int) {
	s, betweenPairs := c.rest(), ",;"
	if c.inBracket() {
		s, betweenPairs = s[:min(len(s), c.bracket-1-c.at)], ",;: "
	} else if c.at == 0 && strings.HasPrefix(s, "# ") {
		n = len("# ")
	}
	for n < len(s) && !(afterLabel && isOneOf(s[n], betweenPairs) && labelLength(s[n+1:], c.inBracket()) > 0) {
		switch {
		case c.inBracket(), s[n] == '<':
			n++
		case isOneOf(s[n], " \t\n|"), c.holdsAnchor(n):
			return n
		default:
			n += max(groupLength(s[n:]), 1)
		}
	}
	return n
}

// suffix passes over a closing bracket, one group of punctuation, and spaces.
func (c *cutter) suffix(cell Cell) (suffix string) {
	closes := c.inBracket() && c.at+countSpaces(c.rest()) == c.bracket-1
	if closes {
		suffix = c.take(c.bracket - c.at)
	}
	touchesAnchor := cell.isAnchor() && !closes || len(c.anchors) > 0 && countOf(c.rest(), " "+anchorMarks) == len(c.rest())
	padding := countSpaces(c.rest())
	switch padded := c.rest()[padding:]; {
	case padded == "":
	case isOneOf(padded[0], "|\t\n"), cell.Kind == Delimited:
		suffix += c.take(padding + 1)
	case padding == 0 && (touchesAnchor || c.inBracket()) && isOneOf(padded[0], anchorMarks):
		suffix += c.take(countOf(padded, padded[:1]))
	case padding == 0 && isOneOf(padded[0], ":,;]"), strings.HasPrefix(padded+" ", ": ") && !cell.isSeparator(): // but "-- : " has an empty cell
		suffix += c.take(padding + 1)
	}
	return suffix + c.take(countSpaces(c.rest()))
}
