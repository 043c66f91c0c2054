package main

import (
	"errors"

	"github.com/tyre/tyre/internal/logs/detect"
)

// A chooser settles the format of a file. It may look at the file's beginning,
// with Peek or [job.sample], but does not read it. It returns no format and no
// error for a file that has no records.
type chooser func(in file) (*format, error)

// always returns the chooser of one format for all files.
func always(f *format) chooser {
	return func(file) (*format, error) { return f, nil }
}

// chooser returns the way of choosing that the flags ask for.
func (f *decodeFlags) chooser(j *job) (chooser, error) {
	c, err := f.choice()
	if err != nil {
		return nil, err
	}
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	if j.unwrapper, err = newUnwrapper(f.cmd, f.envelope, options); err != nil {
		return nil, err
	}
	switch {
	case f.infer && (c.isName || c.isPattern || f.mixed):
		return nil, errors.New("--infer writes the pattern itself: leave out -f, -e, --regexp and --mixed")
	case f.infer:
		return j.inferrer(options, f.multiline), nil
	case f.mixed && (c.isName || c.isPattern):
		return nil, errors.New("--mixed chooses among the ready formats for each line: leave out -f, -e and --regexp")
	case c.isName && headerDirectives[c.text] != nil:
		return always(headedFormat(c.text, nil, options)), nil
	case c.isName:
		ready, err := readyFormat(c.text, options)
		return always(ready), err
	case c.isPattern:
		own, err := c.compile(options, f.multiline)
		if err != nil {
			return nil, err
		}
		c.warn(own, j.stderr)
		if headerDirectives[c.syntax] != nil {
			own = headedFormat(c.syntax, own, options)
		}
		return always(own), nil
	}
	if f.mixed {
		mixed, err := mixedFormat(readyNames(), options)
		return always(mixed), err
	}
	j.detector = detect.Detector{Options: options, Multiline: f.multiline}
	return j.detect, nil
}
