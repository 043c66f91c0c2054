package bind

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/tyre/tyre/internal/typing/plan"
)

// This file answers the questions that only the analyzer asks.

// Field returns the part of the format of the tagged struct t that one field
// declares, whatever is wrong with the others. It returns neither a value nor
// an error for a field that is not part of the format.
func Field(t plan.Type, index int, config *Config) (*plan.Value, *Error) {
	b := newBinder(config)
	whole := b.info(t)
	marker := slices.IndexFunc(whole.fields, isAnyOrder) // the one that byTags goes by
	if marker < 0 {
		marker = slices.IndexFunc(whole.fields, isInOrder)
	}
	if index == marker {
		_, err := b.separator(whole, whole.fields[index])
		return nil, err
	}
	if !slices.ContainsFunc(taggedFields(whole), func(f field) bool { return f.index == index }) || isMarker(whole.fields[index]) {
		return nil, nil
	}
	alone := *whole
	alone.fields = slices.DeleteFunc(slices.Clone(whole.fields), func(f field) bool { return f.index != index && !isMarker(f) })
	if marker >= 0 {
		// A fault in the separator must not hide one in the field, so a sound separator
		// stands in. Which one makes no difference to the field's errors.
		sound := whole.fields[marker]
		sound.pattern, sound.malformed = ",", false
		alone.fields = []field{sound, whole.fields[index]}
	}
	if err := whole.enter(); err != nil {
		return nil, b.typeError(err)
	}
	return b.byTags(&alone)
}

// fitsInSomeZone reports whether s would convert to t, given a Location that
// has one of the words in s for an abbreviation.
func (b *binder) fitsInSomeZone(s string, t *typeInfo, format string) bool {
	words := strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(words, func(word string) bool {
		v, err := newBinder(&Config{Location: time.FixedZone(word, 0), Reference: b.Reference}).textValue(t, format)
		return err == nil && textKindOf(converted(v).Type) == timeKind && converted(v).Text.Check(s) == nil
	})
}
