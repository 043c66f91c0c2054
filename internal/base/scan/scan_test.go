package scan

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tyre/tyre/internal/testing/scale"
)

// A class is a Set together with the plain facts to check it against.
type class struct {
	name          string
	table         [256]bool
	set           *Set
	stops, others []byte
}

func newClass(name string, isStop func(byte) bool) *class {
	c := &class{name: name}
	for b := range 256 {
		if c.table[b] = isStop(byte(b)); c.table[b] {
			c.stops = append(c.stops, byte(b))
		} else {
			c.others = append(c.others, byte(b))
		}
	}
	c.set = NewSet(&c.table)
	return c
}

func stopAt(chars string) *class {
	return newClass(fmt.Sprintf("stop at %q", chars), func(b byte) bool { return strings.IndexByte(chars, b) >= 0 })
}

func runOf(chars string) *class {
	return newClass(fmt.Sprintf("run of %q", chars), func(b byte) bool { return strings.IndexByte(chars, b) < 0 })
}

var (
	space    = stopAt(" \t\n\f\r")
	quote    = stopAt(`"\`)
	newline  = stopAt("\n")
	nonDigit = runOf("0123456789")
	nonWord  = runOf("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")

	// Between them these take every path of both implementations.
	classes = []*class{space, quote, newline, nonDigit, nonWord, stopAt(""), runOf(""), stopAt("\x00 \x7f"), stopAt(",;<=L")}
)

// fill writes random bytes to text, about one in every of them a stop.
func (c *class) fill(r *rand.Rand, text []byte, every int) {
	for i := range text {
		pool := c.others
		if len(pool) == 0 || len(c.stops) > 0 && r.IntN(every) == 0 {
			pool = c.stops
		}
		text[i] = pool[r.IntN(len(pool))]
	}
}

// check compares both implementations with the definition, from every position.
func (c *class) check(t *testing.T, text string) {
	t.Helper()
	want := len(text)
	for from := len(text); from >= 0; from-- {
		if from < len(text) && c.table[text[from]] {
			want = from
		}
		got, portable := c.set.Index(text, from), indexPortable(c.set, text, from)
		if got != want || portable != want {
			t.Fatalf("%s: Index(%q, %d) = %d, portable %d, want %d", c.name, text, from, got, portable, want)
		}
	}
}

const (
	maxLength = 200
	never     = 1 << 30
)

func TestEveryLengthAndAlignment(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	buf := make([]byte, 64+maxLength)
	for _, c := range classes {
		for _, every := range []int{3, 40, never} {
			c.fill(r, buf, every)
			text := string(buf)
			for _, start := range scale.Indexes(64) {
				for n := range maxLength + 1 {
					c.check(t, text[start:start+n])
				}
			}
		}
	}
}

func TestLoneStopAtEveryPosition(t *testing.T) {
	for _, c := range []*class{space, quote, newline, nonDigit, nonWord} {
		run := strings.Repeat("7", 100)
		for n := range len(run) {
			for i := range n {
				c.check(t, run[:i]+"\n"+run[i+1:n])
				c.check(t, run[:i]+`"`+run[i+1:n])
			}
		}
	}
}

func TestEveryPairOfMembers(t *testing.T) {
	var all [256]byte
	for i, b := range rand.New(rand.NewPCG(2, 2)).Perm(len(all)) {
		all[i] = byte(b)
	}
	for a := range byte(128) {
		for b := range a + 1 {
			pair := string([]byte{a, b})
			stopAt(pair).check(t, string(all[:]))
			runOf(pair).check(t, string(all[:]))
		}
	}
}

func TestRandomSets(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		members := make([]byte, r.IntN(2<<r.IntN(8)))
		for i := range members {
			members[i] = byte(r.IntN(32 << r.IntN(3)))
		}
		for _, c := range []*class{stopAt(string(members)), runOf(string(members))} {
			text := make([]byte, r.IntN(maxLength))
			c.fill(r, text, 1+r.IntN(60))
			c.check(t, string(text))
		}
	}
}

func panicValue(f func()) (v any) {
	defer func() { v = recover() }()
	f()
	return nil
}

func TestMixedHighBytesPanic(t *testing.T) {
	const want = "scan: the bytes 0x80 to 0xFF must be all stops or none"
	for b := 0x80; b <= 0xFF; b++ {
		var stop [256]bool
		stop[b] = true
		if got := panicValue(func() { NewSet(&stop) }); got != want {
			t.Errorf("NewSet of %#x alone: panic %v, want %q", b, got, want)
		}
	}
}

func TestFromOutOfRangePanics(t *testing.T) {
	for _, n := range []int{0, 8, 20, 100} {
		for _, from := range []int{-1, n + 1} {
			if panicValue(func() { space.set.Index(strings.Repeat("x", n), from) }) == nil {
				t.Errorf("Index from %d in %d bytes did not panic", from, n)
			}
		}
	}
}

func TestNoAllocation(t *testing.T) {
	text := strings.Repeat("x", 100)
	for _, c := range classes {
		if n := testing.AllocsPerRun(10, func() { c.set.Index(text, 0) }); n != 0 {
			t.Errorf("%s: Index allocates %v times", c.name, n)
		}
	}
}

// BenchmarkIndex measures latency: each call starts where the last one ended,
// and there are too many random run lengths for the branch predictor to learn.
// Run it with -tags purego for the portable code.
func BenchmarkIndex(b *testing.B) {
	for _, bench := range []struct {
		name  string
		class *class
	}{{"space", space}, {"quote", quote}, {"newline", newline}, {"nonDigit", nonDigit}, {"nonWord", nonWord}} {
		for _, run := range []struct{ min, max int }{{0, 3}, {5, 15}, {30, 150}} {
			b.Run(fmt.Sprintf("%s/%d-%d", bench.name, run.min, run.max), func(b *testing.B) {
				r := rand.New(rand.NewPCG(4, 4))
				var fields strings.Builder
				for range 1 << 16 {
					fields.WriteString(strings.Repeat("7", run.min+r.IntN(run.max-run.min+1)))
					fields.WriteByte(bench.class.stops[0])
				}
				set, text, at := bench.class.set, fields.String(), 0
				b.ResetTimer()
				for range b.N {
					if at = set.Index(text, at) + 1; at >= len(text) {
						at = 0
					}
				}
			})
		}
	}
}
