package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/lbm-go/lbm/compression"
)

// With this variable set, the test binary is lbm.
const beLbm = "TEST_BINARY_IS_LBM"

// deadline ends a test that hangs. No test comes near it.
const deadline = time.Minute

func TestMain(m *testing.M) {
	if os.Getenv(beLbm) != "" {
		main()
	}
	os.Exit(m.Run())
}

// files maps names to contents.
type files map[string]string

// A folder is where one test runs lbm. It is also the user's home.
type folder struct {
	testing.TB
	dir string
}

func newFolder(tb testing.TB, content files) folder {
	if t, ok := tb.(*testing.T); ok {
		t.Parallel()
	}
	f := folder{tb, tb.TempDir()}
	for name, text := range content {
		f.write(name, text)
	}
	return f
}

func (f folder) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f folder) write(name, text string) {
	f.Helper()
	f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o777))
	f.must(os.WriteFile(f.path(name), []byte(text), 0o666))
}

func (f folder) compress(format compression.Format, text string) string {
	f.Helper()
	var blob strings.Builder
	w, err := compression.NewWriter(&blob, format, nil)
	f.must(err)
	_, err = io.WriteString(w, text)
	f.must(errors.Join(err, w.Close()))
	return blob.String()
}

func (f folder) equal(got, want any) {
	f.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		f.Errorf("-want +got:\n%.3000s", diff)
	}
}

func (f folder) contains(text string, parts ...string) {
	f.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			f.Errorf("%q is not in %.2000q", part, text)
		}
	}
}

// command prepares a run of lbm.
func (f folder) command(args ...string) *exec.Cmd {
	self, err := os.Executable()
	f.must(err)
	ctx, cancel := context.WithTimeout(context.Background(), deadline)
	f.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, self, args...)
	cmd.Dir = f.dir
	cmd.Env = append(os.Environ(), beLbm+"=1", "GORACE=atexit_sleep_ms=0", "HOME="+f.dir, "XDG_STATE_HOME=", "TERM=xterm", "NO_COLOR=")
	return cmd
}

type result struct {
	Code           int
	Stdout, Stderr string
}

func (f folder) exitCode(cmd *exec.Cmd, err error) int {
	f.Helper()
	if !errors.As(err, new(*exec.ExitError)) {
		f.must(err)
	}
	return cmd.ProcessState.ExitCode()
}

func (f folder) finish(cmd *exec.Cmd) result {
	f.Helper()
	var stdout, stderr bytes.Buffer
	if cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	cmd.Stderr = &stderr
	code := f.exitCode(cmd, cmd.Run())
	return result{code, stdout.String(), stderr.String()}
}

// pipe runs lbm with this standard input.
func (f folder) pipe(stdin string, args ...string) result {
	f.Helper()
	cmd := f.command(args...)
	cmd.Stdin = strings.NewReader(stdin)
	return f.finish(cmd)
}

func (f folder) run(args ...string) result {
	f.Helper()
	return f.pipe("", args...)
}

// prints checks that a run ends well, with this output and no message.
func (f folder) prints(want string, args ...string) {
	f.Helper()
	f.equal(f.run(args...), result{Stdout: want})
}

// failed checks for an exit code, and these parts in the message.
func (f folder) failed(r result, code int, parts ...string) {
	f.Helper()
	f.equal(r.Code, code)
	f.contains(r.Stderr, parts...)
}

func (f folder) openPipe() (r, w *os.File) {
	r, w, err := os.Pipe()
	f.must(err)
	f.Cleanup(func() {
		r.Close()
		w.Close()
	})
	return r, w
}
