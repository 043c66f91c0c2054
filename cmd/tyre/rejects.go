package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
)

// A rejectsFile keeps the records that did not decode, so that they can be
// decoded again. The nil *rejectsFile keeps nothing.
type rejectsFile struct {
	file  *os.File
	w     *bufio.Writer // keeps its first error for flush
	begun bool
}

// openRejects makes sure that path can be written and is none of the inputs.
// What the file holds stays until begin.
func openRejects(path string, inputs []string) (*rejectsFile, error) {
	if path == "" || path == stdinArgument {
		return nil, errors.New("--rejects needs the name of a file, as in --rejects bad.log")
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("--rejects %s: %w", path, cause(err))
	}
	if name, is := findInput(file, inputs); is {
		err = fmt.Errorf("--rejects %s would overwrite the input %s: name another file", path, name)
	} else if info := regularInfo(file); os.SameFile(info, regularInfo(os.Stdout)) || os.SameFile(info, regularInfo(os.Stderr)) {
		err = fmt.Errorf("--rejects %s is where the output or the messages go: name another file", path)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &rejectsFile{file: file, w: bufio.NewWriter(file)}, nil
}

// regularInfo returns nil unless file is a regular one.
func regularInfo(file *os.File) os.FileInfo {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return info
	}
	return nil
}

// findInput returns the input that is the same regular file as file, under whatever name.
func findInput(file *os.File, inputs []string) (name string, found bool) {
	written := regularInfo(file)
	for _, path := range inputs {
		read := regularInfo(os.Stdin)
		if path != stdinArgument {
			read, _ = os.Stat(path) // an input that cannot be read is reported in its turn
		}
		if os.SameFile(written, read) {
			return inputName(path), true
		}
	}
	return "", false
}

// begin empties the file, the first time. It is called once an input has proved
// readable, so that a mistyped command destroys nothing.
func (r *rejectsFile) begin() error {
	if r == nil || r.begun || regularInfo(r.file) == nil {
		return nil
	}
	r.begun = true
	return r.file.Truncate(0)
}

func (r *rejectsFile) add(record string) error {
	if r == nil || record == "" {
		return nil
	}
	ending := "\n"
	if strings.HasSuffix(record, "\r") { // or it would be read back as a part of the line ending
		ending = "\r\n"
	}
	r.w.WriteString(record)
	_, err := r.w.WriteString(ending)
	return err
}

func (r *rejectsFile) flush() error {
	if r == nil {
		return nil
	}
	return r.w.Flush()
}

func (r *rejectsFile) close() error {
	if r == nil {
		return nil
	}
	return cmp.Or(r.flush(), r.file.Close())
}
