//go:build unix

package main

import (
	"os/signal"
	"syscall"
)

// surviveClosedPipes makes a closed pipe an error and not a fatal signal, so that
// the rejects are written out and the progress bar is wiped.
func surviveClosedPipes() { signal.Ignore(syscall.SIGPIPE) }
