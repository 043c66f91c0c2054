package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// This file times the command, as a process that reads a file.

const (
	commandLines = 500_000 // enough for starting a process not to count
	smallLines   = 100     // few enough for little else to count
)

// commandPattern has the fields of the type access.
const commandPattern = `{host:word} {ident:word} {user:word} \[{time:` + accessLayout + `}\] "{method:word} {path:word} {protocol}" ` +
	`{status:int} (-|{bytes:int}) "{referer}" "{agent}"`

// awkProgram prints the same fields as JSON, with no types and no escapes. Its
// fields are separated by quotes.
const awkProgram = `{
	split($1, a, " "); split($2, r, " "); split($3, s, " ")
	printf "{\"host\":\"%s\",\"ident\":\"%s\",\"user\":\"%s\",\"time\":\"%s %s\",\"method\":\"%s\",\"path\":\"%s\",\"protocol\":\"%s\",\"status\":\"%s\",\"bytes\":\"%s\",\"referer\":\"%s\",\"agent\":\"%s\"}\n",
		a[1], a[2], a[3], a[4], a[5], r[1], r[2], r[3], s[1], s[2], $4, $6
}`

// A commandSite is a folder with the command and its input.
type commandSite struct {
	dir, program string
	small, long  commandInput
}

// A commandInput is a file to be timed.
type commandInput struct {
	path   string
	sample string // a file with each of its lines once, to compare values
	units  int
}

// commandWorkloads also returns the function that removes their files. It leaves
// out the comparisons with mawk if that is not installed.
func commandWorkloads(log []string) (workloads []workload, remove func()) {
	site := new(commandSite)
	create := sync.OnceValue(func() error { return site.create(log) })
	tyre := func(name string, workers int, format ...string) contestant {
		return site.long.running(name, slices.Concat([]string{site.program, "decode", "--workers", fmt.Sprint(workers)}, format)...)
	}
	if _, err := exec.LookPath("mawk"); err == nil {
		for _, format := range [][]string{{"-f", "apache-combined"}, {"-e", commandPattern}} {
			workloads = append(workloads, workload{name: "command/" + format[0], contestants: func() ([]contestant, error) {
				err := create()
				return []contestant{tyre("tyre decode", 1, format...), site.long.running("mawk", "mawk", `-F"`, awkProgram).beatenBy(1.8)}, err
			}})
		}
	}
	workloads = append(workloads, workload{name: "command/workers", cores: 2, contestants: func() ([]contestant, error) {
		err := create()
		two, one := tyre("--workers 2", 2, "-f", "apache-combined"), tyre("one worker", 1, "-f", "apache-combined")
		two.clock, one.clock = nil, nil // elapsed time
		return []contestant{two, one.beatenBy(1.8)}, err
	}})
	workloads = append(workloads, workload{name: "command/detect", unit: "file", contestants: func() ([]contestant, error) {
		err := create()
		detecting := site.small.running("detection", site.program, "decode")
		told := site.small.running("-f", site.program, "decode", "-f", "apache-combined")
		return []contestant{detecting, told.within(5)}, err
	}})
	return workloads, func() { os.RemoveAll(site.dir) }
}

func (s *commandSite) create(log []string) (err error) {
	s.dir, err = os.MkdirTemp("", "tyre-bench")
	if err != nil {
		return err
	}
	s.program = filepath.Join(s.dir, "tyre.exe")
	build := exec.Command("go", "build", "-C", "..", "-o", s.program, "./cmd/tyre")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the command: %w\n%s", err, out)
	}
	copies := (commandLines + len(log) - 1) / len(log)
	small, once, long := filepath.Join(s.dir, "small.log"), filepath.Join(s.dir, "once.log"), filepath.Join(s.dir, "long.log")
	s.small = commandInput{path: small, sample: small, units: 1}
	s.long = commandInput{path: long, sample: once, units: copies * len(log)}
	return errors.Join(writeLines(small, log[:min(len(log), smallLines)]), writeLines(once, log), writeLines(long, slices.Repeat(log, copies)))
}

func writeLines(path string, lines []string) error {
	return os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666)
}

// running returns the contestant that runs a program on the file. It is timed by
// the processor time of that program, in user space and in the kernel.
func (in commandInput) running(name string, args ...string) contestant {
	var used time.Duration
	run := func(input string, out io.Writer) error {
		cmd := exec.Command(args[0], slices.Concat(args[1:], []string{input})...)
		cmd.Stdout = out
		if err := cmd.Run(); err != nil {
			return err
		}
		used += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
		return nil
	}
	return contestant{
		name: name, units: in.units,
		clock: func() time.Duration { return used },
		pass:  func() { _ = run(in.path, nil) }, // prepare has seen it succeed
		values: func() (outcomes []outcome) {
			var out strings.Builder
			if err := run(in.sample, &out); err != nil {
				return []outcome{{input: err.Error()}}
			}
			for line := range strings.Lines(out.String()) {
				outcomes = append(outcomes, outcome{line, hostAndStatus(line)})
			}
			return outcomes
		},
	}
}

// hostAndStatus returns the values that all contestants spell alike. The rest of
// mawk's line need not be valid JSON.
func hostAndStatus(line string) (values [2]string) {
	for i, key := range []string{`"host":`, `"status":`} {
		_, rest, _ := strings.Cut(line, key)
		var value any
		_ = json.NewDecoder(strings.NewReader(rest)).Decode(&value) // a missing value differs from the others'
		values[i] = fmt.Sprint(value)
	}
	return values
}
