package logs

import (
	"slices"
	"strings"
)

// A Kind says what sets a cell's value off from the text around it.
type Kind uint8

// The kinds of cell.
const (
	Word      Kind = iota // a space ends it
	Quoted                // the value includes the quotes
	Enclosed              // by brackets, which it may share with the time or the level
	Delimited             // it runs to a delimiter, such as |
	Time
	Level
)

// A Cell is one value of a line and the text around it. In
//
//	[pid 4127]: started
//
// the prefix is "[pid ", the label "pid" and the suffix "]: ". Both have any padding.
type Cell struct {
	Kind                  Kind
	Prefix, Value, Suffix string
	Label                 string

	start, next int // where the value and the next cell begin
}

// Mark returns the punctuation after the value and its bracket.
func (c Cell) Mark() string { return strings.Trim(c.Suffix, " "+closers) }

// shape returns what all the cells of a column have in common.
func (c Cell) shape() string {
	value := "_"
	switch c.Kind {
	case Time:
		value = "time"
	case Level:
		value = "level"
	}
	return strings.ReplaceAll(c.Prefix+value+c.Suffix, " ", "")
}

// isBare reports whether nothing but a space sets c off.
func (c Cell) isBare() bool { return c.Kind == Word && c.Label == "" && c.Mark() == "" }

func (c Cell) isPlain() bool { return c.isBare() && IsPlain(c.Value) && !c.isPadded() }

func (c Cell) isPadded() bool { return strings.HasSuffix(c.Suffix, "  ") }

// isSeparator reports whether c is a group of signs between spaces, such as - or -->.
func (c Cell) isSeparator() bool {
	return c.isBare() && c.Value != "" && countOf(c.Value, "-=~>") == len(c.Value)
}

// endsInColon reports whether c is like "sshd: ".
func (c Cell) endsInColon() bool { return c.Kind == Word && c.Label == "" && c.Mark() == ":" }

// holdsMessage reports whether c is a sentence before a delimiter, or a quotation in brackets.
func (c Cell) holdsMessage() bool {
	return c.Kind == Delimited && IsProse(c.Value) || c.Kind == Enclosed && strings.HasPrefix(c.Value, `"`)
}

// staysOpen reports whether c shares its bracket with the next cell.
func (c Cell) staysOpen() bool { return c.Kind == Enclosed && !strings.ContainsAny(c.Suffix, closers) }

func shapeOf(cells []Cell) string {
	var shape strings.Builder
	for _, c := range cells {
		shape.WriteString(c.shape() + " ")
	}
	return shape.String()
}

const (
	maxCells = 64

	// A header may have two plain words in a row, such as a host and a program.
	maxPlainWords = 2
)

// proseStart returns how many cells come before the first that is surely in a sentence.
func proseStart(cells []Cell) int {
	words := 0
	for i, c := range cells {
		words++
		if !c.isPlain() {
			words = 0
		}
		isFunctionWord := c.Kind == Word && c.Label == "" && functionWords.has(c.Value) && !isCapitals(c.Value)
		if isFunctionWord || words > maxPlainWords {
			return i
		}
	}
	return len(cells)
}

// A cutter cuts a line into cells. It cuts inside a word or a bracket only at
// the time and the level, which are called its anchors.
type cutter struct {
	text      string
	at        int
	anchors   []Cell // those ahead, in order
	bracket   int    // where the bracket around an anchor closes, if that is ahead
	delimiter string // what ended the last cell, if it can end the next too
}

// cut sets the cells of l, as far as its prose.
func (l *Line) cut() {
	c := cutter{text: l.Text}
	for kind, s := range map[Kind]span{Time: l.time, Level: l.level} {
		if !s.isEmpty() {
			c.anchors = append(c.anchors, Cell{Kind: kind, Value: l.Text[s.start:s.end], start: s.start})
		}
	}
	slices.SortFunc(c.anchors, func(a, b Cell) int { return a.start - b.start })
	l.Cells = nil
	for c.at < len(c.text) {
		recent := l.Cells[max(len(l.Cells)-maxPlainWords-1, 0):]
		mayStop := len(c.anchors) == 0 && c.bracket <= c.at
		if mayStop && (len(l.Cells) >= maxCells || proseStart(recent) < len(recent)) {
			break
		}
		l.Cells = append(l.Cells, c.next())
	}
}

