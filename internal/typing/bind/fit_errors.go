package bind

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file words the errors of the fit. Most of them belong to a reading that a rule
// tries and then drops, so the text of an error is made only when it is asked for.

// errMisfit says that some mark cannot be part of any value. It has no useful text: the
// caller that knows the whole stretch and the whole type passes it to explain.
var errMisfit = &Error{Err: errors.New("the shapes differ")}

// A lazyText is a text that is made when it is printed.
type lazyText func() string

func (d lazyText) Error() string { return d() }

func (f *fitter) errorf(offset int, format string, args ...any) *Error {
	return &Error{Pattern: f.source, Offset: offset, Err: lazyText(func() string { return fmt.Sprintf(format, args...) })}
}

// within returns e as an error of the value that has the field or key r.
func (e Error) within(r *receiver) *Error {
	e.Field = plan.JoinPath(r.name, e.Field)
	if e.Owner == nil && r.owner != nil {
		e.Owner, e.Index = r.owner, r.field.index
	}
	return &e
}

// text returns the source of some consecutive items, or with none, all of it.
func (f *fitter) text(items []*shape) string {
	if len(items) == 0 {
		return f.source
	}
	return sourceOf(f.source, items[0].node.Pos, items[len(items)-1].node.End)
}

// sourceOf returns source[pos:end], or all of source for a node that was not parsed from it.
func sourceOf(source string, pos, end int) string {
	if pos > end || end > len(source) {
		return source
	}
	return source[pos:end]
}

func (f *fitter) quoted(items ...*shape) lazyText {
	return func() string { return quote.Code(f.text(items)) }
}

// explain turns errMisfit into a message about all of items. Other errors have their own.
func (f *fitter) explain(err *Error, items []*shape, r *receiver) *Error {
	if err != errMisfit {
		return err
	}
	parts := partsOf(items)
	if len(parts) == 0 { // the fit has done too much work, and orTooMuchWork will say so
		return f.errorf(0, "%v", err)
	}
	offset := parts[0].node.Pos
	if len(parts) == 1 && parts[0].node.Op == pattern.Hole && r.elem.isStruct() {
		return mendable(f.errorf(offset, "%v", noFormat(r.elem)))
	}
	return f.errorf(offset, "%s", lazyText(func() string { return f.difference(items, r) }))
}

// ambiguous refuses items that could be one element of r or one for each part,
// and shows the parentheses that pick each reading.
func (f *fitter) ambiguous(items []*shape, r *receiver) *Error {
	parts := partsOf(items)
	items = items[leadingUnits(items):itemsUpTo(items, len(parts))]
	asOne := lazyText(func() string { return quote.Code("(" + f.text(items) + ")") })
	asSeveral := lazyText(func() string {
		var b strings.Builder
		for i, s := range items {
			if text := f.text(items[i : i+1]); s.kind == unitShape || s.kind == choiceShape || hasOwnParentheses(s) {
				b.WriteString(text)
			} else {
				b.WriteString("(" + text + ")")
			}
		}
		return quote.Code(b.String())
	})
	err := f.errorf(items[0].node.Pos, "pattern %s could be one element of %v or %d of them: write %s for one, or %s for %d",
		f.quoted(items...), r.of, len(parts), asOne, asSeveral, len(parts))
	err.isAmbiguous = true
	return err
}
