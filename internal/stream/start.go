package stream

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/stream/records"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file finds what opens a record of several lines. A pattern that says so is
// only matched, so `{:int} (\w+)!` becomes the text of an integer, a space and a word.

// A StartError is a fault in the pattern that opens a record.
type StartError struct {
	Pattern string
	Offset  int
	Err     error
}

func (e *StartError) Error() string { return "the record start: " + e.Err.Error() }
func (e *StartError) Unwrap() error { return e.Err }

// newJoining uses the pattern src if there is one, or else what the format's type
// declares, or else the format itself. In the last case, byFormat is true.
func newJoining(c *core.Codec, src string) (j *records.Joining, byFormat bool, err error) {
	var start *compile.Regex
	if src != "" {
		start, err = parseStart(src)
	} else {
		start, err = DeclaredStart(c.Value)
	}
	switch {
	case err != nil:
		return nil, false, err
	case start == nil:
		c = c.ForLineStart()
		j, err = records.NewJoining(c.Value.Body, c.Program)
		return j, true, err
	}
	j, err = records.NewJoiningAt(start)
	return j, false, err
}

// DeclaredStart returns what the method TyreRecordStart says of v's type, or of
// the type that v merely wraps. It returns nil if there is no such method.
func DeclaredStart(v *plan.Value) (*compile.Regex, error) {
	if t := plan.Reflect(v.Type); t != nil {
		switch src, err := plan.RecordStart(t); {
		case err != nil:
			return nil, err
		case src != "":
			return parseStart(src)
		}
	}
	if v.Kind == plan.Mapped {
		return DeclaredStart(v.Inner)
	}
	return startWithin(v.Body)
}

// startWithin is DeclaredStart for a pattern that is one value, as that of a
// pointer is, or a choice of values, as that of a registry is.
func startWithin(re *compile.Regex) (*compile.Regex, error) {
	switch {
	case re.Op == compile.Conv:
		return DeclaredStart(re.Func.(*plan.Slot).Value)
	case re.Op == compile.Concat && len(re.Subs) == 1:
		return startWithin(re.Subs[0])
	case re.Op != compile.Alt:
		return nil, nil
	}
	starts := slices.Clone(re.Subs) // a choice that declares nothing opens a record by matching
	for i, choice := range re.Subs {
		start, err := startWithin(choice)
		if err != nil {
			return nil, err
		}
		if start != nil {
			starts[i] = start
		}
	}
	if slices.Equal(starts, re.Subs) {
		return nil, nil
	}
	return &compile.Regex{Op: compile.Alt, Subs: starts}, nil
}

func parseStart(src string) (*compile.Regex, error) {
	n, bad := pattern.Parse(src, pattern.Marks)
	if bad != nil {
		return nil, &StartError{src, bad.Offset, fmt.Errorf("at byte %d: %w", bad.Offset, bad)}
	}
	n, err := withoutMarks(n, src)
	if err != nil {
		return nil, err
	}
	return n.Regex(), nil
}

// withoutMarks returns n with each hole spelled out, and nothing kept.
func withoutMarks(n *pattern.Node, src string) (*pattern.Node, error) {
	switch {
	case !n.Marked:
		return n, nil
	case n.Op == pattern.Keep:
		return withoutMarks(n.Subs[0], src)
	case n.Op == pattern.Hole:
		spelled, err := spellHole(n.Format)
		if err != nil {
			return nil, &StartError{src, n.Pos, err}
		}
		return spelled, nil
	}
	subs := make([]*pattern.Node, len(n.Subs))
	for i, sub := range n.Subs {
		var err error
		subs[i], err = withoutMarks(sub, src)
		if err != nil {
			return nil, err
		}
	}
	return n.With(subs...), nil
}

// spellHole returns what {name:format} matches where the format picks the type.
func spellHole(format string) (*pattern.Node, error) {
	if format == "" {
		return nil, errors.New("a hole here has no type to go by: give it a format, as in {:RFC3339} or {:int}, or write .* for any text")
	}
	v, misfit := bind.Literal(plan.TypeFor[map[string]any](), "{x:"+format+"}", pattern.Marks, new(bind.Config))
	if misfit != nil {
		return nil, misfit.Err
	}
	n, bad := pattern.Parse(v.Body.String(), pattern.Plain)
	if bad != nil {
		return nil, bad
	}
	return n, nil
}
