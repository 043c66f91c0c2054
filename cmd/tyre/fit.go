package main

import (
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/records"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/vm"
)

// This file decides which format suits a sample.

// leastShare says that a format must match one line in so many. A damaged log
// passes, and a text that quotes a line of a log does not.
const leastShare = 5

// A fit says how well a format suits a sample.
type fit struct {
	*format
	matches   []match
	unmatched int // other lines, except those that evidently continue a record

	// doubt is the match that shows why the format is not to be believed, or nil.
	doubt *match
}

// A match is a record of the sample that fits a format.
type match struct {
	line   sampleLine // its first
	record any        // nil if it does not convert
	finding
}

// isCommon reports whether the format matches enough of the sample.
func (f fit) isCommon() bool {
	return len(f.matches) > 0 && len(f.matches)*leastShare >= len(f.matches)+f.unmatched
}

func (f fit) suffices() bool { return f.isCommon() && f.doubt == nil }

// measure decodes a sample in one format; text is what joinLines makes of it. A
// failed conversion counts as a match, so that its message, and not "no format
// fits", is what the user sees.
func (j *job) measure(f *format, lines []sampleLine, text string) fit {
	config := j.streamConfig(f)
	config.Rules, config.Workers = records.Rules{Limit: j.maxRecord}, 1 // the lines are text already
	config.Multiline = config.Multiline || f.multiline
	this := fit{format: f}
	// A sample is too short to repay the tables of the faster executors.
	codec := codecOf(f.Format).Using(vm.DFA, false)
	d, err := stream.New(strings.NewReader(text), codec, valueSink{}, config)
	if err != nil {
		return this
	}
	inspect := f.inspector()
	var value any
	next, prose := 0, 0 // the first line that has not been counted; joined lines that might be anything
	countJoined := func(end int) {
		for _, line := range lines[next:end] {
			if !isContinuation(line.text) {
				prose++
			}
		}
	}
	d.Each(&value, func(err error) bool {
		countJoined(d.Line() - 1)
		next = d.Line()
		m := match{line: lines[next-1], finding: finding{weight: sound}}
		failure, _ := err.(*stream.Failure)
		switch {
		case err == nil:
			m.record = value
			if inspect != nil {
				m.finding = inspect(reflect.ValueOf(value), m.line.text)
			}
		case failure != nil && failure.Cause != nil && failure.Codec != nil:
			m.weight = neutral
		default:
			this.unmatched++
			return true
		}
		this.matches = append(this.matches, m)
		return true
	})
	countJoined(len(lines))
	// Several records are no accident, and their messages may well be long.
	if len(this.matches) > 1 {
		prose /= leastShare
	}
	this.unmatched += prose
	if inspect != nil {
		this.doubt = weigh(this.matches)
	}
	return this
}

// joinLines returns the text of a sample. Its lines count from 1, without gaps.
func joinLines(lines []sampleLine) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(line.text)
		text.WriteString("\r\n") // keeps a CR that ends the text
	}
	return text.String()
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

// bestFit returns the format that suits a sample best, whether or not that suffices.
func (j *job) bestFit(lines []sampleLine) fit {
	// The first mark keeps a line from being taken for a signature. The second is
	// dropped with the first line, and keeps its NULs from being a record of their own.
	text := records.ByteOrderMark + records.ByteOrderMark + joinLines(lines)
	fits := make([]fit, len(j.candidates))
	inParallel(len(fits), func(i int) { fits[i] = j.measure(j.candidates[i], lines, text) })
	for _, eligible := range []func(fit) bool{fit.suffices, fit.isCommon, func(f fit) bool { return len(f.matches) > 0 && f.doubt == nil }} {
		if ballot := slices.DeleteFunc(slices.Clone(fits), func(f fit) bool { return !eligible(f) }); len(ballot) > 0 {
			return withoutFalseLoggers(withMissedLoggers(elect(ballot), ballot), ballot)
		}
	}
	return fit{}
}

// elect holds a vote among formats, of which the more specific come first. A
// line votes for the first that matches it, and for each later one that reads it
// just the same. So syslog does not win HAProxy's lines, but the format of
// common and combined lines wins a file that has both. A tie goes to the format
// that matches more lines, and then to the first.
func elect(ballot []fit) (winner fit) {
	type reading struct {
		schema *output.Schema
		record any
	}
	readings := map[int]reading{}
	mostVotes, mostMatches := -1, 0
	for _, f := range ballot {
		votes, matches := 0, 0
		for _, m := range f.matches {
			if m.weight == wrong {
				continue
			}
			matches++
			switch first, claimed := readings[m.line.number]; {
			case !claimed:
				readings[m.line.number] = reading{f.schema, m.record}
				votes++
			case first.record != nil && m.record != nil && output.JSON(first.schema, first.record) == output.JSON(f.schema, m.record):
				votes++
			}
		}
		if votes > mostVotes || votes == mostVotes && matches > mostMatches {
			winner, mostVotes, mostMatches = f, votes, matches
		}
	}
	return winner
}

