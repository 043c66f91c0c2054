package formats

import "time"

// The parts that all logs of Java programs have.
const (
	// A thread's name may have brackets of its own: Processor[Engine[Catalina]].
	// A column that is cut from the left has more that close than that open.
	inBrackets = `\[([^\[\]\n]|\[[^\]\n]*\])*\]`
	javaThread = `\[ *(?<Thread>([^\[\]\n]|` + inBrackets + `)*?\]*) *\]`

	// An exception's own message may have several lines before the first frame.
	javaException = `\t?([\w$]+\.)+[\w$]*(Exception|Error|Throwable)(:.*(\n.*)*?)?`
	javaMessage   = `(?<Message>.*(\n.*)*?)(\n(?<StackTrace>(` + javaException + `|.*)\n[ \t]+at (?s:.*)))?`
)

// Tomcat is a record of catalina.out or another of Tomcat's own logs. Up to
// version 7 those have the two lines that are the default of java.util.logging:
//
//	05-Mar-2024 10:00:00.250 INFO [main] org.example.Cart.add text
//
//	Mar 05, 2024 10:00:00 AM org.example.Cart add
//	INFO: text
//
// For the access log see [ApacheCommon].
type Tomcat struct {
	Time       time.Time `json:"time"`
	Level      string    `json:"level"` // in the language of the server
	Thread     string    `json:"thread,omitempty" default:""`
	Logger     string    `json:"logger"`                      // the class, and in the one-line layout its method
	Method     string    `json:"method,omitempty" default:""` // in the two-line layout
	Message    string    `json:"message"`
	StackTrace string    `json:"stack_trace,omitempty" default:""` // as in [Log4j]
}

// TyrePattern returns the pattern of a record.
func (Tomcat) TyrePattern() string {
	const (
		level   = `(?<Level>[A-Z[:^ascii:]]+)`
		oneLine = `({Time:02-Jan-2006 15:04:05.000}|{Time:02-Jan-2006 15:04:05}) ` + level + ` +` + javaThread + ` {Logger:word}`
		// Since Java 20, the space before AM is a narrow one.
		stamp    = `({Time:Jan 2, 2006 3:04:05 PM}|{Time:Jan 2, 2006 3:04:05` + "\u202f" + `PM})`
		twoLines = stamp + ` {Logger:word}( {Method:word})?\n` + level + `:`
	)
	return `(` + oneLine + `|` + twoLines + `)` + space + javaMessage
}

// TyreRecordStart returns the pattern of the lines that open a record, in any language.
func (Tomcat) TyreRecordStart() string {
	const otherLanguage = `\S+ \d\d, \d{4} \d\d?:\d\d:\d\d\D+\.\w` // up to the package of the class
	return `(\d\d-[^\s-]+-|[A-Za-z]{3} +\d\d?, +)\d{4} +\d\d?:\d\d|` + otherLanguage
}

// Cassandra is a record of Apache Cassandra's system.log or debug.log:
//
//	%-5p [%t] %d %F:%L - %m
//	%5p [%t] %d %F (line %L) %m   before version 2.1
type Cassandra struct {
	Time       time.Time `json:"time"`
	Level      string    `json:"level"`
	Thread     string    `json:"thread,omitempty" default:""`
	File       string    `json:"file"`
	Line       *int      `json:"line,omitempty"`
	Message    string    `json:"message"`
	StackTrace string    `json:"stack_trace,omitempty" default:""` // as in [Log4j]
}

// TyrePattern returns the pattern of a record.
func (Cassandra) TyrePattern() string {
	const source = `(?<File>[\w$-]+\.[a-z]+|\?)(:({Line}|\?) -| \(line {Line}\))`
	return ` ?` + log4jLevel + ` +` + javaThread + ` ` + isoTime + ` +` + source + space + javaMessage
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Cassandra) TyreRecordStart() string {
	return ` ?([A-Z]{4,} +\[|[A-Za-z]+ +\[.*` + dateAndClock + `)`
}

// ZooKeeper is a record of Apache ZooKeeper's log, with or without the server's ID:
//
//	%d [myid:%X{myid}] - %-5p [%t:%C{1}@%L] - %m
type ZooKeeper struct {
	Time       time.Time `json:"time"`
	MyID       string    `json:"myid,omitempty" default:""` // a number; in a client's log, the server's address
	Level      string    `json:"level"`
	Thread     string    `json:"thread,omitempty" default:""`
	Logger     string    `json:"logger"` // the class
	Line       *int      `json:"line,omitempty"`
	Message    string    `json:"message"`
	StackTrace string    `json:"stack_trace,omitempty" default:""` // as in [Log4j]
}

// TyrePattern returns the pattern of a record.
func (ZooKeeper) TyrePattern() string {
	const source = `\[{Thread}:(?<Logger>[\w$.?]+)@(\?|-\d|{Line})\]`
	return isoTime + `( \[myid:(?<MyID>\S*)\])? - ` + log4jLevel + ` +` + source + ` -` + space + javaMessage
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (ZooKeeper) TyreRecordStart() string { return dateAndClock }
