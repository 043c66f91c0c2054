package infer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	syntax "github.com/tyre/tyre/internal/pattern"
)

// maxSamples is how many values a Field shows.
const maxSamples = 3

// A renderer writes the pattern of a table. A value is always a hole, even if
// the sample has only one, and spaces are as strict as the sample suggests.
type renderer struct {
	*table
	strings.Builder
	multiline bool
	fields    []Field
	unclosed  int // groups that hold what follows the end of some lines
}

func (t *table) render(multiline bool) (pattern string, fields []Field) {
	r := &renderer{table: t, multiline: multiline}
	for i := range t.fields {
		r.column(i)
	}
	r.freeText() // even if the sample has none, since columns get added
	r.WriteString(strings.Repeat(")?", r.unclosed))
	return r.String(), r.fields
}

// freeText writes what follows the columns.
func (r *renderer) freeText() {
	r.WriteString(r.tail.padding(func(c cell) int { return c.before }))
	if r.multiline {
		r.WriteString("(?s)")
	}
	r.WriteString("{" + r.tail.name + "}")
	if !r.endsInLogger() {
		r.declare(r.tail.name, "string", false, r.tail.values())
		return
	}
	var messages, loggers []string
	for _, value := range r.tail.values() {
		message, logger := cutLogger(value)
		messages, loggers = append(messages, message), append(loggers, logger)
	}
	r.declare(r.tail.name, "string", false, messages)
	r.declare("logger", "string", true, loggers)
	// The frame read(File.java:39) of a stack trace is no logger.
	r.WriteString(`( ?\B\((?<logger>\w+\.[^\s():]+)\)`)
	if r.multiline { // a stack trace comes after the logger
		r.WriteString(`(\n{rest})?`)
		r.declare("rest", "string", true, nil)
	}
	r.WriteString(")?")
}

func (r *renderer) declare(name, goType string, optional bool, values []string) {
	f := Field{Name: name, Type: goType, Optional: optional || r.unclosed > 0}
	for _, value := range values {
		if len(f.Samples) < maxSamples && value != "" && !slices.Contains(f.Samples, value) {
			f.Samples = append(f.Samples, value)
		}
	}
	r.fields = append(r.fields, f)
}

// column writes field i and its separator.
func (r *renderer) column(i int) {
	f := r.table.fields[i]
	beforeTail := i+1 == len(r.table.fields)
	// Syslog has lines with no tag, though a sample may not.
	f.optional = f.optional || f.name == "app" && f.label == "" && beforeTail
	if f.optional {
		r.WriteString("(")
	}
	r.WriteString(syntax.Quote(f.prefix) + f.padding(func(c cell) int { return c.before }))
	r.value(i)
	r.WriteString(f.padding(func(c cell) int { return c.after }))

	space := " "
	if r.spacesVary(i) {
		space = " +"
	}
	separator, endsInSpace := strings.CutSuffix(f.separator, " ")
	r.WriteString(strings.ReplaceAll(syntax.Quote(separator), " ", space))
	if beforeTail && r.multiline { // the message may begin on the next line
		space = `\s` + space[1:]
	}
	// An empty message is simpler than an absent one.
	orEnd := f.optional || beforeTail && r.tail.name == "message"
	switch {
	case !f.mayEnd && endsInSpace:
		r.WriteString(space)
	case !f.mayEnd:
	case orEnd:
		r.WriteString("(" + space + "|$)")
	}
	if f.optional {
		r.WriteString(")?")
	}
	if f.mayEnd && !(beforeTail && orEnd) {
		r.unclosed++
		r.WriteString("(")
		if !orEnd {
			r.WriteString(space)
		}
	}
}

// spacesVary reports whether a space after field i may be several. Levels and
// process numbers are padded in logs whose sample does not show it.
func (t *table) spacesVary(i int) bool {
	f := t.fields[i]
	if slices.ContainsFunc(f.cells, func(c cell) bool { return c.wide }) || f.kind == levelValue && f.separator == " " {
		return true
	}
	if i+1 == len(t.fields) {
		return false
	}
	next := t.fields[i+1]
	return next.prefix == "" && (next.kind == levelValue || next.kind == integerValue && t.level() != nil)
}

// padding returns the pattern of the spaces on one side of f's values.
func (f *field) padding(side func(cell) int) string {
	least, most := 1, 0
	for _, c := range f.cells {
		least, most = min(least, side(c)), max(most, side(c))
	}
	switch {
	case most == 0:
		return ""
	case least == 1 && most == 1 && f.within == 0 && f.kind != levelValue:
		return " "
	}
	return " *" // a longer value would fill the column
}

