package logformat

import (
	"errors"
	"fmt"
	"strings"
)

// Nginx translates a log_format directive of nginx. The config is the whole
// directive, its quoted strings alone, the bare format, or the word "combined".
//
// The keys are the names of the variables. Those that hold a value for each
// server tried, such as $upstream_status, are lists. An unknown variable is a string.
func Nginx(config string) (Translation, error) {
	return translateWith(nginx, "nginx", config)
}

// NginxWarnings returns the places where a line in the format can be misread, as
// under "$uri $status $http_user_agent", each with a change to the format that mends it.
// It returns none for a config that [Nginx] refuses.
func NginxWarnings(config string) []string { return warningsOf(nginx, config) }

func nginx(config string) (result, error) {
	format, escape, err := nginxFormat(config)
	if err != nil {
		return result{}, err
	}
	escaping, ok := nginxEscapings[escape]
	if !ok {
		return result{}, fmt.Errorf("escape=%s is not supported: nginx has default, json and none", escape)
	}
	f := accessFormat{escaping: escaping}
	if err := parseFormat(format, "$", f.addLiteral, f.addNginxVariable); err != nil {
		return result{}, err
	}
	if len(f.columns) == 0 {
		return result{}, errors.New("it has no variable: give the log_format directive, in single quotes so that the shell leaves each $ alone")
	}
	return f.translate()
}

// With escape=json and escape=none, nginx writes nothing for an unset variable.
var nginxEscapings = map[string]escaping{
	"default": {":escaped", `[^"]`, "-", quoteAndControls},
	"json":    {":escaped", backslashEscaping.char, "", quoteAndControls},
	"none":    {"", `.`, "", ""},
}

const nginxCombined = `$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"`

// nginxFormat returns the format string in config, and its escape parameter.
func nginxFormat(config string) (format, escape string, err error) {
	escape = "default"
	trimmed := skipComments(config)
	if trimmed == "combined" {
		return nginxCombined, escape, nil
	}
	if !isNginxDirective(trimmed) {
		return nginxUnescaper.Replace(strings.Trim(config, "\r\n")), escape, nil
	}
	words, err := nginxWords(trimmed)
	if err != nil {
		return "", "", err
	}
	if len(words) > 0 && words[0] == "log_format" {
		words = words[min(2, len(words)):]
	} else if len(words) > 1 && isName(words[0]) && !isQuote(trimmed[0]) {
		words = words[1:]
	}
	if len(words) > 0 && strings.HasPrefix(words[0], "escape=") {
		escape, words = strings.TrimPrefix(words[0], "escape="), words[1:]
	}
	return strings.Join(words, ""), escape, nil
}

// isNginxDirective tells text from a configuration file from a bare format,
// which may well begin with a double quote: "$request" $status.
func isNginxDirective(s string) bool {
	words := strings.Fields(s)
	if len(words) == 0 {
		return false
	}
	opensArguments := func(word string) bool { return strings.HasPrefix(word, "'") || strings.HasPrefix(word, "escape=") }
	isEnded := strings.HasSuffix(s, `';`) || strings.HasSuffix(s, `";`)
	return words[0] == "log_format" || opensArguments(words[0]) || isEnded && s[0] == '"' ||
		len(words) > 1 && isName(words[0]) && (opensArguments(words[1]) || isEnded)
}

