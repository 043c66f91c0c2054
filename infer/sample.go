package infer

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"
)

// A sample is the lines to infer from.
type sample struct {
	lines []string // that are not blank

	// heads are the lines that might open a record, and stamped those of them
	// that have a time. Both are without trailing spaces.
	heads, stamped []string
}

const (
	maxTimeOffset = 256 // how far into a line a time is looked for
	maxHeading    = 10  // lines that a program may print before it starts to log
)

func newSample(lines []string) (*sample, error) {
	s := new(sample)
	for _, text := range lines {
		for line := range strings.SplitSeq(strings.TrimPrefix(text, "\uFEFF"), "\n") {
			if line = strings.TrimSuffix(line, "\r"); strings.TrimSpace(line) != "" {
				s.lines = append(s.lines, line)
			}
		}
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	indents := share(s.lines, func(line string) bool { return !isSpace(line[0]) }) > 0
	// Directives such as "#Date: 2024-03-05 10:00:00" come before the records.
	first := slices.IndexFunc(s.lines, func(line string) bool { return line[0] != '#' || strings.HasPrefix(line, "# ") })
	for _, line := range s.lines[max(first, 0):] {
		head := strings.TrimRight(line, " ")
		stamped := line[0] != '\t' && hasTime(head)
		if stamped {
			s.stamped = append(s.stamped, head)
		}
		if stamped || !isSpace(line[0]) || !indents {
			s.heads = append(s.heads, head)
		}
	}
	return s, nil
}

// check refuses what is not a log of plain text.
func (s *sample) check() error {
	whole := strings.Join(s.lines, "\n")
	isJSON := func(text string) bool {
		text = strings.TrimSpace(text)
		return isOneOf(text[0], "{[") && json.Valid([]byte(strings.TrimSuffix(text, ",")))
	}
	switch {
	case whole == "":
		return errors.New("infer: there are no lines to infer from")
	case isBinary(whole):
		return errors.New("infer: this is binary data, or text in an encoding other than UTF-8")
	case share(s.lines, isJSON) >= 0.5, opensJSON(whole):
		return errors.New("infer: this is JSON, which needs no pattern: read it with jq or encoding/json")
	case share(s.lines, func(line string) bool { return strings.Contains(line[:min(len(line), 48)], "\x1b[") }) >= 0.5:
		return errors.New(`infer: the lines have color codes, such as \x1b[32m: remove them first`)
	}
	return nil
}

// isBinary reports whether over a tenth of text is control characters or not
// UTF-8. A log may have a few.
func isBinary(text string) bool {
	odd := 0
	for _, r := range text {
		if r == utf8.RuneError || r < ' ' && !isOneOf(byte(r), "\t\n\r\x1b") {
			odd++
		}
	}
	return odd*10 > len(text)
}

// opensJSON reports whether text is a JSON object or array, or the beginning of one.
func opensJSON(text string) bool {
	if !isOneOf(strings.TrimSpace(text)[0], "{[") {
		return false
	}
	// A log may start with [1] or {}, but then its first line has more.
	d := json.NewDecoder(strings.NewReader(text))
	var value json.RawMessage
	err := d.Decode(&value)
	var syntax *json.SyntaxError
	return !errors.As(err, &syntax) && (err != nil || strings.Contains(string(value), "\n"))
}

// share returns the fraction of values that pass the test.
func share(values []string, test func(string) bool) float64 {
	passed := 0
	for _, value := range values {
		if test(value) {
			passed++
		}
	}
	return float64(passed) / float64(max(len(values), 1))
}

// hasTime reports whether a time of day begins somewhere in the first part of line.
func hasTime(line string) bool {
	for i := range min(len(line), maxTimeOffset) {
		// Each time has a number that begins one, if only its clock.
		if isDigit(line[i]) && (i == 0 || !isDigit(line[i-1])) {
			for _, r := range readingsOf(line[i:]) {
				if r.parts&(clock|epoch) != 0 {
					return true
				}
			}
		}
	}
	return false
}

// minSaving is the bits that a record must save, on average, to be more than
// free text. A number in brackets saves that many, as do two without.
const minSaving = 6.5

// bestTable returns the columns that describe the sample best, or nil if none
// describe it better than free text does.
func (s *sample) bestTable() *table {
	// Lines with a time may be few among those of stack traces, and are searched
	// alone. But they may also be a few messages in a log that has no times.
	lines := s.stamped
	best := search(lines)
	if !best.hasTime || len(s.stamped)*2 < len(s.heads) {
		if other := search(s.heads); other.score > best.score && (!other.hasTime || !best.hasTime) {
			lines, best = s.heads, other
		}
	}
	t := newTable(best, lines)
	records := len(t.rows)
	saved := 0.0
	for _, p := range best.lines {
		if p.offset != misfit {
			saved += float64(p.saved - p.cut)
		}
	}
	switch {
	case records == 0, saved < minSaving*float64(records):
		return nil
	case records*2 > len(s.heads):
		return t
	}
	// Most lines are something else, which only a time can tell from a record.
	// Prose has a time here and there too, but seldom with seconds.
	heading := slices.Index(s.heads, t.rows[0])
	steady := records >= 2 && records*10 >= len(s.heads) || heading <= maxHeading && t.fields[0].kind == timeValue || heading == 0
	if stamp := t.time(); steady && stamp != nil && stamp.layouts[0].parts&(seconds|epoch) != 0 {
		return t
	}
	return nil
}
