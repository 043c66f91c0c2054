package convert

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/quote"
)

const enumExample = "enum=A|B"

func isEnum(format string) bool { return strings.HasPrefix(format, "enum=") }

// An enum is the words of a format such as "enum=DEBUG|INFO|WARN".
type enum struct {
	words   []string
	indexes map[string]int
	pattern string
}

func newEnum(format string) (*enum, error) {
	_, list, _ := strings.Cut(format, "=")
	if list == "" || !utf8.ValidString(list) {
		return nil, fmt.Errorf("%s needs its words in UTF-8, with bars between them: write enum=LOW|HIGH", quote.Short(format))
	}
	e := &enum{words: strings.Split(list, "|"), indexes: map[string]int{}}
	var branches []string
	for i, word := range e.words {
		if _, seen := e.indexes[word]; seen {
			return nil, fmt.Errorf("the enum has the word %s twice: remove one", quote.Short(word))
		}
		e.indexes[word] = i
		branches = append(branches, literalPattern(word))
	}
	// Longer words come first, so that WARN does not hide WARNING.
	slices.SortStableFunc(branches, func(a, b string) int { return len(b) - len(a) })
	e.pattern = `(?:` + strings.Join(branches, "|") + `)`
	return e, nil
}

func (e *enum) index(s string) (int, error) {
	i, ok := e.indexes[s]
	if !ok {
		return 0, syntaxError(s, "one of "+quote.Code(strings.Join(e.words, "|")))
	}
	return i, nil
}

// enumIndex returns the codec of an enum for an integer type whose maximum is most.
func enumIndex[T int64 | uint64](format string, most uint64, typeName string) (*Codec[T], error) {
	e, err := newEnum(format)
	if err != nil {
		return nil, err
	}
	if uint64(len(e.words)-1) > most {
		return nil, fmt.Errorf("the enum has %d words, which is too many for %s: use a larger type", len(e.words), typeName)
	}
	return &Codec[T]{
		pattern: e.pattern,
		domain:  e.pattern,
		parse: func(s string) (T, error) {
			i, err := e.index(s)
			return T(i), err
		},
		append: func(dst []byte, v T) ([]byte, error) {
			if uint64(v) >= uint64(len(e.words)) {
				return dst, rangeError(fmt.Sprint(v), fmt.Sprintf("an enum of %d words", len(e.words)))
			}
			return append(dst, e.words[v]...), nil
		},
	}, nil
}

// enumWord returns the codec of an enum for strings.
func enumWord(format string) (*Codec[string], error) {
	e, err := newEnum(format)
	if err != nil {
		return nil, err
	}
	parse := func(s string) (string, error) {
		if _, err := e.index(s); err != nil {
			return "", err
		}
		return s, nil
	}
	return &Codec[string]{
		pattern: e.pattern,
		domain:  e.pattern,
		parse:   parse,
		append: func(dst []byte, v string) ([]byte, error) {
			word, err := parse(v)
			return append(dst, word...), err
		},
	}, nil
}
