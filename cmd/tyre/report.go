package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/envelope"
	"github.com/tyre/tyre/internal/logs/detect"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/records"
)

// This file reports bad records. The first few are shown with a caret and the rest
// are counted. At the end, a cause that most of them share gets a hint:
//
//	tyre: 2 of 3 records did not decode
//	tyre: those lines may belong to the record before them: try --multiline

// maxShown is enough bad records to see what is wrong, on one screen.
const maxShown = 5

// maxDiagnosed is enough bad records to base a hint on.
const maxDiagnosed = 100

// A log seldom has one damaged record in so many, so a format that refuses more is suspect.
const recordsPerDamaged = 50

// A tally counts the records of all files.
type tally struct {
	records int
	bad     int // did not decode
	tooLong int // of the bad ones
	strays  int // likewise: they may be further lines of a record
	foreign int // likewise: another format fits them
	unknown int // likewise: they do not match the format that was detected
	colored int // likewise: they have color codes
	invalid int // decoded, with bytes that are not UTF-8
}

func (j *job) reportRecord(name string, f *format, bad *stream.Failure) {
	lacksEnvelope := errors.Is(bad, envelope.ErrMissing) // no flag for the inner text helps with that
	if errors.Is(bad, tyre.ErrTooLong) {
		if j.unwrapper.Origin() == nil { // or else its lines are kept whole
			j.tooLong++
		}
	} else if j.bad < maxDiagnosed && !lacksEnvelope {
		j.diagnose(f, bad)
	}
	j.bad++
	switch {
	case j.bad <= maxShown:
		j.showRecord(name, f, bad)
	case j.bad == maxShown+1:
		j.stderr.say("further bad records are only counted")
	}
}

// diagnose looks for a flag that would let a bad record be read.
func (j *job) diagnose(f *format, bad *stream.Failure) {
	line, _, _ := strings.Cut(bad.Input, "\n")
	isDetected := f.guessed && f.name != ""
	if isDetected && bad.IsMismatch {
		j.unknown++
	}
	isForeign := func() bool {
		other := j.detector.Best([]string{line})
		return other.Suffices() && other.Name != f.name
	}
	switch followsRecord := j.records > j.bad+1; {
	case records.StripColors(line) != line:
		j.colored++
	case isDetected && isForeign():
		j.foreign++
	case followsRecord && !j.isMultiline(f) && (detect.IsContinuation(line) || f.continuesWith(line)):
		j.strays++
	}
}

// continuesWith reports whether f's type says what opens a record, and line does not.
func (f *format) continuesWith(line string) bool {
	if f.record == nil {
		return false
	}
	start, err := stream.DeclaredStart(codecOf(f.Format).Value)
	if start == nil || err != nil {
		return false
	}
	opener, err := tyre.FromRegexp[string]("(?:" + start.String() + ").*")
	return err == nil && !opener.Match(line)
}

// showRecord names the line that holds the fault, which in a multi-line record
// need not be the first. The format is nil if none could be tried.
func (j *job) showRecord(name string, f *format, bad *stream.Failure) {
	offset := min(bad.Locate().Offset, len(bad.Input))
	line, _ := bad.Position()
	// The lines of a banner are reported late, when the origin is another record's.
	if origin := j.unwrapper.Origin(); origin != nil && origin.Line(0) == bad.Line {
		line = origin.Line(line - bad.Line)
	}
	within := ""
	if line != bad.Line {
		within = fmt.Sprintf("in the record from line %d: ", bad.Line)
	}
	j.stderr.line(fmt.Sprintf("%s:%d: %s%s", name, line, within, j.describeBad(f, bad)))
	j.stderr.caret(bad.Input, offset)
}

// describeBad says what is wrong with a record, and suggests no flag that is in force.
func (j *job) describeBad(f *format, bad *stream.Failure) string {
	if f != nil && j.isMultiline(f) {
		return strings.TrimSuffix(f.message(bad), multilineHint)
	}
	return f.message(bad)
}

func (j *job) reportInvalidText(name string, line int) {
	j.invalid++
	if j.invalid == 1 {
		j.stderr.line(fmt.Sprintf(`%s:%d: warning: bytes that are not UTF-8 are written as \xNN; if the file has another encoding, name it with --encoding`, name, line))
	}
}

// reportFile says why a file could not be read to its end.
func (j *job) reportFile(name string, err error) {
	j.stderr.say("%s: %s", name, message(cause(err)))
	if undetected := new(noFormatError); errors.As(err, &undetected) && undetected.stop != nil {
		j.showRecord(name, undetected.closest, undetected.stop)
	}
}

func (j *job) summarize() {
	if j.invalid > 1 {
		j.stderr.say("warning: %d records have bytes that are not UTF-8", j.invalid)
	}
	if j.bad == 0 {
		return
	}
	where := ""
	if j.rejects != nil {
		where = "; kept in " + j.rejects.file.Name()
	} else if j.bad > maxShown {
		where = "; --rejects FILE keeps them all"
	}
	j.stderr.say("%d of %s did not decode%s", j.bad, count(j.records, "record"), where)
	half := min(j.bad, maxDiagnosed) / 2
	switch {
	case j.colored > half:
		j.stderr.say("the lines have a terminal's color codes: --strip-colors drops them")
	case j.foreign > half:
		j.stderr.say("other formats fit those lines: try --mixed")
	case j.strays > half && j.multiline == nil:
		j.stderr.say("those lines may belong to the record before them: try --multiline")
	}
	isMoreThanDamage := j.bad*recordsPerDamaged >= j.records
	if j.unknown > half && j.colored <= half && isMoreThanDamage {
		j.stderr.say("the detected format does not suit the whole file: --infer writes a pattern for all its layouts")
	}
	if j.rejects != nil && j.tooLong > 0 {
		j.stderr.say("%s had to be cut short in %s: raise --max-record to keep all the text", count(j.tooLong, "over-long record"), j.rejects.file.Name())
	}
}