// value writes the hole of field i.
func (r *renderer) value(i int) {
	f := r.table.fields[i]
	hole := func(format string) string { return "{" + f.name + ":" + format + "}" }
	own := func(pattern string) string { return "(?<" + f.name + ">" + pattern + ")" }
	pattern, goType, values := "", "string", f.values()
	// A log that writes a dash for one missing value does so for any number.
	hasDash := f.hasDash() || f.name == "bytes" ||
		(f.kind == integerValue || f.kind == decimalValue) && f.name != "status" && r.level() == nil && slices.ContainsFunc(r.table.fields, (*field).hasDash)
	optional := f.optional
	typed := func(format, name string) {
		if pattern, goType = hole(format), name; hasDash {
			pattern, optional = "(-|"+pattern+")", true
		}
	}
	k := f.kind
	if k == wordValue && f.label != "" && f.separator == " " && f.name == "message" {
		k = quotedValue // msg=started, and one day msg="disk is full"
	}
	switch k {
	case noValue:
		return
	case timeValue:
		pattern, goType = f.timePattern(), "time.Time"
	case levelValue:
		pattern = own(f.levelPattern())
	case letterValue:
		pattern = own(f.letterPattern())
	case integerValue:
		typed("int", "int64")
	case decimalValue:
		typed("float", "float64")
	case addressValue:
		typed("ip", "netip.Addr")
	case quotedValue:
		if f.label != "" {
			pattern = "(" + hole("quoted") + "|" + own(`[^\s"]*`) + ")"
		} else {
			typed("quoted", "string")
		}
	case wordValue, phraseValue:
		if f.name == "app" && f.hasPID() {
			r.tag(f)
			return
		}
		if pattern = own(cmp.Or(r.spacedPattern(i), f.wordsPattern())); pattern == own(`\S+`) {
			pattern = hole("word")
		}
	case textValue:
		switch {
		case !f.closes(): // a lazy hole would run past a delimiter to make a damaged line fit
			pattern = own(f.classBefore(`\n`) + "*" + f.laziness())
		case f.some(func(value string) bool { return strings.Contains(value, f.separator) }): // and here stop too soon
			opener, closer := syntax.Quote(string(openerOf(f.within))), syntax.Quote(string(f.within))
			pattern = own(fmt.Sprintf(`([^%s\n]|%[1]s.*?%s)*?`, opener, closer))
		default:
			pattern = "{" + f.name + "}"
		}
	}
	r.WriteString(pattern)
	r.declare(f.name, goType, optional, values)
}

// spacedPattern returns a pattern that lets the words of field i have spaces
// which the sample lacks, or "" if that is not safe. It is safe before a time in
// brackets, in a log with no level or message that an extra word could be part of:
//
//	192.0.2.1, 192.0.2.2 127.0.0.1 - ana maria [05/Mar/2024:10:00:00 +0100] 200
//
// The last word runs to the first bracket. A word that may be a list of clients
// goes on after a comma, so that the list does not shift the columns.
func (t *table) spacedPattern(i int) string {
	stamp := slices.Index(t.fields, t.time())
	if i >= stamp || t.fields[stamp].prefix != "[" || t.level() != nil || t.message() != nil {
		return ""
	}
	for _, f := range t.fields[:stamp] {
		if f.prefix != "" || f.separator != " " || f.optional || f.some(func(value string) bool { return strings.Contains(value, "[") }) {
			return ""
		}
	}
	switch {
	case t.fields[i].kind != wordValue:
	case i+1 == stamp:
		return `[^\[\n]+?`
	case i == 0, t.fields[i+1].kind == addressValue:
		return `(\S+, )*\S+`
	}
	return ""
}

// tag writes a syslog tag as two fields.
func (r *renderer) tag(f *field) {
	var apps, pids []string
	for _, value := range f.values() {
		if app, ok := cutNumber(value, "[", "]"); ok {
			value, pids = app, append(pids, value[len(app)+1:len(value)-1])
		}
		apps = append(apps, value)
	}
	app := f.wordsPattern()
	if f.kind == wordValue && f.optional {
		// Or else the tags "Google Chrome[412]:" and "syslogd 1.4.1:" would pass
		// for messages. "Connection lost: timeout" still does.
		app += fmt.Sprintf(`( [^a-z\s]\S*?){0,%d}?`, maxPhraseWords-1)
	}
	r.WriteString(`(?<app>` + app + `)(\[{pid:int}\])?`)
	r.declare("app", "string", f.optional, apps)
	r.declare("pid", "int64", true, pids)
}

// laziness keeps padding out of a value that could hold spaces.
func (f *field) laziness() string {
	if slices.ContainsFunc(f.cells, func(c cell) bool { return c.after > 0 }) {
		return "?"
	}
	return ""
}

// classBefore returns the class of what is not f's delimiter or bracket, nor in also.
func (f *field) classBefore(also string) string {
	stops := syntax.Quote(f.separator[:1])
	if stops == `\|` || stops == `\.` {
		stops = stops[1:]
	}
	if f.within != 0 && !f.closes() {
		stops += syntax.Quote(string(f.within))
	}
	return "[^" + stops + also + "]"
}

