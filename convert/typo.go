package convert

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/quote"
)

// check refuses a layout that is more likely a mistake. Package time takes any
// text for a layout: to it, "RFC339" is two hours between "RFC" and "9".
func (l *layout) check() error {
	problem := l.problem()
	if problem == "" {
		return nil
	}
	names := slices.Concat(slices.Sorted(maps.Keys(unixPlaces)), slices.Sorted(maps.Keys(namedLayouts)))
	if name := nearest(strings.TrimPrefix(l.text, "time."), names); name != "" {
		return fmt.Errorf("unknown time format %s: did you mean %s?", quote.Short(l.text), name)
	}
	return fmt.Errorf("unknown time format %s: %s; write the time Mon Jan 2 15:04:05 -0700 2006 as your input would, "+
		"such as 2006-01-02 15:04:05.000, or use one of %s", quote.Short(l.text), problem, strings.Join(names, ", "))
}

// problem says why l is more likely a mistake, or returns "".
func (l *layout) problem() string {
	if !utf8.ValidString(l.text) {
		return "it is not valid UTF-8"
	}
	var parts []element // of a time, as written
	for i, e := range l.elements {
		if problem := e.problem(l.elements[i+1:]); problem != "" {
			return problem
		}
		if !e.kind.isText() && e.text != "" {
			parts = append(parts, e)
		}
	}
	switch {
	case len(parts) == 0: // "date"
		return "it holds no layout element"
	case l.has(kindMeridiem) && !l.has(kindHour): // "04:05 PM"
		return "it has AM or PM but no hour"
	case len(parts) == 1 && parts[0].kind.isNumber() && parts[0].width == 2 && looksLikeName(l.text): // "epoch3"
		return "it looks like a name"
	}
	return ""
}

// problem says what is amiss with e, which the elements next follow, or returns "".
func (e *element) problem(next []element) string {
	// Only a literal can hold these, which are Java's and strftime's.
	for _, foreign := range []string{"yyyy", "YYYY", "HH:", ":mm", ":ss", "SSS", "%Y", "%m", "%d", "%H", "%M", "%S", "%f", "%z"} {
		if strings.Contains(e.text, foreign) {
			return fmt.Sprintf("%q means nothing in a Go layout", foreign)
		}
	}
	if strings.Contains(e.text, "+07") {
		return "an offset is written -07, whatever its sign in the input"
	}
	// Nobody means a number of varying width to touch the next one, as the day
	// does in "2024", or a stray digit to lead into an element, as in "8601".
	varies := e.kind.isNumber() && e.dropsZeros()
	isStray := e.kind == kindLiteral && e.text[len(e.text)-1]-'1' < 9
	if (varies || isStray) && startsWithDigit(next) {
		return "its digits are not those of the reference time"
	}
	return ""
}

func looksLikeName(s string) bool {
	return len(s) > 2 && isLetter(s[0]) && isLetter(s[1]) && !strings.ContainsAny(s, " :=")
}

// nearest returns the name that s most likely misspells, or "". It allows two
// edits, and fewer in a text so short that two would make anything of it.
func nearest(s string, names []string) string {
	best, least := "", min(3, len(s)/2)
	for _, name := range names {
		if d := editDistance(strings.ToLower(s), strings.ToLower(name)); d < least {
			best, least = name, d
		}
	}
	return best
}

// editDistance returns the Levenshtein distance between the bytes of a and b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
