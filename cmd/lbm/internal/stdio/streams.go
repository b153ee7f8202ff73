// Package stdio has lbm's standard output and standard error. [Streams] buffers them, keeps them
// in order, and sees that a run which is blocked on one of them still ends.
package stdio

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/chzyer/readline"
	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// flushDelay is the longest that output waits in the buffer.
const flushDelay = 20 * time.Millisecond

// Streams are standard output and standard error, kept in order. Any goroutine may use them.
type Streams struct {
	mutex    sync.Mutex
	stdout   *bufio.Writer // it repeats its first error
	stderr   io.Writer
	buffered bool
	flushDue bool
}

// New returns the streams of the process.
func New() *Streams {
	s := &Streams{stdout: bufio.NewWriterSize(os.Stdout, 64<<10), stderr: os.Stderr, buffered: !cli.IsTerminal(os.Stdout)}
	if ObeysEscapes(os.Stderr) {
		s.stderr = readline.Stderr // it interprets escapes for a Windows console
	}
	return s
}

// ObeysEscapes reports whether f is a terminal that can move its cursor and show colours.
func ObeysEscapes(f *os.File) bool { return cli.IsTerminal(f) && os.Getenv("TERM") != "dumb" }

// Coloured reports whether standard error is to have colours.
func Coloured() bool { return ObeysEscapes(os.Stderr) && os.Getenv("NO_COLOR") == "" }

// Share sends all that is bound for the terminal through the writers that wrap returns.
func (s *Streams) Share(wrap func(io.Writer) io.Writer) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stdout.Reset(wrap(os.Stdout))
	if cli.IsTerminal(os.Stderr) {
		s.stderr = wrap(s.stderr)
	}
}

// Write writes to standard output.
func (s *Streams) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	n, err := s.stdout.Write(p)
	if !s.buffered {
		err = s.stdout.Flush()
	} else if !s.flushDue {
		s.flushDue = true
		time.AfterFunc(flushDelay, func() { s.Flush() })
	}
	return n, err
}

// Flush returns the error of the first write to standard output that failed, however long ago.
func (s *Streams) Flush() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.flushDue = false
	return s.stdout.Flush()
}

// Stderr returns standard error.
func (s *Streams) Stderr() io.Writer { return errorStream{s} }

type errorStream struct{ streams *Streams }

func (e errorStream) Write(p []byte) (int, error) {
	e.streams.mutex.Lock()
	defer e.streams.mutex.Unlock()
	e.streams.stdout.Flush()
	return e.streams.stderr.Write(p)
}

// Finish reports whether all output was written. If not it says why, unless the reader has just gone.
func (s *Streams) Finish() bool {
	err := s.Flush()
	if err != nil && !isClosedPipe(err) {
		fmt.Fprintln(s.Stderr(), "lbm:", cli.InFile("standard output", err))
	}
	return err == nil
}
