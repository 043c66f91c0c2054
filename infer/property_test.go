package infer_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/infer"
	"github.com/tyre/tyre/internal/testing/scale"
)

// continuations follow a record. Some have a time, but none where a header has one.
var continuations = []string{
	"java.io.IOException: closed", "\tat shop.Cart.add(Cart.java:12)", "  File \"cart.py\", line 12, in add",
	"Caused by: timeout", "the lease ran out at 2024-03-05 10:00:00 and was renewed", "WHERE added > '2024-03-05 10:00:00'",
	"Date: Tue, 05 Mar 2024 10:00:00 GMT", "ERROR: no such table", "MaxHeapSize = 1073741824 (1024MB)",
}

// A writtenLog is lines, and for each that opens a record what was written there.
type writtenLog struct {
	lines   []string
	records map[int]writtenLine // by line number
}

// randomLog mixes one to four random schemas, in uneven shares.
func randomLog(random *rand.Rand, message func() string) writtenLog {
	templates := make([]template, 1+random.IntN(4))
	for i := range templates {
		templates[i] = randomTemplate(random)
	}
	log := writtenLog{records: map[int]writtenLine{}}
	at := time.Date(2024, 3, 27, 9, 58, 7, 0, time.UTC)
	for range 30 + random.IntN(50) {
		at = at.Add(time.Duration(random.Int64N(int64(9 * time.Second))))
		tp := templates[min(random.IntN(len(templates)), random.IntN(len(templates)))]
		line := template(strings.TrimSuffix(string(tp), "«M»")).write(random, at)
		line.message = message()
		line.text += line.message
		log.lines = append(log.lines, line.text)
		log.records[len(log.lines)] = line
		for random.IntN(8) == 0 {
			log.lines = append(log.lines, continuations[random.IntN(len(continuations))])
		}
	}
	return log
}

// decode returns the records of the log under its own pattern, by line number. A bad one is nil.
func (log writtenLog) decode(t *testing.T) (map[int]map[string]any, *infer.Result) {
	t.Helper()
	r, err := infer.Pattern(log.lines)
	if err != nil {
		t.Fatalf("%v\n%s", err, strings.Join(log.lines[:5], "\n"))
	}
	var options []tyre.DecoderOption
	if r.Multiline {
		options = append(options, tyre.RecordStart(r.RecordStart))
	}
	records := map[int]map[string]any{}
	d := tyre.Must(tyre.Literal[map[string]any](r.Pattern)).NewDecoder(strings.NewReader(strings.Join(log.lines, "\n")), options...)
	for record := range d.All() {
		records[d.Line()] = record
	}
	return records, r
}

func forEachSeed(t *testing.T, try func(*testing.T, *rand.Rand)) {
	for seed := range uint64(scale.Count(60)) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { try(t, rand.New(rand.NewPCG(seed, 7))) })
	}
}

func TestNoStampedLineJoinsAnother(t *testing.T) {
	forEachSeed(t, func(t *testing.T, random *rand.Rand) {
		log := randomLog(random, func() string { return messages[random.IntN(len(messages))] })
		got, r := log.decode(t)
		for i, line := range log.lines {
			_, opens := got[i+1]
			if _, isStamped := log.records[i+1]; isStamped && !opens {
				t.Fatalf("%q joins the record before it under the start %s", line, r.RecordStart)
			} else if !isStamped && opens && got[i+1] != nil {
				t.Fatalf("%q is the record %v", line, got[i+1])
			}
		}
	})
}

// randomMessage strings together words, and things that a header has too.
func randomMessage(random *rand.Rand) string {
	words := strings.Fields(`order placed van late the of Started Failed to error debug warning Info ready: done, 12 0.25 -3 4096
		user=ana took=1.25 [cart] (retry) "quoted" 192.0.2.7 shop.Cart cart.go:12 /srv/www GET - -> | a,b 10:00:00 größe I A`)
	message := make([]string, 1+random.IntN(8))
	for i := range message {
		message[i] = words[random.IntN(len(words))]
		for i == 0 && strings.ContainsAny(message[0], "|") { // which would be the end of the header
			message[i] = words[random.IntN(len(words))]
		}
	}
	return strings.Join(message, " ")
}

func TestNoWordOfAMessageIsInAColumn(t *testing.T) {
	forEachSeed(t, func(t *testing.T, random *rand.Rand) {
		log := randomLog(random, func() string { return randomMessage(random) })
		got, r := log.decode(t)
		for i := range log.lines {
			want, isStamped := log.records[i+1]
			message, _ := got[i+1]["message"].(string)
			message, _, _ = strings.Cut(message, "\n")
			if isStamped && got[i+1] != nil && !strings.HasSuffix(message, want.message) {
				t.Fatalf("%q has the message %q, want %q\n%s", want.text, message, want.message, r.Pattern)
			}
		}
	})
}
