package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// maxWindow is the most memory that zstd data may ask for. It is the limit of
// the zstd command, whose levels 1 to 19 need 8 MiB at most.
const maxWindow = 128 << 20

const gzipMagic = "\x1f\x8b"

// compression returns "gzip", "zstd" or "", going by the first bytes of in.
func compression(in *bufio.Reader) string {
	switch {
	case begins(in, gzipMagic, 0):
		return "gzip"
	case begins(in, "\x28\xb5\x2f\xfd", 0), begins(in, "\x50\x2a\x4d\x18", 0x0f): // a frame, or one to be skipped
		return "zstd"
	}
	return ""
}

// decompress returns the text in in.
func decompress(in *bufio.Reader) (io.ReadCloser, error) {
	switch compression(in) {
	case "gzip":
		return &explained{io.NopCloser(&members{in: in}), "gzip"}, nil
	case "zstd":
		z, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
		if err != nil {
			return nil, err
		}
		return &explained{z.IOReadCloser(), "zstd"}, nil
	}
	return io.NopCloser(in), nil
}

// begins reports whether in begins with magic, apart from the bits of the first
// byte that are free. It waits for a byte only while those before it agree.
func begins(in *bufio.Reader, magic string, free byte) bool {
	for i := range len(magic) {
		if head, _ := in.Peek(i + 1); len(head) <= i || head[i]&^free != magic[i] {
			return false
		}
		free = 0
	}
	return true
}

// members reads a series of gzip members. A gzip.Reader that does so by itself
// holds back the end of one member until the next has begun.
type members struct {
	in     *bufio.Reader
	z      gzip.Reader
	within bool
}

func (m *members) Read(p []byte) (int, error) {
	if !m.within {
		if err := m.seek(); err != nil {
			return 0, err
		}
		switch err := m.z.Reset(m.in); {
		case err == io.EOF: // seek has seen the header begin, so it is cut within its name or comment
			return 0, io.ErrUnexpectedEOF
		case err != nil:
			return 0, err
		}
		m.z.Multistream(false)
	}
	n, err := m.z.Read(p)
	m.within = err != io.EOF
	if !m.within {
		err = nil
	}
	return n, err
}

var errTrailingData = errors.New("the gzip data is whole, but something else follows it, which was not read: put that in a file of its own")

// seek goes to the next member, past the NULs that fill up a block of a tape or an archive.
func (m *members) seek() error {
	for {
		switch next, err := m.in.Peek(1); {
		case err != nil:
			return err
		case next[0] == gzipMagic[0]:
			return nil
		case next[0] != 0:
			return errTrailingData
		}
		m.in.Discard(1)
	}
}

// explained gives the errors of a decompressor their cause and remedy.
type explained struct {
	io.ReadCloser
	method string
}

func (e *explained) Read(p []byte) (int, error) {
	n, err := e.ReadCloser.Read(p)
	switch {
	case err == nil || err == io.EOF || err == errTrailingData || errors.As(err, new(*fs.PathError)):
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = fmt.Errorf("the %s data ends too soon: the file is cut short, or is still being written", e.method)
	case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		err = fmt.Errorf("the zstd data needs more than %d MiB of memory: pipe it through zstd -dc --long=31", maxWindow>>20)
	default:
		err = fmt.Errorf("the %s data is damaged (%w): get a sound copy of the file", e.method, err)
	}
	return n, err
}
