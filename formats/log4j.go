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
// A name in brackets such as [a.b] is the logger, unless a logger follows it.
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
	KeyValues   string    `json:"key_values,omitempty" default:""` // Logback's %kvp, or a context (%X) in brackets, as written
	Message     string    `json:"message"`

	// With [tyre.Multiline], StackTrace starts at the line that names the
	// exception, or else at the line before the first "at" line. Any lines
	// before that belong to Message.
	StackTrace string `json:"stack_trace,omitempty" default:""`
}

// The columns that the layouts share.
const (
	log4jLevel = `(?<Level>TRACE|DEBUG|INFO|WARN|ERROR|FATAL|WARNING|CRITICAL|SEVERE|NOTICE|CONFIG|FINE|FINER|FINEST|CRIT|ERRO|DEBG)`
	log4jTime  = `(` + isoTime + `|{Time:15:04:05}|{Time:06/01/02 15:04:05}|{Time:02 Jan 2006 15:04:05})`

	// A level as a column: INFO, or [INFO ].
	log4jLevelColumn = `(` + log4jLevel + `|\[ *` + log4jLevel + ` *\])`

	// Before the level, the names that Java and Python give a thread need no brackets.
	leadingThread = `(` + javaThread + `|(?<Thread>MainThread|Thread-\d+( \(\w+\))?|pool-\d+-thread-\d+))`
)

// The ways to tell a logger from the first word of a message: by what follows
// it, or by how it is spelled.
const (
	className  = `[a-z]\w*(\.[a-z]\w*)*\.[A-Z][\w$]*` // a.b.Cart
	dottedName = `[a-z_]\w*(\.[A-Za-z_][\w$]*)+`      // that, or a.b, or a.Cart.add

	anyLogger       = `(?<Logger>[\pL_$][\pL\w$.\[\]/-]*)(:{Line})?`
	classLogger     = `(?<Logger>` + className + `)(:{Line})?`
	bracketedLogger = `\[(?<Logger>` + dottedName + `)(:{Line})?\]( +-|:)?`

	// "Cart - ", "a.Cart: ": these leave no doubt that a name in brackets before them is
	// the thread, even a dotted one. Most lines are like that, so it is tried first.
	clearThread = `\[(?<Thread>[^\s\[\]:]+)\]`
	clearLogger = ` +(` + anyLogger + ` +-|` + classLogger + ` *:)` + space

	diagnosticContext = `\[ *(?<KeyValues>[^\]\n]*?) *\]`

	// loggerColumn is what follows the level and the thread.
	loggerColumn = `(` +
		` +` + anyLogger + ` +-((?<KeyValues>[^\s=][^=\n]*="[^\n]*?")?-)?` + space + // Cart - , Cart -id="7"-
		`| +` + anyLogger + ` *:` + space + // Cart:
		`| +(?<Logger>\w+(::\w+)+):` + space + // shop::cart:
		`| +(?<Logger>\w+\.[\w$.]+) +` + diagnosticContext + ` -` + space + // a.Cart [ana] -
		`| +(?<Logger>\w+) \[(?<KeyValues>\(null\))\] -` + space + // Cart [(null)] -
		`| +(` + diagnosticContext + `|\{(?<KeyValues>[^}\n]+)?\}) +` + classLogger + ` +-` + space + // [ana] a.Cart -, {id=7} a.Cart -
		`| +(` + classLogger + `|` + bracketedLogger + `)` + padding + // a.Cart, [a.Cart]
		`| +-` + space + // the root logger, which has no name
		`|` + padding + `)`
)

