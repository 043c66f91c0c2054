package convert

import (
	"fmt"
	"slices"
	"strings"
)

// pattern returns a regular expression for the texts that scan accepts,
// whatever the size of their numbers.
func (l *layout) pattern() string {
	var b strings.Builder
	for i, e := range l.elements {
		next := l.elements[i+1:]
		switch e.kind {
		case kindLiteral:
			b.WriteString(literalPattern(e.text))
		case kindSpace:
			if slices.ContainsFunc(next, func(e element) bool { return e.kind != kindSpace && e.kind != kindOptionalFraction }) {
				b.WriteString(` +`)
			} else {
				b.WriteString(` *`)
			}
		case kindMonthName, kindWeekday:
			b.WriteString(namesPattern(e.names))
		case kindMeridiem:
			fmt.Fprintf(&b, `[%c%c]%c`, e.names[0][0], e.names[1][0], e.text[1])
		case kindFraction:
			fmt.Fprintf(&b, `[%s]%s`, e.points, strings.Repeat(`\d`, e.width))
		case kindOptionalFraction:
			fmt.Fprintf(&b, `(?:[%s]\d+)?`, e.points)
		case kindDecimals:
			switch {
			case e.short:
				b.WriteString(`\d{1,9}`)
			case e.unpadded:
				fmt.Fprintf(&b, `\d{1,%d}`, e.width)
			default:
				fmt.Fprintf(&b, `\d{%d}`, e.width)
			}
		case kindOffset:
			offset := `[-+]` + strings.NewReplacer("0", `\d`, "7", `\d`).Replace(e.text[1:])
			if e.anyOffset {
				offset = `[-+]\d\d:?\d\d`
			}
			if e.text[0] == 'Z' || e.anyOffset {
				offset = `(?:Z|` + offset + `)`
			}
			b.WriteString(offset)
		case kindZoneName:
			const numeric = `[-+]\d(?:\d(?:\d\d)?)?`
			b.WriteString(`(?:`)
			if !e.bareGMT {
				b.WriteString(`GMT` + numeric + `|`)
			}
			b.WriteString(`WITA|ChST|MeST|[A-Z]{3}(?:[A-Z]?T)?|` + numeric + `)`)
		default:
			if e.digitsAfter > 0 && !e.afterSpace {
				b.WriteString(`(?: ?\d\d| \d)`)
				continue
			}
			if i == 0 || l.elements[i-1].kind != kindSpace {
				b.WriteString(strings.Repeat(` ?`, e.pad))
			}
			if e.short && (e.digitsAfter > 0 || !startsWithDigit(next)) {
				fmt.Fprintf(&b, `\d{1,%d}`, e.width)
			} else {
				fmt.Fprintf(&b, `\d{%d}`, e.width)
			}
		}
	}
	return b.String()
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
