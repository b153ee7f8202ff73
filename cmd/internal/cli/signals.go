package cli

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Notify returns a channel of these signals, but for those that the parent has ignored, as nohup does.
func Notify(signals ...os.Signal) chan os.Signal {
	caught := make(chan os.Signal, 1)
	for _, sig := range signals {
		if !signal.Ignored(sig) {
			signal.Notify(caught, sig)
		}
	}
	return caught
}

// BeforeDying has cleanUp called on any of the signals. The process then
// dies of that signal, which is how a shell knows to stop a loop.
func BeforeDying(cleanUp func(), signals ...os.Signal) {
	caught := Notify(signals...)
	go func() {
		sig := <-caught
		cleanUp()
		signal.Stop(caught)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(sig) == nil {
			time.Sleep(time.Second) // for the signal to arrive
		}
		ExitAs(sig.(syscall.Signal))
	}()
}

// ExitAs exits with the code that shells give for death by sig.
func ExitAs(sig syscall.Signal) { os.Exit(128 + int(sig)) }
