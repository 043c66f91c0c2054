package tyre_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/rx"
)

// forSeeds runs check with the seeds from 0, of which a full run has n.
func forSeeds(t *testing.T, n int, check func(t *testing.T, random *rand.Rand)) {
	for seed := range scale.Count(n) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { check(t, rand.New(rand.NewPCG(uint64(seed), 18))) })
	}
}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// timesIn returns the times within v. Those of a map are in the order of its keys.
func timesIn(v reflect.Value) (times []time.Time) {
	timeType := reflect.TypeFor[time.Time]()
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return timesIn(v.Elem())
	case reflect.Struct:
		if v.CanConvert(timeType) {
			return []time.Time{v.Convert(timeType).Interface().(time.Time)}
		}
		for i := range v.NumField() {
			times = append(times, timesIn(v.Field(i))...)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			times = append(times, timesIn(v.Index(i))...)
		}
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		for _, key := range keys {
			times = append(times, timesIn(v.MapIndex(key))...)
		}
	}
	return times
}

// A timeShape is one way to read `a=TIME b=TIME`, with a layout for each T in its pattern.
type timeShape struct {
	name    string
	compile func(layout, end string, opts []tyre.Option) (*tyre.Format[any], error)
}

func shapeOf[V any](name, pattern string) timeShape {
	return timeShape{name, func(layout, end string, opts []tyre.Option) (*tyre.Format[any], error) {
		f, err := tyre.Literal[V](strings.ReplaceAll(pattern, ":T}", ":"+layout+"}")+end, opts...)
		if err != nil {
			return nil, err
		}
		return f.Any(), nil
	}}
}

type (
	timed       struct{ Time time.Time } // gets its format from Use
	wrappedTime struct{ At time.Time }   // likewise, through rx.Map
	ownTime     time.Time
	timePair    struct{ A, B time.Time }

	unorderedTimes struct {
		tyre.AnyOrder `tyre:" "`
		A             timed `tyre:"a={}"`
		B             timed `tyre:"b={}"`
	}
)

// timeParts returns the options that give the layout to timed, wrappedTime and {:moment}.
func timeParts(layout string, opts []tyre.Option) []tyre.Option {
	alone := tyre.Must(tyre.Literal[time.Time](`{:`+layout+`}`, opts...))
	wrapped := tyre.Must(rx.Compile(rx.Map(rx.From(alone), func(t time.Time) wrappedTime { return wrappedTime{t} })))
	return append(slices.Clip(opts), tyre.Define("moment", alone), tyre.Use(wrapped), tyre.Use(tyre.Must(tyre.Literal[timed](`{Time:`+layout+`}`, opts...))))
}

var timeShapes = []timeShape{
	shapeOf[timePair]("named", `a={A:T} b={B:T}`),
	shapeOf[timePair]("unnamed", `a={:T} b={:T}`),
	shapeOf[timePair]("defined", `a={A:moment} b={B:moment}`),
	shapeOf[struct{ A, B ownTime }]("own type", `a={:T} b={:T}`),
	shapeOf[struct{ A, B *time.Time }]("pointers", `a={:T}? b={:T}?`),
	shapeOf[struct{ A, B any }]("any", `a={A:T} b={B:T}`),
	shapeOf[struct{ A, B any }]("defined any", `a={A:moment} b={B:moment}`),
	shapeOf[struct{ A, B timed }]("nested", `a={} b={}`),
	shapeOf[struct{ A, B *timed }]("nested pointers", `a={A} b={B}`),
	shapeOf[struct{ A, B struct{ Time time.Time } }]("paths", `a={A.Time:T} b={B.Time:T}`),
	shapeOf[struct{ A, B wrappedTime }]("mapped", `a={} b={}`),
	shapeOf[struct{ A, B []timed }]("two lists", `a={A}(,{A})* b={B}(,{B})*`),
	shapeOf[struct{ In unorderedTimes }]("any order", `{In}`),
	shapeOf[[]struct{ A, B timed }]("list of pairs", `(a={} b={})+`),
	shapeOf[[2]time.Time]("array", `a={:T} b={:T}`),
	shapeOf[[2]timed]("array of structs", `a={} b={}`),
	shapeOf[[]time.Time]("slice", `a={:T} b={:T}`),
	shapeOf[map[string]time.Time]("map", `a={a:T} b={b:T}`),
	shapeOf[map[string]timed]("map of structs", `a={a} b={b}`),
	shapeOf[map[string]any]("map of any", `a={a:T} b={b:T}`),
	shapeOf[map[string]any]("one name twice", `a={a:T} b={a:T}`),
	shapeOf[timePair]("choices", `(b={B:T};a={A:T}|a={A:T} b={B:T})`),
}

