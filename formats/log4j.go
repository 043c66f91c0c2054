package formats

import "time"

// Log4j is a record in one of the usual layouts of Log4j and Logback:
//
//	%d [%t] %p %c - %m            the default of Log4j 2
//	%d [%t] %p %c -%kvp- %m       the default of Logback
//	%d %p [%t] %c - %m
//	%d %p %c: %m                  Hadoop, Spark
//	%p %d [%t] %c - %m            also as "[%p] %d" and, in Dropwizard, "%p [%d]"
//	%d %p [%c] %m
//	%d %p %c [%t] - %m            Flink, whose brackets are empty
//	%d %p %pid --- [%t] %c : %m   Spring Boot
//	%d %p [%c] (%t) %m            WildFly
//	%d %p (%t) [%X] %c %m         Solr
//	[%d] %p %m (%c)               Kafka
//	[%d][%p][%c] %m               Elasticsearch
//	%d:%p:%m
//
// Columns may be padded. In the first five the logger may be missing, may have
// ":%L" after it, and may end with either " - " or ": ", or with neither if it
// is named like a class. A time with no date falls on 1 January of the year 0.
//
// One line does not show whether "WARN Retrying: x" has a logger. For a log
// that has none, use [Log4jNoLogger].
type Log4j struct {
	Time        time.Time `json:"time"`
	Level       string    `json:"level"`
	PID         *int      `json:"pid,omitempty"`
	App         string    `json:"app,omitempty" default:""`         // Spring Boot's application name
	Group       string    `json:"group,omitempty" default:""`       // Spring Boot's application group
	Correlation string    `json:"correlation,omitempty" default:""` // Spring Boot's trace and span IDs
	Thread      string    `json:"thread,omitempty" default:""`
	Logger      string    `json:"logger,omitempty" default:""`
	Line        *int      `json:"line,omitempty"`
	KeyValues   string    `json:"key_values,omitempty" default:""` // Logback's %kvp or Solr's context, as written
	Message     string    `json:"message"`

	// With [tyre.Multiline], StackTrace starts at the line that names the
	// exception, or else at the line before the first "at" line. Any lines
	// before that belong to Message.
	StackTrace string `json:"stack_trace,omitempty" default:""`
}

// The columns that the layouts share.
const (
	log4jLevel = `(?<Level>TRACE|DEBUG|INFO|WARN|ERROR|FATAL|WARNING|CRITICAL|SEVERE|NOTICE|CONFIG|FINE|FINER|FINEST)`
	log4jTime  = `(` + isoTime + `|{Time:15:04:05}|{Time:06/01/02 15:04:05}|{Time:02 Jan 2006 15:04:05})`

	// A level as a column: INFO, or [INFO ].
	log4jLevelColumn = `(` + log4jLevel + `|\[ *` + log4jLevel + ` *\])`
)

