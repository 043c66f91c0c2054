package logs

import (
	"fmt"
	"slices"
	"strings"
)

// A Layout is the columns that some lines share.
type Layout struct {
	Lines []*Line // each has a cell for each column, until it ends; or it lacks only the last column

	// Tag says that the last column is the program of a syslog line: "sshd[4127]: ".
	Tag bool

	// These are for a table.
	Delimiter string
	Names     []string // from its header row, if it has one
}

// Width returns the number of columns.
func (y *Layout) Width() (n int) {
	for _, l := range y.Lines {
		n = max(n, len(l.Cells))
	}
	return n
}

// Column returns the cells of column i, from the lines that have it.
func (y *Layout) Column(i int) (cells []Cell) {
	for _, l := range y.Lines {
		if i < len(l.Cells) {
			cells = append(cells, l.Cells[i])
		}
	}
	return cells
}

// HasLevel reports whether one of the columns is the level.
func (y *Layout) HasLevel() bool { return !y.Lines[0].level.isEmpty() }

const (
	// maxLayouts keeps a pattern readable. The lines of any further layout are reported.
	maxLayouts = 8

	// One line in so many does not keep the others from having a column, but gets a layout of its own.
	rare = 100

	// MinRecords is the fewest in which columns can be told from a message that repeats.
	MinRecords = 5

	// MaxNameWords is enough for the name of a program, and too few for most sentences.
	MaxNameWords = 3
)

// anchored returns how many cells are surely of the header: those up to the
// time and the level, and to the end of a bracket that holds either.
func (l *Line) anchored() (n int) {
	depth := 0
	for i, c := range l.Cells {
		if c.start < max(l.time.end, l.level.end) || depth > 0 {
			n = i + 1
			depth += brackets(c.Prefix, openers) - brackets(c.Suffix, closers)
		}
	}
	return n
}

func brackets(s, set string) int {
	return len(filter([]byte(s), func(c byte) bool { return isOneOf(c, set) }))
}

// isDamaged reports whether a line has only signs and digits after its time, as "10:15:09 ?" has.
func (l *Line) isDamaged() bool {
	rest := l.Text[l.time.end:]
	return l.level.isEmpty() && rest != "" && !slices.ContainsFunc([]byte(rest), func(c byte) bool { return isText(c) && !isDigit(c) })
}

// findLayouts gives the lines their layouts, and cuts their cells short at the message.
func findLayouts(lines []*Line) (layouts []*Layout) {
	groups := groupBy(lines, func(l *Line) string { return shapeOf(l.Cells[:l.anchored()]) })
	for ; len(groups) > 0 && len(layouts) < maxLayouts; groups = groups[1:] {
		y := &Layout{Lines: groups[0]}
		if len(layouts) > 0 && all(y.Lines, (*Line).isDamaged) {
			continue
		}
		// The first layout gets the benefit of the doubt, or else a short sample would have no columns.
		isSmall := len(layouts) > 0 && len(y.Lines) < MinRecords
		if others := y.endHeader(isSmall); len(others) > 0 {
			groups = append(groups, others)
		}
		if y.Width() > 0 {
			layouts = append(layouts, y)
			for _, l := range y.Lines {
				l.Layout = y
			}
		}
	}
	// One with fewer anchors would take the lines of another, and put their level in the message.
	slices.SortStableFunc(layouts, func(a, b *Layout) int { return b.anchors() - a.anchors() })
	return layouts
}

// anchors returns how many of the time and the level y has.
func (y *Layout) anchors() int {
	return len(filter([]span{y.Lines[0].time, y.Lines[0].level}, func(s span) bool { return !s.isEmpty() }))
}

