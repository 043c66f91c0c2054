package tyre

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/tyre/tyre/internal/base/probe"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/codec/store"
	"github.com/tyre/tyre/vm"
)

// Unmarshal decodes the whole of s into the value that v points to, in that
// type's own format (see [Compile]). The format is compiled on first use, with
// the options given to [Register] if there were any.
//
// On success it has set every field of the format, absent ones to nil or their
// default, and has reused no slice, map or pointer that the value held. Strings
// in the value share the memory of s. On failure the value is as it was, and
// the error is a [*DecodeError], or a [*CompileError] if the type is at fault.
func Unmarshal(s string, v any) error {
	pointer := reflect.ValueOf(v)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return badTarget(pointer)
	}
	c, err := ownFormats.lookup(pointer.Type())
	if err != nil {
		return err
	}
	if variable, ok := c.Store.Replacing(pointer); ok {
		if outcome, failure := c.DecodeLocal(s, variable); !outcome.GaveUp() {
			return localError(c, s, outcome, failure)
		}
	}
	session, err := decode(c, s, 0, vm.Whole)
	if err == nil {
		c.Store.Move(pointer, session.Address)
	}
	c.Release(session)
	return err
}

func badTarget(v reflect.Value) error {
	switch {
	case !v.IsValid():
		return errors.New("tyre: cannot decode into nil: pass a pointer to a variable")
	case v.Kind() == reflect.Pointer:
		return fmt.Errorf("tyre: cannot decode into a nil %v: pass a pointer to a variable", v.Type())
	}
	return fmt.Errorf("tyre: cannot decode into a %v, which is not a pointer: pass its address", v.Type())
}

// decode finds a match in s[from:] and builds its value in the session that it
// returns, which the caller must release. That is nil if there is no match.
func decode(c *core.Codec, s string, from int, extent vm.Extent) (*core.Session, error) {
	from = c.Program.Candidate(s, from, extent)
	if from >= 0 {
		session := c.Acquire()
		if session.Run(s, from, vm.Goal{Extent: extent, Preference: c.Preference}) {
			if failure := session.Build(s); failure != nil {
				return session, conversionError(c, s, failure)
			}
			return session, nil
		}
		c.Release(session)
	}
	return nil, mismatchError(c, s, extent)
}

// result takes the value out of a session.
func result[T any](session *core.Session) T {
	p := session.Pointer.(*T)
	v := *p
	*p = *new(T)
	return v
}

// handOver sets the fields of v that belong to the format, and clears built.
func handOver[T any](c *core.Codec, v, built *T) {
	if c.Store.CoversAll() {
		*v = *built
		*built = *new(T)
	} else {
		c.Store.Move(reflect.ValueOf(v), reflect.ValueOf(built))
	}
}

// Match reports whether the whole of s fits f's pattern. It converts nothing,
// so [Format.Parse] may still fail, as on a number that is out of range.
func (f *Format[T]) Match(s string) bool { return f.codec().Match(s) }

// Parse decodes the whole of s. Strings in the result share the memory of s.
// An error is a [*DecodeError].
func (f *Format[T]) Parse(s string) (v T, err error) {
	c := f.codec()
	if c.Store.Local() {
		var built T
		outcome, failure := c.DecodeLocal(s, store.VariableAt(&built))
		if outcome == probe.Matched && failure == nil {
			return built, nil
		}
		if err := localError(c, s, outcome, failure); err != nil {
			return v, err
		}
	}
	session, err := decode(c, s, 0, vm.Whole)
	if err == nil {
		v = result[T](session)
	}
	c.Release(session)
	return v, err
}

// localError returns the error for what [core.Codec.DecodeLocal] said of s, or
// nil if that settles nothing.
func localError(c *core.Codec, s string, outcome probe.Outcome, failure *store.Error) error {
	switch {
	case failure != nil:
		return conversionError(c, s, failure)
	case outcome == probe.Failed:
		return mismatchError(c, s, vm.Whole)
	}
	return nil
}

// Unmarshal decodes the whole of s into v, as the function [Unmarshal] does.
func (f *Format[T]) Unmarshal(s string, v *T) error {
	if v == nil {
		return badTarget(reflect.ValueOf((*T)(nil)))
	}
	c := f.codec()
	if c.Store.Local() {
		var built T
		outcome, failure := c.DecodeLocal(s, store.VariableAt(&built))
		if outcome == probe.Matched && failure == nil {
			if c.Store.CoversAll() { // handOver, without its clearing
				*v = built
			} else {
				handOver(c, v, &built)
			}
			return nil
		}
		if err := localError(c, s, outcome, failure); err != nil {
			return err
		}
	}
	session, err := decode(c, s, 0, vm.Whole)
	if err == nil {
		handOver(c, v, session.Pointer.(*T))
	}
	c.Release(session)
	return err
}

// UnmarshalBytes is like [Format.Unmarshal], but copies b once, so that v keeps
// no reference to it.
func (f *Format[T]) UnmarshalBytes(b []byte, v *T) error { return f.Unmarshal(string(b), v) }
