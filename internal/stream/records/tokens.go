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

// Tokens cuts a stream into successive matches of a program that never matches the empty
// text. Under `\d+;`, the input "1;x22;" is the token "1;", the skipped text "x" and the
// token "22;".
//
// Nearly all tokens lie well within what has been read, and one match finds each of those.
// For the others, a vm.Stream first finds the end, reading only as much as that takes, and
// a second match then finds the captures.
type Tokens struct {
	input
	program       *vm.Program
	preference    vm.Preference
	stream        *vm.Stream
	looksAhead    bool // an assertion depends on the character after it
	behind, ahead int  // how many bytes an assertion can see on each side

	start        int  // buf[start:] has not been returned
	line         int  // the number of the line that buf[start] is in
	indent       int  // how many characters of that line come before it
	latest       int  // the indent of what was last returned
	begun        bool // something has been returned
	isInOverLong bool // an over-long token has been reported, and its rest is still to be dropped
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
		length = t.attempt(skipped)
		if length != mismatch {
			break
		}
		// The next attempt starts at the character that did not fit. To try each one
		// before it would take quadratic time, and would find tokens within a bad one.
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
	case t.err != nil && skipped == len(text) && len(bytes.TrimSpace(gap)) == 0: // white space may end the stream
		return Record{}, t.err
	case string(gap) == ByteOrderMark:
		t.drop(skipped)
		return t.Next(trail)
	case skipped > 0:
		r, length = Record{string(gap), t.line, ErrSkipped}, skipped
	case length == interrupted:
		return Record{}, t.err
	case length == overLong:
		r, length = t.tooLong(text, t.line), t.stream.Forget()
		t.isInOverLong = true
	default:
		r = t.record(text[:length], t.line)
		if r.Err == nil && !t.match(trail, length) {
			return Record{}, t.err
		}
	}
	t.drop(length)
	return r, nil
}

// matchesInBuffer reports whether a token comes next whose match cannot depend on
// anything that is still unread.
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

// drop passes n bytes, and keeps count of lines and columns.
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

// attempt returns the length of the token that begins offset bytes after start, or else
// mismatch, overLong or interrupted.
func (t *Tokens) attempt(offset int) int {
	// The window has room for the longest token, for the text after it that decides
	// whether it ends there, and for the text that Forget keeps for look-behinds.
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
	t.isInOverLong = false
	for {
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
		// Reading may wait, so first try the kinds of character that assertions tell apart.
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
	// To cut the input short can make a longer match: `ab$|a` matches "a" in "abc", but
	// all of "ab". So the match is shown more input until it ends where it should.
	for text, ahead := t.buf[t.start:], t.ahead; ; ahead *= 2 {
		seen := min(length+ahead, len(text))
		t.program.Run(trail, View(text[:seen]), 0, goal)
		if trail.End == length || seen == len(text) {
			return true
		}
	}
}