// withMissedLoggers tells "INFO shop.cart started" from "INFO cart.yaml changed".
// If the winner finds few loggers, or takes some for threads, it returns a
// format of the same records that finds one in most.
func withMissedLoggers(winner fit, ballot []fit) fit {
	if winner.field("Logger") == nil || !winner.missesLoggers() {
		return winner
	}
	for _, f := range ballot {
		if f.format == winner.format || len(f.matches) < max(len(winner.matches), 2) {
			continue
		}
		if loggers := f.loggers(); !areFew(loggers, f.matches) && slices.ContainsFunc(loggers, isModule) {
			return f
		}
	}
	return winner
}

// isModule reports whether a name can hardly be anything but a logger's.
func isModule(name string) bool {
	return strings.Contains(name, ".") || name == "root" || name == "__main__"
}

// missesLoggers reports whether few matches have a logger, or whether one column
// is read now as a logger and now as a thread: "[shop.cart]" and "[shop]".
func (f fit) missesLoggers() bool {
	threads, modules := 0, 0
	for _, m := range f.matches {
		thread, hasModule := f.text(m, "Thread"), isModule(f.text(m, "Logger"))
		switch {
		case thread == "main", thread != "" && hasModule:
			return false
		case thread != "":
			threads++
		case hasModule:
			modules++
		}
	}
	if threads > 0 {
		return modules > 0
	}
	return areFew(f.loggers(), f.matches)
}

// loggers returns the logger of each match that has one.
func (f fit) loggers() (names []string) {
	for _, m := range f.matches {
		if name := f.text(m, "Logger"); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// text returns a string field of a match, or "" if there is none.
func (f fit) text(m match, field string) string {
	index := f.field(field)
	if index == nil || m.record == nil {
		return ""
	}
	return reflect.ValueOf(m.record).FieldByIndex(index).String()
}

func areFew(loggers []string, matches []match) bool { return 3*len(loggers) < 2*len(matches) }

// withoutFalseLoggers tells "WARN Retrying: attempt 2" from "INFO Executor: done",
// which no single line does: a layout that has a logger has one in every record.
// If the winner finds few, and most have no dot, it returns the format of the
// same records that looks for none.
func withoutFalseLoggers(winner fit, ballot []fit) fit {
	i := slices.IndexFunc(ballot, func(f fit) bool { return f.name == winner.name+"-nologger" })
	if i < 0 {
		return winner
	}
	loggers := winner.loggers()
	dotted, words := 0, 0
	for _, logger := range loggers {
		switch {
		case strings.HasSuffix(logger, "Exception"): // ERROR java.io.IOException: x
			words++
		case strings.ContainsAny(logger, ".:"):
			dotted++
		case isVerb(logger):
			words++
		}
	}
	areWords := 2*words >= len(loggers)
	if 2*dotted < len(loggers) && (areFew(loggers, winner.matches) || areWords) {
		return ballot[i]
	}
	return winner
}

// isContinuation reports whether a line looks like a part of a stack trace or a query.
func isContinuation(line string) bool {
	return strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t") || strings.HasPrefix(line, "Caused by: ")
}

// anyRecordStart matches the times that the records of most logs begin with.
const anyRecordStart = `(<\d{1,3}>(1 )?)?\[?(` +
	`\d{4}[-/.]\d\d[-/.]\d\d[ T]` + // 2024-03-05
	`|\d\d?[-/. ](\d\d?|[A-Z][a-z]{2})[-/. ]\d{2,4}[ :]` + // 05-Mar-2024
	`|([A-Z][a-z]{2} )?[A-Z][a-z]{2} +\d\d?,? (\d{4} )?` + // Tue Mar  5
	`|[IWEF]\d{4} ` + // klog
	`|\S+ \S+ \S+ \[\d\d/[A-Z][a-z]{2}/\d{4}:` + // an access log
	`)\d\d?:\d\d:\d\d`

// otherRecordStart matches the beginning of a record of most logs, whether or
// not the time comes first. No line of a stack trace or a query begins so.
const otherRecordStart = anyRecordStart +
	`|(\d[\d.]+|\[[^\]\n]+\]:?|[A-Z]{3,8}:?( +\[[^\]\n]+\])?|[\w.-]+ +\||[DIWEF],) +\[?` + // after an address, a tag or a level
	`\d{4}[-/]\d\d[-/]\d\d( - |[ T])\d\d:\d\d` +
	`|\[?(\d\d-\d\d |\d{6} +)?\d\d?:\d\d:\d\d([.,]\d+)?\]? +(\[|[A-Z]{4})` + // 10:00:00.250 [main]
	`| {1,4}\d{4}[-/]\d\d[-/]\d\d[ T][\d:.,Z]+ +\[?(DEBUG|INFO|WARN|ERR|FATAL)` + // indented
	`|(DEBUG|INFO|WARNING|ERROR|CRITICAL):( {4}|[a-z_][\w.]*:)|WARNING: {2}` + // Python's default, and Uvicorn's
	`|(time|ts|t)="?\d{4}-|level=\w+ ` + // logfmt
	`|\{"(@?timestamp|time|ts|level)":` // JSON

// A valueSink is the stream.Sink whose results are of type *any.
type valueSink struct{}

func (valueSink) New() any { return new(any) }

func (valueSink) Move(dst, src any) { *dst.(*any) = *src.(*any) }

func (valueSink) Collector(built reflect.Value) func(any, string) error {
	return func(result any, _ string) error {
		*result.(*any) = built.Interface()
		built.SetZero()
		return nil
	}
}
