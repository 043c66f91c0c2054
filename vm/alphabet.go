package vm

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
)

// An alphabet sorts characters into letters: sets that no state of a machine
// tells apart. The DFA's table needs only one column for each.
type alphabet struct {
	ascii   [utf8.RuneSelf]int32
	starts  []rune  // where each stretch of like characters begins
	letters []int32 // the letter of each stretch
	samples []rune  // a character of each letter; nil if there are too many letters

	// A context is a set of letters that no assertion tells apart when one of
	// them comes just before it. The first is that of the start of the input.
	contexts       []int32 // by letter
	contextSamples []rune  // a character of each context
}

// endLetter is the letter of the end of the input.
const endLetter = 0

// maxAlphabetWork bounds the stretches times the classes that are compared.
// A Unicode class has about a thousand stretches, so dozens of them fit.
const maxAlphabetWork = 1 << 23

// afterSurrogates begins a stretch, so that each letter that can occur in text
// has a sample that can too.
const afterSurrogates = 0xE000

// maxContexts bounds the DFA's start states. \b makes four.
const maxContexts = 64

func newAlphabet(p *Program) *alphabet {
	sets := p.distinctClasses()
	a := &alphabet{starts: []rune{0, afterSurrogates}}
	for _, set := range sets {
		for ; len(set) > 0; set = set[2:] {
			if a.starts = append(a.starts, set[0]); set[1] < unicode.MaxRune {
				a.starts = append(a.starts, set[1]+1)
			}
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)
	if len(a.starts) > maxAlphabetWork/(len(sets)+1) {
		return new(alphabet)
	}

	// Each class splits every letter into the part inside it and the part outside.
	a.letters = make([]int32, len(a.starts))
	count := int32(1)
	inside := map[int32]int32{}
	for _, set := range sets {
		clear(inside)
		for ; len(set) > 0; set = set[2:] {
			i, _ := slices.BinarySearch(a.starts, set[0])
			for ; i < len(a.starts) && a.starts[i] <= set[1]; i++ {
				if inside[a.letters[i]] == 0 {
					inside[a.letters[i]] = count
					count++
				}
				a.letters[i] = inside[a.letters[i]]
			}
		}
	}
	a.samples = []rune{endLetter: noRune}
	dense := map[int32]int32{}
	for i, letter := range a.letters {
		if dense[letter] == 0 {
			dense[letter] = int32(len(a.samples))
			a.samples = append(a.samples, a.starts[i])
		} else if !utf8.ValidRune(a.samples[dense[letter]]) {
			a.samples[dense[letter]] = a.starts[i]
		}
		a.letters[i] = dense[letter]
	}
	for c := range a.ascii {
		a.ascii[c] = a.letterOf(rune(c))
	}
	if !a.findContexts(p) {
		return new(alphabet)
	}
	return a
}

// findContexts reports false if there are too many.
func (a *alphabet) findContexts(p *Program) bool {
	a.contexts, a.contextSamples = make([]int32, len(a.samples)), []rune{noRune}
	if !p.asserts {
		return true
	}
	behind := slices.DeleteFunc(slices.Clone(p.looks), func(l *look.Assertion) bool { return l.Before == 0 })
	behind = append(behind, look.Of(syntax.EmptyWordBoundary)) // it tells apart all that package regexp does
	for letter := endLetter + 1; letter < len(a.samples); letter++ {
		char, context := a.samples[letter], 1
		if !utf8.ValidRune(char) {
			continue
		}
		differs := func(l *look.Assertion) bool { return l.TellsApart(char, a.contextSamples[context]) }
		for context < len(a.contextSamples) && slices.ContainsFunc(behind, differs) {
			context++
		}
		if context == maxContexts {
			return false
		}
		if context == len(a.contextSamples) {
			a.contextSamples = append(a.contextSamples, char)
		}
		a.contexts[letter] = int32(context)
	}
	return true
}

func (p *Program) distinctClasses() []charset.Set {
	var sets []charset.Set
	if p.asserts {
		sets = append(sets, charset.Word, charset.Single('\n'))
	}
	for _, l := range p.looks {
		sets = append(sets, l.Classes...)
	}
	seen := map[*rune]bool{} // the copies in a counted repeat share their memory
	for i := range p.states {
		if set := p.states[i].class.set; len(set) > 0 && !seen[&set[0]] {
			seen[&set[0]], sets = true, append(sets, set)
		}
	}
	slices.SortFunc(sets, slices.Compare)
	return slices.CompactFunc(sets, slices.Equal)
}

func (a *alphabet) letterOf(char rune) int32 {
	i, isStart := slices.BinarySearch(a.starts, char)
	if !isStart {
		i--
	}
	return a.letters[i]
}

// letterBefore returns the letter that ends at pos.
func (a *alphabet) letterBefore(input string, pos int) int32 {
	if pos == 0 {
		return endLetter
	}
	if b := input[pos-1]; b < utf8.RuneSelf {
		return a.ascii[b]
	}
	char, _ := utf8.DecodeLastRuneInString(input[:pos])
	return a.letterOf(char)
}

// letterAt returns the letter at pos and its width.
func (a *alphabet) letterAt(input string, pos int) (letter int32, width int) {
	if pos == len(input) {
		return endLetter, 0
	}
	if b := input[pos]; b < utf8.RuneSelf {
		return a.ascii[b], 1
	}
	char, width := utf8.DecodeRuneInString(input[pos:])
	return a.letterOf(char), width
}
