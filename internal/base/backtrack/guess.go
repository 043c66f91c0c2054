package backtrack

import (
	"slices"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// Lines are full of forks that nearly always go the same way: the month, the second
// digit of an hour, a sign, a dash for a missing user. So a step guesses that they
// go as they do in the input for which it is built. From "- [17/May/2015:" the step
// for `(-|\S+) \[\d\d?/(Jan|Feb|...)/\d{4}:` gets the text `- \[\d\d/May/\d{4}:`.
// Where that is not there, the plain step is tried in its place.
//
// A guess follows all paths at once, as the Pike VM does, and ends where just one is
// alive. Each byte of its text stands only for bytes that every path treats
// alike. So where the text fits, no other path could have won, and no choice is lost.

// A path has read some text since the start of a step.
type path struct {
	marks []uint64
	*closure
}

// take returns p after the move m, which reads the byte at offset.
func (b *builder) take(p path, m move, offset int) path {
	e := b.exitOf(m.to)
	marks := slices.Clip(p.marks)
	for _, mark := range m.marks {
		marks = append(marks, mark+uint64(offset))
	}
	for _, mark := range e.marks {
		marks = append(marks, mark+uint64(offset+1))
	}
	return path{marks, e.closure}
}

// guess extends text, which p has read and example begins with, as far as it can.
func (b *builder) guess(text fixedText, p path, example string) (fixedText, path) {
	longer, alive := text, []path{p}
	for longer.width < min(maxWidth, len(example)) {
		char := example[longer.width]
		if char >= utf8.RuneSelf || len(alive) == 1 && b.isForScan(alive[0].closure, char) {
			break
		}
		var alike charset.First
		alive, alike = b.advance(alive, char, longer.width)
		if len(alive) == 0 || !longer.add(alike) && !longer.add(likelyPart(alike, char)) {
			break
		}
		if len(alive) == 1 {
			text, p = longer, alive[0]
		}
	}
	return text, p
}

var blanks = charset.ASCIIRange('\t', '\r').Or(charset.ASCIIRange(' ', ' '))

// isForScan reports whether something repeats at c. How often is not worth a guess,
// except that one blank, as under ` +`, is seldom followed by another.
func (b *builder) isForScan(c *closure, next byte) bool {
	if b.plusLoop(c) != nil || b.countedRepeat(c) > 0 {
		return true
	}
	return slices.ContainsFunc(c.moves, func(m move) bool {
		return (m.next.Has(next) || !m.next.Within(blanks)) && b.loopsTo(c, m)
	})
}

// maxPaths bounds the work of a guess.
const maxPaths = 16

// advance returns the paths that are alive after char, in order of priority, and the
// bytes that would leave the same ones. It returns none where a guess must end.
func (b *builder) advance(paths []path, char byte, offset int) (alive []path, alike charset.First) {
	alike = charset.ASCIIRange(0, utf8.RuneSelf-1)
	for _, p := range paths {
		for _, m := range p.moves {
			if !m.next.Has(char) {
				alike = alike.Without(m.next)
				continue
			}
			if !b.reads(m.to) || b.loopsTo(p.closure, m) || len(alive) == maxPaths {
				return nil, alike
			}
			alike = alike.And(m.next)
			next := b.take(p, m, offset)
			if !slices.ContainsFunc(alive, func(earlier path) bool { return earlier.closure == next.closure }) {
				alive = append(alive, next)
			}
		}
	}
	return alive, alike
}

var letters = charset.ASCIIRange('A', 'Z').Or(charset.ASCIIRange('a', 'z'))

// likelyPart returns a part of set that has char and that a fixedText can hold. It
// returns nothing if that is so small a part that the guess would mostly fail, as the digits are of \w.
func likelyPart(set charset.First, char byte) charset.First {
	low, high := char, char
	for low > 0 && set.Has(low-1) {
		low--
	}
	for set.Has(high + 1) {
		high++
	}
	part := charset.ASCIIRange(int(low), int(high))
	if part.Within(letters) && letters.Within(set) {
		return letters
	}
	if 3*part.Size() < set.Size() {
		return charset.First{}
	}
	return part
}
