package logformat

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tyre/tyre/internal/pattern"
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

// A kind says what a variable writes.
type kind struct {
	// template is the pattern of a value that is not text, with @ for its key.
	template string
	optional bool // the server can write its sign for "no value" instead

	spaces spacing // for text
	shape  string  // for text: the pattern of the value between bare spaces
	empty  string  // for text: what the server writes for "", if not that

	opening  string // what every value begins with
	closed   bool   // the value's end is plain whatever follows, as that of a time is
	attaches bool   // its beginning is plain whatever comes before, as in %U%q
}

// A spacing says whether a text holds spaces.
type spacing uint8

const (
	seldom spacing = iota // a header that we know nothing of
	never                 // $host
	often                 // $http_user_agent
)

var (
	text  = kind{optional: true}
	word  = kind{optional: true, spaces: never}
	prose = kind{optional: true, spaces: often}
	path  = kind{optional: true, spaces: often, opening: "/", attaches: true}

	requestLine = kind{optional: true, shape: `\S+ .*? HTTP/[\d.]+|\S*`}
	addressList = kind{optional: true, spaces: often, shape: `[^\s,]*(, ?[^\s,]+)*`}

	// A name of several words has no colon, which Basic authentication forbids,
	// and no lone dash, which is how a line looks that has more columns in front.
	userName = kind{optional: true, shape: `\S*|[^ :-][^ :]*( [^ :-][^ :]*)+?`}

	integer = kind{template: `{@:int}`}
	seconds = kind{template: `{@:s}`}

	// The servers' combined formats pass for one another, though only Apache's %b writes "-" for 0.
	size = optional(integer)

	// A client on a Unix socket has no address.
	address = kind{template: `({@:ip}|unix:\S*?)`}
)

const commonLogTime = `{@:02/Jan/2006:15:04:05 -0700}`

func optional(k kind) kind {
	k.optional = true
	return k
}

// headerKind returns the kind of an HTTP header, whose name is in lower case with underscores.
func headerKind(name string) kind {
	switch name {
	case "x_forwarded_for":
		return addressList
	case "user_agent", "cookie", "set_cookie", "authorization", "content_type", "cache_control",
		"accept", "accept_encoding", "accept_language", "via":
		return prose
	}
	return text
}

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
	format string // what undoes it, with its colon
	char   string // matches one character of a value
	absent string // what is written for no value
}

var backslashEscaping = escaping{":escaped", `([^"\\]|\\.)`, "-"}

func (f *accessFormat) addLiteral(s string) {
	if n := len(f.columns); n > 0 {
		f.columns[n-1].after += s
	} else {
		f.prefix += s
	}
}

func (f *accessFormat) translate() (Translation, error) {
	if strings.ContainsAny(f.prefix, "\r\n") {
		return Translation{}, errLineBreak
	}
	var b strings.Builder
	b.WriteString(pattern.Quote(f.prefix))
	keys := keySet{}
	for i, c := range f.columns {
		if err := f.checkBoundary(i); err != nil {
			return Translation{}, err
		}
		template := c.template
		if template == "" {
			template = f.textTemplate(i)
		}
		if c.empty != "" {
			template = c.empty + "(?<@>)|" + template
		}
		if c.optional {
			template = "(" + f.absent + "|" + template + ")"
		}
		b.WriteString(named(template, keys.add(c.name)) + pattern.Quote(c.after))
	}
	return Translation{Pattern: b.String()}, nil
}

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
			return fmt.Errorf("nothing shows where %s ends and %s begins: log a separator between them", c.source, next.source)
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
		return c.spaces == often && c.shape == ""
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

// textTemplate returns the mark of column i, which is text.
func (f *accessFormat) textTemplate(i int) string {
	c, separator := f.columns[i], f.following(i)
	opening := ""
	if i > 0 && f.preceding(i) == "" && c.attaches {
		opening = c.opening // all that parts the two in $host$request_uri
	}
	if strings.HasPrefix(separator, `"`) && opening == "" {
		return "{@" + f.format + "}"
	}
	isLast := i == len(f.columns)-1
	if isLast && separator == "" {
		separator = lastSeparator(f.preceding(i))
	}
	mark := strings.Trim(separator, " ")
	if strings.HasPrefix(separator, "\t") { // as before the labels of LTSV
		mark = "\t"
	}
	var body string
	switch {
	case len(mark) == 1 && strings.Contains(columnSeparators, mark) && !c.holds(separator):
		body = `[^` + pattern.Quote(mark) + `]*`
	case c.shape != "" && strings.HasPrefix(separator, " "):
		body = c.shape
	case isBlank(separator) && c.spaces != often, strings.HasPrefix(separator, " ") && c.spaces == never:
		body = `\S*`
	case c.spaces == never:
		body = `\S*?`
	default:
		body = f.char + `*?`
	}
	return "(?<@" + f.format + ">" + opening + body + ")"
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
