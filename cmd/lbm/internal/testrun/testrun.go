// Package testrun runs tests that are written in Lisp, and reports them as go test does.
//
// [Run] finds the files. Each test gets an attempt: a fresh session on virtual time, which reads the
// whole file and then calls that one test. Package harness and words.go have what the tests can say.
// docs/testing.md is the guide.
package testrun

import (
	"fmt"
	"io"
	"regexp"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

// DefaultTimeout is the real time that a test may take, unless the user sets another.
const DefaultTimeout = 10 * time.Second

// Options say which tests to run, and what to report.
type Options struct {
	Paths   []string       // files and folders; none means the working folder
	Match   *regexp.Regexp // if set, the names of the tests to run
	Verbose bool           // list every test, with its output
	Update  bool           // rewrite the pictures of expect-screen
	Cover   bool           // list the lines that never ran
}

type runner struct {
	Options
	config   session.Config
	out      io.Writer
	reporter *report.Reporter
	warned   map[lisp.Warning]bool
}

// Run runs tests in sessions that have this config, and reports whether all passed.
// Results go to out. Warnings, and faults in the paths, go to reporter.
func Run(opts Options, config session.Config, out io.Writer, reporter *report.Reporter) (passed bool) {
	files, err := findFiles(opts.Paths)
	if err != nil {
		reporter.Failure(err)
		return false
	} else if len(files) == 0 {
		fmt.Fprintf(out, "?   \t*%s\t[no test files]\n", suffix)
		return true
	}
	r := &runner{Options: opts, config: config, out: out, reporter: reporter, warned: map[lisp.Warning]bool{}}
	if opts.Cover {
		r.config.Coverage = new(device.Coverage)
	}
	passed = true
	for _, file := range files {
		passed = r.runFile(file) && passed
	}
	if opts.Cover {
		printCoverage(out, r.config.Coverage, files, config.Setup)
	}
	if passed {
		fmt.Fprintln(out, "PASS")
	} else {
		fmt.Fprintln(out, "FAIL")
	}
	return passed
}

// warn reports a warning once, though each test reads its source again.
func (r *runner) warn(w lisp.Warning) {
	if !r.warned[w] {
		r.warned[w] = true
		r.reporter.Warning(w)
	}
}

func (r *runner) runFile(path string) (passed bool) {
	start, shown := time.Now(), cli.Printable(path)
	survey := r.attempt(path, "")
	if survey.failed {
		survey.log.printTo(r.out)
		fmt.Fprintf(r.out, "FAIL\t%s [setup failed]\n", shown)
		return false
	}
	verdict, note := "ok  ", " [no tests to run]"
	for _, name := range survey.harness.Tests() {
		if r.Match == nil || r.Match.MatchString(name) {
			note = ""
			if !r.runTest(path, name) {
				verdict = "FAIL"
			}
		}
	}
	fmt.Fprintf(r.out, "%s\t%s\t%.3fs%s\n", verdict, shown, time.Since(start).Seconds(), note)
	return verdict != "FAIL"
}

func (r *runner) runTest(path, name string) (passed bool) {
	start, shown := time.Now(), cli.Printable(name)
	if r.Verbose {
		fmt.Fprintln(r.out, "=== RUN  ", shown)
	}
	a, verdict := r.attempt(path, name), "PASS"
	if a.failed {
		verdict = "FAIL"
	}
	if a.failed || r.Verbose {
		fmt.Fprintf(r.out, "--- %s: %s (%.2fs)\n", verdict, shown, time.Since(start).Seconds())
		a.log.printTo(r.out)
	}
	return !a.failed
}