// Each row has the spellings of one kind of text, which package time writes by the first.
var timeSpellings = [][]string{
	{time.DateTime, "DateTime", "%F %T", "%Y-%m-%d %H:%M:%S", "iso8601", "padded:DateTime"},
	{time.Stamp, "Stamp", "%b %e %T", "Jan 2 15:04:05"},
	{time.RFC3339, "RFC3339", "%FT%T%:z", "iso8601"},
	{time.UnixDate, "UnixDate", "%a %b %e %T %Z %Y"},
	{time.TimeOnly, "TimeOnly", "%T"},
}

// twoSeries returns the times of a log that goes on for about two years. The
// second of each record is the same time or months later, and at least one record
// falls in every quarter of an hour around a transition, for each of the two.
func twoSeries(random *rand.Rand, zone *time.Location) (records [][2]time.Time) {
	ahead := oneOf(random, 0, 40*time.Minute, 100*24*time.Hour, 250*24*time.Hour)
	at := time.Date(2019+random.IntN(4), time.February, 10, 0, 0, 0, 0, zone)
	for end := at.AddDate(2, 0, 0); at.Before(end); {
		records = append(records, [2]time.Time{at, at.Add(ahead)})
		step := time.Duration(1+random.IntN(5*24*3600)) * time.Second
		for _, t := range records[len(records)-1] {
			began, ends := t.ZoneBounds()
			switch {
			case ends.IsZero():
			case t.Sub(began) < 2*time.Hour, ends.Sub(t) <= 2*time.Hour:
				step = min(step, time.Duration(1+random.IntN(900))*time.Second)
			default:
				step = min(step, ends.Sub(t)-2*time.Hour)
			}
		}
		at = at.Add(step)
	}
	return records
}

// Every spelling and shape must give the same times as the first. Where the
// options let a Decoder know them, those must be the times that were written.
func TestSpellingsOfATimeAgree(t *testing.T) {
	forSeeds(t, 15, func(t *testing.T, random *rand.Rand) {
		zone, err := time.LoadLocation(oneOf(random, "Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "UTC"))
		if err != nil {
			t.Fatal(err)
		}
		spellings := timeSpellings[oneOf(random, 0, 0, 1, 1, 1, 2, 3, 4)]
		records := twoSeries(random, zone)
		var log strings.Builder
		var written []time.Time
		for _, r := range records {
			fmt.Fprintf(&log, "a=%s b=%s\n", r[0].Format(spellings[0]), r[1].Format(spellings[0]))
			written = append(written, r[:]...)
		}
		opts := []tyre.Option{tyre.Location(zone), tyre.ReferenceTime(written[len(written)-1])}
		order := oneOf(random, "alone", "chronological", "first year", "first year")
		calendar := map[string]tyre.DecoderOption{"chronological": tyre.Chronological(), "first year": tyre.FirstYear(written[0].Year())}[order]

		var want []time.Time
		if order == "first year" && spellings[0] != time.TimeOnly {
			want = written
		}
		for _, shape := range timeShapes {
			layout, cutting, workers := oneOf(random, spellings...), oneOf(random, "lines", "multiline", "tokens"), 1+random.IntN(3)
			what := fmt.Sprintf("%s as %q in %v, %s, by %s on %d workers", shape.name, layout, zone, order, cutting, workers)
			end := map[string]string{"tokens": `\n`}[cutting]
			f, err := shape.compile(layout, end, timeParts(layout, opts))
			if err != nil {
				t.Fatalf("%s: %v", what, err)
			}
			cut := map[string]tyre.DecoderOption{"multiline": tyre.Multiline(), "tokens": tyre.Tokens()}[cutting]
			var got []time.Time
			for v, err := range f.NewDecoder(strings.NewReader(log.String()), calendar, cut, tyre.Workers(workers)).All() {
				if err != nil && order != "first year" && strings.Contains(err.Error(), "Feb 29") { // in a year that was guessed
					continue
				}
				if err != nil {
					t.Fatalf("%s: %v", what, err)
				}
				got = append(got, timesIn(reflect.ValueOf(v))...)
			}
			if want == nil {
				want = got
			}
			if len(got) != len(want) {
				t.Fatalf("%s: got %d times, want %d", what, len(got), len(want))
			}
			for i := range got {
				if !got[i].Equal(want[i]) {
					t.Errorf("%s: line %d has %v, want %v", what, i/2+1, got[i], want[i])
					break
				}
			}
		}
	})
}

// A Decoder cannot see into a Func, so each of its times is as Parse reads it.
func TestTimeInAFuncIsReadAlone(t *testing.T) {
	alone := tyre.Must(tyre.Literal[time.Time](`{:Stamp}`, tyre.ReferenceTime(time.Date(2024, time.June, 1, 0, 0, 0, 0, time.UTC))))
	f := tyre.Must(tyre.Func(`.+`, alone.Parse))
	if got, want := datesOf(t, f, "Dec 31 23:59:59\nJan  1 00:00:01\n", tyre.FirstYear(2019)), "2023-12-31 2024-01-01"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