// endHeader finds the last column that is evidently one, and leaves all after it
// to the message. It returns the lines that it had to take out of the layout.
func (y *Layout) endHeader(isSmall bool) (others []*Line) {
	everyLine, anchored := y.Lines, y.Lines[0].anchored()
	isRows := !isSmall && y.isRows()
	width, trial := 0, &Layout{Lines: y.Lines}
	for i, v := 0, evident; v != prose && v != final; i++ {
		trial.dropRare(i)
		switch {
		case i < anchored:
		case isRows || trial.hasRequest(i):
			v = trial.judgeData(i)
		case isSmall && !trial.opensRequest(i) && !all(trial.Lines, func(l *Line) bool { return l.announcesMessage(i) }):
			v = prose
		default:
			v = trial.judge(i)
		}
		if v >= evident {
			width, y.Lines, y.Tag = i+1, trial.Lines, trial.Tag
		}
	}
	for _, l := range y.Lines {
		l.Cells = l.Cells[:min(width, len(l.Cells))]
	}
	return filter(everyLine, func(l *Line) bool { return !slices.Contains(y.Lines, l) })
}

// announcesMessage reports whether cell i is "msg=", or the dash that is between the cells before it too.
func (l *Line) announcesMessage(i int) bool {
	if i >= len(l.Cells) {
		return false
	}
	c := l.Cells[i]
	isUsual := i == l.anchored() && slices.ContainsFunc(l.Cells[:i], func(earlier Cell) bool { return earlier.Value == c.Value })
	return IsMessageLabel(c.Label) || c.isSeparator() && isUsual
}

// dropRare takes out the lines whose cell i is unlike that of nearly all others.
func (y *Layout) dropRare(i int) {
	usual := groupBy(y.Lines, func(l *Line) string {
		if i >= len(l.Cells) {
			return ""
		}
		return fmt.Sprint(l.Cells[i].shape(), IsNumber(l.Cells[i].Value))
	})[0]
	if (len(y.Lines)-len(usual))*rare < len(y.Lines) {
		y.Lines = usual
	}
}

// A verdict says whether the cells at one place of the lines are a column.
type verdict uint8

const (
	prose    verdict = iota // the message has begun
	possible                // if an evident column follows
	evident
	final // it is evident, and the message follows it
)

// agree reports whether every line has a cell i, with the same text around its value.
func (y *Layout) agree(i int) bool {
	cells := y.Column(i)
	return len(cells) == len(y.Lines) && all(cells, func(c Cell) bool { return c.shape() == cells[0].shape() })
}

// flatten gives up the labels and brackets of cell i, if that makes the lines
// agree: one cell of a row may be a=b, and the next [c]. Each must end with mark.
func (y *Layout) flatten(i int, kind Kind, mark string) {
	raw := func(l *Line) (start int, text string) {
		c := l.Cells[i]
		start = c.start - len(c.Prefix)
		return start, strings.TrimRight(l.Text[start:c.next], " ")
	}
	fits := func(l *Line) bool {
		if i >= len(l.Cells) {
			return false
		}
		_, text := raw(l)
		return strings.HasSuffix(text, mark) && (kind == Delimited || !strings.Contains(text, " ") && l.Cells[i].Suffix != "" || l.Cells[i].next == len(l.Text))
	}
	if y.agree(i) || !all(y.Lines, fits) {
		return
	}
	for _, l := range y.Lines {
		start, text := raw(l)
		value, next := strings.TrimRight(strings.TrimSuffix(text, mark), " "), l.Cells[i].next
		l.Cells[i] = Cell{Kind: kind, Value: value, Suffix: l.Text[start+len(value) : next], start: start, next: next}
	}
}

// judgeData weighs cell i of rows that have no message, but perhaps a remark at the end. Some may end sooner.
func (y *Layout) judgeData(i int) verdict {
	longer := &Layout{Lines: filter(y.Lines, func(l *Line) bool { return i < len(l.Cells) })}
	isRemark := func(l *Line) bool { return l.Cells[i].isPlain() && IsProse(l.Text[l.Cells[i].start:]) }
	if len(longer.Lines) == 0 || Most(longer.Lines, isRemark) {
		return prose
	}
	longer.flatten(i, Word, "")
	if !longer.agree(i) {
		return prose
	}
	return evident
}

