package logformat

import (
	"errors"
	"fmt"
	"strings"
)

// Apache translates a LogFormat directive of Apache httpd. The config is the
// whole directive, a CustomLog directive that spells out its format, the quoted
// string alone, or the bare format.
//
// The keys of the combined format are host, ident, user, time, request, status,
// bytes, referer and user_agent. A request header has its own name, in lower
// case with underscores.
func Apache(config string) (Translation, error) {
	return translateWith(apache, "Apache", config)
}

// ApacheWarnings is like [NginxWarnings] for the config of [Apache].
func ApacheWarnings(config string) []string { return warningsOf(apache, config) }

func apache(config string) (result, error) {
	format, err := apacheFormat(config)
	if err != nil {
		return result{}, err
	}
	f := accessFormat{escaping: backslashEscaping}
	hasFinalStatus := strings.Contains(format, "%>s")
	addLiteral := func(s string) { f.addLiteral(apacheUnescaper.Replace(s)) }
	addDirective := func(s string) (string, error) { return f.addApacheDirective(s, hasFinalStatus) }
	if err := parseFormat(format, "%", addLiteral, addDirective); err != nil {
		return result{}, err
	}
	if len(f.columns) == 0 {
		return result{}, errors.New(`it has no % directive: give the LogFormat line, not its nickname, as in LogFormat "%h %l %u %t \"%r\" %>s %b"`)
	}
	return f.translate()
}

// addApacheDirective adds what follows a percent sign, and returns the format after it.
func (f *accessFormat) addApacheDirective(s string, hasFinalStatus bool) (rest string, err error) {
	if rest, ok := strings.CutPrefix(s, "%"); ok {
		f.addLiteral("%")
		return rest, nil
	}
	d, rest, err := cutDirective(s)
	if err != nil {
		return "", err
	}
	c := column{source: d.source, name: "time"}
	layout := strftimeLayout(d.argument)
	if beginsTime := d.letter == "t" && layout != "" && layout != "%L" && layout != "%f"; beginsTime {
		c.kind, rest, err = cutTime(d, rest)
	} else {
		c.name, c.kind, err = d.column(hasFinalStatus)
	}
	c.optional = c.optional || strings.ContainsAny(d.modifiers, digits) // it is logged for some statuses only
	f.columns = append(f.columns, c)
	return rest, err
}

var apacheUnescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\t`, "\t", `\r`, "\r", `\n`, "\n")

// apacheFormat returns the format string in config.
func apacheFormat(config string) (string, error) {
	config = strings.NewReplacer("\\\r\n", "", "\\\n", "").Replace(config)
	s := skipComments(config)
	if s == "" {
		return config, nil
	}
	position := 0 // of the format among the words
	switch name := strings.Fields(s)[0]; strings.ToLower(name) {
	case "logformat":
		position = 1
	case "customlog", "globallog":
		position = 2
	case "errorlogformat":
		return "", fmt.Errorf("%s is not supported: for the default error log, use the ready format apache-error", name)
	default:
		// A bare format may begin with a quote too: "%r" %>s.
		word, rest, err := cutWord(s, "")
		rest = strings.TrimSpace(rest)
		isQuotedFormat := err == nil && isQuote(s[0]) && strings.ContainsAny(word, ` \`)
		if !isQuotedFormat || rest != "" && !isName(rest) { // only a nickname can follow one
			return strings.Trim(config, "\r\n"), nil
		}
	}
	var words []string
	for s != "" {
		word, rest, err := cutWord(s, "")
		if err != nil {
			return "", err
		}
		// The file's reader undoes these before the format's own escapes are read.
		words = append(words, strings.NewReplacer(`\\`, `\`, `\`+s[:1], s[:1]).Replace(word))
		s = strings.TrimLeft(rest, " \t\r")
		if strings.HasPrefix(s, "\n") {
			break
		}
	}
	rest := skipComments(s)
	switch {
	case rest != "":
		return "", errSecondDirective(rest)
	case position >= len(words):
		return "", nil
	case position == 1 && len(words) > 3:
		return "", errors.New(`LogFormat takes a format and a nickname: write each quote inside the format as \"`)
	}
	return words[position], nil
}

