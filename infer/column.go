package infer

import "strings"

// A kind is what a column holds.
type kind uint8

const (
	noValue      kind = iota // the column is only punctuation, such as the [ before a time
	timeValue                // in the column's layout
	levelValue               // WARN
	letterValue              // W
	integerValue             // or a dash, like the next two
	decimalValue
	addressValue
	quotedValue // "a b", or after a label, a word with no quotes
	wordValue   // no spaces
	phraseValue // a few words, before punctuation: Google Chrome[412]:
	textValue   // anything, in brackets or before a delimiter
)

// maxPhraseWords is enough for the name of a program, and too few for most sentences.
const maxPhraseWords = 3

// A column is one value of a line and the text around it. In
//
//	[pid 4127] - started
//
// the prefix is "[pid ", the label "pid" and the separator "] - ".
type column struct {
	prefix    string
	label     string // the name within the prefix, if any
	kind      kind
	layouts   [2]*layout // of a time; the second, if any, is another spelling in the same log
	separator string     // a space stands for one or more

	within   byte // the bracket that closes around the value, or 0
	optional bool // some lines lack the column
	mayEnd   bool // some lines end with it
}

// closes reports whether the separator begins by closing a bracket.
func (c *column) closes() bool {
	return c.within != 0 && c.separator != "" && c.separator[0] == c.within
}

// punctuation returns the separator without its bracket and spaces.
func (c *column) punctuation() string {
	if c.closes() {
		return strings.Trim(c.separator[1:], " ")
	}
	return strings.Trim(c.separator, " ")
}

// splitsToken reports whether the column ends in the midst of a run of
// characters, as at the dot of "auth.info".
func (c *column) splitsToken() bool {
	return !c.closes() && !strings.ContainsAny(c.separator, " \t|")
}

// A cell is what a column finds in one line.
type cell struct {
	value         string
	length        int  // of the whole column
	before, after int  // spaces that pad the value
	wide          bool // a space of the separator stood for several
	last          bool // the line ended in place of the separator's last space
}

// scan reads the column at the start of s, as its pattern would at the first try.
func (c *column) scan(s string) (found cell, ok bool) {
	if !strings.HasPrefix(s, c.prefix) {
		return found, false
	}
	at := len(c.prefix)
	if c.label == "" && c.kind != noValue {
		found.before = countSpaces(s[at:])
		at += found.before
	}
	n := c.valueLength(s[at:])
	if n < 0 {
		return found, false
	}
	found.value = s[at : at+n]
	if ok = c.scanSeparator(s[at+n:], &found); ok {
		found.length += at + n
	}
	return found, ok
}

// scanSeparator reads the padding and the separator at the start of s.
func (c *column) scanSeparator(s string, found *cell) bool {
	at := 0
	found.wide, found.last = false, false
	if c.separator != "" && c.separator[0] != ' ' {
		found.after = countSpaces(s)
		at = found.after
	}
	for i := range len(c.separator) {
		want := c.separator[i]
		switch {
		case at == len(s) && want == ' ' && i == len(c.separator)-1:
			found.last = true
		case at == len(s) || s[at] != want:
			return false
		case want == ' ':
			n := countSpaces(s[at:])
			found.wide = found.wide || n > 1
			at += n
		default:
			at++
		}
	}
	found.length = at
	return true
}

// valueLength measures the value that starts s, or returns -1.
func (c *column) valueLength(s string) int {
	n := 0
	switch c.kind {
	case noValue:
		return 0
	case timeValue:
		n, _ = c.layouts[0].read(s)
		if c.layouts[1] != nil {
			other, _ := c.layouts[1].read(s)
			n = max(n, other)
		}
	case levelValue:
		n = count(s, isLetter)
		n += min(countDigits(s[n:]), n, 1)
	case letterValue:
		if s != "" && isOneOf(s[0], levelLetters) {
			n = 1
		}
	case integerValue:
		n = orDash(integerLength(s), s)
	case decimalValue:
		n = orDash(decimalLength(s), s)
	case addressValue:
		n = orDash(addressLength(s), s)
	case quotedValue:
		if n = quotedLength(s); n == 0 && c.label != "" {
			n = tokenLength(s)
		}
		n = orDash(n, s)
	case wordValue:
		return c.lengthBeforeSeparator(s, 0)
	case phraseValue:
		return c.lengthBeforeSeparator(s, maxPhraseWords-1)
	case textValue:
		if n := c.nestedLength(s); n >= 0 {
			return n
		}
		return c.lengthBeforeSeparator(s, len(s))
	}
	if n == 0 {
		return -1
	}
	return n
}

func orDash(n int, s string) int {
	if n == 0 && strings.HasPrefix(s, "-") {
		return 1
	}
	return n
}

// nestedLength measures a value that holds brackets like those around it, such
// as the "Peer[id=1] main" of "[Peer[id=1] main]". For any other it returns -1.
func (c *column) nestedLength(s string) int {
	if !c.closes() {
		return -1
	}
	opener, depth, nested := openerOf(c.within), 0, false
	for i := range len(s) {
		switch {
		case s[i] == opener:
			depth, nested = depth+1, true
		case s[i] != c.within:
		case depth > 0:
			depth--
		case nested && c.scanSeparator(s[i:], new(cell)):
			return len(strings.TrimRight(s[:i], " "))
		default:
			return -1
		}
	}
	return -1
}

// lengthBeforeSeparator finds the first separator in s, past at most so many
// spaces and within the bracket, or returns -1.
func (c *column) lengthBeforeSeparator(s string, spaces int) int {
	var scratch cell
	for i := 0; i <= len(s); i++ {
		if i < len(s) && (s[i] != c.separator[0] && s[i] != c.within && !isSpace(s[i]) || continuesSpaces(s, i)) {
			continue
		}
		switch {
		case c.scanSeparator(s[i:], &scratch):
			return i
		case i == len(s), s[i] == c.within && !c.closes():
			return -1
		case isSpace(s[i]):
			if spaces--; spaces < 0 {
				return -1
			}
		}
	}
	return -1
}
