package logformat_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/logformat"
)

// A field is a variable in a drawn format.
type field struct {
	variable
	width
	before, after string
}

// A drawnFormat is a format string, and the model that writes lines in it.
type drawnFormat struct {
	config string
	fields []field
	escape func(string) string
}

// drawFields returns up to six variables with different keys, and text around them.
func drawFields(r *rand.Rand, variables []variable, enclosures ...string) (fields []field) {
	separator := pick(r, " ", " ", " ", "|", "\t", ",", ", ", " - ")
	for range 2 + r.IntN(5) {
		f := field{variable: pick(r, variables...)}
		if slices.ContainsFunc(fields, func(other field) bool { return other.key == f.key }) {
			continue
		}
		f.before, f.after, _ = strings.Cut(pick(r, enclosures...), "_")
		if len(fields) > 0 {
			f.before = pick(r, separator, separator, separator, separator, " ", pick(r, ":", ": ", "/", "-", ";", "")) + f.before
		}
		if f.before == "id=" && len(fields) > 0 { // or it would lengthen a word such as %t
			f.before = " id="
		}
		fields = append(fields, f)
	}
	return fields
}

func formatString(fields []field) (s string) {
	for _, f := range fields {
		s += f.before + f.source + f.after
	}
	return s
}

var accessEnclosures = []string{"_", "_", "_", "_", `"_"`, `"_"`, "[_]", "(_)", "id=_"}

// quoteRun puts one pair of quotes around several fields, as in "%m %U %H", in some formats.
func quoteRun(r *rand.Rand, fields []field) []field {
	if r.IntN(4) == 0 && !strings.Contains(formatString(fields), `"`) {
		fields[0].before = `"` + fields[0].before
		fields[r.IntN(len(fields))].after += `"`
	}
	return fields
}

func drawNginx(r *rand.Rand) drawnFormat {
	fields := quoteRun(r, drawFields(r, nginxVariables, accessEnclosures...))
	escape := pick(r, "default", "default", "default", "json", "none")
	return drawnFormat{fmt.Sprintf("log_format drawn escape=%s '%s';", escape, formatString(fields)), fields, nginxWriters[escape]}
}

func drawApache(r *rand.Rand) drawnFormat {
	fields := quoteRun(r, drawFields(r, apacheVariables, accessEnclosures...))
	return drawnFormat{`LogFormat "` + backslashes.Replace(formatString(fields)) + `" drawn`, fields, writeApache}
}

func drawLog4j(r *rand.Rand) drawnFormat {
	fields := drawFields(r, log4jVariables, "_", "_", "_", "[_]", "[_]", "(_)", `"_"`, "id=_")
	if r.IntN(2) == 0 && !slices.ContainsFunc(fields, func(f field) bool { return f.key == "message" }) {
		fields = append(fields, field{variable: log4jVariables[len(log4jVariables)-1], before: pick(r, " ", " ", " - ", ": ", "|")})
	}
	for i := range fields {
		f := &fields[i]
		switch f.key {
		case "time", "message":
		case "level", "line", "thread_id":
			f.width = pick(r, width{}, width{-5, 0}, width{5, 0}, width{-7, 0})
		default:
			f.width = pick(r, width{}, width{}, width{}, width{-12, 0}, width{10, 0}, width{15, 15}, width{-20, 20})
		}
		f.source = "%" + f.width.String() + f.source
	}
	return drawnFormat{"pattern: '" + formatString(fields) + "%n'", fields, func(s string) string { return s }}
}

// write returns a line with a random sample for each field.
func (d drawnFormat) write(r *rand.Rand) (line string, samples []sample) {
	for _, f := range d.fields {
		s := pick(r, f.samples...)
		if f.most > 0 {
			s.want = strings.TrimSpace(f.cut(s.want))
		}
		line += f.before + f.width.write(d.escape(s.text)) + f.after
		samples = append(samples, s)
	}
	return line, samples
}

// hasExtraColumn reports whether a value without quotes holds a separator that
// stands next to it. A web server's line is then refused, and never shifted.
func (d drawnFormat) hasExtraColumn(samples []sample) bool {
	for i, f := range d.fields {
		around := f.before + f.after
		if i+1 < len(d.fields) {
			around += d.fields[i+1].before
		}
		isQuoted := strings.HasSuffix(f.before, `"`) && strings.HasPrefix(f.after, `"`)
		isSeparator := func(r rune) bool { return strings.ContainsRune(" |\t,;", r) && strings.ContainsRune(around, r) }
		if !isQuoted && strings.ContainsFunc(d.escape(samples[i].text), isSeparator) {
			return true
		}
	}
	return false
}

// misread says how a record differs from the samples, if it does.
func (d drawnFormat) misread(got record, samples []sample) string {
	for i, f := range d.fields {
		if plain(got[f.key]) != samples[i].want {
			return fmt.Sprintf("%s is %q, want %q", f.key, plain(got[f.key]), samples[i].want)
		}
	}
	return ""
}

// TestDrawnFormats writes awkward values through random formats. Each comes back,
// unless the format is refused or has a warning, which most must not.
func TestDrawnFormats(t *testing.T) {
	for _, p := range []struct {
		name      string
		draw      func(*rand.Rand) drawnFormat
		translate translator
		warnings  func(string) []string
	}{
		{"nginx", drawNginx, logformat.Nginx, logformat.NginxWarnings},
		{"Apache", drawApache, logformat.Apache, logformat.ApacheWarnings},
		{"Log4j", drawLog4j, logformat.Log4j, logformat.Log4jWarnings},
	} {
		t.Run(p.name, func(t *testing.T) {
			const linesEach = 40
			draws := scale.Count(300)
			var clean, read int
			for seed := range uint64(draws) {
				r := rand.New(rand.NewPCG(seed, 18))
				d := p.draw(r)
				translation, err := p.translate(d.config)
				if err != nil || p.warnings(d.config) != nil {
					continue
				}
				clean++
				f := tyre.Must(tyre.Literal[record](translation.Pattern))
				for range linesEach {
					line, samples := d.write(r)
					got, err := f.Parse(line)
					if err != nil && p.name != "Log4j" && d.hasExtraColumn(samples) {
						continue
					}
					if fault := d.misread(got, samples); err != nil || fault != "" {
						t.Errorf("seed %d: %s\non %q: %s, %v", seed, d.config, line, fault, err)
						break
					}
					read++
				}
			}
			t.Logf("%d of %d formats have no warning, and %d of their %d lines are read", clean, draws, read, clean*linesEach)
			if clean < draws*2/3 || read < clean*linesEach*9/10 {
				t.Error("too few formats or lines are read")
			}
		})
	}
}
