package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

// A session is an interpreter, joined to the command line, the console and the file system.
type session struct {
	*options
	interp   *lisp.Interp
	console  *console
	sources  *sources
	files    *hostFiles
	reporter *reporter
}

func newSession(opts *options, console *console) *session {
	sources := newSources()
	s := &session{
		options: opts, console: console, sources: sources,
		files: &hostFiles{sources: sources}, reporter: newReporter(console, sources),
	}
	config := opts.limits
	config.Stdout, config.FS, config.Dir = console, s.files, workingDir()
	config.OnError, config.OnWarning = s.reporter.death, s.reporter.warning
	s.interp = lisp.New(config)
	return s
}

// withTimeout applies -timeout.
func (s *session) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, s.timeout, fmt.Errorf("timed out after %v", s.timeout))
}

func (s *session) defineArgs() error { return s.interp.Set("args", s.args) }

// runCommandLine runs each -s, each -e and FILE, up to the first error.
func (s *session) runCommandLine(ctx context.Context) error {
	if err := s.defineArgs(); err != nil {
		return err
	}
	for _, script := range s.setup {
		if _, err := s.load(ctx, script); err != nil {
			return err
		}
	}
	for i, text := range s.expressions {
		name := "<-e>"
		if len(s.expressions) > 1 {
			name = fmt.Sprintf("<-e %d>", i+1)
		}
		s.sources.texts[name] = []byte(text)
		v, err := s.interp.Load(ctx, name, strings.NewReader(text))
		if err != nil {
			return err
		} else if _, err := fmt.Fprintln(s.console, v); err != nil {
			return err
		}
	}
	if s.main.path == "" {
		return nil
	}
	_, err := s.load(ctx, s.main)
	return err
}
