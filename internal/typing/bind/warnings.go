package bind

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/quote"
	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file finds the warnings that show in how a pattern is spelled or fitted, and
// that cannot be seen in its automaton. Package lint finds the others.

// warnings returns those about n, which is the current pattern, for a t. If n is
// a tag, field is the name of its field.
func (b *binder) warnings(n *pattern.Node, t *typeInfo, field string) []plan.Note {
	var messages []string
	if b.dialect == pattern.Marks && strings.Contains(b.source, "{") {
		messages = b.almostHoles(n)
	}
	for t.isPointer() {
		t = t.elem()
	}
	if form := t.bare().form; !n.Marked && (form == text || form == dynamic) {
		messages = append(messages, b.almostCaptures(n)...)
	}
	notes := make([]plan.Note, len(messages))
	for i, message := range messages {
		notes[i] = plan.Note{Field: field, Message: message}
	}
	return notes
}

// tagWarnings is warnings for the tag of f.
func (b *binder) tagWarnings(n *pattern.Node, f field) []plan.Note {
	t := b.info(f.Type)
	if f.Name == "_" { // it is meant to keep nothing, so no group can be taken for a capture
		t = b.info(unitType)
	}
	return b.warnings(n, t, f.Name)
}

// noteDroppedMarks warns of each mark in rd that gives no value. A list of structs looks
// inside the first mark of `(on|off)! ({}={};)*` by rule 9, and finds only literal text.
func (b *binder) noteDroppedMarks(rd *reading) {
	switch {
	case rd.dropped != nil:
		message := fmt.Sprintf("%s is kept but gives no value, since %v takes nothing from literal text: give it a field of its own, or leave it unkept", b.quoted(rd.dropped), rd.to.of)
		rd.to.target.Notes = append(rd.to.target.Notes, plan.Note{Message: message})
	case rd.value != nil && rd.value.nested != nil:
		b.noteDroppedMarks(rd.value.nested)
	default:
		for _, sub := range rd.subs {
			b.noteDroppedMarks(sub)
		}
	}
}

// ungrouped returns the source of what n keeps, if "!" may have been meant for
// more than that, as in `[A-Z][a-z]+!`. Parentheses, as in `[A-Z]([a-z]+)!`, leave
// no doubt, and `\d\d!` picks one character as the paper does.
func (b *binder) ungrouped(n *pattern.Node) string {
	part := n.Subs[0]
	source, isPostfix := strings.CutSuffix(sourceOf(b.source, n.Pos, n.End), "!")
	isRun := part.Op == pattern.Repeat && part.Subs[0].Op == pattern.Class
	isClass := part.Op == pattern.Class && !slices.Equal(part.Set, charset.Set{'0', '9'})
	if !isPostfix || n.Pos == 0 || part.Grouped || !isRun && !isClass {
		return ""
	}
	return source
}

// almostCaptures warns of `user=(\w+)`, which has no mark and so is kept whole.
// Parentheses that group are not warned of: `\d+(\.\d+)?`, `(a|b)\d`.
func (b *binder) almostCaptures(n *pattern.Node) (messages []string) {
	if n.Op != pattern.Concat {
		return nil
	}
	texts, variable := 0, 0 // how many items read text, and how many of those are not literal
	for _, item := range n.Subs {
		if item.Op != pattern.Assert {
			texts++
		}
		if !isLiteral(item) {
			variable++
		}
	}
	if texts == 1 { // `^(\w+)$` keeps the same text either way
		return nil
	}
	for _, item := range n.Subs {
		onlyGroupsChoice := item.Op == pattern.Alt && variable > 1
		if !item.Grouped || isLiteral(item) || strings.HasPrefix(b.source[item.Pos:], "(?") || onlyGroupsChoice {
			continue
		}
		remedy := fmt.Sprintf("write %s to keep only that part", quote.Code(b.source[item.Pos:item.End]+"!"))
		if b.dialect == pattern.Plain {
			remedy = "name the group, and decode into a struct"
		}
		return []string{fmt.Sprintf("pattern %s has no mark, so all of it is kept, and %s only groups: %s, or (?:...) to keep all", quote.Code(b.source), b.quoted(item), remedy)}
	}
	return nil
}

// almostHoles warns of `{cs-method}`, which is literal text, and of `[{}]`, which is a class.
func (b *binder) almostHoles(n *pattern.Node) (messages []string) {
	text := sourceOf(b.source, n.Pos, n.End)
	switch {
	case n.Op == pattern.Class && !n.Grouped && !strings.HasPrefix(text, "[^") && holdsHole(text):
		return []string{fmt.Sprintf(`%s is a class of characters, so its braces are no hole: write \[ and \] for brackets around a hole, or \{ for a brace in a class`, quote.Code(text))}
	case n.Op == pattern.Literal && text == "{" && !isQuoted(b.source[:n.Pos]):
		inside, _, isClosed := strings.Cut(b.source[n.End:], "}")
		name, _, _ := strings.Cut(inside, ":")
		if !isClosed || !isAlmostName(name) && inside != ":" {
			return nil
		}
		cause := "a name has only letters, digits and underscores, and a format is not empty"
		if strings.Contains(name, ".") {
			cause = "no nested field has the path " + name
		}
		return []string{fmt.Sprintf(`%s is literal text and no hole, since %s: correct it, or write \{ for a brace`, quote.Code("{"+inside+"}"), cause)}
	}
	for _, sub := range n.Subs {
		messages = append(messages, b.almostHoles(sub)...)
	}
	return messages
}

// isQuoted reports whether a pattern that starts so is within \Q...\E.
func isQuoted(start string) bool {
	// Few patterns have a \Q, and the search forward is far quicker than those backward.
	return strings.Contains(start, `\Q`) && strings.LastIndex(start, `\Q`) > strings.LastIndex(start, `\E`)
}

// isAlmostName reports whether s is like cs-method, a.b, 2xx or a name with spaces around it.
func isAlmostName(s string) bool {
	isOther := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.@ ()", r)
	}
	isBlank := s != "" && strings.TrimSpace(s) == ""
	return isBlank || strings.ContainsFunc(s, unicode.IsLetter) && !strings.ContainsFunc(s, isOther)
}

// holdsHole reports whether the inside of a class would be a pattern with a hole.
func holdsHole(class string) bool {
	if !strings.HasPrefix(class, "[") || !strings.Contains(class, "{") {
		return false
	}
	n, err := pattern.Parse(class[1:len(class)-1], pattern.Marks)
	return err == nil && slices.ContainsFunc(n.Items(), func(item *pattern.Node) bool { return item.Op == pattern.Hole })
}
