package straight_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/core"
	"github.com/tyre/tyre/internal/straight"
	"github.com/tyre/tyre/vm"
)

// Package props holds the results to the reference on generated patterns. These
// tests say which inputs the straight path must decide by itself.

func codecOf[T any](f *tyre.Format[T]) *core.Codec { return (*core.Handle[T])(f).Codec() }

func literal(pattern string) *core.Codec {
	return codecOf(tyre.Must(tyre.Literal[map[string]any](pattern)))
}

// outcome returns what the straight path says of input, having checked it against the reference.
func outcome(t *testing.T, c *core.Codec, input string) straight.Outcome {
	t.Helper()
	path, obstacle := c.Straight()
	if path == nil {
		t.Errorf("%.80s is declined: %v", c.Value.Body, obstacle)
		return straight.GaveUp
	}
	buffer := make([]vm.Mark, 2*len(input)+200)
	marked, got := path.Match(input, buffer)
	var want vm.Trail
	matches := c.Program.Using(vm.Threads).Run(&want, input, 0, vm.Goal{})
	if got == straight.NoMatch && matches || got == straight.Matched && (!matches || !slices.Equal(buffer[:marked], want.Marks)) {
		t.Errorf("%.80q: outcome %d with marks %x, but the reference has %v with %x", input, got, buffer[:marked], matches, want.Marks)
	}
	return got
}

var served = []struct{ reason, pattern, input string }{
	{"words", `{a:word} {b:word} {c:word}`, "GET /é 200"},
	{"lazy holes", `{a} {b} {c}`, "é b c d"},
	{"a delimiter that is begun in vain", `{a}, {b}`, "a,b,c, d"},
	{"a lazy hole before a number", `{a} {n:int} {b}`, "took about 12 ms"},
	{"a word that runs into its delimiter", `\[{a:word}\] {b:word}: {c}`, "[x] app: hello"},
	{"a greedy hole", `(?<a>.*)=(?<b>.*)`, "a=b=ééé"},
	{"quotes", `"(?<a>[^"]*)" {b:quoted}`, `"" "say \"é\""`},
	{"a dash", `(-|{a:word}) (-|{b:word}) (-|{n:int})`, "- -x 5"},
	{"padded columns", `{a:word} +{n:int}\s+{b}\s+{c}`, "a   -1\t b  c"},
	{"an optional part", `{a:word}( \[{pid:int}\])?: {m}`, "cron [12]: x"},
	{"an optional part that is absent", `(?<a>\w+)( \[{pid:int}\])?( +$)? {m}`, "cron x"},
	{"times", `{a:Stamp} {b:RFC3339} {c:02/Jan/2006:15:04:05 -0700}`, "Aug  1 01:02:03 2024-03-05T10:00:00.25Z 17/May/2015:9:05:03 +0000"},
	{"addresses", `{a:ip} {b:ip} {c:ip}`, "192.0.2.255 10.25.0.1 ::1"},
	{"floats and durations", `{x:float} {d:duration}`, "-1.5e3 1m30s"},
	{"a choice of words", `(?<level>INFO|INTERNAL|WARN|WARNING) {m}`, "WARNING x"},
	{"a list", `{n:int}(,{n:int})*`, strings.Repeat("12,", 1000) + "3"},
	{"more marks in a step than in a group", `(?<a>(?<b>(?<c>(?<d>(?<e>x)))))(?<f>(?<g>y))`, "xy"},
	{"more text than in a step", strings.Repeat("ab", 40) + `{a}`, strings.Repeat("ab", 41)},
	{"assertions", `^\b(?<a>\w+)\b\n(?m:^)x\B(?<b>y)(?m:$)\n$`, "a\nxy\n"},
	{"a turn that can be empty", `(?<a>(\w*\s*)*);`, "a b;"},
	{"nothing", `{a}`, ""},
	{"an input too long for the assembly", `{a} {b:word}`, strings.Repeat("é", 100_000) + " x"},
}

func TestServesFormatsAsPeopleWriteThem(t *testing.T) {
	for _, c := range served {
		codec := literal(c.pattern)
		if got := outcome(t, codec, c.input); got != straight.Matched {
			t.Errorf("%s: outcome %d", c.reason, got)
		}
		for n := range min(len(c.input), 100) { // whatever it says of a damaged input must be right
			outcome(t, codec, c.input[:n])
			outcome(t, codec, c.input[:n]+c.input[n+1:])
		}
	}
}

