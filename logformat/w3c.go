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

func w3c(header string) (Translation, error) {
	directives := map[string]string{}
	for line := range strings.Lines(strings.TrimPrefix(header, "\uFEFF")) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "#") {
			name, value, _ := strings.Cut(line[1:], ":")
			directives[strings.ToLower(name)] = strings.ToLower(strings.TrimSpace(value))
		} else if _, ok := directives["fields"]; !ok && line != "" {
			directives["fields"] = strings.ToLower(line)
		}
	}
	fields := strings.Fields(directives["fields"])
	if len(fields) == 0 {
		return Translation{}, errors.New("the header has no #Fields line to name the columns")
	}
	if strings.Contains(directives["fields"], ",") {
		return Translation{}, errors.New("the #Fields line has commas, so the file is CSV: read it with a tool for that")
	}
	t, dialect := Translation{Location: time.UTC}, w3cDialectOf(directives, fields)
	if directives["time format"] == "local" { // as the Windows firewall says
		t.Location = nil
	}
	var columns []string
	keys := keySet{}
	for len(fields) > 0 {
		name, template := fields[0], dialect.template(fields[0])
		if fields = fields[1:]; name == "date" && len(fields) > 0 && fields[0] == "time" {
			name, template, fields = "time", dialect.dateAndTime, fields[1:]
		} else {
			template = "(-|" + template + ")"
		}
		columns = append(columns, named(template, keys.add(name)))
	}
	t.Pattern = strings.Join(columns, dialect.separator) + " *"
	return t, nil
}

// A w3cDialect is what programs differ in.
type w3cDialect struct {
	separator   string
	text        string
	dateAndTime string
	timeTaken   string
}

const (
	spacedTime = "{@:2006-01-02 15:04:05}"
	tabbedTime = "{@:2006-01-02\t15:04:05}"
)

func w3cDialectOf(directives map[string]string, fields []string) w3cDialect {
	hasAny := func(names ...string) bool {
		return slices.ContainsFunc(fields, func(field string) bool { return slices.Contains(names, field) })
	}
	switch software := strings.Fields(directives["software"]); {
	case slices.Contains(software, "internet") && slices.Contains(software, "information"), hasAny("sc-substatus", "sc-win32-status", "s-sitename"):
		return w3cDialect{" ", `{@:word}`, spacedTime, `{@:ms}`}
	case strings.Contains(directives["fields"], "x-edge-"): // CloudFront, whose header has spaces all the same
		return w3cDialect{`\t`, `(?<@>[^\t]*)`, tabbedTime, `{@:s}`}
	}
	// The format's definition has time-taken in seconds, but many programs follow
	// IIS. So for one that we do not know, it is a number without a unit.
	if strings.Contains(directives["fields"], "\t") {
		return w3cDialect{`\t`, `"(?<@>[^"\t]*)"|(?<@>[^\t]*)`, tabbedTime, `{@:float}`}
	}
	return w3cDialect{`[ \t]`, `"(?<@>[^"]*)"|(?<@>[^\s"]\S*)`, "(" + spacedTime + "|" + tabbedTime + ")", `{@:float}`}
}

func (d w3cDialect) template(field string) string {
	switch field {
	case "date":
		return `{@:2006-01-02}`
	case "time-taken":
		return d.timeTaken
	case "time-to-first-byte", "origin-fbl", "origin-lbl":
		return `{@:s}`
	case "c-ip", "s-ip", "src-ip", "dst-ip":
		return `{@:ip}`
	case "c-port", "s-port", "src-port", "dst-port", "sc-status", "sc-substatus", "sc-win32-status",
		"bytes", "sc-bytes", "cs-bytes", "sc-content-len", "sc-range-start", "sc-range-end", "fle-encrypted-fields":
		return `{@:int}`
	}
	return d.text
}
