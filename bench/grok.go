package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	gogrok "github.com/elastic/go-grok"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/grok"
)

type event = map[string]any

// againstGoGrok returns tyre and go-grok, each reading lines by its own
// definition of expr: first into a flat map of texts, then into a map of typed
// values, which tyre nests as Logstash does and go-grok does not. go-grok names
// and cuts the fields in its own way, so the values are not compared. The lines
// that it does not match are left out.
func againstGoGrok(expr string, lines []string, opts ...tyre.Option) (texts, typed []contestant, err error) {
	peer, err := gogrok.NewComplete()
	if err != nil || peer.Compile(expr, true) != nil {
		return nil, nil, errors.New("go-grok has no counterpart")
	}
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !peer.MatchString(line) })
	if len(lines) == 0 {
		return nil, nil, errors.New("go-grok matches none of the lines")
	}
	if texts, err = grokPair(expr, lines, opts, peer.ParseString); err == nil {
		typed, err = grokPair(expr, lines, opts, peer.ParseTypedString)
	}
	return texts, typed, err
}

func grokPair[T any](expr string, lines []string, opts []tyre.Option, peer func(string) (T, error)) ([]contestant, error) {
	format, err := grok.Compile[T](expr, opts...)
	if err != nil {
		return nil, err
	}
	parsing := func(name string, parse func(string) (T, error)) contestant {
		return decoding(name, lines, func(line string, v *T) (err error) {
			*v, err = parse(line)
			return err
		})
	}
	return []contestant{parsing("tyre", format.Parse), parsing("go-grok", peer).yardstick()}, nil
}

func grokWorkloads(log []string) []workload {
	return []workload{
		{name: "grok/combined", contestants: func() ([]contestant, error) {
			texts, _, err := againstGoGrok("%{COMBINEDAPACHELOG}", log)
			return texts, err
		}},
		{name: "grok/near-miss", unit: "byte", failing: true, contestants: nearMiss},
	}
}

// nearMiss times a line that has all but the end of what eight GREEDYDATAs and
// a number need. Backtracking takes the eighth power of its length.
func nearMiss() ([]contestant, error) {
	format, err := grok.Compile[event](strings.Repeat("%{GREEDYDATA:part} ", 8) + "%{NUMBER:took}ms")
	if err != nil {
		return nil, err
	}
	ofSize := func(name string, size int) contestant {
		c := decoding(name, []string{strings.Repeat("a 1 ", size/4) + "ms"}, format.Unmarshal)
		c.units = size
		return c
	}
	return []contestant{ofSize("tyre, 1 MiB", 1<<20), ofSize("tyre, 1 KiB", 1<<10).yardstick().within(2)}, nil
}

// A grokSpec is an expression of Logstash's specs, with the lines that it matches.
type grokSpec struct {
	set, expr string
	lines     []string
}

func readGrokSpecs(dir string) (specs []grokSpec, err error) {
	file, err := os.Open(filepath.Join(dir, "spec-cases.jsonl"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	for decoder := json.NewDecoder(file); decoder.More(); {
		var c struct {
			Set, Pattern, Line string
			Fields             event
		}
		if err := decoder.Decode(&c); err != nil {
			return nil, err
		}
		i := slices.IndexFunc(specs, func(s grokSpec) bool { return s.set == c.Set && s.expr == c.Pattern })
		if i < 0 {
			i, specs = len(specs), append(specs, grokSpec{set: c.Set, expr: c.Pattern})
		}
		if c.Fields != nil {
			specs[i].lines = append(specs[i].lines, c.Line)
		}
	}
	return specs, nil
}

// printGrokSpecs times each expression of the specs in dir, under Logstash's own
// pattern files, and lists them from the worst ratio to the best.
func printGrokSpecs(out io.Writer, dir string, rounds int, each time.Duration) error {
	specs, err := readGrokSpecs(dir)
	if err != nil {
		return err
	}
	tables := []struct {
		title   string
		results []result
	}{{title: "map[string]string"}, {title: "map[string]any"}}
	for _, s := range specs {
		name := s.set + " `" + strings.ReplaceAll(s.expr, "|", `\|`) + "`"
		texts, typed, err := againstGoGrok(s.expr, s.lines, grok.Files(filepath.Join(dir, "patterns", s.set)))
		if err != nil {
			fmt.Fprintf(out, "Left out: %s: %v\n", name, err)
			continue
		}
		for i, pair := range [][]contestant{texts, typed} {
			w := workload{name: name, contestants: func() ([]contestant, error) { return pair, nil }}
			if _, err := w.prepare(); err != nil {
				fmt.Fprintf(out, "Left out of %s: %s: %v\n", tables[i].title, name, err)
				continue
			}
			// Without the contestants, whose formats would make each collection dearer than the last.
			tables[i].results = append(tables[i].results, result{workload: workload{name: name}, costs: race(pair, 1, rounds, each)})
		}
	}
	for _, table := range tables {
		if len(table.results) == 0 {
			return fmt.Errorf("no expression of %s could be compared", dir)
		}
		printGrokTable(out, table.title, table.results)
	}
	return nil
}

func printGrokTable(out io.Writer, title string, results []result) {
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.speed(1), b.speed(1)) })
	fmt.Fprintf(out, "\n| tyre, ns | go-grok, ns | Ratio | Into a %s |\n|--:|--:|--:|---|\n", title)
	slow := 0
	for _, r := range results {
		fmt.Fprintf(out, "| %6s | %7s | %s× as fast | %s |\n", figure(r.costs[0].ns), figure(r.costs[1].ns), figure(r.speed(1)), r.name)
		if r.speed(1) < 4 {
			slow++
		}
	}
	fmt.Fprintf(out, "\nInto a %s, the median of %d expressions is %s× as fast as go-grok (target ≥ 20), and %d are under 4× (target 0).\n",
		title, len(results), figure(results[len(results)/2].speed(1)), slow)
}