var nginxUnescaper = strings.NewReplacer(`\"`, `"`, `\'`, `'`, `\\`, `\`, `\t`, "\t", `\r`, "\r", `\n`, "\n")

// nginxWords cuts one directive into its words, and takes off their quotes.
func nginxWords(s string) (words []string, err error) {
	s = skipComments(s)
	for s != "" && s[0] != ';' {
		word, rest, err := cutWord(s, ";")
		if err != nil {
			return nil, err
		}
		s = skipComments(rest)
		words = append(words, nginxUnescaper.Replace(word))
	}
	if rest := skipComments(strings.TrimPrefix(s, ";")); rest != "" {
		return nil, errSecondDirective(rest)
	}
	return words, nil
}

// addNginxVariable adds the name or {name} that follows a dollar sign, and returns the format after it.
func (f *accessFormat) addNginxVariable(s string) (rest string, err error) {
	inner, isBraced := strings.CutPrefix(s, "{")
	name, rest := span(inner, nameChars)
	if name == "" || isBraced && at(rest, 0) != '}' {
		return "", fmt.Errorf("%s is not a variable: write $name or ${name}", excerpt("$"+s))
	}
	if isBraced {
		rest = rest[1:]
	}
	name = strings.ToLower(name) // nginx ignores case
	c := column{kind: nginxKind(name), source: "$" + name, name: name}

	// $is_args$args is one column: a question mark and the query, or no value.
	last := len(f.columns) - 1
	followsIsArgs := last >= 0 && f.columns[last].name == "is_args" && f.columns[last].after == ""
	if followsIsArgs && (name == "args" || name == "query_string") {
		c.kind = optional(query(`\?(?<@` + f.format + `>\S*?)`))
		f.columns = f.columns[:last]
	}
	f.columns = append(f.columns, c)
	return rest, nil
}

func nginxKind(name string) kind {
	switch name {
	case "time_local":
		return kind{template: commonLogTime, closed: true, isTime: true}
	case "time_iso8601":
		return kind{template: `{@:RFC3339}`, closed: true, isTime: true}
	case "msec":
		return kind{template: `{@:unix}`}
	case "request_time", "session_time", "connection_time":
		return seconds
	case "body_bytes_sent", "bytes_sent":
		return size
	case "status", "bytes_received", "request_length", "connection", "connection_requests", "pid":
		return integer
	case "remote_port", "server_port", "realip_remote_port", "proxy_protocol_port", "proxy_protocol_server_port", "proxy_port":
		return kind{template: `{@:int}?`, optional: true} // empty on a Unix socket
	case "connections_active", "connections_reading", "connections_writing", "connections_waiting", "limit_rate",
		"ssl_client_v_remain", "tcpinfo_snd_cwnd", "tcpinfo_rcv_space", "sent_http_content_length":
		return optional(integer)
	case "content_length": // as the client sent it, and absent if that is no number
		return kind{template: `{@:int}|[^\s"|,;]*?`, narrow: `{@:int}`, takes: `[^\s"|,;]*`, usual: `\d*`, optional: true}
	case "tcpinfo_rtt", "tcpinfo_rttvar":
		return kind{template: `{@:us}?`, optional: true}
	case "gzip_ratio":
		return kind{template: `{@:float}`, optional: true}
	case "remote_addr", "server_addr", "realip_remote_addr":
		return address
	case "proxy_protocol_addr", "proxy_protocol_server_addr":
		return optional(address)

	case "upstream_addr":
		return upstreamList(`(?<@>[^\s,;"|]+)`)
	case "upstream_status", "upstream_response_length", "upstream_bytes_received", "upstream_bytes_sent":
		return upstreamList(`(-|{@:int})`)
	case "upstream_response_time", "upstream_connect_time", "upstream_header_time", "upstream_queue_time",
		"upstream_first_byte_time", "upstream_session_time":
		return upstreamList(`(-|{@:s})`)

	case "request":
		return requestLine
	case "remote_user":
		return userName
	case "proxy_add_x_forwarded_for":
		return addressList
	case "request_uri":
		return kind{optional: true, spaces: never, narrow: word.narrow, usual: word.usual, opening: "/", attaches: true}
	case "uri", "document_uri":
		return path
	case "is_args":
		return kind{template: `(?<@>\?)?`, opening: "?", attaches: true}
	case "pipe":
		return kind{template: `(?<@>[p.])`, closed: true}
	case "request_body", "content_type", "ssl_client_s_dn", "ssl_client_i_dn":
		return pairs
	case "request_filename", "ssl_client_verify":
		return prose
	case "ssl_client_s_dn_legacy", "ssl_client_i_dn_legacy":
		return distinguishedName
	case "ssl_client_v_start", "ssl_client_v_end":
		return certificateDate
	case "date_gmt", "date_local":
		return httpDate
	case "proxy_upstream_name", "proxy_alternative_upstream_name", // of Kubernetes' ingress-nginx
		"ssl_server_name", "ssl_preread_server_name": // as the client sent it
		return plainText
	case "args", "query_string":
		return word
	case "host", "hostname", "server_name", "proxy_host":
		return hostName
	case "server_protocol":
		return protocol
	case "request_method":
		return token(`[A-Z\d_-]*?`).holding(identifier.usual)
	case "scheme", "https", "protocol", "http2", "http3", "request_completion", "upstream_cache_status", "ssl_early_data":
		return token(`[A-Za-z\d]*`)
	case "limit_req_status", "limit_conn_status", "ssl_protocol", "ssl_curve", "ssl_session_reused", "nginx_version":
		return token(`[\w.]*?`)
	case "ssl_cipher":
		return token(`[\w-]*?`)
	case "ssl_ciphers", "ssl_curves":
		return token(`[\w:-]*?`)
	case "request_id", "ssl_session_id", "ssl_client_serial", "ssl_client_fingerprint":
		return hexDigits
	}
	if strings.HasPrefix(name, "arg_") {
		return url
	}
	for _, prefix := range []string{"http_", "sent_http_", "upstream_http_"} {
		if header, ok := strings.CutPrefix(name, prefix); ok {
			return headerKind(header)
		}
	}
	return unknownKind(name)
}

// upstreamList returns the kind of a variable that has an element for each
// server tried. Commas part the servers of one group, and colons the groups.
func upstreamList(element string) kind {
	return kind{template: element + `((, | : )` + element + `)*`, optional: true}
}
