package infer

import (
	"path"
	"slices"
	"strconv"
	"strings"
)

// A table is the chosen columns, with what they hold in the lines that fit.
type table struct {
	rows   []string
	fields []*field
	tail   *field // the free text after the columns; it has no cells if every row ends before it
}

// A field is a column with its cells, one for each row that has it.
type field struct {
	column
	name  string
	cells []cell
}

func newTable(best *candidate, lines []string) *table {
	t := &table{tail: &field{column: column{kind: textValue}}}
	var path []*candidate
	for c := best; c.parent != nil; c = c.parent {
		path = append(path, c)
	}
	slices.Reverse(path)
	for _, c := range path {
		t.fields = append(t.fields, &field{column: c.column})
	}
	for i, line := range lines {
		if best.lines[i].offset == misfit || len(path) == 0 {
			continue
		}
		t.rows = append(t.rows, line)
		for j, c := range path {
			if from, to := c.parent.lines[i].offset, c.lines[i].offset; from >= 0 && (to != from || !c.column.optional) {
				found, _ := c.column.scan(line[from:])
				t.fields[j].cells = append(t.fields[j].cells, found)
			}
		}
		if offset := best.lines[i].offset; offset != ended {
			spaces := countSpaces(line[offset:])
			t.tail.cells = append(t.tail.cells, cell{value: line[int(offset)+spaces:], before: spaces})
		}
	}
	return t
}

// addLevelLine adds the level and the message of a log that has them on each
// record's second line, as java.util.logging does:
//
//	Mar 05, 2024 10:00:00 AM shop.Cart add
//	WARNING: the cart is full
func (t *table) addLevelLine(lines []string) {
	last := t.fields[len(t.fields)-1]
	endsInWord := len(t.tail.cells) == len(t.rows) && !t.tail.some(hasSpace)
	if t.time() == nil || t.level() != nil || !endsInWord && (len(t.tail.cells) > 0 || last.separator != " " || last.optional) {
		return
	}
	level := &field{column: column{kind: levelValue, separator: ": "}}
	var messages []cell
	for i, line := range lines[1:] {
		if found, ok := level.scan(line); ok && isLevel(found.value) && hasTime(lines[i]) {
			level.cells = append(level.cells, found)
			level.mayEnd = level.mayEnd || found.last
			messages = append(messages, cell{value: line[found.length:]})
		}
	}
	// The sample may end between the two lines.
	if len(messages) < max(len(t.rows)-1, 2) {
		return
	}
	if endsInWord {
		last = &field{column: column{kind: wordValue}, cells: t.tail.cells}
		t.fields = append(t.fields, last)
	}
	last.separator, last.mayEnd = "\n", false
	t.fields, t.tail.cells = append(t.fields, level), messages
}

func (f *field) values() []string {
	values := make([]string, len(f.cells))
	for i, c := range f.cells {
		values[i] = c.value
	}
	return values
}

func (f *field) some(test func(string) bool) bool   { return share(f.values(), test) > 0 }
func (f *field) mostly(test func(string) bool) bool { return share(f.values(), test) > 0.5 }

func (f *field) hasDash() bool { return f.some(func(value string) bool { return value == "-" }) }

func (f *field) isConstant() bool {
	return !f.some(func(value string) bool { return value != f.cells[0].value })
}

func hasSpace(value string) bool { return strings.Contains(value, " ") }

// first returns the first field of a kind, or nil.
func (t *table) first(k kind) *field {
	if i := slices.IndexFunc(t.fields, func(f *field) bool { return f.kind == k }); i >= 0 {
		return t.fields[i]
	}
	return nil
}

// time returns the time that states the most, or nil. An epoch states all but
// the wall clock, so only a written time with its year is preferred.
func (t *table) time() (best *field) {
	rank := func(f *field) int {
		switch l := f.layouts[0]; {
		case l.has(year | clock):
			return 4
		case l.has(epoch):
			return 3
		case l.has(day | clock):
			return 2
		case l.has(clock):
			return 1
		}
		return 0
	}
	for _, f := range t.fields {
		if f.kind == timeValue && (best == nil || rank(f) > rank(best)) {
			best = f
		}
	}
	return best
}

// level returns the level, or nil. A line may have both a letter and a
// word. Ruby's agree, and a letter that never changes may be a label, as in
// "T:4864 INFO". Otherwise the word belongs to a program whose output is logged.
func (t *table) level() *field {
	word, letter := t.first(levelValue), t.first(letterValue)
	if word != nil && (letter == nil || letter.isConstant() && !word.optional || word.cells[0].value[0] == letter.cells[0].value[0]) {
		return word
	}
	return letter
}

// message returns the field of free text, or nil.
func (t *table) message() *field {
	wordiness := func(f *field) float64 {
		return share(f.values(), func(value string) bool { return strings.Count(value, " ") >= 2 })
	}
	for _, f := range t.fields {
		isText := f.kind == textValue && f.within == 0 || f.kind == quotedValue && f.label == "" && t.level() != nil && !f.isRequest()
		if isMessageLabel(f.label) && f.separator != ": " || isText && wordiness(f) > 0.5 && wordiness(t.tail) < 0.1 {
			return f
		}
	}
	// The last of several columns of data is one more of them.
	isData := t.level() == nil && len(t.fields) > 0 && !strings.HasSuffix(t.fields[len(t.fields)-1].separator, ": ") && !t.tail.some(hasSpace)
	if len(t.tail.cells) == 0 || isData && len(t.tail.cells) > 3 {
		return nil
	}
	return t.tail
}

