package stream

import (
	"slices"

	"github.com/tyre/tyre/internal/records"
)

// Whole sets result from all of the stream, as one record. An error is a *Failure,
// or that of the reader.
//
// Editors differ on how a file ends, so the pattern decides: the text is tried
// without its last newline, then with it, and only then with the blank lines after it.
func (d *Decoder) Whole(result any) error {
	whole, solid, err := records.ReadAll(d.reader, d.config.Rules)
	if err != nil {
		return err
	}
	defer d.own.release()
	if whole.Err != nil {
		return d.decode(whole, result)
	}
	size := len(whole.Text)
	oneNewline := min(solid+1, size)
	var mismatch *Failure
	for _, end := range slices.Compact([]int{solid, oneNewline, max(size-1, oneNewline), size}) {
		failure := d.own.decode(records.Record{Text: whole.Text[:end]}, nil, result)
		if failure == nil || failure.Cause != nil {
			return d.deliver(1, failure)
		}
		if end == oneNewline { // where a line is missing, this shows which
			mismatch = failure
		}
	}
	return d.deliver(1, mismatch)
}
