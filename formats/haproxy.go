package formats

import (
	"time"

	"github.com/tyre/tyre"
)

// HAProxyHTTP is a line that HAProxy writes under "option httplog", with or
// without a traditional syslog header. HAProxy's other messages, such as those
// about servers going down, fit [Syslog3164], or without a header [HAProxyEvent].
type HAProxyHTTP struct {
	Priority   *Priority  `json:"priority,omitempty"`
	SyslogTime *time.Time `json:"syslog_time,omitempty"`
	Host       string     `json:"host,omitempty" default:""`
	App        string     `json:"app,omitempty" default:""`
	PID        *int       `json:"pid,omitempty"`

	Client   *Endpoint `json:"client,omitempty"`   // nil on a Unix socket; without Addr where HAProxy logs "-"
	Listener *int      `json:"listener,omitempty"` // the ID of that socket
	Time     time.Time `json:"time"`               // when the request began to arrive
	Frontend string    `json:"frontend"`
	TLS      tyre.Flag `json:"tls"`
	Backend  string    `json:"backend"`
	Server   string    `json:"server"` // "<NOSRV>" if the request reached none

	// A timer is nil where HAProxy logs -1, for a step that never finished.
	RequestTime  *time.Duration `json:"request_time,omitempty"`  // TR
	QueueTime    *time.Duration `json:"queue_time,omitempty"`    // Tw
	ConnectTime  *time.Duration `json:"connect_time,omitempty"`  // Tc
	ResponseTime *time.Duration `json:"response_time,omitempty"` // Tr
	Early        tyre.Flag      `json:"early,omitempty"`         // "option logasap": ActiveTime and Bytes are not final
	ActiveTime   *time.Duration `json:"active_time,omitempty"`   // Ta

	Status           *int   `json:"status,omitempty"` // nil if there was no response
	Bytes            int64  `json:"bytes"`            // sent to the client, with headers
	RequestCookie    string `json:"request_cookie,omitempty" default:""`
	ResponseCookie   string `json:"response_cookie,omitempty" default:""`
	TerminationState string `json:"termination_state"` // four characters; "----" is a normal end

	ProcessConns  int       `json:"process_conns"`
	FrontendConns int       `json:"frontend_conns"`
	BackendConns  int       `json:"backend_conns"`
	ServerConns   int       `json:"server_conns"`
	Redispatched  tyre.Flag `json:"redispatched,omitempty"`
	Retries       int       `json:"retries"`
	ServerQueue   int       `json:"server_queue"`
	BackendQueue  int       `json:"backend_queue"`

	// Headers has the captured headers of the request and then those of the
	// response. If only one side captures any, the line does not say which.
	Headers [][]string `json:"headers,omitempty"`

	Request   Request   `json:"request"`
	Truncated tyre.Flag `json:"truncated,omitempty"`        // the line reached HAProxy's limit, so Request is only its start
	Extra     string    `json:"extra,omitempty" default:""` // further columns, as under "option httpslog"
}

// TyrePattern returns the pattern of a line.
func (HAProxyHTTP) TyrePattern() string {
	const (
		stamp   = `({SyslogTime:Stamp}|{SyslogTime}|{SyslogTime:2006-01-02T15:04:05-0700})`
		header  = syslogPriority + `(` + stamp + ` (` + syslogHost + ` )?(` + facilityName + `\.` + severityName + ` )?(?<App>` + syslogApp + `)(\[{PID}\])?: )?`
		field   = `(?<Headers:haproxy>[^|}]*)`
		request = `"(?<Request>(?<Raw:haproxy>` + method + ` (?<Target:haproxy>[^ "]+)` + protocol + `?|[^"]*))`
	)
	return header + `({Client}|(?<Client>-:{Port})|unix:{Listener}) \[{Time:02/Jan/2006:15:04:05.000}\] ` +
		`(?<Frontend>[^ ~]+)(?<TLS>~)? (?<Backend>[^ /]+)/{Server:word} ` +
		`(-1|{RequestTime:ms})/(-1|{QueueTime:ms})/(-1|{ConnectTime:ms})/(-1|{ResponseTime:ms})/(?<Early>\+)?(-1|{ActiveTime:ms}) ` +
		`(-1|{Status}) {Bytes} (-|{RequestCookie:word}) (-|{ResponseCookie:word}) (?<TerminationState>[\w-]{4}) ` +
		`{ProcessConns}/{FrontendConns}/{BackendConns}/{ServerConns}/(?<Redispatched>\+)?{Retries} {ServerQueue}/{BackendQueue} ` +
		`(\{` + field + `(\|` + field + `)*\} ){0,2}` +
		// A line that reaches HAProxy's limit is cut, and loses its closing quote.
		`(` + request + `"( (?<Extra>.*))?|` + request + `(?<Truncated>$))`
}

// HAProxyEvent is a line other than a request that HAProxy writes without a
// syslog header, as it does in a container: a connection that failed, a notice
// from the process, or a change in the state of a proxy or a server.
type HAProxyEvent struct {
	Level    string    `json:"level,omitempty" default:""`
	PID      *int      `json:"pid,omitempty"`
	Client   *Endpoint `json:"client,omitempty"`
	Time     time.Time `json:"time,omitzero" default:"0001-01-01T00:00:00Z"` // zero if absent
	Frontend string    `json:"frontend,omitempty" default:""`
	Bind     string    `json:"bind,omitempty" default:""` // the name or the number of the frontend's socket
	Message  string    `json:"message"`
}

// TyrePattern returns the pattern of a line.
func (HAProxyEvent) TyrePattern() string {
	const (
		failure = `({Client}|(?<Client>-:{Port})) \[{Time:02/Jan/2006:15:04:05.000}\] (?<Frontend>[^ /]+)/{Bind:word}: {Message}`
		// Before version 2.4, the day of the year and the time follow the level.
		notice = `\[(?<Level>NOTICE|WARNING|ALERT|DIAG)\] +(\d{3}/\d{6} )?\({PID}\) : {Message}`
		change = `(?<Message>Proxy \S+ (started\.|stopped .*)|(Backup )?Server \S+/\S+ is (UP|DOWN|going).*|backend \S+ has no server available\!)`
	)
	return `(haproxy\[{PID}\]: )?(` + failure + `|` + change + `)|` + notice
}
