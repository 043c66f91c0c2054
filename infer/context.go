package infer

import "strings"

// A context is what the columns so far imply for the next.
type context struct {
	columnCount int
	bracket     byte   // that is yet to close
	separator   string // of the last required column, without its bracket
	midToken    bool   // the last column split a token, at no delimiter

	hasTime, hasLevel, hasLetter bool
	mayHaveEnded                 bool // some lines have no more columns
	afterSyslogTime              bool // where a plain word is a host

	// doubt is taken from the saving of each column, once a separator has
	// suggested that the message begins: a message may start with anything.
	doubt bits
}

// delimits reports whether c ends in a delimiter of columns, and not in the
// punctuation of a sentence.
func (x *context) delimits(c *column) bool {
	switch mark := c.punctuation(); {
	case mark == "|", mark == "\t":
		return true
	case mark == "" || mark != strings.Trim(x.separator, " "):
		return false
	case c.splitsToken(): // a,b,c and INFO:root:started, but not 10:00:00 or a.b.c
		return mark == "," || mark == ";" || mark == ":" && x.hasLevel && !x.midToken
	}
	return strings.HasSuffix(c.separator, x.separator)
}

// isAnchor reports whether c is the line's time or level, which no message is taken to hold.
func (x *context) isAnchor(c *column) bool {
	return c.kind == timeValue && !x.hasTime || c.kind == levelValue || c.kind == letterValue
}

// allows reports whether c can come next.
func (x *context) allows(c *column) bool {
	if c.within == '"' && c.kind > levelValue { // which is a quoted value
		return false
	}
	switch c.kind {
	case timeValue:
		return !x.hasTime && !x.mayHaveEnded || x.hasTime && !c.layouts[0].has(epoch)
	case levelValue:
		return !x.hasLevel && mayLabelLevel(c.label)
	case letterValue:
		return !x.hasLevel && !x.hasLetter && x.doubt == 0 && mayLabelLevel(c.label)
	}
	return true
}

// after returns the context that c leaves.
func (x context) after(c *column) context {
	anchor, mark := x.isAnchor(c), c.punctuation()
	endsHeader := strings.HasSuffix(c.separator, " ") && mark != "" && isOneOf(mark[len(mark)-1], ":-]>") && !x.delimits(c)
	switch {
	case anchor && endsHeader && c.kind == levelValue && mark == ":":
		x.doubt = doubtAfterAnchor
	case anchor:
		x.doubt = 0
	case endsHeader && c.closes() && !x.hasLevel:
		x.doubt = max(x.doubt, doubtAfterAnchor)
	case endsHeader && c.kind != noValue && mark != "---", isMessageLabel(c.label):
		x.doubt = doubtAfterName
	}
	x.columnCount++
	x.midToken = c.splitsToken() && c.kind != noValue && !x.delimits(c) && (!anchor || c.kind == timeValue)
	separator := c.separator
	if x.bracket = c.within; c.closes() {
		x.bracket, separator = 0, separator[1:]
	}
	if !c.optional {
		x.separator = separator
	}
	x.afterSyslogTime = c.kind == timeValue && !x.hasLevel && (c.layouts[0].date == "Jan _2")
	x.mayHaveEnded = x.mayHaveEnded || c.mayEnd
	x.hasTime = x.hasTime || c.kind == timeValue
	x.hasLevel = x.hasLevel || c.kind == levelValue
	x.hasLetter = x.hasLetter || c.kind == letterValue
	return x
}

func isMessageLabel(label string) bool { return label == "msg" || label == "message" }

// mayLabelLevel is false for the labels of status=error and action=alert.
func mayLabelLevel(label string) bool {
	label = strings.ToLower(label)
	return label == "" || label == "lvl" || strings.HasSuffix(label, "level") || strings.HasPrefix(label, "sev") || strings.HasPrefix(label, "pri")
}
