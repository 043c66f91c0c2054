package main

import (
	"fmt"
	"slices"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/gostruct"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/logformat"
)

// This file makes a format of what -e gives, in whichever language --syntax names.

const (
	tyreSyntax   = "tyre"
	regexpSyntax = "regexp"
	grokSyntax   = "grok"
)

var syntaxes = []string{tyreSyntax, regexpSyntax, grokSyntax, "nginx", "apache", "log4j", "w3c", "zeek"}

// A translator turns a format string or a header into a pattern.
type translator func(string) (logformat.Translation, error)

var translators = map[string]translator{
	"nginx": logformat.Nginx, "apache": logformat.Apache, "log4j": logformat.Log4j,
	"w3c": logformat.W3C, "zeek": logformat.Zeek,
}

// formatWarnings has, for each syntax with format strings, what finds fault with one.
var formatWarnings = map[string]func(string) []string{
	"nginx": logformat.NginxWarnings, "apache": logformat.ApacheWarnings, "log4j": logformat.Log4jWarnings,
}

// A choice is what the user said the format is: a name, a pattern or nothing.
type choice struct {
	isName, isPattern bool
	text              string
	syntax            string

	expressions  []string // for grok: every -e, of which text is the last
	patternFiles []string // for grok
}

// isTranslated reports whether c is in the language of another program.
func (c choice) isTranslated() bool {
	return c.isPattern && c.syntax != tyreSyntax && c.syntax != regexpSyntax
}

func (c choice) dialect() pattern.Dialect {
	if c.syntax == regexpSyntax {
		return pattern.Plain
	}
	return pattern.Marks
}

// compile returns the format of a choice that is a pattern. With multiline, the
// hole at the end of the user's own pattern takes the further lines of a record.
func (c choice) compile(options []tyre.Option, multiline bool) (*format, error) {
	if c.syntax == grokSyntax {
		return grokFormat(c.expressions, c.patternFiles, options)
	}
	if translate := translators[c.syntax]; translate != nil {
		return translate.format(c.text, options)
	}
	// The pattern is tried as it was written first, so that an error shows that.
	f, err := ownFormat(c.text, c.dialect(), options)
	if err == nil && multiline {
		return ownFormat(openEnded(c.text, c.dialect()), c.dialect(), options)
	}
	return f, err
}

// warn says where the pattern of f, which c gave, probably means something else.
// A grok expression means what it does to Logstash, so only its types are doubted.
func (c choice) warn(f *format, stderr *console) {
	if !c.isPattern {
		return
	}
	if c.syntax == grokSyntax {
		for _, note := range f.typed.Value.Notes {
			stderr.warn(tyre.Warning(note).String(), note.Input)
		}
		return
	}
	if warningsOf := formatWarnings[c.syntax]; warningsOf != nil {
		for _, warning := range warningsOf(c.text) {
			stderr.warn(warning, "")
		}
	}
	for _, w := range f.Warnings() {
		if f.record != nil {
			w.Field = keyPath(f.record, w.Field)
		}
		stderr.warn(reword(w.String()), w.Input)
	}
}

// format returns the format that text describes. Its records are structs,
// because a map would drop the gap in a list such as "502, -, 200".
func (translate translator) format(text string, options []tyre.Option) (*format, error) {
	t, err := translate(text)
	if err != nil {
		return nil, err
	}
	if t.Location != nil {
		options = append(slices.Clip(options), tyre.Location(t.Location))
	}
	s, err := gostruct.Of(t.Pattern, pattern.Marks, gostruct.KeepGaps)
	if err != nil {
		return nil, fmt.Errorf("the format cannot be made a pattern: %w", err)
	}
	decoded := s.WithUnsignedCounts()
	f, err := decoded.Compile(options)
	if err != nil {
		return nil, err
	}
	return &format{
		Format: f, record: decoded.Type, schema: output.StructSchema(decoded.Type),
		multiline: t.RecordStart != "", recordStart: t.RecordStart,
		location:    t.Location,
		translation: func() (string, error) { return t.Pattern, nil },
		asStruct:    func() (*gostruct.Struct, error) { return s, nil },
	}, nil
}
