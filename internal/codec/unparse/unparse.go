// Package unparse writes a Go value as text, for Marshal. It is the inverse of
// package store, over the same plan. Take the pattern and the type
//
//	(?<hour>\d\d)\s+(-|{user:word})      struct{ Hour int; User *string }
//
// Once for the format, the plan becomes a program (program.go). A leaf is a
// value that is written as one text, and a filler is a text for a part of the
// pattern that keeps nothing.
//
//	open the struct
//	leaf Hour
//	fill with " ", or else another text that \s+ matches
//	fork: fill with "-", or leaf User
//	check that User has no value left
//	close the struct
//	accept
//
// Opening a struct takes it apart into a queue of values for each field
// (queue.go): one value for Hour, and none or one for User. The task is to find
// a path through the program on which each leaf gets a value from its queue, and
// no value is left over. The text of that path counts only if the format's own
// machine reads each value back from where it was written.
//
// A draft (draft.go) takes the first option of each instruction, and checks the
// result with one match. Nearly always that is all: {12, "al"} is "12 al".
//
// For {8, "al"} the draft is "8 al", which does not match. So a search
// (search.go) starts again, and can go back to try other options. It matches
// each leaf by itself, finds that \d\d needs the spelling "08", and writes "08 al".
//
// For {12, "-"} the search writes "12 -", but that is read back with no User
// (verify.go). No other option mends it, so the result is an error (errors.go).
//
// A fault is most likely in the file that makes the decision:
//
//	the usual text of a value, as "8"                 package convert, called by value.go
//	another spelling of it, as "08" or "  8"          spelling.go
//	whether a spelling fits its mark; nested marks    leaf.go
//	the text for \s+, \b, or between two numbers      filler.go
//	which branch is taken, and how many turns         branch.go
//	which values a field has; nil and defaults        queue.go
//	a branch that lacks some fields of a struct       omit.go
//	a text that reads back wrongly                    verify.go; draft.go if it is let through
//	a text that is not found, or too slowly           search.go
//	which error is reported, its field, its words     errors.go
//
// The error for a value that cannot be written at all, such as a Span, is worded
// where the value is refused, in value.go or queue.go.
//
// A draft must write what the search would, or else nothing, so a new rule for
// the first option of an instruction belongs in both. run.go is the draft's
// fast path. Fillers and the usual text of a value are shared, and need one edit.
//
// Most tests of what Marshal writes are in internal/testing/blackbox.
package unparse

import (
	"reflect"

	"github.com/tyre/tyre/internal/codec/core"
)

// Write returns the text of v. The type of c is T.
func Write[T any](c *core.Codec, v T) (string, error) {
	d := programOf(c).acquire()
	room := d.pointer.(*T)
	*room = v
	text, err := write(c, d, d.value)
	*room = *new(T)
	d.release()
	return text, err
}

// WriteValue is like [Write] for a v that has the type of c.
func WriteValue(c *core.Codec, v reflect.Value) (string, error) {
	d := programOf(c).acquire()
	if !v.CanAddr() {
		d.value.Set(v)
		v = d.value
	}
	text, err := write(c, d, v)
	d.value.SetZero()
	d.release()
	return text, err
}

func write(c *core.Codec, d *draft, v reflect.Value) (string, error) {
	if text, ok := d.write(c, v); ok {
		return text, nil
	}
	return newSearch(c, d, v).find()
}

// programOf builds the program of c when it is first needed. Goroutines that race
// here each build an equal one.
func programOf(c *core.Codec) *program {
	p, ok := c.Value.Writer.Load().(*program)
	if !ok {
		p = newProgram(c.Value, c.Funcs)
		c.Value.Writer.Store(p)
	}
	return p
}
