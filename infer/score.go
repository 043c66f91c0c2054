package infer

import "strings"

// This file is the one score by which candidates are compared: the bits that a
// list of columns saves, against describing every line as free text.
//
// What a value says costs the same either way, so only its form counts. Free
// text seldom begins with a time or a bracket, so a column that expects one
// saves bits. It usually begins with a plain word, so a column that takes one
// loses bits, and must be paid for by those after it. The figures are estimates
// of log2(how often columns look so / how often the start of a message does).
type bits = float32

const (
	columnCost bits = 2 // once for each column, not for each line

	levelSaving   bits = 12
	letterSaving  bits = 6
	bracketSaving bits = 6 // also for quotes
	labelSaving   bits = 6
	markSaving    bits = 4 // punctuation or a tab after a value
	paddingSaving bits = 3 // several spaces after a value
	typeSaving    bits = 1 // a number or address that the column expects
	echoSaving    bits = 8 // a second time

	unknownLevelCost bits = 20
	extraWordCost    bits = 3 // for each space in a value with no brackets

	// An optional part is taken to be present in four lines of five. So it is
	// cheaper to leave a few lines in a thousand unread than to loosen the pattern.
	presentCost bits = 0.3
	absentCost  bits = 2.3
	strayCost   bits = 30 // a line that has a time or a level, and then does not fit

	// A message starts after a bracket, punctuation, padding or a name such as a
	// logger's. These are the costs of starting it elsewhere.
	afterTokenCost      bits = 3
	afterWordCost       bits = 8
	atSeparatorCost     bits = 4
	afterAbsentCost     bits = 10
	afterAbsentOpenCost bits = 24
)

var shapeSavings = [...]bits{
	empty: 0, lowerWord: -3, capitalWord: -5, identifier: 1, number: 3, address: 6,
	qualified: 6, source: 7, process: 7, unbalanced: -12,
}

// saving grows with what a time states. An epoch ranks with a time that has no year.
func (l *layout) saving() (saved bits) {
	for _, worth := range []struct {
		part
		bits
	}{{epoch, 30}, {year, 12}, {day, 10}, {clock, 12}, {seconds, 8}, {zone, 8}} {
		if l.has(worth.part) {
			saved += worth.bits
		}
	}
	var unpadded part
	for _, e := range l.elements {
		if e.part == extra {
			saved += 8
		}
		if e.least < e.most && e.text != "15" && e.text != "_2" {
			unpadded |= e.part
		}
	}
	// Fixed widths are the narrower claim, in the date and in the rest.
	if unpadded&(day|month) != 0 {
		saved -= 0.1
	}
	if unpadded&^(day|month) != 0 {
		saved -= 0.1
	}
	return saved
}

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

const (
	doubtAfterAnchor bits = 5  // INFO: duration: 2 ms
	doubtAfterName   bits = 14 // kernel: [12.5] usb 1-1: reset
)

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

// isAnchor reports whether c is the line's time or level.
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

// A scorer scores the cells of one column.
type scorer struct {
	*context
	*column
	fixed   bits // what every cell saves
	marked  bool // the column is set off by more than a space
	prosaic bool // some level so far could be the first word of a sentence
	piece   bool // of a token, which is worth cutting only for a time or level in it
}

func newScorer(x *context, c *column) scorer {
	s := scorer{context: x, column: c}
	if c.closes() {
		s.fixed, s.marked = bracketSaving, true
	}
	if c.label != "" {
		s.fixed, s.marked = s.fixed+labelSaving, true
	}
	s.piece = (x.midToken || c.splitsToken()) && !x.delimits(c) && c.label == "" && !c.closes()
	mark := c.punctuation()
	inSentence := mark != "" && isOneOf(mark[0], ",;.=/") && c.kind >= wordValue && c.label == "" && x.columnCount > 0
	if x.delimits(c) || mark != "" && !c.splitsToken() && !inSentence {
		s.marked = true
		if c.within == 0 || c.closes() {
			s.fixed += markSaving
		}
	}
	switch {
	case c.kind == timeValue && x.hasTime:
		s.fixed += echoSaving + c.layouts[0].saving()/10
	case c.kind == timeValue && c.layouts[1] != nil:
		s.fixed += min(c.layouts[0].saving(), c.layouts[1].saving()) - 1
	case c.kind == timeValue:
		s.fixed += c.layouts[0].saving()
	case c.kind == noValue:
		s.fixed = 0
	}
	return s
}

