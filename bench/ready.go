package main

import (
	_ "embed"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

const (
	readyPrefix = "ready/"

	readyTarget, readyMeanTarget, derivedTarget = 8, 15, 12
)

// A logCase sets a format against the plain regexp for one layout of its log.
type logCase struct {
	name  string
	files []string // of real lines, within the folder of -data

	// contestants is given lines of any layout, and keeps those that the regexp reads.
	contestants func(lines []string) ([]contestant, error)
}

func newLogCase[T any](name, files string, times float64, compile func() (*tyre.Format[T], error), peer func(string, *T) error) logCase {
	return logCase{name, strings.Fields(files), func(lines []string) ([]contestant, error) {
		format, err := compile()
		if err != nil {
			return nil, err
		}
		lines = slices.DeleteFunc(lines, func(line string) bool { return peer(line, new(T)) != nil })
		return []contestant{
			decoding("tyre", lines, format.Unmarshal),
			decoding(baseline, lines, peer).beatenBy(times),
		}, nil
	}}
}

// ready returns the case of the ready format T, compiled with no options.
func ready[T any](name, files, expr string, build func(m []string, c *converter) T) logCase {
	compile := func() (*tyre.Format[T], error) { return tyre.Compile[T]() }
	return newLogCase(readyPrefix+name, files, readyTarget, compile, plain(expr, build))
}

// logWorkloads reads real lines from the folder data, unless that is empty.
func logWorkloads(data string) (workloads []workload) {
	for _, c := range slices.Concat(readyCases(), derivedCases()) {
		hasRealLines := data != "" && len(c.files) > 0
		source := "samples"
		if hasRealLines {
			source = "real lines"
		}
		workloads = append(workloads, workload{name: c.name, source: source, contestants: func() ([]contestant, error) {
			if !hasRealLines {
				return c.contestants(samplesOf(c.name))
			}
			var lines []string
			for _, file := range c.files {
				text, err := os.ReadFile(filepath.Join(data, file))
				if err != nil {
					return nil, fmt.Errorf("-data: %w", err)
				}
				lines = append(lines, splitLines(string(text))...)
			}
			return c.contestants(lines)
		}})
	}
	return workloads
}

func splitLines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

// Each line of samples is the name of a workload, a space and a line of its log.
//
//go:embed samples.txt
var samples string

// samplesOf returns the lines of our own for a workload, or else the one in the catalog of formats.
func samplesOf(workload string) (lines []string) {
	for _, sample := range splitLines(samples) {
		if line, ok := strings.CutPrefix(sample, workload+" "); ok {
			lines = append(lines, line)
		}
	}
	if info, ok := formats.Lookup(strings.TrimPrefix(workload, readyPrefix)); ok && lines == nil {
		return []string{info.Sample}
	}
	return lines
}

// readyMean returns a result whose times are the geometric means of those of
// the ready formats. It reports false unless all of them have been timed.
func readyMean(results []result) (result, bool) {
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool { return !strings.HasPrefix(r.name, readyPrefix) })
	mean := result{
		workload:    workload{name: readyPrefix + "mean", caption: "ready formats, geometric mean"},
		contestants: []contestant{{name: "tyre"}, {name: baseline, minSpeed: readyMeanTarget}},
		costs:       []cost{{ns: 1}, {ns: 1}},
	}
	share := 1 / float64(len(results))
	for _, r := range results {
		for i, c := range r.costs {
			mean.costs[i].ns *= math.Pow(c.ns, share)
			mean.costs[i].allocs += c.allocs * share
		}
	}
	return mean, len(results) == len(formats.List())
}
