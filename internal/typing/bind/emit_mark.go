package bind

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/convert"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/memo"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file makes the value of one mark. For an int, `{:hex}` becomes the pattern of a
// hexadecimal number with the conversion of one, and `\d+!` keeps its own pattern. For a
// type that declares a format, by tags or a TyrePattern, `{}` becomes that format.

func (b *binder) emitMark(mark *pattern.Node, t *typeInfo, nested *compile.Regex) (*plan.Value, *Error) {
	switch {
	case mark.Op == pattern.Hole:
		return b.hole(mark, t)
	case nested != nil:
		return b.kept(mark, t, nested)
	}
	return b.kept(mark, t, mark.Subs[0].Regex())
}

// formUnder returns the form that t, which is bare, has for a mark with a format.
func (t *typeInfo) formUnder(format string) form {
	if format != "" && textByFormat(t.Type, format) {
		return text
	}
	return t.form
}

// hole returns the value of a hole, whose pattern comes from t.
func (b *binder) hole(n *pattern.Node, t *typeInfo) (*plan.Value, *Error) {
	if n.Format == "" && t.plain != nil {
		return b.declared(t)
	}
	if b.Defined[n.Format] != nil {
		return b.defined(n, t)
	}
	t = t.bare()
	switch t.formUnder(n.Format) {
	case char:
		if n.Format != "" {
			return nil, b.errorf(n.Pos, "%s: %v has no formats: write {}, or keep a class such as [a-z]!", b.quoted(n), t)
		}
		class := charset.NotNewline
		if n.DotAll {
			class = charset.Any
		}
		return &plan.Value{Kind: plan.Char, Type: t.Type, Body: &compile.Regex{Op: compile.MatchChar, Class: class}}, nil
	case span, unit:
		v, err := b.hole(n, b.info(anyType).bare())
		if err != nil {
			return nil, err
		}
		return textless(t, v.Body), nil
	case text, dynamic:
		v, err := b.textValue(t, n.Format)
		if err != nil {
			return nil, b.errorf(n.Pos, "%s: %w", b.quoted(n), err)
		}
		src := converted(v).Text.Pattern()
		if n.DotAll {
			src = "(?s)" + src
		}
		p, err := implied(src)
		if err != nil {
			return nil, b.errorf(n.Pos, "%s: %w", b.quoted(n), err)
		}
		if word, ok := converted(v).Text.(*plan.Coded[string]); ok && n.Format == "word" && converted(v).Type.Kind() == reflect.String {
			converted(v).Text = plan.StringText(word.Codec, true) // the pattern has checked the word, so it is stored as it is
		}
		return withBody(v, p.regex), nil
	}
	if n.Format != "" {
		return nil, b.errorf(n.Pos, "%s: formats are for text types, and %v is not one: write {}", b.quoted(n), t)
	}
	return nil, mendable(b.errorf(n.Pos, "%w", noFormat(t)))
}

// kept returns the value of a kept part, whose regex is body.
func (b *binder) kept(n *pattern.Node, declared *typeInfo, body *compile.Regex) (*plan.Value, *Error) {
	t := declared.bare()
	form := t.formUnder(n.Format)
	switch {
	case b.Defined[n.Format] != nil:
		return b.defined(n, declared)
	case form != text && form != dynamic && form != span && n.Subs[0].Marked:
		return nil, b.errorf(n.Pos, "%s has named marks inside, so it can only be taken as text, which %v is not: use a string", b.quoted(n), t)
	case t.form == char || t.form == span || t.form == unit:
		if err := b.checkNoFormat(n, t); err != nil {
			return nil, err
		}
	}
	if t.form == char {
		return &plan.Value{Kind: plan.Char, Type: t.Type, Body: body}, nil
	}
	if !n.Subs[0].Marked {
		body = plan.Wrap(compile.Group, body)
	}
	switch form {
	case span, unit:
		if form == unit && n.Format != anyShape && !isLiteral(n.Subs[0]) {
			return nil, b.errorf(n.Pos, "%s keeps text, but %v holds nothing: remove the mark, or use a string", b.quoted(n), t)
		}
		return textless(t, body), nil
	case text, dynamic:
		v, err := b.textValue(t, formatFor(n, declared))
		if err != nil {
			return nil, b.errorf(n.Pos, "%s: %w", b.quoted(n), err)
		}
		if err := b.checkConvertible(n, converted(v), body); err != nil {
			return nil, err
		}
		converted(v).Ungrouped = b.ungrouped(n)
		return withBody(v, body), nil
	}
	if declared.plain == nil {
		return nil, mendable(b.errorf(n.Pos, "%w", noFormat(t)))
	}
	return nil, b.errorf(n.Pos, "%s is kept as text, but %v has a format of its own: write {} where it goes", b.quoted(n), t)
}

