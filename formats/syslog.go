package formats

import "time"

// A Priority is the number, from 0 to 191, that opens a syslog message.
type Priority uint8

// TyrePattern returns the pattern of a priority, with its angle brackets.
func (Priority) TyrePattern() string { return `<(\d\d?|0\d\d|1[0-8]\d|19[01])!>` }

// Facility returns the kind of sender: 0 is the kernel, and 16 to 23 are local0 to local7.
func (p Priority) Facility() int { return int(p >> 3) }

// Severity returns a number from 0, an emergency, to 7, for debugging.
func (p Priority) Severity() int { return int(p & 7) }

// Syslog3164 is a traditional syslog message, as RFC 3164 describes it or as a
// daemon writes it to a file: with or without a priority and a host, and with a
// classic or an RFC 3339 time. A classic time may have a year and a zone, as
// network devices write it. Text that does not start with "app:" or "app[pid]"
// is all Message.
//
// A level, a number or punctuation is never taken for a host. A frame's length
// (RFC 6587) and Cisco's sequence numbers are passed over, and so is a facility
// in words, which [SyslogFacility] keeps.
type Syslog3164 struct {
	Priority *Priority `json:"priority,omitempty"`
	Time     time.Time `json:"time"`
	Host     string    `json:"host,omitempty" default:""`
	App      string    `json:"app,omitempty" default:""`
	PID      *int      `json:"pid,omitempty"`
	Message  string    `json:"message"`
}

// The parts of a traditional header, which HAProxy and CEF have too.
const (
	// 37 <13>
	syslogPriority = `(([1-9]\d* )?{Priority} ?)?`

	syslogMonth = `(?i:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)`
	syslogClock = `\d\d?:\d\d:\d\d(\.\d+)?`
	syslogYear  = `(19|20)\d\d`

	// Only a list tells a zone from a host such as NAS.
	syslogZone = `(UTC|GMT([+-]\d\d?)?|[+-]\d\d(\d\d)?|[WCEM]ES?T|[ECMPAN][SD]T|A[ECW][SD]T|(AK|NZ)[SD]T|[BHIJKP]ST|IDT|MS[KD]|` +
		`SAST|[CEW]AT|BRS?T|CLS?T|(AR|CO|HK|IC|MY|PH|PK|SG|TR)T|WIB)`

	// The first four begin like a plain stamp, so they must be tried before
	// it. Their layouts have two spaces where their patterns allow one: that
	// reads the same, and makes Marshal go on to the plain stamp.
	syslogStamp = syslogMonth + ` +\d\d? ` + syslogClock
	classicTime = `((?<Time:Jan _2 15:04:05  2006>` + syslogStamp + ` ` + syslogYear + `)` +
		`|(?<Time:Jan _2 15:04:05  MST 2006>` + syslogStamp + ` ` + syslogZone + ` ` + syslogYear + `)` +
		`|(?<Time:Jan _2 15:04:05  MST>` + syslogStamp + ` ` + syslogZone + `)` +
		`|(?<Time:Jan _2 15:04:05  -07:00>` + syslogStamp + ` [+-]\d\d:\d\d)` +
		`|{Time:Stamp}` +
		`|(?<Time:Jan _2 2006 15:04:05 MST>` + syslogMonth + ` +\d\d? \d{4} ` + syslogClock + ` ` + syslogZone + `)` +
		`|{Time:Jan _2 2006 15:04:05}` +
		`|(?<Time:2006 Jan _2 15:04:05 MST>\d{4} ` + syslogStamp + ` ` + syslogZone + `)` +
		`|{Time:2006 Jan _2 15:04:05})`
	rfc3339Time = `({Time}|{Time:2006-01-02T15:04:05-0700})`
	syslogTime  = `(` + classicTime + `|` + rfc3339Time + `)`

	// No year or zone follows this stamp, so trying it first spares most lines four false starts.
	stampAndSpace = `{Time:Stamp} (?=[a-z])`

	// A host has no bracket, and colons only as an IPv6 address does, which tells it from an app.
	syslogHost = `(?<Host>[\w[:^ascii:]][^\s:\[(<{="',;|]*(:[[:xdigit:]]*:[[:xdigit:]:.]*(%[\w.-]+)?)?|::[[:xdigit:]:.]+|\(none\)|-)`
	syslogApp  = `[\w./(@-][^\s:\["]*`

	facilityName = `(kern|user|mail|daemon|auth(priv)?|syslog|lpr|news|uucp|cron|ftp|ntp|security|console|mark|local[0-7])`
	severityName = `(emerg|panic|alert|crit|err(or)?|warn(ing)?|notice|info|debug)`
)

