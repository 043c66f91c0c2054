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

// isModule takes a name that can hardly be anything but a logger's.
var isModule = logs.Form(`.*\..*|root|__main__`)

// settleLoggers goes by the rule that a logger is a column, which most records
// have or none. No single line tells "INFO shop.cart started" from "INFO cart.yaml
// changed", nor "INFO Executor: done" from "WARN Retrying: attempt 2". So the
// winner yields to a format of the same records that has more to show: a point for
// each message that begins where the header ends, and two for each logger in such a column.
func settleLoggers(winner Fit, ballot []Fit) Fit {
	points := func(f Fit) (n int) {
		var loggers []string
		for _, m := range f.matches {
			if m.isExact {
				n++
			}
			if name := f.text(m, "Logger"); name != "" && !strings.HasSuffix(name, "Exception") && !logs.IsVerb(name) {
				loggers = append(loggers, name)
			}
		}
		hasModule := slices.ContainsFunc(loggers, isModule)
		areDotted := logs.Most(loggers, func(name string) bool { return strings.ContainsAny(name, ".:") })
		switch isColumn := 3*len(loggers) >= 2*len(f.matches); {
		case f.Format == winner.Format && (isColumn || areDotted), isColumn && hasModule && len(f.matches) > 1:
			n += 2 * len(loggers)
		}
		return n
	}
	best := winner
	for _, f := range ballot {
		if winner.readsLoggers() && f.field("Level") != nil && len(f.matches) >= len(winner.matches) && points(f) > points(best) {
			best = f
		}
	}
	return best
}
