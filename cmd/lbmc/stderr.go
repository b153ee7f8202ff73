package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

const (
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
)

// A messageStream is standard error: messages, and below them a line of progress.
type messageStream struct {
	file *os.File

	mu    sync.Mutex
	shown int // the most columns that the line of progress may cover
}

func newMessageStream(file *os.File) *messageStream { return &messageStream{file: file} }

// println writes a message, which may quote any file name or script.
func (s *messageStream) println(message string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.draw("")
	fmt.Fprintln(s.file, cli.Printable(message))
}

// abandon erases the progress. Any later call blocks, for the process is about to end.
func (s *messageStream) abandon() {
	// Only a terminal is sure to take a message that is under way.
	if cli.IsTerminal(s.file) {
		s.mu.Lock()
		s.draw("")
	}
}

// showProgress keeps status on a terminal, once the work on in proves long, until stop is called.
func (s *messageStream) showProgress(in *input, status func() string) (stop func()) {
	if !cli.IsTerminal(s.file) || cli.IsTerminal(in.file) {
		return func() {}
	}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		defer s.update("")
		start := time.Now()
		for wait := progressDelay; ; wait = progressInterval {
			select {
			case <-stopping:
				return
			case <-time.After(wait):
				name := cli.Printable(filepath.Base(in.name))
				s.update(fmt.Sprintf("%.20s: %s, %v", name, status(), time.Since(start).Truncate(time.Second)))
			}
		}
	}()
	return sync.OnceFunc(func() {
		close(stopping)
		<-stopped
	})
}

func (s *messageStream) update(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.draw(line)
}

// draw replaces the line of progress. It erases with spaces, which every terminal knows.
func (s *messageStream) draw(line string) {
	if s.shown > 0 || line != "" {
		fmt.Fprintf(s.file, "\r%s\r%s", strings.Repeat(" ", s.shown), line)
	}
	s.shown = len(line)
}

// amountRead is the status of work that keeps pace with reading in.
func (in *input) amountRead() string {
	read, size := in.count.Load(), in.size()
	if size == 0 {
		return cli.Size(read).String()
	}
	return fmt.Sprintf("%d%% of %v", 100*read/size, cli.Size(size))
}
