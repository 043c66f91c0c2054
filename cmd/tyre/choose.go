package main

import "errors"

// A chooser settles the format of a file. It may look at the file's beginning,
// with Peek or [job.sample], but does not read it. It returns no format and no
// error for a file that has no records.
type chooser func(in file) (*format, error)

// always returns the chooser of one format for all files.
func always(f *format) chooser {
	return func(file) (*format, error) { return f, nil }
}

// soleChoice is like choice, and refuses --infer or --mixed beside another format.
func (f *decodeFlags) soleChoice() (choice, error) {
	c, err := f.choice()
	switch {
	case err != nil:
		return c, err
	case f.infer && (c.isName || c.isPattern || f.mixed):
		return c, errors.New("--infer writes the pattern itself: leave out -f, -e, --regexp and --mixed")
	case f.mixed && (c.isName || c.isPattern):
		return c, errors.New("--mixed chooses among the ready formats for each line: leave out -f, -e and --regexp")
	}
	return c, nil
}

// chooser returns the chooser that the flags ask for.
func (f *decodeFlags) chooser(j *job) (chooser, error) {
	c, err := f.soleChoice()
	options := j.detector.Options
	switch {
	case err != nil:
		return nil, err
	case f.infer:
		return j.inferrer(options, f.multiline), nil
	case c.isName && headerDirectives[c.text] != nil:
		return always(&format{name: c.text, hasHeaders: true}), nil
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
			own = &format{name: c.syntax, hasHeaders: true, given: own}
		}
		return always(own), nil
	case f.mixed:
		mixed, err := mixedFormat(readyNames(), options)
		return always(mixed), err
	}
	j.detector.Multiline = f.multiline
	return j.detect, nil
}
