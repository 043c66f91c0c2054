package main

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/envelope"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/logs/detect"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/calendar"
	"github.com/tyre/tyre/internal/stream/records"
)

// This file has --envelope. Whatever reads a file's lines or records does so through
// a stream.Decoder, and gets the inner ones by giving that a Cutter from here.

func registerEnvelope(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "envelope", "", "read the log within the envelope `KIND`: cri, docker or syslog")
}

// newUnwrapper returns nil if cmd was given no --envelope.
func newUnwrapper(cmd *cobra.Command, name string, options []tyre.Option) (*envelope.Unwrapper, error) {
	if !cmd.Flags().Changed("envelope") {
		return nil, nil
	}
	i := slices.IndexFunc(envelope.Kinds, func(k envelope.Kind) bool { return k.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("--envelope %q is not cri, docker or syslog", name)
	}
	all, err := mixedFormat(envelope.Kinds[i].Formats, options)
	if err != nil {
		return nil, err
	}
	return unwrapperOf(envelope.Kinds[i], all), nil
}

func unwrapperOf(kind envelope.Kind, f *format) *envelope.Unwrapper {
	return &envelope.Unwrapper{Kind: kind, Codec: codecOf(f.Format), Check: detect.CheckFraming}
}

// unwrapSample returns the Cutter for a look at the beginning of a file, or nil without --envelope.
func (j *job) unwrapSample() stream.Cutter {
	if j.unwrapper == nil {
		return nil
	}
	return j.unwrapper.Sample(sampleLines)
}

// unwrap returns the Cutter that decodes a file, or nil without --envelope.
func (j *job) unwrap(in file) stream.Cutter {
	u := j.unwrapper
	if u == nil {
		return nil
	}
	in.WhenSlow(patience, u.Overtake)
	config := stream.Config{Rules: records.Rules{Limit: maxSampleBytes, Encoding: j.encoding}}
	return u.Cutter(envelope.Years{
		Start: j.calendarStart(in, u.Codec, config),
		Report: func(before, now yearNotes) {
			j.mu.Lock()
			defer j.mu.Unlock()
			j.reportYears(in, before, now)
		},
	})
}

// withEnvelope returns the schema to write for records of the schema s.
func (j *job) withEnvelope(s *output.Schema) *output.Schema {
	if j.unwrapper == nil {
		return s
	}
	return s.WithEnvelope(j.unwrapper.Kind.Fields, j.unwrapper.Fields)
}

// original returns the lines of the file for the latest record, whose text is given.
func (j *job) original(text string) string {
	if origin := j.unwrapper.Origin(); origin != nil {
		return strings.Join(origin.Reject(), "\n")
	}
	return text
}

// suggestEnvelope says so if lines, which are in the format f, wrap a log in a ready format.
func (j *job) suggestEnvelope(in file, f *format, lines []sampleLine) {
	i := slices.IndexFunc(envelope.Kinds, func(k envelope.Kind) bool { return slices.Contains(k.Formats, f.name) })
	if i < 0 || j.unwrapper != nil {
		return
	}
	sampler := newSampler(j.stderr)
	sampler.unwrapper = unwrapperOf(envelope.Kinds[i], f)
	head := strings.Join(texts(lines[:min(len(lines), minSampleLines)]), "\n")
	inner, _, _ := sampler.sample(strings.NewReader(head))
	if best := j.detector.Best(texts(inner)); best.Suffices() {
		j.stderr.say("%s: its messages are %s: --envelope %s decodes them", in.name, best.Name, envelope.Kinds[i].Name)
	}
}

// innerCalendar is calendarStart for the log within the envelopes, if there are any.
func (j *job) innerCalendar(in file, c *core.Codec, config stream.Config) *calendar.Start {
	if needsYear, _ := calendar.Needs(c); j.unwrapper == nil || !needsYear || j.year != 0 {
		return j.calendarStart(in, c, config)
	}
	config.Cutter = j.unwrapper.Cutter(envelope.Years{})
	start := j.calendarStart(in, c, config)
	start.Received = j.unwrapper.Time
	head, _ := in.Head(sampleBytes, patience)
	if lines, _, _ := j.sample(bytes.NewReader(head)); len(lines) > 0 {
		if year, ok := klogYear([]byte(lines[0].text)); ok {
			start.Year, start.Guessed = year, false
		}
	}
	return start
}
