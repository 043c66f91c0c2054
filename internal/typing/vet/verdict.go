package vet

import (
	"errors"
	"maps"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A binding is a call of the binder, all but for the options.
type binding func(*bind.Config) (*plan.Value, *bind.Error)

func own(t plan.Type) binding {
	return func(config *bind.Config) (*plan.Value, *bind.Error) { return bind.Own(t, config) }
}

// options is what is known about the options of a binding.
type options struct {
	config  bind.Config
	located bool // there is a Location, but which one is not known
	open    bool // there may be any others
}

// giving returns o with a format for t, as the options Use and Union give one.
func (o options) giving(t plan.Type) options {
	formats := map[plan.Type]*plan.Value{t: unknownFormat(t)}
	maps.Copy(formats, o.config.Formats)
	o.config.Formats = formats
	return o
}

// unknownFormat stands for a format of t that only the running program knows.
// What it matches has no bearing on whether shapes fit. It matches nothing, so
// that no warning can rest on it.
func unknownFormat(t plan.Type) *plan.Value {
	return &plan.Value{Kind: plan.Unit, Type: t, Body: &compile.Regex{Op: compile.MatchChar}}
}

// attempt returns the error of b under the options that are known. It returns
// nil if there is none, or if that depends on more than it knows.
func (u *universe) attempt(b binding, o options) *bind.Error {
	u.reset()
	v, err := b(&o.config)
	var computed computedPattern
	switch {
	case u.guessed:
		return nil
	case err != nil && errors.As(err, &computed):
		return u.attempt(b, o.giving(computed.of))
	case err != nil && (err.Mendable && o.open || err.NeedsZone && o.located):
		return nil
	case v != nil && err == nil:
		if _, _, tooLarge := compile.Compile(new(plan.Target).Put(v)); tooLarge != nil {
			return &bind.Error{Err: tooLarge}
		}
	}
	return err
}

// maxTrials bounds the search for options that would mend an error, which then
// gives the benefit of the doubt. It covers eight types without a format.
const maxTrials = 1 << 8

// certainErrors returns nothing if b can succeed. Otherwise it returns the
// error under the known options, and then those that further options would
// uncover. No option is supposed to replace the format of subject, if any.
//
// The binder knows that Use can supply a missing format. But Use also makes a
// map or a struct one value, and so changes its shape: whether that mends an
// error shows only by trying.
func (u *universe) certainErrors(b binding, o options, subject plan.Type) []*bind.Error {
	var errs []*bind.Error
	for trials := []options{o}; len(errs) < len(trials); {
		trial := trials[len(errs)]
		err := u.attempt(b, trial)
		if err == nil || len(trials) > maxTrials {
			return nil
		}
		errs = append(errs, err)
		if !o.open {
			break
		}
		for _, t := range u.met {
			if t == subject || trial.config.Formats[t] != nil || u.hasFormat(t) {
				continue
			}
			next := trial.giving(t)
			if !slices.ContainsFunc(trials, next.givesSameTypes) {
				trials = append(trials, next)
			}
		}
	}
	return errs
}

func (o options) givesSameTypes(other options) bool {
	return maps.EqualFunc(o.config.Formats, other.config.Formats, func(_, _ *plan.Value) bool { return true })
}

// hasFormat reports whether t has a sound format of its own, so that giving it
// another would change nothing.
func (u *universe) hasFormat(t *static) bool {
	if t.sound == nil {
		sound := u.attempt(own(t), options{}) == nil
		t.sound = &sound
	}
	return *t.sound
}
