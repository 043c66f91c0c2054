package logs

import (
	"fmt"
	"slices"
	"strings"
)

// A word is a run of letters in a header, or a sign, that may be its level.
type word struct {
	span
	text string
	line *Line
	cell int    // its index
	mark string // the punctuation after its cell

	// Words have the same place if all before them has the same shape, and the
	// same setting if they are set off alike, whatever comes before.
	place, setting string

	isWhole    bool // it is all of its cell, and not the info of "auth.info"
	isStressed bool // by capitals, brackets or a label
	isFirst    bool // only the time comes before it
	afterPlain bool // a word that could be prose comes before it
}

func (w word) isKnown() bool {
	return isLevelLetter(w.text) || isLevelSign(w.text) || IsLevel(w.text) || w.text == "LOG" && w.isWhole || isLevelPhrase(w.text)
}

func (w word) isLetter() bool { return len(w.text) == 1 }

// isBare reports whether nothing but spaces sets w off.
func (w word) isBare() bool { return w.isWhole && w.line.Cells[w.cell].isBare() }

// words returns the words of l that could be in a column of levels.
func (l *Line) words() (words []word) {
	cells := l.Cells[:proseStart(l.Cells)]
	afterPlain, path := false, l.family
	for i, c := range cells {
		start, afterTime := len(l.Before(i)), i > 0 && cells[i-1].Kind == Time
		for _, s := range runsOf(c, i == 0, afterTime) {
			w := word{span: span{start + s.start, start + s.end}, text: c.Value[s.start:s.end], line: l, cell: i, mark: c.Mark(), afterPlain: afterPlain}
			w.isWhole, w.isFirst = w.text == c.Value, i == 0 || i == 1 && afterTime
			w.isStressed = !w.isLetter() && (isCapitals(w.text) || c.Kind == Enclosed && (w.isWhole || strings.HasSuffix(c.Value, ":"+w.text)) || c.Label != "")
			after := strings.TrimLeft(c.Value[s.end:], " ") // "[Info   : Cart]" has it padded
			if !strings.HasPrefix(after, ":") {
				after = c.Value[s.end:]
			}
			around := fmt.Sprint(strings.TrimSpace(c.Prefix), c.Value[max(s.start-1, 0):s.start], w.isLetter(), after[:min(len(after), 1)])
			w.place, w.setting = path+around, l.family+around+w.mark
			if w.isBare() && !w.isStressed {
				w.setting = w.place
			}
			words = append(words, w)
		}
		afterPlain = afterPlain || c.Kind != Enclosed && c.Label == "" && IsPlain(c.Value) && len(c.Value) > 1
		path += c.shape() + " "
	}
	return words
}

func (l *Line) hasStressedLevel() bool {
	return slices.ContainsFunc(l.words(), func(w word) bool { return w.isKnown() && w.isStressed })
}

// runsOf returns the parts of a cell that are spelled as a level is.
func runsOf(c Cell, isFirst, afterTime bool) (runs []span) {
	s := c.Value
	if c.Kind == Time || c.InQuotes && c.Label == "" || c.Label != "" && !isLevelLabel(c.Label) {
		return nil
	}
	if isLevelSign(s) && afterTime && c.isBare() {
		return []span{{0, 1}}
	}
	for start := 0; start < len(s); start++ {
		n := count(s[start:], isLetter)
		if n > 1 && countDigits(s[start+n:]) == 1 { // DEBUG2
			n++
		}
		isDrive := n == 1 && start+n == len(s) && strings.HasPrefix(c.Suffix, ":") && (!isFirst || s == "C")
		if n > 0 && standsApart(s[:start], s[start+n:], n > 1) && !isDrive {
			runs = append(runs, span{start, start + n})
		}
		start += n
	}
	return runs
}

// standsApart reports whether the letters between two texts are no part of a name
// such as error-handler, error.log or /var/log/info/. Fewer signs set off
// a single letter than a word.
func standsApart(before, after string, isWord bool) bool {
	begins := before == "" || isWord && isOneOf(before[len(before)-1], `:./,[*(=" `) && !strings.HasPrefix(before, "/")
	ends := after == "" || isOneOf(after[0], "/!>[") || isWord && isOneOf(after[0], `:,]*()" `)
	return begins && ends
}

// findLevels gives each line the first of its words that is in a column of levels.
func findLevels(lines []*Line) {
	var words []word
	family, known := map[string]int{}, map[string]int{} // lines in each, and known levels in each setting
	for _, l := range lines {
		family[l.family]++
		for _, w := range l.words() {
			words = append(words, w)
			if w.isKnown() {
				known[w.setting]++
			}
		}
	}
	isUsual := func(w word) bool {
		size := family[w.line.family]
		return 2*known[w.setting] > size && (w.isStressed || size >= MinRecords || 2*size >= len(lines))
	}
	chosen := map[*Line]word{}
	for _, column := range groupBy(words, func(w word) string { return w.place }) {
		for _, w := range levelsAmong(withPhrases(column), family[column[0].line.family], isUsual) {
			if old, ok := chosen[w.line]; !ok || w.outranks(old) {
				chosen[w.line] = w
			}
		}
	}
	for l, w := range chosen {
		l.level = w.span
		l.cut()
	}
}