// TyrePattern returns the pattern of a record.
func (Log4j) TyrePattern() string {
	const (
		name      = `(?<Logger>[\pL_$][\pL\w$.\[\]/-]*)`
		className = `[a-z]\w*(\.[a-z]\w*)*\.[A-Z][\w$]*`
		class     = `(?<Logger>` + className + `)`
		line      = `(:{Line})?`
		keyValues = `((?<KeyValues>[^\s=][^=\n]*="[^\n]*?")?-)?`

		// What follows the level and the thread: "a.B - ", "a.B: ", "a.B ", "[a.B] ", "- " or nothing.
		logger = `( +` + name + line + ` +-` + keyValues + space +
			`| +` + name + line + ` *:` + space +
			`| +(` + class + line + `|\[` + class + line + `\]( +-|:)?)` + padding +
			`| +-` + space + `|` + padding + `)`

		// Spring Boot cuts a long thread or logger from the left, so either may start with anything.
		// The width of a correlation, blank or not, tells it from a thread.
		springThread = `(` + javaThread + `|\[(?<Thread>\S+)\])`
		correlation  = `( \[( {16,}|(?<Correlation>[0-9a-f]{16,}-[0-9a-f]+))\])?`
		springLogger = ` +(?<Logger>[^\s:]+)` + line + `( *:| +-)`
		springNames  = `( {PID})? --- (\[(?<App>[^\]\n]*)\] (\[(?<Group>[^\]\n]*)\] )??)??`
		sleuth       = ` \[(?<App>[^\],\n]+)?,(,|(?<Correlation>\w+,\w+))(,\w*)?\]( {PID})? --- `
		springBoot   = `(` + springNames + springThread + correlation + `|` + sleuth + springThread + `)` + springLogger + space

		parenthesized = `\((?<Thread>([^()\n]|\([^()\n]*\))*)\)`
		wildFly       = ` +\[(?<Logger>[\w$]+\.[\w$]([^\[\]\n]|\[[^\]\n]*\])*|(?i:stdout|stderr))\] ` + parenthesized + space
		solr          = ` +` + parenthesized + ` \[ *(?<KeyValues>[^\]\n]*?) *\] (?<Logger>\w+\.\S+)` + space
		loggerFirst   = ` +((?<Logger>` + className + `(\.\S+)?) +` + javaThread + `( +-)?|` + name + ` +\[\] -)` + space

		// A class in brackets is the logger, unless another follows as one.
		classThread = ` +\[(?<Thread>` + className + `)\] +` + class + line + ` +-` + space
		classLogger = ` +\[` + class + line + `\]( +-|:)?` + space

		afterLevel = `(` + springBoot + `|` + wildFly + `|` + solr + `|` + loggerFirst + `|` + classThread + `|` + classLogger +
			`|( +` + javaThread + `)?` + logger + `)`

		threadFirst = ` ` + javaThread + ` +` + log4jLevelColumn + logger
		timeFirst   = log4jTime + `(` + threadFirst + `| +` + log4jLevelColumn + afterLevel + `|:` + log4jLevel + `:)`
		levelFirst  = ` ?` + log4jLevelColumn + ` +\[?` + isoTime + `\]?( +` + javaThread + `)?` + logger

		// The logger comes after a message of any number of lines, and the stack trace after that.
		kafka = ` ` + log4jLevel + ` +(?<Message>(?s).*?) \((?<Logger>[a-z]\w*\.([A-Z]|[a-z]\w*\.)[\w$.\[\]/-]*)` + line + `\)` +
			`(\n(?<StackTrace>(?s).*))?`
		elasticsearch = `\[` + log4jLevel + ` *\]\[` + name + ` *\] ?`
		flask         = ` in (?<Logger>[\w.]+): `
		withClass     = `( +` + javaThread + `)? +` + class + line + ` +-` + space
		bracketed     = `( ` + log4jLevel + padding + `|` + elasticsearch + `)`
		named         = `( ` + log4jLevel + `(` + flask + `|` + withClass + `)| ` + javaThread + ` +` + log4jLevel + logger + `)`
	)
	return `(` + timeFirst + `|` + levelFirst + `)` + javaMessage +
		`|\[` + isoTime + `\](` + kafka + `|(` + named + `|` + bracketed + `)` + javaMessage + `)`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Log4j) TyreRecordStart() string {
	const level = `( ?(\[ *[A-Za-z]+ *\]|[A-Za-z]+) +)?`
	return level + `\[?` + dateAndClock + `|(\d\d/\d\d/\d\d +|\d\d +[A-Za-z]{3} +\d{4} +)?\d\d?:\d\d:\d\d`
}

// Log4jNoLogger is a record in a layout that names no logger, so that a message
// such as "Retrying: attempt 2" stays whole:
//
//	%d [%t] %p %m
//	%d %p [%t] %m
//	%d %p %m
//	%d %p: %m
type Log4jNoLogger struct {
	Time       time.Time `json:"time"`
	Level      string    `json:"level"`
	Thread     string    `json:"thread,omitempty" default:""`
	Message    string    `json:"message"`
	StackTrace string    `json:"stack_trace,omitempty" default:""` // as in [Log4j]
}

// TyrePattern returns the pattern of a record.
func (Log4jNoLogger) TyrePattern() string {
	const columns = `( ` + javaThread + ` +` + log4jLevelColumn + `| +` + log4jLevelColumn + `( +` + javaThread + `)?)`
	return log4jTime + columns + `:?` + padding + javaMessage
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Log4jNoLogger) TyreRecordStart() string { return Log4j{}.TyreRecordStart() }
