package detect

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/logs"
)

// elect holds a vote among formats, of which the more specific come first. A
// line votes for the first that matches it, and for each later one that reads it
// just the same. So syslog does not win HAProxy's lines, but the format of
// common and combined lines wins a file that has both. A tie goes to the format
// that matches more lines, and then to the first.
func elect(ballot []Fit) (winner Fit) {
	firstRead := map[int]any{}
	mostVotes, mostMatches := -1, 0
	for _, f := range ballot {
		votes, matches := 0, 0
		for _, m := range f.matches {
			if m.weight == wrong {
				continue
			}
			matches++
			switch first, claimed := firstRead[m.index]; {
			case !claimed:
				firstRead[m.index] = m.record
				votes++
			case readAlike(first, m.record):
				votes++
			}
		}
		if votes > mostVotes || votes == mostVotes && matches > mostMatches {
			winner, mostVotes, mostMatches = f, votes, matches
		}
	}
	return winner
}

// readAlike reports whether two records, which may be of different types, have the same keys and values.
func readAlike(a, b any) bool {
	textA, errA := json.Marshal(a)
	textB, errB := json.Marshal(b)
	return a != nil && errA == nil && errB == nil && bytes.Equal(textA, textB)
}

// settleLoggers goes by the rule that a logger is a column, which every record
// has or none. No single line tells "INFO shop.cart started" from "INFO cart.yaml
// changed", nor "INFO Executor: done" from "WARN Retrying: attempt 2". So a
// winner that finds a logger in only some records yields to a format of the same
// records that finds one in most, or else to one that looks for none.
func settleLoggers(winner Fit, ballot []Fit) Fit {
	if winner.readsLoggers() && winner.missesLoggers() {
		for _, f := range ballot {
			isSure := len(f.matches) > 1 && slices.ContainsFunc(f.loggers(), isModule) || f.isExact() && !winner.isExact()
			if f.Format != winner.Format && len(f.matches) >= len(winner.matches) && !f.hasFewLoggers() && isSure {
				return f
			}
		}
	}
	i := slices.IndexFunc(ballot, func(f Fit) bool { return f.Name == winner.Name+"-nologger" })
	if i >= 0 && winner.inventsLoggers() {
		return ballot[i]
	}
	return winner
}

func (f Fit) isExact() bool {
	return !slices.ContainsFunc(f.matches, func(m match) bool { return !m.isExact })
}

// isModule reports whether a name can hardly be anything but a logger's.
func isModule(name string) bool {
	return strings.Contains(name, ".") || name == "root" || name == "__main__"
}

// loggers returns the logger of each match that has one.
func (f Fit) loggers() (names []string) {
	for _, m := range f.matches {
		if name := f.text(m, "Logger"); name != "" {
			names = append(names, name)
		}
	}
	return names
}

func (f Fit) hasFewLoggers() bool { return 3*len(f.loggers()) < 2*len(f.matches) }

// missesLoggers reports whether few matches have a logger, or whether one column
// is read now as a logger and now as a thread: "[shop.cart]" and "[shop]".
func (f Fit) missesLoggers() bool {
	hasThread := func(m match) bool { return f.text(m, "Thread") != "" }
	isTrueThread := func(m match) bool {
		return f.text(m, "Thread") == "main" || hasThread(m) && isModule(f.text(m, "Logger"))
	}
	if slices.ContainsFunc(f.matches, hasThread) {
		return !slices.ContainsFunc(f.matches, isTrueThread) && slices.ContainsFunc(f.loggers(), isModule)
	}
	return f.hasFewLoggers()
}

// inventsLoggers reports whether most loggers have no dot, and are either few or the first words of messages.
func (f Fit) inventsLoggers() bool {
	isWord := func(name string) bool { return strings.HasSuffix(name, "Exception") || logs.IsVerb(name) }
	isDotted := func(name string) bool { return strings.ContainsAny(name, ".:") && !isWord(name) }
	loggers := f.loggers()
	areNames := logs.Most(loggers, func(name string) bool { return !isWord(name) })
	return logs.Most(loggers, func(name string) bool { return !isDotted(name) }) && (f.hasFewLoggers() || !areNames)
}
