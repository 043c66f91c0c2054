// Bench measures tyre against package regexp and other parsers.
//
// Usage, from the root of the repository:
//
//	go run -C bench . [flags]
//
// For each workload it checks that all contestants return the same values, lets
// them take turns for several rounds, and prints the medians as a Markdown
// table. A missed target is marked in the table. Only a disagreement, or another
// error, makes the command fail.
//
// With -page it brings the figures in docs/performance.md up to date. That page
// has the whole command.
//
// Relative paths in flags start at the directory bench, because of -C.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime/pprof"
	"slices"
	"time"
)

type config struct {
	run, log, uap   string
	data, grok      string
	cpuProfile, svg string
	page            string
	time            time.Duration
	rounds, worst   int
	check, list     bool
}

func main() {
	var c config
	flag.StringVar(&c.run, "run", "", "run only the workloads whose names match `regexp`")
	flag.BoolVar(&c.list, "list", false, "only print the names of the workloads")
	flag.BoolVar(&c.check, "check", false, "only check that the contestants agree")
	flag.DurationVar(&c.time, "time", time.Second/2, "how long to run each contestant of each workload, over all rounds")
	flag.IntVar(&c.rounds, "rounds", 7, "how many turns each contestant gets, unless they take much longer than -time")
	flag.StringVar(&c.data, "data", "", "read real lines from the public logs in `dir`, which also has the defaults of -log and -uap")
	flag.StringVar(&c.log, "log", "", "read a combined access log from `file`, in place of generated lines")
	flag.StringVar(&c.uap, "uap", "", "read patterns.json and user_agents.json, two arrays of strings, from `dir`")
	flag.StringVar(&c.grok, "grok", "", "only time Logstash's patterns against go-grok, with spec-cases.jsonl and the folder patterns from `dir`")
	flag.IntVar(&c.worst, "worst", 0, "list the `n` patterns of -uap with the worst ratios")
	flag.StringVar(&c.cpuProfile, "cpuprofile", "", "run tyre's contestants once more, and write their profile to `file`")
	flag.StringVar(&c.svg, "svg", "", "write a chart of the ratios to regexp to `file`")
	flag.StringVar(&c.page, "page", "", "run the workloads that the tables of the Markdown `file` name, and put their figures there")
	flag.Parse()
	if c.data != "" {
		c.log = cmp.Or(c.log, filepath.Join(c.data, "access", "access.log"))
		c.uap = cmp.Or(c.uap, filepath.Join(c.data, "uap"))
	}
	if flag.NArg() > 0 || c.rounds < 1 || c.worst > 0 && c.uap == "" {
		fmt.Fprintln(os.Stderr, "bench: give only flags, with -rounds at least 1, and -worst only with -uap")
		flag.Usage()
		os.Exit(2)
	}
	err := run(os.Stdout, c)
	if err == nil && c.page != "" && c.run == "" && namePrefix == "" {
		err = runPurego(os.Args[1:])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(out io.Writer, c config) error {
	if c.grok != "" {
		return printGrokSpecs(out, c.grok, c.rounds, c.time)
	}
	picked, err := regexp.Compile(c.run)
	if err != nil {
		return fmt.Errorf("-run: %w", err)
	}
	page, err := readPage(c.page)
	if err != nil {
		return fmt.Errorf("-page: %w", err)
	}
	log, err := accessLog(c.log)
	if err != nil {
		return fmt.Errorf("-log: %w", err)
	}
	uap, err := readUAP(c.uap)
	if err != nil {
		return fmt.Errorf("-uap: %w", err)
	}
	commands, removeFiles := commandWorkloads(log)
	defer removeFiles()
	workloads := slices.DeleteFunc(slices.Concat(
		accessWorkloads(log),
		headerWorkloads(),
		columnWorkloads(),
		lazyWorkloads(),
		failingWorkloads(log),
		uap.workloads(),
		hardWorkloads(),
		searchWorkloads(),
		nestedWorkloads(),
		mapWorkloads(),
		logWorkloads(c.data),
		formatWorkloads(),
		streamWorkloads(log),
		commands,
		overheadWorkloads(log),
		paperWorkloads(),
		minimizeWorkloads(),
		registryWorkloads(),
		grokWorkloads(log),
		marshalWorkloads(log),
	), func(w workload) bool { return !picked.MatchString(w.name) || c.page != "" && !page.names(w.name) })
	if len(workloads) == 0 {
		return fmt.Errorf("no workload matches -run %q: -list prints their names", c.run)
	}
	if c.list {
		for _, w := range workloads {
			fmt.Fprintln(out, w.name)
		}
		return nil
	}

	if !c.check {
		printHeading(out)
	}
	var results []result
	var failures []error
	for _, w := range workloads {
		contestants, err := w.prepare()
		switch {
		case err != nil:
			failures = append(failures, fmt.Errorf("%s: %w", w.name, err))
		case c.check:
			fmt.Fprintln(out, "ok", w.name)
		default:
			r := result{w, contestants, race(contestants, w.cores, c.rounds, c.time)}
			r.print(out)
			if c.cpuProfile == "" {
				r.release()
			}
			results = append(results, r)
		}
	}
	if mean, ok := readyMean(results); ok {
		mean.print(out)
		results = append(results, mean)
	}
	printWorstRegistry(out, results)
	if len(results) > 0 && c.worst > 0 {
		failures = append(failures, uap.printWorst(out, c.worst, c.rounds))
	}
	if len(results) > 0 && c.svg != "" {
		failures = append(failures, writeChart(c.svg, results))
	}
	if len(results) > 0 && c.page != "" {
		failures = append(failures, page.update(results))
	}
	if len(results) > 0 && c.cpuProfile != "" {
		failures = append(failures, writeProfile(c.cpuProfile, results, c.time))
	}
	return errors.Join(failures...)
}

// release lets go of the contestants' inputs and formats. Kept for all workloads, they are
// hundreds of megabytes, and one cycle of the collector over them would spoil a whole row.
func (r result) release() {
	for i := range r.contestants {
		r.contestants[i].pass, r.contestants[i].values = nil, nil
	}
}

func writeProfile(path string, results []result, each time.Duration) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	err = pprof.StartCPUProfile(file)
	if err == nil {
		for _, r := range results {
			if r.contestants[0].pass != nil { // a mean has nothing to run
				race(r.contestants[:1], r.cores, 1, each)
			}
		}
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}
