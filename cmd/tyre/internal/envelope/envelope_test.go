package envelope

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/records"
	"github.com/tyre/tyre/internal/testing/scale"
)

func codecOf[T any](f *tyre.Format[T]) *core.Codec { return (*core.Handle[T])(f).Codec() }

// cut gives yield the records within the entries of type T. One opens at each line that begins with a digit.
func cut[T any](t *testing.T, r io.Reader, limit int, yield func(records.Record)) error {
	t.Helper()
	inner := codecOf(tyre.Must(tyre.Literal[string](`\d.*`)))
	joining, err := records.NewJoining(inner.Value.Body, inner.Program)
	if err != nil {
		t.Fatal(err)
	}
	u := &Unwrapper{Kind: Kinds[0], Codec: codecOf(tyre.Must(tyre.Compile[T]())), Check: func(string) error { return nil }}
	config := stream.Config{Rules: records.Rules{Limit: limit, Joining: joining}, Workers: 1}
	return u.Cutter(Years{})(r, config, func(r records.Record) bool {
		yield(r)
		return true
	})
}

func TestMemoryIsBoundedWithManyStreams(t *testing.T) {
	const bound = 5 * window
	streams := max(scale.Count(1_000_000), 3*window/overhead) // enough to fill the queue three times
	r, w := io.Pipe()
	go func() {
		var block []byte
		for i := 1; i <= streams; i++ {
			block = fmt.Appendf(block, "<14>1 - h%d a - - - 1\n", i)
			if i%1000 == 0 || i == streams {
				w.Write(block)
				block = block[:0]
			}
		}
		w.Close()
	}()
	count := 0
	var first uint64 // the heap at the first record, when the queue is already full
	err := cut[formats.Syslog5424](t, r, window, func(r records.Record) {
		count++
		if r.Line != count || r.Text != "1" || r.Err != nil {
			t.Fatalf("record %d is %+v", count, r)
		}
		if count%(streams/4) == 1 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			first = cmp.Or(first, stats.HeapAlloc)
			if stats.HeapAlloc > min(bound, first+window) {
				t.Fatalf("the heap has %d MiB at record %d, and had %d at the first", stats.HeapAlloc>>20, count, first>>20)
			}
		}
	})
	if err != nil || count != streams {
		t.Errorf("%d records, error %v", count, err)
	}
}

func TestWhatOutlastsTheWindowIsReported(t *testing.T) {
	const stamp = "2024-03-05T10:00:00Z "
	megabyte := strings.Repeat("x", 1<<20)
	others := func(n int) string { return strings.Repeat(stamp+"stdout F 0"+megabyte+"\n", n) }
	for name, test := range map[string]struct {
		first, between, last string
		want                 []string // the records of stderr
	}{
		"a line within it":   {"P 1 a", others(15), "F b", []string{"1 ab"}},
		"a record within it": {"F 1 a", others(15), "F b", []string{"1 a\nb"}},
		"a line beyond it":   {"P 1 a", others(17), "F 2 b", []string{errFarApart.Error(), errFarApart.Error()}},
		"a record beyond it": {"F 1 a", others(17), "F b", []string{"1 a", "b"}}, // the format then refuses b
		"an endless line":    {"P 1 a", strings.Repeat(stamp+"stderr P "+megabyte+"\n", 40), "F 2 b", []string{errTooLong.Error(), errTooLong.Error()}},
		"an endless record":  {"F 1 a", strings.Repeat(stamp+"stderr F "+megabyte+"\n", 32), "F 2 b", []string{errTooLong.Error(), "2 b"}},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			file := stamp + "stderr " + test.first + "\n" + test.between + stamp + "stderr " + test.last + "\n"
			err := cut[formats.CRI](t, strings.NewReader(file), 2<<20, func(r records.Record) {
				if r.Err != nil {
					got = append(got, r.Err.Error())
				} else if r.Text[0] != '0' {
					got = append(got, r.Text)
				}
			})
			if err != nil || !slices.Equal(got, test.want) {
				t.Errorf("got %.200q and error %v, want %q", got, err, test.want)
			}
		})
	}
}

func TestAReadErrorLeavesNoRecordLookingComplete(t *testing.T) {
	broken := errors.New("broken")
	r := io.MultiReader(strings.NewReader("2024-03-05T10:00:00Z stdout F 1 a\n2024-03-05T10:00:00Z stdout P b\n"), iotest.ErrReader(broken))
	var refused []string
	err := cut[formats.CRI](t, r, window, func(r records.Record) {
		if r.Err != nil {
			refused = append(refused, r.Text)
		}
	})
	if err != broken || !slices.Equal(refused, []string{"1 a", "b"}) {
		t.Errorf("refused %q, error %v", refused, err)
	}
}
