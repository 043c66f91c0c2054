package records

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/tyre/tyre/vm"
)

// Lines cuts blocks into records of one line, or with a Joining, of several. Blank
// lines are dropped, unless they stand between the lines of one record.
//
// To cut blocks in parallel, each gets a Lines of its own, which starts by Enter at the
// first line that is sure to open a record. The Lines of the whole stream is fed only
// the lines before that one, and then takes over the other's state by Adopt.
type Lines struct {
	validator
	joining *Joining
	rest    []byte // what is left of the block
	count   int    // how many lines come before rest
	opens   bool   // the first line of rest is known to open a record

	// The pending record is the one that further lines may join.
	start   int    // the number of its first line, or 0 if there is no such record
	pending []byte // its text so far, cut just past the limit
	textEnd int    // the length of pending without the blank lines at its end

	// Match, if not nil, appends the captures of a line that is a whole record by
	// itself, and nothing for another. Such a line opens a record, and mostly is
	// all of it, so that one match serves to cut the record and to decode it.
	Match func(marks []vm.Mark, line string) []vm.Mark

	// What Match gave for the line that mayOpen last tested, for pending, and for the
	// record that was last returned. Each is empty if it gave nothing for that text.
	testedMarks, pendingMarks, marks []vm.Mark

	// Even where a header may have several lines, most have one, and then no later line
	// need be tried as a part of it. These say whether the line that mayOpen last tested
	// is a whole header, and whether the first line of pending is.
	testedIsHeader, firstIsHeader bool
}

// NewLines returns a Lines for text that is in UTF-8 already, and comes from no [Blocks].
func NewLines(rules Rules) Lines {
	return Lines{validator: validator{limit: rules.Limit}, joining: rules.Joining}
}

// Waiting reports whether there is a record that further lines may join.
func (l *Lines) Waiting() bool { return l.start != 0 }

// Marks returns the match of the record that Next or Flush has just returned, if
// that is known. It is valid until the next call of either.
func (l *Lines) Marks() []vm.Mark { return l.marks }

// Feed gives l the next block, once Next has reported false.
func (l *Lines) Feed(block []byte) { l.rest = block }

// Count returns the number of lines that l has passed.
func (l *Lines) Count() int { return l.count }

// Next returns the next record that is complete in the blocks so far.
func (l *Lines) Next() (Record, bool) {
	if l.joining != nil {
		return l.nextJoined()
	}
	for len(l.rest) > 0 {
		var line []byte
		line, l.rest = cutLine(l.rest)
		l.count++
		if !l.blank(line) {
			return l.record(line, l.count), true
		}
	}
	return Record{}, false
}

// cutLine returns the first line of block without its ending, and the lines after it.
func cutLine(block []byte) (line, rest []byte) {
	line = block
	if i := bytes.IndexByte(block, '\n'); i >= 0 {
		line, rest = block[:i], block[i+1:]
	}
	if n := len(line); n > 0 && line[n-1] == '\r' {
		line = line[:n-1]
	}
	// Files that were joined end to end each bring their own byte order mark.
	if n := len(ByteOrderMark); len(line) >= n && string(line[:n]) == ByteOrderMark {
		line = line[n:]
	}
	return line, rest
}

// blank reports whether line is all white space. It is false for an over-long line,
// since the bytes that were dropped from that may have been text.
func (l *Lines) blank(line []byte) bool {
	if len(line) > 0 && ' ' < line[0] && line[0] < utf8.RuneSelf { // as nearly all lines are
		return false
	}
	return len(line) <= l.limit && len(bytes.TrimSpace(line)) == 0
}

// mayOpen reports whether line looks like the first of a record. It notes what else it
// learns in testedMarks and testedIsHeader.
func (l *Lines) mayOpen(line []byte) bool {
	if l.blank(line) {
		return false
	}
	l.testedMarks = l.testedMarks[:0]
	if l.Match != nil && l.joining.breaks == 0 && len(line) <= l.limit {
		l.testedMarks = l.Match(l.testedMarks, View(line))
	}
	line = line[:min(len(line), l.limit+1)]
	l.testedIsHeader = l.joining.breaks > 0 && l.joining.hasHeader(line)
	return len(l.testedMarks) > 0 || l.testedIsHeader || l.joining.opens(line)
}

