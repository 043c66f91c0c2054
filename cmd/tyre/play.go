package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tyre/tyre/cmd/tyre/internal/input"
	"github.com/tyre/tyre/cmd/tyre/internal/play"
	"github.com/tyre/tyre/internal/stream/records"
)

// This file turns the command line of play into what its page opens on.

// playFlagNames are the flags of decode that say what the format is, and how to read the input.
var playFlagNames = strings.Fields(`format pattern syntax patterns regexp zone year infer mixed
	envelope encoding multiline record-start strip-colors max-record`)

func newPlayCommand(stderr *console) *cobra.Command {
	var noBrowser bool
	f := newDecodeFlags(new(cobra.Command))
	cmd := &cobra.Command{
		Use:   "play [FILE]",
		Short: "See in a browser what a pattern does to your lines, as you type",
		Long: `Play serves one page, and opens it in your browser. The page has the first 1,000
lines of FILE ("-" is standard input), or else a small sample, and the pattern
that the flags give, or else an inferred one. Edit either, and it shows each
field's text and value, the Go struct, and the command that decodes the file.

Nothing leaves this machine: the server listens on 127.0.0.1, under a secret
path, until you interrupt it.`,
		Example: `  tyre play
  tyre play app.log
  tyre play --syntax grok -e '%{COMBINEDAPACHELOG}' access.log.gz`,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return fmt.Errorf("play shows one file, but there are %d: name one, or join them with cat and name -", len(args))
			}
			p := &playground{flags: f}
			opening, err := p.open(args, stderr)
			if err != nil {
				return err
			}
			return serve(opening, p.answer, !noBrowser, stderr)
		},
	}
	cmd.Flags().SortFlags = false
	for _, name := range playFlagNames {
		cmd.Flags().AddFlag(f.cmd.Flags().Lookup(name))
	}
	cmd.Flags().Lookup("infer").Usage = "open on an inferred pattern, as with no other format"
	cmd.Flags().BoolVar(&noBrowser, "no-browser", false, "only print the address of the page")
	return cmd
}

// open checks the flags, and reads the file that args name, if any. No other is ever read as a log.
func (p *playground) open(args []string, stderr *console) (opening play.Opening, err error) {
	// A pattern that does not compile is for the page to show.
	opening.Query, err = p.flags.query()
	if err != nil {
		return opening, err
	}
	opening.Syntaxes, opening.Formats = slices.Concat(syntaxes, []string{play.ReadySyntax, play.MixedSyntax}), readyNames()
	j, err := p.flags.newInputJob(stderr)
	if err != nil {
		return opening, err
	}
	if len(args) == 0 {
		opening.Title, opening.Lines = "a sample", play.Sample
		return opening, nil
	}
	p.path = args[0]
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	in, err := j.open(ctx, p.path)
	if err == nil {
		opening.Notes, err = p.load(j, in)
		opening.Title, opening.Lines = in.name, p.lines
	}
	if err != nil {
		j.reportFile(inputName(p.path), err)
		return opening, failure
	}
	return opening, nil
}

// query returns the format that the flags give, as the page has it.
func (f *decodeFlags) query() (play.Query, error) {
	c, err := f.soleChoice()
	q := play.Query{Syntax: c.syntax, Pattern: c.text, RecordStart: f.recordStart}
	if f.cmd.Flags().Changed("multiline") {
		q.Multiline = fmt.Sprint(f.multiline)
	}
	switch {
	case f.mixed:
		q.Syntax = play.MixedSyntax
	case c.isName:
		q.Syntax = play.ReadySyntax
	case c.syntax == grokSyntax: // the page has an expression on each line
		var lines []string
		for _, expression := range c.expressions {
			lines = append(lines, strings.ReplaceAll(expression, "\n", `\n`))
		}
		q.Pattern = strings.Join(lines, "\n")
	case !c.isPattern:
		q.Infer = true
	}
	return q, err
}

// pipePatience is how long a pipe may take to give the lines of the page, once it has begun.
// It is longer than for a sample, since the page never gets more of them.
const pipePatience = 3 * time.Second

// readHead returns the whole lines at the start of a file, in UTF-8 and with
// line feeds. The error is input.ErrMore if the file goes on, and nil at its end.
func (j *job) readHead(in file) (string, error) {
	head, next := in.Peek(play.OpeningBytes, pipePatience)
	if len(head) > play.OpeningBytes {
		head, next = head[:play.OpeningBytes], input.ErrMore
	}
	blocks := records.NewBlocks(newHeadReader(head, next), records.Rules{Limit: play.OpeningBytes, Encoding: j.encoding})
	var text strings.Builder
	for {
		block, err := blocks.Next()
		if err == io.EOF {
			return text.String(), nil
		}
		if err != nil {
			return text.String(), err
		}
		text.WriteString(strings.ReplaceAll(string(block), "\r\n", "\n"))
	}
}

// load reads the lines that the page opens on, and returns notes on what they lack.
func (p *playground) load(j *job, in file) (notes []string, err error) {
	p.modified = in.modified
	p.head, err = j.readHead(in)
	lines := slices.Collect(strings.Lines(p.head))
	shown := lines[:min(len(lines), play.OpeningLines)]
	has := "The page has the first " + count(len(shown), "line")
	switch {
	case len(shown) < len(lines), len(shown) == play.OpeningLines && err != nil:
		notes = append(notes, has+" of the file.")
	case err == input.ErrMore && in.IsStream():
		notes = append(notes, fmt.Sprintf("%s, which is what came within %v and %d MiB.", has, pipePatience, play.OpeningBytes>>20))
	case err == input.ErrMore:
		notes = append(notes, fmt.Sprintf("%s, which is what lies within %d MiB.", has, play.OpeningBytes>>20))
	case err != nil && len(shown) == 0:
		return nil, err
	case err != nil:
		notes = append(notes, fmt.Sprintf("%s, after which the file cannot be read: %s.", has, message(err)))
	}
	if n, _ := io.Copy(io.Discard, in.Padding()); n > 0 {
		notes = append(notes, "The NUL bytes at the start of the file are left out.")
	}

	// A text box can hold neither of these.
	exact := strings.TrimSuffix(strings.Join(shown, ""), "\n")
	p.lines = strings.ReplaceAll(strings.ToValidUTF8(exact, "\uFFFD"), "\r", "\uFFFD")
	if p.lines != exact {
		notes = append(notes, "Bytes that are not text, and carriage returns within a line, have become \uFFFD. If the file has another encoding, name it with --encoding.")
	}
	return notes, nil
}

// serve prints the address of the page, and serves it until the user interrupts.
func serve(opening play.Opening, answer play.Answerer, opensBrowser bool, stderr *console) error {
	server, err := play.Listen(opening, answer)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if _, err := fmt.Println(server.URL()); err != nil {
		return err
	}
	stderr.say("serving %s at that address; Ctrl-C stops it", opening.Title)
	if opensBrowser {
		go func() {
			if err := browserCommand(server.URL()).Run(); err != nil {
				stderr.say("no browser could be started (%v): open the address yourself", err)
			}
		}()
	}
	return server.Serve(ctx)
}

func browserCommand(url string) *exec.Cmd {
	switch runtime.GOOS {
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	case "darwin":
		return exec.Command("open", url)
	}
	return exec.Command(cmp.Or(os.Getenv("BROWSER"), "xdg-open"), url)
}