// limit returns where the next anchor begins, or else the end of the line.
func (c *cutter) limit() int {
	if len(c.anchors) > 0 {
		return c.anchors[0].start
	}
	return len(c.text)
}

// rest returns the text before the next anchor.
func (c *cutter) rest() string { return c.text[c.at:c.limit()] }

func (c *cutter) next() Cell {
	begin := c.at
	var cell Cell
	c.skipPrefix(&cell)
	cell.start, cell.Prefix = c.at, c.text[begin:c.at]
	if len(c.anchors) > 0 && c.at == c.limit() {
		cell.Kind, cell.Value = c.anchors[0].Kind, c.anchors[0].Value
		c.anchors = c.anchors[1:]
	} else {
		cell.Kind, cell.Value = c.value(cell)
	}
	c.at += len(cell.Value)
	c.skipSuffix(cell)
	if c.at == begin { // a sign that is neither a value nor a suffix here
		cell.Value = c.text[begin : begin+1]
		c.at++
	}
	cell.Suffix, cell.next = c.text[cell.start+len(cell.Value):c.at], c.at
	c.delimiter = ""
	touchesNext := !strings.HasSuffix(cell.Suffix, " ")
	if mark := cell.Mark(); mark == "|" || mark == "\t" || touchesNext && (mark == "," || mark == ";" || mark == ":") {
		c.delimiter = mark
	}
	return cell
}

// skipPrefix passes over a bracket and a label, as in `[pid `, `time="` and `####<`.
func (c *cutter) skipPrefix(cell *Cell) {
	c.at += countSpaces(c.rest())
	signs := countOf(c.rest(), "#*")
	if len(c.anchors) > 0 && (signs == len(c.rest()) || c.holdsAnchor(c.at+signs)) {
		c.at += signs
	}
	if n := groupLength(c.rest()); c.holdsAnchor(c.at) || n > 0 && c.text[c.at] != '"' && c.fillsCell(n) {
		c.openBracket()
	}
	if n := labelLength(c.rest(), c.bracket > c.at); n > 0 {
		cell.Label = c.rest()[:n-1]
		c.at += n
		if c.holdsAnchor(c.at) {
			c.openBracket()
		}
	}
}

// holdsAnchor reports whether a bracket or a quote opens at an offset, and closes after the next anchor.
func (c *cutter) holdsAnchor(at int) bool {
	return at < c.limit() && at+groupLength(c.text[at:]) > c.limit()
}

// openBracket passes over a bracket and its padding, unless it is within another.
func (c *cutter) openBracket() {
	if c.bracket <= c.at {
		c.bracket = c.at + groupLength(c.text[c.at:])
		if c.text[c.at] == '[' { // a name that was cut short may have lost some: "[gine[Catalina]]]"
			c.bracket += countOf(c.text[c.bracket:], "]")
		}
		c.at++
		c.at += countSpaces(c.rest())
	}
}

// fillsCell reports whether the next n bytes leave nothing but padding before the delimiter, if one is due.
func (c *cutter) fillsCell(n int) bool {
	rest, _, found := strings.Cut(c.text[c.at+n:c.limit()], c.delimiter)
	return !found || c.delimiter == ":" || countSpaces(rest) == len(rest)
}

// labelLength measures "user=", or "pid " in a bracket. Only a few words are
// labels without an equals sign: the worker of [worker 1] is none.
func labelLength(s string, inBracket bool) int {
	n := count(s, func(c byte) bool { return isNameByte(c) || !inBracket && isOneOf(c, ".-") })
	switch {
	case n == 0 || n == len(s) || !isLetter(s[0]) && s[0] != '_':
	case s[n] == '=', inBracket && isOneOf(s[n], " :") && slices.Contains([]string{"pid", "tid", "client"}, s[:n]):
		return n + 1
	}
	return 0
}

