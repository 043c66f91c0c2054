package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/text/encoding"

	"github.com/tyre/tyre/cmd/tyre/internal/envelope"
	"github.com/tyre/tyre/cmd/tyre/internal/input"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/internal/logs/detect"
)

const (
	stdinArgument = "-"

	// tickInterval is the longest that a record from a pipe waits to be written.
	tickInterval = 100 * time.Millisecond

	// A file gets a progress bar once it proves to take time. A smaller one
	// could be slow only because the output is.
	progressDelay   = 300 * time.Millisecond
	minProgressSize = 1 << 20
)

// A job is one run of the command decode. Infer and play make one too, to read files as decode does.
type job struct {
	choose      chooser
	detector    detect.Detector
	multiline   *bool             // nil if each format decides
	encoding    encoding.Encoding // nil if none was named
	maxRecord   int
	workers     int
	year        int // 0 if none was given
	recordStart string
	stripColors bool
	unwrapper   *envelope.Unwrapper // nil without --envelope
	readFlags   []string            // those that a suggested command must repeat

	// mu guards the rest, which tick uses too.
	mu          sync.Mutex
	stderr      *console
	out         output.Writer
	rejects     *rejectsFile
	writeErr    error // the first; it ends the job
	assumedYear int   // the latest that has been reported
	tally
}

// A file is an input that is being read.
type file struct {
	*input.Source
	name     string
	modified time.Time // zero if that says nothing about its log
}

func inputName(path string) string {
	if path == stdinArgument {
		return "<stdin>"
	}
	return path
}

// run decodes the files in turn. One that cannot be read does not stop the others.
func (j *job) run(paths []string) error {
	status := success
	for _, path := range paths {
		err := j.decodeFile(path)
		if j.writeErr != nil {
			break
		}
		j.check(j.rejects.flush())
		if err != nil {
			j.check(j.out.Flush())
			j.reportFile(inputName(path), err)
			j.suggest(path, err)
			status = failure
		}
	}
	if j.writeErr == nil {
		j.check(j.out.Flush())
	}
	if j.bad > 0 {
		status = max(status, badRecords)
	}
	// A closed pipe is no excuse for rejects that could not be kept.
	switch err := cmp.Or(j.rejects.close(), j.writeErr); {
	case err == nil:
		j.summarize()
	case !isClosedPipe(err):
		return fmt.Errorf("the output is incomplete: %w", err)
	}
	return status
}

// check notes an error in writing, and reports whether the job can go on.
func (j *job) check(err error) bool {
	if j.writeErr == nil {
		j.writeErr = err
	}
	return j.writeErr == nil
}

// open starts to read a file, and goes on until ctx is done.
func (j *job) open(ctx context.Context, path string) (file, error) {
	raw := os.Stdin
	if path != stdinArgument {
		var err error
		raw, err = os.Open(path)
		if err != nil {
			return file{}, err
		}
		context.AfterFunc(ctx, func() { raw.Close() })
	} else if isTerminal(raw) {
		j.stderr.say("reading from the terminal: type records, or name a file")
	}
	if info, err := raw.Stat(); err == nil && info.IsDir() {
		return file{}, errors.New("it is a directory: name the files in it")
	}
	source := input.Open(ctx, raw)
	return file{source, inputName(path), lastWritten(source)}, nil
}

func (j *job) decodeFile(path string) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	in, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	f, err := j.choose(in)
	if err != nil {
		return err
	}
	if f == nil {
		j.stderr.say("%s: no records", in.name)
		j.check(j.rejects.begin())
		return nil
	}
	if f.hasHeaders { // the writer may never be told a format
		j.check(j.rejects.begin())
	}
	if j.writeErr != nil {
		return nil
	}

	var ticking sync.WaitGroup
	ticking.Add(1)
	go func() {
		defer ticking.Done()
		defer cancel() // if the output has failed, stop waiting for input
		j.tick(ctx, in)
	}()
	err = j.writeRecords(in, f)
	cancel()
	ticking.Wait()
	j.stderr.wipe()
	return err
}

// tick flushes what has come from a stream, or shows how far a file has been
// read, until ctx is done or the output fails.
func (j *job) tick(ctx context.Context, in file) {
	ticker := time.NewTicker(tickInterval)
	defer ticker.Stop()
	// Records that scroll by show progress themselves, and would tear the bar.
	_, size := in.Progress()
	wantsBar := size >= minProgressSize && !isTerminal(os.Stdout)
	for start, goOn := time.Now(), true; goOn; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		j.mu.Lock()
		if in.IsStream() {
			goOn = j.writeErr == nil && j.check(j.out.Flush()) && j.check(j.rejects.flush())
		} else if elapsed := time.Since(start); wantsBar && elapsed >= progressDelay {
			done, _ := in.Progress()
			j.stderr.progress(in.name, done, size, elapsed)
		}
		j.mu.Unlock()
	}
}
