//go:build unix

package main

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// These ask a terminal to mark what is pasted, and to stop.
const markPastes, unmarkPastes = "\x1b[?2004h", "\x1b[?2004l"

// isClosedPipe matters only where SIGPIPE is ignored: otherwise that ends the process.
func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// stopJob does what a terminal does on Ctrl-Z, and returns when the job goes on.
func stopJob() {
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, syscall.SIGCONT)
	defer signal.Stop(resumed)
	syscall.Kill(0, syscall.SIGTSTP)
	select {
	case <-resumed:
	case <-time.After(200 * time.Millisecond): // a job that no shell controls does not stop
	}
}
