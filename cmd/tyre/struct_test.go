package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	gofmt "go/format"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var structCases = []struct {
	name   string
	flags  []string
	log    string
	hasTag bool // the pattern is in tags, and not in a method
}{
	{"Record", []string{"--zone", "Europe/Berlin", "-e", `{at:DateTime} {client_ip:ip} (-|{took:ms})( #{tag:word})* ({id:int}|{id:quoted})`},
		"2024-03-05 10:00:00 ::1 - 7\n2024-03-05 10:00:00 ::1 1.5 #a #b \"x\"\n", true},
	{"Joined", []string{"--multiline", "--zone", "+02:00", "-e", `{at:DateTime} (?<line>{level:word} {text})`}, "2024-03-05 10:00:00 WARN a\n b\n", false},
	{"Columns", []string{"-e", `{host:ip} {path:word} (-|{bytes:int})`}, "::1 /a 200\n192.0.2.1 /b -\n", true},
	{"Cells", []string{"-e", `{name}:{home}:{note}`}, "ana:/home/ana:a:b\n::\n", true},
	{"Folded", []string{"-e", `(?i){a:int}x{b:int}y`}, "1X2Y\n", false},
	{"Regexp", []string{"--syntax", "regexp", "-e", `(?<1st>\w+)! {x}\Q!{}\E(?P<a_b>\p{Greek}{2})(?<ab>x?)`}, "hi! {x}!{}αβ\nhi! {x}!{}αβx\n", true},
	{"Hostile", []string{"-e", "`\"\\\\{名前} %s \\*/ {_:int}\t{type} {tyre_pattern}\u202e"}, "`\"\\a %s */ 1\tb c\u202e\n", true},
	{"Nginx", []string{"--syntax", "nginx", "-e", "log_format a '$remote_addr `\uFEFF [$time_local] \"$request\" '\r\n'$upstream_status $upstream_response_time';\n#}\x7f"},
		"::1 `\uFEFF [05/Mar/2024:10:00:00 +0100] \"GET /\\x22\" -, 200 0.001 : -\nunix: `\uFEFF [05/Mar/2024:10:00:00 +0100] \"-\" - -\n", true},
	{"Apache", []string{"--syntax", "apache", "-e", `%h %u %t \"%m %U%q\" %>s %b %D`},
		`web1 "" [05/Mar/2024:10:00:00 +0100] "GET /a b?c" 200 - 1500` + "\n", true},
	{"Log4j", []string{"--syntax", "log4j", "-e", `%d{DEFAULT}{GMT+2} [%t] %-5p %X{id} %c - %m%n`},
		"2024-03-05 10:00:00,250 [main] ERROR  a.B - x\njava.io.IOException\n\tat a.B.c(B.java:1)\n2024-03-05 10:00:00,250 [main] INFO  7 a.B - y\n", true},
	{"Grok", []string{"--syntax", "grok", "-e", `%{WORD:@verb} %{NUMBER:n:int}%{DATA:rest}!`}, "so GET 1.9! x\nPUT 2 k!\n", true},
	{"Nested", []string{"--syntax", "grok", "-e", `%{COMBINEDAPACHELOG}`, "-e", `%{IP:[source][address]} %{WORD:word} %{WORD:word}`},
		`::1 - ana [05/Mar/2024:10:00:00 +0100] "GET / HTTP/1.1" 200 - "-" "curl"` + "\nfrom 10.0.0.254 a b\n", false},
	{"W3C", []string{"--syntax", "w3c", "-e", "#Fields: date time s-ip sc-substatus"}, "2024-03-05 10:00:00 ::1 -\n", true},
	{"Zeek", []string{"--syntax", "zeek", "-e", "#fields\tts\ta.b\tok\n#types\ttime\tset[string]\tbool"}, "1709632800.25\tx,-\tT\n", true},
}

const structDriver = `package main

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/tyre/tyre"
)

// show prints the records of a log, read in the format that Register gave the type, if it did.
func show[T any](name, log string, options ...tyre.DecoderOption) {
	f := tyre.Must(tyre.Compile[T]()).Any()
	for registeredName, registered := range tyre.DefaultRegistry.All() {
		if registeredName == "main."+name {
			f = registered
		}
	}
	var records []any
	for record, err := range f.NewDecoder(strings.NewReader(log), options...).All() {
		if err != nil {
			panic(err)
		}
		records = append(records, record)
	}
	out, _ := json.Marshal(records)
	fmt.Printf("%s\n", out)
}
`

// TestStructReadsWhatDecodeReads compiles and runs what "tyre struct" prints.
func TestStructReadsWhatDecodeReads(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("it runs the go command")
	}
	dir := t.TempDir()
	// Through an overlay the files have the same paths in every run, so the go command can cache their program.
	overlay := map[string]string{}
	arguments := []string{"run", "-overlay", filepath.Join(dir, "overlay.json")}
	add := func(name string, source []byte) {
		path := filepath.Join(dir, name+".go")
		if err := os.WriteFile(path, source, 0o666); err != nil {
			t.Fatal(err)
		}
		seenAt := filepath.Join("testdata", name+".go")
		overlay[seenAt] = path
		arguments = append(arguments, seenAt)
	}
	calls := ""
	for _, c := range structCases {
		flags := c.flags
		if c.name != "Record" {
			flags = slices.Concat(flags, []string{"--type", c.name})
		}
		source := outputOf(t, "", "tyre", slices.Concat([]string{"struct"}, flags)...)
		if formatted, err := gofmt.Source(source); err != nil || !bytes.Equal(formatted, source) {
			t.Errorf("%s is not formatted: %v\n%s", c.name, err, source)
		}
		if bytes.Contains(source, []byte("`tyre:")) != c.hasTag {
			t.Errorf("%s: want tags to be %t:\n%s", c.name, c.hasTag, source)
		}
		add(c.name, source)
		option := "nil"
		if bytes.Contains(source, []byte("tyre.Multiline()")) { // as its comment advises
			option = "tyre.Multiline()"
		}
		calls += fmt.Sprintf("show[%s](%[1]q, %q, %s)\n", c.name, c.log, option)
	}
	add("main", []byte(structDriver+"func main() {\n"+calls+"}\n"))
	replacements, _ := json.Marshal(map[string]map[string]string{"Replace": overlay})
	if err := os.WriteFile(filepath.Join(dir, "overlay.json"), replacements, 0o666); err != nil {
		t.Fatal(err)
	}

	byStruct := bytes.Split(outputOf(t, "", "go", arguments...), []byte("\n"))
	for i, c := range structCases {
		lines := bytes.TrimSpace(outputOf(t, c.log, "tyre", slices.Concat([]string{"decode"}, c.flags)...))
		var got, want any
		if err := errors.Join(json.Unmarshal(byStruct[i], &got), json.Unmarshal(fmt.Appendf(nil, "[%s]", bytes.ReplaceAll(lines, []byte("\n"), []byte(","))), &want)); err != nil {
			t.Fatal(err)
		}
		// Package json writes a duration in nanoseconds, and the command in seconds.
		sameNumber := cmp.Comparer(func(a, b float64) bool { return a == b || math.Round(min(a, b)*1e9) == max(a, b) })
		if diff := cmp.Diff(want, got, sameNumber); diff != "" {
			t.Errorf("%s (-decode +struct):\n%s", c.name, diff)
		}
	}
}

// outputOf runs a program that must succeed.
func outputOf(t *testing.T, stdin, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, &stderr)
	}
	return out
}
