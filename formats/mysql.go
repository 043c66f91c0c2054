package formats

import "time"

// MySQLError is a record of the error log of MySQL, from version 5.1, or of MariaDB.
//
//	2024-03-05T10:00:00.250113Z 12 [Warning] [MY-010068] [Server] text
//	2024-03-05 10:00:00 12 [Warning] text
//	240305 10:00:00 [Warning] text
//
// The lines of mysqld_safe and of an older InnoDB have no level.
type MySQLError struct {
	Time      time.Time `json:"time"`
	Thread    string    `json:"thread,omitempty" default:""` // its ID; MySQL 5.6 writes the PID
	Level     string    `json:"level,omitempty" default:""`
	Code      string    `json:"code,omitempty" default:""`      // such as "MY-010068"
	Subsystem string    `json:"subsystem,omitempty" default:""` // such as "InnoDB"
	Message   string    `json:"message"`
}

// TyrePattern returns the pattern of a record.
func (MySQLError) TyrePattern() string {
	const (
		dated   = `({Time}|{Time:2006-01-02 15:04:05}|{Time:2006-01-02 15:04:05Z07:00})`
		level   = ` \[(?<Level>System|Note|Warning|Warn|ERROR|Error)\]`
		code    = `( \[(?<Code>MY-\d+)\] \[(?<Subsystem>[^\]\n]+)\])?`
		message = space + `(?<Message>(?s).*)`

		server = ` (?<Thread>\d+)` + level + code + message
		// The script that starts the server in its container image logs alike.
		script  = level + ` \[(?<Subsystem>Entrypoint)\]:` + message
		noLevel = `( (?<Thread>(0x)?[0-9a-f]+))? +(?<Message>(mysqld_safe |InnoDB: )(?s).*)`
	)
	return dated + `(` + server + `|` + script + `|` + noLevel + `)|{Time:060102 15:04:05}(` + level + message + `|` + noLevel + `)`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (MySQLError) TyreRecordStart() string { return dateAndClock + `|\d{6} +\d\d?:\d\d` }
