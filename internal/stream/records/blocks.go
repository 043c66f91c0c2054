package records

import (
	"bytes"
	"fmt"
	"io"
	"strings"
)

// Blocks reads a stream in blocks of whole lines. It looks at little but the last
// line feed of each, so that nearly all the work on a block can be left to [Lines],
// which may run on another goroutine.
//
// The start of a stream decides three things, in this order: how many NULs precede
// the text, whether lines end in a bare CR, and whether it is text at all.
type Blocks struct {
	input
	joining *Joining
	used    int    // buf[:used] is the latest block, and the rest has no line feed
	spare   []byte // holds the block before it

	// An over-long line loses bytes from its middle, so that memory stays bounded.
	// Its first keep bytes always stay, which is enough to show that it is too long.
	keep int

	padding int64 // the NULs before the first line, until they are reported

	pastPadding, knowsEnding, knowsText bool // whether each of the three is decided
}

// keepMargin is what a line must have beyond the limit to be over it even after
// cutLine has dropped a byte order mark and a CR, rounded up.
const keepMargin = 8

// NewBlocks reads the start of r, and returns the reader of its blocks.
func NewBlocks(r io.Reader, rules Rules) *Blocks {
	return &Blocks{input: open(r, rules, false), joining: rules.Joining, keep: max(rules.Limit+keepMargin, usualRead)}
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
		switch i := bytes.LastIndexByte(b.buf[searched:], '\n'); {
		case i >= 0:
			b.used = searched + i + 1
		case b.err == io.EOF && len(b.buf) > 0: // the last line needs no line feed
			b.used = len(b.buf)
		case b.err != nil:
			return nil, b.err
		default:
			b.buf = b.buf[:min(len(b.buf), b.keep)]
		}
	}
	block := b.buf[:b.used]
	for rest := block; !b.knowsText && len(rest) > 0; {
		var line []byte
		line, rest = cutLine(rest)
		if len(line) == 0 {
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

// Padding returns, once, a record that reports the NULs that Next left out. It waits
// until the stream is Settled or has ended, since UTF-16 and UTF-32 can begin with NULs
// too, and have an error of their own.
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

// detectLineEnding drops the NULs before the first line, and finds out how that line
// ends. It reports whether buf is now ready to be cut at line feeds; if not, the caller
// must read again. There is no line feed in buf[:searched].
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
	// There is a CR with text after it, and no line feed in sight. So lines end in CR,
	// and the stream is read again from its start with each turned into a line feed.
	b.src = transformed(&strictReader{head: b.buf, r: b.src}, new(carriageReturns))
	b.buf, b.err = nil, nil
	return false
}

// CutBlock cuts block at the first line end after size bytes.
func CutBlock(block []byte, size int) (first, rest []byte) {
	if size < len(block) {
		if i := bytes.IndexByte(block[size:], '\n'); i >= 0 {
			return block[:size+i+1], block[size+i+1:]
		}
	}
	return block, nil
}
