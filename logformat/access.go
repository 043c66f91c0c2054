package logformat

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/tyre/tyre/internal/syntax/pattern"
)

// This file writes the pattern of an access log, for nginx and Apache alike.
//
// A number or a time has a pattern of its own. Text has none, and its pattern
// comes from what stands around it:
//
//	"$http_referer"   {http_referer:escaped}              up to the quote
//	$host $status     (?<host:escaped>\S*)                one word
//	$host|$status     (?<host:escaped>[^\|]*)             up to the separator
//	agent=$ua, id=    (?<ua:escaped>[^"]*?)               up to the next label
//
// Text never takes a bare separator unless it is known to hold some, so a line
// with more columns than its format is an error and not a shifted record.

// A column is a variable of a format string, and the literal text after it.
type column struct {
	kind
	source string // as it was written
	name   string
	after  string
}

// An accessFormat is a format string, cut at its variables.
type accessFormat struct {
	escaping
	prefix  string
	columns []column
}

// An escaping is how a server writes text.
type escaping struct {
	format  string // what undoes it, with its colon
	char    string // matches one character of a value
	absent  string // what is written for no value
	escaped string // the separators that it escapes
}

var backslashEscaping = escaping{":escaped", `([^"\\]|\\.)`, "-", quoteAndControls}

const quoteAndControls = "\"\t\x01\x1f"

// parseFormat hands each part of a format string to one of two functions. A variable
// begins with sign: addVariable gets all that follows that, and returns what it has not read.
func parseFormat(format, sign string, addLiteral func(string), addVariable func(string) (string, error)) (err error) {
	for err == nil {
		literal, rest, found := strings.Cut(format, sign)
		addLiteral(literal)
		if !found {
			break
		}
		format, err = addVariable(rest)
	}
	return err
}

func (f *accessFormat) addLiteral(s string) {
	if n := len(f.columns); n > 0 {
		f.columns[n-1].after += s
	} else {
		f.prefix += s
	}
}

func (f *accessFormat) translate() (result, error) {
	// Breaks around the record only make blank lines, which a Decoder skips.
	last := &f.columns[len(f.columns)-1]
	f.prefix, last.after = strings.TrimLeft(f.prefix, "\r\n"), strings.TrimRight(last.after, "\r\n")
	if strings.ContainsAny(f.prefix, "\r\n") {
		return result{}, errLineBreak
	}
	values := make([]value, len(f.columns))
	for i := range f.columns {
		if err := f.checkBoundary(i); err != nil {
			return result{}, err
		}
		values[i] = f.value(i)
	}
	remedy := "log them in quotes"
	if f.escaped == "" {
		remedy += ", and without escape=none"
	}
	warnings := settleBoundaries(values, remedy)

	var b strings.Builder
	b.WriteString(pattern.Quote(f.prefix))
	keys := keySet{}
	for i, c := range f.columns {
		b.WriteString(named(f.template(i, values[i].body), keys.add(c.name)) + pattern.Quote(c.after))
	}
	return result{Translation{Pattern: b.String()}, warnings}, nil
}

// value describes column i for the search of its boundaries.
func (f *accessFormat) value(i int) value {
	c := f.columns[i]
	v := value{source: c.source, after: c.after, body: c.template, narrow: c.narrow, escaped: f.escaped, isTimestamp: c.isTime && !c.optional}
	v.takes, v.usual = c.takes, cmp.Or(c.usual, c.template, `[^=]*`)
	if c.optional {
		v.absent = f.absent
	}
	if c.template == "" {
		v.body = f.textBody(i)
		if v.body != c.bare {
			v.takes = ""
		}
	}
	if strings.HasSuffix(f.preceding(i), `"`) && strings.HasPrefix(c.after, `"`) {
		v.narrow = "" // whatever a client sends can be read between quotes
	}
	if f.isAttached(i + 1) {
		v.after = f.columns[i+1].opening
		v.mayLackNext = v.after == "?"
	}
	return v
}

