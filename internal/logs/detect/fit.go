package detect

import (
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/logs"
)

// leastShare says that a format must match one line in so many. A damaged log
// passes, and a text that quotes a line of a log does not.
const leastShare = 5

// A Fit says how well a format suits a sample. Its Format is nil if none matches at all.
type Fit struct {
	*Format
	matches   []match
	unmatched int    // other lines, except those that evidently continue a record
	readsAll  bool   // there are none, and no line that might be anything
	doubt     *match // the one that shows why the format is not to be believed, or nil
}

// A match is a record of the sample that fits a format.
type match struct {
	index  int // of its first line
	line   string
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

// isUnbeatable reports whether no later format can win, since each line votes for this one or continues a record.
func (f Fit) isUnbeatable() bool {
	return f.Suffices() && f.readsAll && !slices.ContainsFunc(f.matches, func(m match) bool { return m.weight == wrong })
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

// measure decodes the first line of each record in one format. A failed conversion
// counts as a match, so that its message, and not "no format fits", is what the user sees.
func (d *Detector) measure(f *Format, s sample) Fit {
	this := Fit{Format: f}
	joins := d.Multiline || f.Multiline
	prose := 0 // lines that would join a record, and might be anything
	for i, line := range s.lines {
		record, err := f.Parse(line)
		if errors.Is(err, tyre.ErrNoMatch) && f.Record == reflect.TypeFor[formats.Tomcat]() && i+1 < len(s.lines) {
			record, err = f.Parse(line + "\n" + s.lines[i+1]) // the header of java.util.logging has two lines
		}
		switch {
		case err == nil:
			m := match{index: i, line: line, record: record, finding: inspect(reflect.ValueOf(record), line)}
			this.compare(&m, s)
			this.matches = append(this.matches, m)
		case !errors.Is(err, tyre.ErrNoMatch):
			this.matches = append(this.matches, match{index: i, finding: finding{weight: neutral}})
		case (joins || f.TakesIndented()) && IsContinuation(line):
		case (joins || len(this.matches) == 0 && i < logs.MaxBanner) && !logs.OpensRecord(line):
			prose++
		default:
			this.unmatched++
		}
	}
	this.readsAll = this.unmatched+prose == 0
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
	return logs.IsIndented(line) || strings.HasPrefix(line, "Caused by: ")
}

// weigh returns nil if a third or more of the matches that say anything speak for
// their format. Otherwise it returns the one that speaks most against it.
func weigh(matches []match) (doubt *match) {
	shared := map[string]int{}
	for _, m := range matches {
		if m.soundIfShared {
			shared[m.value]++
		}
	}
	vouched, against := 0, 0
	for i, m := range matches {
		if m.weight == sound || m.soundIfShared && 2*shared[m.value] > len(matches) {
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
