package infer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/logs"
	syntax "github.com/tyre/tyre/internal/syntax/pattern"
)

// This file writes the pattern. A value is always a hole, even if the sample
// has only one, and spaces are as strict as the sample suggests.

// pattern returns the choice among the schemas.
func (d *draft) pattern() string {
	var choices []string
	for _, s := range d.schemas {
		choices = append(choices, d.schemaPattern(s))
	}
	return alternatives(choices)
}

// dropShadowed drops each schema whose lines all match the first, which is
// tried before it. So an access log has one schema, whatever its users are called.
func (d *draft) dropShadowed() {
	if len(d.schemas) == 1 {
		return
	}
	first, err := tyre.Literal[map[string]any](d.schemaPattern(d.schemas[0]))
	if err != nil {
		return // the whole pattern will report it
	}
	isNew := func(l *logs.Line) bool { return !first.Match(l.Text) }
	others := slices.DeleteFunc(d.schemas[1:], func(s *schema) bool { return !slices.ContainsFunc(s.Lines, isNew) })
	d.schemas = d.schemas[:1+len(others)]
}

func alternatives(choices []string) string {
	if len(choices) == 1 {
		return choices[0]
	}
	return "(" + strings.Join(choices, "|") + ")"
}

func (d *draft) schemaPattern(s *schema) (pattern string) {
	unclosed := 0 // groups that hold what follows the end of some lines
	for i, c := range s.columns {
		mark, space, mayEnd := d.suffix(s, i)
		switch {
		case !mayEnd:
		case i+1 == len(s.columns) && s.tail.name == "message" || c.isTag: // an empty message is simpler than an absent one
			space = "(" + space + "|$)"
		default:
			space = "(" + space
			unclosed++
		}
		piece := spacing(c.cells, prefixOf) + d.value(s, i) + mark + space
		if c.isTag {
			piece = "(" + piece + ")?"
		}
		pattern += piece
	}
	if s.tail == nil {
		return pattern
	}
	if d.multiline {
		pattern += "(?s)"
	}
	pattern += "{" + s.tail.name + "}"
	if s.logger != nil { // The frame read(File.java:39) of a stack trace is no logger.
		pattern += `( ?\B\((?<logger>\w+\.[^\s():]+)\)(\n{rest})?)?`
	}
	return pattern + strings.Repeat(")?", unclosed)
}

func prefixOf(c logs.Cell) string { return c.Prefix }
func suffixOf(c logs.Cell) string { return c.Suffix }

// spacing returns the pattern of texts that differ only in their spaces, as "] " and "  ]  " do.
func spacing(cells []logs.Cell, text func(logs.Cell) string) (pattern string) {
	rests := make([]string, len(cells))
	for i, c := range cells {
		rests[i] = text(c)
	}
	for {
		least, most := 1, 0
		for i, rest := range rests {
			rests[i] = strings.TrimLeft(rest, " ")
			least, most = min(least, len(rest)-len(rests[i])), max(most, len(rest)-len(rests[i]))
		}
		// The spaces that touch a value are padding if it is a level or in brackets.
		isSuffix := text(cells[0]) == cells[0].Suffix
		touchesValue := isSuffix && pattern == "" && rests[0] != "" || !isSuffix && rests[0] == ""
		mayPad := touchesValue && (cells[0].Kind == logs.Level || cells[0].Kind == logs.Enclosed) && cells[0].Label == ""
		switch {
		case most > 1 && least == 1 && rests[0] == "" && isSuffix:
			pattern += " +"
		case most > 1, most > least, most == 1 && mayPad: // a longer value would fill the column
			pattern += " *"
		case most == 1:
			pattern += " "
		}
		if rests[0] == "" {
			return pattern
		}
		pattern += syntax.Quote(rests[0][:1])
		for i, rest := range rests {
			rests[i] = rest[min(1, len(rest)):]
		}
	}
}