// template returns the pattern of column i, given that of its value.
func (f *accessFormat) template(i int, body string) string {
	c, template := f.columns[i], body
	switch {
	case c.template != "":
		template = withoutFraction(body, c.after)
	case f.isAttached(i): // the slash is all that parts the two in $host$request_uri; OPTIONS has a star for its path
		template = "(?<@" + f.format + ">/" + body + `|\*)`
	case body == f.quotedText():
		template = "{@" + f.format + "}"
	default:
		template = "(?<@" + f.format + ">" + body + ")"
	}
	if c.empty != "" {
		template = c.empty + "(?<@>)|" + template
	}
	if c.optional {
		template = "(" + f.absent + "|" + template + ")"
	}
	return template
}

// isAttached reports whether there is a column i, with no separator before it.
func (f *accessFormat) isAttached(i int) bool {
	return 0 < i && i < len(f.columns) && f.columns[i].attaches && f.preceding(i) == ""
}

// quotedText returns what the hole of a text matches.
func (e escaping) quotedText() string { return e.char + "*" }

var errLineBreak = errors.New("the format writes a line break, and only records of one line are supported: join its lines, or write a pattern of your own")

// checkBoundary refuses a format in which nothing shows where column i ends.
func (f *accessFormat) checkBoundary(i int) error {
	c := f.columns[i]
	if strings.ContainsAny(c.after, "\r\n") {
		return errLineBreak
	}
	for j := i + 1; j < len(f.columns); j++ {
		next, between := f.columns[j], f.following(j-1)
		if j == i+1 && between == "" && !c.closed && !next.attaches {
			return errNoSeparator(c.source, next.source)
		}
		if next.template != "" || !c.holds(between) {
			break
		}
		if next.holds(between) {
			return fmt.Errorf("%s and %s can both hold the %q that separates them: log them in quotes", c.source, next.source, between)
		}
	}
	return nil
}

// holds reports whether c is text that is let run over a separator, because it
// commonly has such characters in it.
func (c column) holds(separator string) bool {
	if isBlank(separator) {
		return c.spaces == often && c.bare == ""
	}
	mark := strings.TrimSpace(separator)
	return c.spaces == often && !c.attaches && (mark == "," || mark == ";")
}

func isBlank(s string) bool { return s != "" && strings.Trim(s, " ") == "" }

// following returns the text that is sure to come right after column i.
func (f *accessFormat) following(i int) string {
	if i+1 < len(f.columns) && !f.columns[i+1].attaches {
		return f.columns[i].after + f.columns[i+1].opening
	}
	return f.columns[i].after
}

// preceding returns the literal text right before column i.
func (f *accessFormat) preceding(i int) string {
	if i == 0 {
		return f.prefix
	}
	return f.columns[i-1].after
}

// textBody returns the pattern of column i, which is text.
func (f *accessFormat) textBody(i int) string {
	c, separator := f.columns[i], f.following(i)
	if strings.HasPrefix(separator, `"`) && !f.isAttached(i) {
		return f.quotedText()
	}
	isLast := i == len(f.columns)-1
	if isLast && separator == "" {
		separator = lastSeparator(f.preceding(i))
	}
	mark := strings.Trim(separator, " ")
	if strings.HasPrefix(separator, "\t") { // as before the labels of LTSV
		mark = "\t"
	}
	switch {
	case len(mark) == 1 && strings.Contains(columnSeparators, mark) && !c.holds(separator):
		return `[^` + pattern.Quote(mark) + `]*`
	case c.bare != "" && strings.HasPrefix(separator, " "):
		return c.bare
	case isBlank(separator) && c.spaces != often, strings.HasPrefix(separator, " ") && c.spaces == never:
		return `\S*`
	case c.spaces == never:
		return `\S*?`
	}
	return f.char + `*?`
}

// columnSeparators are the characters that part columns when they stand alone.
// Others, such as the colon and the slash, join the parts of one column.
const columnSeparators = "|\t,;\x01\x1f"

// lastSeparator returns the separator that ends the text before a line's last
// value, or "" if that ends in a label such as "id=".
func lastSeparator(before string) string {
	trimmed := strings.TrimRight(before, " ")
	if n := len(trimmed); n > 0 && strings.Contains(columnSeparators, trimmed[n-1:]) {
		return before[n-1:]
	}
	return before[len(trimmed):]
}
