package convert

import (
	"fmt"
	"slices"
	"strings"
)

// pattern returns a regular expression for the texts that scan accepts, whatever
// the size of their numbers. For "15:04" it is `\d{1,2}:\d{2}`, so 25:00 matches
// and is then reported as out of range.
func (l *layout) pattern() string {
	var b strings.Builder
	for i, e := range l.elements {
		b.WriteString(e.pattern(l.elements[i+1:]))
	}
	return b.String()
}

// pattern returns the regular expression of e, which the elements next follow.
func (e *element) pattern(next []element) string {
	switch e.kind {
	case kindLiteral:
		return literalPattern(e.text)
	case kindSpace:
		// A text may end where nothing but spaces and an optional fraction is due.
		if slices.ContainsFunc(next, func(e element) bool { return e.kind != kindSpace && e.kind != kindOptionalFraction }) {
			return ` +`
		}
		return ` *`
	case kindMonthName, kindWeekday:
		return namesPattern(e.names)
	case kindMeridiem:
		return fmt.Sprintf(`[%c%c]%c`, e.names[0][0], e.names[1][0], e.text[1])
	case kindFraction:
		return fmt.Sprintf(`[%s]%s`, e.points, strings.Repeat(`\d`, e.width))
	case kindOptionalFraction:
		return fmt.Sprintf(`(?:[%s]\d+)?`, e.points)
	case kindDecimals:
		if e.short {
			return `\d{1,9}`
		}
		return digitsPattern(e.width, e.unpadded)
	case kindOffset:
		return e.offsetPattern()
	case kindZoneName:
		const numeric = `[-+]\d(?:\d(?:\d\d)?)?`
		const names = `WITA|ChST|MeST|[A-Z]{3}(?:[A-Z]?T)?|` + numeric
		if e.bareGMT {
			return `(?:` + names + `)`
		}
		return `(?:GMT` + numeric + `|` + names + `)`
	}
	return e.numberPattern(next)
}

// numberPattern asks for all the digits of a number that another touches, as the
// hour does in "1504", since the scan takes as many as it can.
func (e *element) numberPattern(next []element) string {
	digits := digitsPattern(e.width, e.short && (e.digitsAfter > 0 || !startsWithDigit(next)))
	switch {
	case e.afterSpace:
		return digits
	case e.digitsAfter > 0: // the day of %e%Y may have one digit only after its padding
		return `(?: ?\d\d| \d)`
	}
	return strings.Repeat(` ?`, e.pad) + digits
}

func digitsPattern(width int, orFewer bool) string {
	if orFewer {
		return fmt.Sprintf(`\d{1,%d}`, width)
	}
	return fmt.Sprintf(`\d{%d}`, width)
}

func (e *element) offsetPattern() string {
	if e.anyOffset {
		return `(?:Z|[-+]\d\d:?\d\d)`
	}
	offset := `[-+]` + strings.NewReplacer("0", `\d`, "7", `\d`).Replace(e.text[1:])
	if e.text[0] == 'Z' {
		return `(?:Z|` + offset + `)`
	}
	return offset
}

func literalPattern(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r < ' ':
			fmt.Fprintf(&b, `\x%02x`, r)
		case strings.ContainsRune(`\.+*?()|[]{}^$!`, r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// namesPattern matches the names in any ASCII case. They are arranged as a
// trie, so the next byte decides each choice. No name is a prefix of another.
func namesPattern(names []string) string {
	var branches []string
	for names = slices.Sorted(slices.Values(names)); len(names) > 0 && names[0] != ""; {
		first := names[0][0]
		var tails []string
		for ; len(names) > 0 && names[0][0] == first; names = names[1:] {
			tails = append(tails, names[0][1:])
		}
		branches = append(branches, fmt.Sprintf(`[%c%c]%s`, first&^0x20, first|0x20, namesPattern(tails)))
	}
	if len(branches) > 1 {
		return `(?:` + strings.Join(branches, "|") + `)`
	}
	return strings.Join(branches, "")
}