// name gives each field a name: what it evidently is, or else its position.
func (t *table) name(multiline bool) {
	taken := map[string]bool{}
	give := func(f *field, name string) {
		// Struct fields are matched regardless of case and underscores.
		key := strings.ToLower(strings.ReplaceAll(name, "_", ""))
		if f != nil && f.name == "" && name != "" && !taken[key] {
			f.name, taken[key] = name, true
		}
	}
	give(t.time(), "time")
	give(t.level(), "level")
	give(t.message(), "message")
	if len(t.tail.cells) == 0 && (multiline || t.level() != nil && t.fields[len(t.fields)-1].label == "") {
		give(t.tail, "message")
	}
	if t.endsInLogger() {
		taken["logger"], taken["rest"] = true, true
	}
	if len(t.tail.cells) == 0 || t.message() != nil {
		give(t.tail, "rest")
	}
	for _, f := range t.fields {
		if f.hasPID() && !taken["app"] && !taken["pid"] {
			give(f, "app")
			taken["pid"] = true
		}
	}
	for _, f := range t.fields {
		give(f, labelName(f.label))
	}
	for i, f := range t.fields {
		give(f, t.evidentName(i))
	}
	position := 0
	for _, f := range append(slices.Clone(t.fields), t.tail) {
		if f.kind == noValue {
			continue
		}
		position++
		for name := "field" + strconv.Itoa(position); f.name == ""; name += "x" {
			give(f, name)
		}
	}
}

// labelName makes a name of a label. It is ASCII and starts with a letter, as labelLength requires.
func labelName(label string) string {
	return strings.NewReplacer(".", "_", "-", "_").Replace(label)
}

// endsInLogger reports whether the message is followed by a class in
// parentheses, as Kafka's are.
func (t *table) endsInLogger() bool {
	return t.tail.name == "message" && t.level() != nil && t.tail.mostly(func(value string) bool {
		_, logger := cutLogger(value)
		return logger != ""
	})
}

func cutLogger(text string) (message, logger string) {
	if i := strings.LastIndexByte(text, '('); i >= 0 && strings.HasSuffix(text, ")") && (i == 0 || text[i-1] == ' ') {
		if name := text[i+1 : len(text)-1]; isLogger(name) {
			return strings.TrimSuffix(text[:i], " "), name
		}
	}
	return text, ""
}

// hasPID reports whether f is a syslog tag, such as sshd[4127] before a colon.
func (f *field) hasPID() bool {
	return (f.kind == wordValue || f.kind == phraseValue) && f.within == 0 && f.label == "" && f.separator == ": " &&
		f.some(func(value string) bool { return shapeOf(value) == process && strings.HasSuffix(value, "]") })
}

// evidentName returns the name that the values and neighbours of a field show, or "".
func (t *table) evidentName(i int) string {
	f := t.fields[i]
	at := func(offset int) *field {
		if j := i + offset; 0 <= j && j < len(t.fields) {
			return t.fields[j]
		}
		return new(field)
	}
	followsSyslogTime := func(offset int) bool {
		before := at(offset - 1)
		return before.kind == timeValue && (before.layouts[0].date == "Jan _2" || at(offset+1).hasPID() && t.level() == nil)
	}
	level := slices.Index(t.fields, t.level())
	switch {
	case f.kind == noValue || f.label != "":
	case f.isRequest():
		return "request"
	case f.kind == integerValue && at(-1).isRequest() && f.mostly(func(value string) bool { return len(value) == 3 }):
		return "status"
	case f.kind == integerValue && at(-1).name == "status" && at(-2).isRequest() && at(1).kind != integerValue:
		return "bytes"
	case f.within == 0 && f.separator == " " && followsSyslogTime(0) && at(1).separator == ": " && at(1).kind != levelValue:
		return "host"
	case f.kind == addressValue:
		return "addr"
	case f.kind < wordValue:
	case at(-1).name == "host" && f.separator == ": ":
		return "app"
	case f.mostly(isSource):
		return "source"
	case level >= 0 && f.mostly(isLogger):
		return "logger"
	case level >= 0 && f.within != 0 && f.mostly(isThread):
		return "thread"
	}
	return ""
}

func (f *field) isRequest() bool {
	return f.kind == quotedValue && f.mostly(func(value string) bool { return strings.Contains(value, " HTTP/") })
}

// isSource reports whether value is a file and a line, and not a host and a port.
func isSource(value string) bool {
	file, found := cutNumber(value, ":", "")
	return found && slices.Contains(strings.Fields(".c .cc .cpp .cs .go .h .java .js .kt .lua .php .py .rb .rs .scala .ts"), path.Ext(file))
}

// isLogger reports whether name is a class or a module, and not a host or a file.
func isLogger(name string) bool {
	last := name[strings.LastIndexByte(name, '.')+1:]
	return shapeOf(name) == qualified && !strings.Contains(name, "@") && (isUpper(last[0]) && last != strings.ToUpper(last) || strings.Contains(name, "::"))
}

func isThread(name string) bool {
	name = strings.ToLower(name)
	return name == "main" || !strings.Contains(name, "@") && (strings.Contains(name, "thread") || strings.Contains(name, "-exec-"))
}
