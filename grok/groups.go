package grok

import (
	"reflect"
	"strconv"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/convert"
	"github.com/tyre/tyre/internal/grokexpr"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file is the first step towards a map, whose form depends on the input: a
// key is there only if its group has text, and holds a list only if two have. So
// a match fills a struct with one field for each group, and maps.go goes on from
// there. For `%{WORD:[a][b]} %{INT:n:int}?` on "x ":
//
//	struct{ G0 string; G1 any }{"x", nil}  becomes  {"a": {"b": "x"}}

// groupsValue returns the struct of groups that tree fills. A repeated group has a slice.
func groupsValue(groups []grokexpr.Group, tree *pattern.Node) *plan.Value {
	fields := make([]reflect.StructField, len(groups))
	frame := &plan.Value{Kind: plan.Frame}
	for i, g := range groups {
		target := &plan.Target{Name: g.Name, Field: []int{i}}
		fields[i] = reflect.StructField{Name: "G" + strconv.Itoa(i), Type: plan.Reflect(captureOf(g).Type)}
		if g.Repeated {
			target.Hold, fields[i].Type = plan.Slice, reflect.SliceOf(fields[i].Type)
		}
		frame.Targets = append(frame.Targets, target)
	}
	frame.Type = plan.TypeOf(reflect.StructOf(fields))
	frame.Body = lowering{groups, frame.Targets}.regex(tree)
	return frame
}

// lastTurn returns the last value of a field of that struct, and whether it has one that is not empty.
func lastTurn(group reflect.Value) (reflect.Value, bool) {
	switch kind := group.Kind(); {
	case kind == reflect.Interface:
		return group, !group.IsNil()
	case kind == reflect.Slice && group.Len() > 0:
		return lastTurn(group.Index(group.Len() - 1))
	}
	return group, group.Len() > 0
}

// captureOf returns the value, without a body, that the text of g becomes.
func captureOf(g grokexpr.Group) *plan.Value {
	v := &plan.Value{Kind: plan.Converted, Type: plan.TypeFor[any]()}
	switch g.Kind() {
	case grokexpr.Int:
		codec, _ := convert.Int(64, grokexpr.Int.Format())
		v.Text = boxedText[int64]{plan.IntText(codec, false), codec}
	case grokexpr.Float:
		v.Text = boxedText[float64]{plan.FloatText(convert.Float(64)), convert.Float(64)}
	case grokexpr.Bool:
		v.Text = boxedText[bool]{plan.BoolText(), convert.Bool()}
	default:
		codec, _ := convert.String("")
		v.Type, v.Text = plan.TypeFor[string](), plan.StringText(codec, true)
	}
	return v
}

// A boxedText converts into an any, which an empty text leaves nil.
type boxedText[T any] struct {
	plan.Text
	codec *convert.Codec[T]
}

func (b boxedText[T]) Set(dst reflect.Value, s string) error {
	if s == "" {
		return nil
	}
	v, err := b.codec.Parse(s)
	*dst.Addr().Interface().(*any) = v
	return err
}

// A lowering turns a tree into a typed regex that gives each group to its target.
type lowering struct {
	groups  []grokexpr.Group
	targets []*plan.Target
}

func (l lowering) regex(n *pattern.Node) *compile.Regex {
	switch {
	case !n.Marked:
		return plan.Wrap(compile.Ignore, n.Regex())
	case n.IsMark() || n.Op == pattern.Concat:
		return l.sequence(n.Items())
	}
	subs := make([]*compile.Regex, len(n.Subs))
	for i, sub := range n.Subs {
		subs[i] = l.regex(sub)
	}
	return n.Around(subs)
}

// sequence puts the text after a field under the field's name, as the binder
// does: a mismatch there shows that the field did not end as it should.
func (l lowering) sequence(items []*pattern.Node) *compile.Regex {
	var parts []*compile.Regex
	for len(items) > 0 {
		end := 1
		for end < len(items) && !items[end].Marked {
			end++
		}
		first, text := items[0], l.regex(pattern.Node{Op: pattern.Concat}.With(items[1:end]...))
		switch {
		case !first.IsMark():
			parts = append(parts, l.regex(first), text)
		case first.Subs[0].Marked: // the fields within it have the names
			parts = append(parts, l.put(first, l.regex(first.Subs[0])), text)
		default:
			value := l.put(first, plan.Wrap(compile.Group, first.Subs[0].Regex()))
			parts = append(parts, plan.Sequence(l.groups[grokexpr.Index(first)].Name, value, text))
		}
		items = items[end:]
	}
	return plan.Sequence("", parts...)
}

func (l lowering) put(mark *pattern.Node, body *compile.Regex) *compile.Regex {
	i := grokexpr.Index(mark)
	v := captureOf(l.groups[i])
	v.Body = body
	return l.targets[i].Put(v)
}
