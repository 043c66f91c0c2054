package main

import (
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
	bad      *stream.Failure
	original string // as the file has it
}

// holdInBanner takes a line that does not fit the format, if it can be a part of the banner.
func (w *writer) holdInBanner(bad *stream.Failure) (isHeld bool) {
	b := &w.banner
	hasOtherFault := bad.Codec == nil // it is too long, say, or a check has refused it
	if b.isOver || len(b.lines) == logs.MaxBanner || hasOtherFault || logs.OpensRecord(bad.Input) {
		return false
	}
	b.lines = append(b.lines, bannerLine{bad, w.original(bad.Input)})
	return true
}

// endBanner passes over the lines with a note if a record follows them, and otherwise
// reports them as bad. Either way they are kept with the rejects.
func (w *writer) endBanner(f *format, beforeRecord bool) (err error) {
	lines := w.banner.lines
	w.banner = banner{isOver: true}
	if beforeRecord && len(lines) > 0 {
		w.stderr.say("%s: passed over %s before the first record", w.in.name, count(len(lines), "line"))
	}
	for _, line := range lines {
		if beforeRecord {
			err = w.rejects.add(line.original)
		} else {
			err = w.reject(f, line.bad, line.original)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
