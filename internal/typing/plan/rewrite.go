package plan

import (
	"slices"

	"github.com/tyre/tyre/compile"
)

// This file changes what a finished value matches. A Value may be a part of many
// formats, so whatever lies on the way to the change is copied.

// WithSubs returns re with other parts, or re itself if they are its own. The
// result belongs in a body that is given to [Value.WithBody].
func WithSubs(re *compile.Regex, subs ...*compile.Regex) *compile.Regex {
	if slices.Equal(subs, re.Subs) {
		return re
	}
	changed := *re
	changed.Subs = subs
	if slot, ok := re.Func.(*Slot); ok {
		v := slot.Value.WithBody(subs[0])
		changed.Func, changed.Subs = &Slot{slot.Target, v}, []*compile.Regex{v.Body}
	}
	return &changed
}

// MapSubs returns re with f applied to each of its parts, as [WithSubs] does.
func MapSubs(re *compile.Regex, f func(*compile.Regex) *compile.Regex) *compile.Regex {
	subs := make([]*compile.Regex, len(re.Subs))
	for i, sub := range re.Subs {
		subs[i] = f(sub)
	}
	return WithSubs(re, subs...)
}

// WithBody returns a value that is built as v is, from what body matches. The
// slots in body must be for the targets that those in v.Body are for.
func (v *Value) WithBody(body *compile.Regex) *Value {
	if body == v.Body {
		return v
	}
	w := &Value{Kind: v.Kind, Type: v.Type, Body: body, Text: v.Text, Mapping: v.Mapping, Outline: v.Outline, Notes: slices.Clip(v.Notes), Ungrouped: v.Ungrouped}
	switch v.Kind {
	case Mapped:
		w.Inner = v.Inner.WithBody(body)
		w.Body = w.Inner.Body
	case Frame: // a target lists its slots, so it cannot serve both frames
		copies := map[*Target]*Target{}
		for _, t := range v.Targets {
			copies[t] = &Target{Name: t.Name, Field: t.Field, Keyed: t.Keyed, Hold: t.Hold, Default: t.Default, Notes: t.Notes}
			w.Targets = append(w.Targets, copies[t])
		}
		w.Body = retargeted(body, copies)
	}
	return w
}

// retargeted returns a part of a frame's body that fills the copies of its targets.
func retargeted(re *compile.Regex, copies map[*Target]*Target) *compile.Regex {
	if len(ownSubs(re)) > 0 {
		re = MapSubs(re, func(sub *compile.Regex) *compile.Regex { return retargeted(sub, copies) })
	}
	if slot, ok := re.Func.(*Slot); ok {
		return copies[slot.Target].Put(slot.Value)
	}
	return re
}
