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

// againstGoGrok returns tyre and go-grok, each reading lines into a map by its
// own definition of expr. go-grok names and cuts the fields in its own way, so
// the values are not compared; the lines that it does not match are left out.
func againstGoGrok(expr string, lines []string, opts ...tyre.Option) ([]contestant, error) {
	peer, err := gogrok.NewComplete()
	if err == nil {
		err = peer.Compile(expr, true)
	}
	if err != nil {
		return nil, errors.New("go-grok has no counterpart")
	}
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		_, err := peer.ParseTypedString(line)
		return err != nil || !peer.MatchString(line)
	})
	if len(lines) == 0 {
		return nil, errors.New("go-grok matches none of the lines")
	}
	format, err := grok.Compile[event](expr, opts...)
	if err != nil {
		return nil, err
	}
	return []contestant{
		decoding("tyre", lines, format.Unmarshal),
		decoding("go-grok", lines, func(line string, v *event) (err error) {
			*v, err = peer.ParseTypedString(line)
			return err
		}).yardstick(),
	}, nil
}

func grokWorkloads(log []string) []workload {
	return []workload{
		{name: "grok/combined", contestants: func() ([]contestant, error) {
			return againstGoGrok("%{COMBINEDAPACHELOG}", log)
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
	var results []result
	for _, s := range specs {
		w := workload{name: s.set + " `" + strings.ReplaceAll(s.expr, "|", `\|`) + "`"}
		w.contestants = func() ([]contestant, error) {
			return againstGoGrok(s.expr, s.lines, grok.Files(filepath.Join(dir, "patterns", s.set)))
		}
		pair, err := w.prepare()
		if err != nil {
			fmt.Fprintf(out, "Left out: %s: %v\n", w.name, err)
			continue
		}
		results = append(results, result{w, pair, race(pair, 1, rounds, each)})
	}
	if len(results) == 0 {
		return fmt.Errorf("no expression of %s could be compared", dir)
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.speed(1), b.speed(1)) })
	fmt.Fprint(out, "\n| tyre, ns | go-grok, ns | Ratio | Expression |\n|--:|--:|--:|---|\n")
	for _, r := range results {
		fmt.Fprintf(out, "| %6s | %7s | %s× as fast | %s |\n", figure(r.costs[0].ns), figure(r.costs[1].ns), figure(r.speed(1)), r.name)
	}
	fmt.Fprintf(out, "\nOf %d expressions, the median is %s× as fast as go-grok (target ≥ 20), and the worst %s× (target ≥ 4).\n",
		len(results), figure(results[len(results)/2].speed(1)), figure(results[0].speed(1)))
	return nil
}
