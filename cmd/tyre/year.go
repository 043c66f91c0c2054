package main

import (
	"bytes"
	"fmt"
	"reflect"
	"time"

	"github.com/tyre/tyre/cmd/tyre/internal/input"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/calendar"
)

// This file finds the year of a log whose times give none. If the lines
//
//	Oct  5 10:00:00 ...
//	Feb  3 10:00:00 ...
//
// were last written in March 2024, the first is in 2023. Package calendar goes on
// from that year, and the guess is tested by decoding the start of the file with it.

type yearNotes = calendar.Notes

// lastWritten returns when a regular file was last written, or else the zero time.
func lastWritten(in *input.Source) time.Time {
	const earliest = 1990 // archives and build systems put 1970 or 1980 for no time
	info, err := in.Stat()
	if err != nil || in.IsStream() || info.ModTime().Year() < earliest {
		return time.Time{}
	}
	return info.ModTime()
}

// calendarStart returns where the calendar of a file starts. Without --year,
// that is the latest year in which the sample makes sense: one from October to
// February ends before the file was last written, and 29 February exists.
// If the sample itself goes on to give the year, that is used.
func (j *job) calendarStart(in file, c *core.Codec, config stream.Config) *calendar.Start {
	start := calendar.Start{Year: j.year, Reference: in.modified}
	if needsYear, _ := calendar.Needs(c); !needsYear || j.year != 0 {
		return &start
	}
	head, _ := in.Head(sampleBytes, patience)
	if year, ok := klogYear(head); ok {
		return &calendar.Start{Year: year, Reference: start.Reference}
	}
	latest := yearsOfHead(head, c, config, start)
	if latest.Implied != 0 {
		return &calendar.Start{Year: latest.Implied, Reference: start.Reference}
	}
	makesSense := func(n yearNotes) bool { return !n.Overran && !n.LeapDay }
	if makesSense(latest) || latest.Assumed == 0 {
		return &start
	}
	const leapCycle = 8 // the most years from one leap year to the next
	for year := latest.Assumed - 1; year >= latest.Assumed-leapCycle; year-- {
		earlier := calendar.Start{Year: year, Reference: start.Reference, Guessed: true}
		if makesSense(yearsOfHead(head, c, config, earlier)) {
			return &earlier
		}
	}
	return &start
}

// klogYear returns the year in the header of a file of klog or glog.
func klogYear(head []byte) (year int, ok bool) {
	_, err := fmt.Fscanf(bytes.NewReader(head), "Log file created at: %4d/", &year)
	return year, err == nil
}

// yearsOfHead decodes the beginning of a file only to see how its years turn out.
func yearsOfHead(head []byte, c *core.Codec, config stream.Config, start calendar.Start) yearNotes {
	config.Calendar, config.Workers = &start, 1
	discard := stream.SinkFunc[struct{}](func(reflect.Value, string) (struct{}, error) { return struct{}{}, nil })
	d, err := stream.New(bytes.NewReader(head), c, discard, config)
	if err != nil { // the real run will report it
		return yearNotes{}
	}
	d.Each(discard.New(), func(error) bool { return true })
	return d.Notes()
}

// reportYears says what has been guessed since the notes were as before.
func (j *job) reportYears(in file, before, now yearNotes) {
	if now.Assumed != before.Assumed && now.Assumed != j.assumedYear {
		j.assumedYear = now.Assumed
		basis := "today's date"
		if !in.modified.IsZero() {
			basis = "when the file was last written"
		}
		j.stderr.say("%s: its times give no year: assumed %d for the first, going by %s; --year sets it", in.name, now.Assumed, basis)
	}
	if now.Early && !before.Early {
		j.stderr.say("%s: warning: a time in December follows one in January, and is put at the end of %d; without --year it would be a late record of the year before", in.name, j.year)
	}
	if now.Implied != before.Implied && now.Implied != now.Assumed {
		j.stderr.say("%s: warning: a later time shows that the first was in %d: use --year %[2]d", in.name, now.Implied)
	}
	if now.Overran && !before.Overran {
		j.stderr.say("%s: warning: from %d its times run into the future, so the years are not in order: give the first record's with --year", in.name, now.Assumed)
	}
}
