package logformat

import (
	"errors"
	"slices"
	"strings"
	"time"
)

// W3C translates the header of a log in the W3C extended format, as IIS and
// CloudFront write it. The header is the lines that begin with "#", of which
// the last #Fields counts, or else the bare list of fields.
//
// The key of cs(User-Agent) is cs_user_agent. The fields date and time are one
// value, time. Text stays as it was written, with its "+" or "%20" for a space.
func W3C(header string) (Translation, error) {
	return translateWith(w3c, "W3C", header)
}

func w3c(header string) (result, error) {
	directives := map[string]string{}
	for line := range strings.Lines(strings.TrimPrefix(header, byteOrderMark)) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") {
			name, value, _ := strings.Cut(line[1:], ":")
			directives[strings.ToLower(name)] = strings.ToLower(strings.TrimSpace(value))
		} else if _, ok := directives["fields"]; !ok && line != "" {
			directives["fields"] = strings.ToLower(line)
		}
	}
	fields := strings.Fields(directives["fields"])
	if len(fields) == 0 {
		return result{}, errors.New("the header has no #Fields line to name the columns")
	}
	if strings.Contains(directives["fields"], ",") {
		return result{}, errors.New("the #Fields line has commas, so the file is CSV: read it with a tool for that")
	}
	t, dialect := Translation{Location: time.UTC}, w3cDialectOf(directives, fields)
	if directives["time format"] == "local" { // as the Windows firewall says
		t.Location = nil
	}
	var columns []string
	keys := keySet{}
	for i := 0; i < len(fields); i++ {
		name, template := fields[i], "(-|"+dialect.template(fields[i])+")"
		if name == "date" && i+1 < len(fields) && fields[i+1] == "time" {
			name, template = "time", dialect.dateAndTime
			i++
		}
		columns = append(columns, named(template, keys.add(name)))
	}
	t.Pattern = strings.Join(columns, dialect.separator) + " *"
	return result{Translation: t}, nil
}

// A w3cDialect is what programs differ in.
type w3cDialect struct {
	separator   string
	text        string
	dateAndTime string
	timeTaken   string
	mayQuote    bool // numbers, addresses and dates can stand in quotes too
}

const (
	spacedTime = "{@:2006-01-02 15:04:05}"
	tabbedTime = "{@:2006-01-02\t15:04:05}"

	// In a quoted string, the format's definition doubles each quote.
	quotedText = `"(?<@:csv>([^"]|"")*)"|(?<@>[^\s"]\S*)`
	tabbedText = `"(?<@:csv>([^"\t]|"")*)"|(?<@>[^\t]*)`
)

func w3cDialectOf(directives map[string]string, fields []string) w3cDialect {
	hasAny := func(names ...string) bool {
		return slices.ContainsFunc(fields, func(field string) bool { return slices.Contains(names, field) })
	}
	software := strings.Join(strings.Fields(directives["software"]), " ")
	isIIS := strings.Contains(software, "internet information") || hasAny("sc-substatus", "sc-win32-status", "s-sitename")
	switch {
	case isIIS && strings.Contains(software, "advanced logging"):
		return w3cDialect{" +", quotedText, anyDateAndTime(" "), `{@:ms}`, true}
	case isIIS:
		return w3cDialect{" +", `{@:word}`, spacedTime, `{@:ms}`, false}
	case strings.Contains(directives["fields"], "x-edge-"): // CloudFront, whose header has spaces all the same
		return w3cDialect{`\t`, `(?<@>[^\t]*)`, tabbedTime, `{@:s}`, false}
	}
	// The format's definition has time-taken in seconds, but many programs follow
	// IIS. So for one that we do not know, it is a number without a unit.
	if strings.Contains(directives["fields"], "\t") {
		return w3cDialect{`\t`, tabbedText, anyDateAndTime("\t"), `{@:float}`, true}
	}
	// Two tabs have an empty column between them, so only spaces may repeat.
	return w3cDialect{`( +|\t)`, quotedText, anyDateAndTime(" ", "\t"), `{@:float}`, true}
}

// anyDateAndTime returns the pattern of the fields date and time with one of the
// separators between them. They may be quoted, and the seconds may be missing.
func anyDateAndTime(separators ...string) string {
	var holes []string
	for _, layout := range []string{`2006-01-02 15:04:05`, `2006-01-02 15:04`, `"2006-01-02" "15:04:05"`, `"2006-01-02" "15:04"`} {
		for _, separator := range separators {
			holes = append(holes, "{@:"+strings.Replace(layout, " ", separator, 1)+"}")
		}
	}
	return anyOf(holes)
}

func (d w3cDialect) template(field string) string {
	var template string
	switch field {
	case "date":
		template = `{@:2006-01-02}`
	case "time-taken":
		template = d.timeTaken
	case "time-to-first-byte", "origin-fbl", "origin-lbl":
		template = `{@:s}`
	case "c-ip", "s-ip", "src-ip", "dst-ip": // the definition allows a port, for which there is no key
		template = `{@:ip}|(?<@:ip>\d+\.\d+\.\d+\.\d+):\d+|\[{@:ip}\]:\d+`
	case "c-port", "s-port", "src-port", "dst-port", "sc-status", "sc-substatus", "sc-win32-status",
		"bytes", "sc-bytes", "cs-bytes", "sc-content-len", "sc-range-start", "sc-range-end", "fle-encrypted-fields":
		template = `{@:int}`
	default:
		return d.text
	}
	if d.mayQuote {
		return template + `|"(-|` + template + `)?"`
	}
	return template
}
