package records

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/tyre/tyre/vm"
)

// Lines cuts blocks into records of one line, or of several.
type Lines struct {
	validator
	joining *Joining
	rest    []byte // of the block
	count   int    // of the lines before rest
	opens   bool   // rest is known to begin with a record

	// The record that further lines may join.
	start   int    // its first line, or 0 if there is no such record
	pending []byte // its text so far, cut just past the limit
	textEnd int    // the length of pending without the blank lines at its end

	// Match, if not nil, appends the marks of a line that is a whole record by
	// itself, and nothing for another. Such a line opens a record, and mostly is
	// all of it, so that one match serves to cut the record and to decode it.
	Match func(marks []vm.Mark, line string) []vm.Mark

	// What Match gave for the last line that was tested, for pending, and for the
	// record that was last returned. Each is empty if it gave nothing for that text.
	testedMarks, pendingMarks, marks []vm.Mark

	// Where a header may have several lines, most have one. These say whether the last
	// line that was tested is such a header, and whether the first of pending is.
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
		if l.count++; !l.blank(line) {
			return l.record(line, l.count), true
		}
	}
	return Record{}, false
}

func cutLine(block []byte) (line, rest []byte) {
	line = block
	if i := bytes.IndexByte(block, '\n'); i >= 0 {
		line, rest = block[:i], block[i+1:]
	}
	if n := len(line); n > 0 && line[n-1] == '\r' {
		line = line[:n-1]
	}
	// Files that were joined end to end each bring their own mark.
	if n := len(ByteOrderMark); len(line) >= n && string(line[:n]) == ByteOrderMark {
		line = line[n:]
	}
	return line, rest
}

// blank is false for an over-long line, of which some may have been dropped unseen.
func (l *Lines) blank(line []byte) bool {
	if len(line) > 0 && ' ' < line[0] && line[0] < utf8.RuneSelf {
		return false
	}
	return len(line) <= l.limit && len(bytes.TrimSpace(line)) == 0
}

func (l *Lines) opening(line []byte) bool {
	if l.blank(line) {
		return false
	}
	if l.Match != nil && l.joining.breaks == 0 && len(line) <= l.limit {
		l.testedMarks = l.Match(l.testedMarks[:0], View(line))
	} else {
		l.testedMarks = l.testedMarks[:0]
	}
	line = line[:min(len(line), l.limit+1)]
	l.testedIsHeader = l.joining.breaks > 0 && l.joining.hasHeader(line)
	return len(l.testedMarks) > 0 || l.testedIsHeader || l.joining.opens(line)
}

func (l *Lines) nextJoined() (Record, bool) {
	l.marks = nil
	for len(l.rest) > 0 {
		line, rest := cutLine(l.rest)
		opens := l.opens || l.opening(line) && !l.continuesHeader(line)
		if l.opens = opens && l.start != 0; l.opens {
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
		default: // before the first record, so that decoding it will say why
			return l.record(line, l.count), true
		}
		if l.extend(line); !l.blank(line) {
			l.textEnd = len(l.pending)
			if !opens {
				l.pendingMarks = l.pendingMarks[:0]
			}
		}
	}
	return Record{}, false
}

func (l *Lines) extend(text []byte) {
	l.pending = append(l.pending, text[:min(len(text), l.limit+1-len(l.pending))]...)
}

// continuesHeader reports whether the pending record lacks a line, and line would do.
func (l *Lines) continuesHeader(line []byte) bool {
	if l.count == l.start && l.firstIsHeader {
		return false
	}
	return l.start != 0 && l.count-l.start < l.joining.breaks &&
		len(l.pending)+len(line) < l.limit && !l.joining.hasHeader(l.pending) && l.joining.continues(l.pending, line)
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
	if l.start, l.pending = 0, l.pending[:0]; cap(l.pending) > usualRead {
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
	// A line may lie within a header until breaks lines have passed that begin
	// none, or are one by themselves.
	for others := 0; len(l.rest) > 0; others++ {
		line, rest := cutLine(l.rest)
		if l.opening(line) {
			if l.opens = others >= l.joining.breaks; l.opens {
				break
			}
			if len(line) > l.limit || !l.testedIsHeader {
				others = -1
			}
		}
		l.rest = rest
	}
	return block[:len(block)-len(l.rest)]
}

// Adopt goes on from where other is, which entered the stream where l is now.
// It leaves other fit only for Enter.
func (l *Lines) Adopt(other *Lines) {
	*l, *other = *other, *l
	if l.count += other.count; l.start != 0 {
		l.start += other.count
	}
}
