package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
)

func TestPeekedTextIsReadAgain(t *testing.T) {
	text := strings.Repeat("0123456789", chunkSize) // more than the buffers hold
	path := filepath.Join(t.TempDir(), "a.log")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	for size, wantNext := range map[int]error{1: ErrMore, 6 * chunkSize: ErrMore, len(text) + 1: io.EOF} {
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		s := Open(t.Context(), file)
		if head, next := s.Peek(size, 0); next != wantNext || len(head) < min(size, len(text)) || !strings.HasPrefix(text, string(head)) {
			t.Errorf("Peek(%d) gave %d bytes and %v, want a prefix and %v", size, len(head), next, wantNext)
		}
		if all, err := io.ReadAll(s); string(all) != text || err != nil {
			t.Errorf("after Peek(%d), read %d bytes (%v), want the same %d", size, len(all), err, len(text))
		}
	}
}

func TestCancelEndsAWait(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := io.ReadAll(Open(ctx, r)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want %v", err, context.Canceled)
	}
}

func TestErrorWithinTheMagicIsKept(t *testing.T) {
	failsOnce := iotest.TimeoutReader(iotest.OneByteReader(strings.NewReader("(text)"))) // "(" may begin zstd
	r, err := decompress(bufio.NewReader(&counter{r: failsOnce, total: new(atomic.Int64)}))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(r); string(got) != "(" || err != iotest.ErrTimeout {
		t.Errorf("got %q and %v, want \"(\" and %v", got, err, iotest.ErrTimeout)
	}
}

func TestGzipCutAnywhereIsAnError(t *testing.T) {
	var member bytes.Buffer
	z := gzip.NewWriter(&member)
	z.Name, z.Comment, z.Extra = "access.log", "rotated", []byte("ab\x00\x00")
	if _, err := io.WriteString(z, "line\n"); err != nil || z.Close() != nil {
		t.Fatal(err)
	}
	both := bytes.Repeat(member.Bytes(), 2)
	for size := len(gzipMagic); size < len(both); size++ {
		r, err := decompress(bufio.NewReader(bytes.NewReader(both[:size])))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.ReadAll(r); (err == nil) != (size == member.Len()) {
			t.Errorf("cut at byte %d of two members of %d: got error %v", size, member.Len(), err)
		}
	}
}
