package formats

import "time"

// Auditd is a line of the Linux audit log. The lines of one event have the same Serial.
//
//	type=USER_LOGIN msg=audit(1709632800.415:40): pid=1 msg='op=login res=failed'
type Auditd struct {
	Host   string    `json:"host,omitempty" default:""` // the node
	Type   string    `json:"type"`
	Time   time.Time `json:"time"`
	Serial uint64    `json:"serial"`

	// Fields has the pairs of Message, with those inside msg='...' and those
	// that "log_format = ENRICHED" adds. A value in hexadecimal stays so, since
	// only its key and Type say whether it is text.
	Fields *Logfmt `json:"fields,omitempty"`

	// Message is all that follows the header. Some records, such as SELinux's
	// "avc: denied { read }", have words that are in no pair.
	Message string `json:"message"`
}

// TyrePattern returns the pattern of a line.
func (Auditd) TyrePattern() string {
	const (
		header = `(node={Host:word} )?type=(?<Type>\w+(\[\d+\])?) msg=audit\({Time:unix}:{Serial}\):` + padding

		// Older programs write "(hostname=?, addr=?, res=failed)".
		gap   = `[,)]*([ '\x1d]+|$)`
		bare  = `([^ '"\x1d()]|\([^ '\x1d()]*\))*?`
		value = `("(?<Value>[^"]*)"|'(?<Value>[^']*)'|(?<Value>\{[^}]*\}|` + bare + `))`
		// The tools that manage accounts write "op=adding user".
		operation = `(?<Key>op)=(?<Value>[a-z]+( [a-z/]+)+)`
		pair      = `\(?(?<Pairs>` + operation + `|(?<Key>[\w\[\]-]+)=` + value + `)`
		items     = `(msg='[ ']*|(` + pair + `|[^ '\x1d]+)` + gap + `)*`
	)
	return header + `(?<Message>(?<Fields>` + items + `))`
}

// CEF is an event in the Common Event Format, alone or after a traditional syslog header.
//
//	CEF:0|Acme|Wall|1.0|15|Blocked|3|src=192.0.2.7 msg=not allowed
type CEF struct {
	Priority *Priority `json:"priority,omitempty"`
	Time     time.Time `json:"time,omitzero" default:"0001-01-01T00:00:00Z"` // of the header; zero if absent
	Host     string    `json:"host,omitempty" default:""`
	App      string    `json:"app,omitempty" default:""`
	PID      *int      `json:"pid,omitempty"`

	Version       int     `json:"version"` // of the format
	Vendor        string  `json:"vendor"`
	Product       string  `json:"product"`
	DeviceVersion string  `json:"device_version"`
	EventClass    string  `json:"event_class"`
	Message       string  `json:"message"` // which CEF calls the name
	Level         string  `json:"level"`   // the severity: "0" to "10", or a word such as "High"
	Extension     *Logfmt `json:"extension,omitempty"`
}

// TyrePattern returns the pattern of a line.
func (CEF) TyrePattern() string {
	const (
		tag    = `((?<App>` + syslogApp + `)(` + syslogPID + `)?: )?`
		header = syslogPriority + `((` + stampAndSpace + `|` + syslogTime + ` +)(` + syslogHost + ` +)?` + tag + `)?`
		event  = `CEF: ?{Version}\|{Vendor:cefhead}\|{Product:cefhead}\|{DeviceVersion:cefhead}\|{EventClass:cefhead}\|{Message:cefhead}\|(?<Level>[\w -]*)`
		// ArcSight's connectors put "ad." before a device's own name for a field, whatever
		// is in it. Other keys are plain, so that "msg=see /a?b=c" stays one value.
		key = `(?<Key>[\w.\[\]-]+|ad\.[^\s=|\\]+)`
		// A value ends one space before the next key. Only the last loses its own spaces.
		pair = `(?<Pairs>` + key + `=(?<Value:cef>.*?))`
	)
	return header + event + `(\| *(?<Extension>` + pair + `( ` + pair + `)*)? *)?`
}
