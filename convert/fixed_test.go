package convert

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tyre/tyre/internal/testing/scale"
)

func randomStrftime(r *rand.Rand) string {
	parts := []string{
		pick(r, "%Y", "%y", ""), pick(r, "%m", "%-m", "%b", "%B"), pick(r, "%d", "%e", "%-d"), pick(r, "", "%a", "%A"),
		pick(r, "%H", "%k", "%I%p", "%l %P"), "%M", "%S" + pick(r, "", ".%f", ",%L", "%L", ".%-L", ".%N", ".%2N"), pick(r, "", "%z", "%:z", "%Z", "%Z%z"),
	}
	if r.IntN(3) == 0 {
		r.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	}
	return strings.Join(parts, pick(r, "", " ", "-", ":", "1"))
}

var moscow = location("Europe/Moscow") // MSK has been both +03 and +04

func randomZone(r *rand.Rand) *time.Location {
	return pick(r, time.UTC, time.UTC, berlin, moscow, time.FixedZone("GMT", 0), time.FixedZone("", (r.IntN(191)-95)*900))
}

// outcome spells all that a caller can tell about a time or its error.
func outcome(t time.Time, err error) string { return fmt.Sprint(t, t.Location(), err) }

// timeNoise is what mutate puts in a time.
const timeNoise = "0123569 .,:-+ZTaj\x80"

func TestFixedLayoutsAgreeWithTheScanner(t *testing.T) {
	r, built := seeded(), 0
	for range scale.Count(1500) {
		l, err := layoutOf(pick(r, randomLayout(r), randomStrftime(r), pick(r, usualTimes...).layout))
		if err != nil {
			continue
		}
		reference := time.Unix(pick(r, r.Int64N(4e9), r.Int64N(4e9), minUnix+r.Int64N(1e8)), 0)
		c := newTimeCodec(l, randomZone(r), reference)
		zones := []*time.Location{c.zone.loc, randomZone(r)}
		for range 60 {
			// Most times lie near the cutoff, where the year of a date without one changes.
			v := time.Unix(reference.Unix()+r.Int64N(pick[int64](r, 20, 20, 800)*secondsPerDay), r.Int64N(1000)*pick[int64](r, 0, 1, 1e6))
			text := string(l.format(nil, v.In(pick(r, zones...))))
			text = pick(r, text, mutate(r, text, timeNoise))
			year := pick(r, latestYear, latestYear, 2023, 2024)
			if got, want := outcome(c.parseInYear(text, year)), outcome(c.parseSlowly(text, year)); got != want {
				t.Fatalf("%q as %q in %v, year %d, reference %v:\ngot  %s\nwant %s", text, l.text, c.zone.loc, year, reference, got, want)
			}
			before := c.fixedCount()
			_, _ = c.parseInYear(text, year)
			if c.fixedCount() != before {
				t.Fatalf("%q as %q does not fit its own fixed layout", text, l.text)
			}
		}
		built += c.fixedCount()
	}
	if built < scale.Count(5000) {
		t.Errorf("only %d fixed layouts were tried", built)
	}
}

func (r *timeReader) fixedCount() (n int) {
	for i := range r.byLength {
		for fl := r.byLength[i].Load(); fl != nil; fl = fl.next {
			n++
		}
	}
	return n
}

func TestISO8601FixedLayoutsAgreeWithTheScanner(t *testing.T) {
	r := seeded()
	for range scale.Count(200) {
		layout := pick(r, "2006-01-02", "2006-1-2") + pick(r, "T", " ") +
			pick(r, "15:04:05", "15:04:05.000", "15:04:05,999999999", "15:04:05:25", "15:04", "150405.0", "1504") + pick(r, "", "Z07:00", "Z0700", "-07")
		used := iso8601Time(berlin)
		for range 30 {
			text := mutate(r, time.Unix(r.Int64N(4e9), r.Int64N(1e9)).In(randomZone(r)).Format(layout), timeNoise)
			if got, want := outcome(used.Parse(text)), outcome(iso8601Time(berlin).Parse(text)); got != want {
				t.Fatalf("%q:\ngot  %s\nwant %s", text, got, want)
			}
		}
	}
}

func TestYearOfEveryDateFollowsTheClock(t *testing.T) {
	c := newTimeCodec(newLayout(time.Stamp), time.UTC, time.Time{})
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			// The cutoff is a week ahead, and an hour keeps the clock from crossing it during the test.
			last := time.Now().UTC().Add(7*24*time.Hour - time.Hour).Truncate(time.Second)
			for days := range 365 {
				want := last.AddDate(0, 0, -days)
				if got, err := c.parse(want.Format(time.Stamp)); err != nil || !got.Equal(want) {
					t.Errorf("got %v, %v; want %v", got, err, want)
				}
			}
		}()
	}
	group.Wait()
}