// value returns the value that follows the prefix of a cell that is no anchor.
func (c *cutter) value(cell Cell) (Kind, string) {
	s := c.rest()
	beforeAnchor := func(value string) string { // the dot of "auth.info" is a suffix
		if len(c.anchors) > 0 && len(value) == len(s) {
			return strings.TrimRight(value, " "+anchorMarks)
		}
		return strings.TrimRight(value, " ")
	}
	if c.bracket > c.at {
		s = beforeAnchor(c.text[c.at:min(c.bracket-1, c.limit())])
		for i := range len(s) {
			if cell.Label != "" && isOneOf(s[i], ":, ") && labelLength(s[i+1:], true) > 0 { // [pid 7:tid 8]
				return Enclosed, strings.TrimRight(s[:i], ",")
			}
		}
		return Enclosed, s
	}
	if n := groupLength(s); n > 0 && s[0] == '"' && c.fillsCell(n) {
		return Quoted, s[:n]
	}
	if found := readingsOf(s); len(found) > 0 && found[0].parts&Day != 0 && c.fillsCell(found[0].n) {
		return Time, s[:found[0].n]
	}
	word := s[:c.wordLength(s, cell.Label != "")]
	text, _, isDelimited := strings.Cut(s, c.delimiter)
	switch {
	case c.delimiter == "" || !isDelimited:
	case c.delimiter == ":" && (len(text) >= len(word) || text == ""): // but INFO:cart:added
	case c.delimiter == "\t" && IsNumber(word) && len(word) < len(text): // "\t14 Query\t"
	case strings.Contains(text, " - ") || strings.Contains(text, ": "): // the message has begun
	default:
		return Delimited, strings.TrimRight(text, " ")
	}
	if c.at == 0 && word == "#" { // "# Time: "
		n := len(word) + countSpaces(s[len(word):])
		word = s[:n+c.wordLength(s[n:], false)]
	}
	word = beforeAnchor(word)
	isStray := strings.HasSuffix(word, "]") && !strings.Contains(word, "[") // klog's "cart.go:12]"
	if n := len(word); isStray || n > 0 && isOneOf(word[n-1], ":,;") && !strings.HasSuffix(word, "::") {
		word = word[:n-1]
	}
	return Word, word
}

// wordLength measures the text before a space or a bar, but passes over those
// in brackets and quotes. It stops at a bracket that holds the next anchor, as in
// "util.py[DEBUG]", and after a label at the next one, as in "db=shop,user=ana".
func (c *cutter) wordLength(s string, afterLabel bool) (n int) {
	for n < len(s) && !isSpace(s[n]) && s[n] != '|' {
		group := 0
		if s[n] != '<' {
			group = groupLength(c.text[c.limit()-len(s)+n:])
		}
		if n+group > len(s) || afterLabel && isOneOf(s[n], ",;") && labelLength(s[n+1:], false) > 0 {
			break
		}
		n += max(group, 1)
	}
	return n
}

// anchorMarks may touch a time or a level: "app.INFO", "W!", "debug/Cart".
const anchorMarks = ":,;/.-+!*@#|\t\n"

// skipSuffix passes over a closing bracket, one group of punctuation, and spaces.
func (c *cutter) skipSuffix(cell Cell) {
	closes := c.bracket > c.at && c.at+countSpaces(c.rest()) == c.bracket-1
	if closes {
		c.at = c.bracket
	}
	isAnchor := cell.Kind == Time || cell.Kind == Level
	beforeAnchor := len(c.anchors) > 0 && countOf(c.rest(), " "+anchorMarks) == len(c.rest())
	padding := countSpaces(c.rest())
	padded := c.rest()[padding:]
	switch {
	case padded == "":
	case isOneOf(padded[0], "|\t\n"), cell.Kind == Delimited:
		c.at += padding + 1
	case padding == 0 && (isAnchor && !closes || beforeAnchor || c.bracket > c.at):
		c.at += count(padded, func(b byte) bool { return b == padded[0] && isOneOf(b, anchorMarks) })
	case padding == 0 && isOneOf(padded[0], ":,;]"):
		c.at++
	case strings.HasPrefix(padded+" ", ": ") && !cell.isSeparator(): // but "-- : " has an empty cell
		c.at += padding + 1
	}
	c.at += countSpaces(c.rest())
}
