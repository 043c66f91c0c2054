package records

import (
	"bytes"
	"errors"
	"io"
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/vm"
)

// ErrSkipped is the Err of text between tokens.
var ErrSkipped = errors.New("no token begins here")

// Tokens cuts a stream into successive matches of a consuming program.
type Tokens struct {
	input
	program       *vm.Program
	preference    vm.Preference
	stream        *vm.Stream
	looksAhead    bool // an assertion depends on the character after it
	behind, ahead int  // how many bytes an assertion can see on each side

	start        int  // buf[start:] has not been returned
	line         int  // of buf[start]
	indent       int  // how many characters of that line come before it
	latest       int  // the indent of what was last returned
	begun        bool // something has been returned
	isInOverLong bool // the stream has stopped within an over-long token
}

// NewTokens reads the start of r, and returns the reader of its tokens.
func NewTokens(r io.Reader, rules Rules, program *vm.Program, preference vm.Preference) *Tokens {
	t := &Tokens{input: open(r, rules, true), program: program, preference: preference, stream: program.NewStream(preference), line: 1}
	var looks []*look.Assertion
	for _, state := range program.Machine().States {
		if state.Look != nil {
			looks = append(looks, state.Look)
		}
		t.looksAhead = t.looksAhead || state.Assert&^(syntax.EmptyBeginLine|syntax.EmptyBeginText) != 0
	}
	t.behind, t.ahead = look.Reach(looks)
	return t
}

// What attempt returns in place of a length.
const (
	mismatch    = -1
	overLong    = -2
	interrupted = -3
)

// Next returns the next token, and leaves its match in trail; or the text up to
// the next token, with ErrSkipped. It reads only if what it has does not settle that.
func (t *Tokens) Next(trail *vm.Trail) (Record, error) {
	if t.isInOverLong {
		t.skipOverLong()
	}
	if t.matchesInBuffer(trail) {
		r := t.record(t.buf[t.start:][:trail.End], t.line)
		t.begun = true
		t.drop(trail.End)
		return r, nil
	}
	skipped, length := 0, mismatch
	for skipped <= t.limit && t.has(skipped+1) {
		t.stream.Reset()
		if length = t.attempt(skipped); length != mismatch {
			break
		}
		// To try again at each character before the one that did not fit would
		// take quadratic time, and find tokens within a bad one.
		_, width := utf8.DecodeRune(t.buf[t.start+skipped:])
		skipped += max(t.stream.Stop(), width)
	}
	text := t.buf[t.start:]
	if !t.begun && skipped > 0 {
		if err := t.notText(bytes.TrimLeft(text[:skipped], "\x00")); err != nil {
			t.buf, t.start, t.err = nil, 0, err
			return Record{}, err
		}
	}
	t.begun = true

	var r Record
	switch gap := text[:skipped]; {
	case t.err != nil && skipped == len(text) && len(bytes.TrimSpace(gap)) == 0:
		return Record{}, t.err
	case string(gap) == ByteOrderMark:
		t.drop(skipped)
		return t.Next(trail)
	case skipped > 0:
		r, length = Record{string(gap), t.line, ErrSkipped}, skipped
	case length == interrupted:
		return Record{}, t.err
	case length == overLong:
		r, length, t.isInOverLong = t.tooLong(text, t.line), t.stream.Forget(), true
	default:
		if r = t.record(text[:length], t.line); r.Err == nil && !t.match(trail, length) {
			return Record{}, t.err
		}
	}
	t.drop(length)
	return r, nil
}

// matchesInBuffer reports whether a token comes next that ends well before what
// has been read does, as nearly all do. One match then gives its length and its
// path. For the others the stream must first find where they end.
func (t *Tokens) matchesInBuffer(trail *vm.Trail) bool {
	text := t.buf[t.start:]
	text = text[:min(len(text), t.limit)]
	return t.program.Run(trail, View(text), 0, vm.Goal{Extent: vm.Prefix, Preference: t.preference}) && probe.Of(trail).Seen <= len(text)
}

// has reads until n bytes are at hand, and reports whether there are as many.
func (t *Tokens) has(n int) bool {
	for len(t.buf)-t.start < n && t.err == nil {
		if t.start > 0 {
			t.buf, t.start = t.reuse(t.buf, t.buf[t.start:]), 0
		}
		t.fill()
	}
	return len(t.buf)-t.start >= n
}

func (t *Tokens) drop(n int) {
	text := t.buf[t.start:][:n]
	t.latest = t.indent
	if last := bytes.LastIndexByte(text, '\n'); last >= 0 {
		t.line += bytes.Count(text, []byte{'\n'})
		t.indent, text = 0, text[last+1:]
	}
	t.indent += utf8.RuneCount(bytes.TrimPrefix(text, []byte(ByteOrderMark)))
	t.start += n
}

// Indent returns how many characters of its line come before what Next last returned.
func (t *Tokens) Indent() int { return t.latest }

// attempt feeds the stream from offset, and returns the length of the token.
func (t *Tokens) attempt(offset int) int {
	// The longest token, what decides that it ends, and what Forget will keep.
	window := t.limit + max(t.ahead, utf8.UTFMax) + t.behind - 1
	for {
		text := t.buf[t.start+offset:]
		end, decided := t.stream.Feed(text[:min(len(text), window)], t.err == io.EOF && len(text) < window)
		switch {
		case decided:
			return end
		case len(text) >= window:
			return overLong
		case !t.has(offset+len(text)+1) && t.err != io.EOF:
			return interrupted
		}
	}
}

// skipOverLong drops the rest of a token whose beginning has been reported.
func (t *Tokens) skipOverLong() {
	for t.isInOverLong = false; ; {
		switch length := t.attempt(0); length {
		case overLong:
			t.drop(t.stream.Forget())
			continue
		case mismatch:
			t.drop(t.stream.Stop())
		case interrupted:
			t.drop(len(t.buf) - t.start)
		default:
			t.drop(length)
		}
		return
	}
}

// match finds the path of the token of the given length. It reports false if
// that depends on what follows, and reading failed.
func (t *Tokens) match(trail *vm.Trail, length int) bool {
	if !t.looksAhead {
		return t.program.Run(trail, View(t.buf[t.start:][:length]), 0, vm.Goal{})
	}
	goal := vm.Goal{Extent: vm.Prefix, Preference: t.preference}
	if len(t.buf)-t.start == length && t.err != io.EOF {
		// The end is certain, but the path may not be, as in `(?<x>a)\b|(?<y>a)`.
		token := string(t.buf[t.start:])
		t.program.Run(trail, token, 0, goal)
		marks := slices.Clone(trail.Marks)
		differs := func(next string) bool {
			t.program.Run(trail, token+next, 0, goal)
			return !slices.Equal(marks, trail.Marks)
		}
		if !slices.ContainsFunc([]string{"\n", "a", " "}, differs) {
			return true
		}
		if !t.has(length+1) && t.err != io.EOF {
			return false
		}
	}
	// Input that is cut short can end a longer match, as of `ab$|a` in "abc".
	for text, ahead := t.buf[t.start:], t.ahead; ; ahead *= 2 {
		seen := min(length+ahead, len(text))
		if t.program.Run(trail, View(text[:seen]), 0, goal); trail.End == length || seen == len(text) {
			return true
		}
	}
}
