package grokexpr

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/testing/publicdata"
	"github.com/tyre/tyre/internal/testing/scale"
)

func translate(t *testing.T, expr string, sources ...Source) *Translation {
	t.Helper()
	translation, err := Translate([]string{expr}, sources...)
	if err != nil {
		t.Fatal(err)
	}
	return translation
}

// Each built-in definition must have the same matches as Logstash's, in the same
// order and with the same captures. Then no context can tell the two apart.
// The inputs come from both definitions, and half of them are then damaged.
func TestVocabularyMatchesAsLogstashs(t *testing.T) {
	folder := publicdata.Path(t, "grok/patterns/ecs-v1")
	var sources []Source
	for _, file := range []string{"grok-patterns", "httpd", "linux-syslog"} {
		sources = append(sources, Source{Path: filepath.Join(folder, file)})
	}
	logstash, err := load(sources)
	if err != nil {
		t.Fatal(err)
	}
	delete(logstash, "SYSLOGPAMSESSION") // it captures in a look-ahead
	names := slices.Sorted(maps.Keys(logstash))
	if have := slices.Sorted(maps.Keys(vocabulary)); !slices.Equal(have, names) {
		t.Fatalf("the built-in names are\n%v\nwant\n%v", have, names)
	}

	bytesPerName := scale.Count(6000)
	for _, name := range names {
		ours, theirs := translate(t, "%{"+name+"}"), translate(t, "%{"+name+"}", sources...)
		random := rand.New(rand.NewPCG(1, 2))
		matched := 0
		for spent := 0; spent < bytesPerName; {
			text := sample(random, []*Translation{ours, theirs}[random.IntN(2)].Bare())
			if random.IntN(2) == 0 {
				text = damage(random, text)
			}
			prefix := []string{"", "", "", " ", "1", "a", ".", "é", `\`}[random.IntN(9)]
			input := prefix + text + []string{"", "", " ", "0", "f", ".5", "é", ":1"}[random.IntN(8)]
			got, want := allMatches(ours, input, len(prefix)), allMatches(theirs, input, len(prefix))
			if !slices.Equal(got, want) {
				t.Errorf("%s on %q from %d:\n got %v\nwant %v", name, input, len(prefix), got, want)
				break
			}
			matched += min(len(want), 1)
			spent += len(input) + 1
		}
		if matched < scale.Count(3) {
			t.Errorf("%s: only %d inputs matched, which shows too little", name, matched)
		}
	}
}

// sample returns a text that n matches, unless an assertion forbids it.
func sample(random *rand.Rand, n *pattern.Node) string {
	var b strings.Builder
	switch n.Op {
	case pattern.Literal, pattern.Class:
		i := 2 * random.IntN(min(len(n.Set)/2, 12))
		low, high := n.Set[i], min(n.Set[i+1], n.Set[i]+255)
		b.WriteRune(low + random.Int32N(high-low+1))
	case pattern.Alt:
		return sample(random, n.Subs[random.IntN(len(n.Subs))])
	case pattern.Repeat:
		turns := n.Min + random.IntN(4)
		if n.Max != compile.Unbounded && (turns > n.Max || random.IntN(40) == 0) {
			turns = n.Max + random.IntN(30)/29 // at the limit, and now and then past it
		}
		if n.Max == 1 {
			turns = random.IntN(2)
		}
		for range turns {
			b.WriteString(sample(random, n.Subs[0]))
		}
	default:
		for _, sub := range n.Subs {
			b.WriteString(sample(random, sub))
		}
	}
	return b.String()
}

// damage drops, doubles or replaces a character or two.
func damage(random *rand.Rand, text string) string {
	chars := []rune(text)
	for range min(1+random.IntN(2), len(chars)) {
		switch i := random.IntN(len(chars)); random.IntN(4) {
		case 0:
			chars = slices.Delete(chars, i, i+1)
		case 1:
			chars = slices.Insert(chars, i, chars[i])
		case 2:
			chars[i] = '0' + random.Int32N(10)
		default:
			chars[i] = ' ' + random.Int32N(95)
		}
	}
	return string(chars)
}

// A match is where a path through a pattern ends, and what it has captured.
type match struct {
	end      int
	captures string
}

// allMatches returns the best match for each end that one can have, in order of priority.
func allMatches(t *Translation, input string, from int) []match {
	m := matcher{t, input, map[attempt][]match{}}
	return m.matches(t.Bare(), 0, from)
}

type matcher struct {
	*Translation
	input string
	known map[attempt][]match
}

// An attempt is a node at a position, of which some parts or turns are done.
type attempt struct {
	n         *pattern.Node
	done, pos int
}

func (m matcher) matches(n *pattern.Node, done, pos int) (all []match) {
	if known, ok := m.known[attempt{n, done, pos}]; ok {
		return known
	}
	add := func(found match) {
		if !slices.ContainsFunc(all, func(earlier match) bool { return earlier.end == found.end }) {
			all = append(all, found)
		}
	}
	addIf := func(holds bool, end int) {
		if holds {
			add(match{end: end})
		}
	}
	goOn := func(sub *pattern.Node, next int) {
		for _, first := range m.matches(sub, 0, pos) {
			for _, rest := range m.matches(n, next, first.end) {
				add(match{rest.end, first.captures + rest.captures})
			}
		}
	}
	switch n.Op {
	case pattern.Literal, pattern.Class:
		char, width := utf8.DecodeRuneInString(m.input[pos:])
		addIf(width > 0 && n.Set.Contains(char), pos+width)
	case pattern.Assert: // the vocabulary has no anchors
		addIf(n.Look.Holds(m.input, pos), pos)
	case pattern.Keep:
		g := m.Groups[Index(n)]
		for _, inner := range m.matches(n.Subs[0], 0, pos) {
			add(match{inner.end, fmt.Sprintf("%s:%s=%q %s", g.Name, g.Type, m.input[pos:inner.end], inner.captures)})
		}
	case pattern.Alt:
		for _, sub := range n.Subs {
			for _, found := range m.matches(sub, 0, pos) {
				add(found)
			}
		}
	case pattern.Concat:
		if addIf(done == len(n.Subs), pos); done < len(n.Subs) {
			goOn(n.Subs[done], done+1)
		}
	case pattern.Repeat: // nor has it a loop whose turn can be empty
		addIf(n.Lazy && done >= n.Min, pos)
		if n.Max == compile.Unbounded {
			goOn(n.Subs[0], min(done+1, n.Min))
		} else if done < n.Max {
			goOn(n.Subs[0], done+1)
		}
		addIf(done >= n.Min, pos)
	}
	m.known[attempt{n, done, pos}] = all
	return all
}