// What follows the host.
const (
	syslogPID = `\[(?<PID>\d{1,9})\]`
	// Only a PID shows that several words are a name, and not the message.
	syslogTag = `((?<App>` + syslogApp + `)( ?` + syslogPID + `: |` + syslogPID + `[: ]|:( |$))` +
		`|(?<App>[A-Za-z][^\s:\["]*( [\w.]+){1,2})` + syslogPID + `:( |$))`
	syslogText = `( +|$)` + syslogTag + `?(?<Message>(?s).*)`
)

// TyrePattern returns the pattern of a message.
func (Syslog3164) TyrePattern() string {
	const (
		facility = facilityName + `\.` + severityName
		level    = `(?i:` + severityName + `|trace|verbose|fatal|critical|severe)`
		// Twelve digits are left to be a host: they may be the ID of a container.
		number = `\d{1,11}([.,]\d+)?`

		message = `(?<Message>(?s).*)`

		// These would otherwise give their first word as the host.
		levelFirst    = ` *(?<Message>(` + level + `|last message repeated)(\s(?s).*)?)`
		facilityFirst = facility + syslogText
		numberFirst   = ` *(?<Message>` + number + `(\s(?s).*)?)`
		appFirst      = ` *(?<App>[A-Za-z][\w.-]*) ` + syslogPID + `: ` + message
		noHost        = ` (` + levelFirst + `|` + facilityFirst + `|` + numberFirst + `|` + appFirst + `)`

		// "esx1 info vpxd[4]: text" would otherwise give the app "info vpxd".
		// "sw1 83: Mar  5 10:00:00: text" would give Cisco's sequence number.
		noApp = ` ` + syslogHost + ` (?<Message>(` + level + `|\d+: (\S+: )?[*.]?` + syslogMonth + `) (?s).*)`

		// <189>83: *Mar  5 10:00:00.663: %SYS-5-CONFIG_I: text
		ciscoCounters = `(\d*: ){0,2}[*.]?`
		ciscoMessage  = `: (?<Message>%[A-Z][\w-]*-\d-(?s).*)`
		cisco         = `( ` + syslogHost + ` ?)?` + ciscoMessage
		// <189>83: sw1: *Mar  5 10:00:00.663: %SYS-5-CONFIG_I: text
		hostFirst = `\d+: ` + syslogHost + `: ` + ciscoCounters + classicTime + ciscoMessage

		host    = `( <` + facility + `>)?( ` + syslogHost + `( <?` + facility + `>?)?)?`
		general = ciscoCounters + syslogTime + `(` + noHost + `|` + noApp + `|` + cisco + `|` + host + syslogText + `)`

		// The general form reads the usual line alike, but only after many false starts.
		usualHost = `(?<Host>([a-z]|[A-Z]+[a-z\d])[\w.-]*|\d+\.\d+\.\d+\.\d+)`
		usualTag  = `(?<App>[A-Za-z/][^\s:\["]*)(` + syslogPID + `)?: `
		usual     = `({Time:Stamp}|{Time}) (` + levelFirst + `|` + facilityFirst + `|` + usualHost + ` ` + usualTag + message + `)`

		// Many other logs have no priority, an RFC 3339 time and a sentence: "Listening on :8080".
		sentence = rfc3339Time + ` (?<Message>[A-Z][a-z]+( [a-z]+( (?s).*)?)?)`
	)
	return syslogPriority + usual + `|` + sentence + `|` + syslogPriority + `(` + general + `|` + hostFirst + `)`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Syslog3164) TyreRecordStart() string {
	return `(\d+ )?<\d+>|(\d*: (\S+: )*)?[*.]?((\d{4} +)?` + syslogMonth + ` +\d\d? +(\d{4} +)?\d\d?:|` + dateAndClock + `)`
}