// suffix returns the pattern of what follows the values of column i, with its
// last spaces apart. A line that ends there has lost those.
func (d *draft) suffix(s *schema, i int) (mark, space string, mayEnd bool) {
	c := s.columns[i]
	var goingOn []logs.Cell
	for _, l := range s.Lines {
		if i+1 < len(l.Cells) || i+1 == len(l.Cells) && (l.Message() != "" || s.tail == nil) {
			goingOn = append(goingOn, l.Cells[i])
		}
	}
	mark = spacing(c.cells, suffixOf) + " "
	if len(goingOn) > 0 {
		mark = spacing(goingOn, suffixOf)
	}
	for _, spaces := range []string{" ", " +"} {
		if before, found := strings.CutSuffix(mark, spaces); found {
			mark, space = before, spaces
		}
	}
	// Levels and process numbers are padded in logs whose sample does not show it.
	beforePadded := i+1 < len(s.columns) && s.mayPadLeft(s.columns[i+1])
	if space == " " && (beforePadded || c.isLevelWord() && mark == "") {
		space = " +"
	}
	if space != "" && d.multiline && i+1 == len(s.columns) { // the message may begin on the next line
		space = `\s` + space[1:]
	}
	return mark, space, space != "" && len(goingOn) < len(c.cells)
}

// mayPadLeft reports whether c is a level or a process number with no bracket or label before it.
func (s *schema) mayPadLeft(c *column) bool {
	return c.cells[0].Prefix == "" && (c.isLevelWord() || c.kind == integerValue && s.HasLevel())
}

func (c *column) isLevelWord() bool { return c.kind == levelValue && len(c.values[0]) > 1 }

// value returns the hole of column i.
func (d *draft) value(s *schema, i int) string {
	c := s.columns[i]
	var pattern string
	switch c.kind {
	case noValue:
		return syntax.Quote(c.values[0])
	case textValue:
		return s.text(i)
	case timeValue:
		pattern = d.timePattern(c)
	case levelValue:
		pattern = c.own(c.levelPattern(len(d.schemas) > 1))
	case integerValue:
		pattern = c.hole("int")
	case decimalValue:
		pattern = c.hole("float")
	case addressValue:
		pattern = c.hole("ip")
	}
	if c.mayBeDash {
		pattern = "(-|" + pattern + ")"
	}
	if c.isQuoted() {
		return `("` + pattern + `"|` + pattern + ")"
	}
	return pattern
}

func (c *column) hole(format string) string { return "{" + c.name + ":" + format + "}" }
func (c *column) own(pattern string) string { return "(?<" + c.name + ">" + pattern + ")" }

func (d *draft) timePattern(c *column) string {
	var choices []string
	for _, sp := range d.spellingsOf(c) {
		if c.cells[0].Mark() == "," && sp.Has(logs.Seconds) {
			// The hole alone would take the next column for a fraction.
			example := c.values[slices.IndexFunc(c.values, func(value string) bool { return slices.Index(d.spellings[value], sp) == 0 })]
			choices = append(choices, "(?<"+c.name+":"+sp.Format()+">[^,]+"+strings.Repeat(",[^,]+", strings.Count(example, ","))+")")
		} else {
			choices = append(choices, c.hole(sp.Format()))
		}
	}
	return alternatives(choices)
}

// PostgreSQL has LOG, and DEBUG1 to DEBUG5.
var mayHaveDigit = logs.Form(`LOG|.*\d`)

