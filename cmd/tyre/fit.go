package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/vm"
)

// This file judges which format suits a sample.

// leastShare says that a format must match one line in so many. A damaged log
// passes, and a text that quotes a line of a log does not.
const leastShare = 5

// A fit says how well a format suits a sample.
type fit struct {
	*format
	matched   int // lines that match it, whether or not their values convert
	unmatched int // other lines, except those that evidently continue a record
}

func (f fit) suffices() bool { return f.matched > 0 && f.matched*leastShare >= f.matched+f.unmatched }

// measure counts a failed conversion as a match, so that its message, and not
// "no format fits", is what the user sees.
func (j *job) measure(f *format, lines []sampleLine) fit {
	this, joins := fit{format: f}, f.multiline || j.isMultiline(f)
	for _, line := range lines {
		if f.Match(line.text) {
			this.matched++
		} else if this.matched == 0 || !joins || !isContinuation(line.text) {
			this.unmatched++
		}
	}
	return this
}

// bestFit holds a vote among the formats that suffice, or if none does, among all.
func (j *job) bestFit(lines []sampleLine) fit {
	var fits []fit
	for _, f := range j.candidates {
		fits = append(fits, j.measure(f, lines))
	}
	someSuffice := slices.ContainsFunc(fits, fit.suffices)
	var ballot tyre.Registry
	for _, f := range fits {
		if f.suffices() == someSuffice {
			ballot.Add(f.name, f.Format) // cannot fail: they come from a registry
		}
	}
	var texts []string
	for _, line := range lines {
		texts = append(texts, line.text)
	}
	winner, ok := ballot.Detect(texts)
	if !ok {
		return fit{}
	}
	return fits[slices.IndexFunc(fits, func(f fit) bool { return f.name == winner })]
}

// isContinuation reports whether a line looks like a part of a stack trace or a query.
func isContinuation(line string) bool {
	return strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t") || strings.HasPrefix(line, "Caused by: ")
}

// A noFormatError says that detection failed.
type noFormatError struct {
	reason  string
	lines   []sampleLine
	closest *format           // nil if no line can be read
	stop    *tyre.DecodeError // the line that shows why
}

func (e *noFormatError) Error() string { return e.reason }

// noFormat says which format came closest to lines, and where it stopped.
func (j *job) noFormat(lines []sampleLine) error {
	best, share := j.bestFit(lines), ""
	if best.matched > 0 {
		share = fmt.Sprintf(", which matches %d of the first %d lines", best.matched, len(lines))
	} else {
		best.format = j.mostAlike(lines)
	}
	misfit := &noFormatError{lines: lines, closest: best.format, reason: fmt.Sprintf("no format fits; the closest is %s%s: name a format with -f, or give a pattern with -e", best.name, share)}
	for _, line := range lines {
		if _, err := best.Parse(line.text); errors.Is(err, tyre.ErrNoMatch) && errors.As(err, &misfit.stop) {
			misfit.stop.Line = line.number
			break
		}
	}
	return misfit
}

func (j *job) mostAlike(lines []sampleLine) (closest *format) {
	const maxLines, maxBytes = 10, 400 // likeness is slow
	most := 0.0
	for _, f := range j.candidates {
		total := 0.0
		for _, line := range lines[:min(len(lines), maxLines)] {
			total += likeness(codecOf(f.Format).Program.Machine(), line.text[:min(len(line.text), maxBytes)])
		}
		if total >= most { // of two that are alike, the later is the more general
			closest, most = f, total
		}
	}
	return closest
}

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
