// Package detect chooses the ready format of a log from its first lines.
//
// A match is not enough: syslog fits nearly any line that begins with its time.
// So hints.go rules out formats before they are compiled, fit.go decodes the
// sample in the others, plausible.go and agree.go weigh what they read, and
// elect.go holds a vote among those that are believed.
package detect

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/logs"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A Format is a ready format, compiled.
type Format struct {
	*tyre.Format[any]
	formats.Info
	Record reflect.Type
}

// Compile compiles a ready format.
func Compile(info formats.Info, options []tyre.Option) (*Format, error) {
	f, err := info.Compile(options...)
	if err != nil {
		return nil, err
	}
	return &Format{f, info, plan.Reflect((*core.Handle[any])(f).Codec().Value.Inner.Type)}, nil
}

// TakesIndented reports whether f is one of single lines, but for indented
// ones, which belong to the record before. Syslog files have those.
func (f *Format) TakesIndented() bool {
	return f.Record == reflect.TypeFor[formats.Syslog3164]() || f.Record == reflect.TypeFor[formats.SyslogFacility]()
}

// field returns the index of a field in the records of f, or nil.
func (f *Format) field(name string) []int {
	field, _ := f.Record.FieldByName(name)
	return field.Index
}

// A Detector chooses among the ready formats, each of which it compiles when
// it is first needed. It is for one goroutine.
type Detector struct {
	Options   []tyre.Option
	Multiline bool // join lines for every format, and not only for those that need it

	compiled map[string]*Format
}

func (d *Detector) compile(info formats.Info) *Format {
	if d.compiled == nil {
		d.compiled = map[string]*Format{}
	}
	if d.compiled[info.Name] == nil {
		f, err := Compile(info, d.Options)
		if err != nil {
			panic(err) // the ready formats compile under any location and reference time
		}
		d.compiled[info.Name] = f
	}
	return d.compiled[info.Name]
}

type sample struct {
	lines   []string
	headers func() map[int]*logs.Line // those that have a schema, by index
}

func newSample(lines []string) sample {
	return sample{lines, sync.OnceValue(func() map[int]*logs.Line {
		headers := map[int]*logs.Line{}
		for _, s := range logs.Analyze(lines).Schemas {
			for _, l := range s.Lines {
				headers[l.Index] = l
			}
		}
		return headers
	})}
}

// Best returns the format that suits lines best, whether or not that suffices.
// The lines are consecutive, and none is blank.
func (d *Detector) Best(lines []string) Fit {
	s, text := newSample(lines), outline("\n"+strings.Join(lines, "\n"))
	var fits []Fit
	for _, info := range formats.List() {
		if !mayMatch(info.Name, text) {
			continue
		}
		fits = append(fits, d.measure(d.compile(info), s))
		// Formats that have loggers are compared with each other after the vote.
		if fits[len(fits)-1].isUnbeatable() && !slices.ContainsFunc(fits, Fit.readsLoggers) {
			break
		}
	}
	for _, eligible := range []func(Fit) bool{Fit.Suffices, Fit.isCommon, func(f Fit) bool { return f.Matches() > 0 && f.doubt == nil }} {
		if ballot := slices.DeleteFunc(slices.Clone(fits), func(f Fit) bool { return !eligible(f) }); len(ballot) > 0 {
			return d.withOwnLevels(settleLoggers(elect(ballot), ballot), s)
		}
	}
	return Fit{}
}

// withOwnLevels teaches the format of a logging library the levels that the
// program has added, such as DDEBUG, if that lets it read more of the sample.
func (d *Detector) withOwnLevels(best Fit, s sample) Fit {
	recompile := extensible[best.Name]
	if recompile == nil || best.unmatched == 0 || !best.Suffices() {
		return best
	}
	var levels []string
	for _, l := range s.headers() {
		if len(l.Level()) > 1 && !slices.Contains(levels, l.Level()) {
			levels = append(levels, l.Level())
		}
	}
	f, err := recompile(levels, d.Options)
	if err != nil || levels == nil {
		return best
	}
	if wider := d.measure(&Format{f, best.Info, best.Record}, s); wider.Suffices() && wider.Matches() > best.Matches() {
		return wider
	}
	return best
}

var extensible = map[string]func(levels []string, options []tyre.Option) (*tyre.Format[any], error){
	"log4j":          compileWithLevels[formats.Log4j],
	"log4j-nologger": compileWithLevels[formats.Log4jNoLogger],
	"python":         compileWithLevels[formats.Python],
}

func compileWithLevels[T interface{ TyrePattern() string }](levels []string, options []tyre.Option) (*tyre.Format[any], error) {
	const group = "(?<Level>"
	var record T
	f, err := tyre.Literal[T](strings.ReplaceAll(record.TyrePattern(), group, group+strings.Join(levels, "|")+"|"), options...)
	if err != nil {
		return nil, err
	}
	return f.Any(), nil
}

// Closest returns the format that reads furthest into a line that none matches,
// or nil if none gets halfway from the time to the end. One that gets to the very
// end has only let a hole run on. Of two that stop alike, the simpler is closer.
func (d *Detector) Closest(line string) (closest *Format) {
	furthest := (cmp.Or(logs.TimeEnd(line), len(line)) + len(line)) / 2
	for _, info := range formats.List() {
		f := d.compile(info)
		_, err := f.Parse(line)
		bad, _ := err.(*tyre.DecodeError)
		if bad == nil || bad.Offset() == len(line) {
			continue
		}
		if bad.Offset() > furthest || bad.Offset() == furthest && closest != nil && len(f.Sample) < len(closest.Sample) {
			closest, furthest = f, bad.Offset()
		}
	}
	return closest
}
