// Package clitest runs a command as a user would, with its own test binary standing in for it.
package clitest

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// With this variable set, the test binary is the command.
const beCommand = "TEST_BINARY_IS_COMMAND"

// Deadline ends a test that hangs. No test comes near it.
const Deadline = time.Minute

// Main is the body of TestMain.
func Main(m *testing.M, command func()) {
	if os.Getenv(beCommand) != "" {
		command()
	}
	os.Exit(m.Run())
}

// Files maps names to contents.
type Files map[string]string

// A Folder is where one test runs the command.
type Folder struct {
	testing.TB
	Dir string
	// Env is added to the command's environment.
	Env []string
}

// NewFolder makes a temporary folder with the given content, and lets its test run in parallel.
func NewFolder(tb testing.TB, content Files) Folder {
	if t, ok := tb.(*testing.T); ok {
		t.Parallel()
	}
	f := Folder{TB: tb, Dir: tb.TempDir()}
	for name, text := range content {
		f.Write(name, text)
	}
	return f
}

// Must ends the test if err is not nil.
func (f Folder) Must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

// Path returns the full name of a file in the folder.
func (f Folder) Path(name string) string { return filepath.Join(f.Dir, name) }

// Write makes a file, and the folders that lead to it.
func (f Folder) Write(name, text string) {
	f.Helper()
	f.Must(os.MkdirAll(filepath.Dir(f.Path(name)), 0o777))
	f.Must(os.WriteFile(f.Path(name), []byte(text), 0o666))
}

// Equal checks that got and want do not differ.
func (f Folder) Equal(got, want any) {
	f.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		f.Errorf("-want +got:\n%.3000s", diff)
	}
}

// Contains checks that each of parts is in text.
func (f Folder) Contains(text string, parts ...string) {
	f.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			f.Errorf("%q is not in %.2000q", part, text)
		}
	}
}

// Command prepares a run of the command.
func (f Folder) Command(args ...string) *exec.Cmd {
	self, err := os.Executable()
	f.Must(err)
	ctx, cancel := context.WithTimeout(context.Background(), Deadline)
	f.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, self, args...)
	cmd.Dir = f.Dir
	cmd.Env = slices.Concat(os.Environ(), []string{beCommand + "=1", "GORACE=atexit_sleep_ms=0"}, f.Env)
	return cmd
}

// A Result is how a run ended.
type Result struct {
	Code           int
	Stdout, Stderr string
}

// ExitCode returns that of cmd, whose Run or Wait has returned err.
func (f Folder) ExitCode(cmd *exec.Cmd, err error) int {
	f.Helper()
	if !errors.As(err, new(*exec.ExitError)) {
		f.Must(err)
	}
	return cmd.ProcessState.ExitCode()
}

// Finish runs cmd to its end. It gathers the output, unless that goes elsewhere.
func (f Folder) Finish(cmd *exec.Cmd) Result {
	f.Helper()
	var stdout, stderr bytes.Buffer
	if cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	cmd.Stderr = &stderr
	code := f.ExitCode(cmd, cmd.Run())
	return Result{code, stdout.String(), stderr.String()}
}

// Pipe runs the command with this standard input.
func (f Folder) Pipe(stdin string, args ...string) Result {
	f.Helper()
	cmd := f.Command(args...)
	cmd.Stdin = strings.NewReader(stdin)
	return f.Finish(cmd)
}

// Run runs the command with an empty standard input.
func (f Folder) Run(args ...string) Result {
	f.Helper()
	return f.Pipe("", args...)
}
