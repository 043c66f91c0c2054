package bind

import (
	"reflect"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file turns what the fit has found into a plan, node for node: a receiver
// becomes a Target, and a value given to it a Conv. For `{}(,{})*` and []int:
//
//	Frame []int { Concat(Conv int, Rep(Concat(Ignore ",", Conv int))) }
//
// It decides nothing about shapes. Its errors are those of formats and defaults.

// emitValue returns the plan of v. If v is a mark with named marks inside,
// nested is their regex.
func (b *binder) emitValue(v *value, nested *compile.Regex) (*plan.Value, *Error) {
	switch v.kind {
	case markValue:
		return b.emitMark(v.items[0].node, v.of, nested)
	case occurrence:
		return b.emitOccurrence(v, nested)
	}
	frame := &plan.Value{Kind: plan.Frame, Type: v.of.Type}
	for _, r := range v.receivers {
		r.target = &plan.Target{Name: r.name, Field: r.path, Keyed: r.keyed}
		frame.Targets = append(frame.Targets, r.target)
	}
	body, err := b.emitBody(v.body, v.receivers)
	if err != nil {
		return nil, err
	}
	frame.Body = body
	switch slot, isOneValue := body.Func.(*plan.Slot); {
	case v.kind == groupedMap:
		return plan.Collect(frame), nil
	case v.kind == namedFrame && v.of.form == dynamic:
		frame.Type = dynamicMap
		return frame.Box(v.of.Type), nil
	case isOneValue && v.kind == frameValue && slot.Target.Hold == plan.One && slot.Target.Field == nil && slot.Target.Default == nil:
		return slot.Value, nil // a frame around it would add nothing
	}
	return frame, nil
}

// emitBody returns the regex of a frame, and completes the targets of its receivers.
func (b *binder) emitBody(rd *reading, receivers []*receiver) (*compile.Regex, *Error) {
	body, err := b.emitReading(rd, b.place)
	if err != nil {
		return nil, err
	}
	b.noteDroppedMarks(rd)
	frame := b.place
	for _, r := range receivers {
		r.target.Hold = r.hold
		if r.hasDefault() {
			b.place = frame.at(r)
			r.target.Default, err = b.emitDefault(r)
			if err != nil {
				return nil, err
			}
		}
	}
	b.place = frame
	return body, nil
}

// emitReading returns the regex of rd, which is part of the frame at a place.
// It returns nil for no reading.
func (b *binder) emitReading(rd *reading, frame place) (*compile.Regex, *Error) {
	switch {
	case rd == nil:
		return nil, nil
	case rd.unkept != nil: // any marks in it have names that IgnoreUnknownNames lets pass
		return b.ignored(rd.unkept, anyType)
	case rd.value != nil:
		return b.emitPut(rd, frame)
	}
	subs, err := mapEach(rd.subs, func(sub *reading) (*compile.Regex, *Error) { return b.emitReading(sub, frame) })
	if err != nil {
		return nil, err
	}
	if rd.node != nil {
		return rd.node.Around(subs), nil
	}
	return plan.Sequence(rd.name, subs...), nil
}

// emitPut is emitReading for one value.
func (b *binder) emitPut(rd *reading, frame place) (*compile.Regex, *Error) {
	// The marks in `(?<request>{method} {path})` fill the same frame as it does.
	nested, err := b.emitReading(rd.value.nested, frame)
	if err != nil {
		return nil, err
	}
	b.place = frame.at(rd.to)
	v, err := b.emitValue(rd.value, nested)
	if err != nil {
		return nil, err
	}
	b.place = frame
	return rd.to.target.Put(v), nil
}

// at returns the place of r within the frame at p.
func (p place) at(r *receiver) place {
	p.path = plan.JoinPath(p.path, r.name)
	if r.owner != nil {
		p.owner, p.index = r.owner, r.field.index
	}
	return p
}

func (b *binder) emitOccurrence(v *value, nested *compile.Regex) (*plan.Value, *Error) {
	if err := b.checkNoFormat(v.items[0].node, v.of); err != nil {
		return nil, err
	}
	if nested != nil {
		return occurrenceOf(nested), nil
	}
	body, err := b.ignored(v.items, unitType)
	return occurrenceOf(body), err
}

// ignored returns the regex that matches items and keeps nothing. Holes take their pattern from t.
func (b *binder) ignored(items []*shape, t plan.Type) (*compile.Regex, *Error) {
	subs, err := mapEach(items, func(item *shape) (*compile.Regex, *Error) {
		if !item.node.Marked {
			return item.node.SharedRegex(), nil
		}
		return b.withoutValues(item.node, b.info(t))
	})
	if err != nil {
		return nil, err
	}
	return ignore(&compile.Regex{Op: compile.Concat, Subs: subs}), nil
}

// occurrenceOf returns a value that only counts as having been there.
func occurrenceOf(body *compile.Regex) *plan.Value {
	return &plan.Value{Kind: plan.Unit, Type: unitType, Body: body}
}

// withoutValues returns the regex of n with its marks erased. Holes take their pattern from t.
func (b *binder) withoutValues(n *pattern.Node, t *typeInfo) (*compile.Regex, *Error) {
	switch {
	case !n.Marked:
		return n.Regex(), nil
	case n.Op == pattern.Keep:
		return b.withoutValues(n.Subs[0], t)
	case n.Op == pattern.Hole:
		v, err := b.hole(n, t)
		if err != nil {
			return nil, err
		}
		return v.Body, nil
	}
	subs, err := mapEach(n.Subs, func(sub *pattern.Node) (*compile.Regex, *Error) { return b.withoutValues(sub, t) })
	if err != nil {
		return nil, err
	}
	return n.Around(subs), nil
}

// emitDefault reads a default as Go would write it, so that {:hex} and
// {:quoted} need no special spelling, and failing that in the hole's format.
func (b *binder) emitDefault(r *receiver) (*plan.Default, *Error) {
	fallback, t := r.field.fallback, r.elem.bare()
	if !r.takesOne() || t.form != text && t.form != dynamic && t.form != char {
		return nil, b.errorf(0, "default:%q cannot apply to %v: a default is for one value of a text type; remove it", fallback, r.of)
	}
	if t.form == char {
		if len([]rune(fallback)) != 1 {
			return nil, b.errorf(0, "default:%q does not fit %v: give exactly one character", fallback, t)
		}
		return &plan.Default{Text: fallback, Value: &plan.Value{Kind: plan.Char, Type: t.Type}}, nil
	}
	formats := []string{"", formatFor(r.first, r.elem)}
	switch {
	case b.Defined[r.first.Format] != nil:
		formats = formats[:1] // a format from Define has no conversion to try
	case t.Kind() == reflect.Slice && (formats[1] == "hex" || formats[1] == "base64"):
		formats = formats[1:] // any text would do as plain bytes
	case t.form == dynamic && r.first.Format != "quoted" && r.first.Format != "word":
		formats = formats[1:] // the format picks the type
	}
	var cause error
	for _, format := range formats {
		var v *plan.Value
		v, cause = b.textValue(t, format)
		if cause == nil {
			cause = converted(v).Text.Check(fallback)
		}
		if cause == nil {
			return &plan.Default{Text: fallback, Value: v}, nil
		}
	}
	err := b.errorf(0, "default:%q does not fit %v: %w", fallback, t, cause)
	err.NeedsZone = b.fitsInSomeZone(fallback, t, r.first.Format)
	err.Mendable = err.NeedsZone
	return nil, err
}
