package logs

import (
	"slices"
	"strings"
)

// This file decides where the message begins. In lines such as
//
//	10:00:00 WARN [main] ana shop.Cart: stock is low
//
// "[main]" is evidently a column, "ana" possibly one, and "shop.Cart:" the final one.

// A verdict says whether the cells at one place of the lines are a column.
type verdict uint8

const (
	prose    verdict = iota // the message has begun
	possible                // if an evident column follows
	evident
	final // it is evident, and the message follows it
)

// judge weighs cell i of the lines, which comes after their anchors. It looks for
// the ends of a header that are known, then at the punctuation around the cell,
// and last at the form of its values.
func (s *Schema) judge(i int) verdict {
	s.joinNames(i)
	before := s.Lines[0].Cells[max(i-1, 0)]
	if mark := before.Mark(); i > 0 && len(mark) == 1 && isOneOf(mark[0], "|\t,;") && !before.staysOpen {
		s.flatten(i, Delimited, mark)
	}
	// No message begins with a tag, or an address and a dash, by chance. The lines that lack one get another schema.
	s.Tag = s.isTag(i)
	switch addressed := s.having(i, (*Line).hasAddressAndDash); {
	case s.Tag:
		s.Lines = s.having(i, (*Line).hasTag)
		return final
	case 2*len(addressed) > len(s.Lines) && len(addressed) < len(s.Lines):
		for _, l := range addressed {
			l.Cells[i].Suffix += l.Cells[i+1].text()
		}
		s.Lines = addressed
		return final
	case s.every(i, func(l *Line, i int) bool { return IsMessageLabel(l.Cells[i].Label) }):
		return s.judgeMessage(i)
	case !s.agree(i):
		return prose
	}
	return s.judgePunctuation(i, before)
}

// judgePunctuation weighs cells that agree by what sets them off: "user=ana",
// "[main]" and "cart|" are columns, and "cart: " is the last one.
func (s *Schema) judgePunctuation(i int, before Cell) verdict {
	cells := s.Column(i)
	first := cells[0]
	switch {
	case first.staysOpen:
		return possible
	case first.Label != "", all(cells, Cell.isSeparator), !s.HasLevel() && all(cells, func(c Cell) bool { return c.Kind == Time || c.InQuotes }):
		return evident
	case len(s.Column(i+1)) == 0, slices.ContainsFunc(cells, Cell.holdsMessage): // a header does not take the whole line
		return prose
	case first.Kind == Enclosed, strings.ContainsAny(first.Suffix, "|\t]"), all(cells, func(c Cell) bool { return c.Kind == Delimited }):
		return evident
	case first.endsInColon() && !(before.isLevelAndColon() && allValues(cells, IsPlain)): // but LOG: duration: 2 ms
		return final
	case first.Mark() != "":
		return prose
	case Most(cells, Cell.isPadded):
		return evident
	}
	return s.judgeForm(i, before)
}

// judgeForm weighs words between spaces, for which only their form can speak:
// "shop.Cart" and "4127" are columns, but not the 12 of "12 files".
func (s *Schema) judgeForm(i int, before Cell) verdict {
	cells, next := s.Column(i), s.Column(i+1)
	areNames := Most(cells, func(c Cell) bool { return isName(c.Value) && !isFile(c.Value) || isEndpoint(c.Value) }) && !slices.ContainsFunc(cells, Cell.isPlain)
	isCounted := all(next, func(c Cell) bool { return c.isPlain() && isLower(c.Value[0]) })
	mayBeMessage := before.isLevelAndColon() || i > 0 && before.Value == "-" // after those it may begin with anything
	switch {
	case (areNames || allValues(cells, IsNumber) && !isCounted) && !mayBeMessage:
		return evident
	case !Most(cells, Cell.isPlain), all(next, Cell.isSeparator):
		return possible
	}
	s.joinNames(i + 1)
	if (s.isTag(i+1) || s.every(i+1, (*Line).hasLogger)) && !allValues(cells, IsVerb) { // a host, or a user
		return possible
	}
	return prose
}

func allValues(cells []Cell, test func(string) bool) bool {
	return all(cells, func(c Cell) bool { return test(c.Value) })
}

// judgeData weighs cell i of rows that have no message, but perhaps a remark at the end. Some may end sooner.
func (s *Schema) judgeData(i int) verdict {
	longer := &Schema{Lines: s.reaching(i)}
	remarks := longer.having(i, func(l *Line, i int) bool { return l.Cells[i].isPlain() && IsProse(l.Text[len(l.Before(i)):]) })
	longer.flatten(i, Word, "")
	if 2*len(remarks) >= len(longer.Lines) || !longer.agree(i) {
		return prose
	}
	return evident
}

