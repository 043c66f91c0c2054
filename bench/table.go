package main

import (
	"fmt"
	"io"
	"runtime"
	"strconv"
)

// A result holds the cost of each contestant of a workload.
type result struct {
	workload
	contestants []contestant
	costs       []cost
}

// speed returns how many times as fast as contestant i the first one is.
func (r result) speed(i int) float64 { return r.costs[i].ns / r.costs[0].ns }

func printHeading(out io.Writer) {
	fmt.Fprintf(out, "%s %s/%s. Times and allocations are per line unless stated. ", runtime.Version(), runtime.GOOS, runtime.GOARCH)
	fmt.Fprint(out, "Each ratio describes the first contestant of its workload.\n\n")
	fmt.Fprintln(out, "| Workload | Contestant | ns | Allocations | Ratio | Target |")
	fmt.Fprintln(out, "|---|---|--:|--:|--:|---|")
}

func (r result) print(out io.Writer) {
	title := r.name
	if r.unit != "" {
		title += ", per " + r.unit
	}
	if r.source != "" {
		title += ", on " + r.source
	}
	for i, c := range r.contestants {
		allocs := strconv.FormatFloat(r.costs[i].allocs, 'f', 1, 64)
		if r.costs[i].allocs < 0.005 { // the runtime allocates a little by itself
			allocs = "0"
		} else if r.costs[i].allocs < 1 {
			allocs = strconv.FormatFloat(r.costs[i].allocs, 'f', 2, 64)
		}
		ratio, target, met := figure(r.speed(i))+"× as fast", "", true
		switch {
		case i == 0:
			ratio = ""
			if r.noAllocs {
				target, met = "0 allocations", allocs == "0"
			}
		case c.maxCost > 0:
			ratio = figure(1/r.speed(i)) + "× the time"
			target, met = fmt.Sprint("≤ ", c.maxCost), 1/r.speed(i) <= c.maxCost
		case c.minSpeed > 0:
			target, met = fmt.Sprint("≥ ", c.minSpeed), r.speed(i) >= c.minSpeed
		}
		if !met {
			target += " **missed**"
		}
		fmt.Fprintf(out, "| %-44s | %-22s | %8s | %7s | %14s | %s |\n", title, c.name, figure(r.costs[i].ns), allocs, ratio, target)
		title = ""
	}
}

// figure writes x with three digits, or with all that come before the point.
func figure(x float64) string {
	switch {
	case x >= 100:
		return strconv.FormatFloat(x, 'f', 0, 64)
	case x >= 10:
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return strconv.FormatFloat(x, 'f', 2, 64)
}
