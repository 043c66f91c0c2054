package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// A page is a Markdown file with rows such as
//
//	| Access log | `access` | regexp | 172 | 3,331 | 19.3 |
//
// The second cell names a workload, and the third one of its contestants. The last
// three are the first contestant's time, that one's, and their ratio.
type page struct {
	path  string
	lines []string
}

var pageRow = regexp.MustCompile("^(\\|.*\\| `([^`]+)` \\| ([^|]+) \\|)(?:[^|]*\\|){3}$")

func readPage(path string) (page, error) {
	if path == "" {
		return page{}, nil
	}
	text, err := os.ReadFile(path)
	return page{path, strings.Split(string(text), "\n")}, err
}

// names reports whether some row is about that workload, in this build.
func (p page) names(workload string) bool {
	return slices.ContainsFunc(p.lines, func(line string) bool {
		row := pageRow.FindStringSubmatch(line)
		return row != nil && row[2] == namePrefix+workload
	})
}

// update rewrites the rows for which there are results, and leaves the others.
func (p page) update(results []result) error {
	for n, line := range p.lines {
		row := pageRow.FindStringSubmatch(line)
		if row == nil {
			continue
		}
		start, name, peer := row[1], row[2], row[3]
		found := slices.IndexFunc(results, func(r result) bool { return namePrefix+r.name == name })
		if found < 0 {
			continue
		}
		r := results[found]
		i := slices.IndexFunc(r.contestants, func(c contestant) bool { return c.name == peer })
		if i < 1 {
			return fmt.Errorf("%s:%d: workload %s has no contestant %q to compare with", p.path, n+1, name, peer)
		}
		p.lines[n] = fmt.Sprintf("%s %s | %s | %s |", start, grouped(r.costs[0].ns), grouped(r.costs[i].ns), figure(r.speed(i)))
	}
	return os.WriteFile(p.path, []byte(strings.Join(p.lines, "\n")), 0o666)
}

// grouped writes x as a whole number, with commas between the thousands.
func grouped(x float64) string {
	digits := fmt.Sprintf("%.0f", x)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// runPurego runs this program again, built with the purego tag and with no chart.
func runPurego(args []string) error {
	cmd := exec.Command("go", slices.Concat([]string{"run", "-tags", "purego", "."}, args, []string{"-svg="})...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}
