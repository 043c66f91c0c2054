package sedris

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/vm"
)

// Apply sets the pattern space to what fn makes of it. An error stops the run.
func Apply(fn func(space string) (string, error)) Command {
	if fn == nil {
		return refused("Apply", errNilFunc)
	}
	return edit("Apply", func(_ *run, text string) (string, error) { return fn(text) })
}

// ReplaceAll replaces each match of f in the pattern space with what repl makes
// of its value (sed's s/re/text/g). A match that does not convert to a T stops
// the run. [Compile] refuses a format that can match the empty string.
func ReplaceAll[T any](f *tyre.Format[T], repl func(T) string) Command {
	return replacement("ReplaceAll", f, repl, vm.Anywhere, func(text string) (string, error) {
		return f.Replace(text, repl)
	})
}

// ReplaceFirst is like [ReplaceAll] for the leftmost match (sed's s/re/text/).
func ReplaceFirst[T any](f *tyre.Format[T], repl func(T) string) Command {
	return replacement("ReplaceFirst", f, repl, vm.Anywhere, func(text string) (string, error) {
		m, err := f.Find(text)
		if err != nil {
			return "", err
		}
		return text[:m.Start] + repl(m.Value) + text[m.End:], nil
	})
}

// ReplacePrefix is like [ReplaceAll] for a match at the start of the pattern
// space (sed's s/^re/text/).
func ReplacePrefix[T any](f *tyre.Format[T], repl func(T) string) Command {
	return replacement("ReplacePrefix", f, repl, vm.Prefix, func(text string) (string, error) {
		v, rest, err := f.ParsePrefix(text)
		if err != nil {
			return "", err
		}
		return repl(v) + rest, nil
	})
}

// replacement returns the command that calls replace on a pattern space in
// which f has a match. Asking first keeps a line with no match cheap, and tells
// it apart from a conversion that fails with an error wrapping tyre.ErrNoMatch.
func replacement[T any](name string, f *tyre.Format[T], repl func(T) string, extent vm.Extent, replace func(string) (string, error)) Command {
	codec, err := codecOf(f)
	switch {
	case err != nil:
		return refused(name, err)
	case repl == nil:
		return refused(name, errNilFunc)
	case !codec.Consuming:
		return refused(name, fmt.Errorf("%s can match the empty string: make some part of it required, with + in place of * or {:word} in place of {}", quote.Code(f.Regexp())))
	}
	return edit(name, func(_ *run, text string) (string, error) {
		if !hasMatch(codec, text, extent) {
			return text, nil
		}
		return replace(text)
	})
}

// ReplaceText replaces each occurrence of old in the pattern space with new.
// Both are plain text, and old may not be empty.
func ReplaceText(old, new string) Command {
	if old == "" {
		return refused("ReplaceText", errors.New("the text to replace is empty: to add text at one end of a line, use ReplaceTextPrefix or ReplaceTextSuffix"))
	}
	return rewrite("ReplaceText", func(text string) string { return strings.ReplaceAll(text, old, new) })
}

// ReplaceTextPrefix replaces old with new if the pattern space begins with it.
// With an empty old, it puts new at the start.
func ReplaceTextPrefix(old, new string) Command {
	return rewrite("ReplaceTextPrefix", func(text string) string {
		if rest, found := strings.CutPrefix(text, old); found {
			return new + rest
		}
		return text
	})
}

// ReplaceTextSuffix replaces old with new if the pattern space ends with it.
// With an empty old, it puts new at the end.
func ReplaceTextSuffix(old, new string) Command {
	return rewrite("ReplaceTextSuffix", func(text string) string {
		if rest, found := strings.CutSuffix(text, old); found {
			return rest + new
		}
		return text
	})
}

// Translate replaces each character of the pattern space that occurs in from
// with the character at the same position in to (sed's y/from/to/).
func Translate(from, to string) Command {
	replacer, err := translation(from, to)
	if err != nil {
		return refused("Translate", err)
	}
	return rewrite("Translate", replacer.Replace)
}

// translation returns a Replacer because strings.Map would spoil invalid UTF-8.
func translation(from, to string) (*strings.Replacer, error) {
	for _, list := range []string{from, to} {
		if !utf8.ValidString(list) {
			return nil, fmt.Errorf("%s is not valid UTF-8: to replace bytes, use ReplaceText", quote.Short(list))
		}
	}
	olds, news := []rune(from), []rune(to)
	if len(olds) != len(news) {
		return nil, fmt.Errorf("%s and %s have %d and %d characters: give one replacement for each character",
			quote.Short(from), quote.Short(to), len(olds), len(news))
	}
	var pairs []string
	chosen := make(map[rune]rune)
	for i, old := range olds {
		if earlier, found := chosen[old]; found && earlier != news[i] {
			return nil, fmt.Errorf("%q would become both %q and %q: list it once", old, earlier, news[i])
		}
		chosen[old] = news[i]
		pairs = append(pairs, string(old), string(news[i]))
	}
	return strings.NewReplacer(pairs...), nil
}

// rewrite is edit for a change that cannot fail.
func rewrite(name string, change func(string) string) Command {
	return action(name, func(r *run) { r.space.set(change(r.space.text)) })
}
