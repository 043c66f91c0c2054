// Package envelope finds the records of a log whose lines have been wrapped by a
// container runtime or by syslog. Of these entries,
//
//	2024-03-05T10:00:00Z stderr P 10:00:00 ERROR out of
//	2024-03-05T10:00:00Z stdout F 10:00:00 INFO ready
//	2024-03-05T10:00:00Z stderr F  memory
//	2024-03-05T10:00:00Z stderr F     at Cart.add
//
// the first and third are one line, the fourth belongs to its record, and the
// second is a record of another stream.
//
// Records are delivered in the order of their first entries. So entries wait in a
// queue, behind the oldest whose record may yet go on.
package envelope

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/calendar"
	"github.com/tyre/tyre/internal/stream/records"
)

const (
	// window is how many bytes of other entries a record waits through for its next
	// line. That is some 40,000 entries, and a program writes a record at one go.
	window = 16 << 20

	// overhead is what an entry counts for beside its text, so that short ones are bounded too.
	// It is about the size of the structs that hold one.
	overhead = 256
)

func (e *entry) size() int { return len(e.original) + overhead }

// ErrMissing is wrapped by the Err of a line that is not in an envelope.
var ErrMissing = errors.New("this line has no envelope")

// An Unwrapper reads one file at a time.
type Unwrapper struct {
	Kind
	Codec *core.Codec             // reads an entry, in one of the Kind's formats
	Check func(line string) error // may refuse an entry that Codec has read
	run
}

// A run is the state of one pass over a file.
type run struct {
	rules   records.Rules
	queue   []*entry
	queued  int                    // the size of queue
	streams map[streamName]*joiner // those that wait for a further entry
	spacing spacing
	yield   func(records.Record) bool
	stopped bool   // yield has returned false
	current Origin // of the latest record
}

// Origin returns where the latest record is in the file. It returns nil for a line
// that has no envelope, whose text is its own, and if u is nil.
func (u *Unwrapper) Origin() Origin {
	if u == nil {
		return nil
	}
	return u.current
}

// Fields returns the envelope of the latest record's first line.
func (u *Unwrapper) Fields() any { return u.current[0][0].fields }

// Time returns the time on that envelope. If it has none, that is the zero time.
func (u *Unwrapper) Time() time.Time { return u.current[0][0].time }

// Years says how to settle the times of envelopes that give no year.
type Years struct {
	Start  *calendar.Start // nil to read each time alone
	Report func(before, now calendar.Notes)
}

// Cutter returns the [stream.Cutter] of the inner records. The workers that it is
// configured with decode the envelopes.
func (u *Unwrapper) Cutter(years Years) stream.Cutter {
	return func(r io.Reader, config stream.Config, yield func(records.Record) bool) error {
		// An envelope and its escapes make a line longer than the text in it.
		rules := records.Rules{Limit: config.Rules.Limit + window, Encoding: config.Rules.Encoding}
		d, err := stream.New(r, u.Codec, stream.SinkFunc[entry](u.entryOf), stream.Config{Rules: rules, Calendar: years.Start, Workers: config.Workers})
		if err != nil {
			return err
		}
		u.run = run{rules: config.Rules, yield: yield, streams: map[streamName]*joiner{}, spacing: spacing{}}
		defer func() { u.run = run{} }()
		return u.read(d, years.Report)
	}
}

func (u *Unwrapper) read(d *stream.Decoder, report func(before, now calendar.Notes)) (err error) {
	var next entry
	var said calendar.Notes
	d.Each(&next, func(readErr error) bool {
		if d.Notes() != said {
			report(said, d.Notes())
			said = d.Notes()
		}
		switch failure, isBad := readErr.(*stream.Failure); {
		case isBad:
			u.enqueue(u.stray(failure))
		case readErr != nil:
			err = readErr
		default:
			e := next
			e.number = d.Line()
			u.spacing.dropSpace(&e)
			u.enqueue(&e)
			u.join(&e)
		}
		u.release()
		return !u.stopped
	})
	for _, s := range u.streams {
		s.close(cmp.Or(err, io.EOF))
	}
	u.release()
	return err
}

// stray returns the entry for a line that is not in an envelope.
func (u *Unwrapper) stray(f *stream.Failure) *entry {
	err := f.Err
	if f.IsMismatch {
		err = fmt.Errorf(`%w of the kind %s: "tyre formats" shows one, under %s`, ErrMissing, u.Name, u.Formats[len(u.Formats)-1])
	}
	return &entry{number: f.Line, original: f.Input, records: []record{{Record: records.Record{Text: f.Input, Line: f.Line, Err: err}}}}
}

func (u *Unwrapper) enqueue(e *entry) {
	u.queue = append(u.queue, e)
	u.queued += e.size()
}

// join gives e to its stream.
func (u *Unwrapper) join(e *entry) {
	e.joiner = u.streams[e.stream]
	if e.joiner == nil {
		e.joiner = &joiner{rules: &u.rules, lines: records.NewLines(u.rules)}
		u.streams[e.stream] = e.joiner
	}
	e.joiner.add(e)
	u.forgetIfIdle(e)
}

func (u *Unwrapper) forgetIfIdle(e *entry) {
	if e.joiner.isIdle() {
		delete(u.streams, e.stream)
	}
}

// release delivers the records at the front of the queue. It stops at one that may
// go on, unless the queue is full.
func (u *Unwrapper) release() {
	for len(u.queue) > 0 {
		e := u.queue[0]
		if s := e.joiner; s.holds(e) {
			if hasRoom := u.queued <= window+min(s.size, s.maxSize()); hasRoom {
				return
			}
			s.giveUp()
			u.forgetIfIdle(e)
		}
		u.deliver(e)
		u.queue[0], u.queue = nil, u.queue[1:]
	}
}

// Overtake delivers every complete record, so that a quiet stream does not hold up
// the others in a pipe. The reader that the Cutter was given may call it.
func (u *Unwrapper) Overtake() {
	u.queue = slices.DeleteFunc(u.queue, u.deliver)
}

// deliver yields the complete records of e, and reports whether e leaves the queue.
func (u *Unwrapper) deliver(e *entry) (leaves bool) {
	for _, r := range e.records {
		u.current = r.origin
		u.stopped = u.stopped || !u.yield(r.Record)
	}
	e.records = nil
	if e.joiner.holds(e) {
		return false
	}
	u.queued -= e.size()
	return true
}

// Sample returns a [stream.Cutter] of the first n records, with those of each
// stream together, as they would be in a file of their own.
func (u *Unwrapper) Sample(n int) stream.Cutter {
	return func(r io.Reader, config stream.Config, yield func(records.Record) bool) error {
		var sample []records.Record
		opening := map[streamName]int{} // the first line of each stream
		rank := map[int]int{}           // the opening of the stream of each line
		err := u.Cutter(Years{})(r, config, func(r records.Record) bool {
			if u.current != nil {
				name := u.current[0][0].stream
				opening[name] = cmp.Or(opening[name], r.Line)
				rank[r.Line] = opening[name]
			}
			sample = append(sample, r)
			return len(sample) < n
		})
		slices.SortStableFunc(sample, func(a, b records.Record) int { return rank[a.Line] - rank[b.Line] })
		for _, r := range sample {
			if !yield(r) {
				break
			}
		}
		return err
	}
}
