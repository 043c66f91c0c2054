package stream

import (
	"strings"

	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/codec/store"
	"github.com/tyre/tyre/internal/stream/calendar"
	"github.com/tyre/tyre/internal/stream/records"
	"github.com/tyre/tyre/vm"
)

// A worker is what one goroutine needs to decode records. It keeps its session
// from record to record, which saves a visit to the codec's pool for each.
type worker struct {
	d        *Decoder
	codec    *core.Codec
	calendar *calendar.Calendar // nil if each time is read alone
	local    LocalSink          // nil if records need the session

	session *core.Session
	collect func(result any, text string) error
	dirty   bool // user code has panicked, and left a part of a value in session
}

func (d *Decoder) newWorker() *worker {
	w := &worker{d: d, codec: d.codec}
	if start := d.config.Calendar; start != nil {
		w.calendar, w.codec = calendar.New(d.codec, *start)
	} else if d.codec.Store.Local() && !d.config.Tokens {
		w.local, _ = d.sink.(LocalSink)
	}
	return w
}

// A Parser sets result from the text of one record, or says why it cannot.
type Parser func(text string, result any) *Failure

// NewParser returns a Parser, for one goroutine, of records that have been cut already.
func NewParser(c *core.Codec, sink Sink) Parser {
	w := (&Decoder{codec: c, sink: sink}).newWorker()
	return func(text string, result any) *Failure { return w.decode(records.Record{Text: text}, nil, result) }
}

func (w *worker) acquire() *core.Session {
	if w.session == nil || w.dirty {
		w.session, w.dirty = w.codec.Acquire(), false
		w.collect = w.d.sink.Collector(w.session.Result)
	}
	return w.session
}

func (w *worker) release() {
	if !w.dirty {
		w.codec.Release(w.session)
	}
	w.session = nil
}

// decode sets result from r, or says why it cannot. For a token, the session
// must hold the match. Otherwise marks are that match, or empty if it is not known.
func (w *worker) decode(r records.Record, marks []vm.Mark, result any) *Failure {
	if r.Err != nil {
		return w.failure(r, nil, &store.Error{Offset: r.Offset(), Err: r.Err})
	}
	if w.local != nil && w.local.DecodeLocal(result, r.Text) {
		return nil
	}
	session := w.acquire()
	if !w.match(r.Text, marks) {
		session.Trim()
		return w.failure(r, w.d.codec, nil)
	}
	w.dirty = true
	cause := w.build(r.Text)
	var refusal error
	if cause == nil {
		refusal = w.collect(result, r.Text)
	}
	w.dirty = false
	session.Trim()

	switch {
	case cause != nil:
		return w.failure(r, w.d.codec, cause)
	case refusal != nil:
		return w.failure(r, nil, &store.Error{Err: refusal})
	}
	return nil
}

func (w *worker) failure(r records.Record, codec *core.Codec, cause *store.Error) *Failure {
	if w.d.config.Rules.Borrow {
		r.Text = strings.Clone(r.Text)
	}
	f := NewFailure(codec, r.Text, cause)
	return &f
}

// match leaves the match of text in the session, if there is one.
func (w *worker) match(text string, marks []vm.Mark) bool {
	switch {
	case w.d.config.Tokens:
	case len(marks) > 0:
		w.session.Marks = append(w.session.Marks[:0], marks...)
	default:
		return w.session.Run(text, 0, vm.Goal{})
	}
	return true
}

// build makes the session's value from its match, under the calendar if there is one.
func (w *worker) build(text string) *store.Error {
	if w.calendar == nil {
		return w.session.Build(text)
	}
	w.calendar.Begin(w.session.Marks)
	cause := w.session.Build(text)
	if !w.calendar.Revise() {
		return cause
	}
	w.session.Result.SetZero()
	return w.session.Build(text)
}