// judgeMessage tells `msg="disk is full" free=0` from `msg=disk is full`, where only the label is of the header.
func (s *Schema) judgeMessage(i int) verdict {
	isValue := func(l *Line, i int) bool {
		return l.Cells[i].InQuotes || i+1 == len(l.Cells) || l.Cells[i+1].Label != ""
	}
	if s.agree(i) && s.every(i, isValue) {
		return evident
	}
	for _, l := range s.Lines {
		l.Cells = append(l.Cells[:i], Cell{Prefix: l.Cells[i].Prefix})
	}
	if !s.agree(i) {
		return prose
	}
	return final
}

// agree reports whether every line has a cell i, with the same text around its value.
func (s *Schema) agree(i int) bool {
	return s.every(i, func(l *Line, i int) bool {
		return i < len(s.Lines[0].Cells) && l.Cells[i].shape() == s.Lines[0].Cells[i].shape()
	})
}

// flatten gives up the labels and brackets of cell i, if the lines differ in
// those: one cell of a row may be a=b, and the next [c]. Each must end with mark.
func (s *Schema) flatten(i int, kind Kind, mark string) {
	fits := func(l *Line, i int) bool {
		text := strings.TrimRight(l.Cells[i].text(), " ")
		isWord := !strings.Contains(text, " ") && (strings.HasSuffix(l.Cells[i].Suffix, " ") || i+1 == len(l.Cells))
		return strings.HasSuffix(text, mark) && (kind == Delimited || isWord)
	}
	if s.agree(i) || !s.every(i, fits) {
		return
	}
	for _, l := range s.Lines {
		text := l.Cells[i].text()
		value := strings.TrimRight(strings.TrimSuffix(strings.TrimRight(text, " "), mark), " ")
		l.Cells[i] = Cell{Kind: kind, Value: value, Suffix: text[len(value):]}
	}
}

// MaxNameWords is enough for the name of a program, and too few for most sentences.
const MaxNameWords = 3

// joinNames makes one cell of "Google Chrome[412]: ", if many lines have a name
// of one word there. A word in lower case goes on with a sentence instead.
func (s *Schema) joinNames(i int) {
	if MaxNameWords*len(s.having(i, (*Line).endsName)) < len(s.Lines) {
		return
	}
	for _, l := range s.having(i, func(l *Line, i int) bool { return l.Cells[i].isBare() && !l.endsName(i) }) {
		name := l.Cells[i].text()
		for j := i + 1; j < min(i+MaxNameWords, len(l.Cells)) && !isLower(l.Cells[j].text()[0]); j++ {
			name += l.Cells[j].text()
			if l.endsName(j) {
				value := strings.TrimRight(name, ": ")
				l.Cells = slices.Replace(l.Cells, i, j+1, Cell{Value: value, Suffix: name[len(value):]})
				break
			}
		}
	}
}

// endsName reports whether a colon or a separator follows cell i.
func (l *Line) endsName(i int) bool {
	c := l.Cells[i]
	return c.Label == "" && c.Kind != Delimited && (c.Mark() == ":" || c.Mark() == "" && i+1 < len(l.Cells) && l.Cells[i+1].isSeparator())
}

func (l *Line) hasLogger(i int) bool { return IsLogger(l.Cells[i].Value) && l.endsName(i) }
func (l *Line) hasTag(i int) bool    { return l.Cells[i].endsInColon() }

func (l *Line) hasAddressAndDash(i int) bool {
	return l.Cells[i].isBare() && isEndpoint(l.Cells[i].Value) && i+1 < len(l.Cells) && l.Cells[i+1].text() == "- "
}

// announcesMessage reports whether cell i is "msg=", or the dash that is between the cells before it too.
func (l *Line) announcesMessage(i int) bool {
	c := l.Cells[i]
	isUsual := i == l.anchored() && slices.ContainsFunc(l.Cells[:i], func(earlier Cell) bool { return earlier.Value == c.Value })
	return IsMessageLabel(c.Label) || c.isSeparator() && isUsual
}

var hasPID = Form(`.+\[\d+\]`)

// isTag reports whether cell i of most lines is the program of a syslog line:
// it follows syslog's own time and a host, or some line has a PID there.
func (s *Schema) isTag(i int) bool {
	tagged := s.having(i, (*Line).hasTag)
	isSure := func(l *Line) bool {
		followsHost := i > 1 && slices.ContainsFunc(timesAt(l.Cells[i-2].Value), func(c candidate) bool { return strings.HasPrefix(c.Layout, "Jan _2 15") })
		return hasPID(l.Cells[i].Value) || followsHost
	}
	return !s.HasLevel() && 2*len(tagged) > len(s.Lines) && slices.ContainsFunc(tagged, isSure)
}

// IsRequest reports whether c is the first line of an HTTP request, as an access log has it.
func IsRequest(c Cell) bool { return c.InQuotes && strings.Contains(c.Value, " HTTP/") }
