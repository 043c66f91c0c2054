package vet

import (
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/lint"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A warning identifies a report of -strict, which is made once: at the
// declaration of a type if that is in the package, and otherwise at a call.
type warning struct {
	of      *static
	literal string // empty for the type's own format
	plan.Note
}

// warn reports the warnings about a format of t that compiles, if -strict is set.
func (c *checker) warn(at analysis.Range, t *static, b binding, o options, literal string) {
	if !strict {
		return
	}
	c.reset()
	v, err := b(&o.config)
	if err != nil || c.guessed {
		return
	}
	for _, note := range lint.Warnings(v) {
		if key := (warning{t, literal, note}); !c.warned[key] {
			c.warned[key] = true
			place := at
			if field := c.fieldNamed(t, note.Field); field != nil && literal == "" {
				place = field
			}
			note.Field = plan.JoinPath(bind.Title(t), note.Field)
			c.ReportRangef(place, "tyre: warning: %v", tyre.Warning(note))
		}
	}
}

// fieldNamed returns the declaration of the field of t that a path starts with, or nil.
func (c *checker) fieldNamed(t *static, path string) analysis.Range {
	name, _, _ := strings.Cut(path, ".")
	if structType, ok := t.typ.Underlying().(*types.Struct); ok && bind.HasTags(t) {
		for field := range structType.Fields() {
			if syntax := c.syntax[field]; field.Name() == name && syntax != nil {
				return syntax
			}
		}
	}
	return nil
}
