package infer

import (
	"slices"
	"strings"
)

// A proposer lists the columns that could come next, from what some lines have there.
type proposer struct {
	context
	layouts map[string]*layout // so that equal layouts are one pointer
	columns []column
	seen    map[column]bool
	times   []column // the longest reading of each line's time
}

func (p *proposer) add(c column) {
	if !p.seen[c] {
		p.seen[c] = true
		p.columns = append(p.columns, c)
	}
}

// propose adds the columns that could start s.
func (p *proposer) propose(s string) {
	if s == "" {
		return
	}
	c := column{within: p.bracket}
	// Signs may decorate a bracket, a time or a level: ####<, *Mar 5 10:00:00, *WARN*.
	signs := count(s, func(c byte) bool { return c == '#' || c == '*' })
	switch rest := s[signs:]; {
	case p.bracket != 0 || rest == "":
	case isOneOf(rest[0], openers):
		inner := column{prefix: s[:signs+1], within: closerOf(rest[0])}
		p.add(inner)
		p.proposeLabels(inner, rest[1:])
	case signs > 0 && (startsWithLevel(rest) || len(readingsOf(rest)) > 0):
		p.proposeValues(column{prefix: s[:signs]}, rest)
	}
	if p.columnCount == 0 { // such as the "# " of "# Time:"
		p.proposeSeparators(c, s)
	}
	p.proposeLabels(c, s)
}

func (p *proposer) proposeLabels(c column, s string) {
	p.proposeValues(c, s[countSpaces(s):])
	if n := labelLength(s, c.within != 0); n > 0 {
		c.prefix, c.label = c.prefix+s[:n], s[:n-1]
		p.proposeValues(c, s[n:])
		if c.within == 0 && strings.HasPrefix(s[n:], `"`) { // time="2024-03-05 10:00:00"
			c.prefix, c.within = c.prefix+`"`, '"'
			p.proposeTimes(c, s[n+1:])
		}
	}
}

// labelLength measures "user=", or "pid " in a bracket. Only a few words are
// labels without an equals sign: the worker of [worker 1] is none.
func labelLength(s string, inBracket bool) int {
	n := count(s, func(c byte) bool { return isNameByte(c) || c == '.' || c == '-' })
	switch {
	case n == 0 || n == len(s) || !isLetter(s[0]):
	case s[n] == '=', inBracket && isOneOf(s[n], " :") && slices.Contains([]string{"pid", "tid", "client"}, s[:n]):
		return n + 1
	}
	return 0
}

func (p *proposer) proposeValues(c column, s string) {
	p.proposeTimes(c, s)
	for c.kind = levelValue; c.kind <= quotedValue; c.kind++ {
		n := c.valueLength(s)
		if n < 0 || s[:n] == "-" || c.kind == quotedValue && s[0] != '"' || c.kind == levelValue && !isLevel(s[:n]) {
			continue
		}
		if c.kind == letterValue && countDigits(s[n:]) >= 4 || c.kind == levelValue && strings.IndexAny(s[n:], "[(") == 0 { // I0305, WARN[12]
			p.add(c)
		}
		if c.kind <= letterValue && isLetter(s[0]) && (strings.HasPrefix(s[n:], "! ") || strings.HasPrefix(s[n:], "* ")) { // W!, *WARN*
			stressed := c
			stressed.separator = s[n : n+2]
			p.add(stressed)
		}
		p.proposeSeparators(c, s[n:])
	}

	// A string can end at the first of each kind of punctuation, or before a space.
	var met [128]bool
	spaces := 0
	for i := 0; i <= len(s) && i < maxColumnLength; i++ {
		if i < len(s) && (s[i] >= 0x80 || isAlphanumeric(s[i]) || continuesSpaces(s, i)) {
			continue
		}
		beforeSpace := i+1 >= len(s) || isSpace(s[i+1])
		if i == len(s) || !met[s[i]] || beforeSpace || s[i] == c.within || startsWithLevel(s[i+1:]) || s[i] == ' ' && s[i+1] == '-' {
			p.proposeString(c, s[i:], spaces)
		}
		if i < len(s) {
			met[s[i]] = true
			if isSpace(s[i]) {
				spaces++
			}
		}
	}
}

