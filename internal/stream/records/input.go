package records

import (
	"errors"
	"io"
	"io/fs"
)

// An input is the bytes that have been read from a stream, as UTF-8, and not
// yet dropped.
type input struct {
	validator
	src      io.Reader
	buf      []byte
	err      error // what ended the stream, after all of buf
	declared bool  // a byte order mark or the caller named the encoding

	// Reads start small, so that a short stream costs little, and grow to
	// maxRead for as long as the reader fills them.
	readSize, maxRead int
}

const (
	firstRead = 4 << 10  // as in bufio
	usualRead = 64 << 10 // what a pipe holds on Linux; a read costs little beside so many lines
)

// open reads no more of r than it takes to tell its encoding. If impatient is set, it
// does not wait for the rest of a signature that starts like text: "P" may be a whole
// token, and not the start of a zip file's "PK".
func open(r io.Reader, rules Rules, impatient bool) input {
	in := input{validator: validator{limit: rules.Limit, borrow: rules.Borrow && rules.Joining == nil}, readSize: firstRead, maxRead: usualRead}
	in.err = in.sniff(&strictReader{r: r}, rules.Encoding, impatient)
	if in.err == nil && rules.StripColors {
		in.src = transformed(in.src, colorStripper{})
	}
	return in
}

// fill appends the result of one read to buf, or sets err.
func (in *input) fill() {
	if free := cap(in.buf) - len(in.buf); free < in.readSize/2 {
		// Doubling stops at the limit, past which buf only has to take one read.
		size := max(min(2*len(in.buf), in.limit), len(in.buf)) + in.readSize
		in.buf = append(make([]byte, 0, size), in.buf...)
	}
	space := in.buf[len(in.buf):min(cap(in.buf), len(in.buf)+in.readSize)]
	n, err := in.src.Read(space)
	in.buf = in.buf[:len(in.buf)+n]
	if n == 0 {
		in.err = err
	} else if n == len(space) {
		in.readSize = min(4*in.readSize, in.maxRead)
	}
}

// reuse returns a buffer that holds just text, which may lie within old. The buffer is
// old itself, unless a huge record has left that several times larger than is needed.
func (in *input) reuse(old, text []byte) []byte {
	if cap(old) > 4*(in.maxRead+len(text)) {
		old = nil
	}
	return append(old[:0], text...)
}

// A strictReader returns bytes or an error, never both and never neither, whatever r
// does. After an error it repeats that, and leaves r alone.
type strictReader struct {
	head []byte // was read from r already, and is returned first
	r    io.Reader
	err  error
}

// maxEmptyReads is how often in a row a reader may return nothing, as in bufio.
const maxEmptyReads = 100

var errBadCount = errors.New("tyre: the reader returned an impossible number of bytes")

func (s *strictReader) Read(p []byte) (n int, err error) {
	if len(s.head) > 0 {
		n = copy(p, s.head)
		s.head = s.head[n:]
		return n, nil
	}
	for empty := 0; s.err == nil; empty++ {
		n, s.err = s.r.Read(p)
		switch {
		case n < 0 || n > len(p):
			s.err = errBadCount
		case n > 0:
			return n, nil
		case s.err == nil && empty == maxEmptyReads:
			s.err = io.ErrNoProgress
		}
	}
	return 0, s.err
}

// AtHand reports whether r's bytes are all there, in a file or in memory, so
// that reading it never waits for a writer.
func AtHand(r io.Reader) bool {
	switch r := r.(type) {
	case interface{ Stat() (fs.FileInfo, error) }:
		// The regular files that do wait, such as /proc/kmsg, have no size.
		info, err := r.Stat()
		return err == nil && info.Mode().IsRegular() && info.Size() > 0
	case interface {
		io.ReaderAt
		Size() int64
	}:
		return true
	}
	return false
}