// withPhrases takes "Fatal error: " and "Parse error: " for one word each, where
// the levels of a column all end in a colon, as those of PHP do.
func withPhrases(column []word) []word {
	longer := slices.Clone(column)
	for i, w := range longer {
		end := w.end + len(" error")
		if strings.HasPrefix(w.line.Text[w.end:], " error:") && w.isWhole && isLevelPhrase(w.line.Text[w.start:end]) {
			longer[i].end, longer[i].text, longer[i].mark = end, w.line.Text[w.start:end], ":"
		}
	}
	hasColon := func(w word) bool { return w.mark == ":" }
	if slices.ContainsFunc(column, word.isKnown) && all(filter(longer, word.isKnown), hasColon) {
		return longer
	}
	return column
}

// levelsAmong returns those words of one place, in so many records, that are levels. It
// takes a setting in which most records have a known level, or else stress before any prose.
func levelsAmong(column []word, records int, isUsual func(word) bool) []word {
	known := filter(column, word.isKnown)
	manyLackOne := optionalLevels*(records-len(known)) >= records
	if len(known) == 0 || manyLackOne && all(known, func(w word) bool { return isAlsoWord(w.text) && w.isBare() }) {
		return nil
	}
	// Among levels in capitals, "Error reading the file" is the message of a line that has none.
	if Most(known, func(w word) bool { return isCapitals(w.text) }) {
		column = filter(column, func(w word) bool { return isCapitals(w.text) || !w.isBare() || !w.isKnown() })
		known = filter(column, word.isKnown)
	}
	isSure := func(w word) bool { return w.speaksForItself() || isUsual(w) }
	levels := filter(column, known[0].admitsAsLevel)
	switch isColumn := 2*len(levels) >= len(column) && Most(known, isSure) && !mayBeText(known); {
	case isColumn && all(column, known[0].resembles):
		return column
	case isColumn:
		return levels
	case optionalLevels*len(levels) >= len(column): // "10:00:00 listening", "10:00:01 WARN slow"
		return filter(known, func(w word) bool { return w.isFirst && w.isWhole && w.isStressed && w.mark != ":" })
	}
	return nil
}

// speaksForItself reports whether a known level is one whatever the other lines
// have: it is stressed before any prose, or is the I of klog's "I0305".
func (w word) speaksForItself() bool {
	return w.isStressed && !w.afterPlain || w.isLetter() && w.end == w.line.time.start
}

// admitsAsLevel reports whether other is a level, in a column that has the known
// level w. The rarer ones must be in its case: CONFIG among INFO, but not "config".
func (w word) admitsAsLevel(other word) bool {
	return other.isKnown() || IsKnownLevel(other.text) && isCapitals(other.text) == isCapitals(w.text)
}

// resembles reports whether other is a level or is written as the known level w
// is. If not, it begins the message of a line that has no level.
func (w word) resembles(other word) bool {
	hasSameCase := isCapitals(other.text) == isCapitals(w.text) && isUpper(other.text[0]) == isUpper(w.text[0])
	isSetOff := other.isStressed || other.mark != "" || other.isLetter() || !other.isWhole
	return w.admitsAsLevel(other) || hasSameCase && other.mark == w.mark && isSetOff
}

// mayBeText reports whether the known levels of a column may be something else. A dash is a
// separator, and "Got error" or "Legal Notice:" a sentence, unless other lines have other levels there.
func mayBeText(known []word) bool {
	first := known[0]
	isConstant := all(known, func(w word) bool { return w.text == first.text })
	endsPhrase := first.afterPlain && (first.mark == "" || first.line.Cells[first.cell-1].isPlain())
	return isConstant && (first.text == "-" || endsPhrase && first.isWhole && !first.isStressed)
}

// If only some records have a level, it is a column when one in so many has it. Fewer are a way to begin a message.
const optionalLevels = 4

// outranks reports whether w is the level, of two words of a line that could
// be. Ruby writes both "I," and "INFO". Otherwise a later one belongs to the
// message, or to a program whose output is logged.
func (w word) outranks(other word) bool {
	areNeighbours := w.cell == other.cell+1 || other.cell == w.cell+1
	switch {
	case w.isLetter() != other.isLetter() && w.text[0] == other.text[0]:
		return other.isLetter()
	case w.isStressed != other.isStressed && w.isWhole != other.isWhole && areNeighbours: // "app.error INFO"
		return w.isStressed
	}
	return w.start < other.start
}

// joinLevelLines adds its second line to each record of a log that has the
// level there, as java.util.logging does:
//
//	Mar 05, 2024 10:00:00 AM shop.Cart add
//	WARNING: the cart is full
func joinLevelLines(lines []*Line, texts []string) {
	lines = filter(lines, func(l *Line) bool { return l.Index+1 < len(texts) }) // a sample may end between the two
	levelAfter := func(l *Line) string {
		level, _, _ := strings.Cut(texts[l.Index+1], ": ")
		return level
	}
	hasLevelAfter := func(l *Line) bool {
		return l.certain && proseStart(l.Cells) == len(l.Cells) && IsKnownLevel(levelAfter(l)) && !l.hasStressedLevel()
	}
	if len(lines) < 2 || !all(lines, hasLevelAfter) {
		return
	}
	for _, l := range lines {
		l.Text += "\n" + texts[l.Index+1]
		l.cut()
	}
}
