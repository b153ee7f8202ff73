// Package session joins an interpreter to the command line and the file system. A [Config] is what
// the flags ask for, a [Session] is an interpreter that is set up so, and a [Picture] saves its screen.
package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"time"

	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/rig"
	"github.com/lbm-go/lbm/lisp/ext"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/ext/file"
	"github.com/lbm-go/lbm/lisp/lisptest/harness"
)

// A Config says what to run, and how.
type Config struct {
	Setup       []Script
	Expressions []string
	Main        Script // the zero Script if there is none
	Args        []string

	// The session fills in the output, the files and OnError of Options, and OnWarning if that is nil.
	Options lisp.Options
	Timeout time.Duration // in real time; 0 for none
	Picture *Picture      // if set, it gets the screen
	// Attach, if set, gets each interpreter before it runs anything, with the name of its node in a rig.
	Attach func(in *lisp.Interp, node string) error

	// Time is virtual if any of these is set.
	Profile *device.Profile
	Nodes   []rig.Spec    // in place of a Profile: then what is given to run stands outside the rig
	For     time.Duration // when the run ends; 0 for never
	Testing bool          // tests need lbm's own functions, even on a device

	// These need virtual time.
	Boots      int // how often a run of For is done, with a power cycle between; 0 is 1
	QuietTraps bool
	Vehicle    *rig.Vehicle
	Replay     *rig.Replay
	// Trace, if set, matches the names of the functions to trace.
	Trace *regexp.Regexp
	// Harness, if set, returns that which gives a device the words of tests.
	Harness func() *harness.Harness
	// Wire, if set, may change the options of each device.
	Wire func(node string, opts device.Options) device.Options
	// OnCall hears of the calls of every device.
	OnCall   func(*rig.Node, device.Call)
	Coverage *device.Coverage
}

// A Session is an interpreter that reads the host's files, and tells a reporter of its faults.
type Session struct {
	Config
	Reporter *report.Reporter
	// Device is nil if time is real. Without a Profile it has no functions and no limits.
	// It is nil too if there are Nodes. Rig holds those, or else the Device.
	Device *device.Device
	Rig    *rig.Rig

	interp  *lisp.Interp // unless there is a Device
	stdout  io.Writer
	running context.Context // the last that WithTimeout has made
	files   *hostFiles
	abort   context.CancelCauseFunc // ends RunToEnd, when the trace cannot be written
}

// New returns a session in which nothing has run.
func New(config Config, stdout io.Writer, reporter *report.Reporter) (*Session, error) {
	s := &Session{Config: config, Reporter: reporter, stdout: stdout, files: &hostFiles{sources: reporter.Sources}}
	s.Options.Stdout, s.Options.FS, s.Options.Dir, s.Options.OnError = stdout, s.files, workingDir(), reporter.Death
	if s.Options.OnWarning == nil {
		s.Options.OnWarning = reporter.Warning
	}
	return s, s.start()
}

func (s *Session) start() error {
	screen := new(display.Screen)
	if s.Nodes != nil {
		if err := s.assemble(screen); err != nil {
			return err
		}
	} else if s.Profile == nil && s.For == 0 && !s.Testing {
		if err := s.newInterp(s.Options); err != nil {
			return err
		}
	} else if err := s.switchOn(screen); err != nil {
		return err
	}
	// A device has only the libraries of its profile, and no command line unless the user gives it one.
	if s.Profile == nil {
		if err := s.Interp().Use(ext.All(file.Unconfined(), screen)...); err != nil {
			return err
		}
	}
	if s.Profile == nil || len(s.Args) > 0 {
		if err := s.Interp().Set("args", s.Args); err != nil {
			return err
		}
	}
	if s.Picture == nil {
		return nil
	} else if s.Profile != nil && s.Device.Screen() == nil {
		return fmt.Errorf("the device %s has no display for -screen to save", s.Profile.Name())
	}
	return s.Picture.follow(screen)
}

func (s *Session) newInterp(options lisp.Options) error {
	s.interp = lisp.New(options)
	return s.attach(s.interp, "")
}

func (s *Session) attach(in *lisp.Interp, node string) error {
	if s.Attach == nil {
		return nil
	} else if s.Nodes == nil {
		node = ""
	}
	return s.Attach(in, node)
}

// Interp returns the interpreter. A Reset replaces it, and so does a restart of the device.
func (s *Session) Interp() *lisp.Interp {
	if s.Device != nil {
		return s.Device.Interp()
	}
	return s.interp
}

// Close ends all processes, and closes their files.
func (s *Session) Close() {
	if s.Rig != nil {
		s.Rig.Close()
	}
	if s.Device == nil {
		s.interp.Reset()
	}
}

// Reset makes the session as it was when it was new.
func (s *Session) Reset() error {
	s.Close()
	return s.start()
}

// WithTimeout applies the Timeout.
func (s *Session) WithTimeout(ctx context.Context) (timed context.Context, cancel context.CancelFunc) {
	if s.Timeout == 0 {
		s.running, cancel = context.WithCancel(ctx)
	} else {
		s.running, cancel = context.WithTimeoutCause(ctx, s.Timeout, TimeoutError(s.Timeout))
	}
	return s.running, cancel
}

// A TimeoutError says that this Timeout has passed.
type TimeoutError time.Duration

func (e TimeoutError) Error() string { return fmt.Sprint("timed out after ", time.Duration(e)) }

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
	_, err := s.Launch(ctx, s.Main)
	return err
}

// RunToEnd runs the command line, and then the processes that it has spawned. It is no error if the time For runs out.
// It calls sample, unless that is nil, at each interval of virtual time.
func (s *Session) RunToEnd(ctx context.Context, interval time.Duration, sample func()) error {
	ctx, s.abort = context.WithCancelCause(ctx)
	defer s.abort(nil)
	switch err := s.RunCommandLine(ctx); {
	case errors.Is(err, device.ErrTimeUp):
		return nil
	case err != nil:
		return err
	case s.Rig != nil:
		return s.runBoots(ctx, interval, sample)
	}
	return s.interp.Run(ctx)
}

// SavePicture writes the Picture, if there is one.
func (s *Session) SavePicture() error {
	if s.Picture == nil {
		return nil
	} else if s.Rig != nil {
		return s.Picture.save(virtualEpoch.Add(s.Rig.Now()))
	}
	return s.Picture.save(time.Now())
}
