package props

import (
	"bufio"
	"compress/bzip2"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tyre/tyre/internal/testing/publicdata"
	"github.com/tyre/tyre/internal/testing/scale"
)

func openCorpus(t *testing.T, path ...string) io.Reader {
	t.Helper()
	file, err := os.Open(filepath.Join(path...))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func openRegexpTestdata(t *testing.T, name string) io.Reader {
	t.Helper()
	return openCorpus(t, build.Default.GOROOT, "src", "regexp", "testdata", name)
}

func skipUnlessExhaustive(t *testing.T) {
	t.Helper()
	if !*exhaustive {
		t.Skip("it takes minutes: pass -exhaustive")
	}
}

// groupOpenings finds a parenthesis, or else what could hide one.
var groupOpenings = regexp.MustCompile(`(?s)\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\(\??`)

// nameGroups gives the plain groups of expr names, which makes them values.
func nameGroups(expr string) string {
	count := 0
	return groupOpenings.ReplaceAllStringFunc(expr, func(token string) string {
		if token != "(" {
			return token
		}
		count++
		return fmt.Sprintf("(?P<n%d>", count)
	})
}

// A tally runs the expressions of a corpus and counts them.
type tally struct {
	*testing.T
	compare                         func(spanCase) error
	exprs, refused, pairs, failures int
}

func newTally(t *testing.T, compare func(spanCase) error) *tally {
	t.Parallel()
	c := &tally{T: t, compare: compare}
	t.Cleanup(func() {
		if !t.Skipped() && c.pairs == 0 {
			t.Error("the corpus has no cases")
		}
		t.Logf("%d expressions on %d inputs in all, and %d that package regexp refuses", c.exprs, c.pairs, c.refused)
	})
	return c
}

func (c *tally) check(expr string, inputs []string) {
	c.Helper()
	const maxFailures = 10
	re, refusal := regexp.Compile(expr)
	err := withoutPanic(func() error { return checkAcceptance(expr) })
	if refusal != nil {
		c.refused++
	} else if err == nil {
		named := nameGroups(expr)
		if names := regexp.MustCompile(named).SubexpNames(); len(names) != len(re.SubexpNames()) || slices.Contains(names[1:], "") {
			c.Fatalf("%#q does not name just the groups of %#q", named, expr)
		}
		err = withoutPanic(func() error { return c.compare(spanCase{plain(named), inputs}) })
		c.exprs, c.pairs = c.exprs+1, c.pairs+len(inputs)
	}
	if err != nil {
		c.Errorf("%#q: %v", expr, err)
		if c.failures++; c.failures == maxFailures {
			c.FailNow()
		}
	}
}

// checkRE2 reads a log of RE2's tests: lists of quoted inputs, each followed by
// the quoted expressions to try on them. It takes the results from package
// regexp, whose own tests hold it to those in the log.
func (c *tally) checkRE2(log io.Reader) {
	var inputs []string
	section := ""
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		line := lines.Text()
		if line == "strings" {
			section, inputs = line, nil
		} else if line == "regexps" {
			section = line
		}
		if !strings.HasPrefix(line, `"`) {
			continue
		}
		switch text, err := strconv.Unquote(line); {
		case err != nil:
			c.Fatalf("%s: %v", line, err)
		case section == "strings":
			inputs = append(inputs, text)
		default:
			c.check(text, inputs)
		}
	}
	if err := lines.Err(); err != nil {
		c.Fatal(err)
	}
}

func TestRE2Search(t *testing.T) {
	newTally(t, spanCase.checkRegexp).checkRE2(openRegexpTestdata(t, "re2-search.txt"))
}

func TestRE2Exhaustive(t *testing.T) {
	skipUnlessExhaustive(t)
	newTally(t, spanCase.checkSubmatches).checkRE2(bzip2.NewReader(openRegexpTestdata(t, "re2-exhaustive.txt.bz2")))
}

// The lines of AT&T's files are flags, an expression, an input and a result,
// between tabs. Every expression is read here as Go's, whatever its dialect.
func TestATT(t *testing.T) {
	c := newTally(t, spanCase.checkRegexp)
	for _, name := range []string{"basic.dat", "nullsubexpr.dat", "repetition.dat"} {
		data, err := io.ReadAll(openRegexpTestdata(t, name))
		if err != nil {
			t.Fatal(err)
		}
		previous := ""
		for line := range strings.Lines(string(data)) {
			columns := strings.FieldsFunc(line, func(r rune) bool { return r == '\t' || r == '\n' })
			if len(columns) < 4 || strings.HasPrefix(line, "#") {
				continue
			}
			flags, expr, input := columns[0], columns[1], columns[2]
			if strings.HasPrefix(flags, ":") { // a label comes first
				_, flags, _ = strings.Cut(flags[1:], ":")
			}
			if expr == "SAME" {
				expr = previous
			}
			if previous = expr; input == "NULL" {
				input = ""
			}
			if unescaped, err := strconv.Unquote(`"` + input + `"`); err == nil && strings.Contains(flags, "$") {
				input = unescaped
			}
			if strings.Contains(flags, "i") {
				expr = "(?i)" + expr
			}
			c.check(expr, []string{input})
		}
	}
}

func readUserAgents(t *testing.T) (exprs, agents []string) {
	t.Helper()
	for name, list := range map[string]*[]string{"patterns.json": &exprs, "user_agents.json": &agents} {
		if err := json.Unmarshal([]byte(publicdata.Read(t, "uap/"+name)), list); err != nil {
			t.Fatal(err)
		}
	}
	return exprs, agents
}

func TestUserAgentSample(t *testing.T) {
	c, g := newTally(t, spanCase.checkRegexp), newGenerator(*seed)
	exprs, agents := readUserAgents(t)
	share := float64(scale.Count(len(exprs))) / float64(16*len(exprs))
	for _, expr := range exprs {
		if g.Float64() < share {
			c.check(expr, sampleFor(g, expr, agents))
		}
	}
}

func TestUserAgentExhaustive(t *testing.T) {
	skipUnlessExhaustive(t)
	c := newTally(t, spanCase.checkSubmatches)
	exprs, agents := readUserAgents(t)
	for _, expr := range exprs {
		c.check(expr, agents)
	}
}

// sampleFor returns a few texts, with some that expr matches if it finds any.
func sampleFor(g *generator, expr string, texts []string) []string {
	sample := []string{pick(g, texts...), pick(g, texts...)}
	o, err := newOracle(expr)
	if err != nil {
		return sample
	}
	for tries := 0; tries < 300 && len(sample) < 5; tries++ {
		if text := pick(g, texts...); o.first.MatchString(text) {
			sample = append(sample, text)
		}
	}
	return append(sample, g.draw(o.tree, 3), g.mutate(g.draw(o.tree, 3)))
}