// A directive is one of a format string, such as %>s or %400,501{Referer}i.
type directive struct {
	source    string
	letter    string // or a caret and two letters
	argument  string
	modifiers string // the ">" and the "400,501" of those
}

// cutDirective reads the directive that follows a percent sign.
func cutDirective(s string) (d directive, rest string, err error) {
	for rest = s; d.letter == ""; {
		var modifiers string
		modifiers, rest = span(rest, "<>!,"+digits)
		d.modifiers += modifiers
		switch {
		case strings.HasPrefix(rest, "{") && strings.Contains(rest, "}"):
			d.argument, rest, _ = strings.Cut(rest[1:], "}")
		case strings.HasPrefix(rest, "^") && len(rest) >= 3:
			d.letter, rest = rest[:3], rest[3:]
		case isLetter(at(rest, 0)):
			d.letter, rest = rest[:1], rest[1:]
		default:
			return d, "", fmt.Errorf("%s is not a directive: write %%%% for a percent sign", excerpt("%"+s))
		}
	}
	d.source = "%" + s[:len(s)-len(rest)]
	return d, rest, nil
}

type apacheColumn struct {
	name string
	kind kind
}

// apacheColumns has the directives by their argument and letter.
var apacheColumns = map[string]apacheColumn{
	"a": {"client_ip", address}, "{c}a": {"peer_ip", address}, "A": {"local_ip", address},
	"h": {"host", clientName}, "{c}h": {"peer_host", clientName},
	"v": {"server_name", hostName}, "V": {"requested_server_name", hostName},
	"l": {"ident", identifier}, "u": {"user", apacheUser},

	"p": {"port", integer}, "{canonical}p": {"port", integer},
	"{local}p": {"local_port", integer}, "{remote}p": {"remote_port", integer},
	"P": {"pid", integer}, "{pid}P": {"pid", integer},
	"{tid}P": {"tid", integer}, "{hextid}P": {"tid", kind{template: `{@:hex}`}},

	"r": {"request", requestLine}, "m": {"method", identifier}, "H": {"protocol", apacheProtocol}, "U": {"path", path},
	"q": {"query", query(`(?<@:escaped>\?\S*?)?`)},
	"f": {"filename", prose}, "R": {"handler", word}, "L": {"log_id", word}, "{c}L": {"connection_log_id", word},
	"s": {"status", optional(integer)}, "k": {"keepalives", integer},
	"X": {"connection_status", kind{template: `(?<@>[-+X])`, closed: true}},

	"b": {"bytes", size}, "B": {"bytes", integer},
	"I": {"bytes_received", integer}, "O": {"bytes_sent", size}, "S": {"bytes_transferred", integer},

	"D": {"duration", microseconds}, "T": {"duration", seconds}, "{s}T": {"duration", seconds},
	"{ms}T": {"duration", kind{template: `{@:ms}`}}, "{us}T": {"duration", microseconds},
	"^FB": {"time_to_first_byte", optional(microseconds)},

	"t":            {"time", kind{template: `\[` + commonLogTime + `\]`, opening: "[", closed: true, isTime: true}},
	"{msec_frac}t": {"msec_frac", integer}, "{usec_frac}t": {"usec_frac", integer}, // apart from their time
	"{msec}t": {"time", kind{template: `{@:unixmilli}`}}, "{usec}t": {"time", kind{template: `{@:unixmicro}`}},
}

var (
	apacheUser = kind{optional: true, bare: userName.bare, usual: userName.usual, empty: `""`}
	clientName = kind{spaces: never, narrow: hostName.narrow, usual: hostChars}

	// Apache logs the protocol of a bad request too.
	apacheProtocol = token(`(?i:HTTP)/[\d.]+|[^\s/]*?`).holding(protocol.usual)
)

// apacheVariableKind returns the kind of a header or a variable, such as one of mod_ssl,
// whose name is in lower case with underscores.
func apacheVariableKind(name string) kind {
	switch name {
	case "ssl_client_s_dn", "ssl_client_i_dn", "ssl_server_s_dn", "ssl_server_i_dn", "subjectdn", "issuerdn":
		return distinguishedName
	case "ssl_client_v_start", "ssl_client_v_end", "ssl_server_v_start", "ssl_server_v_end":
		return certificateDate
	case "ssl_client_verify":
		return kind{optional: true, bare: `FAILED:.*?|\S*`, takes: anything}
	case "ssl_protocol", "ssl_cipher", "ssl_session_id", "ssl_session_resumed", "ssl_client_m_serial", "https", "unique_id":
		return kind{optional: true, narrow: `[\w.@-]*?`, usual: `[\w.@-]*`}
	case "ssl_tls_sni":
		return plainText
	}
	return headerKind(name)
}

