package convert_test

import (
	"errors"
	"math"
	"strconv"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/convert"
)

func TestClock(t *testing.T) {
	c, _ := convert.Duration("clock")
	hole := tyre.Must(tyre.Literal[time.Duration](`{:clock}`))
	for _, x := range []struct {
		text, written string
		want          time.Duration
	}{
		{"1:02:03", "1:02:03", time.Hour + 2*time.Minute + 3*time.Second},
		{"2:03", "0:02:03", 123 * time.Second},
		{"125:07", "2:05:07", 125*time.Minute + 7*time.Second},
		{"100:00:00", "100:00:00", 100 * time.Hour},
		{"00:00:01,500", "0:00:01.5", 1500 * time.Millisecond},
		{"-0:00.0000000019", "-0:00:00.000000001", -1},
		{"2562047:47:16.854775807", "2562047:47:16.854775807", math.MaxInt64},
		{"-2562047:47:16.854775808", "-2562047:47:16.854775808", math.MinInt64},
	} {
		got, err := hole.Parse(x.text)
		if written, _ := hole.Marshal(x.want); got != x.want || err != nil || written != x.written {
			t.Errorf("%s gave %v, %v, and is written as %s", x.text, got, err, written)
		}
	}
	for _, text := range []string{"", "1", "1:2", "1:60", "1:60:00", ":10", "1:02:03:04", "1:02.", "1:02.5x", "1.5:02", "1:023"} {
		if got, err := c.Parse(text); !errors.Is(err, strconv.ErrSyntax) || hole.Match(text) {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"2562047:47:16.854775808", "99999999999999999999:00"} {
		if got, err := c.Parse(text); !errors.Is(err, strconv.ErrRange) {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
}

func TestTruncatedSize(t *testing.T) {
	sizes := tyre.Must(tyre.Literal[uint32](`{:size:truncated}`))
	for text, want := range map[string]uint32{"0": 0, "1.1K": 1126, "1.1G": 1181116006, "1.5 MB": 1500000, "2.9": 2} {
		got, err := sizes.Parse(text)
		written, _ := sizes.Marshal(got)
		if again, _ := sizes.Parse(written); got != want || err != nil || again != want {
			t.Errorf("%s gave %v, %v, and is written as %s", text, got, err, written)
		}
	}
	for text, want := range map[string]error{"4.1G": strconv.ErrRange, "10kb": strconv.ErrSyntax} {
		if got, err := sizes.Parse(text); !errors.Is(err, want) {
			t.Errorf("%s gave %v, %v", text, got, err)
		}
	}
}
