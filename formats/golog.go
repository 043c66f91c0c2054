package formats

import "time"

// GoLog is a record of Go's package log, or of log/slog's default logger, which
// writes through it. For slog's text handler see [Logfmt].
//
//	2024/03/05 10:00:00 listening on :8080
//	2024/03/05 10:00:00.250113 main.go:12: WARN slow took=1s
//	2024/03/05 10:00:00 [WARN] slow
//
// slog does not quote the message, so words at its end that look like
// attributes are taken for them.
type GoLog struct {
	Time    time.Time `json:"time"`
	File    string    `json:"file,omitempty" default:""`
	Line    *int      `json:"line,omitempty"`
	Level   string    `json:"level,omitempty" default:""`
	Message string    `json:"message"`
	Attrs   *Logfmt   `json:"attrs,omitempty"` // only from slog
}

// TyrePattern returns the pattern of a record.
func (GoLog) TyrePattern() string {
	const (
		source = `(?<File>\S+\.go|\?\?\?):{Line}:`
		// slog quotes whatever has a space, a quote or an equals sign.
		attr = `(?<Pairs>((?<Key>[^\s="]+)|"{Key:escaped}")=((?<Value>[^\s="]+)|"{Value:escaped}"))`
		slog = `(?<Level>(DEBUG|INFO|WARN|ERROR)([+-]\d+)?)(?! {1,8}: )( (?<Message>(?s).*?)|(?<Message>))(?<Attrs>( ` + attr + `)+)?`
		// Programs often begin with a level of their own: "[warn] ", "WARN: ".
		words   = `TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERR|ERROR|FATAL`
		message = `(?<Message>(?s).*)`
		leveled = `(\[(?<Level>(?i)` + words + `)\]|(?<Level>` + words + `) *:)` + padding + message

		// "[error] 7#7" is how a damaged line of nginx goes on. The first
		// look-ahead is free, and spares most lines the second.
		notNginx = `((?=[^\[\n])|(?=\[)(?!\[\w{1,10}\] \d{1,10}#))`
		text     = notNginx + `(` + source + space + `)?(` + slog + `|` + leveled + `|` + message + `)`
	)
	return `{Time:2006/01/02 15:04:05}( ` + text + `| ?(?m:$)` + message + `)`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (GoLog) TyreRecordStart() string { return slashedDateAndClock }
