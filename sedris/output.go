package sedris

import (
	"bufio"
	"cmp"
	"io"
	"io/fs"
	"strings"
)

const bufferSize = 64 << 10

// An output writes lines. Its methods return no error, because the buffer
// keeps the first one and takes nothing more: err and Flush report it.
type output struct {
	*bufio.Writer
	target  fs.FileInfo // if it writes to a regular file
	pending string      // the ending of an unterminated line, due if anything follows
	mark    bool        // a byte order mark is due
}

func newOutput(w io.Writer) *output {
	// Hiding w's type stops bufio from adopting a caller's own bufio.Writer.
	return &output{Writer: bufio.NewWriterSize(struct{ io.Writer }{w}, bufferSize), target: regularFile(w)}
}

func (o *output) err() error {
	_, err := o.Write(nil)
	return err
}

// endLine gives an unterminated line its ending.
func (o *output) endLine() {
	if o.pending != "" {
		o.WriteString(o.pending)
		o.pending = ""
	}
}

// settle writes what is due ahead of any further output.
func (o *output) settle() {
	o.endLine()
	if o.mark {
		o.WriteString(byteOrderMark)
		o.mark = false
	}
}

// print writes the lines of s. Those with an unknown ending get the usual one.
func (o *output) print(s *space, usual ending) {
	o.settle()
	rest := s.text
	for _, end := range s.breaks {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		if end == unknown && strings.HasSuffix(line, "\r") {
			end = lf // the script has spelled out CR LF itself
		}
		o.WriteString(line)
		o.WriteString(cmp.Or(end, usual).String())
	}
	o.WriteString(rest)
	if end := cmp.Or(s.ending, usual).String(); s.unterminated {
		o.pending = end
	} else {
		o.WriteString(end)
	}
}

func (e ending) String() string {
	if e == crlf {
		return "\r\n"
	}
	return "\n"
}
