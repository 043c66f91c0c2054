// Package origin says where in a pattern a state of a machine comes from.
// Package compile records that, and package mismatch reads it to name a field.
package origin

// A Site is a part of a pattern. Package compile makes a *Site the Origin of
// every state.
type Site struct {
	Name   string // a path such as "Request.Method"
	Rank   int    // how many named parts lie before it; alternatives count side by side
	Branch int    // which of a choice among named parts it is in, counted from 1 over the whole pattern
	Loops  int    // how many unbounded repeats enclose it

	Lists       int // how many repeated or optional parts that hold values enclose it
	InSeparator bool
}

// A Separator is the Func of a regex that stands between two items. A mismatch in
// it is one at the end of the first of them.
type Separator struct{}

func (Separator) String() string { return "separator" }
