package detect

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/logs"
	"github.com/tyre/tyre/internal/records"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/vm"
)

// This file measures how well one format suits a sample.

type sample struct {
	lines   []string
	text    string
	outline string
	headers func() []*logs.Line // by index; nil for a line that opens no record
}

func newSample(lines []string) *sample {
	text := strings.Join(lines, "\r\n") + "\r\n" // keeps a CR that ends a line
	return &sample{
		lines: lines,
		// The first mark keeps a line from being taken for a signature. The second is
		// dropped with the first line, and keeps its NULs from being a record of their own.
		text:    records.ByteOrderMark + records.ByteOrderMark + text,
		outline: outline("\n" + strings.ReplaceAll(text, records.ByteOrderMark, "")),
		headers: sync.OnceValue(func() []*logs.Line {
			headers := make([]*logs.Line, len(lines))
			for _, l := range logs.Analyze(lines).Lines {
				headers[l.Index] = l
			}
			return headers
		}),
	}
}

// leastShare says that a format must match one line in so many. A damaged log
// passes, and a text that quotes a line of a log does not.
const leastShare = 5

// A Fit says how well a format suits a sample. Its Format is nil if none matches at all.
type Fit struct {
	*Format
	matches   []match
	unmatched int    // other lines, except those that evidently continue a record
	doubt     *match // the one that shows why the format is not to be believed, or nil
}

// A match is a record of the sample that fits a format.
type match struct {
	index  int // of its first line
	record any // nil if it does not convert
	finding

	isExact bool // its message begins where package logs says
}

// Matches returns how many records of the sample the format matches.
func (f Fit) Matches() int { return len(f.matches) }

// Suffices reports whether the format is that of the sample.
func (f Fit) Suffices() bool { return f.isCommon() && f.doubt == nil }

// Doubt returns why the format is not believed and the index of a line that shows it, or "".
func (f Fit) Doubt() (reason string, index int) {
	if f.doubt == nil {
		return "", 0
	}
	return f.doubt.reason(), f.doubt.index
}

func (f Fit) isCommon() bool {
	return len(f.matches) > 0 && len(f.matches)*leastShare >= len(f.matches)+f.unmatched
}

// isUnbeatable reports whether no later format can win a sample of so many
// lines, since each of them votes for this one.
func (f Fit) isUnbeatable(lines int) bool {
	isWrong := func(m match) bool { return m.weight == wrong }
	return f.Suffices() && len(f.matches) == lines && !slices.ContainsFunc(f.matches, isWrong)
}

func (f Fit) readsLoggers() bool { return f.Matches() > 0 && f.field("Logger") != nil }

// text returns a string field of a match, or "" if there is none.
func (f Fit) text(m match, field string) string {
	index := f.field(field)
	if index == nil || m.record == nil {
		return ""
	}
	return reflect.ValueOf(m.record).FieldByIndex(index).String()
}

// measure decodes a sample in one format. A failed conversion counts as a
// match, so that its message, and not "no format fits", is what the user sees.
func (d *Detector) measure(f *Format, s *sample) Fit {
	config := stream.Config{Rules: records.Rules{Limit: len(s.text)}, Multiline: d.Multiline || f.Multiline, RecordStart: d.RecordStart, Workers: 1}
	if !config.Multiline && f.TakesIndented() && slices.ContainsFunc(s.lines, IsContinuation) {
		config.Multiline, config.RecordStart = true, cmp.Or(d.RecordStart, Unindented)
	}
	this := Fit{Format: f}
	// A sample is too short to repay the tables of the faster executors.
	decoder, err := stream.New(strings.NewReader(s.text), codecOf(f.Format).Using(vm.DFA, false), stream.AnySink{}, config)
	if err != nil {
		return this
	}
	inspect := f.inspector()
	var value any
	next, prose := 0, 0 // the first line that has not been counted; joined lines that might be anything
	countJoined := func(end int) {
		prose += len(slices.DeleteFunc(slices.Clone(s.lines[next:end]), IsContinuation))
	}
	decoder.Each(&value, func(err error) bool {
		countJoined(decoder.Line() - 1)
		next = decoder.Line()
		m := match{index: next - 1, finding: finding{weight: neutral}}
		switch failure, _ := err.(*stream.Failure); {
		case err == nil:
			m.record, m.weight = value, sound
			if inspect != nil {
				m.finding = inspect(reflect.ValueOf(value), s.lines[m.index])
			}
			this.compare(&m, s)
		case failure == nil || failure.Cause == nil || failure.Codec == nil:
			this.unmatched++
			return true
		}
		this.matches = append(this.matches, m)
		return true
	})
	countJoined(len(s.lines))
	// Several records are no accident, and their messages may well be long.
	if len(this.matches) > 1 {
		prose /= leastShare
	}
	this.unmatched += prose
	if f.Record == reflect.TypeFor[formats.GoBench]() && !slices.ContainsFunc(this.matches, isBenchmark) {
		return Fit{Format: f}
	}
	this.doubt = weigh(this.matches)
	return this
}

// isBenchmark is false for the other lines of go test, which any text may have: "note: x", or one that is indented.
func isBenchmark(m match) bool {
	record, _ := m.record.(formats.GoBench)
	return record.Name != "" || record.Key == "goos"
}

// IsContinuation reports whether a line looks like a part of a stack trace or a query.
func IsContinuation(line string) bool {
	return strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t") || strings.HasPrefix(line, "Caused by: ")
}

// weigh returns nil if a third or more of the matches that say anything speak for
// their format. Otherwise it returns the one that speaks most against it.
func weigh(matches []match) (doubt *match) {
	shared := map[string]int{}
	for _, m := range matches {
		if m.steady {
			shared[m.value]++
		}
	}
	vouched, against := 0, 0
	for i, m := range matches {
		if m.weight == sound || m.steady && 2*shared[m.value] > len(matches) {
			vouched++
			continue
		}
		if m.weight != neutral {
			against++
		}
		if m.record != nil && (doubt == nil || m.weight < doubt.weight) {
			doubt = &matches[i]
		}
	}
	if vouched > 0 && 2*vouched >= against {
		return nil
	}
	return doubt
}
