package formats_test

import (
	"encoding/json"
	"errors"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

var newYear = tyre.ReferenceTime(time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC))

var registry = sync.OnceValue(func() *tyre.Registry { return newRegistry(newYear) })

func newRegistry(opts ...tyre.Option) *tyre.Registry {
	r, err := formats.NewRegistry(opts...)
	if err != nil {
		panic(err)
	}
	return r
}

func anyFormat() *tyre.Format[tyre.Record] { return tyre.Must(registry().Format()) }

func named(name string) *tyre.Format[any] {
	f, _ := registry().Lookup(name)
	return f
}

// asJSON returns v as a reader of its JSON would see it.
func asJSON(t *testing.T, v any) (object map[string]any) {
	t.Helper()
	text, err := json.Marshal(v)
	if err == nil {
		err = json.Unmarshal(text, &object)
	}
	if err != nil {
		t.Fatal(err)
	}
	return object
}

// A reading is a record and some of its JSON members, null for those it must not have.
type reading struct{ text, want string }

// checkReadings is checkValues, and also checks that the registry picks the format.
func checkReadings(t *testing.T, name string, readings []reading) {
	t.Helper()
	checkValues(t, name, readings)
	for _, r := range readings {
		value, _ := named(name).Parse(r.text)
		if record, err := anyFormat().Parse(r.text); record.Name != name || !reflect.DeepEqual(record.Value, value) {
			t.Errorf("%s\n\tthe registry reads %+v, %v", r.text, record, err)
		}
	}
}

// checkValues also checks that each value can be written back.
func checkValues(t *testing.T, name string, readings []reading) {
	t.Helper()
	for _, r := range readings {
		value, err := named(name).Parse(r.text)
		if err != nil {
			t.Errorf("%s\n\t%v", r.text, err)
			continue
		}
		got := asJSON(t, value)
		for key, want := range asJSON(t, json.RawMessage(r.want)) {
			if !reflect.DeepEqual(got[key], want) {
				t.Errorf("%s\n\t%s = %#v, want %#v", r.text, key, got[key], want)
			}
		}
		checkWriting(t, named(name), value)
	}
}

func checkWriting[T any](t *testing.T, f *tyre.Format[T], value T) {
	t.Helper()
	text, err := f.Marshal(value)
	if err != nil {
		t.Errorf("cannot write %+v: %v", value, err)
	} else if again, err := f.Parse(text); err != nil || !cmp.Equal(again, value, cmpopts.EquateComparable(netip.Addr{})) {
		t.Errorf("%+v is written as %q, which reads as %+v, %v", value, text, again, err)
	}
}

func checkRefused(t *testing.T, name string, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if value, err := named(name).Parse(line); !errors.Is(err, tyre.ErrNoMatch) {
			t.Errorf("%s\n\t%s reads %+v, %v", line, name, value, err)
		}
	}
}

func TestSamples(t *testing.T) {
	for _, info := range formats.List() {
		checkReadings(t, info.Name, []reading{{info.Sample, `{}`}})
		if name, _ := registry().Detect([]string{info.Sample}); name != info.Name {
			t.Errorf("the sample of %s is detected as %q", info.Name, name)
		}
		value, _ := named(info.Name).Parse(info.Sample)
		if err := tyre.Unmarshal(info.Sample, reflect.New(reflect.TypeOf(value)).Interface()); err != nil {
			t.Errorf("%s: %v", info.Name, err)
		}
	}
}

func TestSamplesAreWrittenAsTheirProgramsWould(t *testing.T) {
	// The others differ in padding, in trailing zeros, in a colon or in empty columns at the end.
	inexact := []string{"klog", "go-bench", "aws-alb", "aws-s3", "log4j-nologger"}
	for _, info := range formats.List() {
		value, _ := named(info.Name).Parse(info.Sample)
		if text, err := named(info.Name).Marshal(value); text != info.Sample && !slices.Contains(inexact, info.Name) {
			t.Errorf("got  %s, %v\nwant %s", text, err, info.Sample)
		}
	}
}

func TestMultilineFormatsJoinLines(t *testing.T) {
	for _, info := range formats.List() {
		if !info.Multiline {
			continue
		}
		const more = "\n\tsecond line\n\nfourth line"
		var messages []string
		log := strings.NewReader(info.Sample + more + "\n" + info.Sample + "\n")
		for value, err := range named(info.Name).NewDecoder(log, tyre.Multiline()).All() {
			if err != nil {
				t.Fatalf("%s: %v", info.Name, err)
			}
			messages = append(messages, asJSON(t, value)["message"].(string))
		}
		if len(messages) != 2 || messages[0] != messages[1]+more {
			t.Errorf("%s: the messages are %q", info.Name, messages)
		}
	}
}

func TestProseFitsNoFormat(t *testing.T) {
	for _, line := range []string{
		"", "hello", "The build is done.", "set x=1 to enable it", "E=mc2 is a famous equation",
		"error: no such file", "ok then", "Benchmarks 3 4 follow", "https://example.com/?q=1",
		`{"level":"info","msg":"a=b"}`, "a = b", "2024-03-05 was a Tuesday", "10:00:00 INFORMATION desk",
	} {
		if record, err := anyFormat().Parse(line); err == nil {
			t.Errorf("%q reads as %+v", line, record)
		}
	}
}

// FuzzRegistry checks that the registry reads a line as the first format that fits it does.
func FuzzRegistry(f *testing.F) {
	for _, info := range formats.List() {
		f.Add(info.Sample)
	}
	f.Fuzz(func(t *testing.T, line string) {
		var want tyre.Record
		for name, format := range registry().All() {
			if format.Match(line) {
				if value, err := format.Parse(line); err == nil {
					want = tyre.Record{Name: name, Value: value}
				}
				break
			}
		}
		if got, _ := anyFormat().Parse(line); !reflect.DeepEqual(got, want) {
			t.Errorf("%q reads as %+v, want %+v", line, got, want)
		}
	})
}

func BenchmarkSamples(b *testing.B) {
	for _, info := range formats.List() {
		b.Run(info.Name+"/alone", benchmarkParse(named(info.Name), info.Sample))
		b.Run(info.Name+"/registry", benchmarkParse(anyFormat(), info.Sample))
	}
}

func benchmarkParse[T any](f *tyre.Format[T], line string) func(*testing.B) {
	return func(b *testing.B) {
		b.ReportAllocs()
		var v T
		for b.Loop() {
			if err := f.Unmarshal(line, &v); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, info := range formats.List() {
		b.Run(info.Name, func(b *testing.B) {
			for b.Loop() {
				// An option keeps the format from being cached.
				if _, err := info.Compile(newYear); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestLookup(t *testing.T) {
	if info, ok := formats.Lookup("nginx"); ok {
		t.Errorf("got %+v", info)
	}
	_, err := formats.Info{Name: "nginx"}.Compile()
	if want := `formats: there is no format "nginx": List has their names`; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestNoWarnings(t *testing.T) {
	touching := `{}{}` // a variable, so that tyrevet -strict leaves it alone
	if doubtful := tyre.Must(tyre.Literal[[2]int](touching)); len(doubtful.Any().Warnings()) == 0 {
		t.Fatal("Any hides the warnings of a format, so this test would show nothing")
	}
	for name, f := range registry().All() {
		for _, warning := range f.Warnings() {
			t.Errorf("%s: %+v", name, warning)
		}
	}
}