// nextJoined is Next with a Joining. A record is complete only once the next one opens.
func (l *Lines) nextJoined() (Record, bool) {
	l.marks = nil
	for len(l.rest) > 0 {
		line, rest := cutLine(l.rest)
		opens := l.opens || l.mayOpen(line) && !l.continuesHeader(line)
		l.opens = opens && l.start != 0
		if l.opens { // line stays in rest, for the next call
			return l.Flush(io.EOF)
		}
		l.rest = rest
		l.count++
		switch {
		case opens:
			l.start, l.firstIsHeader = l.count, l.testedIsHeader
			l.pendingMarks, l.testedMarks = l.testedMarks, l.pendingMarks
		case l.start != 0:
			l.extend([]byte{'\n'})
		case l.blank(line):
			continue
		default: // no record has opened yet, so the line goes alone, and decoding it will say what is wrong
			return l.record(line, l.count), true
		}
		l.extend(line)
		if !l.blank(line) {
			l.textEnd = len(l.pending)
			if !opens { // the match of the first line is not that of the record
				l.pendingMarks = l.pendingMarks[:0]
			}
		}
	}
	return Record{}, false
}

func (l *Lines) extend(text []byte) {
	l.pending = append(l.pending, text[:min(len(text), l.limit+1-len(l.pending))]...)
}

// continuesHeader reports whether the pending record has only a part of its header,
// and line could be the next line of that.
func (l *Lines) continuesHeader(line []byte) bool {
	if l.start == 0 || l.count == l.start && l.firstIsHeader {
		return false
	}
	hasRoom := l.count-l.start < l.joining.breaks && len(l.pending)+len(line) < l.limit
	return hasRoom && !l.joining.hasHeader(l.pending) && l.joining.continues(l.pending, line)
}

// Flush returns the record that was waiting for further lines, if there is one.
// The cause is io.EOF if it is known to have no more, or else the read error.
func (l *Lines) Flush(cause error) (Record, bool) {
	if l.start == 0 {
		return Record{}, false
	}
	r := l.record(l.pending[:l.textEnd], l.start)
	l.marks = l.pendingMarks
	if r.Err == nil && cause != io.EOF {
		r.Err = errInterrupted
	}
	l.start, l.pending = 0, l.pending[:0]
	if cap(l.pending) > usualRead { // one huge record is not to hold its memory for good
		l.pending = nil
	}
	return r, true
}

// Enter starts l afresh on a block from the middle of the stream, at the first
// line that begins a record whatever came before. It returns the lines before
// that one, which is all of block if there is none. Lines count from there.
func (l *Lines) Enter(block []byte) (head []byte) {
	*l = Lines{validator: l.validator, joining: l.joining, rest: block, pending: l.pending[:0], Match: l.Match, testedMarks: l.testedMarks, pendingMarks: l.pendingMarks}
	if l.joining == nil {
		return nil
	}
	// A line that looks like a first line may lie within a header that began up to
	// breaks lines earlier. So it is sure to open a record only after that many
	// harmless lines: those that begin no header, or are a whole one by themselves.
	for harmless := 0; len(l.rest) > 0; {
		line, rest := cutLine(l.rest)
		mayOpen := l.mayOpen(line)
		if mayOpen && harmless >= l.joining.breaks {
			l.opens = true
			break
		}
		harmless++
		if isWholeHeader := l.testedIsHeader && len(line) <= l.limit; mayOpen && !isWholeHeader {
			harmless = 0
		}
		l.rest = rest
	}
	return block[:len(block)-len(l.rest)]
}

// Adopt takes over the state of other, which entered the stream at the line that l has
// now reached. It leaves other fit only for Enter.
func (l *Lines) Adopt(other *Lines) {
	*l, *other = *other, *l
	l.count += other.count // the lines before the entry
	if l.start != 0 {
		l.start += other.count
	}
}
