package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/cmd/tyre/internal/display"
)

// A console writes messages and a progress bar to standard error. It escapes
// everything it is given, since file names and log text come from outside.
type console struct {
	w        io.Writer
	columns  func() int // of the terminal, or 0 if w is none
	barWidth int        // of the bar that is on the screen, if any

	warnings []tyre.Warning // those that it has written about a pattern, each as one Message
}

func newConsole(f *os.File) *console {
	return &console{w: f, columns: func() int {
		if !isTerminal(f) || os.Getenv("TERM") == "dumb" {
			return 0
		}
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			return columns
		}
		return 80 // the usual width
	}}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// line writes one line.
func (c *console) line(text string) {
	c.wipe()
	fmt.Fprintln(c.w, display.Line(text))
}

// say writes one line under the name of the program.
func (c *console) say(format string, args ...any) { c.line("tyre: " + fmt.Sprintf(format, args...)) }

// warn writes a warning about a pattern. The witness is an input that shows it, or "".
func (c *console) warn(message, witness string) {
	c.warnings = append(c.warnings, tyre.Warning{Message: message, Input: witness})
	c.say("warning: %s", message)
}

// caret shows a place in text.
func (c *console) caret(text string, offset int) {
	c.wipe()
	io.WriteString(c.w, display.Caret(text, offset))
}

// fail reports an error, and shows its place if that is in a pattern.
func (c *console) fail(err error) {
	bad := new(tyre.CompileError)
	if !errors.As(err, &bad) { // the command's own words, which may hold a file name
		c.say("%s", strings.TrimPrefix(err.Error(), "tyre: "))
		return
	}
	c.say("%s", message(err))
	if bad.Pattern != "" {
		c.caret(bad.Pattern, bad.Offset)
	}
}

// progress draws the bar for a file, if the console is a terminal.
func (c *console) progress(name string, done, size int64, elapsed time.Duration) {
	const barColumns, nameColumns = 20, 20 // with the figures, they fit in 80
	columns := c.columns()
	if columns == 0 || done == 0 {
		return
	}
	share := min(float64(done)/float64(size), 1) // a log may grow while it is read
	filled := int(share * barColumns)
	left := time.Duration(float64(elapsed) * (1 - share) / share).Round(time.Second)
	bar := fmt.Sprintf("%s [%s%s] %3d%% of %d MB, %v left", display.Tail(name, nameColumns),
		strings.Repeat("=", filled), strings.Repeat(" ", barColumns-filled), int(share*100), size/1e6, left)
	// A bar that reached the last column would wrap, and could not be drawn over.
	bar = display.Tail(bar, max(columns-len("...")-1, 0))
	width := display.Width(bar)
	fmt.Fprintf(c.w, "\r%s%s", bar, strings.Repeat(" ", max(c.barWidth-width, 0)))
	c.barWidth = max(c.barWidth, width)
}

// wipe takes the progress bar off the screen.
func (c *console) wipe() {
	if c.barWidth > 0 {
		fmt.Fprintf(c.w, "\r%s\r", strings.Repeat(" ", c.barWidth))
		c.barWidth = 0
	}
}

// count returns n with a noun in the right number.
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
