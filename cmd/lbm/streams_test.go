//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"regexp"
	"syscall"
	"testing"
)

func TestOutputShowsWhileTheScriptRuns(t *testing.T) {
	f := newFolder(t, nil)
	for sig, rest := range map[syscall.Signal]string{syscall.SIGINT: "(loopwhile t 1)", syscall.SIGTERM: "(sleep 1000)"} {
		cmd := f.Command("-e", `(print "early")`+rest)
		stdout, err := cmd.StdoutPipe()
		f.Must(err)
		f.Must(cmd.Start())
		line, _ := bufio.NewReader(stdout).ReadString('\n')
		f.Equal(line, "early\n")
		f.Must(cmd.Process.Signal(sig))
		cmd.Wait()
		f.Equal(cmd.ProcessState.Sys().(syscall.WaitStatus).Signal(), sig)
	}
}

func TestMessagesKeepTheirPlaceInTheOutput(t *testing.T) {
	f := newFolder(t, files{"x.lisp": "(print 'one) (defun f () 1 2) (print 'two) oops"})
	both, _ := f.Command("x.lisp").CombinedOutput()
	if !regexp.MustCompile(`^one\n.*warning.*\ntwo\n.*oops`).Match(both) {
		t.Errorf("got %q", both)
	}
}

func TestClosedPipeIsQuiet(t *testing.T) {
	f := newFolder(t, nil)
	for _, prelude := range []string{"", "trap '' PIPE;"} {
		cmd := f.inShell(prelude+`exec "$0" "$@"`, "-e", "(loopwhile t (trap (print 1)))")
		r, w := f.openPipe()
		r.Close()
		cmd.Stdout = w
		got := f.Finish(cmd)
		if got.Code == 0 || got.Stderr != "" || cmd.ProcessState.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL {
			t.Errorf("after %q: %+v", prelude, got)
		}
	}
}

// inShell prepares a run of a shell script, in which "$0" "$@" runs lbm.
func (f folder) inShell(script string, args ...string) *exec.Cmd {
	cmd := f.Command(args...)
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", script}, cmd.Args...)
	return cmd
}

func TestFullDiskIsAnError(t *testing.T) {
	f := newFolder(t, nil)
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer full.Close()
	for _, args := range [][]string{
		{"-h"}, {"-e", "1"}, {"-e", "(print 1) (exit 0)"}, {"-e", "(loopwhile t (trap (print 1)))"}, {"-i"}, {"-test"},
		{"-device", "vesc", "-trace", "-e", "(spawn (fn () (loopwhile t (get-rpm))))"},
	} {
		cmd := f.Command(args...)
		cmd.Stdout = full
		f.Equal(f.Finish(cmd), result{Code: 1, Stderr: "lbm: standard output: no space left on device\n"})
	}
}

func TestSignalFlushes(t *testing.T) {
	f := newFolder(t, files{"x.lisp": `(print "buffered") (load "fifo")`})
	f.Must(syscall.Mkfifo(f.Path("fifo"), 0o600))
	cmd := f.Command("x.lisp")
	stdout, err := cmd.StdoutPipe()
	f.Must(err)
	f.Must(cmd.Start())
	fifo, err := os.OpenFile(f.Path("fifo"), os.O_WRONLY, 0) // it returns just after the script has printed
	f.Must(err)
	defer fifo.Close()
	f.Must(cmd.Process.Signal(os.Interrupt))
	output, _ := io.ReadAll(stdout)
	cmd.Wait()
	f.Equal(string(output), "buffered\n")
}

func TestSignalSavesTheScreen(t *testing.T) {
	f := newFolder(t, nil)
	cmd := f.Command("-screen", "out.png", "-e", show+"(show 0xff)", "-e", "(sleep 100)")
	stdout, err := cmd.StdoutPipe()
	f.Must(err)
	f.Must(cmd.Start())
	bufio.NewReader(stdout).ReadString('\n')
	f.Must(cmd.Process.Signal(os.Interrupt))
	cmd.Wait()
	f.shows("out.png", blue)
}
