// Package count works out how often something can occur in one match of a
// regex: a character, a line feed, a value for some field. A match of
// `a(bc|d){2}` has from 3 to 5 characters.
package count

import (
	"math"

	"github.com/tyre/tyre/compile"
)

// Many stands for a count with no limit, and for any that is greater. It is
// small enough for a few to be added in an int of 32 bits.
const Many = math.MaxInt32 / 4

// A Range is the least and the most that a count can be.
type Range struct{ Least, Most int }

// Exactly returns the Range of n alone.
func Exactly(n int) Range { return Range{n, n} }

// IsFixed reports whether all matches have the same count.
func (r Range) IsFixed() bool { return r.Least == r.Most }

// PerMatch returns the range of a count over all matches of re. For each part,
// own returns what that adds by itself, and whether its Subs are counted too.
func PerMatch(re *compile.Regex, own func(*compile.Regex) (r Range, withSubs bool)) Range {
	itself, withSubs := own(re)
	if !withSubs {
		return itself
	}
	var subs Range
	for i, sub := range re.Subs {
		r := PerMatch(sub, own)
		switch {
		case re.Op == compile.Alt && i > 0:
			subs = Range{min(subs.Least, r.Least), max(subs.Most, r.Most)}
		case re.Op == compile.Rep:
			subs = Range{times(r.Least, re.Min), times(r.Most, re.Max)}
		default:
			subs = subs.plus(r)
		}
	}
	return itself.plus(subs)
}

func (r Range) plus(s Range) Range {
	return Range{min(r.Least+s.Least, Many), min(r.Most+s.Most, Many)}
}

func times(n, turns int) int {
	if turns == compile.Unbounded {
		turns = Many
	}
	return int(min(int64(n)*int64(turns), Many))
}
