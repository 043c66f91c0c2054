package mismatch

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/vm"
)

const endOfInput = "end of input"

// expected describes the states that failed at the best failure. For `\d+(,|;)`
// after a digit, that is "`,`" and "`;`".
func (d *diagnosis) expected() []string {
	var words, literals []string
	var class charset.Set
	for _, i := range d.worthNaming() {
		state := d.states[i]
		if state.Look != nil {
			words = append(words, describeLook(state.Look))
		} else if state.Assert != 0 {
			words = append(words, describeAssertion(state.Assert&^d.contextAt(d.best.offset)))
		} else if text := literalFrom(d.states, i); text != "" {
			literals = append(literals, text)
		} else {
			class = charset.Union(class, state.Class)
		}
	}
	for _, text := range literals { // "a digit" says enough for `0x|\d`
		if first, _ := utf8.DecodeRuneInString(text); !class.Contains(first) {
			words = append(words, describeLiteral(text))
		}
	}
	if len(class) > 0 {
		words = append(words, describeClass(class)...)
	}
	if d.couldEnd {
		words = append(words, endOfInput)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(words, func(word string) bool {
		repeated := seen[word]
		seen[word] = true
		return repeated
	})
}

// worthNaming returns the states that failed, but within a repeat only those that
// leave it, if there are any: "one more character" helps nobody.
func (d *diagnosis) worthNaming() []int {
	before, width := utf8.DecodeLastRuneInString(d.input[:d.best.offset])
	repeating := slices.DeleteFunc(slices.Clone(d.failed), func(i int) bool {
		return width == 0 || !charset.Set(d.states[i].Class).Contains(before)
	})
	repeat := innermostRepeat(d.states, repeating)
	exits := slices.DeleteFunc(slices.Clone(d.failed), func(i int) bool { return repeat[i] })
	if len(exits) > 0 || d.couldEnd {
		return exits
	}
	return d.failed
}

// innermostRepeat returns the states of the deepest repeat that any of members
// is in: those as deep that lead back to such a member. In ` +\d+` the digit is
// as deep as the space, but in another repeat.
func innermostRepeat(states []vm.State, members []int) map[int]bool {
	depth := 0
	for _, i := range members {
		depth = max(depth, siteOf(&states[i]).Loops)
	}
	if depth == 0 {
		return nil
	}
	sources := map[int][]int{}
	for i := range states {
		if siteOf(&states[i]).Loops >= depth {
			for _, e := range states[i].Edges {
				sources[e.To] = append(sources[e.To], i)
			}
		}
	}
	repeat := map[int]bool{}
	todo := slices.DeleteFunc(members, func(i int) bool { return siteOf(&states[i]).Loops < depth })
	for ; len(todo) > 0; todo = todo[1:] {
		if i := todo[0]; !repeat[i] {
			repeat[i] = true
			todo = append(todo, sources[i]...)
		}
	}
	return repeat
}

// literalFrom returns the text that must be read from state i on, within its part.
func literalFrom(states []vm.State, i int) string {
	const maxLength = 24 // enough to recognise it by
	site := states[i].Origin
	var text []byte
	for len(text) < maxLength && states[i].Origin == site {
		char, ok := charset.Set(states[i].Class).Only()
		if !ok {
			break
		}
		text = utf8.AppendRune(text, char)
		if len(states[i].Edges) != 1 {
			break
		}
		i = states[i].Edges[0].To
	}
	return string(text)
}

func describeLiteral(text string) string {
	if text == " " {
		return "a space"
	}
	return quote.Code(text)
}

// classWords names the classes that are better known by a word, by their [charset.Set.String].
var classWords = map[string][]string{
	`\d`:           {"a digit"},
	`[+\-0-9]`:     {"a sign", "a digit"},
	`[+\-]`:        {"a sign"},
	`\s`:           {"white space"},
	`[\t\x{C}\r ]`: {"white space"}, // \s, within a line
	`\S`:           {"a character other than white space"},
	`\w`:           {"a letter", "a digit", "`_`"},
	`.`:            {"a character"},
	`(?s:.)`:       {"a character"},
}

func describeClass(set charset.Set) []string {
	text := set.String()
	if words, ok := classWords[text]; ok {
		return words
	}
	return []string{"one of " + shortened(text, "]")}
}

// shortened cuts a pattern that is too long to read, and closes it with end.
func shortened(text, end string) string {
	const maxLength = 60 // \pL alone is thousands of bytes
	if len(text) > maxLength {
		return strings.ToValidUTF8(text[:maxLength], "") + "..." + end
	}
	return text
}

func describeLook(a *look.Assertion) string {
	if a.Label != "" {
		return a.Label
	}
	body := quote.Code(shortened(a.Body, ""))
	switch {
	case a.Behind && a.Negated:
		return "no " + body + " before this"
	case a.Behind:
		return body + " before this"
	case a.Negated:
		return "something other than " + body
	}
	return "text that begins with " + body
}

func describeAssertion(op syntax.EmptyOp) string {
	switch {
	case op&syntax.EmptyBeginText != 0:
		return "start of input"
	case op&syntax.EmptyEndText != 0:
		return endOfInput
	case op&syntax.EmptyBeginLine != 0:
		return "start of line"
	case op&syntax.EmptyEndLine != 0:
		return "end of line"
	case op&syntax.EmptyWordBoundary != 0:
		return "a word boundary"
	}
	return "no word boundary"
}