// apachePrefixes has the directives that log the thing that their argument
// names, and what each puts before that name in the key.
var apachePrefixes = map[string]string{
	"i": "", "o": "response_", "C": "cookie_", "e": "env_", "n": "note_",
	"x": "", "c": "ssl_", "^ti": "trailer_", "^to": "response_trailer_",
}

// column returns the key and kind of any directive but a time with a layout.
func (d directive) column(hasFinalStatus bool) (string, kind, error) {
	argument := strings.ToLower(d.argument)
	if d.letter == "t" {
		argument = withoutMoment(argument)
	}
	if prefix, ok := apachePrefixes[d.letter]; ok && argument != "" {
		name := strings.ReplaceAll(argument, "-", "_")
		if d.letter == "i" && name == "host" {
			return "host_header", plainText, nil // host is %h
		}
		return prefix + name, apacheVariableKind(name), nil
	}
	spelling := d.letter
	if argument != "" {
		spelling = "{" + argument + "}" + d.letter
	}
	c, ok := apacheColumns[spelling]
	if !ok {
		return "", kind{}, fmt.Errorf("%s is not supported: put %%{NAME}e in its place to read it as text", d.source)
	}
	isOriginal := strings.Contains(d.modifiers, "<") || hasFinalStatus && !strings.Contains(d.modifiers, ">")
	if d.letter == "s" && isOriginal {
		c.name = "original_status"
	}
	return c.name, c.kind, nil
}

// withoutMoment drops from the argument of %t the prefix that says whether it
// is the beginning or the end of the request.
func withoutMoment(argument string) string {
	if moment, rest, _ := strings.Cut(argument, ":"); moment == "begin" || moment == "end" {
		return rest
	}
	return argument
}

// strftimeLayout returns the layout that the argument of %t stands for, or "" if it is none.
func strftimeLayout(argument string) string {
	argument = withoutMoment(argument)
	switch {
	case argument == "sec":
		return "%s"
	case argument == "msec_frac":
		return "%L"
	case argument == "usec_frac":
		return "%f"
	case strings.Contains(argument, "%"):
		return cLocale.Replace(argument)
	}
	return ""
}

// cLocale writes out the directives that depend on the locale, which Apache does not set.
var cLocale = strings.NewReplacer("%%", "%%", "%X", "%T", "%x", "%D", "%c", "%a %b %e %T %Y")

// cutTime returns the time that d begins, and the format after it. Apache has
// no layout for a fraction, so one time is often several directives:
//
//	%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t
//
// A date and a time of day are one time whatever text stands between them.
func cutTime(d directive, format string) (k kind, rest string, err error) {
	layout := strftimeLayout(d.argument)
	for {
		between, after, isDirective := strings.Cut(format, "%")
		between = apacheUnescaper.Replace(between)
		next, after, err := cutDirective(after)
		more := strftimeLayout(next.argument)
		isTime := isDirective && err == nil && next.letter == "t" && more != ""
		isJoined := strings.Trim(between, " .,:/-T") == "" || areDateAndClock(layout, more)
		if !isTime || !isJoined || repeatsElement(layout, more) || checkLayout(layout+between+more) != nil {
			break
		}
		layout, format = layout+between+more, after
	}
	if err := checkLayout(layout); err != nil {
		return kind{}, "", fmt.Errorf("%s is not supported: %w", d.source, err)
	}
	isDigits := strings.HasPrefix(layout, "%s")
	return kind{template: "{@:" + layout + "}", closed: !isDigits, isTime: !isDigits}, format, nil
}

// repeatsElement reports whether the layout more has an element that layout has
// too, and so is that of another time.
func repeatsElement(layout, more string) bool {
	for _, element := range strings.Split(more, "%")[1:] {
		if element != "" && strings.Contains(layout, "%"+element[:1]) {
			return true
		}
	}
	return false
}
