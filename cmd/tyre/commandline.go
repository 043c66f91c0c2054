package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
	"github.com/tyre/tyre/cmd/tyre/internal/play"
)

// This file spells the command of decode that infer suggests and play shows:
//
//	tyre decode --zone=+01:00 --record-start '{:DateTime}' -e '{time:DateTime} {text}' app.log

// readFlags returns the flags of cmd that say how to read text and times, as arguments.
func readFlags(cmd *cobra.Command) []string {
	return changedFlags(cmd, "envelope", "encoding", "strip-colors", "max-record", "zone", "year")
}

// changedFlags returns those of the named flags that cmd was given, as arguments.
func changedFlags(cmd *cobra.Command, names ...string) (args []string) {
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed {
			args = append(args, "--"+name+"="+flag.Value.String())
		}
	}
	return args
}

// formatArguments returns the flags of decode for the format of q. Text from the page
// only ever follows a flag as its value, so it cannot name a file.
func formatArguments(q play.Query, patternFiles []string) (args []string) {
	switch {
	case q.Syntax == play.MixedSyntax:
		args = []string{"--mixed"}
	case q.Syntax == play.ReadySyntax:
		args = []string{"-f", strings.TrimSpace(q.Pattern)}
	case headerDirectives[q.Syntax] != nil && q.Pattern == "":
		args = []string{"-f", q.Syntax}
	case q.Syntax == tyreSyntax:
		args = []string{"-e", q.Pattern}
	case q.Syntax == grokSyntax:
		args = []string{"--syntax", q.Syntax}
		for _, path := range patternFiles {
			args = append(args, "--patterns", path)
		}
		for expression := range strings.SplitSeq(strings.Trim(q.Pattern, "\n"), "\n") {
			if expression != "" || q.Pattern == "" {
				args = append(args, "-e", expression)
			}
		}
	default:
		args = []string{"--syntax", q.Syntax, "-e", q.Pattern}
	}
	if q.RecordStart != "" && q.Multiline != "false" {
		args = slices.Insert(args, 0, "--record-start", q.RecordStart)
	}
	if q.Multiline != "" {
		args = slices.Insert(args, 0, "--multiline="+q.Multiline)
	}
	return args
}

// decodeCommand returns the shell command that decodes a file with the flags of [readFlags] and [formatArguments].
func decodeCommand(read, format []string, path string) string {
	words := slices.Concat([]string{"tyre", "decode"}, read, format)
	switch {
	case path == stdinArgument:
	case strings.HasPrefix(path, "-"):
		words = append(words, "--", path)
	default:
		words = append(words, path)
	}
	for i, word := range words {
		words[i] = shellWord(word)
	}
	return strings.Join(words, " ")
}

// shellWord quotes s so that a POSIX shell reads it as one word, and a terminal as text.
func shellWord(s string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./=:+"
	if s != "" && s[0] != '=' && strings.Trim(s, plain) == "" {
		return s
	}
	if utf8.ValidString(s) && !strings.ContainsFunc(s, display.IsControl) {
		return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
	}
	// Control characters can only be shown as escapes. The quote is one too, so
	// that a shell which does not know $'' still finds the end of the word.
	word := "$'"
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '\'' || c == '\\' {
			word += fmt.Sprintf(`\%03o`, c)
		} else {
			word += string(c)
		}
	}
	return word + "'"
}
