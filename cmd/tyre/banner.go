package main

import (
	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/logs"
	"github.com/tyre/tyre/internal/stream"
)

// A banner is the lines that a program prints before it starts to log, or the
// header row of a table. They are held until a record shows them to be that.
type banner struct {
	lines  []bannerLine
	isOver bool
}

type bannerLine struct {
	bad      *tyre.DecodeError
	original string // as the file has it
}

// holds takes a line that does not fit, if it can be a part of the banner.
func (b *banner) holds(j *job, failure *stream.Failure) bool {
	if b.isOver || len(b.lines) == logs.MaxBanner || failure.Codec == nil || logs.OpensRecord(failure.Text) {
		return false
	}
	bad := describe(failure)
	b.lines = append(b.lines, bannerLine{bad, j.original(bad.Input)})
	return true
}

// end passes over the lines with a note if a record follows them, and otherwise
// reports them as bad. Either way they are kept with the rejects.
func (b *banner) end(j *job, name string, f *format, beforeRecord bool) error {
	lines := b.lines
	b.lines, b.isOver = nil, true
	if beforeRecord && len(lines) > 0 {
		j.stderr.say("%s: passed over %s before the first record", name, count(len(lines), "line"))
	}
	for _, line := range lines {
		if !beforeRecord {
			j.records++
			j.reportRecord(name, f, line.bad)
		}
		if err := j.rejects.add(line.original); err != nil {
			return err
		}
	}
	return nil
}