// levelPattern takes levels that the sample lacks. But where a line with no
// level could offer the first word of its message, it takes only known ones.
func (c *column) levelPattern(hasRivals bool) string {
	capitals := c.every(func(value string) bool { return value == strings.ToUpper(value) })
	first := c.cells[0]
	isBare := strings.TrimSpace(first.Prefix) == "" && (first.Mark() == "" || first.Mark() == ":") && strings.HasSuffix(first.Suffix, " ")
	digit := ""
	if c.some(mayHaveDigit) {
		digit = `\d?`
	}
	switch {
	case c.mostly(logs.IsPunctuation):
		return `[-.*#]`
	case !c.isLevelWord() && capitals:
		return `[A-Z]`
	case !c.isLevelWord():
		return `[A-Za-z]`
	case !hasRivals && !isBare:
		return `[A-Za-z]+` + digit
	case !hasRivals && capitals:
		return `[A-Z]+` + digit
	}
	words := strings.Fields("trace debug info notice warn warning error critical fatal")
	for _, value := range c.values {
		if word := strings.ToLower(value); !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	if capitals {
		return strings.ToUpper(strings.Join(words, "|"))
	}
	return "(?i:" + strings.Join(words, "|") + ")"
}

// text returns the hole of column i, whose values are strings.
func (s *schema) text(i int) string {
	c := s.columns[i]
	first := c.cells[0]
	isDelimited := slices.ContainsFunc(c.cells, func(cell logs.Cell) bool { return cell.Kind == logs.Delimited })
	switch {
	case s.Delimiter != "" && c.isQuoted():
		return `("(?<` + c.name + `:csv>([^"]|"")*)"|` + c.own(c.upTo(s.Delimiter)) + ")"
	case s.Delimiter != "", isDelimited:
		return c.own(c.upTo(cmp.Or(s.Delimiter, first.Mark())))
	case s.spacedWord(i) != "":
		return c.own(s.spacedWord(i))
	case c.isQuoted() && first.Label == "" && !slices.ContainsFunc(c.cells, func(cell logs.Cell) bool { return !cell.InQuotes }):
		return c.hole("quoted")
	case c.isQuoted(), first.Label != "" && c.name == "message": // msg=started, and one day msg="disk is full"
		return "(" + c.hole("quoted") + "|" + c.own(`[^\s"]*`) + ")"
	case first.Kind == logs.Enclosed:
		return c.enclosed()
	case c.isTag:
		// The further words are those of "Google Chrome[412]:" and "syslogd 1.4.1:", but not of "Connection lost:".
		return c.own(fmt.Sprintf(`\S+?( [^a-z\s]\S*?){0,%d}?`, logs.MaxNameWords-1)) + `(\[{pid:int}\])?`
	}
	if pattern := c.word(); pattern != `\S+` {
		return c.own(pattern)
	}
	return c.hole("word")
}

// upTo returns the pattern of any text before a delimiter. A lazy hole would
// run past that to make a damaged line fit.
func (c *column) upTo(delimiter string) string {
	stops := strings.ReplaceAll(syntax.Quote(delimiter), `\|`, "|")
	if delimiter == "," && !c.has(`"`) { // half of a quoted cell must not fit
		stops += `"`
	}
	if slices.ContainsFunc(c.cells, func(cell logs.Cell) bool { return strings.HasPrefix(cell.Suffix, " ") }) {
		return "[^" + stops + `\n]*?`
	}
	return "[^" + stops + `\n]*`
}

// enclosed returns the hole of text in brackets. If brackets nest, as in
// "[Peer[id=1] main]", a lazy one could stop too soon.
func (c *column) enclosed() string {
	for _, pair := range []string{"[]", "()", "{}", "<>"} {
		if strings.HasPrefix(strings.TrimSpace(c.cells[0].Suffix), pair[1:]) && c.has(pair[1:]) {
			return c.own(fmt.Sprintf(`([^%s\n]|%[1]s.*?%s)*?`, syntax.Quote(pair[:1]), syntax.Quote(pair[1:])))
		}
	}
	return "{" + c.name + "}"
}

// word returns the pattern of a value that a space ends.
func (c *column) word() string {
	first := c.cells[0]
	repeat := "+"
	if first.Label != "" || slices.Contains(c.values, "") {
		repeat = "*"
	}
	spaces := 0
	for _, value := range c.values {
		spaces = max(spaces, len(strings.Fields(value))-1)
	}
	switch {
	case spaces > 0: // All of it is lazy, so that it ends at the first colon of "sudo: Retrying: now".
		return fmt.Sprintf(`\S%s?( +\S+?){0,%d}?`, repeat, max(spaces, logs.MaxNameWords-1))
	case first.Mark() != "" && !strings.ContainsAny(first.Suffix, " \t\n"):
		return `\S` + repeat + "?"
	case first.Label != "" && !c.has(`"`):
		return `[^\s"]` + repeat // half of user="Ana Lee" must not fit
	}
	return `\S` + repeat
}

// spacedWord lets a word before the time of an access log have spaces that the sample lacks, or returns "":
//
//	192.0.2.1, 192.0.2.2 127.0.0.1 - ana maria [05/Mar/2024:10:00:00 +0100] "GET / HTTP/1.1"
//
// The user runs to the bracket. A list of clients goes on after a comma, so that it does not shift the columns.
func (s *schema) spacedWord(i int) string {
	stamp := s.Lines[0].Find(logs.Time)
	switch {
	case i >= stamp || s.request() < stamp || s.columns[stamp].cells[0].Prefix != "[" || s.columns[i].has("[") || s.columns[i].cells[0].Prefix != "":
		return ""
	case i+1 == stamp:
		return `[^\[\n]+?`
	case i == 0, s.columns[i+1].kind == addressValue:
		return `(\S+, )*\S+`
	}
	return ""
}
