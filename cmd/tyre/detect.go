package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/tyre/tyre/cmd/tyre/internal/input"
	"github.com/tyre/tyre/internal/logs/detect"
	"github.com/tyre/tyre/internal/stream"
)

// This file looks at the first lines of a file without using them up, and
// detects their format. Package detect judges which ready format fits.

const (
	// A sample is the first lines, as far as they lie within so many bytes: that
	// holds a thousand of the usual length. It grows up to maxSampleBytes while it
	// has fewer than minSampleLines.
	sampleLines    = 1000
	sampleBytes    = 256 << 10
	maxSampleBytes = 4 << 20

	// minSampleLines is how many lines must have come before detection gives
	// up, since a program often prints a banner before it logs.
	minSampleLines = 50

	// patience is how long a pipe may take to add to a sample that has begun.
	// Someone who follows a log hardly notices a wait of that length.
	patience = 200 * time.Millisecond
)

// A sampleLine is a line that is not blank.
type sampleLine struct {
	number int
	text   string
}

func texts(lines []sampleLine) []string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = line.text
	}
	return texts
}

// detect returns the format of a file and says which it is, or returns nil if
// the file has no records.
func (j *job) detect(in file) (*format, error) {
	return examine(j, in, "no format fits so far", func(lines []sampleLine, final bool) (*format, error) {
		best, syntax := j.detector.Best(texts(lines)), headerSyntax(lines)
		opensWithHeader := strings.HasPrefix(lines[0].text, "#")
		switch {
		case syntax != "" && (opensWithHeader || !best.Suffices()):
			j.stderr.say("%s: detected %s", in.name, syntax)
			return &format{name: syntax, hasHeaders: true}, nil
		case j.colorsMislead(best, lines):
			return nil, errColors
		case best.Suffices():
			j.stderr.say("%s: detected %s", in.name, best.Name)
			detected := formatOf(best.Format, detect.Detected)
			j.suggestEnvelope(in, detected, lines)
			// On a pipe a joined record is written only when the next begins, so there it takes a reason.
			mayJoin := !in.IsStream() || slices.ContainsFunc(texts(lines), detect.IsContinuation)
			if best.TakesIndented() && j.multiline == nil && mayJoin {
				detected.multiline, detected.recordStart = true, `\S`
			}
			return detected, nil
		case final:
			return nil, j.noFormat(best, lines)
		}
		return nil, nil
	})
}

// examine gives choose the first lines of a file, and more of them for as long
// as it returns nothing, which it must not once they are final. If a pipe makes
// it wait, it says so and why.
func examine[T any](j *job, in file, whyWait string, choose func(lines []sampleLine, final bool) (*T, error)) (*T, error) {
	announced := false
	for size := sampleBytes; ; {
		head, next := in.Peek(size, patience)
		lines, unreadable, err := j.sample(io.MultiReader(in.Padding(), newHeadReader(head, next)))
		goesOn := err == input.ErrMore
		failed := err != nil && !goesOn
		mayGrow := goesOn && len(lines) < minSampleLines && len(head) < maxSampleBytes
		if len(lines) > 0 {
			if chosen, err := choose(lines, !failed && !mayGrow); chosen != nil || err != nil {
				return chosen, err
			}
		}
		switch {
		case failed:
			return nil, err
		case mayGrow:
		case unreadable != nil:
			return nil, &noFormatError{reason: "no line can be read, so the format is unknown", stop: unreadable}
		case goesOn:
			return nil, fmt.Errorf("no record ends in the first %d MiB, so the format is unknown: name it with -f or -e", maxSampleBytes>>20)
		default:
			return nil, nil
		}
		if len(head) >= size {
			size *= 2
		} else if len(lines) > 0 && !announced {
			j.stderr.say("%s: %s; waiting for more lines", in.name, whyWait)
			announced = true
		}
	}
}

// colorsMislead reports whether color codes keep lines from being read as they
// would be without. Codes within a message do not.
func (j *job) colorsMislead(best detect.Fit, lines []sampleLine) bool {
	plain := withoutColors(lines)
	if plain == nil {
		return false
	}
	if !best.Suffices() {
		return true
	}
	other := j.detector.Best(texts(plain))
	isSameFormat := other.Format != nil && other.Name == best.Name
	return !isSameFormat || other.Matches() > 2*best.Matches()
}

// sample returns the first lines of r. It also returns the first text that the
// Decoder refuses, and the error that ended the sample, if the end of r did not.
func (j *job) sample(r io.Reader) (lines []sampleLine, unreadable *stream.Failure, err error) {
	d := j.newLineDecoder(r, j.unwrapSample())
	var text string
	d.Each(&text, func(readErr error) bool {
		switch bad, isBad := readErr.(*stream.Failure); {
		case isBad:
			unreadable = cmp.Or(unreadable, bad)
		case readErr != nil:
			err = readErr
		default:
			lines = append(lines, sampleLine{d.Line(), text})
		}
		return len(lines) < sampleLines
	})
	return lines, unreadable, err
}

// newHeadReader returns a reader of head that then fails with next.
func newHeadReader(head []byte, next error) io.Reader {
	return io.MultiReader(bytes.NewReader(head), failing{next})
}

// failing is a reader that has only an error.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