// SyslogFacility is a line of a syslog file that names the facility and the
// level of each message, as BusyBox, OpenWrt, AIX and FreeBSD's "syslogd -vv" do.
// F5's BIG-IP names only the level, which is read if a PID follows the app.
type SyslogFacility struct {
	Time     time.Time `json:"time"`
	Host     string    `json:"host,omitempty" default:""`
	Facility string    `json:"facility,omitempty" default:""`
	Level    string    `json:"level"`
	App      string    `json:"app,omitempty" default:""`
	PID      *int      `json:"pid,omitempty"`
	Message  string    `json:"message"`
}

// TyrePattern returns the pattern of a line.
func (SyslogFacility) TyrePattern() string {
	const (
		facility = `(?<Facility>` + facilityName + `)\.(?<Level>` + severityName + `)`
		host     = syslogHost + ` `
		// AIX adds the other name of either: "auth|security:warn|warning".
		aix = host + `(?<Facility>` + facilityName + `)(\|security)?:(?<Level>` + severityName + `)(\|` + severityName + `)?`

		withFacility = `((` + host + `)?` + facility + `|` + host + `<` + facility + `>|<` + facility + `> ` + syslogHost + `|` + aix + `)` + syslogText
		// lb1 warning tmm[12]: text
		levelOnly = host + `(?<Level>` + severityName + `) (?<App>` + syslogApp + `)` + syslogPID + `: (?<Message>(?s).*)`
	)
	return `(` + stampAndSpace + `|(` + syslogTime + `|{Time:ANSIC}) )(` + withFacility + `|` + levelOnly + `)`
}

// Syslog5424 is a syslog message as RFC 5424 defines it.
// The length that RFC 6587 puts before it is passed over.
type Syslog5424 struct {
	Priority Priority  `tyre:"([1-9]\\d* )?{}" json:"priority"`
	Version  int       `tyre:"([1-9]\\d{0,2})! " json:"version"`
	Time     time.Time `tyre:"(-|{}) " json:"time,omitzero" default:"0001-01-01T00:00:00Z"` // zero if absent
	Host     string    `tyre:"(-|\\S+!) " json:"host,omitempty" default:""`
	App      string    `tyre:"(-|\\S+!) " json:"app,omitempty" default:""`
	ProcID   string    `tyre:"(-|\\S+!) " json:"proc_id,omitempty" default:""` // often a PID, but may be any word
	MsgID    string    `tyre:"(-|\\S+!) " json:"msg_id,omitempty" default:""`

	StructuredData []SDElement `tyre:"-|{}+" json:"structured_data,omitempty"`

	// Message is without the byte order mark that may declare it to be UTF-8.
	Message string `tyre:"(?s)( \\x{FEFF}?.*!)?" json:"message" default:""`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Syslog5424) TyreRecordStart() string { return `(\d+ )?<\d+>` }

// An SDElement is one bracketed element of a message's structured data.
type SDElement struct {
	ID     string    `tyre:"\\[[^\\s=\\]\"]+!" json:"id"`
	Params []SDParam `tyre:"( {})*\\]" json:"params,omitempty"` // a name may occur more than once
}

// An SDParam is a parameter of an [SDElement].
type SDParam struct {
	Name  string `tyre:"[^\\s=\\]\"]+!= ?" json:"name"`
	Value string `tyre:"\"{:sdparam}\"" json:"value"`
}
