// Package bind derives a typed regex from a Go type and a pattern, and checks
// that their shapes fit. It is the only place where that is decided: package
// tyre runs it on reflected types, and the analyzer on declared ones.
package bind

import (
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// A Config holds the options of a format. The zero Config is the default.
type Config struct {
	Location           *time.Location
	Reference          time.Time
	Unions             map[plan.Type][]plan.Type // the cases of interface types; nil stands for a nil case
	Formats            map[plan.Type]*plan.Value // in place of the types' own
	IgnoreUnknownNames bool
}

// An Error says why a type cannot have a format.
type Error struct {
	Field   string // the path from the root type
	Pattern string // the tag or pattern at fault, if any
	Offset  int    // within Pattern
	Err     error

	// For the analyzer.
	Owner        plan.Type // the struct whose field is at fault, or nil
	Index        int       // of that field
	Mendable     bool      // it asks for an option; one may also mend others, by changing a shape
	FixedTag     string    // the field's whole tag as it should be written, if known
	NeedsPointer bool      // a pointer to the field's type would fit
	NeedsZone    bool      // the field's default would convert in some Location
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Own returns the own format of t.
func Own(t plan.Type, config *Config) (*plan.Value, *Error) {
	b := newBinder(config)
	return b.finish(b.ownFormat(t))
}

// Literal returns the format that reads a t by the pattern src.
func Literal(t plan.Type, src string, dialect pattern.Dialect, config *Config) (*plan.Value, *Error) {
	b := newBinder(config)
	b.dialect = dialect
	return b.finish(b.literal(src, b.info(t)))
}

const (
	// maxTypeDepth is far more than any record nests, and keeps recursion shallow.
	maxTypeDepth = 100

	// maxWork bounds the search for the parts of a pattern that make up each
	// element of nested lists and structs. Each mark costs a few units, and
	// this many take well under a second.
	maxWork = 2_000_000
)

type binder struct {
	*Config
	dialect pattern.Dialect
	infos   map[plan.Type]*typeInfo
	depth   int
	work    int
	place
}

// A place is where the binder is, for errors.
type place struct {
	path   string
	source string
	owner  plan.Type
	index  int
}

func newBinder(config *Config) *binder {
	return &binder{Config: config, infos: map[plan.Type]*typeInfo{}}
}

func (b *binder) finish(v *plan.Value, err *Error) (*plan.Value, *Error) {
	if b.work > maxWork {
		return nil, &Error{Err: errors.New("the pattern and the type nest too deeply to compare: give the inner types tags or a TyrePattern method")}
	}
	return v, err
}

// enterField moves the binder to a field, and returns where it was.
func (b *binder) enterField(owner plan.Type, index int, name string) place {
	outer := b.place
	b.path, b.owner, b.index = plan.JoinPath(b.path, name), owner, index
	return outer
}

func (b *binder) errorf(offset int, format string, args ...any) *Error {
	return &Error{Field: b.path, Pattern: b.source, Offset: offset, Err: fmt.Errorf(format, args...), Owner: b.owner, Index: b.index}
}

func mendable(err *Error) *Error {
	err.Mendable = true
	return err
}

// quoted returns the source of some consecutive nodes, for a message.
func (b *binder) quoted(items ...*pattern.Node) string {
	if len(items) == 0 || items[len(items)-1].End > len(b.source) {
		return quote.Code(b.source)
	}
	return quote.Code(b.source[items[0].Pos:items[len(items)-1].End])
}

// parse reads a pattern and makes it the one that errors refer to.
func (b *binder) parse(src string) (*pattern.Node, *Error) {
	b.source = src
	n, err := pattern.Parse(src, b.dialect)
	if err != nil {
		return nil, b.errorf(err.Offset, "pattern %s, at byte %d: %w", quote.Code(src), err.Offset, err)
	}
	return n, nil
}

// literal binds a pattern that stands for a whole value.
func (b *binder) literal(src string, t *typeInfo) (*plan.Value, *Error) {
	n, err := b.parse(src)
	if err != nil {
		return nil, err
	}
	return b.whole(n, t)
}

func (b *binder) whole(n *pattern.Node, t *typeInfo) (*plan.Value, *Error) {
	switch isRecord := t.takesNames(); {
	case n.Named && (isRecord || t.form == dynamic):
		return b.byName(n, t)
	case !n.Marked && t.form == entries && isRecord:
		return b.byName(n, t)
	case !n.Marked && b.dialect == pattern.Plain && isRecord && t.form != unit:
		return nil, b.errorf(0, "pattern %s has no named groups, so nothing would fill %v: write (?P<Field>...) for each field", b.quoted(), t)
	}
	items, err := b.marked(n, t)
	if err != nil {
		return nil, err
	}
	return b.frame(items, t)
}

// marked returns the items of a tag or literal, with the marks that it implies.
func (b *binder) marked(n *pattern.Node, t *typeInfo) ([]*pattern.Node, *Error) {
	if err := b.measure(t); err != nil {
		return nil, err
	}
	switch {
	case n.Named && (t.takesNames() || t.form == dynamic):
		return []*pattern.Node{n.Kept()}, nil
	case n.Named:
		return []*pattern.Node{keepNames(n)}, nil
	case n.Marked:
		return n.Items(), nil
	case t.form == unit:
		return []*pattern.Node{pattern.Node{Op: pattern.Keep, Format: anyShape, End: n.End}.With(n)}, nil
	case (t.form == slice || t.form == array) && !t.readsTree:
		return nil, b.errorf(0, "pattern %s has no mark, so it is one value, but %v is a list: mark the element with {} or !, as in `{}(,{})*`", b.quoted(), t)
	}
	return []*pattern.Node{n.Kept()}, nil
}

// anyShape is the format of the mark that a struct{} implies: whatever the
// pattern matches, nothing of it is wanted.
const anyShape = "\x00"

// keepNames makes the smallest part of n that holds all its marks one kept
// part, so that a pointer or slice can receive the record they make up.
func keepNames(n *pattern.Node) *pattern.Node {
	var only *pattern.Node
	for _, sub := range n.Subs {
		if sub.Marked && only != nil {
			return n.Kept()
		} else if sub.Marked {
			only = sub
		}
	}
	if n.IsMark() {
		return n.Kept()
	}
	subs := make([]*pattern.Node, len(n.Subs))
	for i, sub := range n.Subs {
		if subs[i] = sub; sub == only {
			subs[i] = keepNames(sub)
		}
	}
	return n.With(subs...)
}

var plainHole = pattern.Node{Op: pattern.Hole}.With()

// ownFormat returns what {} stands for, in a type that may be a pointer.
func (b *binder) ownFormat(of plan.Type) (*plan.Value, *Error) {
	t := b.info(of)
	if err := b.measure(t); err != nil {
		return nil, err
	}
	inner := t
	for inner.form == pointer || inner.form == null || inner.form == tuple && len(inner.fields) == 1 && inner.fields[0].Embedded && inner.fields[0].Exported {
		inner = b.parts(inner)[0]
	}
	if !inner.form.atomic() {
		return nil, b.noFormat(0, inner)
	}
	return b.frame([]*pattern.Node{plainHole}, t)
}

func (b *binder) noFormat(offset int, t *typeInfo) *Error {
	remedy := "give it a TyrePattern method"
	switch t.Kind() {
	case reflect.Bool, reflect.Int: // a Flag or a Count
		remedy = "write a pattern for it, such as `x?` or `x*`"
	case reflect.Struct:
		remedy = "give its fields tyre tags, or " + remedy
	case reflect.Interface:
		remedy = "list its cases with the option tyre.Union"
	case reflect.Slice, reflect.Array, reflect.Map:
		remedy = "write a pattern that marks each element, as in `{}(,{})*`"
	default:
		remedy = "use a string, or a type with an UnmarshalText method"
	}
	return mendable(b.errorf(offset, "%v has no format of its own: %s", t, remedy))
}

// ignore returns the regex that matches n, which has no marks, and keeps nothing.
func ignore(n *pattern.Node) *compile.Regex { return plan.Wrap(compile.Ignore, n.Regex()) }
