package main

import (
	"io"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression"
)

func hostileScripts() files {
	return files{
		"loop":      "(loopwhile t (trap (loopwhile t 1)))",
		"recursion": "(defun f (n) (+ 1 (f n))) (f 0)",
		"consing":   "(define l nil) (loopwhile t (setq l (cons 1 l)))",
		"spawning":  "(defun w () (recv (never 1))) (loopwhile t (spawn w))",
		"doubling":  `(define s "ab") (loopwhile t (setq s (str-merge s s)))`,
		"brackets":  strings.Repeat("(", 1_000_000),
	}
}

func (f folder) fitsScreen(text string) {
	f.Helper()
	rows := 0
	for line := range strings.Lines(text) {
		rows += (len(line) + 79) / 80
	}
	if rows == 0 || rows > 24 {
		f.Errorf("the message takes %d rows: %.3000s", rows, text)
	}
}

func TestHostileScripts(t *testing.T) {
	scripts := hostileScripts()
	scripts["forking"] = "(defun f () {(spawn f) (spawn f) (sleep 9)}) (f)"
	f := newFolder(t, scripts)
	for name := range scripts {
		r := f.Run("-timeout", "300ms", "-max-memory", "4MiB", name)
		f.failed(r, 1)
		f.fitsScreen(r.Stderr)
	}
}

func TestEachLimitOnBothSides(t *testing.T) {
	f := newFolder(t, files{"ten": "0123456789"})
	for _, c := range []struct{ flag, enough, short, expr, message string }{
		{"-max-memory", "4MiB", "1000000", "(buflen (bufcreate 2000000))", "out_of_memory"},
		{"-max-depth", "400000", "250000", "(defun f (n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 300000)", "out_of_stack"},
		{"-max-processes", "3", "2", "(looprange i 0 3 (spawn (fn () (recv (x x)))))", "2 processes"},
		{"-max-nesting", "3", "2", "'((()))", "limit of 2"},
		{"-max-token-size", "5", "4", "12345", "limit of 4"},
		{"-max-file-size", "10", "9", `(import "ten" 'x)`, "limit of 9"},
		{"-timeout", "1m", "20ms", "(sleep 0.5)", "timed out after 20ms"},
	} {
		f.failed(f.Run(c.flag, c.enough, "-e", c.expr), 0)
		f.failed(f.Run(c.flag, c.short, "-e", c.expr), 1, c.message)
	}
	f.Write("classic", f.compress(compression.Classic66, "(+ 1 2)"))
	f.failed(f.Run("-max-file-size", "3", "-codec", "classic66", "classic"), 1, "too large")
}

func TestTimeoutEndsSpawnedProcesses(t *testing.T) {
	f := newFolder(t, nil)
	f.failed(f.Run("-timeout", "100ms", "-e", "(spawn (fn () (sleep 100)))"), 1, "timed out after 100ms")
}

func TestTimeoutEndsBlockedRead(t *testing.T) {
	f := newFolder(t, nil)
	for _, args := range [][]string{{"-"}, {"-i", "-"}} {
		cmd := f.Command(append([]string{"-timeout", "100ms"}, args...)...)
		cmd.Stdin, _ = f.openPipe()
		f.failed(f.Finish(cmd), 1, "timed out after 100ms")
	}
}

func TestTimeoutEndsBlockedWrite(t *testing.T) {
	f := newFolder(t, nil)
	cmd := f.Command("-timeout", "300ms", "-e", "(loopwhile t (print (range 1000)))")
	_, cmd.Stdout = f.openPipe()
	f.failed(f.Finish(cmd), 1, "timed out after 300ms")
}

// hugeValue takes a few bytes of memory, and prints to more than any disk holds.
const hugeValue = "(foldl (fn (x i) (list x x)) (bufcreate 1000) (range 60))"

func TestTimeoutEndsAHugeValue(t *testing.T) {
	f := newFolder(t, nil)
	cmd := f.Command("-timeout", "100ms", "-e", hugeValue)
	cmd.Stdout = io.Discard
	f.failed(f.Finish(cmd), 1, "timed out after 100ms")
}

type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

// The text is longer than any that Value.String builds.
func TestLongValueIsStreamedWhole(t *testing.T) {
	f := newFolder(t, nil)
	cmd, printed := f.Command("-e", "(bufcreate 34000000)"), new(byteCounter)
	cmd.Stdout = printed
	f.Equal(f.Finish(cmd), result{})
	f.Equal(int(*printed), 2*34000000+len("]\n"))
}
