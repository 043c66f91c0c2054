package main

import (
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/dlclark/regexp2"
	"github.com/elastic/go-grok"
	"github.com/satyrius/gonx"

	"github.com/tyre/tyre"
)

type access struct {
	Host     string    `tyre:"{:word} "`
	Ident    string    `tyre:"{:word} "`
	User     string    `tyre:"{:word} "`
	Time     time.Time `tyre:"\\[{:02/Jan/2006:15:04:05 -0700}\\] "`
	Method   string    `tyre:"\"{:word} "`
	Path     string    `tyre:"{:word} "`
	Protocol string    `tyre:"[^\"]+!\" "`
	Status   int       `tyre:"(\\d{3})! "`
	Bytes    int       `tyre:"(-|\\d+!) " default:"0"`
	Referer  string    `tyre:"\"[^\"]*!\" "`
	Agent    string    `tyre:"\"[^\"]*!\""`
}

const (
	accessLayout = "02/Jan/2006:15:04:05 -0700"
	accessExpr   = `^(\S+) (\S+) (\S+) \[([^\]]+)\] "(\S+) (\S+) ([^"]+)" (\d{3}) (\d+|-) "([^"]*)" "([^"]*)"$`
)

// accessTexts holds the fields of an access line before conversion.
type accessTexts [11]string

var accessNames = accessTexts{"host", "ident", "user", "time", "method", "path", "protocol", "status", "bytes", "referer", "agent"}

func fillAccess(m []string, v *access) (err error) {
	*v = access{Host: m[0], Ident: m[1], User: m[2], Method: m[4], Path: m[5], Protocol: m[6], Referer: m[9], Agent: m[10]}
	v.Time, err = time.Parse(accessLayout, m[3])
	v.Status = atoi(m[7], &err)
	if m[8] != "-" {
		v.Bytes = atoi(m[8], &err)
	}
	return err
}

var regexpAccess = submatching(accessExpr, fillAccess)

func (g *generator) accessLine() string {
	return fmt.Sprintf(`%s - %s [%s] "%s %s HTTP/%s" %s %s "%s" "%s"`,
		g.address(), g.sometimes(10, g.word(), "-"), g.now(accessLayout), g.method(), g.path(), g.pick("1.1", "1.1", "1.0", "2.0"),
		g.status(), g.sometimes(15, "-", g.number(6)), g.sometimes(3, "-", "https://www.example.com"+g.path()), g.agent())
}

// accessLog returns the lines of a file, or generated ones if path is empty.
// It leaves out those that regexp rejects, since the peers differ on how much
// damage they overlook.
func accessLog(path string) ([]string, error) {
	if path == "" {
		return generated(lineCount, (*generator).accessLine)(), nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := splitLines(string(text))
	all := len(lines)
	lines = slices.DeleteFunc(lines, func(line string) bool { return regexpAccess(line, new(access)) != nil })
	if len(lines) == 0 {
		return nil, fmt.Errorf("%s has no line in the combined log format", path)
	}
	if len(lines) < all {
		fmt.Fprintf(os.Stderr, "bench: leaving out %d of the %d lines of %s: not in the combined log format\n", all-len(lines), all, path)
	}
	return lines, nil
}

func accessWorkloads(log []string) []workload {
	return []workload{{name: "access", caption: "access log, 11 typed fields", noAllocs: true, contestants: func() ([]contestant, error) {
		format, err := tyre.Compile[access]()
		if err != nil {
			return nil, err
		}
		withGrok, err := grokAccess()
		if err != nil {
			return nil, err
		}
		return []contestant{
			decoding("tyre", log, format.Unmarshal),
			decoding(baseline, log, regexpAccess).beatenBy(30),
			decoding("go-grok", log, withGrok),
			decoding("gonx", log, gonxAccess()),
			decoding("regexp2", log, regexp2Access()),
			decoding("hand-written", log, new(handParser).parse),
		}, nil
	}}}
}

// grokAccess spells the format out, because the stock COMBINEDAPACHELOG also
// validates the host, which the other contestants do not.
func grokAccess() (func(string, *access) error, error) {
	g := grok.New()
	if err := g.AddPattern("UNQUOTED", `[^"]*`); err != nil {
		return nil, err
	}
	err := g.Compile(`^%{NOTSPACE:host} %{NOTSPACE:ident} %{NOTSPACE:user} \[%{HTTPDATE:time}\] `+
		`"%{NOTSPACE:method} %{NOTSPACE:path} %{UNQUOTED:protocol}" %{INT:status} %{NOTSPACE:bytes} `+
		`"%{UNQUOTED:referer}" "%{UNQUOTED:agent}"$`, true)
	return func(s string, v *access) error {
		fields, err := g.ParseString(s)
		if err != nil || len(fields) == 0 {
			return errRejected
		}
		var m accessTexts
		for i, name := range &accessNames {
			m[i] = fields[name]
		}
		return fillAccess(m[:], v)
	}, err
}

func gonxAccess() func(string, *access) error {
	parser := gonx.NewParser(`$host $ident $user [$time] "$method $path $protocol" $status $bytes "$referer" "$agent"`)
	return func(s string, v *access) error {
		entry, err := parser.ParseString(s)
		if err != nil {
			return err
		}
		var m accessTexts
		for i, name := range &accessNames {
			m[i], err = entry.Field(name)
			if err != nil {
				return err
			}
		}
		return fillAccess(m[:], v)
	}
}

func regexp2Access() func(string, *access) error {
	re := regexp2.MustCompile(accessExpr, regexp2.RE2)
	return func(s string, v *access) error {
		match, err := re.FindStringMatch(s)
		if err != nil || match == nil {
			return errRejected
		}
		var m accessTexts
		groups := match.Groups()
		for i := range m {
			m[i] = groups[i+1].String()
		}
		return fillAccess(m[:], v)
	}
}