// judge weighs cell i of the lines, which comes after their anchors.
func (y *Layout) judge(i int) verdict {
	y.joinNames(i)
	before := y.Column(max(i-1, 0))
	if mark := before[0].Mark(); i > 0 && len(mark) == 1 && isOneOf(mark[0], "|\t,;") && !before[0].staysOpen() {
		y.flatten(i, Delimited, mark)
	}
	cells, next := y.Column(i), y.Column(i+1)
	switch {
	case y.takeOptional(i):
		return final
	case len(cells) == len(y.Lines) && all(cells, func(c Cell) bool { return IsMessageLabel(c.Label) && c.Prefix == cells[0].Prefix }):
		return y.judgeMessage(i)
	case !y.agree(i):
		return prose
	}
	first := cells[0]
	every := func(test func(string) bool) bool { return all(cells, func(c Cell) bool { return test(c.Value) }) }
	ofKind := func(kind Kind) bool { return all(cells, func(c Cell) bool { return c.Kind == kind }) }
	afterLevelColon := before[0].Kind == Level && before[0].Mark() == ":" // LOG: duration: 2 ms
	switch {
	case first.staysOpen():
		return possible
	case first.Label != "", all(cells, Cell.isSeparator), (ofKind(Time) || ofKind(Quoted)) && !y.HasLevel():
		return evident
	case len(next) == 0, slices.ContainsFunc(cells, Cell.holdsMessage): // a header does not take the whole line
		return prose
	case first.Kind == Enclosed, first.Mark() == "|", first.Mark() == "\t", first.Mark() == "]", ofKind(Delimited):
		return evident
	case first.endsInColon() && !(afterLevelColon && every(IsPlain)):
		return final
	case first.Mark() != "":
		return prose
	case Most(cells, Cell.isPadded):
		return evident
	}

	// Only its form can speak for a word between spaces, and after a separator a message may begin with anything.
	afterDash := i > 0 && all(before, func(c Cell) bool { return c.isSeparator() && c.Value == "-" })
	areNames := Most(cells, func(c Cell) bool { return isName(c.Value) }) && !slices.ContainsFunc(cells, Cell.isPlain)
	isCounted := all(next, func(c Cell) bool { return c.isPlain() && isLower(c.Value[0]) }) // 12 files
	switch {
	case (areNames || every(IsNumber) && !isCounted) && !afterDash && !afterLevelColon:
		return evident
	case !Most(cells, Cell.isPlain), all(next, Cell.isSeparator), y.isHost(i), y.isLogger(i+1) && !every(IsVerb):
		return possible
	}
	return prose
}

// hasRequest reports whether one of the first n columns is the request of an access log.
func (y *Layout) hasRequest(n int) bool { return n > 0 && (y.opensRequest(n-1) || y.hasRequest(n-1)) }

func (y *Layout) opensRequest(i int) bool {
	return !y.HasLevel() && Most(y.Column(i), func(c Cell) bool { return c.Kind == Quoted && IsRequest(c.Value) })
}

// IsRequest reports whether s is the first line of an HTTP request.
func IsRequest(s string) bool { return strings.Contains(s, " HTTP/") }

// judgeMessage tells `msg="disk is full" free=0` from `msg=disk is full`, where only the label is of the header.
func (y *Layout) judgeMessage(i int) verdict {
	isValue := func(l *Line) bool {
		return l.Cells[i].Kind == Quoted || i+1 == len(l.Cells) || l.Cells[i+1].Label != ""
	}
	if all(y.Lines, isValue) {
		return evident
	}
	for _, l := range y.Lines {
		c := &l.Cells[i]
		*c = Cell{Prefix: c.Prefix, start: c.start, next: c.start}
	}
	return final
}

// isTag reports whether cell i of most lines is the program of a syslog line.
func (y *Layout) isTag(i int) bool {
	hasTag := func(l *Line) bool { return i < len(l.Cells) && l.Cells[i].endsInColon() }
	hasPID := func(l *Line) bool {
		if !hasTag(l) {
			return false
		}
		_, _, found := CutPID(l.Cells[i].Value)
		return found && strings.HasSuffix(l.Cells[i].Value, "]")
	}
	first := y.Lines[0]
	followsHost := i == first.Find(Time)+2 && IsSyslogTime(first.Text[first.time.start:first.time.end])
	return !y.HasLevel() && Most(y.Lines, hasTag) && (followsHost || slices.ContainsFunc(y.Lines, hasPID))
}

