// Package input reads a file or a pipe that may be compressed, and can look at
// its beginning before it is read.
package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"time"
)

// A Source is the decompressed text of a file.
//
// A goroutine of its own reads the file. That lets a wait for a slow pipe time
// out or be canceled, and decompression run beside decoding. A plain file on disk
// needs neither, and is read straight into the caller's buffer.
type Source struct {
	ctx      context.Context
	file     *os.File
	size     int64
	consumed atomic.Int64

	direct  io.Reader // the text, if there is no goroutine
	chunks  chan chunk
	spare   chan []byte // buffers that have been read
	current []byte      // the buffer that unread lies in, if it is to go back to spare
	padding int64       // NULs that Peek has passed, which come before unread
	unread  []byte
	err     error // what follows unread

	// See WhenSlow.
	onSlow           func()
	patience, waited time.Duration
}

type chunk struct {
	data []byte
	err  error
}

const (
	// chunkSize is the most text in one block of zstd, and twice what a pipe holds on Linux.
	chunkSize = 128 << 10

	// compressedRead is less than a decoder asks for, so its reads bypass the buffer.
	compressedRead = 16 << 10

	// chunksInFlight is one being filled, one being read and two to even out their pace.
	chunksInFlight = 4
)

// Open starts reading file, and goes on until ctx is done.
func Open(ctx context.Context, file *os.File) *Source {
	s := &Source{ctx: ctx, file: file, size: -1, chunks: make(chan chunk, chunksInFlight), spare: make(chan []byte, chunksInFlight)}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		s.size = info.Size()
	}
	raw := bufio.NewReaderSize(&counter{r: file, total: &s.consumed}, compressedRead)
	// The regular files that can make a reader wait, such as /proc/kmsg, have no size.
	if s.size > 0 && compression(raw) == "" {
		s.direct = raw
		return s
	}
	for range chunksInFlight {
		s.spare <- nil // made when first needed
	}
	go s.pump(raw)
	return s
}

// Of returns a Source of text that is at hand. Its Stat fails.
func Of(text string) *Source { return &Source{size: int64(len(text)), direct: strings.NewReader(text)} }

// IsStream reports whether the input is a pipe or the like, whose text may come slowly.
func (s *Source) IsStream() bool { return s.size < 0 }

// Stat describes the file. It tells a decoder whether reading ahead could wait.
func (s *Source) Stat() (os.FileInfo, error) { return s.file.Stat() }

// Progress returns how many bytes of the file have been read, and its size,
// which is negative for a stream. Any goroutine may call it.
func (s *Source) Progress() (done, size int64) { return s.consumed.Load(), s.size }

// A counter counts the bytes that it reads. It repeats its first error, which
// a look at the magic bytes may take, and a terminal would give only once.
type counter struct {
	r     io.Reader
	total *atomic.Int64
	err   error
}

func (c *counter) Read(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.r.Read(p)
		c.total.Add(int64(n))
	}
	return n, c.err
}

// pump never waits to send, because chunks has room for every buffer.
func (s *Source) pump(raw *bufio.Reader) {
	r, err := decompress(raw)
	if err != nil {
		s.chunks <- chunk{err: err}
		return
	}
	defer r.Close()
	for err == nil {
		select {
		case <-s.ctx.Done():
			return
		case buf := <-s.spare:
			if buf == nil {
				buf = make([]byte, chunkSize)
			}
			var n int
			n, err = r.Read(buf[:cap(buf)])
			s.chunks <- chunk{buf[:n], err}
		}
	}
}

// receive returns the next chunk, or false if timeout comes first.
func (s *Source) receive(timeout <-chan time.Time) (chunk, bool) {
	if s.direct != nil {
		buf := make([]byte, chunkSize)
		n, err := s.direct.Read(buf)
		return chunk{buf[:n], err}, true
	}
	select {
	case c := <-s.chunks:
		return c, true
	case <-s.ctx.Done():
		return chunk{err: context.Cause(s.ctx)}, true
	case <-timeout:
		return chunk{}, false
	}
}

// WhenSlow has Read call f each time that its waits for a stream add up to patience.
func (s *Source) WhenSlow(patience time.Duration, f func()) {
	if s.IsStream() {
		s.onSlow, s.patience = f, patience
	}
}

// await returns the next chunk, however long that takes.
func (s *Source) await() chunk {
	for s.onSlow != nil {
		start := time.Now()
		if c, ok := s.receive(time.After(s.patience - s.waited)); ok {
			s.waited += time.Since(start)
			return c
		}
		s.waited = 0
		s.onSlow()
	}
	c, _ := s.receive(nil)
	return c
}

func (s *Source) Read(p []byte) (int, error) {
	if s.padding > 0 {
		n, err := s.Padding().Read(p)
		s.padding -= int64(n)
		return n, err
	}
	for len(s.unread) == 0 {
		if s.err != nil {
			return 0, s.err
		}
		if s.direct != nil {
			return s.direct.Read(p)
		}
		if s.current != nil {
			s.spare <- s.current
		}
		c := s.await()
		s.current, s.unread, s.err = c.data, c.data, c.err
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

// ErrMore says that the input goes on after what Peek returned.
var ErrMore = errors.New("the input goes on")

// Peek returns the beginning of the input after its Padding, and what follows:
// ErrMore, io.EOF or a read error. It waits for more than it returned last time,
// and then until it has size bytes, or for a stream, until patience runs out. It
// must not be called after Read.
func (s *Source) Peek(size int, patience time.Duration) ([]byte, error) {
	var timeout <-chan time.Time
	for had := len(s.unread); s.err == nil && (len(s.unread) < size || len(s.unread) == had); {
		c, ok := s.receive(timeout)
		if !ok {
			break
		}
		text := c.data
		if len(s.unread) == 0 {
			text = bytes.TrimLeft(text, "\x00")
			s.padding += int64(len(c.data) - len(text))
		}
		s.unread, s.err = append(s.unread, text...), c.err
		if s.err == nil && s.direct == nil {
			s.spare <- c.data
		}
		if timeout == nil && s.IsStream() && len(s.unread) > had {
			timeout = time.After(patience)
		}
	}
	if s.err == nil {
		return s.unread, ErrMore
	}
	return s.unread, s.err
}

// Head is like Peek, but is content with what an earlier call has returned.
func (s *Source) Head(size int, patience time.Duration) ([]byte, error) {
	if len(s.unread) > 0 && s.err == nil {
		return s.unread, ErrMore
	}
	return s.Peek(size, patience)
}

// Padding returns the NULs that Peek found at the start of the input. It only
// counts them, because a log that was truncated under its writer has gigabytes.
func (s *Source) Padding() io.Reader { return io.LimitReader(zeros{}, s.padding) }

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}
