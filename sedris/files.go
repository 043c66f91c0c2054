package sedris

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
)

var errNoName = errors.New("the file name is empty")

// ReadFrom queues the bytes of the named file, as [Append] queues text (sed's
// r). The file is read when its turn comes. If it does not exist it counts as
// empty; any other failure to read it stops the run.
func ReadFrom(name string) Command {
	if name == "" {
		return refused("ReadFrom", errNoName)
	}
	return queue("ReadFrom", func(r *run) error {
		// The script may have written to this very file.
		for _, side := range r.files {
			side.Flush() // an error stays in the buffer, for run.flush
		}
		r.out.settle()
		file, err := os.Open(name)
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err != nil {
			return err
		}
		defer file.Close()
		if includesFile([]fs.FileInfo{r.out.target}, regularFile(file)) {
			return errors.New(name + " is also the output, so reading it would never end: print to another file")
		}
		_, err = io.Copy(r.out, file)
		return err
	})
}

// WriteTo writes the pattern space to the named file (sed's w). The file is
// created or emptied once, when a run starts, even if no line goes to it.
// Commands that name the same file share it. It may not be one of the inputs.
//
// On every system, "/dev/stdout" stands for the writer that the run prints to
// ([os.Stdout] in [Script.EditFiles]), and "/dev/stderr" for [os.Stderr].
func WriteTo(name string) Command { return fileCommand("WriteTo", name, true, writeSpace) }

// AppendTo is like [WriteTo], but keeps what the file held before the run.
func AppendTo(name string) Command { return fileCommand("AppendTo", name, false, writeSpace) }

// ClearFile empties the named file each time that it runs, so that [WriteTo]
// and [AppendTo] start again at the top. As with those, the file is created
// when a run starts.
func ClearFile(name string) Command {
	return fileCommand("ClearFile", name, false, func(_ *run, f *sideFile) error { return f.clear() })
}

func writeSpace(r *run, f *sideFile) error {
	f.print(&r.space, r.in.ending)
	return f.err()
}

func fileCommand(command, name string, truncate bool, do func(*run, *sideFile) error) Command {
	if name == "" {
		return refused(command, errNoName)
	}
	return Command{command, func(c *compiler) (step, error) {
		at, index := c.at, len(c.files)
		c.files = append(c.files, fileUse{at, name, truncate})
		return func(r *run) (flow, error) {
			if err := do(r, r.files[index]); err != nil {
				return proceed, r.fail(at, err)
			}
			return proceed, nil
		}, nil
	}}
}

// A fileUse is a command's need of a file to write to.
type fileUse struct {
	at       place
	name     string
	truncate bool // when a run starts
}

// A sideFile is a file that commands write to.
type sideFile struct {
	*output
	name string
	file *os.File // nil for a standard stream, and once closed
}

// sideFiles has the file of each fileUse of a script. One may occur many times.
type sideFiles []*sideFile

// openSideFiles empties no file until all of them have opened.
func openSideFiles(uses []fileUse, stdout *output, inputs []fs.FileInfo) (sideFiles, error) {
	var files sideFiles
	fail := func(use fileUse, err error) (sideFiles, error) {
		files.close()
		return nil, &RunError{Err: use.at.blame(err)}
	}
	for _, use := range uses {
		f, err := files.open(use.name, stdout, inputs)
		if err != nil {
			return fail(use, err)
		}
		files = append(files, f)
	}
	for i, use := range uses {
		if use.truncate {
			if err := files[i].clear(); err != nil {
				return fail(use, err)
			}
		}
	}
	return files, nil
}

// open returns the one of files that name refers to, or else a new one.
func (files sideFiles) open(name string, stdout *output, inputs []fs.FileInfo) (*sideFile, error) {
	if i := slices.IndexFunc(files, func(f *sideFile) bool { return f.name == name }); i >= 0 {
		return files[i], nil
	}
	switch name {
	case "/dev/stdout":
		return &sideFile{output: &output{Writer: stdout.Writer}, name: name}, nil
	case "/dev/stderr":
		return &sideFile{output: newOutput(os.Stderr), name: name}, nil
	}
	if info, err := os.Stat(name); err == nil {
		if includesFile(inputs, info) {
			return nil, errors.New(name + " is also an input: write to another file")
		}
		if i := slices.IndexFunc(files, func(f *sideFile) bool { return os.SameFile(f.target, info) }); i >= 0 {
			return files[i], nil
		}
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	f := &sideFile{output: newOutput(file), name: name, file: file}
	if f.target != nil && lacksFinalNewline(name, f.target.Size()) {
		f.pending = lf.String()
	}
	return f, nil
}

// lacksFinalNewline reports whether appending to the file would extend its last
// line. A file that may only be written is taken to be whole.
func lacksFinalNewline(name string, size int64) bool {
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	var last [1]byte
	n, _ := file.ReadAt(last[:], size-1)
	return n == 1 && last[0] != '\n'
}

// clear empties f if it is a regular file. A stream cannot take anything back.
func (f *sideFile) clear() error {
	if f.file == nil || f.target == nil {
		return nil
	}
	f.Reset(f.file)
	f.pending = ""
	// By name, because Windows cannot truncate through a handle that appends.
	return os.Truncate(f.name, 0)
}

// flush flushes every file, and returns the first error.
func (files sideFiles) flush() (first error) {
	for _, f := range files {
		if err := f.Flush(); err != nil && first == nil {
			first = fileError(f.name, err)
		}
	}
	return first
}

// close closes every file that is still open, and returns the first error.
func (files sideFiles) close() (first error) {
	for _, f := range files {
		if f.file == nil {
			continue
		}
		if err := f.file.Close(); err != nil && first == nil {
			first = fileError(f.name, err)
		}
		f.file = nil
	}
	return first
}
