// Package charset works on sets of characters in the form that package
// regexp/syntax uses: the bounds lo, hi, lo, hi, ... of sorted, disjoint ranges.
package charset

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Set is a list of inclusive ranges. It is never changed once built.
type Set []rune

// The sets that . and (?s). stand for.
var (
	NotNewline = Set{0, '\n' - 1, '\n' + 1, unicode.MaxRune}
	Any        = Set{0, unicode.MaxRune}
)

// asciiSingles lets Single return the commonest sets without allocating.
var asciiSingles = func() (bounds [2 * utf8.RuneSelf]rune) {
	for i := range bounds {
		bounds[i] = rune(i / 2)
	}
	return bounds
}()

// Single returns the set that holds only r.
func Single(r rune) Set {
	if 0 <= r && r < utf8.RuneSelf {
		return asciiSingles[2*r : 2*r+2 : 2*r+2]
	}
	return Set{r, r}
}

// Folded returns r and the characters that equal it when case is ignored.
func Folded(r rune) Set {
	sets := []Set{Single(r)}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		sets = append(sets, Single(other))
	}
	return Union(sets...)
}

// FromFunc returns the characters for which in reports true. It asks about
// each of the 1.1 million there are, which takes a few milliseconds.
func FromFunc(in func(rune) bool) Set {
	var s Set
	for r := rune(0); r <= unicode.MaxRune; r++ {
		if in(r) {
			s = s.extend(r, r)
		}
	}
	return s
}

// extend adds a range that starts no earlier than the last one of s.
func (s Set) extend(lo, hi rune) Set {
	if n := len(s); n > 0 && lo <= s[n-1]+1 {
		s[n-1] = max(s[n-1], hi)
		return s
	}
	return append(s, lo, hi)
}

// Union returns the characters that are in any of the sets.
func Union(sets ...Set) Set {
	var ranges [][2]rune
	for _, s := range sets {
		for i := 0; i < len(s); i += 2 {
			ranges = append(ranges, [2]rune{s[i], s[i+1]})
		}
	}
	slices.SortFunc(ranges, func(a, b [2]rune) int { return cmp.Compare(a[0], b[0]) })
	var union Set
	for _, r := range ranges {
		union = union.extend(r[0], r[1])
	}
	return union
}

// Complement returns the characters that are not in s.
func (s Set) Complement() Set {
	var rest Set
	next := rune(0)
	for i := 0; i < len(s); i += 2 {
		if next < s[i] {
			rest = append(rest, next, s[i]-1)
		}
		next = s[i+1] + 1
	}
	if next <= unicode.MaxRune {
		rest = append(rest, next, unicode.MaxRune)
	}
	return rest
}

// Without returns the characters of s that are not in t.
func (s Set) Without(t Set) (rest Set) {
	for t = t.Complement(); len(s) > 0 && len(t) > 0; {
		if low, high := max(s[0], t[0]), min(s[1], t[1]); low <= high {
			rest = append(rest, low, high)
		}
		if s[1] < t[1] {
			s = s[2:]
		} else {
			t = t[2:]
		}
	}
	return rest
}

// Valid reports whether s has the form that a Set must have.
func (s Set) Valid() bool {
	next := rune(0)
	for ; len(s) >= 2; s = s[2:] {
		if s[0] < next || s[1] < s[0] || s[1] > unicode.MaxRune {
			return false
		}
		next = s[1] + 1
	}
	return len(s) == 0
}

// Contains reports whether r is in s.
func (s Set) Contains(r rune) bool {
	i, isBound := slices.BinarySearch(s, r)
	return isBound || i%2 == 1
}

// Overlaps reports whether some character is in both s and t.
func (s Set) Overlaps(t Set) bool {
	for len(s) > 0 && len(t) > 0 {
		switch {
		case s[1] < t[0]:
			s = s[2:]
		case t[1] < s[0]:
			t = t[2:]
		default:
			return true
		}
	}
	return false
}

// Only returns the character of a set that has just one.
func (s Set) Only() (r rune, ok bool) {
	if len(s) == 2 && s[0] == s[1] {
		return s[0], true
	}
	return 0, false
}

// String returns s in regexp syntax, with a meaning that no flag but (?i) changes.
func (s Set) String() string {
	var b strings.Builder
	if r, ok := s.Only(); ok {
		writeEscaped(&b, r, `\.+*?()|[]{}^$`)
		return b.String()
	}
	switch {
	case len(s) == 0:
		return `[^\x00-\x{10FFFF}]`
	case slices.Equal(s, Any):
		return `(?s:.)`
	case slices.Equal(s, NotNewline):
		return `.`
	}
	for _, perl := range perlClasses {
		if slices.Equal(s, perl.set) {
			return perl.name
		}
	}
	b.WriteByte('[')
	if s[len(s)-1] == unicode.MaxRune && s[0] == 0 {
		b.WriteByte('^')
		s = s.Complement()
	}
	for ; len(s) > 0; s = s[2:] {
		writeEscaped(&b, s[0], `\-[]^`)
		if s[1] > s[0]+1 {
			b.WriteByte('-')
		}
		if s[1] > s[0] {
			writeEscaped(&b, s[1], `\-[]^`)
		}
	}
	b.WriteByte(']')
	return b.String()
}

// The sets that \d, \s and \w stand for.
var (
	Digit = Set{'0', '9'}
	Space = Set{'\t', '\n', '\f', '\r', ' ', ' '}
	Word  = Set{'0', '9', 'A', 'Z', '_', '_', 'a', 'z'}
)

var perlClasses = []struct {
	name string
	set  Set
}{
	{`\d`, Digit}, {`\D`, Digit.Complement()},
	{`\s`, Space}, {`\S`, Space.Complement()},
	{`\w`, Word}, {`\W`, Word.Complement()},
}

func writeEscaped(b *strings.Builder, r rune, special string) {
	switch {
	case r == '\n':
		b.WriteString(`\n`)
	case r == '\t':
		b.WriteString(`\t`)
	case r == '\r':
		b.WriteString(`\r`)
	case !unicode.IsPrint(r):
		fmt.Fprintf(b, `\x{%X}`, r)
	case strings.ContainsRune(special, r):
		b.WriteByte('\\')
		fallthrough
	default:
		b.WriteRune(r)
	}
}
