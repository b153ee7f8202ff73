package main

import (
	"bytes"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// With this variable set, the test binary is lbmc.
const beLbmc = "TEST_BINARY_IS_LBMC"

const (
	script   = "; Blinks.\n(defun Blink (n)\n  (if (> n 0) (blink (- n 1))))\n(blink 3)\n"
	stripped = "(defun blink(n)(if(> n 0)(blink(- n 1))))(blink 3)"
)

func TestMain(m *testing.M) {
	if os.Getenv(beLbmc) != "" {
		main()
	}
	os.Exit(m.Run())
}

// files maps names to contents.
type files map[string]string

// A folder is where one test runs lbmc. It also takes lbmc's temporary files.
type folder struct {
	*testing.T
	dir string
}

func newFolder(t *testing.T, content files) folder {
	t.Parallel()
	f := folder{t, t.TempDir()}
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

func (f folder) read(name string) string {
	f.Helper()
	data, err := os.ReadFile(f.path(name))
	f.must(err)
	return string(data)
}

// holds checks that the folder has just these files.
func (f folder) holds(want files) {
	f.Helper()
	got := files{}
	f.must(fs.WalkDir(os.DirFS(f.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			got[name] = f.read(name)
		}
		return err
	}))
	f.equal(got, want)
}

func (f folder) equal(got, want any) {
	f.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		f.Errorf("-want +got:\n%.2000s", diff)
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

// command prepares a run of lbmc.
func (f folder) command(args ...string) *exec.Cmd {
	self, err := os.Executable()
	f.must(err)
	cmd := exec.Command(self, args...)
	cmd.Dir = f.dir
	cmd.Env = append(os.Environ(), beLbmc+"=1", "TMPDIR="+f.dir, "GORACE=atexit_sleep_ms=0")
	return cmd
}

type result struct {
	Code           int
	Stdout, Stderr string
}

func (f folder) finish(cmd *exec.Cmd) result {
	f.Helper()
	var stdout, stderr bytes.Buffer
	if cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	cmd.Stderr = &stderr
	if err := cmd.Run(); !errors.As(err, new(*exec.ExitError)) {
		f.must(err)
	}
	return result{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// pipe runs lbmc with this standard input.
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

// succeeded checks that a run ended well and had no message, and returns its output.
func (f folder) succeeded(r result) string {
	f.Helper()
	if r.Code != 0 || r.Stderr != "" {
		f.Fatalf("exit code %d, with the message %q", r.Code, r.Stderr)
	}
	return r.Stdout
}

func (f folder) ok(args ...string) string {
	f.Helper()
	return f.succeeded(f.run(args...))
}

// failed checks that a run had exit code 1, no output, and these parts in its message.
func (f folder) failed(r result, parts ...string) {
	f.Helper()
	if r.Code != 1 || r.Stdout != "" {
		f.Errorf("exit code %d and the output %.200q, want 1 and none", r.Code, r.Stdout)
	}
	f.contains(r.Stderr, parts...)
}

// tool runs an outside program. If that is not installed it skips the test, or under CI=true fails it.
func (f folder) tool(program string, args ...string) string {
	f.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "true" {
		f.Skip(err)
	}
	cmd := exec.Command(program, args...)
	cmd.Dir = f.dir
	return f.succeeded(f.finish(cmd))
}

// noise returns bytes that do not compress.
func noise(size int) string {
	data := make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(data)
	return string(data)
}
