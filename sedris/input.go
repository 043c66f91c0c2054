package sedris

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"strings"
)

// An input is the lines of a reader, or of several files in a row.
type input struct {
	// About the latest line read. Looking ahead does not change these.
	name   string // of its file
	line   int    // its number in that file
	count  int    // its number in the whole input
	ending ending // its ending, or if it has none, that of the line before

	source  source
	buffer  *bufio.Reader // of source
	file    *os.File      // behind source, if the input opened it
	waiting []string      // the files after source
	mark    bool          // a byte order mark has been skipped, and not yet passed on
}

// A source is the reader or file that the next line comes from.
type source struct {
	reader  io.Reader
	name    string
	lines   int
	sniffed bool
	flush   func() error // called before each read, which may block
	err     error        // io.EOF or a *RunError; once set, reader is left alone
}

func (s *source) Read(p []byte) (n int, _ error) {
	if s.err == nil {
		s.err = s.flush()
	}
	if s.err == nil {
		n, s.err = s.reader.Read(p)
		if s.err != nil && s.err != io.EOF {
			s.err = &RunError{File: s.name, Line: s.lines + 1, Err: s.err}
		}
	}
	return n, s.err
}

// newInput returns the lines of first, which has the given name, and then those
// of the files.
func newInput(first io.Reader, name string, files []string, flush func() error) *input {
	in := &input{source: source{reader: first, name: name, flush: flush}, waiting: files}
	in.buffer = bufio.NewReaderSize(&in.source, bufferSize)
	return in
}

// atEnd reports whether there is no further line. It waits for one byte of it.
func (in *input) atEnd() (bool, error) {
	for {
		if !in.source.sniffed {
			if err := in.sniff(); err != nil {
				return false, err
			}
		}
		if _, err := in.buffer.Peek(1); err != io.EOF {
			return false, err
		}
		if len(in.waiting) == 0 {
			return true, nil
		}
		if err := in.openNext(); err != nil {
			return false, err
		}
	}
}

func (in *input) openNext() error {
	in.close()
	name := in.waiting[0]
	file, err := os.Open(name)
	if err != nil {
		return fileError(name, err)
	}
	in.file, in.waiting = file, in.waiting[1:]
	in.source = source{reader: file, name: name, flush: in.source.flush}
	in.buffer.Reset(&in.source)
	return nil
}

func (in *input) close() {
	if in.file != nil {
		in.file.Close()
		in.file = nil
	}
}

// sniff refuses a source that is not text, and skips a byte order mark. It
// waits for no byte beyond the first line.
func (in *input) sniff() error {
	in.source.sniffed = true
	var head []byte
	for len(head) < sniffSize && bytes.IndexByte(head, '\n') < 0 {
		var err error
		head, err = in.buffer.Peek(max(len(head)+1, in.buffer.Buffered()))
		if err == io.EOF {
			break
		} else if err != nil {
			return err
		}
	}
	head, _ = in.buffer.Peek(in.buffer.Buffered())
	if err := checkText(head); err != nil {
		return fileError(in.source.name, err)
	}
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		in.buffer.Discard(len(byteOrderMark))
		in.mark = true
	}
	return nil
}

// read puts the next line in s, and reports whether there was one.
func (in *input) read(s *space) (bool, error) {
	if atEnd, err := in.atEnd(); atEnd || err != nil {
		return false, err
	}
	text, err := in.buffer.ReadString('\n')
	if err != nil && err != io.EOF {
		return false, err
	}
	text, terminated := strings.CutSuffix(text, "\n")
	if terminated {
		in.ending = lf
		if rest, found := strings.CutSuffix(text, "\r"); found {
			text, in.ending = rest, crlf
		}
	}
	in.source.lines++
	in.name, in.line, in.count = in.source.name, in.source.lines, in.count+1
	*s = space{text: text, ending: in.ending, unterminated: !terminated}
	return true, nil
}
