package core

import (
	"sync"

	"github.com/tyre/tyre/internal/plan"
)

// NewPadded compiles a format that decodes a text if bare matches anywhere in
// it, as grok does. padded is bare between (?s:.*?) and (?s:.*), so whatever
// reads whole texts needs to know nothing of this.
func NewPadded(padded, bare *plan.Value) (*Codec, error) {
	c, err := New(padded)
	if err != nil {
		return nil, err
	}
	c.unpadded = sync.OnceValue(func() *Codec {
		c, err := New(bare)
		if err != nil {
			panic(err) // it is a part of what has just compiled
		}
		return c
	})
	return c, nil
}

// Unpadded returns the codec that matches only the text of a value. Searches,
// and formats that have this one as a part, must use that.
func (c *Codec) Unpadded() *Codec {
	if c.unpadded == nil {
		return c
	}
	return c.unpadded()
}

// alsoUnpadded applies to the unpadded codec a change that is being made to c, a fresh copy.
func (c *Codec) alsoUnpadded(change func(*Codec) *Codec) {
	if original := c.unpadded; original != nil {
		c.unpadded = sync.OnceValue(func() *Codec { return change(original()) })
	}
}