// wordsPattern returns the pattern of a word or a phrase.
func (f *field) wordsPattern() string {
	word := `\S`
	if !strings.ContainsAny(f.separator, " \n") {
		word = f.classBefore(`\s`)
	} else if f.label != "" && !f.some(func(value string) bool { return strings.Contains(value, `"`) }) {
		word = `[^\s"]` // half of user="Ana Lee" must not fit
	}
	repeat := "+"
	if f.label != "" || slices.Contains(f.values(), "") {
		repeat = "*"
	}
	if f.kind == phraseValue {
		// All of it is lazy, so that it ends at the first colon of "sudo: Retrying: now".
		return fmt.Sprintf(`%s%s?( +\S+?){0,%d}?`, word, repeat, maxPhraseWords-1)
	}
	if f.name == "app" && f.hasPID() {
		repeat += "?"
	}
	return word + repeat
}

func (f *field) timePattern() string {
	var choices []string
	for _, l := range f.layouts {
		switch {
		case l == nil:
		case l.has(seconds) && f.separator == "," && !strings.HasSuffix(l.text, "0"):
			// The hole alone would take the next column for a fraction.
			choices = append(choices, "(?<"+f.name+":"+l.text+">[^,]+"+strings.Repeat(",[^,]+", strings.Count(l.text, ","))+")")
		default:
			choices = append(choices, "{"+f.name+":"+l.format()+"}")
		}
	}
	return alternatives(choices)
}

// format returns the layout as a hole names it.
func (l *layout) format() string {
	if l.text == "2006-01-02T15:04:05Z07:00" {
		return "RFC3339"
	}
	if strings.Contains(l.text, unpaddedMillis) {
		return toStrftime.Replace(l.text)
	}
	return l.text
}

var toStrftime = strings.NewReplacer("Z07:00", "%z", "Z0700", "%z", "Z07", "%z", "MST", "%Z",
	"January", "%B", "Jan", "%b", "Monday", "%A", "Mon", "%a", "PM", "%p", "pm", "%p", "2006", "%Y", "06", "%y",
	"01", "%m", "02", "%d", "_2", "%e", "15", "%-H", "04", "%M", "05", "%S", "1", "%-m", "2", "%-d", "3", "%-I", "4", "%-M", "5", "%-S")

func alternatives(choices []string) string {
	if len(choices) == 1 {
		return choices[0]
	}
	return "(" + strings.Join(choices, "|") + ")"
}

// levelPattern takes levels that the sample lacks. But where a line with no
// level could offer the first word of its message, it takes only known ones.
func (f *field) levelPattern() string {
	digit := ""
	if f.some(func(value string) bool { return isDigit(value[len(value)-1]) }) || slices.Contains(f.values(), "LOG") {
		digit = `\d?` // PostgreSQL has DEBUG1 to DEBUG5
	}
	bare := f.within == 0 && f.label == "" && strings.IndexAny(f.separator, " :") == 0
	capitals := !f.some(func(value string) bool { return value != strings.ToUpper(value) })
	switch {
	case !bare && !f.optional:
		return `[A-Za-z]+` + digit
	case capitals && !f.optional:
		return `[A-Z]+` + digit
	}
	words := strings.Fields("trace debug info notice warn warning error critical fatal")
	for _, value := range f.values() {
		if word := strings.ToLower(value); isLevel(word) && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	if capitals {
		return strings.ToUpper(strings.Join(words, "|"))
	}
	return "(?i:" + strings.Join(words, "|") + ")"
}

func (f *field) letterPattern() string {
	switch {
	case !f.mostly(func(value string) bool { return isLetter(value[0]) }):
		return `[-.*#]`
	case f.some(func(value string) bool { return isLower(value[0]) }):
		return `[A-Za-z]`
	}
	return `[A-Z]`
}

// recordStart returns the pattern of a line that opens a record. It asks only
// for the time, so that a line which has one and does not fit is reported, and
// does not vanish into the message before it.
func (t *table) recordStart() string {
	stamp := t.first(timeValue)
	if stamp == nil {
		return `\S`
	}
	var choices []string
	for _, l := range stamp.layouts {
		if l != nil {
			choices = append(choices, l.opening(stamp == t.fields[0] && stamp.label == ""))
		}
	}
	before := ""
	switch first := t.fields[0]; {
	case first != stamp && first.padding(func(c cell) int { return c.before }) != "":
		before = `.*`
	case first != stamp, stamp.label != "":
		before = `(\S.*)?`
	case stamp.prefix != "":
		before = syntax.Quote(stamp.prefix) + "?"
		fallthrough
	default:
		before += stamp.padding(func(c cell) int { return c.before })
	}
	return before + alternatives(slices.Compact(choices))
}

// opening returns the pattern of the layout as far as its seconds. At the start
// of a line a date with its year is enough, and catches a line cut short.
func (l *layout) opening(startsLine bool) string {
	if l.has(epoch) {
		return fmt.Sprintf(`\d{%d}`, epochDigits[l.text])
	}
	if startsLine && strings.HasPrefix(l.text, l.date) && strings.Contains(l.date, "2006") && l.date != "20060102" {
		return "{:" + l.date + "}"
	}
	text := ""
	for _, e := range l.elements {
		if text += e.text; e.part == seconds {
			break
		}
	}
	return "{:" + text + "}"
}
