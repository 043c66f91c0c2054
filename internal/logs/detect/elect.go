package detect

import (
	"bytes"
	"encoding/json"
	"math"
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
var isModule = logs.Form(`.*[.:].*|root|__main__`)

// settleLoggers goes by the rule that a logger is a column, which most records
// have or none. No single line tells "INFO shop.cart started" from "INFO cart.yaml
// changed", nor "INFO Executor: done" from "WARN Retrying: attempt 2". So the
// winner yields to a format of the same records that has more points.
func settleLoggers(winner Fit, ballot []Fit) Fit {
	best, most := winner, winner.points(true)
	for _, f := range ballot {
		if points := f.points(false); winner.readsLoggers() && f.field("Level") != nil && len(f.matches) >= len(winner.matches) && points > most {
			best, most = f, points
		}
	}
	return best
}

// points gives one for each message that begins where the header ends, and two
// for each logger in a column of them. To overturn the vote, that column must be
// beyond doubt: it has a module, or is between colons as in "INFO:cart:added".
func (f Fit) points(hasWon bool) (n int) {
	var loggers []string
	isSure := false
	for _, m := range f.matches {
		name := f.text(m, "Logger")
		if strings.HasSuffix(name, "Exception") || logs.IsVerb(name) {
			n -= 2 // it is the first word of a message
			continue
		}
		if name != "" {
			loggers = append(loggers, name)
			isSure = isSure || isModule(name) && len(f.matches) > 1 || strings.Contains(m.line, ":"+name+":")
		}
		if m.isExact {
			n++
		}
	}
	isColumn := 3*len(loggers) >= 2*len(f.matches)
	switch {
	case hasWon && (isColumn || logs.Most(loggers, isModule)), isColumn && isSure:
		return n + 2*len(loggers)
	case hasWon, len(loggers) == 0:
		return n
	}
	return math.MinInt
}
