package main

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// onInterrupt has cleanUp called when a signal asks the process to end. The
// process then dies of that signal, which is how a shell knows to stop a loop.
func onInterrupt(cleanUp func()) {
	signals := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) { // as under nohup
			signal.Notify(signals, sig)
		}
	}
	go func() {
		sig := <-signals
		cleanUp()
		signal.Stop(signals)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(sig) == nil {
			time.Sleep(time.Second) // for the signal to arrive
		}
		os.Exit(128 + int(sig.(syscall.Signal)))
	}()
}