// The layouts in which the level comes right after the time, from there on.
const (
	// 7 --- [shop] [main] a.Cart : text
	// [shop,5f1c,9a2b] 7 --- [main] a.Cart : text
	//
	// Spring Boot cuts a long thread or logger from the left, so either may start with anything.
	// The width of a correlation, blank or not, tells it from a thread.
	springThread      = `(` + javaThread + `|\[(?<Thread>\S+)\])`
	springNames       = `(( {PID})? --- (\[(?<App>[^\]\n]*)\] (\[(?<Group>[^\]\n]*)\] )??)??| {PID} )`
	springCorrelation = `( \[( {16,}|(?<Correlation>[0-9A-Fa-f]{16,} *-[0-9A-Fa-f]+))\])?`
	sleuth            = ` \[(?<App>[^\],\n]+)?,(,|(?<Correlation>\w+,\w+))(,\w*)?\]( {PID})? --- `
	springBootLayout  = `(` + springNames + springThread + springCorrelation + `|` + sleuth + springThread + `)` +
		` +(?<Logger>[^\s:]+)(:{Line})?( *:| +-)` + space

	// [a.Cart] (pool 1) text
	// [Cart] (pool-1) text
	threadInParentheses = `\((?<Thread>([^()\n]|\([^()\n]*\))*)\)`
	wildFlyLayout       = `(\[(?<Logger>[\w$]+\.[\w$]([^\[\]\n]|\[[^\]\n]*\])*|(?i:stdout|stderr))\] ` + threadInParentheses +
		`|\[(?<Logger>[A-Z]\w*)\] \((?<Thread>main|[^()\n]*[A-Za-z]-\d[^()\n]*)\))` + space

	// (main) [c:shop] a.Cart text
	// (main) [a.cart] text
	// (main) [cart] text
	solrLayout = threadInParentheses + ` (` + bracketedLogger + `|` + diagnosticContext + ` (?<Logger>\w+\.\S+)` +
		`|\[(?<Logger>[a-z_]\w*)\])` + space

	// a.Cart [main] - text
	// Cart [] - text
	flinkLayout = `((?<Logger>` + className + `(\.\S+)?) +` + javaThread + `( +-)?|` + anyLogger + ` +\[\] -)` + space

	// [main] a.Cart - text
	plainLayout = `( +` + javaThread + `)?` + loggerColumn
)

// TyrePattern returns the pattern of a record.
func (Log4j) TyrePattern() string {
	const (
		level = ` +` + log4jLevelColumn

		// TIME [main] INFO a.Cart - text
		// TIME [a.Cart] INFO text
		// TIME main INFO a.Cart - text
		nameFirst = clearThread + level + clearLogger + `|` + bracketedLogger + level + `:?` + padding
		bareFirst = `(?<Thread>[a-z][\w-]*)` + level + ` +` + classLogger + ` +-` + space
		// TIME main ERROR text, as Log4j reports on itself. With Python's usual
		// levels, "main" is more likely a module.
		status      = `(?<Thread>main) (?<Level>ERROR|WARN|DEBUG|TRACE)` + space
		threadFirst = ` (` + nameFirst + `|` + leadingThread + level + loggerColumn + `|` + bareFirst + `|` + status + `)`

		// TIME INFO [main] a.Cart - text
		usual = ` +` + clearThread + clearLogger
		// TIME INFO [a.Cart] text
		// TIME INFO ...
		padded      = ` +(` + wildFlyLayout + `|` + solrLayout + `|` + flinkLayout + `|` + bracketedLogger + padding + `)`
		levelSecond = level + `(` + usual + `|` + springBootLayout + `|` + padded + `|` + plainLayout + `)`
		// TIME:INFO:text, and Jetty's TIME:INFO:oejs.Server:main: text
		colons = `:` + log4jLevel + `:((?<Logger>oej\w*\.\w+)?:(?<Thread>[\w-]+): )?`
		// INFO TIME [main] a.Cart - text
		levelFirst = ` ?` + log4jLevelColumn + ` +\[?` + isoTime + `\]?` + plainLayout

		// [TIME] INFO text (a.Cart)
		// The logger comes after a message of any number of lines, and the stack trace after that.
		kafka = ` ` + log4jLevel + ` +(?<Message>(?s).*?) \((?<Logger>[a-z]\w*\.([A-Z]|[a-z]\w*\.)[\w$.\[\]/-]*)(:{Line})?\) *` +
			`(\n(?<StackTrace>(?s).*))?`
		// [TIME][INFO ][a.Cart] text
		elasticsearch = `\[` + log4jLevel + ` *\]\[(?<Logger>[\pL_$]([\pL\w$./-]|\[[\pL\w$./-]*\])*)(:{Line})? *\] ?`
		// [TIME] INFO text. Brackets after the level are most often the message's.
		flask     = ` in (?<Logger>[\w.]+): `
		withClass = `( +` + javaThread + `)? +\{?` + classLogger + `\}? +-` + space
		bracketed = `( ` + log4jLevelColumn + `(` + flask + `|` + withClass + `| +-` + space + `|` + padding + `)` +
			`| ` + javaThread + ` +` + log4jLevel + loggerColumn + `|` + elasticsearch + `)`
	)
	return `(` + log4jTime + `(` + threadFirst + `|` + levelSecond + `|` + colons + `)|` + levelFirst + `)` + javaMessage +
		`|\[` + isoTime + `\](` + kafka + `|` + bracketed + javaMessage + `)`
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
	const columns = `( ` + leadingThread + ` +` + log4jLevelColumn + `| +` + log4jLevelColumn + `( +` + javaThread + `)?)`
	return log4jTime + columns + `:?` + padding + javaMessage
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Log4jNoLogger) TyreRecordStart() string { return Log4j{}.TyreRecordStart() }
