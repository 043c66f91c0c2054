package vm

import (
	"regexp/syntax"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/look"
)

// A Stream finds where the prefix that matches ends, in input that arrives bit
// by bit. It decides as early as any further input would not change the answer.
type Stream struct {
	stepper
	threads []thread
	pos     int
	end     int // of the best match so far, or -1

	// Assertions see no more than this many bytes on each side of a position.
	behind, ahead int

	// While cache is not nil, threads are those of this state of its DFA.
	cache *dfaCache
	state int32
}

// NewStream returns a Stream at the start of its input.
func (p *Program) NewStream(preference Preference) *Stream {
	s := new(Stream)
	s.reset(p, Goal{Extent: Prefix, Preference: preference, NoMarks: true})
	s.behind, s.ahead = look.Reach(p.looks)
	s.Reset()
	return s
}

// Reset returns s to the start of a new input.
func (s *Stream) Reset() {
	s.threads = append(s.threads[:0], thread{Start, noPath, 0})
	s.pos, s.end, s.cache = 0, -1, nil
	if p := s.program; p.executors&DFA != 0 {
		if d := p.dfas[Prefix][s.goal.Preference].get(p, newDFA); d.alphabet.samples != nil {
			s.cache, s.state = d.currentCache(s.goal), d.startState("", 0)
		}
	}
}

// Feed gives s the input so far, which must extend what it was last given, and
// says whether that is all. It looks at each byte once. If decided is true, end
// is the length of the match, or -1 if there is none.
func (s *Stream) Feed(input []byte, atEOF bool) (end int, decided bool) {
	if s.cache != nil && len(s.threads) > 0 {
		s.lookUpSteps(input, atEOF)
	}
	for len(s.threads) > 0 {
		before := rune(noRune)
		if s.pos > 0 {
			before = rune(input[s.pos-1])
		}
		if len(s.program.looks) > 0 {
			s.window, s.windowPos = s.windowAt(input, s.pos, atEOF)
		}
		char, width := rune(noRune), 0
		switch rest := input[s.pos:]; {
		case len(rest) > 0 && (atEOF || utf8.FullRune(rest)):
			char, width = utf8.DecodeRune(rest)
		case !atEOF && !s.settled(before):
			return 0, false
		}
		s.step(s.threads, s.pos, char, syntax.EmptyOpContext(before, char))
		if s.undecided != none {
			return 0, false
		}
		s.threads, s.next = s.next, s.threads
		if s.accepted {
			s.end = s.pos
		}
		s.pos += width
	}
	return s.end, true
}

// windowAt returns what look-arounds at input[pos] can see, and their place in it.
func (s *Stream) windowAt(input []byte, pos int, atEOF bool) (look.Window, int) {
	start, end := max(pos-s.behind, 0), min(pos+s.ahead, len(input))
	if !atEOF { // the first bytes of a character say nothing yet
		for i := max(pos, len(input)-utf8.UTFMax); i < end; i++ {
			if !utf8.FullRune(input[i:]) {
				end = i
			}
		}
	}
	return look.Window{Text: string(input[start:end]), OpenRight: !atEOF}, pos - start
}

// lookUpSteps passes the whole characters of input by the DFA's table, and
// leaves s as stepping over them would. It gives the table up if that is full.
func (s *Stream) lookUpSteps(input []byte, atEOF bool) {
	cache, state, pos := s.cache, s.state, s.pos
	a, table := cache.dfa.alphabet, cache.table.Load()
	for pos < len(input) {
		symbol, width := int32(0), 1
		if b := input[pos]; b < utf8.RuneSelf {
			symbol = a.ascii[b]
		} else if utf8.FullRune(input[pos:]) {
			var char rune
			char, width = utf8.DecodeRune(input[pos:])
			symbol = a.symbolOf(char)
		} else {
			break
		}
		to := table.next[state+symbol].Load()
		if to == 0 || to == undecided {
			window, at := s.windowAt(input, pos, atEOF)
			var row int32
			table, row = cache.decide(state, symbol, &window, at)
			if table == nil {
				cache.dfa.overflowed(cache, pos-s.pos+1)
				s.cache = nil
				break
			}
			to = table.next[row+symbol].Load()
			if to == undecided {
				break
			}
		}
		if to < 0 {
			to = ^to
			if to != deadState {
				s.end = pos
			}
			if to <= finalState {
				s.threads, s.stepper.pos = s.threads[:0], pos
				return
			}
		}
		state, pos = to, pos+width
	}
	if pos > s.pos {
		cache.mu.Lock()
		s.threads = cache.stateAt(state, s.threads[:0]).threads
		cache.mu.Unlock()
		s.state, s.pos = state, pos
	}
}

// Stop returns, once Feed has decided, the offset of the character that no path
// could read, or else the end of the input.
func (s *Stream) Stop() int { return s.stepper.pos }

// Forget returns how many bytes at the start of the input s has finished with,
// while Feed is undecided. The next input must leave them out, and offsets then
// count from there. A match that ended within them no longer counts.
func (s *Stream) Forget() int {
	n := max(s.pos-s.behind, 0)
	s.pos, s.end = s.pos-n, max(s.end-n, -1)
	return n
}

// settled reports whether the next character cannot matter: in no context can
// a thread that could still win read it, and all contexts agree on accepting.
func (s *Stream) settled(before rune) bool {
	accepts := 0
	for _, after := range contextRunes {
		s.step(s.threads, s.pos, noRune, syntax.EmptyOpContext(before, after))
		if s.undecided != none {
			return false
		}
		if s.accepted {
			accepts++
			if s.goal.Preference == Shortest {
				continue
			}
		}
		for i := range s.program.states {
			if s.entered[i] == s.stamp && s.program.states[i].reads() {
				return false
			}
		}
	}
	return accepts == 0 || accepts == len(contextRunes)
}

// contextRunes has one character of each kind that assertions tell apart.
var contextRunes = [...]rune{noRune, '\n', 'a', ' '}
