package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/logs"
	"github.com/tyre/tyre/internal/logs/detect"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/records"
)

// This file says why no format was detected.

// A noFormatError says that detection failed.
type noFormatError struct {
	reason  string
	lines   []sampleLine    // nil if no pattern would help
	closest *format         // may be nil
	stop    *stream.Failure // the line that shows why, or nil
}

func (e *noFormatError) Error() string { return e.reason }

const nameAFormat = "name a format with -f, or give a pattern with -e"

var errColors = &noFormatError{reason: `its lines have a terminal's color codes, such as \x1b[32m: --strip-colors drops them`}

// noFormat says what lines are instead of a known log, or which format came
// closest to them and where it stopped. The fit is the best that there is.
func (j *job) noFormat(best detect.Fit, lines []sampleLine) error {
	if kind, remedy := otherKind(texts(lines)); kind != "" {
		undetected := &noFormatError{reason: fmt.Sprintf("this is %s, which no ready format reads: %s", kind, remedy)}
		if kind == "CSV" {
			undetected.lines = lines
		}
		return undetected
	}
	undetected := &noFormatError{lines: lines}
	closest := best.Format
	switch doubt, i := best.Doubt(); {
	case doubt != "":
		undetected.reason = fmt.Sprintf("no format is certain: %s matches, but in line %d %s; if that is right, use -f %[1]s, or else give a pattern with -e",
			best.Name, lines[i].number, doubt)
		return undetected
	case closest != nil:
		undetected.reason = fmt.Sprintf("no format fits; the closest is %s, which matches %d of the first %d lines: %s", best.Name, best.Matches(), len(lines), nameAFormat)
	default:
		closest = j.detector.Closest(lines[0].text)
		if closest == nil {
			undetected.reason = "no format fits, or comes close: give a pattern with -e"
			return undetected
		}
		undetected.reason = fmt.Sprintf("no format fits; the closest is %s: %s", closest.Name, nameAFormat)
	}
	undetected.closest = formatOf(closest, detect.Named)
	for _, line := range lines {
		if _, bad := undetected.closest.parse(line.text); bad != nil && bad.IsMismatch {
			undetected.stop, bad.Line = bad, line.number
			break
		}
	}
	return undetected
}

// otherKind recognizes the kinds of file that have parsers of their own.
func otherKind(lines []string) (kind, remedy string) {
	switch {
	case logs.IsJSON(lines):
		return "JSON", "use a JSON tool, such as jq"
	case logs.IsXML(strings.Join(lines, "\n")):
		return "XML", "use an XML tool, such as xmllint"
	case logs.IsCSV(lines):
		return "CSV", "use a CSV tool, or give a pattern with -e"
	}
	return "", ""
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
