package stream

import (
	"io"
	"slices"
	"sync"

	"github.com/tyre/tyre/internal/stream/records"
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
	maxBatch   = 64 << 10 // in bytes; it holds batchLines of the usual length

	batchesPerWorker = 4 // so that none runs dry while the caller reads or delivers
	readPerWorker    = batchesPerWorker * maxBatch
	maxParallelRead  = 4 << 20 // enough for 16 workers; more would only cost memory
)

// A pool is the workers and batches of a Decoder. They outlast the goroutines,
// which run while a call of Each does.
type pool struct {
	d       *Decoder
	atHand  bool      // reading never waits
	workers []*worker // the first is the caller's; each is made for its first batch

	loops   int // the calls of Each in progress: one may be in the body of another
	running sync.WaitGroup
	stopped chan struct{}

	uncut     []byte   // the rest of the latest block
	queue     []*batch // in input order
	older     int      // how many of queue are from the block before the latest
	unclaimed chan *batch
	idle      []*batch
	batchSize int // in bytes; follows the length of lines
	share     int // the most of the latest block that one batch should have
}

func newPool(d *Decoder) *pool {
	n := d.config.Workers
	d.blocks.Enlarge(min(n*readPerWorker, maxParallelRead))
	return &pool{
		d: d, atHand: records.AtHand(d.reader), workers: make([]*worker, n),
		batchSize: minBatch, unclaimed: make(chan *batch, n*batchesPerWorker),
	}
}

// start starts the goroutines, unless another loop has.
func (p *pool) start() {
	p.loops++
	if p.loops > 1 {
		return
	}
	p.stopped = make(chan struct{})
	for i := 1; i < len(p.workers); i++ {
		p.running.Add(1)
		go func() {
			defer p.running.Done()
			p.workUntil(i, p.stopped)
		}()
	}
}

// stop ends a loop. The last waits for the goroutines to finish the batches
// that they have begun.
func (p *pool) stop() {
	p.loops--
	if p.loops == 0 {
		close(p.stopped)
		p.running.Wait()
	}
}

// workUntil has worker i decode batches until the signal comes.
func (p *pool) workUntil(i int, signal <-chan struct{}) {
	for {
		select {
		case <-signal: // it has priority over a batch
			return
		default:
		}
		select {
		case <-signal:
			return
		case b := <-p.unclaimed:
			if p.workers[i] == nil {
				p.workers[i] = p.d.newWorker()
			}
			b.decode(p.workers[i])
		}
	}
}

// busy reports whether the pool has input that has not been delivered.
func (p *pool) busy() bool { return len(p.queue) > 0 || len(p.uncut) > 0 }

// accept takes the next block, once the latest has been cut up.
func (p *pool) accept(block []byte) {
	p.uncut, p.older = block, len(p.queue)
	p.share = max(len(block)/(2*len(p.workers)), minBatch)
}

// fillQueue gives the workers as many batches as it can without waiting for input.
func (p *pool) fillQueue() {
	for len(p.queue) < cap(p.unclaimed) {
		if len(p.uncut) == 0 {
			if !p.atHand || p.older > 0 { // the next block overwrites the one before the latest
				return
			}
			block, err := p.d.blocks.Next()
			if err != nil { // it is repeated when the queue is empty
				return
			}
			p.accept(block)
		}
		b := p.emptyBatch()
		b.text, p.uncut = records.CutBlock(p.uncut, min(p.batchSize, p.share))
		if calendar := p.d.own.calendar; calendar != nil {
			b.calendar.Set(&calendar.State)
		}
		p.queue = append(p.queue, b)
		p.unclaimed <- b
	}
}

func (p *pool) emptyBatch() *batch {
	last := len(p.idle) - 1
	if last < 0 {
		return &batch{done: make(chan struct{}, 1), lines: p.d.newLines()}
	}
	b := p.idle[last]
	p.idle = p.idle[:last]
	return b
}

// step either delivers a record, or moves on in a way that may give the
// Decoder's own lines more to do. Those must have run out.
func (p *pool) step(result any, parallel bool) (delivered bool, err error) {
	d := p.d
	if parallel && (len(p.queue) == 0 || p.queue[0].stage == awaited) {
		p.fillQueue()
	}
	if len(p.queue) == 0 {
		d.lines.Feed(p.uncut)
		p.uncut = nil
		return false, nil
	}
	switch b := p.queue[0]; {
	case b.stage == awaited:
		p.workUntil(0, b.done)
		b.stage = headFed
		d.lines.Feed(b.head)
	case len(b.head) == len(b.text): // no record opens in it
		p.retire(b)
	case b.stage == headFed: // so the record before the batch's first is complete
		b.stage = delivering
		if r, ok := d.lines.Flush(io.EOF); ok {
			return true, d.decode(r, result)
		}
	case b.delivered < len(b.outcomes):
		return true, b.deliver(d, result)
	default:
		if n := b.lines.Count(); n > 0 {
			p.batchSize = max(min(len(b.text)/n, maxBatch/batchLines)*batchLines, minBatch)
		}
		d.lines.Adopt(&b.lines)
		p.retire(b)
	}
	return false, nil
}

// retire takes the first batch off the queue, and keeps its memory.
func (p *pool) retire(b *batch) {
	*b = batch{done: b.done, outcomes: b.outcomes[:0], lines: b.lines, calendar: b.calendar}
	p.queue = slices.Delete(p.queue, 0, 1)
	p.idle = append(p.idle, b)
	p.older = max(p.older-1, 0)
}
