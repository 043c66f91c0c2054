package grokexpr

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/stream/records"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// A Source is where definitions come from: Text, or if that is empty, the file or folder at Path.
type Source = struct{ Path, Text string }

// A definition is what %{name} stands for.
type definition struct {
	text   string
	origin string // "file:line"; empty for a built-in one
}

// A library holds the user's definitions, which hide the built-in ones.
type library map[string]definition

func (l library) lookup(name string) (definition, bool) {
	if d, ok := l[name]; ok {
		return d, true
	}
	text, ok := vocabulary[name]
	return definition{text: text}, ok
}

// resembling returns a defined name that differs from name only in case or
// punctuation, or "".
func (l library) resembling(name string) string {
	letters := func(s string) string {
		s, _, _ = strings.Cut(s, "=") // NAME=pattern
		return strings.Map(func(r rune) rune {
			if r == '_' || !pattern.IsNameChar(r) {
				return -1
			}
			return r
		}, strings.ToUpper(s))
	}
	for _, known := range slices.Concat(slices.Sorted(maps.Keys(l)), slices.Sorted(maps.Keys(vocabulary))) {
		if letters(known) == letters(name) {
			return known
		}
	}
	return ""
}

func load(sources []Source) (library, error) {
	l := library{}
	for _, source := range sources {
		var err error
		if source.Text != "" {
			err = l.read("definitions", strings.NewReader(source.Text))
		} else {
			err = l.readPath(source.Path)
		}
		if err != nil {
			return nil, fmt.Errorf("reading grok patterns: %w", err)
		}
	}
	return l, nil
}

// readPath reads a file, or the files of a folder in the order of their names.
// As in Logstash, those that are hidden or in deeper folders are left out.
func (l library) readPath(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return l.readFile(path)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return err
	}
	files := 0
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		file := filepath.Join(path, entry.Name())
		if info, err := os.Stat(file); err == nil && info.IsDir() { // entry would not follow a link
			continue
		}
		if err := l.readFile(file); err != nil {
			return err
		}
		files++
	}
	if files == 0 {
		return fmt.Errorf("the folder %s holds no file: name the folder that the pattern files themselves are in", path)
	}
	return nil
}

func (l library) readFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return l.read(path, file)
}

// read takes its lines as a Decoder does, so encodings and line endings are dealt with alike.
func (l library) read(title string, r io.Reader) error {
	blocks := records.NewBlocks(r, records.Rules{Limit: pattern.MaxLength})
	lines := blocks.Lines()
	for {
		block, err := blocks.Next()
		lines.Feed(block)
		for line, ok := lines.Next(); ok; line, ok = lines.Next() {
			origin := fmt.Sprintf("%s:%d", title, line.Line)
			if errors.Is(line.Err, records.ErrTooLong) {
				return fmt.Errorf("%s: the line has more than %d bytes: is this a pattern file?", origin, pattern.MaxLength)
			} else if line.Err != nil {
				return fmt.Errorf("%s: %w", origin, line.Err)
			}
			l.define(line.Text, origin)
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %s", title, strings.TrimPrefix(err.Error(), "tyre: "))
		}
	}
}

// define reads a line of the form "NAME pattern". Spaces at its end belong to
// the pattern. Faults in the pattern show only if it is used, as in Logstash.
func (l library) define(line, origin string) {
	const blanks = " \t\v\f\r"
	line = strings.TrimLeft(line, blanks)
	if line == "" || line[0] == '#' {
		return
	}
	end := strings.IndexAny(line+" ", blanks)
	l[line[:end]] = definition{strings.TrimLeft(line[end:], blanks), origin}
}
