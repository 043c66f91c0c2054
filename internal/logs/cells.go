package logs

import (
	"strconv"
	"strings"
)

// A Kind says what sets a cell's value off from the text around it.
type Kind uint8

// The kinds of cell.
const (
	Word      Kind = iota // a space ends it
	Enclosed              // by brackets, which it may share with the time or the level
	Delimited             // it runs to a delimiter, such as |
	Time
	Level
)

// A Cell is one value of a line and the text around it. In
//
//	[pid 4127]: started
//
// the prefix is "[pid ", the label "pid" and the suffix "]: ". Both have any padding.
type Cell struct {
	Kind                  Kind
	Prefix, Value, Suffix string
	Label                 string
	InQuotes              bool // the value includes them, except in a table

	staysOpen bool // it shares its bracket with the next cell
}

func (c Cell) text() string { return c.Prefix + c.Value + c.Suffix }

// Mark returns the punctuation after the value and its bracket.
func (c Cell) Mark() string { return strings.Trim(c.Suffix, " "+closers) }

// shape returns what all the cells of a column have in common.
func (c Cell) shape() string {
	value := "_"
	if c.isAnchor() {
		value = strconv.Itoa(int(c.Kind))
	}
	return strings.ReplaceAll(c.Prefix+value+c.Suffix, " ", "")
}

func (c Cell) isAnchor() bool { return c.Kind == Time || c.Kind == Level }

// isBare reports whether nothing but a space sets c off.
func (c Cell) isBare() bool { return c.Kind == Word && !c.InQuotes && c.Label == "" && c.Mark() == "" }

func (c Cell) isPlain() bool { return c.isBare() && IsPlain(c.Value) && !c.isPadded() }

func (c Cell) isPadded() bool { return strings.HasSuffix(c.Suffix, "  ") }

// isSeparator reports whether c is a group of signs between spaces, such as - or -->.
func (c Cell) isSeparator() bool {
	return c.isBare() && c.Value != "" && countOf(c.Value, "-=~>") == len(c.Value)
}

// endsInColon reports whether c is like "sshd: ".
func (c Cell) endsInColon() bool { return c.Kind == Word && c.Label == "" && c.Mark() == ":" }

func (c Cell) isLevelAndColon() bool { return c.Kind == Level && c.Mark() == ":" }

// holdsMessage reports whether c is a sentence before a delimiter, a quotation in brackets, or the first word of one.
func (c Cell) holdsMessage() bool {
	opensQuote := strings.HasPrefix(c.Value, "'") && strings.Count(c.Value, "'") == 1
	return c.Kind == Delimited && IsProse(c.Value) || c.Kind == Enclosed && strings.HasPrefix(c.Value, `"`) || opensQuote
}

// A header may have two plain words in a row, such as a host and a program.
const maxPlainWords = 2

// proseStart returns how many cells come before the first that is surely in a sentence.
func proseStart(cells []Cell) int {
	words := 0
	for i, c := range cells {
		words++
		if !c.isPlain() {
			words = 0
		}
		if c.Kind == Word && c.Label == "" && isFunctionWord(c.Value) && !isCapitals(c.Value) || words > maxPlainWords {
			return i
		}
	}
	return len(cells)
}
