// Package session joins an interpreter to the command line and the file system. A [Config] is what
// the flags ask for, and a [Session] is an interpreter that is set up so.
package session

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

// A Config says what to run, and how.
type Config struct {
	Setup       []Script
	Expressions []string
	Main        Script // the zero Script if there is none
	Args        []string
	Timeout     time.Duration // 0 for none
	Picture     *Picture      // if set, it gets the screen
	Options     lisp.Options  // the session supplies the output, the files and the hooks
}

// A Session is an interpreter that reads the host's files, and tells a reporter of its faults.
type Session struct {
	Config
	Interp   *lisp.Interp
	Reporter *report.Reporter

	stdout io.Writer
	files  *hostFiles
}

// New returns a session in which nothing has run.
func New(config Config, stdout io.Writer, reporter *report.Reporter) (*Session, error) {
	s := &Session{Config: config, Reporter: reporter, stdout: stdout, files: &hostFiles{sources: reporter.Sources}}
	s.Options.Stdout, s.Options.FS, s.Options.Dir = stdout, s.files, workingDir()
	s.Options.OnError, s.Options.OnWarning = reporter.Death, reporter.Warning
	return s, s.Reset()
}

// Reset ends all processes, and forgets all that scripts have defined.
func (s *Session) Reset() error {
	if s.Interp != nil {
		s.Interp.Reset()
	}
	s.Interp = lisp.New(s.Options)
	screen := new(display.Screen)
	if err := s.Interp.Use(append(libraries(), display.Extension(screen))...); err != nil {
		return err
	} else if s.Picture != nil {
		if err := s.Picture.follow(screen); err != nil {
			return err
		}
	}
	return s.Interp.Set("args", s.Args)
}

// SavePicture writes the Picture, if there is one. Any goroutine may call it.
func (s *Session) SavePicture() error {
	if s.Picture == nil {
		return nil
	}
	return s.Picture.save(time.Now())
}

// WithTimeout applies the Timeout.
func (c *Config) WithTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if c.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, c.Timeout, fmt.Errorf("timed out after %v", c.Timeout))
}

// RunCommandLine runs each -s, each -e and FILE, up to the first error.
func (s *Session) RunCommandLine(ctx context.Context) error {
	for _, script := range s.Setup {
		if _, err := s.Load(ctx, script); err != nil {
			return err
		}
	}
	for i, text := range s.Expressions {
		name := "<-e>"
		if len(s.Expressions) > 1 {
			name = fmt.Sprintf("<-e %d>", i+1)
		}
		if err := s.printValue(ctx, name, text); err != nil {
			return err
		}
	}
	if s.Main.Path == "" {
		return nil
	}
	_, err := s.Load(ctx, s.Main)
	return err
}
