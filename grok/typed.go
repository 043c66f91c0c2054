package grok

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/tyre/tyre/internal/syntax/grokexpr"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file hands an expression to the binder, for a struct or a map whose types
// say what each field is. It picks the name and the format of each mark. For
// struct{ Time time.Time; Source struct{ Port *int } }:
//
//	%{HTTPDATE:@time}         (?<time:02/Jan/2006:15:04:05 -0700>...)
//	%{DATA:[source][port]}    |(?<source.port>.+?)

// typedValue returns the value of type of that tree fills.
func typedValue(of plan.Type, t *grokexpr.Translation, tree *pattern.Node, config bind.Config) (*plan.Value, *bind.Error) {
	refuse := func(format string, args ...any) (*plan.Value, *bind.Error) {
		return nil, &bind.Error{Pattern: t.Source, Err: fmt.Errorf(format, args...)}
	}
	switch {
	case of.Kind() != reflect.Struct && (of.Kind() != reflect.Map || of.Key().Kind() != reflect.String):
		return refuse("grok fills fields by name, and %v has none: use a struct, or a map with string keys", of)
	case !tree.Marked && len(of.Fields()) > 0:
		return refuse("the expression names no field, so nothing would fill %v: write %%{NAME:field} for each", of)
	}

	config.Captures, config.Shared = true, map[string]bool{}
	if err := checkFields(of, t, &config); err != nil {
		return refuse("%w", err)
	}
	tree, err := t.Rename(tree, func(g grokexpr.Group) grokexpr.Mark {
		name, r := receiverOf(of, g, &config)
		if r.Elem == nil { // the binder will refuse the name, or ignore it
			return grokexpr.Mark{Name: name}
		}
		return grokexpr.Mark{Name: name, Format: formatOf(g, r.Elem), DropEmpty: !takesEmpty(of, r)}
	})
	if err != nil {
		return refuse("%w", err)
	}
	v, misfit := bind.Tree(of, tree, t.Source, &config)
	if misfit != nil {
		return nil, misfit
	}
	intoAny := slices.DeleteFunc(slices.Clone(t.Groups), func(g grokexpr.Group) bool {
		_, r := receiverOf(of, g, &config)
		return !r.IsAny
	})
	return v.Noting(unknownTypeNotes(intoAny)), nil
}

// checkFields refuses a group whose field would silently get a wrong value. It
// notes in config.Shared which fields one match can fill from two groups.
func checkFields(of plan.Type, t *grokexpr.Translation, config *bind.Config) error {
	fields := t.FieldsBy(func(g grokexpr.Group) string {
		name, r := receiverOf(of, g, config)
		if r.Path == nil {
			return name
		}
		return fmt.Sprint(r.Path) // client_ip and [client][ip] may both fill ClientIP
	})
	for _, f := range fields {
		for _, i := range f.Groups {
			g := t.Groups[i]
			name, r := receiverOf(of, g, config)
			config.Shared[name] = f.Several
			keepsLastTurn := g.Repeated && r.TakesOne && !f.Several
			switch {
			case f.Several && r.TakesOne && !r.IsAny:
				return fmt.Errorf("two groups fill %s, but %v takes only one value: use []%[2]v, or rename a group", namesOf(t, f), r.Elem)
			case r.HasParts && formatOf(g, r.Elem) == "": // the binder would cut the text as the definition happens to
				return fmt.Errorf("%s is one text, but %v has parts: use a string, or name each part, as in [%s][part]", g.Name, r.Elem, strings.Join(g.Path, "]["))
			case keepsLastTurn && g.Nullable && !takesEmpty(of, r): // (%{DATA:a},)+ on "x,,"
				return fmt.Errorf("%s is repeated and may be empty, and an empty last turn would leave the value of an earlier one: "+
					"use []%v, a struct's string with no default, or a pattern that cannot be empty", g.Name, r.Elem)
			}
		}
	}
	return nil
}

// takesEmpty reports whether an empty text leaves r, which is within of, as no text would.
func takesEmpty(of plan.Type, r bind.Receiver) bool {
	return r.IsPlain && r.Elem == plan.TypeFor[string]() && of.Kind() == reflect.Struct
}

// namesOf returns the names of the groups of f, for a message: "one field, as a_b and [a][b]".
func namesOf(t *grokexpr.Translation, f grokexpr.Field) string {
	var names []string
	for _, i := range f.Groups {
		if name := t.Groups[i].Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 1 {
		return names[0]
	}
	return "one field, as " + strings.Join(names, " and ")
}

// receiverOf returns the name by which the binder knows the field of g, and
// that field. Its Elem is nil if there is none.
func receiverOf(of plan.Type, g grokexpr.Group, config *bind.Config) (string, bind.Receiver) {
	nested := strings.NewReplacer("@", "", "-", "_").Replace(strings.Join(g.Path, "."))
	names := []string{nested, strings.ReplaceAll(nested, ".", "_")}
	if of.Kind() == reflect.Map {
		names = []string{g.Name}
	}
	for _, name := range names {
		if r, ok := bind.ReceiverOf(of, name, config); ok {
			return name, r
		}
	}
	return nested, bind.Receiver{}
}

// layouts holds the formats of the times that well-known patterns match. Any
// other time is taken for one of ISO 8601.
var layouts = map[string]string{
	"HTTPDATE":           "2/Jan/2006:15:04:05 -0700",
	"SYSLOGTIMESTAMP":    "Stamp",
	"HTTPDERROR_DATE":    "Mon Jan 2 15:04:05 2006",
	"DATESTAMP_OTHER":    "Mon Jan 2 15:04:05 MST 2006",
	"DATESTAMP_RFC822":   "Mon Jan 2 2006 15:04:05 MST",
	"DATESTAMP_RFC2822":  "Mon, 2 Jan 2006 15:04:05 Z0700",
	"DATESTAMP_EVENTLOG": "20060102150405",
}

// formatOf returns the format in which the text of g becomes a value of type t.
func formatOf(g grokexpr.Group, t plan.Type) string {
	isInteger := t.Kind() >= reflect.Int && t.Kind() <= reflect.Uint64 && t != plan.TypeFor[time.Duration]()
	switch {
	case t.Kind() == reflect.Interface:
		return g.Kind().Format()
	case g.Kind() == grokexpr.Int && isInteger:
		return g.Kind().Format()
	case g.HasUnknownType() && t.Kind() != reflect.String:
		return g.Type
	case t.DefinedAs("time", "Time"):
		return cmp.Or(layouts[g.Pattern], "iso8601")
	}
	return ""
}
