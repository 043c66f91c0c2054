// Package convert turns text into Go values and back, and knows the pattern
// that each type implies.
//
// A [Codec] is built once, for a type and a format, and then used for any
// number of values. Parsing never clamps, wraps around or guesses. An error
// quotes the text, and wraps [strconv.ErrSyntax] when the text is misspelled or
// [strconv.ErrRange] when it is well spelled but the value cannot exist.
package convert

// Each type has a file, in which its exported constructor looks up the name of a
// format. To add a format of number:
//
//   - For integers, write a notation, which holds the pattern, the reading and the
//     writing of a number without its sign, as groupedNotation does. Put it in the
//     table notations of integer.go. BigInt uses that too, but converts the digits
//     itself, so it must be taught the notation or refuse it.
//   - For floats or durations, write a function that returns a whole Codec, as
//     groupedFloat does, and give it a case in FloatFormat or Duration.
//   - List the name in the constructor's comment, in its call of unknownFormat, whose
//     message internal/testing/blackbox tests, and in package tyre's doc.go.
//   - Package bind passes on whatever name a mark has, so a typed field now works.
//     For an any, add the name to dynamicTypes in internal/typing/bind/text.go,
//     or it is taken for the layout of a time. Exempt it in isReserved of define.go,
//     since a released program may Define that name itself.
//   - Marshal pads a number to fit a kept part, as 08 for \d\d. If the format has a
//     suffix, teach that to zeroPadded in internal/codec/unparse/spelling.go.
//
// Times take several files, to which time.go is the guide.

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tyre/tyre/internal/base/dates"
	"github.com/tyre/tyre/internal/base/quote"
)

// A Codec converts between text and values of type T. It is safe for
// concurrent use. The zero Codec is not usable: call a constructor.
type Codec[T any] struct {
	pattern string
	domain  string
	parse   func(string) (T, error)
	append  func([]byte, T) ([]byte, error)

	dated // holds a layout if T is a time with a date
}

type dated = dates.Holder

// Pattern returns what a hole of this type matches, in the syntax of package
// regexp. It has no capturing groups and can be concatenated as it is.
func (c *Codec[T]) Pattern() string { return c.pattern }

// Domain returns a regular expression that matches at least every text that
// Parse accepts, or "" if that may be any text.
func (c *Codec[T]) Domain() string { return c.domain }

// Parse converts the whole of s, which need not have matched Pattern. A string
// or URL result may share memory with s; no other result does, nor any error.
func (c *Codec[T]) Parse(s string) (T, error) { return c.parse(s) }

// Append appends to dst a text that Parse reads back as v. If there is none, it
// returns dst at its original length and an error.
func (c *Codec[T]) Append(dst []byte, v T) ([]byte, error) { return c.append(dst, v) }

// A textError has a cause that errors.Is finds but its message does not repeat.
type textError struct {
	message string
	cause   error
}

func (e *textError) Error() string { return e.message }
func (e *textError) Unwrap() error { return e.cause }

func syntaxError(s, what string) error {
	return &textError{quote.Short(s) + " is not " + what, strconv.ErrSyntax}
}

func rangeError(s, what string) error {
	return &textError{quote.Short(s) + " is out of range for " + what, strconv.ErrRange}
}

func unknownFormat(format, typeName string, valid ...string) error {
	return fmt.Errorf("unknown format %s for %s: use %s, or none", quote.Short(format), typeName, strings.Join(valid, ", "))
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// skipDigits returns the end of the run of digits that starts at s[i].
func skipDigits(s string, i int) int {
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return i
}

func cutSign(s string) (rest string, negative bool) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}
