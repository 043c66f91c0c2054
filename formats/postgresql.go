package formats

import "time"

// PostgreSQL is a record of PostgreSQL's stderr log whose log_line_prefix is the
// default, "%m [%p] ", or starts like it, or has no PID, or is that of Amazon RDS. DETAIL,
// HINT and STATEMENT lines are records of their own.
//
// The server writes its zone as an abbreviation, so any but UTC needs [tyre.Location].
type PostgreSQL struct {
	Time        time.Time `json:"time"`
	PID         int       `json:"pid,omitempty" default:"0"`  // 0 if the prefix has none
	SessionLine *int      `json:"session_line,omitempty"`     // %l, in a prefix that has "[%p-%l]"
	Extra       string    `json:"extra,omitempty" default:""` // the rest of the prefix, such as "user@database"
	Level       string    `json:"level"`                      // in the language of the server's lc_messages

	// With [tyre.Multiline], Message includes the lines that follow, each with
	// the tab that the server puts before it.
	Message string `json:"message"`
}

// TyrePattern returns the pattern of a record.
func (PostgreSQL) TyrePattern() string {
	const (
		english = `(?<Level>LOG|ERROR|STATEMENT|DETAIL|HINT|WARNING|FATAL|PANIC|NOTICE|INFO|DEBUG|CONTEXT|QUERY|LOCATION|BACKTRACE)`
		message = `(?<Message>(?s).*)`
		// Any other word needs the server's two spaces after it to count as a
		// level. Korean has levels of two words, and Turkish adds the English one.
		translated = `(?<Level>([가-힣]+ [가-힣]+|[A-Z[:^ascii:]]+)( \([A-Z]+\))?) ?:  `

		pid     = `( \[{PID}(-{SessionLine})?\]:? ((?<Extra>.+?) )??|:(?<Extra>.*?):\[{PID}\]:)`
		withPID = pid + `(` + english + `:(  ` + message + `|( |$)` + message + `)|` + translated + message + `)`
		// Little else shows that a line without a PID is PostgreSQL's.
		withoutPID = ` (((?<Extra>.+?) )??` + english + `:  |` + translated + `)` + message
	)
	return `({Time:2006-01-02 15:04:05.000 MST}|{Time:2006-01-02 15:04:05 MST})(` + withPID + `|` + withoutPID + `)`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (PostgreSQL) TyreRecordStart() string { return dateAndClock }
