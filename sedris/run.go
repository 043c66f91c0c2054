package sedris

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
)

// A run is all that changes while a script runs.
type run struct {
	script *Script
	files  sideFiles
	in     *input
	out    *output

	space  space
	held   space
	holds  map[any]any // from each *Hold[T] to its *T
	ranges []rangeState
	queue  []*queued
}

// start opens the files that s writes to. Standard output is stdout.
func (s *Script) start(stdout *output, inputs []fs.FileInfo) (*run, error) {
	if s == nil {
		return nil, &RunError{Err: errors.New("the Script is nil: check the error from Compile")}
	}
	files, err := openSideFiles(s.files, stdout, inputs)
	if err != nil {
		return nil, err
	}
	return &run{script: s, files: files}, nil
}

// process runs the script on all of in, from a fresh state, and reports whether
// it quit. Whatever happens, it flushes what was printed.
func (r *run) process(out *output, in *input) (quitting bool, err error) {
	r.in, r.out = in, out
	r.held, r.holds = space{unterminated: r.held.unterminated}, make(map[any]any)
	r.ranges = make([]rangeState, r.script.ranges)
	defer func() { err = cmp.Or(err, r.flush()) }()
	for {
		if found, err := r.advance(); !found {
			// A mark with no line after it is still part of the text.
			if r.out.mark && !r.script.quiet && err == nil {
				r.out.settle()
			}
			return false, err
		}
		next, err := restart, error(nil)
		for next == restart && err == nil {
			next, err = r.script.body.run(r)
			if err == nil {
				err = r.outputError(r.out.err())
			}
		}
		if err != nil {
			return false, err
		}
		if next != dropCycle {
			r.autoprint()
		}
		if next == quit {
			r.out.endLine()
			return true, r.printQueue()
		}
	}
}

// advance prints what is queued, and reads a line into the pattern space.
func (r *run) advance() (found bool, err error) {
	if err := r.printQueue(); err != nil {
		return false, err
	}
	found, err = r.in.read(&r.space)
	if r.in.mark {
		r.in.mark, r.out.mark = false, true
	}
	return found, err
}

func (r *run) autoprint() {
	if !r.script.quiet {
		r.out.print(&r.space, r.in.ending)
	}
}

// printText prints lines that the script has made.
func (r *run) printText(text string) {
	var lines space
	lines.set(text)
	r.out.print(&lines, r.in.ending)
}

func (r *run) printQueue() error {
	for _, item := range r.queue {
		if err := item.print(r); err != nil {
			return r.fail(item.at, err)
		}
	}
	r.queue = r.queue[:0]
	return nil
}

// flush writes out all that has been printed or written to files.
func (r *run) flush() error {
	return cmp.Or(r.outputError(r.out.Flush()), r.files.flush())
}

// outputError names no line, because a buffered write fails some lines late.
func (r *run) outputError(err error) error {
	if err == nil {
		return nil
	}
	return &RunError{File: r.in.name, Err: fmt.Errorf("writing the output: %w", err)}
}

// fail reports that the command at the given place failed on the latest line.
func (r *run) fail(at place, err error) error {
	return &RunError{File: r.in.name, Line: r.in.line, Err: at.blame(err)}
}
