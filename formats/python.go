package formats

import "time"

// Python is a record in one of the usual layouts of Python's logging module:
//
//	WARNING:name:text                          the default, which has no time
//	2024-03-05 10:00:00,250 - name - WARNING - text
//	2024-03-05 10:00:00,250 - WARNING - name - text
//	2024-03-05 10:00:00,250 - WARNING - text
//	2024-03-05 10:00:00,250 name WARNING text
//	2024-03-05 10:00:00,250 WARNING name: text
//	2024-03-05 10:00:00,250 WARNING a.name text
//	2024-03-05 10:00:00,250 WARNING [name] text
//	2024-03-05 10:00:00,250 [name] WARNING text
//	2024-03-05 10:00:00,250 WARNING:name:text
//	2024-03-05 10:00:00.250 4127 WARNING a.name text      OpenStack
//	2024-03-05 10:00:00,250 a.name [4127]: WARNING text   Fail2ban
//	[2024-03-05 10:00:00,250] WARNING name: text
//	[2024-03-05 10:00:00,250] WARNING [name] text
//	[2024-03-05 10:00:00 +0000] [4127] [WARNING] text     Gunicorn
//	[2024-03-05 10:00:00,250: WARNING/MainProcess] text   Celery
//	[2024-03-05 10:00:00,250] {job.py:12} WARNING - text  Airflow
//
// [Log4j] reads several of these too, and is then the one detected.
type Python struct {
	Time    time.Time `json:"time,omitzero" default:"0001-01-01T00:00:00Z"` // zero if absent
	Level   string    `json:"level"`
	PID     *int      `json:"pid,omitempty"`
	Process string    `json:"process,omitempty" default:""` // its name
	Logger  string    `json:"logger,omitempty" default:""`
	File    string    `json:"file,omitempty" default:""`
	Line    *int      `json:"line,omitempty"`
	Message string    `json:"message"`

	// With [tyre.Multiline], StackTrace starts at the line "Traceback (most
	// recent call last):". Any lines before that belong to Message.
	StackTrace string `json:"stack_trace,omitempty" default:""`
}

const pythonLevel = `(DEBUG|INFO|WARNING|ERROR|CRITICAL|WARN|FATAL|NOTICE|TRACE|Level \d+)`

// TyrePattern returns the pattern of a record.
func (Python) TyrePattern() string {
	const (
		level = `(?<Level>` + pythonLevel + `)`
		name  = `(?<Logger>[A-Za-z_[:^ascii:]][\w.[:^ascii:]-]*)`
		// Where a message could stand as well, a logger must look like a module.
		module = `(?<Logger>[A-Za-z_]\w*(\.\w+)+|root|__main__)`
		source = `(?<File>[\w.-]+\.py):{Line}`
		dash   = ` +- `

		// Few messages begin with "cart - " or "CartService - ", as some do with "Done - ".
		identifier = `(?<Logger>[a-z_][\w.]*|[A-Z][a-z]+[A-Z]\w*)`
		place      = `(` + source + `|\[` + source + `\])`
		dashed     = dash + `(` + identifier + dash + level + `(` + dash + place + `)?` +
			`|` + level + `(` + dash + `(` + place + `|` + module + `|` + identifier + `))?` +
			`|` + source + dash + level + `|` + name + dash + level + `(` + dash + place + `)?) +-` + space

		levelColumn = `(` + level + `|\[` + level + ` *\])`
		nameColumn  = `\[(?<Logger>[a-z_]\w*(\.\w+)*)(:{Line})?\]`
		enclosed    = ` +(` + levelColumn + ` +` + nameColumn + `|` + nameColumn + ` +` + levelColumn + `)(:| +-)?` + padding

		// A word in capitals after the time is more likely a zone than a logger.
		nameFirst = ` (?<Logger>[a-z_][\w.]*|[A-Z][a-z][\w.]*) +` + level + `:?` + padding
		// With only one space after it, a file, a host or a version begins the message.
		notModule = `\.(ya?ml|json|toml|ini|cfg|txt|[ct]sv|xlsx?|xml|html|py|sh|zip|gz|tar|pdf|png|jpe?g|com|org|\d{1,4})`
		// Those endings are short, so most modules are spared the slow test for them.
		moduleEnd  = `( +-|(?= {2})|(?<=\w{5})|(?<!` + notModule + `))`
		levelFirst = ` +(` + level + `|\[` + level + `\])( +` + name + `:` + space + `|( +` + module + moduleEnd + `)?` + padding + `)`
		// So do "note: ", "https://" and "C:\".
		plainName = name + `:(?![ \\]|//|(?m:$))`
		colons    = `([ :]` + level + `:(` + module + `: ?|` + plainName + `| *)|:` + name + `:` + level + `: ?)`
		fail2ban  = ` ` + module + `( *\[{PID}\])?: ` + level + padding
		openStack = ` {PID} ` + level + ` ` + module + space
		timeFirst = isoTime + `(` + dashed + `|` + enclosed + `|` + nameFirst + `|` + levelFirst + `|` + colons + `|` + openStack + `|` + fail2ban + `)`

		gunicorn  = `\] \[{PID}\] \[` + level + `\]`
		celery    = `: ` + level + `/(?<Process>[^\]\s]+)\]`
		airflow   = `\] \{` + source + `\} ` + level + ` -`
		named     = `\] ` + levelColumn + ` +` + identifier + `(:{Line})?(:| +-)`
		bracketed = `\[` + isoTime + `((` + gunicorn + `|` + celery + `|` + airflow + `|` + named + `)` + space + `|\]` + enclosed + `)`

		message = `(?<Message>.*(\n.*)*?)(\n(?<StackTrace>Traceback \(most recent call last\):(?s).*))?`
	)
	return `(` + level + `:` + name + `:|` + timeFirst + `|` + bracketed + `)` + message
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Python) TyreRecordStart() string {
	return `\[?` + dateAndClock + `|` + pythonLevel + `|[A-Za-z]+:[A-Za-z_][\w.-]*:`
}
