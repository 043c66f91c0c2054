// Package unparse writes a Go value as text. It is the inverse of package
// store, over the same plan.
//
// Each Frame is taken apart into a queue of values for each of its targets. A
// search then looks for a way through the typed regex on which every slot takes
// a value and every queue ends up empty. The text of that way counts only if
// the format's own machine reads each value back where it was written.
package unparse

import (
	"errors"
	"reflect"

	"github.com/tyre/tyre/internal/core"
)

// Write returns the text of v, which is addressable and has the type of c.
func Write(c *core.Codec, v reflect.Value) (string, error) {
	p, ok := c.Value.Writer.Load().(*program)
	if !ok {
		p = newProgram(c.Value)
		c.Value.Writer.Store(p)
	}
	session := c.Acquire()
	s := &search{program: p, codec: c, trail: &session.Trail, turns: make([]turn, p.loops), numberEnd: -1}
	root := &node{slot: p.root, value: v} // a frame around the whole, with one queue
	s.current = root
	s.resolve(root)
	s.failure.explain = func() error {
		return s.errorAt(root, "", errors.New("the value does not fit the pattern: "+changeEither))
	}
	err := s.run()
	c.Release(session)
	return s.result, err
}
