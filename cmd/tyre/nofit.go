package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/records"
	"github.com/tyre/tyre/vm"
)

// This file says why no format was detected.

// A noFormatError says that detection failed.
type noFormatError struct {
	reason  string
	lines   []sampleLine      // nil if no pattern would help
	closest *format           // may be nil
	stop    *tyre.DecodeError // the line that shows why, or nil
}

func (e *noFormatError) Error() string { return e.reason }

const nameAFormat = "name a format with -f, or give a pattern with -e"

var errColors = &noFormatError{reason: `its lines have a terminal's color codes, such as \x1b[32m: --strip-colors drops them`}

// noFormat says what lines are instead of a known log, or which format came
// closest to them and where it stopped. The fit is the best that there is.
func (j *job) noFormat(best fit, lines []sampleLine) error {
	if kind, remedy := otherKind(lines); kind != "" {
		return &noFormatError{reason: fmt.Sprintf("this is %s, which no ready format reads: %s", kind, remedy)}
	}
	misfit := &noFormatError{lines: lines, closest: best.format}
	switch {
	case best.doubt != nil:
		misfit.reason = fmt.Sprintf("no format is certain: %s matches, but in line %d %s; if that is right, use -f %[1]s, or else give a pattern with -e",
			best.name, best.doubt.line.number, best.doubt.reason())
		return misfit
	case best.format != nil:
		misfit.reason = fmt.Sprintf("no format fits; the closest is %s, which matches %d of the first %d lines: %s", best.name, len(best.matches), len(lines), nameAFormat)
	default:
		if misfit.closest = j.mostAlike(lines); misfit.closest == nil {
			misfit.reason = "no format fits, or comes close: give a pattern with -e"
			return misfit
		}
		misfit.reason = fmt.Sprintf("no format fits; the closest is %s: %s", misfit.closest.name, nameAFormat)
	}
	for _, line := range lines {
		if _, err := misfit.closest.Parse(line.text); errors.Is(err, tyre.ErrNoMatch) && errors.As(err, &misfit.stop) {
			misfit.stop.Line = line.number
			break
		}
	}
	return misfit
}

// otherKind recognizes the kinds of file that have parsers of their own.
func otherKind(lines []sampleLine) (kind, remedy string) {
	objects := 0
	for _, line := range lines {
		if text := strings.TrimSpace(line.text); strings.HasPrefix(text, "{") && json.Valid([]byte(strings.TrimSuffix(text, ","))) {
			objects++
		}
	}
	first := strings.TrimSpace(lines[0].text)
	switch {
	case 2*objects > len(lines), first == "{", first == "[", strings.HasPrefix(first, `{"`), strings.HasPrefix(first, `[{"`):
		return "JSON", "use a JSON tool, such as jq"
	case len(first) > 1 && first[0] == '<' && strings.Contains(first, ">") && (first[1] < '0' || first[1] > '9') && hasEndTag(lines):
		return "XML", "use an XML tool, such as xmllint"
	case isTable(lines, ','), isTable(lines, ';'):
		return "CSV", "use a CSV tool, or give a pattern with -e"
	}
	return "", ""
}

func hasEndTag(lines []sampleLine) bool {
	return slices.ContainsFunc(lines, func(line sampleLine) bool {
		return strings.Contains(line.text, "</") || strings.Contains(line.text, "/>") || strings.Contains(line.text, "?>")
	})
}

// isTable reports whether nearly all rows have the same number of fields. Prose
// puts a space after its commas, and a time may have a comma of its own.
func isTable(lines []sampleLine, separator rune) bool {
	r := csv.NewReader(strings.NewReader(joinLines(lines)))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes = separator, -1, true
	rows, _ := r.ReadAll() // nothing is an error with those settings
	leastFields := 3
	if len(rows) == 1 {
		leastFields = 6
	}
	alike := 0
	for _, row := range rows {
		isProse := slices.ContainsFunc(row, func(field string) bool { return strings.HasPrefix(field, " ") })
		if len(row) == len(rows[0]) && len(row) >= leastFields && !isProse {
			alike++
		}
	}
	return alike > 0 && 10*alike >= 8*len(rows)
}

// withoutColors returns lines as --strip-colors leaves them, or nil if they have no color codes.
func withoutColors(lines []sampleLine) []sampleLine {
	plain := slices.Clone(lines)
	for i := range plain {
		plain[i].text = records.StripColors(plain[i].text)
	}
	if slices.Equal(plain, lines) {
		return nil
	}
	return slices.DeleteFunc(plain, func(line sampleLine) bool { return strings.TrimSpace(line.text) == "" })
}

// mostAlike returns the format that lines are close to, or nil. Close is when
// they show half the evidence that the format finds in its own sample. A time at
// the start is left out of both, since most logs have one.
func (j *job) mostAlike(lines []sampleLine) (closest *format) {
	const maxLines, maxBytes = 10, 400 // likeness is slow
	const leastPart = 0.5
	lines = lines[:min(len(lines), maxLines)]
	afterTime := tyre.Must(tyre.Literal[string](anyRecordStart + `[\d.,:Z+-]*\]?(?s){}`))
	evidence := func(m *vm.Machine, line string) float64 {
		line = line[:min(len(line), maxBytes)]
		rest, err := afterTime.Parse(line)
		if err != nil {
			return likeness(m, line)
		}
		return likeness(m, line) - likeness(m, strings.TrimSuffix(line, rest))
	}
	most, mostPart := 0.0, 0.0
	for _, f := range j.candidates {
		machine := codecOf(f.Format).Program.Machine()
		mean := 0.0
		for _, line := range lines {
			mean += evidence(machine, line.text) / float64(len(lines))
		}
		// Any digits look like the counters that may come before a syslog header.
		if mean < most || mean < leastEvidence || f.record == reflect.TypeFor[formats.Syslog3164]() {
			continue
		}
		info, _ := formats.Lookup(f.name)
		if part := mean / evidence(machine, info.Sample); part >= leastPart && (mean > most || part > mostPart) {
			closest, most, mostPart = f, mean, part
		}
	}
	return closest
}

// leastEvidence, in bits, is about four characters that a format spells out.
const leastEvidence = 24

// likeness returns the most evidence, in bits, that any path through m finds in
// the beginning of line. How far a path gets would be no measure, since a hole
// takes anything. A character counts by how narrow the class is that reads it,
// and a space, which every log has, counts little.
func likeness(m *vm.Machine, line string) (most float64) {
	const printable = '~' - ' ' + 1
	var enter func(paths map[int]float64, state int, evidence float64)
	enter = func(paths map[int]float64, state int, evidence float64) {
		if known, ok := paths[state]; ok && known >= evidence {
			return
		}
		if paths[state] = evidence; len(m.States[state].Class) == 0 {
			for _, edge := range m.States[state].Edges {
				enter(paths, edge.To, evidence)
			}
		}
	}
	paths := map[int]float64{}
	enter(paths, vm.Start, 0)
	for _, char := range line {
		next := map[int]float64{}
		for state, evidence := range paths {
			class := charset.Set(m.States[state].Class)
			if !class.Contains(char) {
				continue
			}
			var size rune
			for i := 0; i < len(class); i += 2 {
				size += max(min(class[i+1], '~')-max(class[i], ' ')+1, 0)
			}
			bits := math.Floor(math.Log2(printable / float64(max(size, 1))))
			if char == ' ' {
				bits = min(bits, 1)
			}
			most = max(most, evidence+bits)
			for _, edge := range m.States[state].Edges {
				enter(next, edge.To, evidence+bits)
			}
		}
		paths = next
	}
	return most
}
