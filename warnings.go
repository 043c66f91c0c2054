package tyre

import "github.com/tyre/tyre/internal/typing/lint"

// A Warning is about a pattern that compiles, and probably means something else.
type Warning struct {
	Field   string // the path to the field, such as "Request.Method"; may be empty
	Message string // the cause, with its remedy
	Input   string // an input that is misread for that cause; may be empty
}

// String returns the field and the message.
func (w Warning) String() string { return prefix(w.Field) + w.Message }

// Warnings returns the places where f's pattern probably means something else:
//
//   - a digit, sign or point that is not kept can touch a number: `-?\d+!`
//   - ! keeps the end of a word and not its start: `[A-Z][a-z]+!`
//   - the boundary between two values can move: `{}\s*{}` into numbers, or
//     `{:TimeOnly},{}`, where the time can take a comma and digits for its fraction
//   - a bool has its words the wrong way round: `{:enum=true|false}`
//   - an alternative can never win: `{}|-` into a *string
//   - parentheses look like a capture, in a pattern with no mark: `user=(\w+)`
//   - braces nearly form a hole, or a hole is inside a class: `{cs-method}`, `[{}]`
//   - kept text gives no value, because it is all literal: the sign of `(-?\d)!` into a [Char]
//   - an optional field of an [InOrder] follows a []string, which takes every item
//
// They refuse nothing, and a later release may find more. Each call works them
// out anew, which takes longer than compiling, so ask in a test.
func (f *Format[T]) Warnings() []Warning {
	var warnings []Warning
	for _, note := range lint.Warnings(f.codec().Value) {
		warnings = append(warnings, Warning(note))
	}
	return warnings
}