func TestRulesOutOrGivesUp(t *testing.T) {
	var words []string
	for c := 'A'; c <= 'z'; c++ {
		if c <= 'Z' || c >= 'a' {
			words = append(words, string(c)+"1"+string(c))
		}
	}
	manyWays := `(?<a>` + strings.Join(words, "|") + `)`
	for _, c := range []struct {
		reason, pattern, input string
		want                   straight.Outcome
	}{
		{"no choice was made", `{a:word} "(?<b>[^"]*)"`, `a "b`, straight.NoMatch},
		{"the only choice is used up", `{a:word}:`, "abc", straight.NoMatch},
		{"an earlier choice is needed", `(?<a>a)((?<b>b+)x|(?<c>b+)y)|(?<d>ab+z)`, "abz", straight.GaveUp},
		{"a class has only some characters beyond ASCII", `(?<a>\pL+)`, "été", straight.GaveUp},
		{"one character beyond ASCII", `(?<a>.)x`, "éx", straight.GaveUp},
		{"a retreat into a character", `(?<a>.*)(?<b>[^a])`, "aé", straight.GaveUp},
		{"going back would take quadratic time", `{a}a+b`, strings.Repeat("a", 1000), straight.GaveUp},
		{"a way that has a step", manyWays, "B1B", straight.Matched},
		{"a way that has none", manyWays, "z1z", straight.GaveUp},
	} {
		if got := outcome(t, literal(c.pattern), c.input); got != c.want {
			t.Errorf("%s: outcome %d, want %d", c.reason, got, c.want)
		}
	}
}

func TestDeclines(t *testing.T) {
	for pattern, want := range map[string]string{
		`(?<a>\d+)(?!x){b}`:      "look-around",
		`(?<a>\d++){b}`:          "possessive",
		`{a}\b(?<b>x)`:           `\b`,
		`(?<a>(a?){1000}){9}bcd`: "too many parts",
	} {
		if path, obstacle := literal(pattern).Straight(); path != nil || !strings.Contains(obstacle.What, want) {
			t.Errorf("%s: the obstacle is %v, want %s", pattern, obstacle, want)
		}
	}
}

func TestServesTheReadyFormats(t *testing.T) {
	// The others have a look-around, or alternatives that part late.
	for _, name := range strings.Fields(`apache-access apache-combined apache-common apache-error auditd aws-alb aws-elb aws-s3
		cassandra cri docker-json go-bench haproxy-event haproxy-http klog log4j log4j-nologger logfmt mysql-error nginx-error
		postgresql syslog-3164 syslog-5424 tomcat zookeeper`) {
		info, ok := formats.Lookup(name)
		if !ok {
			t.Fatalf("there is no format %s", name)
		}
		if got := outcome(t, codecOf(tyre.Must(info.Compile())), info.Sample); got != straight.Matched {
			t.Errorf("%s: outcome %d on its sample", info.Name, got)
		}
	}
}

func TestACountedRunHasOnePairOfMarks(t *testing.T) {
	f := tyre.Must(tyre.Literal[tyre.Count](`([^b]*)!b`))
	input := strings.Repeat("aé\xff", 100) + "b"
	path, _ := codecOf(f).Straight()
	if marked, outcome := path.Match(input, make([]vm.Mark, 16)); outcome != straight.Matched || marked != 4 {
		t.Errorf("outcome %d with %d marks, want a match with 4", outcome, marked)
	}
	if n, err := f.Parse(input); n != 300 {
		t.Errorf("counted %d, %v; want 300", n, err)
	}
}

// The assembly writes marks in whole groups, so it needs more room than it fills.
func TestStaysWithinTheBuffer(t *testing.T) {
	const untouched = ^vm.Mark(0)
	for _, c := range served {
		path, _ := literal(c.pattern).Straight()
		for size := range 24 {
			memory := slices.Repeat([]vm.Mark{untouched}, size+16)
			_, got := path.Match(c.input, memory[:size])
			if got != straight.Matched && got != straight.Full || slices.Min(memory[size:]) != untouched {
				t.Errorf("%s: outcome %d with room for %d marks, and beyond them %x", c.reason, got, size, memory[size:])
			}
		}
	}
}

// The assembly loads a step's marks in whole groups, and one even if there are none.
func TestMarksArePadded(t *testing.T) {
	for _, c := range served {
		path, _ := literal(c.pattern).Straight()
		for marks := range path.StepMarks {
			if loaded := max(4, (len(marks)+3)&^3); cap(marks) < loaded {
				t.Errorf("%s: a step has %d marks in room for %d", c.reason, len(marks), cap(marks))
			}
		}
	}
}
