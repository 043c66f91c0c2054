package vm

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
)

// An alphabet sorts characters into equivalence classes, called symbols here: sets
// that no state of a machine tells apart. For `\d+x` they are the digits, "x" and
// all the rest. The DFA's table needs only one column for each.
type alphabet struct {
	ascii   [utf8.RuneSelf]int32
	starts  []rune  // where each stretch of like characters begins
	symbols []int32 // the symbol of each stretch
	samples []rune  // a character of each symbol; nil if there are too many symbols

	// A context is a set of symbols that no assertion tells apart when one of
	// them comes just before it. The first is that of the start of the input.
	contexts       []int32 // by symbol
	contextSamples []rune  // a character of each context
}

// endSymbol is the symbol of the end of the input.
const endSymbol = 0

// maxAlphabetWork bounds the stretches times the classes that are compared.
// A Unicode class has about a thousand stretches, so dozens of them fit.
const maxAlphabetWork = 1 << 23

// afterSurrogates begins a stretch, so that each symbol that can occur in text
// has a sample that can too.
const afterSurrogates = 0xE000

// maxContexts bounds the DFA's start states. \b makes four.
const maxContexts = 64

func newAlphabet(p *Program) *alphabet {
	sets := p.distinctClasses()
	a := &alphabet{starts: []rune{0, afterSurrogates}}
	for _, set := range sets {
		for ; len(set) > 0; set = set[2:] {
			a.starts = append(a.starts, set[0])
			if set[1] < unicode.MaxRune {
				a.starts = append(a.starts, set[1]+1)
			}
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)
	if len(a.starts) > maxAlphabetWork/(len(sets)+1) {
		return new(alphabet)
	}

	// Each class splits every symbol into the part inside it and the part outside.
	a.symbols = make([]int32, len(a.starts))
	count := int32(1)
	inside := map[int32]int32{}
	for _, set := range sets {
		clear(inside)
		for ; len(set) > 0; set = set[2:] {
			i, _ := slices.BinarySearch(a.starts, set[0])
			for ; i < len(a.starts) && a.starts[i] <= set[1]; i++ {
				if inside[a.symbols[i]] == 0 {
					inside[a.symbols[i]] = count
					count++
				}
				a.symbols[i] = inside[a.symbols[i]]
			}
		}
	}
	a.samples = []rune{endSymbol: noRune}
	dense := map[int32]int32{}
	for i, symbol := range a.symbols {
		if dense[symbol] == 0 {
			dense[symbol] = int32(len(a.samples))
			a.samples = append(a.samples, a.starts[i])
		} else if !utf8.ValidRune(a.samples[dense[symbol]]) {
			a.samples[dense[symbol]] = a.starts[i]
		}
		a.symbols[i] = dense[symbol]
	}
	for c := range a.ascii {
		a.ascii[c] = a.symbolOf(rune(c))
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
	for symbol := endSymbol + 1; symbol < len(a.samples); symbol++ {
		char, context := a.samples[symbol], 1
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
		a.contexts[symbol] = int32(context)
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

func (a *alphabet) symbolOf(char rune) int32 {
	i, isStart := slices.BinarySearch(a.starts, char)
	if !isStart {
		i--
	}
	return a.symbols[i]
}

// symbolBefore returns the symbol that ends at pos.
func (a *alphabet) symbolBefore(input string, pos int) int32 {
	if pos == 0 {
		return endSymbol
	}
	if b := input[pos-1]; b < utf8.RuneSelf {
		return a.ascii[b]
	}
	char, _ := utf8.DecodeLastRuneInString(input[:pos])
	return a.symbolOf(char)
}

// symbolAt returns the symbol at pos and its width.
func (a *alphabet) symbolAt(input string, pos int) (symbol int32, width int) {
	if pos == len(input) {
		return endSymbol, 0
	}
	if b := input[pos]; b < utf8.RuneSelf {
		return a.ascii[b], 1
	}
	char, width := utf8.DecodeRuneInString(input[pos:])
	return a.symbolOf(char), width
}
