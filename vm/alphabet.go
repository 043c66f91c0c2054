package vm

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// An alphabet sorts characters into letters: sets that no state of a machine
// tells apart. The DFA's table needs only one column for each.
type alphabet struct {
	ascii   [utf8.RuneSelf]int32
	starts  []rune  // where each stretch of like characters begins
	letters []int32 // the letter of each stretch
	samples []rune  // a character of each letter; nil if there are too many letters
}

// endLetter is the letter of the end of the input.
const endLetter = 0

// maxAlphabetWork bounds the stretches times the classes that are compared.
// A Unicode class has about a thousand stretches, so dozens of them fit.
const maxAlphabetWork = 1 << 23

func newAlphabet(p *Program) *alphabet {
	sets := p.distinctClasses()
	a := &alphabet{starts: []rune{0}}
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
		}
		a.letters[i] = dense[letter]
	}
	for c := range a.ascii {
		a.ascii[c] = a.letterOf(rune(c))
	}
	return a
}

func (p *Program) distinctClasses() []charset.Set {
	var sets []charset.Set
	if p.asserts {
		sets = append(sets, charset.Word, charset.Single('\n'))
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
