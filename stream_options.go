package tyre

import (
	"errors"
	"fmt"
	"math"

	"golang.org/x/text/encoding"

	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/calendar"
	"github.com/tyre/tyre/internal/stream/records"
)

// A DecoderOption changes how a [Decoder] reads its stream.
type DecoderOption func(*decoderConfig)

type decoderConfig = stream.Options

const (
	defaultMaxRecord = 16 << 20        // real stack traces and request bodies reach a few megabytes
	greatestRecord   = math.MaxInt / 4 // so that the sizes of buffers do not overflow
	maxWorkers       = 256             // one goroutine reads and delivers, and cannot keep more busy
)

// Multiline lets a record span lines. A line opens a record if a prefix of it
// matches the format, or if it matches up to a \n that the format spells out.
// Other lines join the record before them, and those before the first record
// are errors. If every match has the same number of lines, a record that is
// short of lines takes the next one that fits, even if that could open another.
//
// By that rule a damaged first line joins the record before it, unnoticed. A type
// makes that rarer with a method whose result is used as by [RecordStart]:
//
//	func (Entry) TyreRecordStart() string { return `{:DateTime}` }
//
// Lines are joined by "\n". Blank lines are kept within a record and dropped
// at its end. To let a hole take the further lines, put (?s) before it.
//
// A record is complete when the next one opens or the stream ends. If reading
// fails first, its text comes in a [*DecodeError], ahead of the read error.
func Multiline() DecoderOption { return func(c *decoderConfig) { c.Multiline = true } }

// RecordStart is [Multiline] with a rule of your own: a line opens a record if,
// and only if, it begins with a match of pattern. A record that then does not fit
// the format is an error, so keep the pattern loose: the time is often enough.
//
// Nothing is kept or converted. A hole needs a format, as in {:RFC3339} or {:int}.
// The pattern may spell out \n, and the later lines of its match then open no
// record. So `(# Time: .*\n)?# User: ` describes an optional first line.
func RecordStart(pattern string) DecoderOption {
	return func(c *decoderConfig) {
		c.Multiline, c.RecordStart = true, pattern
		if pattern == "" {
			c.Err = errors.New(`tyre: RecordStart(""): give the pattern that a record begins with, or use Multiline`)
		}
	}
}

// Chronological says that the records are in order of time, or nearly. What a
// time leaves unsaid is then settled by the same field of the records before:
//
//   - A date with no year stays in their year, or passes into the next, as Jan 1
//     does after Dec 31. 29 February in a year that has none is an error.
//   - A time in the hour that a [Location] repeats when its clocks go back is in
//     the first of the two, until the records have passed that time.
//
// The first year is that of [FirstYear]. Without that option it follows
// [ReferenceTime], which then also keeps later records out of the future. A year
// that the log itself gives, for a time close by, overrides both.
//
// [Workers] give the same results, and may convert a record twice to do so.
func Chronological() DecoderOption {
	return func(c *decoderConfig) {
		if c.Calendar == nil {
			c.Calendar = new(calendar.Start)
		}
	}
}

// FirstYear is [Chronological] with the year of the first date that gives none.
// No later one is put in an earlier year, unless the log says so.
func FirstYear(year int) DecoderOption {
	return func(c *decoderConfig) {
		c.Calendar = &calendar.Start{Year: year}
		if year < 1000 || year > 9999 {
			c.Err = fmt.Errorf("tyre: FirstYear(%d): write the year in full, with four digits", year)
		}
	}
}

// Tokens makes the records successive prefixes of the stream, as
// [Format.ParsePrefix] would find them, instead of lines. The format must be
// consuming, and sees line endings as they are. The Decoder calls Read only if
// further input could change the next token.
//
// After a mismatch it tries again at the character that did not fit, and
// reports all the text up to the next token in one [*DecodeError]. White space
// at the end of the stream is not an error.
func Tokens() DecoderOption { return func(c *decoderConfig) { c.Tokens = true } }

// Workers makes [Decoder.All] decode on n goroutines, one of which is the
// caller's. Results keep the order of the input, and are not held back while
// the reader waits for more. Methods and functions that the format calls must
// be safe for concurrent use; if one panics, All panics with the same value on
// reaching that record. [Tokens] are always decoded on the caller's goroutine.
//
// Only the caller's goroutine calls Read, and the others have finished when the
// loop ends, however it ends. Records that were decoded ahead are kept for the
// next call of Decode or All.
func Workers(n int) DecoderOption {
	return func(c *decoderConfig) {
		c.Workers = min(n, maxWorkers)
		if n < 1 {
			c.Err = fmt.Errorf("tyre: Workers(%d): the number must be at least 1", n)
		}
	}
}

// MaxRecord limits a record to n bytes of UTF-8, not counting its last line
// ending. The default is 16 MiB. A longer record is passed over in bounded
// memory, and gives a [*DecodeError] that wraps [ErrTooLong].
func MaxRecord(n int) DecoderOption {
	return func(c *decoderConfig) {
		c.Rules.Limit = min(n, greatestRecord)
		if n < 1 {
			c.Err = fmt.Errorf("tyre: MaxRecord(%d): the limit must be at least 1 byte", n)
		}
	}
}

// Encoding names the encoding of a stream that has no byte order mark. The
// default is UTF-8, of which invalid bytes pass through unchanged. In any other
// encoding, a record with bytes that are no character gives a [*DecodeError].
func Encoding(e encoding.Encoding) DecoderOption {
	return func(c *decoderConfig) {
		c.Rules.Encoding = e
		if e == nil {
			c.Err = errors.New("tyre: Encoding(nil): name an encoding, or leave the option out for UTF-8")
		}
	}
}

func configureDecoder(opts []DecoderOption) decoderConfig {
	c := decoderConfig{Config: stream.Config{Rules: records.Rules{Limit: defaultMaxRecord}, Workers: 1}}
	for _, option := range opts {
		if option != nil {
			option(&c)
		}
	}
	if c.Multiline && c.Tokens {
		c.Err = errors.New("tyre: Multiline and Tokens are two ways to find records: choose one")
	}
	return c
}
