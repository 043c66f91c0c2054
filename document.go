package tyre

import (
	"errors"
	"fmt"
	"io"
)

// ParseReader decodes all of r as one value. It reads r as a [Decoder] does, so a
// document gives the same value however it was saved: a byte order mark selects
// UTF-8, UTF-16 or UTF-32, and CR LF is read as "\n". The last newline, and blank
// lines after it, may be there or not, whichever the pattern says. Bytes that are
// not UTF-8 are an error, unless [Encoding] says what they are.
//
// [Encoding], [MaxRecord], [Chronological] and [FirstYear] apply, so by default r
// may have 16 MiB. The options that cut a stream into records are refused.
//
// An error is a [*DecodeError] that gives the line and the column, or else the
// error of r. With either, the result is the zero T.
func (f *Format[T]) ParseReader(r io.Reader, opts ...DecoderOption) (v T, err error) {
	config := configureDecoder(opts)
	cutting := ""
	switch {
	case r == nil:
		return v, errors.New("tyre: ParseReader needs a reader, not nil")
	case config.RecordStart != "":
		cutting = "RecordStart"
	case config.Multiline:
		cutting = "Multiline"
	case config.Tokens:
		cutting = "Tokens"
	}
	if cutting != "" {
		return v, fmt.Errorf("tyre: ParseReader reads one value, but %s cuts a stream into records: leave it out, or use NewDecoder", cutting)
	}
	s, err := newStream(r, f.codec(), valueSink[T]{f.codec()}, config)
	if err != nil {
		return v, err
	}
	err = streamError(s.Whole(&v))
	if bad, ok := err.(*DecodeError); ok {
		bad.context.ByLine, bad.context.IsDocument = false, true
	}
	return v, err
}
