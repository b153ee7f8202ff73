//go:build unix

package lineedit

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// These ask a terminal to mark what is pasted, and to stop.
const markPastes, unmarkPastes = "\x1b[?2004h", "\x1b[?2004l"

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
