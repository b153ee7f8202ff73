package main

import (
	"bufio"
	"io"
	"os"
	"sync"
	"time"

	"github.com/chzyer/readline"
	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// flushDelay is the longest that output waits in the buffer.
const flushDelay = 20 * time.Millisecond

// A console is standard output and standard error, kept in order. Any goroutine may use it.
type console struct {
	mutex    sync.Mutex
	stdout   *bufio.Writer // it repeats its first error
	stderr   io.Writer
	buffered bool
	flushDue bool
	coloured bool
}

func newConsole() *console {
	c := &console{stdout: bufio.NewWriterSize(os.Stdout, 64<<10), stderr: os.Stderr, buffered: !cli.IsTerminal(os.Stdout)}
	if obeysEscapes(os.Stderr) {
		c.stderr = readline.Stderr // it interprets escapes for a Windows console
		c.coloured = os.Getenv("NO_COLOR") == ""
	}
	return c
}

func obeysEscapes(f *os.File) bool { return cli.IsTerminal(f) && os.Getenv("TERM") != "dumb" }

// share makes all that is bound for the terminal go through the editor.
func (c *console) share(e *editor) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.stdout.Reset(e.above(os.Stdout))
	if cli.IsTerminal(os.Stderr) {
		c.stderr = e.above(c.stderr)
	}
}

// Write writes to standard output.
func (c *console) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	n, err := c.stdout.Write(p)
	if !c.buffered {
		err = c.stdout.Flush()
	} else if !c.flushDue {
		c.flushDue = true
		time.AfterFunc(flushDelay, func() { c.flush() })
	}
	return n, err
}

// flush returns the error of the first write to standard output that failed, however long ago.
func (c *console) flush() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.flushDue = false
	return c.stdout.Flush()
}

// tell writes to standard error.
func (c *console) tell(text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.stdout.Flush()
	io.WriteString(c.stderr, text)
}

// finish reports whether all output was written. If not it says why, unless the reader has just gone.
func (c *console) finish() bool {
	err := c.flush()
	if err != nil && !isClosedPipe(err) {
		c.tell("lbm: standard output: " + withoutPath(err).Error() + "\n")
	}
	return err == nil
}

// A colour is the parameter of the escape that selects it.
type colour string

const (
	red    colour = "1;31"
	yellow colour = "33"
)

// paint colours text that is bound for standard error.
func (c *console) paint(with colour, text string) string {
	if !c.coloured {
		return text
	}
	return "\x1b[" + string(with) + "m" + text + "\x1b[0m"
}
