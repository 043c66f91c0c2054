package bind

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file makes the format that the tags of a struct declare. Each tag is fitted to
// its field alone, and the results go in sequence: the tags `{}:` and `{}` match `{}:{}`.
// If the struct embeds OneOf they are alternatives, and match `{}:|{}`.

func (b *binder) byTags(t *typeInfo) (*plan.Value, *Error) {
	if at := slices.IndexFunc(t.fields, isAnyOrder); at >= 0 {
		return b.anyOrder(t, t.fields[at])
	}
	if at := slices.IndexFunc(t.fields, isInOrder); at >= 0 {
		return b.inOrder(t, t.fields[at])
	}
	v := &plan.Value{Kind: plan.Frame, Type: t.Type}
	isChoice := slices.ContainsFunc(t.fields, isOneOf)
	fields := taggedFields(t)
	parts := make([]*compile.Regex, 0, len(fields))
	name := ""
	outer := b.place
	for i, f := range fields {
		target := &plan.Target{Name: f.nameInPaths(), Field: []int{f.index}}
		n, err := b.parseTag(outer, t, f)
		if err != nil {
			return nil, orSplitGroup(err, fields[i:])
		}
		part, err := b.taggedField(n, f, target, isChoice)
		if err != nil {
			return nil, orDefinable(err, n)
		}
		// Text that belongs to no field is reported as the end of the field before it.
		if f.Name != "_" {
			name = target.Name
			v.Targets = append(v.Targets, target)
		}
		v.Notes = append(v.Notes, b.tagWarnings(n, f)...)
		parts = append(parts, plan.Sequence(name, part))
	}
	b.place = outer
	switch {
	case len(parts) == 0:
		return nil, b.errorf(0, "%v is a choice with nothing to choose from: give its fields tyre tags", t)
	case isChoice:
		v.Body = &compile.Regex{Op: compile.Alt, Subs: parts}
	default:
		v.Body = plan.Sequence("", parts...)
	}
	return v, nil
}

// taggedFields returns the fields that are part of the format of t. An embedded
// struct that has tags is one of them, with the pattern {}. Under InOrder, so is
// any exported field, and a field _.
func taggedFields(t *typeInfo) []field {
	fields := make([]field, 0, len(t.fields))
	isOrdered := slices.ContainsFunc(t.fields, isInOrder)
	for _, f := range t.fields {
		inner := embeddedType(f)
		switch {
		case isSeparator(f):
			continue
		case f.hasPattern || f.malformed:
		case inner != nil && hasTags(inner, t.table.info(inner).fields):
			f.pattern = "{}"
		case isOrdered && (f.Exported || f.Name == "_"):
			f.pattern, f.hasPattern = "{}", true
		default:
			continue
		}
		fields = append(fields, f)
	}
	return fields
}

// isInlined reports whether f, which is one of taggedFields, is an embedded struct with
// no tag of its own.
func (f field) isInlined() bool { return !f.hasPattern && !f.malformed }

// nameInPaths returns what paths call f: nothing, if its own fields stand in its place.
func (f field) nameInPaths() string {
	if f.isInlined() {
		return ""
	}
	return f.Name
}

// parseTag moves the binder from the struct t, at outer, to its field f, and parses that field's tag.
func (b *binder) parseTag(outer place, t *typeInfo, f field) (*pattern.Node, *Error) {
	b.place = place{path: plan.JoinPath(outer.path, f.nameInPaths()), source: outer.source, owner: t.Type, index: f.index}
	if f.malformed {
		return nil, b.locate(malformedTag(f))
	}
	return b.parse(f.pattern, b.info(f.Type))
}

// orSplitGroup explains a syntax error in the tag of fields[0], if that opens a
// group which a later tag closes.
func orSplitGroup(err *Error, fields []field) *Error {
	var syntax *pattern.Error
	if !errors.As(err, &syntax) || !strings.HasPrefix(syntax.Reason, `missing ")"`) {
		return err
	}
	joined := fields[0].pattern
	for _, f := range fields[1:] {
		joined += f.pattern
		_, fault := pattern.Parse(joined, pattern.Marks)
		if fault == nil {
			err.Err = fmt.Errorf("pattern %s opens a group that closes in the tag of %s, but each tag is a pattern of its own: "+
				"move those fields to a nested struct, and put the group around its hole, as in `( {})?`", quote.Code(err.Pattern), f.Name)
			break
		}
	}
	return err
}

// taggedField returns the regex of the tag n of f, which fills target.
func (b *binder) taggedField(n *pattern.Node, f field, target *plan.Target, isCase bool) (*compile.Regex, *Error) {
	t := b.info(f.Type)
	switch {
	case isCase && (f.Name == "_" || t.form != pointer && t.form != flag):
		err := b.errorf(0, "a field of a OneOf must be a named pointer or tyre.Flag, to show whether it was chosen: use *%v", t)
		err.NeedsPointer = f.Name != "_"
		return nil, err
	case f.Name == "_":
		return b.discard(n, t)
	}
	if err := b.checkSettable(f, t); err != nil {
		return nil, err
	}
	if isCase {
		return b.caseOfChoice(n, t, target)
	}
	v, err := b.fitField(n, f)
	if err != nil {
		return nil, err
	}
	v.receivers[0].target = target
	return b.emitBody(v.body, v.receivers)
}

func (b *binder) checkSettable(f field, t *typeInfo) *Error {
	switch {
	case f.Exported || f.isInlined() && t.form == tagged:
		return nil
	case f.Embedded:
		return b.errorf(0, "the embedded field %s is unexported and cannot be set: export its type, or give the field a name", f.Name)
	}
	return b.errorf(0, "the field is unexported and cannot be set: start its name with a capital, or name it _ to keep nothing")
}

func (b *binder) fitField(n *pattern.Node, f field) (*value, *Error) {
	if f.pattern == "" {
		return nil, b.errorf(0, "the tag is empty, so the field would be too: write {} for the pattern of its type, or remove the tag")
	}
	return b.fitFrame(n, b.info(f.Type), &f)
}

// caseOfChoice is taggedField for a OneOf. The pointer or Flag t is set if n matches.
func (b *binder) caseOfChoice(n *pattern.Node, t *typeInfo, target *plan.Target) (*compile.Regex, *Error) {
	if t.form == flag {
		body, err := b.discard(n, t)
		if err != nil {
			return nil, err
		}
		target.Hold = plan.Flag
		return target.Put(occurrenceOf(body)), nil
	}
	r := receiverFor(t, "", shapeOf(n))
	v, err := b.whole(n, r.elem)
	if err != nil {
		return nil, err
	}
	target.Hold = r.hold
	return target.Put(v), nil
}

// discard returns the regex that matches n and keeps nothing. Holes take
// their pattern from t if it has one.
func (b *binder) discard(n *pattern.Node, t *typeInfo) (*compile.Regex, *Error) {
	if n.Named {
		return nil, b.errorf(n.Pos, "pattern %s names a value where none is kept: remove the name", quote.Code(b.source))
	}
	if err := t.measure(); err != nil {
		return nil, b.typeError(err)
	}
	for t.hasElem() && t.form != entries {
		t = t.elem()
	}
	if !t.form.atomic() {
		t = b.info(anyType)
	}
	re, err := b.withoutValues(n, t)
	return ignore(re), err
}