// score returns what a cell saves, and what it would cost to start the message
// after it, given that cost before it. It returns false if the value is not one
// of the column's kind after all.
func (s *scorer) score(found *cell, before bits) (saved, cut bits, ok bool) {
	value := found.value
	saved = s.fixed
	marked := s.marked
	if found.wide && !marked && s.kind >= quotedValue && s.within == 0 && countDigits(value) < len(value) { // a number is padded on its left
		saved, marked = saved+paddingSaving, true
	}
	form := identifier
	switch s.kind {
	case noValue:
		return 0, before, true
	case timeValue:
		marked = true
		// Between commas, only a leading zero tells milliseconds from a column.
		if s.column.separator == "," && strings.HasSuffix(s.layouts[0].text, ",000") {
			if saved -= 2; value[len(value)-3] == '0' {
				saved += strayCost
			}
		}
	case levelValue:
		marked = true
		// A word in capitals, brackets or a padded column is not the start of a sentence.
		capitals := count(value, isUpper) == count(value, isLetter)
		setOff := capitals || s.within != 0 || s.label != "" || s.delimits(s.column) || found.wide
		word := levelOf(value)
		s.prosaic = s.prosaic || word == sureLevel && !setOff
		switch {
		case s.hasLetter && !capitals:
			return 0, 0, false
		case word == sureLevel && !setOff && isUpper(value[0]): // Error reading the file
			saved += levelSaving / 2
		case word == sureLevel, word == possibleLevel && setOff:
			saved += levelSaving
		case word == companionLevel && (setOff || s.marked):
		case setOff:
			saved -= unknownLevelCost
		default:
			return 0, 0, false
		}
	case letterValue:
		if !isLetter(value[0]) && !(s.hasTime && s.context.separator == " " && s.column.separator == " ") {
			return 0, 0, false
		}
		saved, marked = saved+letterSaving, true
	case integerValue, decimalValue, addressValue:
		if form = shapeOf(value); value == "-" {
			saved++
		} else if s.within == 0 && s.label == "" {
			saved += shapeSavings[form]
		}
		if saved += typeSaving; s.kind == decimalValue {
			saved -= 0.1 // an integer is the narrower claim
		}
	case quotedValue:
		if value[0] == '"' {
			saved, marked = saved+bracketSaving+typeSaving, true
		}
	default:
		if value == "" && !s.mayBeEmpty() || s.crossesBracket(value) {
			return 0, 0, false
		}
		form = s.scoreString(value, marked, &saved)
	}
	// Among numbers, a dash is more often a missing value than a separator.
	if s.punctuation() == "-" && !s.hasLevel && !s.delimits(s.column) {
		switch {
		case !s.hasTime && (form == address || value == "-") && s.within == 0:
			return 0, 0, false // 192.0.2.7 - - [05/Mar/2024:10:00:00 +0100]
		case form == number, form == address, s.kind == quotedValue:
			saved -= markSaving // 200 - "curl"
		}
	}
	switch {
	case s.isAnchor(s.column):
	case s.piece:
		saved, marked, form = min(saved, 0)-1, false, lowerWord
	default:
		saved = min(saved, max(saved-s.doubt, -1))
	}

	switch {
	case marked, form >= qualified && form != unbalanced && before == 0:
	case form == lowerWord || form == capitalWord:
		cut = before + afterWordCost
	case (s.hasLevel || s.hasLetter) && before > 0, before >= afterWordCost:
		// "GET /cart 200" is a message in a log with levels, and "took 12 ms" in any.
		cut = before + max(saved, 0)
	default:
		cut = afterTokenCost
	}
	return saved, cut, true
}

// afterAbsent returns the cost of starting the message in a line that lacks the
// column. What ends in no punctuation is more often how the commonest message
// begins, as in "[cart] added", but few messages begin with WARN.
func (s *scorer) afterAbsent() bits {
	switch {
	case s.kind == levelValue && !s.prosaic && s.doubt == 0:
		return afterTokenCost
	case s.punctuation() != "":
		return afterAbsentCost
	}
	return afterAbsentOpenCost
}

// mayBeEmpty reports whether the column shows even with no value: in [], user=,
// "-- : " and between two bars, but not before the first bar of "10:00:00 | INFO".
func (s *scorer) mayBeEmpty() bool {
	return s.marked && (s.prefix != "" || s.closes() || s.context.separator != " ")
}

// crossesBracket reports whether value has one half of a pair of brackets, where
// the other half is in the line too.
func (s *scorer) crossesBracket(value string) bool {
	if s.closes() { // the "20]: [1" of [20]: [1]
		before, after, found := strings.Cut(value, s.column.separator[:1])
		return found && !strings.ContainsAny(before, openers) && strings.ContainsAny(after, openers)
	}
	// The "[05/Mar/2024:10:00:00" of a time in brackets, and the "[local" of [local].
	unclosed := strings.LastIndexByte(value, '[') > strings.LastIndexByte(value, ']')
	return s.within == 0 && unclosed && (value[0] == '[' && s.kind == wordValue || s.punctuation() == "]")
}

// scoreString adds what a word, phrase or text saves, and returns its shape.
func (s *scorer) scoreString(value string, marked bool, saved *bits) shape {
	if s.within != 0 {
		if !s.closes() {
			*saved-- // a bracket is split only for the sake of what else it holds
		}
		return identifier
	}
	spaces := strings.Count(value, " ")
	form := shapeOf(value[strings.LastIndexByte(value, ' ')+1:])
	if form == unbalanced && spaces > 0 { // dalvikvm( 585)
		form, spaces = shapeOf(strings.ReplaceAll(value, " ", "")), 1
	}
	worth := shapeSavings[form]
	switch {
	case s.label != "":
		worth = 0
	case form == empty && !s.delimits(s.column):
		worth = -markSaving - 1
	case !s.hasLevel && !s.hasLetter && levelOf(value) > companionLevel && isUpper(value[len(value)/2]):
		worth = -levelSaving / 2
	case form == lowerWord || form == capitalWord:
		if marked || s.afterSyslogTime {
			worth -= shapeSavings[lowerWord]
		}
	}
	if s.kind == phraseValue {
		worth -= 0.05 // a word is the narrower claim
	}
	*saved += worth - extraWordCost*bits(spaces)
	return form
}

func isMessageLabel(label string) bool { return label == "msg" || label == "message" }

// mayLabelLevel is false for the labels of status=error and action=alert.
func mayLabelLevel(label string) bool {
	label = strings.ToLower(label)
	return label == "" || label == "lvl" || strings.HasSuffix(label, "level") || strings.HasPrefix(label, "sev") || strings.HasPrefix(label, "pri")
}
