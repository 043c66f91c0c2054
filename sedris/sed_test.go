package sedris_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/scale"
	. "github.com/tyre/tyre/sedris"
)

// A twin is one thing said in sed's language and in ours.
type twin[T any] struct {
	sed  string
	ours T
}

func needGNUSed(t *testing.T) {
	version, err := exec.Command("sed", "--version").Output()
	if err != nil || !strings.Contains(string(version), "(GNU sed)") {
		t.Skip("GNU sed is not installed")
	}
}

// A trial is the contents of some input files, and how to run on them.
type trial struct {
	inputs         []string
	quiet, inPlace bool
}

// compare runs both scripts in the working directory, each from the same files,
// and wants the same output and the same files afterwards.
func (tr trial) compare(t *testing.T, s twin[Command]) {
	t.Helper()
	start := files{"whole": "R1\nR2\n", "ragged": "R", "out": "stale\n"}
	var names []string
	for i, text := range tr.inputs {
		names = append(names, fmt.Sprint("in", i))
		start[names[i]] = text
	}
	ours, args := script(s.ours), []string{"-E", "-e", s.sed}
	if tr.quiet {
		ours, args = ours.Quiet(), append(args, "-n")
	}
	if tr.inPlace {
		args = append(args, "-i")
	}

	start.write(t)
	sed := exec.Command("sed", append(args, names...)...)
	sed.Env, sed.Stderr = []string{"LC_ALL=C"}, os.Stderr
	want, err := sed.Output()
	check(t, err)
	wantAfter := snapshot(t)

	start.write(t)
	var got strings.Builder
	if tr.inPlace {
		check(t, ours.EditFiles(names...))
	} else {
		check(t, ours.RunFiles(&got, names...))
	}
	if got.String() != string(want) {
		t.Errorf("sed %q on %q:\n got %q\nwant %q", args, tr.inputs, &got, want)
	}
	if after := snapshot(t); !maps.Equal(after, wantAfter) {
		t.Errorf("sed %q on %q leaves:\n got %q\nwant %q", args, tr.inputs, after, wantAfter)
	}
}

func TestSameBytesAsGNUSed(t *testing.T) {
	needGNUSed(t)
	type pair struct{ Key, Value string }
	pairs := tyre.Must(tyre.Literal[pair](`[a-z]+!=[0-9]+!`))
	notLast := Not(LastLine())
	scripts := map[string]twin[Command]{
		"nothing":         {"", Routine()},
		"replace all":     {"s/[0-9]+/<&>/g", ReplaceAll(re(`[0-9]+`), func(s string) string { return "<" + s + ">" })},
		"replace first":   {"s/a+/X/", ReplaceFirst(re(`a+`), constant("X"))},
		"replace prefix":  {"s/^[a-c]+/X/", ReplacePrefix(re(`[a-c]+`), constant("X"))},
		"swap fields":     {`s/([a-z]+)=([0-9]+)/\2=\1/g`, ReplaceAll(pairs, func(p pair) string { return p.Value + "=" + p.Key })},
		"word boundaries": {`s/\ba\b/X/g`, ReplaceAll(re(`\ba\b`), constant("X"))},
		"plain text":      {`s/a\./X/g`, ReplaceText("a.", "X")},
		"plain ends":      {"s/^a/</;s/1$/>/", Routine(ReplaceTextPrefix("a", "<"), ReplaceTextSuffix("1", ">"))},
		"wrap":            {"s/^/[/;s/$/]/", Routine(ReplaceTextPrefix("", "["), ReplaceTextSuffix("", "]"))},
		"translate":       {"y/abc/bca/", Translate("abc", "bca")},
		"several lines":   {"1d;3d;6d", If(Line(6, 1, 3), Delete())},
		"whole line":      {"/^[a-z]+$/p", If(Matches(re(`[a-z]+`)), Print())},
		"line prefix":     {"/^b/!d", If(Not(HasPrefix(re(`b`))), Delete())},
		"numbers":         {"2,4p", If(lines(2, 4), Print())},
		"backward range":  {"4,2p", If(lines(4, 2), Print())},
		"skipped start":   {"2d;2,4p", Routine(If(Line(2), Delete()), If(lines(2, 4), Print()))},
		"skipped end":     {"n;1,3p", Routine(NextLine(), If(lines(1, 3), Print()))},
		"match to match":  {"/begin/,/end/p", If(Range(has(`begin`), has(`end`)), Print())},
		"match to number": {"/a/,2p", If(Range(has(`a`), Line(2)), Print())},
		"to the end":      {"3,$!d", If(Not(Range(Line(3), LastLine())), Delete())},
		"count lines":     {"$=", If(LastLine(), PrintLineNumber())},
		"file names":      {"F;=", Routine(PrintFileName(), PrintLineNumber())},
		"join pairs":      {`N;s/\n/+/`, Routine(AppendNextLine(), ReplaceText("\n", "+"))},
		"even lines":      {"n;d", Routine(NextLine(), Delete())},
		"window":          {"$!N;a A\nP;D", Routine(If(notLast, AppendNextLine()), Append("A"), PrintFirstLine(), DeleteFirstLine())},
		"squeeze blanks":  {`/^$/{N;/^\n$/D}`, If(has(`^$`), AppendNextLine(), If(has(`^\n$`), DeleteFirstLine()))},
		"around":          {"i I\na A\\nB\np", Routine(Insert("I"), Append("A\nB"), Print())},
		"append before N": {"a A\nN", Routine(Append("A"), AppendNextLine())},
		"quit":            {"2{a A\nq}", If(Line(2), Append("A"), Quit())},
		"if and else":     {"/a/{s/^/+/;b};s/^/-/", IfElse(has(`a`), ReplaceTextPrefix("", "+"), ReplaceTextPrefix("", "-"))},
		"next cycle":      {"/b/b;d", Routine(If(has(`b`), NextCycle()), Delete())},
		"read":            {"1r whole\n2r ragged\nr missing", Routine(If(Line(1), ReadFrom("whole")), If(Line(2), ReadFrom("ragged")), ReadFrom("missing"))},
		"write":           {"/a/w out\n$w out", Routine(If(has(`a`), WriteTo("out")), If(LastLine(), WriteTo("out")))},
		"write to stdout": {"w /dev/stdout", WriteTo("/dev/stdout")},
		"reverse":         {"1!G;h;$!d", Routine(If(Not(Line(1)), AppendFromHold()), CopyToHold(), If(notLast, Delete()))},
		"gather":          {"H;$!d;g", Routine(AppendToHold(), If(notLast, Delete()), CopyFromHold())},
		"lag":             {"x", SwapHold()},
	}
	const prose = "a a.b aa=1\nbegin end\nb=22 c=3\n\n\n\nend\nabc\nbegin\na1\n"
	trials := []trial{
		{inputs: []string{prose}},
		{inputs: []string{prose}, quiet: true},
		{inputs: []string{""}},
		{inputs: []string{"a"}},
		{inputs: []string{"a \xff\x00 é\nb"}},
		{inputs: []string{"a\nbegin", "", "b\nend\nc\n", ""}},
		{inputs: []string{"a\nbegin", "", prose}, inPlace: true},
	}
	for _, name := range slices.Sorted(maps.Keys(scripts)) {
		t.Run(name, func(t *testing.T) {
			enter(t, nil)
			for _, tr := range trials {
				// In place, sed's q drops text, and its /dev/stdout is not ours.
				if !tr.inPlace || name != "quit" && name != "write to stdout" {
					tr.compare(t, scripts[name])
				}
			}
		})
	}
}

