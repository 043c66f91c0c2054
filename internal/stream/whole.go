package stream

import (
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/stream/records"
)

// Whole sets result from all of the stream, as one record. An error is a *Failure,
// or that of the reader.
func (d *Decoder) Whole(result any) error {
	whole, err := records.ReadAll(d.reader, d.config.Rules)
	if err != nil {
		return err
	}
	defer d.own.release()
	if whole.Err != nil {
		return d.decode(whole, result)
	}
	failure := d.decodeWithAnyEnd(whole.Text, result)
	if failure != nil && failure.IsMismatch {
		// The spaces on a blank line mean something only to a few formats, such as that of a diff.
		if cleared := clearBlankLines(whole.Text); cleared != whole.Text {
			failure = d.decodeWithAnyEnd(cleared, result)
		}
	}
	return d.deliver(1, failure)
}

// decodeWithAnyEnd decodes text, whose lines all end in a newline. Editors differ on
// how a file ends, so the pattern decides. The text is tried without its last newline
// and with it, and only then in the same two ways with the empty lines at its end.
func (d *Decoder) decodeWithAnyEnd(text string, result any) (mismatch *Failure) {
	lastLineEnd := len(strings.TrimRight(text, "\n"))
	oneNewline := min(lastLineEnd+1, len(text))
	for _, end := range slices.Compact([]int{lastLineEnd, oneNewline, max(len(text)-1, oneNewline), len(text)}) {
		failure := d.own.decode(records.Record{Text: text[:end]}, nil, result)
		if failure == nil || !failure.IsMismatch {
			return failure
		}
		if end == oneNewline { // where a line is missing, this shows which
			mismatch = failure
		}
	}
	return mismatch
}

// clearBlankLines returns text with nothing on the lines that have only white space.
func clearBlankLines(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if strings.TrimSpace(line) == "" {
			line = "\n"
		}
		b.WriteString(line)
	}
	return b.String()
}
