package logformat

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre"
)

// This file finds the separators of a format at which a line can be cut in the
// wrong place, for web servers and Java alike.
//
// A separator is certain if no value on its left holds it, since it is then found
// by counting from the left, or if no pattern on its right takes it, since it is
// then found from the right. Only the values up to the next certain separator
// count, so one certain separator can settle others:
//
//	$host $status $http_user_agent      certain from the left
//	$http_user_agent $status $host      certain from the right
//	$uri $status $http_user_agent       in doubt: the path may be "/a 1 b"
//
// A value beside a separator in doubt gets the narrowest pattern that its producer
// can write, and what is still in doubt then is a warning. All other values keep
// their wide patterns, which are faster and forgive more.

// A value is a variable of a format, as far as its boundaries go. Its patterns
// are tried on a separator between two digits, as in "1, 1", so a class of characters
// in them has the digits too. An empty pattern matches nothing.
type value struct {
	source string // as it was written
	after  string // the separator from the next value

	body   string // its pattern
	narrow string // the narrowest pattern of all that the producer writes, if body is wider
	takes  string // stands in for a body that takes separators, but not between digits
	usual  string // matches what it holds in ordinary use

	absent      string // what is written for no value, if it can have none
	escaped     string // the characters that are never written as they are
	isTimestamp bool   // it is a time in a layout, the like of which only a message would hold
	isMessage   bool
	mayLackNext bool // the separator is not in every line, and so settles no other
	isNarrowed  bool
}

// boundaries is the state of one search for separators in doubt.
type boundaries struct {
	values    []value
	isCertain []bool // of the separator after each value
	compiled  map[string]*tyre.Format[map[string]any]
}

// A doubt is about the separator after the value at, which the values left and
// right could both have in them. All three are indexes.
type doubt struct{ left, at, right int }

// settleBoundaries narrows the values that need it. It returns a warning for each
// run of values that can still be cut in the wrong place. Each ends in the remedy.
func settleBoundaries(values []value, remedy string) (warnings []string) {
	b := boundaries{values: values, compiled: map[string]*tyre.Format[map[string]any]{}}
	for _, d := range b.doubts() {
		if left := &values[d.at]; b.holds(left, left.after) {
			left.useNarrow()
		}
		values[d.at+1].useNarrow()
		values[d.right].useNarrow()
	}
	reported := 0
	for _, d := range b.doubts() {
		if d.at < reported {
			continue
		}
		reported = d.right
		left, right, separator := values[d.left].source, values[d.right].source, values[d.at].after
		cause := fmt.Sprintf("%s and %s can both hold the %q between them", left, right, separator)
		if separator == "" {
			cause = fmt.Sprintf(noBoundary, left, right)
		}
		warnings = append(warnings, cause+", so a line can be cut in the wrong place: "+remedy)
	}
	return warnings
}

const noBoundary = "nothing shows where %s ends and %s begins"

func errNoSeparator(left, right string) error {
	return fmt.Errorf(noBoundary+": log a separator between them", left, right)
}

func (v *value) useNarrow() {
	if v.narrow != "" {
		v.body, v.takes, v.isNarrowed = v.narrow, "", true
	}
}

// doubts returns the separators that stay in doubt when no more can be settled.
func (b *boundaries) doubts() (doubts []doubt) {
	b.isCertain = make([]bool, len(b.values))
	for hasSettled := true; hasSettled; {
		doubts, hasSettled = nil, false
		for at := range len(b.values) - 1 {
			if b.isCertain[at] {
				continue
			}
			if d, found := b.doubtAt(at); found {
				doubts = append(doubts, d)
			} else if !b.values[at].mayLackNext {
				b.isCertain[at], hasSettled = true, true
			}
		}
	}
	return doubts
}

// doubtAt returns the nearest two values that put a separator in doubt.
func (b *boundaries) doubtAt(at int) (d doubt, found bool) {
	first, end := at, at+2
	for first > 0 && !b.isCertain[first-1] {
		first--
	}
	for end < len(b.values) && !b.isCertain[end-1] {
		end++
	}
	separator := b.values[at].after
	holds := func(v *value) bool { return b.holds(v, separator) }
	takes := func(v *value) bool { return b.takes(v, separator) }
	overflows := func(v *value) bool {
		isCutShort := !takes(v) || b.holds(v, v.after) && !b.takes(v, v.after)
		return isCutShort && holds(v) && !b.values[at].mayLackNext
	}

	touchesTimestamp := b.values[at].isTimestamp || b.values[at+1].isTimestamp
	if touchesTimestamp && !slices.ContainsFunc(b.values[first:at+1], func(v value) bool { return v.isMessage }) {
		return doubt{}, false
	}
	// Text takes as little as it can, so it is cut short if a later pattern takes
	// the rest. It takes too much only from a value whose own pattern will not.
	for _, test := range []struct{ left, right func(*value) bool }{{holds, takes}, {takes, overflows}} {
		left, right := at, at+1
		for left >= first && !test.left(&b.values[left]) {
			left--
		}
		for left >= first && right < end && !test.right(&b.values[right]) {
			right++
		}
		if left >= first && right < end {
			return doubt{left, at, right}, true
		}
	}
	return doubt{}, false
}

// holds reports whether the separator turns up in v in ordinary use.
func (b *boundaries) holds(v *value, separator string) bool {
	isRuledOut := strings.ContainsAny(separator, v.escaped) || v.isNarrowed && !b.takes(v, separator)
	return !isRuledOut && b.fits(v.usual, separator)
}

// takes reports whether the pattern of v can run over the separator.
func (b *boundaries) takes(v *value, separator string) bool {
	isAbsentSign := separator != "" && separator == v.absent
	return isAbsentSign || !v.isTimestamp && b.fits(cmp.Or(v.takes, v.body), separator)
}

// fits reports whether a template matches the separator between two digits.
func (b *boundaries) fits(template, separator string) bool {
	f, isKnown := b.compiled[template]
	if !isKnown {
		// A template that does not compile is reported with the whole pattern.
		f, _ = tyre.Literal[map[string]any]("(?<whole>" + named(template, "part") + ")")
		b.compiled[template] = f
	}
	return f != nil && f.Match("1"+separator+"1")
}

// anything is the pattern of a value that can hold every separator.
const anything = `(?s:.*)`

// withoutFraction returns the template of a time, which stands before the given text.
// Seconds may have a fraction that the layout does not show, so under "%T,%D" the
// time must be kept from taking the number after it.
func withoutFraction(template, after string) string {
	endsInSeconds := strings.HasSuffix(template, ":%S}") || strings.HasSuffix(template, "%T}")
	if endsInSeconds && (after == "," || after == ".") {
		return template + `(?<=:\d\d)`
	}
	return template
}

// isIdentifier reports whether a key is one such as traceId, request_id or id.
func isIdentifier(key string) bool {
	endsIn := func(suffix string) bool { return strings.HasSuffix(key, suffix) }
	return key == "id" || slices.ContainsFunc([]string{"Id", "ID", "_id", ".id", "-id"}, endsIn)
}