// maxColumnLength bounds the work for a long line. A longer value is still
// read, by a column that another line proposes.
const maxColumnLength = 300

func startsWithLevel(s string) bool { return isLevel(s[:count(s, isLetter)]) }

// proposeString adds the columns for a string of so many spaces that ends where rest begins.
func (p *proposer) proposeString(c column, rest string, spaces int) {
	for _, c.separator = range separatorsAt(rest, c.within) {
		mark := c.punctuation()
		if c.splitsToken() && !isOneOf(c.separator[0], ",;:") && !startsWithLevel(rest[1:]) {
			continue
		}
		switch {
		case c.closes(), c.within != 0 && c.separator == "/", c.within == 0 && p.delimits(&c) && len(mark) == 1 && mark != "-" && mark != ":":
			c.kind = textValue
			p.add(c)
			continue
		case spaces == 0:
			c.kind = wordValue
			p.add(c)
		}
		if spaces < maxPhraseWords && (c.separator == ": " || c.separator == " - ") {
			c.kind = phraseValue
			p.add(c)
		}
	}
}

func (p *proposer) proposeTimes(c column, s string) {
	c.kind = timeValue
	readings := readingsOf(s)
	for i, r := range readings {
		// What looks like a year, a zone or a fraction may be the next column.
		if r.n < readings[0].n && !isOneOf(s[r.n], " ,") {
			continue
		}
		if p.layouts[r.text] == nil {
			p.layouts[r.text] = newLayout(r.text, r.date)
		}
		c.layouts = [2]*layout{p.layouts[r.text]}
		for _, c.separator = range separatorsAt(s[r.n:], c.within) {
			p.add(c)
			if i == 0 && !slices.Contains(p.times, c) {
				p.proposePairs(c)
				p.times = append(p.times, c)
			}
		}
	}
}

// proposePairs adds columns that take c's layout or that of an earlier line,
// as when a program is upgraded and starts to write its zone.
func (p *proposer) proposePairs(c column) {
	for _, pair := range p.times {
		a, b := pair.layouts[0], c.layouts[0]
		pair.layouts = c.layouts
		// Day first in some lines and month first in others is a misreading.
		if pair == c && (a.date == b.date || len(ordersOf(a.date)) == 1 && len(ordersOf(b.date)) == 1) {
			if len(a.text) < len(b.text) {
				a, b = b, a
			}
			pair.layouts = [2]*layout{a, b}
			p.add(pair)
		}
	}
}

func (p *proposer) proposeSeparators(c column, s string) {
	for _, c.separator = range separatorsAt(s, c.within) {
		p.add(c)
	}
}

// separatorsAt returns the separators that s can begin with. Each is the
// closing bracket, if any, and at most one group of punctuation with its spaces.
func separatorsAt(s string, within byte) (separators []string) {
	closer := ""
	if rest := s[countSpaces(s):]; within != 0 && rest != "" && rest[0] == within {
		closer, s = rest[:1], rest[1:]
	}
	spaces := countSpaces(s)
	if spaces > 0 || s == "" {
		separators = append(separators, closer+" ")
	} else if closer != "" {
		separators = append(separators, closer)
	}

	if within == 0 && strings.HasPrefix(s, "[") && startsWithLevel(s[1:]) { // util.py[DEBUG]
		return append(separators, "[")
	}

	s = s[spaces:]
	n := count(s, func(c byte) bool { return isOneOf(c, "-:|,;>]=/.#@~_*\t") && c != within })
	if n == 0 {
		return separators
	}
	lead := ""
	if spaces > 0 && (closer != "" || !isOneOf(s[0], ":|\t")) { // before these, spaces are padding
		lead = " "
	}
	standsAlone := n == len(s) || s[n] == ' '
	if standsAlone && n <= 3 && (isOneOf(s[0], ":|>\t") || spaces == 0 && isOneOf(s[0], ",;]") || spaces > 0 && isOneOf(s[0], "-=~")) {
		separators = append(separators, closer+lead+s[:n]+" ")
	}
	if !(standsAlone && n == 1 && n < len(s)) && s[0] != '=' && (spaces == 0 || isOneOf(s[0], "|\t#:")) {
		separators = append(separators, closer+lead+s[:1])
	}
	return separators
}
