package sedris

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// A Script is a checked list of commands. Make one with [Compile].
//
// A Script is immutable, and each run has its own ranges and hold spaces, so it
// is safe for concurrent use if the functions given to its commands are.
//
// A run stops at its first error, which is a [*RunError]. What was printed
// before it has been written.
type Script struct {
	body   sequence
	ranges int
	files  []fileUse
	quiet  bool
}

// Quiet returns a copy of s that prints the pattern space only when a command
// says so (sed -n).
func (s *Script) Quiet() *Script {
	if s == nil {
		return nil // for a run to report
	}
	quiet := *s
	quiet.quiet = true
	return &quiet
}

// Run runs s on the lines of r, and prints to w. It reads r through a buffer,
// so after [Quit] it may have consumed more than the lines that it used.
func (s *Script) Run(w io.Writer, r io.Reader) error {
	if r == nil {
		return &RunError{Err: errors.New("the reader is nil")}
	}
	var inputs []fs.FileInfo
	if info := regularFile(r); info != nil {
		inputs = append(inputs, info)
	}
	return s.stream(w, r, nil, inputs)
}

// RunString runs s on the lines of text, and returns what it prints. If there
// is an error, that is what was printed before it.
func (s *Script) RunString(text string) (string, error) {
	var printed strings.Builder
	err := s.Run(&printed, strings.NewReader(text))
	return printed.String(), err
}

// RunFiles runs s on the lines of the named files, and prints to w. The files
// are one input: line numbers and ranges go on from one to the next. If one of
// them does not exist, nothing runs.
func (s *Script) RunFiles(w io.Writer, names ...string) error {
	inputs, err := statInputs(names)
	if err != nil {
		return err
	}
	return s.stream(w, strings.NewReader(""), names, inputs)
}

// stream runs s on first and then the named files. The inputs describe those
// of them that must not be written to.
func (s *Script) stream(w io.Writer, first io.Reader, names []string, inputs []fs.FileInfo) error {
	if w == nil {
		return &RunError{Err: errors.New("the writer is nil: to drop the output, pass io.Discard")}
	}
	out := newOutput(w)
	if includesFile(inputs, out.target) {
		return &RunError{Err: errors.New("the output is also an input: to change a file, use EditFiles")}
	}
	r, err := s.start(out, inputs)
	if err != nil {
		return err
	}
	defer r.files.close()
	in := newInput(first, "", names, r.flush)
	defer in.close()
	if _, err := r.process(out, in); err != nil {
		return err
	}
	return r.files.close()
}

func statInputs(names []string) ([]fs.FileInfo, error) {
	inputs := make([]fs.FileInfo, len(names))
	for i, name := range names {
		if name == "" {
			return nil, &RunError{Err: errNoName}
		}
		info, err := os.Stat(name)
		if err != nil {
			return nil, fileError(name, err)
		}
		if info.IsDir() {
			return nil, fileError(name, errors.New("is a directory: name the files in it"))
		}
		inputs[i] = info
	}
	return inputs, nil
}

// regularFile describes stream if it is an open regular file, or returns nil.
func regularFile(stream any) fs.FileInfo {
	if file, ok := stream.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info
		}
	}
	return nil
}

// includesFile reports whether file, which may be nil, is a regular file among
// files. A terminal may well be both read and written.
func includesFile(files []fs.FileInfo, file fs.FileInfo) bool {
	if file == nil || !file.Mode().IsRegular() {
		return false
	}
	return slices.ContainsFunc(files, func(other fs.FileInfo) bool { return os.SameFile(file, other) })
}
