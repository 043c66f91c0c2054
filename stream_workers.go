package tyre

import (
	"io"
	"reflect"
	"runtime"
	"slices"
	"sync"

	"github.com/tyre/tyre/internal/records"
)

// This file spreads a Decoder's work over goroutines. The caller's goroutine
// reads a block and cuts it into batches. Workers split those into records and
// decode them, and so does the caller when the next batch is not ready.
//
// A Read cannot be called off, so a goroutine that read ahead could outlive the
// loop, and race with whoever closes the reader. Hence the caller does all the
// reading, and if a Read might wait, only when it has nothing left to deliver.

const (
	batchLines = 256      // enough that handing over a batch costs nothing beside decoding it
	minBatch   = 2 << 10  // in bytes; less is not worth waking a worker for
	maxBatch   = 64 << 10 // in bytes
	maxResults = 8 * batchLines

	batchesPerWorker = 4 // so that none runs dry while the caller reads or delivers
	readPerWorker    = batchesPerWorker * maxBatch
	maxParallelRead  = 4 << 20
)

// A crew is the batches of a Decoder, which outlast the goroutines of one loop.
type crew struct {
	d      *decoding
	atHand bool // reading never waits

	uncut     []byte   // the rest of the latest block
	queue     []*batch // in input order
	older     int      // how many of queue are from the block before the latest
	unclaimed chan *batch
	idle      []*batch
	batchSize int // in bytes; follows the length of lines
	share     int // the most of the latest block that one batch should have
}

// A batch is some lines, and the records that lie wholly within them.
type batch struct {
	text []byte
	done chan struct{} // gets one value when the fields below are set

	head    []byte // the lines that may belong to a record of an earlier batch
	results []outcome
	lines   records.Lines // has what follows the results
	abort   func()        // does what user code did instead of returning the last result

	stage     stage
	delivered int
}

// An outcome's lines count from the end of its batch's head.
type outcome struct {
	value any // points to a value that is zero except between decoding and delivery
	line  int
	err   error
}

type stage uint8

const (
	awaited stage = iota
	headFed
	delivering
)

func newCrew(d *decoding) *crew {
	d.blocks.Enlarge(min(d.config.workers*readPerWorker, maxParallelRead))
	return &crew{
		d: d, atHand: records.AtHand(d.reader), batchSize: minBatch,
		unclaimed: make(chan *batch, d.config.workers*batchesPerWorker),
	}
}

// hire starts the workers. The function that it returns waits for them to
// finish the batches that they have begun.
func (c *crew) hire() (dismiss func()) {
	var workers sync.WaitGroup
	stop := make(chan struct{})
	for range c.d.config.workers - 1 {
		workers.Add(1)
		go func() {
			defer workers.Done()
			c.workUntil(stop)
		}()
	}
	return func() {
		close(stop)
		workers.Wait()
	}
}

func (c *crew) workUntil(signal <-chan struct{}) {
	for {
		select {
		case <-signal:
			return
		default:
		}
		select {
		case <-signal:
			return
		case b := <-c.unclaimed:
			b.decode(c.d)
		}
	}
}

func (b *batch) decode(d *decoding) {
	returned := false
	defer func() {
		if value := recover(); value != nil {
			b.abort = func() { panic(value) }
		} else if !returned {
			b.abort = runtime.Goexit
		}
		b.done <- struct{}{}
	}()
	b.head = b.lines.Enter(b.text)
	for len(b.results) < maxResults {
		r, ok := b.lines.Next()
		if !ok {
			break
		}
		// Outcomes past the end are from earlier batches, and their values serve again.
		b.results = slices.Grow(b.results, 1)[:len(b.results)+1]
		o := &b.results[len(b.results)-1]
		if o.value == nil {
			o.value = reflect.New(d.codec.Type).Interface()
		}
		o.line = r.Line
		o.err = d.decodeRecord(r, o.value)
	}
	returned = true
}

func (c *crew) busy() bool { return len(c.queue) > 0 || len(c.uncut) > 0 }

func (c *crew) accept(block []byte) {
	c.uncut, c.older = block, len(c.queue)
	c.share = max(len(block)/(2*c.d.config.workers), minBatch)
}

// supply fills the queue.
func (c *crew) supply() {
	for len(c.queue) < cap(c.unclaimed) {
		if len(c.uncut) == 0 {
			if !c.atHand || c.older > 0 { // the next block overwrites the one before the latest
				return
			}
			block, err := c.d.blocks.Next()
			if err != nil { // it is repeated when the queue is empty
				return
			}
			c.accept(block)
		}
		var b *batch
		if last := len(c.idle) - 1; last >= 0 {
			b, c.idle = c.idle[last], c.idle[:last]
		} else {
			b = &batch{done: make(chan struct{}, 1), lines: c.d.blocks.Lines()}
		}
		b.text, c.uncut = records.CutBlock(c.uncut, min(c.batchSize, c.share))
		c.queue = append(c.queue, b)
		c.unclaimed <- b
	}
}

// step either delivers a record, or moves on in a way that may give the
// Decoder's own lines more to do. Those must have run out.
func (c *crew) step(v any, parallel bool) (delivered bool, err error) {
	d := c.d
	if parallel && (len(c.queue) == 0 || c.queue[0].stage == awaited) {
		c.supply()
	}
	if len(c.queue) == 0 {
		d.lines.Feed(c.uncut)
		c.uncut = nil
		return false, nil
	}
	switch b := c.queue[0]; {
	case b.stage == awaited:
		c.workUntil(b.done)
		b.stage = headFed
		d.lines.Feed(b.head)
	case len(b.head) == len(b.text):
		c.retire(b)
	case b.stage == headFed:
		b.stage = delivering
		if r, ok := d.lines.Flush(io.EOF); ok {
			d.line = r.Line
			return true, d.decodeRecord(r, v)
		}
	case b.delivered < len(b.results):
		return true, b.deliver(d, v)
	default:
		if n := b.lines.Count(); n > 0 {
			c.batchSize = max(min(len(b.text)/n, maxBatch/batchLines)*batchLines, minBatch)
		}
		d.lines.Adopt(&b.lines)
		c.retire(b)
	}
	return false, nil
}

func (b *batch) deliver(d *decoding, v any) error {
	o := &b.results[b.delivered]
	d.line = d.lines.Count() + o.line
	if b.delivered++; b.abort != nil && b.delivered == len(b.results) {
		b.abort()
	}
	err := o.err
	if err != nil {
		err.(*DecodeError).Line, o.err = d.line, nil
	} else {
		d.handOver(v, o.value)
	}
	return err
}

func (c *crew) retire(b *batch) {
	*b = batch{done: b.done, results: b.results[:0], lines: b.lines}
	c.queue, c.idle = slices.Delete(c.queue, 0, 1), append(c.idle, b)
	c.older = max(c.older-1, 0)
}
