package logs

import (
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"
)

// This file knows the kinds of file that are no log of plain text.

// IsJSON reports whether most lines are JSON, or all are one value or the beginning of one.
func IsJSON(texts []string) bool {
	isValue := func(text string) bool {
		text = strings.TrimSpace(text)
		return text != "" && isOneOf(text[0], "{[") && json.Valid([]byte(strings.TrimSuffix(text, ",")))
	}
	whole := strings.TrimSpace(strings.Join(texts, "\n"))
	if mostAre := Most(texts, isValue); mostAre || whole == "" || !isOneOf(whole[0], "{[") {
		return mostAre
	}
	// A log may start with [1] or {}, but then its first line has more.
	var value json.RawMessage
	err := json.NewDecoder(strings.NewReader(whole)).Decode(&value)
	return !errors.As(err, new(*json.SyntaxError)) && (err != nil || strings.Contains(string(value), "\n"))
}

// IsXML takes a text that begins with a tag, and not with the priority of syslog, and closes one.
var IsXML = Form(`\s*<\D.*(?:</|/>|\?>).*`)

// IsBinary reports whether over a tenth of the text is control characters or
// not UTF-8. A log may have a few.
func IsBinary(texts []string) bool {
	text := strings.Join(texts, "\n")
	odd := 0
	for _, r := range text {
		if r == utf8.RuneError || r < ' ' && !isOneOf(byte(r), "\t\n\r\x1b") {
			odd++
		}
	}
	return odd*10 > len(text)
}
