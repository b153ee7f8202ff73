package dap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"time"

	protocol "github.com/google/go-dap"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/testrun"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/header"
)

// A launch is the arguments of that request.
type launch struct {
	header.Target
	Program, Cwd, For    string
	Args                 []string
	Test                 testChoice
	StopOnEntry, NoDebug bool
}

// A testChoice is true for all the tests of the program, or the name of one.
type testChoice struct{ match *regexp.Regexp }

func (c *testChoice) UnmarshalJSON(text []byte) error {
	switch name := strings.Trim(string(text), `"`); name {
	case "true":
		c.match = regexp.MustCompile("")
	case "false", "null", "":
	default:
		c.match = regexp.MustCompile("(?i)^" + regexp.QuoteMeta(strings.ToValidUTF8(name, "?")) + "$")
	}
	return nil
}

func (s *server) launch(l launch) (any, error) {
	if s.launched {
		return nil, errors.New("a script is launched already")
	}
	config, err := l.configure(s.config)
	if err != nil {
		return nil, err
	} else if !l.NoDebug {
		config.Attach = s.debugger.Attach
	}
	stdout, reporter := output{s, "stdout"}, report.New(output{s, "stderr"}, false)
	s.run = func() int { return runScript(config, stdout, reporter) }
	if l.Test.match != nil || strings.HasSuffix(l.Program, "_test.lisp") {
		s.run = func() int {
			if !testrun.Run(testrun.Options{Paths: []string{l.Program}, Match: l.Test.match, Verbose: true}, config, stdout, reporter) {
				return cli.ExitFailure
			}
			return cli.ExitOK
		}
	}
	s.launched, s.atEntry, s.afterReply = true, l.StopOnEntry, s.startIfReady
	return nil, nil
}

func (l launch) configure(config session.Config) (_ session.Config, err error) {
	if l.Cwd != "" {
		if err := os.Chdir(l.Cwd); err != nil {
			return config, err
		}
	}
	if l.Program == "" && l.Rig == "" {
		return config, errors.New("launch needs a program or a rig")
	} else if _, err := os.Stat(cmp.Or(l.Program, l.Rig)); err != nil {
		return config, cli.InFile(cmp.Or(l.Program, l.Rig), err)
	} else if l.Wide && cmp.Or(l.Device, l.Rig) != "" || l.Device != "" && l.Rig != "" {
		return config, errors.New("launch takes only one of device, rig and wide")
	}
	if config.For, err = time.ParseDuration(cmp.Or(l.For, "0s")); err != nil || config.For < 0 {
		return config, fmt.Errorf("for is %q, but must be a time such as 10s", l.For)
	}
	if l.Target == (header.Target{}) {
		l.Target, err = session.TargetOf(l.Program)
	}
	if err == nil && l.Target != (header.Target{}) {
		err = config.Aim(l.Target)
	}
	config.Main.Path, config.Args = l.Program, l.Args
	return config, err
}

func runScript(config session.Config, stdout output, reporter *report.Reporter) (exitCode int) {
	s, err := session.New(config, stdout, reporter)
	if err == nil {
		err = s.RunToEnd(context.Background(), time.Second, nil)
	}
	reporter.Summarise()
	if exit := new(lisp.ExitError); errors.As(err, &exit) {
		return exit.Code
	} else if err != nil {
		reporter.Failure(err)
	} else if !reporter.AnyDied() {
		return cli.ExitOK
	}
	return cli.ExitFailure
}

func (s *server) startIfReady() {
	run := s.run
	if run == nil || !s.configured {
		return
	}
	if s.run = nil; s.atEntry {
		s.debugger.Pause()
	}
	go func() {
		s.event("exited", protocol.ExitedEventBody{ExitCode: run()})
		s.event("terminated", nil)
	}()
}

// An output sends what is written to it to the editor's console.
type output struct {
	*server
	category string
}

func (o output) Write(p []byte) (int, error) {
	o.event("output", protocol.OutputEventBody{Category: o.category, Output: string(p)})
	return len(p), nil
}
