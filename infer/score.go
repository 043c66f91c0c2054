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

// See context.doubt.
const (
	doubtAfterAnchor bits = 5  // INFO: duration: 2 ms
	doubtAfterName   bits = 14 // kernel: [12.5] usb 1-1: reset
)

// sentenceWords plain words after a level begin the message, so no column after
// them saves bits: INFO block imported txs=12 size=4096. After only a time they
// may be cells of a table, and just the labels are taken for the message's.
const sentenceWords = 2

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
	}
	return s
}

// score returns what a cell saves, and what it would cost to start the message
// after it, given that cost before it. It returns false if the value is not one
// of the column's kind after all.
func (s *scorer) score(found *cell, before bits) (saved, cut bits, ok bool) {
	if s.kind == noValue {
		return 0, before, true
	}
	value := found.value
	quoted := s.kind == quotedValue && value[0] == '"'
	// Spaces after a number are more likely the padding of the next one.
	padded := found.wide && !s.marked && !quoted && s.kind >= quotedValue && s.within == 0 && countDigits(value) < len(value)
	marked := s.marked || quoted || padded || s.kind <= letterValue

	form := identifier
	switch s.kind {
	case timeValue:
		saved, ok = s.scoreTime(value), true
	case levelValue:
		saved, ok = s.scoreLevel(found)
	case letterValue: // a sign is a level only where Redis has it
		saved, ok = letterSaving, isLetter(value[0]) || s.hasTime && s.context.separator == " " && s.column.separator == " "
	case integerValue, decimalValue, addressValue:
		form = shapeOf(value)
		saved, ok = s.scoreTyped(value, form)
	case quotedValue:
		ok = true
	default:
		saved, form = s.scoreString(value, marked)
		ok = (value != "" || s.mayBeEmpty()) && !s.crossesBracket(value)
	}
	saved += s.fixed
	if quoted {
		saved += bracketSaving + typeSaving
	} else if padded {
		saved += paddingSaving
	}

	// Among numbers, a dash is more often a missing value than a separator.
	if s.punctuation() == "-" && !s.hasLevel && !s.delimits(s.column) {
		switch {
		case !s.hasTime && (form == address || value == "-") && s.within == 0:
			ok = false // 192.0.2.7 - - [05/Mar/2024:10:00:00 +0100]
		case form == number, form == address, s.kind == quotedValue:
			saved -= markSaving // 200 - "curl"
		}
	}

	switch {
	case s.isAnchor(s.column):
	case s.piece:
		return min(saved, 0) - 1, before + afterWordCost, ok
	default:
		saved = min(saved, max(saved-s.doubt, -1))
	}
	if marked {
		return saved, 0, ok
	}
	return saved, s.afterToken(form, saved, before), ok
}

func (s *scorer) scoreTime(value string) bits {
	// Between commas, only a leading zero tells milliseconds from a column.
	switch {
	case s.column.separator != "," || !strings.HasSuffix(s.layouts[0].text, ",000"):
		return 0
	case value[len(value)-3] == '0':
		return strayCost
	}
	return -2
}

func (s *scorer) scoreLevel(found *cell) (saved bits, ok bool) {
	// A word in capitals, brackets or a padded column is not the start of a sentence.
	capitals := count(found.value, isUpper) == count(found.value, isLetter)
	setOff := capitals || s.within != 0 || s.label != "" || s.delimits(s.column) || found.wide
	word := levelOf(found.value)
	s.prosaic = s.prosaic || word == sureLevel && !setOff
	switch {
	case s.hasLetter && !capitals:
		return 0, false
	case word == sureLevel && !setOff && isUpper(found.value[0]): // Error reading the file
		return levelSaving / 2, true
	case word == sureLevel, word == possibleLevel && setOff:
		return levelSaving, true
	case word == companionLevel:
		return 0, setOff || s.marked
	}
	return -unknownLevelCost, setOff
}

// scoreTyped scores a number or an address. It refuses 007, which would lose its zeros.
func (s *scorer) scoreTyped(value string, form shape) (saved bits, ok bool) {
	saved = typeSaving
	if value == "-" || s.within == 0 && s.label == "" {
		saved += shapeSavings[form]
	}
	if s.kind == decimalValue {
		saved -= 0.1 // an integer is the narrower claim
	}
	return saved, s.kind == addressValue || value[0] != '0' || countDigits(value) == 1
}

// afterToken returns the cost of starting the message after a value that only a space ends.
func (s *scorer) afterToken(form shape, saved, before bits) bits {
	switch {
	case (form == qualified || form == source || form == process) && before == 0:
		return 0
	case form == lowerWord || form == capitalWord:
		return before + afterWordCost
	case (s.hasLevel || s.hasLetter) && before > 0, before >= afterWordCost:
		// "GET /cart 200" is a message in a log with levels, and "took 12 ms" in any.
		return before + max(saved, 0)
	}
	return afterTokenCost
}

// mayBeginSentence reports whether a cell counts toward sentenceWords.
func (s *scorer) mayBeginSentence(found *cell) bool {
	if s.kind != wordValue || s.marked || s.within != 0 || found.wide || !s.hasTime && !s.hasLevel {
		return false
	}
	form := shapeOf(found.value)
	return form == lowerWord || form == capitalWord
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

// scoreString returns what a word, phrase or text saves, and its shape.
func (s *scorer) scoreString(value string, marked bool) (bits, shape) {
	switch {
	case s.closes():
		return 0, identifier
	case s.within != 0: // a bracket is split only for the sake of what else it holds
		return -1, identifier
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
	case value == "-" && s.hasTime && !marked: // as often a separator as a missing value
		worth = 0
	case form == empty && !s.delimits(s.column):
		worth = -markSaving - 1
	case !s.hasLevel && !s.hasLetter && levelOf(value) > companionLevel && isUpper(value[len(value)/2]): // a level, passed over
		worth = -levelSaving / 2
	case form == lowerWord || form == capitalWord:
		if marked || s.afterSyslogTime {
			worth -= shapeSavings[lowerWord]
		}
	}
	if s.kind == phraseValue {
		worth -= 0.05 // a word is the narrower claim
	}
	return worth - extraWordCost*bits(spaces), form
}