// Random scripts reach the corners where commands meet.
func TestRandomScriptsAgainstGNUSed(t *testing.T) {
	needGNUSed(t)
	enter(t, nil)
	for seed := range scale.Count(60) {
		g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
		g.inPlace, g.restarts = g.IntN(4) == 0, g.IntN(2) == 0
		tr := trial{quiet: g.IntN(4) == 0, inPlace: g.inPlace}
		for range 1 + g.IntN(3) {
			tr.inputs = append(tr.inputs, g.text())
		}
		tr.compare(t, g.block(2))
	}
}

type generator struct {
	*rand.Rand
	inPlace  bool
	restarts bool // scripts have D, and so nothing that adds a newline without reading
}

func (g generator) text() string {
	var text string
	for range g.IntN(7) {
		text += []string{"a\n", "b\n", "ab\n", "c\n", "\n"}[g.IntN(5)]
	}
	if g.IntN(3) == 0 {
		return strings.TrimSuffix(text, "\n")
	}
	return text
}

func (g generator) point() twin[Address] {
	if n := g.IntN(12); n > 3 {
		return twin[Address]{fmt.Sprint(n - 3), Line(n - 3)}
	}
	return []twin[Address]{{"$", LastLine()}, {"/a/", has(`a`)}, {"/b/", has(`b`)}, {"/^$/", has(`^$`)}}[g.IntN(4)]
}

func (g generator) address() twin[Address] {
	a := g.point()
	if g.IntN(3) > 0 {
		to := g.point()
		a = twin[Address]{a.sed + "," + to.sed, Range(a.ours, to.ours)}
	}
	if g.IntN(4) == 0 {
		a = twin[Address]{a.sed + "!", Not(a.ours)}
	}
	return a
}

func (g generator) block(depth int) twin[Command] {
	choices := []twin[Command]{
		{"p", Print()}, {"P", PrintFirstLine()}, {"=", PrintLineNumber()}, {"d", Delete()}, {"b", NextCycle()},
		{"n", NextLine()}, {"N", AppendNextLine()}, {"N", AppendNextLine()}, {"i I", Insert("I")}, {"a A", Append("A")},
		{"r ragged", ReadFrom("ragged")}, {"r missing", ReadFrom("missing")}, {"w out", WriteTo("out")},
		{"y/ab/ba/", Translate("ab", "ba")}, {`s/\n/+/`, ReplaceFirst(re(`\n`), constant("+"))},
	}
	if g.restarts {
		choices = append(choices, slices.Repeat([]twin[Command]{{"D", DeleteFirstLine()}}, 3)...)
	} else {
		choices = append(choices, []twin[Command]{
			{"h", CopyToHold()}, {"H", AppendToHold()}, {"g", CopyFromHold()}, {"G", AppendFromHold()}, {"x", SwapHold()},
		}...)
	}
	if !g.inPlace {
		choices = append(choices, twin[Command]{"q", Quit()})
	}
	var source string
	var commands []Command
	for range 1 + g.IntN(1+2*depth) {
		c := choices[g.IntN(len(choices))]
		if depth > 0 && g.IntN(2) == 0 {
			a, body := g.address(), g.block(depth-1)
			c = twin[Command]{a.sed + "{\n" + body.sed + "}", If(a.ours, body.ours)}
		}
		source, commands = source+c.sed+"\n", append(commands, c.ours)
	}
	return twin[Command]{source, Routine(commands...)}
}
