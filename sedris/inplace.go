package sedris

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// EditFiles replaces each of the named files with what s prints for it (sed -i).
// Each file is an input of its own: line numbers, ranges and hold spaces start
// afresh, and [LastLine] is its last line.
//
// Each file is replaced atomically: the output goes to a temporary file in the
// same directory, which is synced and then renamed over the original. After an
// error or a panic, the files before the one at fault are edited, that one and
// the rest are as they were, and no temporary file is left.
//
// A file keeps its mode and, where the system allows it, its owner and group. A
// symbolic link stays a link, and its target is edited. Other hard links keep
// the old text. If a file's size or time changes during the edit, that is an
// error, so that the other writer's work is not lost.
//
// After [Quit], the rest of the file and the files after it stay as they are.
func (s *Script) EditFiles(names ...string) error {
	inputs, err := statInputs(names)
	if err != nil {
		return err
	}
	for i, info := range inputs {
		if !info.Mode().IsRegular() {
			return fileError(names[i], errors.New("not a regular file, so it cannot be edited in place: use RunFiles"))
		}
	}
	r, err := s.start(newOutput(os.Stdout), inputs)
	if err != nil {
		return err
	}
	defer r.files.close()
	for _, name := range names {
		quitting, err := r.editFile(name)
		if err != nil {
			return err
		}
		if quitting {
			break
		}
	}
	return r.files.close()
}

func (r *run) editFile(name string) (quitting bool, err error) {
	d, err := newDraft(name)
	if err != nil {
		return false, fileError(name, err)
	}
	defer d.discard()
	in, out := newInput(d.original, name, nil, r.flush), newOutput(d.temp)
	quitting, err = r.process(out, in)
	if err != nil {
		return false, err
	}
	if quitting {
		if err := r.copyRest(); err != nil {
			return false, err
		}
	}
	if err := d.commit(); err != nil {
		return false, fileError(name, err)
	}
	return quitting, nil
}

// copyRest prints the input that the script has not read.
func (r *run) copyRest() error {
	if atEnd, err := r.in.atEnd(); atEnd || err != nil {
		return err
	}
	r.out.settle()
	// Only Read and Write: reading flushes the output, which must therefore not
	// be in the middle of a ReadFrom.
	_, err := io.Copy(struct{ io.Writer }{r.out}, struct{ io.Reader }{r.in.buffer})
	return cmp.Or(r.flush(), err)
}

// A draft is the next version of a file.
type draft struct {
	path      string // of the original, with no symbolic link in it
	info      fs.FileInfo
	original  *os.File
	temp      *os.File
	committed bool
}

func newDraft(name string) (*draft, error) {
	path, err := filepath.EvalSymlinks(name)
	if err != nil {
		return nil, err
	}
	original, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := original.Stat()
	if err != nil {
		original.Close()
		return nil, err
	}
	temp, err := os.CreateTemp(filepath.Dir(path), ".sedris-*")
	if err != nil {
		original.Close()
		return nil, fmt.Errorf("editing in place needs a temporary file in the same directory: %w", err)
	}
	return &draft{path: path, info: info, original: original, temp: temp}, nil
}

// commit puts the draft in the place of the original.
func (d *draft) commit() error {
	// The owner comes first, because changing it clears the set-ID bits. Under
	// another owner those bits would grant what the original did not.
	mode := d.info.Mode()
	if !copyOwner(d.temp, d.info) {
		mode &^= fs.ModeSetuid | fs.ModeSetgid
	}
	if err := d.temp.Chmod(mode); err != nil {
		return err
	}
	if err := d.temp.Sync(); err != nil {
		return err
	}
	if err := d.temp.Close(); err != nil {
		return err
	}
	now, err := os.Stat(d.path)
	if err != nil {
		return err
	}
	if !os.SameFile(now, d.info) || now.Size() != d.info.Size() || !now.ModTime().Equal(d.info.ModTime()) {
		return errors.New("the file changed while it was being edited, so the edit was dropped: stop its other writer and run again")
	}
	d.original.Close() // Windows does not replace an open file
	if err := os.Rename(d.temp.Name(), d.path); err != nil {
		return err
	}
	d.committed = true
	// This makes the rename outlast a crash. Not every system can sync a
	// directory, and the file is whole either way.
	if dir, err := os.Open(filepath.Dir(d.path)); err == nil {
		dir.Sync()
		dir.Close()
	}
	return nil
}

// discard removes all trace of a draft that was not committed.
func (d *draft) discard() {
	if !d.committed {
		d.original.Close()
		d.temp.Close()
		os.Remove(d.temp.Name())
	}
}
