package formats

import "time"

// NginxError is a line of nginx's error log. For the access log see [ApacheCombined].
//
// nginx escapes nothing in this log, so a client can forge the fields that
// follow Request by putting their text in its request. It cuts a line at 2,047
// bytes. What a FastCGI program reports may span lines, and needs [tyre.Multiline].
type NginxError struct {
	Time       time.Time `json:"time"`
	Level      string    `json:"level"`
	PID        int       `json:"pid"`
	TID        uint64    `json:"tid"`
	Connection *uint64   `json:"connection,omitempty"` // its serial number
	Message    string    `json:"message"`

	Client     string   `json:"client,omitempty" default:""` // an address, or "unix:"
	Server     string   `json:"server,omitempty" default:""`
	Request    *Request `json:"request,omitempty"`
	Subrequest string   `json:"subrequest,omitempty" default:""`
	Upstream   string   `json:"upstream,omitempty" default:""`
	Host       string   `json:"host,omitempty" default:""`
	Referer    string   `json:"referer,omitempty" default:""`
	Extra      string   `json:"extra,omitempty" default:""` // further details, as written
}

// TyrePattern returns the pattern of a line.
func (NginxError) TyrePattern() string {
	const details = `(, request: "(?<Request>(?<Raw>` + method + ` (?<Target>\S+?)` + protocol + `?|.*?))")?` +
		`(, subrequest: "{Subrequest}")?(, upstream: "{Upstream}")?(, host: "{Host}")?(, referrer: "{Referer}")?`
	// Until a client shows that the details have begun, an unknown one is part of the message.
	return `(?s){Time:2006/01/02 15:04:05} \[(?<Level>[a-z]+)\] {PID}#{TID}: (\*{Connection} )?{Message}` +
		`(, client: (?<Client>[^\s,]+)(, server: (?<Server>[^\s,]*))?` + details + `(, (?<Extra>.*))?|` + details + `)`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (NginxError) TyreRecordStart() string { return slashedDateAndClock }
