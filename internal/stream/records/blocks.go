package records

import (
	"bytes"
	"fmt"
	"io"
	"strings"
)

// Blocks reads a stream in blocks of whole lines. It looks at little but their
// ends, so that nearly all the work on a block can be done elsewhere.
type Blocks struct {
	input
	joining *Joining
	used    int    // buf[:used] is the latest block, and the rest has no line feed
	spare   []byte // holds the block before it

	// A line may lose bytes from the middle, but not its first keep. That is
	// enough to be over the limit without a byte order mark and a CR.
	keep int

	padding int64 // the NULs before the first line, until they are reported

	pastPadding, knowsEnding, knowsText bool
}

// NewBlocks reads the start of r, and returns the reader of its blocks.
func NewBlocks(r io.Reader, rules Rules) *Blocks {
	return &Blocks{input: open(r, rules, false), joining: rules.Joining, keep: max(rules.Limit+8, usualRead)}
}

// Lines returns a Lines for b's blocks.
func (b *Blocks) Lines() Lines { return Lines{validator: b.validator, joining: b.joining} }

// Enlarge lets reads, and so blocks, grow to size bytes.
func (b *Blocks) Enlarge(size int) { b.maxRead = max(b.maxRead, size) }

// Next returns one or more lines, as soon as it has read one. They stay valid
// until the second call after this one. An error comes without lines, and is
// then repeated. Unless it is io.EOF, an unfinished line before it is dropped.
func (b *Blocks) Next() ([]byte, error) {
	if b.err != nil {
		return nil, b.err
	}
	b.buf, b.spare = b.reuse(b.spare, b.buf[b.used:]), b.buf
	for b.used = 0; b.used == 0; {
		searched := len(b.buf)
		b.fill()
		if !b.knowsEnding && !b.detectLineEnding(searched) {
			continue
		}
		if i := bytes.LastIndexByte(b.buf[searched:], '\n'); i >= 0 {
			b.used = searched + i + 1
		} else if b.err == io.EOF && len(b.buf) > 0 {
			b.used = len(b.buf)
		} else if b.err != nil {
			return nil, b.err
		} else {
			b.buf = b.buf[:min(len(b.buf), b.keep)]
		}
	}
	block := b.buf[:b.used]
	for rest := block; !b.knowsText && len(rest) > 0; {
		var line []byte
		if line, rest = cutLine(rest); len(line) == 0 {
			continue
		}
		if err := b.notText(line); err != nil {
			b.err, b.padding = err, 0
			return nil, err
		}
		b.knowsText = true
	}
	return block, nil
}

// Settled reports whether a line has shown that the stream is text.
func (b *Blocks) Settled() bool { return b.knowsText }

// Padding returns, once, the NULs that Next left out. It waits for the stream
// to be settled or to end, since UTF-16 and UTF-32 can begin with NULs too.
func (b *Blocks) Padding() (Record, bool) {
	n := b.padding
	if n == 0 || !b.knowsText && b.err == nil {
		return Record{}, false
	}
	b.padding = 0
	amount := "a NUL byte"
	if n > 1 {
		amount = fmt.Sprint(n, " NUL bytes")
	}
	err := fmt.Errorf("skipped %s at the start of the input: a crash, or truncating a log that is being written, leaves such a gap", amount)
	return Record{strings.Repeat("\x00", int(min(n, excerptSize))), 1, err}, true
}

// detectLineEnding works on the first line, of which buf[:searched] has no line
// feed. It reports whether buf is now ready to be cut at line feeds.
func (b *Blocks) detectLineEnding(searched int) bool {
	if !b.pastPadding {
		text := bytes.TrimLeft(b.buf, "\x00")
		b.padding += int64(len(b.buf) - len(text))
		b.buf = append(b.buf[:0], text...)
		b.pastPadding = len(b.buf) > 0
	}
	first := b.buf[:min(len(b.buf), b.keep)]
	hasFeed := bytes.IndexByte(first[searched:], '\n') >= 0
	if !hasFeed && len(first) < b.keep && b.err == nil {
		return false
	}
	b.knowsEnding = true
	if hasFeed || len(first) == 0 || bytes.IndexByte(first[:len(first)-1], '\r') < 0 {
		return true
	}
	// A CR within a line is text, unless no line feed is in sight.
	b.src = transformed(&strictReader{head: b.buf, r: b.src}, new(carriageReturns))
	b.buf, b.err = nil, nil
	return false
}

// CutBlock returns the lines of block up to the first that reaches size bytes,
// and the others.
func CutBlock(block []byte, size int) (first, rest []byte) {
	if size < len(block) {
		if i := bytes.IndexByte(block[size:], '\n'); i >= 0 {
			return block[:size+i+1], block[size+i+1:]
		}
	}
	return block, nil
}