// formatFor returns the format of a mark for t. If the mark has none, a type
// whose TyrePattern is `{:hex}` is still hexadecimal.
func formatFor(mark *pattern.Node, t *typeInfo) string {
	if mark.Format != "" && mark.Format != "padded" || t.form != patterned {
		return mark.Format
	}
	n, err := pattern.Parse(t.pattern, pattern.Marks)
	if err != nil {
		return mark.Format
	}
	switch own := shapeOf(n); {
	case own.marks != 1 || own.first.Format == "":
		return mark.Format
	case mark.Format == "":
		return own.first.Format
	default:
		format, _ := cutPadded(own.first.Format)
		return strings.TrimSuffix("padded:"+format, ":")
	}
}

// checkNoFormat refuses a format on a kept part whose text is not converted.
func (b *binder) checkNoFormat(n *pattern.Node, t *typeInfo) *Error {
	if n.Op != pattern.Keep || n.Format == "" || n.Format == anyShape {
		return nil
	}
	return b.errorf(n.Pos, "%v converts no text, so the format %q would do nothing: remove it", t, n.Format)
}

// textless returns the value of a Span or a struct{}, which convert no text.
func textless(t *typeInfo, body *compile.Regex) *plan.Value {
	if t.form == span {
		return &plan.Value{Kind: plan.Span, Type: t.Type, Body: body}
	}
	return &plan.Value{Kind: plan.Unit, Type: t.Type, Body: body}
}

// converted returns the value that v converts, which for the type any is inside it.
func converted(v *plan.Value) *plan.Value {
	if v.Inner != nil {
		return v.Inner
	}
	return v
}

func withBody(v *plan.Value, body *compile.Regex) *plan.Value {
	v.Body, converted(v).Body = body, body
	return v
}

// declared returns the format that t declares or is given. It is built once,
// so a type that doubles at each level costs no more to bind than to write.
func (b *binder) declared(t *typeInfo) (v *plan.Value, err *Error) {
	if t.own != nil {
		return t.own, nil
	}
	if err := t.enter(); err != nil {
		return nil, b.typeError(err)
	}
	defer t.leave()
	dialect, place := b.dialect, b.place
	b.dialect = pattern.Marks
	switch t.form {
	case given:
		v = b.Formats[t.Type]
		if v == nil {
			err = b.errorf(0, "the format given to tyre.Use for %v is nil: check the error from making it", t)
		}
	case union:
		v, err = b.union(t)
	case tagged:
		v, err = b.byTags(t)
	case patterned:
		if t.patternErr != nil {
			return nil, b.errorf(0, "%v: %w", t, t.patternErr)
		}
		v, err = b.literal(t.pattern, t.plain)
	}
	b.dialect, b.place = dialect, place
	t.own = v
	return v, err
}

func (b *binder) union(t *typeInfo) (*plan.Value, *Error) {
	cases := b.Unions[t.Type]
	if t.Kind() != reflect.Interface || len(cases) == 0 || slices.Contains(cases, nil) {
		return nil, b.errorf(0, "tyre.Union[%v] needs an interface type and a value of each case, none of them nil: write tyre.Union[Event](Login{}, Logout{})", t)
	}
	choice := &compile.Regex{Op: compile.Alt}
	v := &plan.Value{Kind: plan.Frame, Type: t.Type, Body: choice}
	outer := b.place
	for _, of := range cases {
		name := withoutPointer(of).Name()
		b.path = plan.JoinPath(outer.path, name)
		caseValue, err := b.ownFormat(of)
		if err != nil {
			return nil, err
		}
		target := &plan.Target{Name: name}
		v.Targets = append(v.Targets, target)
		choice.Subs = append(choice.Subs, plan.Sequence(name, target.Put(caseValue.Box(t.Type))))
	}
	return v, nil
}

// An impliedPattern is a pattern that package convert supplies.
type impliedPattern struct {
	regex     *compile.Regex
	automaton func() *automaton
}

var impliedPatterns memo.Table[string, *impliedPattern]

// implied returns the pattern src of a hole, which is parsed once for all formats.
func implied(src string) (*impliedPattern, error) {
	return impliedPatterns.Get(src, func() (*impliedPattern, error) {
		n, err := pattern.Parse(src, pattern.Plain)
		if err != nil { // a time layout can be too long
			return nil, err
		}
		p := &impliedPattern{regex: plan.Wrap(compile.Group, n.Regex())}
		if isFreeText(src) {
			markStringHole(p.regex)
		} else {
			markSuffixes(p.regex)
		}
		p.automaton = sync.OnceValue(func() *automaton { return newAutomaton(p.regex) })
		return p, nil
	})
}

// isFreeText reports whether src is the pattern of a string format that does not
// say itself where its text ends, as quoted does. Other types may have it too.
func isFreeText(src string) bool {
	src = strings.TrimPrefix(src, "(?s)")
	src = strings.TrimSuffix(strings.TrimPrefix(src, " *"), " *") // padded
	return slices.Contains(freeTexts(), src)
}

var freeTexts = sync.OnceValue(func() (patterns []string) {
	for _, format := range stringFormats {
		if c, err := convert.String(format); err == nil && format != "quoted" {
			patterns = append(patterns, c.Pattern())
		}
	}
	return patterns
})