// IsSyslogTime reports whether s is like "Mar  5 10:00:00", which little but syslog writes.
func IsSyslogTime(s string) bool {
	found := readingsOf(s)
	return len(found) > 0 && found[0].date == "Jan _2" && !isWeekday(s)
}

// isLogger reports whether cell i is a class before a dash or a colon in every line.
func (y *Layout) isLogger(i int) bool {
	return all(y.Lines, func(l *Line) bool {
		return i+1 < len(l.Cells) && IsLogger(l.Cells[i].Value) && (l.Cells[i].endsInColon() || l.Cells[i+1].isSeparator())
	})
}

func (y *Layout) isHost(i int) bool {
	y.joinNames(i + 1)
	return y.isTag(i+1) && !Most(y.Column(i), func(c Cell) bool { return IsVerb(c.Value) })
}

// takeOptional ends the header with cell i in most lines, and before it in the
// rest, if that is a tag or an address with a separator. No message begins so by chance.
func (y *Layout) takeOptional(i int) bool {
	has := func(l *Line) bool { return i < len(l.Cells) && l.Cells[i].endsInColon() }
	y.Tag = y.isTag(i)
	if !y.Tag {
		has = func(l *Line) bool {
			return i+1 < len(l.Cells) && l.Cells[i].isBare() && isEndpoint(l.Cells[i].Value) && l.Cells[i+1].Value == "-"
		}
		if !Most(y.Lines, has) || all(y.Lines, has) {
			return false
		}
	}
	for _, l := range y.Lines {
		switch {
		case !has(l):
			l.Cells = l.Cells[:min(i, len(l.Cells))]
		case !y.Tag:
			c := &l.Cells[i]
			c.next = l.Cells[i+1].next
			c.Suffix = l.Text[c.start+len(c.Value) : c.next]
		}
	}
	return true
}

// joinNames makes one cell of "Google Chrome[412]: ", if many lines have a name
// of one word there. A word in lower case goes on with a sentence instead.
func (y *Layout) joinNames(i int) {
	nameEnd := func(l *Line) int { // or -1
		for j := i; j < min(i+MaxNameWords, len(l.Cells)) && (l.Cells[j].Kind == Word || j > i && l.Cells[j].Prefix == "("); j++ {
			switch c := l.Cells[j]; {
			case j > i && c.Prefix == "" && c.Value != "" && isLower(c.Value[0]):
				return -1
			case c.Label == "" && c.Mark() == ":", j+1 < len(l.Cells) && l.Cells[j+1].isSeparator():
				return j
			}
		}
		return -1
	}
	if MaxNameWords*len(filter(y.Lines, func(l *Line) bool { return nameEnd(l) == i })) < len(y.Lines) {
		return
	}
	for _, l := range y.Lines {
		if end := nameEnd(l); end > i {
			name := l.Cells[i]
			name.Suffix, name.next = strings.TrimPrefix(l.Cells[end].Suffix, ")"), l.Cells[end].next
			name.Value = l.Text[name.start : name.next-len(name.Suffix)]
			l.Cells = slices.Replace(l.Cells, i, end+1, name)
		}
	}
}

// isRows reports whether the lines are a table with spaces between its cells: they
// have no level, the same number of cells, and hardly a plain word.
func (y *Layout) isRows() bool {
	first := y.Lines[0]
	anchored := first.anchored()
	isRow := func(l *Line) bool {
		data := l.Cells[anchored:]
		isData := len(filter(data, Cell.isPlain))*(maxPlainWords+1) <= len(data) && !slices.ContainsFunc(data, func(c Cell) bool { return c.Mark() == ":" })
		return isData && l.Message() == "" && proseStart(data) == len(data) && len(l.Cells) == len(first.Cells)
	}
	return !y.HasLevel() && len(first.Cells) > anchored+1 && (anchored > 0 || len(y.Lines) > 1) && all(y.Lines, isRow)
}
