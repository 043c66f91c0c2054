// Package bind derives a typed regex from a Go type and a pattern, and checks
// that their shapes fit. It is the only place where that is decided: package
// tyre runs it on reflected types, and the analyzer on declared ones.
//
// Each pattern goes through three stages, in the files of those names:
//
//	shape   the tree of the pattern's marks, and the tree of the type
//	fit     which stretch of the pattern makes which value, by numbered rules
//	emit    the plan for that, with the conversion of each mark
//
// A hole whose type has tags or a TyrePattern is one value to the fit. Emitting
// it takes those patterns through the three stages in their turn.
package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A Config holds the options of a format. The zero Config is the default.
type Config struct {
	Location           *time.Location
	Reference          time.Time
	Unions             map[plan.Type][]plan.Type // the cases of interface types; nil stands for a nil case
	Formats            map[plan.Type]*plan.Value // in place of the types' own
	Defined            map[string][]Definition   // by the name of the format
	IgnoreUnknownNames bool
	Delimited          bool

	// Captures loosens the count of values to what a capturing group gives: a
	// string may get none, and a field that is no list keeps the last of several.
	Captures bool

	// Shared has the names that two such groups may fill in one match. Only for
	// these does an any become a list.
	Shared map[string]bool

	// Grok holds pattern files and definitions, which only package grok reads.
	Grok []struct{ Path, Text string }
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
	Mendable     bool      // it asks for an option, such as Use or Define; an option may mend other errors too
	FixedTag     string    // the field's whole tag as it should be written, if known
	NeedsPointer bool      // a pointer to the field's type would fit
	NeedsZone    bool      // the field's default would convert in some Location

	isAmbiguous bool // two readings fit
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Own returns the own format of t.
func Own(t plan.Type, config *Config) (*plan.Value, *Error) {
	b := newBinder(config)
	if err := b.checkDefinitions(); err != nil {
		return nil, err
	}
	v, err := b.ownFormat(t)
	if err == nil && slices.ContainsFunc(b.info(t).fields, isInOrder) && !b.isPadded && !isTooLarge(v.Body) {
		v = v.WithBody(withFullLastCell(v.Body))
	}
	return b.finish(v, err)
}

// Literal returns the format that reads a t by the pattern src.
func Literal(t plan.Type, src string, dialect pattern.Dialect, config *Config) (*plan.Value, *Error) {
	b := newBinder(config)
	b.dialect = dialect
	if err := b.checkDefinitions(); err != nil {
		return nil, err
	}
	return b.finish(b.literal(src, b.info(t)))
}

// Tree is like [Literal] for a pattern that another language was translated to.
// Errors quote source, at the places that the nodes give.
func Tree(t plan.Type, n *pattern.Node, source string, config *Config) (*plan.Value, *Error) {
	b := newBinder(config)
	b.source = source
	if err := b.checkDefinitions(); err != nil {
		return nil, err
	}
	return b.finish(b.whole(n, b.info(t)))
}

// Verbatim returns the format of a string that is all that expr matches. It has
// the syntax of package regexp, and its groups mean nothing.
func Verbatim(expr string) (*plan.Value, *Error) {
	b := newBinder(new(Config))
	b.dialect = pattern.Plain
	t := b.info(plan.TypeFor[string]())
	n, err := b.parse(expr, t)
	if err != nil {
		return nil, err
	}
	body, _ := b.withoutValues(n, t) // only a hole can fail
	return b.kept(pattern.Node{Op: pattern.Concat}.With().Kept(), t, body)
}

// A binder is the state of binding one format, with all the types in it.
type binder struct {
	*typeTable
	isPadded bool // some separator begins with a repeat, as ` *;` does
	dialect  pattern.Dialect
	place
}

// A place is where the binder is, for errors.
type place struct {
	path   string
	source string
	owner  plan.Type
	index  int
}

func newBinder(config *Config) *binder { return &binder{typeTable: newTypeTable(config)} }

// finish applies the options that need the whole format.
func (b *binder) finish(v *plan.Value, err *Error) (*plan.Value, *Error) {
	if err == nil && b.Delimited && !isTooLarge(v.Body) {
		v = v.WithBody(delimit(v.Body, endOfFormat))
	}
	return v, err
}

func (b *binder) errorf(offset int, format string, args ...any) *Error {
	return b.locate(&Error{Pattern: b.source, Offset: offset, Err: fmt.Errorf(format, args...)})
}

// locate completes an error whose path starts where the binder is.
func (b *binder) locate(err *Error) *Error {
	err.Field = plan.JoinPath(b.path, err.Field)
	if err.Owner == nil {
		err.Owner, err.Index = b.owner, b.index
	}
	return err
}

// typeError reports a type that has no finite shape.
func (b *binder) typeError(cause error) *Error {
	err := b.errorf(0, "%w", cause)
	if cause == errTooDeep { // the whole path would drown the message
		err.Field, _, _ = strings.Cut(err.Field, ".")
	}
	return err
}

func mendable(err *Error) *Error {
	err.Mendable = true
	return err
}

// quoted returns the source of n, for a message.
func (b *binder) quoted(n *pattern.Node) string { return quote.Code(sourceOf(b.source, n.Pos, n.End)) }

// parse reads a pattern for a t, and makes it the one that errors refer to.
func (b *binder) parse(src string, t *typeInfo) (*pattern.Node, *Error) {
	b.source = src
	isPath := func(name string) bool { return hasPath(t, name, map[*typeInfo]bool{}) }
	n, err := pattern.ParseWithPaths(src, b.dialect, isPath)
	if err != nil {
		return nil, b.errorf(err.Offset, "pattern %s, at byte %d: %w", quote.Code(src), err.Offset, err)
	}
	return n, nil
}

// literal binds a pattern that stands for a whole value.
func (b *binder) literal(src string, t *typeInfo) (*plan.Value, *Error) {
	n, err := b.parse(src, t)
	if err != nil {
		return nil, err
	}
	v, err := b.whole(n, t)
	if err != nil {
		return nil, err
	}
	return v.Noting(b.warnings(n, t, "")), nil
}

// whole binds the pattern n, which makes one t.
func (b *binder) whole(n *pattern.Node, t *typeInfo) (*plan.Value, *Error) {
	v, err := b.fitWhole(n, t)
	if err != nil {
		return nil, orDefinable(err, n)
	}
	planned, err := b.emitValue(v, nil)
	return planned, orDefinable(err, n)
}

// orDefinable makes an error in n Mendable if n uses a format that the option Define could supply.
func orDefinable(err *Error, n *pattern.Node) *Error {
	if err != nil && usesDefinable(n) {
		err.Mendable = true
	}
	return err
}

// fitWhole fits n to t by names if n has any that t can take, and otherwise by position.
func (b *binder) fitWhole(n *pattern.Node, t *typeInfo) (*value, *Error) {
	takesNames := t.takesNames()
	isEmptyMap := !n.Marked && takesNames && t.form == entries // it has no names, and so no keys
	switch {
	case n.Named && (takesNames || t.form == dynamic), isEmptyMap:
		v, err := fitNames(b.source, shapeOf(n), t)
		if err != nil {
			return nil, b.locate(err)
		}
		return v, nil
	case !n.Marked && b.dialect == pattern.Plain && takesNames && t.form != unit:
		return nil, b.errorf(0, "pattern %s has no named groups, so nothing would fill %v: write (?P<Field>...) for each field", quote.Code(b.source), t)
	}
	return b.fitFrame(n, t, nil)
}

// fitFrame returns the frame whose one receiver, of type t, gets all the values
// of n. If n is the tag of a field, f is that field, and otherwise nil.
func (b *binder) fitFrame(n *pattern.Node, t *typeInfo, f *field) (*value, *Error) {
	if err := t.measure(); err != nil {
		return nil, b.typeError(err)
	}
	marked, err := b.withImpliedMarks(n, t)
	if err != nil {
		return nil, err
	}
	s := shapeOf(marked)
	r := receiverFor(t, "", s)
	r.field = f
	if n.Named && t.takesNames() {
		r.takeWhole()
	}
	body, err := fit(b.source, s, r)
	if err != nil {
		return nil, b.locate(err)
	}
	return &value{kind: frameValue, of: t, receivers: []*receiver{r}, body: body}, nil
}

// withImpliedMarks adds the mark that a pattern implies. One that has no mark is kept
// whole, so `\d+` is read as `\d+!`. Named marks get one around them all, which
// stands for the struct or map that they fill.
func (b *binder) withImpliedMarks(n *pattern.Node, t *typeInfo) (*pattern.Node, *Error) {
	switch {
	case n.Named && (t.takesNames() || t.form == dynamic):
		return n.Kept(), nil
	case n.Named:
		return keptAroundNames(n), nil
	case n.Marked:
		return n, nil
	case t.form == unit:
		return pattern.Node{Op: pattern.Keep, Format: anyShape, End: n.End}.With(n), nil
	case (t.form == slice || t.form == array) && !t.readsTree:
		return nil, b.errorf(0, "pattern %s has no mark, so it is one value, but %v is a list: mark the element with {} or !, as in `{}(,{})*`", quote.Code(b.source), t)
	}
	return n.Kept(), nil
}

// anyShape is the format of the mark that a struct{} implies: whatever the
// pattern matches, nothing of it is wanted.
const anyShape = "\x00"

var plainHole = pattern.Node{Op: pattern.Hole}.With()

// ownFormat returns what {} stands for, in a type that may be a pointer.
func (b *binder) ownFormat(of plan.Type) (*plan.Value, *Error) {
	t := b.info(of)
	if err := t.measure(); err != nil {
		return nil, b.typeError(err)
	}
	inner := t
	for inner.isPointer() || inner.onlyEmbeds() {
		inner = inner.subs[0]
	}
	if !inner.form.atomic() {
		return nil, mendable(b.errorf(0, "%w", noFormat(inner)))
	}
	return b.whole(plainHole, t)
}

// onlyEmbeds reports whether t is like struct{ time.Time }.
func (t *typeInfo) onlyEmbeds() bool {
	return t.form == tuple && len(t.fields) == 1 && len(t.subs) == 1 && t.fields[0].Embedded
}

func noFormat(t *typeInfo) error {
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
	return fmt.Errorf("%v has no format of its own: %s", t, remedy)
}

// ignore returns the regex that matches re and keeps nothing.
func ignore(re *compile.Regex) *compile.Regex { return plan.Wrap(compile.Ignore, re) }
