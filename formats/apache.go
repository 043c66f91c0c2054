package formats

import (
	"net/netip"
	"time"
)

// ApacheCommon is a line in the Common Log Format, which Apache httpd defines as
//
//	%h %l %u %t "%r" %>s %b
type ApacheCommon struct {
	// Host is the client's address or name. Where a server logs X-Forwarded-For
	// in its place, it is the whole list.
	Host  string `tyre:"(-|([\\w.:%-]+(, ?[\\w.:%-]+)*)!) " json:"host,omitempty" default:""`
	Ident string `tyre:"(-|[^ ]+!) " json:"ident,omitempty" default:""`

	// User may be several words, unless one has a colon or is a lone dash: that
	// is how a line looks that has other columns in front.
	User string `tyre:"(-|\"\"|(?<:escaped>[^ ]+|((([^ :-]|-[^ :])[^ :]*)? )+?(([^ :-]|-[^ :])[^ :]*)??)) " json:"user,omitempty" default:""`

	Time    time.Time `tyre:"\\[({:02/Jan/2006:15:04:05 -0700}|{})\\] " json:"time"`
	Request Request   `tyre:"\"{}\" " json:"request"`
	Status  int       `tyre:"(-|(\\d{3})!) " json:"status,omitempty" default:"0"` // 0 if none was sent: "-", or nginx's "000"
	Bytes   *int64    `tyre:"(-|\\d+!)( +$)?" json:"bytes,omitempty"`             // of the body, or with headers under Debian's %O; Apache logs "-" for 0
}

// ApacheCombined is a line in the Combined Log Format, which is also nginx's default:
//
//	%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-agent}i"
type ApacheCombined struct {
	ApacheCommon
	Referer   string `tyre:" \"(-|{:escaped})\"" json:"referer,omitempty" default:""`
	UserAgent string `tyre:" \"(-|{:escaped})\"" json:"user_agent,omitempty" default:""`
	Extra     string `tyre:"( .*!)?" json:"extra,omitempty" default:""` // further columns, as written
}

// ApacheAccess is a line in either the Common or the Combined Log Format, for a
// log that mixes them. Further columns may follow either. Where every line is
// combined, prefer [ApacheCombined], which notices any line that is cut short.
type ApacheAccess struct {
	ApacheCommon
	Referer   string `tyre:" (\"(-|{:escaped})\"|-|(https?://[^ ]*)!) |" json:"referer,omitempty" default:""`
	UserAgent string `tyre:"\\B\"(-|{:escaped})\"|" json:"user_agent,omitempty" default:""`
	Extra     string `tyre:"( (([^\"]|\"([^\"\\\\]|\\\\.)*\")*)!)?" json:"extra,omitempty" default:""` // further columns, as written
}

// ApacheVHost is a line of an access log that begins with the virtual host, as
// Debian's vhost_combined does:
//
//	%v:%p %h %l %u %t "%r" %>s %O "%{Referer}i" "%{User-Agent}i"
//
// The referer and agent may be missing. So may the port, if the client is an
// address: otherwise the two could as well be the other way round.
type ApacheVHost struct {
	VHost string `tyre:"[\\w.*-]+!|\\[[[:xdigit:]:]+!\\]" json:"vhost"`
	Port  uint16 `tyre:":{} | (?=[\\d:]|[a-f][\\da-f]{0,3}:)" json:"port,omitempty" default:"0"`
	ApacheAccess
}

// ApacheForwarded is a line of an access log that begins with the header
// X-Forwarded-For, so that Host is the address of the last proxy:
//
//	%{X-Forwarded-For}i %h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i"
type ApacheForwarded struct {
	ForwardedFor []netip.Addr `tyre:"(-|\"-\"|{}(, ?{})*|\"{}(, ?{})*\") (?=[\\d:]|[a-f][\\da-f]{0,3}:)" json:"forwarded_for,omitempty"`
	ApacheAccess
}

// ApacheError is a line of Apache httpd's error log, in the default format of
// version 2.2 or 2.4.
type ApacheError struct {
	Time    time.Time `json:"time"`
	Module  string    `json:"module,omitempty" default:""`
	Level   string    `json:"level"` // "emerg" to "debug", or "trace1" to "trace8"
	PID     *int      `json:"pid,omitempty"`
	TID     *uint64   `json:"tid,omitempty"`
	Source  string    `json:"source,omitempty" default:""`   // such as "mod_ssl.c(412)"
	OSError string    `json:"os_error,omitempty" default:""` // such as "(13)Permission denied"
	Client  *Endpoint `json:"client,omitempty"`              // version 2.2 logs no port
	Remote  *Endpoint `json:"remote,omitempty"`              // in place of Client, on a connection that the server made, and for HTTP/2 clients
	Message string    `json:"message"`
	Referer string    `json:"referer,omitempty" default:""`
}

// TyrePattern returns the pattern of a line.
func (ApacheError) TyrePattern() string {
	const (
		stamp   = `\[({Time:Mon Jan 02 15:04:05 2006}|{Time:ANSIC}|{Time:02/Jan/2006:15:04:05 -0700})\]`
		level   = `(?<Level>emerg|alert|crit|error|warn|notice|info|debug|trace[1-8])\]`
		pid     = ` \[pid {PID}(:tid {TID})?\]`
		source  = `( (?<Source>[\w./-]+\(\d+\)):)?`
		osError = ` (?<OSError>\((OS |EAI )?-?\d+\)[^:\[\n]*)`

		// The version decides whether the last group of ::1:80 is a port.
		peer24    = `( \[client ({Client}|(?<Client>{Addr}))\]| \[remote {Remote}\])`
		peer22    = `( \[client ((?<Client>{Addr})|{Client})\])`
		start24   = `((?<Module>[\w.-]+)?:` + level + `(` + pid + `)?|` + level + pid + `)`
		version24 = start24 + source + `(` + osError + `(:?` + peer24 + `|:)|` + peer24 + `?)`
		version22 = level + source + peer22 + `?(` + osError + `:)?`

		// Apache escapes what it writes, on one line. Further lines are a CGI
		// program's own, so a message with a backslash there stays as written.
		message = `((?<Message:escaped>.*?(\n[^\\]*?)??)|(?<Message>(?s).*?))`
	)
	return stamp + ` \[(` + version24 + `|` + version22 + `)( |$)` + message + `(, referer:? (?<Referer:escaped>\S+))?`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (ApacheError) TyreRecordStart() string { return `\[(\w{3} +\w{3} +\d|\d\d/\w{3}/\d)` }
